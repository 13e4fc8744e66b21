"""Which column of a roster holds what: by its heading, or else by its look."""

import re
from collections.abc import Sequence

from grader.vocabulary import is_word, says

WHOLE = re.compile(r"(\d{1,6})(?:[.,]0*|\))?")
ID = re.compile(r"(?=(?:\D*\d){5})[^\W\d_]{0,4}[-/ ]?\d[\d/-]*[^\W\d_]?(?:[.,]0+)?")
"""A student's own number, which is too long for a place in a list: 20260001, or s26-0001."""
_KINDS = ("group", "variant", "number", "name", "last", "first", "middle", "email", "id", "role")
Columns = dict[str, int]


def _heading(cell: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+|[#№]", re.sub(r"['’ʼ`]|\(.*\)", "", cell.lower())))
    kind = next((kind for kind in _KINDS if is_word(words, f"roster.{kind}")), None)
    # A surname and more, in one column, is the whole name.
    return kind or ("name" if is_word(words.partition(" ")[0], "roster.last") else None)


def headed_columns(cells: Sequence[str]) -> Columns:
    """Empty unless the row is a header."""
    found = {kind: k for k, cell in reversed(list(enumerate(cells))) if (kind := _heading(cell))}
    named = (
        found.keys() & {"name", "last", "first", "variant"} or {"group", "number"} <= found.keys()
    )
    before = cells[: max(found.values(), default=0) + 1]
    data = any(WHOLE.fullmatch(cell) or ID.fullmatch(cell) or "@" in cell for cell in before)
    return found if named and not data else {}


def with_ids_found(columns: Columns, rows: Sequence[Sequence[str]]) -> Columns:
    """A column headed “Number” may hold ids."""
    at = columns.get("number")
    values = [row[at] for row in rows if at is not None and re.search(r"\d", "".join(row[at:][:1]))]
    if at is None or 2 * sum(bool(ID.fullmatch(own)) for own in values) <= len(values):
        return columns
    return {"id": at} | {kind: k for kind, k in columns.items() if kind != "number"}


def _are_roles(values: Sequence[str]) -> bool:
    """“Student” may be a placeholder's name too, so it takes someone of the staff."""
    staff = [own for own in values if says(own, "roster.staff") and len(own.split()) < 3]
    return bool(staff) and all(own in staff or is_word(own, "roster.learner") for own in values)


def guessed_columns(rows: Sequence[Sequence[str]]) -> Columns:
    found: Columns = {}
    for k in range(max(map(len, rows), default=0)):
        values = [row[k] for row in rows if k < len(row) and row[k]]
        repeated = len(set(values)) * 3 <= len(values) * 2
        if 2 * len(values) <= len(rows):
            continue
        if all("@" in value for value in values):
            kinds = ["email"]
        elif all(map(ID.fullmatch, values)) and not repeated and any(row[1:] for row in rows):
            kinds = ["id"]
        elif all(map(WHOLE.fullmatch, values)):
            paired = all(WHOLE.fullmatch("".join(row[k + 1 : k + 2])) for row in rows if row[1:])
            kinds = ["group", "number"] if repeated or paired else ["number", "group"]
        elif all(re.fullmatch(r"\w{1,6}[- ]?\d[\w-]*|\w", v) for v in values) and (
            repeated or "last" in found
        ):
            kinds = ["group"]
        elif "last" in found and _are_roles(values):
            kinds = ["role"]
        else:
            kinds = ["last", "first", "middle"]
        found.update([(kind, k) for kind in kinds if kind not in found][:1])
    return found
