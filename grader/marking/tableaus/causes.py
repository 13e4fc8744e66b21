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


class WrongRow(NamedTuple):
    """A row with wrong cells, after a pivot. `made` is the operation that should give it."""

    cells: Cells
    check: RowCheck
    made: Operation | None
    places: int

    def is_(self, values: Values) -> bool:
        column = self.made.column if self.made else -2
        return fits(self.cells, values, self.check, self.places, column)

    @property
    def slips(self) -> list[tuple[Value, Value]]:
        """Each wrong cell as it is written, and as it should be."""
        return [(self.check.own[j], self.check.mended[j]) for j in self.check.wrong]


def _not_divided(row: WrongRow) -> bool:
    """The pivot row is left as it was: (2, 1, 5) for (1, 1/2, 5/2)."""
    return bool(row.made and row.made.pivot_row is None and row.is_(row.made.before))


def _row_added(row: WrongRow) -> bool:
    """(1, 4, 17) + (1, 2, 6), where the second should be taken away."""
    if not (row.made and row.made.pivot_row and row.slips[1:]):
        return False
    before, pivot_row, column = row.made
    return row.is_([a + before[column] * p for a, p in zip(before, pivot_row or (), strict=True)])


def _signs_turned(row: WrongRow) -> bool:
    """(0, -3, -9) for (0, 3, 9)."""
    return len(row.slips) > 1 and all(written == -right for written, right in row.slips)


def _changed_places(row: WrongRow) -> bool:
    """(0, 2, 5) for (0, 5, 2)."""
    return len(row.slips) > 1 and Counter(w for w, _ in row.slips) == Counter(
        r for _, r in row.slips
    )


def _term_misnamed(row: WrongRow) -> bool:
    """In an equation, 2x4 + 3x4 for 2x4 + 3x6: one cell has gained what another has lost."""
    slips = row.slips
    return (
        len(slips) == 2
        and not all(w for w, _ in slips)
        and not sum((w - r for w, r in slips), ZERO)
    )


def _wrong_multiplier(row: WrongRow) -> bool:
    """Three cells or more are off by one multiple of the pivot row."""
    if not row.made or len(row.slips) < 3:
        return False
    way = row.made.pivot_row or row.made.before
    units = [way[j] for j in row.check.wrong]
    if not all(isinstance(unit, Fraction) and unit for unit in units):
        return False
    return (
        len({(w - r) / parts(unit)[0] for (w, r), unit in zip(row.slips, units, strict=True)}) == 1
    )


def _left_as_it_was(row: WrongRow) -> bool:
    """Another row than the pivot's is copied over: its multiplier is 0."""
    return bool(row.made and row.slips[1:] and row.is_(row.made.before))


_STEP_CAUSES = (
    ("not-divided", _not_divided),
    ("row-added", _row_added),
    ("sign-slip", _signs_turned),
    ("misplaced", _changed_places),
    ("misplaced", _term_misnamed),
    ("wrong-multiplier", _wrong_multiplier),
    ("wrong-multiplier", _left_as_it_was),
)


def step_cause(cells: Cells, check: RowCheck, made: Operation | None, places: int) -> str | None:
    """One cause for all the wrong cells of a row after a pivot."""
    row = WrongRow(cells, check, made, places)
    return next((code for code, rule in _STEP_CAUSES if rule(row)), None)


def without_penalty(costs: Tableau, columns: Sequence[int]) -> Tableau:
    w = [0 if j in columns else n for j, n in enumerate(costs.w.numerators)]
    return costs._replace(w=Row(tuple(w), costs.w.denominator))


class FirstObjectiveRow(NamedTuple):
    """A wrong objective row where it is first written. `costs` are its rows before they are priced
    out, and `body` the student's own constraint rows."""

    cells: Cells
    check: RowCheck
    meaning: Meaning
    costs: Tableau
    body: Tableau

    def _priced(self, costs: Tableau) -> Tableau:
        return priced_out(costs, self.body.basis, self.body.rows)

    def _is(self, tableau: Tableau, meaning: Meaning) -> bool:
        return fits(self.cells, meaning.of(tableau), self.check, 0)

    def _has_m_turned(self) -> bool:
        """The penalty rewards: -3 - 2M for -3 + 2M."""
        meaning, priced = self.meaning, self._priced(self.costs)
        turned = meaning._replace(w=-meaning.w)
        if not (meaning.w and meaning.z):
            return bool(meaning.w) and self._is(priced, turned)
        flips = [turned, meaning._replace(z=-meaning.z)]
        flips += [flip._replace(rhs_sign=-flip.rhs_sign) for flip in flips]
        return any(self._is(tableau, flip) for flip in flips for tableau in (priced, self.costs))

    def _unpenalised(self, form: StandardForm) -> int | None:
        """The artificial column that it would be right without: w = R1 for w = R1 + R2."""
        basic = [j for j in form.artificials if j in self.body.basis] if self.meaning.w else []
        without = ((j, self._priced(without_penalty(self.costs, [j]))) for j in basic)
        return next((j for j, tableau in without if self._is(tableau, self.meaning)), None)

    def _penalises_slacks(self, form: StandardForm) -> bool:
        """M is the cost of the slacks that start in the basis, or of every added variable."""
        slacks = {j for j, own in enumerate(form.columns) if own.kind == "slack"}
        for chosen in (slacks & set(self.body.basis), slacks):
            w = Row.of(-1 if j in chosen else own for j, own in enumerate(self.costs.w.values()))
            if chosen and self._is(self._priced(self.costs._replace(w=w)), self.meaning):
                return True
        return False

    def _is_not_priced_out(self) -> bool:
        """It is the bare costs; or clearing what is left in its basic columns makes it right."""
        rest = list(self.check.own)
        rest[-1] *= self.meaning.rhs_sign
        for column, row in zip(self.body.basis, self.body.rows, strict=True):
            rest = [a - rest[column] * b for a, b in zip(rest, row.values(), strict=True)]
        rest[-1] *= self.meaning.rhs_sign
        half_done = len(self.check.wrong) > 1 and rest == self.meaning.of(self._priced(self.costs))
        return half_done or self._is(self.costs, self.meaning)

    def _has_turned(self, plain: int, of_m: int) -> bool:
        """Whether its wrong cells are the right ones with these signs on their two parts."""
        pairs = [(self.check.own[j], parts(self.check.mended[j])) for j in self.check.wrong]
        return len(pairs) > 1 and all(own == with_m(plain * a, of_m * b) for own, (a, b) in pairs)

    def cause(self, form: StandardForm) -> tuple[str | None, int | None]:
        """One cause for all its wrong cells, and the column at fault."""
        if self._has_m_turned():
            return "m-sign", None
        if (column := self._unpenalised(form)) is not None:
            return "no-penalty", column
        if self.meaning.z and self.meaning.w and self._penalises_slacks(form):
            return "slack-penalised", None
        if self._is_not_priced_out():
            return "not-priced-out", None
        if self._has_turned(-1, 1):
            return "sign-slip", None
        return "m-sign" if self._has_turned(1, -1) else None, None
