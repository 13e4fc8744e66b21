"""Grade: taking in the work, and the class as a table."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from flask import Blueprint, Response, request

from grader.course.exports import read_export
from grader.course.grading.results import Student
from grader.course.inbox.files import DROPPED
from grader.errors import InputError
from grader.render.documents.report import part_title
from grader.web.desk.currency import whatever_was_shown
from grader.web.desk.pages import go, lang, page, waiting, words
from grader.web.desk.state import desk
from grader.web.desk.uploads import saved, scratch
from grader.wording import Message

routes = Blueprint("grade", __name__)


def _is_export(path: Path) -> bool:
    """A student's own work may be a CSV file too."""
    try:
        return path.suffix.lower() == ".csv" and bool(read_export(path))
    except InputError:
        return False


def part_names(parts: Sequence[tuple[int, str]]) -> list[str]:
    several = len({problem for problem, _ in parts}) > 1
    return [part_title(problem, part, several, lang()) for problem, part in parts]


def _row(student: Student, parts: Sequence[tuple[int, str]]) -> tuple[Student, list[object]]:
    own = {(part["problem"], part["method"]): part for part in student.parts}
    return student, [own.get(part) for part in parts]


@routes.get("/grade")
def show() -> str:
    run = desk().sitting.now()
    desk().sitting.open_ahead([question.subject for question in waiting(run)])
    students, parts = run.results.students, run.course.assignment.parts
    return page(
        "grade",
        "grade",
        rows=[_row(student, parts) for student in students],
        parts=part_names(parts),
        counts=Counter(student.status for student in students),
        unmatched=[(h, file) for h, file in run.inbox.rest if file.role == "unmatched"],
        students={student.label: student for student in students},
        warnings=desk().sitting.warnings,
    )


@routes.post("/grade")
@whatever_was_shown
def take_in() -> Response:
    sitting = desk().sitting
    with desk().busy(), scratch() as folder:
        paths = saved("work", folder / DROPPED)
        exports = list(filter(_is_export, paths))
        if not paths or exports[1:]:
            raise InputError(Message("desk.two-exports" if paths else "desk.give-files"))
        (folder / "lms").mkdir()
        lms = exports[0].replace(folder / "lms" / exports[0].name) if exports else None
        graded = sitting.grade(
            folder / DROPPED if len(paths) > len(exports) else None,
            lms=lms,
            column=request.form.get("column", "").strip() or None,
            assignment=request.form.get("assignment", "").strip() or None,
        )
        sitting.now()
    return go("/grade", words("taken-in", count=graded.marked, changed=len(graded.changes)))
