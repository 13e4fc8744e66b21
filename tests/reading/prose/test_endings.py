"""What follows a last tableau: its answer is found among whatever else the file goes on to."""

from fractions import Fraction

import pytest

from grader.lp.problem_text import parse_problem
from grader.marking.answer import claimed_point, judge_answer
from grader.methods.solution import solve
from grader.reading.claims import Reached
from grader.reading.drafts.draft import answer_text
from grader.reading.files.detect import read_files
from grader.reading.prose.stretches import find_answer
from tests.cases import INFEASIBLE, UNBOUNDED
from tests.reading.prose.test_drawings import SHOP

RIGHT = [
    "x1 = 14, x2 = 8, s3 = 4, s1 = s2 = 0, Z = 740",
    "Optimal solution:\n\nX1 = 14\nX2 = 8\nZ = 740",
    "The firm should make 14 tables and 8 chairs, for a maximum profit of $740.",
    "Respuesta: producir 14 mesas y 8 sillas; la utilidad máxima es de 740 pesos.",
    "A solução ótima é x1 = 14 e x2 = 8, com Z = 740.",
    "Оптимальний план X* = (14; 8; 0; 0; 4), F(X*) = 30·14 + 40·8 = 740.",
    "Оптимальный план можно записать так:\nx1 = 14, x2 = 8\nF(X) = 30*14 + 40*8 = 740",
    "z + 50/3 x3 + 20/3 x4 = 740 → z = 740\nx1 + x4 = 14 → x1 = 14\nx2 + x3 = 8 → x2 = 8",
    "z = 740 - 50/3 x3 - 20/3 x4, so nothing improves it.\nAnswer: (14, 8), with z = 740",
    "Variable\tValue\nx1\t14\nx2\t8\nz\t740",
    "x1\tx2\tZ\n14\t8\t740",
    "Max Z = 740 at x = 14 and y = 8",
    r"$$x_1^{*} = 14,\quad x_2^{*} = 8,\quad z^{*} = 740$$",
    "Como no hay negativos en la fila Z, terminamos.\nZ = 740\nX1 = 14 (mesas)\nX2 = 8 (sillas)",
    r"$x^* = \begin{pmatrix} 14 \\ 8 \end{pmatrix}$, which earns a profit of \$740.",
    "x1: 14\nx2: 8\nZ: 740",
    "Відповідь: (14; 8), 740",
    "Task 2\nAnswer: x1 = 14, x2 = 8, z = 740",
]
AFTERWARDS = [
    "",
    "Dual problem\nmin w = 30y1 + 36y2 + 12y3\nAnswer: y1 = 50/3, y2 = 20/3, y3 = 0",
    "Sensitivity analysis\nWith 33 hours, x1 = 13, x2 = 10, z = 790.\nAnswer: z rises by 50",
    "Задача 3\nОтвет: x1 = 1, x2 = 5, F = 17",
    "max z = x1 + 7x2\nAnswer: x1 = 6, x2 = 12, z = 90",
    "One more hour gives x1 = 41/3, x2 = 26/3, z = 2270/3.",
    "import numpy as np\nc = [30, 40]\nx1 = 0\nz = 0\nif ratio < 0: print('unbounded')",
    "Conclusion: the method also shows whether a problem is unbounded or infeasible.",
]


def fault(text, problem=SHOP, point=(14, 8)):
    """None for no answer, "" for a right one, "?" for a question, or else the mistake."""
    problem, point = parse_problem(problem), tuple(map(Fraction, point))
    lines = read_files([("work.txt", text.encode())]).lines
    answer, _ = find_answer(lines, problem, Reached(point, problem.objective_at(point), {}))
    if answer is None:
        return None
    text = answer_text(answer)
    found = judge_answer(text, claimed_point(text, problem), solve(problem), ())
    return "" if not found else "?" if answer.unsure else found.code


@pytest.mark.parametrize("ending", RIGHT, ids=range(len(RIGHT)))
def test_a_right_answer_whatever_follows(ending):
    assert [more for more in AFTERWARDS if fault(f"{ending}\n{more}") != ""] == []


@pytest.mark.parametrize("ending", RIGHT[:-1], ids=range(len(RIGHT) - 1))
def test_a_wrong_value_is_charged(ending):
    assert fault(ending.replace("740", "750")) == "wrong-answer"


@pytest.mark.parametrize("ending", RIGHT, ids=range(len(RIGHT)))
def test_a_wrong_point_is_not_passed_over(ending):
    assert fault(ending.replace("14", "15")) in ("wrong-answer", "?")


@pytest.mark.parametrize(
    "text",
    [
        *AFTERWARDS[1:5],
        *AFTERWARDS[6:],
        "The least ratio was 8, and no estimate is negative: the plan is optimal.",
        "There is no better solution.",
        "Пусть так: план оптимален, и он відповідає рядку 2.",
        "Todos los coeficientes son positivos, por lo que la tabla 3 es óptima.",
    ],
)
def test_no_answer_is_forced_from_other_matter(text):
    assert fault(text) is None


@pytest.mark.parametrize(
    ("problem", "text"),
    [
        (INFEASIBLE, "x1 = 0, x2 = 2, R1 = 4, z = 4\nR1 stays positive: the LP is infeasible."),
        (INFEASIBLE, "La artificial sigue en la base, así que el problema no tiene solución."),
        (INFEASIBLE, "A variável artificial é positiva, logo o problema é inviável."),
        (INFEASIBLE, "Штучна змінна лишилась у базисі, отже система обмежень несумісна."),
        (UNBOUNDED, "No entry of the column is positive, so z can grow without limit."),
        (UNBOUNDED, "No hay variable de salida: la solución es no acotada."),
        (UNBOUNDED, "Целевая функция не ограничена сверху на области допустимых решений."),
        (UNBOUNDED, "F → +∞"),
    ],
)
def test_a_verdict_is_right_only_for_its_own_problem(problem, text):
    assert fault(text, problem, (0, 2)) == ""
    assert fault(text) == "wrong-verdict"


def test_a_rule_of_theory_counts_only_where_it_is_true():
    text = "x2 can be increased indefinitely."
    assert (fault(text, UNBOUNDED, (20, 10)), fault(text)) == ("", None)


def test_a_list_of_guesses_is_no_right_answer():
    assert fault("Answer: " + " and ".join(map(str, [*range(1, 20), 740]))) != ""
