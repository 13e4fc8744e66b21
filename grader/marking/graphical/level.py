"""The gradient and the level line: the way they point, and where the line is left."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.lp.problem import Point, Problem, dot
from grader.marking.findings import Finding
from grader.marking.graphical.lines import equation_of, line_through, true_text, whole_points
from grader.methods.graphical import Region
from grader.transcript.model import Cells, PartText
from grader.transcript.points import (
    Equation,
    exact_point,
    is_along,
    is_rounding_of,
    lies_on,
    point_text,
    rounding_room,
)


class Level(NamedTuple):
    """A level line that is given by points."""

    points: tuple[Cells, ...]
    equation: Equation

    @property
    def words(self) -> str:
        return ", ".join(map(point_text, self.points))


def level_of(text: PartText) -> Level | None:
    """Through two points, or through one and square to the gradient."""
    points = whole_points(text.level_line.points)[:2] if text.level_line else ()
    if equation := line_through(points):
        return Level(points, equation)
    point, direction = points and exact_point(points[0]), exact_point(text.gradient)
    if point and direction and any(direction):
        return Level(points[:1], (*direction, dot(direction, point)))
    return None


def goes_by_level(text: PartText) -> bool:
    """One point is no level line."""
    own = text.level_line
    return bool(text.gradient or (own and (own.equation or not own.points or level_of(text))))


def _is_level(points: Sequence[Cells], gradient: Point) -> bool:
    """Whether the objective has one value at both, but for rounding."""
    values = [dot(gradient, exact_point(cells) or ()) for cells in points]
    if abs(values[0] - values[-1]) <= sum(rounding_room(cells, gradient) for cells in points):
        return True
    pairs = zip(points, reversed(values), strict=True)
    return any(lies_on(cells, (*gradient, value)) for cells, value in pairs)


def wrong_gradient(
    text: PartText, problem: Problem, region: Region
) -> tuple[Finding, Point] | None:
    """The finding, and the direction that the student goes in. A level line's is its normal."""
    if not any(region.gradient):
        return None
    right, drawn = true_text(region.gradient), level_of(text)
    if text.gradient and not is_along(text.gradient, region.gradient):
        values = {"written": point_text(text.gradient)}
        direction = exact_point(text.gradient) or ()
        return Finding("wrong-gradient", values=values, expected=right), direction
    if not text.level_line:
        return None
    level, place = equation_of(text.level_line.equation, problem), text.level_line.place
    if level and not is_rounding_of(level[:2], region.gradient):
        values = {"written": true_text(level[:2])}
        return Finding("wrong-gradient", values=values, expected=right, place=place), level[:2]
    if drawn and not _is_level(drawn.points, region.gradient):
        values, said = {"written": drawn.words}, "finding.wrong-slope"
        return Finding("wrong-gradient", values=values, place=place, said=said), drawn.equation[:2]
    return None


def is_at_optimum(level: Level, region: Region, way: int) -> bool:
    """A line is slid by eye, over a grid that the optimum may be off. So it need only be nearer
    to the best vertex than half the way to the next."""
    heights: list[Fraction] = sorted({way * dot(region.gradient, v.point) for v in region.vertices})
    own = way * dot(region.gradient, exact_point(level.points[0]) or ())
    return len(heights) < 2 or 2 * abs(own - heights[-1]) <= heights[-1] - heights[-2]
