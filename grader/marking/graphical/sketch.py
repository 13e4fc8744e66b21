"""A graphical solution as a report shows it: the student's points and lines, and the truth."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import ZERO
from grader.lp.problem import Point, dot
from grader.marking.answer import answers_quoted
from grader.marking.graphical.level import level_of
from grader.marking.graphical.lines import Boundary, reduced
from grader.marking.graphical.sides import kept_by
from grader.methods.graphical import Region
from grader.methods.solution import Solution
from grader.records import record
from grader.transcript.cells import Cell
from grader.transcript.model import PartText
from grader.transcript.points import Equation, exact_point, point_text


class OwnVertex(NamedTuple):
    """`name` is what findings call it. `point` is None unless the coordinates are numbers."""

    name: str
    letter: str
    coordinates: tuple[str, ...]
    objective: str
    point: Point | None


class OwnLine(NamedTuple):
    """`side` is 1 where the equation's left side is kept greater, -1 where less, and else 0."""

    text: str
    equation: Equation | None
    points: tuple[Point, ...]
    side: int = 0


class OwnGradient(NamedTuple):
    text: str
    direction: Point | None


@record
class Sketch:
    """Only `region` gives right values away. Which points and lines are wrong is left to the
    findings, so that a waiver or a coarser self-check takes the marks off with them."""

    variables: tuple[str, ...]
    objective_name: str
    vertices: tuple[OwnVertex, ...]
    lines: tuple[OwnLine, ...]
    gradient: OwnGradient | None
    answer: str
    region: Region | None
    level: OwnLine | None = None


def _in_plane(points: Iterable[Sequence[Cell]]) -> Iterator[tuple[Fraction, ...]]:
    return ((*point, ZERO)[:2] for cells in points if (point := exact_point(cells)))


def _own_line(line: Boundary) -> OwnLine:
    """Reduced, since a right line is held in the true constraint's own numbers, which in a word
    problem are part of the answer."""
    equation, kept, side = reduced(line.own), kept_by(line), 0
    if equation and kept:
        side = -kept.slack_sign * (1 if dot(kept.coefficients, equation[:2]) > 0 else -1)
    return OwnLine(line.words, equation, tuple(_in_plane(line.text.points)), side)


def _own_level(text: PartText) -> OwnLine | None:
    own = level_of(text)
    return own and OwnLine(own.words, reduced(own.equation), tuple(_in_plane(own.points)))


def sketch_of(text: PartText, lines: Sequence[Boundary], solution: Solution) -> Sketch:
    vertices = (
        OwnVertex(
            own.name + point_text(own.point),
            own.name,
            tuple(cell.text.strip() for cell in own.point),
            own.objective.text.strip(),
            next(_in_plane([own.point]), None),
        )
        for own in text.vertices
    )
    gradient = OwnGradient(point_text(text.gradient), next(_in_plane([text.gradient]), None))
    return Sketch(
        tuple(solution.problem.variables),
        solution.problem.objective_name,
        tuple(vertices),
        tuple(dict.fromkeys(map(_own_line, lines))),
        gradient if text.gradient else None,
        "; ".join(answers_quoted(text)),
        solution.region,
        _own_level(text),
    )
