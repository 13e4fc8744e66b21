"""Naming the cause of a row's wrong cells, where the numbers show one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.fitting.truth import Cells, wrong_cells
from grader.fitting.written import Meaning
from grader.lp.numbers import ZERO, Value, parts, with_m
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Row, Tableau, priced_out
from grader.marking.numerals import Numerals, vector
from grader.marking.tableaus.rows import RowCheck, Values


class Operation(NamedTuple):
    """How a row is made: `before` less a multiple of `pivot_row`, or `before` divided if the
    row is the pivot row itself (then `pivot_row` is None)."""

    before: Values
    pivot_row: Sequence[Fraction] | None
    column: int

    def value(self, j: int) -> Value | None:
        factor = self.before[self.column]
        if self.pivot_row is not None:
            return self.before[j] - factor * self.pivot_row[j]
        return self.before[j] / factor if factor and isinstance(factor, Fraction) else None

    def calculation(self, j: int, sign: int, numerals: Numerals) -> str:
        factor, start = numerals.term(self.before[self.column]), self.before[j] * sign
        if self.pivot_row is None:
            return f"{numerals.term(start)} / {factor}"
        return f"{numerals.show(start)} - {factor}*{numerals.term(self.pivot_row[j] * sign)}"

    def row_calculation(self, signs: Mapping[int, int], numerals: Numerals) -> str:
        """Of these columns at once, each with the sign that it is written with."""
        start = vector(numerals.show(self.before[j] * sign) for j, sign in signs.items())
        factor = numerals.term(self.before[self.column])
        if self.pivot_row is None:
            return f"{start} / {factor}"
        taken = vector(numerals.show(self.pivot_row[j] * sign) for j, sign in signs.items())
        return f"{start} - {factor}*{taken}"


def fits(cells: Cells, values: Values, check: RowCheck, places: int, but: int = -2) -> bool:
    """Whether the row is these values, but for one column that is often filled in by habit."""
    return set(wrong_cells(cells, values, check.scale, places)) <= {but}


def _multiplier(check: RowCheck, way: Values) -> bool:
    """Whether the row is off by one multiple of `way`, in at least three cells."""
    gaps = [(check.own[j] - check.mended[j], way[j]) for j in check.wrong]
    if len(gaps) < 3 or not all(isinstance(unit, Fraction) and unit for _, unit in gaps):
        return False
    return len({gap / parts(unit)[0] for gap, unit in gaps}) == 1


def step_cause(cells: Cells, check: RowCheck, made: Operation | None, places: int) -> str | None:
    """One cause for all the wrong cells of a row after a pivot."""
    if made and made.pivot_row is None:
        if fits(cells, made.before, check, places, made.column):
            return "not-divided"
    elif made and made.pivot_row:
        factor = made.before[made.column]
        added = [a + factor * p for a, p in zip(made.before, made.pivot_row, strict=True)]
        if fits(cells, added, check, places, made.column) and len(check.wrong) > 1:
            return "row-added"
    if len(check.wrong) < 2:
        return None
    if all(check.own[j] == -check.mended[j] for j in check.wrong):
        return "sign-slip"
    if Counter(check.own[j] for j in check.wrong) == Counter(check.mended[j] for j in check.wrong):
        return "misplaced"
    gaps = (check.own[j] - check.mended[j] for j in check.wrong)
    if len(check.wrong) == 2 and not sum(gaps, ZERO) and not all(check.own[j] for j in check.wrong):
        return "misplaced"  # In an equation, a term has been given another variable's name.
    if made and (
        _multiplier(check, made.pivot_row or made.before)
        or fits(cells, made.before, check, places, made.column)
    ):
        return "wrong-multiplier"
    return None


def without_penalty(costs: Tableau, columns: Sequence[int]) -> Tableau:
    w = [0 if j in columns else n for j, n in enumerate(costs.w.numerators)]
    return costs._replace(w=Row(tuple(w), costs.w.denominator))


def start_cause(
    cells: Cells,
    check: RowCheck,
    meaning: Meaning,
    form: StandardForm,
    costs: Tableau,
    body: Tableau,
) -> tuple[str, int | None] | None:
    """One cause for a wrong objective row where it is first written, and the column at fault."""

    def shown(tableau: Tableau, how: Meaning = meaning) -> bool:
        return fits(cells, how.of(tableau), check, 0)

    priced = priced_out(costs, body.basis, body.rows)
    if meaning.z and meaning.w:
        flips = [meaning._replace(w=-meaning.w), meaning._replace(z=-meaning.z)]
        flips += [flip._replace(rhs_sign=-flip.rhs_sign) for flip in flips]
        if any(shown(tableau, flip) for flip in flips for tableau in (priced, costs)):
            return "m-sign", None
    if meaning.w:
        if not meaning.z and shown(priced, meaning._replace(w=-meaning.w)):
            return "m-sign", None
        for column in (j for j in form.artificials if j in body.basis):
            if shown(priced_out(without_penalty(costs, [column]), body.basis, body.rows)):
                return "no-penalty", column
    # Pricing out whatever is left in the basic columns would give the right row.
    rest = list(check.own)
    rest[-1] *= meaning.rhs_sign
    for column, row in zip(body.basis, body.rows, strict=True):
        rest = [a - rest[column] * b for a, b in zip(rest, row.values(), strict=True)]
    rest[-1] *= meaning.rhs_sign
    if shown(costs) or (len(check.wrong) > 1 and rest == meaning.of(priced)):
        return "not-priced-out", None
    if len(check.wrong) > 1:
        for k in (0, 1):
            flipped = [
                with_m(*(p * (-1 if i == k else 1) for i, p in enumerate(parts(v))))
                for v in check.mended
            ]
            if all(check.own[j] == flipped[j] for j in check.wrong):
                return "m-sign" if k else "sign-slip", None
    return None
