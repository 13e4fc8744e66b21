"""Which variable is basic in each row. A label counts unless the numbers speak against it."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import islice, product
from typing import NamedTuple

from grader.fitting.truth import Cells, Truth
from grader.lp.standard_form import NO_COLUMN, StandardForm

MOST_BASES = 48


def _is_one(cells: Cells, j: int) -> bool:
    return (cell := cells[j]) is not None and cell.value == 1


class _Rows(NamedTuple):
    """`labels` are columns, and `before` is the last tableau's basis."""

    rows: Sequence[Cells]
    labels: Sequence[int]
    before: tuple[int, ...]
    form: StandardForm

    def _units(self, at: int) -> list[int]:
        """Beside labelled rows, one with no label needs a 1 in its unit column."""
        cells, others = self.rows[at], [row for k, row in enumerate(self.rows) if k != at]
        filled = (j for j, cell in enumerate(cells[:-1]) if cell and cell.value)
        units = [j for j in filled if not any((c := other[j]) and c.value for other in others)]
        bare = self.labels[at] == NO_COLUMN and set(self.labels) != {NO_COLUMN}
        return [j for j in units if _is_one(cells, j)] if bare else units

    def _likeliest_first(self, at: int, units: list[int]) -> list[int]:
        def unlikeliness(j: int) -> tuple[int, ...]:
            starts = bool(self.before) or self.form.columns[j].kind == "artificial"
            return not _is_one(self.rows[at], j), j not in self.before, not starts, -j

        return sorted(units, key=unlikeliness)

    def _is_label_borne_out(self, at: int, units: list[int]) -> bool:
        """By its unit column; or by its having no column, as is right in a condensed table."""
        label, pairs = self.labels[at], zip(self.rows, self.labels, strict=True)
        if self.labels.count(label) > 1:
            return False
        full = any(j != NO_COLUMN and cells[j] for cells, j in pairs)
        return label in units or (self.rows[at][label] is None and not (units and full))

    def _of_labelled(self, at: int, units: list[int]) -> list[int]:
        cells, label = self.rows[at], self.labels[at]
        entry, ones = (own := cells[label]) and own.value, [j for j in units if _is_one(cells, j)]
        # Rows are scaled to whole numbers: a fraction under the label is no basic entry.
        if ones and label in units and isinstance(entry, Fraction) and entry.denominator != 1:
            return [*ones, label]
        if self._is_label_borne_out(at, units):
            return [label]
        absent = (j for j, cell in enumerate(cells[:-1]) if cell is None and j not in self.labels)
        return list(dict.fromkeys([label, *self._likeliest_first(at, units), *absent]))

    def _of_unlabelled(self, at: int, units: list[int]) -> list[int]:
        if units or not self.before:
            return self._likeliest_first(at, units)[: None if self.before else 1]
        # A spoiled row still has its 1, or else keeps its place.
        ones = (j for j in range(len(self.rows[at]) - 1) if _is_one(self.rows[at], j))
        return list(dict.fromkeys([*self.before[at : at + 1], *ones]))

    def options(self, at: int) -> list[int]:
        rule = self._of_unlabelled if self.labels[at] == NO_COLUMN else self._of_labelled
        return rule(at, self._units(at)) or [NO_COLUMN]


def basis_of(
    rows: Sequence[Cells], labels: Sequence[int], before: tuple[int, ...], truth: Truth
) -> tuple[int, ...]:
    """Where the rows leave a choice, it is the basis whose true tableau they are most like."""
    options = map(_Rows(rows, labels, before, truth.form).options, range(len(rows)))
    every = list(islice(product(*options), MOST_BASES))
    trials = [basis for basis in every if len(set(basis)) == len(basis)] or every[:1]
    return min(trials, key=lambda basis: truth.misfit(rows, basis)) if trials[1:] else trials[0]
