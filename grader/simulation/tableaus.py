"""A simulated student's tableaus as typed text, with any mistakes of the pen."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import lcm

from grader.lp.numbers import parts, show
from grader.lp.problem import Method, Problem, Status
from grader.lp.standard_form import standard_form
from grader.render.document import System, Table
from grader.render.documents.layouts import lay_out
from grader.render.output.terminal import typed
from grader.simulation.auxiliary_path import AuxiliaryPath, suits_one_artificial
from grader.simulation.dual_path import DualPath
from grader.simulation.meant import Shape, answer_text, tableau_text
from grader.simulation.path import Path
from grader.simulation.slips import Planted
from grader.simulation.style import Style, number_text
from grader.simulation.textbooks import GRIDS, Grid, Page, dictionary
from grader.transcript.cells import read_cell
from grader.transcript.model import AnswerText, PartText, TableauText
from grader.variants.dice import Dice
from grader.wording import say


def answer_line(problem: Problem, answer: AnswerText, style: Style) -> str:
    if answer.status == "optimal":
        pairs = (*answer.values, (problem.objective_name, answer.objective))
        said = "; ".join(f"{name} = {cell.text}" for name, cell in pairs)
    else:
        said = say(f"outcome.{answer.status}", style.lang)
    return f"{say('key.answer', style.lang)} {said}"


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

    def write(self, at: int, number: int) -> tuple[list[str], TableauText]:
        table, style = lay_out(self.path.run, at, self.style.layout, self.style.lang), self.style
        if isinstance(table, System):
            equations = (" ".join(" ".join(map(typed, row)).split()) for row in table.rows)
            lines = [number_text(equation, style) for equation in equations]
            lines = dictionary(lines, style.book) if style.book else lines
            return lines, TableauText(equations=tuple(line for line in lines if "=" in line))
        grid = [[typed(cell.text) for cell in row] for row in table.rows]
        self._restyle(grid, table)
        self._slip(grid, table, at, number)
        columns = self._columns(grid, table, at)
        grid = [[number_text(row[k], style) for k in columns] for row in grid]
        top = table.head + 1 if style.layout == "full" else table.head
        body = range(top, top + len(self.path.steps[at].tableau.rows))
        text = tableau_text(grid, Shape(table.head, table.side, body), style.lang)
        if style.book:
            grid = _filled_out(GRIDS[style.book](self._page(text, at, number)))
        return joined(grid, style.separator, self.dice), text

    def _page(self, text: TableauText, at: int, number: int) -> Page:
        step, pivot, ratios = self.path.steps[at], None, []
        if step.leaving is not None and step.entering is not None:
            pivot = step.leaving, text.columns.index(self.names[step.entering])
            for row in step.tableau.rows:
                entry = row.at(step.entering)
                ratio = show(row.at(-1) / entry) if entry > 0 <= row.at(-1) else ""
                ratios.append(number_text(ratio, self.style))
        if self.path.method == "dual-simplex":
            ratios = [""] * len(ratios)
        opens = not at or step.objective != self.path.steps[at - 1].objective
        return Page(text, number - 1, opens, pivot, ratios, self.style)


def _filled_out(grid: Grid) -> Grid:
    width = max(map(len, grid))
    return [row + [""] * (width - len(row)) for row in grid]


def _kind_of_path(problem: Problem, method: Method, style: Style) -> type[Path]:
    if method in ("simplex", "dual-simplex"):
        return DualPath if standard_form(problem).artificials else Path
    in_dictionaries = method == "two-phase" and style.book in ("vanderbei", "chvatal")
    return AuxiliaryPath if in_dictionaries and suits_one_artificial(problem) else Path


def _skipped(path: Path, plan: Mapping[str, int]) -> int | None:
    """A tableau to leave out, between two pivots that each bring in a new variable."""
    steps = path.steps
    for at in range(max(1, plan.get("skipped-iteration", len(steps))), len(steps) - 1):
        far = len(set(steps[at + 1].tableau.basis) - set(steps[at - 1].tableau.basis)) == 2
        if far and not any(own.tableau and at <= own.tableau <= at + 2 for own in path.planted):
            return at
    return None


def _conclusion(path: Path, plan: Mapping[str, int]) -> tuple[AnswerText, list[Planted]]:
    last, problem = path.steps[-1], path.form.problem
    status: Status = path.run.status
    values = [*path.run.point(last), last.tableau.z.at(-1)]
    code = ""
    # Spoiled numbers that reach no optimum may fairly be read either way.
    if "wrong-verdict" in plan and (status == "optimal" or not path.planted):
        code, status = "wrong-verdict", "infeasible" if status != "infeasible" else "unbounded"
    elif status == "optimal" and "objective-sign" in plan and values[-1]:
        code, values[-1] = "objective-sign", -values[-1]
    elif status == "optimal" and "misread-answer" in plan:
        code, values[0] = "misread-answer", values[0] + abs(values[1]) + 1
    planted = [Planted(code, path.method)] if code else []
    return answer_text(problem, status, values, path.style), planted


def write_tableaus(
    problem: Problem, method: Method, style: Style, plan: Mapping[str, int], dice: Dice
) -> tuple[list[str], PartText, list[Planted]]:
    """The lines of one part, under no heading; none if the student never reaches an end."""
    swapped = "wrong-method" in plan and method != "simplex"
    used: Method = ("two-phase" if method == "big-m" else "big-m") if swapped else method
    path = _kind_of_path(problem, used, style)(problem, used, style, plan, dice)
    if not path.steps or (
        path.hidden and (style.scales_rows or style.layout in ("equations", "condensed"))
    ):
        return [], PartText(method), []
    pen, skipped = _Pen(path, plan), _skipped(path, plan)
    lines: list[str] = []
    tableaus: list[TableauText] = []
    numbers: dict[int | None, int] = {}
    for at, step in enumerate(path.steps):
        if at == skipped:
            continue
        phase = path.run.phase(step) if path.form.artificials else None
        is_headed = phase and (not at or step.objective != path.steps[at - 1].objective)
        if is_headed:
            lines += [say("key.phase", style.lang, number=phase), ""]
        numbers[at + 1] = len(numbers) + 1
        own, text = pen.write(at, len(numbers))
        copies = 2 if style.repeats and not plan and step.leaving is not None else 1
        lines += (own if style.heads_once else [*own, ""]) * copies
        tableaus += [replace(text, phase=1 if phase == 1 else 2) if is_headed else text] * copies
    planted = [own._replace(tableau=numbers[own.tableau]) for own in path.planted] + pen.planted
    planted += [Planted("skipped-iteration", method, numbers[skipped + 2])] if skipped else []
    planted += [Planted("wrong-method", method)] * (swapped and bool(path.form.artificials))
    answer, last = _conclusion(path, plan)
    part = PartText(method, tableaus=tuple(tableaus), answer=answer)
    return [*lines, answer_line(problem, answer, style)], part, planted + last
