"""Exact numbers that may hold M, the symbol for a cost greater than any number.

>>> show(Fraction(7, 5) - M), show((1 + 5 * M) / 3), M / 1000 > 10**9, show(M + 2 - M)
('7/5-M', '1/3+5M/3', True, '2')
"""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, total_ordering

ZERO = Fraction(0)
ONE = Fraction(1)


@lru_cache(maxsize=8192)
def shared(above: int, below: int) -> Fraction:
    """The same object for the same number. Nearly every cell is compared with an equal value, and
    `is` tells that many times as quickly as `==` does."""
    value = Fraction(above, below)
    if value.denominator != below:
        return shared(*value.as_integer_ratio())
    return ZERO if not above else ONE if above == below else value


@total_ordering
@dataclass(frozen=True, slots=True)
class MNumber:
    """``constant + m·M``. Build it with `with_m`, so that ``m`` is never zero."""

    constant: Fraction
    m: Fraction

    def __add__(self, other: "Value | int") -> "Value":
        constant, m = parts(other)
        return with_m(self.constant + constant, self.m + m)

    __radd__ = __add__

    def __neg__(self) -> "MNumber":
        return MNumber(-self.constant, -self.m)

    def __sub__(self, other: "Value | int") -> "Value":
        return self + -other

    def __rsub__(self, other: "Value | int") -> "Value":
        return -self + other

    def __mul__(self, factor: Fraction | int) -> "Value":
        return with_m(self.constant * factor, self.m * factor)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Fraction | int) -> "Value":
        return with_m(self.constant / divisor, self.m / divisor)

    def __lt__(self, other: "Value | int") -> bool:
        constant, m = parts(other)
        return (self.m, self.constant) < (m, constant)

    def __str__(self) -> str:
        return show(self)


Value = Fraction | MNumber
M = MNumber(ZERO, ONE)


def with_m(constant: Fraction, m: Fraction) -> Value:
    return MNumber(constant, m) if m else constant


def as_shared(value: Value) -> Value:
    return with_m(*(shared(*part.as_integer_ratio()) for part in parts(value)))


def parts(value: Value | int) -> tuple[Fraction, Fraction]:
    """The plain part and the coefficient of M."""
    if isinstance(value, MNumber):
        return value.constant, value.m
    return (Fraction(value) if isinstance(value, int) else value), ZERO


def _digits(number: int) -> str:
    # str() refuses integers past 4,300 digits, which pivoting on long inputs can reach.
    return str(number) if number.bit_length() < 2000 else f"{Decimal(number):f}"


def show(value: Value | int) -> str:
    """The exact text of a number, as JSON and the plain work form hold it."""
    constant, m = parts(value)

    def over(number: Fraction) -> str:
        return "" if number.denominator == 1 else f"/{_digits(number.denominator)}"

    plain = _digits(constant.numerator) + over(constant)
    if not m:
        return plain
    size = "" if abs(m.numerator) == 1 else _digits(abs(m.numerator))
    sign = "-" if m < 0 else "+" if constant else ""
    return f"{plain if constant else ''}{sign}{size}M{over(m)}"
