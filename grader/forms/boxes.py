"""A part's filled forms as its transcript. Each form adds what it holds, box by box.

`templates/pages/boxes.js` does the same for the page's grid.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

from grader.errors import InputError
from grader.forms.answer_line import answer_on_line, chosen
from grader.forms.blanks import Holds
from grader.forms.steps import equations_in, is_worked, remarks_in, tableau_in
from grader.forms.tabs import Box, DisturbedError, Filled, Overlay
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.marking.graphical.lines import equation_of
from grader.parts import KINDS
from grader.transcript.cells import BLANK, Cell, read_cell
from grader.transcript.labels import Names, is_no_limit, phase_named
from grader.transcript.model import (
    AnswerText,
    LineText,
    PartText,
    PointText,
    RangeText,
    ResourceText,
    TableauText,
    VerdictText,
)
from grader.vocabulary import is_word, says

# Such as "Iteration 2", "Phase II" or "Table No. 3:".
_CAPTION = re.compile(r"(?:\d\d?[-.)]? ?)?(?:[^\W\d_]+[-.,’' ]*){1,4}[№#]? ?\d?\d?[.:]?")
_ENDS_IN_WORD = re.compile(r".*[.:?—–-] *(\w+)\W*")


def _number(box: Box) -> Cell:
    """A dash says that there is nothing to write."""
    cell = read_cell(box.text)
    if not (cell.is_number or cell.is_void):
        raise DisturbedError
    return cell if cell.is_number else BLANK


def _line(box: Box, problem: Problem) -> AnswerText:
    if (answer := answer_on_line(box.text, Names(problem))) is None:
        raise DisturbedError
    return replace(answer, place=box.place)


def _either(box: Box, yes: tuple[str, ...], no: tuple[str, ...]) -> bool | None:
    """The first of a list's two choices is True. Its words may be typed instead of chosen."""
    if not box.text:
        return None
    if (k := chosen(box.text, box.field.role)) is not None:
        return k == 0
    word = box.text.rstrip(".")
    if not is_word(word, *yes, *no):
        raise DisturbedError
    return not is_word(word, *no)


def _concludes(words: str) -> bool:
    return says(words, "verdict.infeasible", "verdict.unbounded", "verdict.none", "answer.mark")


def _step(text: PartText, step: Filled, problem: Problem) -> PartText:
    if not is_worked(step):
        return text
    if any(_concludes(box.text) for box in step.of("ratio") if box.text):
        raise DisturbedError  # Ratios are never marked, so a verdict among them would be lost.
    read = tableau_in if step.form.holds == "tableau" else equations_in
    return replace(text, tableaus=(*text.tableaus, read(step, Names(problem))))


def _answer(text: PartText, form: Filled, problem: Problem) -> PartText:
    verdict, *values, objective = (row[1] for row in form.rows)
    numbers = [box for box in (*values, objective) if _number(box).text]
    answer = _line(verdict, problem) if verdict.text else None
    if not numbers:
        return replace(text, answer=answer)
    if answer and answer.text:
        raise DisturbedError  # There is one answer in the list's box, and another under it.
    named = zip(problem.variables, map(_number, values), strict=True)
    answer = replace(
        answer or AnswerText(place=numbers[0].place),
        values=tuple((name, cell) for name, cell in named if cell.text),
        objective=_number(objective),
    )
    return replace(text, answer=answer)


def _answer_line(text: PartText, form: Filled, problem: Problem) -> PartText:
    """It is in the names of the student's own program."""
    (box,) = form.rows[-1]
    if not box.text:
        return text
    return replace(text, answer=_line(box, _parsed(text.program) if text.program else problem))


def _vertices(text: PartText, form: Filled, problem: Problem) -> PartText:
    vertices = []
    for name, *boxes in form.rows[1:]:
        *point, objective = map(_number, boxes)
        if any(cell.text for cell in point):
            pair = (*point, read_cell("0"))[:2]
            vertices.append(PointText(pair, name.text, objective, place=name.place))
        elif objective.text or len(name.text) > 2:
            raise DisturbedError
    return replace(text, vertices=tuple(vertices))


def _lines(text: PartText, form: Filled, problem: Problem) -> PartText:
    typed = [box for box in form.boxes if box.is_typed]
    if not all(equation_of(box.text, problem) for box in typed):
        raise DisturbedError
    return replace(text, lines=tuple(LineText(box.text, place=box.place) for box in typed))


