"""``overrides.toml``: the instructor's decisions. The program never deletes from it."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Literal, get_args

import msgspec

from grader.course.frozen import FORMAT, Course, check_format
from grader.course.inbox.mending import Mend
from grader.course.storage import write_whole
from grader.errors import InputError
from grader.marking.findings import MISTAKES
from grader.reading.files.decoding import load_text
from grader.reading.files.flow import WIDEST
from grader.transcript.loading import load_part
from grader.transcript.model import PartText
from grader.transcript.place import Line
from grader.variants.assignment import PartName, Settings
from grader.variants.settings import load_settings, suggestion
from grader.variants.variant import Paper
from grader.wording import catalogue

FILE = "overrides.toml"
NOBODY = "nobody"
Verdict = Literal["right", "wrong"]
_FORMAT_LINE = re.compile(r"(?m)^format[ \t]*=[ \t]*\d+")
_OPENING = f"""\
# Your decisions. Every run of “lp-grader grade” applies them; of two that clash, the later holds.
# Add to this file with “lp-grader override”, or by hand. Delete an entry to undo it.
#
# [[override]]
# student = "1-7"        # Group and number; or "{NOBODY}", to set a file aside.
# part = "big-m"         # Without a part, a score is the total.
# score = 8.5
# out_of = 10            # The score is rescaled if this maximum changes. By default, today's.
# attempt = 1            # The decision ends with it. By default, the present one.
# waive = "arithmetic"   # A finding's code; “tableau”, “row” and “column” narrow it.
# mistake = "sign-slip"  # Charges it in that part; “tableau” says where.
# comment = "Well argued."
# file = "scan.pdf"      # This file is this student's.
# answer = "x1 = 3, x2 = 2, z = 13"  # For work on paper.
# accept = true          # The score stands as it was marked.
# late = false           # Whatever the LMS says.

format = {FORMAT}
"""


class Override(Settings, frozen=True, omit_defaults=True):
    """`attempt` counts from 1, and 0 is the present one. These note what the decision met:

    - `work` is the fingerprint of the student's files;
    - `content` is that of its `file` with its place, and `digest` and `owners` are its `Subject`;
    - `withheld` names what was held back by questions, and so given up by an acceptance;
    - `timed_out` has the digest of each file that was too slow to read, with the limit.

    `transcript` is the JSON of a part as the instructor confirmed it at the desk. In its place,
    format 2 has the `verdict` on a `question`, the `mend` of a misread cell, and an `excerpt`,
    which is the lines that a part is to be marked from."""

    student: str
    part: str = ""
    problem: int = 0
    score: Decimal | None = None
    out_of: Decimal | None = None
    waive: str = ""
    mistake: str = ""
    tableau: int = 0
    row: str = ""
    column: str = ""
    comment: str = ""
    file: str = ""
    answer: str = ""
    accept: bool = False
    late: bool | None = None
    transcript: str = ""
    question: str = ""
    verdict: Verdict | None = None
    mend: Mend | None = None
    excerpt: tuple[Line, ...] = ()
    attempt: int = 0
    work: str = ""
    content: str = ""
    digest: str = ""
    owners: tuple[str, ...] | None = None
    withheld: tuple[str, ...] | None = None
    timed_out: tuple[tuple[str, str], ...] = ()

    @property
    def sets_total(self) -> bool:
        return self.score is not None and not (self.part or self.problem)

    def most(self, paper: Paper) -> Fraction | None:
        """Today's maximum of what it is about; None if that is not one part or the whole."""
        if not (self.part or self.problem):
            return paper.total
        parts = [part for k, part in paper.assignment.parts if self.covers(k, part)]
        return paper.assignment.marking.points_for(parts[0]) if len(parts) == 1 else None

    @property
    def settles(self) -> bool:
        """Whether it shows that a person has looked at the work and given its score."""
        return self.accept or self.score is not None

    @property
    def is_about_reading(self) -> bool:
        """Whether it says what the files hold, and so lapses when they change."""
        return bool(self.transcript or self.mistake or self.verdict or self.mend or self.excerpt)

    def covers(self, problem: int, part: str) -> bool:
        return self.part in ("", part) and self.problem in (0, problem)


class _File(Settings, frozen=True):
    format: int = FORMAT
    override: tuple[Override, ...] = ()


