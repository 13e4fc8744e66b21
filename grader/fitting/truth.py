"""How well written rows agree with the true tableau, and so which basis they are in."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, product

from grader.lp.moves import gains, leaving_rows
from grader.lp.numbers import ONE, Value
from grader.lp.problem import Status
from grader.lp.standard_form import NO_COLUMN, StandardForm
from grader.lp.tableau import Tableau
from grader.transcript.cells import Cell

MOST_BASES = 48
Cells = tuple[Cell | None, ...]
"""One for each column of the form, then the right-hand side. None is not written."""


def scaled(values: Sequence[Value], scale: Fraction) -> Sequence[Value]:
    return values if scale is ONE or scale == 1 else [value * scale for value in values]


def wrong_cells(
    cells: Cells, expected: Sequence[Value], scale: Fraction = ONE, places: int = 0
) -> list[int]:
    return [
        j
        for j, (cell, value) in enumerate(zip(cells, scaled(expected, scale), strict=True))
        if cell and not cell.shows(value, places)
    ]


def scales(cells: Cells, basic: int) -> list[Fraction]:
    """What a constraint row may have been multiplied by: its basic entry tells."""
    cell = cells[basic] if basic != NO_COLUMN else None
    entry = cell.value if cell and isinstance(cell.value, Fraction) and cell.value else ONE
    return list(dict.fromkeys([ONE, entry, -ONE]))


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
        if wrong := sum(not c.resembles(v) for c, v in zip(cells, values, strict=True) if c):
            others = (len(wrong_cells(cells, values, k)) for k in scales(cells, basic)[1:])
            total += min(wrong, *others)
    return total


class Truth:
    """The true tableaus of one form, each worked out once."""

    def __init__(self, form: StandardForm) -> None:
        self.form = form
        self._known: dict[tuple[int, ...], Tableau | None] = {}

    def at(self, basis: tuple[int, ...]) -> Tableau | None:
        if basis not in self._known:
            self._known[basis] = None if NO_COLUMN in basis else self.form.tableau_at(basis)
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

    def basis_of(
        self, rows: Sequence[Cells], labels: Sequence[int], before: tuple[int, ...]
    ) -> tuple[int, ...]:
        """Each row's basic column. A label counts unless the numbers speak against it."""
        options = []
        full = any(j != NO_COLUMN and cells[j] for cells, j in zip(rows, labels, strict=True))
        for at, (cells, label) in enumerate(zip(rows, labels, strict=True)):
            units = [
                j
                for j, cell in enumerate(cells[:-1])
                if cell
                and cell.value
                and not any((c := other[j]) and c.value for other in rows if other is not cells)
            ]
            # A label with no column is as it should be only in a condensed table.
            unwritten = label != NO_COLUMN and cells[label] is None and not (units and full)
            ones = [j for j in units if (cell := cells[j]) and cell.value == 1]
            if label == NO_COLUMN and set(labels) != {NO_COLUMN}:
                units = ones
            # Rows are scaled to whole numbers: a fraction under the label is no basic entry.
            entry = (own := cells[label]) and own.value if label in units else None
            if ones and isinstance(entry, Fraction) and entry.denominator != 1:
                options.append([*ones, label])
                continue
            if (label in units or unwritten) and labels.count(label) == 1:
                options.append([label])
                continue
            units.sort(
                key=lambda j: (
                    (cell := cells[j]) is None or cell.value != 1,
                    j not in before,
                    not before and self.form.columns[j].kind != "artificial",
                    -j,
                )
            )
            if label != NO_COLUMN:
                options.append(
                    list(dict.fromkeys([label, *units, *self._unwritten(cells, labels)]))
                )
            elif before:
                # A spoiled row still has its 1, or else keeps its place.
                ones = [j for j, cell in enumerate(cells[:-1]) if cell and cell.value == 1]
                options.append(
                    units or list(dict.fromkeys([*before[at : at + 1], *ones])) or [NO_COLUMN]
                )
            else:
                options.append(units[:1] or [NO_COLUMN])
        every = list(islice(product(*options), MOST_BASES))
        trials = [basis for basis in every if len(set(basis)) == len(basis)] or every[:1]
        if len(trials) == 1:
            return trials[0]
        return min(trials, key=lambda basis: self.misfit(rows, basis))

    @staticmethod
    def _unwritten(cells: Cells, labels: Sequence[int]) -> list[int]:
        """In a condensed table a basic variable has no column."""
        return [j for j, cell in enumerate(cells[:-1]) if cell is None and j not in labels]
