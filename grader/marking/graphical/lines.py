"""The lines of a graphical solution: its boundaries, their sides, the gradient and a level line."""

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
from grader.transcript.model import LineText, PartText
from grader.transcript.points import (
    Equation,
    exact_point,
    is_along,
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
    def through(self) -> Equation | None:
        """The line through its first two points."""
        points = [point for cells in self.text.points if (point := exact_point(cells))]
        if len(points) < 2:
            return None
        (a, b), (c, d) = points[:2]
        return d - b, a - c, a * d - b * c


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


def _line_of(row: Constraint) -> Equation:
    return *row.coefficients, row.rhs


def boundary(text: LineText, problem: Problem, region: Region) -> Boundary:
    written = equation_of(text.equation, problem) if text.equation else None
    rows = [own.constraint for own in region.boundaries]
    if written:
        exact = [row for row in rows if is_multiple(written, _line_of(row))]
        rows = exact or [row for row in rows if is_rounding_of(written, _line_of(row))]
        written = _line_of(rows[0]) if rows else written
    # A third point may be there to try the half-plane.
    least = len(text.points[:2])
    drawn = (row for row in rows if sum(lies_on(p, _line_of(row)) for p in text.points) >= least)
    return Boundary(text, written, next(drawn, None))


def line_findings(lines: Sequence[Boundary]) -> Iterator[Finding]:
    """A wrong line that is written twice is one mistake."""
    for own in {line.equation or line: line for line in lines if not line.meant}.values():
        yield Finding("wrong-line", values={"written": own.words}, place=own.text.place)
    for own in lines:
        side = exact_point(own.text.side)
        if own.text.equation and not own.equation:
            yield unclear_words(own.text.equation, own.text.place, "conclusion")
        elif side and own.meant and own.meant.relation != "=" and own.meant.slack(side) < 0:
            yield Finding("wrong-side", values={"written": own.words}, place=own.text.place)


def wrong_gradient(
    text: PartText, problem: Problem, region: Region
) -> tuple[Finding, Point] | None:
    """The finding, and the direction that the student goes in. A level line's is its normal."""
    level = equation_of(text.level_line.equation, problem) if text.level_line else None
    if not any(region.gradient):
        return None
    if text.gradient and not is_along(text.gradient, region.gradient):
        direction, written = exact_point(text.gradient) or (), point_text(text.gradient)
    elif level and not is_rounding_of(level[:2], region.gradient):
        direction, written = level[:2], true_text(level[:2])
    else:
        return None
    right = true_text(region.gradient)
    return Finding("wrong-gradient", values={"written": written}, expected=right), direction
