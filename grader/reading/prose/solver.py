"""Excel Solver's Sensitivity Report. Its two tables end in the same five columns:

    Cell   Name    Value  Cost   Coefficient  Increase  Decrease
    Cell   Name    Value  Price  R.H. Side    Increase  Decrease
    $B$18  Timber  40     1.5    40           1E+30     8

Solver has its own order of rows, so each is known by its coefficient or its right-hand side.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from grader.lp.problem import Problem
from grader.transcript.cells import Cell, read_cell
from grader.transcript.labels import is_no_limit
from grader.transcript.place import Line
from grader.vocabulary import says

NO_LIMIT = Cell("∞", None)
# Solver's infinity is 1E+30, or whatever a division by rounding noise gives.
HUGE = 10**12
MOST_ROWS = 100
Subject = tuple[str, int]
"""The letter c or b, and the position from 0."""


class Row(NamedTuple):
    letter: str
    line: Line
    value: Cell
    price: Cell
    current: Cell
    increase: Cell
    decrease: Cell


class Report(NamedTuple):
    """A `doubtful` row is no subject's, or could as well be another's."""

    rows: dict[Subject, Row]
    doubtful: list[Line]


def is_solvers(line: Line) -> bool:
    """Whether it is a row of any of Solver's reports, which begin with a cell's address."""
    return bool(re.match(r"\$[A-Z]{1,3}\$\d", line.text))


def _letter(heading: str) -> str:
    """Of a heading in two lines, the lower has all these words."""
    if not all(says(heading, key) for key in ("range.increase", "range.decrease", "solver.value")):
        return ""
    if says(heading, "solver.cost") and says(heading, "solver.coefficient"):
        return "c"
    return "b" if says(heading, "solver.price") and says(heading, "solver.side") else ""


def _number(text: str) -> Cell:
    cell = read_cell(text)
    huge = isinstance(cell.value, Fraction) and cell.value > HUGE
    return NO_LIMIT if huge or is_no_limit(text) else cell


def _row(letter: str, line: Line) -> Row | None:
    for pieces in (line.text.split("\t"), line.text.split()):
        cells = [_number(piece) for piece in pieces[-5:]]
        if len(cells) == 5 and all(cell.is_number or cell is NO_LIMIT for cell in cells):
            return Row(letter, line, *cells)
    return None


def _rows(lines: Sequence[Line]) -> Iterator[Row]:
    letter, begun = "", False
    for line in (line for line in lines if line.text):
        if letter and (row := _row(letter, line)):
            begun = True
            yield row
        elif heading := _letter(line.text):
            letter, begun = heading, False
        elif begun and not is_solvers(line):
            letter = ""


def read_report(lines: Sequence[Line], problem: Problem) -> Report:
    """Rows with the same number go in the problem's order, and so do miscopied costs. A constraint
    with another right-hand side may only have been scaled."""
    stated = {("c", k): cost for k, cost in enumerate(problem.costs)}
    stated |= {("b", k): own.rhs for k, own in enumerate(problem.constraints)}
    rows, report = list(islice(_rows(lines), MOST_ROWS)), Report({}, [])
    for row in rows:
        alike = [own for own in stated if own[0] == row.letter and row.current.shows(stated[own])]
        if subject := next((own for own in alike if own not in report.rows), None):
            report.rows[subject] = row
        if not subject or alike[1:]:
            report.doubtful.append(row.line)
    costs = [row for row in rows if row.letter == "c"]
    if len(costs) == len(problem.costs) and 2 * len(report.rows) > len(stated):
        for k, row in enumerate(costs):
            if row not in report.rows.values() and not row.current.shows(-problem.costs[k]):
                report.rows.setdefault(("c", k), row)
                report.doubtful.remove(row.line)
    return report
