"""Marking the graphical part. Vertices are checked, and the rest follows the student's own.

There are two ways to solve it. One lists the vertices with their values. The other moves a level
line, or follows the gradient, and needs only the boundaries that meet at the optimum. A drawing
stands for the boundaries. Where the student chooses sides, what follows from their own region is
carried.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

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
from grader.marking.findings import Finding, Severity, Stage, all_but_conclusion, not_done, share_of
from grader.marking.graphical.guesses import are_crossings, guessed_lines, guessed_vertices
from grader.marking.graphical.level import goes_by_level, is_at_optimum, level_of, wrong_gradient
from grader.marking.graphical.lines import Boundary, boundary, is_given, line_findings
from grader.marking.graphical.sides import Drawn, as_drawn, side_findings
from grader.marking.graphical.sketch import sketch_of
from grader.marking.graphical.vertices import is_vertex, value_findings, values_at, vertex_findings
from grader.marking.result import Part
from grader.marking.setting import Setting
from grader.methods.graphical import graph
from grader.methods.solution import Solution, solve
from grader.transcript.model import PartText, PointText
from grader.transcript.place import ANYWHERE
from grader.transcript.points import exact_point, lies_on, point_text, shows_point

_OF_LINES = ("wrong-line", "wrong-side", "missing-line")


def _unswapped(text: PartText) -> PartText:
    """With the first variable first in every point. Equations and named values need no turning."""

    def turned(points: Sequence[PointText]) -> tuple[PointText, ...]:
        return tuple(replace(own, point=own.point[::-1]) for own in points)

    lines = (
        replace(own, points=tuple(point[::-1] for point in own.points), side=own.side[::-1])
        for own in text.lines
    )
    level = text.level_line
    return replace(
        text,
        level_line=level and replace(level, points=tuple(point[::-1] for point in level.points)),
        axes_swapped=False,
        lines=tuple(lines),
        crossings=turned(text.crossings),
        vertices=turned(text.vertices),
        gradient=text.gradient[::-1],
        answer=text.answer and replace(text.answer, vector=text.answer.vector[::-1]),
    )


class Graphical:
    """One graphical solution beside the true one. With `drawn`, the work is taken to follow the
    student's own half-planes. A drawing that `serves_both` extremes has one level line for two."""

    def __init__(
        self,
        text: PartText,
        solution: Solution,
        drawn: Drawn | None = None,
        serves_both: bool = False,
    ) -> None:
        assert solution.region is not None
        self.text = _unswapped(text) if text.axes_swapped else text
        self.solution, self.region, self.problem = solution, solution.region, solution.problem
        self.drawn, self.serves_both = drawn, serves_both
        self.own_region = drawn.region if drawn else self.region
        given = filter(is_given, self.text.lines)
        self.lines = [boundary(own, self.problem, self.region) for own in given]
        self.by_level = goes_by_level(self.text)
        self.guessed_lines = guessed_lines(self.lines, len(self.problem.constraints))
        self.guessed_vertices = guessed_vertices(self.text.vertices, self.region, self.own_region)

    @property
    def is_foreign(self) -> bool:
        """Whether so few of its vertices are this region's that it is another's."""
        strange = sum(not is_vertex(own, self.region) for own in self.text.vertices)
        true = len(self.text.vertices) - strange
        has_line = any(line.meant for line in self.lines) and not self.guessed_lines
        return strange > max(2, true) and not has_line

    def _is_worked_out(self, vertex: PointText) -> bool:
        """Whether it comes of crossing two lines. One on an axis can be had by looking."""
        equations = (line.equation for line in self.lines if line.equation)
        found = vertex.worked or any(lies_on(vertex.point, own) for own in equations)
        return found and all(cell.value for cell in vertex.point)

    def _lists_vertices(self) -> bool:
        """Rather than naming the optimum, and a few intercepts that happen to be vertices."""
        vertices = self.text.vertices
        if len(vertices) >= len(self.own_region.vertices) > 0:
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
        if self.by_level or not self.own_region.vertices:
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

    def _ways(self, direction: Point) -> tuple[int, ...]:
        """A wrong direction may be meant as the one in which the objective falls."""
        return (self.problem.direction,) if dot(direction, self.region.gradient) > 0 else (1, -1)

    def _best(self, every: list[Own], direction: Point) -> list[Own]:
        """By the student's own values, or furthest in their own wrong `direction`."""
        ranks = [[self.problem.direction * own.objectives[0] for own in every]]
        for sign in self._ways(direction) if direction else ():
            ranks.append([sign * dot(direction, (*own.point, ZERO)[:2]) for own in every])
        return [own for k, own in enumerate(every) if any(rank[k] == max(rank) for rank in ranks)]

    def _read_off(self, direction: Point) -> list[Own]:
        """What a wrong region, or a wrong direction, shows with no vertex written down."""
        regions = [self.drawn.region] if self.drawn else []
        if any(direction) and len(self.problem.variables) == 2:
            own = replace(self.drawn.problem if self.drawn else self.problem, costs=direction)
            ways = self._ways(direction)
            regions += (graph(own if way == own.direction else own.opposite) for way in ways)
        best = (region.vertices[k].point for region in regions for k in region.best)
        return [
            *(Own(own.status, (), (), False) for own in regions if own.status != "optimal"),
            *(Own("optimal", point, (self.problem.objective_at(point),), False) for point in best),
        ]

    def _is_completed_by_list(self, has_point: bool, has_value: bool) -> bool:
        """What the answer leaves out may stand in the list of vertices."""
        best = [self.region.vertices[k].point for k in self.region.best]
        listed = (v for v in self.text.vertices if any(shows_point(v.point, p) for p in best))
        is_there = any(has_value or (has_point and own.objective.text) for own in listed)
        return is_there and not self.guessed_vertices

    def _verdict(self, direction: Point) -> Finding | None:
        answer, right = self.text.answer, right_answer(self.solution)
        if answer is None:
            return Finding("no-answer", expected=right)
        every, claimed = self._own_outcomes(), claimed_point(answer, self.problem)
        best = self._best(every, direction)
        verdict = judge_answer(answer, claimed, self.solution, [*best, *self._read_off(direction)])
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

    def _of_lines(self) -> list[Finding]:
        if self.guessed_lines:
            return [self.guessed_lines]
        missing = [Finding("missing-line")] * (self.drawn.missing if self.drawn else 0)
        found = [*line_findings(self.lines), *side_findings(self.lines, self.region), *missing]
        if not (found and (lost := self._avoided())):
            return found
        return [replace(found[0], forfeits=lost), *found[1:], Finding("steps-avoided", "note")]

    def _avoided(self) -> dict[Stage, Fraction]:
        """A wrong region does not earn the work that it saves."""
        own, due = self.own_region, len(self.region.vertices)
        if self.region.status != "optimal" or (own.status == "optimal" and self.by_level):
            return {}
        if own.status == "infeasible":
            return share_of("choices", "arithmetic")
        valued = sum(bool(vertex.objective.text) for vertex in self.text.vertices)
        done = len(own.vertices) if own.status == "optimal" else min(valued, len(own.vertices))
        return share_of("arithmetic", share=Fraction(due - done, due)) if done < due else {}

    def _of_vertices(self, on_lines: Sequence[Finding]) -> list[Finding]:
        text, solution, region, listed = self.text, self.solution, self.region, not self.by_level
        is_compared = listed and self.own_region.status == "optimal"
        values = value_findings(text, solution, region, is_compared)
        if self.guessed_vertices:
            return [self.guessed_vertices, *values]
        if not are_crossings(text.crossings, region):
            text = replace(text, crossings=())
        faulty = {finding.values.get("written") for finding in on_lines}
        wrong = [
            own for own in self.lines if self.guessed_lines or not own.meant or own.words in faulty
        ]
        return [*vertex_findings(text, solution, region, self.own_region, wrong, listed), *values]

    def _of_level(self) -> list[Finding]:
        """Where the level line is left costs only if nothing else says why the answer is best."""
        text, level, way = self.text, level_of(self.text), self.problem.direction
        if not (level and text.level_line and self.region.status == "optimal"):
            return []
        ways = (1, -1) if self.serves_both else (way,)
        if any(is_at_optimum(level, self.region, own) for own in ways):
            return []
        without = Graphical(replace(text, level_line=None), self.solution).findings()
        severity: Severity = "error" if without else "note"
        values, place = {"written": level.words}, text.level_line.place
        return [Finding("level-not-slid", severity, values=values, place=place)]

    def findings(self) -> list[Finding]:
        if self.is_foreign:
            place = self.text.vertices[0].place or ANYWHERE
            return [Finding("other-region", values={"place": place.message()}, forfeits=share_of())]
        on_lines = self._of_lines()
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
        # Any other mistake may be why the level line stands where it does.
        return [*found, *filter(None, (undone, verdict))] or self._of_level()


