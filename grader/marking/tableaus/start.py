"""Rules on a run's first tableau, as apart from its cells."""

from collections.abc import Iterator, Sequence

from grader.fitting.truth import Truth
from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.problem import Problem
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Row, Tableau
from grader.marking.findings import CELL_SLIPS, Finding

LEAST_FOREIGN_SLIPS = 3


def slack_faults(form: StandardForm, number: int) -> Iterator[Finding]:
    """An inequality takes a slack or a surplus, and an equality takes none."""
    for i, constraint in enumerate(form.problem.constraints):
        slacks = [v.name for v in form.columns if v.kind == "slack" and v.origin == i]
        if slacks and constraint.relation == "=":
            yield Finding("slack-on-equality", tableau=number, column=slacks[0])
        elif not slacks and constraint.relation != "=":
            yield Finding("missing-slack", tableau=number, values={"number": i + 1})


def upright(tableau: Tableau) -> Tableau:
    """A slack of the wrong sign leaves its row negated; the student reads it as written."""
    rows = (
        Row(tuple(-n for n in row.numerators), row.denominator) if row.numerators[j] < 0 else row
        for j, row in zip(tableau.basis, tableau.rows, strict=True)
    )
    return tableau._replace(rows=tuple(rows))


def rows_wanting_artificial(own: Tableau, penalised: Sequence[int]) -> Iterator[int]:
    """Those with a negative right-hand side that no artificial variable will mend as it enters."""
    for i, row in enumerate(own.rows):
        if row.numerators[-1] < 0 and not any(row.numerators[j] < 0 for j in penalised):
            yield i


def pivots_before(first: WrittenTableau, form: StandardForm) -> int:
    """How many it takes to reach this tableau. Artificial variables do not count, as rows may be
    subtracted from each other to make one serve them all."""
    basic = (j for j in first.basis if j not in form.artificials)
    return sum(sum(bool(row.numerators[j]) for row in form.unpriced.rows) > 1 for j in basic)


def has_basis_of_slacks(problem: Problem) -> bool:
    return all(row.relation == "<=" and row.rhs >= 0 for row in problem.constraints)


def is_another_problems(run: WrittenRun, findings: Sequence[Finding], truth: Truth) -> bool:
    """Whether a fifth of the first tableau is miscopied, and no later one is this problem's."""
    first, *later = run.marked
    slips = sum(len(f.spots) for f in findings if f.code in (*CELL_SLIPS, "spoiled-row"))
    if slips < LEAST_FOREIGN_SLIPS:
        return False
    size = sum(first.worked_cells(row) for row in first.every_row)
    moved = (own for own in later if set(own.basis) != set(first.basis))
    recovers = any(not truth.misfit([row.cells for row in own.rows], own.basis) for own in moved)
    return slips >= size // 5 and not recovers
