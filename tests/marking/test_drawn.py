"""Drawings as the page makes them: lines by their points and sides, and a level line."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from grader import check
from grader.lp.problem_text import parse_problem
from grader.marking.submission import mark
from grader.marking.task import Exercise, Task
from grader.methods.graphical import graph
from grader.render.documents.own_drawing import own_drawing
from grader.render.documents.own_figure import own_figure
from grader.transcript.loading import load_transcript
from tests.cases import CEILINGS, FLOORS, INFEASIBLE, MIXED, UNBOUNDED
from tests.helpers import codes


def cells(text):
    return [own.split() for own in text.split(",")]


def line(text, side=""):
    kept = {"equality": True} if side == "=" else {"side": side.split()}
    return {"points": cells(text), **kept}


def vertices(text):
    return [{"point": own[:2], "objective": "".join(own[2:])} for own in cells(text)]


def answer(text):
    *point, value = text.split()
    return {"vector": point, "objective": value}


def transcript(**part):
    return {"transcript": 1, "parts": [{"part": "graphical", **part}]}


def marked(problem=FLOORS, **part):
    return check(json.dumps(transcript(**part)), problem, "graphical")


def every_code(result):
    return [own.code for own in result.parts[0].findings]


LINES = [line("0 8, 4 0", "9 9"), line("0 3, 9 0", "9 9"), line("0 7, 7 0", "0 0")]
VERTICES, ANSWER = vertices("3 2 13, 1 6 15, 6 1 20"), answer("3 2 13")


@pytest.mark.parametrize(
    "part",
    [
        {"vertices": VERTICES},
        {"vertices": VERTICES, "lines": LINES[:2]},
        {"vertices": VERTICES, "lines": [*LINES, line("1 1, 1 1"), {"points": [["5", ""]] * 2}]},
        {"vertices": VERTICES, "lines": [*LINES, line("0 0, 0 5", "1 1")]},
        {"vertices": VERTICES, "level_line": {"points": cells("0 3, 2 0")}},
        {"gradient": ["3", "2"], "level_line": {"points": cells("0 0")}},
        {"level_line": {"points": cells("3 2, 5 -1")}},
        {"level_line": {"points": cells("0 6.5, 4.33 0")}},
        {"level_line": {"points": cells("0 6, 4 0")}},
    ],
)
def test_right_drawings_need_no_question(part):
    result = marked(**{"lines": LINES, "answer": ANSWER, **part})
    assert result.score == 10 and not result.needs_review


@pytest.mark.parametrize(
    ("problem", "lines", "status"),
    [
        (INFEASIBLE, [line("0 2, 1 0", "0 0"), line("0 3, 4 0", "9 9")], "infeasible"),
        (UNBOUNDED, [line("10 0, 20 10", "0 0"), line("20 0, 20 5", "0 0")], "unbounded"),
    ],
)
def test_a_drawing_with_no_optimum(problem, lines, status):
    assert marked(problem, lines=lines, gradient=["2", "1"] if status == "unbounded" else [],
                  answer={"status": status}).score == 10  # fmt: skip


@pytest.mark.parametrize(
    ("part", "code", "score"),
    [

        (
            {
                "lines": [LINES[0], line("0 3, 9 0", "0 0"), LINES[2]],
                "vertices": vertices("3 2 13, 4 0 12, 7 0 21, 6 1 20"),
                "answer": answer("4 0 12"),
            },
            "wrong-side",
            9,
        ),
        (
            {
                "lines": [LINES[0], line("0 3, 9 0", "0 0"), LINES[2]],
                "gradient": ["3", "2"],
                "answer": answer("4 0 12"),
            },
            "wrong-side",
            9,
        ),
        (
            {
                "lines": [LINES[0], LINES[2]],
                "vertices": vertices("1 6 15, 4 0 12, 7 0 21"),
                "answer": answer("4 0 12"),
            },
            "missing-line",
            9,
        ),
        (
            {
                "lines": [line("0 4, 8 0", "9 9"), *LINES[1:]],
                "vertices": vertices("0 4 8, 0 7 14, 6 1 20"),
                "answer": answer("0 4 8"),
            },
            "wrong-line",
            9,
        ),
        ({"level_line": {"points": cells("1 6, 2 1")}, "answer": answer("1 6 15")},
         "wrong-gradient", 8.5),
        ({"level_line": {"points": cells("0 3, 2 0")}}, "level-not-slid", 9.5),
        ({"level_line": {"points": cells("6 1, 4 4")}, "answer": answer("6 1 20")},
         "wrong-answer", 8),
        ({"level_line": {"points": cells("3 2")}}, "no-work", 4),
    ],
)  # fmt: skip
def test_one_mistake_is_one_charge(part, code, score):
    result = marked(**{"lines": LINES, "answer": ANSWER, **part})
    assert (codes(result), result.score) == ([code], score)


def test_a_wrong_side_does_not_earn_the_work_that_it_saves():
    lines = [line("0 8, 4 0", "0 0"), line("0 3, 9 0", "0 0"), line("0 7, 7 0", "9 9")]
    result = marked(lines=lines, answer={"status": "infeasible"})
    assert set(codes(result)) == {"wrong-side"} and result.score == 2
    assert {"steps-avoided", "carried-answer"} <= {*every_code(result)}


def test_a_slip_after_a_wrong_side_is_still_found():
    lines = [LINES[0], line("0 3, 9 0", "0 0"), LINES[2]]
    own = vertices("3 2 13, 4 0 12, 7 0 22, 6 1 20")
    result = marked(lines=lines, vertices=own, answer=answer("4 0 12"))
    assert codes(result) == ["wrong-side", "wrong-value"]


def test_a_drawing_that_is_only_begun_has_no_missing_line():
    assert "missing-line" not in every_code(marked(lines=LINES[:2], vertices=VERTICES[:1]))


@pytest.mark.parametrize(
    ("first", "second", "wrong"),
    [
        ([line("0 3, 1 0", "=")], "9 9", 0),
        ([line("0 3, 1 0", "0 0"), line("0 3, 1 0", "9 9")], "9 9", 0),
        ([line("0 3, 1 0", "0 0")], "9 9", 1),
        ([line("0 3, 1 0", "=")], "=", 1),
    ],
)
def test_an_equality_keeps_its_line_alone(first, second, wrong):
    lines = [*first, line("0 2, 3/2 0", second), line("0 2, 4 0", "0 0")]
    own = vertices("2/5 9/5 17/5, 3/5 6/5 18/5")
    result = marked(MIXED, lines=lines, vertices=own, answer=answer("2/5 9/5 17/5"))
    assert codes(result) == ["wrong-side"] * wrong


def test_one_level_line_serves_both_extremes():
    problem = parse_problem(FLOORS)
    task = Task(tuple(Exercise(own, ("graphical",)) for own in (problem, problem.opposite)))
    drawn = {"part": "graphical", "lines": LINES, "level_line": {"points": cells("3 2, 5 -1")}}
    parts = [drawn | {"answer": ANSWER}, drawn | {"problem": 2, "answer": answer("6 1 20")}]
    assert mark(load_transcript({"transcript": 1, "parts": parts}), task).score == 20


def test_findings_have_the_place_of_their_item():
    places = [{"file": "", "kind": "transcript", "area": own, "row": 0} for own in "ab"]
    lines = [*LINES[:2], line("0 7, 7 0", "9 9") | {"place": places[0]}]
    level = {"points": cells("0 1, 1 0"), "place": places[1]}
    result = marked(lines=lines, level_line=level, answer=ANSWER)
    assert [own.place.area for own in result.parts[0].findings] == ["a", "b"]


def test_the_figure_has_the_sides_and_the_level_line():
    def shapes(**part):
        (own,) = marked(answer=ANSWER, **part).for_student().parts
        return len(
            own_figure(own.sketch, own_drawing(own.sketch, own.findings, "en")[1], "en").shapes
        )

    bare = [{"points": own["points"]} for own in LINES]
    level = {"points": cells("3 2, 5 -1")}
    assert shapes(lines=bare) < shapes(lines=LINES) < shapes(lines=LINES, level_line=level)


def shown(result):
    """All that a self-check says of the work, but for the student's own words."""
    (part,) = result.for_student().parts
    _, marks = own_drawing(part.sketch, part.findings, "en")
    return part.score, len(marks), [(f.code, f.severity, f.points, f.place) for f in part.findings]


