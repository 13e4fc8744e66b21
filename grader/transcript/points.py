"""Written points beside exact ones, with room for the rounding that their cells show."""

from collections.abc import Sequence
from fractions import Fraction

from grader.lp.numbers import ZERO
from grader.lp.problem import Point, dot
from grader.lp.tableau import Row
from grader.transcript.cells import Cell

Equation = tuple[Fraction, ...]
"""A line of the plane: the two coefficients and the right-hand side."""
# Rounding that has built up over a few steps, as a share of the value.
DRIFT = Fraction(1, 200)
# How nearly x2 = 3 - 0.33x1 must agree with the boundary that it is a rounding of.
ROUNDED = Fraction(1, 50)


def point_text(cells: Sequence[Cell]) -> str:
    return f"({'; '.join(cell.text.strip() for cell in cells)})"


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


def is_other_form(one: Cell, other: Cell) -> bool:
    """Of an objective's value: rounded, or with the sign that it has for -z."""
    return is_same([one], [other]) or is_same([one.negated()], [other])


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
    own, other = Row.of(written).numerators, Row.of(true).numerators
    above, below = next(((w, t) for w, t in zip(own, other, strict=True) if t), (0, 0))
    return bool(above) and all(w * below == t * above for w, t in zip(own, other, strict=True))


def is_rounding_of(written: Sequence[Fraction], true: Sequence[Fraction]) -> bool:
    """Whether it is a multiple of the true line, perhaps with its fractions put as decimals."""
    decimal = any(n.denominator % 10 == 0 or n.denominator % 25 == 0 for n in written)
    room, pairs = ROUNDED if decimal else ZERO, list(zip(written, true, strict=True))
    factor = next((w / t for w, t in reversed(pairs) if t), ZERO)
    return bool(factor) and all(abs(w - factor * t) <= room * abs(w) for w, t in pairs)
