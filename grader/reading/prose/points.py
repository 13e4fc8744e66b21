"""The points of the plane that a text gives, each with its letter and the objective's value."""

import re
from bisect import insort
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from grader.reading.prose.known import Known
from grader.reading.prose.numbers import NUMBER, loose_numbers
from grader.reading.prose.statements import Mention, Statement
from grader.transcript.cells import Cell

NEAR = 3
_CONSTRAINT = r"[-+] ?[\d./*]*[A-Za-z]\d? ?[<>=]|[A-Za-z]\d? ?[<>]="
_VALUE_NEXT = (
    rf"\s*(?:=|->|\t|:)[^;]*?(?<![^\W_])({NUMBER})(?: ?[^\W\d_]{{2,}}\.?)?\s*"
    r"(?:\W*$|[;,.]\B|\((?!-?\d)|[←\t]|- \D)"
)


@dataclass(eq=False)
class Spot:
    """A point as it is mentioned. Its value is `firm` if it is written at the point itself."""

    cells: tuple[Cell, ...]
    statement: Statement
    start: int
    end: int
    letter: str = ""
    value: Cell | None = None
    firm: bool = True

    @property
    def is_origin(self) -> bool:
        return not any(cell.value for cell in self.cells)


Spots = dict[Statement, list[Spot]]


def _is_pair(first: tuple[Mention, Statement], second: Mention, statement: Statement) -> bool:
    """x1 = 3 and x2 = 2 are a point if they stand together, or make a crossing."""
    (mention, earlier), known = first, statement.known
    in_order = mention.name == known.problem.variables[0]
    cells = (*mention.cells, *second.cells)[:: 1 if in_order else -1]
    gap = statement.at - earlier.at
    return gap == 0 or (gap == 1 and in_order) or (gap <= 2 * NEAR and known.is_crossing(cells))


def _named_points(statements: Sequence[Statement], known: Known) -> Iterator[Spot]:
    waiting: tuple[Mention, Statement] | None = None
    for statement in statements:
        own = [mention for mention in statement.values if mention.name in known.problem.variables]
        for mention in own:
            if (
                waiting
                and waiting[0].name != mention.name
                and _is_pair(waiting, mention, statement)
            ):
                pair = sorted((waiting[0], mention), key=lambda m: known.axes[m.name.lower()])
                start = waiting[0].start if waiting[1] is statement else mention.start
                yield Spot((*pair[0].cells, *pair[1].cells), statement, start, mention.end)
                waiting = None
            else:
                waiting = mention, statement
        if statement.objectives:
            waiting = None


def _value_beside(spot: Spot, start: int, end: int) -> list[Cell]:
    """Between its neighbours: the claim that it stands in, as in z(3; 2) = 13, or that leads it,
    as in "z = 13 at (3; 2)", or that follows it, with or without a name."""
    statement = spot.statement
    claims = statement.objectives
    low, high = (start, spot.start) if _leads(statement) else (spot.end, end)
    within = [own for own in claims if own.start <= spot.start < own.end]
    if found := within or [own for own in claims if low <= own.start < high]:
        return [own.cells[0] for own in found]
    rest = statement.text[spot.end : end]
    # A row may have a cell for the lines that meet at its point.
    cells = [cell for cell in rest.split("\t") if not re.search(_CONSTRAINT, cell)]
    if statement.lines and len(cells) > rest.count("\t"):
        return []
    bare = re.match(_VALUE_NEXT, "\t".join(cells) if statement.lines else rest)
    return loose_numbers(bare[1]) if bare and not re.search("<(?!-)|(?<!-)>", bare[0]) else []


def _leads(statement: Statement) -> bool:
    points = [*statement.vectors, *statement.values]
    first = min((own.start for own in points), default=0)
    return any(own.end <= first for own in statement.objectives[:1])


def _give_values(spots: list[Spot], statement: Statement) -> None:
    """In "they give 13, 15 and 20" only the numbers tell which value is whose."""
    known, claims = statement.known, statement.objectives
    edges = [0, *(edge for spot in spots for edge in (spot.start, spot.end)), len(statement.text)]
    for k, spot in enumerate(spots):
        found = _value_beside(spot, edges[2 * k], edges[2 * k + 3])
        shared = len(claims) == 1 and len(spots) > 1 and spot.end <= claims[0].start
        spot.firm = bool(found) and not (shared and spot is spots[-1])
        searched = not ((spot.firm and claims) or spot.is_origin or statement.lines)
        others = [n for n in statement.numbers if searched and n not in spot.cells]
        right = (own for own in (*found, *others) if known.is_value_at(spot.cells, own))
        spot.value = next(chain(right, found), None)


def _just_above(statement: Statement, value: Cell, spots: list[Spot]) -> list[Spot]:
    """The point that a value with no letter is for, if one stands alone above it."""
    if not spots or statement.at - spots[-1].statement.at > NEAR:
        return []
    alone = not spots[1:] or spots[-2].statement is not spots[-1].statement
    fits = alone and not statement.says("drawing.level") and not statement.lines
    return spots[-1:] if fits or statement.known.is_value_at(spots[-1].cells, value) else []


def _late_values(statement: Statement, spots: list[Spot]) -> None:
    """Values given by the point's letter, or on the lines under a point that stands alone."""
    only = len(statement.objectives) == 1
    for (value,), *_, letter in statement.objectives:
        letter = letter or ("".join(statement.letters) if only else "")
        named = [spot for spot in reversed(spots) if letter and spot.letter == letter]
        named = named or (_just_above(statement, value, spots) if only else [])
        right = [spot for spot in named if statement.known.is_value_at(spot.cells, value)]
        for spot in (right or named)[:1]:
            if spot.value is None:
                spot.value, spot.firm = value, spot.letter == letter != ""


def _is_anothers(spot: Spot, known: Known) -> bool:
    """Whether its value was only near it, and is the value at some other vertex."""
    if spot.firm or spot.value is None or known.is_value_at(spot.cells, spot.value):
        return False
    return any(spot.value.shows(known.value_at(vertex)) for vertex in known.vertices)


def _spots_by_statement(statements: Sequence[Statement], known: Known) -> Spots:
    found: Spots = {statement: [] for statement in statements}
    for statement, spots in found.items():
        pairs = (own for own in statement.vectors if len(own.cells) == 2)
        spots += (Spot(own.cells, statement, own.start, own.end, own.name) for own in pairs)
    for spot in _named_points(statements, known):
        insort(found[spot.statement], spot, key=lambda own: own.start)
    return found


def find_points(statements: Sequence[Statement], known: Known) -> Spots:
    every = _spots_by_statement(statements, known)
    found: list[Spot] = []
    for statement, spots in every.items():
        for spot in spots:
            if not spot.letter.isupper() or (spot.letter in "ZFL" and statement.objectives):
                spot.letter = "".join(statement.letters[:1]) if len(spots) == 1 else ""
        _give_values(spots, statement)
        found += spots
        if not spots or any(own.name for own in statement.objectives):
            _late_values(statement, found[-60:])
    for spot in found:
        spot.value = None if _is_anothers(spot, known) else spot.value
    return {statement: spots for statement, spots in every.items() if spots}
