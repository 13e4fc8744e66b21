"""Rows: every line of numbers, with the header that stands over it. Nothing is cut yet."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from grader.transcript.cells import Cell, read_cell
from grader.transcript.labels import Names, is_rhs
from grader.transcript.place import Line

# So many empty columns part a table from its neighbour.
GAP = 2


class Header(NamedTuple):
    """`names` has the variable, if any, that each column is headed by. `vectors` is the letter
    of columns A1, A2, … that stand for x1, x2, … One that `is_sure` comes from equations."""

    line: Line
    at: int
    names: tuple[str | None, ...]
    vectors: str = ""
    is_sure: bool = False


class NumberRow(NamedTuple):
    """`at` is its line's position in the file. Rows of one `group` have nothing between them.
    `names` has the variable, if any, that each cell names. One that `is_heading` belongs to the
    header under it."""

    line: Line
    at: int
    cells: tuple[Cell, ...]
    names: tuple[str | None, ...]
    header: Header | None
    group: int
    is_heading: bool = False


def number_row(line: Line, at: int, header: Header | None, group: int, names: Names) -> NumberRow:
    cells, vectors = tuple(map(read_cell, line.cells)), header.vectors if header else ""
    labels = (None if c.value is not None else names.of_label(c.text, vectors) for c in cells)
    return NumberRow(line, at, cells, tuple(labels), header, group)


def _is_header(line: Line, numbers: int, names: Names) -> bool:
    found = [names.name(cell) for cell in line.cells if cell]
    named = sum(map(bool, found))
    if named <= numbers:
        return False
    if any(a and b for a, b in pairwise(found)):
        return any(map(names.is_firm, found)) or named > 2
    # A condensed tableau may have a single column.
    return any(map(names.is_firm, found)) and any(map(is_rhs, line.cells))


def _is_remark(header: Header, above: Sequence[NumberRow], names: Names) -> bool:
    """Names inside a table that nothing in it knows, such as d0, d1, d2 over the estimates."""
    known = {name for row in above for name in row.names}
    known |= {name for row in above if row.header for name in row.header.names}
    own = [name for name in header.names if name]
    headed = above and above[-1].header
    return bool(headed) and not any(name in known or names.is_decision(name) for name in own)


def _scope(line: Line) -> tuple[str, str]:
    """A header may stand once for the tables of a whole file, or of a whole sheet."""
    return line.place.file, line.place.area * (line.place.kind == "sheet")


def _own_width(line: Line) -> int | None:
    """A header has no numbers. Any beyond a gap in it are another table's, beside this one."""
    filled = [k for k, cell in enumerate(line.cells) if cell]
    gaps = (left + 1 for left, right in pairwise(filled) if right - left > GAP)
    end = next((k for k in gaps if any(map(is_rhs, line.cells[:k]))), None)
    return end if end and any(read_cell(cell).is_number for cell in line.cells[end:]) else None


def _is_upper_heading(row: NumberRow, header: Line, at: int) -> bool:
    """Whether a row of costs is a header's first line, as in "Basis Cb P0 3 2 0" over "P1 P2"."""
    words = [k for k, cell in enumerate(row.cells) if cell.value is None]
    is_clear = not any(header.cells[k] for k in words if k < len(header.cells))
    return row.at == at - 1 and is_clear and any(is_rhs(row.cells[k].text) for k in words)


def _under(upper: NumberRow, header: Line) -> Line:
    words = (cell.text if cell.value is None else "" for cell in upper.cells)
    pairs = zip_longest(header.cells, words, fillvalue="")
    return header._replace(cells=tuple(own or word for own, word in pairs))


def table_rows(lines: Sequence[Line], names: Names, size: int) -> list[NumberRow]:
    """`size` counts the constraints."""
    rows: list[NumberRow] = []
    header: Header | None = None
    group, inside, width = 0, 0, None
    for at, line in enumerate(lines):
        if header and _scope(header.line) != _scope(line):
            header = None
        wide = len(line.cells) > 1
        numbers = sum(read_cell(cell).is_number for cell in line.cells) if wide else 0
        if wide and _is_header(line, numbers, names):
            width = _own_width(line)
            headings = line._replace(cells=line.cells[:width])
            if rows and _is_upper_heading(rows[-1], line, at):
                headings, rows[-1] = _under(rows[-1], headings), rows[-1]._replace(is_heading=True)
            own = Header(headings, at, *names.of_header(headings.cells, size))
            if inside >= size and _is_remark(own, rows[-2 * size - 4 :], names):
                continue
            header = own
        elif numbers > 1 or (numbers and inside and len(line.cells) > 2):
            own_part = line._replace(cells=line.cells[:width]) if width else line
            rows.append(number_row(own_part, at, header, group, names))
            inside += 1
            continue
        else:
            width = None
        group, inside = group + 1, 0
    return rows
