"""Reading a roster, with or without headings."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from grader.course.tables import read_table
from grader.errors import InputError
from grader.transcript.place import Line
from grader.vocabulary import any_of, is_word

_KINDS = ("group", "variant", "number", "name", "last", "first", "middle", "email", "id")
_GROUP_LINE = re.compile(rf"(?:.*\s)?{any_of('sender.group')}[\s:№]+(\S*\d\S*|\w)[.:]?")
_TITLE = re.compile(rf"\b{any_of('roster.title')}\b|:$|^#")
_WHOLE = re.compile(r"(\d{1,6})(?:[.,]0*|\))?")


class Entry(NamedTuple):
    """`group` is as the roster writes it. `number` is None where order implies it, and
    `variant` where the number decides the problem."""

    name: str
    group: str = ""
    number: int | None = None
    email: str = ""
    lms_id: str = ""
    place: str = ""
    variant: int | None = None


def tidy(text: str) -> str:
    visible = re.sub(
        r"[\u200b-\u200f\u202a-\u202e\ufeff\u00ad]", "", unicodedata.normalize("NFC", text)
    )
    return " ".join(re.sub(r"[\x00-\x1f]", " ", visible).split())


def _heading(cell: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+|[#№]", re.sub(r"['’ʼ`]|\(.*\)", "", cell.lower())))
    kind = next((kind for kind in _KINDS if is_word(words, f"roster.{kind}")), None)
    # A surname and more, in one column, is the whole name.
    return kind or ("name" if is_word(words.partition(" ")[0], "roster.last") else None)


def headed_columns(cells: Sequence[str]) -> dict[str, int]:
    """Which column holds what; empty unless the row is a header."""
    found = {kind: k for k, cell in reversed(list(enumerate(cells))) if (kind := _heading(cell))}
    named = (
        found.keys() & {"name", "last", "first", "variant"} or {"group", "number"} <= found.keys()
    )
    return (
        found if named and not any(map(_WHOLE.fullmatch, cells[: max(found.values()) + 1])) else {}
    )


def _guessed_columns(rows: Sequence[Sequence[str]]) -> dict[str, int]:
    """With no header, each column's look tells what it is."""
    found: dict[str, int] = {}
    for k in range(max(map(len, rows), default=0)):
        values = [row[k] for row in rows if k < len(row) and row[k]]
        repeated = len(set(values)) * 3 <= len(values) * 2
        if 2 * len(values) <= len(rows):
            continue
        if all("@" in value for value in values):
            kinds = ["email"]
        elif all(map(_WHOLE.fullmatch, values)):
            paired = all(_WHOLE.fullmatch("".join(row[k + 1 : k + 2])) for row in rows if row[1:])
            kinds = ["group", "number"] if repeated or paired else ["number", "group"]
        elif all(re.fullmatch(r"\w{1,6}[- ]?\d[\w-]*|\w", v) for v in values) and (
            repeated or "last" in found
        ):
            kinds = ["group"]
        else:
            kinds = ["last", "first", "middle"]
        found.update([(kind, k) for kind in kinds if kind not in found][:1])
    return found


def _place(line: Line) -> str:
    _, kind, area, row, _ = line.place
    return (
        f"sheet “{area}”, row {row}"
        if kind == "sheet"
        else f"line {row}"
        if kind == "line"
        else f"row {row}"
    )


def lms_id(cell: str) -> str:
    """
    >>> lms_id("Participant 71"), lms_id("71.0"), lms_id("-")
    ('71', '71', '')
    """
    return "".join(re.findall(r"\d+", re.sub(r"[.,]0+$", "", cell.strip()))[-1:])


def _variant(cell: str, line: Line) -> int | None:
    """0 is a variant too, as when the last digit of a record book decides it."""
    whole = _WHOLE.fullmatch(re.sub(rf"^(?:{any_of('sender.variant')}|[№#])[\s.№-]*", "", cell))
    if not whole and cell.strip("-–—"):
        raise InputError(f"the variant “{cell}” is not a whole number", _place(line))
    return int(whole[1]) if whole else None