def _parsed(program: Sequence[str]) -> Problem:
    try:
        return parse_problem("\n".join(program), strict=False)
    except InputError:
        raise DisturbedError from None


def _program(text: PartText, form: Filled, problem: Problem) -> PartText:
    if program := tuple(box.text for box in form.boxes if box.text):
        _parsed(program)
    return replace(text, program=program)


def _resources(text: PartText, form: Filled, problem: Problem) -> PartText:
    resources = []
    for number, (name, state, price) in enumerate(form.rows[1:], 1):
        scarce = _either(
            state, ("resource.scarce", "reply.yes"), ("resource.plentiful", "reply.no")
        )
        if scarce is not None or _number(price).text:
            resources.append(ResourceText(number, scarce, _number(price), name.place))
    return replace(text, resources=tuple(resources))


def _ranges(text: PartText, form: Filled, problem: Problem) -> PartText:
    ranges = []
    for name, *boxes in form.rows[1:]:
        low, high = (
            read_cell(box.text) if is_no_limit(box.text) else _number(box) for box in boxes
        )
        if low.text or high.text:
            ranges.append(RangeText(name.text.split()[0], low, high, place=name.place))
    return replace(text, ranges=tuple(ranges))


def _verdicts(text: PartText, form: Filled, problem: Problem) -> PartText:
    verdicts = []
    for number, (_, statement, box) in enumerate(form.rows, 1):
        last = _ENDS_IN_WORD.fullmatch(statement.text[-200:])
        if last and is_word(last[1], "reply.yes", "reply.no"):
            raise DisturbedError  # The verdict is typed on the end of the statement.
        if (true := _either(box, ("reply.yes",), ("reply.no",))) is not None:
            verdicts.append(VerdictText(number, true, box.place))
    return replace(text, verdicts=tuple(verdicts))


_READERS: dict[Holds, Callable[[PartText, Filled, Problem], PartText]] = {
    "tableau": _step,
    "equations": _step,
    "answer": _answer,
    "answer-line": _answer_line,
    "vertices": _vertices,
    "lines": _lines,
    "program": _program,
    "resources": _resources,
    "ranges": _ranges,
    "verdicts": _verdicts,
}


def _remarks(overlay: Overlay) -> list[Box]:
    """What is typed where no box asks for it, a row at a time. A tick or an arrow says nothing."""
    spare = (own for own in overlay.forms if own.form.is_step and not is_worked(own))
    boxes = [*overlay.strays, *(box for own in spare for box in remarks_in(own))]
    worded = (box for box in boxes if re.search(r"[\w\ufffd∅∞]", box.text))
    remarks = []
    for _, same_row in groupby(sorted(worded, key=lambda b: b.place), lambda b: b.place.row):
        first, *rest = same_row
        remarks.append(first._replace(text=" ".join(box.text for box in (first, *rest))))
    return remarks


def _is_caption(text: str) -> bool:
    return len(text) < 60 and bool(_CAPTION.fullmatch(text)) and not _concludes(text)


def _with_remark(text: PartText, remark: Box, tops: Sequence[int], problem: Problem) -> PartText:
    """It may be a caption over a tableau, or the answer after the last. `tops` are their rows."""
    row = remark.place.row
    if row + 1 in tops and _is_caption(remark.text):
        tableaus, at = list(text.tableaus), tops.index(row + 1)
        tableaus[at] = replace(tableaus[at], phase=phase_named(remark.text))
        return replace(text, tableaus=tuple(tableaus))
    if text.answer or "answer" not in KINDS[text.part].fields or row < max(tops, default=0):
        raise DisturbedError
    if not says(remark.text, "answer.mark"):
        raise DisturbedError
    return replace(text, answer=_line(remark, problem))


def _has_no_right_side(tableau: TableauText) -> bool:
    """Then it was typed in a spare column, or the whole tableau stands to one side."""
    return bool(tableau.rows) and not any(row.rhs.text for row in tableau.rows)


def part_in(overlay: Overlay, text: PartText, problem: Problem) -> PartText | None:
    """`text` with all that the tab holds. None if anything there has no place in it."""
    tops = [own.place.row for own in overlay.forms if own.form.is_step and is_worked(own)]
    try:
        for filled in overlay.forms:
            text = _READERS[filled.form.holds](text, filled, problem)
        for remark in _remarks(overlay):
            text = _with_remark(text, remark, tops, problem)
    except DisturbedError:
        return None
    finished = text.tableaus if text.answer else text.tableaus[:-1]
    return None if any(map(_has_no_right_side, finished)) else text
