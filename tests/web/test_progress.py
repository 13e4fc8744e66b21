"""What the page is told of work that is under way."""

import json
import re
from dataclasses import replace
from typing import get_args

import pytest

from grader.judging.checking import check_source
from grader.marking.findings import MISTAKES
from grader.methods.layout import Layout
from grader.reading.source import Source
from grader.transcript.cells import BLANK, read_cell
from grader.transcript.loading import load_part, load_transcript
from grader.variants.packing import SelfCheck
from grader.variants.theory import load_bank
from grader.web.check.checking import checked
from grader.wording import catalogue
from tests.forms.filling import DIET, PLAN, paper_of, worked
from tests.web.typing_in import as_typed, on_page, paths, progress, told

SIMPLEX = paper_of([(PLAN, ("simplex",))]).task()
GRAPHICAL = paper_of([(PLAN, ("graphical",))]).task()
FIRST = "x3: 3 2 1 0 19", "x4: 1 4 0 1 17", "z: -5 -4 0 0 0"
SECOND = "x1: 1 2/3 1/3 0 19/3", "x4: 0 10/3 -1/3 1 32/3", "z: 0 -2/3 5/3 0 95/3"
LAST = "x1: 1 0 2/5 -1/5 21/5", "x2: 0 1 -1/10 3/10 16/5", "z: 0 0 8/5 1/5 169/5"


def tableau(*lines):
    """A dot is an empty box."""
    rows = []
    for label, _, rest in (line.partition(": ") for line in lines):
        *cells, rhs = ("" if own == "." else own for own in rest.split())
        rows.append({"label": label, "cells": cells, "rhs": rhs})
    return {"columns": ["x1", "x2", "x3", "x4"], "rows": rows[:-1], "objective": rows[-1:]}


def simplex(*tableaus, **rest):
    return load_part({"part": "simplex", "tableaus": [tableau(*own) for own in tableaus], **rest})


def right_part(problem, part, layout="full"):
    task = paper_of([(problem, (part,))], layout).task()
    return task, on_page(worked(task, layout).transcript).parts[0]


@pytest.mark.parametrize("layout", get_args(Layout))
@pytest.mark.parametrize("method", ["big-m", "two-phase"])
def test_right_work_has_no_mistake_at_any_moment(layout, method):
    task, text = right_part(DIET, method, layout)
    for own in as_typed(text, 11):
        answer = told(task, own)
        assert answer["progress"][0]["state"] in ("empty", "so-far"), own
        assert not answer["needs_review"], own
    assert progress(task, text)["state"] == "done"


def test_it_is_not_told_whether_a_tableau_is_the_last():
    assert progress(SIMPLEX, simplex(FIRST)) == progress(SIMPLEX, simplex(FIRST, SECOND, LAST))


def test_a_wrong_pivot_is_marked_before_any_arithmetic():
    own = progress(SIMPLEX, simplex(FIRST, ("x3: 0 . 1 . .", "x1: 1 . 0 . .", "z: 0 . 0 . .")))
    assert paths(own) == ["tableaus.0.rows.1.cells.0", "tableaus.0"]
    assert own["help"][2] == "min(19 ÷ 3; 17 ÷ 1) = ?"


@pytest.mark.parametrize(
    ("pivot_row", "formula"),
    [("x1: 1 2/3 1/3 0 19/3", "17 − 1 · 19/3 = ?"), ("x1: 1 . . 0 .", "17 − 1 · 19 ÷ 3 = ?")],
)
def test_a_formula_has_only_the_numbers_that_are_typed(pivot_row, formula):
    own = progress(SIMPLEX, simplex(FIRST, (pivot_row, "x4: 0 . . 1 11", "z: 0 . . 0 .")))
    assert paths(own) == ["tableaus.1.rows.1.rhs", "tableaus.1"]
    assert own["help"][::2] == ["Look at tableau 2: row x4, the right-hand side.", formula]


def test_a_first_row_is_checked_before_the_others_are_there():
    own = progress(SIMPLEX, simplex(("x3: 3 7 1 0 19", "x4: . . . . .", "z: . . . . .")))
    assert paths(own) == ["tableaus.0.rows.0.cells.1", "tableaus.0"]


