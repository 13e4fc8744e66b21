"""Lines of text to cells: split at tabs, bars, commas or spaces, and lined up in columns."""

import csv
import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from grader.reading.files.alignment import Word, aligned, is_entry, is_header, is_number, is_tabular
from grader.reading.source import trimmed
from grader.transcript.place import Line, Place

_RULE = re.compile(r"[\s|+:=_─-╿—-]*(?:[-=_─━═—]{3}|:-|-:)[\s|+:=_─-╿—-]*")
_BAR = re.compile(r"[|│┃║]")
# Spaces round a sign inside "4/5 - M" or "Cj - Zj" do not part cells.
_WORD = re.compile(r"(?:Row \d|\S+)(?: [-+−–=] \S+)*")
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NO_CELL = re.compile(r"\S\s{2,}\S|\d\s+[-−–]?\d+$|\([^()]*$")
_PROSE = re.compile(r"[,;]\s|[<>≤≥]=?\s*\d")
LONGEST_ROW = 20_000


def _is_crowded(phrase: str) -> bool:
    """Whether single spaces part cells in it. "4/5 - M" is one cell, and "0 -M" is two."""
    words = _WORD.findall(phrase)
    if len(words) < 2:
        return False
    if is_number(phrase):
        mixed = re.match(r"\D?(\d{1,9}) (\d{1,9})/(\d{1,9})", phrase)
        improper = mixed and (mixed[1] == "0" or int(mixed[2]) >= int(mixed[3]))
        return all(map(is_number, words)) and bool(
            words[-1][0] in "-−–"
            or len(words) > 2
            or improper
            or "/" in words[0]
            or "/" not in phrase
        )
    return any(map(is_entry, words)) or is_tabular(words)


def _words(text: str) -> list[Word]:
    """The cells of a line that only spaces divide; none if it is prose."""
    phrases = [Word(m[0], *m.span()) for m in _PHRASE.finditer(text)]
    if _PROSE.search(text.replace("<0", "")):
        return []
    crowded = any(map(_is_crowded, (phrase.text for phrase in phrases)))
    best = _parted(text) if crowded or len(phrases) < 3 else phrases
    return best if is_tabular([word.text for word in best]) else []


def _delimiter(texts: Sequence[str]) -> str | None:
    """The separator of a CSV file: the one that makes the most cells of numbers."""

    numbered = sum(any(map(str.isdigit, text)) for text in texts[:2000])

    def score(delimiter: str) -> int:
        rows = (_delimited(text, delimiter) for text in texts[:2000] if text.count(delimiter) > 1)
        # Decimal commas between spaces look like separators too, as do those of a vector.
        whole = [row for row in rows if not any(map(_NO_CELL.search, row)) and is_tabular(row)]
        # A few lists of numbers in a long report do not make it a table.
        return sum(sum(map(is_number, row)) for row in whole) * (10 * len(whole) > numbered)

    best = max(";,", key=score)
    others = sum(text.count("\t") + text.count("|") for text in texts)
    padded = sum(text.endswith(best * 2) for text in texts)
    return best if (score(best) > max(5, others / 2) or padded > 1) else None


def _delimited(text: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        return [text]


def _marked_cells(text: str, delimiter: str | None) -> list[str] | None:
    """The cells of a line whose separators are explicit."""
    if len(_BAR.findall(text)) > 1:
        inner = text.strip()
        cells = _BAR.split(inner)[bool(_BAR.match(inner)) :]
        # Bars that only fence off the labels and the right-hand side leave spaces to part the rest.
        fenced = any(not is_number(cell) and _words(cell) for cell in cells)
        return None if fenced else cells
    if "\t" in text.strip() or (text.startswith("\t") and not _words(text)):
        return _delimited(text, "\t") if '"' in text else text.split("\t")
    if delimiter and (delimiter in text or text.startswith('"')):
        cells = _delimited(text, delimiter)
        prose = all(cells) and '"' not in text and not is_tabular(cells)
        return [text] if prose and re.search(r"=|\(", text) else cells
    return None


def _placed(words: list[Word], phrases: list[Word]) -> list[Word]:
    """On a page, the words take the true extent of the phrases that they are part of."""
    if not phrases or not words:
        return words
    spots = [
        start + (end - start) * min(k, len(text)) / len(text)
        for text, start, end in phrases
        for k in range(len(text) + 2)
    ]
    return [Word(text, spots[int(start)], spots[int(end)]) for text, start, end in words]


def _parted(text: str) -> list[Word]:
    return [Word(m[0], *m.span()) for m in _WORD.finditer(text)]


class _Text(NamedTuple):
    """A line. On a page, its text is its `phrases` joined by two spaces."""

    text: str
    phrases: list[Word]

    def words(self, split: Callable[[str], list[Word]]) -> list[Word]:
        return _placed(split(_BAR.sub(" ", self.text)), self.phrases)


def _in_columns(lines: list[_Text], rows: list[list[Word]]) -> list[list[str]]:
    """Where single spaces part a table's cells, "1 2/3" is two of them if the row has room."""
    if any(_is_crowded(phrase) for line in lines for phrase in _PHRASE.findall(line.text)):
        widest = max(map(len, rows))
        rows = [
            parted if len(parted) <= widest or is_header([word.text for word in parted]) else row
            for parted, row in zip((line.words(_parted) for line in lines), rows, strict=True)
        ]
    return aligned(rows)


def _spaced_cells(lines: list[_Text], known: Container[int]) -> Iterator[tuple[int, list[str]]]:
    """The cells of each line that stands in a table made with spaces."""
    words = [[] if k in known else line.words(_words) for k, line in enumerate(lines)]
    # A header may stand once for many tableaus, so blank lines do not end a table.
    for _, group in groupby(range(len(lines)), lambda k: bool(words[k]) or not lines[k].text):
        for table in _tables([k for k in group if words[k]], words):
            cells = _in_columns([lines[k] for k in table], [words[k] for k in table])
            yield from zip(table, cells, strict=True)


def _prose_cells(line: _Text) -> list[str]:
    """On a page, a name and its value may stand apart as cells do."""
    return [word.text for word in line.phrases] if len(line.phrases) == 2 else [line.text]


def split_lines(
    texts: Sequence[tuple[str, Place]], page: Mapping[Place, list[Word]] | None = None
) -> list[Line]:
    """Running text as lines of cells. Ruling lines are dropped. `page` has a page's phrases."""
    cut = ((re.sub(r"\s{200,}", "  ", text[:LONGEST_ROW]).rstrip(" "), at) for text, at in texts)
    kept = [(text, place) for text, place in cut if not _RULE.fullmatch(text[:300])]
    lines = [_Text(text, page[place] if page else []) for text, place in kept]
    delimiter = None if page else _delimiter([line.text for line in lines])
    marked = (_marked_cells(line.text, delimiter) for line in lines)
    cells = {k: own for k, own in enumerate(marked) if own is not None}
    cells |= dict(_spaced_cells(lines, cells))
    return [
        Line(trimmed(cells[k] if k in cells else _prose_cells(lines[k])), place)
        for k, (_, place) in enumerate(kept)
    ]


def _tables(filled: list[int], words: list[list[Word]]) -> list[list[int]]:
    """Each header starts a table, with the row of costs that may stand over it."""
    tables: list[list[int]] = [[]]
    for k in filled:
        if tables[-1] and is_header([word.text for word in words[k]]):
            over = tables[-1][-1] == k - 1 and k - 2 not in tables[-1]
            tables.append([tables[-1].pop()] if over else [])
        tables[-1].append(k)
    return [table for table in tables if table]
