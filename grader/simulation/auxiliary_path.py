"""Phase 1 as Chvátal and Vanderbei teach it: one artificial variable x0 loosens every row."""

from dataclasses import replace

from grader.lp.problem import Problem
from grader.lp.standard_form import SHARED, StandardForm, Variable
from grader.lp.tableau import Tableau
from grader.simulation.path import SETUP, Path, student_form


def suits_one_artificial(problem: Problem) -> bool:
    """Whether it has inequalities alone, and the origin breaks one."""
    rows = problem.constraints
    return all(row.slack_sign for row in rows) and any(r.rhs * r.slack_sign < 0 for r in rows)


class AuxiliaryPath(Path):
    def _form(self, problem: Problem) -> StandardForm:
        form = student_form(problem, "simplex", self.style)
        columns = (*form.columns, Variable("x0", "artificial", SHARED, 1))
        return replace(form, columns=columns, shared=tuple(-flip for flip in form.row_signs))

    def _start(self) -> Tableau:
        self.plan = {code: at for code, at in self.plan.items() if code not in SETUP}
        self.costs = self.form.unpriced
        return self.costs

    def _walk(self) -> None:
        """x0 enters where the right-hand side is most negative, which makes every row feasible."""
        rows = self.own.rows
        worst = min(range(len(rows)), key=lambda i: rows[i].at(-1))
        self._pivot("pivot", (worst, self.form.artificials[0]))
        super()._walk()
