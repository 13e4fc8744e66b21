"""Every optimal point, found from the last tableau of phase 2."""

from collections import deque
from fractions import Fraction
from math import gcd

from grader.lp.moves import leaving_rows
from grader.lp.problem import Point, Problem
from grader.lp.tableau import Row, Tableau
from grader.methods.simplex import Run, improve
from grader.records import record

MAX_BASES = 300


@record
class OptimalSet:
    """The convex combinations of `vertices` plus non-negative multiples of `rays`.

    When the search stopped at `MAX_BASES`, `complete` is false and these are only some of them.
    """

    vertices: tuple[Point, ...]
    rays: tuple[Point, ...]
    complete: bool


def _idle_columns(run: Run) -> list[int]:
    """The columns that can enter without changing the objective."""
    estimates = run.steps[-1].tableau.z.numerators
    return [j for j in run.form.real_columns if not estimates[j]]


def is_unique(run: Run) -> bool:
    """A zero estimate proves nothing at a degenerate vertex, so try to move each variable."""
    form, tableau, idle = run.form, run.steps[-1].tableau, _idle_columns(run)
    if len(idle) == len(tableau.basis):
        return True
    for origin in range(len(form.problem.variables)):
        probe = tableau.aiming_at(
            v.sign * (v.kind == "decision" and v.origin == origin) for v in form.columns
        )
        for direction in (1, -1):
            last = improve(probe, "z", direction, idle)[-1]
            if last.event == "unbounded" or last.tableau.z.at(-1) != probe.z.at(-1):
                return False
    return True


def _is_vertex(problem: Problem, point: Point) -> bool:
    """Splitting a free variable makes false corners where it is zero."""
    rows = problem.constraints + problem.sign_constraints()
    tight = tuple(Row.of(row.coefficients) for row in rows if not row.slack(point))
    nothing = Row((0,) * len(point), 1)
    tableau, spare = Tableau((0,) * len(tight), tight, nothing, nothing), set(range(len(tight)))
    for column in range(len(point)):
        row = next((i for i in spare if tableau.rows[i].numerators[column]), None)
        if row is None:
            return False
        tableau = tableau.pivot(row, column)
        spare.remove(row)
    return True


def optimal_set(run: Run) -> OptimalSet:
    form, first, idle = run.form, run.steps[-1].tableau, _idle_columns(run)
    points: dict[Point, None] = {}
    rays: dict[Point, None] = {}
    queue, seen, complete = deque([first]), {frozenset(first.basis)}, True
    while queue:
        tableau = queue.popleft()
        points[form.point(tableau.solution())] = None
        for column in (j for j in idle if j not in tableau.basis):
            tied = leaving_rows(tableau, column)
            if not tied and any(way := Row.of(form.point(tableau.edge(column))).numerators):
                rays[tuple(Fraction(n, gcd(*way)) for n in way)] = None
            for row in tied:
                basis = frozenset(tableau.basis) - {tableau.basis[row]} | {column}
                if basis not in seen and len(seen) >= MAX_BASES:
                    complete = False
                elif basis not in seen:
                    seen.add(basis)
                    queue.append(tableau.pivot(row, column))
    problem = form.problem
    corners = [p for p in points if "free" not in problem.signs or _is_vertex(problem, p)]
    return OptimalSet(tuple(corners or points), tuple(rays), complete)
