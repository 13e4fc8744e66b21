"""The costs written over a tableau and beside it."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from grader.fitting.written import WrittenTableau
from grader.lp.numbers import ONE, ZERO, M, MNumber, Value, parts, show
from grader.lp.standard_form import NO_COLUMN, StandardForm
from grader.lp.tableau import Row, Tableau
from grader.marking.findings import Finding, Spot
from grader.transcript.cells import Cell

OF_THE_PENALTY = ("m-sign", "slack-penalised")
"""Mistakes that are one decision, in however many margins and rows they show."""


class _Entry(NamedTuple):
    cell: Cell
    variable: int
    row: str
    column: str
    spot: Spot


def _entries(tableau: WrittenTableau, names: Sequence[str]) -> Iterator[_Entry]:
    for j, (cell, at) in enumerate(zip(tableau.costs[:-1], tableau.columns, strict=False)):
        if cell and at is not None and tableau.cost_row is not None:
            yield _Entry(cell, j, "cj", names[j], (tableau.cost_row, at))
    for row in tableau.rows:
        if row.cost and row.cost.is_number and row.basic != NO_COLUMN:
            spot = row.at, tableau.cost_column or 0
            yield _Entry(row.cost, row.basic, row.label or names[row.basic], "cb", spot)


class Margins:
    """Checks the margins of a run. A wrong cost is charged once, for all that share it."""

    def __init__(self, form: StandardForm, tableaus: Sequence[WrittenTableau]) -> None:
        self.form = form
        self.charged: set[Hashable] = set()
        # A minimum may be solved as a maximum, with every cost negated.
        self.signs: dict[bool, int] = {}
        for phase_one in (False, True):
            pairs = [
                (entry.cell.value, cost)
                for tableau in tableaus
                if self._in_phase_one(tableau) == phase_one
                for entry in _entries(tableau, form.names)
                if isinstance(cost := self._cost(entry.variable, phase_one), Fraction)
            ]
            vote = sum((value == cost) - (value == -cost) for value, cost in pairs)
            self.signs[phase_one] = -1 if vote < 0 else 1

    def _cost(self, column: int, phase_one: bool) -> Value:
        if phase_one:
            return ONE if column in self.form.artificials else ZERO
        return self.form.cost(column)

    def _in_phase_one(self, tableau: WrittenTableau) -> bool:
        """Phase 1 may keep the real costs in its margins, so they are judged by their look."""
        entries = list(_entries(tableau, self.form.names))
        fitting = [
            sum(e.cell.value in (c := self._cost(e.variable, first), -c) for e in entries)
            for first in (False, True)
        ]
        return tableau.shows_w and fitting[1] > fitting[0]

    def _code(self, variable: int, cell: Cell, penalty: bool) -> str:
        if cell.value not in (M, -M):
            return "wrong-cost"
        if self.form.columns[variable].kind == "slack":
            return "slack-penalised"
        return "m-sign" if penalty else "wrong-cost"

    def check(
        self, tableau: WrittenTableau, number: int, costs: Tableau
    ) -> tuple[list[Finding], Tableau]:
        """The findings, and the costs as the margins give them."""
        entries = list(_entries(tableau, self.form.names))
        if not entries:
            return [], costs
        phase_one = self._in_phase_one(tableau)
        sign, way = self.signs[phase_one], self.form.problem.direction
        findings, z, w = [], list(costs.z.values()), list(costs.w.values())
        for cell, variable, row, column, spot in entries:
            cost = self._cost(variable, phase_one) * sign
            penalty = isinstance(cost, MNumber)
            if cell.shows(cost) or (penalty and not isinstance(cell.value, MNumber)):
                continue  # Some books put a number for M, or nothing.
            code, kind = self._code(variable, cell, penalty), self.form.columns[variable].kind
            key = (
                code
                if code in OF_THE_PENALTY
                else (variable if kind == "decision" else kind, cell.value)
            )
            findings.append(
                Finding(
                    "carried" if key in self.charged else code,
                    "carried" if key in self.charged else "error",
                    number,
                    row,
                    column,
                    {"written": cell.text},
                    (spot,),
                    show(cost),
                )
            )
            self.charged.add(key)
            plain, m = parts((cell.value or ZERO) * sign)
            if phase_one:
                w[variable] = -plain
            else:
                z[variable], w[variable] = -plain, m * way
        return findings, costs._replace(z=Row.of(z), w=Row.of(w))
