"""A first tableau that is too little filled in to show its set-up. What can be judged is whether
the numbers in each row are those of a constraint."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from grader.lp.problem import Problem
from grader.transcript.cells import Cell
from grader.transcript.labels import Names
from grader.transcript.model import RowText, TableauText

Typed = list[tuple[str, Cell, int]]
"""A box's path within its row, its cell, and its variable's position: -1 for the right side."""


def shows_set_up(tableau: TableauText, problem: Problem) -> bool:
    """Whether each row has its right-hand side and basic variable, and each added column a row."""
    zeros = sum(not row.rhs for row in problem.constraints)
    if len(tableau.rows) < len(problem.constraints):
        return False
    if sum(not row.rhs.text for row in tableau.rows) > zeros:
        return False

    def has_unit(row: RowText) -> bool:
        under = [
            own for name, own in zip(tableau.columns, row.cells, strict=True) if name == row.label
        ]
        return bool(row.label) and any(own.text for own in under or row.cells)

    names = Names(problem)
    spelt = enumerate(names.name(own) for own in tableau.columns)
    added = [k for k, name in spelt if name and not names.is_decision(name)]
    is_used = all(any(row.cells[k].value for row in tableau.rows) for k in added)
    return is_used and all(map(has_unit, tableau.rows))


def _typed(row: RowText, columns: Sequence[str], problem: Problem) -> Typed:
    """A variable that may be negative is left alone, as its column may stand for its negative."""
    names, signs = Names(problem), zip(problem.variables, problem.signs, strict=True)
    plain = {name: j for j, (name, sign) in enumerate(signs) if sign == ">="}
    spelt = enumerate(names.name(own) or "" for own in columns)
    boxes = [(f"cells.{k}", row.cells[k], plain[name]) for k, name in spelt if name in plain]
    return [box for box in (*boxes, ("rhs", row.rhs, -1)) if box[1].text]


def _misses(typed: Typed, true: Sequence[Fraction], condensed: bool) -> list[tuple[str, Cell]]:
    """At the kindest sign; none if the row is a multiple. A condensed table may negate entries."""

    def at(scale: Fraction, of_rhs: Fraction) -> list[tuple[str, Cell]]:
        due = ((path, own, true[j] * (of_rhs if j < 0 else scale)) for path, own, j in typed)
        return [(path, own) for path, own, value in due if not own.shows(value)]

    ratios = [c.value / true[j] for _, c, j in typed if true[j] and isinstance(c.value, Fraction)]
    if any(ratio and not at(ratio, ratio) for ratio in ratios):
        return []
    one = Fraction(1)
    signs = [(one, one), (-one, -one), *[(-one, one), (one, -one)] * condensed]
    return min((at(*own) for own in signs), key=len)


def miscopied(tableau: TableauText, problem: Problem) -> Iterator[tuple[RowText, str, Cell]]:
    """Each row that is no constraint's, with the path and the cell of a box that differs."""
    constraints = [(*row.coefficients, row.rhs) for row in problem.constraints]
    condensed = not any(row.label in tableau.columns for row in tableau.rows if row.label)
    for i, row in enumerate(tableau.rows):
        typed = _typed(row, tableau.columns, problem)
        # Of constraints that are equally near, the one in the same position is meant.
        nearest_first = [*constraints[i : i + 1], *constraints]
        misses = min((_misses(typed, own, condensed) for own in nearest_first), key=len, default=[])
        yield from ((row, path, cell) for path, cell in misses[:1])
