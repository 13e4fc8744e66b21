"""The graphical method, by plane geometry alone.

>>> from grader.lp.problem_text import parse_problem
>>> region = graph(parse_problem("max x1 + x2\\nx1 + 2x2 <= 4\\nx1 <= 2"))
>>> [(v.letter, *map(int, v.point)) for v in region.vertices], region.best
([('A', 0, 0), ('B', 0, 2), ('C', 2, 1), ('D', 2, 0)], (2,))
"""

from fractions import Fraction
from functools import cached_property
from string import ascii_uppercase
from typing import Literal

from grader.errors import InputError
from grader.lp.numbers import ONE, ZERO
from grader.lp.problem import Constraint, Point, Problem, Status, dot
from grader.lp.tableau import Row
from grader.records import record
from grader.wording import Message

Shape = Literal["empty", "point", "segment", "ray", "line", "polygon", "open"]
HalfPlane = tuple[int, int, int]
"""a, b and c of a·x + b·y <= c."""


@record
class Boundary:
    """A constraint's line. `number` counts constraints from 1; a sign restriction has None."""

    number: int | None
    constraint: Constraint


@record
class Vertex:
    letter: str
    point: Point
    objective: Fraction
    boundaries: tuple[Boundary, ...]


@record
class Side:
    """The feasible part of one boundary: ``base + t·along`` for t from `low` to `high`,
    clockwise round the region. None is an end at infinity."""

    boundary: Boundary
    base: Point
    along: Point
    low: Fraction | None
    high: Fraction | None

    def at(self, t: Fraction) -> Point:
        return tuple(b + t * a for b, a in zip(self.base, self.along, strict=True))

    @cached_property
    def ends(self) -> list[Point]:
        return [self.at(t) for t in (self.low, self.high) if t is not None]


@record
class Region:
    """Points have two coordinates; a problem in one variable lies along the first axis.

    `vertices` go clockwise. `best` indexes the optimal ones. `point` is an optimal point, or any
    feasible one when the objective is unbounded. `rays` generate the directions in which the
    region is open. A boundary with no entry in `sides` does not touch the region.
    """

    boundaries: tuple[Boundary, ...]
    sides: tuple[Side, ...]
    shape: Shape
    vertices: tuple[Vertex, ...]
    rays: tuple[Point, ...]
    gradient: Point
    status: Status
    point: Point | None
    best: tuple[int, ...]


def _padded(values: Point) -> Point:
    return (*values, ZERO)[:2]


def _boundaries(problem: Problem) -> list[Boundary]:
    numbered: list[tuple[int | None, Constraint]] = [*enumerate(problem.constraints, 1)]
    numbered += [(None, row) for row in problem.sign_constraints()]
    if len(problem.variables) == 1:
        numbered.append((None, Constraint((ZERO, ONE), "=", ZERO)))
    return [
        Boundary(number, Constraint(_padded(row.coefficients), row.relation, row.rhs))
        for number, row in numbered
    ]


def _half_planes(row: Constraint) -> list[HalfPlane]:
    (a, b, limit), _ = Row.of((*row.coefficients, row.rhs))
    below, above = (a, b, limit), (-a, -b, -limit)
    return {"<=": [below], ">=": [above], "=": [below, above]}[row.relation]


def _side(boundary: Boundary, half_planes: list[HalfPlane]) -> Side | None:
    a, b, rhs = _half_planes(boundary.constraint)[0]
    if not a and not b:
        return None
    # The base is (x, y) over `scale`, so that all but the ends stay in integers.
    x, y, scale = (rhs * a, 0, a * a) if a else (0, rhs * b, b * b)
    low = high = None
    for c, d, limit in half_planes:
        rate, room = c * b - d * a, limit * scale - c * x - d * y
        if rate:
            end = Fraction(room, rate * scale)
            high = end if rate > 0 and (high is None or end < high) else high
            low = end if rate < 0 and (low is None or end > low) else low
        elif room < 0:
            return None
    if low is not None and high is not None and low > high:
        return None
    return Side(
        boundary, (Fraction(x, scale), Fraction(y, scale)), (Fraction(b), Fraction(-a)), low, high
    )


def _clockwise(sides: list[Side]) -> list[Point]:
    """The corners, from where an open region comes in, or else from the leftmost."""
    corners = sorted({end for side in sides for end in side.ends})
    if len(corners) < 2:
        return corners
    following = {s.ends[0]: s.ends[1] for s in sides if len(set(s.ends)) == 2}
    entry = [side.at(side.high) for side in sides if side.low is None and side.high is not None]
    order = entry[:1] or corners[:1]
    while (ahead := following.get(order[-1])) and ahead not in order:
        order.append(ahead)
    return order + [corner for corner in corners if corner not in order]


def _rays(half_planes: list[HalfPlane]) -> list[Point]:
    normals = [(a, b) for a, b, _ in half_planes if a or b]
    trials = [t for a, b in normals or [(1, 0)] for t in ((b, -a), (-b, a))]
    if all(a * trials[0][0] + b * trials[0][1] == 0 for a, b in normals):
        # Parallel boundaries leave a half-plane or the whole plane, which opens sideways too.
        trials += [(b, -a) for a, b in trials[:2]]
    ways = ((x, y) for x, y in trials if all(a * x + b * y <= 0 for a, b in normals))
    return list(dict.fromkeys(tuple(Fraction(v, max(map(abs, way))) for v in way) for way in ways))


def _shape(corners: list[Point], rays: list[Point], flat: bool) -> Shape:
    if not rays:
        return "point" if len(corners) == 1 else "segment" if len(corners) == 2 else "polygon"
    return "open" if not flat else "ray" if corners else "line"


def _letter(index: int) -> str:
    lap, place = divmod(index, len(ascii_uppercase))
    return f"{ascii_uppercase[place]}{lap or ''}"


def graph(problem: Problem) -> Region:
    if len(problem.variables) > 2:
        raise InputError(Message("problem.not-planar", {"count": len(problem.variables)}))
    boundaries, gradient = _boundaries(problem), _padded(problem.costs)
    half_planes = [half for b in boundaries for half in _half_planes(b.constraint)]
    sides = [side for b in boundaries if (side := _side(b, half_planes))]
    corners = _clockwise(sides)
    # A region with no corner has its optimum, if any, all along a side, or everywhere.
    candidates = corners or [side.base for side in sides]
    if not candidates and all(limit >= 0 for *_, limit in half_planes):
        candidates = [(ZERO, ZERO)]
    if not candidates:
        return Region(tuple(boundaries), (), "empty", (), (), gradient, "infeasible", None, ())
    rays = _rays(half_planes)
    point = max(candidates, key=lambda p: problem.direction * dot(gradient, p))
    unbounded = any(problem.direction * dot(gradient, ray) > 0 for ray in rays)
    vertices = tuple(
        Vertex(
            _letter(k),
            corner,
            dot(gradient, corner) + problem.constant,
            tuple(side.boundary for side in sides if corner in side.ends),
        )
        for k, corner in enumerate(corners)
    )
    inside = [*candidates, *(tuple(p + r for p, r in zip(point, ray, strict=True)) for ray in rays)]
    flat = any(all(s.boundary.constraint.slack(p) == 0 for p in inside) for s in sides)
    best = [k for k, p in enumerate(corners) if dot(gradient, p) == dot(gradient, point)]
    return Region(
        tuple(boundaries),
        tuple(sides),
        _shape(corners, rays, flat),
        vertices,
        tuple(rays),
        gradient,
        "unbounded" if unbounded else "optimal",
        point,
        () if unbounded else tuple(best),
    )
