"""Phase 1 with one artificial variable x0 for all rows, as Chvátal and Vanderbei teach it."""

import random
from fractions import Fraction

import pytest

from grader import check
from grader.lp.problem_text import parse_problem
from tests.cases import FLOORS
from tests.helpers import charged, codes


def pivot(rows, basis, at, column):
    rows[at] = [v / rows[at][column] for v in rows[at]]
    for i, row in enumerate(rows):
        if i != at:
            rows[i] = [v - row[column] * p for v, p in zip(row, rows[at], strict=True)]
    basis[at] = column


def steps(problem, every_row, first=min):
    """(phase, basis, rows) for each tableau, and the answer. Column 0 is x0, and the last two rows
    are z and w, both as maxima. It shares no code with the solver."""
    n, m = len(problem.variables), len(problem.constraints)
    rows = []
    for i, own in enumerate(problem.constraints):
        sign = 1 if own.relation == "<=" else -1
        left = [-(every_row or sign * own.rhs < 0), *(sign * a for a in own.coefficients)]
        rows.append([*left, *(k == i for k in range(m)), sign * own.rhs])
    rows += [[0, *(-problem.direction * c for c in problem.costs), *[0] * (m + 1)]]
    rows = [list(map(Fraction, row)) for row in (*rows, [1, *[0] * (n + m + 1)])]
    basis = list(range(n + 1, n + m + 1))
    made = [(1, basis[:], rows[:])]
    pivot(
        rows, basis, first((i for i in range(m) if rows[i][-1] < 0), key=lambda i: rows[i][-1]), 0
    )
    for phase in (1, 2):
        while True:
            made.append((phase, basis[:], rows[:]))
            column = min(range(1, n + m + 1), key=rows[-phase].__getitem__)
            if rows[-phase][column] >= 0:
                break
            ratios = [
                (r[-1] / r[column], basis[i], i) for i, r in enumerate(rows[:m]) if r[column] > 0
            ]
            if not ratios:
                return made, "the objective is unbounded"
            pivot(rows, basis, min(ratios)[2], column)
        if 0 in basis:
            return made, "the problem is infeasible"
    values = {j: row[-1] for j, row in zip(basis, rows, strict=False)}
    point = ", ".join(f"x{j} = {values.get(j, 0)}" for j in range(1, n + 1))
    return made, f"{point}, z = {problem.direction * rows[-2][-1]}"


def written(made, answer, layout):
    lines = []
    for k, (phase, basis, rows) in enumerate(made):
        lines += [f"Phase {phase}"] * (not k or made[k - 1][0] != phase)
        columns = [*range(1, len(rows[0]) - 1)]
        if phase == 1:
            columns.insert(len(columns) * (layout == "x0 last"), 0)
        labelled = [
            *zip((f"x{j}" for j in basis), rows, strict=False),
            ("wz"[phase - 1], rows[-phase]),
        ]
        if layout == "equations":
            for label, row in labelled:
                outside = (j for j in columns if row[j] and j not in basis)
                terms = (f" {'-+'[row[j] < 0]} {abs(row[j])} x{j}" for j in outside)
                lines.append(f"{label} = {row[-1]}{''.join(terms)}")
        else:
            lines.append("\t".join(["Basis", *(f"x{j}" for j in columns), "RHS"]))
            lines += ["\t".join([n, *(str(r[j]) for j in (*columns, -1))]) for n, r in labelled]
        lines.append("")
    return "\n".join([*lines, f"Answer: {answer}"])


def any_problem(dice):
    def side():
        return f"{dice.randint(1, 5)}x1 {dice.choice('++-')} {dice.randint(1, 5)}x2"

    relations = dice.sample([">=", ">=", "<=", "<=", ">="], dice.randint(3, 4))
    rows = (f"{side()} {relation} {dice.randint(1, 15)}" for relation in relations)
    return "\n".join([f"{dice.choice(['min', 'max'])} z = {side()}", *rows])


@pytest.mark.parametrize("every_row", [True, False])
@pytest.mark.parametrize("layout", ["x0 first", "x0 last", "equations"])
def test_right_work_loses_no_point(layout, every_row):
    for seed in range(25):
        problem = any_problem(random.Random(seed))
        work = written(*steps(parse_problem(problem), every_row), layout)
        result = check(work, problem, "two-phase")
        assert (seed, result.score, charged(result)) == (seed, 10, [])


def test_a_slip_is_found():
    made, answer = steps(parse_problem(FLOORS), True)
    made[1][2][2] = [*made[1][2][2][:-1], made[1][2][2][-1] + 1]
    result = check(written(made, answer, "x0 first"), FLOORS, "two-phase")
    assert charged(result) == [("arithmetic", 2, "x5", "rhs")]


def test_x0_must_enter_in_the_most_infeasible_row():
    work = written(*steps(parse_problem(FLOORS), True, first=max), "x0 first")
    assert codes(check(work, FLOORS, "two-phase"))[0] == "wrong-first-row"


def test_greek_objectives_and_slacks_named_w():
    work = written(*steps(parse_problem(FLOORS), True), "equations")
    names = {"\nw =": "\nξ =", "\nz =": "\n\\zeta =", "x3": "w1", "x4": "w2", "x5": "w3"}
    for old, new in names.items():
        work = work.replace(old, new)
    assert check(work, FLOORS, "two-phase").score == 10


@pytest.mark.parametrize("every_row", [True, False])
@pytest.mark.parametrize("name", ["x0", "R1", "x9"])
def test_the_rows_may_be_subtracted_before_the_first_tableau(name, every_row):
    for seed in range(15):
        problem = any_problem(random.Random(seed))
        made, answer = steps(parse_problem(problem), every_row)
        work = written(made[1:], answer, "x0 last").replace("x0", name)
        result = check(work, problem, "two-phase")
        # With every row changed, the first tableau may show too little of the problem to be known.
        allowed = ([], ["unreadable-table"]) if every_row else ([],)
        assert result.score == 10 and codes(result) in allowed, seed
