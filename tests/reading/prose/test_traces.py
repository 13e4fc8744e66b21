"""No part is called absent while its numbers are on the page."""

import pytest

import grader

PROBLEM = "max z = 30x1 + 50x2\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\n"
ANSWER = "Answer: x1 = 2, x2 = 6, z = 360\n\n"
DUAL = "Dual\nmin w = 4y1 + 12y2 + 18y3\ny1 + 3y3 >= 30\n2y2 + 2y3 >= 50\n"


def codes(text, part):
    return [f.code for f in grader.check(ANSWER + text, PROBLEM, part).parts[0].findings]


@pytest.mark.parametrize(
    ("part", "text"),
    [
        ("prices", "No  Activity  Marginal\nr1  2  0\nr2  12  15\nr3  18  10\n"),
        ("ranges", "one: 2 ~ inf\ntwo: 6 ~ 18\n"),
        ("dual", "goal: 4 of p, 12 of q, 18 of r\n1 of p, 3 of r reach 30\n"),
        ("model", "twice the windows ≤ 12, or 2 each\n3 a door, 2 a window ≤ 18\n"),
    ],
)
def test_numbers_in_an_unknown_layout_are_a_question(part, text):
    assert codes(text, part) == ["unclear-part"]
    assert codes("", part) == ["part-missing"]


def test_a_duals_solution_in_unknown_words():
    assert codes(DUAL, "dual") == ["no-dual-solution"]
    assert "no-dual-solution" not in codes(DUAL + "q ~ 15\nr ~ 10\n", "dual")


def test_a_constraint_that_was_not_understood():
    model = "max z = 30x1 + 50x2\nx1 <= 4\n2x2 <= 12\n"
    assert codes(model, "model") == ["missing-constraint"]
    assert codes(model + "3 a door, 2 a window ≤ 18 in all?!\n", "model") == ["unclear-part"]
