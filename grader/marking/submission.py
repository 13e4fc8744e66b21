"""Marking a transcript against a student's task.

>>> from grader.lp.problem_text import parse_problem
>>> from grader.marking.task import Exercise
>>> from grader.transcript.loading import load_transcript
>>> answer = {"values": {"x1": "5/2"}, "objective": "15/2"}
>>> written = load_transcript({"transcript": 1, "parts": [{"part": "simplex", "answer": answer}]})
>>> problem = parse_problem("max z = 3x1 + x2\\n2x1 + x2 <= 5")
>>> (part,) = mark(written, Task((Exercise(problem),))).parts
>>> int(part.score), [finding.code for finding in part.findings]
(2, ['no-work'])
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from grader.lp.problem import TABLEAU_METHODS
from grader.lp.standard_form import standard_form
from grader.marking.extremes import charged_once
from grader.marking.findings import LONGEST_QUOTE, NOT_DONE, STOPPED, Finding, share_of
from grader.marking.result import Part, Result
from grader.marking.rubric import Rubric
from grader.marking.setting import Setting
from grader.marking.task import PARTS, Task
from grader.parts import KINDS, piece
from grader.transcript.model import PartKey, PartText, Transcript, part_named

# What the work that a transcript could not hold may make up for.
ABSENCES = (
    *NOT_DONE,
    *STOPPED,
    *("no-first-tableau", "unfinished-tableau", "skipped-iteration", "no-objective-row"),
    *("no-answer", "incomplete-answer", "missing-vertex", "missing-value", "missing-constraint"),
    *("no-dual-solution", "no-scarcity", "no-price", "no-range", "unanswered"),
)
_ILLEGIBLE = ("unreadable-cell", "date-unclear")


def parts_asked(transcript: Transcript, task: Task, number: int) -> tuple[str, ...]:
    """Where the problem names none, they are those that the transcript has."""
    exercise = task.exercises[number - 1]
    written = (own.part for own in transcript.parts if own.problem == number and own.part in PARTS)
    if asked := exercise.parts or tuple(written):
        return asked
    return ("two-phase" if standard_form(exercise.problem).artificials else "simplex",)


def text_for(transcript: Transcript, key: PartKey, asked: Collection[str]) -> PartText:
    """Tableaus that are put under a method that is not asked for may serve one that is."""
    if text := transcript.part(key):
        return text
    number, name = key
    wanting = [
        own for own in asked if own in TABLEAU_METHODS and not transcript.part((number, own))
    ]
    spare = (own for own in transcript.parts if own.problem == number and own.part not in asked)
    for method, text in zip(wanting, (own for own in spare if own.tableaus), strict=False):
        if method == name:
            return replace(text, part=part_named(name), called=text.called or text.method)
    return PartText(part_named(name), number)


def _with_other_work(part: Part, text: PartText, rubric: Rubric) -> Part:
    """Nothing is called absent while there is work that the transcript could not hold."""
    absent = tuple(f for f in part.findings if f.code in ABSENCES)
    held = share_of() if text.is_empty_but_for_other else {}
    for finding in (f for f in absent if f.code in NOT_DONE):
        held = {**held, **finding.forfeits}
    values = {"written": text.other[: 4 * LONGEST_QUOTE]}
    question = Finding("other-work", "review", values=values, forfeits=held, doubted=absent)
    findings = [question, *(f for f in part.findings if f.code not in ABSENCES)]
    return part.charged(findings, rubric)


def _as_final(part: Part, rubric: Rubric) -> Part:
    """A person has seen it, so what cannot be made out is the student's fault."""
    findings = [
        replace(f, code="illegible-cell" if f.code in _ILLEGIBLE else f.code, severity="error")
        if f.severity == "review"
        else f
        for f in part.findings
    ]
    return part.charged(findings, rubric)


def mark_part(text: PartText, setting: Setting, final: bool = False) -> Part:
    part: Part = piece(text.part, "marker")(text, setting)
    if final:
        part = _as_final(part, setting.rubric)
    return _with_other_work(part, text, setting.rubric) if text.other else part


def _problem_parts(
    transcript: Transcript, task: Task, number: int, final: Collection[PartKey]
) -> Iterator[Part]:
    asked = parts_asked(transcript, task, number)
    marked: dict[str, Part] = {}
    setting = Setting(task, number, transcript, marked=marked)
    if "model" in asked and (written := transcript.part((number, "model"))):
        from grader.marking.short.model import own_model

        setting = replace(setting, model=own_model(written, setting.problem))
    for name in (name for name in KINDS if name in asked):
        text = text_for(transcript, (number, name), asked)
        marked[name] = mark_part(text, setting, text.key in final)
    return (marked[name] for name in asked)


def mark(transcript: Transcript, task: Task, final: Collection[PartKey] = ()) -> Result:
    """`final` are the parts whose transcript a person has confirmed."""
    numbers = range(1, len(task.exercises) + 1)
    parts = [part for k in numbers for part in _problem_parts(transcript, task, k, final)]
    parts = charged_once(parts, task)
    if task.theory:
        text = text_for(transcript, (1, "theory"), ())
        parts.append(mark_part(text, Setting(task), text.key in final))
    return Result(tuple(parts))
