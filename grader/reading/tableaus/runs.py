"""The runs of tableaus in a file: which of those that were found are this problem's."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.lp.problem import Method, Problem
from grader.reading.tableaus.anchors import Anchor
from grader.reading.tableaus.equations import equation_rows
from grader.reading.tableaus.rows import table_rows
from grader.reading.tableaus.search import LEAST_FIT, Search, extent
from grader.reading.work import FoundRun
from grader.transcript.labels import Names, method_named
from grader.transcript.place import Line


class Found(NamedTuple):
    """`runs` are this problem's; or, if there are none, the likeliest of some other problem's.
    `asides` are those of them that seek the other extreme, and are not marked. `strays` are the
    lines at which tables that look like tableaus, and are in no run, begin. `too_long` are the
    files of runs that are past the limit."""

    runs: list[FoundRun]
    asides: list[FoundRun]
    strays: list[int]
    too_long: list[str]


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


def _length(run: FoundRun) -> int:
    return sum(not tableau.draft for tableau in run.tableaus)


def _is_statement(run: FoundRun, others: Sequence[FoundRun], in_equations: bool) -> bool:
    """A lone first tableau that only sets out the problem for a fuller run under its heading."""
    if _length(run) > 1 or not (in_equations or run.style == "simplex"):
        return False
    if in_equations:
        return bool(others)
    later = (own for own in others if extent(own).start > extent(run).start)
    fuller = any(_length(own) > 1 and run.heading in (None, own.heading) for own in later)
    return fuller and not run.truth.outcome(run.tableaus[0].basis)


def _in_both(tables: list[FoundRun], systems: list[FoundRun]) -> list[FoundRun]:
    """Where the steps are given as tables and as equations too, the fuller account is marked."""

    def yields(run: FoundRun, other: FoundRun, margin: int) -> bool:
        one, two = extent(run), extent(other)
        return (
            one.start < two.stop and two.start < one.stop and _length(run) < _length(other) + margin
        )

    systems = [r for r in systems if not any(yields(r, other, 1) for other in tables)]
    tables = [r for r in tables if not any(yields(r, other, 0) for other in systems)]
    longer = [run for run in systems if _length(run) > 1]
    systems = [r for r in systems if not _is_statement(r, [*tables, *longer], True)]
    return [*systems, *(r for r in tables if not _is_statement(r, [*tables, *systems], False))]


def _with_others(stated: list[FoundRun], searches: Sequence[Search]) -> list[FoundRun]:
    """A heading with no run from the start takes one that begins midway; failing that, the
    likeliest of another problem's."""
    served = {run.heading for run in stated if _length(run) > 1}
    others = [run for search in searches for run in search.others(served)]
    own = [run for run in others if run.fit >= LEAST_FIT and run.heading not in served]
    runs = [run for run in stated if not _is_statement(run, own, False)] + own
    headings = {run.heading for run in runs}
    likeliest = {run.heading: run for run in sorted(others, key=lambda run: run.fit)}
    spare = (run for at, run in likeliest.items() if not runs or at not in (None, *headings))
    return [*runs, *(replace(run, is_own=False) for run in spare)]


def _asides(runs: Sequence[FoundRun]) -> list[FoundRun]:
    opposite = [run for run in runs if _ends_opposite(run)] if runs[1:] else []
    served = {run.heading for run in runs if run.is_own and run not in opposite}
    return [run for run in opposite if run.heading in served]


def _looks_like_tableau(own: Anchor, problem: Problem) -> bool:
    width = max(sum(cell.is_number for cell in row.cells) for row in own.rows)
    is_wide = width > len(problem.variables) + (not own.is_full)
    return is_wide and (own.is_full or own.is_labelled) and not own.is_worded


def _strays(tables: Search, runs: Sequence[FoundRun]) -> list[int]:
    used = tables.repeated | {at for run in runs for tableau in run.tableaus for at in tableau.span}
    unused = (own for own in tables.anchors if used.isdisjoint(row.at for row in own.rows))
    first_lines: dict[int, int] = {}
    for own in unused:
        if _looks_like_tableau(own, tables.problem):
            first_lines.setdefault(own.rows[0].group, own.rows[0].at)
    return sorted(first_lines.values())


def find_runs(lines: Sequence[Line], problem: Problem, names: Names) -> Found:
    headings, size = _headings(lines), len(problem.constraints)
    tables = Search(table_rows(lines, names, size), lines, headings, problem, names)
    systems = Search(equation_rows(lines, names), lines, headings, problem, names)
    runs = _with_others(_in_both(tables.stated(), systems.stated()), (tables, systems))
    runs.sort(key=lambda run: extent(run).start)
    too_long = sorted(tables.too_long | systems.too_long)
    return Found(runs, _asides(runs), _strays(tables, runs), too_long)
