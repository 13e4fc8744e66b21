"""Telling this problem's part of a text from other exercises, the dual and the theory.

The text is cut wherever something else may begin. A passage is then this problem's if its
vertices and boundaries are; one that has none goes with the passage before it.
"""

import re
from collections.abc import Sequence
from functools import cache, cached_property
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


class _Weight(NamedTuple):
    """How many of a passage's vertices and boundaries are this problem's, and how many are not.
    `evaluated` counts the true vertices that bear their true values."""

    true: int = 0
    false: int = 0
    evaluated: int = 0


class Passage:
    def __init__(self, opening: Opening) -> None:
        self.opening = opening
        self.statements: list[Statement] = []
        self.is_marked = self._answered = False
        self._searched = 0

    def is_answered(self) -> bool:
        """Statements are searched when this is asked, and once only."""
        fresh, self._searched = self.statements[self._searched :], len(self.statements)
        for statement in fresh:
            self.is_marked |= statement.says("answer.mark")
            valued = self.is_marked and bool(statement.objectives)
            self._answered = self._answered or valued or _concludes(statement)
        return self._answered

    def is_resumed_by(self, statement: Statement) -> bool:
        """Whether this is more work, after an answer."""
        if not self.statements or statement.says("answer.mark"):
            return False
        drawn = statement.lines or statement.says("drawing.vertex")
        if not (drawn or _is_lettered(statement)):
            return False
        # A row of a list may be tagged as the best, and the list go on.
        return self.is_answered() and bool(
            drawn or self.is_marked or not _is_lettered(self.statements[-1])
        )

    @cached_property
    def weight(self) -> _Weight:
        if not any(re.search(r"\d", own.text) for own in self.statements):
            return _Weight()
        known = self.statements[0].known
        return _weight(self.statements, known) if known.size <= 2 else _Weight()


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
    other = (statement.senses and (full or foreign)) or (full and len(terms) == len(own))
    return "other" if other else ""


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


def passages(statements: Sequence[Statement]) -> list[Passage]:
    found, at = [Passage("")], 0
    for statement in statements:
        opening = _sets_objective(statement)
        if not opening and statement.at != at:
            opening = _heading(statement) or (
                "resumed" if found[-1].is_resumed_by(statement) else ""
            )
        if opening:
            found.append(Passage(opening))
        found[-1].statements.append(statement)
        at = statement.at
    return found


def _weight(statements: Sequence[Statement], known: Known) -> _Weight:
    sketch = read_sketch(tuple(statements), known)
    # The origin is a vertex of half the problems there are.
    points = [own for own in sketch.vertices if any(cell.value for cell in own.coordinates)]
    true = [own for own in points if known.vertex(own.coordinates)]
    true = [v for v in true if not v.objective or known.is_value_at(v.coordinates, v.objective)]
    lines = {own.equation for own in sketch.lines if own.equation}
    right = len(true) + sum(map(known.is_boundary, lines))
    evaluated = sum(bool(own.objective) for own in true)
    return _Weight(right, len(points) + len(lines) - right, evaluated)


def _may_draw(statement: Statement) -> bool:
    return bool(re.search(r"[=(\[<>\t]", statement.text)) and not statement.says("answer.mark")


class _Course:
    """Where the text has got to. Work on this problem has `begun` with its objective or a true
    vertex, and is `settled` once it has reached the true outcome. What stands `aside` is under the
    heading of something else. `shown` counts the true vertices and boundaries so far."""

    def __init__(self, every: Sequence[Passage], drawn: bool, after_run: bool) -> None:
        self.drawn, self.shown = drawn, 0
        self.sole = cache(lambda: sum(any(own.weight) for own in every) == 1)
        self.own, self.aside = not after_run, after_run
        self.begun = self.answered = self.settled = False

    def _by_numbers(self, passage: Passage) -> bool:
        """Work that is under way goes on through a few mistakes."""
        true, false, _ = passage.weight
        if passage.opening == "own" or true >= false:
            return True
        if self.own and self.begun and not self.answered:
            return true > 0 or false < 3
        return true > 0 and self.sole()

    def _by_heading(self, opening: Opening) -> bool:
        if opening == "item":
            return not self.answered
        headed = opening in ("graphical", "method") and not self.answered
        return self.own or opening == "own" or headed

    def _is_own(self, passage: Passage) -> bool:
        if self.aside and not any(map(_may_draw, passage.statements)):
            return False
        true, false, evaluated = passage.weight
        if self.settled and false:
            return False  # The same problem with something changed.
        if passage.opening == "other":
            return evaluated > false
        if self.aside:
            self.aside = true <= max(1, false)
            return not self.aside
        return self._by_numbers(passage) if true or false else self._by_heading(passage.opening)

    def takes(self, passage: Passage) -> bool:
        if passage.opening in ("graphical", "topic", "method", "item"):
            self.aside = passage.opening == "topic" or (self.drawn and passage.opening == "method")
        self.own = self._is_own(passage)
        if self.own:
            self.begun |= bool(passage.weight.true) or passage.opening == "own"
            self.shown += passage.weight.true
            self.settled |= self.shown > 1 and any(map(settles, reversed(passage.statements)))
            self.answered = self.answered or self.settled or (self.begun and passage.is_answered())
        return self.own


def own_statements(
    every: Sequence[Passage], *, drawn: bool, after_run: bool = False
) -> list[Statement]:
    """For a `drawn` solution, what stands under another method's heading is not its own."""
    course = _Course(every, drawn, after_run)
    kept: list[Statement] = []
    item = 0
    for passage in every:
        item, begun = len(kept) if passage.opening == "item" else item, course.begun
        if course.takes(passage):
            if course.begun and not begun:
                del kept[:item]  # The earlier items were other exercises.
            kept += passage.statements
    return kept


def ending(statements: Sequence[Statement]) -> tuple[list[Statement], list[Statement]]:
    """What follows a last tableau, up to the first heading; and up to other work, which an
    answer under a heading of its own may yet come before."""
    parts: list[list[Statement]] = []
    for passage in passages(statements):
        opening = passage.opening
        if opening in ("other", "graphical") or (opening and sum(passage.weight[:2]) > 1):
            break
        # "The last simplex tableau gives:" heads nothing new.
        goes_on = opening in ("own", "resumed") or (opening == "method" and len(parts[0]) < NEAR)
        if goes_on and not parts[1:]:
            parts[0] += passage.statements
        else:
            parts.append(passage.statements)
    return parts[0], [statement for part in parts for statement in part]
