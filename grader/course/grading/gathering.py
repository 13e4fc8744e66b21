"""A run's results, put together from its marks, its files and the last results."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from grader.course.frozen import Course
from grader.course.grading.cache import fingerprint
from grader.course.grading.flags import flag
from grader.course.grading.marks import Work
from grader.course.grading.results import File, Flag, Results, Student
from grader.course.grading.standing import (
    awaited_files,
    basis,
    carried_student,
    marked_student,
    missing,
    rests_alike,
    rubric_key,
)
from grader.course.inbox.following import is_gone
from grader.course.inbox.piles import Pile, Sorted
from grader.course.inbox.receiving import Received
from grader.course.overrides.file import Override
from grader.course.overrides.scope import in_force
from grader.marking.result import number
from grader.wording import say


class Last(NamedTuple):
    """The last run's students by label. `kept` says that the course has copies of their work, and
    `afresh` that it is to be forgotten."""

    students: Mapping[str, Student]
    kept: bool
    afresh: bool


def last_students(before: Results | None, course: Course) -> dict[str, Student]:
    """`course` is as it was stored. Format 1 did not note what a grade rested on."""
    total, rubric = number(course.paper(course.variants[0]).total), rubric_key(course)
    found = {}
    for student in before.students if before else ():
        known = {
            "decision": fingerprint(list(student.decided))[:12],
            "rubric": rubric if student.max_score == total else "",
        }
        found[student.label] = replace(student, basis=student.basis or known)
    return found


def _files(
    course: Course, received: Received, inbox: Sorted, works: Mapping[int, Work]
) -> list[File]:
    elsewhere = say("review.other-assignment", course.language)
    files = [own for _, own in inbox.rest]
    files += [File(file.path, "ignored", None, elsewhere) for file in received.others]
    for work in works.values():
        files += [
            File(
                file.path,
                "superseded" if k in work.marked.replaced else "marked",
                work.paper.variant.label,
            )
            for k, file in enumerate(work.pile.files)
        ]
    return sorted(files, key=lambda file: file.path)


def gathered(
    course: Course,
    received: Received,
    inbox: Sorted,
    works: Mapping[int, Work],
    flags: Mapping[int, list[Flag]],
    overrides: Sequence[Override],
    last: Last,
    dated: bool,
) -> Results:
    """`dated` says that the course goes by a worksheet for lateness."""
    rubric, paths = rubric_key(course), {file.origin for file in received.files}
    by_student = defaultdict(list)
    for override in overrides:
        by_student[override.student].append(override)
    students = []
    for at, variant in enumerate(course.variants):
        paper, pile = course.paper(variant), inbox.piles.get(at, Pile())
        own = [o for o in by_student[variant.label] if in_force(o, variant)]
        earlier, now = last.students.get(variant.label), basis(rubric, pile, own)
        awaited = [] if last.afresh else awaited_files(earlier, variant, pile, last.kept, paths)
        absent = awaited and not pile.files
        total_set = any(o.sets_total for o in own)
        if earlier and absent and (rests_alike(earlier, now) or not total_set):
            student = carried_student(earlier, paper, now)
        elif work := works.get(at):
            student = marked_student(work, flags[at], earlier, awaited, dated)
        else:
            student = missing(paper)
        student.basis, student.awaited, student.told_by = now, awaited, variant.told_by
        student.uploaded = list(earlier.uploaded) if earlier else []
        student.flags += [
            flag("file-gone", course.language, file=o.file)
            for o in own
            if o.file and not awaited and is_gone(o, received.files)
        ]
        students.append(student)
    files = _files(course, received, inbox, works)
    unmatched = [file.path for file in files if file.role == "unmatched"]
    return Results(students=students, unmatched=unmatched, files=files)
