"""Models, duals, prices and special cases, with the words that people put round them."""

import pytest

from grader import check
from grader.marking.task import Exercise, Task
from tests.cases import EDGE, INFEASIBLE, UNBOUNDED
from tests.helpers import codes
from tests.marking.test_other_parts import RESOURCES, SHOP, marked

MODELS = [
    r"""**Model.** Let x = desks, y = shelves.

- Maximise **Z = 5x + 4y**
- subject to **6x + 4y ≤ 24** (timber)
- **x + 2y ≤ 6** (labour)
- y ≤ 2
- **x, y ≥ 0**""",
    r"$$\max Z = 5x_1 + 4x_2 \quad \text{s.t.}\quad 6x_1 + 4x_2 \le 24,\quad x_1 + 2x_2 \le 6,"
    r"\quad x_2 \le 2,\quad x_1, x_2 \ge 0.$$",
    r"""\begin{align*}
\text{Maximize } \quad Z &= 5x_1 + 4x_2 \\
\text{subject to } \quad 6x_1 + 4x_2 &\le 24 \\
 x_1 + 2x_2 &\le 6 \\
 x_2 &\le 2 \\
 x_1, x_2 &\ge 0
\end{align*}""",
    r"""$$\max Z = 5A + 4U$$
$$
\begin{matrix}
6A &+ &4U &\leq & 24\\
A &+ &2U &\leq & 6\\
 & &U &\leq & 2\\
\end{matrix}
$$
$$A, U \geq 0$$""",
    """Позначимо через x1 кількість столів, а через x2 — кількість шаф.
Система обмежень має вигляд:
6x1 + 4x2 ≤ 24,
x1 + 2x2 ≤ 6,
x2 ≤ 2,
x1 ≥ 0, x2 ≥ 0.
Цільова функція: F = 5x1 + 4x2 → max.""",
    """Пусть x1 — число столов. Тогда прибыль составит F(X) = 5x1 + 4x2 → max
при ограничениях:
1) по древесине: 6x1 + 4x2 ≤ 24 (м3);
2) по труду: x1 + 2x2 ≤ 6 (чел.-ч);
3) по лаку: x2 ≤ 2 (кг);
4) x1, x2 ≥ 0.""",
    "Maximize Z = 5x1 + 4x2 subject to 6x1 + 4x2 ≤ 24, x1 + 2x2 ≤ 6 and x2 ≤ 2, with x1, x2 ≥ 0.",
    """Objective function: maximise profit
Z = 5x1 + 4x2
Constraints:
Timber 6x1 + 4x2 <= 24
Labour x1 + 2x2 <= 6
Varnish x2 <= 2
x1, x2 >= 0 and integer""",
    """F = 5·x1 + 4·x2 (max)
{ 6·x1 + 4·x2 ≤ 24
{ 1·x1 + 2·x2 ≤ 6
{ 0·x1 + 1·x2 ≤ 2
xi ≥ 0, i = 1, 2""",
    """Знайти максимум функції Z = 5x1 + 4x2 за умов
⎧ 6x1 + 4x2 ≤ 24 (1)
⎨ x1 + 2x2 ≤ 6 (2)
⎩ 0 ≤ x2 ≤ 2 (3)""",
    """Zmax = 5x1 + 4x2
6x1 + 4x2 ≤ 24; x1 + 2x2 ≤ 6; x2 ≤ 2""",
]
DUALS = [
    """Двоїста задача:
W = 24y1 + 6y2 + 2y3 → min
6y1 + y2 ≥ 5,
4y1 + 2y2 + y3 ≥ 4,
yi ≥ 0, i = 1..3.
За другою теоремою двоїстості y3 = 0, тоді
6y1 + y2 = 5
4y1 + 2y2 = 4
Y* = (3/4; 1/2; 0), Wmin = 21.""",
    r"""**Dual problem**
$$\min\ 24u+6v+2w\quad\text{s.t.}\quad 6u+v\ge5,\quad 4u+2v+w\ge4,\quad u,v,w\ge0.$$
Varnish is left over, so $w=0$, and then $v=1/2$ and $u=3/4$. The least cost is 21.""",
    """Прямая задача\tДвойственная задача
F = 5x1 + 4x2 → max\tG = 24y1 + 6y2 + 2y3 → min
6x1 + 4x2 ≤ 24\ty1 ≥ 0
x1 + 2x2 ≤ 6\ty2 ≥ 0
x2 ≤ 2\ty3 ≥ 0
x1 ≥ 0\t6y1 + y2 ≥ 5
x2 ≥ 0\t4y1 + 2y2 + y3 ≥ 4
Ответ: X = (3; 1,5), Y = (0,75; 0,5; 0), F = G = 21""",
    """Составим двойственную задачу к исходной и найдём её решение по последней таблице.
6y1 + y2 ≥ 5
4y1 + 2y2 + y3 ≥ 4
Z(Y) = 24y1 + 6y2 + 2y3 → min
y1 ≥ 0, y2 ≥ 0, y3 ≥ 0
y1 = 3/4
y2 = 1/2
y3 = 0
Z(Y) = 24*3/4 + 6*1/2 + 2*0 = 21""",
]
PRICES = [
    "Деревина і праця використані повністю, тому є дефіцитними. Лак недефіцитний, "
    "його залишок 0,5 кг.\nДвоїсті оцінки: y1 = 3/4, y2 = 1/2, y3 = 0.",
    "Ресурс\tЗапас\tВикористано\tЗалишок\tТіньова "
    "ціна\tСтатус\nДеревина\t24\t24\t0\t0,75\tдефіцитний\nПраця\t6\t6\t0\t0,5\tдефіцитний\nЛак\t2\t1,5\t0,5\t0\tнедефіцитний",
    "Y* = (3/4, 1/2, 0). Первый и второй ресурсы дефицитны, третий — в избытке.",
    "y1 = 0.75 > 0, so resource 1 is scarce\ny2 = 0.5 > 0, so resource "
    "2 is scarce\ny3 = 0, so resource 3 is not scarce",
    "Resource\tShadow "
    "price\tSlack\tStatus\nTimber\t0.75\t0\tBinding\nLabour\t0.5\t0\tBinding\nVarnish\t0\t0.5\tNot "
    "Binding",
    "Тіньові ціни дорівнюють відповідно 3/4, 1/2 і 0. Дефіцитними є деревина та праця.",
]
SPECIAL = [
    (
        UNBOUNDED,
        "Graphical method\nx1 - x2 = 10: (10, 0), (20, 10)\n2x1 "
        "= 40\nCorners: O(0,0), A(10,0), B(20,10), "
        "with z = 0, 20, 50.\nThe region is open upward, and z grows without limit.",
    ),
    (
        UNBOUNDED,
        "Графический метод\nx1 - x2 = 10\nx1 = 20\nВектор c = (2; 1). Линию "
        "уровня можно двигать бесконечно.\nОтвет: Fmax = +∞.",
    ),
    (
        UNBOUNDED,
        "Графічний метод\nВершини: O(0; 0), A(10; 0), B(20; 10).\nОбласть необмежена, "
        "цільова функція необмежено зростає, оптимального плану не існує.",
    ),
    (
        INFEASIBLE,
        "Graphical method\n2x1 + x2 = 2: (1, 0), (0, 2)\n3x1 "
        "+ 4x2 = 12: (4, 0), (0, 3)\nThe half-planes "
        "have no common point in the first quadrant, so there is no solution.",
    ),
    (
        INFEASIBLE,
        "Графічний метод\nL1: (1; 0), (0; 2)\nL2: (4; 0), (0; "
        "3)\nПівплощини не мають спільних точок. ОДР = ∅.",
    ),
    (
        INFEASIBLE,
        "Графический метод\n2x1 + x2 = 2\n3x1 + 4x2 = 12\nОбщих "
        "точек нет, поэтому задача решений не имеет.",
    ),
    (
        EDGE,
        "Графический метод\nO(0;0), A(0;2,5), B(3;1), C(4;0)\nF(O) "
        "= 0, F(A) = 10, F(B) = 10, F(C) = 8\nМаксимум "
        "достигается в любой точке отрезка AB, Fmax = 10.\nX "
        "= t(0; 2,5) + (1 - t)(3; 1), 0 ≤ t ≤ 1",
    ),
    (
        EDGE,
        "Graphical method\nz(0,0) = 0, z(4,0) = 8, z(3,1) = 10, z(0,2.5) = 10\nInfinitely many "
        "optimal solutions: x1 = 3, x2 = 1 or x1 = 0, x2 = 2.5, both with z = 10.",
    ),
]


