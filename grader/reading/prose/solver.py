"""Excel Solver's Sensitivity Report. Its two tables end in the same five columns:

    Cell   Name    Value  Cost   Coefficient  Increase  Decrease
    Cell   Name    Value  Price  R.H. Side    Increase  Decrease
    $B$18  Timber  40     1.5    40           1E+30     8

Solver has its own order of rows, so each is known by its coefficient or its right-hand side.
"""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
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


def _reports(lines: Sequence[Line]) -> Iterator[list[Row]]:
    """Each begins with its table of variables."""
    rows: list[Row] = []
    letter, begun = "", False
    for line in (line for line in lines if line.text):
        if letter and (row := _row(letter, line)):
            rows.append(row)
            begun = True
        elif heading := _letter(line.text):
            if rows and (heading == "c" or rows[-1].letter == "b"):
                yield rows[:MOST_ROWS]
                rows = []
            letter, begun = heading, False
        elif begun and not is_solvers(line):
            letter = ""
    yield rows[:MOST_ROWS]


def _turned(row: Row) -> Row:
    """The row of a constraint or an objective that was entered with its signs changed."""
    price = row.price.negated()
    return row._replace(price=price, increase=row.decrease, decrease=row.increase)


def _placed(rows: list[Row], problem: Problem) -> Report:
    """Rows with the same number go in the problem's order, and so do miscopied costs."""
    free = {("c", k): cost for k, cost in enumerate(problem.costs)}
    free |= {("b", k): own.rhs for k, own in enumerate(problem.constraints)}
    stated, report, left = dict(free), Report({}, []), list(rows)
    for sign in (1, -1, 0):
        for row in list(left):
            alike = [own for own in stated if own[0] == row.letter]
            if sign:
                alike = [own for own in alike if row.current.shows(sign * stated[own])]
            elif row.letter == "b" or 2 * len(report.rows) < len(stated):
                continue  # A constraint may have been scaled, or the report be another problem's.
            if subject := next((own for own in alike if own in free), None):
                del free[subject]
                left.remove(row)
                report.rows[subject] = _turned(row) if sign < 0 else row
                if sign and alike[1:]:
                    report.doubtful.append(row.line)
    report.doubtful.extend(row.line for row in left if free)
    return report


def read_report(lines: Sequence[Line], problem: Problem) -> Report:
    """Of several, the last of those that have most of this problem's numbers."""

    def fit(report: Report) -> int:
        stated = (*problem.costs, *(row.rhs for row in problem.constraints))
        return sum(row.current.value in stated for row in report.rows.values())

    return max(reversed([_placed(rows, problem) for rows in _reports(lines)]), key=fit)
