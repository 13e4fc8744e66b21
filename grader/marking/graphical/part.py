"""Marking the graphical part. Vertices are checked, and the rest follows the student's own.

There are two ways to solve it. One lists the vertices with their values. The other moves a level
line, or follows the gradient, and needs only the boundaries that meet at the optimum. A drawing
stands for the boundaries.
"""

from collections.abc import Sequence
from dataclasses import replace

from grader.lp.numbers import ZERO
from grader.lp.problem import Point, Problem, dot
from grader.marking.answer import (
    Own,
    answers_quoted,
    claimed_point,
    is_whole,
    judge_answer,
    right_answer,
    several_answers,
)
from grader.marking.findings import Finding, all_but_conclusion, not_done, share_of
from grader.marking.graphical.lines import Boundary, boundary, line_findings, wrong_gradient
from grader.marking.graphical.sketch import sketch_of
from grader.marking.graphical.vertices import is_vertex, value_findings, values_at, vertex_findings
from grader.marking.result import Part
from grader.marking.setting import Setting
from grader.methods.solution import Solution, solve
from grader.transcript.model import PartText, PointText
from grader.transcript.place import ANYWHERE
from grader.transcript.points import exact_point, lies_on, point_text, shows_point


def _unswapped(text: PartText) -> PartText:
    """With the first variable first in every point. Equations and named values need no turning."""

    def turned(points: Sequence[PointText]) -> tuple[PointText, ...]:
        return tuple(replace(own, point=own.point[::-1]) for own in points)

    lines = (
        replace(own, points=tuple(point[::-1] for point in own.points), side=own.side[::-1])
        for own in text.lines
    )
    return replace(
        text,
        axes_swapped=False,
        lines=tuple(lines),
        crossings=turned(text.crossings),
        vertices=turned(text.vertices),
        gradient=text.gradient[::-1],
        answer=text.answer and replace(text.answer, vector=text.answer.vector[::-1]),
    )


