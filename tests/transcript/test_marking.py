"""Marking what only a transcript can say, and the rule that credit needs one claim."""

import pytest

from grader import check, transcribe
from grader.lp.problem_text import parse_problem
from grader.marking.submission import mark
from grader.marking.tableaus.restated import restatements
from grader.marking.task import Exercise, Task
from grader.transcript.loading import load_transcript
from tests.helpers import codes

# The vertices are (0; 0), (0; 4), (2; 3) and (4; 0). The maximum is 17, at (2; 3).
SHOP = "max z = 4x1 + 3x2; x1 + 2x2 <= 8; 3x1 + 2x2 <= 12"
ANSWER = {"values": {"x1": "2", "x2": "3"}, "objective": "17"}
FIRST = "B x1 x2 s1 s2 b\ns1 1 2 1 0 8\ns2 3 2 0 1 12\nz -4 -3 0 0 0\n"
SECOND = "B x1 x2 s1 s2 b\ns1 0 4/3 1 -1/3 {}\nx1 1 2/3 0 1/3 4\nz 0 -1/3 0 4/3 16\n"
LAST = "B x1 x2 s1 s2 b\nx2 0 1 3/4 -1/4 3\nx1 1 0 -1/2 1/2 2\nz 0 0 1/4 5/4 17\n"
RIGHT = "\n".join([FIRST, SECOND.format(4), LAST])
TRUE, FALSE = "Answer: x1 = 2, x2 = 3, z = 17", "Answer: x1 = 4, x2 = 0, z = 16"
GUESSES = [f"Answer: x1 = {k}, x2 = 1, z = {4 * k + 3}" for k in range(1, 9)]


def marked(part, problem=SHOP, **fields):
    return check({"transcript": 1, "parts": [{"part": part, **fields}]}, problem)


def vertices(*points):
    return [{"point": [str(x), str(y)], "objective": str(4 * x + 3 * y)} for x, y in points]


def tableaus(text=RIGHT):
    own = transcribe(text, SHOP, "simplex")["parts"][0]["tableaus"]
    return [{name: each[name] for name in ("columns", "rows", "objective")} for each in own]


@pytest.mark.parametrize(
    ("fields", "found"),
    [
        ({"drawing": True, "level_line": {}}, []),
        ({"drawing": True}, ["no-work"]),
        ({"level_line": {}}, ["no-work"]),
        ({"drawing": True, "vertices": vertices((0, 4), (2, 3))}, ["missing-vertex"]),
        ({"drawing": True, "level_line": {}, "vertices": vertices((0, 4), (2, 3))}, []),
        ({"vertices": vertices((0, 4), (2, 3), (4, 0)), "crossings": vertices((8, 0))}, []),
        ({"vertices": vertices((0, 4), (2, 3), (4, 0), (0, 6))}, ["infeasible-vertex"]),
        ({"drawing": True, "level_line": {"equation": "8x + 6y = 24"}}, []),
        ({"drawing": True, "level_line": {"equation": "3x + 4y = 12"}}, ["wrong-gradient"]),
        ({"gradient": ["4", "3"], "lines": [{"equation": "y = 4 - x/2", "side": ["0", "0"]}]}, []),
        (
            {
                "gradient": ["4", "3"],
                "lines": [{"points": [["0", "4"], ["8", "0"]], "side": ["9", "9"]}],
            },
            ["wrong-side"],
        ),
        ({"gradient": ["4", "3"], "lines": [{"equation": "x1 + 2x2 = 9"}]}, ["wrong-line"]),
    ],
)
def test_the_pieces_of_a_drawing_are_told_apart(fields, found):
    assert codes(marked("graphical", answer=ANSWER, **fields)) == found


def test_swapped_axes():
    turned = [own | {"point": own["point"][::-1]} for own in vertices((0, 4), (2, 3), (4, 0))]
    assert marked("graphical", vertices=turned, answer=ANSWER, axes_swapped=True).score == 10
    assert marked("graphical", vertices=turned, answer=ANSWER).score < 10


def test_the_words_level_line_are_no_work():
    text = "Graphical method\nx1 + 2x2 = 8\n3x1 + 2x2 = 12\n{}\n" + TRUE
    assert check(text.format("level line"), SHOP, "graphical").score == 4
    argued = "The level line last touches the region where they cross."
    assert check(text.format(argued), SHOP, "graphical").score == 10


@pytest.mark.parametrize("names", [["", "", "", ""], ["X₁", "x_2", "slack one", "slack two"]])
def test_the_numbers_name_the_columns(names):
    labels = dict(zip(["x1", "x2", "s1", "s2"], names, strict=True))
    own = [
        each | {"columns": names, "rows": [r | {"label": labels[r["label"]]} for r in each["rows"]]}
        for each in tableaus()
    ]
    assert marked("simplex", tableaus=own, answer=ANSWER).score == 10


def test_dictionaries_and_a_statement_before_the_artificial_variable():
    problem = "max z = -2x1 - 5x2; -x1 - x2 <= -3; x1 + 2x2 <= 7"
    systems = [
        ["x3 = -3 + x1 + x2", "x4 = 7 - x1 - 2x2", "z = -2x1 - 5x2"],
        ["x0 = 3 - x1 - x2 + x3", "x4 = 10 - 2x1 - 3x2 + x3", "z = -3 + x1 + x2 - x3"],
        ["x1 = 3 - x2 + x3 - x0", "x4 = 4 - x2 - x3 + 2x0", "z = -x0"],
        ["x1 = 3 - x2 + x3", "x4 = 4 - x2 - x3", "z = -6 - 3x2 - 2x3"],
    ]
    assert marked("two-phase", problem, tableaus=[{"equations": e} for e in systems]).score == 10
    assert check("\n\n".join(map("\n".join, systems)), problem, "two-phase").score == 10


