"""Following a run from tableau to tableau, as a teacher follows the student's own numbers."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from grader.lp.moves import Objective
from grader.lp.standard_form import NO_COLUMN, StandardForm
from grader.lp.tableau import Row, Tableau
from grader.marking.causes import without_penalty
from grader.marking.cells import Habits, TableauCheck, Views
from grader.marking.choices import by_rule, dual_fault, fault, has_artificial, improving
from grader.marking.findings import CELL_SLIPS, Finding, Severity, Spot, share_of
from grader.marking.margins import Margins
from grader.marking.numerals import Numerals, numerals_of
from grader.marking.ratios import Working, dual_ratio_test, ratio_test
from grader.marking.rubric import Rubric
from grader.reading.tableaus.fit import Truth, scales, wrong_cells
from grader.reading.work import WrittenRun, WrittenTableau
from grader.transcript.labels import looks_artificial

_FAULTS = (
    *("wrong-dual-ratio", "positive-pivot", "feasible-row-leaves"),
    *("wrong-first-row", "wrong-ratio", "bad-pivot", "artificial-reenters", "not-improving"),
)


def _scales_rows(run: WrittenRun, truth: Truth) -> bool:
    """One row that is a multiple of the true one may have been left undivided. Two are a habit."""
    scaled = {
        row.basic
        for tableau in run.marked
        for at, row in enumerate(tableau.rows)
        if abs(factor := scales(row.cells, row.basic)[1]) != 1
        and (true := truth.at(tableau.basis))
        and not wrong_cells(row.cells, true.rows[at].values(), factor)
    }
    return len(scaled) > 1


def _upright(tableau: Tableau) -> Tableau:
    """A slack of the wrong sign leaves its row negated; the student reads it as written."""
    rows = (
        Row(tuple(-n for n in row.numerators), row.denominator) if row.numerators[j] < 0 else row
        for j, row in zip(tableau.basis, tableau.rows, strict=True)
    )
    return tableau._replace(rows=tuple(rows))


class Walk:
    """Walks on construction. `needed` is how many pivots the key takes. With `strict`, the part
    asks for artificial variables, so there is no other way to a first feasible basis.
    With `dual`, it asks for the dual simplex method."""

    def __init__(
        self, run: WrittenRun, rubric: Rubric, needed: int, strict: bool, dual: bool = False
    ) -> None:
        self.dual = dual
        self.run, self.form, self.rubric, self.strict = run, run.form, rubric, strict
        self.needed = max(needed, 1)
        self.truth, self.margins = Truth(run.form), Margins(run.form, run.marked)
        self.costs = run.form.unpriced
        self.penalised = list(run.form.artificials)
        self.unpenalised: list[int] = []
        cells = [cell for own in run.marked for row in own.every_row for cell in row.cells if cell]
        self.habits = Habits(
            max((cell.places for cell in cells), default=0),
            Numerals() if rubric.exact else numerals_of(cells),
            _scales_rows(run, self.truth),
        )
        self.findings: list[Finding] = []
        self.steps = 0
        self.views: Views | None = None
        self.last, self.number = run.marked[0], 0
        self.rounded = self.foreign = False
        for at, tableau in enumerate(run.tableaus):
            if not self.foreign and not tableau.draft:
                self._visit(tableau, at + 1)

    @property
    def spoiled(self) -> bool:
        return any(f.severity in ("error", "review") for f in self.findings)

    def add(self, code: str, severity: Severity = "error", **more: object) -> None:
        self.findings.append(replace(Finding(code, severity, self.number), **more))  # type: ignore[arg-type]

    def _visit(self, tableau: WrittenTableau, number: int) -> None:
        basis, truth = tableau.basis, self.truth.at(tableau.basis)
        short = len(basis) < len(self.views.own.basis if self.views else self.form.row_signs)
        if NO_COLUMN in basis or len(basis) > len(self.form.row_signs) or (short and not truth):
            values = {"place": tableau.place.message()}
            self.add("unreadable-tableau", "review", tableau=number, values=values)
            return
        mark = len(self.findings)
        if self.views:
            self._judge_move(self.views, tableau, number)
        else:
            self.last, self.number = tableau, number
            self._judge_form(tableau)
        margins, costs = self.margins.check(tableau, number, self.costs)
        if self.views is None:
            margins = list(self._named_margins(margins, costs))
        ways = [self.costs, *[costs] * (costs != self.costs)]
        check = TableauCheck(tableau, number, self.form, truth, self.views, ways, self.habits)
        first, self.last, self.number = self.views is None, tableau, number
        self.views = Views(*map(_upright, check.views)) if first else check.views
        self.findings += margins
        self._judge_labels(tableau)
        self._take(check, first)
        if first:
            self._judge_start(tableau, mark)
        if self.views.written != self.views.own and not self.rounded:
            self.rounded = True
            if self.rubric.exact:
                self.add("not-exact")
        wanting = not tableau.estimates and not self._seeks_basis(truth)
        if wanting and not any(f.code == "no-objective-row" for f in self.findings):
            self.add("no-objective-row", row="objective")

    def _seeks_basis(self, truth: Tableau | None) -> bool:
        """Whether it is on the way to a first feasible basis, where any elimination is fair."""
        if truth is None or self.strict or self.dual or self.spoiled:
            return False
        unready = any(j in self.form.artificials and j not in self.penalised for j in truth.basis)
        return unready or any(row.numerators[-1] < 0 for row in truth.rows)

    def _named_margins(self, margins: list[Finding], costs: Tableau) -> Iterator[Finding]:
        """An artificial variable that the first margins give no cost is no slip in a margin."""
        for finding in margins:
            name = finding.column if finding.row == "cj" else finding.row
            free = [j for j in self.penalised if self.form.names[j] == name and not costs.w.at(j)]
            yield replace(finding, code=self._drop_penalty(free)) if free else finding

    def _take(self, check: TableauCheck, first: bool) -> None:
        found, tableau = check.findings, check.tableau
        if check.unpenalised is not None:
            code = self._drop_penalty([check.unpenalised])
            found = [replace(f, code=code) if f.code == "no-penalty" else f for f in found]
        if any(f.code == "m-sign" for f in self.findings):
            found = [
                replace(f, code="carried", severity="carried") if f.code == "m-sign" else f
                for f in found
            ]
        slips = [f for f in found if f.code in CELL_SLIPS]
        cells = sum(
            cell is not None and j not in tableau.basis
            for row in tableau.every_row
            for j, cell in enumerate(row.cells)
        )
        values = {"place": tableau.place.message()}
        if first and len(slips) >= max(3, cells // 5) and not self._recovers():
            self.foreign = True
            self.findings = [
                Finding("other-problem", "review", 1, values=values, forfeits=share_of())
            ]
        else:
            self.findings += found

    def _recovers(self) -> bool:
        """Whether a later tableau is this problem's, so that the first was only miscopied."""
        return any(
            self.truth.misfit([row.cells for row in t.rows], t.basis) == 0
            for t in self.run.marked[1:]
            if set(t.basis) != set(self.run.marked[0].basis)
        )

    def _drop_penalty(self, columns: list[int]) -> str:
        """From here on these columns are ordinary ones. Returns the name of the mistake."""
        self.costs = without_penalty(self.costs, columns)
        self.penalised = [j for j in self.penalised if j not in columns]
        self.unpenalised += columns
        name, _, origin, _ = self.form.columns[columns[0]]
        if columns[0] in self.run.unwritten:
            return "missing-artificial"
        equality = self.form.problem.constraints[origin].relation == "="
        return "slack-on-equality" if equality and not looks_artificial(name) else "no-penalty"

    def _judge_form(self, tableau: WrittenTableau) -> None:
        """What the columns show, before any cell is looked at."""
        for i, constraint in enumerate(self.form.problem.constraints):
            slacks = [v.name for v in self.form.columns if v.kind == "slack" and v.origin == i]
            if slacks and constraint.relation == "=":
                self.add("slack-on-equality", column=slacks[0])
            elif not slacks and constraint.relation != "=":
                self.add("missing-slack", values={"number": i + 1})
        bare = [j for j in self.penalised if j in tableau.basis]
        if bare and not any(t.shows_w for t in self.run.marked):
            written = any(row.cells[j] for row in tableau.rows for j in bare)
            code = self._drop_penalty(self.penalised)
            if written or self.strict:
                self.add(code, row="objective")

    def _judge_start(self, tableau: WrittenTableau, mark: int) -> None:
        assert self.views is not None
        if self.foreign:
            return
        for row, own in zip(tableau.rows, self.views.own.rows, strict=True):
            # An artificial variable that is not yet basic will mend the row as it enters.
            waiting = any(own.numerators[j] < 0 for j in self.penalised)
            if own.numerators[-1] < 0 and self.strict and not (self.spoiled or waiting):
                self.add("missing-artificial", row=row.label or self.form.names[row.basic])
        unpriced = self.form.unpriced
        # Rows may be subtracted from each other to make one artificial variable serve them all.
        basic = (j for j in tableau.basis if j not in self.form.artificials)
        pivoted = sum(sum(bool(r.numerators[j]) for r in unpriced.rows) > 1 for j in basic)
        # With no artificial variables asked for, elimination is a fair way to a first basis.
        natural = all(
            row.relation == "<=" and row.rhs >= 0 for row in self.form.problem.constraints
        )
        if pivoted and (self.strict or self.dual or natural):
            share = min(Fraction(pivoted, self.needed), Fraction(1))
            lost = share_of("setup") | share_of("choices", "arithmetic", share=share)
            self.findings.insert(mark, Finding("no-first-tableau", tableau=1, forfeits=lost))
        self.steps += pivoted

    def _judge_labels(self, tableau: WrittenTableau) -> None:
        for row in tableau.rows:
            true = self.form.names[row.basic]
            if row.label and row.label != true and row.basic not in self.run.unwritten:
                again = any(
                    f.code == "stale-label" and (f.row, f.expected) == (row.label, true)
                    for f in self.findings
                )
                self.add(
                    "carried" if again else "stale-label",
                    "carried" if again else "error",
                    row=row.label,
                    values={"written": row.label},
                    spots=((row.at, tableau.label_column or 0),),
                    expected=true,
                )

    def steering(self, view: Tableau) -> list[Objective]:
        """The objective rows that may choose the next pivot."""
        basic = any(j in self.penalised for j in view.basis)
        if self.run.style == "big-m":
            return ["big-m"] if basic or self.last.shows_w else ["z"]
        if not self.last.shows_w and self.last.estimates:
            return ["z"]
        if has_artificial(view, self.penalised):
            return ["w", "big-m"] if self.run.style == "either" else ["w"]
        unfinished = basic or improving(view, "w", self.form)
        return ["z", "big-m", "w"] if unfinished else ["z"]

    def _judge_move(self, views: Views, tableau: WrittenTableau, number: int) -> None:
        before, names = views.own.basis, self.form.names
        come = [j for j in tableau.basis if j not in before]
        gone = [i for i, j in enumerate(before) if j not in tableau.basis]
        self.steps += len(come)
        if len(come) > 1:
            taken = sum(len({*b.basis} - {*a.basis}) for a, b in pairwise(self.run.marked))
            share = Fraction(len(come) - 1, max(self.needed, taken))
            lost = share_of("choices", "arithmetic", share=share)
            self.add("skipped-iteration", tableau=number, forfeits=lost)
        elif come and gone:
            row = next((i for i in gone if views.own.rows[i].numerators[come[0]]), gone[0])
            self._judge_pivot(views, row, come[0], self.last.rows[row].label or names[before[row]])
        truth = self.truth.at(tableau.basis)
        enters_phase_two = self.last.shows_w and tableau.shows_z and not tableau.shows_w
        if enters_phase_two and self.run.style != "big-m" and truth:
            held = [j for j in self.penalised if j in tableau.basis]
            if all(has_artificial(t, held) for t in (truth, views.own)):
                self.add("phase-two-early", tableau=number)
                self.penalised = []

    @property
    def steered(self) -> StandardForm:
        """The form as the student treats it: a column with no penalty is a slack's."""
        free = [j for j in self.unpenalised if self.last.columns[j] is not None]
        columns = (
            v._replace(kind="slack") if j in free else v for j, v in enumerate(self.form.columns)
        )
        return replace(self.form, columns=tuple(columns))

    def _ratio_test(self, code: str | None, view: Tableau, row: int, column: int) -> Working | None:
        names, numerals = self.form.names, self.habits.numerals
        if code in ("wrong-dual-ratio", "positive-pivot"):
            return dual_ratio_test(view, row, names, numerals)
        if code not in ("wrong-ratio", "bad-pivot"):
            return None
        labels = [own.label or names[own.basic] for own in self.last.rows]
        return ratio_test(view, column, labels, numerals)

    def _judge_pivot(self, views: Views, row: int, column: int, label: str) -> None:
        form, steered, truth = self.form, self.steered, self.truth.at(views.own.basis)
        if truth and self._seeks_basis(truth) and truth.rows[row].numerators[column]:
            return
        trials = [
            (
                dual_fault(view, steered, row, column)
                if self.dual
                else fault(view, objective, steered, row, column),
                view,
                objective,
            )
            for view in dict.fromkeys(v for v in (*views, truth) if v)
            for objective in self.steering(view)
        ]
        legal = [(view, objective) for code, view, objective in trials if code is None]
        grid_column = self.last.columns[column]
        spots: tuple[Spot, ...] = (
            ((self.last.rows[row].at, grid_column),) if grid_column is not None else ()
        )
        values = {"leaving": label, "entering": form.names[column]}
        add = partial(self.add, row=label, column=form.names[column], spots=spots, values=values)
        if not legal:
            # The kindest name is the one that finds the least wrong.
            code, view, _ = min(trials, key=lambda trial: _FAULTS.index(trial[0]))
            working, least = self._ratio_test(code, view, row, column) or (None, None)
            add(code or "", expected=least, calculation=working)
        elif truth and self.spoiled and not any(view == truth for view, _ in legal):
            add("carried-choice", "carried")
        elif not any(by_rule(v, o, steered, column, self.rubric.entering) for v, o in legal):
            add("not-steepest", "note") if self.rubric.entering == "any" else add("not-by-rule")
