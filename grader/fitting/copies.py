"""Which of the copies of one tableau is marked.

Half-steps and repeats are free. Where finished copies disagree, the last stands, as a correction
does. Which of them is true plays no part in that: to write several guesses gains nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from grader.fitting.body import Body
from grader.fitting.steps import Step
from grader.fitting.truth import Cells, common_factor
from grader.fitting.written import WrittenTableau
from grader.lp.numbers import ONE
from grader.lp.standard_form import NO_COLUMN
from grader.transcript.cells import Cell
from grader.transcript.model import TableauText

Spot = tuple[object, int]
"""A row, by its basic variable or its meaning, and a column."""


class Copy(NamedTuple):
    """`at` is its position in the run."""

    at: int
    tableau: WrittenTableau
    step: Step[Body]
    wrong_estimates: int


def _is_ratio(written: Cell, rhs: Cell, entry: Cell) -> bool:
    if isinstance(rhs.value, Fraction) and isinstance(entry.value, Fraction) and entry.value:
        return written.resembles(rhs.value / entry.value)
    return False


def with_ratios_apart(copy: TableauText, first: TableauText) -> TableauText:
    """A tableau may be written again with one column's ratios over its right-hand sides."""
    if [(r.label, r.cells) for r in copy.rows] != [(r.label, r.cells) for r in first.rows]:
        return copy
    pairs = list(zip(copy.rows, first.rows, strict=True))
    changed = [(new, old) for new, old in pairs if new.rhs.value != old.rhs.value]
    columns = range(len(copy.columns) if changed else 0)
    if not any(all(_is_ratio(a.rhs, b.rhs, b.cells[j]) for a, b in changed) for j in columns):
        return copy
    rows = (replace(a, rhs=b.rhs, ratio=a.rhs) if (a, b) in changed else a for a, b in pairs)
    return replace(copy, rows=tuple(rows))


def _is_finished(tableau: WrittenTableau) -> bool:
    """A half-step has a basic column that is not yet cleared, or a row that is not yet written."""
    if NO_COLUMN in tableau.basis:
        return False
    for row in tableau.every_row:
        others = (j for own, j in zip(tableau.rows, tableau.basis, strict=True) if own is not row)
        if any((cell := row.cells[j]) and cell.value for j in others):
            return False
    return all(any(cell and cell.text for cell in row.cells) for row in tableau.rows)


def _rows(tableau: WrittenTableau) -> dict[object, Cells]:
    rows: dict[object, Cells] = {row.basic: row.cells for row in tableau.rows}
    return rows | {row.meaning: row.cells for row in tableau.estimates}


def _is_same(one: Cell | None, other: Cell | None) -> bool:
    """A number may be given exactly, and then again rounded."""
    if not (one and other) or one.value is None or other.value is None:
        return True
    return one.resembles(other.value) or other.resembles(one.value)


def _is_rescaled(one: Cells, other: Cells) -> bool:
    """As the next pivot row is, once it is divided. The pivot itself may then be anything."""
    values = [cell.value if cell and cell.text else None for cell in other]
    spared = ([*values[:j], None, *values[j + 1 :]] for j in range(len(values)))
    return any(common_factor(one, own) not in (None, Fraction(0), ONE) for own in (values, *spared))


def _differences(one: WrittenTableau, other: WrittenTableau) -> Iterator[Spot]:
    theirs = _rows(other)
    for name, cells in _rows(one).items():
        pairs = enumerate(zip(cells, theirs.get(name, ()), strict=False))
        unlike = [j for j, (a, b) in pairs if not _is_same(a, b)]
        if unlike and not _is_rescaled(cells, theirs[name]):
            yield from ((name, j) for j in unlike)


def _versions(finished: Sequence[WrittenTableau]) -> int:
    """How many different values the most doubtful cell is given."""
    doubtful = {spot for own in finished[:-1] for spot in _differences(own, finished[-1])}
    every = [_rows(tableau) for tableau in finished]

    def values(name: object, j: int) -> set[object]:
        cells = (rows[name][j] for rows in every if name in rows)
        return {cell.value for cell in cells if cell and cell.text}

    return max((len(values(*spot)) for spot in doubtful), default=1)


def _standing(copies: list[Copy]) -> tuple[list[Copy], int]:
    """Without those that a later one replaces; and how many versions there were."""
    finished = [own for own in copies if _is_finished(own.tableau)]
    last = finished[-1:]
    replaced = {a.at for a in finished for b in last if any(_differences(a.tableau, b.tableau))}
    versions = _versions([own.tableau for own in finished]) if replaced else 1
    return [own for own in copies if own.at not in replaced], versions


def _fullest(copies: list[Copy], before: Copy | None, after: Copy | None) -> Copy:
    """Of half-steps and copies that agree, the one that is furthest from half done."""

    def faults(copy: Copy) -> tuple[int, int]:
        step, names = copy.step, copy.step.truth.form.names
        own = step.wrong_after(before.step) if before else step.wrong
        own += sum(row.label not in ("", names[row.basic]) for row in copy.tableau.rows)
        passed_on = after.step.wrong_after(step) if after else 0
        # The next pivot is made from the last copy; the answer follows the first.
        return own + passed_on + copy.wrong_estimates, -copy.at if after else copy.at

    return min(copies, key=faults)


def _by_objective(copies: list[Copy]) -> list[list[Copy]]:
    """Phase 2 begins with the basis that phase 1 ends with, and is no copy of it."""
    kinds: dict[tuple[bool, bool], list[Copy]] = {}
    for copy in [own for own in copies if own.tableau.estimates] or copies:
        kinds.setdefault((copy.tableau.shows_z, copy.tableau.shows_w), []).append(copy)
    return list(kinds.values())


def marked_copies(run: Sequence[Copy]) -> dict[int, int]:
    """The positions of the tableaus to mark, each with the number of its versions."""
    groups = [list(own) for _, own in groupby(run, lambda copy: set(copy.step.basis))]
    marked: dict[int, int] = {}
    before = None
    for group, following in zip(groups, [*groups[1:], None], strict=True):
        chosen = []
        for copies in _by_objective(group):
            standing, versions = _standing(copies) if copies[1:] else (copies, 1)
            after = following[0] if following else None
            chosen.append(_fullest(standing, before, after) if standing[1:] else standing[0])
            marked[chosen[-1].at] = versions
        before = max(chosen, key=lambda copy: copy.at)
    return dict(sorted(marked.items()))
