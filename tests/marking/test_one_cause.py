"""One cause is charged once, and less work never earns more."""

import random
from itertools import combinations, pairwise

import pytest

from grader import check, transcribe
from grader.lp.numbers import show
from grader.lp.problem_text import parse_problem
from grader.methods.solution import solve
from tests.helpers import charged, codes

BAKERY = "max z = 7x1 + 5x2; 4x1 + 2x2 <= 24; x1 + 2x2 <= 12"
HEAD = "Basis | x1 | x2 | s1 | s2 | b"
BODIES = (
    ("s1 | 4 | 2 | 1 | 0 | 24", "s2 | 1 | 2 | 0 | 1 | 12"),
    ("x1 | 1 | 1/2 | 1/4 | 0 | 6", "s2 | 0 | 3/2 | -1/4 | 1 | 6"),
    ("x1 | 1 | 0 | 1/3 | -1/3 | 4", "x2 | 0 | 1 | -1/6 | 2/3 | 4"),
)
ESTIMATES = ("-7 | -5 | 0 | 0 | 0", "0 | -3/2 | 7/4 | 0 | 42", "0 | 0 | 3/2 | 1 | 48")
ANSWER = "Answer: x1 = 4, x2 = 4, z = 48"


def work(bodies=BODIES, estimates=ESTIMATES, head=HEAD, answer=ANSWER):
    pairs = zip(bodies, estimates, strict=True)
    return "\n\n".join([*("\n".join([head, *rows, f"z | {z}"]) for rows, z in pairs), answer])


def notes(result):
    return [(f.tableau, f.row) for f in result.parts[0].findings if f.code == "ratio-slip"]


def test_slacks_that_are_priced_at_m_are_one_mistake():
    estimates = (
        "-7-5M | -5-4M | 0 | 0 | -36M",
        "0 | -3/2-3M/2 | 7/4+5M/4 | 0 | 42-6M",
        "0 | 0 | 3/2+M | 1+M | 48",
    )
    result = check(work(estimates=estimates), BAKERY, "simplex")
    assert (codes(result), result.score) == (["slack-penalised"], 8.5)


def test_slacks_that_cost_m_in_the_margins_are_one_mistake():
    written = transcribe(work(), BAKERY, "simplex")
    for tableau in written["parts"][0]["tableaus"]:
        del tableau["arrangement"]
        tableau["costs"] = ["7", "5", "-M", "-M"]
    assert codes(check(written, BAKERY, "simplex")) == ["slack-penalised"]


@pytest.mark.parametrize("big", [5, 10, 1000])
@pytest.mark.parametrize("bare_first", [False, True])
def test_any_number_may_stand_for_m(big, bare_first):
    first = "B x1 x2 s1 s2 a1 b\na1 1 2 -1 0 1 4\ns2 1 1 0 1 0 5\n"
    text = (
        f"{first}z -3 -1 0 0 {big} 0\n\n"
        * bare_first
        + f"{first}z {-3 - big} {-1 - 2 * big} {big} 0 0 {-4 * big}\n\n"
        f"B x1 x2 s1 s2 a1 b\nx1 1 2 -1 0 1 4\ns2 0 -1 1 1 -1 1\nz 0 5 -3 0 {big + 3} 12\n\n"
        f"B x1 x2 s1 s2 a1 b\nx1 1 1 0 1 0 5\ns1 0 -1 1 1 -1 1\nz 0 2 0 3 {big} 15\n\n"
        "Answer: x1 = 5, x2 = 0, z = 15"
    )
    result = check(text, "max z = 3x1 + x2; x1 + 2x2 >= 4; x1 + x2 <= 5", "big-m")
    assert (result.score, result.needs_review) == (10, False)


@pytest.mark.parametrize(
    ("scarce", "is_right"), [("110", True), ("101", True), ("100", True), ("111", False)]
)
def test_the_scarce_resources_are_those_of_any_one_optimum(scarce, is_right):
    resources = [
        {"number": k, "scarce": own == "1", "price": "3" if k == 1 else "0"}
        for k, own in enumerate(scarce, 1)
    ]
    written = {"transcript": 1, "parts": [{"part": "prices", "resources": resources}]}
    result = check(written, "max z = 3x1 + 3x2; x1 + x2 <= 6; x1 <= 5; x2 <= 4", "prices")
    assert (result.score == 10) == is_right


@pytest.mark.parametrize("labels", [("x1 s2", "x1 x2", "x1 x2"), ("s1 s2", "s1 s2", "s1 s2")])
def test_a_habit_of_labelling_early_or_late_is_charged_once(labels):
    bodies = [
        [label + row[2:] for label, row in zip(own.split(), rows, strict=True)]
        for own, rows in zip(labels, BODIES, strict=True)
    ]
    assert codes(check(work(bodies), BAKERY, "simplex")) == ["stale-label"]


@pytest.mark.parametrize(
    ("value", "found"), [(96, []), (9, [("arithmetic", 3, "objective", "rhs")])]
)
def test_rows_may_be_divided_in_a_step_of_their_own(value, found):
    second = ("x1 | 4 | 2 | 1 | 0 | 24", BODIES[1][1])
    third = ("x1 | 3 | 0 | 1 | -1 | 12", "x2 | 0 | 6 | -1 | 4 | 24")
    estimates = (*ESTIMATES[:2], f"0 | 0 | 3 | 2 | {value}", ESTIMATES[2])
    result = check(work((BODIES[0], second, third, BODIES[2]), estimates), BAKERY, "simplex")
    assert charged(result) == found


