import pytest

from grader import check
from grader.judging.checking import mark_source
from grader.lp.problem_text import parse_problem
from grader.marking.task import Exercise, Task
from grader.reading.files.detect import read_files
from grader.simulation.student import simulate
from grader.variants.dice import Dice
from tests.cases import CEILINGS, FLOORS, MIXED
from tests.helpers import BIG_M, codes

SHOP = parse_problem("max z = 5x1 + 4x2\n6x1 + 4x2 <= 24\nx1 + 2x2 <= 6\nx2 <= 2")
RESOURCES = (("Timber", "Деревина"), ("Labour, hours", "Праця, год"), ("Varnish", "Лак"))


def marked(text, task):
    return mark_source(read_files([("work", text.encode())]), task)


@pytest.mark.parametrize(
    "model",
    [
        "max z = 5x1 + 4x2\n6x1 + 4x2 <= 24\nx1 + 2x2 <= 6\nx2 <= 2",
        "Let a be cabinets and b tables.\nP = 8a + 10b → max\na ≤ 2 "
        "(varnish)\nLabour: 2a + b ≤ 6\n2a + 3b ≤ 12\na, b ≥ 0",
        "х1 — столи, х2 — шафи\nF(x) = -5х₁ - 4х₂ -> min\n-6х₁ - "
        "4х₂ ≥ -24;\n0,5х₁ + х₂ ≤ 3;\nх₂ ≤ 2;\nxj ≥ 0",
        "max 5x + 4y\n6x + 4y <= 24\nx + 2y <= 6\ny <= 2\nx "
        "<= 100\nStandard form:\n6x + 4y + s1 = 24",
    ],
)
def test_a_model_is_right_up_to_names_order_and_scale(model):
    assert check(model, str(SHOP), "model").score == 10


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("max", "min", "wrong-sense"),
        ("5x1", "7x1", "wrong-objective"),
        ("<= 24", "<= 25", "wrong-constraint"),
        ("<= 6", ">= 6", "wrong-relation"),
        ("x1 + 2x2 <= 6\n", "", "missing-constraint"),
        ("x1, x2 >= 0", "x1 >= 0\nx2 free", "wrong-signs"),
    ],
)
def test_a_models_mistake_is_named(old, new, code):
    assert codes(check(str(SHOP).replace(old, new), str(SHOP), "model")) == [code]


def test_a_blend_may_be_in_percent_and_in_homogeneous_form():
    true = "min 9x1 + 4x2\n8x1 + 2x2 >= 5\nx1 + x2 = 1"
    assert check("min 9a + 4b\n3a - 3b >= 0\na + b = 100", true, "model").score == 10


def test_the_solution_of_a_wrong_model_is_carried():
    task = Task((Exercise(SHOP, ("model", "simplex", "prices")),))
    own = Task((Exercise(parse_problem(str(SHOP).replace("24", "26")), task.exercises[0].parts),))
    result = marked(simulate(own, Dice(1)).text, task)
    assert codes(result) == ["wrong-constraint"]


@pytest.mark.parametrize(
    "said",
    [
        "Timber is scarce, shadow price 3/4.\nLabour is scarce, "
        "shadow price 0.5.\nVarnish is not scarce.",
        "Дефіцитні ресурси: деревина і праця.\ny1 = 0,75; y2 = 1/2; y3 = 0",
        "Scarce: 1, 2\ny = (3/4; 1/2; 0)",
        "1\tдефицитный\t3/4\n2\tдефицитный\t1/2\n3\tнедефицитный\t0",
    ],
)
def test_resources_in_the_words_that_students_use(said):
    task = Task((Exercise(SHOP, ("prices",), RESOURCES),))
    assert marked(f"Shadow prices\n{said}", task).score == 10
    assert codes(
        marked(f"Shadow prices\n{said}".replace("3/4", "2").replace("0,75", "2"), task)
    ) == ["wrong-price"]


def test_a_dual_may_turn_its_non_positive_variables_round():
    dual = "Dual problem\nmax w = 3u + 6v - 4t\n3u + 4v - t <= 4\nu + 3v - 2t <= 1\nu free\n"
    assert check(dual + "u = 7/5, v = 0, t = 1/5, w = 17/5", MIXED, "dual").score == 10
    assert codes(check(dual + "u = 1, v = 0, t = 0, w = 3", MIXED, "dual")) == [
        "wrong-dual-solution"
    ]
    assert codes(check(dual, MIXED, "dual")) == ["no-dual-solution"]


def test_a_dual_after_the_tableaus_does_not_replace_their_answer():
    assert check(BIG_M + "\nDual problem\nAnswer: y1 = 7/5, y2 = 1/5, z = 12", FLOORS).score == 10


@pytest.mark.parametrize(
    "said",
    [
        "1. true\n2. False\n3. yes",
        "1 - так, 2 - ні, 3 - так",
        "1+ 2- 3+",
        "1\tIt is false.\tверно\n2\tx\tневерно\n3\ty\tда",
    ],
)
def test_verdicts_in_the_forms_that_students_use(said):
    assert marked(said, Task((), (True, False, True))).score == 10
    assert codes(marked(said, Task((), (True, True, True)))) == ["wrong-statement"]


def test_a_self_check_does_not_say_which_statement_is_wrong():
    result = marked("1. true\n2. true\n3. true", Task((), (True, False, True))).for_student()
    assert codes(result) == ["wrong-part"]


def test_a_verdict_that_is_not_understood_goes_to_review():
    assert marked("1. true\n2. it depends", Task((), (True, False))).needs_review


@pytest.mark.parametrize("headed", [True, False])
def test_several_problems_each_get_their_own_work(headed):
    task = Task(
        tuple(
            Exercise(parse_problem(p), (m,)) for p, m in ((FLOORS, "big-m"), (CEILINGS, "simplex"))
        )
    )
    text = simulate(task, Dice(2)).text
    assert marked(text if headed else text.replace("Problem", ""), task).score == 20
    assert codes(marked(BIG_M, task)) == ["part-missing"]
