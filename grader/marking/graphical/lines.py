"""The boundary lines of a graphical solution."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.lp.expression import CONSTANT, ExpressionError, parse_linear
from grader.lp.notation import plain
from grader.lp.numbers import ZERO, show
from grader.lp.problem import Constraint, Point, Problem
from grader.marking.findings import Finding, unclear_words
from grader.methods.graphical import Region
from grader.transcript.labels import axes_of
from grader.transcript.model import Cells, LineText
from grader.transcript.points import (
    Equation,
    exact_point,
    is_multiple,
    is_rounding_of,
    lies_on,
    point_text,
)


class Boundary(NamedTuple):
    """A line that the student gives. `equation` is the true one's if theirs is a rounding of it,
    and `meant` is the constraint that it rightly draws, if there is one."""

    text: LineText
    equation: Equation | None
    meant: Constraint | None

    @property
    def words(self) -> str:
        return self.text.text or self.text.equation or ", ".join(map(point_text, self.text.points))

    @property
    def own(self) -> Equation | None:
        """Its equation, or else the line through its first two points."""
        return self.equation or line_through(self.text.points)


def whole_points(points: Sequence[Cells]) -> tuple[Cells, ...]:
    """Those that are two numbers."""
    pairs = (cells for cells in points if len(cells) == 2 and all(own.text for own in cells))
    return tuple(filter(exact_point, pairs))


def line_through(points: Sequence[Cells]) -> Equation | None:
    distinct = dict.fromkeys(point for cells in points if (point := exact_point(cells)))
    if len(distinct) < 2:
        return None
    (a, b), (c, d), *_ = distinct
    return d - b, a - c, a * d - b * c


def is_given(text: LineText) -> bool:
    """A point that is half typed, or one point twice, makes no line."""
    typed = [cells for cells in text.points if all(own.text for own in cells)]
    is_unread = len(typed) > max(1, len(whole_points(typed)))
    return bool(text.equation or line_through(typed) or is_unread)


def reduced(line: Equation | None) -> Equation | None:
    """With a leading 1."""
    lead = next(filter(None, line[:2]), None) if line else None
    return tuple(value / lead for value in line) if line and lead else None


def true_text(point: Point) -> str:
    return f"({'; '.join(map(show, point))})"


def equation_of(text: str, problem: Problem) -> Equation | None:
    """An inequality stands for its boundary.

    >>> from grader.lp.problem_text import parse_problem
    >>> [*map(str, equation_of("y <= 4 - x/2", parse_problem("max x1 + x2; x1 + 2x2 <= 8")))]
    ['1/2', '1', '4']
    """
    sides, axes, line = re.split("[<>]=?|=", plain(text)), axes_of(problem), [ZERO] * 3
    try:
        left, right = map(parse_linear, sides)
    except (ExpressionError, ValueError):
        return None
    for name in left.keys() | right.keys():
        value = left.get(name, ZERO) - right.get(name, ZERO)
        if name == CONSTANT:
            line[2] = -value
        elif name.lower() in axes:
            line[axes[name.lower()]] += value
        else:
            return None
    return tuple(line) if any(line[:2]) else None


def line_of(row: Constraint) -> Equation:
    return *row.coefficients, row.rhs


def boundary(text: LineText, problem: Problem, region: Region) -> Boundary:
    written = equation_of(text.equation, problem) if text.equation else None
    rows = [own.constraint for own in region.boundaries]
    if written:
        exact = [row for row in rows if is_multiple(written, line_of(row))]
        rows = exact or [row for row in rows if is_rounding_of(written, line_of(row))]
        written = line_of(rows[0]) if rows else written
    # A third point may be there to try the half-plane.
    least = len(text.points[:2])
    drawn = (row for row in rows if sum(lies_on(p, line_of(row)) for p in text.points) >= least)
    return Boundary(text, written, next(drawn, None))


def wrong_lines(lines: Sequence[Boundary]) -> list[Boundary]:
    """A wrong line that is written twice is one mistake."""
    return list({reduced(own.own) or own: own for own in lines if not own.meant}.values())


def line_findings(lines: Sequence[Boundary]) -> Iterator[Finding]:
    for own in wrong_lines(lines):
        yield Finding("wrong-line", values={"written": own.words}, place=own.text.place)
    for own in lines:
        if own.text.equation and not own.equation:
            yield unclear_words(own.text.equation, own.text.place, "conclusion")
        elif own.meant and not own.own:
            yield unclear_words(own.words, own.text.place, "setup")
