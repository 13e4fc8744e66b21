"""Answer sheets are filled in as a student would, saved by LibreOffice, and read back."""

import openpyxl
import pytest

import grader
from grader.inputs import read_submission, self_check
from grader.judging.checking import check_source
from grader.lp.dual import dual
from grader.lp.numbers import show
from grader.methods.layout import Layout
from grader.reading.identity import TASK_MARK
from grader.render.documents.layouts import lay_out
from grader.render.output.terminal import typed
from grader.variants.loading import bundled
from grader.variants.theory import load_bank
from grader.wording import say
from tests.cases import INFEASIBLE
from tests.forms.filling import blocks
from tests.helpers import (
    by_label,
    charged,
    generate,
    grade,
    saved_by_libreoffice,
    variants,
    work_of,
    write,
)


def fill_tableau(block, table, layout):
    if layout == "equations":
        for row, terms in zip(block, table.rows, strict=True):
            row[0].value = " ".join(" ".join(map(typed, terms)).split())
        return
    grid = [[typed(cell.text) for cell in row] for row in table.rows]
    head = grid[table.head - 1]
    printed = [cell.value for cell in block[table.head - 1]]
    blanks = (k for k, text in enumerate(printed) if not text)
    columns = {
        j: printed.index(text) if text in printed else next(blanks)
        for j, text in enumerate(head)
        if text[0] != "-"
    }
    for row, texts in zip(block, grid, strict=False):
        for j, k in columns.items():
            row[k].value = texts[j] or None


def fill_answer(block, solution, lang):
    block[0][1].value = say(f"outcome.{solution.status}", lang)
    for row, value in zip(block[1:], (*solution.values.values(), solution.objective), strict=True):
        row[1].value = show(value)


def filled(course, layout, lang):
    book, problem = (
        openpyxl.load_workbook(course / "handouts/1-01.xlsx"),
        variants(course)[0]["problem"],
    )
    for tab, method in zip(book.worksheets[1:], ("graphical", "big-m", "two-phase"), strict=True):
        solution, (*forms, answer) = grader.solve(problem, method, layout=layout), blocks(tab)
        fill_answer(answer, solution, lang)
        for row, vertex in zip(
            forms[0][1:], solution.region.vertices if solution.region else (), strict=False
        ):
            row[1].value, row[2].value, row[3].value = map(show, (*vertex.point, vertex.objective))
        for at in range(0 if solution.region else len(solution.run.steps)):
            fill_tableau(forms[at], lay_out(solution.run, at, layout, lang), layout)
        assert solution.region or len(forms) > len(solution.run.steps) + 2
    return book


def left_to_the_reader(path):
    source = read_submission(path)
    return list(check_source(source, self_check(source, "", None, None).task).drafts)


def course_in(folder, layout, lang, depth="cell"):
    text = (
        bundled()["three-methods-fair"]
        .read_text("utf-8")
        .replace('= "full"', f'= "{layout}"')
        .replace('= "cell"', f'= "{depth}"')
    )
    generate(
        write(folder, {"a.toml": text}) / "a.toml", folder / layout, groups=1, students=2, lang=lang
    )
    return folder / layout


@pytest.mark.parametrize("kind", ["xlsx", "ods", "xls", "pdf"])
def test_a_sheet_in_each_layout_reads_back_whole(tmp_path, kind):
    paths = []
    for layout, lang in zip(Layout.__args__, ("en", "uk", "ru") * 2, strict=True):
        paths.append(tmp_path / f"{layout}.xlsx")
        filled(course_in(tmp_path, layout, lang), layout, lang).save(paths[-1])
    for path in saved_by_libreoffice(paths, kind, tmp_path / "out"):
        # A PDF has lost the task, so the blank sheet supplies it.
        result = grader.check(
            path, tmp_path / path.stem / "handouts/1-01.xlsx" if kind == "pdf" else None
        )
        assert (charged(result), result.score, [len(p.tableaus) for p in result.parts]) == (
            [],
            30,
            [0, 4, 5],
        ), path
        assert kind == "pdf" or left_to_the_reader(path) == []
        inbox = write(tmp_path / "in" / path.stem, {f"mine.{kind}": path.read_bytes()})
        assert by_label(grade(tmp_path / path.stem, inbox))["1-1"]["grade"] == 30


