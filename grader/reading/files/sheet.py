"""A spreadsheet's sheet as lines: its cells, and what lies over them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from grader.lp.numbers import show
from grader.reading.files.figures import Media
from grader.reading.files.flow import WIDEST
from grader.reading.files.limits import passed, within
from grader.reading.files.loose import split_lines
from grader.reading.files.signs import STRIKE, UNREAD, tidy, unstruck
from grader.reading.source import TASK_MARK, Picture, Source, Unread, trimmed
from grader.transcript.cells import read_cell
from grader.transcript.place import Line, Place
from grader.wording import Message


class Floating(NamedTuple):
    """A picture, or a box of text, with the cell of its top left corner."""

    row: int
    column: int
    media: Media
    texts: Sequence[str] = ()


@dataclass
class Sheet:
    """Only filled cells are held, so a stray one in a far corner costs nothing. It is
    `uncomputed` if a formula in it was saved without its value."""

    name: str
    cells: dict[tuple[int, int], str] = field(default_factory=dict)
    floating: list[Floating] = field(default_factory=list)
    uncomputed: bool = False
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def shown(self) -> dict[tuple[int, int], str]:
        """The task that an answer sheet carries is hidden on purpose, and is read all the same."""
        return {
            (row, column): text
            for (row, column), text in self.cells.items()
            if not (self.is_hidden or row in self.hidden_rows or column in self.hidden_columns)
            or text.startswith(TASK_MARK)
        }

    def formula_text(self, formula: str) -> str:
        """What stands for a formula with no value. One such as =1/2 is its own value."""
        self.uncomputed |= not read_cell(formula).is_number
        return formula or UNREAD


def float_text(value: float) -> str:
    """A spreadsheet's number: a cached 0.333… is the fraction that it stands for."""
    text = repr(value).removesuffix(".0")
    cell = read_cell(text)
    return show(cell.value) if cell.value is not None and not cell.places else text


def _unstruck(cells: dict[tuple[int, int], str]) -> dict[tuple[int, int], str]:
    """Rows with no gap between them are one table, which may be struck out whole."""
    if not any(STRIKE in text for text in cells.values()):
        return cells
    rows = sorted({row for (row, _), text in cells.items() if text})
    gaps_above = {row: row - k for k, row in enumerate(rows)}
    settled: dict[tuple[int, int], str] = {}
    for _, table in groupby(sorted(filter(cells.get, cells)), lambda at: gaps_above[at[0]]):
        places = list(table)
        settled |= zip(places, unstruck([cells[at] for at in places]), strict=True)
    return settled


def _cell_lines(sheet: Sheet, file: str) -> list[Line]:
    texts = ((at, tidy(text)) for at, text in _unstruck(sheet.shown()).items())
    filled = sorted((at, text) for at, text in texts if text.strip() and at[1] < WIDEST)
    rows: list[tuple[Sequence[str], Place]] = []
    last = size = 0
    for row, group in groupby(filled, lambda item: item[0][0]):
        own = {column: text for (_, column), text in group}
        within("cells", size := size + len(own) + max(own) // 10)
        place = Place(file, "sheet", sheet.name, row + 1)
        rows += [((), place)] * any(k not in sheet.hidden_rows for k in range(last + 1, row))
        rows.append(([own.get(column, "") for column in range(max(own) + 1)], place))
        last = row
    if all(len(row) < 2 for row, _ in rows):
        # A text file that was opened in a spreadsheet has each line in one cell.
        return split_lines([("".join(row), place) for row, place in rows])
    return [Line(trimmed([" ".join(cell.split()) for cell in row]), place) for row, place in rows]


def _with_floating(lines: list[Line], sheet: Sheet, file: str) -> tuple[list[Line], list[Picture]]:
    """Each goes in the first gap at or under its corner, so as not to part a table beside it."""
    waiting = sorted(
        [] if sheet.is_hidden else sheet.floating, key=lambda own: own[:2], reverse=True
    )
    placed: list[Line] = []
    pictures = []
    for line in (*lines, None):
        while waiting and (not line or (not line.cells and waiting[-1].row < line.place.row)):
            row, column, media, texts = waiting.pop()
            place = Place(file, "sheet", sheet.name, row + 1, column)
            placed.append(Line((), place, figure=True))
            placed += split_lines([(tidy(text), place) for text in texts])
            pictures.append(Picture(file, *media, place))
        placed += [line] if line else []
    return placed, pictures


def sheets_source(sheets: Sequence[Sheet], file: str) -> Source:
    lines: list[Line] = []
    pictures: list[Picture] = []
    for sheet in sheets:
        own, shown = _with_floating(_cell_lines(sheet, file), sheet, file)
        lines += own
        pictures += shown
    causes = [Message("reading.no-values")] * any(
        sheet.uncomputed and not sheet.is_hidden for sheet in sheets
    )
    if any(at[1] >= WIDEST and text for sheet in sheets for at, text in sheet.cells.items()):
        causes.append(passed("columns"))
    return Source(tuple(lines), tuple(pictures), tuple(Unread(file, cause) for cause in causes))
