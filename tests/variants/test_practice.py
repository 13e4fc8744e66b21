"""Practice problems are of the course's families, and are never anybody's."""

import pytest
from msgspec.structs import replace

from grader.course import generating
from grader.course.frozen import load_course
from grader.course.workers import Batch
from grader.lp.equivalence import signature
from grader.lp.problem_text import parse_problem
from grader.methods.solution import solve
from grader.variants.practice import practice_papers
from tests.helpers import Inline, generate, write

SIMPLEX = 'practice.count = 3\n[[problems]]\nparts = ["simplex"]\n'
FAMILIES = {
    "formulas": 'text = "max 3x1 + 2x2; x1 + x2 <= {j + 3}; 2x1 + x2 <= {2*i + 4}"',
    "fixed": 'fixed = ["max 2x1 + x2; x1 + x2 <= 4; x1 <= 3", "max x1 + 3x2; x1 + 2x2 <= 6"]',
    "table": 'table = "t.csv"\ntext = "max {c} x1 + 3x2; x1 + 2x2 <= {b}; x1 <= 4"',
    "list": 'file = "l.txt"',
    "search": 'search = { sense = "max", rows = ["<=", "<="], pivots = 2 }',
    "few draws": 'text = "max x1 + x2; x1 <= {a}; x2 <= 9"\nsearch.draw = { a = [1, 14] }',
}
FILES = {
    "t.csv": "c,b\n" + "".join(f"{k % 3 + 2},{k + 5}\n" for k in range(12)),
    "l.txt": "".join(f"{k}. max 2x1 + x2; x1 + x2 <= {k + 4}; x1 <= 3\n" for k in range(1, 9)),
}
STORY = """[[problems]]
parts = ["model"]
fixed = ["max 5x1 + 4x2; 3x1 + 2x2 <= 19; x1 + 4x2 <= 17; x1 - x2 <= 2"]
[problems.story]
text = "%s"
columns = ["Tables", "Chairs"]
rows = ["Wood", "Glue", ""]
"""


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    """A family that has run out is given up sooner."""
    monkeypatch.setattr("grader.variants.search.CANDIDATES", 600)


def course_of(folder, text, students=2, **options):
    path = write(folder, FILES | {"a.toml": text}) / "a.toml"
    generate(path, folder / "c", groups=1, students=students, **options)
    return load_course(folder / "c")


def practice_of(course):
    return [own.variant.problems for own in practice_papers(course.assignment, course.variants)]


def signatures(lots):
    return {signature(parse_problem(text)) for texts in lots for text in texts}


@pytest.mark.parametrize("family", FAMILIES)
def test_nobody_has_one_now_nor_after_joining_or_a_resit(tmp_path, family):
    before = practice_of(course_of(tmp_path, SIMPLEX + FAMILIES[family]))
    assert len(signatures(before)) == 3
    course_of(tmp_path, SIMPLEX + FAMILIES[family], students=9)
    for label in ("1-1", "1-2"):
        generating.resit(tmp_path / "c", label, Batch(Inline()))
    course = load_course(tmp_path / "c")
    given = (own.problems for v in course.variants for own in (v, *v.earlier))
    assert not signatures(given) & signatures(before)
    assert practice_of(course) == before


def test_a_student_comes_first_when_the_family_runs_out(tmp_path):
    text = SIMPLEX + FAMILIES["few draws"]
    course_of(tmp_path, text)
    course = course_of(tmp_path, text, students=14)
    assert len(practice_of(course)) == 3
    assert not signatures(v.problems for v in course.variants) & signatures(practice_of(course))


def test_they_do_not_depend_on_the_seed(tmp_path):
    one, two = (course_of(tmp_path / k, SIMPLEX + FAMILIES["search"], seed=k) for k in "ab")
    assert one.variants != two.variants
    assert practice_of(one) == practice_of(two)


def test_a_students_region_is_not_solved_under_another_objective(tmp_path):
    family = 'text = "max {c} x1 + 9x2; x1 + x2 <= 7; x1 + 3x2 <= 15"\nsearch.draw.c = [4, 8]'
    course = course_of(tmp_path, SIMPLEX + family, students=1)
    own = parse_problem(course.variants[0].problem).constraints
    assert [parse_problem(text).constraints != own for (text,) in practice_of(course)] == [True] * 3


def test_a_variation_keeps_decimals_and_does_not_tell_how_the_model_ends(tmp_path):
    family = 'fixed = ["max x1 + x2; 1.5x1 - x2 <= 4; -3x1 + 2x2 <= 600"]'
    course = course_of(tmp_path, SIMPLEX + family)
    assert solve(parse_problem(course.variants[0].problem)).status == "unbounded"
    found = [text for (text,) in practice_of(course)]
    assert {solve(parse_problem(text)).status for text in found} == {"optimal"}
    assert "/" not in "".join(found)


def test_both_extremes_share_their_region_and_theory_stays_out(tmp_path):
    family = 'parts = ["graphical"]\ntext = "F = 2x1 + x2 -> extr; x1 + x2 <= {j + 5}; x1 >= 1"'
    course = course_of(tmp_path, f'theory.count = 3\nself_check = "part"\n[[problems]]\n{family}')
    paper = practice_papers(course.assignment, course.variants)[0]
    first, second = (own.problem for own in paper.task().exercises)
    assert (second, paper.statements, paper.assignment.self_check) == (first.opposite, (), "cell")


def test_a_story_is_practised_only_if_allowed_and_if_its_words_stay_true(tmp_path):
    course = course_of(tmp_path / "a", STORY % "Tables exceed chairs by two at most.")
    assert practice_of(course) == []
    allowed = replace(course.assignment.practice, stories=True)
    found = practice_of(replace(course, assignment=replace(course.assignment, practice=allowed)))
    assert {text.splitlines()[3] for (text,) in found} == {"x1 - x2 <= 2"}
    told = "practice.stories = true\n" + STORY % "There are 19 boards."
    assert practice_of(course_of(tmp_path / "b", told)) == []


def test_another_familys_problem_is_not_practised(tmp_path):
    first = SIMPLEX + FAMILIES["search"]
    ((seen,), *_) = practice_of(course_of(tmp_path / "a", first))
    second = f'\n[[problems]]\nparts = ["dual"]\nfixed = ["""{seen}"""]'
    found = practice_of(course_of(tmp_path / "b", first + second))
    assert (len(found), signatures(found) & signatures([[seen]])) == (3, set())
