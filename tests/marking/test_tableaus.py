import json
from fractions import Fraction

import pytest

from grader import check
from grader.judging.checking import mark_source
from grader.lp.problem_text import parse_problem
from grader.marking.rubric import Rubric
from grader.marking.task import Exercise, Task
from grader.reading.files.detect import read_files
from grader.transcript.cells import read_cell
from tests.cases import CASES, CEILINGS, EDGE, FLOORS, UNBOUNDED, needs_cases, public, public_work
from tests.helpers import BIG_M, SLIPPED, charged, codes

FIRST, SECOND, THIRD, ANSWER = BIG_M.split("\n\n")
START = "Basis x1 x2 s1 s2 b\ns1 3 2 1 0 19\ns2 1 4 0 1 17\nz -5 -4 0 0 0\n\n"
BY_X2 = "Basis x1 x2 s1 s2 b\ns1 5/2 0 1 -1/2 21/2\nx2 1/4 1 0 1/4 17/4\nz -4 0 0 1 17\n\n"
END = "Basis x1 x2 s1 s2 b\nx1 1 0 2/5 -1/5 21/5\nx2 0 1 -1/10 3/10 16/5\nz 0 0 8/5 1/5 169/5\n"


def marked(text, problem, parts, **rubric):
    task = Task((Exercise(parse_problem(problem), parts),), rubric=Rubric(**rubric))
    return mark_source(read_files([("work", text.encode())]), task)


@needs_cases
@pytest.mark.parametrize(("name", "expected"), public("work"))
def test_public_work_gets_its_verdict(name, expected):
    method = expected["method"] if isinstance(expected["method"], str) else None
    result = check(public_work(name), CASES / "problems" / f"{expected['problem']}.txt", method)
    found = [own[1:] for own in charged(result)]
    for place in expected["errors"]:
        assert any(all(a in (None, b) for a, b in zip(place, own, strict=True)) for own in found)
    assert (result.score == result.max_score) == (not expected["errors"])
    assert not result.needs_review
    assert len(found) == len(expected["errors"]) or name == "artificial-two-phase"


def test_a_slip_that_is_not_carried_is_charged_once_with_its_calculation():
    result = check(SLIPPED, FLOORS, reveal=True)
    assert charged(result) == [("arithmetic", 2, "x5", "x4")]
    assert 7 <= result.score <= 9
    assert "0 - 1*(-1/3) = 1/3" in result.parts[0].findings[0].message()


def test_a_carried_slip_spoils_the_answer_at_no_further_cost():
    second = BY_X2.replace("21/2", "13")
    last = END.replace("21/5", "26/5").replace("16/5", "59/20").replace("169/5", "189/5")
    result = check(f"{START}{second}{last}x1 = 26/5, x2 = 59/20, z = 189/5", CEILINGS)
    assert charged(result) == [("arithmetic", 2, "s1", "rhs")]
    assert sum(f.severity == "carried" for f in result.parts[0].findings) == 4
    assert 7 <= result.score <= 9


def test_a_column_that_is_not_the_steepest_is_a_note_unless_the_rubric_demands_the_rule():
    work = START + BY_X2 + END
    free = marked(work, CEILINGS, ("simplex",))
    assert free.score == 10
    assert "not-steepest" in [f.code for f in free.parts[0].findings]
    assert codes(marked(work, CEILINGS, ("simplex",), entering="steepest")) == ["not-by-rule"]


def test_half_steps_and_repeats_are_free():
    half = "Basis x1 x2 s1 s2 b\ns1 3 2 1 0 19\nx2 1/4 1 0 1/4 17/4\nz -5 -4 0 0 0\n\n"
    assert marked(START + START + half + BY_X2 + END, CEILINGS, ("simplex",)).score == 10


def test_decimals_are_right_unless_the_rubric_asks_for_fractions():
    work = BIG_M.replace("\t5/3\t", "\t1,67\t").replace("x2\t1/3", "x2\t0.333")
    assert marked(work, FLOORS, ("big-m",)).score == 10
    assert codes(marked(work, FLOORS, ("big-m",), exact=True)) == ["not-exact"]
    assert codes(check(work.replace("1,67", "1,76"), FLOORS)) == ["arithmetic"]


def test_a_pivot_on_to_another_optimum_is_right():
    work = """x1 x2 s1 s2 b\ns1 1 2 1 0 5\ns2 1 1 0 1 4\nz -2 -4 0 0 0\n
x2 1/2 1 1/2 0 5/2\ns2 1/2 0 -1/2 1 3/2\nz 0 0 2 0 10\n
x2 0 1 1 -1 1\nx1 1 0 -1 2 3\nz 0 0 2 0 10\n\nx = (3; 1), z = 10"""
    assert check(work, EDGE).score == 10


def test_unboundedness_may_be_read_off_any_column():
    work = "Basis x1 x2 s1 s2 b\ns1 1 -1 1 0 10\ns2 2 0 0 1 40\nz -2 -1 0 0 0\n\n"
    assert check(work + "The objective is unbounded.", UNBOUNDED).score == 10
    assert codes(check(work + "The problem is infeasible.", UNBOUNDED)) == ["wrong-verdict"]


