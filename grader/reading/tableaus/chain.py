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


class _Trail:
    """The anchors after a first tableau that read as its form's, until the work begins again.

    `last` is the tableau that the work has reached, and `passed` the bases on the way. Rows up to
    `taken` are spoken for, and those up to `vouched` are explained."""

    def __init__(self, set_up: SetUp, first: Step, names: Names, parted: Parted) -> None:
        self.set_up, self.first, self.names, self.parted = set_up, first, names, parted
        self.last, self.over, self.moved = first, _is_over(first), False
        self.taken = self.vouched = first.table.anchor.last
        self.passed: list[tuple[int, ...]] = []

    def _is_too_far(self, own: Anchor) -> bool:
        return own.first - self.vouched > (FARTHEST // 3 if self.over else FARTHEST)

    def _read(self, own: Anchor) -> Step | None:
        step = (
            read_step(self.set_up, own, self.last, self.names) if own.first > self.taken else None
        )
        if not step or NO_COLUMN in step.basis or len(set(step.basis)) < len(step.basis):
            return None
        # Once the work is over, what does not follow from it is some other problem's.
        return None if self.moved and self.over and not self._follows(step) else step

    def _follows(self, step: Step) -> bool:
        return 2 * step.wrong_after(self.last) <= step.size

    def _is_full(self, step: Step) -> bool:
        """Whether it is a tableau like the first, and no half-step or rough work."""
        return (
            _is_whole(step) and step.table.anchor.is_labelled >= self.first.table.anchor.is_labelled
        )

    def _is_at_start(self, step: Step) -> bool:
        return set(step.basis) == set(self.first.basis)

    def _has_ended(self) -> bool:
        """Whether it has just passed through either extreme."""
        return any(self.set_up.truth.outcome(b, way) for b in self.passed[-2:] for way in (1, -1))

    def _is_fresh_start(self, step: Step) -> bool:
        """Of a full tableau at the first basis."""
        first = self.first
        foreign = not self.moved and 2 * step.wrong_after(first) > step.size
        astray = self.moved and not _is_next(self.last, step)
        parted = self.parted(first.table.anchor, step.table.anchor)
        return parted or foreign or astray or self._has_ended()

    def _pass(self, step: Step, is_full: bool) -> None:
        follows, is_new, end = (
            self._follows(step),
            not self._is_at_start(step),
            step.table.anchor.last,
        )
        if is_full and (follows or _is_next(self.last, step)):
            self.last, self.over, self.moved = step, _is_over(step), self.moved or is_new
            if is_new:
                self.passed.append(step.basis)
        if is_full and not step.wrong:
            self.taken = end
        if follows:
            self.vouched = end

    def steps(self, later: Sequence[Anchor]) -> Iterator[Step]:
        # A mistake may lead back to the first basis. That tableau counts if the work ends there.
        back: Step | None = None
        for own in later:
            if self._is_too_far(own):
                break
            if not (step := self._read(own)):
                continue
            is_full, again = self._is_full(step), self._is_at_start(step)
            if is_full and (back or (again and self._is_fresh_start(step))):
                return
            if is_full and again and self.moved:
                back, self.taken = step, own.last
            elif not back:
                yield step
                if not again and own.is_labelled and _is_next(self.last, step):
                    self.passed.append(step.basis)
            self._pass(step, is_full)
        if back:
            yield back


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
        trail = _Trail(set_up, first, names, parted).steps(anchors[at + 1 :])
        steps = list(islice(trail, 2 * MOST_TABLEAUS))
        chains.append(chain := _follow(set_up, first, steps))
        explained = all(gain >= 4 * PIVOT // 5 or gain == COPY for gain in chain.gains)
        over = set_up.truth.outcome(chain.steps[-1].basis)
        headed = first.table.shape.by == "header" and (chain.steps[2:] or over)
        if first.table.shape.by == "header" and 2 * first.wrong > first.size:
            break  # It is another problem's, however it is read.
        if len(chain.steps) > MOST_TABLEAUS:
            return chain
        if not first.wrong and (headed or (explained and chain.steps[1:]) or not anchors[at + 1 :]):
            return chain
    if not chains:
        return None
    best = max(chains, key=lambda chain: sum(chain.gains))
    cells = [step.rows for step in best.steps]
    rivals = [c for c in chains if c.gains == best.gains and [s.rows for s in c.steps] != cells]
    return best._replace(rivals=tuple(rivals[:3]))
