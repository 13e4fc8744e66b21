"""A graphical solution as a report shows it: the student's points and lines, and the truth."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import ZERO
from grader.lp.problem import Point
from grader.marking.graphical import point_text, through
from grader.methods.graphical import Region
from grader.methods.solution import Solution
from grader.reading.claims import Drawing, Equation, exact_point
from grader.transcript.cells import Cell


class OwnVertex(NamedTuple):
    """`name` is what findings call it. `point` is None unless the coordinates are numbers."""

    name: str
    letter: str
    coordinates: tuple[str, ...]
    objective: str
    point: Point | None


class OwnLine(NamedTuple):
    text: str
    equation: Equation | None
    points: tuple[Point, ...]


class OwnGradient(NamedTuple):
    text: str
    direction: Point | None


@dataclass(frozen=True, slots=True)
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


def _in_plane(points: Iterable[Sequence[Cell]]) -> Iterator[tuple[Fraction, ...]]:
    return ((*point, ZERO)[:2] for cells in points if (point := exact_point(cells)))


def _reduced(line: Equation | None) -> Equation | None:
    """The reader holds a right line in the true constraint's own numbers, which in a word problem
    are part of the answer. With a leading 1 it is only the line that the student gave."""
    lead = next(filter(None, line[:2]), None) if line else None
    return tuple(value / lead for value in line) if line and lead else None


def sketch_of(drawing: Drawing, solution: Solution) -> Sketch:
    vertices = (
        OwnVertex(
            own.letter + point_text(own.coordinates),
            own.letter,
            tuple(cell.text.strip() for cell in own.coordinates),
            own.objective.text.strip() if own.objective else "",
            next(_in_plane([own.coordinates]), None),
        )
        for own in drawing.vertices
    )
    lines = (
        OwnLine(own.text, _reduced(own.equation or through(own)), tuple(_in_plane(own.points)))
        for own in drawing.lines
    )
    gradient = OwnGradient(point_text(drawing.gradient), next(_in_plane([drawing.gradient]), None))
    return Sketch(
        tuple(solution.problem.variables),
        solution.problem.objective_name,
        tuple(vertices),
        tuple(dict.fromkeys(lines)),
        gradient if drawing.gradient else None,
        drawing.answer.text if drawing.answer else "",
        solution.region,
    )