def test_steps_of_another_problem_do_not_earn_the_true_answer():
    # From the second tableau on, the constraints are 4x1 + 2x2 <= 28 and x1 + 3x2 <= 10.
    second = ("x1 | 1 | 1/2 | 1/4 | 0 | 7", "s2 | 0 | 5/2 | -1/4 | 1 | 3")
    third = ("x1 | 1 | 0 | 3/10 | -1/5 | 32/5", "x2 | 0 | 1 | -1/10 | 2/5 | 6/5")
    estimates = (ESTIMATES[0], "0 | -3/2 | 7/4 | 0 | 49", "0 | 0 | 8/5 | 3/5 | 254/5")
    result = check(work((BODIES[0], second, third), estimates), BAKERY, "simplex")
    assert "other-tableaus" in [f.code for f in result.parts[0].findings]
    assert (result.needs_review, result.score) == (True, 4)
    own = work(
        (BODIES[0], second, third), estimates, answer="Answer: x1 = 32/5, x2 = 6/5, z = 254/5"
    )
    assert not check(own, BAKERY, "simplex").needs_review


def with_ratios(ratios, heading="Ratio"):
    rows = [f"{row} | {own}" for row, own in zip(BODIES[1], ratios, strict=True)]
    tableaus = work((BODIES[0], rows, BODIES[2])).split("\n\n")
    tableaus[1] = tableaus[1].replace(HEAD, f"{HEAD} | {heading}")
    return "\n\n".join(tableaus)


@pytest.mark.parametrize(
    "ratios",
    [
        ("12", "4"),
        ("12.0", "4,00 (min)"),
        ("6 : 1/2", "6/3/2"),
        ("6/(1/2) = 12", "6 ÷ 1.5 ←"),
        ("-", "4*"),
    ],
)
def test_right_ratios_get_no_note(ratios):
    result = check(with_ratios(ratios), BAKERY, "simplex")
    assert (notes(result), result.score) == ([], 10)


def test_a_wrong_ratio_gets_a_note_that_gives_nothing_away():
    text = with_ratios(("3", "4"))
    result = check(text, BAKERY, "simplex")
    assert (notes(result), result.score) == ([(2, "x1")], 10)
    assert "12" not in result.parts[0].findings[0].message()
    assert "12" in check(text, BAKERY, "simplex", reveal=True).parts[0].findings[0].message()


def test_a_wrong_ratio_in_a_transcript():
    written = transcribe(work(), BAKERY, "simplex")
    first = written["parts"][0]["tableaus"][0]
    del first["arrangement"]
    first["rows"][1]["ratio"] = "11"
    assert notes(check(written, BAKERY, "simplex")) == [(1, "s2")]


def test_sums_in_a_column_with_no_heading_are_no_ratios():
    assert not notes(check(with_ratios(("31/4", "33/4"), ""), BAKERY, "simplex"))


def _transcript(solution, kept):
    names, tableaus = solution.run.form.names, []

    def row(own, label):
        *cells, rhs = map(show, own.values())
        return {"label": label, "cells": cells, "rhs": rhs}

    for own in (solution.run.steps[k].tableau for k in kept):
        rows = [row(line, names[j]) for j, line in zip(own.basis, own.rows, strict=True)]
        tableaus.append({"columns": list(names), "rows": rows, "objective": [row(own.z, "z")]})
    values = {name: show(value) for name, value in solution.values.items()}
    answer = {"values": values, "objective": show(solution.objective)}
    return {"transcript": 1, "parts": [{"part": "simplex", "tableaus": tableaus, "answer": answer}]}


def _long_problem(seed):
    dice = random.Random(seed)

    def terms():
        return " + ".join(f"{dice.randint(1, 9)}x{j}" for j in range(1, 6))

    while True:
        rows = (f"{terms()} <= {dice.randint(30, 60)}" for _ in range(3))
        text = "; ".join([f"max z = {terms()}", *rows])
        if (solution := solve(parse_problem(text), "simplex")).run.pivots == 4:
            return text, solution


@pytest.mark.parametrize("seed", range(3))
def test_leaving_out_more_never_scores_more(seed):
    text, solution = _long_problem(seed)
    bases = [set(step.tableau.basis) for step in solution.run.steps]
    scores, has_gap = {}, {}
    for kept in (own for size in range(1, 6) for own in combinations(range(5), size)):
        scores[kept] = check(_transcript(solution, kept), text, "simplex").score
        jumps = (len(bases[b] - bases[a]) > 1 for a, b in pairwise(kept))
        has_gap[kept] = any(jumps) or kept[0] > 0
    for less, more in combinations(scores, 2):
        # What is left may be a whole solution by another way, and is then judged as that.
        is_another_way = not has_gap[less] and less != tuple(range(len(less)))
        if set(less) < set(more) and not is_another_way:
            assert scores[less] <= scores[more], (less, more)
