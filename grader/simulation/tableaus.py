"""A simulated student's tableaus as typed text, with any mistakes of the pen."""

import re
from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from grader.lp.numbers import parts, show
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import standard_form
from grader.render.document import System, Table
from grader.render.documents.layouts import lay_out
from grader.render.output.terminal import typed
from grader.simulation.dual_path import DualPath
from grader.simulation.path import Path
from grader.simulation.slips import Planted
from grader.simulation.style import Style
from grader.transcript.cells import read_cell
from grader.variants.dice import Dice
from grader.wording import say

Grid = list[list[str]]


def number_text(text: str, style: Style) -> str:
    """Fractions in the text, as decimals if the student writes those."""

    def decimal(match: re.Match[str]) -> str:
        scaled = round(Fraction(int(match[1] or 1), int(match[3])) * 10**style.places)
        whole, rest = divmod(scaled, 10**style.places)
        return f"{whole}{say('report.decimal-mark', style.lang)}{rest:0{style.places}}{match[2]}"

    return re.sub(r"(?<![\w/])(\d*)(M?)/(\d+)", decimal, text) if style.places else text


def answer_line(problem: Problem, status: str, values: list[Fraction], style: Style) -> str:
    """`values` end with the objective's."""
    pairs = zip((*problem.variables, problem.objective_name), values, strict=False)
    said = "; ".join(f"{name} = {number_text(show(value), style)}" for name, value in pairs)
    return (
        f"{say('key.answer', style.lang)} "
        f"{said if status == 'optimal' else say(f'outcome.{status}', style.lang)}"
    )


def joined(grid: Grid, separator: str, dice: Dice) -> list[str]:
    if separator == "ragged":
        return ["".join(cell + " " * dice.between(1, 4) for cell in row if cell) for row in grid]
    if separator == " ":
        widths = [max(map(len, column)) for column in zip(*grid, strict=True)]
        return [
            "   ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
            for row in grid
        ]
    if separator == "|":
        lines = [f"| {' | '.join(row)} |" for row in grid]
        return [lines[0], "|" + "---|" * len(grid[0]), *lines[1:]]
    return [separator.join(row) for row in grid]


def _times(text: str, factor: int) -> str:
    cell = read_cell(text)
    return show(cell.value * factor) if text and cell.value is not None else text


class _Pen:
    def __init__(self, path: Path, plan: Mapping[str, int]) -> None:
        self.path, self.style, self.dice, self.plan = path, path.style, path.dice, dict(plan)
        self.names = path.form.names
        self.order = self.dice.shuffled(self.names) if self.style.shuffles else None
        self.planted: list[Planted] = []

    def _columns(self, grid: Grid, table: Table, at: int) -> list[int]:
        """The columns that are written, in the student's order."""
        header, form, basis = (
            grid[table.head - 1],
            self.path.form,
            self.path.steps[at].tableau.basis,
        )
        gone = {
            form.names[j]
            for j in form.artificials
            if j not in basis and self.style.drops_artificials
        }
        kept = [k for k, name in enumerate(header) if k < table.side or (name and name not in gone)]
        named = [k for k in kept[table.side :] if header[k] in self.names]
        moved = iter(sorted(named, key=lambda k: self.order.index(header[k]) if self.order else k))
        return [next(moved) if k in named else k for k in kept]

    def _restyle(self, grid: Grid, table: Table) -> None:
        side, header = table.side, grid[table.head - 1]
        numbers = [
            k
            for k in range(side, len(header))
            if header[k] != say("tableau.ratio", self.style.lang)
        ]
        for row in grid[table.head :]:
            factor = 1
            if row[side - 1] not in self.names:
                factor = -1 if self.style.negates else 1
            elif self.style.scales_rows:
                factor = lcm(*(parts(read_cell(row[k]).value or 0)[0].denominator for k in numbers))
            for k in numbers:
                row[k] = _times(row[k], factor)
        if side == 2 and any(own.code == "m-sign" for own in self.path.planted):
            for row, k in [*((grid[0], k) for k in numbers), *((row, 0) for row in grid)]:
                row[k] = _times(row[k], -1) if "M" in row[k] else row[k]
        if self.style.negates and side == 2:
            # With costs in the margins, the other sign means that −z is optimised the other way.
            grid[0][side:] = [_times(text, -1) for text in grid[0][side:]]
            for row in grid[table.head :]:
                row[0] = _times(row[0], -1)

    def _slip(self, grid: Grid, table: Table, at: int, number: int) -> None:
        before = self.path.steps[at - 1]
        busy = any(own.tableau == at + 1 for own in self.path.planted)
        if not at or busy or before.leaving is None or before.entering is None:
            return
        come, gone = self.names[before.entering], self.names[before.tableau.basis[before.leaving]]
        row = next(row for row in grid[table.head :] if row[table.side - 1] == come)
        if (
            self.plan.get("stale-label", at + 1) <= at
            and self.style.layout != "condensed"
            and gone in grid[table.head - 1]
        ):
            code, row[table.side - 1] = "stale-label", gone
        elif self.plan.get("wrong-cost", at + 1) <= at and table.side == 2 and "M" not in row[0]:
            code, row[0] = "wrong-cost", show(Fraction(row[0]) + self.dice.between(2, 5))
        else:
            return
        self.planted.append(Planted(code, self.path.method, number, row[table.side - 1]))
        del self.plan[code]

    def lines(self, at: int, number: int) -> list[str]:
        table = lay_out(self.path.run, at, self.style.layout, self.style.lang)
        if isinstance(table, System):
            return [
                number_text(" ".join(" ".join(map(typed, row)).split()), self.style)
                for row in table.rows
            ]
        grid = [[typed(cell.text) for cell in row] for row in table.rows]
        self._restyle(grid, table)
        self._slip(grid, table, at, number)
        columns = self._columns(grid, table, at)
        return joined(
            [[number_text(row[k], self.style) for k in columns] for row in grid],
            self.style.separator,
            self.dice,
        )


