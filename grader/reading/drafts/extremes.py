"""Both extremes of one function: which of the work is whose, and what serves both."""

from collections.abc import Sequence
from dataclasses import replace

from grader.lp.problem import Problem
from grader.marking.tableaus.choices import improving
from grader.marking.tableaus.part import goes_on_from
from grader.marking.tableaus.walk import Walk
from grader.marking.task import Task
from grader.reading.claims import Drawing
from grader.reading.recognise import read_work
from grader.reading.work import FoundRun, Work


def _is_drawn(drawing: Drawing | None) -> bool:
    return bool(drawing and (drawing.vertices[1:] or drawing.lines))


def _with_drawing_of(other: Work, work: Work, problem: Problem) -> Work:
    """Under its own heading this extreme may have only an answer, or nothing."""
    if _is_drawn(work.drawing) or not _is_drawn(other.drawing) or other.source == work.source:
        return work
    there = read_work(other.source, problem).drawing
    if not there or not other.drawing:
        return work
    here = work.drawing
    loose = (answer for heading, answer in work.answers if heading in (None, "graphical"))
    theirs = there.answer if there.answer != other.drawing.answer else None
    answer = (here and here.answer) or next(loose, None) or theirs
    vertices = dict.fromkeys((*other.drawing.vertices, *(here.vertices if here else ())))
    return replace(
        work, drawing=replace(other.drawing, vertices=tuple(vertices), answer=answer, closing="")
    )


def _faults(run: FoundRun) -> int:
    """How far the run is from seeking this extreme: wrong steps, and an end that is none."""
    walk = Walk(run)
    unfinished = walk.views and improving(walk.views.own, "z", run.form)
    return sum(f.severity == "error" for f in walk.findings) + bool(unfinished)


def _own_runs(work: Work, other: Work) -> Work:
    """With no headings both problems find every run. It is the one's whose objective it follows."""
    theirs = {run.tableaus[-1].place: run for run in other.runs}
    runs = (
        run
        for run in work.runs
        if (twin := theirs.get(run.tableaus[-1].place)) is None or _faults(run) <= _faults(twin)
    )
    return replace(work, runs=tuple(_continuing(run, other) for run in runs))


def _continuing(run: FoundRun, other: Work) -> FoundRun:
    """A run with no phase 1 is by two phases all the same, if it starts where the other's ended."""
    shared = any(goes_on_from(run, own) for own in other.runs)
    return replace(run, style="two-phase") if shared else run


def shared_out(works: Sequence[Work], task: Task) -> list[Work]:
    """Each extreme with the drawing that serves both, and with only its own tableaus."""
    found = list(works)
    for number, twin in task.twins.items():
        problem, other = task.exercises[number - 1].problem, works[twin - 1]
        work = _with_drawing_of(other, works[number - 1], problem)
        found[number - 1] = replace(_own_runs(work, other), shared=True) if other.runs else work
    return found
