"""The points that are claimed as vertices, and the objective's values at them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from grader.lp.problem import Point, dot
from grader.marking.findings import Finding, share_of, unclear_words
from grader.marking.graphical.lines import Boundary, true_text
from grader.marking.numerals import numerals_of
from grader.methods.graphical import Region, Vertex
from grader.methods.solution import Solution
from grader.transcript.model import PartText, PointText
from grader.transcript.points import exact_point, lies_on, point_text, rounding_room, shows_point


def is_vertex(written: PointText, region: Region) -> bool:
    return any(shows_point(written.point, vertex.point) for vertex in region.vertices)


def _name(written: PointText) -> str:
    return written.name + point_text(written.point)


def _is_idle(point: Point, region: Region, way: int) -> bool:
    """Whether it is the origin, and plainly the worst vertex: few would trouble to list it."""
    return not any(point) and all(way * dot(region.gradient, v.point) >= 0 for v in region.vertices)


def _is_inside(written: PointText, point: Point, region: Region) -> bool:
    rows = (boundary.constraint for boundary in region.boundaries)
    return all(r.slack(point) >= -rounding_room(written.point, r.coefficients) for r in rows)


def _false_vertex(
    written: PointText,
    point: Point,
    meant: Vertex | None,
    region: Region,
    carried: bool,
) -> Finding:
    code = "not-a-corner" if _is_inside(written, point, region) else "infeasible-vertex"
    return Finding(
        "carried" if carried else code,
        "carried" if carried else "error",
        row=written.name or None,
        values={"written": _name(written)},
        expected=true_text(meant.point) if meant else None,
        place=written.place,
    )


def vertex_findings(
    text: PartText,
    solution: Solution,
    region: Region,
    own: Region,
    wrong: Sequence[Boundary],
    listed: bool,
) -> Iterator[Finding]:
    """With `listed`, the method needs every vertex of the student's `own` region. A crossing that
    is one has been found. A point of that region's, or on a `wrong` line, is carried."""
    given = (*text.vertices, *text.crossings)
    missing = [v for v in own.vertices if not any(shows_point(w.point, v.point) for w in given)]
    true = {vertex.point for vertex in region.vertices}
    for written in text.vertices:
        if (point := exact_point(written.point)) is None:
            yield unclear_words(_name(written), written.place, "setup")
        elif is_vertex(written, region):
            continue
        elif is_vertex(written, own):
            yield _false_vertex(written, point, None, region, carried=True)
        else:
            # A miscalculated vertex stands for the true one nearest to it: one mistake, not two.
            gaps = [sum(abs(a - b) for a, b in zip(v.point, point, strict=True)) for v in missing]
            meant = missing.pop(gaps.index(min(gaps))) if missing else None
            meant = meant if meant and meant.point in true else None
            carried = any(lies_on(written.point, line.own) for line in wrong if line.own)
            yield _false_vertex(written, point, meant, region, carried)
    for vertex in missing if listed else ():
        if not _is_idle(vertex.point, own, solution.problem.direction):
            yield Finding(
                "missing-vertex",
                values={"written": " ".join(point_text(one.point) for one in text.vertices)},
                expected=true_text(vertex.point) if vertex.point in true else None,
                forfeits=share_of("arithmetic", share=Fraction(1, len(own.vertices))),
            )


def values_at(written: PointText, solution: Solution, region: Region) -> list[Fraction]:
    """The objective at the true vertex that the point is a rounding of, and at the point itself."""
    points = [v.point for v in region.vertices if shows_point(written.point, v.point)]
    points += filter(None, [exact_point(written.point)])
    return [dot(region.gradient, point) + solution.problem.constant for point in points]


def _is_right_value(written: PointText, right: Sequence[Fraction], costs: Point) -> bool:
    if any(written.objective.shows(value) for value in right):
        return True
    own = exact_point([written.objective])
    return bool(own and abs(own[0] - right[-1]) <= rounding_room(written.point, costs))


def _wrong_value(written: PointText, right: Fraction, solution: Solution) -> Finding:
    numerals, problem = numerals_of([*written.point, written.objective]), solution.problem
    terms = zip(problem.costs, written.point, strict=False)
    working = " + ".join(f"{numerals.show(cost)}*({x.text.strip()})" for cost, x in terms)
    return Finding(
        "wrong-value",
        row=written.name or None,
        values={"vertex": _name(written), "written": written.objective.text.strip()},
        expected=numerals.show(right),
        calculation=None if problem.constant else working,
        place=written.place,
    )


def value_findings(
    text: PartText, solution: Solution, region: Region, needed: bool
) -> Iterator[Finding]:
    """The value at the origin goes without saying."""
    for own in text.vertices:
        if not own.objective.text:
            if needed and any(cell.value for cell in own.point):
                values, row = {"vertex": _name(own)}, own.name or None
                yield Finding("missing-value", row=row, values=values, place=own.place)
        elif own.objective.value is None and not own.objective.options:
            yield unclear_words(f"{_name(own)}: {own.objective.text}", own.place, "arithmetic")
        elif (right := values_at(own, solution, region)) and not _is_right_value(
            own, right, solution.problem.costs
        ):
            yield _wrong_value(own, right[0], solution)
