"""Making a course, adding to it, renaming a student and giving a resit."""

import re
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from grader.course.enrolling import enrol, renamed
from grader.course.frozen import (
    FILE,
    Course,
    encoded,
    load_course,
    namesakes,
    opened,
    with_students,
)
from grader.course.grading import results
from grader.course.inbox.kept import load_index
from grader.course.overrides.scope import with_decisions_noted
from grader.course.printing import file_names, print_course, unprintable_names
from grader.course.roster import Entry, lms_id, read_roster, tidy
from grader.course.settings import changed_settings, edited_rubric
from grader.course.storage import Staging, locked
from grader.course.workers import Batch
from grader.errors import InputError
from grader.variants.address import check_address
from grader.variants.audit import flags, listed
from grader.variants.dealing import Dealt, Seat, check_parts, deal_more
from grader.variants.doubts import doubts
from grader.variants.loading import Loaded
from grader.variants.practice import practice_problems
from grader.variants.theory import draw_statements
from grader.variants.variant import Attempt, Variant

MOST_STUDENTS = 50_000
_PAPER = re.compile(r"(\d+)-(\d+)(?:_[^_]+)??(?:_resit(\d+))?\.(?:pdf|xlsx)")


@dataclass(frozen=True, slots=True)
class Generated:
    """`students` counts all in the course, and `added` those that this run gave a problem.
    `changes` has a line for each thing that it changed in a course that was there."""

    folder: Path
    students: int
    added: int
    warnings: tuple[str, ...]
    changes: tuple[str, ...] = ()


def class_list(roster: Path | None, groups: int | None, students: int | None) -> list[Entry]:
    if roster and groups is None and students is None:
        return read_roster(roster)
    if roster or students is None:
        raise InputError("give either --roster FILE, or --groups N and --students N")
    groups = 1 if groups is None else groups
    if min(groups, students) < 1 or groups * students > MOST_STUDENTS:
        raise InputError(f"--groups and --students must give from 1 to {MOST_STUDENTS} students")
    return [Entry("", str(i + 1), j + 1) for i in range(groups) for j in range(students)]


def _dealt(course: Course, seats: Sequence[Seat], batch: Batch) -> dict[Seat, list[Dealt]]:
    given = [own for variant in course.variants for own in variant.ever_given]
    mapper = partial(batch.map, "Finding problems")
    deal = partial(deal_more, course.assignment, course.seed, seats, given, mapper)
    if given and seats:
        # The class may have seen the practice problems solved. If the family has no others left,
        # the student comes first, and the page stops offering that one.
        with suppress(InputError):
            seen = practice_problems(course.assignment, course.variants).values()
            return deal([one for own in seen for one in own])
    return deal()


def with_problems(course: Course, waiting: Sequence[Variant], batch: Batch) -> list[Variant]:
    """Problems and statements for these students, apart from all that the course has given."""
    seats = [Seat(v.group, v.j, len(v.earlier)) for v in waiting]
    # Whoever joins with a classmate's variant gets the problems that it was first given.
    shared = {
        Seat(v.group, v.j): (first.problems, first.given)
        for v in course.variants
        for first in [v.earlier[0] if v.earlier else v]
    }
    new = _dealt(course, [seat for seat in seats if seat not in shared], batch)
    dealt = shared | {
        seat: (tuple(one.text for one in own), tuple(one.given for one in own))
        for seat, own in new.items()
    }
    count = course.assignment.theory.count if course.assignment.theory else 0
    return [
        replace(
            variant,
            problem="".join(dealt[seat][0][:1]),
            more=dealt[seat][0][1:],
            given=dealt[seat][1],
            theory=draw_statements(course.statements, count, course.seed, *seat) if count else (),
        )
        for variant, seat in zip(waiting, seats, strict=True)
    ]


