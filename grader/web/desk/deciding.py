"""The instructor's decisions. Each is in ``overrides.toml`` before anything is said of it."""

from collections.abc import Iterator
from typing import Any

from flask import Blueprint, Response, request

from grader.course import generating
from grader.course.grading.results import Student
from grader.course.overrides import recording, undoing
from grader.course.overrides.file import NOBODY, Override
from grader.errors import InputError
from grader.variants.settings import converted
from grader.web.desk.pages import described, go, lang, standing, student_of, waiting, words
from grader.web.desk.state import desk
from grader.web.desk.uploads import number
from grader.wording import Message, say

routes = Blueprint("decide", __name__)
_TEXTS = ("student", "part", "waive", "mistake", "row", "column", "comment", "answer")


def _fields() -> dict[str, Any]:
    form = request.form
    fields: dict[str, Any] = {key: form[key].strip() for key in _TEXTS if form.get(key, "").strip()}
    fields |= {key: form.get(key, 0, type=int) for key in ("problem", "tableau")}
    fields |= {key: form[key] == "True" for key in ("accept", "late") if key in form}
    fields |= {"file": form.get("file", ""), "score": number(form.get("score", ""), words("score"))}
    typed = fields.keys() & {"comment", "answer"} or fields["score"] is not None
    if form.keys() & {"score", "comment", "answer"} and not typed:
        raise InputError(Message("desk.nothing-typed"))
    return fields


@routes.post("/decide")
def decide() -> Response:
    sitting, label = desk().sitting, request.form.get("student", "")
    if not label:
        raise InputError(Message("desk.choose-student"))
    with sitting.lock:
        run = sitting.now()
        student = student_of(run, label)[0] if label != NOBODY else None
        decision = converted(_fields(), Override)
        recording.record(sitting.folder, decision, run.results)
        return go("", standing(label) if student else words("stored", what=described(decision)))


def _typed(student: Student) -> Iterator[dict[str, Any]]:
    """A part's score counts if it was changed, or if its own button was pressed."""
    form = request.form
    for part in student.parts:
        field, name = f"score-{part['problem']}-{part['method']}", part["method"]
        score = number(form.get(field, ""), say(f"part.{name}", lang()))
        if score is not None and (float(score) != part["score"] or form.get("pressed") == field):
            yield {"part": name, "problem": part["problem"], "score": score}
    total, comment = number(form.get("score", ""), words("total")), form.get("comment", "").strip()
    if total is not None or comment:
        yield {"score": total, "comment": comment}


@routes.post("/save")
def save() -> Response:
    """All the scores and the comment on a student's page, or none of them."""
    sitting, label = desk().sitting, request.form.get("student", "")
    run = sitting.now()
    decisions = [Override(label, **fields) for fields in _typed(student_of(run, label)[0])]
    if not decisions:
        raise InputError(Message("desk.nothing-typed"))
    recording.record_all(sitting.folder, decisions, run.results)
    return go("", standing(label))


@routes.post("/undo")
def undo() -> Response:
    """Where the undo opens a question again, it goes back to that."""
    sitting = desk().sitting
    with sitting.lock:
        before = set(waiting(sitting.now()))
        undone = undoing.undo(sitting.folder, request.form["entry"])
        again = [k for k, own in enumerate(waiting(sitting.now())) if own not in before]
        said = words("undone", what=described(undone))
        said += f" {standing(undone.student)}" if undone.student != NOBODY else ""
    back = again and request.form.get("step") == "review"
    return go(f"/review?at={again[0]}" if back else "", said)


@routes.post("/rename")
def rename() -> Response:
    sitting, form = desk().sitting, request.form
    with desk().busy(), sitting.lock:
        made = generating.rename(sitting.folder, form["student"], form["name"], desk().batch)
    return go("", words("renamed"), made.warnings)
