"""Anchors: the neighbouring rows that could be a tableau's constraint rows.

Rows show it by a unit column each, by a variable's name each, or by holding the problem's own
numbers. Which of them truly are tableaus is left to the chain.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby, takewhile
from math import gcd
from operator import ge
from typing import NamedTuple

from grader.fitting.body import unit_columns
from grader.lp.notation import plain
from grader.lp.problem import Problem
from grader.reading.tableaus.rows import NumberRow
from grader.transcript.labels import Names, is_sum_or_estimate, squeezed

MOST_MARGINS = 30
MOST_LINES_BETWEEN = 4
# The share of a constraint's numbers, over all constraints, that a first tableau must hold.
STATED = Fraction(2, 3)
_WORD = re.compile(r"[^\W\d_]{4}")
_RANGE = re.compile(r"\[[^;]+;[^;]+[])]|\([-−]∞;[^;]+")
_RELATIONS = {"<=", ">=", "≤", "≥", "<", ">", "⩽", "⩾"}

Size = tuple[int, int]
"""A number without its sign, as numerator and denominator: quicker than a fraction."""


class Anchor(NamedTuple):
    """`first` and `last` are positions among all the rows. `units` has each row's unit columns."""

    rows: tuple[NumberRow, ...]
    first: int
    last: int
    units: tuple[tuple[int, ...], ...]
    label_column: int | None
    labels: tuple[str, ...]

    @property
    def is_full(self) -> bool:
        return all(self.units)

    @property
    def is_worded(self) -> bool:
        """Whether each row has a word, as in the statement's table of data."""
        return all(
            any(_WORD.search(plain(c.text)) for c in row.cells if c.value is None)
            for row in self.rows
        )

    @property
    def is_labelled(self) -> bool:
        return len(set(self.labels) - {""}) == len(self.labels)


def _label_column(rows: Sequence[NumberRow], units: Sequence[Sequence[int]]) -> int | None:
    """The column with a name for most rows. Of two, the one that names the unit columns."""
    merit: Counter[int] = Counter()
    for row, own in zip(rows, units, strict=True):
        heads = row.header.names if row.header else ()
        basic = [heads[k] for k in own if k < len(heads)]
        merit.update({k: 1 + (name in basic) for k, name in enumerate(row.names) if name})
    return max(merit, key=lambda k: (merit[k], -k), default=None)


def anchor(rows: Sequence[NumberRow], first: int, last: int) -> Anchor:
    units = unit_columns([row.cells for row in rows])
    at = _label_column(rows, units)
    labels = (row.names[at] if at is not None and at < len(row.names) else None for row in rows)
    return Anchor(tuple(rows), first, last, units, at, tuple(name or "" for name in labels))


def _sizes(values: Iterable[object]) -> list[Size]:
    return [(abs(v.numerator), v.denominator) for v in values if type(v) is Fraction and v]


