"""What is known of the problem before a word is read: the numbers that work on it must hold."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations
from typing import NamedTuple

from grader.lp.numbers import ONE, ZERO
from grader.lp.problem import Point, Problem, Status
from grader.lp.tableau import Row
from grader.methods.solution import solve
from grader.reading.claims import Reached
from grader.transcript.cells import Cell
from grader.transcript.labels import Names, axes_of
from grader.transcript.points import Equation, exact_point, is_multiple, lies_on, shows_point


class Outcome(NamedTuple):
    point: Point
    value: Fraction


def _crossing(one: Equation, other: Equation) -> Point | None:
    (a, b, e), (c, d, f) = Row.of(one).numerators, Row.of(other).numerators
    det = a * d - b * c
    return (Fraction(e * d - b * f, det), Fraction(a * f - e * c, det)) if det else None


@lru_cache(maxsize=2)
def _solved(problem: Problem) -> tuple[Status, list[Outcome]]:
    """Each stretch of a file asks this again."""
    solution = solve(problem)
    if solution.objective is None:
        return solution.status, []
    return "optimal", [Outcome(tuple(solution.values.values()), solution.objective)]


@lru_cache(maxsize=2)
def _plane(problem: Problem) -> tuple[list[Equation], list[Point], list[Point]]:
    """The boundaries; where two meet, the axes among them; and which of those are vertices."""
    if (size := len(problem.variables)) > 2:
        return [], [], []
    boundaries = [(*(*row.coefficients, ZERO)[:2], row.rhs) for row in problem.constraints]
    pairs = combinations([*boundaries, (ONE, ZERO, ZERO), (ZERO, ONE, ZERO)], 2)
    crossings = list(dict.fromkeys(filter(None, (_crossing(*pair) for pair in pairs))))
    flat = (point for point in crossings if size == 2 or not point[1])
    return boundaries, crossings, [point for point in flat if problem.is_feasible(point[:size])]


class Known:
    """`axes` gives the position of each name that the student has for a variable. `own` are the
    outcomes that the student's work arrives at, and `passed` those that it only passes through."""

    def __init__(self, problem: Problem, reached: Reached | None = None) -> None:
        self.problem, self.names, self.size = problem, Names(problem), len(problem.variables)
        self.costs = (*problem.costs, ZERO)[:2]
        self.axes = axes_of(problem)
        self.status, self._true = _solved(problem)
        self.boundaries, self.crossings, self.vertices = _plane(problem)
        self.own = [Outcome(reached.point, reached.objective)] if reached else []
        self._shown: dict[tuple[Cell, ...], Point | None] = {}
        self.passed: list[Outcome] = []
        self.lettered: dict[str, tuple[Cell, ...]] = {}

    @property
    def outcomes(self) -> list[Outcome]:
        """What an answer to this problem may carry."""
        return [*self.own, *self._true]

    @cached_property
    def landmarks(self) -> set[Fraction]:
        """The numbers that right work is likely to hold."""
        found = {*self.problem.costs, *(n for o in self.outcomes for n in (*o.point, o.value))}
        found |= {n for row in self.problem.constraints for n in (*row.coefficients, row.rhs)}
        return found | {n for p in self.crossings for n in (*p, self.value_at(p))}

    def value_at(self, point: Point) -> Fraction:
        return self.problem.objective_at(point[: self.size])

    def vertex(self, cells: Sequence[Cell]) -> Point | None:
        if (key := tuple(cells)) not in self._shown:
            self._shown[key] = next((p for p in self.vertices if shows_point(cells, p)), None)
        return self._shown[key]

    def is_crossing(self, cells: Sequence[Cell]) -> bool:
        return any(shows_point(cells, point) for point in self.crossings)

    def is_on_boundary(self, cells: Sequence[Cell]) -> bool:
        return any(lies_on(cells, boundary) for boundary in self.boundaries)

    def is_boundary(self, equation: Equation) -> bool:
        return any(is_multiple(equation, boundary) for boundary in self.boundaries)

    def is_value_at(self, cells: Sequence[Cell], value: Cell) -> bool:
        """At the point as it is written, or at the vertex that it is a rounding of."""
        points = filter(None, (exact_point(cells), self.vertex(cells)))
        return any(value.shows(self.value_at(point)) for point in points)

    def is_data(self, cells: Sequence[Cell]) -> bool:
        """Whether these are the costs or a constraint's coefficients, copied."""
        rows = (self.problem.costs, *(row.coefficients for row in self.problem.constraints))
        return exact_point(cells) in rows
