"""All that a part's marker is given, beside what is written in that part."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import field, replace
from fractions import Fraction
from typing import Any, NamedTuple

from grader.errors import InputError
from grader.fitting.written import WrittenRun
from grader.lp.problem import Method, Problem
from grader.marking.findings import STOPPED, Finding, share_of
from grader.marking.result import Part
from grader.marking.rubric import Rubric, priced
from grader.marking.task import Task
from grader.methods.simplex import run_simplex
from grader.methods.solution import Solution, solve
from grader.records import record
from grader.transcript.model import PartText, Transcript


class OwnModel(NamedTuple):
    """A linear program that the student wrote. `true` is the right one, in their names and their
    order of variables."""

    problem: Problem
    true: Problem
    findings: tuple[Finding, ...]


@record
class Setting:
    """`number` counts the task's problems from 1. `model` is the student's own, where the problem
    asks for one. `marked` are the parts of this problem that have been marked so far."""

    task: Task
    number: int = 1
    transcript: Transcript = field(default_factory=lambda: Transcript(()))
    model: OwnModel | None = None
    marked: Mapping[str, Part] = field(default_factory=dict)

    @property
    def problem(self) -> Problem:
        return self.task.exercises[self.number - 1].problem

    @property
    def rubric(self) -> Rubric:
        return self.task.rubric

    def part(self, text: PartText, findings: Iterable[Finding], **shown: Any) -> Part:
        """With its findings priced. `shown` are the other fields of a `Part`."""
        points = self.rubric.points_for(text.part)
        charged = priced(findings, points, self.rubric.of_part(text.part))
        return Part(text.part, points, charged, problem=self.number, **shown)

    def spoiled_runs(self) -> list[WrittenRun]:
        """Those with a mistake that were taken through to the end, and so can be read off."""
        return [
            part.run
            for part in self.marked.values()
            if part.run and part.tableaus[1:] and part.score < part.max_score
            if not any(finding.code in STOPPED for finding in part.findings)
        ]

    def for_either_model(self, mark: Callable[[Problem], Part]) -> Part:
        """A method is marked for the true problem, or for the student's own model if that suits
        it better. A model with more mistakes than it has constraints is not followed."""
        part, model = mark(self.problem), self.model
        if part.score == part.max_score or not model:
            return part
        if len(model.findings) > len(self.problem.constraints):
            return part
        followed = self._on_own_model(mark(model.problem), model)
        return followed if followed.score > part.score else part

    def _on_own_model(self, part: Part, model: OwnModel) -> Part:
        """An easier problem does not earn the steps that it saves."""
        if not model.findings:
            return part
        own, needed = (run_simplex(p, "two-phase").pivots for p in (model.problem, model.true))
        findings = [*part.findings, Finding("carried-model", "carried")]
        if own < needed:
            lost = share_of("choices", "arithmetic", share=Fraction(needed - own, needed))
            findings.append(Finding("easier-model", forfeits=lost))
        return part.charged(findings, self.rubric)


def solution_by(problem: Problem, method: Method) -> Solution:
    """Where the method cannot start, the two-phase one says how much work the problem is."""
    try:
        return solve(problem, method)
    except InputError:
        if method == "graphical":
            raise
        return replace(solve(problem, "two-phase"), method=method)
