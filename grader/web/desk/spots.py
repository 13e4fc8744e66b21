"""Which lines and cells of a student's file a finding is about."""

import re
from collections.abc import Sequence

from grader.marking.findings import Finding
from grader.marking.result import Part
from grader.transcript.place import Line, Place
from grader.wording import Message

Spots = dict[int, set[int]]
"""By a line's position, its cells. With no cells, it is the whole line."""


def place_of(finding: Finding) -> Place | None:
    """A finding that has no `place` of its own may still name one in its message."""
    named = finding.values.get("place")
    if finding.place or not isinstance(named, Message) or "row" not in named.values:
        return finding.place
    file, area, row = (named.values[key] for key in ("file", "area", "row"))
    return Place(file, named.key.rpartition("-")[2], area, row)  # type: ignore[arg-type]


def positions_of(lines: Sequence[Line], place: Place) -> list[int]:
    return [k for k, line in enumerate(lines) if line.place[:4] == place[:4]]


def _in_tableau(finding: Finding, part: Part, lines: Sequence[Line]) -> Spots:
    grid, spots = part.tableaus[(finding.tableau or 1) - 1].grid, Spots()
    for row, column in finding.spots:
        written = grid[row]
        for at in (at for at in positions_of(lines, written.place) if lines[at].cells):
            cell = written.place.column - lines[at].place.column + column
            # The cells of an equation are its terms, which the file's line does not keep apart.
            same = lines[at].cells[cell : cell + 1] == written.cells[column : column + 1]
            spots.setdefault(at, set()).update([cell] * same)
    whole = (at for line in grid for at in positions_of(lines, line.place) if lines[at].cells)
    return spots or {at: set() for at in whole}


def table_around(lines: Sequence[Line], at: int) -> range:
    """The rows of the table that has this line; or the line alone, if it is no row."""

    def is_row(k: int) -> bool:
        within = 0 <= k < len(lines) and lines[k].place[:3] == lines[at].place[:3]
        return within and len(lines[k].cells) > 1

    start, stop = at, at + 1
    while is_row(at) and is_row(start - 1):
        start -= 1
    while is_row(at) and is_row(stop):
        stop += 1
    return range(start, stop)


def _quoted(finding: Finding, lines: Sequence[Line]) -> list[int]:
    quote = re.sub(r"\s", "", str(finding.values.get("written", "")))[:30]
    found = (k for k, line in enumerate(lines) if quote and quote in re.sub(r"\s", "", line.text))
    return list(found)[-1:]


def spots_of(finding: Finding, part: Part, lines: Sequence[Line]) -> Spots:
    if finding.tableau and finding.tableau <= len(part.tableaus):
        return _in_tableau(finding, part, lines)
    found = positions_of(lines, place) if (place := place_of(finding)) else _quoted(finding, lines)
    figures = [at for at in found if lines[at].figure]
    written = [at for at in found if lines[at].cells]
    if finding.code == "unreadable-table" and written:
        written = list(table_around(lines, written[0]))
    chosen = figures if figures and (finding.code == "in-picture" or not written) else written
    return {at: set() for at in chosen}
