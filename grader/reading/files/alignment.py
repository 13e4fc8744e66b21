"""Lining up words that only spaces divide: by where they stand, or else by their order."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from grader.transcript.cells import read_cell
from grader.transcript.labels import is_basic_cost, is_cost, is_indexed, is_ratio, is_rhs, symbol_in

MOST_ROWS_TO_MEND = 30


class Word(NamedTuple):
    """Text with its extent across the page, in characters or points."""

    text: str
    start: float
    end: float


def is_number(text: str) -> bool:
    return read_cell(text).is_number


def is_header(cells: Sequence[str]) -> bool:
    names = [symbol_in(cell) for cell in cells]
    # A condensed tableau may have a single column.
    if sum(map(is_indexed, names)) == 1 and 2 < len(cells) < 6 and any(map(is_rhs, cells[2:])):
        return not any(map(is_number, cells))
    return sum(map(bool, names)) >= max(2, len(cells) / 3) and (
        any(map(is_indexed, names)) or len(cells) > 3
    )


def is_tabular(cells: Sequence[str]) -> bool:
    filled = [cell.strip() for cell in cells if cell.strip()]
    numbers = sum(map(is_number, filled))
    return len(filled) > 1 and (numbers >= max(2, len(filled) / 2) or is_header(filled))


def _columns(rows: list[list[Word]]) -> list[list[int]] | None:
    """Each word's column: a stretch of the page that words overlap in. None if they are untidy."""
    spans: list[list[float]] = []
    for _, start, end in sorted((word for row in rows for word in row), key=lambda w: w.start):
        if spans and start < spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    starts = [start for start, _ in spans]
    found = [[bisect_right(starts, word.start) - 1 for word in row] for row in rows]
    table = _table(rows, found)
    # A row that is out of line shares a cell with its neighbour, or makes a column of its own.
    for row, own in zip(rows, found, strict=True):
        pairs = zip(row, own, strict=True)
        if any(own.count(k) > 1 and is_entry(word.text) for word, k in pairs):
            return None
    header = next((row for row in table if is_header([cell for cell in row if cell])), None)
    if header is None:
        lone = (sum(map(bool, column)) == 1 for column in list(zip(*table, strict=True))[1:-1])
        return None if any(lone) else found
    named = [k for k, cell in enumerate(header) if symbol_in(cell)]
    end = max(k for k, cell in enumerate(header) if cell)
    beyond = sum(
        any(is_number(cell) for cell in column)
        for column in list(zip(*table, strict=True))[end + 1 :]
    )
    first = next(
        (
            k
            for k, cell in enumerate(header)
            if is_indexed(symbol_in(cell)) or (k > 1 and is_rhs(cell))
        ),
        named[0],
    )
    columns = zip(header[:first], zip(*table, strict=True), strict=False)
    unheaded = sum(not name and any(map(is_number, column)) for name, column in columns)
    return found if all(header[first:end]) and max(beyond, unheaded) < 3 else None


def is_entry(text: str) -> bool:
    return is_number(text) or is_indexed(symbol_in(text))


def _table(rows: list[list[Word]], columns: list[list[int]]) -> list[list[str]]:
    table = [[""] * (max(map(max, columns)) + 1) for _ in rows]
    for cells, row, own in zip(table, rows, columns, strict=True):
        for word, k in zip(row, own, strict=True):
            cells[k] = f"{cells[k]} {word.text}".strip()
    return table


def _shape(row: list[Word]) -> list[bool]:
    return [is_number(word.text) for word in row[:-1]]


def _mended(rows: list[list[Word]]) -> list[list[int]] | None:
    """One row that is out of line takes the columns of a row of its own shape."""
    for at in range(len(rows) if len(rows) <= MOST_ROWS_TO_MEND else 0):
        others = [*rows[:at], *rows[at + 1 :]]
        alike = [k for k, row in enumerate(others) if _shape(row) == _shape(rows[at])]
        if alike and (found := _columns(others)) and _in_line(others, found):
            return [*found[:at], found[alike[0]], *found[at:]]
    return None


