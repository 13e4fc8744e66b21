"""Tableaus are found among whatever else a report holds, and what is unsure is asked about."""

from itertools import islice

import pytest

from grader import check
from grader.simulation.reports import REWRITINGS
from grader.simulation.trial import rewritten_trials
from tests.helpers import charged, codes

PROBLEM = "max z = 5x1 + 4x2\n6x1 + 4x2 <= 24\nx1 + 2x2 <= 6"
HEAD = "Basis | x1 | x2 | s1 | s2 | b\n"
FIRST = HEAD + "s1 | 6 | 4 | 1 | 0 | 24\ns2 | 1 | 2 | 0 | 1 | 6\nz | -5 | -4 | 0 | 0 | 0\n"
SECOND = (
    HEAD + "x1 | 1 | 2/3 | 1/6 | 0 | 4\ns2 | 0 | 4/3 | -1/6 | 1 | 2\nz | 0 | -2/3 | 5/6 | 0 | 20\n"
)
LAST = (
    HEAD
    + "x1 | 1 | 0 | 1/4 | -1/2 | 3\nx2 | 0 | 1 | -1/8 | 3/4 | 3/2\nz | 0 | 0 | 3/4 | 1/2 | 21\n"
)
ANSWER = "Answer: x1 = 3, x2 = 3/2, z = 21\n"
OTHER = (
    HEAD
    + "s1 | 2 | 7 | 1 | 0 | 35\ns2 | 9 | 3 | 0 | 1 | 27\nz | -8 | -1 | 0 | 0 | 0\n\n"
    + HEAD
    + "s1 | 0 | 19/3 | 1 | -2/9 | 29\nx1 | 1 | 1/3 | 0 | 1/9 | 3\nz | 0 | 5/3 | 0 | 8/9 | 24\n"
)
DATA = "Resource | x1 | x2 | stock\nsteel | 6 | 4 | 24\npaint | 1 | 2 | 6\nprofit | 5 | 4\n"
SCRATCH = "s2 | 1 | 2 | 0 | 1 | 6\n-x1 | -1 | -2/3 | -1/6 | 0 | -4\nsum | 0 | 4/3 | -1/6 | 1 | 2\n"
DIVIDED = FIRST.replace("s1 | 6 | 4 | 1 | 0 | 24", "x1 | 1 | 2/3 | 1/6 | 0 | 4")
DICTIONARIES = """\
s1 = 24 - 6x1 - 4x2
s2 = 6 - x1 - 2x2
z = 5x1 + 4x2

x1 enters and s1 leaves, since 24/6 < 6/1.

x1 = 4 - 2/3 x2 - 1/6 s1
s2 = 2 - 4/3 x2 + 1/6 s1      (this row leaves)
z = 20 + 2/3 x2 - 5/6 s1

x1 = 3 - 1/4 s1 + 1/2 s2
x2 = 3/2 + 1/8 s1 - 3/4 s2
z = 21 - 3/4 s1 - 1/2 s2
"""


def marked(*pieces, problem=PROBLEM, method="simplex"):
    return check("\n".join(pieces), problem, method)


def each(change):
    return [
        "".join(" | ".join(change(row.split(" | "))) + "\n" for row in table.splitlines())
        for table in (FIRST, SECOND, LAST)
    ]


def in_label(row):
    return ["" if row[0] == "Basis" else f"{row[0]} = {row[-1]}", *row[1:-1]]


def stacked(table):
    head, one, two, z = table.splitlines()
    cells = map(" ".join, zip(one.split(" | "), two.split(" | "), strict=True))
    return "\n".join([head, " | ".join(cells), z, ""]).replace(" | ", "\t")


def on_top(table):
    head, *rows, z = table.splitlines()
    return "\n".join([head, z.replace("z", "E"), *rows, ""])


RIGHT = {
    "a table of data": [DATA, FIRST, SECOND, LAST],
    "a scratch table": [FIRST, SCRATCH, SECOND, LAST],
    "one row operation a table": [FIRST, DIVIDED, SECOND, LAST],
    "a line of ratios": [FIRST, "24/6 = 4 | 6/1 = 6\n", SECOND, LAST],
    "another exercise first": [OTHER, "Exercise 2", FIRST, SECOND, LAST],
    "an objective row called E, on top": list(map(on_top, (FIRST, SECOND, LAST))),
    "tags in a first column": each(lambda row: [{"s1": "r1", "z": "r3"}.get(row[0], ""), *row]),
    "values in the labels": each(in_label),
    "remarks in cells": [
        FIRST.replace("| 6 | 4", "| 6 ← pivot | 4").replace("-5", "-5 ⭐"),
        SECOND,
        LAST,
    ],
    "the last tableau left unworked": [FIRST, SECOND, LAST.replace("-1/8 | 3/4", "- | -")],
    "dictionaries with notes": [DICTIONARIES],
}
AFTERWARDS = {
    "nothing": "",
    "the next exercise": "Exercise 2\n\n" + OTHER,
    "a what-if": "Suppose that the second stock were 2.\n\n" + LAST.replace("| 3\n", "| 5\n"),
    "the tableaus quoted again": f"The dual needs\n\n{LAST}\nand\n\n{FIRST}",
}


@pytest.mark.parametrize("habit", RIGHT)
def test_right_work_is_found(habit):
    result = marked(*RIGHT[habit], ANSWER)
    assert (result.score, charged(result)) == (10, [])


