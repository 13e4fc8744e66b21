"""Editing a part's transcript: its marks after each change, and storing it once it is confirmed."""

import json
from dataclasses import replace
from typing import Any, cast, get_args

from flask import Blueprint, Response, abort, jsonify, request

from grader.course.grading.marks import Work
from grader.course.overrides import recording
from grader.course.overrides.confirmed import confirming
from grader.course.overrides.file import stored_part
from grader.lp.problem import TABLEAU_METHODS
from grader.marking.findings import MISTAKES
from grader.render.output.editor import editor_marks, paths_of
from grader.transcript.model import PartText
from grader.transcript.writing import to_json
from grader.web.desk.pages import fragment, go, lang, standing, student_of
from grader.web.desk.state import desk
from grader.web.desk.trying import Editing, Taking, chosen, taken, tried

routes = Blueprint("edit", __name__)
MOST_TAKEN = 600
_GRAPHICAL = (
    *("wrong-line", "wrong-side", "missing-vertex", "infeasible-vertex", "not-a-corner"),
    *("wrong-gradient", "wrong-vertex", "wrong-value", "missing-value"),
    *("missing-line", "level-not-slid"),
)
_ANYWHERE = ("miscopied", "arithmetic", "sign-slip", "not-exact")


def mistakes_of(part: str) -> list[str]:
    """Those that are worth offering for a part. The command line takes any."""
    if part in TABLEAU_METHODS:
        return [code for code, (stage, _) in MISTAKES.items() if stage and code not in _GRAPHICAL]
    if part == "graphical":
        endings = (code for code, (stage, _) in MISTAKES.items() if stage == "conclusion")
        return [*_GRAPHICAL, *endings, *_ANYWHERE]
    of_programs = [code for code, (stage, _) in MISTAKES.items() if not stage]
    return [*(of_programs if part in ("model", "dual") else ()), *_ANYWHERE]


def editing_of(work: Work, at: int) -> Editing:
    """What a transcript could not hold is told by its question, and is no field to edit."""
    opened = desk().sitting.opened(work)
    part, text = opened.result.parts[at], replace(opened.transcript.parts[at], other="")
    questions = [finding for finding in part.findings if finding.severity == "review"]
    rivals, lines = opened.rivals.get(text.key, ()), opened.source.lines
    return Editing(work.paper, work.overrides, opened.transcript, text, questions, rivals, lines)


def _in_worker(function: Any, *arguments: object) -> Any:
    return desk().sitting.batch.executor.submit(function, *arguments).result()


def trial_of(editing: Editing, text: PartText) -> dict[str, Any]:
    """For a page to show: the marks of this transcript, and the choices that start from it."""
    _, part, choices = _in_worker(tried, editing, text)
    # A question points into the transcript that raised it, whose items may since have moved.
    asked = editing.questions if text == editing.text else ()
    findings = [own for own in part.findings if own.severity != "carried" or not own.tableau]
    return {
        "tried": part,
        "findings": [(own, next(paths_of(own, text), "")) for own in findings],
        "choices": choices,
        "marks": editor_marks([*asked, *part.findings], text, lang()),
    }


def _sent() -> tuple[Editing, PartText]:
    """The transcript in the editor, after the choice that was pressed."""
    form = request.form
    work = student_of(desk().sitting.now(), form.get("student", ""))[1] or abort(404)
    text = stored_part(form["transcript"])
    keys = [part.key for part in desk().sitting.opened(work).result.parts]
    editing = editing_of(work, keys.index(text.key) if text.key in keys else abort(400))
    if "choice" in form:
        text = _in_worker(chosen, editing, text, form["choice"])
    return editing, text


def _with_lines(editing: Editing, text: PartText) -> PartText:
    what, span = request.form["take"], [request.form.get(k, -1, type=int) for k in ("from", "to")]
    first, last = min(span), max(span)
    within = 0 <= first <= last < min(len(editing.lines), first + MOST_TAKEN)
    if not within or what not in get_args(Taking) or (what != "work" and text.part == "theory"):
        abort(400)
    return cast(PartText, _in_worker(taken, editing, text, range(first, last + 1), what))


@routes.post("/transcript/try")
def trial() -> Response:
    """Nothing is stored."""
    editing, text = _sent()
    if "take" in request.form:
        text = _with_lines(editing, text)
    # What is put in the editor must be something that it can send back.
    written = json.dumps(to_json(text), ensure_ascii=False)
    values = trial_of(editing, stored_part(written))
    shown = fragment("trial", **values, count=len(editing.questions))
    return jsonify(transcript=written, marks=values["marks"], shown=shown)


@routes.post("/transcript/confirm")
def confirm() -> Response:
    sitting, label = desk().sitting, request.form.get("student", "")
    _, text = _sent()
    recording.record(sitting.folder, confirming(label, text), sitting.now().results)
    return go("", standing(label))