def _refuse_unrecorded(folder: Path, course: Course, before: Sequence[Variant]) -> None:
    """Papers that ``variants.json`` does not know may be in students' hands, and be the only
    record of their problems."""
    new = {(v.group, v.number, len(v.earlier)) for v in course.variants}
    new -= {(v.group, v.number, len(v.earlier)) for v in before}
    found = []
    for path in (*folder.glob("handouts/*"), *folder.glob("keys/*")):
        match = _PAPER.fullmatch(path.name)
        seat = match and tuple(int(own or 0) for own in match.groups())
        if seat in new or (not before and (match or path.name in ("class.pdf", "answers.pdf"))):
            found.append(path.relative_to(folder).as_posix())
    if found:
        raise InputError(
            f"it holds papers that {FILE} has no record of: {listed(sorted(found))}. Students may "
            f"have them, so restore {FILE} from a backup, or give --out a new folder",
            str(folder),
        )


def _publish(
    folder: Path,
    course: Course,
    before: Sequence[Variant],
    batch: Batch,
    only: Variant | None = None,
) -> list[str]:
    _refuse_unrecorded(folder, course, before)
    with Staging(folder) as staging:
        # The variants go first: a paper must never be out with no record of its problem.
        staging.add(FILE, encoded(course), durable=True)
        measured = print_course(course, staging, batch, only)
        names = {name for variant in course.variants for name in file_names(variant)}
        old = {name for variant in before for name in file_names(variant)} - names
        resat = only and any(v.label == only.label and v.attempt < only.attempt for v in before)
        staging.commit(name for name in old if not (resat and name.startswith("keys/")))
    # Students who were given one variant on purpose are no duplicates.
    once = {
        (v.group, v.j, v.problems): own for v, own in zip(course.variants, measured, strict=True)
    }
    named = [only] if only else course.variants
    unprintable = batch.executor.submit(
        unprintable_names, [(v.label, v.name, v.group_name) for v in named]
    )
    return [*flags(course.assignment, list(once.values())) * (not only), *unprintable.result()]


def _continued(
    old: Course | None, folder: Path, loaded: Loaded, lang: str | None, seed: str | None
) -> Course:
    fresh = Course(
        seed=secrets.token_hex(16) if seed is None else seed,
        language=lang or loaded.assignment.language,
        assignment=loaded.assignment,
        templates=loaded.templates,
        statements=loaded.bank,
        stated_rubric=loaded.assignment.rubric,
        stated_page=loaded.assignment.page,
    )
    if old is None:
        return fresh
    afresh = "Students may already hold the old ones. To start afresh, give --out a new folder"
    if old.assignment.mathematics != loaded.assignment.mathematics:
        raise InputError(
            f"its problems are not those that {folder} was made with. {afresh}", str(loaded.path)
        )
    if seed not in (None, old.seed):
        raise InputError(f"its problems were made with another --seed. {afresh}", str(folder))
    statements = old.statements | loaded.bank
    own, now = old.assignment.rubric, loaded.assignment.rubric
    # Format 1 did not note the file's rubric. Only “grade” can have given the course another.
    stated = old.stated_rubric or (now if (folder / results.FILE).exists() else own)
    page = old.assignment.page if fresh.stated_page == old.stated_page else fresh.stated_page
    return replace(
        fresh,
        assignment=replace(loaded.assignment, rubric=edited_rubric(own, stated, now), page=page),
        decisions=with_decisions_noted(folder, old).decisions,
        seed=old.seed,
        language=lang or old.language,
        statements=statements,
        variants=old.variants,
    )


def _with_page(course: Course, address: str) -> Course:
    check_address(address := address.strip())
    return replace(course, assignment=replace(course.assignment, page=address))


@contextmanager
def _new_or_old(folder: Path) -> Iterator[None]:
    """Holds the folder. One that a failed run has made is taken away again."""
    existed = folder.exists()
    try:
        with locked(folder):
            yield
    finally:
        if not existed and not (folder / FILE).exists():
            with suppress(OSError):
                (folder / ".lock").unlink()
                folder.rmdir()


def _changed_students(old: Course, new: Course) -> Iterator[str]:
    known = {variant.label: variant for variant in old.variants}
    for variant in new.variants:
        if variant.label not in known:
            yield f"{variant.label} {variant.name}".strip() + ": added"
            continue
        for field, title in (("name", "name"), ("email", "address"), ("lms_id", "LMS id")):
            before, after = getattr(known[variant.label], field), getattr(variant, field)
            if before != after:
                yield f"{variant.label} {title}: from “{before}” to “{after}”"


