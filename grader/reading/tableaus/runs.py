"""The runs of tableaus in a file: a chain from each first tableau, and the best of those kept."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import takewhile
from typing import NamedTuple

from grader.lp.numbers import MNumber
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import standard_form
from grader.reading.tableaus.anchors import STATED, Anchor, Statement, find_anchors
from grader.reading.tableaus.chain import PIVOT, Chain, best_chain
from grader.reading.tableaus.equations import equation_rows
from grader.reading.tableaus.rows import NumberRow, table_rows
from grader.reading.tableaus.written import written_run
from grader.reading.work import FoundRun
from grader.transcript.labels import Names, method_named
from grader.transcript.loading import MOST_TABLEAUS
from grader.transcript.place import Line

MOST_STRANGERS = 12
# A run that begins with none of the problem's rows is its work only if this much of it is true.
LEAST_FIT = Fraction(3, 5)
NEARLY_STATED = Fraction(5, 6)


class Found(NamedTuple):
    """`runs` are this problem's; or, if there are none, the likeliest of some other problem's.
    `asides` are those of them that seek the other extreme, and are not marked. `strays` are the
    lines at which tables that look like tableaus, and are in no run, begin. `too_long` are the
    files of runs that are past the limit."""

    runs: list[FoundRun]
    asides: list[FoundRun]
    strays: list[int]
    too_long: list[str]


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


class _Search:
    """Among one kind of rows: those of tables, or those of equations."""

    def __init__(
        self,
        rows: list[NumberRow],
        lines: Sequence[Line],
        headings: Sequence[Method | None],
        problem: Problem,
        names: Names,
    ) -> None:
        self.rows, self.lines, self.headings, self.problem, self.names = (
            rows,
            lines,
            headings,
            problem,
            names,
        )
        self.statement = Statement(problem)
        found = (
            own
            for size in _sizes(problem)
            for own in find_anchors(rows, problem, names, self.statement, size)
        )
        self.anchors = sorted(found, key=lambda own: (own.first, -own.last))
        self.used: set[int] = set()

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
            if len(own.rows) == size and not any(row.at in self.used for row in own.rows):
                yield at

    def _taken(self, chain: Chain) -> FoundRun | None:
        if not (run := written_run(chain, self.rows, self.lines, self.problem, self.names)):
            return None
        self.used |= {at for tableau in run.tableaus for at in tableau.span}
        return replace(run, heading=self.headings[run.tableaus[0].span.start])

    def _with_run(self, chain: Chain) -> list[tuple[Chain, FoundRun]]:
        run = self._taken(chain)
        return [(chain, run)] if run else []

    def _chain(self, at: int, least: Fraction = LEAST_FIT) -> Chain | None:
        """From this anchor, unless one that shares rows with it is more like a first tableau."""

        def merit(own: Anchor) -> tuple[Fraction, bool, bool]:
            return self.statement.share_in(own), own.is_full, own.is_labelled

        own = self.anchors[at]
        later = takewhile(lambda other: other.first <= own.last, self.anchors[at + 1 : at + 50])
        if any(len(other.rows) == len(own.rows) and merit(other) > merit(own) for other in later):
            return None
        return best_chain(self.anchors, at, self.problem, self.names, self._parted, least)

    def _from_earlier(self, chain: Chain, at: int) -> Chain:
        """Rows that were subtracted from each other first show less of the problem than the next
        tableau may."""
        start = self.anchors[at]
        before = (
            k for k in range(at - 1, max(at - 10, -1), -1) if self.anchors[k].last < start.first
        )
        k = next(before, None)
        if (
            k is None
            or self.statement.share_in(start) == 1
            or self.anchors[k].rows[0].at in self.used
        ):
            return chain
        other = self._chain(k) if self.anchors[k].is_full else None
        return (
            other
            if other and other.gains[0] == PIVOT and sum(other.gains) > sum(chain.gains)
            else chain
        )

    def _takes_over(self, chain: Chain, last: Chain) -> bool:
        """Whether a first tableau inside the last run explains what follows it better."""
        kept = last.before(chain.steps[0].table.anchor.first)
        moved = len({frozenset(step.basis) for step in kept.steps}) > 1
        rest = sum(last.gains) - (sum(kept.gains) - chain.gains[0]) * moved
        return bool(kept.steps and chain.steps[1:]) and sum(chain.gains) > rest

    def _adds_variable(self, own: Anchor, run: FoundRun) -> bool:
        """Whether it stands among the run's tableaus with a basic variable that they lack."""
        lacking = any(self.names.is_firm(n) or n == "x0" for n in {*own.labels} - {*run.form.names})
        return lacking and own.rows[0].at in _extent(run)

    def stated(self) -> list[FoundRun]:
        """The runs that begin with the problem's own rows."""
        found: list[tuple[Chain, FoundRun]] = []
        for at in self._starts():
            # After a true start, a table that is only like it is another problem's.
            begun = {r.heading for c, r in found if c.gains[0] == PIVOT and c.steps[1:]}
            again = self.headings[self.anchors[at].rows[0].at] in begun
            least = 1 if again else NEARLY_STATED if begun else STATED
            if found and self._adds_variable(self.anchors[at], found[-1][1]):
                least = STATED
            stated = self.statement.share_in(self.anchors[at]) >= least
            if not (stated and (chain := self._chain(at))):
                continue
            chain = self._from_earlier(chain, at)
            start = chain.steps[0].table.anchor
            if (
                found
                and any(start.labels)
                and found[-1][0].steps[0].table.anchor.is_labelled > start.is_labelled
            ):
                continue  # Rough work may hold the problem's rows too.
            if found and start.rows[0].at in _extent(found[-1][1]):
                if not self._takes_over(chain, found[-1][0]):
                    continue
                self.used -= set(_extent(found[-1][1]))
                kept = found.pop()[0].before(start.first)
                found += self._with_run(kept)
            found += self._with_run(chain)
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


