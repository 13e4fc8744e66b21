"""Choosing the answer among all that a stretch of text concludes.

Conclusions that follow one another and do not disagree are one. Of those, the answer is the one
that says so, or else the one that carries the values which the work arrives at. Where that leaves
a choice, the answer is unsure, and a fault in it becomes a question.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from grader.reading.claims import Answer
from grader.reading.prose.conclusions import NEAR, Conclusion, Standing, conclusions
from grader.reading.prose.known import Known
from grader.reading.prose.statements import Statement
from grader.transcript.labels import method_named
from grader.transcript.points import is_other_form, is_same, shows_point

# Past so many lines after the last tableau, numbers that match nothing are about something else.
REACH = 8
# No report answers so many further questions in one breath.
MULTITUDE = 5
Found = list[Conclusion]


class Choice(NamedTuple):
    conclusion: Conclusion
    unsure: bool


def _gap(one: Conclusion, other: Conclusion) -> int:
    return other.at - one.statements[-1].at


def _is_right(own: Conclusion, known: Known) -> bool:
    return own.carries(known.outcomes, known)


def _is_related(own: Conclusion, known: Known) -> bool:
    """Whether its point or its value is one that the work arrives at, or passes through."""
    return any(any(own.checks(outcome, known)) for outcome in (*known.outcomes, *known.passed))


def _is_whole(own: Conclusion, known: Known) -> bool:
    return bool(own.objectives and own.coordinates(known))


def _is_stray_pair(own: Conclusion, known: Known) -> bool:
    """Numbers in brackets that nothing calls a plan, and that match nothing."""
    named = any(vector.name in ("x", "X") for vector in own.statements[0].vectors)
    called = own.standing or own.values or own.objectives or named
    return bool(own.vector) and not called and not _is_related(own, known)


def _agree(one: Conclusion, other: Conclusion, known: Known) -> bool:
    if one.verdicts or other.verdicts:
        return bool({*one.verdicts} & {*other.verdicts})
    mine, theirs = one.coordinates(known), other.coordinates(known)
    shared = sorted(mine.keys() & theirs.keys())
    same_point = is_same([mine[k] for k in shared], [theirs[k] for k in shared])
    return same_point and is_same(one.objectives[-1:], other.objectives[-1:])


def _ends_a_row(last: Conclusion, own: Conclusion, known: Known) -> bool:
    """In a list of vertices, a row is followed by the next row or by the choice among them."""
    if last.objectives and own.vector:
        return not (_is_right(last, known) and _is_right(own, known))
    return bool(own.announced) and not _is_right(last, known)


def _continues(last: Conclusion, own: Conclusion, known: Known) -> bool:
    if last.verdicts or own.verdicts or _gap(last, own) > NEAR or own.announced == Standing.MARKED:
        return False
    if last.senses and own.senses and last.senses != own.senses:
        return False
    if not _agree(last, own, known) or (_is_stray_pair(own, known) and _is_right(last, known)):
        return False
    return not (known.passed and not last.standing and _ends_a_row(last, own, known))


def _joined(statements: Sequence[Statement], known: Known) -> Found:
    found: Found = []
    for own in conclusions(statements):
        if not (found and _continues(last := found[-1], own, known)):
            found.append(own)
            continue
        last.statements += own.statements
        # A heading that stands between the two speaks of both.
        last.announced = max(last.announced, own.standing)
        last.standing = max(last.standing, own.standing)
        last.values |= own.values
        last.vector, last.objectives = last.vector or own.vector, own.objectives or last.objectives
        last.worded, last.guessed = last.worded and own.worded, last.guessed or own.guessed
    return found


def _on_this_extreme(found: Found, known: Known) -> Found:
    """Where both extremes are given, the other is no answer."""
    sense = known.problem.sense
    if any(own.senses == {sense} and (own.objectives or own.verdicts) for own in found):
        return [own for own in found if not own.senses or sense in own.senses]
    return found


def _list_rows(found: Found, statements: Sequence[Statement], known: Known) -> Iterator[Conclusion]:
    """A vertex's first value is its row in the list, unless a line of several values had it."""
    several = [(s.at, own.cells[0]) for s in statements if s.objectives[1:] for own in s.objectives]
    for outcome in known.passed:
        valued = (own for own in found if own.objectives and own.carries([outcome], known))
        first = next(valued, None)
        if first and not any(at < first.at and z.shows(outcome.value) for at, z in several):
            yield first


