"""Where the instructor has the page do the arithmetic."""

import base64
import json
import zlib
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import get_args

import pytest

from grader.errors import InputError
from grader.marking.rubric import Rubric
from grader.marking.submission import mark
from grader.methods.layout import Layout
from grader.transcript.cells import BLANK, read_cell
from grader.transcript.loading import load_part
from grader.transcript.model import Transcript
from grader.transcript.writing import to_json
from grader.variants.packing import SelfCheck, pack, unpack
from grader.web.check.checking import ACTIONS
from grader.web.site.browser import answer, packed
from tests.forms.filling import DIET, PLAN, paper_of, worked
from tests.web.test_progress import FIRST, LAST, SECOND, SIMPLEX, right_part, simplex, tableau
from tests.web.typing_in import on_page

BY_PAGE = Rubric(page_arithmetic=True)
TASK = replace(SIMPLEX, rubric=BY_PAGE)


def request(own, row, column, part="simplex"):
    asked = {"problem": 1, "part": part, "tableau": own, "row": row, "column": column}
    return [("work.json", json.dumps(asked).encode())]


def work_out(task, own, row=None, column=None, part="simplex"):
    after = ACTIONS["work-out"](SelfCheck(task), request(own, row, column, part))["tableau"]
    return load_part({"part": part, "tableaus": [after]}).tableaus[0]


def labels(own):
    return [r.label for r in own.rows] or [line.split("=")[0].strip() for line in own.equations]


@pytest.mark.parametrize("layout", get_args(Layout))
@pytest.mark.parametrize(
    ("problem", "part"),
    [(PLAN, "simplex"), (DIET, "big-m"), (DIET, "two-phase"), (DIET, "dual-simplex")],
)
def test_the_pages_pivots_get_full_marks_as_the_students_own(layout, problem, part):
    task, text = right_part(problem, part, layout)
    by_page, done = replace(task, rubric=BY_PAGE), [text.tableaus[0]]
    for before, after in pairwise(text.tableaus):
        pairs = enumerate(zip(labels(before), labels(after), strict=True))
        moves = [(i, new) for i, (old, new) in pairs if old != new and new not in "zw"]
        for row, name in moves:
            column = name if before.equations else done[-1].columns.index(name)
            after = work_out(by_page, to_json(done[-1]), row, column, part)
        done.append(after)
    (marked,) = mark(Transcript((replace(text, tableaus=tuple(done)),)), task).parts
    assert [own.code for own in marked.findings if own.severity != "note"] == []


@pytest.mark.parametrize("layout", ["costs", "costs-m-row", "condensed"])
@pytest.mark.parametrize("part", ["big-m", "two-phase"])
def test_an_empty_objective_row_is_priced_from_the_costs(layout, part):
    task, text = right_part(DIET, part, layout)
    for own in text.tableaus[:2]:
        empty = (replace(r, cells=(BLANK,) * len(r.cells), rhs=BLANK) for r in own.objective)
        asked = to_json(replace(own, objective=tuple(empty)))
        after = work_out(replace(task, rubric=BY_PAGE), asked, part=part)
        values = ([[c.value for c in (*r.cells, r.rhs)] for r in t.objective] for t in (own, after))
        assert next(values) == next(values)


def test_it_follows_the_students_own_numbers_and_choice():
    after = work_out(TASK, tableau("x3: 3 2 1 . 20", "x4: 1 4 . 1 17", "z: -5 -4 . . ."), 1, 0)
    assert after == simplex(("x3: 0 -10 1 -3 -31", "x1: 1 4 0 1 17", "z: 0 16 0 5 85")).tableaus[0]


def test_an_objective_row_with_m_is_priced_out():
    after = work_out(TASK, tableau("x3: 3 2 1 0 19", "x4: 1 4 0 1 17", "z: -5 -4 0 M 0"))
    row = after.objective[0]
    assert [c.text for c in (*row.cells, row.rhs)] == ["-5-M", "-4-4M", "0", "0", "-17M"]
    lines = ["z = 5x1 + 4x2 - M R1", "R1 = 17 - x1 - 4x2", ""]
    after = work_out(TASK, {"equations": lines})
    assert after.equations == ("z = -17M + (5+M)x1 + (4+4M)x2", *lines[1:])


