"""Every key that we write earns full marks, and is known for ours."""

import random

import pytest

from grader import check, solve
from grader.course.grading.own_key import is_own_key
from grader.lp.problem_text import parse_problem
from grader.lp.standard_form import standard_form
from grader.methods.layout import Layout
from grader.reading.files.detect import read_files
from grader.render.document import Document
from grader.render.documents.key import key_blocks
from grader.render.output.pdf import to_pdf
from grader.render.output.terminal import to_text
from grader.wording import languages
from tests.helpers import charged, write


def any_problem(dice, size, relations):
    names, least = [f"x{j + 1}" for j in range(size)], dice.choice([-3, 0, 1])

    def linear(least):
        return " + ".join(f"{dice.randint(least, 9)} {name}" for name in names)

    lines = [f"{dice.choice(['min', 'max'])} z = {linear(1)}"]
    for _ in range(dice.randint(1, 4)):
        rhs = f"{dice.randint(1, 30)}/{dice.choice([1, 1, 2])}"
        lines.append(f"{linear(least)} {dice.choice(relations)} {rhs}")
    if dice.random() < 0.25:
        lines += [f"{name} {dice.choice(['>= 0', '<= 0', 'free'])}" for name in names]
    return "\n".join(lines)


def assert_read_back(tmp_path, problem, method, layout, lang, may_ask=()):
    blocks = key_blocks([solve(problem, method, layout=layout)], layout, lang)
    document = Document("1-1 · Student A", list(blocks), lang)
    for name, data in {"key.txt": to_text(document).encode(), "key.pdf": to_pdf(document)}.items():
        result = check(write(tmp_path, {name: data}) / name, problem, method)
        asked = name in may_ask and result.needs_review
        assert asked or (charged(result), result.score) == ([], 10), (name, problem, lang)
        assert is_own_key(read_files([(name, data)]))


@pytest.mark.parametrize("method", ["graphical", "simplex", "big-m", "two-phase"])
@pytest.mark.parametrize("layout", Layout.__args__)
def test_a_key_earns_full_marks(tmp_path, layout, method):
    dice = random.Random(f"{layout} {method}")
    for lang in languages():
        size = 2 if method == "graphical" else dice.randint(2, 4)
        problem = any_problem(dice, size, ["<="] if method == "simplex" else ["<=", ">=", "="])
        assert method != "simplex" or not standard_form(parse_problem(problem)).artificials
        assert_read_back(tmp_path, problem, method, layout, lang)


@pytest.mark.parametrize("layout", Layout.__args__)
def test_a_key_too_wide_for_the_page_may_be_asked_about_as_a_pdf(tmp_path, layout):
    dice = random.Random(layout)
    problem = any_problem(dice, 24, ["<=", "<=", ">="])
    method = dice.choice(["big-m", "two-phase"])
    assert_read_back(tmp_path, problem, method, layout, "en", may_ask=["key.pdf"])


@pytest.mark.parametrize("layout", ["full", "condensed", "equations"])
def test_phase_one_with_a_single_constraint(tmp_path, layout):
    assert_read_back(tmp_path, "min 7x1 + 2x2\n9x1 + 6x2 >= 3", "two-phase", layout, "en")


def test_big_m_goes_on_while_an_artificial_is_basic_at_zero(tmp_path):
    problem = "min 23x1 + 28x2 - x3 + 22x4\n22x1 - 2x2 + 27x3 - x4 = 5\n-x1 + x2 + 27x3 + 5x4 <= 5"
    assert_read_back(tmp_path, problem, "big-m", "dantzig", "en")
