"""Cells that hold a label with its value, as in "x4 = 20", parted."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from grader.transcript.cells import read_cell
from grader.transcript.labels import Names
from grader.transcript.place import Line

NARROWEST = 4


def _parts(cell: str) -> tuple[str, str]:
    """The label and the value. A bare number is a value."""
    label, sign, value = cell.replace("$", "").rpartition("=")
    is_valued = read_cell(value.strip()).is_number
    return (label.strip(), value.strip()) if is_valued and (sign or not label) else (cell, "")


def _valued_column(rows: list[Line], names: Names) -> int | None:
    """The one in which most rows have a variable with its value. Winston has it last."""
    found = Counter(
        k
        for line in rows
        for k, cell in enumerate(line.cells)
        if "=" in cell and (pair := _parts(cell))[1] and names.is_firm(names.name(pair[0]))
    )
    return min((k for k, count in found.items() if 2 * count >= len(rows)), default=None)


def _parted(table: list[Line], names: Names) -> list[Line]:
    rows = [line for line in table if sum(read_cell(c).is_number for c in line.cells[1:]) > 1]
    if (k := _valued_column(rows, names)) is None:
        return table
    numbered = set(rows)

    def parted(line: Line) -> Line:
        cells = line.cells
        if k == 0 and line not in numbered and len(cells) < len(rows[0].cells):
            return line._replace(cells=("", "", *cells))  # A header with no corner cell.
        return line._replace(
            cells=(*cells[:k], *_parts("".join(cells[k : k + 1])), *cells[k + 1 :])
        )

    return list(map(parted, table))


def parted_cells(lines: Sequence[Line], names: Names) -> list[Line]:
    found: list[Line] = []
    for wide, group in groupby(lines, lambda line: len(line.cells) >= NARROWEST):
        own = list(group)
        found += _parted(own, names) if wide and any("=" in x.text for x in own) else own
    return found
