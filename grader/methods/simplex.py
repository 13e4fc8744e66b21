"""The simplex, Big-M and two-phase methods: one loop, steered by different objective rows.
The dual simplex method is a second loop, which also gives the plain method a start.

>>> from grader.lp.problem_text import parse_problem
>>> run = run_simplex(parse_problem("min 4x1 + x2\\n3x1 + x2 = 3\\n4x1 + 3x2 >= 6"), "big-m")
>>> [str(value) for value in run.objective_row(run.steps[0])]
['-4+7M', '-1+4M', '-M', '0', '0', '9M']
>>> [step.event for step in run.steps]
['pivot', 'pivot', 'pivot', 'optimal']
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple
from zlib import crc32

from grader.errors import InputError
from grader.lp.moves import (
    Objective,
    dual_ratios,
    entering_columns,
    gains,
    leaving_rows,
    negative_rows,
    ratios,
)
from grader.lp.numbers import Value, with_m
from grader.lp.problem import Method, Point, Problem, Status
from grader.lp.standard_form import StandardForm, slack_form, standard_form
from grader.lp.tableau import Tableau
from grader.records import record
from grader.wording import Message

EnteringRule = Literal["steepest", "bland"]
TieRule = Literal["first", "largest", "lexicographic", "random"]
Event = Literal[
    "pivot", "dual-pivot", "drive-out", "feasible", "optimal", "infeasible", "unbounded"
]


@record
class Rules:
    """How a course pivots. `every_row` and `numbered` are those of `standard_form`."""

    entering: EnteringRule = "steepest"
    ties: TieRule = "first"
    seed: str = ""
    every_row: bool = False
    numbered: bool = False


DEFAULT_RULES = Rules()


class Step(NamedTuple):
    """A tableau and what is done with it. `entering` is a column, `leaving` a row.

    A "dual-pivot" works a negative right-hand side away.
    "drive-out" pivots away an artificial variable that phase 1 left at zero; "feasible" ends
    phase 1. A last step with `entering` set has met a ray. `safe_rule` says that a basis has
    repeated, so that Bland's rule now chooses.
    """

    tableau: Tableau
    objective: Objective
    event: Event
    entering: int | None = None
    leaving: int | None = None
    safe_rule: bool = False

    @property
    def ratios(self) -> tuple[Fraction | None, ...] | None:
        if self.entering is None or self.event in ("drive-out", "dual-pivot"):
            return None
        return ratios(self.tableau, self.entering)


class Run(NamedTuple):
    """`redundant` holds the artificial columns of the equations struck out after phase 1."""

    method: Method
    form: StandardForm
    steps: tuple[Step, ...]
    redundant: tuple[int, ...] = ()

    @property
    def status(self) -> Status:
        event = self.steps[-1].event
        return event if event in ("infeasible", "unbounded") else "optimal"

    @property
    def pivots(self) -> int:
        return sum(step.leaving is not None for step in self.steps)

    def phase(self, step: Step) -> int | None:
        if self.method != "two-phase":
            return None
        return 1 if step.objective == "w" else 2

    def columns(self, step: Step) -> tuple[int, ...]:
        """The columns in play: phase 2 has no artificial ones."""
        if step.objective == "z":
            return self.form.real_columns
        return tuple(range(len(self.form.columns)))

    def objective_row(self, step: Step) -> tuple[Value, ...]:
        """zj − cj for every column of the form, then the objective's value."""
        return objective_row(step.tableau, step.objective, self.form.problem.direction)

    def point(self, step: Step) -> Point:
        return self.form.point(step.tableau.solution())


def objective_row(tableau: Tableau, objective: Objective, direction: int) -> tuple[Value, ...]:
    if objective != "big-m":
        return (tableau.z if objective == "z" else tableau.w).values()
    pairs = zip(tableau.z.values(), tableau.w.values(), strict=True)
    return tuple(with_m(z, -w if direction > 0 else w) for z, w in pairs)


def _break_tie(
    tableau: Tableau, column: int, tied: list[int], rules: Rules, start: Sequence[int]
) -> int:
    rows = tableau.rows
    if len(tied) == 1 or rules.ties == "first":
        return tied[0]
    if rules.ties == "largest":
        return max(tied, key=lambda i: rows[i].at(column))
    if rules.ties == "lexicographic":
        return min(tied, key=lambda i: [rows[i].at(j) / rows[i].at(column) for j in start])
    # A checksum, unlike the random module, draws the same on every Python version.
    return tied[crc32(f"{rules.seed}{tableau.basis}{column}".encode()) % len(tied)]


