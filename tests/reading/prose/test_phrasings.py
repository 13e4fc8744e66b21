import pytest

import grader
from tests.cases import FLOORS

VERTICES = "Vertices: A(3; 2), B(1; 6), C(6; 1)\nz(A) = 13, z(B) = 15, z(C) = 20\n"
MIXED = "min z = 2x1 + 3x2\nx1 + x2 = 5\n2x1 + x2 >= 6\nx1 + 3x2 <= 12"
DUAL = "Dual\nmax w = 5y1 + 6y2 + 12y3\ny1 + 2y2 + y3 <= 2\ny1 + y2 + 3y3 <= 3\n"


def faults(work, problem=FLOORS, method="graphical"):
    parts = grader.check(work, problem, method).parts
    return [f.code for p in parts for f in p.findings if f.severity in ("error", "review")]


def test_an_answer_names_its_variables_in_any_order():
    assert faults(VERTICES + "Answer: (x2, x1) = (2, 3), z = 13") == []
    assert faults(VERTICES + "Answer: (x2, x1) = (3, 2), z = 13") != []


def test_two_extremes_in_one_sentence_with_no_comma():
    both = FLOORS.replace("min z = 3x1 + 2x2", "z = 3x1 + 2x2 -> extr")
    told = VERTICES + "The {} is 13 at (3; 2) and the {} is 20 at (6; 1)."
    assert faults(told.format("minimum", "maximum"), both) == []
    assert faults(told.format("maximum", "minimum"), both) == ["wrong-vertex"] * 2


@pytest.mark.parametrize(("value", "due"), [(15, []), (16, ["wrong-value"])])
def test_a_table_of_vertices_may_name_the_lines_through_each(value, due):
    problem = "max z = 3x1 + 2x2\nx1 + x2 <= 7\nx2 <= 6\n2x1 + x2 <= 10"
    work = (
        f"Vertex\tLines\tz\nA(1; 6)\tx1 + x2 ≤ 7, x2 ≤ 6\t3(1) + 2(6) = {value}\n"
        "B(3; 4)\tx1 + x2 = 7, 2x1 + x2 = 10\t17\nC(5; 0)\t2x1 + x2 ≤ 10\t15\nD(0; 6)\tx2 ≤ 6\t12\n"
        "Answer: x1 = 3, x2 = 4, z = 17"
    )
    assert faults(work, problem) == due


def test_wrong_extremes_written_under_their_points():
    work = "Corners (3; 2), (1; 6), (6; 1)\n3x1 + 2x2 = 0\n(3; 2)\nmax = -13\n(6; 1)\nmin = -20"
    assert faults(work) == ["wrong-value"] * 2


@pytest.mark.parametrize(
    ("signs", "due"),
    [
        ("-y2 <= 0\ny3 <= 0\ny1, y2, y3 unrestricted", []),
        ("y2 >= 0\ny3 >= 0\ny1, y2, y3 unrestricted", ["wrong-constraint", "wrong-signs"]),
        ("y1 ∈ (-∞; +∞), y2 ∈ [0; ∞), y3 ∈ (-∞, 0]", []),
        ("-∞ < y1 < ∞; y2 >= 0; y3 <= 0", []),
        ("y1 ∈ R, y2 >= 0, y3 <= 0", []),
    ],
)
def test_signs_as_constraints_or_intervals(signs, due):
    work = f"{DUAL}{signs}\nAnswer: y1 = 2, y2 = 0, y3 = 0, w = 10"
    assert faults(work, MIXED, "dual") == due


def test_values_in_millions():
    problem = "max z = 2000x1 + 7000x2\nx1 + x2 <= 900\n3x2 <= 1000"
    work = (
        "Corner\tOn\tz\n(900; 0)\tL101\t{} M\n(1700/3; 1000/3)\tL101, L102\t3.47 M\n"
        "(0; 1000/3)\tL102\t2.33 M\nAnswer: x1 = 1700/3, x2 = 1000/3, z = 3.47 million"
    )
    assert faults(work.format("1.8"), problem) == []
    assert faults(work.format("1.9"), problem) == ["wrong-value"]


def test_a_problem_that_is_counted_in_thousands():
    assert faults(VERTICES + "Answer: x1 = 3, x2 = 2, z = 13 thousand") == []


def test_positions_in_a_figures_code_are_no_vertices():
    figure = "% the vertices\nlegend style={at={(1.1, 0.9)}}\n\\node at (3.2, 2.1) {best};\n"
    assert faults(figure + VERTICES + "Answer: x1 = 3, x2 = 2, z = 13") == []


def test_a_bare_pair_beside_a_whole_list_is_a_question():
    work = "The vertices are in figure (7, 9).\n" + VERTICES + "Answer: x1 = 3, x2 = 2, z = 13"
    assert faults(work) == ["maybe-misread"]


def test_amounts_listed_under_a_conclusion():
    most = FLOORS.replace("min", "max")
    told = VERTICES + "So the best plan is to buy:\n- {} bags of oats\n- {} mini bales\n"
    assert faults(told.format(6, 1) + "Task 2\nMaximise: z = 70*(y1 + y2) + 40*(", most) == []
    assert faults(told.format(5, 1), most) != []