@pytest.mark.parametrize("count", [6, 12, 60])
@pytest.mark.parametrize("field", ["vertices", "crossings"])
@pytest.mark.parametrize("more", [{}, {"answer": {"objective": "13"}}, {"gradient": ["3", "2"]}])
def test_no_list_of_points_gets_a_vertex_singled_out(count, field, more):
    count += 12 * (field == "crossings")
    false = [(x, y) for x, y in product(range(10, 20), repeat=2)][:count]

    def seen(points):
        own = [{"point": [str(x), str(y)], "objective": str(3 * x + 2 * y)} for x, y in points]
        return shown(marked(**{"lines": LINES, "vertices": VERTICES[1:], field: own, **more}))

    blind = seen(false)
    assert seen([(3, 2), *false[1:]]) == seen([*false[:-2], (1, 6), (3, 2)]) == blind


@pytest.mark.parametrize("side", ["0 0", "99 99"])
def test_no_list_of_lines_gets_a_boundary_singled_out(side):
    def seen(heights):
        lines = [line(f"0 {own}, {Fraction(own, 2)} 0", side) for own in heights]
        return shown(marked(lines=lines, vertices=vertices("3 2 13, 2 4 14"), answer=ANSWER))

    assert seen([8, 20, 21, 22, 23])[0] == seen([19, 20, 21, 22, 23])[0]
    assert seen([8, 20, 21, 22, 23]) == seen([20, 21, 22, 8, 23])
    assert seen([8, 20, 21, 22, 23])[2][0][0] == "guessed-lines"