def improve(
    tableau: Tableau,
    objective: Objective,
    direction: int,
    columns: Sequence[int],
    rules: Rules = DEFAULT_RULES,
) -> list[Step]:
    """Pivot from a feasible tableau until none of the columns improves, or one is a ray."""
    steps: list[Step] = []
    start, seen, safe = tableau.basis, set(), False
    while rates := gains(tableau, objective, direction, columns):
        basis = frozenset(tableau.basis)
        safe = safe or basis in seen
        seen.add(basis)
        if safe or rules.entering == "bland":
            # Columns that lower the part with M go first, so a ray is met only once it is least.
            column = min(rates, key=lambda j: (rates[j][0] <= 0, j))
        else:
            column = max(rates, key=rates.__getitem__)
        tied = leaving_rows(tableau, column)
        if not tied:
            return [*steps, Step(tableau, objective, "unbounded", column, None, safe)]
        if safe:
            row = min(tied, key=tableau.basis.__getitem__)
        else:
            row = _break_tie(tableau, column, tied, rules, start)
        steps.append(Step(tableau, objective, "pivot", column, row, safe))
        tableau = tableau.pivot(row, column)
    return [*steps, Step(tableau, objective, "optimal", None, None, safe)]


def run_from(form: StandardForm, tableau: Tableau, method: Method, rules: Rules) -> Run:
    """Finish a method from any feasible tableau of the form."""
    direction, real, artificials = form.problem.direction, form.real_columns, form.artificials
    if not artificials:
        return Run(method, form, tuple(improve(tableau, "z", direction, real, rules)))
    *steps, last = improve(tableau, "big-m" if method == "big-m" else "w", direction, real, rules)
    tableau = last.tableau
    if tableau.w.numerators[-1]:
        return Run(method, form, (*steps, last._replace(event="infeasible")))
    if method == "big-m":
        return Run(method, form, (*steps, last))
    kept, redundant = [], []
    for i, basic in enumerate(tableau.basis):
        if basic in artificials:
            column = next((j for j in real if tableau.rows[i].numerators[j]), None)
            if column is None:
                redundant.append(basic)
                continue
            steps.append(Step(tableau, "w", "drive-out", column, i))
            tableau = tableau.pivot(i, column)
        kept.append(i)
    steps.append(Step(tableau, "w", "feasible"))
    steps += improve(tableau.with_rows(kept) if redundant else tableau, "z", direction, real, rules)
    return Run(method, form, tuple(steps), tuple(redundant))


def impossible_row(tableau: Tableau) -> int | None:
    """One that equates a sum of non-negative terms to a negative number."""
    return next((i for i in negative_rows(tableau) if not dual_ratios(tableau, i)), None)


def restore(tableau: Tableau, direction: int, rules: Rules = DEFAULT_RULES) -> list[Step]:
    """Dual pivots until no right-hand side is negative. They end "feasible" or "infeasible"."""
    steps: list[Step] = []
    seen, safe, columns = set(), False, range(len(tableau.z.numerators) - 1)
    optimal = not gains(tableau, "z", direction, columns)
    while (rows := negative_rows(tableau)) and impossible_row(tableau) is None:
        safe = safe or frozenset(tableau.basis) in seen
        seen.add(frozenset(tableau.basis))
        if safe or rules.entering == "bland":
            row = min(rows, key=tableau.basis.__getitem__)
        else:
            row = min(rows, key=lambda i: tableau.rows[i].at(-1))
        # Bland's rule ends only if the estimates are optimal, or are left out of the choice.
        blind = safe and not optimal
        column = min(dual_ratios(tableau, row) if blind else entering_columns(tableau, row))
        steps.append(Step(tableau, "z", "dual-pivot", column, row, safe))
        tableau = tableau.pivot(row, column)
    return [*steps, Step(tableau, "z", "infeasible" if rows else "feasible", None, None, safe)]


def starting_form(problem: Problem, method: Method, rules: Rules = DEFAULT_RULES) -> StandardForm:
    """Raises `InputError` if the method cannot start on this problem."""
    if method not in ("simplex", "dual-simplex"):
        return standard_form(problem, every_row=rules.every_row, numbered=rules.numbered)
    form = slack_form(problem)
    if form.artificials:
        row = form.columns[form.artificials[0]].origin + 1
        raise InputError(Message("problem.needs-artificials", {"row": row}))
    if method == "dual-simplex":
        for column in gains(form.first_tableau(), "z", problem.direction, form.real_columns):
            raise InputError(Message("problem.not-dual-feasible", {"name": form.names[column]}))
    return form


def run_simplex(problem: Problem, method: Method, rules: Rules = DEFAULT_RULES) -> Run:
    """Every tableau of one of the tableau methods."""
    form = starting_form(problem, method, rules)
    if not negative_rows(first := form.first_tableau()):
        return run_from(form, first, method, rules)
    *steps, last = restore(first, problem.direction, rules)
    rest = run_from(form, last.tableau, method, rules).steps if last.event == "feasible" else [last]
    return Run(method, form, (*steps, *rest))
