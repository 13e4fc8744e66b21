"""The instructor's own tables: rosters and an LMS's exports in, CSV out."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from grader.errors import InputError
from grader.reading.files.decoding import decode, load
from grader.reading.files.detect import OLE, ZIP, read_files
from grader.transcript.place import Line, Place


def _delimiter(text: str) -> str:
    """The one that the most lines hold equally often, outside quotes."""
    if match := re.match(r'"?sep=(.)"?\n', text):
        return match[1]
    lines = [line for line in re.sub(r'"[^"]*"', "", text).split("\n")[:200] if line.strip()]

    def evenness(mark: str) -> int:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        # A comma may stand inside a name, or in a number, in a file that another mark divides.
        return max(counts.values(), default=0) * (2 if mark == "," else 3)

    return max("\t;|,", key=evenness) if any(map(evenness, "\t;|,")) else ","


def csv_rows(text: str) -> list[tuple[int, list[str]]]:
    """Each row with the number of its line."""
    mark = _delimiter(text)
    # A worksheet holds each student's whole online text in one cell.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    reader = csv.reader(
        io.StringIO(re.sub(r'\A"?sep=."?(?=\n)', "", text)), delimiter=mark, skipinitialspace=True
    )
    try:
        return [(reader.line_num, row) for row in reader]
    except csv.Error as error:
        raise InputError(f"this is not a table ({error})", f"line {reader.line_num}") from None


def read_table(path: Path) -> list[Line]:
    """CSV, a plain list, a spreadsheet or a Word table."""
    data = load(path)
    try:
        if not data.startswith((ZIP, OLE, b"%PDF")):
            return [
                Line(tuple(row), Place(path.name, "line", "", k))
                for k, row in csv_rows(decode(data))
            ]
        source = read_files([(path.name, data)], hidden=True)
        if source.unread and not source.lines:
            raise InputError(source.unread[0].cause)
    except InputError as error:
        raise error.within(str(path)) from None
    return list(source.lines)


def as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    risky = re.match(r"\s*[-=+@\t\r]", cell) and not re.fullmatch(r"-?[\d.,]*", cell)
    return f"'{cell}" if risky else cell


def csv_bytes(
    rows: Iterable[Sequence[str]], delimiter: str = ",", *, guarded: bool = True
) -> bytes:
    """With the byte-order mark that tells Excel it is UTF-8."""
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(
        map(as_text, row) if guarded else row for row in rows
    )
    return stream.getvalue().encode("utf-8-sig")
