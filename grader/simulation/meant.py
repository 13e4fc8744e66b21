"""What a simulated student means by what they write: the pieces of their own transcript.

They are made from the simulator's values and never from its text, so they owe the reader nothing.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import show
from grader.lp.problem import Problem, Status
from grader.simulation.style import Style, number_text
from grader.transcript.cells import BLANK, Cell, read_cell
from grader.transcript.model import AnswerText, Cells, RowText, TableauText
from grader.wording import say


class Shape(NamedTuple):
    """A grid has `head` lines over its rows and `side` columns before its numbers. `body` are the
    positions of its constraint rows."""

    head: int
    side: int
    body: range


def cells(values: Iterable[Fraction], style: Style) -> Cells:
    return tuple(read_cell(number_text(show(value), style)) for value in values)


def answer_text(
    problem: Problem, status: Status, values: Sequence[Fraction], style: Style
) -> AnswerText:
    """`values` end with the objective's."""
    if status != "optimal":
        return AnswerText(status)
    *point, objective = cells(values, style)
    return AnswerText(status, tuple(zip(problem.variables, point, strict=False)), (), objective)


def tableau_text(grid: Sequence[Sequence[str]], shape: Shape, lang: str) -> TableauText:
    header, numbers = grid[shape.head - 1], range(shape.side, len(grid[0]))
    (rhs,) = (k for k in numbers if header[k] == say("tableau.rhs", lang))
    ratio = [k for k in numbers if header[k] == say("tableau.ratio", lang)]
    own = [k for k in numbers if header[k].startswith("-")]
    columns = [k for k in numbers if k not in (rhs, *ratio, *own)]

    def first(texts: Iterable[str]) -> Cell:
        return next(map(read_cell, texts), BLANK)

    def line(row: Sequence[str]) -> RowText:
        return RowText(
            row[shape.side - 1],
            tuple(read_cell(row[k]) for k in columns),
            read_cell(row[rhs]),
            cost=first(row[: shape.side - 1]),
            ratio=first(row[k] for k in ratio),
            own=first(row[k] for k in own if row[k] != "0"),
        )

    return TableauText(
        tuple(header[k] for k in columns),
        tuple(line(grid[at]) for at in shape.body),
        tuple(line(grid[at]) for at in range(shape.head, len(grid)) if at not in shape.body),
        line(grid[0]).cells if shape.head > 1 else (),
    )
