"""A student's points and lines: on the true figure if the result holds it, and else alone."""

from collections.abc import Sequence
from fractions import Fraction

from grader.lp.numbers import ZERO
from grader.lp.problem import Constraint, Point
from grader.marking.graphical.sketch import OwnLine, Sketch
from grader.methods.graphical import Region
from grader.render.document import XY, Dot, Figure, Ink, Label, Mark, Math, Stroke, Strong
from grader.render.documents.figure import (
    draw_boundary,
    draw_gradient,
    draw_number,
    intercepts,
    points_to_show,
    shade,
)
from grader.render.documents.own_drawing import Marks
from grader.render.documents.plot import Plot
from grader.wording import say

SIZE = 340, 270
KEY_WIDTH = 120
MOST_DRAWN = 24
FARTHEST = 3
"""How many times the true figure's size a point may lie out before it would squash the figure."""
_INKS: dict[Mark, Ink] = {"": "path", "error": "accent", "carried": "faint", "review": "ink"}


def _intercepts(line: OwnLine) -> list[Point]:
    a, b, rhs = line.equation or (ZERO, ZERO, ZERO)
    cuts = intercepts(a, b, rhs)
    return [point for point in cuts if min(point) >= 0] or cuts


def _size(points: Sequence[Point]) -> Fraction:
    return max((abs(value) for point in points for value in point), default=ZERO)


def _extent(sketch: Sketch, marks: Marks) -> list[Point]:
    """With no region, even the scale comes from the student's own numbers alone."""
    lines = [line for line in sketch.lines if not sketch.region or line in marks]
    own = [vertex.point for vertex in sketch.vertices if vertex.point]
    cuts = [point for line in lines for point in line.points or _intercepts(line)]
    base = points_to_show(sketch.region, ()) if sketch.region else own
    limit = FARTHEST * _size(base)
    return [*base, *(point for point in (*own, *cuts) if not limit or _size([point]) <= limit)]


def _point(centre: XY, mark: Mark) -> list[Stroke | Dot]:
    """Each mark has a shape of its own, so that it survives a black-and-white printer."""
    x, y = centre
    if mark == "error":
        return [Stroke([(x - 4, y - s), (x + 4, y + s)], "accent", 1.8) for s in (4, -4)]
    ring = [Dot(centre, 4.2, _INKS[mark], hollow=True)] * bool(mark)
    return [*ring, *[Dot(centre, 1.4 if mark else 3, _INKS[mark])] * (mark != "carried")]


def _truth(plot: Plot, region: Region) -> list[tuple[int, list[XY]]]:
    """The true vertices have no letters here: the student's may be other ones."""
    lines = [(own.number, draw_boundary(plot, own)) for own in region.boundaries if own.number]
    for vertex in region.vertices:
        plot.dot(plot.at(vertex.point), 1.8, "ink")
    return [(number, ends) for number, ends in lines if ends]


def _ends(plot: Plot, line: OwnLine) -> list[XY]:
    own = line.equation
    return plot.line_ends(Constraint(own[:2], "=", own[2])) if own else []


def _along(ends: Sequence[XY], share: float) -> XY:
    (x, y), (u, v) = ends
    return x + (u - x) * share, y + (v - y) * share


def _side(plot: Plot, line: OwnLine, ink: Ink) -> None:
    """Small arrows into the half-plane that is kept."""
    if line.side and line.equation and (ends := _ends(plot, line)):
        dx, dy = plot.heading([line.side * own for own in line.equation[:2]], normal=True)
        for x, y in (_along(ends, share) for share in (0.2, 0.5, 0.8)):
            plot.arrow((x, y), (x + 11 * dx, y + 11 * dy), ink, 0.6)


def _level(plot: Plot, line: OwnLine, name: str, mark: Mark) -> None:
    if ends := _ends(plot, line):
        ink = _INKS[mark] if mark else "ink"
        plot.stroke(ends, ink, 1, dashed=True)
        plot.place([_along(ends, k) for k in (0.85, 0.15, 0.7)], Math(f"{name} = const"), ink, 9)


def _key(plot: Plot, marks: Sequence[Mark], true: bool, lang: str) -> None:
    x, y = plot.width + KEY_WIDTH / 2, plot.height - 36
    if true:
        corners = [(x - 14, y - 4), (x - 14, y + 6), (x + 14, y + 6), (x + 14, y - 4)]
        plot.shapes.append(Stroke(corners, "region", filled=True))
        plot.shapes.append(Label((x, y - 12), say("report.true-region", lang), 8))
        y -= 32
    for mark in (own for own in _INKS if own in marks):
        name = say(f"report.mark-{mark}" if mark else "report.own-drawing", lang)
        plot.shapes.append(Stroke([(x - 18, y), (x + 18, y)], _INKS[mark], 1.3, bool(mark)))
        plot.shapes += [*_point((x, y), mark), Label((x, y - 12), name, 8)]
        y -= 32


def own_figure(sketch: Sketch, marks: Marks, lang: str) -> Figure | None:
    """None if the student gave nothing that can be drawn."""
    vertices = [(own, own.point) for own in sketch.vertices if own.point][:MOST_DRAWN]
    lines = {own.equation: marks.get(own, "") for own in sketch.lines if own.equation}
    if not vertices and not lines:
        return None
    plot, region = Plot(_extent(sketch, marks), *SIZE), sketch.region
    plot.squares()
    if region:
        shade(plot, region)
    plot.axes(sketch.variables)
    numbered = _truth(plot, region) if region else []
    used: list[Mark] = []
    for equation, mark in list(lines.items())[:MOST_DRAWN]:
        if ends := plot.line_ends(Constraint(equation[:2], "=", equation[2])):
            plot.stroke(ends, _INKS[mark], 1.3, dashed=bool(mark))
            used.append(mark)
    for line in sketch.lines[:MOST_DRAWN]:
        _side(plot, line, _INKS[marks.get(line, "")])
        for point in filter(plot.holds, line.points):
            plot.dot(plot.at(point), 1.5, _INKS[marks.get(line, "")])
    shown = [(own, plot.at(point)) for own, point in vertices if plot.holds(point)]
    for vertex, (x, y) in shown:
        used.append(marks.get(vertex, ""))
        plot.shapes += _point((x, y), used[-1])
        plot.boxes.append((x - 3, y - 3, x + 3, y + 3))
    if (gradient := sketch.gradient) and gradient.direction and any(gradient.direction):
        used.append(marks.get(gradient, ""))
        draw_gradient(plot, gradient.direction, sketch.objective_name, _INKS[used[-1]])
    if level := sketch.level:
        used += filter(None, [marks.get(level)])
        _level(plot, level, sketch.objective_name, marks.get(level, ""))
    for vertex, centre in shown:
        if vertex.letter:
            plot.place([centre], Strong(vertex.letter), _INKS[marks.get(vertex, "")], 10)
    for number, ends in numbered:
        draw_number(plot, ends, number)
    _key(plot, used, bool(region and region.shape != "empty"), lang)
    description = say("report.on-true-figure" if region else "report.own-drawing", lang)
    return Figure(plot.width + KEY_WIDTH, plot.height, plot.shapes, description)
