"""Verdicts and excerpts. The desk of format 2 wrote them, and they keep their effect."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.course.grading.cache import fingerprint
from grader.course.inbox.mending import mended_lines
from grader.course.overrides.file import Override, Verdict
from grader.judging.checking import Checked, check_source
from grader.marking.findings import Finding, Stage
from grader.marking.result import Part
from grader.marking.rubric import Rubric
from grader.marking.setting import Setting
from grader.marking.task import Task
from grader.reading.drafts.chosen import alone
from grader.wording import Message

UNTYPED = ("in-picture", "unreadable-file", "on-paper")
"""The questions about work that only a person has seen."""
_NOT_FOUND = ("part-missing", "no-work")


def _plain(value: object) -> object:
    if isinstance(value, Message):
        return value.key, {name: _plain(own) for name, own in value.values.items()}
    return str(value)


def question_key(question: Finding) -> str:
    """The same for as long as the same thing is asked about the same place, in any language."""
    values = {name: _plain(value) for name, value in question.values.items()}
    return fingerprint(question.code, question.tableau, question.row, question.column, values)[:12]


def _one_slip(rubric: Rubric) -> Mapping[Stage, Fraction]:
    """The share of its stage that one mistake in arithmetic costs."""
    cost = rubric.cost_of("arithmetic") * sum(rubric.stages.values())
    weight = rubric.stages["arithmetic"]
    return {"arithmetic": cost / 100 / weight} if weight else {}


def charged(question: Finding, rubric: Rubric) -> Iterator[Finding]:
    """What stands in a question's place once a person has said that the work is wrong there."""
    for finding in question.doubted:
        # The student did hand something in, so their report must not say that nothing was found.
        seen = question.code in UNTYPED and finding.code in _NOT_FOUND
        yield Finding("wrong-part", forfeits=finding.forfeits) if seen else finding
    if not question.doubted:
        code = "wrong-tableau" if question.tableau else "wrong-part"
        if question.spots and "written" in question.values:
            code, lost = "arithmetic", question.forfeits
        else:
            lost = question.forfeits or _one_slip(rubric)
        yield replace(question, code=code, severity="error", forfeits=lost, said=f"finding.{code}")


def answered(part: Part, verdicts: Mapping[str, Verdict], rubric: Rubric) -> Part:
    """`verdicts` go by `question_key`."""
    findings: list[Finding] = []
    for finding in part.findings:
        verdict = verdicts.get(question_key(finding)) if finding.severity == "review" else None
        if verdict != "right":
            findings += charged(finding, rubric) if verdict else [finding]
    return part.charged(findings, rubric)


def excerpt_of(part: Part, overrides: Sequence[Override], task: Task) -> Checked | None:
    """The part marked from the lines that the instructor last chose for it, if they chose any."""
    chosen = [o.excerpt for o in overrides if o.excerpt and o.covers(*part.key)]
    if not chosen:
        return None
    lines = mended_lines(chosen[-1], [o.mend for o in overrides if o.mend])
    return check_source(*alone(lines, part.method, Setting(task, part.problem)), by_boxes=False)
