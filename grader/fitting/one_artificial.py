"""Set-ups in which one artificial variable serves several inequalities.

It is subtracted from each and then pivoted in; or each is first subtracted from the most violated,
which gives the same tableau without the pivot.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from fractions import Fraction

from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN, SHARED, StandardForm, Variable

Columns = Mapping[str, Sequence[Fraction]]


def loosening(problem: Problem, served: Collection[int]) -> tuple[int, ...]:
    """The variable's coefficient in each constraint; nothing if it serves none."""
    rows = enumerate(problem.constraints if served else ())
    return tuple(-row.slack_sign * (i in served) for i, row in rows)


def _wide_column(problem: Problem, added: Columns, labels: Sequence[str]) -> str | None:
    """The one added column that is not basic, where every other is a row's own."""
    wide = [name for name, column in added.items() if sum(map(bool, column)) > 1]
    if len(wide) != 1 or wide[0] in labels or len(added) != len(problem.constraints) + 1:
        return None
    return None if any(row.relation == "=" for row in problem.constraints) else wide[0]


def waiting_artificial(problem: Problem, added: Columns, labels: Sequence[str]) -> str | None:
    """Its name, if the first tableau has it beside a basis of slacks."""
    if not (wide := _wide_column(problem, added, labels)):
        return None
    for at, entry in enumerate(added[wide]):
        slacks = [column[at] for name, column in added.items() if name != wide and column[at]]
        if len(slacks) != 1 or entry not in (0, -slacks[0]):
            return None
    return wide


def with_basic_artificial(
    problem: Problem, decisions: Mapping[str, Variable], columns: Columns, labels: Sequence[str]
) -> Iterator[StandardForm]:
    """The forms of a first tableau in which it has already taken a slack's place."""
    added = {name: column for name, column in columns.items() if name not in decisions}
    wide = _wide_column(problem, added, labels)
    if not wide or {*labels, wide} != added.keys():
        return
    signs = [row.slack_sign for row in problem.constraints]
    flips = tuple(-1 if row.rhs < 0 else 1 for row in problem.constraints)
    touched = {wide, *(label for label, entry in zip(labels, added[wide], strict=True) if entry)}
    for artificial in (label for label in labels if label in touched):
        by_row = tuple(wide if label == artificial else label for label in labels)
        by_name = tuple(sorted(by_row, key=lambda name: (len(name), name)))
        for slacks in dict.fromkeys((by_row, by_name)):
            variables = {
                name: Variable(name, "slack", i, signs[i]) for i, name in enumerate(slacks)
            }
            variables |= {**decisions, artificial: Variable(artificial, "artificial", SHARED, 1)}
            yield StandardForm(
                problem,
                tuple(variables[name]._replace(name=name) for name in columns),
                flips,
                (NO_COLUMN,) * len(signs),
                loosening(problem, [i for i, name in enumerate(slacks) if name in touched]),
            )
