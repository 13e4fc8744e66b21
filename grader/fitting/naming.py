"""A transcript's tableau as a body: dictionaries become rows, and every column gets a name."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, count, islice
from typing import NamedTuple

from grader.fitting.body import Body, unit_columns
from grader.lp.notation import plain
from grader.lp.problem import Problem
from grader.lp.standard_form import StandardForm, decision_columns
from grader.transcript.cells import read_cell
from grader.transcript.equations import as_row, columns_of, is_objective, read_equation
from grader.transcript.labels import Names, squeezed
from grader.transcript.model import RowText, TableauText

MOST_NAMINGS = 24


class Spelt(NamedTuple):
    """A tableau's names in plain Latin form; "" where there is none."""

    columns: tuple[str, ...]
    labels: tuple[str, ...]


def in_rows(text: TableauText, names: Names) -> TableauText:
    """A dictionary as the tableau that it stands for: with no rows, if a line is no equation.
    An objective row that is all blank has not been written."""
    if not text.equations:
        written = [row for row in text.objective if any(c.text for c in (*row.cells, row.rhs))]
        return text if len(written) == len(text.objective) else replace(text, objective=(*written,))
    lines = {k: line for k, line in enumerate(map(plain, text.equations)) if line.strip()}
    system = [own for line in lines.values() if "=" in line and (own := read_equation(line, names))]
    columns = columns_of(system, names)
    rows: dict[bool, list[RowText]] = {False: [], True: []}
    for k, equation in zip(lines, system if len(system) == len(lines) else (), strict=False):
        label, *cells, rhs = as_row(equation, columns, names)
        place = text.place and text.place._replace(row=text.place.row + k)
        row = RowText(label, tuple(map(read_cell, cells)), read_cell(rhs), place=place)
        rows[is_objective(equation, names)].append(row)
    objective = tuple(rows[True][:2])
    return TableauText(tuple(columns), tuple(rows[False]), objective, phase=text.phase)


def spelt(text: TableauText, names: Names, headings: Collection[str]) -> Spelt:
    """A name such as "slack1" is one only because it is among the run's `headings`."""
    known, vectors = names.of_header(text.columns, len(text.rows))
    columns: list[str] = []
    for name, typed in zip(known, text.columns, strict=True):
        own = name or squeezed(typed)
        columns.append(own + "'" * (bool(own) and own in columns))
    labels = (
        names.of_label(row.label, vectors) or (typed if typed in headings else "")
        for row in text.rows
        for typed in [squeezed(row.label)]
    )
    return Spelt(tuple(columns), tuple(labels))


def _body(text: TableauText, columns: Sequence[str], labels: tuple[str, ...]) -> Body:
    rows = tuple((*row.cells, row.rhs) for row in text.rows)
    variables = {name: k for k, name in enumerate(columns) if name}
    return Body(rows, variables, len(columns), labels, unit_columns(rows), worded=False)


def _unknown(text: TableauText, columns: Sequence[str], known: Collection[str]) -> list[int]:
    """The columns that hold something, and have none of these names."""
    strange = (k for k, name in enumerate(columns) if name not in known)
    return [k for k in strange if any(row.cells[k].value != 0 for row in text.rows)]


def first_body(text: TableauText, own: Spelt, problem: Problem) -> Body:
    """A unit column with no name takes its row's label. The others take the problem's names in
    order, and then go on counting."""
    columns = list(own.columns)
    unnamed = _unknown(text, columns, set(columns) - {""})
    units = unit_columns([row.cells for row in text.rows]) if unnamed else ()
    for row, label, own_units in zip(text.rows, own.labels, units, strict=False):
        ones = [k for k in own_units if k in unnamed and row.cells[k].value == 1]
        if ones and label and label not in columns:
            columns[ones[-1]] = label
    wanted = [variable.name for variable in decision_columns(problem)]
    every = chain(wanted, (f"x{k}" for k in count(len(problem.variables) + 1)))
    for k in (k for k in unnamed if not columns[k]):
        columns[k] = next(name for name in every if name not in (*columns, *own.labels))
    return _body(text, columns, own.labels)


def later_bodies(text: TableauText, own: Spelt, form: StandardForm) -> Iterator[Body]:
    """Each way to give its unknown columns the first tableau's other names, in their order.
    Artificial columns may have been dropped, and a condensed table has no basic ones."""
    unknown = _unknown(text, own.columns, form.names)
    spare = [name for name in form.names if name not in own.columns]
    if len(unknown) <= len(non_basic := [name for name in spare if name not in own.labels]):
        full = len(text.columns) >= len(form.real_columns)
        spare = spare if full else non_basic
    for chosen in islice(combinations(spare, len(unknown)), MOST_NAMINGS):
        given = dict(zip(unknown, chosen, strict=True))
        yield _body(text, [given.get(k, name) for k, name in enumerate(own.columns)], own.labels)
