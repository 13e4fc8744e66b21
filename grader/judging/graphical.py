"""Which findings on a drafted graphical solution may be the reader's own fault."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from grader.judging.absence.drawings import of_drawing
from grader.judging.absence.parts import of_whole_part
from grader.judging.evidence import Evidence
from grader.judging.weighing import as_question, maybe_misread, of_answer, weighed
from grader.marking.findings import NOT_DONE, Finding
from grader.marking.result import Part
from grader.reading.claims import Drawing
from grader.reading.drafts.draft import Draft
from grader.transcript.place import Place
from grader.transcript.points import point_text


def _words(finding: Finding) -> object:
    return finding.values.get("written", finding.values.get("vertex"))


def _unsure_place(finding: Finding, drawing: Drawing) -> Place | None:
    """That of the words which the finding rests on, if they may be about something else."""
    written = _words(finding)
    if finding.code == "wrong-line":
        return next(
            (own.place for own in drawing.lines if own.unsure and own.text == written), None
        )
    if finding.code in ("not-a-corner", "infeasible-vertex", "missing-value"):
        unsure = (own for own in drawing.vertices if own.unsure)
        return next(
            (v.place for v in unsure if v.letter + point_text(v.coordinates) == written), None
        )
    if finding.code == "missing-vertex" and finding.expected == "(0; 0)" and drawing.vertices:
        return drawing.vertices[0].place  # The origin is often named in a way that we miss.
    return None


def _is_told_in_words(findings: Sequence[Finding], drawing: Drawing) -> bool:
    """The constraints, a level line and the right answer, with no boundary written out."""
    undone, *others = (
        f for f in findings if f.severity == "error" and f.code != "incomplete-answer"
    )
    argued = (drawing.gradient or drawing.level_line) and drawing.stated
    return bool(argued and "setup" in undone.forfeits and not others)


def _question(findings: Sequence[Finding], file: Evidence, finding: Finding) -> Finding | None:
    """What must be asked before this finding is charged."""
    drawing = file.work.drawing if file.work.drawing and file.work.drawing.says_something else None
    if drawing and (place := _unsure_place(finding, drawing)):
        return maybe_misread(_words(finding), place)
    if drawing and finding.code == "other-region":
        return as_question(finding, drawing.vertices[0].place)
    if (
        finding.code == "no-work"
        and drawing
        and drawing.answer
        and _is_told_in_words(findings, drawing)
    ):
        return maybe_misread(drawing.answer.text, drawing.answer.place)
    if finding.code in NOT_DONE:
        asked = of_whole_part(file)
        return asked and replace(asked, forfeits=finding.forfeits)
    asked = of_answer(finding, findings, file, drawing.closing if drawing else "")
    return asked or of_drawing(finding, file)


def judge_graphical(part: Part, draft: Draft) -> list[Finding]:
    assert part.solution is not None
    file = Evidence.of(draft, part.solution)
    return weighed(part.findings, partial(_question, part.findings, file))
