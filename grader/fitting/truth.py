"""How well written rows agree with the true tableau, and so which basis they are in."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from grader.lp.moves import gains, leaving_rows
from grader.lp.numbers import ONE, Value
from grader.lp.problem import Status
from grader.lp.standard_form import NO_COLUMN, StandardForm
from grader.lp.tableau import Tableau
from grader.transcript.cells import Cell

Cells = tuple[Cell | None, ...]
"""One for each column of the form, then the right-hand side. None is not written."""
_MINUS_ONE = -ONE


def scaled(values: Sequence[Value], scale: Fraction) -> Sequence[Value]:
    return values if scale is ONE or scale == 1 else [value * scale for value in values]


def wrong_cells(
    cells: Cells, expected: Sequence[Value], scale: Fraction = ONE, places: int = 0
) -> list[int]:
    return [
        j
        for j, (cell, value) in enumerate(zip(cells, scaled(expected, scale), strict=True))
        if cell and cell.value is not value and not cell.shows(value, places)
    ]


def scales(cells: Cells, basic: int) -> list[Fraction]:
    """What a constraint row may have been multiplied by: its basic entry tells."""
    cell = cells[basic] if basic != NO_COLUMN else None
    entry = cell.value if cell else None
    if entry is ONE or not isinstance(entry, Fraction) or entry in (0, 1, -1):
        return [ONE, _MINUS_ONE]
    return [ONE, entry, _MINUS_ONE]


def common_factor(cells: Cells, values: Sequence[Value | None]) -> Fraction | None:
    """What the values were multiplied by to give the cells. One number alone shows nothing."""
    pairs = [(a, b) for a, b in zip(cells, values, strict=True) if a and b is not None]
    telling = [
        (a.value, b)
        for a, b in pairs
        if isinstance(a.value, Fraction) and isinstance(b, Fraction) and b
    ]
    if len(telling) < 2:
        return None
    factor = telling[0][0] / telling[0][1]
    multiples = scaled([b for _, b in pairs], factor)
    return (
        factor if all(a.resembles(b) for (a, _), b in zip(pairs, multiples, strict=True)) else None
    )


def misfit(rows: Sequence[Cells], basis: Sequence[int], tableau: Tableau | None) -> int:
    """How many cells differ from the tableau's, with each row at its best scale."""
    if tableau is None:
        return sum(cell is not None for cells in rows for cell in cells)
    total = 0
    for cells, basic, row in zip(rows, basis, tableau.rows, strict=True):
        values = row.values()
        pairs = zip(cells, values, strict=True)
        if wrong := len([c for c, v in pairs if c and c.value is not v and not c.resembles(v)]):
            others = (len(wrong_cells(cells, values, k)) for k in scales(cells, basic)[1:])
            total += min(wrong, *others)
    return total


class Truth:
    """The true tableaus of one form, each worked out once."""

    def __init__(self, form: StandardForm) -> None:
        self.form = form
        self._known: dict[tuple[int, ...], Tableau | None] = {}
        self._latest: Tableau | None = None

    def _worked_out(self, basis: tuple[int, ...]) -> Tableau | None:
        """The next basis asked for is mostly one pivot from the last."""
        if len(basis) != len(self.form.row_signs):
            return self.form.tableau_at(basis)
        tableau = self._latest.moved_to(basis) if self._latest else self.form.tableau_at(basis)
        self._latest = tableau or self._latest
        return tableau

    def at(self, basis: tuple[int, ...]) -> Tableau | None:
        if basis not in self._known:
            self._known[basis] = None if NO_COLUMN in basis else self._worked_out(basis)
        return self._known[basis]

    def misfit(self, rows: Sequence[Cells], basis: tuple[int, ...]) -> int:
        """How many cells differ from the true tableau."""
        return misfit(rows, basis, self.at(basis))

    def outcome(self, basis: tuple[int, ...], way: int = 1) -> Status | None:
        """What a feasible basis proves; with `way` -1, of the other extreme."""
        true = self.at(basis)
        if true is None or true.w.numerators[-1] or any(r.numerators[-1] < 0 for r in true.rows):
            return None
        rates = gains(true, "z", way * self.form.problem.direction, self.form.real_columns)
        if any(not leaving_rows(true, column) for column in rates):
            return "unbounded"
        return None if rates else "optimal"

    def is_optimal(self, basis: tuple[int, ...]) -> bool:
        return self.outcome(basis) == "optimal"


@lru_cache(maxsize=16)
def truth_of(form: StandardForm) -> Truth:
    """The reader and then the marker ask for the same tableaus."""
    return Truth(form)