def test_only_the_first_mistake_is_marked():
    second = "x1: 1 2/3 1/3 0 6", *SECOND[1:]
    own = progress(SIMPLEX, simplex(FIRST, second, ("x1: 1 0 9 -1/5 21/5", *LAST[1:])))
    assert paths(own) == ["tableaus.1.rows.0.rhs", "tableaus.1"]


def value_of(formula):
    text = formula.removesuffix(" = ?").replace("−", "-").replace(" · ", "*")
    text = re.sub(r"(?<![\dM/])(\d+/\d+)(?!\d)", r"(\1)", text).replace(" ÷ ", "/")
    return read_cell(text).value


@pytest.mark.parametrize("layout", ["full", "costs-m-row", "condensed", "dantzig"])
def test_a_slip_in_any_cell_is_marked_there_and_its_formula_gives_the_right_value(layout):
    task, text = right_part(DIET, "two-phase", layout)
    formulas = 0
    for at, whole in list(enumerate(text.tableaus))[1::2]:
        for name in ("rows", "objective"):
            *others, row = getattr(whole, name)
            labels = {own.label for own in whole.rows}
            for k in (k for k, own in enumerate((*whole.columns, "")) if own not in labels):
                right = [*row.cells, row.rhs]
                if not right[k].text:
                    continue
                *cells, rhs = *right[:k], read_cell("77"), *right[k + 1 :]
                rows = {name: (*others, replace(row, cells=tuple(cells), rhs=rhs))}
                tableaus = (*text.tableaus[:at], replace(whole, **rows))
                own = progress(task, replace(text, tableaus=tableaus, answer=None))
                box = f"cells.{k}" if k < len(cells) else "rhs"
                assert paths(own)[0] == f"tableaus.{at}.{name}.{len(others)}.{box}"
                if "copy them" not in own["help"][1]:
                    assert value_of(own["help"][2]) == right[k].value, own
                    formulas += 1
    assert formulas


def test_a_wrong_equation_is_marked_by_its_line():
    first = ["z = 5x1 + 4x2", "x3 = 19 - 3x1 - 2x2", "x4 = 17 - x1 - 4x2"]
    second = ["z =", "x1 =", "x4 = 11 - 10/3 x2 + x3/3"]
    text = load_part({"part": "simplex", "tableaus": [{"equations": first}, {"equations": second}]})
    own = progress(SIMPLEX, text)
    assert paths(own) == ["tableaus.1.equations.2", "tableaus.1"]
    assert own["help"][2] == "x4 = 17 − x1 − 4x2;  x3 = 19 − 3x1 − 2x2  ⇒  x4 = ?"


def test_an_objective_row_may_be_priced_out_in_a_copy():
    task, text = right_part(DIET, "two-phase")
    first = text.tableaus[0]
    costs = tuple(read_cell("-1" if name[0] == "R" else "0") for name in first.columns)
    bare = replace(first, objective=(replace(first.objective[0], cells=costs, rhs=BLANK),))
    text = replace(text, answer=None)
    assert "basic variables" in progress(task, replace(text, tableaus=(bare,)))["says"]
    assert progress(task, replace(text, tableaus=(bare, first)))["state"] == "so-far"
    assert progress(task, replace(text, tableaus=(bare, text.tableaus[1])))["state"] == "mistake"


@pytest.mark.parametrize(
    ("values", "z", "state"),
    [
        ({"x1": "21/5", "x2": ""}, "", "so-far"),
        ({"x1": "", "x2": "16/5"}, "169/5", "so-far"),
        ({"x1": "4", "x2": ""}, "", "mistake"),
        ({"x1": "21/5", "x2": "16/5"}, "3", "mistake"),
        ({"x1": "21/5", "x2": "16/5"}, "169/5", "done"),
    ],
)
def test_an_answer_is_judged_by_what_is_typed_in_it(values, z, state):
    own = progress(SIMPLEX, simplex(FIRST, SECOND, LAST, answer={"values": values, "objective": z}))
    assert (own["state"], paths(own)) == (state, ["answer.given"] * (state == "mistake"))


def test_an_answer_before_the_optimum_is_a_mistake():
    answer = {"values": {"x1": "19/3", "x2": "0"}, "objective": "95/3"}
    assert paths(progress(SIMPLEX, simplex(FIRST, SECOND, answer=answer))) == ["tableaus.1"]


