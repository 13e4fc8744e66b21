"""Marking a whole submission against a student's task."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.lp.problem import METHODS, Method, Problem
from grader.marking.extremes import charged_once, shared_out
from grader.marking.findings import Finding, share_of
from grader.marking.methods import mark_methods, methods_found
from grader.marking.model import MarkedModel, mark_dual, mark_model
from grader.marking.pictures import is_unsettled, settled
from grader.marking.questions import mark_resources, mark_theory
from grader.marking.ranges import mark_ranges, without_ranges
from grader.marking.restated import restatements
from grader.marking.result import Part, Result
from grader.marking.rubric import Rubric, priced
from grader.marking.task import Exercise, Task
from grader.marking.unread import doubt
from grader.methods.simplex import run_simplex
from grader.reading.identity import without_task
from grader.reading.pictures.placing import with_pictures
from grader.reading.pictures.seen import installed
from grader.reading.prose.questions import read_resources, read_verdicts
from grader.reading.prose.topics import split_problems, split_topics
from grader.reading.recognise import read_work
from grader.reading.source import Source
from grader.reading.work import Work
from grader.transcript.labels import Names
from grader.transcript.place import Line

Topics = dict[str, list[Line]]


def _part(name: str, findings: Sequence[Finding], written: Sequence[str], rubric: Rubric) -> Part:
    points = rubric.points_for(name)
    return Part(name, points, priced(findings, points, rubric), written=tuple(written))


def _not_found(name: str, work: Work, lines: Sequence[Line], rubric: Rubric) -> Part:
    """Words under the part's heading that were not understood are for a person to read."""
    said = [line.text for line in lines[1:] if len(line.cells) == 1]
    unclear = Finding("unclear-part", "review", values={"written": " ".join(said)[:80]})
    reason = unclear if said else doubt(work) or Finding("part-missing")
    return _part(name, [replace(reason, forfeits=share_of())], (), rubric)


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


def readings(source: Source, task: Task) -> list[tuple[Work, Topics]]:
    """For each exercise, its work and the lines under each topic's heading."""
    source = without_task(source)
    headed = split_problems(source.lines, len(task.exercises)) if task.exercises[1:] else None
    works, topics = [], []
    for k, exercise in enumerate(task.exercises):
        lines = tuple(headed[k]) if headed else source.lines
        rest = without_ranges(lines, exercise)
        works.append(read_work(replace(source, lines=rest), exercise.problem))
        topics.append(split_topics(rest, Names(exercise.problem)) | {"ranges": list(lines)})
    if not headed:
        works = [_without_others(w, [o for o in works if o is not w]) for w in works]
    if works[1:] and any(work.runs for work in works):
        works = [replace(work, shared=True) for work in works]
    return list(zip(shared_out(works, task), topics, strict=True))


def _on_own_model(part: Part, model: MarkedModel, rubric: Rubric) -> Part:
    """A wrong model is followed, but an easier problem does not earn the steps that it saves."""
    if not model.findings:
        return part
    own, needed = (run_simplex(p, "two-phase").pivots for p in (model.written.problem, model.true))
    findings = [*part.findings, Finding("carried-model", "carried")]
    if own < needed:
        lost = share_of("choices", "arithmetic", share=Fraction(needed - own, needed))
        findings.append(Finding("easier-model", forfeits=lost))
    return replace(part, findings=priced(findings, part.max_score, rubric))


def _methods(
    work: Work, problem: Problem, methods: list[Method], model: MarkedModel | None, rubric: Rubric
) -> list[Part]:
    """Each part under the reading that is best for it."""
    trials = [mark_methods(work, problem, methods, rubric)]
    if all(part.score == part.max_score for part in trials[0]):
        return trials[0]
    for restated in restatements(work, problem):
        trials.append(mark_methods(read_work(work.source, restated), problem, methods, rubric))
    if model and len(model.findings) <= len(problem.constraints):
        own = model.written.problem
        parts = mark_methods(read_work(work.source, own), own, methods, rubric)
        trials.append([_on_own_model(part, model, rubric) for part in parts])
    return [max(versions, key=lambda part: part.score) for versions in zip(*trials, strict=True)]


def _is_finished_wrongly(part: Part) -> bool:
    """Only a tableau that the work was taken through to has prices to read off."""
    undone = any(
        f.code in ("stopped-early", "stopped-infeasible", "no-phase-two") for f in part.findings
    )
    return part.score < part.max_score and not undone


