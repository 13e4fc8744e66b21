"""A marked work after the instructor's decisions: its parts, its total and its status."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.course.overrides.file import Override
from grader.course.overrides.verdicts import answered, from_excerpt
from grader.lp.problem import METHODS
from grader.marking.answer import bare_answer
from grader.marking.findings import Finding, share_of
from grader.marking.result import Part, Result
from grader.marking.rubric import hundredths, priced
from grader.marking.task import Task
from grader.methods.solution import solve
from grader.reading.drafts.draft import answer_text
from grader.reading.prose.stretches import read_answer
from grader.transcript.place import Line, Place
from grader.variants.variant import Paper
from grader.wording import Message

Status = Literal["graded", "review", "missing"]


class Decided(NamedTuple):
    """`score` is out of the paper's total. `idle` holds waivers that fit no finding."""

    result: Result
    score: Fraction
    status: Status
    total_set: bool
    idle: list[str]


def typed_answer(text: str, task: Task, problem: int) -> list[Finding]:
    """The findings on a final answer that the instructor typed in."""
    own = task.exercises[problem - 1].problem
    answer = read_answer([Line((text,), Place("", "line", "", 1))], own)
    return [
        bare_answer(answer_text(answer) if answer else None, solve(own))
        or Finding("answer-right", "note")
    ]


def _waived(finding: Finding) -> Finding:
    values = {"finding": Message(f"finding.{finding.code}", finding.values)}
    return Finding("waived", "note", finding.tableau, finding.row, finding.column, values)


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
        replace(f, severity="error" if f.points else "note") if f.severity == "review" else f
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


def _as_read(part: Part, overrides: Sequence[Override], task: Task) -> Part:
    """With the instructor's word on what the student wrote, and on the questions about it."""
    own = [o for o in overrides if o.covers(part.problem, part.method)]
    if not own:
        return part
    part = from_excerpt(part, overrides, task)
    findings, written = list(part.findings), part.written
    for override in own:
        if override.answer and part.method in METHODS and (override.part or not part.score):
            steps = Finding(
                "on-paper", "review", forfeits=share_of("setup", "choices", "arithmetic")
            )
            findings, written = (
                [steps, *typed_answer(override.answer, task, part.problem)],
                (override.answer,),
            )
    part = replace(part, findings=tuple(findings), written=written)
    return answered(part, {o.question: o.verdict for o in own if o.verdict}, task.rubric)


def _part(part: Part, overrides: Sequence[Override], paper: Paper, task: Task) -> Part:
    own = [o for o in overrides if o.covers(part.problem, part.method)]
    if not own:
        return part
    findings = [_waived(f) if any(_fits(o, f) for o in own) else f for f in part.findings]
    part = replace(part, findings=priced(findings, part.max_score, task.rubric))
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
