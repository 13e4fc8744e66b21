"""A ratio test written out, to show beside a wrong pivot."""

from collections.abc import Sequence
from fractions import Fraction

from grader.lp.moves import dual_ratios
from grader.lp.tableau import Tableau
from grader.marking.numerals import Numerals, vector

Working = tuple[str, str]
"""The calculation, and its result with the variables that it chooses."""


def _least(ratios: Sequence[tuple[str, Fraction, Fraction]], numerals: Numerals) -> Working | None:
    """
    >>> _least([("s1", Fraction(19), Fraction(2)), ("s2", Fraction(17), Fraction(4))], Numerals())
    ('min(19 / 2; 17 / 4)', '17/4 (s2)')
    """
    if not ratios:
        return None
    least = min(top / bottom for _, top, bottom in ratios)
    chosen = ", ".join(name for name, top, bottom in ratios if top / bottom == least)
    quotients = vector(
        f"{numerals.term(top)} / {numerals.term(bottom)}" for _, top, bottom in ratios
    )
    return f"min{quotients}", f"{numerals.show(least)} ({chosen})"


def ratio_test(
    tableau: Tableau, column: int, labels: Sequence[str], numerals: Numerals
) -> Working | None:
    """Over the feasible rows with a positive entry in the column."""
    rows = zip(labels, tableau.rows, strict=False)
    ratios = ((label, row.at(-1), row.at(column)) for label, row in rows)
    return _least(
        [(label, rhs, entry) for label, rhs, entry in ratios if entry > 0 <= rhs], numerals
    )


def dual_ratio_test(
    tableau: Tableau, row: int, names: Sequence[str], numerals: Numerals
) -> Working | None:
    entries = tableau.rows[row]
    columns = dual_ratios(tableau, row)
    return _least([(names[j], abs(tableau.z.at(j)), abs(entries.at(j))) for j in columns], numerals)