def _quoted(text: PartText, lines: Sequence[Boundary]) -> tuple[str, ...]:
    vertices = (
        own.name
        + point_text(own.point)
        + (f": z = {z}" if (z := own.objective.text.strip()) else "")
        for own in text.vertices
    )
    drawn = dict.fromkeys(line.words.replace("\t", "  ") for line in lines)
    return *drawn, *vertices, *answers_quoted(text)


def _readings(own: Graphical) -> Iterator[list[Finding]]:
    """The findings by the student's own region, if they have one, and by the true one. Lines need
    not be given, so one is missing only if something follows from its absence."""
    if not own.guessed_lines and (drawn := as_drawn(own.lines, own.problem, own.region)):
        found = Graphical(own.text, own.solution, drawn, own.serves_both).findings()
        is_followed = any(finding.severity == "carried" for finding in found)
        is_explained = any(finding.code in _OF_LINES for finding in found)
        if is_explained and (is_followed or not drawn.missing):
            yield found
    yield own.findings()


def mark_graphical(text: PartText, setting: Setting) -> Part:
    def for_problem(problem: Problem) -> Part:
        solution = solve(problem, "graphical")
        if not (text.drawing or text.lines or text.crossings or text.vertices or text.answer):
            return setting.part(text, [not_done()], solution=solution)
        own = Graphical(text, solution, serves_both=setting.number in setting.task.twins)
        sketch, written = sketch_of(own.text, own.lines, solution), _quoted(own.text, own.lines)
        shown = {"written": written, "sketch": sketch, "solution": solution}
        parts = (setting.part(text, found, **shown) for found in _readings(own))
        return max(parts, key=lambda part: part.score)

    return setting.for_either_model(for_problem)
