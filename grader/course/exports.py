"""Moodle's grading worksheet and Canvas's gradebook, read as they were exported."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from grader.course.roster import Entry, entry, lms_id, tidy
from grader.course.roster_columns import headed_columns
from grader.course.tables import read_table
from grader.errors import InputError
from grader.transcript.place import Line
from grader.vocabulary import is_word, says

COPY = "lms-export.csv"
"""The course's copy of the last one."""
CANVAS_PEOPLE = ("Student", "LastName", "FirstName", "ID", "SIS User ID", "SIS Login ID", "Section")
_HEADER_WITHIN = 10


@dataclass(frozen=True, slots=True)
class Submission:
    """What a worksheet says of a student's last submission. `stamp` tells one submission from
    another: its date, or else the worksheet's own digest."""

    DATED: ClassVar[str] = "sent "
    late: bool
    draft: bool
    stamp: str

    @property
    def dated(self) -> bool:
        return self.stamp.startswith(self.DATED)


@dataclass(frozen=True, slots=True)
class Export:
    """`people` goes by the LMS's id, and `ids` gives each row's, or ""."""

    path: Path
    system: str
    header: list[str]
    rows: list[list[str]]
    ids: list[str]
    people: dict[str, Entry]

    def column(self, kind: str) -> int | None:
        found = (k for k, text in enumerate(self.header) if is_word(text, f"moodle.{kind}"))
        return next(found, None) if self.system == "moodle" else None

    def cells(self, kind: str) -> list[str]:
        """A column of the worksheet; empty cells if it has none."""
        at = self.column(kind)
        return ["" if at is None else row[at].strip() for row in self.rows]

    @property
    def tells_lateness(self) -> bool:
        return self.column("status") is not None

    def submissions(self) -> dict[str, Submission]:
        """By id, for those who had sent something."""
        digest, found = hashlib.sha256(repr(self.rows).encode()).hexdigest()[:12], {}
        for own, status, date in zip(
            self.ids, self.cells("status"), self.cells("sent"), strict=True
        ):
            draft = says(status, "moodle.draft")
            if own and self.tells_lateness and (draft or not says(status, "moodle.unsent")):
                stamp = Submission.DATED + date if re.search(r"\d", date) else digest
                found[own] = Submission(says(status, "moodle.late"), draft, stamp)
        return found

    def teams(self) -> set[str]:
        return set(self.cells("team")) - {""}


def _system(header: list[str]) -> tuple[str, dict[str, int]] | None:
    """Whose header this is, with the columns that say who a row is."""
    columns = headed_columns(header)
    if any(is_word(cell, "moodle.grade") for cell in header):
        # Blind marking leaves a worksheet with no names.
        ids = [k for k, cell in enumerate(header) if is_word(cell, "moodle.id")]
        columns |= {"id": ids[0]} if ids else {}
        return ("moodle", columns) if "id" in columns else None
    return ("canvas", columns) if {"ID", "Section"} <= set(header) and "id" in columns else None


def _header(line: Line) -> list[str]:
    """Canvas reads its own headings only as it spells them."""
    cells = list(map(tidy, line.cells))
    if any(is_word(cell, "moodle.grade") for cell in cells):
        return cells
    spelt = {own.casefold(): own for own in CANVAS_PEOPLE}
    return [spelt.get(cell.casefold(), cell) for cell in cells]


def read_export(path: Path) -> Export:
    lines = [line for line in read_table(path) if line.text]
    headers = list(map(_header, lines[:_HEADER_WITHIN]))
    start = next((k for k, header in enumerate(headers) if _system(header)), None)
    if start is None or not (found := _system(header := headers[start])):
        cause = (
            "this is neither Moodle’s grading worksheet (with Identifier and Grade) "
            "nor Canvas’s gradebook export (with Student, ID and Section)"
        )
        raise InputError(cause, str(path))
    system, columns = found
    rows = [[*line.cells, *[""] * len(header)][: len(header)] for line in lines[start + 1 :]]
    ids = [lms_id(row[columns["id"]]) for row in rows]
    own = {kind: k for kind, k in columns.items() if kind not in ("number", "variant")}
    people = {
        one: entry(Line(tuple(map(tidy, row)), lines[0].place), own)
        or Entry("", email=tidy(row[own["email"]]).lower() if "email" in own else "")
        for one, row in zip(ids, rows, strict=True)
        if one
    }
    return Export(path, system, header, rows, ids, people)
