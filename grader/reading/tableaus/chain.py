"""The chain: the best way from a first tableau through the anchors after it.

Each link gains by how much of the tableau is explained, as true or as a pivot of the student's own
last one. Whatever gains nothing is passed over: data, rough work, other problems.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise
from typing import NamedTuple

from grader.fitting.steps import SetUp
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN
from grader.reading.tableaus.anchors import Anchor
from grader.reading.tableaus.steps import MOST_OPENINGS, Step, openings, read_step
from grader.transcript.labels import Names
from grader.transcript.loading import MOST_TABLEAUS

LOOKED_BACK = 12
MOST_ROWS_BETWEEN = 14
# A run is given up after so many rows of numbers that it does not explain; sooner if it is over.
FARTHEST = 60
# What a link gains, in hundredths of one faultless pivot.
PIVOT = 100
COPY = 3
SPOILED = 10
SKIP = 60

Parted = Callable[[Anchor, Anchor], bool]
"""Whether the text between two first tableaus makes the second a fresh start."""


class Chain(NamedTuple):
    """`gains` has what each step adds. `rivals` read the same tables otherwise, for as much."""

    set_up: SetUp
    steps: list[Step]
    gains: list[int]
    rivals: tuple["Chain", ...] = ()

    def before(self, row: int) -> "Chain":
        count = sum(step.table.anchor.last < row for step in self.steps)
        return Chain(self.set_up, self.steps[:count], self.gains[:count])


def _is_whole(step: Step) -> bool:
    """A half-step has a row with no unit column, though it has columns for its basic variables."""
    return all(
        step.columns[j] is None or step.columns[j] in units
        for j, units in zip(step.basis, step.table.anchor.units, strict=True)
    )


def _is_over(step: Step) -> bool:
    """Whether it is true, and its basis settles the problem."""
    return not step.wrong and bool(step.truth.outcome(step.basis))


def _steps(
    set_up: SetUp, first: Step, later: Sequence[Anchor], names: Names, parted: Parted
) -> Iterator[Step]:
    """The anchors that read as this form's, until the work begins again."""
    last, moved, taken = first, False, first.table.anchor.last
    vouched = taken
    back: Step | None = None
    passed: list[tuple[int, ...]] = []
    over = _is_over(first)
    for own in later:
        if own.first - vouched > (FARTHEST // 3 if over else FARTHEST):
            break
        if own.first <= taken or not (step := read_step(set_up, own, last, names)):
            continue
        if NO_COLUMN in step.basis or len(set(step.basis)) < len(step.basis):
            continue
        unexplained = 2 * step.wrong_after(last) > step.size
        if unexplained and moved and over:
            continue  # The work is over, and this is some other problem's.
        whole = _is_whole(step) and own.is_labelled >= first.table.anchor.is_labelled
        again = set(step.basis) == set(first.basis)
        foreign = 2 * step.wrong_after(first) > step.size
        if whole and (
            back or (again and (parted(first.table.anchor, own) or (foreign and not moved)))
        ):
            return
        ended = again and any(set_up.truth.outcome(b, w) for b in passed[-2:] for w in (1, -1))
        if whole and again and (moved or ended):
            # A mistake may lead back to the first basis, if the work ends there.
            back, taken = step, own.last
            if ended or not _is_next(last, step):
                return
        elif not back:
            yield step
            if not again and own.is_labelled and _is_next(last, step):
                passed.append(step.basis)
        if whole and (not unexplained or _is_next(last, step)):
            last, moved, over = step, moved or not again, _is_over(step)
            passed += [step.basis] * (not again)
        if whole and not step.wrong:
            taken = own.last
        if not unexplained:
            vouched = own.last
    yield from filter(None, [back])


def _is_next(before: Step, step: Step) -> bool:
    """Too spoiled to know by its numbers, a table may have the next one's place and look."""
    old, new = before.table.anchor, step.table.anchor
    labels = len(set(new.labels) - set(old.labels)) < 2 if old.is_labelled else new.is_full
    alike = step.table.shape == before.table.shape and new.is_labelled == old.is_labelled
    return (
        labels
        and alike
        and new.first - old.last <= MOST_ROWS_BETWEEN // (1 if new.is_labelled else 3)
    )


class _Link(NamedTuple):
    """The best way to a step: its total, the step before, and how far its tableau is explained."""

    total: int
    before: int
    explained: int


def _link(way: _Link, at: int, before: Step, step: Step) -> _Link | None:
    """None where the one cannot follow the other."""
    pivots = len(set(step.basis) - set(before.basis))
    explained = PIVOT - PIVOT * step.wrong_after(before) // step.size
    if 2 * explained < PIVOT:
        follows = pivots == 1 and _is_next(before, step)
        return _Link(way.total + SPOILED, at, 2 * SPOILED) if follows else None
    if before.table.anchor.is_labelled > step.table.anchor.is_labelled:
        # Rough work is as true as a tableau, so with no labels it only bridges a gap, or ends.
        ends = step.truth.outcome(step.basis) and not step.truth.outcome(before.basis)
        return (
            _Link(way.total + (SPOILED if ends and not step.wrong else -1), at, 0)
            if pivots == 1
            else None
        )
    if not pivots:
        level = max(explained, way.explained)
        return _Link(way.total + COPY + level - way.explained, at, level)
    gain = explained - SKIP * (pivots > 1)
    return _Link(way.total + gain, at, explained) if gain > 0 else None


def _follow(set_up: SetUp, first: Step, steps: Sequence[Step]) -> Chain:
    own = [first, *steps]
    start = max(PIVOT - PIVOT * first.wrong // first.size, 0)
    best = {0: _Link(start, -1, start)}
    for at, step in enumerate(own):
        clear = (k for k in reversed(best) if own[k].table.anchor.last < step.table.anchor.first)
        links = (_link(best[k], k, own[k], step) for k in islice(clear, LOOKED_BACK))
        if link := max(filter(None, links), default=None):
            best[at] = link
    path = [max(best, key=lambda k: best[k].total)]
    while path[0]:
        path.insert(0, best[path[0]].before)
    totals = pairwise([0, *(best[k].total for k in path)])
    return Chain(set_up, [own[k] for k in path], [high - low for low, high in totals])


def best_chain(
    anchors: Sequence[Anchor],
    at: int,
    problem: Problem,
    names: Names,
    parted: Parted,
    least: Fraction,
) -> Chain | None:
    """The chain from this anchor, under the reading of it that explains most. At `least` this
    share of the first tableau must be true."""
    chains: list[Chain] = []
    for set_up, first in islice(openings(anchors[at], problem, names), 2 * MOST_OPENINGS):
        if least and first.wrong > (1 - least) * first.size:
            continue
        steps = list(
            islice(_steps(set_up, first, anchors[at + 1 :], names, parted), 4 * MOST_TABLEAUS)
        )
        chains.append(chain := _follow(set_up, first, steps))
        explained = all(gain >= 4 * PIVOT // 5 or gain == COPY for gain in chain.gains)
        over = set_up.truth.outcome(chain.steps[-1].basis)
        headed = first.table.shape.by == "header" and (chain.steps[2:] or over)
        if first.table.shape.by == "header" and 2 * first.wrong > first.size:
            break  # It is another problem's, however it is read.
        if not first.wrong and (headed or (explained and chain.steps[1:]) or not anchors[at + 1 :]):
            return chain
    if not chains:
        return None
    best = max(chains, key=lambda chain: sum(chain.gains))
    cells = [step.rows for step in best.steps]
    rivals = [c for c in chains if c.gains == best.gains and [s.rows for s in c.steps] != cells]
    return best._replace(rivals=tuple(rivals[:3]))
