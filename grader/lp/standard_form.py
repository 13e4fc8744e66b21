"""The standard form: equations with non-negative right-hand sides and variables.

>>> from grader.lp.problem_text import parse_problem
>>> form = standard_form(parse_problem("min x1 + x2\\nx1 + 2x2 >= 4\\nx1 <= 3\\nx2 free"))
>>> [(v.name, form.role(v)) for v in form.columns[2:]]
[('x2-', 'decision'), ('x3', 'surplus'), ('x4', 'slack'), ('R1', 'artificial')]
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from grader.lp.numbers import ZERO, M, Value
from grader.lp.problem import Point, Problem
from grader.lp.tableau import Row, Tableau
from grader.records import record

Kind = Literal["decision", "slack", "artificial"]
NO_COLUMN = -1
SHARED = -1


class Variable(NamedTuple):
    """A column. A decision column is `sign` times the problem's variable number `origin`;
    an added one has the coefficient `sign` in constraint number `origin`, as that is stated."""

    name: str
    kind: Kind
    origin: int
    sign: int


@record
class StandardForm:
    """`row_signs` is -1 for each constraint that was multiplied through by -1. Where one artificial
    variable serves several constraints, its origin is SHARED and `shared` holds its coefficients.
    """

    problem: Problem
    columns: tuple[Variable, ...]
    row_signs: tuple[int, ...]
    basis: tuple[int, ...]
    shared: tuple[int, ...] = ()

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(variable.name for variable in self.columns)

    @cached_property
    def artificials(self) -> tuple[int, ...]:
        return tuple([j for j, v in enumerate(self.columns) if v.kind == "artificial"])

    @cached_property
    def real_columns(self) -> tuple[int, ...]:
        """Every column but the artificial ones."""
        return tuple([j for j, v in enumerate(self.columns) if v.kind != "artificial"])

    def role(self, variable: Variable) -> Kind | Literal["surplus"]:
        if variable.kind == "slack" and variable.sign != self.row_signs[variable.origin]:
            return "surplus"
        return variable.kind

    def cost(self, column: int) -> Value:
        """The column's cost in the Big-M objective."""
        _, kind, origin, sign = self.columns[column]
        if kind == "artificial":
            return M * -self.problem.direction
        return self.problem.costs[origin] * sign if kind == "decision" else ZERO

    def point(self, values: Sequence[Fraction]) -> Point:
        """The problem's own variables, from a value for each column."""
        point = [ZERO] * len(self.problem.variables)
        for (_, kind, origin, sign), value in zip(self.columns, values, strict=True):
            if kind == "decision" and value:
                point[origin] += value if sign > 0 else -value
        return tuple(point)

    @cached_property
    def unpriced(self) -> Tableau:
        """The equations as written, with basic columns still in the objective rows."""
        problem, columns = self.problem, self.columns
        rows = []
        for i, constraint in enumerate(problem.constraints):
            stated, unit = Row.of((*constraint.coefficients, constraint.rhs))
            flip = self.row_signs[i]
            entries = [
                flip * sign * (stated[origin] if kind == "decision" else unit * (origin == i))
                for _, kind, origin, sign in columns
            ]
            if self.shared:
                entries[self.artificials[0]] = flip * unit * self.shared[i]
            rows.append(Row((*entries, flip * stated[-1]), unit))
        costs, unit = Row.of((*problem.costs, problem.constant))
        z = [-sign * costs[at] if kind == "decision" else 0 for _, kind, at, sign in columns]
        w = [-(variable.kind == "artificial") for variable in columns]
        return Tableau(self.basis, tuple(rows), Row((*z, costs[-1]), unit), Row((*w, 0), 1))

    def first_tableau(self) -> Tableau:
        basis, rows, z, w = self.unpriced
        for column, row in zip(basis, rows, strict=True):
            z, w = z.cleared(column, row), w.cleared(column, row)
        return Tableau(basis, rows, z, w)

    def tableau_at(self, basis: Sequence[int]) -> Tableau | None:
        """The true tableau with these basic columns, row by row; None if they are no basis.

        The basis may be short by equations that turn out redundant.
        """
        tableau = self.unpriced
        spare, order = list(range(len(tableau.rows))), []
        for column in basis:
            row = next((i for i in spare if tableau.rows[i].numerators[column]), None)
            if row is None:
                return None
            tableau = tableau.pivot(row, column)
            spare.remove(row)
            order.append(row)
        if any(tableau.rows[i].numerators[j] for i in spare for j in (*self.real_columns, -1)):
            return None
        return tableau.with_rows(order)