def _ends_opposite(run: FoundRun) -> bool:
    """Whether it is true, and ends where a search for the other extreme would."""
    truth, basis = run.truth, run.tableaus[-1].basis
    return run.fit == 1 and bool(truth.outcome(basis, -1)) and not truth.outcome(basis)


def _headings(lines: Sequence[Line]) -> list[Method | None]:
    """The method that was last named, at each line."""
    found: list[Method | None] = []
    last = None
    for line in lines:
        last = method_named(line.text) or last
        found.append(None if last == "graphical" else last)
    return found


def _extent(run: FoundRun) -> range:
    return range(run.tableaus[0].span.start, run.tableaus[-1].span.stop)


def _length(run: FoundRun) -> int:
    return sum(not tableau.draft for tableau in run.tableaus)


def _is_statement(run: FoundRun, others: Sequence[FoundRun], in_equations: bool) -> bool:
    """A lone first tableau that only sets out the problem for a fuller run under its heading."""
    if _length(run) > 1 or not (in_equations or run.style == "simplex"):
        return False
    if in_equations:
        return bool(others)
    later = (own for own in others if _extent(own).start > _extent(run).start)
    fuller = any(_length(own) > 1 and run.heading in (None, own.heading) for own in later)
    return fuller and not run.truth.outcome(run.tableaus[0].basis)


def _in_both(tables: list[FoundRun], systems: list[FoundRun]) -> list[FoundRun]:
    """Where the steps are given as tables and as equations too, the fuller account is marked."""

    def yields(run: FoundRun, other: FoundRun, margin: int) -> bool:
        one, two = _extent(run), _extent(other)
        return (
            one.start < two.stop and two.start < one.stop and _length(run) < _length(other) + margin
        )

    systems = [r for r in systems if not any(yields(r, other, 1) for other in tables)]
    tables = [r for r in tables if not any(yields(r, other, 0) for other in systems)]
    longer = [run for run in systems if _length(run) > 1]
    systems = [r for r in systems if not _is_statement(r, [*tables, *longer], True)]
    return [*systems, *(r for r in tables if not _is_statement(r, [*tables, *systems], False))]


def find_runs(lines: Sequence[Line], problem: Problem, names: Names) -> Found:
    headings = _headings(lines)
    tables, systems = searches = [
        _Search(rows, lines, headings, problem, names)
        for rows in (
            table_rows(lines, names, len(problem.constraints)),
            equation_rows(lines, names),
        )
    ]
    runs = _in_both(tables.stated(), systems.stated())
    headed = {run.heading for run in runs if _length(run) > 1}
    others = [run for search in searches for run in search.others(headed)]
    own = [r for r in others if r.fit >= LEAST_FIT and r.heading not in headed]
    runs = [run for run in runs if not _is_statement(run, own, False)] + own
    spare = {
        run.heading: replace(run, is_own=False) for run in sorted(others, key=lambda run: run.fit)
    }
    runs += [
        r
        for heading, r in spare.items()
        if not runs or (heading and heading not in {o.heading for o in runs})
    ]
    too_long = [run.tableaus[0].place.file for run in runs if len(run.tableaus) > MOST_TABLEAUS]
    runs = [run for run in runs if len(run.tableaus) <= MOST_TABLEAUS]
    opposite = [run for run in runs if _ends_opposite(run)] if runs[1:] else []
    served = {run.heading for run in runs if run.is_own and run not in opposite}
    asides = [run for run in opposite if run.heading in served]
    used = {k for run in runs for tableau in run.tableaus for k in tableau.span}
    strays = {
        own.rows[0].group: own.rows[0].at
        for own in reversed(tables.anchors)
        if (own.is_full or own.is_labelled)
        and not own.is_worded
        and max(sum(c.is_number for c in row.cells) for row in own.rows)
        > len(problem.variables) + (not own.is_full)
        and not any(row.at in used for row in own.rows)
    }
    runs.sort(key=lambda run: _extent(run).start)
    return Found(runs, asides, sorted(strays.values()), too_long)
