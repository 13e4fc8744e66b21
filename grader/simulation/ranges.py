"""A simulated student's sensitivity ranges, in one of the ways that textbooks write them."""

from collections.abc import Collection
from fractions import Fraction

from grader.lp.numbers import show
from grader.lp.problem import Problem
from grader.methods.solution import solve
from grader.simulation.parts import Written
from grader.simulation.style import Style, number_text
from grader.simulation.tableaus import joined
from grader.transcript.cells import read_cell
from grader.transcript.model import PartText, RangeKind, RangeText
from grader.variants.dice import Dice
from grader.wording import say

WAYS = ("chain", "interval", "changes", "table")


def _line(name: str, low: str | None, high: str | None, way: str) -> str:
    if way == "interval":
        return f"{name} ∈ {f'[{low}' if low else '(-∞'}; {f'{high}]' if high else '+∞)'}"
    name = "Δ" * (way == "changes") + name
    if bool(low) == bool(high):
        return f"{low or '-∞'} ≤ {name} ≤ {high or '∞'}"
    return f"{name} ≥ {low}" if low else f"{name} ≤ {high}"


def write_ranges(problem: Problem, style: Style, plan: Collection[str], dice: Dice) -> Written:
    found, way = solve(problem).sensitivity, dice.choice(WAYS)
    assert found is not None
    names = [f"c{k + 1}" for k in range(len(problem.costs))]
    names += [f"b{k + 1}" for k in range(len(problem.constraints))]
    currents = [*problem.costs, *(row.rhs for row in problem.constraints)]
    ranges = dict(zip(names, map(list, (*found.cost_ranges, *found.rhs_ranges)), strict=True))
    spoiled, absent = dice.shuffled(names)[:2]
    if "wrong-range" in plan:
        ranges[spoiled][1] = (ranges[spoiled][1] or Fraction(0)) + 1001
    rows = []
    for name, current in zip(names, currents, strict=True):
        shift = current * (way == "changes")
        low, high = (
            None if end is None else number_text(show(end - shift), style) for end in ranges[name]
        )
        if name != absent or "no-range" not in plan:
            rows.append((name, low, high))
    made = [code for code in ("wrong-range", "no-range") if code in plan]
    kind: RangeKind = "changes" if way == "changes" else "ends"
    claims = (
        RangeText(name, read_cell(low or "-∞"), read_cell(high or "∞"), kind)
        for name, low, high in rows
    )
    text = PartText("ranges", ranges=tuple(claims))
    if way != "table":
        return [_line(*row, way) for row in rows], text, made
    heads = [say(f"sheet.{key}", style.lang) for key in ("quantity", "from", "to")]
    grid = [heads, *([name, low or "-inf", high or "inf"] for name, low, high in rows)]
    return joined(grid, style.separator, dice), text, made
