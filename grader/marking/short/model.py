"""Marking a linear program that the student wrote, such as a story's model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import islice, permutations, product

from grader.errors import InputError
from grader.lp.equivalence import objective_key, rearranged, row_key
from grader.lp.expression import write_linear
from grader.lp.numbers import ZERO, show
from grader.lp.problem import Constraint, Problem, Sign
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


def _objective_fault(own: Problem, true: Problem) -> Iterator[Finding]:
    def text(problem: Problem) -> str:
        return f"{problem.sense} {write_linear(zip(own.variables, problem.costs, strict=True))}"

    if objective_key(own) == tuple(-n for n in objective_key(true)):
        yield Finding("wrong-sense")
    elif objective_key(own) != objective_key(true):
        yield Finding("wrong-objective", values={"written": text(own)}, expected=text(true))


def _rows_lacking(problem: Problem, other: Problem) -> list[Constraint]:
    """This problem's constraints that the other does not have."""
    keys = set(map(row_key, other.constraints))
    return [row for row in problem.constraints if row_key(row) not in keys]


def _constraint_faults(own: Problem, true: Problem) -> Iterator[Finding]:
    """One that changes nothing may be added or left out. A wrong one stands for the missing one
    most like it: one mistake, not two."""
    names, strange = own.variables, _rows_lacking(own, true)
    wrong = [row for row in strange if not _implies(true, row)]
    kept = tuple(row for row in own.constraints if row not in wrong)
    sound = replace(own, constraints=kept, signs=true.signs)
    missing = [row for row in _rows_lacking(true, own) if not _implies(sound, row)]
    for row in sorted(strange, key=lambda one: one not in wrong):
        values = {"written": _text(row, names)}
        if meant := max(missing, key=lambda other: _closeness(row, other), default=None):
            missing.remove(meant)
            code = "wrong-relation" if _closeness(row, meant) > len(names) else "wrong-constraint"
            yield Finding(code, values=values, expected=_text(meant, names))
        elif row in wrong:
            yield Finding("wrong-constraint", values=values)
    lost = share_of(share=Fraction(1, len(true.constraints) + 1))
    for row in missing:
        yield Finding("missing-constraint", expected=_text(row, names), forfeits=lost)


def _signs(problem: Problem) -> list[Sign]:
    """A constraint such as -y2 <= 0 gives a free variable its sign."""
    signs = list(problem.signs)
    for row in problem.constraints:
        terms = [(j, a) for j, a in enumerate(row.coefficients) if a]
        if len(terms) == 1 and not row.rhs and row.relation != "=":
            ((j, a),) = terms
            if signs[j] == "free":
                signs[j] = ">=" if (a > 0) == (row.relation == ">=") else "<="
    return signs


def _compare(own: Problem, true: Problem) -> Iterator[Finding]:
    yield from _objective_fault(own, true)
    yield from _constraint_faults(own, true)
    signs = zip(own.variables, _signs(own), _signs(true), strict=True)
    if odd := [name for name, written, due in signs if written != due]:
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
