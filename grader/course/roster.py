"""Reading a roster, with or without headings."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from grader.course.names import name_key
from grader.course.roster_columns import (
    ID,
    WHOLE,
    Columns,
    guessed_columns,
    headed_columns,
    with_ids_found,
)
from grader.course.tables import read_table
from grader.errors import InputError
from grader.transcript.place import Line
from grader.vocabulary import any_of, is_word, says

_GROUP_LINE = re.compile(rf"(?:.*\s)?{any_of('sender.group')}[\s:№]+(\S*\d\S*|\w)[.:]?")
_TITLE = re.compile(rf"\b{any_of('roster.title')}\b|:$|^#")
_NO_STUDENT = "they name no student"


class Entry(NamedTuple):
    """`group` is as the roster writes it. `number` is None where order implies it, and
    `variant` where the number decides the problem. A row that is `left_out` says why, and has its
    text for a name. `doubt` is what the instructor should know of one that is not."""

    name: str
    group: str = ""
    number: int | None = None
    email: str = ""
    lms_id: str = ""
    place: str = ""
    variant: int | None = None
    left_out: str = ""
    doubt: str = ""


def tidy(text: str) -> str:
    visible = re.sub(
        r"[\u200b-\u200f\u202a-\u202e\ufeff\u00ad]", "", unicodedata.normalize("NFC", text)
    )
    return " ".join(re.sub(r"[\x00-\x1f]", " ", visible).split())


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
    >>> lms_id("Participant 71"), lms_id("71.0"), lms_id("-"), lms_id("s26-0001")
    ('71', '71', '', '260001')
    """
    text = unicodedata.normalize("NFKC", cell).strip()
    # A spreadsheet's error, or a number that it has rounded, is nobody's.
    if re.fullmatch(r"#.*[!?]|[\d.,]+[Ee]\+\d+", text):
        return ""
    return "".join(re.findall(r"\d+", re.sub(r"[.,]0+$", "", text)))


def _variant(cell: str, line: Line) -> int | None:
    """0 is a variant too, as when the last digit of a record book decides it."""
    whole = WHOLE.fullmatch(re.sub(rf"^(?:{any_of('sender.variant')}|[№#])[\s.№-]*", "", cell))
    if not whole and cell.strip("-–—"):
        raise InputError(f"the variant “{cell}” is not a whole number", _place(line))
    return int(whole[1]) if whole else None


def _cells(line: Line, columns: Columns) -> dict[str, str]:
    return {kind: "".join(line.cells[k : k + 1]) for kind, k in columns.items()}


def _name_and_id(own: dict[str, str]) -> tuple[str, str]:
    """In a plain list, an id may stand before or after the name."""
    parts = [own.get(kind, "") for kind in ("last", "first", "middle")]
    whole = [] if "first" in own and "last" in own else [own.get("name", "")]
    words = " ".join([*whole, *parts]).split()
    for at in (0, -1) if words[1:] and "id" not in own else ():
        if ID.fullmatch(words[at].strip("()")):
            found = words.pop(at)
            return " ".join(words).strip(" -–"), found
    return " ".join(words), own.get("id", "")


def entry(line: Line, columns: Columns, group: str = "") -> Entry | None:
    """None for a row that is nobody."""
    own = _cells(line, columns)
    name, identifier = _name_and_id(own)
    number = own.get("number", "")
    if not number and (match := re.fullmatch(r"(\d{1,4})(?:[.)]\s*|\s+)(\D.*)", name)):
        number, name = match.groups()
    nameless = not columns.keys() & {"name", "last", "first"}
    seated = nameless and (number or identifier or own.get("variant"))
    if is_word(name, "roster.nobody") or not (re.search(r"\w", name) or seated):
        return None
    whole = WHOLE.fullmatch(number)
    if number and not (whole and int(whole[1])):
        raise InputError(f"the number “{number}” is not a whole number from 1", _place(line))
    group = own.get("group") or group
    return Entry(
        name,
        str(int(match[1])) if (match := WHOLE.fullmatch(group)) else group,
        int(whole[1]) if whole else None,
        own.get("email", "").lower(),
        lms_id(identifier),
        _place(line),
        _variant(own.get("variant", ""), line),
    )


def _header_at(lines: Sequence[Line]) -> int:
    """-1 if there is none. A lone heading that other rows repeat is a name."""
    found = [headed_columns(line.cells) for line in lines[:31]]
    alone = (k for k, own in enumerate(found[:30]) if own and found.count(own) == 1)
    firm = (k for k, own in enumerate(found[:30]) if len(own) > 1)
    return next(firm, next(alone, -1))


def _left_out(line: Line, why: str) -> Entry:
    text = ", ".join(filter(None, line.cells))
    return Entry(text[:60] + "…" * bool(text[60:]), place=_place(line), left_out=why)


def _group_named(line: Line) -> str | None:
    """By a line that stands over a group's students."""
    filled = [cell for cell in line.cells if cell]
    if len(filled) > 2 or line.text[0].isdigit() or "@" in line.text:
        return None
    return match[1] if (match := _GROUP_LINE.fullmatch(" ".join(filled))) else None


def _row(line: Line, columns: Columns, group: str) -> Entry:
    own = _cells(line, columns)
    if says(role := own.get("role", ""), "roster.staff") and not says(role, "roster.learner"):
        return _left_out(line, "they are staff")
    # A student may be called List.
    is_someone = "@" in own.get("email", "") or ID.fullmatch(own.get("id", ""))
    is_title = not is_someone and _TITLE.search(next(filter(None, line.cells)))
    return (None if is_title else entry(line, columns, group)) or _left_out(line, _NO_STUDENT)


