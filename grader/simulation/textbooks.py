"""The pages of the books that courses teach from, as a student copies their look.

Each takes a tableau as it is meant, and gives its cells. None shares code with the reader.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.simulation.style import Book, Style
from grader.transcript.cells import Cell
from grader.transcript.model import RowText, TableauText
from grader.variants.dice import Dice

Grid = list[list[str]]


class Page(NamedTuple):
    """A tableau with its `number` from 0, and its pivot's place if it has one. One that `opens` is
    the first with its objective. `ratios` are by row, and empty where there is none."""

    text: TableauText
    number: int
    opens: bool
    pivot: tuple[int, int] | None
    ratios: Sequence[str]
    style: Style

    @property
    def is_headed(self) -> bool:
        return self.opens or not self.style.heads_once

    @property
    def own_entry(self) -> str:
        return "-1" if self.style.negates else "1"

    def division(self, at: int) -> str:
        """A row's right-hand side over its entry in the pivot column."""
        assert self.pivot
        row = self.text.rows[at]
        pair = row.rhs.text, row.cells[self.pivot[1]].text
        return "/".join(f"({text})" if re.search("[-/]", text) else text for text in pair)


def _texts(cells: Sequence[Cell]) -> list[str]:
    return [cell.text for cell in cells]


def _taha(page: Page) -> Grid:
    """The objective on top, "Solution" last, and the ratios worked out beside it."""
    text, (top,) = page.text, page.text.objective

    def ratio(at: int) -> str:
        if not page.pivot or page.style.terse:
            return ""
        worked = f"{page.division(at)} = {page.ratios[at]}" if page.ratios[at] else "(ignore)"
        return worked + (" ← minimum" if at == page.pivot[0] else "")

    own = not page.style.terse
    head = ["Basic", *[top.label] * own, *text.columns, "Solution", *["Ratio"] * own]
    grid = [head, [top.label, *[page.own_entry] * own, *_texts(top.cells), top.rhs.text]]
    for at, row in enumerate(text.rows):
        grid.append([row.label, *["0"] * own, *_texts(row.cells), row.rhs.text, ratio(at)])
    return grid


def _winston(page: Page) -> Grid:
    """Row 0 on top, no labels on the left, and a last column such as "x1 = 4"."""
    text, (top,) = page.text, page.text.objective
    name = "w'" if top.label == "w" else top.label
    grid = [["Row", name, *text.columns, "rhs", "Basic Variable", "Ratio"]]
    for at, row in enumerate((replace(top, label=name), *text.rows)):
        ratio = (page.ratios[at - 1] or "None") if page.pivot and at else ""
        least = "*" if page.pivot and at - 1 == page.pivot[0] else ""
        cells = ["0" if at else page.own_entry, *_texts(row.cells), row.rhs.text]
        grid.append([str(at), *cells, f"{row.label} = {row.rhs.text}", ratio + least])
    return [row[1:] for row in grid] if page.style.terse else grid


def _hillier(page: Page) -> Grid:
    """Numbered iterations and equations, under a heading of two lines."""
    text, (top,) = page.text, page.text.objective
    spanning = ["", "", "", "Coefficient of:", *[""] * len(text.columns), ""]
    head = ["Iteration", "Basic Variable", "Eq.", "Z", *text.columns, "Right Side"]
    grid = [spanning, head] if page.is_headed else []
    for at, row in enumerate((replace(top, label="Z"), *text.rows)):
        number = str(page.number) if at == (0 if page.style.terse else 1) else ""
        cells = ["0" if at else page.own_entry, *_texts(row.cells), row.rhs.text]
        grid.append([number, row.label, f"({at})", *cells])
    return grid


