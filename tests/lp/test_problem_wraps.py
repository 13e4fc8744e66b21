"""Problems pasted from print: wrapped lines, bullets, and the leftovers of a font."""

import pytest

from grader.errors import InputError
from grader.lp.problem_text import parse_problem

AIM = "max z = 7x1 + 2x2\n"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("3x1 –\n– 4x2 ≤ 11", "3x1 - 4x2 <= 11"),
        ("3x1 -\n\n   -4x2 ≤ 11", "3x1 - 4x2 <= 11"),
        ("3x1 +\n+ 4x2 ≤\n≤ 11", "3x1 + 4x2 <= 11"),
        ("3x1 +\n- 4x2 =\n= 11", "3x1 - 4x2 = 11"),
        ("3 ×\n× x1 + 4x2 ≥ -\n-11", "3x1 + 4x2 >= -11"),
        ("x1 + 2(x2 -\n- x1) <= 11", "-x1 + 2x2 <= 11"),
        ("3x_1 - {} \\\\\n & {} - 4x_2 \\le 11", "3x1 - 4x2 <= 11"),
        ("3x_1 &{}-{}& 4x_2 &{}\\le{}& 11", "3x1 - 4x2 <= 11"),
        ("{-}3x_1 \\phantom{-} + 4x_2 \\le 11", "-3x1 + 4x2 <= 11"),
        ("\\systeme{3x_1 - x_2 \\le 11, x_2 \\le 2}", "3x1 - x2 <= 11\nx2 <= 2"),
        ("3x1 - -4x2 <= 11", "3x1 + 4x2 <= 11"),
        ("2¹⁄₂x1 + ³/₄x2 <= 11", "5/2 x1 + 3/4 x2 <= 11"),
        ("▪ Oak: 3x1 + x2 <= 11\no\tAsh: x1 + x2 <= 5", "3x1 + x2 <= 11\nx1 + x2 <= 5"),
        ("\uf0ec3x1 \uf02d x2 \uf0a3 \uf031\uf031\n\uf0ef\n\uf0eex2 \uf0a3 2", "3x1-x2<=11\nx2<=2"),
        ("ì3x1 - x2 £ 11\nîx1 + x2 £ 5", "3x1 - x2 <= 11\nx1 + x2 <= 5"),
        ("3x1 + x2 <= 11 Sanding, gluing and packing", "3x1 + x2 <= 11"),
    ],
)
def test_a_row_means_what_it_does_in_print(typed, meant):
    assert parse_problem(AIM + typed) == parse_problem(AIM + meant)


@pytest.mark.parametrize("end", ["-\n- 2x2 → min", "- 2x2 →\n→ min", "- 2x2 →\nmin"])
def test_a_wrapped_objective(end):
    rows = "\nx1 + x2 <= 3"
    assert parse_problem(f"z = 7x1 {end}{rows}") == parse_problem(f"min z = 7x1 - 2x2{rows}")


@pytest.mark.parametrize(
    "typed",
    [
        "3x1 - - 4x2 <= 11",
        "3x1 -- 4x2 <= 11",
        "3x1 + 4x2 >= \xad11",
        "3x1 -\n+ 4x2 <= 11",
        "3x1 -   (2)\n- 4x2 <= 11",
        "subject to -\n3x1 + 4x2 <= 11",
        "3x1 + 4x2 <=\n>= 11",
    ],
)
def test_what_may_be_joined_in_two_ways_is_refused(typed):
    with pytest.raises(InputError):
        parse_problem(AIM + typed)