@pytest.mark.parametrize("depth", ["cell", "tableau", "part"])
def test_a_box_that_cannot_be_read_is_marked_at_any_depth(depth):
    own = progress(SIMPLEX, simplex(("x3: 3 two 1 0 19", *FIRST[1:])), depth=depth)
    assert own["marks"] == [{"path": "tableaus.0.rows.0.cells.1", "severity": "review"}]


def test_the_depth_limits_the_marks_and_the_help():
    text = simplex(FIRST, ("x1: 1 2/3 1/3 0 6", *SECOND[1:]))
    own = progress(SIMPLEX, text, depth="tableau")
    assert (paths(own), len(own["help"])) == (["tableaus.1"], 1)
    own = progress(SIMPLEX, text, depth="part")
    assert (own["state"], own["marks"], own["help"]) == ("mistake", [], [])


@pytest.mark.parametrize("depth", ["tableau", "part"])
def test_a_coarser_check_cannot_be_asked_cell_by_cell(depth):
    right, wrong = (
        progress(SIMPLEX, simplex(FIRST, (row, "x4: 0 . . 1 .", "z: 0 . . 0 .")), depth=depth)
        for row in ("x1: 1 2/3 . 0 .", "x1: 1 7 . 0 .")
    )
    assert right == wrong


def drawn(**fields):
    return progress(GRAPHICAL, load_part({"part": "graphical", **fields}))


def test_a_drawing_is_judged_piece_by_piece():
    line = {"points": [["1", "8"], ["5", "2"]], "side": ["0", "0"]}
    assert drawn(lines=[line, {"points": [["1", ""]]}])["state"] == "so-far"
    assert drawn(lines=[line], vertices=[{"point": ["19/3", "0"]}])["state"] == "so-far"
    assert paths(drawn(lines=[line | {"side": ["9", "9"]}])) == ["lines.0"]
    own = drawn(lines=[line, {"points": [["1", "4"], ["5", "4"]]}])
    assert (paths(own), own["help"][2]) == (["lines.1"], "1 · 5 + 4 · 4 = 17 ?")
    own = drawn(vertices=[{"point": ["4", "3"]}])
    assert paths(own) == ["vertices.0"]
    assert own["help"][2] == "3x1 + 2x2 = 19;  x1 + 4x2 = 17  ⇒  (x1; x2) = ?"
    own = drawn(vertices=[{"point": ["", ""]}, {"point": ["19/3", "0"], "objective": "9"}])
    assert (paths(own)[-1], own["help"][2]) == ("vertices.1", "5 · 19/3 + 4 · 0 = ?")


def test_a_line_that_is_not_drawn_yet_is_a_mistake_once_the_answer_rests_on_that():
    lines = [{"points": [["1", "8"], ["5", "2"]], "side": ["0", "0"]}]
    level = {"points": [["0", "5"], ["4", "0"]]}
    assert "more lines" in drawn(lines=lines, level_line=level)["says"]
    answer = {"values": {"x1": "0", "x2": "19/2"}, "objective": "38"}
    assert paths(drawn(lines=lines, level_line=level, answer=answer)) == ["lines"]


def test_a_level_line_is_judged_by_its_slope_until_there_is_an_answer():
    ends = ([["1", "8"], ["5", "2"]], [["1", "4"], ["5", "3"]])
    lines = [{"points": own, "side": ["0", "0"]} for own in ends]
    level = {"points": [["0", "5"], ["4", "0"]]}
    assert "answer" in drawn(lines=lines, level_line=level)["says"]
    answer = {"values": {"x1": "21/5", "x2": "16/5"}, "objective": "169/5"}
    assert paths(drawn(lines=lines, level_line=level, answer=answer)) == ["level_line"]
    own = drawn(lines=lines, level_line={"points": [["0", "4"], ["5", "0"]]})
    assert (paths(own), own["help"][2]) == (["level_line"], "5 · 0 + 4 · 4 = 5 · 5 + 4 · 0 ?")


def test_a_list_of_guessed_vertices_is_marked_as_a_whole():
    own = drawn(
        lines=[{"equation": "3x1 + 2x2 = 19"}],
        vertices=[{"point": [f"{k}/5", "16/5"]} for k in range(15, 25)],
    )
    assert (paths(own), len(own["help"])) == (["vertices"], 2)


