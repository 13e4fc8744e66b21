"""Reading the graphical part: its points are parted into the gradient, lines and vertices."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from grader.reading.claims import Drawing, WrittenPoint
from grader.reading.prose.answers import choose_answer, closing_words
from grader.reading.prose.known import Known, Outcome
from grader.reading.prose.lines import find_lines, is_level
from grader.reading.prose.points import Spot, Spots, find_points
from grader.reading.prose.statements import Statement
from grader.reading.prose.vertices import find_vertices
from grader.transcript.cells import Cell
from grader.transcript.points import exact_point, is_along
from grader.vocabulary import spans

MOST_LINES = 200
_NEXT_TO = r"\S* ?\S{0,6} ?[=:]? ?"
Vector = tuple[Cell, ...]


def _names_gradient(statement: Statement) -> list[int]:
    """Where it does."""
    signs = [match.start() for match in re.finditer("∇", statement.text)]
    return signs + [start for start, _ in spans(statement.text, "drawing.gradient")]


def _true_gradients(statement: Statement, spots: list[Spot], announced: bool) -> list[Vector]:
    """With no word for it, here or `announced` just before, it must be c = (the costs)."""
    known = statement.known
    along = [spot.cells for spot in spots if not spot.value and is_along(spot.cells, known.costs)]
    pointed = announced or _names_gradient(statement) or statement.says("drawing.direction")
    if pointed and not statement.says("drawing.vertex"):
        return along
    lettered = along and re.search(r"(?<!\w)[cnCN]\W{0,4}\(", statement.text)
    return [own for own in along if lettered and known.is_data(own) and not known.is_crossing(own)]


def _false_gradients(statement: Statement, spots: list[Spot]) -> list[Vector]:
    """One that directly follows the word, or is the only point that the sentence could mean."""
    if not (words := _names_gradient(statement)):
        return []
    free = [spot for spot in spots if not spot.is_origin]
    alone = len(free) == 1 and not (free[0].value or is_level(statement))
    if alone and not statement.known.is_on_boundary(free[0].cells):
        return [free[0].cells]
    return [s.cells for s in free if re.fullmatch(_NEXT_TO, statement.text[min(words) : s.start])]


def _take_gradient(statements: Sequence[Statement], spots: Spots) -> Vector:
    """Its points leave `spots`."""
    true: list[Vector] = []
    false: list[Vector] = []
    announced = False
    for statement in statements:
        own = spots.get(statement, [])
        right = _true_gradients(statement, own, announced)
        wrong = [] if right else _false_gradients(statement, own)
        true += right
        false += wrong
        announced = not (right or wrong) and bool(_names_gradient(statement))
        if own and (right or wrong):
            spots[statement] = [spot for spot in own if spot.value]
    return next(iter(true or false), ())


@lru_cache(maxsize=8)
def read_sketch(statements: tuple[Statement, ...], known: Known) -> Drawing:
    """All but the answer. A passage is read to weigh it, and again if it is kept."""
    spots = find_points(statements, known)
    gradient = _take_gradient(statements, spots)
    lines = find_lines(statements, spots, known)
    drawing = {spot for own in lines for spot in own.through}
    return Drawing(
        tuple(find_vertices(statements, spots, drawing, known)),
        tuple(dict.fromkeys(own.line for own in lines))[:MOST_LINES],
        gradient,
        level_line=tuple(own.line for own in statements if is_level(own) or _names_gradient(own)),
        stated=any(known.is_boundary(line) for own in statements for line, _ in own.lines),
        solved=any("∩" in own.text or own.says("drawing.crossing") for own in statements),
        answer=None,
        closing=closing_words(statements),
    )


def _with_value(vertex: WrittenPoint, numbers: Sequence[Cell], known: Known) -> WrittenPoint:
    """The values may be listed apart from the points."""
    apart = (own for own in numbers if known.is_value_at(vertex.coordinates, own))
    return vertex._replace(objective=vertex.objective or next(apart, None))


def _outcomes(vertices: Sequence[WrittenPoint], known: Known) -> Iterator[Outcome]:
    for vertex in vertices:
        if point := known.vertex(vertex.coordinates) or exact_point(vertex.coordinates):
            written = exact_point([vertex.objective]) if vertex.objective else None
            yield Outcome(point, written[0] if written else known.value_at(point))


def read_drawing(statements: Sequence[Statement], known: Known) -> Drawing:
    """`known` learns the student's vertices, which the answer is then looked for by."""
    sketch = read_sketch(tuple(statements), known)
    numbers = list(dict.fromkeys(n for own in statements if not own.lines for n in own.numbers))
    vertices = tuple(_with_value(own, numbers, known) for own in sketch.vertices)
    known.lettered = {own.letter: own.coordinates for own in vertices if own.letter}
    known.passed = list(_outcomes(vertices, known))
    known.own = sorted(known.passed, key=lambda own: known.problem.direction * own.value)[-1:]
    answer = choose_answer(statements, known)
    if answer and answer.rivals:
        # A guess at the answer that happens to be a vertex is not given as one.
        guesses = {own.place for own in (answer, *answer.rivals)}
        vertices = tuple(own for own in vertices if own.place not in guesses)
    return replace(sketch, vertices=vertices, answer=answer)
