"""What a student claims in running text: an answer, and a graphical solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import ZERO
from grader.lp.problem import Point, Status, dot
from grader.transcript.cells import Cell
from grader.transcript.place import Line, Place

Equation = tuple[Fraction, ...]
"""A line of the plane: the two coefficients and the right-hand side."""
# Rounding that has built up over a few steps, as a share of the value.
DRIFT = Fraction(1, 200)


class Reached(NamedTuple):
    """What a last tableau says, as it is written. `values` are its columns', by their names."""

    point: Point
    objective: Fraction
    values: dict[str, Fraction]


class Stretch(NamedTuple):
    """The lines between two runs of tableaus. One that is `after_run` begins with its ending."""

    lines: list[Line]
    after_run: bool


@dataclass(frozen=True, slots=True)
class Answer:
    """`verdicts` are the outcomes that the words allow: "no solution" allows two.
    `vector` is an unnamed list of values; `objectives` are all the values claimed for z.
    It is `unsure` where working, or another problem's answer, may have been taken for it."""

    verdicts: tuple[Status, ...]
    values: tuple[tuple[str, Cell], ...]
    vector: tuple[Cell, ...]
    objectives: tuple[Cell, ...]
    text: str
    place: Place
    unsure: bool


class WrittenPoint(NamedTuple):
    """A point that is given as a vertex. It is `unsure` if it may be meant as something else."""

    letter: str
    coordinates: tuple[Cell, ...]
    objective: Cell | None
    place: Place
    unsure: bool = False


class WrittenLine(NamedTuple):
    """A boundary: its equation, or points on it, or both. An `unsure` one may be a mere step."""

    equation: Equation | None
    points: tuple[tuple[Cell, ...], ...]
    text: str
    place: Place
    unsure: bool = False


@dataclass(frozen=True, slots=True)
class Drawing:
    """What the graphical part says in words and numbers. It is `stated` if it gives any of the
    constraints, and `solved` if it says where they cross."""

    vertices: tuple[WrittenPoint, ...]
    lines: tuple[WrittenLine, ...]
    gradient: tuple[Cell, ...]
    level_line: bool
    stated: bool
    solved: bool
    answer: Answer | None
    closing: str


def exact_point(cells: Sequence[Cell]) -> Point | None:
    point = tuple(cell.value for cell in cells if isinstance(cell.value, Fraction))
    return point if len(point) == len(cells) else None


def _has_drifted(cell: Cell, value: Fraction) -> bool:
    """Whether it is a value that decimals cannot hold, worked out from rounded ones."""
    if cell.places < 2 or not isinstance(cell.value, Fraction):
        return False
    return (value * 10**cell.places).denominator > 1 and abs(cell.value - value) <= DRIFT * abs(
        value
    )


def shows_point(cells: Sequence[Cell], point: Point) -> bool:
    places = max((cell.places for cell in cells), default=0)
    pairs = zip(cells, point, strict=False)
    return all(cell.shows(value, places) or _has_drifted(cell, value) for cell, value in pairs)


def is_same(one: Sequence[Cell], other: Sequence[Cell]) -> bool:
    """Numbers may be given exactly, and then again rounded."""
    return all(
        a.value is None or b.value is None or a.shows(b.value) or b.shows(a.value)
        for a, b in zip(one, other, strict=False)
    )


def rounding_room(cells: Sequence[Cell], weights: Sequence[Fraction]) -> Fraction:
    """How far rounding the coordinates can move their weighted sum."""
    pairs = zip(weights, cells, strict=False)
    return sum((abs(weight) / 10**cell.places for weight, cell in pairs if cell.places), ZERO)


def lies_on(cells: Sequence[Cell], line: Equation) -> bool:
    if (point := exact_point(cells)) is None:
        return True
    if abs(dot(line[:2], point) - line[2]) <= rounding_room(cells, line):
        return True
    # An intercept in the hundreds may be rounded to a whole number.
    return any(line[k] and not point[1 - k] and cells[k].shows(line[2] / line[k]) for k in (0, 1))


def is_along(cells: Sequence[Cell], direction: Point) -> bool:
    """Whether the vector is a multiple of the direction, but for rounding."""
    across = direction[1], -direction[0], ZERO
    return any(cell.value for cell in cells) and lies_on(cells, across)


def is_multiple(written: Sequence[Fraction], true: Sequence[Fraction]) -> bool:
    factor = next((w / t for w, t in zip(written, true, strict=True) if t), ZERO)
    return bool(factor) and all(w == factor * t for w, t in zip(written, true, strict=True))
