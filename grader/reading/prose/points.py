"""The points of the plane that a text gives, each with its letter and the objective's value."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from grader.reading.prose.known import Known
from grader.reading.prose.numbers import NUMBER, loose_numbers
from grader.reading.prose.statements import LATIN, Mention, Statement
from grader.reading.prose.tables import LETTER
from grader.transcript.cells import Cell, read_cell

NEAR = 3
_FACTOR = r"\d+(?:[.,]\d+)?(?:/\d+)?"
_PRODUCT = rf"(-? ?{_FACTOR}) ?(?:\* ?|x (?=\d)|(?=\())\(?(-?{_FACTOR})\)?"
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
                pair = sorted(
                    (waiting[0], mention), key=lambda m: m.name != known.problem.variables[0]
                )
                start = waiting[0].start if waiting[1] is statement else mention.start
                yield Spot((*pair[0].cells, *pair[1].cells), statement, start, mention.end)
                waiting = None
            else:
                waiting = mention, statement
        if statement.objectives:
            waiting = None


def _substituted(statement: Statement) -> Iterator[Spot]:
    """ "z = 5·7 + 4·0 = 35" gives the vertex (7; 0), the costs being 5 and 4."""
    known = statement.known
    for match in re.finditer(rf"= ?{_PRODUCT} ?\+? ?{_PRODUCT} ?(?==)", statement.text):
        factors, cells = [read_cell(own) for own in match.groups()], []
        for cost, (a, b) in zip(known.costs, (factors[:2], factors[2:]), strict=True):
            cells += [b] if a.value == cost else [a] if b.value == cost else []
        if len(cells) == 2 and known.vertex(cells) is not None:
            yield Spot(tuple(cells), statement, match.start() - 1, match.end())


def _bare(statement: Statement) -> Iterator[Spot]:
    """Three numbers that are a vertex and its value need no brackets, and no names that we know."""
    known, numbers = statement.known, statement.numbers
    if len(numbers) in (3, 4) and not statement.lines and not statement.senses:
        *cells, value = numbers[-3:]
        vertex = value.value and not known.is_data(cells) and known.vertex(cells)
        if vertex and known.is_value_at(cells, value):
            yield Spot(tuple(cells), statement, 0, 0, value=value)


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
    return bool(points) and any(
        all(own.end <= p.start for p in points) for own in statement.objectives[:1]
    )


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
        right = [own for own in (*found, *others) if known.is_value_at(spot.cells, own)]
        spot.value = spot.value or next(iter(right or found), None)


def _told_letter(statement: Statement) -> str:
    """The point that a statement is about, as in "A: …" or "Vertex A is where …"."""
    opening = re.match(rf"({LETTER}) ?(?::|= ?\(?[Ll]?\d\)? ?∩)", statement.text)
    letter = opening[1].translate(LATIN) if opening else "".join(statement.letters)
    return letter if re.fullmatch(r"[A-KM-QS-Y]\d?", letter) else ""


def _late_values(statement: Statement, spots: list[Spot]) -> None:
    """Values given by the point's letter, or on the lines under a point that stands alone."""
    known = statement.known
    pattern = rf"(?<!\w)[ZzFf] [^\W\d_]+ ({LETTER}) ?= ?({NUMBER})(?![\d*(]| ?[-+*])"
    lettered = [(own.name, own.cells[0]) for own in statement.objectives]
    lettered += [
        (m[1].translate(LATIN), read_cell(m[2])) for m in re.finditer(pattern, statement.text)
    ]
    for letter, value in lettered:
        letter = letter or "".join(statement.letters) * (len(lettered) == 1)
        named = [spot for spot in reversed(spots[-60:]) if letter and spot.letter == letter]
        if (
            not named
            and spots
            and len(lettered) == 1
            and statement.at - spots[-1].statement.at <= NEAR
        ):
            alone = not spots[1:] or spots[-2].statement is not spots[-1].statement
            fits = alone and not statement.says("drawing.level") and not statement.lines
            named = [spot for spot in spots[-1:] if fits or known.is_value_at(spot.cells, value)]
        right = [spot for spot in named if known.is_value_at(spot.cells, value)]
        for spot in (right or named)[:1]:
            if spot.value is None:
                spot.value, spot.firm = value, spot.letter == letter != ""


def _is_anothers(spot: Spot, known: Known) -> bool:
    """Whether its value was only near it, and is the value at some other vertex."""
    if spot.firm or spot.value is None or known.is_value_at(spot.cells, spot.value):
        return False
    return any(spot.value.shows(known.value_at(vertex)) for vertex in known.vertices)


def find_points(statements: Sequence[Statement], known: Known) -> Spots:
    named: Spots = {}
    for spot in _named_points(statements, known):
        named.setdefault(spot.statement, []).append(spot)
    found: list[Spot] = []
    told, told_at = "", 0
    for statement in statements:
        pairs = (own for own in statement.vectors if len(own.cells) == 2)
        spots = [Spot(own.cells, statement, own.start, own.end, own.name) for own in pairs]
        spots = sorted([*spots, *named.get(statement, ())], key=lambda spot: spot.start)
        spots = spots or list(_substituted(statement)) or list(_bare(statement))
        if letter := _told_letter(statement):
            told, told_at = letter, statement.at
        for spot in spots:
            if not spot.letter.isupper() or (spot.letter in "ZFL" and statement.objectives):
                near = len(spots) == 1 and statement.at - told_at <= 2 * NEAR
                spot.letter = told if near else ""
        if spots:
            told = ""
            _give_values(spots, statement)
        if not spots or any(own.name for own in statement.objectives):
            _late_values(statement, found[-60:] + spots)
        found += spots
    by_statement: Spots = {}
    for spot in found:
        spot.value = None if _is_anothers(spot, known) else spot.value
        by_statement.setdefault(spot.statement, []).append(spot)
    return by_statement