def entry(line: Line, columns: dict[str, int], group: str = "") -> Entry | None:
    """None for a row that is nobody."""
    own = {kind: "".join(line.cells[k : k + 1]) for kind, k in columns.items()}
    parts = (own.get(kind, "") for kind in ("last", "first", "middle"))
    name = " ".join(
        filter(
            None,
            [own.get("name", ""), *parts] if "first" not in own or "last" not in own else parts,
        )
    )
    number = own.get("number", "")
    if not number and (match := re.fullmatch(r"(\d{1,4})(?:[.)]\s*|\s+)(\D.*)", name)):
        number, name = match.groups()
    nameless = not columns.keys() & {"name", "last", "first"}
    seated = nameless and (number or own.get("variant"))
    if is_word(name, "roster.nobody") or not (re.search(r"\w", name) or seated):
        return None
    whole = _WHOLE.fullmatch(number)
    if number and not (whole and int(whole[1])):
        raise InputError(f"the number “{number}” is not a whole number from 1", _place(line))
    group = own.get("group") or group
    return Entry(
        name,
        str(int(match[1])) if (match := _WHOLE.fullmatch(group)) else group,
        int(whole[1]) if whole else None,
        own.get("email", "").lower(),
        lms_id(own.get("id", "")),
        _place(line),
        _variant(own.get("variant", ""), line),
    )


def _header_at(lines: Sequence[Line]) -> int:
    """-1 if there is none. A lone heading that other rows repeat is a name."""
    found = [headed_columns(line.cells) for line in lines[:31]]
    alone = (k for k, own in enumerate(found[:30]) if own and found.count(own) == 1)
    firm = (k for k, own in enumerate(found[:30]) if len(own) > 1)
    return next(firm, next(alone, -1))


def _entries(lines: Sequence[Line], group: str) -> Iterator[Entry]:
    start = _header_at(lines)
    plain = [
        line.cells
        for line in lines
        if not _GROUP_LINE.fullmatch(line.text) and not _TITLE.search(line.text)
    ]
    columns = headed_columns(lines[start].cells) if start >= 0 else _guessed_columns(plain)
    for k, line in enumerate(lines):
        filled = [cell for cell in line.cells if cell]
        if (
            len(filled) < 3
            and (match := _GROUP_LINE.fullmatch(" ".join(filled)))
            and not line.text[0].isdigit()
        ):
            group = match[1]
        elif k >= start >= 0 and (header := headed_columns(line.cells)).keys() == columns.keys():
            columns = header
        elif k > start and not _TITLE.search(filled[0]) and (found := entry(line, columns, group)):
            # A group that is written once, or in a merged cell, holds for the rows under it.
            group = found.group
            yield found


def tidied(lines: Sequence[Line]) -> list[Line]:
    every = (line._replace(cells=tuple(map(tidy, line.cells))) for line in lines)
    return [line for line in every if line.text]


def _numbered_by_variant(entries: list[Entry]) -> list[Entry]:
    """In a roster with no numbers, variants that tell students apart serve as numbers too."""
    seats = [(group_key(one.group), one.variant) for one in entries if one.variant is not None]
    if any(one.number or one.variant == 0 for one in entries) or len(set(seats)) < len(seats):
        return entries
    return [one._replace(number=one.variant) for one in entries]


def read_roster(path: Path) -> list[Entry]:
    lines = tidied(read_table(path))
    sheets = [
        (name, list(own))
        for name, own in groupby(lines, lambda x: x.place.area * (x.place.kind == "sheet"))
    ]
    # Beside sheets with a header, one with none holds notes.
    sheets = [s for s in sheets if _header_at(s[1]) >= 0] or sheets
    try:
        entries = [
            found
            for name, own in sheets
            for found in _entries(own, re.sub(_GROUP_LINE, r"\1", name) * (len(sheets) > 1))
        ]
        seen: dict[tuple[str, int], Entry] = {}
        for one in entries:
            if (
                one.number
                and (other := seen.setdefault((group_key(one.group), one.number), one)) is not one
            ):
                where = f" in group {one.group}" * bool(one.group)
                cause = (
                    f"number {one.number}{where} is given twice, to “{other.name}” and “{one.name}”"
                )
                raise InputError(cause, f"{other.place} and {one.place}")
        if not entries:
            raise InputError(
                "no student was found: give a column headed Name, or one name to a line"
            )
    except InputError as error:
        raise error.within(str(path)) from None
    return _numbered_by_variant(entries)


def group_key(name: str) -> str:
    """КН-21, кн 21 and KH-21 in Latin letters are one group."""
    return "".join(re.findall(r"[^\W_]", name.upper())).translate(
        str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")
    )
