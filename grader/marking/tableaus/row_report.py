"""A checked row as findings: which cells, under what name, and with what working."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.fitting.written import BodyRow, EstimateRow, WrittenTableau
from grader.lp.numbers import parts
from grader.lp.standard_form import StandardForm
from grader.marking.findings import CELL_SLIPS, Finding, Severity
from grader.marking.numerals import Numerals, vector
from grader.marking.tableaus.causes import Operation
from grader.marking.tableaus.rows import RowCheck
from grader.records import record

LONGEST_CELL_QUOTE = 60
LEAST_SLIPS_IN_A_ROW = 3


@record
class RowReport:
    """`made` is the operation that gives the row. The `first` tableau is copied, not worked out."""

    tableau: WrittenTableau
    number: int
    form: StandardForm
    row: BodyRow | EstimateRow
    check: RowCheck
    made: Operation | None
    numerals: Numerals
    first: bool

    def _is_rhs(self, j: int) -> bool:
        return j == len(self.form.columns)

    def _body_sign(self, j: int) -> int:
        """A condensed table may negate its entries."""
        return (
            self.tableau.body_sign if isinstance(self.row, BodyRow) and not self._is_rhs(j) else 1
        )

    def _rhs_sign(self, j: int) -> int:
        """The objective's value may have the other sign than its row."""
        row = self.row
        return row.meaning.rhs_sign if isinstance(row, EstimateRow) and self._is_rhs(j) else 1

    def _written_sign(self, j: int) -> int:
        return self._body_sign(j) * self._rhs_sign(j)

    def _right(self, j: int) -> str:
        return self.numerals.show(self.check.mended[j] * self.check.scale * self._body_sign(j))

    def _is_made(self, j: int) -> bool:
        """Whether the row operation gives the very value that is called right."""
        made, check = self.made, self.check
        return bool(
            made and check.scale == 1 and made.value(j) == check.mended[j] * self._rhs_sign(j)
        )

    def _finding(self, code: str, severity: Severity, columns: Sequence[int]) -> Finding:
        row, names = self.row, (*self.form.names, "rhs")
        label = (row.label or names[row.basic]) if isinstance(row, BodyRow) else "objective"
        spots = tuple((row.at, k) for j in columns if (k := self.tableau.columns[j]) is not None)
        cell, place = row.cells[columns[0]], self.tableau.grid[row.at].place
        written = (cell and cell.text[:LONGEST_CELL_QUOTE]) or "0"
        values = {"written": written, "place": place.message(spots[0][1])}
        column = None if columns[1:] else names[columns[0]]
        return Finding(code, severity, self.number, label, column, values, spots)

    def _remarks(self) -> Iterator[Finding]:
        """On cells that cost nothing: those that could not be read, dates, and carried ones."""
        for j, cell in enumerate(self.row.cells):
            is_date = bool(cell and cell.options)
            if j in self.check.unsure:
                yield self._finding("date-unclear" if is_date else "unreadable-cell", "review", [j])
            elif is_date:
                yield self._finding("date-recovered", "note", [j])
            if j in self.check.carried:
                yield self._finding("carried", "carried", [j])

    def _of_cause(self, cause: str) -> Finding:
        """One finding for the whole row, with the right row in the student's order of columns."""
        written = (j for j, cell in enumerate(self.row.cells) if cell)
        shown, working = sorted(written, key=lambda j: self.tableau.columns[j] or 0), None
        if self.made and all(map(self._is_made, shown)):
            signs = {j: self._written_sign(j) for j in shown}
            working = self.made.row_calculation(signs, self.numerals)
        finding = self._finding(cause, "error", self.check.wrong)
        return replace(finding, expected=vector(map(self._right, shown)), calculation=working)

    def _cell_code(self, j: int) -> str:
        cell, check, is_body = self.row.cells[j], self.check, isinstance(self.row, BodyRow)
        negated = cell is not None and cell.shows(-check.mended[j] * check.scale)
        if self.first:
            added = not self._is_rhs(j) and self.form.columns[j].kind != "decision"
            if added and negated and is_body:
                return "slack-sign"
            same_m = parts(check.own[j])[1] == parts(check.mended[j])[1]
            if is_body or (same_m and self.tableau.shows_z):
                return "miscopied"
        return "sign-slip" if negated else "arithmetic"

    def _of_cell(self, j: int) -> Finding:
        working = None
        if self.made and self._is_made(j):
            working = self.made.calculation(j, self._written_sign(j), self.numerals)
        finding = self._finding(self._cell_code(j), "error", [j])
        return replace(finding, expected=self._right(j), calculation=working)

    def _of_cells(self) -> list[Finding]:
        """A row that is mostly wrong for no cause is one mistake, and keeps its cells' working."""
        findings = [self._of_cell(j) for j in self.check.wrong]
        slips = [finding for finding in findings if finding.code in CELL_SLIPS]
        count = len(slips)
        if count < LEAST_SLIPS_IN_A_ROW or 2 * count <= self.tableau.worked_cells(self.row):
            return findings
        spots = tuple(spot for slip in slips for spot in slip.spots)
        working = "; ".join(slip.working for slip in slips)
        whole = Finding(
            "spoiled-row", "error", self.number, slips[0].row, spots=spots, expected=working
        )
        return [whole, *(finding for finding in findings if finding not in slips)]

    def findings(self, cause: str | None) -> list[Finding]:
        return [*self._remarks(), *([self._of_cause(cause)] if cause else self._of_cells())]
