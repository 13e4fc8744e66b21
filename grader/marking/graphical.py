"""Marking the graphical part. Vertices are checked, and the rest follows the student's own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.lp.numbers import ZERO, show
from grader.lp.problem import Point, dot
from grader.marking.answer import (
    Own,
    claimed_point,
    is_whole,
    judge_answer,
    no_answer,
    right_answer,
)
from grader.marking.findings import Finding, share_of
from grader.marking.numerals import numerals_of
from grader.methods.graphical import Region
from grader.methods.solution import Solution
from grader.reading.claims import (
    Drawing,
    WrittenLine,
    WrittenPoint,
    exact_point,
    is_along,
    is_multiple,
    lies_on,
    rounding_room,
    shows_point,
)
from grader.transcript.cells import Cell


def point_text(cells: Sequence[Cell]) -> str:
    return f"({'; '.join(cell.text.strip() for cell in cells)})"


def _true_text(point: Point) -> str:
    return f"({'; '.join(map(show, point))})"


def _is_vertex(written: WrittenPoint, region: Region) -> bool:
    return any(shows_point(written.coordinates, vertex.point) for vertex in region.vertices)


def _is_right_line(line: WrittenLine, region: Region) -> bool:
    true = [(*b.constraint.coefficients, b.constraint.rhs) for b in region.boundaries]
    if line.equation:
        true = [own for own in true if is_multiple(line.equation, own)]
    # A third point may be there to try the half-plane.
    return any(sum(lies_on(p, own) for p in line.points) >= len(line.points[:2]) for own in true)


def _is_idle(point: Point, region: Region, way: int) -> bool:
    """Whether it is the origin, and plainly the worst vertex: few would trouble to list it."""
    return not any(point) and all(way * dot(region.gradient, v.point) >= 0 for v in region.vertices)


def _vertex_findings(
    drawing: Drawing, region: Region, way: int, by_level: bool, wrong_lines: list[WrittenLine]
) -> Iterator[Finding]:
    missing = [
        v
        for v in region.vertices
        if not any(shows_point(w.coordinates, v.point) for w in drawing.vertices)
    ]
    for written in drawing.vertices:
        point = exact_point(written.coordinates)
        if point is None or _is_vertex(written, region):
            continue
        rows = (boundary.constraint for boundary in region.boundaries)
        inside = all(
            r.slack(point) >= -rounding_room(written.coordinates, r.coefficients) for r in rows
        )
        # A miscalculated vertex stands for the true one nearest to it: one mistake, not two.
        meant = min(
            missing,
            key=lambda v: sum(abs(a - b) for a, b in zip(v.point, point, strict=True)),
            default=None,
        )
        if meant:
            missing.remove(meant)
        drawn = any(
            lies_on(written.coordinates, equation)
            for line in wrong_lines
            if (equation := line.equation or through(line))
        )
        yield Finding(
            "carried" if drawn else "not-a-corner" if inside else "infeasible-vertex",
            "carried" if drawn else "error",
            row=written.letter or None,
            values={"written": written.letter + point_text(written.coordinates)},
            expected=_true_text(meant.point) if meant else None,
            doubt=written.place if written.unsure and not drawn else None,
        )
    for vertex in missing if not by_level else ():
        if not _is_idle(vertex.point, region, way):
            yield Finding(
                "missing-vertex",
                values={"written": " ".join(point_text(v.coordinates) for v in drawing.vertices)},
                expected=_true_text(vertex.point),
                forfeits=share_of("arithmetic", share=Fraction(1, len(region.vertices))),
                doubt=None
                if any(vertex.point) or not drawing.vertices
                else drawing.vertices[0].place,
            )


def through(line: WrittenLine) -> tuple[Fraction, ...] | None:
    points = [point for cells in line.points if (point := exact_point(cells))]
    if len(points) < 2:
        return None
    (a, b), (c, d) = points[:2]
    return d - b, a - c, a * d - b * c


def _value(vertex: WrittenPoint, solution: Solution) -> list[Fraction]:
    """The objective at the student's point, and at the true vertex that it is a rounding of."""
    assert solution.region is not None
    points = [v.point for v in solution.region.vertices if shows_point(vertex.coordinates, v.point)]
    points += filter(None, [exact_point(vertex.coordinates)])
    return [dot(solution.region.gradient, point) + solution.problem.constant for point in points]


