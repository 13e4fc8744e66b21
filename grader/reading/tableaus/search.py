"""The search for first tableaus, and a run from each that no earlier run has used."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, takewhile
from typing import NamedTuple

from grader.lp.numbers import MNumber
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import standard_form
from grader.reading.tableaus.anchors import STATED, Anchor, Statement, find_anchors
from grader.reading.tableaus.chain import PIVOT, Chain, best_chain
from grader.reading.tableaus.rows import NumberRow
from grader.reading.tableaus.written import written_run
from grader.reading.work import FoundRun
from grader.transcript.labels import Names
from grader.transcript.loading import MOST_TABLEAUS
from grader.transcript.place import Line

MOST_STRANGERS = 12
# A run that begins with none of the problem's rows is its work only if this much of it is true.
LEAST_FIT = Fraction(3, 5)
NEARLY_STATED = Fraction(5, 6)


class _Taken(NamedTuple):
    chain: Chain
    run: FoundRun


def extent(run: FoundRun) -> range:
    return range(run.tableaus[0].span.start, run.tableaus[-1].span.stop)


def _file(own: Anchor) -> str:
    return own.rows[0].line.place.file


def _sizes(problem: Problem) -> set[int]:
    """A tableau has a row for each constraint, until redundant equations are dropped."""
    size = len(problem.constraints)
    if sum(row.relation == "=" for row in problem.constraints) < 2:
        return {size}
    form, rank = standard_form(problem), 0
    echelon = form.unpriced
    for i in range(size):
        column = next((j for j in form.real_columns if echelon.rows[i].numerators[j]), None)
        if column is not None:
            echelon, rank = echelon.pivot(i, column), rank + 1
    return {size, rank}


class Search:
    """Among one kind of rows: those of tables, or those of equations. Lines that are `used`
    begin no other run. The search gives up on a file that is `too_long`."""

    def __init__(
        self,
        rows: list[NumberRow],
        lines: Sequence[Line],
        headings: Sequence[Method | None],
        problem: Problem,
        names: Names,
    ) -> None:
        self.rows, self.lines, self.headings = rows, lines, headings
        self.problem, self.names = problem, names
        self.statement = Statement(problem)
        found = (
            own
            for size in _sizes(problem)
            for own in find_anchors(rows, problem, names, self.statement, size)
        )
        self.anchors = sorted(found, key=lambda own: (own.first, -own.last))
        self.used: set[int] = set()
        self.repeated: set[int] = set()
        self.too_long: set[str] = set()

    def _has_m(self, own: Anchor) -> bool:
        near = self.rows[max(own.first - 1, 0) : own.last + 2]
        cells = (c for row in near if row.group == own.rows[0].group for c in row.cells)
        return any(isinstance(cell.value, MNumber) for cell in cells)

    def _parted(self, first: Anchor, again: Anchor) -> bool:
        headings = (self.headings[own.rows[0].at] for own in (first, again))
        return len(set(headings)) > 1 or self._has_m(first) != self._has_m(again)

    def _starts(self) -> Iterator[int]:
        size = len(self.problem.constraints)
        for at, own in enumerate(self.anchors):
            is_free = self.used.isdisjoint(row.at for row in own.rows)
            if len(own.rows) == size and is_free and _file(own) not in self.too_long:
                yield at

    def _taken(self, chain: Chain) -> FoundRun | None:
        if len(chain.steps) > MOST_TABLEAUS:
            self.too_long.add(_file(chain.steps[0].table.anchor))
            return None
        if not (run := written_run(chain, self.rows, self.lines, self.problem, self.names)):
            return None
        self.used |= {at for tableau in run.tableaus for at in tableau.span}
        # Or each repeat of a tableau would begin a chain through all the others.
        repeats = (new for old, new in pairwise(chain.steps) if new.rows == old.rows)
        own = {row.at for step in repeats for row in step.table.anchor.rows}
        self.used |= own
        self.repeated |= own
        return replace(run, heading=self.headings[run.tableaus[0].span.start])

    def _with_run(self, chain: Chain) -> list[_Taken]:
        run = self._taken(chain)
        return [_Taken(chain, run)] if run else []

    def _chain(self, at: int, least: Fraction = LEAST_FIT) -> Chain | None:
        """From this anchor, unless one that shares rows with it is more like a first tableau."""

        def merit(own: Anchor) -> tuple[Fraction, bool, bool]:
            return self.statement.share_in(own), own.is_full, own.is_labelled

        own = self.anchors[at]
        later = takewhile(lambda other: other.first <= own.last, self.anchors[at + 1 : at + 50])
        if any(len(other.rows) == len(own.rows) and merit(other) > merit(own) for other in later):
            return None
        return best_chain(self.anchors, at, self.problem, self.names, self._parted, least)

    def _takes_over(self, chain: Chain, last: Chain) -> bool:
        """Whether a first tableau inside the last run explains what follows it better."""
        kept = last.before(chain.steps[0].table.anchor.first)
        moved = len({frozenset(step.basis) for step in kept.steps}) > 1
        rest = sum(last.gains) - (sum(kept.gains) - chain.gains[0]) * moved
        return bool(kept.steps and chain.steps[1:]) and sum(chain.gains) > rest

    def _adds_variable(self, own: Anchor, run: FoundRun) -> bool:
        """Whether it stands among the run's tableaus with a basic variable that they lack."""
        lacking = any(self.names.is_firm(n) or n == "x0" for n in {*own.labels} - {*run.form.names})
        return lacking and own.rows[0].at in extent(run)

    def _least_stated(self, own: Anchor, found: Sequence[_Taken]) -> Fraction:
        """After a true start, a table that is only like it is another problem's."""
        begun = {r.heading for c, r in found if c.gains[0] == PIVOT and c.steps[1:]}
        if not begun or self._adds_variable(own, found[-1].run):
            return STATED
        return Fraction(1) if self.headings[own.rows[0].at] in begun else NEARLY_STATED

    def _after(self, last: _Taken, chain: Chain) -> list[_Taken]:
        """What stands of the last run and of a new chain, which may begin inside it."""
        start, first = chain.steps[0].table.anchor, last.chain.steps[0].table.anchor
        if any(start.labels) and first.is_labelled > start.is_labelled:
            return [last]  # Rough work may hold the problem's rows too.
        if start.rows[0].at not in extent(last.run):
            return [last, *self._with_run(chain)]
        if not self._takes_over(chain, last.chain):
            return [last]
        self.used -= set(extent(last.run))
        return [*self._with_run(last.chain.before(start.first)), *self._with_run(chain)]

    def stated(self) -> list[FoundRun]:
        """The runs that begin with the problem's own rows."""
        found: list[_Taken] = []
        for at in self._starts():
            own = self.anchors[at]
            is_stated = self.statement.share_in(own) >= self._least_stated(own, found)
            if is_stated and (chain := self._chain(at)):
                found += self._after(found.pop(), chain) if found else self._with_run(chain)
        return [run for _, run in found if run.tableaus[1:] or run.tableaus[0].estimates]

    def others(self, served: Collection[Method | None]) -> Iterator[FoundRun]:
        """Runs that begin midway, or are another problem's. Once some headings are `served`,
        only the first run under each of the others is wanted."""
        tries, done = 0, set(served)
        for at in self._starts():
            own = self.anchors[at]
            named = own.rows[0].header and all(map(self.names.is_firm, own.labels))
            heading = self.headings[own.rows[0].at]
            if not (own.is_full or named) or (served and heading in (None, *done)):
                continue
            if (tries := tries + 1) > MOST_STRANGERS:
                return
            run = self._taken(chain) if (chain := self._chain(at, Fraction(0))) else None
            if run and any(tableau.estimates for tableau in run.tableaus):
                done.add(heading)
                yield run