@pytest.mark.parametrize("text", MODELS, ids=range(len(MODELS)))
def test_a_model(text):
    assert codes(check(text, str(SHOP), "model")) == []
    assert codes(check(text.replace("24", "25"), str(SHOP), "model")) == ["wrong-constraint"]


@pytest.mark.parametrize("text", DUALS, ids=range(len(DUALS)))
def test_a_dual(text):
    assert codes(check(text, str(SHOP), "dual")) == []
    assert codes(check(text.replace("21", "22"), str(SHOP), "dual"))


@pytest.mark.parametrize("text", PRICES, ids=range(len(PRICES)))
def test_prices(text):
    task = Task((Exercise(SHOP, ("prices",), RESOURCES),))
    assert codes(marked(f"Shadow prices\n{text}", task)) == []
    wrong = text.replace("75", "9").replace("3/4", "2")
    assert len(codes(marked(f"Shadow prices\n{wrong}", task))) == 1


@pytest.mark.parametrize(("problem", "text"), SPECIAL, ids=range(len(SPECIAL)))
def test_a_special_case_in_the_graphical_part(problem, text):
    assert codes(check(text, problem, "graphical")) == []


def test_prices_and_values_that_only_a_sentence_gives_are_questions():
    text = "Shadow prices\nTimber and labour are scarce.\nA unit of timber adds 0.75, labour 0.5."
    task = Task((Exercise(SHOP, ("prices",), RESOURCES),))
    assert set(codes(marked(text, task))) == {"unclear-part"}
    summed = DUALS[1].replace("The least cost is", "\n24(3/4) + 6(1/2) =")
    assert codes(check(summed, str(SHOP), "dual")) == ["unclear-part"]


def test_a_last_sentence_in_unknown_words_goes_to_review():
    text = "Graphical method\nA(0; 0), B(10; 0), C(20; 10)\nFunkcja celu rośnie bez końca."
    assert codes(check(text, UNBOUNDED, "graphical")) == ["unclear-part"]
