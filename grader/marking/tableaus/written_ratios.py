"""The ratios written beside a tableau. A wrong one gets a note; the pivot is what is charged."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from grader.fitting.grid import arrangement_of
from grader.fitting.written import BodyRow, WrittenRun, WrittenTableau
from grader.lp.numbers import show
from grader.lp.standard_form import NO_COLUMN
from grader.marking.findings import Finding
from grader.transcript.cells import Cell, read_cell
from grader.transcript.labels import is_ratio
from grader.transcript.model import TableauText

LONGEST_RATIO = 60
Written = dict[int, Cell]
"""The numbers in a column of ratios, by row."""


def _number(cell: Cell | None) -> Fraction | None:
    return cell.value if cell and isinstance(cell.value, Fraction) else None


def _ratio(row: BodyRow, column: int) -> Fraction | None:
    """By the row's own numbers. None where it takes no part in the test."""
    rhs, entry = _number(row.cells[-1]), _number(row.cells[column])
    return rhs / entry if rhs is not None and entry and entry > 0 <= rhs else None


def _quotients(text: str) -> Iterator[Fraction]:
    """A division of fractions is often typed with no brackets: 12 : 3/2, or 9/2/3/4."""
    for bar in re.finditer("[/:÷]", text):
        top, bottom = (_number(read_cell(own)) for own in (text[: bar.start()], text[bar.end() :]))
        if top is not None and bottom:
            yield top / bottom


def _shows(cell: Cell, ratio: Fraction, row: BodyRow) -> bool:
    """Some books give it a minus. One of rounded numbers may be rounded in any way."""
    if cell.shows(ratio) or cell.shows(-ratio):
        return True
    places = max(own.places for own in row.cells if own)
    return bool(places and cell.resembles(ratio, places)) or ratio in _quotients(cell.text)


def _verdicts(written: Written, tableau: WrittenTableau, column: int) -> dict[int, bool]:
    """Whether each is right, if this column enters."""
    rows = ((i, row) for i, row in enumerate(tableau.rows) if i in written)
    return {
        i: _shows(written[i], ratio, row)
        for i, row in rows
        if (ratio := _ratio(row, column)) is not None
    }


def _entering(tableau: WrittenTableau, later: Sequence[WrittenTableau]) -> int | None:
    basis = set(tableau.basis)
    come = next(filter(None, (set(own.basis) - basis for own in later)), set())
    return min(come) if len(come) == 1 and NO_COLUMN not in come | basis else None


def _are_of_another_pivot(written: Written, tableaus: Sequence[WrittenTableau]) -> bool:
    """They may be for a column that was only tried, or stand beside the tableau that they gave."""
    for tableau in tableaus:
        for column in set(range(len(tableau.columns) - 1)) - set(tableau.basis):
            verdicts = _verdicts(written, tableau, column)
            if verdicts and all(verdicts.values()):
                return True
    return False


def _is_called_ratios(text: TableauText) -> bool:
    """A column with no heading may hold sums or multipliers."""
    at = text.arrangement
    return not at or at.ratio is None or is_ratio("".join(at.header[at.ratio : at.ratio + 1]))


def _notes(text: TableauText, run: WrittenRun, number: int) -> Iterator[Finding]:
    tableau, ratios = run.tableaus[number - 1], enumerate(row.ratio for row in text.rows)
    written = {i: own for i, own in ratios if own.is_number and len(own.text) <= LONGEST_RATIO}
    if not written or len(text.rows) != len(tableau.rows):
        return
    if (column := _entering(tableau, run.tableaus[number:])) is None:
        return
    verdicts = _verdicts(written, tableau, column)
    if all(verdicts.values()) or not (any(verdicts.values()) or _is_called_ratios(text)):
        return
    if _are_of_another_pivot(written, run.tableaus[max(number - 2, 0) : number]):
        return
    true, at = run.truth.at(tableau.basis), arrangement_of(text).ratio
    for i in (i for i, is_right in verdicts.items() if not is_right):
        row, cell = tableau.rows[i], written[i]
        entry = true and true.rows[i].at(column)
        if true and entry and _shows(cell, true.rows[i].at(-1) / entry, row):
            continue
        label, spots = row.label or run.form.names[row.basic], () if at is None else ((row.at, at),)
        values, due = {"written": cell.text}, show(_ratio(row, column) or 0)
        yield Finding("ratio-slip", "note", number, label, None, values, spots, due)


def ratio_notes(texts: Sequence[TableauText], run: WrittenRun) -> list[Finding]:
    return [note for k, text in enumerate(texts, 1) for note in _notes(text, run, k)]
