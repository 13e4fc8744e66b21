from dataclasses import replace

import pytest

from grader import check
from grader.judging.pictures import asked_of_picture
from grader.render.document import Document, flat, runs
from grader.render.documents.quoting import quoted, unbroken
from grader.render.documents.report import report_blocks
from grader.render.output.html import to_html
from grader.render.output.terminal import to_text

PROBLEM = "max z = 5x1 + 4x2; 3x1 + 2x2 <= 19; x1 + 4x2 <= 17"
HEAD = "Basis x1 x2 s1 s2 b\n"
START = HEAD + "s1 3 2 1 0 19\ns2 1 4 0 1 17\nz -5 -4 0 0 0\n\n"
S1, X2, Z = "s1 5/2 0 1 -1/2 21/2\n", "x2 1/4 1 0 1/4 17/4\n", "z -4 0 0 1 17\n"
WRONG_RATIO = HEAD + "x2 3/2 1 1/2 0 19/2\ns2 -5 0 -2 1 -21\nz 1 0 2 0 38\n"


def report(work, width=100, **options):
    result = check(work, PROBLEM, "simplex", **options)
    return to_text(Document("", report_blocks(result, "en")), width)


@pytest.mark.parametrize(
    ("second", "working"),
    [
        (WRONG_RATIO, "min(19 / 2; 17 / 4) = 17/4 (s2)"),
        (
            HEAD + "s1 7/2 0 1 1/2 55/2\n" + X2 + Z,
            "(3; 2; 1; 0; 19) - 2*(1/4; 1; 0; 1/4; 17/4) = (5/2; 0; 1; -1/2; 21/2)",
        ),
        (HEAD + S1 + "x2 1 4 0 1 17\n" + Z, "(1; 4; 0; 1; 17) / 4 = (1/4; 1; 0; 1/4; 17/4)"),
        (HEAD + "s1 7 0 1 3 12\n" + X2 + Z, "3 - 2*(1/4) = 5/2; 0 - 2*(1/4) = -1/2"),
    ],
)
def test_a_wrong_row_or_ratio_shows_its_working_only_when_revealed(second, working):
    assert working in report(START + second, 300, reveal=True)
    assert "correct:" not in report(START + second)


@pytest.mark.parametrize(
    ("second", "working"),
    [
        ("s1 2,5 0 1 -0,5 11,5\nx2 0,25 1 0 0,25 4,25\n" + Z, "19 - 2*4,25 = 10,5"),
        ("s1 2.5 0 1 -0.5 11.5\n" + X2 + Z, "19 - 2*(17/4) = 21/2"),
        (
            "x1 1 0.67 0.33 0 6.33\ns2 0 3.33 -0.33 1 12.67\nz 0 -0.67 1.67 0 31.67\n",
            "17 - 1*6.333… = 10.666…",
        ),
        (WRONG_RATIO.removeprefix(HEAD).replace("3/2 1 1/2 0 19/2", "1.5 1 0.5 0 9.5"), "= 4.25 ("),
    ],
)
def test_working_is_in_decimals_for_a_student_who_writes_no_fraction(second, working):
    assert working in report(START + HEAD + second, 300, reveal=True)


def test_a_pivot_that_is_suspected_in_a_picture_is_reported_as_it_is_asked():
    result = check(START + WRONG_RATIO, PROBLEM, "simplex")
    (part,) = result.parts
    asked = asked_of_picture(part.findings[0], part.tableaus[0].place, None)
    result = replace(result, parts=(replace(part, findings=(asked,)),))
    assert "read as the picture shows it" in asked.message()
    assert asked.message() in to_text(Document("", report_blocks(result, "en")), 400)


def test_a_wrong_dual_ratio_shows_its_working():
    first = "s1 -1 -2 1 0 -4\ns2 -1 -1 0 1 -3\nz -2 -3 0 0 0\n\n"
    second = "x1 1 2 -1 0 4\ns2 0 1 -1 1 1\nz 0 1 -2 0 8\n"
    problem = "min z = 2x1 + 3x2; x1 + 2x2 >= 4; x1 + x2 >= 3"
    result = check(HEAD + first + HEAD + second, problem, "dual-simplex", reveal=True)
    assert "min(2 / 1; 3 / 2) = 3/2 (x2)" in result.parts[0].findings[0].message()


@pytest.mark.parametrize("width", range(50, 100, 7))
def test_a_calculation_stays_on_one_line(width):
    text = report(START + WRONG_RATIO, width, reveal=True)
    assert text.count("min(19 / 2; 17 / 4) = 17/4 (s2)") == 2


def test_a_calculation_with_brackets_in_brackets_is_one_formula_in_running_text():
    assert flat(quoted("so: min((8/5) / 2; (9/5) / 3) = 3/5; done")).count(" ") == 2


def test_a_long_calculation_breaks_only_between_its_rows():
    row = "(" + "; ".join(["1/4"] * 7) + ")"
    assert unbroken(f"{row} - 2*{row} = {row}").source.count(" ") == 2


def test_variables_are_typeset_in_findings_and_in_the_quoted_answer():
    result = check(START + WRONG_RATIO + "\nAnswer: x1 = 0, x2 = 19/2, z = 38", PROBLEM, "simplex")
    html = to_html(report_blocks(result, "en"), "en")
    assert "<i>s</i>₁ leaves" in html
    assert "Answer: <i>x</i>₁\xa0=\xa00" in html


@pytest.mark.parametrize(
    ("typed", "shown", "italic"),
    [
        ("z* = 5 at a point A(1, 2)", "z* = 5 at a point A(1, 2)", "zA"),
        ("3x1+ x2 <= 4", "3x₁ + x₂ ≤ 4", "xx"),
        ("Відповідь: х1 = 2 і х2 = 3", "Відповідь: x₁ = 2 і x₂ = 3", "xx"),
        (r"$x_{1} = \frac{1}{2}$", "x₁ = 1/2", "x"),
        ("it's a two-phase plan", "it's a two-phase plan", ""),
        ("a profit of $40", "a profit of $40", ""),
    ],
)
def test_quoted_words_stay_words(typed, shown, italic):
    assert flat(quoted(typed)).replace("\xa0", " ") == shown
    assert "".join(piece for face, piece in runs(quoted(typed)) if face == "italic") == italic


def test_latex_in_a_heading_is_shown_plain():
    text = report(
        r"""\begin{array}{c|ccccc|c}
\text{Basis} & x_1 & x_2 & s_1 & s_2 & b & \theta \\
s_1 & 3 & 2 & 1 & 0 & 19 & 19/2 \\
s_2 & 1 & 4 & 0 & 1 & 17 & 17/4 \\
\Delta_j & -5 & -4 & 0 & 0 & 0 & \\
\end{array}"""
    )
    assert all(word in text for word in ("Basis", "θ", "Δj"))
    assert "\\" not in text


def test_a_work_with_nothing_filled_in_says_so_once():
    result = check(
        '{"transcript": 1, "parts": [{"part": "simplex"}, {"part": "graphical"}]}', PROBLEM
    )
    text = to_text(Document("", report_blocks(result, "en")), 100)
    assert len(result.parts) == 2 and text.count("Nothing is filled in") == 1