def _without_the_list(found: Found, rows: Found, known: Known) -> Found:
    """A row of the list of vertices is no choice unless it says so."""
    if sum(own.is_valued for own in rows) < 2:
        return found  # One vertex worked out is no list.
    tagged = _on_this_extreme([own for own in rows if own.announced], known)
    rows = [own for own in rows if own not in tagged or (tagged[1:] and not _is_right(own, known))]
    last = max((own.at for own in rows if own.is_valued), default=0)

    def chooses(own: Conclusion) -> bool:
        """Before the list is done, it takes more than a word such as "largest"."""
        told = own.announced == Standing.MARKED or (own.announced and _is_related(own, known))
        return bool(told or own.verdicts or own.at > last)

    return [own for own in found if own not in rows and chooses(own)]


def _rival(best: Conclusion, found: Found, known: Known) -> Conclusion | None:
    """The next conclusion, if it seems to correct a right one or to finish it wrongly."""
    own = next(iter(found[found.index(best) + 1 :]), None)
    if own is None or _is_right(own, known) or best.standing == Standing.MARKED:
        return None
    near = _gap(best, own) <= NEAR
    if own.verdicts:
        return own if near and own.standing > best.standing else None
    if own.objectives and not best.objectives and not own.worded:
        return own
    if own.standing == Standing.MARKED:
        return own if near else None
    contradicts = _is_related(own, known) or (near and not own.worded)
    return own if own.standing and own.objectives and contradicts else None


def _true_verdict(found: Found, known: Known) -> Choice | None:
    """The right verdict stands, unless something else is announced after it all the same."""
    right = [own for own in found if known.status in own.verdicts]
    if not right:
        return None
    best = max(reversed(right), key=lambda own: own.standing)
    for own in reversed(found[found.index(right[-1]) + 1 :]):
        if own.standing > best.standing and (own.objectives or own.verdicts):
            return Choice(own, own.standing < Standing.MARKED and not _is_whole(own, known))
        if own.standing == best.standing < Standing.MARKED and _is_whole(own, known):
            return Choice(own, True)
    return Choice(best, False)


def _states_something(own: Conclusion, known: Known, after_tableau: bool) -> bool:
    """More than a stray "x1 = 0", or a point in a drawing."""
    if own.standing or own.vector[known.size :] or own.is_valued:
        return True
    return after_tableau and len(own.coordinates(known)) == known.size


def _is_surely_meant(own: Conclusion, known: Known, gap: int | None, last: bool) -> bool:
    """Whether a wrong conclusion is this problem's answer. `gap` is from the last tableau."""
    related, closing = _is_related(own, known), last if gap is None else gap <= NEAR
    if gap is not None and gap >= REACH and not related:
        return False
    if own.standing == Standing.MARKED or _is_whole(own, known):
        return True
    return bool(own.standing) and (related or (closing and not own.worded))


def _best(found: Iterable[Conclusion], known: Known, start: int | None) -> Conclusion | None:
    """Of equals, the first after a tableau, or else the last."""
    way = 1 if start is None else -1
    return max(found, key=lambda c: (c.standing, _is_whole(c, known), way * c.at), default=None)


def _wrong_choice(found: Found, known: Known, start: int | None) -> Choice | None:
    stated = [own for own in found if _states_something(own, known, start is not None)]
    marked = [own for own in stated if own.standing == Standing.MARKED]
    related = [own for own in stated if _is_related(own, known)]
    near = [own for own in stated if start is None or own.at - start < REACH]
    if not (best := _best(marked or related or near, known, start)):
        return None
    gap = None if start is None else best.at - start
    return Choice(best, not _is_surely_meant(best, known, gap, best is found[-1]))


