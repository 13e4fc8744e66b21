"""What an optimum means: slacks, shadow prices, and the ranges over which its basis holds."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice, product

from grader.lp.moves import gains, negative_rows
from grader.lp.numbers import ZERO, show
from grader.lp.problem import Point
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Row, Tableau
from grader.methods.simplex import Run, Step
from grader.records import record

MOST_BASES = 60

Range = tuple[Fraction | None, Fraction | None]
"""Least and greatest value; None is no limit."""


@record
class Sensitivity:
    """At a `degenerate` optimum other bases give other prices and ranges, equally valid."""

    point: Point
    slacks: Point
    shadow_prices: Point
    cost_ranges: tuple[Range, ...]
    rhs_ranges: tuple[Range, ...]
    degenerate: bool


def range_text(limits: Range) -> str:
    low, high = limits
    if low is not None and low == high:
        return show(low)
    left = "(-∞" if low is None else f"[{show(low)}"
    return f"{left}; {'+∞)' if high is None else f'{show(high)}]'}"


def multipliers(form: StandardForm, estimates: Row, unpriced: Row) -> Point:
    """The multiple of each stated constraint that pivoting has added to an objective row."""
    (now, below), (first, under) = estimates, unpriced
    return tuple([
        Fraction(flip * (now[column] * under - first[column] * below), below * under)
        for flip, column in zip(form.row_signs, form.basis, strict=True)
    ])  # fmt: skip


def _range(current: Fraction, conditions: Iterable[tuple[Fraction, Fraction]]) -> Range:
    """Where ``room + rate·change >= 0`` holds for every (room, rate)."""
    limits = [(rate > 0, current - room / rate) for room, rate in conditions if rate]
    return (
        max((limit for lower, limit in limits if lower), default=None),
        min((limit for lower, limit in limits if not lower), default=None),
    )


def sensitivity(run: Run) -> Sensitivity:
    """From a two-phase run that ended at an optimum."""
    form, last = run.form, run.steps[-1].tableau
    problem, way = form.problem, form.problem.direction
    # Struck-out equations come back, since they pin the right-hand sides that they depend on.
    tableau = form.tableau_at(last.basis + run.redundant) if run.redundant else last
    assert tableau is not None
    edges = {j: form.point(last.edge(j)) for j in form.real_columns if j not in last.basis}
    cost_ranges = tuple(
        _range(cost, ((way * last.z.at(j), -way * edge[k]) for j, edge in edges.items()))
        for k, cost in enumerate(problem.costs)
    )
    rhs_ranges, degenerate = [], False
    for constraint, flip, unit in zip(problem.constraints, form.row_signs, form.basis, strict=True):
        conditions = []
        for basic, row in zip(tableau.basis, tableau.rows, strict=True):
            _, kind, origin, _ = form.columns[basic]
            if kind == "artificial":
                conditions += [(ZERO, row.at(unit)), (ZERO, -row.at(unit))]
            elif kind == "slack" or problem.signs[origin] != "free":
                conditions.append((row.at(-1), flip * row.at(unit)))
                degenerate = degenerate or not row.at(-1)
        rhs_ranges.append(_range(constraint.rhs, conditions))
    point = form.point(last.solution())
    return Sensitivity(
        point,
        tuple(row.slack(point) for row in problem.constraints),
        multipliers(form, last.z, form.unpriced.z),
        cost_ranges,
        tuple(rhs_ranges),
        degenerate,
    )


def at_tableau(run: Run, tableau: Tableau) -> Sensitivity:
    """What another last tableau of the same form would give."""
    return sensitivity(run._replace(steps=(Step(tableau, "z", "optimal"),)))


def at_every_optimal_basis(run: Run) -> Iterator[Sensitivity]:
    """There are several where the optimum is degenerate or not unique. The run's own is first."""
    form, queue = run.form, [run.steps[-1].tableau]
    seen = {frozenset(queue[0].basis)}
    for tableau in islice(queue, MOST_BASES):
        yield at_tableau(run, tableau)
        for (i, (row, _)), j in product(enumerate(tableau.rows), form.real_columns):
            basis = frozenset(tableau.basis) - {tableau.basis[i]} | {j}
            if basis in seen or not row[j] or (row[-1] and tableau.z.numerators[j]):
                continue
            seen.add(basis)
            moved = tableau.pivot(i, j)
            if not (
                negative_rows(moved) or gains(moved, "z", form.problem.direction, form.real_columns)
            ):
                queue.append(moved)
