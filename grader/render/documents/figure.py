"""The figure of the graphical method."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations, pairwise

from grader.lp.numbers import ZERO
from grader.lp.problem import Constraint, Point, Problem, dot
from grader.methods.graphical import Boundary, Region
from grader.render.document import XY, Dot, Figure, Ink, Label, Math, Stroke, Strong
from grader.render.documents.plot import Plot


def _along(ends: Sequence[XY], share: float) -> XY:
    start, end = ends
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def intercepts(a: Fraction, b: Fraction, rhs: Fraction) -> list[Point]:
    return [*([(rhs / a, ZERO)] if a else []), *([(ZERO, rhs / b)] if b else [])]


def points_to_show(region: Region, path: Sequence[Point]) -> list[Point]:
    """The vertices, and enough of each line to see why the region is as it is."""
    points = [*(v.point for v in region.vertices), *path, *filter(None, [region.point])]
    reach = [max((abs(point[k]) for point in points), default=Fraction(0)) for k in (0, 1)]
    limits = [min(max(reach) * Fraction(8, 5), 4 * own or max(reach)) for own in reach]
    touching = [side.boundary for side in region.sides]
    for boundary in region.boundaries:
        (a, b), rhs = boundary.constraint.coefficients, boundary.constraint.rhs
        cuts = intercepts(a, b, rhs)
        cuts.sort(key=lambda point: max(map(abs, point)))
        near = [p for p in cuts if all(0 <= x <= limit for x, limit in zip(p, limits, strict=True))]
        points += near + cuts[:1] * (boundary not in touching) if any(reach) else cuts
    if not region.vertices:
        for one, two in combinations((b.constraint for b in region.boundaries), 2):
            (a, b), (c, d) = one.coefficients, two.coefficients
            if det := a * d - b * c:
                meet = (one.rhs * d - b * two.rhs) / det, (a * two.rhs - one.rhs * c) / det
                points += [meet] * (
                    max(map(abs, meet)) <= 2 * max(max(map(abs, p)) for p in points)
                )
    span = max((abs(value) for point in points for value in point), default=0) or Fraction(3)
    if region.point:
        points += [
            tuple(p + r * span / 3 for p, r in zip(region.point, ray, strict=True))
            for ray in region.rays
        ]
    return points


def draw_boundary(plot: Plot, boundary: Boundary) -> list[XY]:
    row, ends = boundary.constraint, plot.line_ends(boundary.constraint)
    if not ends:
        return []
    plot.stroke(ends, "boundary", 1.0)
    if row.relation != "=":
        inward = plot.heading([a if row.relation == ">=" else -a for a in row.coefficients], True)
        for share in (0.12, 0.88):
            x, y = _along(ends, share)
            plot.arrow((x, y), (x + inward[0] * 11, y + inward[1] * 11), "boundary", 0.5)
    return ends


def draw_number(plot: Plot, ends: list[XY], number: int) -> None:
    """The constraint's number in a ring, on its own line."""
    spots = [
        Label(_along(ends, s), f" {number} ", 8)
        for s in (0.04, 0.96, 0.2, 0.8, 0.27, 0.73, 0.4, 0.6, 0.5)
    ]
    best = min(spots, key=plot.cost)
    plot.shapes.append(Dot(best.centre, 6, "boundary", hollow=True))
    plot.fix(best)


def draw_gradient(plot: Plot, gradient: Point, name: str, ink: Ink) -> None:
    """From the origin, as textbooks draw it, unless it would leave the sheet."""
    dx, dy = plot.heading(gradient)
    length = min(plot.width, plot.height) / 5
    starts = [
        plot.at((Fraction(0), Fraction(0))),
        (plot.width * 0.75, plot.height * 0.75),
        (plot.width / 2, plot.height / 2),
    ]
    x, y = next(
        (x, y)
        for x, y in starts
        if (26 < x + dx * length < plot.width - 26 and 26 < y + dy * length < plot.height - 26)
        or (x, y) == starts[-1]
    )
    tip = x + dx * length, y + dy * length
    plot.arrow((x, y), tip, ink, 1.2)
    plot.place([tip, _along([(x, y), tip], 0.6)], Math(f"grad {name}"), ink, 9)


