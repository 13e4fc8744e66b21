"""Documents as a flow of paragraphs and tables, and the flow as lines."""

import re
from collections.abc import Iterator
from itertools import chain, count, groupby
from typing import TYPE_CHECKING, NamedTuple

from grader.reading.files.figures import INLINE, Figures, without_figures
from grader.reading.files.limits import LIMITS, passed, within
from grader.reading.files.loose import LONGEST_ROW, split_lines
from grader.reading.files.signs import (
    UNREAD,
    is_one_formula,
    quotient,
    struck,
    tidy,
    unstruck,
    unstruck_line,
    without_white,
)
from grader.reading.files.text import has_markup, with_strokes, without_markup
from grader.reading.source import Picture, Source, Unread, trimmed
from grader.transcript.place import Line, Place
from grader.wording import Message

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

WIDEST = LIMITS["columns"]


class Box(NamedTuple):
    """A table's cell."""

    content: "Flow"
    columns: int = 1
    rows: int = 1


Flow = list[str | list[list[Box]]]


def span(text: str | None) -> int:
    return min(int(text), WIDEST) or 1 if text and text.isdecimal() and len(text) < 9 else 1


def fenced(opening: str, inner: str, closing: str) -> str:
    """The brackets round a matrix, or a system's brace, belong to none of its cells."""
    return inner if "\n" in inner else opening + inner + closing


def mathml(element: "Element") -> str:
    shown = [child for child in element if not child.tag.startswith(("annotation", "mphantom"))]
    inner = [mathml(child) for child in shown]
    if element.tag == "mfrac" and len(inner) == 2:
        return quotient(*inner)
    if element.tag == "menclose" and "strike" in element.get("notation", ""):
        return struck("".join(inner))
    if element.tag == "mfenced":
        return fenced(element.get("open", "("), ";".join(inner), element.get("close", ")"))
    if any("\n" in text for text in inner):
        inner = [text for text in inner if text.strip("()[]{}|‖")]
    separator = {"mtable": "\n", "mtr": "\t"}.get(element.tag, "")
    return (element.text or "").strip() + separator.join(inner)


def _paragraph(text: str) -> str:
    """A picture among the words or cells of a line keeps its place there."""
    text = tidy(without_figures(unstruck_line(text)))
    text = text.replace(INLINE, UNREAD * bool(text.replace(INLINE, "").strip()))
    pieces = re.split(" {2,}", text.strip(" ")) if "=" in text and "\t" not in text else []
    return " ".join(pieces) if pieces[1:] and is_one_formula(pieces) else text


def _cell(text: str) -> str:
    return " ".join(tidy(without_white(without_figures(text))).replace(INLINE, UNREAD).split())


def _holds_work(box: Box) -> bool:
    """Whether a cell only frames something larger: a table, or many lines."""
    texts = [item for item in box.content if isinstance(item, str)]
    return len(texts) < len(box.content) or len("\n".join(texts).strip().split("\n")) > 3


def _unframed(flow: Flow) -> Iterator[str | list[list[Box]]]:
    for item in flow:
        if isinstance(item, str):
            yield from item.split("\n")
        elif all(len(row) < 2 for row in item) or any(_holds_work(b) for row in item for b in row):
            for box in (box for row in item for box in row):
                yield from (*_unframed(box.content), "")
        else:
            yield item


def _grid(table: list[list[Box]]) -> Iterator[list[str]]:
    covered: dict[int, int] = {}
    for at, row in enumerate(table):
        cells: list[str] = []
        for box in row:
            while covered.get(len(cells), -1) >= at:
                cells.append("")
            covered |= dict.fromkeys(range(len(cells), len(cells) + box.columns), at + box.rows - 1)
            cells += [" ".join(map(str, box.content)), *[""] * (box.columns - 1)]
            if len(cells) > WIDEST:
                break
        yield cells


class _Lines:
    def __init__(self, file: str, figures: Figures) -> None:
        self.file, self.figures, self.size = file, figures, 0
        self.lines: list[Line] = []
        self.pictures: list[Picture] = []
        self.cuts: dict[str, Message] = {}
        self.paragraphs, self.tables = count(1), count(1)

    def _show(self, text: str, place: Place) -> None:
        if shown := self.figures.shown_in(text):
            self.lines.append(Line((), place, figure=True))
            self.pictures += [Picture(self.file, *media, place) for media in shown]

    def add_paragraphs(self, paragraphs: list[str]) -> None:
        own = {Place(self.file, "line", "", next(self.paragraphs)): text for text in paragraphs}
        texts = [(_paragraph(text), place) for place, text in own.items()]
        for text, _ in texts:
            self.size += len(text.split()) + text.count("\t") + text.count(";") + 1
            if text[LONGEST_ROW:].strip(" \t,;"):
                self.cuts["line"] = Message("reading.line-length", {"limit": LONGEST_ROW})
        within("cells", self.size)
        for line in split_lines(texts):
            if line.cells or not self.figures.shown_in(own[line.place]):
                self.lines.append(line)
            self._show(own[line.place], line.place)

    def add_table(self, table: list[list[Box]]) -> None:
        place = Place(self.file, "table", str(next(self.tables)), 0)
        grid = []
        for cells in _grid(table):
            self.size += len(cells)
            within("cells", self.size)
            grid.append(cells)
        texts = map(_cell, unstruck([*map(with_strokes, chain(*grid))]))
        for row, cells in enumerate(grid, 1):
            own = trimmed([next(texts) for _ in cells])
            self.lines.append(Line(own[:WIDEST], place._replace(row=row)))
            if own[WIDEST:]:
                self.cuts["columns"] = passed("columns")
        # Its pictures follow it, so as not to part its rows.
        end = len(self.lines)
        for row, cells in enumerate(grid, 1):
            for column, text in enumerate(cells):
                if not text.isascii():
                    self._show(text, place._replace(row=row, column=column))
        self.lines += [Line((), place)] * (len(self.lines) == end)


def flow_source(flow: Flow, file: str, figures: Figures, *, marked_up: bool = False) -> Source:
    """Text that is `marked_up` may be Markdown or LaTeX; any other only if it plainly is."""
    made = _Lines(file, figures)
    for is_text, items in groupby(_unframed(flow), lambda item: isinstance(item, str)):
        if is_text:
            text = "\n".join(map(str, items))
            text = without_markup(text) if marked_up or has_markup(text) else with_strokes(text)
            made.add_paragraphs(text.split("\n"))
            continue
        for table in items:
            assert not isinstance(table, str)
            made.add_table(table)
    cuts = (Unread(file, cause) for cause in made.cuts.values())
    return Source(tuple(made.lines), tuple(made.pictures), tuple(cuts))
