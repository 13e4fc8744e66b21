from itertools import islice

import pytest

import grader
from grader.judging.checking import mark_source
from grader.lp.problem_text import parse_problem
from grader.marking.task import Exercise, Task
from grader.reading.files.detect import read_files
from grader.simulation.trial import part_trials

PROBLEM = "max z = 3x1 + 5x2\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\n"
RIGHT = "0 <= c1 <= 7.5\nc2 >= 2\nb1 >= 2\n6 <= b2 <= 18\n12 <= b3 <= 24\n"
TABLEAUS = """\
Simplex method
Basis	x1	x2	x3	x4	x5	RHS
z	-3	-5	0	0	0	0
x3	1	0	1	0	0	4
x4	0	2	0	1	0	12
x5	3	2	0	0	1	18

Basis	x1	x2	x3	x4	x5	RHS
z	-3	0	0	5/2	0	30
x3	1	0	1	0	0	4
x2	0	1	0	1/2	0	6
x5	3	0	0	-1	1	6

Basis	x1	x2	x3	x4	x5	RHS
z	0	0	0	3/2	1	36
x3	0	0	1	1/3	-1/3	2
x2	0	1	0	1/2	0	6
x1	1	0	0	-1/3	1/3	2

Answer: x1 = 2, x2 = 6, z = 36
"""


def marked(text, *parts, problem=PROBLEM):
    task = Task((Exercise(parse_problem(problem), (*parts, "ranges")),))
    return mark_source(read_files([("work.txt", text.encode())]), task).parts


def codes(part):
    return [finding.code for finding in part.findings]


@pytest.mark.parametrize(
    "text",
    [
        RIGHT,
        "с1 ∈ [0; 7,5], с2 ∈ [2; +∞)\nв1 ∈ [2; ∞); b2 ∈ [6; 18]; b3 ∈ [12; 24]",
        "-3 ≤ Δc1 ≤ 9/2\n-3 ≤ Δc2 < ∞\nΔb1 ≥ -2\n-6 ≤ Δb2 ≤ 6\n6 ≥ Δb3 ≥ -6",
        "$c_1 \\in [0, 7.5]$\n$c_2 \\in [2, \\infty)$\n$b_1 \\ge 2$\n"
        "$12 - 6 \\le b_2 \\le 12 + 6$\nb3: (12, 24)",
        "Ranges\nx1: from 0 to 7.5\nx2: from 2 to infinity\n"
        "Constraint 1: between 2 and inf\n"
        "Constraint 2 may increase by 6 or decrease by 6\n"
        "Constraint 3 may fall by 6 or rise by 6",
        "Аналіз чутливості\nДля c1:\n3/2 - Δ/3 ≥ 0, 1 + Δ/3 ≥ 0\n"
        "-3 ≤ Δ ≤ 4,5\nc2: від 2 до нескінченності\n"
        "2 + Δb1 ≥ 0 → Δb1 ≥ -2\nΔb2 ≥ -12, Δb2 ≥ -6, Δb2 ≤ 6\nРесурс 3: [12; 24]",
        "Name\tValue\tObjective Coefficient\tAllowable Increase\tAllowable Decrease\n"
        "x1\t2\t3\t4.5\t3\nx2\t6\t5\t1E+30\t3\n\n"
        "Name\tShadow Price\tConstraint R.H. Side\tAllowable Increase\tAllowable Decrease\n"
        "Row 1\t0\t4\t1E+30\t2\nRow 2\t1.5\t12\t6\t6\nRow 3\t1\t18\t6\t6",
        "Интервалы устойчивости\nВеличина\tОт\tДо\nc1 (x1)\t0\t15/2\n"
        "c2 (x2)\t2\nb1\t2\tinf\nb2\t6\t18\nb3\t-6\t6",
    ],
)
def test_intervals_and_changes_are_accepted_beside_the_tableaus(text):
    assert [codes(part) for part in marked(TABLEAUS + text, "simplex")] == [[], []]


def test_decimal_commas_in_a_file_of_ranges_alone():
    text = "0,0 ≤ c1 ≤ 7,5\nc2 ≥ 2,0\nb1 ≥ 2,0\n6,0 ≤ b2 ≤ 18,0\n12,0 ≤ b3 ≤ 24,0\n"
    assert codes(marked(text)[0]) == []


def test_a_wrong_end_costs_half_a_range_and_a_missing_range_a_whole_one():
    (part,) = marked(RIGHT.replace("<= 18", "<= 19").replace("c2 >= 2\n", ""))
    assert (codes(part), part.score) == (["no-range", "wrong-range"], 7)


def test_no_limits_anywhere_earns_nothing_and_a_blank_form_is_missing():
    names = "c1", "c2", "b1", "b2", "b3"
    assert marked("".join(f"{name} ∈ (-∞; ∞)\n" for name in names))[0].score == 0
    blank = "Sensitivity ranges\nQuantity\tFrom\tTo\n" + "\n".join(names)
    assert codes(marked(TABLEAUS + blank, "simplex")[1]) == ["part-missing"]


def test_ranges_are_carried_from_the_students_own_last_tableau():
    slipped = TABLEAUS.replace("3/2\t1\t36", "5/2\t1\t36")
    own = RIGHT.replace("7.5", "10.5").replace("c2 >= 2", "c2 >= 0")
    simplex, ranges = marked(slipped + own, "simplex")
    assert (codes(simplex), codes(ranges), ranges.score) == (["arithmetic"], ["carried"] * 2, 10)
    assert codes(marked(TABLEAUS + own, "simplex")[1]) == ["wrong-range"] * 2


def test_a_range_in_unknown_words_is_a_question_and_no_charge():
    (part,) = marked(
        "Ranges\n" + RIGHT.replace("12 <= b3 <= 24", "the last stock holds at 12 up till 24")
    )
    assert (codes(part), part.score) == (["unclear-range"], 10)


@pytest.mark.parametrize("costs", ["0 <= c1 <= 1\nc2 >= 1", "c1 >= 1\n0 <= c2 <= 1"])
def test_any_basis_of_a_degenerate_optimum_will_do(costs):
    (part,) = marked(costs, problem="max x1 + x2; x1 <= 1; x2 <= 1; x1 + x2 <= 2")
    assert codes(part) == ["no-range"] * 3


def test_a_self_check_hides_the_right_range():
    result = grader.check(RIGHT.replace("<= 24", "<= 25"), PROBLEM, "ranges")
    assert "24" not in result.parts[0].findings[0].message()


def test_simulated_ranges():
    right, slipped = (list(islice(part_trials("ranges", k, "tests", 6), 40)) for k in (0, 1))
    assert [t.submission.text for t in right if t.charged] == []
    assert all(t.charged_once and t.named for t in slipped)
