"""Marking a linear program that the student wrote, such as a story's model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, permutations, product

from grader.errors import InputError
from grader.lp.equivalence import objective_key, rearranged, row_key
from grader.lp.expression import write_linear
from grader.lp.numbers import ZERO, show
from grader.lp.problem import Constraint, Problem
from grader.lp.problem_text import parse_problem
from grader.marking.findings import Finding, not_done, share_of, unclear_words
from grader.marking.result import Part
from grader.marking.setting import OwnModel, Setting
from grader.methods.solution import solve
from grader.transcript.model import PartText

MOST_TRIALS = 3000
# Shares may be counted in percent, and tonnes in kilograms.
UNITS = (1, 100, 1000)


def _versions(true: Problem) -> Iterator[Problem]:
    """The true problem in each order, and with variables that are not positive turned round."""
    size = len(true.variables)
    for unit in UNITS if any(row.relation == "=" for row in true.constraints) else UNITS[:1]:
        scaled = replace(
            true, constraints=tuple(replace(r, rhs=r.rhs * unit) for r in true.constraints)
        )
        for order in permutations(range(size)):
            for flips in product(*((1,) if true.signs[j] == ">=" else (1, -1) for j in order)):
                yield rearranged(scaled, order, flips)


def _likeness(own: Problem, true: Problem) -> int:
    rows = set(map(row_key, true.constraints))
    return (
        4 * sum(row_key(row) in rows for row in own.constraints)
        + 4 * (objective_key(own) == objective_key(true))
        + sum(
            a == b
            for a, b in zip((*own.costs, *own.signs), (*true.costs, *true.signs), strict=True)
        )
    )


def _implies(problem: Problem, row: Constraint) -> bool:
    """Whether the row holds all over the problem's region, which is not empty."""
    if row_key(row) in map(row_key, problem.constraints):
        return True
    for way in {"<=": (1,), ">=": (-1,), "=": (1, -1)}[row.relation]:
        costs = tuple(way * a for a in row.coefficients)
        furthest = solve(replace(problem, sense="max", costs=costs, constant=ZERO)).objective
        if furthest is None or furthest > way * row.rhs:
            return False
    return True


def _text(row: Constraint, names: Sequence[str]) -> str:
    return (
        f"{write_linear(zip(names, row.coefficients, strict=True))} {row.relation} {show(row.rhs)}"
    )


def _closeness(one: Constraint, other: Constraint) -> int:
    pairs = zip((*one.coefficients, one.rhs), (*other.coefficients, other.rhs), strict=True)
    return sum(a == b for a, b in pairs)


def _compare(own: Problem, true: Problem) -> Iterator[Finding]:
    names, aim = own.variables, objective_key(true)
    if objective_key(own) == tuple(-n for n in aim):
        yield Finding("wrong-sense")
    elif objective_key(own) != aim:
        values = {"written": f"{own.sense} {write_linear(zip(names, own.costs, strict=True))}"}
        right = f"{true.sense} {write_linear(zip(names, true.costs, strict=True))}"
        yield Finding("wrong-objective", values=values, expected=right)
    keys = set(map(row_key, true.constraints))
    strange = [row for row in own.constraints if row_key(row) not in keys]
    wrong = [row for row in strange if not _implies(true, row)]
    sound = replace(
        own, constraints=tuple(r for r in own.constraints if r not in wrong), signs=true.signs
    )
    absent = [row for row in true.constraints if row_key(row) not in map(row_key, own.constraints)]
    missing = [row for row in absent if not _implies(sound, row)]
    # A wrong constraint stands for the missing one most like it: one mistake, not two.
    for row in (*wrong, *(row for row in strange if row not in wrong)):
        meant = max(missing, key=lambda other: _closeness(row, other), default=None)
        if meant:
            missing.remove(meant)
        if meant or row in wrong:
            turned = meant and _closeness(row, meant) > len(names)
            yield Finding(
                "wrong-relation" if turned else "wrong-constraint",
                values={"written": _text(row, names)},
                expected=_text(meant, names) if meant else None,
            )
    for row in missing:
        share = Fraction(1, len(true.constraints) + 1)
        yield Finding(
            "missing-constraint", expected=_text(row, names), forfeits=share_of(share=share)
        )
    if odd := [n for n, a, b in zip(names, own.signs, true.signs, strict=True) if a != b]:
        yield Finding("wrong-signs", values={"written": ", ".join(odd)})


def compared(own: Problem, true: Problem) -> OwnModel | None:
    """None unless it has as many variables."""
    if len(own.variables) != len(true.variables):
        return None
    nearest = max(islice(_versions(true), MOST_TRIALS), key=lambda one: _likeness(own, one))
    nearest = replace(nearest, variables=own.variables, objective_name=own.objective_name)
    return OwnModel(own, nearest, tuple(_compare(own, nearest)))


def own_model(text: PartText, true: Problem) -> OwnModel | None:
    """None if its lines are no linear program in as many variables."""
    try:
        return compared(parse_problem("\n".join(text.program), strict=False), true)
    except InputError:
        return None


def no_model(text: PartText) -> Finding:
    return unclear_words(" ".join(text.program), None) if text.program else not_done()


def mark_model(text: PartText, setting: Setting) -> Part:
    findings = setting.model.findings if setting.model else [no_model(text)]
    return setting.part(text, findings, written=text.program)
