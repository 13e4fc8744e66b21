"""Marking sensitivity ranges. Any optimal basis may give them, and so may the student's own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from grader.fitting.written import WrittenRun
from grader.lp.numbers import ZERO
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN
from grader.marking.findings import LONGEST_QUOTE, Finding, not_done, share_of
from grader.marking.result import Part
from grader.marking.setting import Setting
from grader.marking.tableaus.walk import Walk
from grader.methods.sensitivity import (
    Range,
    Sensitivity,
    at_every_optimal_basis,
    at_tableau,
    range_text,
)
from grader.methods.simplex import Run, run_simplex
from grader.transcript.cells import Cell
from grader.transcript.labels import is_no_limit
from grader.transcript.model import PartText, RangeText

MOST_QUOTED = 24


class Limits(NamedTuple):
    current: Fraction
    ends: Range


Reading = dict[str, Limits]
"""By the names c1, c2, … and b1, b2, …"""


def _reading(problem: Problem, found: Sensitivity) -> Reading:
    costs = zip(problem.costs, found.cost_ranges, strict=True)
    sides = zip((row.rhs for row in problem.constraints), found.rhs_ranges, strict=True)
    return {f"c{k}": Limits(*own) for k, own in enumerate(costs, 1)} | {
        f"b{k}": Limits(*own) for k, own in enumerate(sides, 1)
    }


def true_readings(problem: Problem) -> list[Reading]:
    run = run_simplex(problem, "two-phase")
    if run.status != "optimal":
        return []
    every = list(at_every_optimal_basis(run))
    # Under any of a degenerate point's bases the plan stays the same, so their ranges join up.
    same = [own.cost_ranges for own in every if own.point == every[0].point]
    joined = replace(every[0], cost_ranges=tuple(map(_union, zip(*same, strict=True))))
    return [_reading(problem, own) for own in (*every, joined)]


def _union(ranges: Sequence[Range]) -> Range:
    lows, highs = zip(*ranges, strict=True)
    return None if None in lows else min(lows), None if None in highs else max(highs)


def _in_last_tableau(run: WrittenRun) -> Iterator[Reading]:
    """A constraint's ranges are read under its slack, or else under its artificial variable."""
    walk, form = Walk(run), run.form
    added = [(v.origin, j) for j, v in enumerate(form.columns) if v.kind != "decision"]
    units = [next((j for at, j in added if at == i), NO_COLUMN) for i in range(len(form.row_signs))]
    form = replace(form, basis=tuple(units), row_signs=tuple(form.columns[j].sign for j in units))
    unreadable = {f"b{i}" for i, j in enumerate(units, 1) if j == NO_COLUMN}
    for view in dict.fromkeys(walk.views or ()):
        found = _reading(form.problem, at_tableau(Run("two-phase", form, ()), view))
        yield {name: own for name, own in found.items() if name not in unreadable}


def _shows(cell: Cell, end: Fraction | None, unsigned: bool) -> bool:
    unlimited = not cell.text or is_no_limit(cell.text)
    if unlimited or end is None:
        return unlimited and end is None
    return cell.resembles(end) or (unsigned and cell.resembles(-end))


def _ways(claim: RangeText, limits: Limits) -> Iterator[tuple[Range, bool]]:
    """The pairs of numbers that would be right, each with whether their signs may be left off."""
    current, (low, high) = limits
    # Textbooks often stop a price or a stock at zero.
    floors = [low, ZERO] if current > 0 and (low is None or low < 0) else [low]
    for floor in floors:
        down, up = (None if end is None else end - current for end in (floor, high))
        if claim.kind in ("ends", "numbers"):
            yield (floor, high), False
        yield (down, up), claim.kind in ("allowances", "numbers")
        if claim.kind == "numbers":
            yield (up, down), True


def _agreement(claim: RangeText, limits: Limits) -> Fraction:
    """1 if both ends are right, and 1/2 for one that is no mere ∞, in the kindest reading."""
    best = ZERO
    for ends, unsigned in _ways(claim, limits):
        pairs = zip((claim.low, claim.high), ends, strict=True)
        right = [end for cell, end in pairs if _shows(cell, end, unsigned)]
        best = max(best, Fraction(2 if right[1:] else any(right), 2))
    return best


def _quote(claim: RangeText) -> str:
    return (claim.text or f"{claim.of}: [{claim.low.text}; {claim.high.text}]")[:LONGEST_QUOTE]


def _findings(
    claims: dict[str, RangeText], true: Reading, carried: Sequence[Reading]
) -> Iterator[Finding]:
    for name, limits in true.items():
        right = range_text(limits.ends)
        if (claim := claims.get(name)) is None:
            lost = share_of(share=Fraction(1, len(true)))
            yield Finding("no-range", values={"name": name}, expected=right, forfeits=lost)
        elif (agreement := _agreement(claim, limits)) == 1:
            continue
        elif any(name in own and _agreement(claim, own[name]) == 1 for own in carried):
            yield Finding("carried", "carried", values={"written": _quote(claim)})
        else:
            values = {"name": name, "written": _quote(claim)}
            lost = share_of(share=(1 - agreement) / len(true))
            yield Finding("wrong-range", values=values, expected=right, forfeits=lost)


def _loss(findings: Sequence[Finding]) -> tuple[Fraction, int]:
    return sum((f.forfeits.get("setup", ZERO) for f in findings), ZERO), len(findings)


def mark_ranges(text: PartText, setting: Setting) -> Part:
    """Of two ranges for one number, the later stands."""
    claims = {own.of: own for own in text.ranges if own.low.text or own.high.text}
    true, model = true_readings(setting.problem), setting.model
    if true and not claims:
        return setting.part(text, [not_done()])
    carried = [own for run in setting.spoiled_runs() for own in _in_last_tableau(run)]
    if model:
        # The student's own model may number the same rows and variables in another order.
        own = true_readings(model.problem)
        alike = not model.findings and own and true and own[0].keys() == true[0].keys()
        (true if alike else carried).extend(own)
    findings = min((list(_findings(claims, one, carried)) for one in true), key=_loss, default=[])
    quoted = tuple(dict.fromkeys(map(_quote, text.ranges)))
    return setting.part(text, findings, written=quoted[:MOST_QUOTED])
