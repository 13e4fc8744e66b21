"""A run of tableaus as it was fitted: its cells by the columns of the student's form."""

from fractions import Fraction
from typing import Literal, NamedTuple

from grader.fitting.truth import Cells, Truth
from grader.lp.numbers import Value, parts, with_m
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Row, Tableau
from grader.records import record
from grader.transcript.cells import Cell
from grader.transcript.place import Line, Place


class BodyRow(NamedTuple):
    """`basic` is the column that the numbers make basic, whatever `label` says. `at` is the
    row's position in the tableau's grid."""

    label: str
    basic: int
    cells: Cells
    cost: Cell | None
    at: int


class Meaning(NamedTuple):
    """An objective row holds ``z·(the z row) + w·(the w row)``, its last cell times `rhs_sign`."""

    z: int
    w: Value
    rhs_sign: int = 1

    def of(self, tableau: Tableau) -> list[Value]:
        plain, m = parts(self.w)
        row = _sum(tableau.z, self.z, tableau.w, plain, self.rhs_sign)
        if not m:
            return list(row.values())
        of_m = _sum(tableau.z, 0, tableau.w, m, self.rhs_sign)
        return list(map(with_m, row.values(), of_m.values()))


def _sum(z: Row, of_z: int, w: Row, of_w: Fraction, rhs_sign: int) -> Row:
    """In integers, which is many times as quick."""
    above, below = of_w.as_integer_ratio()
    for_z, for_w = of_z * w.denominator * below, above * z.denominator
    numerators = [for_z * a + for_w * b for a, b in zip(z.numerators, w.numerators, strict=True)]
    numerators[-1] *= rhs_sign
    return Row(tuple(numerators), z.denominator * w.denominator * below)


class EstimateRow(NamedTuple):
    """`scale` is the entry in the objective's own column, where there is one."""

    label: str
    cells: Cells
    meaning: Meaning
    scale: Fraction
    at: int


@record
class WrittenTableau:
    """`grid` is the table as typed. `columns` gives the grid column of each form column, then of
    the right-hand side. `body_sign` is -1 where a condensed table negates its entries. A `draft`
    is a half-step, a repeat or a copy that a later one replaces, and is not marked. `versions`
    counts the different values that its copies give the most doubtful cell."""

    rows: tuple[BodyRow, ...]
    estimates: tuple[EstimateRow, ...]
    costs: Cells
    grid: tuple[Line, ...]
    columns: tuple[int | None, ...]
    label_column: int | None
    cost_column: int | None
    cost_row: int | None
    header_row: int | None
    body_sign: int
    draft: bool = False
    versions: int = 1

    @property
    def basis(self) -> tuple[int, ...]:
        return tuple(row.basic for row in self.rows)

    @property
    def every_row(self) -> tuple[BodyRow | EstimateRow, ...]:
        return *self.rows, *self.estimates

    @property
    def shows_z(self) -> bool:
        return any(row.meaning.z for row in self.estimates)

    @property
    def shows_w(self) -> bool:
        return any(row.meaning.w for row in self.estimates)

    def worked_cells(self, row: BodyRow | EstimateRow) -> int:
        """How many of a row's cells take working out. Those of the basic columns do not."""
        basis = self.basis
        return sum(bool(cell) and j not in basis for j, cell in enumerate(row.cells))

    @property
    def place(self) -> Place:
        return self.grid[self.rows[0].at if self.rows else 0].place


Style = Literal["simplex", "big-m", "two-phase", "either"]
"""The method that the numbers show. Two plain objective rows fit "either" of the last two."""


@record
class WrittenRun:
    """`truth` has the standard form as the student set it up. `unwritten` are the artificial
    columns that it needs and the student left out. `fit` is the share of the constraints' cells
    that are true, and `wrong` counts those that are not in each tableau. `wrong_estimates` does so
    for the objective rows. It is `unfinished` if its last tableau is only begun."""

    truth: Truth
    tableaus: tuple[WrittenTableau, ...]
    unwritten: frozenset[int]
    style: Style
    fit: Fraction
    wrong: tuple[int, ...]
    wrong_estimates: tuple[int, ...]
    unfinished: bool

    @property
    def form(self) -> StandardForm:
        return self.truth.form

    @property
    def marked(self) -> tuple[WrittenTableau, ...]:
        return tuple(tableau for tableau in self.tableaus if not tableau.draft)
