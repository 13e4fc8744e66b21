"""An anchor read as a run's first tableau, or as a later one."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from grader.fitting import steps
from grader.fitting.steps import SetUp, set_ups
from grader.lp.numbers import MNumber
from grader.lp.problem import Problem
from grader.reading.tableaus.anchors import Anchor
from grader.reading.tableaus.shape import Table, tables
from grader.transcript.labels import Names

Step = steps.Step[Table]
MOST_OPENINGS = 4
MOST_SHAPES = 24
LEAST_EVIDENCE = 3
# In wrong cells.
CHANGE_OF_SHAPE = 3


def _suits(set_up: SetUp, table: Table) -> bool:
    """Whether it has this form's variables, and no others."""
    form = set_up.truth.form
    own = {n for n, k in table.variables.items() if any(row[k].value for row in table.rows)}
    shown = {*table.variables, *table.labels}
    if not own <= {*form.names} or any(form.names[j] not in shown for j in form.real_columns):
        return False
    if any(
        isinstance(row[k].value, MNumber) for row in table.rows for k in table.variables.values()
    ):
        return False
    if all(row[table.rhs].is_void for row in table.rows) and any(
        r.rhs for r in form.problem.constraints
    ):
        return False
    unknown = (at for at in table.without_unit() if table.labels[at] not in form.names)
    return sum(at not in set_up.unwritten for at in unknown) < 2


def read_step(set_up: SetUp, own: Anchor, like: Step, names: Names) -> Step | None:
    """A run keeps its look. An anchor is read otherwise only where that makes it true."""
    form = set_up.truth.form
    known, usually = (sum(n in form.names for n in one.labels) for one in (own, like.table.anchor))
    strange = usually - known > (known > 0)
    alike: list[Step] = []
    every = (t for t in tables(own, form.problem, names, form) if _suits(set_up, t))
    for table in islice(every, MOST_SHAPES):
        usual = table.shape == like.table.shape or like.table.shape.by == table.shape.by != "header"
        if not usual and table.without_unit() and not table.is_condensed:
            continue
        step = set_up.step(table, like.basis)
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


def _has_added_variables(set_up: SetUp) -> bool:
    """Without any, the table is only the statement's data."""
    form = set_up.truth.form
    equalities = all(row.relation == "=" for row in form.problem.constraints)
    return equalities or sum(v.kind != "decision" for v in form.columns) > len(set_up.unwritten)


def _defects(set_up: SetUp) -> int:
    """How many constraints have no basic variable, no slack, or one that they should not."""
    form = set_up.truth.form
    slacks = Counter(v.origin for v in form.columns if v.kind == "slack")
    rows = enumerate(form.problem.constraints)
    return len(set_up.unwritten) + sum(slacks[i] != (row.relation != "=") for i, row in rows)


def _set_ups(table: Table, problem: Problem, thorough: bool) -> Iterator[SetUp]:
    headed = table.anchor.rows[0].header is not None
    condensed = headed and table.is_condensed and not table.worded
    unready = sum(row.relation != "<=" or row.rhs < 0 for row in problem.constraints)
    narrow = len(table.variables) < max(len(problem.variables), len(table.rows))
    if condensed or not (narrow or len(table.without_unit()) > unready + 1):
        every = set_ups(table, problem, condensed, thorough)
        yield from (own for own in every if _has_added_variables(own))


def openings(own: Anchor, problem: Problem, names: Names) -> Iterator[tuple[SetUp, Step]]:
    """The best ways to read it as a run's first tableau. Faultless ones come as they are found."""
    others: list[tuple[Fraction, SetUp, Step]] = []
    for table in islice(tables(own, problem, names, None), MOST_SHAPES):
        headed = table.shape.by == "header"
        if not headed and any(
            s.is_nearly_true and s.table.shape.by == "header" for *_, s in others
        ):
            break
        for set_up in _set_ups(table, problem, thorough=not others):
            step = set_up.step(table, ())
            if not step.wrong and (headed or not _defects(set_up)):
                yield set_up, step
                continue
            faults = step.wrong + (0 if headed else CHANGE_OF_SHAPE + _defects(set_up))
            others.append((Fraction(faults, step.size + 1), set_up, step))
    others.sort(key=lambda trial: trial[0])
    yield from ((set_up, step) for _, set_up, step in others[:MOST_OPENINGS])
