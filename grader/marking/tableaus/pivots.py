"""The finding on one pivot, which is right if it is so for any way of reading the tableau."""

from grader.fitting.written import WrittenTableau
from grader.lp.moves import Objective
from grader.lp.tableau import Tableau
from grader.marking.findings import Finding, Severity
from grader.marking.numerals import Numerals
from grader.marking.tableaus.choices import by_rule, dual_fault, fault
from grader.marking.tableaus.penalties import Penalties
from grader.marking.tableaus.ratios import Working, dual_ratio_test, ratio_test
from grader.records import record

# The kindest name comes first: it is the one that finds the least wrong.
_FAULTS = (
    *("wrong-dual-ratio", "positive-pivot", "feasible-row-leaves"),
    *("wrong-first-row", "wrong-ratio", "bad-pivot", "artificial-reenters", "not-improving"),
)
Trial = tuple[Tableau, Objective]


@record
class Pivot:
    """At this `row` and `column` of the tableau with this `number`."""

    tableau: WrittenTableau
    number: int
    row: int
    column: int
    penalties: Penalties

    @property
    def _labels(self) -> list[str]:
        return [row.label or self.penalties.form.names[row.basic] for row in self.tableau.rows]

    def finding(self, code: str, severity: Severity, working: Working | None = None) -> Finding:
        leaving, entering = self._labels[self.row], self.penalties.form.names[self.column]
        at = self.tableau.columns[self.column]
        spots = () if at is None else ((self.tableau.rows[self.row].at, at),)
        calculation, least = working or (None, None)
        values = {"leaving": leaving, "entering": entering}
        return Finding(
            code, severity, self.number, leaving, entering, values, spots, least, calculation
        )

    def faults(self, views: list[Tableau], dual: bool) -> dict[Trial, str | None]:
        """What is wrong with it, if anything, by each view and each row that may steer."""
        form, at = self.penalties.steered(self.tableau), (self.row, self.column)
        return {
            (view, own): dual_fault(view, form, *at) if dual else fault(view, own, form, *at)
            for view in dict.fromkeys(views)
            for own in self.penalties.steering(view, self.tableau)
        }

    def mistake(self, faults: dict[Trial, str | None], numerals: Numerals) -> Finding:
        """Of one that is legal in no way, with the ratio test that shows it."""
        (view, _), code = min(faults.items(), key=lambda trial: _FAULTS.index(trial[1]))
        working = None
        if code in ("wrong-dual-ratio", "positive-pivot"):
            working = dual_ratio_test(view, self.row, self.penalties.form.names, numerals)
        elif code in ("wrong-ratio", "bad-pivot"):
            working = ratio_test(view, self.column, self._labels, numerals)
        return self.finding(code or "", "error", working)

    def follows_rule(self, legal: list[Trial], rule: str) -> bool:
        form = self.penalties.steered(self.tableau)
        return any(by_rule(view, own, form, self.column, rule) for view, own in legal)
