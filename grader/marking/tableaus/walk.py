"""Following a run from tableau to tableau, as a teacher follows the student's own numbers.

Each tableau is visited once: the move that led to it, its margins, its labels and its cells. What
is carried on to the next is the tableau as the student holds it, in `Walk.views`.
"""

from collections.abc import Iterator
from dataclasses import field, replace

from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.standard_form import NO_COLUMN
from grader.lp.tableau import Tableau
from grader.marking.findings import Finding, share_of
from grader.marking.numerals import Numerals, numerals_of
from grader.marking.rubric import Rubric
from grader.marking.tableaus import start
from grader.marking.tableaus.cells import Habits, TableauCheck, Views
from grader.marking.tableaus.choices import has_artificial
from grader.marking.tableaus.gaps import Gap
from grader.marking.tableaus.labels import Labels
from grader.marking.tableaus.margins import OF_THE_PENALTY, Margins
from grader.marking.tableaus.penalties import Penalties
from grader.marking.tableaus.pivots import Pivot
from grader.marking.tableaus.scaling import scales_rows, slips_before_dividing
from grader.records import record

# A second value for a cell corrects the first. A third is a guess.
MOST_VERSIONS = 2


@record
class Demands:
    """`needed` is how many pivots the key takes. With `strict`, the part asks for artificial
    variables, so there is no other way to a first feasible basis. With `dual`, it asks for the dual
    simplex method."""

    rubric: Rubric = field(default_factory=Rubric)
    needed: int = 1
    strict: bool = False
    dual: bool = False


def _habits(run: WrittenRun, rubric: Rubric) -> Habits:
    cells = [cell for own in run.marked for row in own.every_row for cell in row.cells if cell]
    places = max([cell.places for cell in cells], default=0)
    numerals = numerals_of(cells) if places and not rubric.exact else Numerals()
    return Habits(places, numerals, scales_rows(run))