class Graphical:
    """One graphical solution beside the true one."""

    def __init__(self, text: PartText, solution: Solution) -> None:
        assert solution.region is not None
        self.text = _unswapped(text) if text.axes_swapped else text
        self.solution, self.region, self.problem = solution, solution.region, solution.problem
        given = (own for own in self.text.lines if own.equation or own.points[1:])
        self.lines = [boundary(own, self.problem, self.region) for own in given]
        self.by_level = bool(text.gradient or text.level_line)

    @property
    def is_foreign(self) -> bool:
        """Whether so few of its vertices are this region's that it is another's."""
        strange = sum(not is_vertex(own, self.region) for own in self.text.vertices)
        true = len(self.text.vertices) - strange
        return strange > max(2, true) and not any(line.meant for line in self.lines)

    def _is_worked_out(self, vertex: PointText) -> bool:
        """Whether it comes of crossing two lines. One on an axis can be had by looking."""
        equations = (line.equation for line in self.lines if line.equation)
        found = vertex.worked or any(lies_on(vertex.point, own) for own in equations)
        return found and all(cell.value for cell in vertex.point)

    def _lists_vertices(self) -> bool:
        """Rather than naming the optimum, and a few intercepts that happen to be vertices."""
        vertices = self.text.vertices
        if len(vertices) >= len(self.region.vertices) > 0:
            return True
        valued = [v for v in vertices if v.objective.text and any(c.value for c in v.point)]
        return len(vertices) > 1 and (len(valued) != 1 or not self.lines)

    def _is_only_copied(self) -> bool:
        """Whether all that it holds can be read off the problem."""
        text = self.text
        crossed = text.crossings or any(map(self._is_worked_out, text.vertices))
        plotted = text.drawing or any(line.points for line in text.lines)
        return not (crossed or plotted or text.vertices[1:])

    def _has_boundaries(self) -> bool:
        text = self.text
        return bool(text.drawing or self.lines or text.crossings) or any(
            own.worked for own in text.vertices
        )

    def _no_work(self, verdict: Finding | None) -> Finding | None:
        """Why this is no solution by the method, if it is none. Copied lines count only beside the
        right answer."""
        wrong = verdict is not None and verdict.code != "incomplete-answer"
        if self._lists_vertices():
            return None
        if not self._has_boundaries() or (wrong and self._is_only_copied()):
            return Finding("no-work", forfeits=all_but_conclusion())
        if self.by_level or not self.region.vertices:
            return None
        # The boundaries are there; what is not is why this vertex is the best.
        return Finding("no-work", forfeits=share_of("choices", "arithmetic"))

    def _own_outcomes(self) -> list[Own]:
        """One for each of the student's vertices. Its first value is the one that they give it."""
        found, size = [], len(self.problem.variables)
        for vertex in self.text.vertices:
            if point := exact_point(vertex.point):
                written = exact_point([vertex.objective]) if vertex.objective.text else None
                values = values_at(vertex, self.solution, self.region)
                found.append(Own("optimal", point[:size], (*(written or ()), *values), False))
        return found

    def _best(self, every: list[Own], direction: Point) -> list[Own]:
        """By the student's own values, or furthest in their own wrong `direction`. That may be
        meant as the one in which the objective falls."""
        way = self.problem.direction
        ranks = [[way * own.objectives[0] for own in every]]
        if direction:
            for sign in (way,) if dot(direction, self.region.gradient) > 0 else (1, -1):
                ranks.append([sign * dot(direction, (*own.point, ZERO)[:2]) for own in every])
        return [own for k, own in enumerate(every) if any(rank[k] == max(rank) for rank in ranks)]

    def _is_completed_by_list(self, has_point: bool, has_value: bool) -> bool:
        """What the answer leaves out may stand in the list of vertices."""
        best = [self.region.vertices[k].point for k in self.region.best]
        listed = (v for v in self.text.vertices if any(shows_point(v.point, p) for p in best))
        return any(has_value or (has_point and own.objective.text) for own in listed)

    def _verdict(self, direction: Point) -> Finding | None:
        answer, right = self.text.answer, right_answer(self.solution)
        if answer is None:
            return Finding("no-answer", expected=right)
        every, claimed = self._own_outcomes(), claimed_point(answer, self.problem)
        best = self._best(every, direction)
        verdict = judge_answer(answer, claimed, self.solution, best)
        if verdict and verdict.code == "misread-answer":
            chosen = claimed and any(shows_point(claimed, o.point) for o in every if o not in best)
            return replace(verdict, code="wrong-vertex" if chosen else "wrong-answer")
        if verdict or is_whole(answer, claimed):
            return verdict
        whole = self._is_completed_by_list(bool(claimed), bool(answer.objectives))
        return None if whole else Finding("incomplete-answer", expected=right)

    def _with_no_cause(self, carried: Finding, undone: bool) -> Finding:
        """An answer that follows the student's vertices, with no mistake to be carried from."""
        code = "wrong-answer" if undone else "wrong-vertex"
        code = code if self.region.status == "optimal" else "wrong-verdict"
        return replace(carried, code=code, severity="error")

    def _of_vertices(self, on_lines: Sequence[Finding]) -> list[Finding]:
        faulty = {finding.values["written"] for finding in on_lines}
        wrong = [line for line in self.lines if not line.meant or line.words in faulty]
        text, solution, region, listed = self.text, self.solution, self.region, not self.by_level
        return [
            *vertex_findings(text, solution, region, wrong, listed),
            *value_findings(text, solution, region, listed and region.status == "optimal"),
        ]

    def findings(self) -> list[Finding]:
        if self.is_foreign:
            place = self.text.vertices[0].place or ANYWHERE
            return [Finding("other-region", values={"place": place.message()}, forfeits=share_of())]
        on_lines = list(line_findings(self.lines))
        direction: Point = ()
        if turned := wrong_gradient(self.text, self.problem, self.region):
            on_lines, direction = [*on_lines, turned[0]], turned[1]
        verdict = several_answers(self.text, self.solution) or self._verdict(direction)
        undone = self._no_work(verdict)
        found = on_lines if undone else [*on_lines, *self._of_vertices(on_lines)]
        # A wrong vertex does not close an open region, as a wrong line or direction may.
        causes = on_lines if self.region.status == "unbounded" else found
        if verdict and verdict.code == "carried-answer" and not causes:
            verdict = self._with_no_cause(verdict, bool(undone))
        return [*found, *filter(None, (undone, verdict))]


def _quoted(text: PartText, lines: Sequence[Boundary]) -> tuple[str, ...]:
    vertices = (
        own.name
        + point_text(own.point)
        + (f": z = {z}" if (z := own.objective.text.strip()) else "")
        for own in text.vertices
    )
    drawn = dict.fromkeys(line.words.replace("\t", "  ") for line in lines)
    return *drawn, *vertices, *answers_quoted(text)


def mark_graphical(text: PartText, setting: Setting) -> Part:
    def for_problem(problem: Problem) -> Part:
        solution = solve(problem, "graphical")
        if not (text.drawing or text.lines or text.crossings or text.vertices or text.answer):
            return setting.part(text, [not_done()], solution=solution)
        own = Graphical(text, solution)
        sketch, written = sketch_of(own.text, own.lines, solution), _quoted(own.text, own.lines)
        return setting.part(text, own.findings(), written=written, sketch=sketch, solution=solution)

    return setting.for_either_model(for_problem)
