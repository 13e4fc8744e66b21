"""Changes to a part's transcript that take one key. Each returns the part as it is if there is
nothing for it to change."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from grader.forms.due import due_along
from grader.marking.findings import Spot
from grader.marking.setting import Setting
from grader.parts import piece
from grader.render.output.editor import CellAt, cells_at
from grader.transcript.cells import Cell
from grader.transcript.model import AnswerText, LevelLineText, PartText, TableauText
from grader.transcript.place import Place
from grader.transcript.points import exact_point, shows_point

Edit = Callable[[PartText], PartText]


def not_done(text: PartText) -> PartText:
    return PartText(text.part, text.problem)


def what_is_due(text: PartText, setting: Setting) -> PartText:
    due: PartText = piece(text.part, "key")(text.part, setting)
    return due


def from_due(text: PartText, setting: Setting) -> PartText:
    """An answer that the student has stated stays theirs."""
    due = what_is_due(text, setting)
    return replace(due, answer=text.answer or due.answer, rival_answers=text.rival_answers)


def with_drawing(text: PartText, level_line: bool) -> PartText:
    """A level line that the student speaks of stands whatever the drawing shows."""
    drawn = LevelLineText() if level_line else None
    return replace(text, drawing=True, level_line=text.level_line or drawn)


def with_vertices_due(text: PartText, setting: Setting) -> PartText:
    """A drawing with every vertex and its value. What is typed stays as it is, right or wrong."""
    vertices = list(text.vertices)
    for due in what_is_due(text, setting).vertices:
        point = exact_point(due.point) or ()
        typed = [k for k, own in enumerate(vertices) if shows_point(own.point, point)]
        if not typed:
            vertices.append(replace(due, name=""))
        elif not vertices[typed[0]].objective.text:
            vertices[typed[0]] = replace(vertices[typed[0]], objective=due.objective)
    return replace(text, drawing=True, vertices=tuple(vertices))


def with_only_answer(text: PartText, answer: AnswerText | None) -> PartText:
    return replace(text, answer=answer, rival_answers=())


def without_claim(text: PartText, name: str, claim: object) -> PartText:
    """`name` is the field that holds it."""
    if name == "answer":
        return replace(text, answer=None) if text.answer == claim else text
    rest: dict[str, Any] = {name: tuple(own for own in getattr(text, name) if own != claim)}
    return replace(text, **rest)


def start_of(tableau: TableauText) -> Place | None:
    return tableau.rows[0].place if tableau.rows else tableau.place


def _is_same(one: TableauText, other: TableauText) -> bool:
    """A tableau is known by where it stands, however its cells have been mended since."""
    return start_of(one) == start_of(other) if start_of(one) else one == other


def without_tableaus(text: PartText, dropped: Sequence[TableauText]) -> PartText:
    kept = (own for own in text.tableaus if not any(_is_same(own, other) for other in dropped))
    return replace(text, tableaus=tuple(kept))


def cell_of(tableau: TableauText, at: CellAt) -> Cell:
    row = getattr(tableau, at.rows)[at.row]
    cell: Cell = row.cells[at.column] if isinstance(at.column, int) else row.rhs
    return cell


def _with_cell(tableau: TableauText, at: CellAt, cell: Cell) -> TableauText:
    rows = list(getattr(tableau, at.rows))
    if isinstance(at.column, int):
        cells = list(rows[at.row].cells)
        cells[at.column] = cell
        rows[at.row] = replace(rows[at.row], cells=tuple(cells))
    else:
        rows[at.row] = replace(rows[at.row], rhs=cell)
    changed: dict[str, Any] = {at.rows: tuple(rows)}
    return replace(tableau, **changed)


def numbers_at(tableau: TableauText, spots: Iterable[Spot]) -> list[CellAt]:
    return [at for at in cells_at(tableau, spots) if at.column not in ("label", "cost")]


def with_cells_due(
    text: PartText, tableau: TableauText, spots: Sequence[Spot], setting: Setting
) -> PartText:
    """These cells of that tableau hold their true values, in the student's own conventions."""
    tableaus = []
    for own, due in zip(text.tableaus, due_along(text, setting).tableaus, strict=True):
        for at in numbers_at(own, spots) if _is_same(own, tableau) else ():
            own = _with_cell(own, at, cell_of(due, at))
        tableaus.append(own)
    return replace(text, tableaus=tuple(tableaus))
