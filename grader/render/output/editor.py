"""What ``templates/pages/editor.js`` is given: a part with its words, and the marks to show."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from grader.fitting.grid import laid_out
from grader.lp.problem import TABLEAU_METHODS
from grader.marking.findings import Finding, Spot
from grader.marking.task import Task
from grader.parts import KINDS
from grader.transcript.model import PartText, TableauText
from grader.transcript.writing import to_json
from grader.wording import catalogue, say

SCRIPTS = tuple(f"editor{own}.js" for own in ("", "-dom", "-fields", "-grid", "-tableaus"))
STYLES = "editor.css"
PLACED_LISTS = ("vertices", "crossings", "lines", "resources", "ranges", "verdicts")


class CellAt(NamedTuple):
    """`rows` is "rows" or "objective". `column` is a variable's position, or a margin's name."""

    rows: str
    row: int
    column: int | str

    @property
    def path(self) -> str:
        within = f"cells.{self.column}" if isinstance(self.column, int) else self.column
        return f"{self.rows}.{self.row}.{within}"


def editor_setup(text: PartText, task: Task, lang: str) -> dict[str, Any]:
    """It holds nothing that the student's paper does not."""
    problem = None if text.part == "theory" else task.exercises[text.problem - 1].problem
    methods = {f"method-{own}": say(f"part.{own}", lang) for own in TABLEAU_METHODS}
    return {
        "part": to_json(text),
        "fields": KINDS[text.part].fields,
        "variables": problem.variables if problem and text.part != "dual" else (),
        "constraints": len(problem.constraints) if problem else 0,
        "words": {**catalogue("editor", lang), **methods},
    }


def cells_at(tableau: TableauText, spots: Iterable[Spot]) -> Iterator[CellAt]:
    """Those of a finding's spots that lie in a constraint row or an objective row."""
    if tableau.equations:
        return
    grid = laid_out(tableau, 1)
    at = grid.arrangement
    columns: dict[int | None, int | str] = {at.label: "label", at.cost: "cost", at.rhs: "rhs"}
    columns.update((position, k) for k, position in enumerate(at.columns))
    rows = {line: ("rows", k) for k, line in enumerate(grid.rows)}
    rows |= {line: ("objective", k) for k, line in enumerate(grid.objective)}
    for line, position in spots:
        if line in rows and position in columns:
            yield CellAt(*rows[line], columns[position])


def paths_of(finding: Finding, text: PartText) -> Iterator[str]:
    """The pieces of the part that a finding is about, the finest first."""
    if finding.tableau and finding.tableau <= len(text.tableaus):
        tableau = f"tableaus.{finding.tableau - 1}"
        cells = cells_at(text.tableaus[finding.tableau - 1], finding.spots)
        yield from (f"{tableau}.{cell.path}" for cell in cells)
        yield tableau
    elif finding.place:
        for name in PLACED_LISTS:
            items = enumerate(getattr(text, name))
            yield from (f"{name}.{k}" for k, own in items if _is_about(finding, own))
        if text.answer and text.answer.place == finding.place and not finding.row:
            yield "answer.given"


def _is_about(finding: Finding, item: Any) -> bool:
    """Several vertices may stand in one line, and then their letters tell them apart."""
    return bool(item.place == finding.place and finding.row in (None, getattr(item, "name", "")))


def editor_marks(findings: Iterable[Finding], text: PartText, lang: str) -> list[dict[str, str]]:
    return [
        {"path": path, "severity": finding.severity, "message": finding.message(lang)}
        for finding in findings
        if finding.severity != "note"
        for path in paths_of(finding, text)
    ]
