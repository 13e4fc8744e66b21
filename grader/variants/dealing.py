"""Giving each student their problems."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from grader.errors import InputError
from grader.lp.equivalence import signature
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.lp.standard_form import slack_form
from grader.methods.simplex import starting_form
from grader.variants.assignment import Assignment, Family
from grader.variants.dice import Dice
from grader.variants.formulas import ROW, Formulas
from grader.variants.search import Searcher, answer_of

DISTINCT_ANSWERS = 500
"""In a larger class, small whole answers run out, and only the problems are kept apart."""
RESIT_STEP = 101


class Seat(NamedTuple):
    """A student as the generator sees them. `number` is j, and `attempt` counts resits."""

    group: int
    number: int
    attempt: int = 0


class Dealt(NamedTuple):
    """`given` holds the numbers that its formulas were worked out from."""

    text: str
    signature: str
    answer: str
    given: dict[str, int]


class Taken(NamedTuple):
    problems: set[str]
    answers: set[str]


Mapper = Callable[[Callable[[Seat], list[Dealt]], Sequence[Seat]], Iterable[list[Dealt]]]


def described(problem: Problem, given: dict[str, int] | None = None) -> Dealt:
    return Dealt(str(problem), signature(problem), answer_of(problem), given or {})


def check_family_parts(problem: Problem, family: Family) -> None:
    size, story = len(problem.variables), family.story
    if "graphical" in family.parts and size > 2:
        raise InputError(f"the graphical method needs at most two variables, not {size}", "parts")
    if "simplex" in family.parts and slack_form(problem).artificials:
        raise InputError(
            "this problem needs artificial variables: ask for big-m or two-phase", "parts"
        )
    if "dual-simplex" in family.parts:
        try:
            starting_form(problem, "dual-simplex")
        except InputError as error:
            raise error.within("parts") from None
    if "ranges" in family.parts and not answer_of(problem):
        raise InputError("this problem has no optimum, and so no ranges", "parts")
    if {"prices", "dual"} & set(family.parts) and not problem.constraints:
        raise InputError("this problem has no constraint to price", "parts")
    if "prices" in family.parts and not answer_of(problem):
        raise InputError("this problem has no optimum, and so no shadow prices", "parts")
    if (
        story
        and story.columns
        and (len(story.columns), len(story.rows)) != (size, len(problem.constraints))
    ):
        cause = f"name {size} columns and {len(problem.constraints)} rows, as the problem has"
        raise InputError(cause, "story")


def check_parts(texts: Sequence[str], assignment: Assignment) -> None:
    """Whether problems that were dealt earlier can have the parts that are asked for now."""
    for at, (text, family) in enumerate(zip(texts, assignment.problems, strict=True)):
        try:
            check_family_parts(parse_problem(text), family)
        except InputError as error:
            raise error.within(assignment.place(at)) from None


def _from_formulas(family: Family, seat: Seat, taken: Taken) -> tuple[Problem, dict[str, int]]:
    formulas, (group, number, attempt) = Formulas(family), seat
    # A resit takes the problem of a j far down the list, and moves on while that is taken.
    for j in range(number + attempt * RESIT_STEP, number + attempt * RESIT_STEP + 1000):
        given = {"i": group, "j": j}
        problem = formulas.problem(given)
        if not attempt or signature(problem) not in taken.problems:
            return problem, given
    raise InputError("these formulas give no problem that is not taken", "text")


def _from_table(family: Family, seat: Seat, taken: Taken) -> tuple[Problem, dict[str, int]]:
    """A resit takes a later row: one that nobody has, if there is any."""
    formulas, listed = Formulas(family), sorted(map(int, family.cells))
    if (own := family.row_for(seat.number)) is None:
        raise InputError(f"{family.table or family.file} has no variant {seat.number}")
    at = listed.index(own)
    others = [*listed[at + 1 :], *listed[:at]] or [own]
    turn = (seat.attempt - 1) % len(others)
    rows = [*others[turn:], *others[:turn]] if seat.attempt else [own]
    givens = [{"i": seat.group, "j": seat.number, ROW: row} for row in rows]
    spare = (g for g in givens if signature(formulas.problem(g)) not in taken.problems)
    given = next(spare, givens[0]) if seat.attempt else givens[0]
    return formulas.problem(given), given


def _problem(
    assignment: Assignment, at: int, seed: str, seat: Seat, taken: Taken
) -> tuple[Problem, dict[str, int]]:
    family, (group, number, attempt) = assignment.problems[at], seat
    if family.search:
        searcher = Searcher(family, assignment.rules, f"{seed}/{at}/{attempt}", group, number)
        answers = taken.answers if len(taken.problems) < DISTINCT_ANSWERS else ()
        return searcher.find(taken.problems, answers), searcher.given
    if family.fixed:
        count = len(family.fixed)
        # Student j gets problem j, as in a printed table of variants.
        step = Dice(seed, *seat[:2]).between(1, max(1, count - 1)) + attempt - 1 if attempt else 0
        return parse_problem(family.fixed[(number - 1 + step) % count]), {}
    return (_from_table if family.cells else _from_formulas)(family, seat, taken)


def _deal_one(
    assignment: Assignment, before: Sequence[Dealt], seed: str, seat: Seat, taken: Taken
) -> Dealt:
    """The problem that follows those `before` it."""
    at = len(before)
    try:
        if assignment.problems[at].extreme == 2:
            problem, given = parse_problem(before[-1].text).opposite, before[-1].given
        else:
            problem, given = _problem(assignment, at, seed, seat, taken)
        check_family_parts(problem, assignment.problems[at])
    except InputError as error:
        cause = InputError(error.cause).text()
        who = f"{cause} (for i = {seat.group}, j = {seat.number})"
        raise InputError(who, assignment.place(at), *error.place) from None
    return described(problem, given)


def first_choice(assignment: Assignment, seed: str, seat: Seat) -> list[Dealt]:
    """A student's problems if nobody else had any: a pure function, for any worker to run."""
    dealt: list[Dealt] = []
    for _ in assignment.problems:
        dealt.append(_deal_one(assignment, dealt, seed, seat, Taken(set(), set())))
    return dealt