def _look_alike(variants: Sequence[Variant]) -> Iterator[str]:
    for lot in namesakes(variants):
        if len({own.email or own.lms_id for own in lot}) < len(lot):
            yield (
                f"only their numbers tell apart {listed(own.label for own in lot)}, who are all "
                f"“{lot[0].name}”: give their addresses or ids on the roster"
            )


def generate(
    loaded: Loaded,
    folder: Path,
    entries: Sequence[Entry],
    lang: str | None,
    seed: str | None,
    batch: Batch,
    page: str | None = None,
) -> Generated:
    with _new_or_old(folder):
        stored = load_course(folder) if (folder / FILE).exists() else None
        old = _continued(stored, folder, loaded, lang, seed)
        old = old if page is None else _with_page(old, page)
        try:
            kept, new, warnings = enrol(entries, old.variants, loaded.assignment.groups)
        except InputError as error:
            raise error.within(str(loaded.path if error.place else folder)) from None
        try:
            for variant in kept:
                check_parts(variant.problems, loaded.assignment)
            everyone = [*kept, *with_problems(old, new, batch)]
        except InputError as error:
            raise error.within(str(loaded.path)) from None
        variants = tuple(sorted(everyone, key=lambda v: (v.group, v.number)))
        course = with_students(old, variants)
        warnings += _look_alike(variants)
        warnings += doubts(course.assignment, variants)
        warnings += _publish(folder, course, old.variants, batch)
    if course.assignment.rubric != loaded.assignment.rubric:
        warnings.append(
            f"the course keeps its own rubric, which differs from that in {loaded.path}. "
            f"To take the file’s whole: lp-grader grade {folder} --rubric {loaded.path}"
        )
    changes = (
        [*changed_settings(stored, course), *_changed_students(stored, course)] if stored else []
    )
    return Generated(folder, len(variants), len(new), tuple(warnings), tuple(changes))


def set_page(folder: Path, address: str, batch: Batch) -> None:
    """Prints the papers again, with their links to this address, or with none."""
    with opened(folder) as stored:
        _publish(folder, _with_page(stored, address), stored.variants, batch)


def resit(folder: Path, label: str, batch: Batch) -> Variant:
    """A new variant for one student. The old one stays in ``variants.json``, with its key. The
    work received so far, and the decisions about it, end with it."""
    with opened(folder) as stored:
        course, old = with_decisions_noted(folder, stored), stored.student(label)
        ended = Attempt(old.problems, old.theory, load_index(folder, course).downloads, old.given)
        (new,) = with_problems(course, [replace(old, earlier=(*old.earlier, ended))], batch)
        variants = tuple(new if own.label == new.label else own for own in course.variants)
        _publish(folder, replace(course, variants=variants), course.variants, batch, new)
    return new


def _holding(variant: Variant, holder: str, field: str, value: str) -> Variant:
    """An address or an id is one student's, so whoever else has it gives it up."""
    if value and variant.label == holder:
        return replace(variant, **{field: value})
    return replace(variant, **{field: ""}) if getattr(variant, field) == value else variant


def rename(
    folder: Path, label: str, name: str, batch: Batch, *, address: str = "", identifier: str = ""
) -> Generated:
    """The student keeps their seat, problem, work and decisions. Their papers are printed again."""
    if not re.search(r"\w", name := tidy(name)):
        raise InputError("give the student’s new name")
    if identifier and not lms_id(identifier):
        raise InputError(f"the id “{identifier}” has no digit")
    with opened(folder) as stored:
        label = stored.student(label).label
        variants = [renamed(own, name) if own.label == label else own for own in stored.variants]
        for field, value in (("email", tidy(address).lower()), ("lms_id", lms_id(identifier))):
            variants = [_holding(own, label, field, value) for own in variants]
        course = with_students(stored, variants)
        # A namesake's papers change too.
        pairs = zip(course.variants, stored.variants, strict=True)
        alone = all(new == old or new.label == label for new, old in pairs)
        only = course.student(label) if alone else None
        warnings = _publish(folder, course, stored.variants, batch, only)
    changes = tuple(_changed_students(stored, course))
    return Generated(folder, len(course.variants), 0, tuple(warnings), changes)