def _value_findings(drawing: Drawing, solution: Solution, needed: bool) -> Iterator[Finding]:
    for vertex in drawing.vertices:
        right, name = _value(vertex, solution), vertex.letter + point_text(vertex.coordinates)
        if vertex.objective is None:
            if needed and any(cell.value for cell in vertex.coordinates):
                yield Finding("missing-value", row=vertex.letter or None, values={"vertex": name})
        elif right and not any(vertex.objective.shows(value) for value in right):
            room, own = (
                rounding_room(vertex.coordinates, solution.problem.costs),
                exact_point([vertex.objective]),
            )
            if own and abs(own[0] - right[-1]) <= room:
                continue
            terms = zip(solution.problem.costs, vertex.coordinates, strict=False)
            numerals = numerals_of([*vertex.coordinates, vertex.objective])
            yield Finding(
                "wrong-value",
                row=vertex.letter or None,
                values={"vertex": name, "written": vertex.objective.text.strip()},
                expected=numerals.show(right[0]),
                calculation=" + ".join(f"{numerals.show(c)}*({x.text.strip()})" for c, x in terms)
                if not solution.problem.constant
                else None,
            )


def _own_outcomes(drawing: Drawing, solution: Solution) -> tuple[list[Own], list[Own]]:
    """The student's best vertices, and all of them."""
    size, way = len(solution.problem.variables), solution.problem.direction
    every, ranks = [], []
    for vertex in drawing.vertices:
        if point := exact_point(vertex.coordinates):
            values = _value(vertex, solution)
            written = exact_point([vertex.objective]) if vertex.objective else None
            every.append(Own("optimal", point[:size], (*(written or ()), *values), False))
            ranks.append(way * every[-1].objectives[0])
    return [own for own, rank in zip(every, ranks, strict=True) if rank == max(ranks)], every


def is_foreign_drawing(drawing: Drawing, region: Region) -> bool:
    """Whether so few of its vertices are this region's that it is another's, or was misread."""
    strange = [own for own in drawing.vertices if not _is_vertex(own, region)]
    true = len(drawing.vertices) - len(strange)
    return len(strange) > max(2, true) and not any(_is_right_line(x, region) for x in drawing.lines)


def _is_worked_out(vertex: WrittenPoint, drawing: Drawing) -> bool:
    """Whether it comes of crossing two lines. One on an axis can be had by looking."""
    lines = (line.equation for line in drawing.lines if line.equation)
    found = drawing.solved or any(lies_on(vertex.coordinates, line) for line in lines)
    return found and all(cell.value for cell in vertex.coordinates)


def _lists_vertices(drawing: Drawing, region: Region) -> bool:
    """Rather than naming the optimum, and a few intercepts that happen to be vertices."""
    valued = [v for v in drawing.vertices if v.objective and any(c.value for c in v.coordinates)]
    if len(drawing.vertices) >= len(region.vertices) > 0:
        return True
    return len(drawing.vertices) > 1 and (len(valued) != 1 or not drawing.lines)


def _is_only_copied(drawing: Drawing) -> bool:
    """Whether all that it holds can be read off the problem."""
    crossed = any(_is_worked_out(vertex, drawing) for vertex in drawing.vertices)
    return not (crossed or drawing.vertices[1:] or any(line.points for line in drawing.lines))


def _no_work(drawing: Drawing, region: Region, verdict: Finding | None) -> Finding | None:
    """Why this is no solution by the method, if it is none.

    One way is to list the vertices. The other is a level line or the gradient, with the
    boundaries that meet at the optimum. Copied lines count only beside the right answer.
    """
    nothing = Finding("no-work", forfeits=share_of("setup", "choices", "arithmetic"))
    wrong = verdict is not None and verdict.code != "incomplete-answer"
    by_level = drawing.gradient or drawing.level_line
    if _lists_vertices(drawing, region):
        return None
    if wrong and _is_only_copied(drawing):
        return nothing
    if drawing.lines or (drawing.solved and drawing.vertices):
        # The boundaries are there; what may not be is why this vertex is the best.
        unreasoned = replace(nothing, forfeits=share_of("choices", "arithmetic"))
        return unreasoned if region.vertices and not by_level else None
    if by_level and drawing.stated and drawing.answer and not wrong:
        return replace(nothing, values={"written": drawing.answer.text}, doubt=drawing.answer.place)
    return nothing