def test_a_constant_may_be_left_out_of_the_tableaus():
    problem = CEILINGS.replace("4x2\n", "4x2 + 10\n", 1)
    assert check(f"{START}{BY_X2}{END}Answer: x1 = 21/5, x2 = 16/5, z = 219/5", problem).score == 10


def test_a_bare_answer_earns_only_the_answers_points():
    assert check(ANSWER, FLOORS, "big-m").score == 2
    assert check(ANSWER.replace("13", "14"), FLOORS, "big-m").score == 0


def test_the_last_tableau_alone_does_not_earn_the_steps():
    assert check(f"{THIRD}\n\n{ANSWER}", FLOORS, "big-m").score <= 3


def test_another_problems_work_earns_nothing_and_goes_to_review():
    result = check(BIG_M, "min z = 5x1 + 4x2\n4x1 + x2 >= 12\nx1 + 5x2 >= 22\n2x1 + x2 <= 19")
    assert (result.score, result.needs_review, codes(result)) == (0, True, ["other-problem"])


def test_big_m_pasted_again_does_not_earn_two_phases():
    work = f"Big-M method\n{BIG_M}\nTwo-phase method\n{BIG_M}"
    result = marked(work, FLOORS, ("big-m", "two-phase"))
    assert [part.score for part in result.parts] == [10, 2]


def test_a_slip_that_makes_the_problem_trivial_does_not_earn_the_steps():
    trivial = START.replace("-5 -4", "5 4") + "x1 = 0, x2 = 0, z = 0"
    assert check(trivial, CEILINGS).score <= 3


def test_one_more_wrong_cell_never_raises_the_score():
    base = check(SLIPPED, FLOORS).score
    rows = [line.split("\t") for line in SLIPPED.split("\n")]
    for row in (row for row in rows if len(row) > 2 and row[0] != "Basis"):
        for k in (1, 4, 8):
            old, row[k] = row[k], "11"
            assert check("\n".join(map("\t".join, rows)), FLOORS, "big-m").score <= base
            row[k] = old


def test_a_cell_that_cannot_be_read_goes_to_review_with_its_place():
    result = check(BIG_M.replace("\t-3/5\t", "\t3//5\t"), FLOORS)
    (finding,) = result.parts[0].findings
    assert (finding.code, finding.severity) == ("unreadable-cell", "review")
    assert "3//5" in finding.message()
    assert "line 15" in finding.message()


def test_text_with_no_work_goes_to_review():
    assert codes(check("I was ill.\nSorry.", FLOORS)) == ["nothing-read"]


@pytest.mark.parametrize("points", [Fraction(10), Fraction(7), Fraction(333, 100)])
def test_the_findings_add_up_to_the_loss(points):
    work = SLIPPED.replace("z = 13", "z = -13").replace("\t2\t1\t-1", "\t2\t7\t-1")
    part = marked(work, FLOORS, ("big-m",), points={"big-m": points}).parts[0].to_json("en")
    lost = sum(Fraction(str(finding["points"])) for finding in part["findings"])
    assert lost == points - Fraction(str(part["score"])) > 0


def test_the_rubric_sets_the_cost_of_a_mistake():
    assert marked(SLIPPED, FLOORS, ("big-m",), costs={"arithmetic": Fraction(5)}).score == 9.5


def test_a_self_check_hides_right_values_and_keeps_to_its_depth():
    work = BIG_M.replace("\t7/5-M\t", "\t2-M\t")
    assert "7/5-M" in json.dumps(check(work, FLOORS, reveal=True).to_json())
    assert "7/5" not in json.dumps(check(work, FLOORS).to_json())
    result = check(work, FLOORS, reveal=True)
    assert charged(result.for_student("tableau")) == [("wrong-tableau", 3, None, None)]
    assert charged(result.for_student("part")) == [("wrong-part", None, None, None)]
    assert result.for_student("part").score == result.score


def test_numbers_under_a_heading_that_are_not_understood_go_to_review():
    work = f"Big-M method\n{BIG_M}\nTwo-phase method\nfirst 2 then 3\nnext 5 over 3\n"
    assert codes(marked(work, FLOORS, ("big-m", "two-phase"))) == ["maybe-written"]


def test_the_objective_may_be_solved_in_other_units():
    problem = FLOORS.replace("3x1 + 2x2", "300x1 + 200x2")
    assert check(BIG_M.replace("z = 13", "z = 1300"), problem, "big-m").score == 10
    assert codes(check(BIG_M, problem, "big-m")) == ["misread-answer"]


def test_x_and_y_may_stand_for_x1_and_x2():
    work = BIG_M.replace("x1", "x").replace("x2", "y")
    assert check(work, FLOORS, "big-m").score == 10
    assert codes(check(work.replace("x = 3", "x = 4"), FLOORS, "big-m")) == ["misread-answer"]


