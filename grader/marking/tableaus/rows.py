"""One written row against the ways that it can be right."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.fitting.truth import Cells, wrong_cells
from grader.lp.numbers import ONE, ZERO, Value, parts
from grader.transcript.cells import Cell

Values = Sequence[Value]
DRIFT = Fraction(1, 300)


@dataclass(frozen=True, slots=True)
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
    return [
        cell.value / scale if cell and cell.value is not None and cell.value != value else value
        for cell, value in zip(cells, own, strict=True)
    ]


def exactly_true(cells: Cells, truth: Values) -> RowCheck | None:
    """The usual case, which needs no second opinion."""
    if wrong_cells(cells, truth):
        return None
    return RowCheck(ONE, list(truth), list(truth), _written(cells, truth, ONE), [], [], [])


def _is_close(cell: Cell, value: Value) -> bool:
    pairs = zip(parts(cell.value or ZERO), parts(value), strict=True)
    room = Fraction(2, 10**cell.places)
    return cell.places > 1 and all(abs(a - b) <= max(room, abs(b) * DRIFT) for a, b in pairs)


def _at_scale(
    cells: Cells,
    truth: Values | None,
    follows: Sequence[Values],
    drifts: Sequence[Values],
    scale: Fraction,
    places: int,
) -> RowCheck:
    ways = [*follows, *([truth] if truth else [])]
    misses = [set(wrong_cells(cells, way, scale, places)) for way in ways]
    drifted = [set(wrong_cells(cells, way, scale, places)) for way in drifts]
    # The way that most of the row took is the one that a wrong cell was aiming at.
    order = sorted(range(len(ways)), key=lambda k: len(misses[k]))
    own, mended = list(ways[order[0]]), list(ways[order[0]])
    # A row may be worked out from its own rounded cells, as by multiplying by 0.333.
    is_rounded = bool(drifts) or any(
        cell and cell.places and j not in misses[order[0]] and cell.value != own[j] * scale
        for j, cell in enumerate(cells)
    )
    wrong, carried, unsure = [], [], []
    for j, cell in enumerate(cells):
        if cell is None:
            continue
        taken = next((k for k in order if j not in misses[k]), None)
        if truth and j not in misses[-1] and (cell.value == truth[j] * scale or taken is None):
            own[j] = mended[j] = truth[j]
        elif taken is not None or any(j not in missed for missed in drifted):
            own[j] = mended[j] = ways[order[0] if taken is None else taken][j]
            if truth and own[j] != truth[j] and j in misses[-1]:
                carried.append(j)
        elif truth and own[j] != truth[j] and cell.resembles(own[j] * scale, places):
            carried.append(j)  # A wrong decimal may have been carried with more places than shown.
        elif is_rounded and _is_close(cell, own[j] * scale):
            pass  # Rounded numbers give another last digit by each way of working.
        elif is_rounded and truth and _is_close(cell, truth[j] * scale):
            own[j] = mended[j] = truth[j]  # The number before was only miscopied.
        elif cell.value is None:
            unsure.append(j)
        else:
            wrong.append(j)
            own[j] = cell.value / scale
    return RowCheck(scale, own, mended, _written(cells, own, scale), wrong, carried, unsure)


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
    trials = (_at_scale(cells, truth, follows, drifts, scale, places) for scale in scales)
    return min(trials, key=lambda check: (len(check.wrong), len(check.carried)))
