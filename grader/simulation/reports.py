"""Simulated work as real students send it: buried in a report, or with its words or labels gone.

Each function takes the text of one part whose cells are parted by tabs.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction

from grader.lp.dual import dual
from grader.lp.numbers import show
from grader.lp.problem import Constraint, Method, Problem
from grader.methods.solution import solve
from grader.simulation.style import Style
from grader.simulation.tableaus import joined, write_tableaus
from grader.simulation.textbooks import Grid
from grader.transcript.cells import read_cell
from grader.transcript.labels import symbol_in
from grader.variants.dice import Dice

Rewriting = Callable[[str, Problem, Method, Style, Dice], str]
_REMARKS = ("pivot row", "← leaves the basis", "least ratio, so this one", "as before", "ok")


def _blocks(text: str) -> list[Grid]:
    return [
        [line.split("\t") for line in block.split("\n")] for block in text.strip("\n").split("\n\n")
    ]


def _text(blocks: list[Grid], separator: str, dice: Dice) -> str:
    def lines(grid: Grid) -> list[str]:
        width = max(map(len, grid))
        filled = [row + [""] * (width - len(row)) for row in grid]
        return joined(filled, separator, dice) if width > 1 else [row[0] for row in grid]

    return "\n\n".join("\n".join(lines(grid)) for grid in blocks) + "\n"


def _is_number(text: str) -> bool:
    return read_cell(text).is_number


def _header(grid: Grid) -> int | None:
    return next(
        (k for k, row in enumerate(grid) if row[2:] and not any(map(_is_number, row))), None
    )


def in_nonsense(text: str, problem: Problem, method: Method, style: Style, dice: Dice) -> str:
    """Every word of two letters or more is replaced, each in one way throughout."""

    def word(match: re.Match[str]) -> str:
        own = Dice(match[0])
        return "".join(own.choice("bgkvq") + own.choice("aiu") for _ in range(3))

    return re.sub(r"[^\W\d_](?:’?[^\W\d_])+", word, text)


def unlabelled(text: str, problem: Problem, method: Method, style: Style, dice: Dice) -> str:
    """Without the header, the rows' labels, or both."""
    headless, nameless = dice.choice([(True, False), (False, True), (True, True)])
    blocks = _blocks(text)
    for grid in blocks:
        if (head := _header(grid)) is not None:
            for row in grid[head + 1 :] if nameless else ():
                row[:2] = [cell * _is_number(cell) for cell in row[:2]]
            del grid[head : head + headless]
    return _text(blocks, "\t", dice)


def spaced(text: str, problem: Problem, method: Method, style: Style, dice: Dice) -> str:
    return _text(_blocks(text), dice.choice([" ", "ragged"]), dice)


def _data_table(problem: Problem) -> Grid:
    rows = (
        [f"resource {name}", *map(show, (*row.coefficients, row.rhs)), f"r{k}"]
        for k, (name, row) in enumerate(zip("ABCDEFGH", problem.constraints, strict=False), 1)
    )
    return [["", *problem.variables, "stock"], *rows, ["price", *map(show, problem.costs)]]


def _body(grid: Grid, head: int) -> Grid:
    """The rows that are labelled with a variable."""
    return [
        row
        for row in grid[head + 1 :]
        if any(re.fullmatch(r"\w\d+", cell) and symbol_in(cell) for cell in row[:2])
    ]


def _scratch_table(grid: Grid, head: int, dice: Dice) -> Grid:
    """One row worked out on its own: a row, another, a multiple of that, and their difference."""
    old, pivot = dice.shuffled(_body(grid, head) * 2)[:2]
    factor, side = dice.between(2, 5), next(k for k, cell in enumerate(old) if symbol_in(cell)) + 1
    pairs = [(read_cell(a).value, read_cell(b).value) for a, b in zip(old, pivot, strict=True)]
    numbers = [(a or Fraction(0), (b or Fraction(0)) * factor) for a, b in pairs[side:]]
    lead = [""] * (side - 1)
    return [
        grid[head],
        old,
        [*lead, f"{factor}·({pivot[side - 1]})", *(show(b) for _, b in numbers)],
        [*lead, "difference", *(show(a - b) for a, b in numbers)],
    ]