class Walk:
    """Walks on construction. `last` is the tableau that it has reached, `number` that one's, and
    `steps` the pivots so far, with those in its `gaps`.
    It is `foreign` if the first tableau is another problem's."""

    def __init__(self, run: WrittenRun, demands: Demands | None = None) -> None:
        self.run, self.form, self.demands = run, run.form, demands or Demands()
        self.truth, self.margins = run.truth, Margins(run.form, run.marked)
        self.penalties, self.labels = Penalties(run), Labels(run)
        self.gaps: list[Gap] = []
        self.habits = _habits(run, self.demands.rubric)
        self.findings: list[Finding] = []
        self.views: Views | None = None
        self.last, self.number, self.steps = run.marked[0], 0, 0
        for number, tableau in enumerate(run.tableaus, 1):
            if not (tableau.draft or self.foreign):
                self._visit(tableau, number)

    @property
    def spoiled(self) -> bool:
        return any(finding.severity in ("error", "review") for finding in self.findings)

    @property
    def foreign(self) -> bool:
        return self._has("other-problem")

    def _has(self, code: str) -> bool:
        return any(finding.code == code for finding in self.findings)

    def _visit(self, tableau: WrittenTableau, number: int) -> None:
        if not self._has_basis(tableau):
            values = {"place": tableau.place.message()}
            self.findings.append(Finding("unreadable-tableau", "review", number, values=values))
            return
        found = len(self.findings)
        if self.views:
            self._go_on(self.views, tableau, number)
        else:
            self._begin(tableau, number)
        if not self.foreign:
            self.findings += self._habit_faults(self.findings[found:])

    def _has_basis(self, tableau: WrittenTableau) -> bool:
        """A row may be dropped only if it has turned out redundant."""
        basis = tableau.basis
        if NO_COLUMN in basis or len(set(basis)) < len(basis):
            return False
        due = len(self.views.own.basis if self.views else self.form.row_signs)
        return len(basis) == due or bool(basis and self.truth.at(basis))

    def _begin(self, tableau: WrittenTableau, number: int) -> None:
        self.last, self.number = tableau, number
        found = len(self.findings)
        self.findings += start.slack_faults(self.form, number)
        self.findings += self._penalty_left_out()
        margins, costs = self.margins.check(tableau, number, self.penalties.costs)
        self.findings += [self._as_penalty_left_out(finding, costs) for finding in margins]
        check = self._check_cells(costs)
        self.views = Views(*map(start.upright, check.views))
        if start.is_another_problems(self.run, check.findings, self.truth):
            values = {"place": tableau.place.message()}
            self.findings = [
                Finding("other-problem", tableau=1, values=values, forfeits=share_of())
            ]
            return
        self.findings += self._artificial_left_out(self.views.own)
        self.findings[found:found] = self._begun_midway()

    def _go_on(self, views: Views, tableau: WrittenTableau, number: int) -> None:
        self.findings += self._move(views, tableau, number)
        if self._is_phase_two_early(views, tableau):
            self.findings.append(Finding("phase-two-early", tableau=number))
            self.penalties.kept = []
        self.last, self.number = tableau, number
        margins, costs = self.margins.check(tableau, number, self.penalties.costs)
        self.findings += margins
        check = self._check_cells(costs)
        self.views = check.views
        if not check.findings:
            self.findings += slips_before_dividing(self.run, number)

    def _check_cells(self, written_costs: Tableau) -> TableauCheck:
        """The objective row may follow from the true costs, or from those in the margins."""
        tableau, costs = self.last, list(dict.fromkeys([self.penalties.costs, written_costs]))
        truth = self.truth.at(tableau.basis)
        check = TableauCheck(tableau, self.number, self.form, truth, self.views, costs, self.habits)
        self.findings += self.labels.check(tableau, self.number)
        renamed = {}
        if check.unpenalised is not None:
            renamed["no-penalty"] = self.penalties.drop([check.unpenalised])
        charged = [code for code in OF_THE_PENALTY if check.findings and self._has(code)]
        for finding in check.findings:
            if finding.code in charged:
                self.findings.append(replace(finding, code="carried", severity="carried"))
            else:
                self.findings.append(replace(finding, code=renamed.get(finding.code, finding.code)))
        return check

    def _penalty_left_out(self) -> Iterator[Finding]:
        """Artificial variables start in the basis, and no objective row ever speaks of them."""
        bare = [j for j in self.penalties.kept if j in self.last.basis]
        if bare and not any(tableau.shows_w for tableau in self.run.marked):
            written = any(row.cells[j] for row in self.last.rows for j in bare)
            code = self.penalties.drop(self.penalties.kept)
            if written or self.demands.strict:
                yield Finding(code, tableau=self.number, row="objective")

    def _as_penalty_left_out(self, margin: Finding, costs: Tableau) -> Finding:
        """An artificial variable that the first margins give no cost is no slip in a margin."""
        name, names = margin.column if margin.row == "cj" else margin.row, self.form.names
        free = [j for j in self.penalties.kept if names[j] == name and not costs.w.at(j)]
        return replace(margin, code=self.penalties.drop(free)) if free else margin

    def _artificial_left_out(self, own: Tableau) -> list[Finding]:
        if self.spoiled or not self.demands.strict:
            return []
        rows = [self.last.rows[i] for i in start.rows_wanting_artificial(own, self.penalties.kept)]
        labels = [row.label or self.form.names[row.basic] for row in rows[:1]]
        return [Finding("missing-artificial", tableau=self.number, row=own) for own in labels]

    def _begun_midway(self) -> list[Finding]:
        """With no artificial variables asked for, elimination is a fair way to a first basis."""
        demands, self.steps = self.demands, start.pivots_before(self.last, self.form)
        has_start = demands.strict or demands.dual or start.has_basis_of_slacks(self.form.problem)
        if not (self.steps and has_start):
            return []
        return self._gap(
            Finding("no-first-tableau", tableau=1, forfeits=share_of("setup")), self.steps
        )

    def _gap(self, finding: Finding, pivots: int) -> list[Finding]:
        """Its share of the steps is known only at the end."""
        self.gaps.append(Gap(finding, pivots))
        return [finding]

    def _habit_faults(self, own: list[Finding]) -> list[Finding]:
        """What is charged once in a run; and guesses, unless the tableau has its `own` charge."""
        found, tableau, number = [], self.last, self.number
        rounded = self.views and self.views.written != self.views.own
        if self.demands.rubric.exact and rounded and not self._has("not-exact"):
            found.append(Finding("not-exact", tableau=number))
        wanting = not tableau.estimates and not self._seeks_basis(self.truth.at(tableau.basis))
        if wanting and not self._has("no-objective-row"):
            found.append(Finding("no-objective-row", tableau=number, row="objective"))
        charged = any(f.severity == "error" and f.tableau == number for f in own)
        if tableau.versions > MOST_VERSIONS and not charged:
            found.append(
                Finding("guessed-cell", tableau=number, values={"count": tableau.versions})
            )
        return found

    def _seeks_basis(self, truth: Tableau | None) -> bool:
        """Whether it is on the way to a first feasible basis, where any elimination is fair."""
        if truth is None or self.demands.strict or self.demands.dual or self.spoiled:
            return False
        unpenalised = set(self.form.artificials) - set(self.penalties.kept)
        return bool(unpenalised & {*truth.basis}) or any(r.numerators[-1] < 0 for r in truth.rows)

    def _move(self, views: Views, tableau: WrittenTableau, number: int) -> list[Finding]:
        before = views.own.basis
        come = [j for j in tableau.basis if j not in before]
        gone = [i for i, j in enumerate(before) if j not in tableau.basis]
        self.steps += len(come)
        if len(come) > 1:
            return self._gap(Finding("skipped-iteration", tableau=number), len(come) - 1)
        if not (come and gone):
            return []
        row = next((i for i in gone if views.own.rows[i].numerators[come[0]]), gone[0])
        finding = self._pivot(Pivot(self.last, self.number, row, come[0], self.penalties), views)
        return [finding] if finding else []

    def _pivot(self, pivot: Pivot, views: Views) -> Finding | None:
        truth, rule = self.truth.at(views.own.basis), self.demands.rubric.entering
        if truth and self._seeks_basis(truth) and truth.rows[pivot.row].numerators[pivot.column]:
            return None
        faults = pivot.faults([*views, truth] if truth else [*views], self.demands.dual)
        if not (legal := [trial for trial, code in faults.items() if code is None]):
            return pivot.mistake(faults, self.habits.numerals)
        if truth and self.spoiled and not any(view == truth for view, _ in legal):
            return pivot.finding("carried-choice", "carried")
        if pivot.follows_rule(legal, rule):
            return None
        if rule == "any":
            return pivot.finding("not-steepest", "note")
        return pivot.finding("not-by-rule", "error")

    def _is_phase_two_early(self, views: Views, tableau: WrittenTableau) -> bool:
        begins = self.last.shows_w and tableau.shows_z and not tableau.shows_w
        truth = self.truth.at(tableau.basis)
        if not (begins and truth) or self.run.style == "big-m":
            return False
        held = [j for j in self.penalties.kept if j in tableau.basis]
        return has_artificial(truth, held) and has_artificial(views.own, held)