def _exercise(exercise: Exercise, work: Work, topics: Topics, rubric: Rubric) -> Iterator[Part]:
    problem, lines = exercise.problem, work.source.lines
    asked = exercise.parts or methods_found(work, problem)
    model = mark_model(lines, problem) if "model" in asked else None
    methods = [method for method in METHODS if method in asked]
    parts = dict(
        zip(map(str, methods), _methods(work, problem, methods, model, rubric), strict=True)
    )
    if model:
        parts["model"] = _part("model", model.findings, model.written.text, rubric)
    if "dual" in asked and (found := mark_dual(topics.get("dual", lines), problem)):
        parts["dual"] = _part("dual", *found, rubric)
    if "prices" in asked:
        said = topics.get("prices") or [line for line in lines[-12:] if "y1" in line.text]
        written = read_resources(said, exercise.resources or [()] * len(problem.constraints))
        if written.scarce or written.prices:
            spoiled = (
                part.tableaus[-1]
                for part in parts.values()
                if part.tableaus[1:] and _is_finished_wrongly(part)
            )
            own = model.written.problem if model and model.findings else None
            findings = list(mark_resources(written, problem, own, next(spoiled, None)))
            texts = [" ".join(line.cells) for line in said if any(map(str.isdigit, line.text))]
            parts["prices"] = _part("prices", findings, texts[:12], rubric)
    if "ranges" in asked:
        solved = list(parts.values())
        parts["ranges"] = mark_ranges(topics["ranges"], exercise, work, solved, model, rubric)
    for name in asked:
        yield parts.get(name) or _not_found(name, work, topics.get(name, ()), rubric)


def _theory(source: Source, task: Task) -> Part:
    lines = without_task(source).lines
    headed = split_topics(lines, Names()).get("theory", [])
    # With no heading, a tableau's numbers and signs must not be taken for verdicts.
    verdicts = read_verdicts(headed or [x for x in lines if len(x.cells) < 4], len(task.theory))
    if not verdicts:
        return _not_found("theory", Work(source, (), None, (), ()), headed, task.rubric)
    findings = list(mark_theory(verdicts, task.theory))
    if len(verdicts) < len(task.theory):
        unread = [x.text for x in headed or lines if len(x.cells) == 1 and x.text[:1].isdigit()]
        for k, finding in enumerate(findings):
            start = str(finding.values["number"])
            said = next(
                (t for t in unread if t.split()[0].rstrip(".):") == start and t.split()[1:]), ""
            )
            if finding.code == "unanswered" and said:
                findings[k] = replace(
                    finding, code="unclear-part", severity="review", values={"written": said[:80]}
                )
    written = [f"{number}: {'+' if true else '−'}" for number, true in sorted(verdicts.items())]
    return _part("theory", findings, written, task.rubric)


def _marked(source: Source, task: Task, read: Sequence[tuple[Work, Topics]]) -> list[Part]:
    parts = [
        replace(part, problem=number)
        for number, (exercise, (work, topics)) in enumerate(
            zip(task.exercises, read, strict=True), 1
        )
        for part in _exercise(exercise, work, topics, task.rubric)
    ]
    return [*charged_once(parts, task), *([_theory(source, task)] if task.theory else ())]


def _with_pictures(typed: list[Part], source: Source, task: Task) -> Iterator[Part]:
    pictured = with_pictures(source)
    seen = _marked(pictured.source, task, readings(pictured.source, task))
    before = {(part.problem, part.method): part for part in typed}
    for part in seen:
        # With no method named, the pictures may show one that the text does not.
        own = before.pop((part.problem, part.method), None)
        own = own or _not_found(part.method, Work(source, (), None, (), ()), (), task.rubric)
        yield settled(replace(own, problem=part.problem), part, pictured, task.rubric)
    yield from (part for part in before.values() if part.score)


def mark(source: Source, task: Task, read: Sequence[tuple[Work, Topics]] | None = None) -> Result:
    """`read` may hold the `readings` of this source, if they are at hand. Pictures are read only
    if the typed text leaves a part unsettled."""
    parts = _marked(source, task, read or readings(source, task))
    if any(own.data for own in source.pictures) and any(map(is_unsettled, parts)) and installed():
        return Result(tuple(_with_pictures(parts, source, task)))
    return Result(tuple(parts))