def _cluttered(grid: Grid, dice: Dice) -> Iterator[Grid]:
    """A tableau with remarks and extra rows, and the rough work that follows it."""
    if (head := _header(grid)) is None or not (body := _body(grid, head)):
        yield grid
        return
    width = len(grid[head])
    own = [list(row) for row in grid]
    if dice.chance(50):
        dice.choice(own[head + 1 :]).extend(["", dice.choice(_REMARKS)])
    if dice.chance(30):
        own.append(
            [
                "",
                "",
                *(
                    f"{dice.between(1, 9)}/{dice.between(2, 9)}" if k % 3 else "-"
                    for k in range(width - 2)
                ),
            ]
        )
        own[-1][0] = "θ"
    if dice.chance(20):
        own.append(["dual variable", "", *(f"u{k}" for k in range(1, width - 2))])
    yield own
    if dice.chance(50):
        ratios = ", ".join(f"{dice.between(2, 40)}/{dice.between(1, 6)}" for _ in body)
        yield [[f"Ratios: min({ratios})"]]
    if dice.chance(25):
        yield [
            ["Row", "Entry", "Value", "Ratio"],
            *([row[0] or row[1], *(str(dice.between(1, 30)) for _ in "abc")] for row in body),
        ]
    if dice.chance(35):
        yield _scratch_table(grid, head, dice)


def _solved(title: str, problem: Problem, method: Method, style: Style, dice: Dice) -> list[Grid]:
    lines, _, _ = write_tableaus(problem, method, style, {}, dice)
    return (
        [[[title]], [[own] for own in str(problem).splitlines()], *_blocks("\n".join(lines))]
        if lines
        else []
    )


def _another(problem: Problem, dice: Dice) -> Problem:
    """One of the same shape, which is the hardest to tell from it."""

    def moved(value: Fraction) -> Fraction:
        return value + dice.between(1, 6) * (1 if value >= 0 else -1)

    rows = (
        Constraint(tuple(map(moved, row.coefficients)), row.relation, moved(row.rhs) * 2)
        for row in problem.constraints
    )
    return replace(problem, costs=tuple(map(moved, problem.costs)), constraints=tuple(rows))


def buried(text: str, problem: Problem, method: Method, style: Style, dice: Dice) -> str:
    """In a report: a data table, scratch tables, ratio lines, remarks beside rows, extra rows,
    the other extreme, the dual, and another exercise."""
    heading, *steps, answer = _blocks(text)
    work = [heading, *(own for grid in steps for own in _cluttered(grid, dice)), answer]
    other = replace(problem, sense="min" if problem.sense == "max" else "max")
    # With no feasible point, the other extreme would be a second solution of this problem.
    feasible = solve(problem).status != "infeasible"
    asides = [
        _solved("The other extreme", other, method, style, dice) * dice.chance(40) * feasible,
        _solved("The dual problem", dual(problem), "two-phase", style, dice) * dice.chance(40),
    ]
    exercise = _solved("Exercise 7", _another(problem, dice), method, style, dice) * dice.chance(60)
    before, after = (exercise, []) if dice.chance(40) else ([], exercise)
    stated = [
        [["Exercise 8" if before else "Exercise 6"]],
        _data_table(problem),
        [[own] for own in str(problem).splitlines()],
    ]
    every = [
        [["Report on laboratory work 2"]],
        *before,
        *stated,
        *work,
        *asides[0],
        *asides[1],
        *after,
    ]
    return _text(every, dice.choice(["\t", "\t", "|", " "]), dice)


REWRITINGS: dict[str, Rewriting] = {
    "in nonsense words": in_nonsense,
    "without labels": unlabelled,
    "parted by spaces": spaced,
    "buried in a report": buried,
}
