"""The standard form as the student set it up: which column is which variable.

Only its column says what an added variable is, so the first tableau's rows are matched to the
constraints, and each added column belongs to the row where it is not zero.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, permutations

from grader.fitting.body import Body
from grader.fitting.one_artificial import (
    loosening,
    waiting_artificial,
    with_basic_artificial,
)
from grader.lp.numbers import ONE, ZERO
from grader.lp.problem import Constraint, Problem
from grader.lp.standard_form import NO_COLUMN, SHARED, StandardForm, Variable, decision_columns
from grader.transcript.cells import Cell
from grader.transcript.labels import looks_artificial

Column = list[Fraction]


def _signed(value: Fraction, sign: int) -> Fraction:
    return value if sign > 0 else -value


def _plain(cell: Cell, sign: int = 1) -> Fraction:
    if cell.options:
        return _signed(cell.options[0], sign)
    return _signed(cell.value, sign) if isinstance(cell.value, Fraction) else ZERO


def _first_columns(first: Body, sign: int, condensed: bool) -> dict[str, Column]:
    """The first tableau's columns by name, with those that only a row's label implies: a
    `condensed` table has no column for any basic variable."""
    columns = {
        name: [_plain(row[k], sign) for row in first.rows]
        for name, k in first.variables.items()
        if not all(row[k].is_void for row in first.rows)
    }
    for at, label in enumerate(() if first.worded else first.labels):
        unit = [ONE if k == at else ZERO for k in range(len(first.rows))]
        if label and label not in columns and (condensed or unit not in columns.values()):
            columns[label] = unit
    return columns


def _decisions(problem: Problem, names: list[str]) -> dict[str, Variable]:
    """By name where the student kept the problem's names, and else by position."""
    wanted = decision_columns(problem)
    found: dict[str, Variable] = {}
    for origin, own in enumerate(problem.variables):
        spelt = [
            n for n in names if n == own or (n.rstrip("'+-") == own and n not in problem.variables)
        ]
        halves = [variable for variable in wanted if variable.origin == origin]
        found |= zip(sorted(spelt, key=lambda n: n.endswith(("-", "''"))), halves, strict=False)
    if len({variable.origin for variable in found.values()}) < len(problem.variables) or (
        len(found) < len(wanted) and len(names) >= len(wanted) + len(problem.constraints)
    ):
        return dict(zip(names, wanted, strict=False))
    return found


def _split_last(problem: Problem, names: list[str]) -> dict[str, Variable]:
    """By position, where a free variable's halves get new names after the other variables."""
    wanted = sorted(decision_columns(problem), key=lambda v: problem.signs[v.origin] == "free")
    return dict(zip(names, wanted, strict=False))


def _match_rows(
    problem: Problem, decisions: dict[str, Variable], columns: dict[str, Column], rhs: Column
) -> tuple[dict[int, tuple[int, Fraction]], int]:
    """For each row, its constraint and the factor between them; and how many cells disagree."""
    trials = []
    added = [c for name, c in columns.items() if name not in decisions and sum(map(bool, c)) == 1]
    rows = [[*(columns[name][at] for name in decisions), rhs[at]] for at in range(len(rhs))]
    statements = [
        [*(_signed(own.coefficients[v.origin], v.sign) for v in decisions.values()), own.rhs]
        for own in problem.constraints
    ]
    # Where every row is copied as it stands, no other pairing needs weighing.
    verbatim = sorted(rows) == sorted(statements)
    for i, (constraint, stated) in enumerate(zip(problem.constraints, statements, strict=True)):
        for at, written in enumerate(rows):
            if verbatim and written != stated:
                continue
            pairs = list(zip(written, stated, strict=True))
            factors = (
                [ONE] if written == stated else [ONE, -ONE, *(w / s for w, s in pairs if w and s)]
            )
            for k, factor in enumerate(factors):
                wrong = 0 if verbatim else sum(w != factor * s for w, s in pairs)
                # A factor that was fitted to the row explains one cell for free.
                cost = wrong + (k > 1) * (1.1 if wrong else 0.5)
                # Twin constraints differ only in the sign of the slack.
                sign = factor.numerator * constraint.slack_sign
                unlike = (sign < 0) != any(column[at].numerator < 0 for column in added)
                trials.append((cost, unlike, at != i, k, at, i, factor, wrong))
    matched: dict[int, tuple[int, Fraction]] = {}
    total = 0
    for *_, at, i, factor, wrong in sorted(trials):
        if at not in matched and all(i != other for other, _ in matched.values()):
            matched[at] = i, factor
            total += wrong
    return matched, total


def _added(
    constraint: Constraint, i: int, flip: int, entries: dict[str, Fraction], label: str
) -> Iterator[Variable]:
    """The variables of one row, from their entries as the constraint is stated."""
    names = list(entries)
    sign = constraint.slack_sign
    if len(names) > 1:
        artificial = max(
            names,
            key=lambda n: (
                n == label and looks_artificial(n),
                entries[n] * flip > 0,
                looks_artificial(n),
                n == label,
                names.index(n),
            ),
        )
    elif names and (not sign or (entries[names[0]] * sign < 0 and looks_artificial(names[0]))):
        artificial = names[0]
    else:
        artificial = ""
    for name in names:
        if name == artificial:
            yield Variable(name, "artificial", i, flip)
        else:
            yield Variable(name, "slack", i, sign or (1 if entries[name] > 0 else -1))


