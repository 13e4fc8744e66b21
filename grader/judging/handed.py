"""The little that is said of a form or a transcript as a whole. Its cells are never in doubt."""

from collections.abc import Collection
from dataclasses import replace

from grader.judging.typed import as_typed, is_typed
from grader.judging.weighing import as_question
from grader.marking.findings import Finding
from grader.marking.result import Part, Result
from grader.marking.submission import mark
from grader.marking.task import Task
from grader.transcript.model import PartKey, PartText, Transcript
from grader.transcript.place import Place

_ANOTHERS = ("other-problem", "other-region")


def _untouched(result: Result) -> Result:
    def relabelled(part: Part) -> Part:
        findings = (replace(finding, code="nothing-filled-in") for finding in part.findings)
        return replace(part, findings=tuple(findings))

    return Result(tuple(map(relabelled, result.parts)))


def _of_drawing(part: Part, transcript: Transcript, task: Task) -> Part:
    """Anyone can write that there is a drawing, so the points that hang on one wait to be seen."""
    text = transcript.part(part.key)
    if not (text and text.drawing):
        return part
    without = mark(transcript.with_parts(replace(text, drawing=False)), task)
    own = next(other for other in without.parts if other.key == part.key)
    if own.score >= part.score:
        return part
    undone = [finding for finding in own.findings if finding.code in ("no-work", "part-missing")]
    question = Finding("drawing-unseen", "review", forfeits=undone[0].forfeits if undone else {})
    return part.charged([question, *part.findings], task.rubric)


def _start(text: PartText) -> Place:
    places = (own.place for own in text.tableaus or text.vertices)
    return next(places, None) or Place("", "transcript", "1", 1)


def _of_owner(part: Part, text: PartText, task: Task, on_trust: bool) -> Part:
    """Work on another problem may be another student's, which a mark of 0 would hide."""
    place = _start(text)
    if (on_trust and place.kind != "sheet") or not any(f.code in _ANOTHERS for f in part.findings):
        return part
    findings = [
        replace(as_question(f, place), doubted=(f,)) if f.code in _ANOTHERS else f
        for f in part.findings
    ]
    return part.charged(findings, task.rubric)


def _of_typed(part: Part, text: PartText, task: Task) -> Part:
    """If it is another student's problem, ``grade`` finds whose, and holds the work for that."""
    if not text.tableaus:
        return part
    problem = task.exercises[text.problem - 1].problem
    findings = tuple(as_typed(finding, text, problem) for finding in part.findings)
    return part if findings == part.findings else part.charged(findings, task.rubric)


def judge_handed(
    result: Result, transcript: Transcript, task: Task, handed: Collection[PartKey], on_trust: bool
) -> Result:
    """`handed` are the parts that came by boxes or as a transcript."""
    if all(text.key in handed and text.is_empty for text in transcript.parts):
        return _untouched(result)

    def judged(part: Part) -> Part:
        if part.key not in handed or not (text := transcript.part(part.key)):
            return part
        part = (
            _of_typed(part, text, task) if is_typed(text) else _of_owner(part, text, task, on_trust)
        )
        return part if on_trust else _of_drawing(part, transcript, task)

    return Result(tuple(map(judged, result.parts)))
