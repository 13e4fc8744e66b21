"""Which of the points are given as vertices. A true one is, unless it only draws a line.

Words matter for the other points: one that is given as a vertex is a mistake, and one that tries
a half-plane, is rejected or comes after the solution is over is not.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from grader.lp.problem import Point
from grader.reading.claims import WrittenPoint
from grader.reading.prose.conclusions import settles
from grader.reading.prose.known import Known
from grader.reading.prose.lines import is_level
from grader.reading.prose.points import Spot, Spots
from grader.reading.prose.statements import Statement
from grader.transcript.points import exact_point, is_same
from grader.vocabulary import is_word

MOST_VERTICES = 200


def _rejects(statement: Statement) -> bool:
    if any(is_word(cell, "reply.no") for cell in statement.text.split("\t")[1:]):
        return True
    return bool(re.search("[✗✘❌∉]", statement.text)) or statement.says("drawing.rejected")


def _tries(statement: Statement) -> bool:
    return statement.compares or statement.says("drawing.trial") or is_level(statement)


def _listed(statements: Sequence[Statement], spots: Spots) -> Iterator[Statement]:
    """Those that speak of vertices, and the unbroken list of points after each."""
    listing = False
    for statement in statements:
        goes_on = listing and statement in spots and not is_level(statement)
        if listing := statement.says("drawing.vertex") or goes_on:
            yield statement


class _Survey:
    """What the whole solution shows. It is `full` if it names every vertex, the origin aside,
    and `complete` if it gives their values too. It is `direct` if a level line takes it to the
    optimum. It is over after the line `end`."""

    def __init__(self, statements: Sequence[Statement], spots: Spots, known: Known) -> None:
        self.known, every = known, [spot for own in spots.values() for spot in own]
        self.listed = set(_listed(statements, spots))
        self.rejected = {exact_point(s.cells) for s in every if _rejects(s.statement)}
        self.swept = max((s.at for s in statements if s not in spots and _rejects(s)), default=0)
        self.evaluated = {known.vertex(spot.cells) for spot in every if spot.value}
        self._follow(statements, {known.vertex(s.cells): s.statement.at for s in reversed(every)})

    def _follow(self, statements: Sequence[Statement], firsts: dict[Point | None, int]) -> None:
        """`firsts` has the line on which each vertex is first named."""
        wanted = set(filter(any, self.known.vertices))
        self.full, self.complete = wanted <= firsts.keys(), wanted <= self.evaluated
        best = any(own.point in firsts for own in self.known.outcomes[-1:])
        moved = any(is_level(own) or own.says("drawing.gradient") for own in statements)
        self.direct = best and moved and len(self.evaluated & wanted) < 2
        last = max((at for vertex, at in firsts.items() if vertex), default=0)
        self.end = next((s.at for s in statements if s.at >= last and self._ends(s)), None)

    def _ends(self, statement: Statement) -> bool:
        chooses = statement.senses and statement.numbers and not statement.is_row
        return bool(self.full and chooses) or settles(statement)

    def _is_dropped_crossing(self, spot: Spot) -> bool:
        """Every crossing may be worked out, and those outside the region then left."""
        return self.known.is_crossing(spot.cells) and (
            self.swept >= spot.statement.at
            or (self.complete and spot.statement not in self.listed)
            or (bool(self.evaluated) and spot.value is None)
        )

    def is_claimed(self, spot: Spot) -> bool:
        """Whether a point that is no vertex is given as one."""
        statement, listed = spot.statement, spot.statement in self.listed
        if exact_point(spot.cells) in self.rejected or self._is_dropped_crossing(spot):
            return False
        if statement.says("answer.mark"):
            return False  # It is marked as the answer.
        if self.end is not None and statement.at > self.end and (self.full or not listed):
            return False
        if self.complete and self.known.status == "unbounded":
            return statement.says("drawing.vertex")  # A far point may show that there is no bound.
        if listed:
            return True
        if self.direct:
            return False  # It gives a level line its value.
        valued = spot.value is not None and not _tries(statement)
        return valued and (not self.complete or bool(spot.letter and spot.firm))

    def is_loose(self, spot: Spot) -> bool:
        """Whether only a value on a later line makes a vertex of it, beside true ones; or nothing
        but its place in the text, beside a whole list."""
        if self.complete and not (spot.value or spot.letter or self.known.is_crossing(spot.cells)):
            return True
        tied = spot.firm or spot.statement in self.listed or self.known.is_on_boundary(spot.cells)
        return not tied and any(self.evaluated)


def _add(point: WrittenPoint, found: list[WrittenPoint]) -> None:
    """A vertex that is named again is the same vertex."""
    for k, own in enumerate(found):
        if is_same(own.coordinates, point.coordinates):
            letter, objective = own.letter or point.letter, own.objective or point.objective
            found[k] = own._replace(letter=letter, objective=objective)
            return
    if len(found) < MOST_VERTICES:
        found.append(point)


def find_vertices(
    statements: Sequence[Statement], spots: Spots, drawing: Collection[Spot], known: Known
) -> list[WrittenPoint]:
    """`drawing` are the points that draw lines."""
    survey, listed = None, set(_listed(statements, spots))
    found: list[WrittenPoint] = []
    for statement, own in spots.items():
        for spot in own:
            point = WrittenPoint(spot.letter, spot.cells, spot.value, statement.line.place)
            if known.vertex(spot.cells) is None:
                survey = survey or _Survey(statements, spots, known)
                if spot not in drawing and survey.is_claimed(spot):
                    _add(point._replace(unsure=survey.is_loose(spot)), found)
            elif spot.value or statement in listed or not (spot in drawing or _tries(statement)):
                _add(point, found)
    return found
