"""All basic solutions of a small problem, feasible or not."""

from fractions import Fraction
from itertools import combinations
from math import comb

from grader.errors import InputError
from grader.lp.numbers import show
from grader.lp.problem import Point, Problem
from grader.lp.standard_form import standard_form
from grader.records import record
from grader.wording import Message

MAX_CHOICES = 2000


@record
class BasicSolution:
    """`values` (one a column) and `objective` are None when the columns are dependent."""

    basis: tuple[str, ...]
    values: Point | None
    objective: Fraction | None

    @property
    def feasible(self) -> bool:
        return self.values is not None and all(value >= 0 for value in self.values)


def basic_solutions(problem: Problem) -> tuple[tuple[str, ...], list[BasicSolution]]:
    """The columns' names, and a solution for each choice of basic columns."""
    form = standard_form(problem)
    names, real, echelon = form.names, form.real_columns, form.unpriced
    rank = 0
    for i in range(len(echelon.rows)):
        column = next((j for j in real if echelon.rows[i].numerators[j]), None)
        if column is not None:
            echelon, rank = echelon.pivot(i, column), rank + 1
    if (choices := comb(len(real), rank)) > MAX_CHOICES:
        cause = Message("problem.too-many-bases", {"count": choices, "limit": MAX_CHOICES})
        raise InputError(cause)
    found = []
    for basis in combinations(real, rank):
        tableau = form.tableau_at(basis)
        found.append(
            BasicSolution(
                tuple(names[j] for j in basis),
                tuple(tableau.solution()[: len(real)]) if tableau else None,
                tableau.z.at(-1) if tableau else None,
            )
        )
    return names[: len(real)], found


def bases_json(problem: Problem) -> list[dict[str, object]]:
    names, found = basic_solutions(problem)
    return [
        {
            "basis": list(own.basis),
            "values": own.values and dict(zip(names, map(show, own.values), strict=True)),
            "objective": None if own.objective is None else show(own.objective),
            "feasible": own.feasible,
        }
        for own in found
    ]
