"""``variants.json``: the assignment and every student's variant. Grading reads only this."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

import msgspec
from msgspec import Struct, field
from msgspec.structs import replace

from grader.course.names import name_key
from grader.course.storage import locked, safe_name
from grader.errors import InputError
from grader.reading.files.decoding import decode
from grader.variants.assignment import Assignment, RubricSettings, in_language
from grader.variants.loading import check_assignment
from grader.variants.settings import converted
from grader.variants.theory import Statement
from grader.variants.variant import Paper, Variant
from grader.wording import say

FILE = "variants.json"
FORMAT = 3
"""Of everything stored in a course folder. It rises when an earlier release would misread them."""


class About(Struct, frozen=True):
    """What a decision was about, for an entry of ``overrides.toml`` that does not say."""

    attempt: int
    out_of: Decimal | None = None


class Course(Struct, frozen=True, kw_only=True):
    """`stated_rubric` is what the assignment file last said; ``--rubric`` leaves it alone.
    `stated_page` is the same for the page's address."""

    schema: int = 1
    format: int = FORMAT
    seed: str
    language: str
    assignment: Assignment
    templates: dict[str, str] = field(default_factory=dict)
    statements: dict[str, Statement] = field(default_factory=dict)
    variants: tuple[Variant, ...] = ()
    stated_rubric: RubricSettings | None = None
    stated_page: str = ""
    decisions: dict[str, About] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return in_language(self.assignment.title, self.language) or say(
            "paper.title", self.language
        )

    def paper(self, variant: Variant) -> Paper:
        statements = tuple(self.statements[name] for name in variant.theory)
        return Paper(self.assignment, variant, self.language, statements, self.templates)

    def student(self, label: str) -> Variant:
        """`label` is group and number, as in 1-7."""
        seat = tuple(map(int, re.findall(r"\d{1,9}", label)))
        found = next((v for v in self.variants if (v.group, v.number) == seat), None)
        if found is None:
            raise InputError(f"there is no student “{label}”: write group and number, as in 1-7")
        return found


def namesakes(variants: Sequence[Variant]) -> list[list[Variant]]:
    """Those who share a name and a group."""
    lots = defaultdict(list)
    for variant in (own for own in variants if own.name):
        lots[variant.group, name_key(variant.name)].append(variant)
    return [lot for lot in lots.values() if lot[1:]]


def with_students(course: Course, variants: Sequence[Variant]) -> Course:
    signs = {own.label: own.email or own.lms_id for lot in namesakes(variants) for own in lot}
    told = (replace(own, told_by=signs.get(own.label, "")) for own in variants)
    return replace(course, variants=tuple(told))


def file_stem(variant: Variant) -> str:
    resit = f"resit{len(variant.earlier)}" * bool(variant.earlier)
    return "_".join(
        filter(None, (f"{variant.group}-{variant.number:02}", safe_name(variant.name), resit))
    )


def encoded(document: object) -> bytes:
    return msgspec.json.format(msgspec.json.encode(document), indent=1) + b"\n"


def check_format(found: object, path: Path) -> None:
    if not isinstance(found, int) or found > FORMAT:
        cause = f"it is in format {found}, from a newer lp-grader; upgrade to open it"
        raise InputError(cause, str(path))


def load_json(path: Path) -> dict[str, object]:
    try:
        data = path.read_bytes()
        # An editor may have saved it again in its own encoding.
        document = msgspec.json.decode(data if data.startswith(b"{\n") else decode(data), type=dict)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
    except (ValueError, InputError) as error:
        raise InputError(f"it is damaged ({error})", str(path)) from None
    check_format(document.get("format", FORMAT), path)
    return dict(document)


def _file_of(folder: Path) -> Path:
    if not (folder / FILE).is_file():
        raise InputError(
            f"this is not a course folder: it has no {FILE} (“generate” makes one)", str(folder)
        )
    return folder / FILE


def load_course(folder: Path) -> Course:
    path = _file_of(folder)
    document = load_json(path)
    try:
        # All that later formats added has a default.
        course = converted(document | {"format": FORMAT}, Course)
        check_assignment(course.assignment)
        if not course.variants:
            raise InputError("it lists no student")
        for variant in course.variants:
            whole = len(variant.problems) == len(course.assignment.problems)
            if not whole or not course.statements.keys() >= set(variant.theory):
                raise InputError(
                    "its problems or statements are not the assignment’s",
                    f"student {variant.label}",
                )
    except InputError as error:
        raise error.within(str(path)) from None
    return with_students(course, course.variants)


@contextmanager
def opened(folder: Path) -> Iterator[Course]:
    """The course, held against other runs."""
    with locked(_file_of(folder).parent):
        yield load_course(folder)