def _verdict(drawing: Drawing, solution: Solution, gradient: Point | None) -> Finding | None:
    """The fault in the answer, given the student's own vertices and wrong `gradient`."""
    region, answer = solution.region, drawing.answer
    assert region is not None
    if answer is None:
        return no_answer(drawing.closing, solution)
    best, every = _own_outcomes(drawing, solution)
    if gradient:
        # It may be meant as the direction in which the objective falls.
        along = dot(gradient, region.gradient) > 0
        for way in [solution.problem.direction] if along else (1, -1):
            furthest = max((way * dot(gradient, (*o.point, ZERO)[:2]) for o in every), default=0)
            best += [o for o in every if way * dot(gradient, (*o.point, ZERO)[:2]) == furthest]
    claimed = claimed_point(answer, solution.problem)
    verdict = judge_answer(answer, claimed, solution, best)
    if verdict and verdict.code == "misread-answer":
        chosen = claimed and any(shows_point(claimed, o.point) for o in every if o not in best)
        return replace(verdict, code="wrong-vertex" if chosen else "wrong-answer")
    # What the answer leaves out may stand in the list of vertices.
    listed = (claimed or answer.objectives) and any(
        (own.objective or answer.objectives)
        and any(shows_point(own.coordinates, region.vertices[k].point) for k in region.best)
        for own in drawing.vertices
    )
    if verdict is None and not (is_whole(answer, claimed) or listed):
        return Finding("incomplete-answer", expected=right_answer(solution))
    return verdict


def mark_drawing(drawing: Drawing, solution: Solution) -> list[Finding]:
    region = solution.region
    assert region is not None
    if is_foreign_drawing(drawing, region):
        place = {"place": drawing.vertices[0].place.message()}
        return [Finding("other-region", "review", values=place, forfeits=share_of())]
    # An equation that may be no boundary at all matters only beside a wrong vertex.
    spoiled = not all(_is_vertex(own, region) for own in drawing.vertices)
    lines = [line for line in drawing.lines if spoiled or not line.unsure]
    wrong_lines = [line for line in lines if not _is_right_line(line, region)]
    findings = [
        Finding("wrong-line", values={"written": own.text}, doubt=own.place if own.unsure else None)
        for own in {line.equation or line: line for line in wrong_lines}.values()
    ]
    gradient = None
    if (
        any(region.gradient)
        and drawing.gradient
        and not is_along(drawing.gradient, region.gradient)
    ):
        gradient, values = exact_point(drawing.gradient), {"written": point_text(drawing.gradient)}
        findings.append(
            Finding("wrong-gradient", values=values, expected=_true_text(region.gradient))
        )
    verdict = _verdict(drawing, solution, gradient)
    if not (undone := _no_work(drawing, region, verdict)):
        by_level, way = bool(drawing.gradient or drawing.level_line), solution.problem.direction
        findings += _vertex_findings(drawing, region, way, by_level, wrong_lines)
        findings += _value_findings(drawing, solution, not by_level and region.status == "optimal")
    # A wrong vertex does not close an open region, as a wrong line or direction may.
    causes = (wrong_lines or gradient) if region.status == "unbounded" else findings
    if drawing.answer and verdict and verdict.code == "carried-answer" and not causes:
        # No mistake was found that it could be carried from.
        code = "wrong-answer" if undone else "wrong-vertex"
        verdict = replace(
            verdict,
            code=code if region.status == "optimal" else "wrong-verdict",
            severity="error",
            doubt=drawing.answer.place if drawing.answer.unsure else None,
        )
    return [*findings, *filter(None, (undone, verdict))]
