"""A tableau as a step of one run: its cells by the form's columns, and its basis."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Generic, TypeVar

from grader.fitting.basis import basis_of
from grader.fitting.body import Body, cells_at
from grader.fitting.student_form import student_forms
from grader.fitting.truth import Cells, Truth, misfit, truth_of
from grader.lp.numbers import ZERO, parts
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN, StandardForm, Variable
from grader.lp.tableau import Row, Tableau, priced_out
from grader.records import record

B = TypeVar("B", bound=Body)
# With no more than this share of its cells wrong, a reading is surely the one meant.
NEARLY_TRUE = Fraction(1, 5)


@record
class Step(Generic[B]):
    """`wrong` counts the cells that are not the true ones, and `size` those that are evidence:
    zeros and unit columns fit any problem."""

    table: B
    truth: Truth
    columns: tuple[int | None, ...]
    rows: list[Cells]
    basis: tuple[int, ...]
    wrong: int
    size: int

    @property
    def is_nearly_true(self) -> bool:
        return self.wrong <= NEARLY_TRUE * self.size

    @cached_property
    def own(self) -> Tableau | None:
        """The tableau that its constraint rows give, where those are not the true ones."""
        if not self.wrong or NO_COLUMN in self.basis:
            return None
        body = []
        for cells, basic in zip(self.rows, self.basis, strict=True):
            values = [parts((cell and cell.value) or ZERO)[0] for cell in cells]
            values[basic] = values[basic] or Fraction(1)
            body.append(Row.of(values))
        return priced_out(self.truth.form.unpriced, self.basis, body)

    def wrong_after(self, before: "Step[B]") -> int:
        """How many cells are neither true, nor what a pivot of the student's last tableau gives."""
        moved = self.wrong and before.own and before.own.moved_to(self.basis)
        return min(self.wrong, misfit(self.rows, self.basis, moved)) if moved else self.wrong


def share_true(steps: Sequence[Step[B]]) -> Fraction:
    size = sum(step.size for step in steps)
    return Fraction(size - sum(min(step.wrong, step.size) for step in steps), size)


@record
class SetUp:
    """What a first tableau settles for its run. `sign` is -1 where a condensed table negates its
    entries. `unwritten` gives, by row, the artificial columns that the student did without."""

    truth: Truth
    sign: int
    unwritten: dict[int, int]

    def _basis(
        self, table: Body, rows: list[Cells], labels: list[int], before: tuple[int, ...]
    ) -> tuple[int, tuple[int, ...]]:
        """How many cells are wrong in the basis that fits best, and that basis."""
        is_named = len({*labels} - {NO_COLUMN}) == len(rows)
        if is_named and not self.truth.misfit(rows, tuple(labels)):
            return 0, tuple(labels)
        bases = [basis_of(rows, labels, before, self.truth)]
        if bare := {at: j for at, j in self.unwritten.items() if at in table.without_basic()}:
            spared = [bare.get(at, label) for at, label in enumerate(labels)]
            bases.insert(0, basis_of(rows, spared, before, self.truth))
        return min(((self.truth.misfit(rows, own), own) for own in bases), key=lambda p: p[0])

    def step(self, table: B, before: tuple[int, ...]) -> Step[B]:
        form = self.truth.form
        columns = table.columns_of(form)
        rows = [cells_at(row, columns, self.sign) for row in table.rows]
        labels = [form.names.index(own) if own in form.names else NO_COLUMN for own in table.labels]
        wrong, basis = self._basis(table, rows, labels, before)
        size = sum(bool(c and c.value) for row in rows for j, c in enumerate(row) if j not in basis)
        return Step(table, self.truth, columns, rows, basis, wrong, max(size, 1))


def _completed(form: StandardForm, table: Body, sign: int) -> SetUp:
    """Give an equality that starts with no basic variable the artificial one that it lacks."""
    served = {v.origin for v in form.columns if v.kind != "decision"}
    wanting = [i for i in range(len(table.rows)) if i not in served]
    rows = [] if table.is_condensed else table.without_basic()
    pairs = list(zip(rows, wanting, strict=False))
    if len(rows) != len(wanting):
        pairs = [(at, at) for at in rows if at in wanting] or pairs
    extra = [Variable(f"({i + 1})", "artificial", i, form.row_signs[i]) for _, i in pairs]
    unwritten = {at: len(form.columns) + k for k, (at, _) in enumerate(pairs)}
    whole = replace(form, columns=(*form.columns, *extra)) if extra else form
    return SetUp(truth_of(whole), sign, unwritten)


def _conventions(table: Body, problem: Problem) -> list[tuple[int, bool]]:
    """For labels that head no column: the entries' sign, and whether the labels are variables.
    Where every row has a unit column already, R1 and R2 may name only the rows."""
    columns = list(table.variables.values())[len(problem.variables) :]
    rows = zip(table.rows, table.units, strict=True)
    full = all(any(row[k].value == 1 for k in units if k in columns) for row, units in rows)
    return [*[(1, False)] * full, (1, True), (-1, True)]


def set_ups(first: Body, problem: Problem, condensed: bool, thorough: bool) -> Iterator[SetUp]:
    """The ways in which a first tableau may set the problem up, the likeliest first."""
    for sign, implied in _conventions(first, problem) if condensed else [(1, False)]:
        for form in student_forms(problem, first, sign, implied, thorough):
            yield _completed(form, first, sign)
