"""An answer sheet is read by its boxes, and a part that was disturbed is left to the reader."""

import io
from dataclasses import replace
from pathlib import Path
from typing import get_args

import openpyxl
import pytest
from openpyxl.drawing.image import Image

import grader
from grader.inputs import read_submission, self_check
from grader.judging.checking import check_source
from grader.methods.layout import Layout
from grader.render.documents.report import report_blocks
from grader.render.output.html import to_html
from grader.variants.assignment import Family
from grader.variants.theory import load_bank
from tests.forms.filling import (
    DIET,
    PLAN,
    blank_book,
    blocks,
    checked,
    fill,
    fill_tab,
    paper_of,
    worked,
)
from tests.helpers import BIG_M, charged, codes, photo

FIXTURES = Path(__file__).parents[1] / "fixtures"
METHODS = paper_of([(DIET, ("graphical", "big-m", "two-phase"))])
TASK = METHODS.task()


@pytest.fixture
def book():
    return fill(blank_book(METHODS), worked(TASK).transcript)


def read(book, task=TASK, **beside):
    """The parts that were left to the reader, and the codes of what is charged or asked."""
    found = checked(book, task, **beside)
    return [part for _, part in found.drafts], codes(found.result)


@pytest.mark.parametrize(
    ("layout", "lang"), list(zip(get_args(Layout), ("en", "uk", "ru") * 2, strict=True))
)
def test_every_part_is_read_by_its_boxes_and_a_slip_is_found_in_its_cell(layout, lang):
    problems = [
        (DIET, ("big-m", "graphical", "two-phase", "dual-simplex")),
        (PLAN, ("model", "simplex", "dual", "prices", "ranges")),
    ]
    paper = paper_of(problems, layout, lang, tuple(load_bank().values())[:3])
    work = worked(paper.task(), layout, lang, [("big-m", "arithmetic")])
    book = fill(blank_book(paper), work.transcript, lang)
    found = checked(book, paper.task())
    assert (found.drafts, [own[1:] for own in charged(found.result)]) == ({}, [work.planted[0][2:]])
    part = found.result.parts[0]
    (finding,) = (own for own in part.findings if own.severity == "error")
    ((row, column),) = finding.spots
    line = part.tableaus[finding.tableau - 1].grid[row]
    typed = book[line.place.area].cell(line.place.row, 1 if layout == "equations" else column + 1)
    assert typed.value.startswith(
        finding.row if layout == "equations" else finding.values["written"]
    )


@pytest.mark.parametrize("release", ["format-1", "format-2"])
def test_sheets_that_were_handed_out_are_read_by_their_boxes(release, tmp_path):
    path = FIXTURES / release / "handouts/1-01.xlsx"
    untouched = grader.check(path)
    assert set(codes(untouched)) == {"nothing-filled-in"}
    assert to_html(report_blocks(untouched, "en"), "en").count("Nothing is filled in") == 1
    task, _, lang = self_check(read_submission(path), "", None, None)
    book = fill(openpyxl.load_workbook(path), worked(task, "costs", lang).transcript, lang)
    assert read(book, task) == ([], [])
    book.save(own := tmp_path / "mine.xlsx")
    for problem, method, score in [(None, "dual", 10), (PLAN, "simplex", 10), (PLAN, None, 10)]:
        source = read_submission(own)
        found = check_source(source, self_check(source, "", problem, method).task)
        assert (found.drafts, found.result.score, found.result.max_score) == ({}, score, score)


def test_the_second_extreme_is_read_off_the_first_ones_vertices():
    first, second = (Family(("graphical",), extreme=k) for k in (1, 2))
    paper = paper_of([(DIET, first), (DIET.replace("min", "max"), second)])
    book = fill(blank_book(paper), worked(paper.task()).transcript)
    assert read(book, paper.task()) == ([], [])
    book.worksheets[1]["D5"] = "99"
    assert read(book, paper.task()) == ([], ["wrong-value"])


def test_added_columns_need_their_names_only_once(book):
    for block in blocks(book["Two-phase method"])[1:-1]:
        for cell in block[0][3:9]:
            cell.value = None
    assert read(book) == ([], [])


def test_a_redundant_row_may_be_left_empty():
    problem = "min z = x1 + 2x2 + 3x3\nx1 + x2 + x3 = 4\n2x1 + 2x2 + 2x3 = 8\nx2 - x3 >= 1\n"
    paper = paper_of([(problem, ("two-phase",))])
    transcript = worked(paper.task()).transcript
    book = fill(blank_book(paper), transcript)
    last = blocks(book.worksheets[1])[len(transcript.parts[0].tableaus) - 1]
    (redundant,) = (row for row in last if row[0].value in ("R1", "R2"))
    for cell in redundant:
        cell.value = None
    assert read(book, paper.task()) == ([], [])


