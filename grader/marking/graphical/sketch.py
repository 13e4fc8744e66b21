"""A graphical solution as a report shows it: the student's points and lines, and the truth."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import ZERO
from grader.lp.problem import Point
from grader.marking.answer import answers_quoted
from grader.marking.graphical.lines import Boundary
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
    text: str
    equation: Equation | None
    points: tuple[Point, ...]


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


def _in_plane(points: Iterable[Sequence[Cell]]) -> Iterator[tuple[Fraction, ...]]:
    return ((*point, ZERO)[:2] for cells in points if (point := exact_point(cells)))


def _reduced(line: Equation | None) -> Equation | None:
    """With a leading 1. A right line is held in the true constraint's own numbers, which in a word
    problem are part of the answer."""
    lead = next(filter(None, line[:2]), None) if line else None
    return tuple(value / lead for value in line) if line and lead else None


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
    drawn = (
        OwnLine(own.words, _reduced(own.equation or own.through), tuple(_in_plane(own.text.points)))
        for own in lines
    )
    gradient = OwnGradient(point_text(text.gradient), next(_in_plane([text.gradient]), None))
    return Sketch(
        tuple(solution.problem.variables),
        solution.problem.objective_name,
        tuple(vertices),
        tuple(dict.fromkeys(drawn)),
        gradient if text.gradient else None,
        "; ".join(answers_quoted(text)),
        solution.region,
    )
