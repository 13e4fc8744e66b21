"""The cells of one tableau, checked against the truth and against the student's own numbers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from grader.fitting.truth import scales, wrong_cells
from grader.fitting.written import BodyRow, EstimateRow, Meaning, WrittenTableau
from grader.lp.numbers import ONE, MNumber, parts
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Row, Tableau, priced_out
from grader.marking.findings import Finding
from grader.marking.numerals import Numerals
from grader.marking.tableaus.causes import FirstObjectiveRow, Operation, fits, step_cause
from grader.marking.tableaus.row_report import RowReport
from grader.marking.tableaus.rows import RowCheck, Values, check_row, exactly_true


class Views(NamedTuple):
    """A tableau as the student holds it: see `RowCheck`."""

    own: Tableau
    mended: Tableau
    written: Tableau


@dataclass(slots=True)
class Habits:
    """What the run so far shows of how the student writes."""

    places: int
    numerals: Numerals
    scales_rows: bool = False
    seen_z: bool = False
    seen_w: bool = False


def _row(values: Values) -> Row:
    return Row.of(parts(value)[0] for value in values)


def _with_estimates(tableau: Tableau, values: Values, meaning: Meaning) -> Tableau:
    """Put a written objective row back into the form zj − cj."""
    row = [*values[:-1], values[-1] if meaning.rhs_sign > 0 else -values[-1]]
    if isinstance(meaning.w, MNumber):
        w = Row.of(parts(value)[1] for value in row).times(1 / meaning.w.m)
        return tableau._replace(z=_row(row).times(meaning.z), w=w)
    if not meaning.z:
        return tableau._replace(w=_row(row).times(1 / meaning.w))
    pairs = zip(row, tableau.w.values(), strict=True)
    return tableau._replace(z=_row([(value - meaning.w * w) * meaning.z for value, w in pairs]))


def _row_scales(row: BodyRow, truth: Sequence[Fraction] | None, habit: bool) -> list[Fraction]:
    """In a scaled row the basic entry may have slipped; or, where scaling is a `habit`, its column
    may be gone. Then the right-hand side tells."""
    factors, last = scales(row.cells, row.basic), row.cells[-1]
    scaled = factors[1] != -1 or (habit and row.cells[row.basic] is None)
    if scaled and truth and truth[-1] and last and isinstance(last.value, Fraction):
        factors += filter(None, [last.value / truth[-1]])
    return factors


class TableauCheck:
    """Checks on construction. `unpenalised` is an artificial column found to have no cost."""

    def __init__(
        self,
        tableau: WrittenTableau,
        number: int,
        form: StandardForm,
        truth: Tableau | None,
        before: Views | None,
        costs: Sequence[Tableau],
        habits: Habits,
    ) -> None:
        self.tableau, self.number, self.form, self.truth = tableau, number, form, truth
        self.before, self.costs, self.habits = before, costs, habits
        self.findings: list[Finding] = []
        self.unpenalised: int | None = None
        self.checks: dict[int, RowCheck] = {}
        basis = tableau.basis
        gone = [j for j in before.own.basis if j not in basis] if before else []
        come = [i for i, j in enumerate(basis) if before and j not in before.own.basis]
        self.pivot = come[0] if len(come) == len(gone) == 1 else None
        self.leaving = gone[0] if gone else None
        for i in sorted(range(len(basis)), key=lambda i: i != self.pivot):
            self.checks[i] = self._body_row(i)
        self.views = self._estimates()
        self.findings.sort(key=lambda finding: finding.spots[:1])

    def _previous(self, view: Tableau, i: int) -> Row:
        """The row of the last tableau that row `i` is made from."""
        basic = self.leaving if i == self.pivot else self.tableau.basis[i]
        return view.rows[view.basis.index(basic)]

    def _ways(self, view: Tableau, pivot_row: Values | None) -> list[Tableau]:
        """By the pivot; and by subtracting the pivot row as the student has just written it."""
        ways = [moved] if (moved := view.moved_to(self.tableau.basis)) else []
        if pivot_row is not None and self.pivot is not None:
            column, divided = self.tableau.basis[self.pivot], _row(pivot_row)
            rows = (self._previous(view, i) for i in range(len(self.tableau.rows)))
            ways.append(
                Tableau(
                    self.tableau.basis,
                    tuple(row.cleared(column, divided) for row in rows),
                    view.z.cleared(column, divided),
                    view.w.cleared(column, divided),
                )
            )
        return ways

    def _follows(self) -> tuple[list[Tableau], list[Tableau]]:
        if self.before is None:
            return [], []
        own, mended, written = self.before
        done = self.checks.get(self.pivot) if self.pivot is not None else None
        exact, shown = (done.own, done.written) if done else (None, None)
        follows = self._ways(own, exact) + (self._ways(mended, exact) if mended != own else [])
        return follows, self._ways(written, shown) if (written, shown) != (own, exact) else []

    def _operation(self, before: Callable[[Tableau], Values], is_pivot: bool) -> Operation | None:
        if self.before is None or self.pivot is None:
            return None
        divided = None if is_pivot else _row(self.checks[self.pivot].own).values()
        return Operation(before(self.before.own), divided, self.tableau.basis[self.pivot])

    def _body_row(self, i: int) -> RowCheck:
        row, places = self.tableau.rows[i], self.habits.places
        truth = self.truth.rows[i].values() if self.truth else None
        if truth and (check := exactly_true(row.cells, truth)):
            self._report(row, check, None, None)
            return check
        follows, drifts = ([t.rows[i].values() for t in ways] for ways in self._follows())
        made = self._operation(lambda view: self._previous(view, i).values(), i == self.pivot)
        factors = _row_scales(row, truth, self.habits.scales_rows)
        check = check_row(row.cells, truth, follows, drifts, factors, places)
        if check.scale != 1 and made and i == self.pivot and self._is_undivided(check, made):
            check = check_row(row.cells, truth, follows, drifts, [ONE], places)
        cause = step_cause(row.cells, check, made, places) if check.wrong else None
        if cause is None and check.wrong and check.scale != 1:
            unscaled = check_row(row.cells, truth, follows, drifts, [ONE], places)
            if cause := step_cause(row.cells, unscaled, made, places):
                check = unscaled
        self.habits.scales_rows |= abs(check.scale) != 1
        self._report(row, check, cause, made)
        return check

    def _is_undivided(self, check: RowCheck, made: Operation) -> bool:
        """An undivided pivot row is a mistake unless the student keeps rows scaled."""
        if check.scale != made.before[made.column] or self.before is None:
            return False
        others = [(i, row) for i, row in enumerate(self.tableau.rows) if i != self.pivot]
        for i, row in others:
            old = self._previous(self.before.own, i)
            raw = old.cleared(made.column, _row(made.before)).values()
            if old.numerators[made.column] and set(wrong_cells(row.cells, raw)) <= {made.column}:
                return True
        if self.habits.scales_rows or any(scales(r.cells, r.basic)[1] != -1 for _, r in others):
            return False
        cells = [c for row in self.tableau.rows for c in row.cells]
        return any(p.denominator != 1 for c in cells if c and c.value for p in parts(c.value))

    def _estimates(self) -> Views:
        basis, checks = self.tableau.basis, [self.checks[i] for i in range(len(self.checks))]
        true_body = self.truth and all(
            c.own == c.written == list(row.values())
            for c, row in zip(checks, self.truth.rows, strict=True)
        )
        if self.truth and true_body and self.costs[0] == self.form.unpriced:
            views = [self.truth] * 3
        else:
            bodies = zip(*((c.own, c.mended, c.written) for c in checks), strict=True)
            views = [priced_out(self.costs[0], basis, list(map(_row, body))) for body in bodies]
        recomputed = Views(*views)
        for row in self.tableau.estimates:
            check = self._estimate_row(row, recomputed)
            if views[0] is not views[2] or check.written != row.meaning.of(views[2]):
                rows = (check.own, check.mended, check.written)
                views = [
                    _with_estimates(view, values, row.meaning)
                    for view, values in zip(views, rows, strict=True)
                ]
        self.habits.seen_z |= self.tableau.shows_z
        self.habits.seen_w |= self.tableau.shows_w
        return Views(*views)

    def _estimate_row(self, row: EstimateRow, recomputed: Views) -> RowCheck:
        meaning = row.meaning
        truth = meaning.of(self.truth) if self.truth else None
        if truth and (check := exactly_true(row.cells, truth)):
            self._report(row, check, None, None)
            return check
        check = self._worked_estimates(row, truth, recomputed)
        fresh = (meaning.z and not self.habits.seen_z) or (meaning.w and not self.habits.seen_w)
        made = None if fresh else self._operation(meaning._replace(rhs_sign=1).of, False)
        cause = None
        if check.wrong and fresh:
            first = FirstObjectiveRow(row.cells, check, meaning, self.costs[0], recomputed.own)
            cause, column = first.cause(self.form)
            self.unpenalised = self.unpenalised if column is None else column
        elif check.wrong:
            cause = self._estimates_cause(row, check, made)
        self._report(row, check, cause, made)
        return check

    def _worked_estimates(
        self, row: EstimateRow, truth: Values | None, recomputed: Views
    ) -> RowCheck:
        """They follow by a pivot of the last ones, or afresh from the costs and the rows above."""
        (exact, rounded), body = self._follows(), recomputed.own
        exact += [body, *(priced_out(costs, body.basis, body.rows) for costs in self.costs[1:])]
        if recomputed.written != body:
            rounded.append(recomputed.written)
        follows, drifts = ([row.meaning.of(t) for t in ways] for ways in (exact, rounded))
        factors = [row.scale, ONE]
        if self.habits.scales_rows:
            pairs = ((c, parts(v)[0]) for c, v in zip(row.cells, follows[0], strict=True))
            ratios = (parts(c.value)[0] / v for c, v in pairs if c and c.value and v)
            factors += [ratio for ratio in ratios if ratio > 0]
        factors = list(dict.fromkeys(factors))
        return check_row(row.cells, truth, follows, drifts, factors, self.habits.places)

    def _estimates_cause(
        self, row: EstimateRow, check: RowCheck, made: Operation | None
    ) -> str | None:
        cells, places, last = row.cells, self.habits.places, row.cells[-1]
        as_made = cells if row.meaning.rhs_sign > 0 else (*cells[:-1], last and last.negated())
        if cause := step_cause(as_made, check, made, places):
            return cause
        stale = self.before and fits(cells, row.meaning.of(self.before.own), check, places)
        return "wrong-multiplier" if stale and len(check.wrong) > 1 else None

    def _report(
        self, row: BodyRow | EstimateRow, check: RowCheck, cause: str | None, made: Operation | None
    ) -> None:
        if check.wrong or check.carried or check.unsure or any(c and c.options for c in row.cells):
            numerals, first = self.habits.numerals, self.before is None
            report = RowReport(
                self.tableau, self.number, self.form, row, check, made, numerals, first
            )
            self.findings += report.findings(cause)