def test_captions_and_an_answer_on_a_line_are_part_of_the_form(book):
    tab = book["Two-phase method"]
    tab["A2"], tab["L5"] = "Phase 1", "←"
    *spare, answer = blocks(tab)
    for row in answer:
        row[1].value = None
    spare[-1][1][0].value = "The answer is: (3; 2), z = 14"
    found = checked(book, TASK)
    assert (found.drafts, codes(found.result)) == ({}, ["misread-answer"])
    assert found.transcript.parts[2].tableaus[0].phase == 1


def test_spare_tableaus_may_be_deleted_and_tabs_renamed(book):
    tab = book["Big-M method"]
    tab.unmerge_cells(next(iter(tab.merged_cells)).coord)
    tab.delete_rows(33, 12)
    tab.title = "M"
    assert read(book) == ([], [])


@pytest.mark.parametrize(
    "typed",
    [
        {"M5": "x1 enters, as 8/2 = 4"},
        {"A1": "My Big-M method"},
        {"J3": "b"},
        {"K17": "so it is unbounded"},
        {"A46": "I think that x1 = 3"},
        {"B52": "3 tonnes"},
    ],
)
def test_a_disturbed_tab_is_left_to_the_reader_and_no_other_is(book, typed):
    for cell, text in typed.items():
        book["Big-M method"][cell] = text
    assert read(book)[0] == ["big-m"]


def test_a_row_that_is_inserted_moves_no_number_into_another_box(book):
    tab = book["Big-M method"]
    tab.unmerge_cells(next(iter(tab.merged_cells)).coord)
    tab.insert_rows(8)
    assert read(book) == (["big-m"], [])


def test_an_objective_row_that_is_typed_last_is_not_taken_for_a_constraint(book):
    for block in blocks(book["Big-M method"])[:3]:
        values = [[cell.value for cell in row] for row in block[1:]]
        for row, own in zip(block[1:], [*values[1:], values[0]], strict=True):
            for cell, value in zip(row, own, strict=True):
                cell.value = value
    assert read(book) == (["big-m"], [])


def test_tableaus_on_each_others_tabs_are_not_marked_by_their_boxes():
    drawing, big_m, two_phase = worked(TASK).transcript.parts
    swapped = replace(worked(TASK).transcript, parts=(drawing, two_phase, big_m))
    assert read(fill(blank_book(METHODS), swapped)) == (["big-m", "two-phase"], [])


def test_a_picture_is_asked_about_only_where_work_is_missing():
    book = blank_book(METHODS)
    fill_tab(book.worksheets[1], worked(TASK).transcript.parts[0], "en")
    for tab in book.worksheets[1:3]:
        tab.add_image(Image(io.BytesIO(photo())), "M3")
    left, found = read(book)
    assert ("graphical" in left, found[0]) == (False, "in-picture")


def test_a_file_beside_the_sheet_is_read_for_the_part_that_it_holds(book):
    assert read(book, notes=b"Sorry that it is late.") == ([], [])
    book = blank_book(METHODS)
    for tab, text in zip(book.worksheets[1::2], worked(TASK).transcript.parts[::2], strict=True):
        fill_tab(tab, text, "en")
    assert read(book) == ([], ["part-missing"])
    assert read(book, more=f"Big-M method\n\n{BIG_M}".encode()) == (["big-m"], [])


def test_a_box_that_holds_no_number_is_named(book):
    book["Big-M method"]["D11"] = "one"
    (finding,) = (f for f in checked(book, TASK).result.parts[1].findings if f.severity == "review")
    assert "“one” (mine.xlsx, sheet “Big-M method”, cell D11)" in finding.message()


def test_another_problems_work_is_a_question(book):
    other = "min z = 5x1 + 9x2\n3x1 + 4x2 >= 37\n7x1 + 5x2 >= 61\n2x1 + 3x2 <= 40\n"
    found = checked(book, paper_of([(other, ("graphical", "big-m"))]).task())
    asked = [(f.code, f.severity) for part in found.result.parts for f in part.findings]
    assert asked[-1] == ("other-problem", "review")
    assert (found.drafts, found.result.parts[1].score) == ({}, 0)


@pytest.mark.parametrize(
    ("line", "left", "found"),
    [
        ("y = (1,6; 0,2); min w = 33,8", [], []),
        ("y1* = 8/5, y2* = 1/5, W = 30", [], ["wrong-dual-solution"]),
        ("I get y1 = 8/5 and y2 = 1/5, so w = 169/5", ["dual"], []),
    ],
)
def test_the_duals_answer_is_parsed_whole_or_left_to_the_reader(line, left, found):
    paper = paper_of([(PLAN, ("dual",))])
    book = fill(blank_book(paper), worked(paper.task()).transcript)
    blocks(book.worksheets[1])[-1][1][0].value = line
    assert read(book, paper.task()) == (left, found)
