"""A file's lines to a draft of every part that a task asks for."""

from collections.abc import Sequence
from dataclasses import replace

from grader.lp.problem import METHODS, Problem
from grader.marking.setting import Setting
from grader.marking.submission import mark_part
from grader.marking.task import Exercise, Task
from grader.parts import piece
from grader.reading.drafts.draft import Draft, Found
from grader.reading.drafts.extremes import shared_out
from grader.reading.drafts.sharing import dealt_out, methods_found
from grader.reading.identity import without_task
from grader.reading.prose.topics import split_problems, split_topics
from grader.reading.recognise import read_work
from grader.reading.source import Source
from grader.reading.work import Work
from grader.transcript.labels import Names
from grader.transcript.model import PartKey, Transcript
from grader.transcript.place import Line

# Theory is about none.
NO_PROBLEM = Problem("min", (), (), (), ())


def _without_ranges(lines: Sequence[Line], exercise: Exercise) -> tuple[Line, ...]:
    """The lines for the other parts, to which an interval would look like a point."""
    if "ranges" not in exercise.parts:
        return tuple(lines)
    from grader.reading.prose.ranges import read_ranges

    taken = read_ranges(lines, exercise.problem, exercise.resources).taken
    return tuple(line._replace(cells=()) if at in taken else line for at, line in enumerate(lines))


def _without_others(work: Work, others: Sequence[Work]) -> Work:
    """Drop the runs that fit another of the student's problems better."""
    fits = [(run.tableaus[0].place, run.fit) for other in others for run in other.runs]
    theirs = {line.place for o in others for r in o.runs for t in r.tableaus for line in t.grid}
    runs = (
        run
        for run in work.runs
        if not any(place == run.tableaus[0].place and fit > run.fit for place, fit in fits)
    )
    theirs |= {run.answer.place for other in others for run in other.runs if run.answer}
    answers = tuple(own for own in work.answers if own[1].place not in theirs)
    strays = tuple(at for at in work.strays if work.lines[at].place not in theirs)
    return replace(work, runs=tuple(runs), answers=answers, strays=strays)


def find_work(source: Source, task: Task) -> list[Found]:
    """Each problem's share of the file."""
    source = without_task(source)
    headed = split_problems(source.lines, len(task.exercises)) if task.exercises[1:] else None
    works, topics = [], []
    for k, exercise in enumerate(task.exercises):
        lines = tuple(headed[k]) if headed else source.lines
        rest = _without_ranges(lines, exercise)
        works.append(read_work(replace(source, lines=rest), exercise.problem))
        topics.append(split_topics(rest, Names(exercise.problem)) | {"ranges": list(lines)})
    if not headed:
        works = [_without_others(w, [o for o in works if o is not w]) for w in works]
    if works[1:] and any(work.runs for work in works):
        works = [replace(work, shared=True) for work in works]
    every = zip(task.exercises, shared_out(works, task), topics, strict=True)
    return [
        Found(Setting(task, number), exercise.problem, work, own, exercise.parts)
        for number, (exercise, work, own) in enumerate(every, 1)
    ]


def _read(part: str, found: Found) -> Draft:
    draft: Draft = piece(part, "reader")(part, found)
    return draft


def _by_own_model(drafts: dict[str, Draft], found: Found, known: Transcript) -> dict[str, Draft]:
    """Work on the student's own model has its numbers and its names, so it is looked for by those
    as well."""
    from grader.marking.short.model import own_model

    written = known.part((found.setting.number, "model")) or drafts["model"].text
    if not (model := own_model(written, found.problem)):
        return drafts
    setting, chosen, again = replace(found.setting, model=model), dict(drafts), None
    for name in (name for name in drafts if name in METHODS):
        if (first := mark_part(drafts[name].text, setting)).score == first.max_score:
            continue
        if again is None:
            work = read_work(found.work.source, model.problem)
            again = dealt_out(replace(found, problem=model.problem, work=work))
        second = mark_part((draft := _read(name, again)).text, setting)
        followed = second.solution and second.solution.problem == model.problem
        if followed and second.score >= first.score:
            chosen[name] = draft
    return chosen


def _problem_drafts(found: Found, known: Transcript) -> dict[str, Draft]:
    found = dealt_out(found if found.asked else replace(found, asked=methods_found(found)))
    drafts = {name: _read(name, found) for name in found.asked}
    return _by_own_model(drafts, found, known) if "model" in drafts else drafts


def drafts_of(source: Source, task: Task, known: Transcript) -> dict[PartKey, Draft]:
    """`known` holds the parts that need no reading."""
    drafts = [
        draft
        for found in find_work(source, task)
        for draft in _problem_drafts(found, known).values()
    ]
    if task.theory:
        work = Work(without_task(source), (), None, (), ())
        topics = split_topics(work.source.lines, Names())
        drafts.append(_read("theory", Found(Setting(task), NO_PROBLEM, work, topics)))
    return {own.text.key: own for own in drafts if not known.part(own.text.key)}
