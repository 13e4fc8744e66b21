"""A marked work after the instructor's decisions: its parts, its total and its status."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.course.overrides.confirmed import since_confirmed
from grader.course.overrides.file import Override
from grader.course.overrides.verdicts import answered, excerpt_of
from grader.lp.problem import METHODS
from grader.marking.answer import bare_answer
from grader.marking.findings import Finding, all_but_conclusion
from grader.marking.result import Part, Result
from grader.marking.rubric import hundredths
from grader.marking.task import Task
from grader.methods.solution import solve
from grader.reading.drafts.draft import answer_text
from grader.reading.prose.stretches import read_answer
from grader.transcript.model import AnswerText, PartText
from grader.transcript.place import Line, Place
from grader.variants.variant import Paper
from grader.wording import Message

Status = Literal["graded", "review", "missing"]

# Doubts that are worded as statements, and tell the student something.
_TELLING = (
    *("unreadable-file", "unreadable-cell", "unreadable-tableau", "date-unclear"),
    *("other-problem", "other-region"),
)


class Decided(NamedTuple):
    """`score` is out of the paper's total. `idle` holds waivers that fit no finding."""

    result: Result
    score: Fraction
    status: Status
    total_set: bool
    idle: list[str]


def _read_answer(text: str, task: Task, problem: int) -> AnswerText | None:
    answer = read_answer(
        [Line((text,), Place("", "line", "", 1))], task.exercises[problem - 1].problem
    )
    return answer_text(answer) if answer else None


def typed_answer(text: str, task: Task, problem: int) -> list[Finding]:
    """The findings on a final answer that the instructor typed in."""
    solution = solve(task.exercises[problem - 1].problem)
    verdict = bare_answer(_read_answer(text, task, problem), solution)
    return [verdict or Finding("answer-right", "note")]


def _as_statement(finding: Finding) -> Finding:
    """A question was for the instructor. The student is told only that it has been looked at."""
    if finding.severity != "review" or finding.code in _TELLING:
        return finding
    said = "report.not-credited" if finding.points else "report.looked-at"
    return replace(finding, said=said, expected=None, calculation=None)


def _waived(finding: Finding) -> Finding:
    place = finding.tableau, finding.row, finding.column
    values = {"finding": Message(finding.wording, finding.values)}
    is_question = _as_statement(finding) != finding
    return Finding("waived", "note", *place, values, said="report.looked-at" if is_question else "")


def _named(override: Override) -> Finding:
    values = {"name": Message(f"mistake.{override.mistake}")}
    tableau = override.tableau or None
    return Finding(override.mistake, tableau=tableau, values=values, said="report.named-mistake")


def _fits(override: Override, finding: Finding) -> bool:
    places = (
        (override.tableau, finding.tableau),
        (override.row, finding.row),
        (override.column, finding.column),
    )
    return finding.code == override.waive and all(
        not asked or asked == own for asked, own in places
    )


def _looked_at(part: Part) -> Part:
    """What awaited a person no longer does. Points that it held back stay lost."""
    settled = (
        replace(_as_statement(f), severity="error" if f.points else "note")
        if f.severity == "review"
        else f
        for f in part.findings
    )
    return replace(part, findings=tuple(settled))


def points(override: Override, paper: Paper) -> Fraction | None:
    """Its score out of today's maximum: 19 given out of 20 is 95 out of 100."""
    most = override.most(paper)
    if override.score is None or most is None:
        return None
    if override.out_of is None or override.out_of == most:
        return Fraction(override.score)
    return (
        hundredths(Fraction(override.score) * most / Fraction(override.out_of))
        if override.out_of
        else None
    )


def senseless(overrides: Sequence[Override], paper: Paper) -> Iterator[tuple[str, dict[str, str]]]:
    """The flags for decisions that cannot be applied, and that no later one has replaced."""
    for k, own in enumerate(overrides):
        later, score = overrides[k + 1 :], points(own, paper)
        parts = {(at, part) for at, part in paper.assignment.parts if own.covers(at, part)}
        rescored = any(
            o.sets_total
            or (
                o.score is not None
                and not own.sets_total
                and any(o.covers(*part) for part in parts)
            )
            for o in later
        )
        if rescored or (not own.sets_total and any(o.sets_total for o in overrides)):
            continue
        if not parts or (own.score is not None and score is None):
            if not any(o.accept for o in later):
                yield "part-gone", {"part": own.part or str(own.problem)}
        elif score is not None and score > (own.most(paper) or 0):
            yield "over-maximum", {}