def _chosen(found: Found, known: Known, start: int | None) -> Choice | None:
    """`start` is the line after the last tableau, if there is one."""
    right = _best((own for own in found if _is_right(own, known)), known, start)
    marked = (own for own in found if own.standing == Standing.MARKED and _is_related(own, known))
    if not (right and right.standing == Standing.MARKED) and (told := _best(marked, known, start)):
        # Long after a right conclusion, it may answer some further question.
        return Choice(told, bool(right and right.standing and _gap(right, told) > NEAR))
    if not right:
        return _wrong_choice(found, known, start)
    rival = _rival(right, found, known)
    return Choice(rival or right, rival is not None)


def _completed(best: Conclusion, found: Found, known: Known) -> bool:
    """Take what a right answer leaves out from the lines that worked it out. False if a variable
    is still wanting, which may be one that was not understood."""
    outcome = next((own for own in known.outcomes if best.carries([own], known)), None)
    if outcome is None:
        return True
    for own in (own for own in found if own.carries([outcome], known)):
        best.objectives = best.objectives or own.objectives
        if len(best.coordinates(known)) < len(own.coordinates(known)):
            best.values, best.vector = own.values | best.values, own.vector
    given, numbers = best.coordinates(known), [n for s in best.statements for n in s.numbers]
    for k, (name, value) in enumerate(zip(known.problem.variables, outcome.point, strict=False)):
        if given and value and k not in given:
            cell = next((n for n in numbers if shows_point([n], (value,))), None)
            if cell is None:
                return False
            best.values[name] = cell
    return True


def _answer(own: Conclusion, unsure: bool) -> Answer:
    # The last of two values is taken for the answer's, but it may be a remark on something else.
    twofold = len(own.objectives) > 1 and not is_other_form(*own.objectives[-2:])
    return Answer(
        own.verdicts or ("optimal",),
        tuple(own.values.items()),
        own.vector,
        tuple(own.objectives),
        "; ".join(statement.text.replace("\t", " ") for statement in own.statements)[:300],
        own.statements[0].line.place,
        unsure or own.guessed or twofold,
    )


def _rival_claims(best: Conclusion, found: Found, known: Known) -> Found:
    """The answers that compete with this one, itself among them: those that are called the answer
    line after line, or else a multitude. Answers to different questions have words between them."""
    called = [own for own in found if own.standing == Standing.MARKED]
    rows: list[Found] = []
    for own in called:
        if rows and _gap(rows[-1][-1], own) <= 1:
            rows[-1] += [] if _agree(rows[-1][-1], own, known) else [own]
        else:
            rows.append([own])
    # Outside a list of vertices, a point with its value is a claim even if it is not called one.
    whole = [own for own in (called if known.passed else found) if _is_whole(own, known)]
    changing = [own for own, after in pairwise(whole) if not _agree(own, after, known)]
    if len(changing) >= MULTITUDE:
        return [*changing, whole[-1]]
    return next((row for row in rows if best in row or len(row) > 2), [best])


def choose_answer(
    statements: Sequence[Statement], known: Known, after_tableau: bool = False
) -> Answer | None:
    """Of rival answers the last is taken, whichever is true. It may replace one, but no more."""
    every = _joined(statements, known)
    rows = list(_list_rows(every, statements, known))
    found = _on_this_extreme(_without_the_list(every, rows, known), known)
    start = statements[0].at if after_tableau and statements else None
    if not (chosen := _true_verdict(found, known) or _chosen(found, known, start)):
        return None
    *earlier, last = _rival_claims(chosen.conclusion, _on_this_extreme(every, known), known)
    if earlier[1:]:
        return replace(_answer(last, False), rivals=tuple(_answer(own, False) for own in earlier))
    whole = _completed(last, every, known)
    return _answer(last, chosen.unsure or last is not chosen.conclusion or not whole)


def closing_words(statements: Sequence[Statement]) -> str:
    """A last sentence, which may be an answer in words that we do not know."""
    text = statements[-1].line.text if statements and len(statements[-1].line.cells) < 3 else ""
    words = re.findall(r"[^\W\d_]{2,}", text)
    return text[-80:] if len(words) > 4 and not method_named(text) else ""
