"""Typing a transcript into forms, as a student would: it goes by what is printed on them."""

import io

import openpyxl

from grader.forms.sheet import answer_sheet
from grader.judging.checking import check_source
from grader.reading.files.detect import read_files
from grader.simulation.student import simulate
from grader.simulation.style import Style
from grader.variants.assignment import Assignment, Family
from grader.variants.dice import Dice
from grader.variants.variant import Paper, Variant
from grader.wording import say

DIET = "min z = 3x1 + 2x2\n2x1 + x2 >= 8\nx1 + 3x2 >= 9\nx1 + x2 <= 7\n"
PLAN = "max z = 5x1 + 4x2\n3x1 + 2x2 <= 19\nx1 + 4x2 <= 17\n"


def paper_of(problems, layout="full", lang="en", statements=()):
    """`problems` are pairs of a text and its parts."""
    families = tuple(own if isinstance(own, Family) else Family(own) for _, own in problems)
    first, *more = (text for text, _ in problems)
    variant = Variant(1, 7, "Student One", first, tuple(more))
    return Paper(Assignment(layout=layout, problems=families), variant, lang, statements)


def worked(task, layout="full", lang="en", mistakes=()):
    style = Style(layout, lang)
    return next(filter(None, (simulate(task, Dice(k), style, mistakes) for k in range(50))))


def blocks(tab):
    """The forms of a tab under its title: runs of rows that have boxes."""
    found = [[]]
    for row in list(tab.rows)[1:]:
        boxed = any(cell.border.left and cell.border.left.style for cell in row)
        found[-1].append(row) if boxed or any(cell.value for cell in row) else found.append([])
    return [block for block in found if block]


def _put(cells, texts):
    for cell, text in zip(cells, texts, strict=False):
        cell.value = text or None


def _tableau(block, text, lang):
    if text.equations:
        return _put([row[0] for row in block], text.equations)
    head = next(
        k for k, row in enumerate(block) if say("tableau.basis", lang) in [c.value for c in row]
    )
    printed = [cell.value for cell in block[head]]
    side, rhs = (printed.index(say(f"tableau.{key}", lang)) for key in ("basis", "rhs"))
    columns = [k for k in range(side + 1, len(printed)) if k != rhs]
    _put([block[head][k] for k in columns], text.columns)
    _put([block[0][k] for k in columns], [cell.text for cell in text.costs])
    under = block[head + 1 :]
    body, objective = ([row for row in under if bool(row[side].value) == own] for own in (0, 1))
    for row, own in [
        *zip(body, text.rows, strict=True),
        *zip(objective, text.objective, strict=False),
    ]:
        _put([row[side], row[rhs], *row[:side]], [own.label, own.rhs.text, own.cost.text])
        _put([row[k] for k in columns], [cell.text for cell in own.cells])
    return None


def _answer(block, answer, lang):
    values = [cell.text for _, cell in answer.values]
    said = [say(f"outcome.{answer.status}", lang), *values, answer.objective.text]
    _put([row[1] for row in block], said)


def fill_tab(tab, text, lang):
    first, *rest = forms = blocks(tab)
    for block, tableau in zip(forms, text.tableaus, strict=False):
        _tableau(block, tableau, lang)
    _put([row[0] for row in first], text.program)
    for row, own in zip(first[1:], text.vertices if rest else (), strict=False):
        _put(row[1:], [cell.text for cell in (*own.point, own.objective)])
    if rest[1:]:
        _put([row[1] for row in rest[0][1:]], [line.equation for line in text.lines])
    for row, own in zip(first[1:], text.resources, strict=False):
        _put(
            row[1:],
            [say("sheet.scarce" if own.scarce else "sheet.plentiful", lang), own.price.text],
        )
    for row, own in zip(first[1:], text.ranges, strict=False):
        _put(row[1:], [own.low.text, own.high.text])
    for row, own in zip(first, text.verdicts, strict=False):
        row[-1].value = say("paper.true" if own.true else "paper.false", lang)
    if text.part == "dual":
        pairs = (*text.answer.values, ("w", text.answer.objective))
        forms[-1][1][0].value = ", ".join(f"{name} = {cell.text}" for name, cell in pairs)
    elif text.answer:
        _answer(forms[-1], text.answer, lang)


def fill(book, transcript, lang="en"):
    for tab, text in zip(book.worksheets[1:], transcript.parts, strict=True):
        fill_tab(tab, text, lang)
    return book


def blank_book(paper):
    return openpyxl.load_workbook(io.BytesIO(answer_sheet(paper)))


def saved(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def checked(book, task, **beside):
    """Its `drafts` are the parts that were left to the reader."""
    return check_source(read_files([("mine.xlsx", saved(book)), *beside.items()]), task)