@pytest.mark.parametrize(
    "table",
    [
        "Basis x2 x3 x4 x5 RHS\nx5 2 1 -1 1 6\nz -1 -3 3 0 0\n\n"
        "Basis x2 x3 x4 x5 RHS\nx3 2 1 -1 1 6\nz 5 0 0 3 18",
        "Basis u v x2 x3 RHS\nx3 1 -1 2 1 6\nz -3 3 -1 0 0\n\n"
        "Basis u v x2 x3 RHS\nu 1 -1 2 1 6\nz 0 0 5 3 18",
    ],
)
def test_the_halves_of_a_free_variable_may_have_new_names(table):
    problem = "max z = 3x1 + x2\nx1 + 2x2 <= 6\nx1 free"
    work = table.replace(" ", "\t") + "\n\nAnswer: x1 = 6, x2 = 0, z = 18"
    assert check(work, problem, "simplex").score == 10


IN_DECIMALS = (
    START + "Basis x1 x2 s1 s2 b\nx1 1 0.667 0.333 0 {rhs}\ns2 0 3.333 -0.333 1 10.667\n"
    "z 0 -0.667 1.667 0 31.667\n\n" + END
)


@pytest.mark.parametrize(("rhs", "found"), [("6.327", []), ("6.433", ["arithmetic"])])
def test_a_row_may_be_multiplied_by_the_pivots_rounded_reciprocal(rhs, found):
    assert codes(check(IN_DECIMALS.format(rhs=rhs), CEILINGS, "simplex")) == found


def test_a_rounding_of_the_true_value_is_right_after_a_number_was_miscopied():
    work = IN_DECIMALS.format(rhs="6.327").replace("0 19\n", "0 16\n")
    assert codes(check(work, CEILINGS, "simplex")) == ["miscopied"]


def test_a_number_with_many_places_may_come_of_numbers_with_few():
    assert read_cell("31.66517").resembles(Fraction(95, 3))
    assert not read_cell("31.96517").resembles(Fraction(95, 3))
    assert not read_cell("-0.0012").resembles(Fraction(12, 10_000))


@pytest.mark.parametrize(("value", "found"), [("30", []), ("18", ["arithmetic"])])
def test_the_value_at_a_basis_found_by_elimination_may_be_left_out_until_the_end(value, found):
    problem = "max z = 5x1 + 2x2 + 3x3; x1 + x2 + x3 = 6; 2x1 + x2 + 3x3 <= 12"
    work = f"""The matrix
| 1 | 1 | 1 | 0 | 6 |
| 2 | 1 | 3 | 1 | 12 |

With x2 eliminated, z = 3x1 + x3 + 12, and the 12 is added at the end.

| Basis | b | x1 | x2 | x3 | x4 |
| x2 | 6 | 1 | 1 | 1 | 0 |
| x4 | 6 | 1 | 0 | 2 | 1 |
| z | 0 | -3 | 0 | -1 | 0 |

| Basis | b | x1 | x2 | x3 | x4 |
| x1 | 6 | 1 | 1 | 1 | 0 |
| x4 | 0 | 0 | -1 | 1 | 1 |
| z | 18 | 0 | 3 | 2 | 0 |

Answer: x1 = 6, x2 = 0, x3 = 0, z = {value}
"""
    assert codes(check(work, problem, "simplex")) == found


def test_newline_stays_in_its_cell_where_rows_have_an_end_of_their_own():
    text = rb"\begin{tabular}{ccc} Basic \newline one & x1 & b \tabularnewline s & 2 & 5"
    lines = read_files([("work", text + rb" \end{tabular}")]).lines
    assert [len(line.cells) for line in lines if line.cells] == [3, 3]


def test_newline_may_end_the_rows_of_an_array():
    tables = (
        r"\begin{array}{c|ccccc}"
        + r" \newline ".join(" & ".join(row.split()) for row in own.strip().split("\n"))
        + r"\end{array}"
        for own in (START, BY_X2, END)
    )
    work = "\n\n".join(tables).replace("& x2", r"& \columncolor[gray]{0.8} x2")
    result = check(work, CEILINGS, "simplex")
    assert (result.score, result.needs_review) == (10, False)
    assert "x2" in result.parts[0].tableaus[0].grid[0].cells


def test_a_wrong_pivot_that_may_have_been_taken_back_is_a_question():
    tried = "Basis x1 x2 s1 s2 b\nx2 3/2 1 1/2 0 19/2\ns2 -5 0 -2 1 -21\nz 1 0 2 0 38\n\n"
    work = f"{START}{tried}That is not feasible.\n\n{BY_X2}{END}"
    result = check(work, CEILINGS, "simplex", reveal=True)
    (question,) = (f for f in result.parts[0].findings if f.severity in ("error", "review"))
    assert (question.code, question.tableau, result.score) == ("maybe-given-up", 2, 10)
    assert "wrong-ratio" in [f.code for f in question.doubted]
    assert "wrong-ratio" in codes(check(START + tried + BY_X2 + END, CEILINGS, "simplex"))
