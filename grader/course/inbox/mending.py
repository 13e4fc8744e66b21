"""Cells that were misread, put right before anything is made of them. No file is ever changed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.reading.source import Source
from grader.transcript.place import Line, Place


class Mend(NamedTuple):
    """The cell at position `cell` of the line at `place` was read as `was`, and says `reads`."""

    place: Place
    cell: int
    was: str
    reads: str


class Mended(NamedTuple):
    """A file's bytes, or what was read of them, with the instructor's corrections."""

    data: bytes | Source
    mends: tuple[Mend, ...]


def _line(line: Line, mends: Sequence[Mend]) -> Line:
    for place, at, was, reads in mends:
        if line.place == place and line.cells and (*line.cells[at : at + 1], "")[0] == was:
            cells = [*line.cells, *[""] * (at + 1 - len(line.cells))]
            cells[at] = reads
            line = line._replace(cells=tuple(cells))
    return line


def mended_lines(lines: Iterable[Line], mends: Sequence[Mend]) -> tuple[Line, ...]:
    """A correction leaves alone a cell that is no longer read as it was.

    >>> line = Line(("x1", "l/2"), Place("lab.pdf", "page", "1", 4))
    >>> mends = [Mend(line.place, 1, "l/2", "1/2"), Mend(line.place, 0, "x2", "x3")]
    >>> mended_lines([line], mends)[0].cells
    ('x1', '1/2')
    """
    return tuple(_line(line, mends) for line in lines)


def mended(source: Source, mends: Sequence[Mend]) -> Source:
    return replace(source, lines=mended_lines(source.lines, mends))
