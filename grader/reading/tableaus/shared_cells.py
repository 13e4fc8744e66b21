"""Cells that hold more than one thing, parted: a label with its value, as in "x4 = 20", and a
whole column, as in "14 8" beside "x3 x4"."""

from collections.abc import Sequence
from itertools import groupby, zip_longest

from grader.transcript.cells import read_cell
from grader.transcript.labels import Names
from grader.transcript.place import Line

NARROWEST = 4


def _parts(cell: str) -> tuple[str, str]:
    """The label and the value. A bare number is a value."""
    label, sign, value = cell.replace("$", "").rpartition("=")
    is_valued = read_cell(value.strip()).is_number
    return (label.strip(), value.strip()) if is_valued and (sign or not label) else (cell, "")


def _parted(table: list[Line], names: Names) -> list[Line]:
    rows = [line for line in table if sum(read_cell(c).is_number for c in line.cells[1:]) > 1]
    valued = [label for line in rows for label, value in [_parts(line.cells[0])] if value and label]
    if 2 * sum(names.is_firm(names.name(label)) for label in valued) < max(len(rows), 1):
        return table

    def parted(line: Line) -> Line:
        if line not in rows and len(line.cells) < len(rows[0].cells):
            return line._replace(cells=("", "", *line.cells))  # A header with no corner cell.
        return line._replace(cells=(*_parts(line.cells[0]), *line.cells[1:]))

    return list(map(parted, table))


def _unstacked(line: Line, names: Names) -> list[Line]:
    columns = [cell.split() for cell in line.cells]
    heights = {len(own) for own in columns if own}
    if len(heights) != 1 or heights == {1}:
        return [line]
    labelled = any(own and all(names.is_firm(names.name(w)) for w in own) for own in columns)
    numeric = sum(bool(own) and all(read_cell(w).is_number for w in own) for own in columns)
    if not labelled or numeric < NARROWEST - 1:
        return [line]
    return [line._replace(cells=row) for row in zip_longest(*columns, fillvalue="")]


def parted_cells(lines: Sequence[Line], names: Names) -> list[Line]:
    found: list[Line] = []
    for wide, group in groupby(lines, lambda line: len(line.cells) >= NARROWEST):
        own = [row for line in group for row in (_unstacked(line, names) if wide else [line])]
        found += _parted(own, names) if wide and any("=" in x.cells[0] for x in own) else own
    return found