def parts_covered(override: Override, paper: Paper) -> list[str]:
    every = paper.assignment.parts
    if not (covered := [part for k, part in every if override.covers(k, part)]):
        known = ", ".join(dict.fromkeys(part for _, part in every))
        raise InputError(f"the assignment has no such part or problem; its parts are {known}")
    return covered


# Every page of the desk loads every entry.
@lru_cache(maxsize=2048)
def stored_part(transcript: str) -> PartText:
    try:
        document = json.loads(transcript)
    except (ValueError, RecursionError):
        raise InputError("it is not the JSON of a part", "transcript") from None
    return load_part(document, "transcript")


def _with_its_part(override: Override) -> Override:
    """A transcript names its own part."""
    text = stored_part(override.transcript)
    if not override.covers(*text.key):
        raise InputError(f"its transcript is of another part: {text.part}, problem {text.problem}")
    return msgspec.structs.replace(override, part=text.part, problem=text.problem)


def _check_mistake(override: Override, paper: Paper) -> None:
    if (code := override.mistake) not in MISTAKES:
        raise InputError(f"“{code}” is not a mistake’s code{suggestion(code, MISTAKES)}")
    if sum(override.covers(*part) for part in paper.assignment.parts) > 1:
        raise InputError("say which part, and of which problem, the mistake is in")
    if override.tableau < 0:
        raise InputError("tableaus are counted from 1")


def checked(override: Override, course: Course) -> Override:
    """The same decision, with its student written as the course writes them."""
    score = override.score
    if (
        score is None
        and override.late is None
        and not (
            override.waive
            or override.comment
            or override.file
            or override.answer
            or override.accept
            or override.is_about_reading
        )
    ):
        raise InputError(
            "it decides nothing: give a score, waive, mistake, comment, file, answer, accept "
            "or late"
        )
    if bool(override.question) != bool(override.verdict):
        raise InputError("“question” and “verdict” go together")
    if override.mend and not 0 <= override.mend.cell <= WIDEST:
        raise InputError(f"a corrected cell’s position is from 0 to {WIDEST}")
    if override.student == NOBODY and override.file:
        return override
    variant = course.student(override.student)
    if override.transcript:
        override = _with_its_part(override)
    if override.mistake:
        _check_mistake(override, course.paper(variant))
    # A decision about a part that has since been dropped holds its student, not the class.
    dropped = override.part in ("", "theory", *get_args(PartName)) and (
        override.attempt or course.decisions
    )
    covered = [] if dropped else parts_covered(override, course.paper(variant))
    if not 0 <= override.attempt <= variant.attempt:
        raise InputError(f"{variant.label} has had no attempt {override.attempt}")
    if override.out_of is not None and not (
        override.out_of.is_finite() and 0 <= override.out_of < 10**6
    ):
        raise InputError("“out_of” is a number from 0")
    if score is not None and not (
        score.is_finite() and 0 <= score < 10**6 and score == round(score, 2)
    ):
        raise InputError("a score is a number from 0, with two decimals at most")
    if score is not None and (override.part or override.problem) and len(covered) > 1:
        raise InputError("say which part, and of which problem, the score is for")
    codes = catalogue("finding", "en")
    if override.waive and override.waive not in codes:
        raise InputError(
            f"“{override.waive}” is not a finding’s code{suggestion(override.waive, codes)}"
        )
    return msgspec.structs.replace(override, student=variant.label)


def load_overrides(folder: Path, course: Course) -> list[Override]:
    path = folder / FILE
    if not path.exists():
        return []
    stored = load_settings(path, _File)
    check_format(stored.format, path)
    found = []
    for number, override in enumerate(stored.override, 1):
        try:
            found.append(checked(override, course))
        except InputError as error:
            raise error.within(str(path), f"override[{number}]") from None
    return found


def _toml(value: object) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def append_overrides(folder: Path, overrides: Sequence[Override]) -> None:
    """The instructor's own text and comments stay as they are."""
    path = folder / FILE
    text = load_text(path).rstrip("\n") + "\n" if path.exists() else _OPENING
    if any(own.transcript or own.mistake for own in overrides):
        text = _FORMAT_LINE.sub(f"format = {FORMAT}", text, count=1)
    for override in overrides:
        own = msgspec.to_builtins(override, builtin_types=[Decimal])
        text += "\n[[override]]\n" + "".join(
            f"{key} = {_toml(value)}\n" for key, value in own.items()
        )
    write_whole(path, text.encode(errors="replace"), durable=True)
