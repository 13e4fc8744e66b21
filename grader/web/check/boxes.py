"""The page's boxes by their paths, such as ``tableaus.1.rows.0.cells.2``.

A finding points at a place. So each piece of a part is given a place that spells its path.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from grader.fitting.grid import arrangement_of
from grader.judging.typed import is_begun_equation, is_equation
from grader.lp.problem import Problem
from grader.marking.findings import Finding, Spot
from grader.marking.graphical.lines import equation_of
from grader.marking.result import Part
from grader.render.output.editor import PLACED_LISTS
from grader.transcript.cells import Cell
from grader.transcript.labels import is_no_limit
from grader.transcript.model import PartText, TableauText
from grader.transcript.place import Place

_OF_LISTS = {
    **dict.fromkeys(("other-region", "missing-vertex", "guessed-vertices"), "vertices"),
    **dict.fromkeys(("missing-line", "guessed-lines"), "lines"),
}
_OF_VALUE = ("wrong-value", "missing-value")


def _place(path: str) -> Place:
    return Place("", "transcript", path, 0)


def _placed(items: Sequence[Any], path: str) -> tuple[Any, ...]:
    return tuple(replace(own, place=_place(f"{path}.{k}")) for k, own in enumerate(items))


def with_paths(text: PartText) -> PartText:
    """An equation's row is its position in its dictionary."""
    tableaus = (
        replace(
            own,
            rows=_placed(own.rows, f"tableaus.{k}.rows"),
            objective=_placed(own.objective, f"tableaus.{k}.objective"),
            place=_place(f"tableaus.{k}" + ".equations" * bool(own.equations)),
        )
        for k, own in enumerate(text.tableaus)
    )
    lists: dict[str, Any] = {name: _placed(getattr(text, name), name) for name in PLACED_LISTS}
    return replace(
        text,
        tableaus=tuple(tableaus),
        level_line=text.level_line and replace(text.level_line, place=_place("level_line")),
        answer=text.answer and replace(text.answer, place=_place("answer.given")),
        **lists,
    )


def spot_path(part: Part, text: PartText, number: int, spot: Spot) -> str:
    """Of a cell in the tableau with this number. In a dictionary it is its equation's."""
    written, (line, position) = part.tableaus[number - 1], spot
    place, at = written.grid[line].place, arrangement_of(text.tableaus[number - 1])
    if place.area.endswith("equations"):
        return f"{place.area}.{place.row}"
    if position not in at.columns:
        return f"{place.area}.{ {at.label: 'label', at.cost: 'cost'}.get(position, 'rhs') }"
    cells = f"tableaus.{number - 1}.costs" if line == written.cost_row else f"{place.area}.cells"
    return f"{cells}.{at.columns.index(position)}"


def _in_tableau(finding: Finding, number: int, part: Part, text: PartText) -> Iterator[str]:
    for spot in finding.spots:
        yield spot_path(part, text, number, spot)
    yield f"tableaus.{number - 1}"


def _by_name(finding: Finding, text: PartText) -> Iterator[str]:
    """Of what has no place of its own. Of two entries for one thing, the later stands."""
    number, name = finding.values.get("number"), finding.values.get("name")
    named = [f"resources.{k}" for k, own in enumerate(text.resources) if own.number == number]
    named += (f"ranges.{k}" for k, own in enumerate(text.ranges) if own.of == name)
    yield from named[-1:]
    if finding.code == "wrong-gradient":
        yield "gradient" if text.gradient else "level_line"
    elif text.program:
        yield "program"


def paths_of(finding: Finding, part: Part, text: PartText) -> list[str]:
    """What a finding on a part `with_paths` is about, the finest first."""
    if finding.tableau:
        return list(dict.fromkeys(_in_tableau(finding, finding.tableau, part, text)))
    if whole := _OF_LISTS.get(finding.said.removeprefix("finding.") or finding.code):
        return [whole]
    if finding.code == "several-answers":
        return ["answer.given"]
    if finding.place:
        path = finding.place.area
        return [f"{path}.objective", path] if finding.code in _OF_VALUE else [path]
    return list(_by_name(finding, text))


def tableau_cells(tableau: TableauText, path: str) -> Iterator[tuple[str, Cell]]:
    for name in ("rows", "objective"):
        for i, row in enumerate(getattr(tableau, name)):
            yield from ((f"{path}.{name}.{i}.cells.{k}", own) for k, own in enumerate(row.cells))
            yield f"{path}.{name}.{i}.rhs", row.rhs


def _cells(text: PartText) -> Iterator[tuple[str, Cell]]:
    """Each box that must hold a number, with the path that it is marked by."""
    for k, tableau in enumerate(text.tableaus):
        yield from tableau_cells(tableau, f"tableaus.{k}")
    for k, line in enumerate(text.lines):
        yield from ((f"lines.{k}", own) for point in (*line.points, line.side) for own in point)
    for k, vertex in enumerate(text.vertices):
        yield from ((f"vertices.{k}", own) for own in (*vertex.point, vertex.objective))
    level = text.level_line.points if text.level_line else ()
    yield from (("level_line", own) for point in level for own in point)
    yield from (("gradient", own) for own in text.gradient)
    yield from ((f"resources.{k}", own.price) for k, own in enumerate(text.resources))
    for k, ends in enumerate(text.ranges):
        yield from (
            (f"ranges.{k}", own) for own in (ends.low, ends.high) if not is_no_limit(own.text)
        )
    if (answer := text.answer) and answer.status == "optimal":
        given = (*dict(answer.values).values(), *answer.vector, answer.objective)
        yield from (("answer.given", own) for own in given)


def illegible_boxes(text: PartText, problem: Problem) -> Iterator[tuple[str, str]]:
    """The path and the text of each box that holds no number, or no equation."""
    for path, cell in _cells(text):
        if not (cell.is_number or cell.is_void):
            yield path, cell.text
    for k, tableau in enumerate(text.tableaus):
        for i, line in enumerate(tableau.equations):
            if is_begun_equation(line) and k + 1 == len(text.tableaus):
                continue
            if line.strip() and not is_equation(line, problem):
                yield f"tableaus.{k}.equations.{i}", line
    for k, own in enumerate(text.lines):
        if own.equation and not equation_of(own.equation, problem):
            yield f"lines.{k}", own.equation
