"""The lines of a graphical part: boundaries with the points that draw them, and level lines."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.reading.claims import WrittenLine
from grader.reading.prose.known import Known
from grader.reading.prose.points import NEAR, Spot, Spots
from grader.reading.prose.statements import Statement
from grader.transcript.cells import Cell
from grader.transcript.points import Equation, is_multiple, is_rounding_of, lies_on

_NUMBERED = r"^\(\d\)|^\d[.)] |^\d\t|\((?:\d|[IV]+)\)\W*$|(?<!\w)[LlRr]\d(?! ?[-+=])"


class Drawn(NamedTuple):
    line: WrittenLine
    through: Sequence[Spot] = ()


def is_level(statement: Statement) -> bool:
    """Whether it moves a line, or sets the objective to other than its value at some vertex."""
    known = statement.known
    if statement.says("drawing.level"):
        return True
    if statement.says("drawing.parallel") and not statement.says("drawing.axis"):
        return True
    return any(
        (line[:2], relation) == (known.costs, "=")
        and not known.is_boundary(line)
        and not any(any(vertex) and known.value_at(vertex) == line[2] for vertex in known.vertices)
        for line, relation in statement.lines
    )


def _boundary(line: Equation, known: Known) -> Equation | None:
    """The boundary that this is, perhaps with its fractions rounded."""
    return next((true for true in known.boundaries if is_rounding_of(line, true)), None)


def _is_step(line: Equation, known: Known) -> bool:
    """Whether it holds where two boundaries cross, as each step in solving them does."""
    a, b, rhs = line
    return any(a * x + b * y == rhs for x, y in known.crossings if (x and y) or not (a and b))


def _is_miscopied(line: Equation, known: Known) -> bool:
    """Whether it is a boundary but for one number."""
    return any(sum(a != b for a, b in zip(line, t, strict=True)) == 1 for t in known.boundaries)


def _is_named(statement: Statement) -> bool:
    return bool(re.match(r"[Ll]\d", statement.text)) or statement.says("drawing.line")


def _relations(statement: Statement) -> list[tuple[Equation, str]]:
    """ "(2) x1 = 4" is a line; a bare "x1 = 4" is a coordinate."""
    if statement.values and not (re.search(_NUMBERED, statement.text) or _is_named(statement)):
        return [(line, relation) for line, relation in statement.lines if all(line[:2])]
    return statement.lines


def _through(statements: Sequence[Statement], spots: Spots) -> list[Spot]:
    """The points that draw the first statement's line: its own, or else those just after it."""
    found: list[Spot] = []
    for k, statement in enumerate(statements):
        own = spots.get(statement, [])
        if found[1:] or statement.at - statements[0].at > NEAR:
            break
        if k and (statement.lines or is_level(statement)):
            break
        if any(spot.value for spot in own) or statement.says("drawing.vertex", "drawing.trial"):
            break
        found += own
    return found if found[1:] else []


def _meant_for(
    line: Equation | None, statement: Statement, through: list[Spot]
) -> tuple[tuple[Cell, ...], ...]:
    """Less the origin, another boundary's points, and later ones that are no intercepts."""

    def is_meant(spot: Spot) -> bool:
        if line and lies_on(spot.cells, line):
            return True
        if spot.is_origin or (line and statement.known.is_on_boundary(spot.cells)):
            return False
        return spot.statement is statement or not all(cell.value for cell in spot.cells)

    points = tuple(spot.cells for spot in through if is_meant(spot))
    return points if points[1:] else ()


def _one_line(
    line: Equation | None, relation: str, statement: Statement, through: list[Spot]
) -> Drawn | None:
    known, points = statement.known, _meant_for(line, statement, through)
    written = WrittenLine(line, points, statement.text, statement.line.place, typed=line)
    if line and (boundary := _boundary(line, known)):
        drawn = Drawn(written._replace(equation=boundary), through)
        return drawn if relation == "=" or through else None
    numbered = re.search(_NUMBERED, statement.text)
    if is_level(statement) or (line and not numbered and is_multiple(line[:2], known.costs)):
        return None
    if line is None:
        return Drawn(written, through) if any(map(known.is_on_boundary, points)) else None
    if sum(lies_on(own, line) for own in points) > 1:
        return Drawn(written, through)
    # With no points to draw it, an equation that is no boundary may be a step in solving.
    miscopied = _is_miscopied(line, known)
    if relation != "=" or _is_step(line, known) or not (numbered or miscopied):
        return None
    sure = numbered and (miscopied or all(line[:2]))
    return Drawn(written._replace(points=(), unsure=not sure))


def _every_line(statements: Sequence[Statement], spots: Spots, known: Known) -> Iterator[Drawn]:
    for k, statement in enumerate(statements):
        found = _relations(statement)
        if found[1:]:
            true = (own for own in found if _boundary(own[0], known))
            yield from filter(None, (_one_line(*own, statement, []) for own in true))
        elif found or (statement in spots and _is_named(statement)):
            through = _through(statements[k : k + 2 * NEAR], spots)
            equation, relation = found[0] if found else (None, "")
            if drawn := _one_line(equation, relation, statement, through):
                yield drawn


def find_lines(statements: Sequence[Statement], spots: Spots, known: Known) -> list[Drawn]:
    """With every boundary rightly given, an equation unlike any is about something else."""
    found = list(_every_line(statements, spots, known))
    if not {own.line.equation for own in found} >= set(known.boundaries):
        return found
    normals = [boundary[:2] for boundary in known.boundaries]
    parallel = (own for own in found if not own.line.equation or own.line.equation[:2] in normals)
    return [own for own in parallel if not own.line.unsure]