def test_cells_are_text_and_a_blank_sheet_earns_nothing(course):
    path = next(course.glob("handouts/1-01*.xlsx"))
    cells = [
        c
        for tab in openpyxl.load_workbook(path).worksheets[1:]
        for row in tab.rows
        for c in row
        if c.border.left and c.border.left.style
    ]
    assert {cell.number_format for cell in cells} == {"@"}
    assert grader.check(path).score == 0


def test_grade_never_trusts_the_problem_in_a_sheet(tmp_path):
    course = course_in(tmp_path, "full", "en")
    book = filled(course, "full", "en")
    book.active["B4"] = "2"
    book.save(write(tmp_path / "in", {"1-2.xlsx": ""}) / "1-2.xlsx")
    assert grader.check(tmp_path / "in/1-2.xlsx").score == 30
    student = by_label(grade(course, tmp_path / "in"))["1-2"]
    assert (student["status"], student["flags"][0]["students"]) == ("review", ["1-1"])


def test_a_sheet_carries_the_depth_of_its_self_check(tmp_path):
    course = course_in(tmp_path, "full", "en", "part")
    result = grader.check(
        work_of(course, "1-1", [("big-m", "arithmetic")]), course / "handouts/1-01.xlsx"
    )
    assert charged(result) == [("wrong-part", None, None, None)]


def test_a_damaged_task_is_refused(course, tmp_path):
    book = openpyxl.load_workbook(next(course.glob("handouts/1-01*.xlsx")))
    book.active.cell(book.active.max_row, 1).value = TASK_MARK + "AAAA"
    book.save(tmp_path / "w.xlsx")
    with pytest.raises(grader.InputError, match="damaged"):
        grader.check(tmp_path / "w.xlsx")


def test_the_other_parts_of_a_sheet_read_back(tmp_path):
    text = (
        bundled()["production"]
        .read_text("utf-8")
        .replace('"simplex", "prices"', '"prices", "dual"')
    )
    write(tmp_path, {"a.toml": text + "\n[theory]\ncount = 4"})
    generate(tmp_path / "a.toml", tmp_path / "c", groups=1, students=1, lang="uk")
    (own,) = variants(tmp_path / "c")
    solution, book = (
        grader.solve(own["problem"]),
        openpyxl.load_workbook(tmp_path / "c/handouts/1-01.xlsx"),
    )
    model, prices, other, theory = map(blocks, book.worksheets[1:])
    for form, lines in ((model[0], own["problem"]), (other[0], str(dual(solution.problem)))):
        for row, line in zip(form, lines.splitlines(), strict=False):
            row[0].value = line
    for row, price in zip(prices[0][1:], solution.sensitivity.shadow_prices, strict=True):
        row[1].value, row[2].value = (
            say("sheet.scarce" if price else "sheet.plentiful", "uk"),
            show(price),
        )
    named = (f"y{k} = {price}" for k, price in enumerate(solution.sensitivity.shadow_prices, 1))
    other[1][1][0].value = f"{', '.join(named)}, w = {solution.objective}"
    for row, name in zip(theory[0], own["theory"], strict=True):
        row[-1].value = "так" if load_bank()[name].true else "ні"
    book.save(tmp_path / "w.xlsx")
    result = grader.check(tmp_path / "w.xlsx")
    assert (charged(result), len(result.parts)) == ([], 4)
    assert left_to_the_reader(tmp_path / "w.xlsx") == []
    assert grader.check(tmp_path / "c/handouts/1-01.xlsx").score == 0


def test_a_sheet_has_room_for_an_empty_region(tmp_path):
    text = f'[[problems]]\nparts = ["graphical"]\nfixed = ["""{INFEASIBLE}"""]'
    generate(write(tmp_path, {"a.toml": text}) / "a.toml", tmp_path / "c", groups=1, students=1)
    book = openpyxl.load_workbook(tmp_path / "c/handouts/1-01.xlsx")
    _, lines, answer = blocks(book.worksheets[1])
    lines[-2][1].value, lines[-1][1].value = "2x1 + x2 = 2", "3x1 + 4x2 = 12"
    answer[0][1].value = say("outcome.infeasible", "en")
    book.save(tmp_path / "w.xlsx")
    assert grader.check(tmp_path / "w.xlsx").score == 10