def shade(plot: Plot, region: Region) -> None:
    shown = [plot.at(p) for p in plot.clipped(b.constraint for b in region.boundaries)]
    if len(shown) > 2 and region.shape in ("polygon", "open"):
        plot.shapes.insert(0, Stroke(shown, "region", filled=True))
    elif len(shown) > 1:
        plot.shapes.append(Stroke([min(shown), max(shown)], "region", 8))


def region_figure(
    problem: Problem,
    region: Region,
    path: Sequence[Point] = (),
    description: str = "",
    size: XY = (400, 330),
    reached: int | None = None,
) -> Figure:
    """`path` holds the basic solutions of a simplex run, to be joined by arrows. With `reached`,
    it is drawn only as far as that one, which is ringed."""
    plot = Plot(points_to_show(region, path), *size)
    path = path if reached is None else path[: reached + 1]
    plot.squares()
    shade(plot, region)
    plot.axes(problem.variables)
    lines = [(b.number, draw_boundary(plot, b)) for b in region.boundaries if b.number]
    level: list[XY] = []
    if region.status == "optimal" and region.point and reached is None:
        row = Constraint(region.gradient, "=", dot(region.gradient, region.point))
        if level := plot.line_ends(row):
            face = sorted(plot.clipped([row, *(b.constraint for b in region.boundaries)]))
            plot.stroke(level, "accent", 1.0, dashed=True)
            if len(face) > 1:
                plot.stroke([plot.at(face[0]), plot.at(face[-1])], "accent", 2.6)
    if reached is not None:
        plot.dot(plot.at(path[-1]), 7, "path")
        plot.shapes.append(Dot(plot.at(path[-1]), 5, "path", hollow=True))
    for start, end in pairwise(map(plot.at, path)):
        if (length := math.dist(start, end)) > 12:
            plot.arrow(start, _along([start, end], 1 - 3.5 / length), "path", 1.9)
    for point in path:
        plot.dot(plot.at(point), 2, "path")
    for k, vertex in enumerate(region.vertices):
        is_best = k in region.best and reached is None
        plot.dot(plot.at(vertex.point), *((3.2, "accent") if is_best else (2.2, "ink")))
    if any(region.gradient) and region.status != "infeasible" and not path:
        draw_gradient(plot, region.gradient, problem.objective_name, "accent")
    for vertex in region.vertices:
        plot.place([plot.at(vertex.point)], Strong(vertex.letter), size=10.5)
    for number, ends in lines:
        if ends:
            draw_number(plot, ends, number)
    if level and region.point:
        value = dot(region.gradient, region.point) + problem.constant
        text = Math(
            f"{problem.objective_name} = {value}"
            if len(str(value)) < 14
            else problem.objective_name
        )
        plot.place(
            [_along(level, s) for s in (0.08, 0.92, 0.2, 0.8, 0.35, 0.65)], text, "accent", 9
        )
    return Figure(plot.width, plot.height, plot.shapes, description)


def thumbnail(region: Region, caption: str, corner: XY, size: float) -> list[Stroke | Dot | Label]:
    """The region alone, small, with its bottom left at `corner`."""
    plot = Plot(points_to_show(region, ()), 300, 300)
    scale = size / 300

    def at(point: Sequence[Fraction]) -> XY:
        x, y = plot.at(point)
        return corner[0] + x * scale, corner[1] + 8 + y * scale

    zero, (right, top) = Fraction(0), plot.high
    shown = [at(p) for p in plot.clipped(b.constraint for b in region.boundaries)]
    shapes: list[Stroke | Dot | Label] = []
    if shown:
        shapes += [
            Stroke(shown, "region", filled=True),
            Stroke([*shown, shown[0]], "boundary", 0.5),
        ]
    shapes.append(Stroke([at((zero, top)), at((zero, zero)), at((right, zero))], "ink", 0.5))
    shapes += [Dot(at(region.vertices[k].point), 1.5, "accent") for k in region.best]
    return [*shapes, Label((corner[0] + size / 2, corner[1] + 6), caption, 7.5, "faint")]
