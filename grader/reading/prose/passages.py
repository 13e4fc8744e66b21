"""Telling this problem's part of a text from other exercises, the dual and the theory.

The text is cut wherever something else may begin. A passage is then this problem's if its
vertices and boundaries are; one that has none goes with the passage before it.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from grader.reading.prose.conclusions import NEAR, settles, verdicts_in
from grader.reading.prose.drawing import read_sketch
from grader.reading.prose.known import Known
from grader.reading.prose.statements import Statement
from grader.reading.prose.topics import is_heading, item_number, topic_of
from grader.transcript.labels import method_named
from grader.transcript.points import is_multiple
from grader.vocabulary import says

Opening = Literal["", "own", "other", "item", "graphical", "method", "topic", "resumed"]
"""What begins a passage: an objective, a heading, or work after an answer."""


class Passage(NamedTuple):
    opening: Opening
    statements: list[Statement]


def _sets_objective(statement: Statement) -> Opening:
    """A dictionary's "z = 13 - x3 - x4" sets none."""
    known, terms = statement.known, statement.objective
    if not terms:
        return ""
    own = {known.axes[n.lower()]: v for n, v in terms.items() if n.lower() in known.axes}
    if len(own) > 1 and is_multiple(list(own.values()), [known.problem.costs[k] for k in own]):
        return "own"
    stems = {name[0] for name in known.axes}
    foreign = not any(name[0].lower() in (*stems, "s") for name in terms)
    full = len(own) == known.size
    return (
        "other"
        if (statement.senses and (full or foreign)) or (full and len(terms) == len(own))
        else ""
    )


def _is_numbered(text: str) -> bool:
    bare = re.match(r"\W{0,9}(?:№\s?\d|\d\d?[.)]\W{0,3}$)|(?:#+ |\*\*){1,2}\d\d?[.)]", text)
    return bool(bare or item_number(text, "topic.problem", "topic.item"))


def _heading(statement: Statement) -> Opening:
    text = statement.line.text
    if statement.values or statement.objectives or statement.vectors or says(text, "answer.mark"):
        return ""
    if method := method_named(text):
        return "graphical" if method == "graphical" else "method"
    if is_heading(text) and not verdicts_in(text):
        if topic_of(text) in ("dual", "prices", "theory") or says(text, "topic.changes"):
            return "topic"
        if says(text, "topic.simplex"):
            return "method"
    return "item" if _is_numbered(text) else ""


def _concludes(statement: Statement) -> bool:
    valued = statement.objectives and statement.senses and not statement.is_row
    return bool(valued or verdicts_in(statement.text)) or settles(statement)


def _is_lettered(statement: Statement) -> bool:
    return any(own.name.isupper() and own.name != "X" for own in statement.vectors)


def passages(statements: Sequence[Statement]) -> Iterator[Passage]:
    passage, marked, answered, at = Passage("", []), False, False, 0
    for statement in statements:
        first, at = statement.at != at, statement.at
        opening = _sets_objective(statement) or (_heading(statement) if first else "")
        if answered and first and not opening and not statement.says("answer.mark"):
            # A row of a list may be tagged as the best, and the list go on.
            lettered = _is_lettered(statement) and (
                marked or not _is_lettered(passage.statements[-1])
            )
            if statement.lines or lettered or statement.says("drawing.vertex"):
                opening = "resumed"
        if opening:
            yield passage
            passage, marked, answered = Passage(opening, []), False, False
        passage.statements.append(statement)
        marked |= statement.says("answer.mark")
        answered |= _concludes(statement) or (marked and bool(statement.objectives))
    yield passage


class _Weight(NamedTuple):
    """How many of its vertices and boundaries are this problem's, and how many are not.
    `evaluated` counts the true vertices that bear their true values."""

    true: int
    false: int
    evaluated: int


def _weight(statements: Sequence[Statement], known: Known) -> _Weight:
    if known.size > 2:
        return _Weight(0, 0, 0)
    sketch = read_sketch(statements, known)
    # The origin is a vertex of half the problems there are.
    points = [own for own in sketch.vertices if any(cell.value for cell in own.coordinates)]
    true = [
        own
        for own in points
        if known.vertex(own.coordinates)
        and (own.objective is None or known.is_value_at(own.coordinates, own.objective))
    ]
    lines = {own.equation for own in sketch.lines if own.equation}
    right = len(true) + sum(map(known.is_boundary, lines))
    stated = {line for s in statements for line, relation in s.lines if relation != "="}
    if not right and len(stated) > 1 and not any(map(known.is_boundary, stated)):
        lines |= stated
    return _Weight(
        right, len(points) + len(lines) - right, sum(bool(own.objective) for own in true)
    )


def own_statements(
    statements: Sequence[Statement], known: Known, *, drawn: bool, after_run: bool = False
) -> list[Statement]:
    """For a `drawn` solution, what stands under another method's heading is not its own."""
    kept: list[Statement] = []
    own, aside = not after_run, after_run
    begun = answered = settled = False
    item = shown = 0
    weighed = [(*own, _weight(own.statements, known)) for own in passages(statements)]
    sole = sum(bool(weight.true or weight.false) for *_, weight in weighed) == 1
    for opening, passage, (true, false, evaluated) in weighed:
        if opening in ("graphical", "topic", "method", "item"):
            aside = opening == "topic" or (drawn and opening == "method")
        if opening == "item" or (opening == "graphical" and _is_numbered(passage[0].line.text)):
            item = len(kept)
        if settled and false:
            own = False  # The same problem with something changed.
        elif opening == "other":
            own = evaluated > false
        elif aside:
            own = true > max(1, false)
            aside = not own
        elif true or false:
            goes_on = own and begun and not answered and (true > 0 or false < 3)
            own = opening == "own" or true >= false or goes_on or (sole and true > 0)
        elif opening == "item":
            own = not answered
        else:
            own = own or opening == "own" or (opening in ("graphical", "method") and not answered)
        if own:
            if not begun and (true or opening == "own"):
                begun, kept = True, kept[item:]  # The earlier items were other exercises.
            kept += passage
            shown += true
            settled |= shown > 1 and any(map(settles, passage))
            marked = any(s.says("answer.mark") for s in passage)
            answered |= begun and any(_concludes(s) or (marked and s.objectives) for s in passage)
    return kept


def ending(
    statements: Sequence[Statement], known: Known
) -> tuple[list[Statement], list[Statement]]:
    """What follows a last tableau, up to the first heading; and up to other work, which an
    answer under a heading of its own may yet come before."""
    parts: list[list[Statement]] = []
    for opening, passage in passages(statements):
        drawn = opening and sum(_weight(passage, known)[:2]) > 1
        if opening in ("other", "graphical") or drawn:
            break
        # "The last simplex tableau gives:" heads nothing new.
        goes_on = opening in ("own", "resumed") or (opening == "method" and len(parts[0]) < NEAR)
        if goes_on and not parts[1:]:
            parts[0] += passage
        else:
            parts.append(passage)
    return parts[0], [statement for part in parts for statement in part]