def test_an_illegible_cell_is_a_question_until_a_person_has_seen_it():
    own = tableaus()
    own[1]["rows"][0]["rhs"] = "?"
    written = load_transcript({"transcript": 1, "parts": [{"part": "simplex", "tableaus": own}]})
    task = Task((Exercise(parse_problem(SHOP)),))
    assert codes(mark(written, task)) == ["unreadable-cell"]
    final = mark(written, task, final={(1, "simplex")})
    assert (codes(final), final.score, final.needs_review) == (["illegible-cell"], 8.5, False)


@pytest.mark.parametrize(("count", "found"), [(1, "unfinished-tableau"), (2, "stopped-early")])
def test_a_tableau_that_is_only_begun_is_not_wrong(count, found):
    own = tableaus()[:count]
    own[-1]["rows"][1] = {"label": "", "cells": [""] * 4, "rhs": ""}
    assert codes(marked("simplex", tableaus=own)) == [found, "no-answer"]


def with_copies(*values):
    return "\n".join([FIRST, *map(SECOND.format, values), LAST, TRUE])


def test_a_corrected_copy_is_free_and_the_true_one_is_not_picked():
    assert codes(check(with_copies(5, 4), SHOP, "simplex")) == []
    assert codes(check(with_copies(4, 4, 4), SHOP, "simplex")) == []
    for values in ((4, 5), (6, 5)):
        assert codes(check(with_copies(*values), SHOP, "simplex")) == ["which-copy"]
        assert (
            marked("simplex", tableaus=tableaus(with_copies(*values)), answer=ANSWER).score == 8.5
        )


@pytest.mark.parametrize("values", [(4, 5, 6), (3, 4, 5, 6), (2, 3, 4)])
def test_guesses_at_a_cell_never_earn_it(values):
    work = with_copies(*values)
    assert codes(check(work, SHOP, "simplex")) in (["arithmetic"], ["which-copy"])
    assert marked("simplex", tableaus=tableaus(work), answer=ANSWER).score == 8.5


def test_a_corrected_answer_is_free_and_the_true_one_is_not_picked():
    assert codes(check(f"{RIGHT}\n{FALSE}\n{TRUE}", SHOP, "simplex")) == []
    assert codes(check(f"{RIGHT}\n{TRUE}\n{FALSE}", SHOP, "simplex")) != []


@pytest.mark.parametrize("method", ["graphical", "simplex"])
@pytest.mark.parametrize("between", ["\n", "\nor perhaps\n"])
def test_guessed_answers_earn_nothing_and_tell_nothing(method, between):
    def told(at):
        lines = [*GUESSES[:at], TRUE, *GUESSES[at:]]
        result = check(between.join(lines), SHOP, method)
        return result.score, codes(result), len(result.parts[0].written)

    assert told(0) == told(4) == told(8)
    assert told(0)[0] == 0
    assert "which-answer" in told(0)[1]


def test_several_answers_in_a_transcript_are_charged_unless_all_are_optimal():
    other = {"values": {"x1": "4"}, "objective": "16"}
    result = marked("simplex", tableaus=tableaus(), answer=ANSWER, rival_answers=[other])
    assert (codes(result), result.score) == (["several-answers"], 8)
    edge = "max z = x1 + x2; x1 + x2 <= 4"
    ends = [{"vector": point, "objective": "4"} for point in (["4", "0"], ["0", "4"])]
    assert codes(marked("simplex", edge, answer=ends[0], rival_answers=ends[1:])) == ["no-work"]


@pytest.mark.parametrize("answer", ["x1 = 2.(3), z = 4,(6)", "x1 = 2,3(3); z = 4.6(6)"])
def test_a_repeating_decimal_is_exact(answer):
    tables = "B x1 s b\ns 3 1 7\nz -2 0 0\n\nB x1 s b\nx1 1 0.(3) 2.(3)\nz 0 0.(6) 4.(6)\n"
    assert check(f"{tables}Answer: {answer}", "max z = 2x1; 3x1 <= 7", "simplex").score == 10


def test_two_values_of_the_objective_are_not_two_chances():
    def found(also):
        answer = ANSWER | {"objective": also, "objective_also": "17"}
        return codes(marked("simplex", tableaus=tableaus(), answer=answer))

    assert (found("-17"), found("16")) == ([], ["misread-answer"])


def test_of_models_that_follow_each_other_the_last_stands():
    right = SHOP.replace("; ", "\n")
    wrong = right.replace("<= 8", ">= 8")
    assert codes(check(f"{wrong}\n\n{right}", SHOP, "model")) == []
    assert codes(check(f"{right}\n\n{wrong}", SHOP, "model")) == ["wrong-relation"]
    assert codes(check(f"{right}\n\nWhat if it were a floor?\n{wrong}", SHOP, "model")) == []


def test_the_row_of_w_does_not_restate_the_objective():
    """Its entries are 3/2 of the costs here, which is no change of units."""
    problem = "min z = 2x1 + 2x2; 2x1 + x2 >= 4; x1 + 2x2 >= 5"
    first = (
        "B x1 x2 s1 s2 a1 a2 b\na1 2 1 -1 0 1 0 4\na2 1 2 0 -1 0 1 5\n"
        "z -2 -2 0 0 0 0 0\nw 3 3 -1 -1 0 0 9\n"
    )
    (part,) = check(first, problem, "two-phase", reveal=True).parts
    assert list(restatements(part.run, part.solution.problem)) == []