def test_a_list_of_guesses_in_a_file_is_a_question_that_names_none():
    points = ", ".join(f"{name}({x}; {y})" for name, (x, y) in
                       zip("ABCDEFGHK", product((1, 3, 6), (1, 2, 6)), strict=True))  # fmt: skip
    result = check(
        f"2x1 + x2 = 8\nVertices: {points}\nAnswer: z = 13 at (3; 2)", FLOORS, "graphical"
    )
    assert "guessed-vertices" in every_code(result) and result.needs_review
    assert not {"not-a-corner", "infeasible-vertex", "maybe-misread"} & {*every_code(result)}


def test_rounded_intercepts_keep_their_sides():
    lines = [line("0 9.5, 6.33 0", "0 0"), line("1 4, 17 0", "0 0")]
    result = marked(CEILINGS, lines=lines, gradient=["5", "4"], answer=answer("4.2 3.2 33.8"))
    assert result.score == 10


def drawn_rightly(row):
    """From an intercept, with a point on the side that it keeps."""
    (a, b), c = row.coefficients, row.rhs
    x, y = (c / a, 0) if a else (0, c / b)
    side = "=" if row.relation == "=" else f"{x - row.slack_sign * a} {y - row.slack_sign * b}"
    return line(f"{x} {y}, {x + b} {y - a}", side)


def solved(problem):
    region = graph(problem)
    listed = [f"{own.point[0]} {own.point[1]} {own.objective}" for own in region.vertices]
    return {
        "lines": [drawn_rightly(row) for row in problem.constraints],
        "vertices": vertices(", ".join(listed)) if listed else [],
        "answer": answer(listed[region.best[0]]) if region.best else {"status": region.status},
    }


@pytest.mark.parametrize("seed", range(60))
def test_any_right_drawing_earns_all_and_one_wrong_side_is_its_only_charge(seed):
    dice = Random(seed)
    rows = (
        f"{dice.randint(1, 5)}x1 {dice.choice('++-')} {dice.randint(0, 5)}x2 "
        f"{dice.choice(['<=', '<=', '>=', '>=', '='][: 4 + (k > 1)])} {dice.randint(0, 20)}"
        for k in range(3)
    )
    text = "\n".join([f"{dice.choice(['max', 'min'])} z = 3x1 + {dice.randint(1, 5)}x2", *rows])
    problem = parse_problem(text)
    assert marked(text, **solved(problem)).score == 10
    first, *rest = problem.constraints
    turned = replace(first, relation="<=" if first.relation == ">=" else ">=")
    result = marked(text, **solved(replace(problem, constraints=(turned, *rest))))
    assert codes(result) == ["wrong-side"]
