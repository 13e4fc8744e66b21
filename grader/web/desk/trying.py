"""A part's transcript while a person edits it: its marks, and what each choice would leave.

It runs in a worker. Only the transcript is marked: no file is read again.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Literal, NamedTuple

from grader.course.overrides.applying import with_decisions
from grader.course.overrides.file import Override
from grader.errors import InputError
from grader.lp.problem import METHODS
from grader.marking.findings import Finding
from grader.marking.result import Part
from grader.marking.setting import Setting
from grader.marking.submission import mark
from grader.marking.task import Task
from grader.transcript.model import PartText, Transcript
from grader.transcript.place import Line
from grader.variants.variant import Paper
from grader.web.desk import edits, taking
from grader.web.desk.spots import table_around
from grader.web.desk.suggestions import Asked, Suggestion, suggestions
from grader.wording import Message

Taking = Literal["tableau", "answer", "work"]


@dataclass(frozen=True)
class Editing:
    """`text` is the part as it stands in `transcript`, and `questions` are all that are open in
    it. `overrides` are the student's."""

    paper: Paper
    overrides: Sequence[Override]
    transcript: Transcript
    text: PartText
    questions: Sequence[Finding]
    rivals: Sequence[PartText]
    lines: Sequence[Line]


class Choice(NamedTuple):
    """`question` is the position of the one that suggests it. It `stores` the transcript that it
    makes, or else only puts it in the editor. It is `idle` if the editor has that already."""

    name: str
    label: Message
    question: int | None
    stores: bool
    idle: bool
    score: Fraction
    charges: tuple[str, ...]


class Tried(NamedTuple):
    text: PartText
    part: Part
    choices: list[Choice]


def _offered(editing: Editing, setting: Setting) -> Iterator[tuple[str, int | None, Suggestion]]:
    """Of several questions, no one's answer may store the part, which would settle the others."""
    yield "confirm", None, Suggestion(Message("desk.as-shown"), lambda own: own, True)
    given = editing.text, editing.rivals, editing.lines, setting
    every = [Asked(question, *given) for question in editing.questions]
    for nth, (k, own) in enumerate(suggestions(every)):
        yield f"suggestion-{nth}", k, own._replace(whole=own.whole and len(every) == 1)
    from_due = partial(edits.from_due, setting=setting)
    yield "due", None, Suggestion(Message("desk.from-due"), from_due)
    yield "not-done", None, Suggestion(Message("desk.not-done"), edits.not_done, True)


def _narrowed(task: Task, text: PartText) -> Task:
    """A method rests on the student's model alone, so the other methods need no marking. Parts
    that are read off a run, and the two extremes of one function, rest on more."""
    if text.part not in METHODS or task.twins:
        return task
    exercises = list(task.exercises)
    own = exercises[text.problem - 1]
    needed = tuple(part for part in own.parts if part in ("model", text.part))
    exercises[text.problem - 1] = replace(own, parts=needed)
    return replace(task, exercises=tuple(exercises))


def _marked(editing: Editing, text: PartText, task: Task) -> Part:
    """As it will be once it is stored."""
    parts = mark(editing.transcript.with_parts(text), _narrowed(task, text), [text.key]).parts
    part = next(own for own in parts if own.key == text.key)
    return with_decisions(part, editing.overrides, editing.paper, task)


def chosen(editing: Editing, text: PartText, name: str) -> PartText:
    setting = Setting(editing.paper.task(), text.problem)
    for own, _, suggestion in _offered(editing, setting):
        if own == name:
            return suggestion.edit(text)
    raise InputError(Message("desk.bad-request"))


def taken(editing: Editing, text: PartText, span: range, what: Taking) -> PartText:
    """With these lines of the file. One row stands for its whole table."""
    setting, every = Setting(editing.paper.task(), text.problem), editing.lines
    whole = table_around(every, span[0]) if len(span) == 1 and what != "answer" else span
    lines = [every[at] for at in whole]
    if what == "tableau":
        changed = taking.with_tableau(text, lines, every, setting)
    elif what == "answer":
        changed = taking.with_answer_in(text, lines, setting)
    else:
        changed = taking.with_lines_read(text, lines, setting)
    if changed == text:
        raise InputError(Message("desk.nothing-taken"))
    return changed


def tried(editing: Editing, text: PartText) -> Tried:
    task, choices = editing.paper.task(), []
    shown = _marked(editing, text, task)
    for name, question, own in _offered(editing, Setting(task, text.problem)):
        changed = own.edit(text)
        part = shown if changed == text else _marked(editing, changed, task)
        charges = tuple(dict.fromkeys(f.code for f in part.findings if f.points))
        idle = changed == text and not own.whole
        choices.append(Choice(name, own.label, question, own.whole, idle, part.score, charges))
    return Tried(text, shown, choices)
