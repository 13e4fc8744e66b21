"""The artificial variables that the student penalises, and so which row steers the pivots."""

from dataclasses import replace

from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.moves import Objective
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Tableau
from grader.marking.tableaus.causes import without_penalty
from grader.marking.tableaus.choices import has_artificial, improving
from grader.transcript.labels import looks_artificial


class Penalties:
    """`kept` and `dropped` are columns. `costs` are the objective rows that go with them."""

    def __init__(self, run: WrittenRun) -> None:
        self.run, self.form = run, run.form
        self.costs = run.form.unpriced
        self.kept = list(run.form.artificials)
        self.dropped: list[int] = []

    def drop(self, columns: list[int]) -> str:
        """From here on these columns are ordinary ones. Returns the name of the mistake."""
        self.costs = without_penalty(self.costs, columns)
        self.kept = [j for j in self.kept if j not in columns]
        self.dropped += columns
        name, _, origin, _ = self.form.columns[columns[0]]
        if columns[0] in self.run.unwritten:
            return "missing-artificial"
        equality = self.form.problem.constraints[origin].relation == "="
        return "slack-on-equality" if equality and not looks_artificial(name) else "no-penalty"

    def steered(self, last: WrittenTableau) -> StandardForm:
        """The form as the student treats it: a column with no penalty is a slack's."""
        if not (free := [j for j in self.dropped if last.columns[j] is not None]):
            return self.form
        columns = enumerate(self.form.columns)
        as_slacks = (own._replace(kind="slack") if j in free else own for j, own in columns)
        return replace(self.form, columns=tuple(as_slacks))

    def steering(self, view: Tableau, last: WrittenTableau) -> list[Objective]:
        """The objective rows that may choose the pivot after the `last` tableau."""
        basic = any(j in self.kept for j in view.basis)
        if self.run.style == "big-m":
            return ["big-m"] if basic or last.shows_w else ["z"]
        if not last.shows_w and last.estimates:
            return ["z"]
        if has_artificial(view, self.kept):
            return ["w", "big-m"] if self.run.style == "either" else ["w"]
        unfinished = basic or improving(view, "w", self.form)
        return ["z", "big-m", "w"] if unfinished else ["z"]