def _with_groups_filled(rows: Sequence[Entry], heading: str) -> Iterator[Entry]:
    """A group that is written once, or in a merged cell, holds for the rows under it. In a list
    that gives each student's own, a blank is no group."""
    named = [one.group for one in rows if one.group]
    blanks = sum(not (one.group or one.left_out) for one in rows)
    once = len(set(named)) == len(named) or blanks > len(named)
    fills, above = once and not is_word(heading, "roster.memberships"), ""
    for one in rows:
        above = one.group or above
        if one.group or one.left_out or not named:
            yield one
        elif not (fills and above):
            yield one._replace(doubt="these have no group, and so form one of their own")
        else:
            doubt = "these have no group, and were put in the one above them" * bool(one.email)
            yield one._replace(group=above, doubt=doubt)


def _entries(lines: Sequence[Line], group: str) -> Iterator[Entry]:
    start = _header_at(lines)
    body = [line for line in lines[start + 1 :] if not _group_named(line)]
    plain = [line.cells for line in body if not _TITLE.search(line.text)]
    header = headed_columns(lines[start].cells) if start >= 0 else {}
    columns = with_ids_found(header, plain) or guessed_columns(plain)
    rows = []
    for k, line in enumerate(lines):
        if named := _group_named(line):
            group = named
        elif k < start:
            rows.append(_left_out(line, "they stand above the headings"))
        elif header and (again := headed_columns(line.cells)).keys() == header.keys():
            columns = columns if again == header else with_ids_found(again, plain)
            header = again
        else:
            rows.append(_row(line, columns, group))
    heading = _cells(lines[start], header).get("group", "")
    return _with_groups_filled(rows, heading)


def _without_repeats(entries: Sequence[Entry]) -> Iterator[Entry]:
    """One name with one address or id is one student, on however many rows."""
    first: dict[object, Entry] = {}
    for one in entries:
        sign = one.email or one.lms_id
        other = first.setdefault((name_key(one.name), sign), one) if sign else one
        if other is one:
            yield one
        else:
            yield Entry(one.name, place=one.place, left_out="they repeat an earlier row")


def _refuse_a_number_twice(entries: Sequence[Entry]) -> None:
    seen: dict[tuple[str, int], Entry] = {}
    for one in entries:
        other = seen.setdefault((group_key(one.group), one.number), one) if one.number else one
        if other is not one:
            where = f" in group {one.group}" * bool(one.group)
            cause = f"number {one.number}{where} is given twice, to “{other.name}” and “{one.name}”"
            raise InputError(cause, f"{other.place} and {one.place}")


def _unformatted(cell: str) -> str:
    """A long id as it was before a spreadsheet grouped its digits or gave it an exponent.

    >>> [_unformatted(own) for own in ("20 260 001", "2,0260001E+07", "2.03E+07")]
    ['20260001', '20260001', '2.03E+07']
    """
    if re.fullmatch(r"\d{2,3}([ .,])\d{3}(\1\d{3})*|\d([ .,]\d{3}){2,}", cell):
        return re.sub(r"\D", "", cell)
    match = re.fullmatch(r"(\d)[.,](\d+)[Ee]\+?(\d\d?)", cell)
    return match[1] + match[2] if match and len(match[2]) == int(match[3]) else cell


def tidied(lines: Sequence[Line]) -> list[Line]:
    every = (
        line._replace(cells=tuple(_unformatted(tidy(c)) for c in line.cells)) for line in lines
    )
    return [line for line in every if line.text]


def _numbered_by_variant(entries: list[Entry]) -> list[Entry]:
    """In a roster with no numbers, variants that tell students apart serve as numbers too."""
    seats = [(group_key(one.group), one.variant) for one in entries if one.variant is not None]
    if any(one.number or one.variant == 0 for one in entries) or len(set(seats)) < len(seats):
        return entries
    return [one._replace(number=one.variant) for one in entries]


def read_roster(path: Path) -> list[Entry]:
    """Every row but the headings: those that are no student's are `left_out`."""
    lines = tidied(read_table(path))
    sheets = [
        (name, list(own))
        for name, own in groupby(lines, lambda x: x.place.area * (x.place.kind == "sheet"))
    ]
    # Beside sheets with a header, one with none holds notes.
    lists = [s for s in sheets if _header_at(s[1]) >= 0] or sheets
    notes = [_left_out(s[1][0], "their sheets have no headings") for s in sheets if s not in lists]
    try:
        rows = [
            found
            for name, own in lists
            for found in _entries(own, re.sub(_GROUP_LINE, r"\1", name) * (len(lists) > 1))
        ]
        entries = list(_without_repeats(rows))
        _refuse_a_number_twice(entries)
        if all(one.left_out for one in entries):
            raise InputError(
                "no student was found: give a column headed Name, or one name to a line"
            )
    except InputError as error:
        raise error.within(str(path)) from None
    return _numbered_by_variant(entries) + notes


def remarks(entries: Sequence[Entry]) -> list[str]:
    """A warning for each reason, with all its rows."""
    rows = defaultdict(list)
    for one in (one for one in entries if one.left_out or one.doubt):
        reason = one.doubt or f"these rows were left out, as {one.left_out}"
        rows[reason].append(f"“{one.name}” at {one.place}")
    return [f"{reason}: {'; '.join(own)}" for reason, own in rows.items()]


def group_key(name: str) -> str:
    """КН-21, кн 21 and KH-21 in Latin letters are one group."""
    return "".join(re.findall(r"[^\W_]", name.upper())).translate(
        str.maketrans("АВСЕНІКМОРТХ", "ABCEHIKMOPTX")
    )
