"""Marking which resources are scarce, and at what shadow price."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from grader.fitting.written import WrittenTableau
from grader.lp.dual import dual
from grader.lp.numbers import ZERO, show
from grader.lp.problem import Point, Problem
from grader.marking.findings import Finding, not_done, share_of
from grader.marking.result import Part
from grader.marking.setting import Setting
from grader.methods.solution import Solution, solve
from grader.transcript.model import PartText, ResourceText
from grader.transcript.points import exact_point


class _Reading(NamedTuple):
    scarce: Sequence[bool]
    prices: Sequence[Fraction]


def _scarce_at_optima(solution: Solution, first: Point) -> Iterator[list[bool]]:
    """Each optimum uses up its own resources: each optimal vertex, and a point between them."""
    points = [first, *(solution.optimal_set.vertices if solution.optimal_set else ())]
    between = tuple(sum(values, ZERO) / len(points) for values in zip(*points, strict=True))
    for point in dict.fromkeys([*points, between]):
        yield [not row.slack(point) for row in solution.problem.constraints]


def _disagreements(written: Sequence[ResourceText], scarce: Sequence[bool]) -> int:
    return sum(own.scarce != true for own, true in zip(written, scarce, strict=False))


def _true_reading(problem: Problem, written: Sequence[ResourceText]) -> _Reading | None:
    solution = solve(problem)
    if (found := solution.sensitivity) is None:
        return None
    # At a degenerate optimum any solution of the dual is as good.
    own = exact_point([resource.price for resource in written if resource.price.text])
    other = dual(problem)
    fits = own and len(own) == len(other.variables) and other.is_feasible(own)
    prices = own if own and fits and other.objective_at(own) == solution.objective else None
    scarce = min(_scarce_at_optima(solution, found.point), key=partial(_disagreements, written))
    return _Reading(scarce, prices or found.shadow_prices)


def _in_tableau(tableau: WrittenTableau, size: int) -> _Reading | None:
    """What the student's last tableau says, where its last columns are the slacks in order."""
    if not tableau.estimates or len(cells := tableau.estimates[0].cells[:-1]) <= size:
        return None
    slacks = range(len(cells) - size, len(cells))
    values = ((cell.value if (cell := cells[j]) else ZERO) for j in slacks)
    prices = [abs(value) if isinstance(value, Fraction) else ZERO for value in values]
    return _Reading([j not in tableau.basis for j in slacks], prices)


def _scarcity(own: ResourceText, true: _Reading, carried: Sequence[_Reading]) -> Finding | None:
    i, values = own.number - 1, {"number": own.number}
    if own.scarce is None:
        return Finding("no-scarcity", values=values)
    if own.scarce == true.scarce[i]:
        return None
    if any(reading.scarce[i] == own.scarce for reading in carried):
        return Finding("carried-answer", "carried")
    return Finding("wrong-scarcity", values=values)


def _price(own: ResourceText, true: _Reading, carried: Sequence[_Reading]) -> Finding | None:
    i, right = own.number - 1, true.prices[own.number - 1]
    if not own.price.text:
        # A resource that is rightly called plentiful has no price to give.
        needed = right or own.scarce is not False
        wanting = Finding("no-price", values={"number": own.number}, expected=show(right))
        return wanting if needed else None
    if own.price.shows(right):
        return None
    values = {"number": own.number, "written": own.price.text}
    if any(own.price.shows(reading.prices[i]) for reading in carried):
        return Finding("carried", "carried", values=values)
    return Finding("wrong-price", values=values, expected=show(right))


def _carried_readings(written: Sequence[ResourceText], setting: Setting) -> Iterator[_Reading]:
    """What follows from the student's own wrong model, or from their last tableau."""
    model, size = setting.model, len(written)
    readings = [_in_tableau(run.marked[-1], size) for run in setting.spoiled_runs()[:1]]
    if model and model.findings:
        readings.append(_true_reading(model.problem, written))
    return (own for own in readings if own and len(own.prices) == size)


def _findings(written: Sequence[ResourceText], setting: Setting) -> Iterator[Finding]:
    if (true := _true_reading(setting.problem, written)) is None:
        return
    carried, counted = list(_carried_readings(written, setting)), len(written)
    # To call every resource plentiful and price none is right for some of them by chance.
    blanket = not any(own.scarce or own.price.value for own in written)
    if blanket and any(true.prices) and all(any(reading.prices) for reading in carried):
        counted = sum(true.scarce)
    lost = share_of(share=Fraction(1, 2 * counted))
    for own in written:
        for finding in filter(None, (_scarcity(own, true, carried), _price(own, true, carried))):
            yield replace(finding, forfeits=lost) if finding.severity == "error" else finding


def mark_prices(text: PartText, setting: Setting) -> Part:
    """Of two entries for one resource, the later stands."""
    said = {own.number: own for own in text.resources if own.scarce is not None or own.price.text}
    if not said:
        return setting.part(text, [not_done()])
    numbers = range(1, len(setting.problem.constraints) + 1)
    written = [said.get(number, ResourceText(number)) for number in numbers]
    quoted = tuple(f"y{own.number} = {own.price.text}" for own in written if own.price.text)
    return setting.part(text, list(_findings(written, setting)), written=quoted)
