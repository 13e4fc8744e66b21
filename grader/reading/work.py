"""A student's work, as it was understood."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from grader.lp.numbers import Value
from grader.lp.problem import Method
from grader.lp.standard_form import StandardForm
from grader.lp.tableau import Row, Tableau
from grader.reading.claims import Answer, Drawing
from grader.reading.source import Source
from grader.transcript.cells import Cell
from grader.transcript.place import Line, Place

Cells = tuple[Cell | None, ...]
"""One for each column of the form, then the right-hand side. None is not written."""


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
        return list(_meant(self, tableau.z, tableau.w))


@lru_cache(maxsize=256)
def _meant(meaning: Meaning, z_row: Row, w_row: Row) -> list[Value]:
    z, w, rhs_sign = meaning
    plain = Row(tuple([z * n for n in z_row.numerators]), z_row.denominator).values()
    values = [own + w * m if m and w else own for own, m in zip(plain, w_row.values(), strict=True)]
    values[-1] *= rhs_sign
    return values


class EstimateRow(NamedTuple):
    """`scale` is the entry in the objective's own column, where there is one."""

    label: str
    cells: Cells
    meaning: Meaning
    scale: Fraction
    at: int


@dataclass(frozen=True, slots=True)
class WrittenTableau:
    """`grid` is the table as typed. `columns` gives the grid column of each form column, then of
    the right-hand side. `body_sign` is -1 where a condensed table negates its entries. `span`
    is the positions of its rows' lines. A `draft` is a half-step or a repeat, and is not marked."""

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
    span: range
    draft: bool = False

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

    @property
    def place(self) -> Place:
        return self.grid[self.rows[0].at if self.rows else 0].place


Style = Literal["simplex", "big-m", "two-phase", "either"]
"""The method that the numbers show. Two plain objective rows fit "either" of the last two."""


@dataclass(frozen=True, slots=True)
class WrittenRun:
    """`form` is the standard form as the student set it up. `unwritten` are the artificial
    columns that it needs and the student left out. `fit` is the share of cells that are true.
    `rivals` are other readings of the same tables that fit as well. `closing` is the last
    sentence after them. A run that is not `is_own` fits this problem badly, and is kept for want of
    another. One that `is_understood` has no objective row that is like none of the true ones.
    In one that `is_guessed`, only the numbers say which column or basic variable is which."""

    form: StandardForm
    tableaus: tuple[WrittenTableau, ...]
    unwritten: frozenset[int]
    style: Style
    fit: Fraction
    heading: Method | None = None
    answer: Answer | None = None
    rivals: tuple["WrittenRun", ...] = ()
    closing: str = ""
    is_own: bool = True
    is_understood: bool = True
    is_guessed: bool = False

    @property
    def marked(self) -> tuple[WrittenTableau, ...]:
        return tuple(tableau for tableau in self.tableaus if not tableau.draft)


@dataclass(frozen=True, slots=True)
class Work:
    """`lines` are the source's, with tables that stood side by side one under another. `answers`
    are those with no tableaus before them, by heading. `strays` are the positions of tables that
    look like tableaus and are in no run. With `shared`, the same files hold work on another of the
    student's problems."""

    source: Source
    runs: tuple[WrittenRun, ...]
    drawing: Drawing | None
    answers: tuple[tuple[Method | None, Answer], ...]
    strays: tuple[int, ...]
    lines: tuple[Line, ...] = ()
    shared: bool = False
