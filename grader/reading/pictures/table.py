"""Rows of words to rows of cells, in columns: by the ruled lines, or else by where they stand."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, pairwise
from statistics import median
from string import ascii_uppercase
from typing import NamedTuple

from grader.reading.pictures.seen import Text, around
from grader.reading.pictures.spelling import in_one_script
from grader.transcript.cells import read_cell
from grader.transcript.labels import is_indexed, symbol_in
from grader.transcript.place import Box

# In heights of a digit.
CELL_GAP = 1.3
NEW_COLUMN = 2.0
WIDEST_TABLE = 60


class Row(NamedTuple):
    """`walls` are where upright lines cross it."""

    words: list[Text]
    walls: list[int]


def _is_entry(text: str) -> bool:
    return read_cell(text).is_number or is_indexed(symbol_in(text))


def _one(words: Sequence[Text]) -> Text:
    text = in_one_script(" ".join(word.text for word in words))
    # An operator has a space on both sides or on neither: "x4+" would be a name.
    text = re.sub(r"(?<=\w)([-+=]) ", r" \1 ", text)
    return Text(re.sub(r"^- (?=\S)", "-", text), around(word.box for word in words))


def _cells(row: Row, unit: int) -> list[Text]:
    """Near words are one cell, as in "2M - 3", unless each is an entry by itself."""
    lots = [[row.words[0]]]
    for last, word in pairwise(row.words):
        walled = any(last.box.right - 3 <= x <= word.box.left for x in row.walls)
        far = word.box.left - last.box.right > CELL_GAP * unit
        if walled or far or (_is_entry(last.text) and _is_entry(word.text)):
            lots.append([])
        lots[-1].append(word)
    return [_one(lot) for lot in lots]


def _is_tabular(cells: Sequence[Text]) -> bool:
    """An equation, however widely it is spaced, is a sentence."""
    related = any(re.search(r"[=<>≤≥]", cell.text) for cell in cells)
    entries = sum(_is_entry(cell.text) or len(cell.text) < 4 for cell in cells)
    numbers = sum(read_cell(cell.text).is_number for cell in cells)
    if related and 2 * numbers <= len(cells):
        return False
    return 1 < len(cells) <= WIDEST_TABLE and entries >= len(cells) / 3


def _spans(cells: Sequence[Text], walls: Sequence[int]) -> list[Box]:
    """A cell alone between two walls fills that space, to whichever side it is set."""
    spans = []
    for box in (cell.box for cell in cells):
        left = max((x for x in walls if x <= box.left), default=None)
        right = min((x for x in walls if x >= box.right - 3), default=None)
        if left is None or right is None or sum(left <= c.box.left < right for c in cells) > 1:
            spans.append(box)
        else:
            spans.append(box._replace(left=left + 4, right=right - 4))
    return spans


def _matched(spans: Sequence[Box], columns: Sequence[Box], unit: int) -> list[tuple[int, bool]]:
    """For each cell in order, its column; or with False, the column before which it opens one."""

    def distance(a: Box, b: Box) -> float:
        apart = max(0, a.left - b.right, b.left - a.right)
        return apart + abs(a.left + a.right - b.left - b.right) / 100

    # With a cell for every column, headings may be set to the left and numbers to the right.
    fresh = NEW_COLUMN * unit * (1 + 2 * len(spans) * (len(spans) == len(columns)))

    @cache
    def best(i: int, j: int) -> tuple[float, tuple[tuple[int, bool], ...]]:
        if i == len(spans):
            return 0.0, ()
        ways = []
        if j == len(columns) or spans[i].left < columns[j].right:
            cost, rest = best(i + 1, j)
            ways.append((cost + fresh, ((j, False), *rest)))
        if j < len(columns):
            cost, rest = best(i + 1, j + 1)
            ways += [(cost + distance(spans[i], columns[j]), ((j, True), *rest)), best(i, j + 1)]
        return min(ways)

    return list(best(0, 0)[1])


def _in_columns(block: Sequence[Row], unit: int) -> list[list[Text]]:
    """The fullest row sets the columns, and each other row is fitted to them."""
    columns: list[tuple[Box, dict[int, Text]]] = []
    for at in sorted(range(len(block)), key=lambda at: -len(block[at].words)):
        cells, spans = block[at].words, _spans(*block[at])
        places = _matched(spans, [span for span, _ in columns], unit)
        for cell, span, (j, known) in reversed(list(zip(cells, spans, places, strict=True))):
            if known:
                columns[j] = around([columns[j][0], span]), columns[j][1] | {at: cell}
            else:
                columns.insert(j, (span, {at: cell}))
    boxes = [around(cell.box for cell in row.words) for row in block]
    return [
        [
            own.get(at, Text("", span._replace(top=box.top, bottom=box.bottom)))
            for span, own in columns
        ]
        for at, box in enumerate(boxes)
    ]


def _is_sheet_margin(cells: Sequence[Text]) -> bool:
    """The letters over a spreadsheet's columns: A, B, C."""
    letters = [cell.text.upper() for cell in cells if cell.text]
    steps = sum(len(a + b) == 2 and a + b in ascii_uppercase for a, b in pairwise(letters))
    return steps >= max(3, len(letters) / 2)


def _without_margins(rows: Sequence[Row]) -> Iterator[Row]:
    """A screenshot of a spreadsheet has letters over its columns and numbers beside its rows."""
    edge = 0
    for words, walls in rows:
        if _is_sheet_margin(words):
            first, second = [word.box for word in words if word.text.isalpha()][:2]
            half = (second.left - first.left) // 2
            edge = max((x for x in walls if x < first.left), default=first.left - half)
        elif kept := [w for w in words if w.box.right > edge + 3]:
            yield Row(kept, walls)


def _middle(row: Row) -> float:
    return median(word.box.middle for word in row.words)


def _blocks(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Rows with no blank line between them."""
    steps = [_middle(below) - _middle(above) for above, below in pairwise(rows)]
    start = 0
    for k, step in enumerate(steps):
        beside = [*steps[max(0, k - 1) : k], *steps[k + 1 : k + 2]]
        if step > 1.4 * min(beside, default=step) and step > 1.25 * median(steps):
            yield list(rows[start : k + 1])
            start = k + 1
    yield list(rows[start:])


def tabled(rows: Sequence[Row], unit: int) -> Iterator[list[Text]]:
    """`unit` is the height of a digit. A sentence is one cell, and a gap is none."""
    celled = list(_without_margins([Row(_cells(row, unit), row.walls) for row in rows]))
    for k, block in enumerate(_blocks(celled)):
        yield from [[]] * bool(k)
        for tabular, lot in groupby(block, lambda row: _is_tabular(row.words)):
            if tabular:
                yield from _in_columns(list(lot), unit)
            else:
                yield from ([_one(row.words)] for row in lot)
