"""An anchor read as a step of one run: its cells by the form's columns, and its basis."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import islice

from grader.lp.numbers import ZERO, MNumber, parts
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN, StandardForm, Variable
from grader.lp.tableau import Row, Tableau, priced_out
from grader.reading.tableaus.anchors import Anchor
from grader.reading.tableaus.fit import Truth, misfit
from grader.reading.tableaus.shape import Table, tables
from grader.reading.tableaus.student_form import student_forms
from grader.reading.work import Cells
from grader.transcript.cells import BLANK, Cell
from grader.transcript.labels import Names

# With no more than this share of its cells wrong, a reading is surely the one meant.
NEARLY_TRUE = Fraction(1, 5)
MOST_OPENINGS = 4
MOST_SHAPES = 24
LEAST_EVIDENCE = 3
# In wrong cells.
CHANGE_OF_SHAPE = 3


def columns_of(table: Table, form: StandardForm) -> tuple[int | None, ...]:
    """An artificial column that is left empty has been dropped; any other holds zeros."""
    found: list[int | None] = []
    for variable in form.columns:
        k = table.variables.get(variable.name)
        void = k is not None and all(row[k].is_void for row in table.body)
        found.append(None if void and variable.kind == "artificial" else k)
    return (*found, table.rhs)


def cells_at(row: Sequence[Cell], columns: Sequence[int | None], sign: int = 1) -> Cells:
    cells = [None if k is None else row[k] if k < len(row) else BLANK for k in columns]
    if sign < 0:
        cells[:-1] = [cell and cell.negated() for cell in cells[:-1]]
    return tuple(cells)


@dataclass(frozen=True)
class Step:
    """`wrong` counts the cells that are not the true ones, and `size` those that are evidence:
    zeros and unit columns fit any problem."""

    table: Table
    truth: Truth
    columns: tuple[int | None, ...]
    rows: list[Cells]
    basis: tuple[int, ...]
    wrong: int
    size: int

    @property
    def anchor(self) -> Anchor:
        return self.table.anchor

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

    def wrong_after(self, before: "Step") -> int:
        """How many cells are neither true, nor what a pivot of the student's last tableau gives."""
        moved = self.wrong and before.own and before.own.moved_to(self.basis)
        return min(self.wrong, misfit(self.rows, self.basis, moved)) if moved else self.wrong


@dataclass(frozen=True, slots=True)
class Reading:
    """What a first tableau settles for its run. `sign` is -1 where a condensed table negates its
    entries. `unwritten` gives, by row, the artificial columns that the student did without."""

    truth: Truth
    sign: int
    unwritten: dict[int, int]

    def step(self, table: Table, before: tuple[int, ...]) -> Step:
        form = self.truth.form
        columns = columns_of(table, form)
        rows = [cells_at(row, columns, self.sign) for row in table.body]
        labels = [form.names.index(own) if own in form.names else NO_COLUMN for own in table.labels]
        bases = [self.truth.basis_of(rows, labels, before)]
        if bare := {at: j for at, j in self.unwritten.items() if at in _without_basic(table)}:
            spared = [bare.get(at, label) for at, label in enumerate(labels)]
            bases.insert(0, self.truth.basis_of(rows, spared, before))
        wrong, basis = min(((self.truth.misfit(rows, b), b) for b in bases), key=lambda p: p[0])
        size = sum(bool(c and c.value) for row in rows for j, c in enumerate(row) if j not in basis)
        return Step(table, self.truth, columns, rows, basis, wrong, max(size, 1))

    def suits(self, table: Table) -> bool:
        """Whether it has this form's variables, and no others."""
        form = self.truth.form
        own = {n for n, k in table.variables.items() if any(row[k].value for row in table.body)}
        shown = {*table.variables, *table.labels}
        if not own <= {*form.names} or any(form.names[j] not in shown for j in form.real_columns):
            return False
        if any(
            isinstance(row[k].value, MNumber)
            for row in table.body
            for k in table.variables.values()
        ):
            return False
        if all(row[table.rhs].is_void for row in table.body) and any(
            r.rhs for r in form.problem.constraints
        ):
            return False
        unknown = (at for at in _without_unit(table) if table.labels[at] not in form.names)
        return sum(at not in self.unwritten for at in unknown) < 2

    def read(self, own: Anchor, like: Step, names: Names) -> Step | None:
        """A run keeps its look. An anchor is read otherwise only where that makes it true."""
        form = self.truth.form
        known, usually = (sum(n in form.names for n in one.labels) for one in (own, like.anchor))
        strange = usually - known > (known > 0)
        alike: list[Step] = []
        every = filter(self.suits, tables(own, form.problem, names, form))
        for table in islice(every, MOST_SHAPES):
            usual = (
                table.shape == like.table.shape or like.table.shape.by == table.shape.by != "header"
            )
            if not usual and _without_unit(table) and not _is_condensed(table):
                continue
            step = self.step(table, like.basis)
            wrong = step.wrong_after(like)
            if not wrong and (step.size >= LEAST_EVIDENCE or (usual and not strange)):
                return step
            if not strange and (usual or step.is_nearly_true):
                if table.shape == like.table.shape and wrong <= 1:
                    return step
                alike.append(step)
        return min(
            alike,
            key=lambda step: (
                step.wrong_after(like) + CHANGE_OF_SHAPE * (step.table.shape != like.table.shape)
            ),
            default=None,
        )