def test_the_objectives_value_keeps_the_students_sign():
    after = work_out(TASK, tableau(*SECOND[:2], "z: 0 2/3 -5/3 0 95/3"), 1, 1)
    assert after.objective[0].rhs.text == "169/5"


def test_a_condensed_table_keeps_its_entries_negated():
    rows = [("x3", ["-3", "-2"], "19"), ("x4", ["-1", "-4"], "17"), ("z", ["5", "4"], "0")]
    *body, z = ({"label": label, "cells": cells, "rhs": rhs} for label, cells, rhs in rows)
    first = {"columns": ["x1", "x2"], "rows": body, "objective": [z]}
    second = work_out(TASK, first, 0, 0)
    last = work_out(TASK, to_json(second), 1, 1)
    text = load_part({"part": "simplex", "tableaus": [first, to_json(second), to_json(last)]})
    assert mark(Transcript((text,)), SIMPLEX).score == 10


@pytest.mark.parametrize(
    ("task", "files", "said"),
    [
        (SIMPLEX, request(tableau(*FIRST), 0, 0), "yourself"),
        (TASK, request(tableau(*FIRST), 0, 3), "pivot is zero"),
        (TASK, request(tableau("x3: 3 two 1 0 19", *FIRST[1:]), 0, 0), "“two” cannot be read"),
        (TASK, request(tableau("x3: M 2 1 0 19", *FIRST[1:]), 0, 0), "objective only"),
        (TASK, request({"equations": ["x3 = 4 +"]}, 0, "x1"), "as an equation"),
        (TASK, request({"equations": ["x3 = 4 - x2"]}, 0, "x1"), "pivot is zero"),
        (TASK, request(tableau(*FIRST), 2, 0), "not understood"),
        (TASK, request(tableau(*FIRST), 0, None), "not understood"),
        (TASK, request({}, None, None), "objective"),
        (TASK, request(None, 0, 0), "object"),
        (TASK, [("work.json", b"[1]")], "not understood"),
    ],
)
def test_it_refuses_with_a_message(task, files, said):
    assert said in json.loads(answer(packed(SelfCheck(task)), "work-out", files))["error"]
    with pytest.raises(InputError):
        ACTIONS["work-out"](SelfCheck(task), files)


def scores(text):
    return [mark(Transcript((text,)), task).score for task in (SIMPLEX, TASK)]


def test_only_the_set_up_the_choices_and_the_answer_earn_points():
    answer = {"values": {"x1": "21/5", "x2": "16/5"}, "objective": "169/5"}
    slipped = "x1: 1 0 7 -1/5 21/5", *LAST[1:]
    assert scores(simplex(FIRST, SECOND, slipped, answer=answer)) == [Fraction(17, 2), 10]
    assert scores(simplex(answer=answer)) == [2, Fraction(308, 100)]


def test_a_wrong_start_to_phase_two_is_the_students_own():
    task, text = right_part(DIET, "two-phase")
    *earlier, last = text.tableaus
    wrong = replace(last, objective=(replace(last.objective[0], rhs=read_cell("77")),))
    work = Transcript((replace(text, tableaus=(*earlier, wrong)),))
    assert mark(work, replace(task, rubric=BY_PAGE)).score == Fraction(17, 2)


def test_a_value_at_a_vertex_is_still_the_students_arithmetic():
    task = paper_of([(PLAN, ("graphical",))]).task()
    work = on_page(worked(task, mistakes=[("graphical", "wrong-value")]).transcript)
    assert mark(work, replace(task, rubric=BY_PAGE)).score == mark(work, task).score < 10


def test_a_sheet_carries_the_setting_and_an_older_one_does_without():
    text = pack(SelfCheck(TASK), ())
    assert unpack(text).task.rubric.page_arithmetic
    older = json.loads(zlib.decompress(base64.b64decode(text)))
    del older["page_arithmetic"]
    text = base64.b64encode(zlib.compress(json.dumps(older).encode())).decode()
    assert not unpack(text).task.rubric.page_arithmetic