def _skipped(path: Path, plan: Mapping[str, int]) -> int | None:
    """A tableau to leave out, between two pivots that each bring in a new variable."""
    steps = path.steps
    for at in range(max(1, plan.get("skipped-iteration", len(steps))), len(steps) - 1):
        far = len(set(steps[at + 1].tableau.basis) - set(steps[at - 1].tableau.basis)) == 2
        if far and not any(own.tableau and at <= own.tableau <= at + 2 for own in path.planted):
            return at
    return None


def _conclusion(path: Path, plan: Mapping[str, int]) -> tuple[str, list[Planted]]:
    last, problem = path.steps[-1], path.form.problem
    status, values = str(path.run.status), [*path.run.point(last), last.tableau.z.at(-1)]
    code = ""
    # Spoiled numbers that reach no optimum may fairly be read either way.
    if "wrong-verdict" in plan and (status == "optimal" or not path.planted):
        code, status = "wrong-verdict", "infeasible" if status != "infeasible" else "unbounded"
    elif status == "optimal" and "objective-sign" in plan and values[-1]:
        code, values[-1] = "objective-sign", -values[-1]
    elif status == "optimal" and "misread-answer" in plan:
        code, values[0] = "misread-answer", values[0] + abs(values[1]) + 1
    return answer_line(problem, status, values, path.style), [Planted(code, path.method)] * bool(
        code
    )


def write_tableaus(
    problem: Problem, method: Method, style: Style, plan: Mapping[str, int], dice: Dice
) -> tuple[list[str], list[Planted]]:
    """The lines of one part, under no heading; none if the student never reaches an end."""
    swapped = "wrong-method" in plan and method != "simplex"
    used: Method = ("two-phase" if method == "big-m" else "big-m") if swapped else method
    negative = used in ("simplex", "dual-simplex") and standard_form(problem).artificials
    path = (DualPath if negative else Path)(problem, used, style, plan, dice)
    if not path.steps or (
        path.hidden and (style.scales_rows or style.layout in ("equations", "condensed"))
    ):
        return [], []
    pen, skipped = _Pen(path, plan), _skipped(path, plan)
    lines: list[str] = []
    numbers: dict[int | None, int] = {}
    for at, step in enumerate(path.steps):
        if at == skipped:
            continue
        if (
            (phase := path.run.phase(step))
            and path.form.artificials
            and (not at or step.objective != path.steps[at - 1].objective)
        ):
            lines += [say("key.phase", style.lang, number=phase), ""]
        numbers[at + 1] = len(numbers) + 1
        own = pen.lines(at, len(numbers))
        lines += [*own, ""] * (2 if style.repeats and not plan and step.leaving is not None else 1)
    planted = [own._replace(tableau=numbers[own.tableau]) for own in path.planted] + pen.planted
    planted += [Planted("skipped-iteration", method, numbers[skipped + 2])] if skipped else []
    planted += [Planted("wrong-method", method)] * (swapped and bool(path.form.artificials))
    answer, last = _conclusion(path, plan)
    return [*lines, answer], planted + last
