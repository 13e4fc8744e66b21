"""Lining up words that only spaces divide: by where they stand, or else by their order."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import chain
from math import inf
from typing import NamedTuple

from grader.transcript.cells import read_cell
from grader.transcript.labels import is_basic_cost, is_indexed, is_rhs, symbol_in

_PROSE_WORD = re.compile(r"[^\W\d_]{3}[^\d¼-¾⅐-⅞]*")  # Most words on a page, and not worth parsing.


class Word(NamedTuple):
    """Text with its extent across the page, in characters or points."""

    text: str
    start: float
    end: float


def is_number(text: str) -> bool:
    return not _PROSE_WORD.fullmatch(text) and read_cell(text).is_number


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


def _stretches(rows: list[list[Word]]) -> list[float]:
    """Where each stretch of the page that words overlap in begins."""
    starts: list[float] = []
    reach = -inf
    for _, start, end in sorted(chain(*rows), key=lambda word: word.start):
        if start >= reach:
            starts.append(start)
        reach = max(reach, end)
    return starts


def _shares_a_cell(row: list[Word], columns: list[int]) -> bool:
    pairs = zip(row, columns, strict=True)
    return any(columns.count(k) > 1 and is_entry(word.text) for word, k in pairs)


def _fits_header(header: list[str], columns: list[tuple[str, ...]]) -> bool:
    """Whether its names stand with no gap between them, and few columns of numbers outside them."""
    named = [k for k, cell in enumerate(header) if symbol_in(cell)]
    firm = (k for k, cell in enumerate(header) if _is_variable(cell) or (k > 1 and is_rhs(cell)))
    first, last = next(firm, named[0]), max(k for k, cell in enumerate(header) if cell)
    before = sum(not header[k] and any(map(is_number, columns[k])) for k in range(first))
    beyond = sum(any(map(is_number, column)) for column in columns[last + 1 :])
    return all(header[first:last]) and max(before, beyond) < 3


def _columns(rows: list[list[Word]]) -> list[list[int]] | None:
    """Each word's column. None if a row is out of line: it then shares a cell with its neighbour,
    or makes a column of its own."""
    starts = _stretches(rows)
    found = [[bisect_right(starts, word.start) - 1 for word in row] for row in rows]
    if any(map(_shares_a_cell, rows, found)):
        return None
    table = _table(rows, found)
    columns = list(zip(*table, strict=True))
    if header := next((row for row in table if is_header([*filter(None, row)])), None):
        return found if _fits_header(header, columns) else None
    return None if any(sum(map(bool, column)) == 1 for column in columns[1:-1]) else found


def _is_variable(text: str) -> bool:
    return is_indexed(symbol_in(text))


def is_entry(text: str) -> bool:
    return is_number(text) or _is_variable(text)


def _table(rows: list[list[Word]], columns: list[list[int]]) -> list[list[str]]:
    table = [[""] * (max(map(max, columns)) + 1) for _ in rows]
    for cells, row, own in zip(table, rows, columns, strict=True):
        for word, k in zip(row, own, strict=True):
            cells[k] = f"{cells[k]} {word.text}".strip()
    return table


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


def _split_header(row: list[str], costs_first: bool) -> tuple[str, list[str], list[str]]:
    """What stands over the costs, over the numbers before the variables, and from those on."""
    named = (j for j, cell in enumerate(row) if symbol_in(cell))
    start = next((j for j, cell in enumerate(row) if _is_variable(cell)), next(named))
    if start > 1 and row[start - 1] in ("z", "Z"):
        start -= 1
    basic_cost = next(filter(is_basic_cost, row[:start]), "")
    leading = [
        cell
        for j, cell in enumerate(row[:start])
        if (is_rhs(cell) and (j > 0 or cell != "B")) or (cell == basic_cost and not costs_first)
    ]
    return basic_cost if costs_first else "", leading, row[start:]


def _in_sequence(rows: list[list[str]]) -> list[list[str]]:
    """With no visual alignment, line the rows up on their labels and the header on its names."""
    split = {k: _split_row(row) for k, row in enumerate(rows) if not is_header(row)}
    costs_first = any(before for before, _, _ in split.values())
    table: list[list[str]] = []
    lead = names = 0
    for k, row in enumerate(rows):
        if k in split:
            before, label, rest = split[k]
            table.append([before, label, *[""] * min(lead, lead + names - len(rest)), *rest])
            continue
        cost, leading, rest = _split_header(row, costs_first)
        lead, names = len(leading), sum(map(_is_variable, row))
        # A lone row over the header holds the variables' costs.
        if k - 1 in split and k - 2 not in split and len(split[k - 1][2]) <= names + 1:
            table[-1] = ["", split[k - 1][1], *[""] * lead, *split[k - 1][2][-names:]]
        table.append([cost, "", *leading, *rest])
    return table


def aligned(rows: list[list[Word]]) -> list[list[str]]:
    """The rows of one table as cells in columns."""
    texts = [[word.text for word in row] for row in rows]
    if len(set(map(len, texts))) == 1:
        return texts
    found = _columns(rows)
    if found and _in_line(rows, found):
        return _table(rows, found)
    return _in_sequence(texts)
