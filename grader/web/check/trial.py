"""Unfinished work, put so that the marker judges only what is typed.

In finished work an empty box is a zero. Where the student may still be typing, it is left open:
whatever is due there, it is right.
"""

from dataclasses import replace

from grader.fitting.naming import in_rows
from grader.judging.typed import is_begun_equation
from grader.lp.numbers import Value
from grader.lp.problem import Problem
from grader.marking.graphical.level import goes_by_level
from grader.transcript.cells import BLANK, Cell
from grader.transcript.labels import Names
from grader.transcript.model import AnswerText, LevelLineText, PartText, RowText, TableauText


class _AnyValue(Cell):
    __slots__ = ()

    def shows(self, exact: Value, places: int = 0) -> bool:
        return True


class _Open(_AnyValue):
    """Like a tableau's cell that is not written, it is false, and so is evidence of nothing."""

    __slots__ = ()

    def __bool__(self) -> bool:
        return False

    # Fitted runs are cached by their cells, and no typed cell may pass for this one.
    def __eq__(self, other: object) -> bool:
        return self is other

    def __hash__(self) -> int:
        return 0


OPEN, _ANY_VALUE = _Open("…", None), _AnyValue("…", None)


def _opened(row: RowText, kept: frozenset[int]) -> RowText:
    """The columns that are `kept` have their zeros."""
    cells = (own if own.text or k in kept else OPEN for k, own in enumerate(row.cells))
    return replace(row, cells=tuple(cells), rhs=row.rhs if row.rhs.text else OPEN)


def _terms_only(row: RowText) -> RowText:
    """An equation has no term for a zero, so a zero is a term that may yet be typed."""
    *cells, rhs = (own if own.value else BLANK for own in (*row.cells, row.rhs))
    return replace(row, cells=tuple(cells), rhs=rhs)


def as_rows(tableau: TableauText, problem: Problem) -> TableauText:
    """A dictionary as a tableau. An equation that is only begun has its variable alone."""
    if not tableau.equations:
        return tableau
    lines = (
        f"{line.partition('=')[0]} = 0" if line.strip() and is_begun_equation(line) else line
        for line in tableau.equations
    )
    own = in_rows(replace(tableau, equations=tuple(lines)), Names(problem))
    rows, objective = (tuple(map(_terms_only, rows)) for rows in (own.rows, own.objective))
    return replace(own, rows=rows, objective=objective)


def _with_columns_of(tableau: TableauText, before: TableauText) -> TableauText:
    """A variable that a dictionary has not come to yet still has a column."""
    more = tuple(name for name in before.columns if name not in tableau.columns)

    def widened(rows: tuple[RowText, ...]) -> tuple[RowText, ...]:
        return tuple(replace(row, cells=(*row.cells, *[BLANK] * len(more))) for row in rows)

    columns = (*tableau.columns, *more)
    return replace(
        tableau, columns=columns, rows=widened(tableau.rows), objective=widened(tableau.objective)
    )


def _zero_columns(tableau: TableauText, is_first: bool, problem: Problem) -> frozenset[int]:
    """The added columns of a first tableau are what says how the problem is set up."""
    names = Names(problem)
    spelt = enumerate(names.name(own) or "" for own in tableau.columns)
    return frozenset(k for k, own in spelt if is_first and not names.is_decision(own))


def _begun_objective(tableau: TableauText) -> list[RowText]:
    """A row of nothing but zeros does not yet say which objective it is."""
    return [row for row in tableau.objective if any(own.value for own in (*row.cells, row.rhs))]


def _open_tableau(text: PartText, problem: Problem) -> TableauText:
    """Two objective rows are told apart by each other, so one waits for the other to be begun."""
    *earlier, last = text.tableaus
    tableau, before = as_rows(last, problem), as_rows((earlier or [last])[-1], problem)
    if last.equations:
        tableau = _with_columns_of(tableau, before)
    kept, begun = _zero_columns(tableau, not earlier, problem), _begun_objective(tableau)
    if len(begun) < min(len(tableau.objective), len(_begun_objective(before))):
        begun = []
    return replace(
        tableau,
        rows=tuple(_opened(row, kept) for row in tableau.rows),
        objective=tuple(_opened(row, frozenset()) for row in begun),
    )


def with_last_open(text: PartText, problem: Problem) -> PartText:
    return replace(text, tableaus=(*text.tableaus[:-1], _open_tableau(text, problem)), answer=None)


def _open_answer(answer: AnswerText, problem: Problem) -> AnswerText:
    given = {name: own for name, own in answer.values if own.text}
    if answer.status != "optimal" or answer.vector or not given:
        return answer
    values = dict.fromkeys(problem.variables, _ANY_VALUE) | given
    return replace(answer, values=tuple(values.items()))


def _is_whole(cells: tuple[Cell, ...]) -> bool:
    return all(own.text for own in cells)


def _drawn_so_far(text: PartText) -> PartText:
    lines = (
        replace(
            own,
            points=tuple(filter(_is_whole, own.points)),
            side=own.side if _is_whole(own.side) else (),
        )
        for own in text.lines
    )
    return replace(
        text,
        lines=tuple(lines),
        vertices=tuple(own for own in text.vertices if _is_whole(own.point)),
        gradient=text.gradient if _is_whole(text.gradient) else (),
    )


def pieces_alone(text: PartText) -> PartText:
    """A drawing as if it went by a level line, so that even a lone vertex is judged."""
    level = text.level_line if text.level_line and goes_by_level(text) else LevelLineText()
    return replace(text, drawing=True, level_line=level, answer=None, rival_answers=())


def so_far(text: PartText, problem: Problem) -> PartText:
    """With all that is half typed outside its tableaus left out, or left open."""
    if text.answer and text.part != "dual":
        text = replace(text, answer=_open_answer(text.answer, problem))
    if text.part == "graphical":
        return _drawn_so_far(text)
    return replace(text, ranges=tuple(own for own in text.ranges if _is_whole((own.low, own.high))))
