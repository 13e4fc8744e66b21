"""A simulated student's way through a tableau method. They work on from their own numbers."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from itertools import count

from grader.lp.moves import Objective, gains, leaving_rows
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import StandardForm, standard_form
from grader.lp.tableau import Row, Tableau
from grader.methods.simplex import Event, Run, Step
from grader.simulation.slips import Planted, Slip, cell_slip, row_slip, setup_slip
from grader.simulation.style import Style
from grader.variants.dice import Dice

SETUP = (
    "slack-sign",
    "slack-on-equality",
    "missing-artificial",
    "no-penalty",
    "m-sign",
    "miscopied",
)
LONGEST = 12
Move = tuple[int, int]
"""A row and a column."""


def student_form(problem: Problem, method: Method, style: Style) -> StandardForm:
    numbered = style.layout not in ("full", "equations")
    plain = method in ("simplex", "dual-simplex")
    form = standard_form(
        problem, every_row=style.every_row and not plain, numbered=numbered, negative=plain
    )
    stems = {"slack": style.stems[0], "artificial": style.stems[1], "decision": ""}
    counts = {kind: count(1) for kind in stems}
    columns = (
        v._replace(name=f"{stems[v.kind]}{next(counts[v.kind])}") if stems[v.kind] else v
        for v in form.columns
    )
    return replace(form, columns=tuple(columns))


def _rounded(tableau: Tableau, places: int) -> Tableau:
    def row(own: Row) -> Row:
        return Row.of(round(value, places) for value in own.values())

    return Tableau(tableau.basis, tuple(map(row, tableau.rows)), row(tableau.z), row(tableau.w))


def _undoes(slip: Slip, meant: Tableau, truth: Tableau) -> bool:
    if slip.row is None:
        return False
    rows = (t.rows[slip.row].values() for t in (slip.tableau, meant, truth))
    return all(written in right for written, *right in zip(*rows, strict=True))


class Path:
    """`plan` gives each mistake to make, and the first tableau (from 0) at which to try it.
    `planted` lists those that were made. `hidden` columns are never written down."""

    def __init__(
        self, problem: Problem, method: Method, style: Style, plan: Mapping[str, int], dice: Dice
    ) -> None:
        self.method, self.style, self.dice, self.plan = method, style, dice, dict(plan)
        self.form = self.true_form = self._form(problem)
        self.penalised = set(self.form.artificials)
        self.planted: list[Planted] = []
        self.hidden: set[int] = set()
        self.steps: list[Step] = []
        self.objective: Objective = (
            "z" if not self.penalised else "big-m" if method == "big-m" else "w"
        )
        self.own = self.shown = self._start()
        self._walk()
        if style.places and not plan:
            self._round_as_it_goes()

    def _form(self, problem: Problem) -> StandardForm:
        return student_form(problem, self.method, self.style)

    @property
    def run(self) -> Run:
        return Run(self.method, self.form, tuple(self.steps))

    def _due(self, *codes: str) -> str | None:
        """Two mistakes are kept to different tableaus, so that they are separate."""
        busy = any(own.tableau == len(self.steps) + 1 for own in self.planted)
        return next(
            (c for c in codes if not busy and self.plan.get(c, LONGEST + 1) <= len(self.steps)),
            None,
        )

    def _note(self, code: str, slip: Slip | None = None) -> None:
        names, row, column = (*self.form.names, "rhs"), None, None
        if slip:
            row = "objective" if slip.row is None else names[slip.tableau.basis[slip.row]] or None
            column = None if slip.column is None else names[slip.column]
        self.planted.append(Planted(code, self.method, len(self.steps) + 1, row, column))
        del self.plan[code]

    def _start(self) -> Tableau:
        tableau, code = self.form.unpriced, self._due(*SETUP)
        possible = code != "m-sign" or self.objective == "big-m"
        if code and possible and (slip := setup_slip(code, self.form, self.dice)):
            tableau = slip.tableau
            self._note(code, slip if slip.row is not None else None)
            if slip.row is None and slip.column is not None:
                self._unpenalise(code, slip.column)
        self.plan = {code: at for code, at in self.plan.items() if code not in SETUP}
        self.costs = tableau
        for at, column in enumerate(tableau.basis):
            tableau = tableau.pivot(at, column)
        order = range(len(tableau.rows))
        return tableau.with_rows(self.dice.shuffled(order) if self.style.shuffles else order)

    def _unpenalise(self, code: str, column: int) -> None:
        self.penalised.remove(column)
        columns = list(self.form.columns)
        name = {"slack-on-equality": "s9", "missing-artificial": ""}.get(code, columns[column].name)
        columns[column] = columns[column]._replace(name=name, kind="slack")
        self.form = replace(self.form, columns=tuple(columns))
        self.hidden |= {column} if not name else set()

    @property
    def _columns(self) -> list[int]:
        return [j for j in self.form.real_columns if j not in self.hidden]

    def _rates(self) -> dict[int, tuple[int, int]]:
        outside = (j for j in self._columns if j not in self.own.basis)
        # A row of M that is no longer written down cannot steer.
        gone = self.style.layout == "costs-m-row" and not self.penalised & set(self.own.basis)
        objective = "z" if gone and self.objective == "big-m" else self.objective
        return gains(self.own, objective, self.form.problem.direction, outside)

    def _ratios(self, column: int) -> dict[int, Fraction]:
        rows = enumerate(self.own.rows)
        return {
            i: row.at(-1) / row.at(column) for i, row in rows if row.at(column) > 0 <= row.at(-1)
        }

    def _least(self, column: int) -> list[int]:
        ratios = self._ratios(column)
        return [i for i, ratio in ratios.items() if ratio == min(ratios.values())]

    @property
    def _stuck(self) -> bool:
        pairs = zip(self.own.basis, self.own.rows, strict=True)
        return any(j in self.penalised and row.at(-1) > 0 for j, row in pairs)

    def _wrong_moves(self, code: str, column: int) -> list[Move]:
        own, rates = self.own, self._rates()
        if code == "wrong-ratio":
            return [(i, column) for i in self._ratios(column) if i not in self._least(column)]
        if code == "bad-pivot":
            return [
                (i, column) for i, row in enumerate(own.rows) if row.at(column) < 0 < row.at(-1)
            ]
        columns = [j for j in self._columns if j not in rates]
        if code == "artificial-reenters":
            written = self.objective != "z" and not self.style.drops_artificials
            rising = gains(own, self.objective, self.form.problem.direction, self.penalised)
            columns = [j for j in sorted(self.penalised) if j not in rising] * written
        return [
            (i, j)
            for j in columns
            if j not in own.basis
            for i in self._least(j)
            if own.rows[i].at(-1)
        ]

    def _is_truly_legal(self, row: int, column: int) -> bool:
        """A move that spoiled numbers forbid is no mistake if the true ones allow it."""
        truth = self.true_form.tableau_at(self.own.basis)
        if truth is None or truth == self.own:
            return False
        improves = gains(truth, self.objective, self.form.problem.direction, [column])
        return bool(improves) and row in leaving_rows(truth, column)

    def _choose(self, rates: Mapping[int, tuple[int, int]]) -> Move | int:
        """A pivot, or a column with no limit."""
        column = max(rates, key=rates.__getitem__)
        if self.style.wanders:
            column = self.dice.choice([j for j in rates if rates[j][0] > 0] or list(rates))
        code = self._due("wrong-ratio", "bad-pivot", "not-improving", "artificial-reenters")
        # To pivot back to the first tableau is to start again, which is no mistake.
        start = set(self.form.basis)
        moves = self._wrong_moves(code, column) if code else []
        moves = [(i, j) for i, j in moves if set(self.own.basis) ^ start != {self.own.basis[i], j}]
        moves = [move for move in moves if not self._is_truly_legal(*move)]
        if code and moves:
            self._note(code)
            return self.dice.choice(moves)
        rows = self._least(column)
        return (self.dice.choice(rows), column) if rows else column

    def _write(self, event: Event, move: tuple[int | None, int | None] = (None, None)) -> None:
        self.steps.append(Step(self.shown, self.objective, event, move[1], move[0]))

    def _pivot(self, event: Event, move: Move) -> None:
        self._write(event, move)
        before, slip = self.own, None
        self.own = self.shown = before.pivot(*move)
        if code := self._due("arithmetic", "sign-slip"):
            slip = cell_slip(code, self.own, self._columns, self.objective, self.dice)
        elif code := self._due("not-divided", "row-added"):
            slip = row_slip(code, before, self.own, *move, self._columns, self.dice)
        truth = self.true_form.tableau_at(self.own.basis) if slip else None
        # A second slip that happens to undo the first leaves nothing wrong to find.
        if code and slip and not (truth and _undoes(slip, self.own, truth)):
            self._note(code, slip)
            self._adopt(slip.tableau)

    def _adopt(self, wrong: Tableau, carried: int = 75) -> None:
        """Most slips are carried on. Others are slips of the pen, which the next tableau lacks."""
        self.shown = wrong
        self.own = wrong if self.dice.chance(carried) else self.own

    def _forget_pricing(self) -> None:
        raw = self.costs
        wrong = (
            self.own._replace(z=raw.z)
            if self.objective == "z"
            else self.own._replace(z=raw.z, w=raw.w)
        )
        if self._due("not-priced-out") and wrong != self.own:
            self._note("not-priced-out", Slip(wrong, None))
            self._adopt(wrong, 0)

    def _begin_phase_two(self) -> None:
        self._write("feasible")
        self.objective, z = "z", self.costs.z
        for column, row in zip(self.own.basis, self.own.rows, strict=True):
            z = z.cleared(column, row)
        # Where both rows are carried along, so is any slip in them.
        self.own = self.shown = (
            self.own if self.style.layout == "dantzig" else self.own._replace(z=z)
        )
        if self.style.layout != "dantzig":
            self._forget_pricing()

    def _drive_out(self) -> Move | None:
        rows = (i for i, j in enumerate(self.own.basis) if j in self.penalised)
        return next(((i, j) for i in rows for j in self._columns if self.own.rows[i].at(j)), None)

    def _walk(self) -> None:
        self._forget_pricing()
        while len(self.steps) < LONGEST:
            rates = self._rates()
            if (
                self.objective == "w"
                and self.steps
                and self._stuck
                and self._due("phase-two-early")
            ):
                self._begin_phase_two()
                self._note("phase-two-early")
                self.penalised = set()
            elif (
                rates
                and self.steps
                and self.objective != "w"
                and not self._stuck
                and all(map(self._least, rates))
                and self._due("stopped-early")
            ):
                self._note("stopped-early")
                return self._write("optimal")
            elif rates:
                if isinstance(move := self._choose(rates), int):
                    return self._write("infeasible" if self._stuck else "unbounded", (None, move))
                self._pivot("pivot", move)
            elif self._stuck or self.objective != "w":
                return self._write("infeasible" if self._stuck else "optimal")
            elif out := self._drive_out():
                self._pivot("drive-out", out)
            else:
                self._begin_phase_two()
        self.steps.clear()  # It goes round and round: no student would hand this in.
        return None

    def _round_as_it_goes(self) -> None:
        """Each tableau is worked out from the rounded one before it."""
        tableau = self.steps[0].tableau if self.steps else self.own
        for at, step in enumerate(self.steps):
            if (
                at
                and step.objective != self.steps[at - 1].objective
                and self.style.layout != "dantzig"
            ):
                tableau = tableau._replace(z=step.tableau.z)
            tableau = _rounded(tableau, self.style.places)
            self.steps[at] = step._replace(tableau=tableau)
            if step.leaving is not None and step.entering is not None:
                tableau = tableau.pivot(step.leaving, step.entering)