def decision_columns(problem: Problem) -> list[Variable]:
    """A free variable is split as x+ − x-; a non-positive one is replaced by −x'."""
    columns = []
    for j, (name, sign) in enumerate(zip(problem.variables, problem.signs, strict=True)):
        if sign == "free":
            columns += [Variable(f"{name}+", "decision", j, 1)]
            columns += [Variable(f"{name}-", "decision", j, -1)]
        elif sign == "<=":
            while name in problem.variables:
                name += "'"
            columns += [Variable(name, "decision", j, -1)]
        else:
            columns += [Variable(name, "decision", j, 1)]
    return columns


def _fresh_names(stem: str, start: int, taken: Sequence[str]) -> Iterator[str]:
    return (name for k in count(start) if (name := f"{stem}{k}") not in taken)


def _unit_column(problem: Problem, columns: list[Variable], row: int, flip: int) -> int:
    """A decision column that can start as the basic one of an equality."""
    for j in reversed(range(len(columns))):
        _, kind, origin, sign = columns[j]
        if kind == "decision" and all(
            other.coefficients[origin] == (flip * sign if i == row else 0)
            for i, other in enumerate(problem.constraints)
        ):
            return j
    return NO_COLUMN


def standard_form(
    problem: Problem, *, every_row: bool = False, numbered: bool = False, negative: bool = False
) -> StandardForm:
    """With `every_row`, each row gets an artificial variable, needed or not.
    With `numbered`, artificials continue the other variables' numbering instead of being R1, R2.
    With `negative`, a right-hand side is left negative where that spares an artificial variable.
    """
    taken = problem.variables
    stem = taken[0].rstrip("0123456789")
    if all(name.startswith(stem) and name[len(stem) :].isdigit() for name in taken):
        slack_names = _fresh_names(stem, len(taken) + 1, taken)
    else:
        stem, slack_names = "s", _fresh_names("s", 1, taken)
    columns = decision_columns(problem)
    flips, basis = [], []
    for i, row in enumerate(problem.constraints):
        rhs = row.rhs.numerator
        flip = -1 if rhs < 0 or (rhs == 0 and row.relation == ">=") else 1
        if negative and row.slack_sign:
            flip = row.slack_sign
        elif negative and _unit_column(problem, columns, i, flip) == NO_COLUMN:
            flip = -flip
        flips.append(flip)
        if row.relation == "=":
            basis.append(_unit_column(problem, columns, i, flip))
        else:
            sign = row.slack_sign
            basis.append(len(columns) if sign == flip else NO_COLUMN)
            columns.append(Variable(next(slack_names), "slack", i, sign))
    names = slack_names if numbered or stem == "R" else _fresh_names("R", 1, taken)
    for i, flip in enumerate(flips):
        if every_row or basis[i] == NO_COLUMN:
            basis[i] = len(columns)
            columns.append(Variable(next(names), "artificial", i, flip))
    return StandardForm(problem, tuple(columns), tuple(flips), tuple(basis))


def slack_form(problem: Problem) -> StandardForm:
    """Every inequality as ≤, with its slack in the basis. Only an equality with no unit column
    has an artificial variable."""
    return standard_form(problem, negative=True)