def _build(
    problem: Problem, decisions: dict[str, Variable], columns: dict[str, Column], first: Body
) -> tuple[StandardForm, int]:
    rhs = [_plain(row[first.rhs]) for row in first.rows]
    labels = first.labels
    matched, wrong = _match_rows(problem, decisions, columns, rhs)
    homes: dict[int, list[str]] = {at: [] for at in matched}
    added = [name for name in columns if name not in decisions]
    if shared := waiting_artificial(problem, {name: columns[name] for name in added}, labels):
        added.remove(shared)
    for name in sorted(added, key=lambda n: sum(map(bool, columns[n])) != 1):
        # A misprinted column goes by the row that it labels, or to a row that still wants one.
        home = max(
            homes,
            key=lambda at: (
                bool(columns[name][at]),
                labels[at] == name,
                abs(columns[name][at]) == 1,
                not homes[at],
                -len(homes[at]),
            ),
        )
        homes[home].append(name)
    variables = {name: variable._replace(name=name) for name, variable in decisions.items()}
    constraints, flips = list(problem.constraints), [1] * len(problem.constraints)
    for at, (i, factor) in matched.items():
        row, names = constraints[i], sorted(homes[at], key=added.index)
        flips[i] = 1 if (row.rhs or factor) > 0 else -1
        entries = {name: (columns[name][at] or ONE) / factor for name in names}
        variables |= {v.name: v for v in _added(row, i, flips[i], entries, labels[at])}
        # A constraint that was scaled before its slack was added has a slack of another size.
        if abs(factor) != 1 and names and abs(columns[names[0]][at]) == 1:
            size = abs(factor)
            constraints[i] = Constraint(
                tuple(a * size for a in row.coefficients), row.relation, row.rhs * size
            )
    scaled = replace(problem, constraints=tuple(constraints))
    unknown = (NO_COLUMN,) * len(constraints)
    if shared:
        variables[shared] = Variable(shared, "artificial", SHARED, 1)
    served = [i for at, (i, _) in matched.items() if shared and columns[shared][at]]
    ordered = tuple(variables[name] for name in columns)
    return StandardForm(scaled, ordered, tuple(flips), unknown, loosening(problem, served)), wrong


def _by_convention(
    problem: Problem, decisions: dict[str, Variable], names: list[str]
) -> Iterator[StandardForm]:
    """For a run that starts midway: slacks in any order, then the artificials."""
    rows = problem.constraints
    flips = tuple(-1 if row.rhs < 0 else 1 for row in rows)
    slacks = [
        Variable("", "slack", i, row.slack_sign)
        for i, row in enumerate(rows)
        if row.relation != "="
    ]
    started = {v.origin for v in slacks if v.sign == flips[v.origin]}
    order = sorted(range(len(rows)), key=started.__contains__)
    artificials = [Variable("", "artificial", i, flips[i]) for i in order]
    added = sorted(
        (n for n in names if n not in decisions), key=lambda n: (looks_artificial(n), len(n), n)
    )
    if len(added) > len(slacks) + len(artificials):
        return
    for some in permutations(slacks) if len(slacks) <= 4 else [tuple(slacks)]:
        variables = decisions | dict(zip(added, (*some, *artificials), strict=False))
        columns = tuple(variables[name]._replace(name=name) for name in names)
        yield StandardForm(problem, columns, flips, (NO_COLUMN,) * len(rows))


def student_forms(
    problem: Problem, first: Body, sign: int, condensed: bool, thorough: bool
) -> Iterator[StandardForm]:
    """The likeliest form first; if `thorough`, others when the first tableau fits it badly."""
    columns = _first_columns(first, sign, condensed)
    names = list(columns)
    decisions = _decisions(problem, names)
    if len(decisions) < len(problem.variables):
        return
    form, wrong = _build(problem, decisions, columns, first)
    yield form
    if wrong:
        yield from with_basic_artificial(problem, decisions, columns, first.labels)
    if wrong < 2 or not thorough:
        return
    others = [
        {{a: b, b: a}.get(name, name): variable for name, variable in decisions.items()}
        for a, b in combinations(names[:12], 2)
        if a in decisions
    ]
    others += [  # A non-positive variable that was left as it stands.
        decisions | {name: v._replace(sign=1)} for name, v in decisions.items() if v.sign < 0
    ]
    others.append(_split_last(problem, names))
    others.append(dict(zip(names[::-1], decision_columns(problem)[::-1], strict=False)))
    best, least = min((_build(problem, o, columns, first) for o in others), key=lambda p: p[1])
    if least <= wrong - 2:
        yield best
    if least:
        yield from _by_convention(problem, decisions, names)
