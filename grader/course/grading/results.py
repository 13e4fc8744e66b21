"""``graded/results.json``."""

import re
from fractions import Fraction
from pathlib import Path
from typing import Any, Literal

from msgspec import Struct, field

from grader.course.frozen import FORMAT, load_json
from grader.course.overrides.applying import Status
from grader.errors import InputError
from grader.variants.settings import converted

FILE = "graded/results.json"


class Flag(Struct, frozen=True):
    """Something for the instructor's eyes, never for a report. `students` are others involved."""

    code: str
    message: str
    students: tuple[str, ...] = ()


class Student(Struct, kw_only=True):
    """`score` is provisional under review, when `grade` is None. `work` is the fingerprint of the
    files, and `decided` gives the one that each override was first applied to. `basis` is what the
    grade rests on, `awaited` the files behind it that the course has no copy of, and `uploaded`
    every grade that has been written for the LMS. `withheld` and `timed_out` are as in `Override`,
    and `accepted` gives the `withheld` that each acceptance first met."""

    group: int
    number: int
    name: str
    told_by: str = ""
    status: Status
    grade: int | float | None = None
    score: int | float = 0
    max_score: int | float
    needs_review: bool = False
    parts: list[dict[str, Any]] = field(default_factory=list)
    late: bool = False
    files: list[str] = field(default_factory=list)
    report: str | None = None
    flags: list[Flag] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    work: str = ""
    decided: dict[str, str] = field(default_factory=dict)
    attempt: int = 0
    basis: dict[str, str] = field(default_factory=dict)
    awaited: list[str] = field(default_factory=list)
    uploaded: list[str] = field(default_factory=list)
    withheld: list[str] | None = None
    accepted: dict[str, list[str]] = field(default_factory=dict)
    timed_out: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # In format 1, only the report's name tells the attempt.
        if not self.attempt and self.report:
            self.attempt = 1 + int("0" + "".join(re.findall(r"_resit(\d+)\.pdf$", self.report)))

    @property
    def codes(self) -> set[str]:
        return {flag.code for flag in self.flags}

    @property
    def share(self) -> Fraction:
        return Fraction(str(self.score)) / Fraction(str(self.max_score or 1))

    @property
    def label(self) -> str:
        return f"{self.group}-{self.number}"


class File(Struct):
    path: str
    role: Literal["marked", "superseded", "unmatched", "ignored"]
    student: str | None = None
    cause: str | None = None
    candidates: list[str] = field(default_factory=list)


class Results(Struct, kw_only=True):
    schema: int = 1
    format: int = FORMAT
    students: list[Student]
    unmatched: list[str]
    files: list[File]
    lms_column: str | None = None


def load_results(folder: Path) -> Results | None:
    path = folder / FILE
    if not path.exists():
        return None
    try:
        return converted(load_json(path), Results)
    except InputError as error:
        if "newer" in str(error):
            raise
        cause = "it is damaged; move it away and run again, and it will be made afresh"
        raise InputError(cause, str(path)) from None
