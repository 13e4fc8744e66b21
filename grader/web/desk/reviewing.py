"""Review: one question beside the place that it is about, and any student's whole work."""

from collections.abc import Mapping, Sequence
from typing import Any

from flask import Blueprint, abort, request

from grader.course.grading.marks import Work
from grader.course.grading.results import Student
from grader.course.opening import Opened
from grader.course.outputs.publishing import Run
from grader.course.overrides.verdicts import UNTYPED, charged, question_key
from grader.course.questions import Question
from grader.errors import InputError
from grader.marking.findings import Finding
from grader.reading.identity import without_task
from grader.web.desk.choices import about_finding, about_hold
from grader.web.desk.document import Shown, shown_files
from grader.web.desk.due import due, due_tableau
from grader.web.desk.grading import part_names
from grader.web.desk.pages import decisions, lang, page, typeset, waiting, words_or
from grader.web.desk.spots import Spots, lines_read, spots_of
from grader.web.desk.state import desk
from grader.wording import Message

routes = Blueprint("ask", __name__)
Values = dict[str, Any]


def student_of(run: Run, label: str) -> tuple[Student, Work | None]:
    labels = [student.label for student in run.results.students]
    at = labels.index(label) if label in labels else abort(404)
    return run.results.students[at], run.works.get(at)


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


def _about_finding(run: Run, question: Question) -> Values:
    student, work = student_of(run, question.subject)
    assert work is not None
    opened, rubric = desk().sitting.opened(work), run.course.assignment.marking
    part, lines = opened.result.parts[question.part], opened.source.lines
    asked = [finding for finding in part.findings if finding.severity == "review"]
    if len(asked) <= question.nth:
        raise InputError(Message("desk.read-differently"), student.label)
    finding = asked[question.nth]
    pane = _work_pane(work, opened, spots_of(finding, part, lines))
    if not pane["spots"]:
        _point_at_file(finding, pane["shown"])
    names = part_names([(own.problem, own.method) for own in opened.result.parts])
    charges: Sequence[Finding] = [] if finding.code in UNTYPED else list(charged(finding, rubric))
    return pane | {
        "student": student,
        "crop": key if (key := question_key(finding)) in opened.crops else "",
        "part": part,
        "part_name": names[question.part],
        "text": words_or(f"ask-{question.kind}", typeset(finding)),
        "choices": list(about_finding(finding, part, rubric)),
        "charges": [typeset(own) for own in charges if finding.doubted],
        "due": due(work.paper, part, lang()),
        "tableau": due_tableau(opened, part, finding),
        "chosen": lines_read(part, lines) | pane["spots"].keys(),
    }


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
    about = {"file": _about_file, "hold": _about_hold}.get(asked.kind, _about_finding)
    values = about(run, asked)
    sitting.open_ahead([later.subject for later in every[at + 1 :]])
    alike = [k for k, one in enumerate(every) if one.kind == asked.kind]
    values |= {"at": at, "count": len(every), "alike": len(alike)}
    label = "" if asked.kind == "file" else asked.subject
    return page("question", "review", about=label, question=asked, **values)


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
    spots = Spots()
    for finding, places in (pair for pairs in found for pair in pairs):
        for at, cells in places.items() if finding.severity in ("error", "review") else ():
            spots.setdefault(at, set()).update(cells)
    labels = [one.label for one in run.results.students]
    at, paper = labels.index(label), run.course.paper(run.course.student(label))
    return page(
        "student",
        "grade",
        about=label,
        student=own,
        parts=[
            {"part": part, "name": name, "findings": findings, "due": due(paper, part, lang())}
            | {"chosen": sorted(lines_read(part, lines))}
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
