"""Whether a pivot is a legal move, and what a last tableau proves."""

from collections.abc import Sequence
from fractions import Fraction

from grader.lp.moves import Objective, entering_columns, gains, leaving_rows, negative_rows
from grader.lp.problem import Status
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Tableau


def has_artificial(tableau: Tableau, artificials: Sequence[int]) -> bool:
    """Whether one is still positive."""
    pairs = zip(tableau.basis, tableau.rows, strict=True)
    return any(basic in artificials and row.numerators[-1] > 0 for basic, row in pairs)


def improving(
    tableau: Tableau, objective: Objective, form: StandardForm
) -> dict[int, tuple[int, int]]:
    outside = [j for j in form.real_columns if j not in tableau.basis]
    return gains(tableau, objective, form.problem.direction, outside)


def _least_rows(tableau: Tableau, column: int) -> list[int]:
    """The least ratio among the rows that are feasible."""
    usable = [i for i, row in enumerate(tableau.rows) if row.numerators[-1] >= 0]
    return [usable[i] for i in leaving_rows(tableau.with_rows(usable), column)]


def _is_most_infeasible(tableau: Tableau, row: int, column: int) -> bool:
    """Only that row leaves all the others feasible as the one artificial variable enters."""
    short = (r.numerators for r in tableau.rows if r.numerators[-1] < 0 > r.numerators[column])
    own = tableau.rows[row].numerators
    return Fraction(own[-1], own[column]) == max(Fraction(r[-1], r[column]) for r in short)


def _column_fault(
    tableau: Tableau, objective: Objective, form: StandardForm, column: int
) -> str | None:
    """Once no column improves, one that changes nothing may enter, to reach another optimum."""
    if column in form.artificials:
        helps = objective != "z" and gains(tableau, objective, form.problem.direction, [column])
        return None if helps else "artificial-reenters"
    if column in (rates := improving(tableau, objective, form)):
        return None
    z, w = tableau.z.numerators[column], tableau.w.numerators[column]
    changes = (z and objective != "w") or (w and objective != "z")
    return "not-improving" if rates or changes else None


def _row_fault(tableau: Tableau, row: int, column: int) -> str | None:
    if tableau.rows[row].numerators[column] <= 0:
        return "bad-pivot"
    return None if row in _least_rows(tableau, column) else "wrong-ratio"


def fault(
    tableau: Tableau, objective: Objective, form: StandardForm, row: int, column: int
) -> str | None:
    """The code of what is wrong with a pivot, or None if it is legal."""
    entry, rhs = tableau.rows[row].numerators[column], tableau.rows[row].numerators[-1]
    artificials = form.artificials
    mends = entry and any(r.numerators[-1] < 0 > r.numerators[column] for r in tableau.rows)
    if mends and artificials == (column,) and entry < 0 and rhs < 0:
        return None if _is_most_infeasible(tableau, row, column) else "wrong-first-row"
    if mends and (rhs < 0 or row in _least_rows(tableau, column)):
        return None  # It works a negative right-hand side away.
    if entry and not rhs and tableau.basis[row] in artificials and column not in artificials:
        return None  # It drives out an artificial variable that is zero.
    return _column_fault(tableau, objective, form, column) or _row_fault(tableau, row, column)


def dual_fault(tableau: Tableau, form: StandardForm, row: int, column: int) -> str | None:
    """The same for the dual simplex method. Once the tableau is feasible, pivots are plain ones."""
    if not (rows := negative_rows(tableau)):
        return fault(tableau, "z", form, row, column)
    if row not in rows:
        return "feasible-row-leaves"
    if tableau.rows[row].numerators[column] >= 0:
        return "positive-pivot"
    return None if column in entering_columns(tableau, row) else "wrong-dual-ratio"


def by_rule(
    tableau: Tableau, objective: Objective, form: StandardForm, column: int, rule: str
) -> bool:
    rates = improving(tableau, objective, form)
    if column not in rates:
        return True
    if rule == "bland":
        return column in (min(rates), min(rates, key=lambda j: (rates[j][0] <= 0, j)))
    best = max(rates.values())
    return rates[column] == best or rates[column][0] == best[0] > 0


def proved(
    tableau: Tableau, objective: Objective, form: StandardForm, artificials: Sequence[int]
) -> Status | None:
    """The outcome that a tableau shows, or None if there is more to do."""
    if has_artificial(tableau, artificials):
        return None if improving(tableau, "w", form) else "infeasible"
    for row in tableau.rows:
        if row.numerators[-1] < 0 and all(row.numerators[j] >= 0 for j in form.real_columns):
            return "infeasible"
    if objective == "w":
        return None
    rates = improving(tableau, objective, form)
    if any(all(row.numerators[j] <= 0 for row in tableau.rows) for j in rates):
        return "unbounded"
    return None if rates else "optimal"
