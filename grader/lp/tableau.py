"""The one tableau type and the one pivot routine.

Every tableau carries two objective rows, each as zj − cj with the objective's value last:
``z`` for the problem's own objective and ``w`` for the sum of the artificial variables.
Phase 1 reads ``w``, phase 2 reads ``z``, and Big-M reads ``z ± M·w``.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm
from typing import NamedTuple

from grader.lp.numbers import shared


class Row(NamedTuple):
    """Integers over one positive denominator: many times quicker to pivot than fractions."""

    numerators: tuple[int, ...]
    denominator: int

    @staticmethod
    def of(values: Iterable[Fraction | int]) -> "Row":
        pairs = [value.as_integer_ratio() for value in values]
        common = lcm(*[below for _, below in pairs])
        return Row(tuple([above * (common // below) for above, below in pairs]), common)

    def at(self, column: int) -> Fraction:
        return Fraction(self.numerators[column], self.denominator)

    def values(self) -> tuple[Fraction, ...]:
        return (_remembered if len(self.numerators) < 30 else _fractions)(self)

    def times(self, factor: Fraction | int) -> "Row":
        above, below = factor.as_integer_ratio()
        return _reduced([n * above for n in self.numerators], self.denominator * below)

    def cleared(self, column: int, pivot_row: "Row") -> "Row":
        """This row less the multiple of the (divided) pivot row that zeroes the column."""
        factor = self.numerators[column]
        if not factor:
            return self
        pivots, scale = pivot_row
        return _reduced(
            [a * scale - factor * p for a, p in zip(self.numerators, pivots, strict=True)],
            self.denominator * scale,
        )


def _fractions(row: Row) -> tuple[Fraction, ...]:
    return tuple([Fraction(n, row.denominator) for n in row.numerators])


# Reading and marking ask for the same few rows again and again.
@lru_cache(maxsize=512)
def _remembered(row: Row) -> tuple[Fraction, ...]:
    return tuple([shared(n, row.denominator) for n in row.numerators])


def _reduced(numerators: list[int], denominator: int) -> Row:
    common = gcd(denominator, *numerators) * (1 if denominator > 0 else -1)
    if common == 1:
        return Row(tuple(numerators), denominator)
    return Row(tuple([n // common for n in numerators]), denominator // common)


class Tableau(NamedTuple):
    """`basis` holds each row's basic column; the right-hand side is column -1."""

    basis: tuple[int, ...]
    rows: tuple[Row, ...]
    z: Row
    w: Row

    def pivot(self, row: int, column: int) -> "Tableau":
        numerators = self.rows[row].numerators
        divided = _reduced(list(numerators), numerators[column])
        return Tableau(
            (*self.basis[:row], column, *self.basis[row + 1 :]),
            tuple([
                divided if i == row else other.cleared(column, divided)
                for i, other in enumerate(self.rows)
            ]),
            self.z.cleared(column, divided),
            self.w.cleared(column, divided),
        )  # fmt: skip

    def moved_to(self, basis: Sequence[int]) -> "Tableau | None":
        """Pivoted to this basis and put in its order of rows; None if it cannot be."""
        tableau = self
        for column in (j for j in basis if j not in self.basis):
            rows = (i for i, j in enumerate(tableau.basis) if j not in basis)
            row = next((i for i in rows if tableau.rows[i].numerators[column]), None)
            if row is None:
                return None
            tableau = tableau.pivot(row, column)
        if len(set(basis)) < len(basis):
            return None
        return tableau.with_rows(map(tableau.basis.index, basis))

    def aiming_at(self, costs: Iterable[int]) -> "Tableau":
        """The same tableau with another objective, priced out."""
        z = Row((*(-cost for cost in costs), 0), 1)
        for column, row in zip(self.basis, self.rows, strict=True):
            z = z.cleared(column, row)
        return self._replace(z=z)

    def with_rows(self, kept: Iterable[int]) -> "Tableau":
        """Only these rows, in this order."""
        order = list(kept)
        return self._replace(
            basis=tuple(self.basis[i] for i in order), rows=tuple(self.rows[i] for i in order)
        )

    def solution(self) -> list[Fraction]:
        """The basic solution: a value for each column."""
        values = [Fraction(0)] * (len(self.z.numerators) - 1)
        for column, row in zip(self.basis, self.rows, strict=True):
            values[column] = row.at(-1)
        return values

    def edge(self, column: int) -> list[Fraction]:
        """How each column's value changes as this non-basic one grows by 1."""
        change = [Fraction(j == column) for j in range(len(self.z.numerators) - 1)]
        for basic, row in zip(self.basis, self.rows, strict=True):
            change[basic] = -row.at(column)
        return change


def _priced(now: Row, costs: Row, column: int, row: Row) -> Row:
    """Less the basic variable's cost times its row. Its own entry is 0, whatever that row has."""
    if not (cost := costs.numerators[column]):
        return now
    below = costs.denominator * row.denominator
    pairs = zip(now.numerators, row.numerators, strict=True)
    numerators = [a * below - cost * b * now.denominator for a, b in pairs]
    numerators[column] = 0
    return _reduced(numerators, now.denominator * below)


def priced_out(costs: Tableau, basis: Sequence[int], rows: Sequence[Row]) -> Tableau:
    """The objective rows that these constraint rows give, as Σ cB·a − c."""
    z, w = costs.z, costs.w
    for column, row in zip(basis, rows, strict=True):
        z, w = _priced(z, costs.z, column, row), _priced(w, costs.w, column, row)
    return Tableau(tuple(basis), tuple(rows), z, w)
