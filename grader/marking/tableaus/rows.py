"""One written row against the ways that it can be right."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from grader.fitting.truth import Cells, scaled, wrong_cells
from grader.lp.numbers import ONE, ZERO, Value, parts
from grader.records import record
from grader.transcript.cells import Cell

Values = Sequence[Value]
Verdict = tuple[Literal["right", "wrong", "carried", "unsure"], Value]
"""What a cell is, and the exact value that it stands for or was aiming at."""
DRIFT = Fraction(1, 300)


@record
class RowCheck:
    """All values are for the row divided by `scale`.

    `own` is the row that the student works on from: exact where a cell is right or carried,
    and as written where it is wrong. `mended` has the wrong cells put right. `written` keeps
    the roundings too. `unsure` cells hold no number that could be read.
    """

    scale: Fraction
    own: list[Value]
    mended: list[Value]
    written: list[Value]
    wrong: list[int]
    carried: list[int]
    unsure: list[int]


def _written(cells: Cells, own: Values, scale: Fraction) -> list[Value]:
    written = list(own)
    for j, cell in enumerate(cells):
        if cell and cell.value is not None and cell.value is not own[j] and cell.value != own[j]:
            written[j] = cell.value / scale
    return written


def exactly_true(cells: Cells, truth: Values) -> RowCheck | None:
    """The usual case, which needs no second opinion."""
    if wrong_cells(cells, truth):
        return None
    return RowCheck(ONE, list(truth), list(truth), _written(cells, truth, ONE), [], [], [])


def _is_close(cell: Cell, value: Value) -> bool:
    pairs = zip(parts(cell.value or ZERO), parts(value), strict=True)
    room = Fraction(2, 10**cell.places)
    return cell.places > 1 and all(abs(a - b) <= max(room, abs(b) * DRIFT) for a, b in pairs)


class _RowAtScale:
    """A row beside each way that it can be right: by the student's own exact numbers (`follows`),
    by their rounded ones (`drifts`), or truly. The rules are tried on each cell in their order."""

    def __init__(
        self,
        cells: Cells,
        truth: Values | None,
        follows: Sequence[Values],
        drifts: Sequence[Values],
        scale: Fraction,
        places: int,
    ) -> None:
        self.cells, self.truth, self.scale, self.places = cells, truth, scale, places
        every = [(way, self._misses(way)) for way in (*follows, *([truth] if truth else []))]
        self.true_at_scale = scaled(truth or (), scale)
        self.untrue = every[-1][1] if truth else set(range(len(cells)))
        # The way that most of the row took is the one that a wrong cell was aiming at.
        self.ways = sorted(every, key=lambda way: len(way[1]))
        self.aim, missed = self.ways[0]
        self.drifted = [self._misses(way) for way in drifts]
        # A row may be worked out from its own rounded cells, as by multiplying by 0.333.
        self.is_rounded = bool(drifts) or any(
            cell and cell.places and j not in missed and cell.value != self.aim[j] * scale
            for j, cell in enumerate(cells)
        )

    def _misses(self, way: Values) -> set[int]:
        return set(wrong_cells(self.cells, way, self.scale, self.places))

    def _is_true(self, j: int, cell: Cell) -> Verdict | None:
        """The true value, exactly: 7/2."""
        if self.truth and j not in self.untrue and cell.value == self.true_at_scale[j]:
            return "right", self.truth[j]
        return None

    def _follows(self, j: int, cell: Cell) -> Verdict | None:
        """What the student's own numbers give: 9/2, after their 9 for 7."""
        taken = next((way for way, missed in self.ways if j not in missed), None)
        if taken is None and all(j in missed for missed in self.drifted):
            return None
        value = (taken or self.aim)[j]
        carried = self.truth and value != self.truth[j] and j in self.untrue
        return "carried" if carried else "right", value

    def _is_carried_finely(self, j: int, cell: Cell) -> Verdict | None:
        """A wrong decimal that was carried with more places than are shown: 4.52 for 4.5."""
        spoiled = self.truth and self.aim[j] != self.truth[j]
        if spoiled and cell.resembles(self.aim[j] * self.scale, self.places):
            return "carried", self.aim[j]
        return None

    def _is_rounded_otherwise(self, j: int, cell: Cell) -> Verdict | None:
        """Rounded numbers give another last digit by each way of working: 3.33 for 3.34. It may be
        near the true value instead, if the number before was only miscopied."""
        for way in (self.aim, self.truth) if self.is_rounded else ():
            if way and _is_close(cell, way[j] * self.scale):
                return "right", way[j]
        return None

    def _verdict(self, j: int, cell: Cell) -> Verdict:
        rules = (self._is_true, self._follows, self._is_carried_finely, self._is_rounded_otherwise)
        verdict = next(filter(None, (rule(j, cell) for rule in rules)), None)
        return verdict or ("unsure" if cell.value is None else "wrong", self.aim[j])

    def check(self) -> RowCheck:
        own, mended = list(self.aim), list(self.aim)
        columns: dict[str, list[int]] = {"right": [], "wrong": [], "carried": [], "unsure": []}
        for j, cell in enumerate(self.cells):
            if cell is not None:
                kind, mended[j] = self._verdict(j, cell)
                own[j] = (cell.value or ZERO) / self.scale if kind == "wrong" else mended[j]
                columns[kind].append(j)
        written, faults = _written(self.cells, own, self.scale), ("wrong", "carried", "unsure")
        return RowCheck(self.scale, own, mended, written, *(columns[kind] for kind in faults))


def check_row(
    cells: Cells,
    truth: Values | None,
    follows: Sequence[Values],
    drifts: Sequence[Values],
    scales: Sequence[Fraction],
    places: int,
) -> RowCheck:
    """`follows` come from the student's own exact numbers, `drifts` from their rounded ones.
    With nothing to compare it with, a row is taken as written."""
    if not truth and not follows:
        values = _written(cells, [ZERO] * len(cells), ONE)
        return RowCheck(ONE, values, values, values, [], [], [])
    trials = []
    for scale in scales:
        trials.append(check := _RowAtScale(cells, truth, follows, drifts, scale, places).check())
        if not (check.wrong or check.carried):
            break
    return min(trials, key=lambda check: (len(check.wrong), len(check.carried)))