def _without_unit(table: Table) -> list[int]:
    columns = set(table.variables.values())
    return [at for at, units in enumerate(table.anchor.units) if not columns & set(units)]


def _without_basic(table: Table) -> list[int]:
    """The rows that have no unit column. Among labelled rows, one with no label needs a 1 there."""
    columns, found = set(table.variables.values()), []
    for at, (row, units) in enumerate(zip(table.body, table.anchor.units, strict=True)):
        bare = any(table.labels) and not table.labels[at]
        if not any(k in columns and (row[k].value == 1 or not bare) for k in units):
            found.append(at)
    return found


def _is_condensed(table: Table) -> bool:
    return table.anchor.is_labelled and not any(own in table.variables for own in table.labels)


def _completed(form: StandardForm, table: Table, sign: int) -> Reading:
    """Give an equality that starts with no basic variable the artificial one that it lacks."""
    served = {v.origin for v in form.columns if v.kind != "decision"}
    wanting = [i for i in range(len(table.body)) if i not in served]
    rows = [] if _is_condensed(table) else _without_basic(table)
    pairs = list(zip(rows, wanting, strict=False))
    if len(rows) != len(wanting):
        pairs = [(at, at) for at in rows if at in wanting] or pairs
    extra = [Variable(f"({i + 1})", "artificial", i, form.row_signs[i]) for _, i in pairs]
    unwritten = {at: len(form.columns) + k for k, (at, _) in enumerate(pairs)}
    whole = replace(form, columns=(*form.columns, *extra)) if extra else form
    return Reading(Truth(whole), sign, unwritten)


def _has_added_variables(form: StandardForm) -> bool:
    """Without any, the table is only the statement's data."""
    equalities = all(row.relation == "=" for row in form.problem.constraints)
    return equalities or any(variable.kind != "decision" for variable in form.columns)


def _conventions(table: Table, problem: Problem) -> list[tuple[int, bool]]:
    """For labels that head no column: the entries' sign, and whether the labels are variables.
    Where every row has a unit column already, R1 and R2 may name only the rows."""
    columns = list(table.variables.values())[len(problem.variables) :]
    rows = zip(table.body, table.anchor.units, strict=True)
    full = all(any(row[k].value == 1 for k in units if k in columns) for row, units in rows)
    return [*[(1, False)] * full, (1, True), (-1, True)]


def _defects(reading: Reading) -> int:
    """How many constraints have no basic variable, no slack, or one that they should not."""
    form = reading.truth.form
    slacks = Counter(v.origin for v in form.columns if v.kind == "slack")
    rows = enumerate(form.problem.constraints)
    return len(reading.unwritten) + sum(slacks[i] != (row.relation != "=") for i, row in rows)


def _readings(table: Table, problem: Problem, thorough: bool) -> Iterator[Reading]:
    headed = table.anchor.rows[0].header is not None
    condensed = headed and _is_condensed(table) and not table.anchor.is_worded
    unready = sum(row.relation != "<=" or row.rhs < 0 for row in problem.constraints)
    narrow = len(table.variables) < max(len(problem.variables), len(table.body))
    if condensed or not (narrow or len(_without_unit(table)) > unready + 1):
        for sign, implied in _conventions(table, problem) if condensed else [(1, False)]:
            forms = student_forms(problem, table, sign, implied, thorough)
            yield from (
                _completed(form, table, sign) for form in forms if _has_added_variables(form)
            )


def openings(own: Anchor, problem: Problem, names: Names) -> Iterator[tuple[Reading, Step]]:
    """The best ways to read it as a run's first tableau. Faultless ones come as they are found."""
    others: list[tuple[Fraction, Reading, Step]] = []
    for table in islice(tables(own, problem, names, None), MOST_SHAPES):
        headed = table.shape.by == "header"
        if not headed and any(
            s.is_nearly_true and s.table.shape.by == "header" for *_, s in others
        ):
            break
        for reading in _readings(table, problem, thorough=not others):
            step = reading.step(table, ())
            if not step.wrong and (headed or not _defects(reading)):
                yield reading, step
                continue
            faults = step.wrong + (0 if headed else CHANGE_OF_SHAPE + _defects(reading))
            others.append((Fraction(faults, step.size + 1), reading, step))
    others.sort(key=lambda trial: trial[0])
    yield from ((reading, step) for _, reading, step in others[:MOST_OPENINGS])
