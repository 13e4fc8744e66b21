"""Fair ways to restate the objective before solving: without a constant, or in other units."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.numbers import ONE, ZERO, parts
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN
from grader.lp.tableau import Tableau


def _start(run: WrittenRun) -> tuple[WrittenTableau, Tableau] | None:
    """The first tableau that has a row of z, and the true one for its basis. A matrix of the
    constraints, or the steps to a first basis, may come before it."""
    first = next((tableau for tableau in run.tableaus if tableau.shows_z), None)
    if not first or NO_COLUMN in first.basis or not (true := run.form.tableau_at(first.basis)):
        return None
    return first, true


def _left_out(run: WrittenRun, problem: Problem) -> set[Fraction]:
    """Constants that may be left out of the tableaus and added at the end: the objective's
    own, and its value at a first basis that needed no artificial variable."""
    start = _start(run) if run.unwritten >= set(run.form.artificials) else None
    return {problem.constant, start[1].z.at(-1) if start else ZERO} - {ZERO}


def _factors(run: WrittenRun) -> Iterator[Fraction]:
    """The positive number, if any, by which the first row of z is a multiple of the true one."""
    if not (start := _start(run)):
        return
    first, true = start
    for row in (own for own in first.estimates if own.meaning.z):
        ratios = [
            abs(parts(cell.value)[0] / value / row.scale)
            for cell, value in zip(row.cells[:-1], true.z.values(), strict=False)
            if value and cell and cell.value is not None
        ]
        if len(ratios) > 1 and len(set(ratios)) == 1 and ratios[0] not in (0, 1):
            yield ratios[0]


def restatements(run: WrittenRun, problem: Problem) -> Iterator[Problem]:
    for constant in _left_out(run, problem):
        yield replace(problem, constant=problem.constant - constant)
    for factor in set(_factors(run)):
        costs = tuple(cost * factor for cost in problem.costs)
        for constant in {problem.constant * factor, ZERO}:
            yield replace(problem, costs=costs, constant=constant)


def stated_value(value: Fraction, restated: Problem, problem: Problem) -> Fraction:
    """The problem's objective, where the restated one has this value."""
    if restated == problem:
        return value
    pairs = zip(problem.costs, restated.costs, strict=True)
    factor = next((own / other for own, other in pairs if other), ONE)
    return (value - restated.constant) * factor + problem.constant
