"""Rows that are labelled with another variable than their basic one."""

from collections.abc import Hashable, Iterator
from dataclasses import replace

from grader.fitting.written import WrittenRun, WrittenTableau
from grader.marking.findings import Finding


class Labels:
    """Checks the labels of a run. One habit is charged once, however many rows it touches."""

    def __init__(self, run: WrittenRun) -> None:
        self.run = run
        self.charged: set[Hashable] = set()

    def _habit(self, label: str, row: int, number: int) -> str | None:
        """A row is named for the variable that is about to enter it, or for one that has left."""
        names, tableaus = self.run.form.names, self.run.tableaus
        for habit, others in (("late", tableaus[: number - 1]), ("early", tableaus[number:])):
            if any(names[j] == label for own in others for j in own.basis[row : row + 1]):
                return habit
        return None

    def check(self, tableau: WrittenTableau, number: int) -> Iterator[Finding]:
        for i, row in enumerate(tableau.rows):
            true = self.run.form.names[row.basic]
            if not row.label or row.label == true or row.basic in self.run.unwritten:
                continue
            spots, values = ((row.at, tableau.label_column or 0),), {"written": row.label}
            stale = Finding("stale-label", "error", number, row.label, None, values, spots, true)
            causes = {(row.label, true), self._habit(row.label, i, number)} - {None}
            is_again = bool(causes & self.charged)
            self.charged |= causes
            yield replace(stale, code="carried", severity="carried") if is_again else stale
