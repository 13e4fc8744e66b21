"""Tableaus that were typed into the page's boxes, and so have no place in any file.

Nothing was read there, so nothing can have been misread. Where the marker can make nothing of one,
that is charged as it stands, and only a box that is illegible waits for a person.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from grader.lp.notation import plain
from grader.lp.problem import Problem
from grader.marking.findings import Finding
from grader.transcript.cells import Cell
from grader.transcript.equations import read_equation
from grader.transcript.labels import Names
from grader.transcript.model import PartText, TableauText

_BEGUN_EQUATION = re.compile(r"[^=]*=?\s*")


def is_typed(text: PartText) -> bool:
    places = [own.place for own in text.vertices]
    for tableau in text.tableaus:
        places += (tableau.place, *(row.place for row in tableau.rows))
    return not any(places)


def is_begun_equation(line: str) -> bool:
    """Whether it has no right side yet."""
    return bool(_BEGUN_EQUATION.fullmatch(line))


def is_equation(line: str, problem: Problem) -> bool:
    return "=" in line and read_equation(plain(line), Names(problem)) is not None


def _cells(tableau: TableauText) -> Iterator[Cell]:
    return (own for row in (*tableau.rows, *tableau.objective) for own in (*row.cells, row.rhs))


def _is_legible(tableau: TableauText, problem: Problem) -> bool:
    lines = (line for line in tableau.equations if not is_begun_equation(line))
    return all(is_equation(line, problem) for line in lines) and all(
        own.is_number or own.is_void for own in _cells(tableau)
    )


def _has_gaps(tableau: TableauText) -> bool:
    if tableau.equations:
        return any(map(is_begun_equation, tableau.equations))
    return not all(own.text for own in _cells(tableau))


def as_typed(finding: Finding, text: PartText, problem: Problem) -> Finding:
    """Finished work that fits nowhere is still asked about, since the whole part hangs on it."""
    if finding.code not in ("unreadable-tableau", "other-problem"):
        return finding
    number, is_unfit = finding.tableau or 1, finding.code == "unreadable-tableau"
    tableau, is_last = text.tableaus[number - 1], number == len(text.tableaus)
    is_finished = text.answer and not is_last
    if not _is_legible(tableau, problem) or (is_unfit and finding.forfeits and is_finished):
        return finding
    if is_last and _has_gaps(tableau):
        finding = replace(finding, code="unfinished-tableau", tableau=number, values={}, place=None)
    return replace(finding, severity="error")