def _in_line(rows: list[list[Word]], columns: list[list[int]]) -> bool:
    """Whether most words share an edge or a centre with their column, as chance would not."""
    lots = defaultdict(list)
    for row, own in zip(rows, columns, strict=True):
        for (_, start, end), k in zip(row, own, strict=True):
            lots[k].append((start, end, (start + end) / 2))
    near = 0.6 * min((word.end - word.start) / len(word.text) for row in rows for word in row)
    agreeing = sum(
        max(
            sum(abs(a - b) <= near for b in edges)
            for edges in zip(*lot[:12], strict=True)
            for a in edges
        )
        - 1
        for lot in lots.values()
    )
    return agreeing >= 0.85 * sum(len(lot[:12]) - 1 for lot in lots.values())


def _split_row(cells: list[str]) -> tuple[str, str, list[str]]:
    """The number before the label, the label, and what follows."""
    first = next(
        (k for k in range(len(cells) - 1) if is_number(cells[k]) and is_number(cells[k + 1])), 0
    )
    labels = [k for k, cell in enumerate(cells[: first + 3]) if not is_number(cell)]
    labels = [k for k in labels if sum(map(is_number, cells[k:])) >= max(2, len(cells[k:]) / 2)]
    if not labels:
        return "", "", cells
    at = labels[-1]
    return (cells[at - 1] if at and is_number(cells[at - 1]) else ""), cells[at], cells[at + 1 :]


def _in_sequence(rows: list[list[str]]) -> list[list[str]]:
    """With no visual alignment, line the rows up on their labels and the header on its names."""
    split = {k: _split_row(row) for k, row in enumerate(rows) if not is_header(row)}
    costs_first = any(before for before, _, _ in split.values())
    sizes = {len(rest) for before, _, rest in split.values() if before}
    for k, (_, label, rest) in split.items():
        # A row that lacks its label has its cost all the same.
        if not label and len(rest) - 1 in sizes and split.get(k + 1, split[k])[1]:
            split[k] = rest[0], "", rest[1:]
    table: list[list[str]] = []
    lead, width = 0, 0
    for k, row in enumerate(rows):
        if k in split:
            before, label, rest = split[k]
            table.append([before, label, *[""] * max(0, min(lead, width - len(rest))), *rest])
            continue
        firm = [j for j, cell in enumerate(row) if is_indexed(symbol_in(cell))]
        start = firm[0] if firm else next(j for j, cell in enumerate(row) if symbol_in(cell))
        if start and row[start - 1] in ("z", "Z") and start > 1:
            start -= 1
        basic_cost = next(filter(is_basic_cost, row[:start]), "")
        leading = [
            cell
            for j, cell in enumerate(row[:start])
            if (is_rhs(cell) and (j > 0 or cell != "B")) or (cell == basic_cost and not costs_first)
        ]
        lead, width = len(leading), len(leading) + len(firm)
        if k - 1 in split and len(split[k - 1][2]) <= len(firm) + 1 and k - 2 not in split:
            table[-1] = ["", split[k - 1][1], *[""] * lead, *split[k - 1][2][-len(firm) :]]
        table.append([basic_cost if costs_first else "", "", *leading, *row[start:]])
    return table


def aligned(rows: list[list[Word]]) -> list[list[str]]:
    """The rows of one table as cells in columns."""
    texts = [[word.text for word in row] for row in rows]
    headers = [len(row) for row in texts if is_header(row)]
    if len(set(map(len, texts))) == 1:
        return texts
    # So few words may line up by chance, and with none missing their order is enough.
    split = (_split_row(row) for row in texts if not is_header(row))
    sizes = {len(rest) + (label == "=") for _, label, rest in split if label and not is_cost(label)}
    named = {
        sum(is_indexed(symbol_in(cell)) for cell in row) + 1 for row in texts if is_header(row)
    }
    if sizes == named and max(sizes, default=5) < 5 and not any(map(is_ratio, chain(*texts))):
        return _in_sequence(texts)
    found = _columns(rows)
    # Rows with empty cells can only go by position, however rough it is.
    widths = sorted(len(row) for row in texts[1:] if not is_header(row))
    holed = bool(widths) and widths[(len(widths) - 1) // 2] < max(headers, default=widths[-1]) - 2
    if not (found and (holed or _in_line(rows, found))):
        found = _mended(rows)
    return _table(rows, found) if found else _in_sequence(texts)
