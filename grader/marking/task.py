"""What one student was asked to do."""

from dataclasses import field, replace
from itertools import pairwise

from grader.lp.problem import METHODS, Problem
from grader.marking.rubric import Rubric
from grader.parts import KINDS
from grader.records import record
from grader.transcript.model import PartKey

PARTS = (*METHODS, *(name for name in KINDS if name not in (*METHODS, "theory")))
"""Those that a problem may ask for. Theory belongs to no problem."""


@record
class Exercise:
    """With no `parts`, the work itself shows which methods it is by.
    `resources` holds each constraint's name in every language."""

    problem: Problem
    parts: tuple[str, ...] = ()
    resources: tuple[tuple[str, ...], ...] = ()


@record
class Task:
    """`theory` says whether each of the student's statements is true."""

    exercises: tuple[Exercise, ...]
    theory: tuple[bool, ...] = ()
    rubric: Rubric = field(default_factory=Rubric)

    @property
    def keys(self) -> list[PartKey]:
        """The parts that it names."""
        named = [(k, part) for k, own in enumerate(self.exercises, 1) for part in own.parts]
        return [*named, (1, "theory")] if self.theory else named

    @property
    def twins(self) -> dict[int, int]:
        """The numbers of the problems that are two extremes of one function, each to the other."""
        found: dict[int, int] = {}
        for k, (first, second) in enumerate(pairwise(self.exercises), 1):
            if first.problem.opposite == second.problem:
                found |= {k: k + 1, k + 1: k}
        return found

    def by_extreme(self) -> "Task":
        """With two exercises for a problem whose text asks for both extremes."""
        exercises = (replace(e, problem=own) for e in self.exercises for own in e.problem.extremes)
        return replace(self, exercises=tuple(exercises))