def test_a_column_in_one_cell_is_asked_about():
    assert codes(marked(*map(stacked, (FIRST, SECOND, LAST)), ANSWER)) == ["maybe-written"]


@pytest.mark.parametrize("after", AFTERWARDS)
def test_what_follows_the_answer_changes_nothing(after):
    slipped = SECOND.replace("5/6", "7/6")
    assert charged(marked(FIRST, SECOND, LAST, ANSWER, AFTERWARDS[after])) == []
    assert charged(marked(FIRST, slipped, LAST, ANSWER, AFTERWARDS[after])) == [
        ("arithmetic", 2, "objective", "s1")
    ]


def test_a_shifted_row_is_one_mistake():
    shifted = SECOND.replace("0 | 4/3 | -1/6 | 1 | 2", "0 | 3 | 7 | 1 | 9")
    result = marked(FIRST, shifted, LAST, ANSWER)
    assert (codes(result), result.score) == (["spoiled-row"], 8.5)


def test_a_flipped_row_is_one_mistake():
    flipped = LAST.replace("z | 0 | 0 | 3/4 | 1/2 | 21", "z | 0 | 0 | -3/4 | -1/2 | -21")
    assert len(charged(marked(FIRST, SECOND, flipped, ANSWER))) == 1


def test_a_fraction_is_exact_among_decimals():
    problem = PROBLEM.replace("<= 6", "<= 6.0")
    near = SECOND.replace("5/6", "4/5").replace("| 20", "| 20.0")
    assert codes(marked(FIRST, near, LAST, ANSWER, problem=problem)) == ["arithmetic"]


def test_a_value_that_is_given_nowhere_is_not_earned():
    tables = [table.rpartition(" | ")[0] + "\n" for table in (FIRST, SECOND, LAST)]
    assert codes(marked(*tables, "Answer: x1 = 3, x2 = 3/2")) == ["incomplete-answer"]


def test_a_step_that_is_absent_is_charged_and_one_that_was_not_understood_is_asked_about():
    assert codes(marked(FIRST, LAST, ANSWER)) == ["skipped-iteration"]
    told = "The second row now reads 0, 4/3, -1/6, 1 and 2, and the objective's -2/3, 5/6 and 20."
    result = marked(FIRST, told, "", LAST, ANSWER)
    (question,) = (f for f in result.parts[0].findings if f.severity == "review")
    assert (question.code, question.place.row, result.score) == ("maybe-written", 6, 10)
    assert [f.code for f in question.doubted] == []  # They hold right values.


def test_a_picture_is_asked_about_only_near_the_gap():
    picture = "![step](step.png)\n"
    assert codes(marked(FIRST, picture, LAST, ANSWER)) == ["in-picture"]
    assert codes(marked(FIRST, LAST, ANSWER, picture)) == ["skipped-iteration"]


VERTICES = "Corners:\nO(0; 0): z = 0\nA(4; 0): z = 20\nB(3; 1.5): z = 21\nC(0; 3): z = 12\n"
DRAWINGS = {
    "a value under its heading": [VERTICES, "The maximum is:", r"\boxed{21.}"],
    "an earlier exercise": [
        "## 1. Trees\nTake the largest weights (11, 9, 8).",
        "## 2. Graphical method",
        VERTICES,
        ANSWER,
    ],
    "a column of working": [
        "Corner | Working | z\nO: (0, 0) | 5(0) + 4(0) | 0\nA: (4, 0) | 5(4) + 4(0) | 20",
        "B: (3, 1.5) | 5(3) + 4(1.5) | 21\nC: (0, 3) | 5(0) + 4(3) | 12\n",
        ANSWER,
    ],
}


@pytest.mark.parametrize("habit", DRAWINGS)
def test_right_graphical_work_is_found(habit):
    assert charged(marked(*DRAWINGS[habit], method="graphical")) == []


def test_a_wrong_vertex_does_not_excuse_missing_that_there_is_no_bound():
    problem = "max z = x1 + x2\n2x1 + x2 >= 8\nx1 + 2x2 >= 10"
    work = "Corners:\nA(0; 8): z = 8\nB(3; 4): z = 7\nC(10; 0): z = 10\nAnswer: (10; 0), z = 10"
    assert codes(marked(work, problem=problem, method="graphical")) == [
        "not-a-corner",
        "wrong-verdict",
    ]


def test_show_reading_lists_what_was_passed_over(run, tmp_path):
    (tmp_path / "p.txt").write_text(PROBLEM)
    (tmp_path / "w.txt").write_text("\n".join([DATA, FIRST, SECOND, LAST, ANSWER]))
    _, out, _ = run("check", tmp_path / "w.txt", "--problem", tmp_path / "p.txt", "--show-reading")
    used, passed = out.split("Score")[0].split("Passed over")
    assert "Tableau 3" in used and "steel" not in used
    assert "line 2" in passed and "steel 6 4 24" in passed and "Answer" not in passed


@pytest.mark.parametrize("mistakes", [0, 1])
@pytest.mark.parametrize("name", REWRITINGS)
def test_rewriting_a_work_changes_no_finding(name, mistakes):
    """Without labels it may go to review instead; so may a mistake that is buried."""
    may_ask = name == "without labels" or (mistakes and name == "buried in a report")
    for plain, other in islice(rewritten_trials(REWRITINGS[name], mistakes, "dev"), 20):
        asked = may_ask and other.result.needs_review
        assert plain.in_tableaus == other.in_tableaus or asked, other.submission.text