@pytest.mark.parametrize(
    ("part", "field", "right", "wrong", "path"),
    [
        ("prices", "resources", {"number": 2, "price": "1/5"}, {"price": "7"}, "resources.0"),
        ("ranges", "ranges", {"of": "c1", "low": "1", "high": "6"}, {"low": "2"}, "ranges.0"),
    ],
)
def test_one_entry_of_a_list_is_judged_alone(part, field, right, wrong, path):
    task = paper_of([(PLAN, (part,))]).task()
    assert progress(task, load_part({"part": part, field: [right]}))["state"] == "so-far"
    assert paths(progress(task, load_part({"part": part, field: [right | wrong]}))) == [path]


def test_a_model_is_judged_line_by_line_and_no_help_quotes_the_true_one():
    task, lines = paper_of([(PLAN, ("model", "graphical"))]).task(), PLAN.splitlines()
    for count, state in ((1, "so-far"), (2, "so-far"), (3, "done")):
        text = load_part({"part": "model", "program": lines[:count]})
        assert progress(task, text)["state"] == state
    wrong = load_part({"part": "model", "program": [lines[0], "3x1 + 2x2 <= 20"]})
    assert paths(progress(task, wrong)) == ["program"]
    vertex = load_part({"part": "graphical", "vertices": [{"point": ["4", "3"]}]})
    assert len(progress(task, vertex)["help"]) == 2


def test_theory_is_not_judged_statement_by_statement():
    task = paper_of([(PLAN, ("simplex",))], statements=tuple(load_bank().values())[:2]).task()
    one, other = (
        progress(task, load_part({"part": "theory", "verdicts": [{"number": 1, "true": own}]}))
        for own in (True, False)
    )
    assert one == other


@pytest.mark.parametrize("code", ["arithmetic", "wrong-ratio", "not-priced-out", "slack-sign"])
def test_the_score_is_that_of_grade(code):
    task = paper_of([(DIET, ("graphical", "big-m", "two-phase"))]).task()
    transcript = on_page(worked(task, mistakes=[("big-m", code)]).transcript)
    graded = check_source(Source(transcripts=(transcript,)), task, on_trust=False).result
    answer = told(task, *transcript.parts, lang="uk")
    assert answer["score"] == float(graded.score)
    assert [own["state"] for own in answer["progress"]] == ["done", "mistake", "done"]


def test_each_rule_is_for_a_mistake_that_exists():
    rules = {key[5:] for key in catalogue("help", "en") if key.startswith("rule-")}
    assert rules - {"pricing", "copied"} <= {*MISTAKES, *catalogue("finding", "en")}


def test_a_file_comes_back_as_it_was_read():
    text = "Basis x1 x2 x3 x4 b\nx3 3 2 1 0 19\nx4 1 4 0 1 17\nz -5 -4 0 0 0\nAnswer: x1 = 4, z = 9"
    answer = checked(SelfCheck(SIMPLEX), [("work.txt", text.encode())])
    assert "progress" not in answer
    assert "place" not in json.dumps(answer["transcript"])
    (part,) = load_transcript(answer["transcript"]).parts
    assert told(SIMPLEX, part)["score"] == answer["score"]
    assert part.tableaus[0].rows[0].rhs.text == "19"


def test_the_reader_says_where_it_is_unsure():
    text = "Basis x1 x2 x3 x4 b\nx3 3 2 1 0 19\nx4 1 4 0 1 17\nz -5 -4 0 0 0\n\n"
    text += "Basis x1 x2 x3 x4 b\nx1 1 2/3 1/3 0 19/3\nx4 0 10/3 -1/3 1 ?\nz 0 -2/3 5/3 0 95/3\n"
    unsure = checked(SelfCheck(SIMPLEX), [("work.txt", text.encode())])["unsure"]
    assert unsure[0]["paths"][0] == "tableaus.1.rows.1.rhs"


def test_an_untouched_page_is_empty():
    blank = simplex(("x3: . . . . .", "x4: . . . . .", "z: . . . . ."))
    for parts in ((), (blank,)):
        assert [own["state"] for own in told(SIMPLEX, *parts)["progress"]] == ["empty"]