def _vectors(page: Page) -> Grid:
    """Cб and P0 on the left, the costs over P1, P2, …, and the estimates in row m+1."""
    text, lang = page.text, page.style.lang
    corner = ["i", {"en": "Basis"}.get(lang, "Базис"), {"en": "Cb"}.get(lang, "Сб"), "P0"]
    names = [name.replace("x", "P") for name in text.columns]
    lines = [names, _texts(text.costs)] if page.style.terse else [_texts(text.costs), names]
    grid = [[*corner, *lines[0]], ["", "", "", "", *lines[1]]] if page.is_headed else []

    def numbers(row: RowText) -> list[str]:
        return [row.rhs.text, *_texts(row.cells)]

    for at, row in enumerate(text.rows, 1):
        grid.append([str(at), row.label.replace("x", "P"), row.cost.text, *numbers(row)])
    for at, row in enumerate(text.objective, 1):
        label = str(len(text.rows) + at) if page.style.terse else f"m+{at}"
        grid.append([label, "", "", *numbers(row)])
    return grid


def _latex(text: str) -> str:
    text = re.sub(r"(\d*M|\d+)/(\d+)", r"\\frac{\1}{\2}", text)
    return re.sub(r"(?<=[A-Za-z])(\d+)", r"_{\1}", text)


def _chatbot(page: Page) -> Grid:
    """LaTeX's source, a line for each row, with the pivot boxed and a sentence about it."""
    text, terse = page.text, page.style.terse

    def line(label: str, cost: str, cells: list[str]) -> list[str]:
        return [" & ".join([*[cost] * bool(text.costs), label, *cells]) + r" \\"]

    def numbers(row: RowText, at: int = -1) -> list[str]:
        cells = [_latex(cell.text) for cell in (*row.cells, row.rhs)]
        return [rf"\boxed{{{c}}}" if (at, k) == page.pivot else c for k, c in enumerate(cells)]

    head = line(r"\text{Basis}", "C_B", [*map(_latex, text.columns), r"\text{RHS}"])
    costs = [line("C_j", "", [*map(_latex, _texts(text.costs)), ""])] if text.costs else []
    body = [
        line(_latex(row.label), _latex(row.cost.text), numbers(row, at))
        for at, row in enumerate(text.rows)
    ]
    below = [line("Z_j - C_j" if text.costs else r.label, "", numbers(r)) for r in text.objective]
    grid = [
        [f"### Step {page.number + 1}: Tableau"],
        ["$$" if terse else r"\["],
        [rf"\begin{{array}}{{c|{'c' * (len(text.columns) + bool(text.costs))}|c}}"],
        *costs,
        head,
        [r"\hline"],
        *body,
        [r"\hline"],
        *below,
        [r"\end{array}"],
        ["$$" if terse else r"\]"],
    ]
    if page.pivot:
        come, gone = text.columns[page.pivot[1]], text.rows[page.pivot[0]].label
        grid.append([rf"**Pivot:** \( {_latex(come)} \) enters and \( {_latex(gone)} \) leaves."])
    return grid


GRIDS: dict[Book, Callable[[Page], Grid]] = {
    "taha": _taha,
    "winston": _winston,
    "hillier": _hillier,
    "vectors": _vectors,
    "chatbot": _chatbot,
}


def dictionary(equations: Sequence[str], book: Book) -> list[str]:
    """From equations that end with the objective. Vanderbei has that on top, as ζ, and as ξ in
    phase 1; Chvátal has it under a rule."""
    *rows, objective = equations
    if book == "chvatal":
        return [*rows, "-" * max(map(len, equations)), objective]
    name, _, value = objective.partition(" = ")
    return [f"{'ξ' if name == 'w' else 'ζ'} = {value}", *rows]


def as_in(book: Book, style: Style, dice: Dice) -> Style:
    """A student's habits, as far as the book leaves room for them."""
    style = replace(
        style,
        book=book,
        layout="full",
        every_row=False,
        shuffles=False,
        scales_rows=False,
        separator=dice.choice(["\t", "\t", "|"]),
        terse=dice.chance(50),
    )
    if book in ("hillier", "vectors") and dice.chance(50):
        style = replace(style, heads_once=True, drops_artificials=False, separator="\t")
    if book == "vectors":
        return replace(style, layout=dice.choice(["costs", "costs-m-row"]), stems=("", ""))
    if book == "chatbot":
        return replace(style, layout=dice.choice(["full", "costs"]), separator="\t", negates=False)
    if book in ("vanderbei", "chvatal"):
        stems = ("w" if book == "vanderbei" else "", "a")
        return replace(style, layout="equations", stems=stems, drops_artificials=False)
    return style