def _paper_answer(part: Part, own: Sequence[Override]) -> str:
    """The last that was typed in for the part. One that names no part is for those with no work."""
    meant = (o for o in own if part.method in METHODS and (o.part or not part.score))
    return ["", *(o.answer for o in meant if o.answer)][-1]


def _said_of(part: Part, overrides: Sequence[Override]) -> list[Override]:
    return [o for o in since_confirmed(overrides, part.key) if o.covers(*part.key)]


def _as_read(part: Part, overrides: Sequence[Override], task: Task) -> Part:
    """With the instructor's word on what the student wrote, and the mistakes that they name."""
    if not (own := _said_of(part, overrides)):
        return part
    if excerpt := excerpt_of(part, own, task):
        part = replace(excerpt.result.parts[0], problem=part.problem)
    if answer := _paper_answer(part, own):
        steps = Finding("on-paper", "review", forfeits=all_but_conclusion())
        findings = (steps, *typed_answer(answer, task, part.problem))
        part = replace(part, findings=findings, written=(answer,))
    part = answered(part, {o.question: o.verdict for o in own if o.verdict}, task.rubric)
    return _with_named(part, overrides)


def text_as_decided(
    text: PartText, part: Part, overrides: Sequence[Override], task: Task
) -> PartText:
    """The transcript that the part's marks rest on. `part` is `text` as it was marked."""
    own = _said_of(part, overrides)
    if excerpt := excerpt_of(part, own, task):
        text = replace(excerpt.transcript.parts[0], problem=part.problem)
    if answer := _paper_answer(part, own):
        text = PartText(text.part, text.problem, answer=_read_answer(answer, task, part.problem))
    return text


def _with_named(part: Part, overrides: Sequence[Override]) -> Part:
    named = (_named(o) for o in overrides if o.mistake and o.covers(*part.key))
    return replace(part, findings=(*part.findings, *named))


def with_decisions(part: Part, overrides: Sequence[Override], paper: Paper, task: Task) -> Part:
    """A part that is marked from a transcript confirmed after all of these."""
    return _part(_with_named(part, overrides), overrides, paper, task)


def _part(part: Part, overrides: Sequence[Override], paper: Paper, task: Task) -> Part:
    own = [o for o in overrides if o.covers(part.problem, part.method)]
    if not own:
        return part
    findings = [_waived(f) if any(_fits(o, f) for o in own) else f for f in part.findings]
    part = part.charged(findings, task.rubric)
    scores = [s for o in own if not o.sets_total and (s := points(o, paper)) is not None]
    if any(o.settles for o in own):
        part = _looked_at(part)
    return (
        replace(part, adjustment=min(scores[-1], part.max_score) - part.score) if scores else part
    )


def decide(
    result: Result, paper: Paper, task: Task, overrides: Sequence[Override], late: bool
) -> Decided:
    result = Result(tuple(_as_read(part, overrides, task) for part in result.parts))
    idle = [
        o.waive
        for o in overrides
        if o.waive
        and not any(
            _fits(o, f) for p in result.parts if o.covers(p.problem, p.method) for f in p.findings
        )
    ]
    result = Result(tuple(_part(part, overrides, paper, task) for part in result.parts))
    totals = [s for o in overrides if o.sets_total and (s := points(o, paper)) is not None]
    kept = 1 - Fraction(paper.assignment.rubric.late_penalty) / 100 * late
    score = (
        min(totals[-1], paper.total)
        if totals
        else hundredths(result.score * kept * paper.total / (paper.points or 1))
    )
    return Decided(result, score, "review" if result.needs_review else "graded", bool(totals), idle)


def remarks(
    decided: Decided, paper: Paper, overrides: Sequence[Override], late: bool
) -> Iterator[Message]:
    """What a report must add for its sums to be understood."""
    from grader.render.documents.report import points_text

    result, lang, penalty = (
        decided.result,
        paper.lang,
        Fraction(paper.assignment.rubric.late_penalty),
    )
    if result.score and (decided.score, paper.total) != (result.score, result.max_score):
        values = {
            "score": points_text(result.score, lang),
            "most": points_text(result.max_score, lang),
        }
        yield Message("report.scaled", values)
    if decided.total_set:
        yield Message("report.total-set")
    elif late and penalty:
        yield Message("report.late", {"percent": points_text(penalty, lang)})
    yield from (
        Message("report.part-set", {"part": Message(f"part.{p.method}")})
        for p in result.parts
        if p.adjustment
    )
    yield from (Message("report.comment", {"text": o.comment}) for o in overrides if o.comment)
