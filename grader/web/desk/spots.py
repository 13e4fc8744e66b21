"""Which lines and cells of a student's file a finding is about."""

import re
from collections.abc import Iterator, Sequence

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


def _at(lines: Sequence[Line], place: Place) -> list[int]:
    return [k for k, line in enumerate(lines) if line.place[:4] == place[:4]]


def _in_tableau(finding: Finding, part: Part, lines: Sequence[Line]) -> Spots:
    grid, spots = part.tableaus[(finding.tableau or 1) - 1].grid, Spots()
    for row, column in finding.spots:
        written = grid[row]
        for at in (at for at in _at(lines, written.place) if lines[at].cells):
            cell = written.place.column - lines[at].place.column + column
            # The cells of an equation are its terms, which the file's line does not keep apart.
            same = lines[at].cells[cell : cell + 1] == written.cells[column : column + 1]
            spots.setdefault(at, set()).update([cell] * same)
    whole = (at for line in grid for at in _at(lines, line.place) if lines[at].cells)
    return spots or {at: set() for at in whole}


def _table_from(lines: Sequence[Line], start: int) -> Iterator[int]:
    yield start
    for at in range(start + 1, len(lines)):
        if len(lines[at].cells) < 2:
            return
        yield at


def _quoted(finding: Finding, lines: Sequence[Line]) -> list[int]:
    quote = re.sub(r"\s", "", str(finding.values.get("written", "")))[:30]
    found = (k for k, line in enumerate(lines) if quote and quote in re.sub(r"\s", "", line.text))
    return list(found)[-1:]


def spots_of(finding: Finding, part: Part, lines: Sequence[Line]) -> Spots:
    if finding.tableau and finding.tableau <= len(part.tableaus):
        return _in_tableau(finding, part, lines)
    found = _at(lines, place) if (place := place_of(finding)) else _quoted(finding, lines)
    figures = [at for at in found if lines[at].figure]
    written = [at for at in found if lines[at].cells]
    if finding.code == "unreadable-table" and written:
        written = list(_table_from(lines, written[0]))
    chosen = figures if figures and (finding.code == "in-picture" or not written) else written
    return {at: set() for at in chosen}


def lines_read(part: Part, lines: Sequence[Line]) -> set[int]:
    """The lines that the part's marks now rest on, as far as it tells."""
    places = {line.place[:4] for tableau in part.tableaus for line in tableau.grid}
    said = {"".join(text.split()) for text in part.written}
    return {
        at
        for at, line in enumerate(lines)
        if line.text and (line.place[:4] in places or "".join(line.text.split()) in said)
    }