def _held(wanted: Sequence[Size], own: Sequence[Size]) -> int:
    """How many of a constraint's numbers a row holds, up to sign and scale."""

    def count(above: int, below: int) -> int:
        spare = list(own)
        for top, bottom in wanted:
            common = gcd(top * above, bottom * below)
            if (size := (top * above // common, bottom * below // common)) in spare:
                spare.remove(size)
        return len(own) - len(spare)

    if (held := count(1, 1)) == len(wanted) or len(wanted) < 2:
        return held
    top, bottom = wanted[-1]
    return (
        len(wanted) if any(count(a * bottom, b * top) == len(wanted) for a, b in {*own}) else held
    )


class Statement:
    """Tells how much of the problem's constraints an anchor holds, as a first tableau would."""

    def __init__(self, problem: Problem) -> None:
        rows = ((*own.coefficients, own.rhs) for own in problem.constraints)
        self._wanted = list(map(_sizes, rows))
        self._known: dict[int, list[int]] = {}

    def _counts(self, row: NumberRow) -> list[int]:
        if id(row) not in self._known:
            own = _sizes(cell.value for cell in row.cells)
            self._known[id(row)] = [_held(wanted, own) for wanted in self._wanted]
        return self._known[id(row)]

    def share_in(self, own: Anchor) -> Fraction:
        """Each row stands for one constraint."""
        pairs = sorted(
            (len(self._wanted[i]) - held, -held, at, i)
            for at, row in enumerate(own.rows)
            for i, held in enumerate(self._counts(row))
        )
        matched: dict[int, int] = {}
        total = 0
        for _, held, at, i in pairs:
            if at not in matched and i not in matched.values():
                matched[at], total = i, total - held
        return Fraction(total, max(sum(map(len, self._wanted)), 1))


def _could_be_constraint(row: NumberRow, names: Names, widest: int) -> bool:
    """Not the objective by name, nor an inequality, nor a range of values, nor absurdly wide."""
    words = [cell.text for cell in row.cells if cell.value is None]
    objective = names.objective not in names.own and any(
        squeezed(w.partition("=")[0]).lstrip("-").lower() == names.objective for w in words
    )
    told = objective or any(
        w in _RELATIONS or is_sum_or_estimate(w) or _RANGE.fullmatch(w) for w in words
    )
    return not told and sum(cell.is_number for cell in row.cells) <= widest


def _hang_together(own: Anchor, heights: Counter[int]) -> bool:
    """In one table, or in two pieces of one that a page's end or a remark has parted."""
    rows, first, last = own.rows, own.rows[0], own.rows[-1]
    if first.group == last.group:
        return True
    heads = {row.header and row.header.names for row in rows}
    close = last.at - first.at < len(rows) * 2 + MOST_LINES_BETWEEN
    sure = own.is_labelled or (own.is_full and not any(own.labels))
    return (
        sure
        and close
        and len(heads) == 1
        and min(heights[first.group], heights[last.group]) < len(rows)
    )


def _choices(rows: Sequence[NumberRow], usable: list[int], size: int) -> Iterator[tuple[int, ...]]:
    """Rows that follow each other; and named rows with a line of rough work among them."""
    for _, run in groupby(enumerate(usable), lambda pair: pair[1] - pair[0]):
        own = [k for _, k in run]
        yield from (tuple(own[k : k + size]) for k in range(len(own) - size + 1))
        named = [k for k in own if any(rows[k].names)]
        for k in range(len(named) - size + 1):
            if named[k + size - 1] - named[k] == size:
                yield tuple(named[k : k + size])


def _look(own: Anchor, headed: Collection[str | None], names: Names) -> tuple[int, ...]:
    """How many rows have a variable's name; a unit column; a 1 there; and that name over it."""
    header = own.rows[0].header
    heads = dict(enumerate(header.names)) if header else {}
    named = sum(bool(n) and (n in headed or not names.is_objective(n)) for n in set(own.labels))
    if header and own.is_labelled and not set(own.labels) & set(header.names):
        return named, len(own.rows), len(own.rows), 0  # A condensed table has no unit columns.
    rows = list(zip(own.rows, own.labels, own.units, strict=True))
    return (
        named,
        sum(map(bool, own.units)),
        sum(any(row.cells[k].value == 1 for k in units) for row, _, units in rows),
        sum(any(heads.get(k) == label for k in units) for _, label, units in rows),
    )


def _unrivalled(found: list[Anchor], look: Callable[[Anchor], tuple[int, ...]]) -> Iterator[Anchor]:
    """Without those that share rows with one that looks more like a tableau in every way."""
    looks = list(map(look, found))
    for at, (own, mine) in enumerate(zip(found, looks, strict=True)):
        reach = 2 * len(own.rows) + 1
        near = slice(max(at - reach, 0), at + reach)
        if not any(
            other.first <= own.last and own.first <= other.last and all(map(ge, theirs, mine))
            for other, theirs in zip(found[near], looks[near], strict=True)
            if theirs != mine
        ):
            yield own


def _has_objective_row(own: Anchor, headed: Collection[str | None], names: Names) -> bool:
    """Phase 1's objective row can pass for a constraint. It has a unit column, if the objective has
    a column before the variables'; and with one constraint, that constraint's very numbers."""
    label, header = own.labels[0], own.rows[0].header
    if len(own.rows) == 1 and label not in headed and not names.is_firm(label):
        return names.is_objective(label)
    before = takewhile(lambda name: not names.is_firm(name), header.names if header else ())
    columns = {k for k, name in enumerate(before) if name and names.is_objective(name)}
    rows = zip(own.rows, own.units, strict=True)
    return any(row.cells[k].value in (1, -1) for row, units in rows for k in columns & {*units})


def find_anchors(
    rows: Sequence[NumberRow], problem: Problem, names: Names, stated: Statement, size: int
) -> list[Anchor]:
    """Those of `size` rows, in the file's order. They may overlap."""
    widest = 2 * (len(problem.variables) + len(problem.constraints)) + MOST_MARGINS
    usable = [k for k, row in enumerate(rows) if _could_be_constraint(row, names, widest)]
    heights = Counter(row.group for row in rows)
    choices = sorted(_choices(rows, usable, size)) if size else ()
    every = (anchor([rows[k] for k in choice], choice[0], choice[-1]) for choice in choices)
    found = [own for own in every if _hang_together(own, heights)]
    headed = {name for row in rows if row.header for name in row.header.names}
    found = [own for own in found if not _has_objective_row(own, headed, names)]
    return [
        own
        for own in _unrivalled(found, lambda own: _look(own, headed, names))
        if own.is_labelled or own.units.count(()) < min(2, size) or stated.share_in(own) >= STATED
    ]