def deal_more(
    assignment: Assignment,
    seed: str,
    seats: Sequence[Seat],
    given: Iterable[Sequence[str]] = (),
    mapper: Mapper = map,
    reserved: Sequence[Dealt] = (),
) -> dict[Seat, list[Dealt]]:
    """Problems for new seats. `given` holds those that other students already have, and
    `reserved` those that nobody should get.

    Clashes are settled in the order of the seats, so the number of workers changes nothing.
    """
    taken = [Taken(set(), set()) for _ in assignment.problems]

    def take(dealt: Iterable[Dealt]) -> None:
        for own, one in zip(taken, dealt, strict=False):
            own.problems.add(one.signature)
            own.answers.update(filter(None, [one.answer]))

    for texts in given if seats else ():
        take(described(parse_problem(text)) for text in texts)
    for one in reserved:
        take([one] * len(taken))
    found, seats = {}, sorted(set(seats))
    for seat, dealt in zip(
        seats, mapper(partial(first_choice, assignment, seed), seats), strict=True
    ):
        for at, (own, one) in enumerate(zip(taken, dealt, strict=True)):
            repeated = one.answer in own.answers and len(own.problems) < DISTINCT_ANSWERS
            family = assignment.problems[at]
            clashes = one.signature in own.problems or repeated
            # The second extreme goes wherever the first has gone.
            if (family.search or seat.attempt) and (clashes or family.extreme == 2):
                dealt[at] = _deal_one(assignment, dealt[:at], seed, seat, own)
        take(dealt)
        found[seat] = dealt
    return found


def deal(assignment: Assignment, seed: str, seats: Sequence[Seat]) -> dict[Seat, tuple[str, ...]]:
    """The problem texts of a whole new class."""
    dealt = deal_more(assignment, seed, seats)
    return {seat: tuple(one.text for one in own) for seat, own in dealt.items()}
