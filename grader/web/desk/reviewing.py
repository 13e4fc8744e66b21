"""Review: what is asked of a part, beside the file and its transcript; and any whole work."""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from flask import Blueprint, abort, request

from grader.course.grading.marks import Work
from grader.course.grading.results import Student
from grader.course.opening import Opened
from grader.course.outputs.publishing import Run
from grader.course.overrides.verdicts import question_key
from grader.course.questions import Question
from grader.errors import InputError
from grader.marking.findings import Finding
from grader.marking.result import Part
from grader.marking.rubric import Rubric
from grader.reading.identity import without_task
from grader.render.output.editor import editor_setup
from grader.web.desk.choices import about_hold
from grader.web.desk.document import Shown, shown_files
from grader.web.desk.due import due
from grader.web.desk.editing import editing_of, mistakes_of, trial_of
from grader.web.desk.grading import part_names
from grader.web.desk.pages import decisions, lang, page, student_of, typeset, waiting, words
from grader.web.desk.spots import Spots, spots_of
from grader.web.desk.state import desk
from grader.wording import Message

routes = Blueprint("ask", __name__)
Values = dict[str, Any]


def _work_pane(work: Work | None, opened: Opened | None, spots: Spots) -> Values:
    files = work.pile.files if work else []
    counted = [file for k, file in enumerate(files) if work and k not in work.marked.replaced]
    lines = opened.source.lines if opened else ()
    return {
        "files": files,
        "lines": lines,
        "spots": spots,
        "shown": shown_files(counted, lines, spots, desk().sitting),
        "unread": opened.source.unread if opened else (),
    }


def _about_file(run: Run, question: Question) -> Values:
    handed, file = next(own for own in run.inbox.rest if own[1].path == question.subject)
    source = without_task(desk().sitting.source(handed))
    return {
        "file": file,
        "students": {student.label: student for student in run.results.students},
        "files": [handed],
        "lines": source.lines,
        "spots": {},
        "shown": shown_files([handed], source.lines, {}, desk().sitting),
        "unread": source.unread,
    }


def _about_hold(run: Run, question: Question) -> Values:
    student, work = student_of(run, question.subject)
    return _work_pane(work, desk().sitting.opened(work) if work else None, {}) | {
        "student": student,
        "text": next(flag.message for flag in student.flags if flag.code == question.code),
        "choices": about_hold(question.code, student),
    }


def _point_at_file(finding: Finding, files: Mapping[str, Shown]) -> None:
    """A question about a whole file begins at its first page."""
    shown = files.get(str(finding.values.get("file") or finding.values.get("place")))
    for image in (shown.pages or shown.loose)[:1] if shown else ():
        image.marked = True


def _asked(finding: Finding, part: Part, opened: Opened, rubric: Rubric, spots: Spots) -> Values:
    """`charges` are what the transcript costs as it stands, of all that hangs on the question."""
    key, drawn = question_key(finding), finding.code == "in-picture" and part.method == "graphical"
    return {
        "text": words("ask-drawing") if drawn else typeset(finding),
        "charges": part.charged(finding.doubted, rubric).findings,
        "held": finding.points,
        "crop": key if key in opened.crops else "",
        "line": min(spots, default=None),
    }


def _merged(every: Iterable[Spots]) -> Spots:
    spots = Spots()
    for own in every:
        for at, cells in own.items():
            spots.setdefault(at, set()).update(cells)
    return spots


def _about_part(student: Student, work: Work, at: int) -> Values:
    opened, task = desk().sitting.opened(work), work.paper.task()
    part, lines, editing = opened.result.parts[at], opened.source.lines, editing_of(work, at)
    pointed = editing.questions or [f for f in part.findings if f.severity == "error"]
    spots = [spots_of(finding, part, lines) for finding in pointed]
    pane = _work_pane(work, opened, _merged(spots))
    for finding, own in zip(editing.questions, spots, strict=False):
        if not own:
            _point_at_file(finding, pane["shown"])
    names = part_names([own.key for own in opened.result.parts])
    setup = editor_setup(editing.text, task, lang())
    return pane | {
        "student": student,
        "part": part,
        "part_at": at,
        "fields": setup["fields"],
        "part_names": names,
        "asked": [
            _asked(finding, part, opened, task.rubric, own)
            for finding, own in zip(editing.questions, spots, strict=False)
        ],
        "due": due(work.paper, part, lang()),
        "mistakes": mistakes_of(part.method),
        # As text, since the order of an answer's variables must stay as it is.
        "setup": json.dumps(setup, ensure_ascii=False),
        **trial_of(editing, editing.text),
    }


def _about_questions(run: Run, question: Question) -> Values:
    student, work = student_of(run, question.subject)
    assert work is not None
    values = _about_part(student, work, question.part)
    if not values["asked"]:
        raise InputError(Message("desk.read-differently"), student.label)
    return values


@routes.get("/review")
def question() -> str:
    sitting = desk().sitting
    every = waiting(run := sitting.now())
    if not every:
        return page("reviewed", "review")
    own = [k for k, one in enumerate(every) if one.subject == request.args.get("about")]
    own.sort(key=lambda k: every[k].part != request.args.get("part", type=int))
    at = own[0] if own else request.args.get("at", 0, type=int)
    asked = every[at := at if 0 <= at < len(every) else 0]
    about = {"file": _about_file, "hold": _about_hold}.get(asked.kind, _about_questions)
    values = about(run, asked)
    sitting.open_ahead([later.subject for later in every[at + 1 :]])
    alike = [k for k, one in enumerate(every) if one.kind == asked.kind]
    values |= {"at": at, "count": len(every), "alike": len(alike)}
    label = "" if asked.kind == "file" else asked.subject
    name = "transcript" if "part" in values else "question"
    return page(name, "review", about=label, question=asked, **values)


@routes.get("/student/<label>/<int:at>")
def transcript(label: str, at: int) -> str:
    """Any part, whether or not anything is asked of it."""
    own, work = student_of(desk().sitting.now(), label)
    if work is None or at >= len(own.parts):
        abort(404)
    return page("transcript", "grade", about=label, question=None, **_about_part(own, work, at))


@routes.get("/student/<label>")
def student(label: str) -> str:
    run = desk().sitting.now()
    own, work = student_of(run, label)
    opened = desk().sitting.opened(work) if work else None
    parts, lines = (opened.result.parts, opened.source.lines) if opened else ((), ())
    found = [
        [(f, spots_of(f, part, lines)) for f in part.findings if f.severity != "carried"]
        for part in parts
    ]
    spots = _merged(
        places for pairs in found for f, places in pairs if f.severity in ("error", "review")
    )
    labels = [one.label for one in run.results.students]
    at, paper = labels.index(label), run.course.paper(run.course.student(label))
    return page(
        "student",
        "grade",
        about=label,
        student=own,
        parts=[
            {"part": part, "name": name, "findings": findings, "due": due(paper, part, lang())}
            for part, name, findings in zip(
                parts, part_names([(p.problem, p.method) for p in parts]), found, strict=True
            )
        ],
        decided=[(key, one) for key, one in decisions() if one.student == label],
        problems=len(paper.variant.problems),
        before=labels[at - 1],
        after=labels[(at + 1) % len(labels)],
        **_work_pane(work, opened, spots),
    )
