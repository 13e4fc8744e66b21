"""The graphical part of a report: the student's lines and vertices, with their marks."""

from collections.abc import Mapping, Sequence

from grader.marking.findings import Finding
from grader.marking.graphical.sketch import OwnGradient, OwnLine, OwnVertex, Sketch
from grader.render.document import Mark, Math, Table, TableCell
from grader.render.documents.quoting import quoted
from grader.wording import say

Drawn = OwnVertex | OwnLine | OwnGradient
Marks = Mapping[Drawn, Mark]

_OF_A_POINT = ("infeasible-vertex", "not-a-corner", "carried", "maybe-misread")
_OF_A_LINE = ("wrong-line", "wrong-side", "maybe-misread")
_OF_A_GRADIENT = ("wrong-gradient",)
_OF_A_LEVEL = ("wrong-gradient", "level-not-slid")
_OF_A_VALUE = ("wrong-value", "missing-value")


def _mark(findings: Sequence[Finding], codes: Sequence[str], key: str, name: str) -> Mark:
    own = {f.severity for f in findings if f.code in codes and f.values.get(key) == name}
    gravest: tuple[Mark, ...] = ("error", "review", "carried")
    return next((mark for mark in gravest if mark in own), "")


def _marks(sketch: Sketch, findings: Sequence[Finding]) -> Marks:
    """A line that is written twice has one finding, and is marked in both places."""
    marks: dict[Drawn, Mark] = {
        own: _mark(findings, _OF_A_POINT, "written", own.name) for own in sketch.vertices
    }
    for line in sketch.lines:
        if mark := _mark(findings, _OF_A_LINE, "written", line.text):
            same = (own for own in sketch.lines if line.equation and own.equation == line.equation)
            marks |= dict.fromkeys((line, *same), mark)
    if gradient := sketch.gradient:
        marks[gradient] = _mark(findings, _OF_A_GRADIENT, "written", gradient.text)
    if level := sketch.level:
        marks[level] = _mark(findings, _OF_A_LEVEL, "written", level.text)
    return {own: mark for own, mark in marks.items() if mark}


def _lines(sketch: Sketch, marks: Marks, lang: str) -> Table:
    texts: dict[str, Mark] = {own.text: "" for own in sketch.lines}
    texts |= {own.text: marks[own] for own in sketch.lines if own in marks}
    rows = [[TableCell(quoted(text), mark)] for text, mark in texts.items()]
    if gradient := sketch.gradient:
        text = Math(f"grad {sketch.objective_name} = "), quoted(gradient.text)
        rows.append([TableCell(text, marks.get(gradient, ""))])
    if level := sketch.level:
        text = Math(f"{sketch.objective_name} = const: "), quoted(level.text)
        rows.append([TableCell(text, marks.get(level, ""))])
    return Table([[TableCell(say("report.own-lines", lang))], *rows], 1, 0, wrapped=(0,))


def _vertices(sketch: Sketch, findings: Sequence[Finding], marks: Marks, lang: str) -> Table:
    size = len(sketch.variables)
    names = (*sketch.variables, sketch.objective_name)
    rows = [[TableCell(say("report.own-vertex", lang)), *(TableCell(Math(n)) for n in names)]]
    for count, own in enumerate(sketch.vertices, 1):
        coordinates = (*own.coordinates, "", "")[:size]
        value = _mark(findings, _OF_A_VALUE, "vertex", own.name)
        rows.append(
            [
                TableCell(Math(own.letter) if own.letter else str(count)),
                *(TableCell(quoted(text), marks.get(own, "")) for text in coordinates),
                TableCell(quoted(own.objective), value),
            ]
        )
    valued = any(any(row[-1]) for row in rows[1:])
    return Table(rows if valued else [row[:-1] for row in rows])


def own_drawing(
    sketch: Sketch, findings: Sequence[Finding], lang: str
) -> tuple[list[Table], Marks]:
    marks, tables = _marks(sketch, findings), []
    if sketch.lines or sketch.gradient or sketch.level:
        tables.append(_lines(sketch, marks, lang))
    if sketch.vertices:
        tables.append(_vertices(sketch, findings, marks, lang))
    return tables, marks
