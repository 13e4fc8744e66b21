"""The little that is said of a form or a transcript as a whole. Its cells are never in doubt."""

from collections.abc import Collection
from dataclasses import replace

from grader.marking.findings import Finding
from grader.marking.result import Part, Result
from grader.marking.rubric import priced
from grader.marking.submission import mark
from grader.marking.task import Task
from grader.transcript.model import PartKey, Transcript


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
    return replace(part, findings=priced([question, *part.findings], part.max_score, task.rubric))


def judge_handed(
    result: Result, transcript: Transcript, task: Task, handed: Collection[PartKey], on_trust: bool
) -> Result:
    """`handed` are the parts that came by boxes or as a transcript."""
    if all(text.key in handed and text.is_empty for text in transcript.parts):
        return _untouched(result)
    if on_trust:
        return result
    parts = (
        _of_drawing(own, transcript, task) if own.key in handed else own for own in result.parts
    )
    return Result(tuple(parts))
