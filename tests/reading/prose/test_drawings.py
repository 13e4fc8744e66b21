"""Graphical solutions in five languages and many arrangements: right, and then with one fault."""

import re

import pytest

from grader import check
from tests.helpers import codes

# The vertices are (0, 0), (0, 12), (6, 12), (14, 8) and (18, 0); the maximum is 740 at (14, 8).
SHOP = "max z = 30x1 + 40x2\nx1 + 2x2 <= 30\n2x1 + x2 <= 36\nx2 <= 12"
WORKS = {
    "other-names": """Let T be tables and C chairs.
Maximize P = 30T + 40C
T + 2C <= 30, 2T + C <= 36, C <= 12
At T = 0, C = 0: P = 0
At T = 0, C = 12: P = 480
At T = 6, C = 12: P = 660
At T = 14, C = 8: P = 740
At T = 18, C = 0: P = 540
The firm should make 14 tables and 8 chairs, for a profit of $740.""",
    "value-first": """We get z = 0 at (0, 0), z = 480 at (0, 12), z = 660 at (6, 12), \
z = 740 at (14, 8) and z = 540 at (18, 0).
The best is (14, 8), worth 740.""",
    "tagged-row": """| Point | x | y | Profit |
|---|---|---|---|
| O | 0 | 0 | $0 |
| A | 0 | 12 | $480 |
| B | 6 | 12 | $660 |
| C | 14 | 8 | $740 (max) |
| D | 18 | 0 | $540 |""",
    "no-origin": """Vertices: A(0, 12), B(6, 12), C(14, 8), D(18, 0)
Z(A) = 480; Z(B) = 660; Z(C) = 740; Z(D) = 540
Zmax = Z(C) = 740""",
    "answer-as-heading": """Answer:
Corner points
(0, 0) -> 0
(0, 12) -> 480
(6, 12) -> 660
(14, 8) -> 740
(18, 0) -> 540
So we choose x = 14 and y = 8, which gives 740.""",
    "isoprofit": """Constraint 1: x + 2y = 30. If x = 0, y = 15. If y = 0, x = 30.
Constraint 2: 2x + y = 36. If x = 0, y = 36. If y = 0, x = 18.
Constraint 3: y = 12
Test (1, 1): 1 + 2 <= 30 holds, so shade towards the origin.
Draw the isoprofit line 30x + 40y = 240 through (8, 0) and (0, 6), and push it outwards.
It last touches the region where constraints 1 and 2 meet:
(1) 2x + 4y = 60
(2) 2x + y = 36
(3) 3y = 24
y = 8
x = 30 - 2(8) = 14
Profit = 30(14) + 40(8) = 740""",
    "all-crossings-tabled": """Lines\tx1\tx2\tFeasible\tz
1, 2\t14\t8\tyes\t740
1, 3\t6\t12\tyes\t660
2, 3\t12\t12\tno\t840
1, axis\t30\t0\tno\t900
2, axis\t18\t0\tyes\t540
3, axis\t0\t12\tyes\t480
axes\t0\t0\tyes\t0

The optimum is z* = 740 at x* = (14, 8).""",
    "latex": r"""\documentclass{article}\begin{document}
\section{Graphical solution}
\[ \max z = 30x_1 + 40x_2 \]
The gradient is $\nabla z = \begin{pmatrix} 30 \\ 40 \end{pmatrix}$. The last point is on
\[ \begin{cases} x_1 + 2x_2 = 30 \\ 2x_1 + x_2 = 36 \end{cases} \Rightarrow
\begin{cases} x_1^* = 14 \\ x_2^* = 8 \end{cases} \]
\[ z^* = 30 \cdot 14 + 40 \cdot 8 = \boxed{740} \]
\end{document}""",
    "latex-table": r"""\begin{tabular}{|c|c|}\hline
Vertex & $z = 30x + 40y$ \\ \hline
$\left(0,\,0\right)$ & 0 \\
$\left(0,\,12\right)$ & 480 \\
$\left(6,\,12\right)$ & 660 \\
$\left(14,\,8\right)$ & \textbf{740} \\
$\left(18,\,0\right)$ & 540 \\ \hline
\end{tabular}
Thus $z_{\max} = 740$ when $(x, y) = (14, 8)$.""",
    "variation-after": """Corners: (0, 0), (0, 12), (6, 12), (14, 8), (18, 0)
Values: 0, 480, 660, 740, 540
The maximum profit is 740 at (14, 8).
b) With 33 hours the corner moves to (13, 10), where z = 790, so the maximum is 790.
c) If chairs earned 70, the optimum would be (6, 12), with z = 1020.""",
    "es-tables": """Método gráfico
Restricción 1: X1 + 2X2 = 30
X1\tX2
0\t15
30\t0
Restricción 2: 2X1 + X2 = 36
X1\tX2
0\t36
18\t0
Evaluamos los vértices de la región factible:
A (0,0) Z = 30(0) + 40(0) = 0
B (0,12) Z = 30(0) + 40(12) = 480
C (6,12) Z = 30(6) + 40(12) = 660
D (14,8) Z = 30(14) + 40(8) = 740
E (18,0) Z = 30(18) + 40(0) = 540
Se deben fabricar 14 mesas y 8 sillas para obtener una utilidad máxima de $740.""",
    "es-rejected": """Puntos de corte: P(14, 8), Q(6, 12), R(12, 12), S(18, 0), T(0, 12), O(0, 0).
El punto R(12, 12) no cumple la primera restricción.
f(14, 8) = 30·14 + 40·8 = 740 €
f(6, 12) = 30·6 + 40·12 = 660 €
f(18, 0) = 540 €
f(0, 12) = 480 €
f(0, 0) = 0 €
El máximo se alcanza en el punto P y vale 740 €.""",
    "es-level": """Máx Z = 30x + 40y
r1: x + 2y = 30 pasa por (0, 15) y (30, 0)
r2: 2x + y = 36 pasa por (0, 36) y (18, 0)
Trazamos las rectas de nivel, paralelas a 3x + 4y = 0.
La solución óptima es x = 14 e y = 8, con Z = 740.""",
    "pt-list": """Resolução pelo método gráfico
Ponto A: x1 = 0 e x2 = 0 → Z = 0
Ponto B: x1 = 0 e x2 = 12 → Z = 480
Ponto C: x1 = 6 e x2 = 12 → Z = 660
Ponto D: x1 = 14 e x2 = 8 → Z = 740
Ponto E: x1 = 18 e x2 = 0 → Z = 540
Resposta: o lucro máximo é de R$ 740,00, no ponto D.""",
    "pt-sideways": """Vértice\tA\tB\tC\tD\tE
x\t0\t0\t6\t14\t18
y\t0\t12\t12\t8\t0
Lucro\t0\t480\t660\t740\t540

Portanto, deve-se produzir 8 cadeiras e 14 mesas, com lucro de 740 reais.""",
    "uk-both-extremes": """Знайти найбільше та найменше значення функції F = 30x1 + 40x2.
(l1) x1 + 2x2 = 30
(l2) 2x1 + x2 = 36
(l3) x2 = 12
Будуємо вектор n = (3; 4).
Мінімум досягається в точці O(0; 0), Fmin = 0.
Максимум досягається в точці C = l1 ∩ l2:
x1 = 14
x2 = 8
Fmax = 30·14 + 40·8 = 740
Відповідь: Fmin = 0, Fmax = 740.""",
    "uk-story": """Цех має не більше 30 год і 36 кг. Максимальний попит на стільці 12 шт.
Прибуток від стола 30 грн, від стільця 40 грн.
Графічний метод
Якщо область порожня, задача не має розв’язку.
Многокутник OABCD: O(0;0), A(0;12), B(6;12), C(14;8), D(18;0).
F(O)=0
F(A)=480
F(B)=660
F(C)=740
F(D)=540
Отже, треба виготовити 14 столів і 8 стільців. Прибуток становитиме 740 грн.""",
    "ru-step-by-step": """Шаг 1. Построим уравнение x1+2x2 = 30 по двум точкам. Для первой точки \
приравниваем x1 = 0. Находим x2 = 15. Для второй приравниваем x2 = 0. Находим x1 = 30. Соединяем \
точку (0;15) с (30;0). Выбрав точку (0; 0), определим знак: 1 • 0 + 2 • 0 - 30 ≤ 0.
Построим уравнение 2x1+x2 = 36. Соединяем точку (0;36) с (18;0).
Построим уравнение x2 = 12. Эта прямая проходит через точку x2 = 12 параллельно оси OX1.
Шаг 2. Рассмотрим F = 30x1+40x2 → max. Построим прямую F = 30x1+40x2 = 0. Вектор-градиент \
указывает направление максимизации F(X). Начало вектора – точка (0; 0), конец – точка (30;40).
Прямая F(x) = const пересекает область в точке C, полученной пересечением прямых (1) и (2):
x1+2x2=30
2x1+x2=36
Решив систему, получим: x1 = 14, x2 = 8
Откуда найдем максимальное значение целевой функции:
F(X) = 30*14 + 40*8 = 740""",
    "ru-then-dual": """Графическое решение
l1: x1 + 2x2 = 30; l2: 2x1 + x2 = 36
grad F = (30, 40)
X* = (14; 8), F(X*) = 740
Двойственная задача
G = 30y1 + 36y2 + 12y3 → min
y1 + 2y2 = 30
2y1 + y2 = 40
Ответ: y1 = 50/3, y2 = 20/3, y3 = 0""",
    "under-a-theory-heading": """Theory
A linear program may be infeasible or unbounded.
(0; 0): z = 0, (0; 12): z = 480, (6; 12): z = 660, (14; 8): z = 740, (18; 0): z = 540
Answer: z = 740 at (14; 8)""",
    "program-output": """vertices = [(0.0, 0.0), (0.0, 12.0), (6.0, 12.0), (14.0, 8.0), (18.0, 0.0)]
x1=0.00, x2=0.00, f=0.00
x1=0.00, x2=12.00, f=480.00
x1=6.00, x2=12.00, f=660.00
x1=14.00, x2=8.00, f=740.00
x1=18.00, x2=0.00, f=540.00
Optimal point: [14.  8.]
Optimal value: 740.0""",
    "unknown-language": """Köşe noktaları
A (0, 0) Z = 0
B (0, 12) Z = 480
C (6, 12) Z = 660
D (14, 8) Z = 740
E (18, 0) Z = 540
Firma 14 masa ve 8 sandalye üreterek 740 lira kazanır.""",
    "answer-before-the-table": """The maximum is 740, at x = 14, y = 8, as the table shows.

Corner\tz
(0, 0)\t0
(0, 12)\t480
(6, 12)\t660
(14, 8)\t740
(18, 0)\t540""",
    "slopes": """x1 + 2x2 = 30 has slope -1/2
2x1 + x2 = 36 has slope -2
The objective line has slope -3/4, between the two, so the optimum is at their intersection.
x2 = 36 - 2x1
x1 + 2(36 - 2x1) = 30
-3x1 = -42 => x1 = 14
x2 = 36 - 28 = 8
max z = 420 + 320 = 740""",
}
LISTS = [name for name, text in WORKS.items() if "660" in text]


def faults(text, problem=SHOP):
    """The codes of the mistakes, and "?" for each question."""
    (part,) = check(f"{text}\n", f"{problem}\n", "graphical").parts
    found = (f for f in part.findings if f.severity != "carried")
    return ["?" if f.severity == "review" else f.code for f in found]


@pytest.mark.parametrize("name", WORKS)
def test_right_work_earns_full_marks(name):
    assert faults(WORKS[name]) == []


@pytest.mark.parametrize("name", WORKS)
def test_a_wrong_optimal_value_is_found(name):
    assert faults(WORKS[name].replace("740", "760"))


@pytest.mark.parametrize("name", LISTS)
def test_a_wrong_value_at_another_vertex_is_charged_once(name):
    found = faults(WORKS[name].replace("660", "650"))
    assert found in (["wrong-value"], ["missing-value"])


@pytest.mark.parametrize("name", LISTS)
def test_a_wrong_vertex_is_charged_once(name):
    text = re.sub(r"(?<![\d.])6(?!\d)", "5", WORKS[name].replace("660", "630"))
    assert faults(text) in (["not-a-corner"], ["missing-vertex"])


@pytest.mark.parametrize("name", ["isoprofit", "es-tables", "es-level", "ru-step-by-step"])
def test_a_wrong_intercept_is_a_wrong_line(name):
    assert faults(WORKS[name].replace("15", "16")) == ["wrong-line"]


@pytest.mark.parametrize(
    "ending",
    [
        "Answer: x1 = 6, x2 = 12, z = 660",
        "So the maximum is 660, at B.",
        "Conviene fabricar 6 mesas y 12 sillas, con una ganancia de 660.",
    ],
)
def test_a_wrong_choice_is_charged_in_any_words(ending):
    listed = "O(0, 0): z = 0\nA(0, 12): z = 480\nB(6, 12): z = 660\nC(14, 8): z = 740\n"
    assert faults(f"{listed}D(18, 0): z = 540\n{ending}") == ["wrong-vertex"]


OTHER = "Exercise 2\n(0, 5): z = 20\n(2, 3): z = 22\n(4, 0): z = 20\nThe maximum is 22.\n"
SURROUNDINGS = [
    (OTHER + "Exercise 3\n", ""),
    ("Exercise 1\n", OTHER),
    ("Write each boundary as in 2x1 + x2 = 8.\n", ""),
    ("\nplt.plot(x,\ty)\n\n", ""),
    ("Lab 1 (2024, 2025)\nGoal: find a maximum. A region may be empty.\n", "1. Taha (2007), p. 12"),
    ("", "Simplex method\nX0 = (0, 0, 30, 36, 12), z = 0\nX1 = (0, 12, 6, 24, 0), z = 480"),
    ("", "plt.plot([0, 30], [15, 0], label='x1 + 2x2 = 30')\nimport os\nb = [(0, 99)]\nz = 0"),
    ("Resource\tx1\tx2\tStock\nwood\t1\t2\t30\nlabour\t2\t1\t36\nz\t30\t40\n\n", ""),
]


@pytest.mark.parametrize(("before", "after"), SURROUNDINGS, ids=range(len(SURROUNDINGS)))
def test_the_rest_of_a_report_changes_nothing(before, after):
    assert [name for name, text in WORKS.items() if faults(f"{before}{text}\n{after}")] == []


@pytest.mark.parametrize(
    "aside",
    [
        "Take the point M(5; 5): z(M) = 350.",
        "O(0; 0), D(18; 0), A(0; 12)",
        "Lines 2 and 3 cross at K(12; 12).",
    ],
)
def test_points_beside_a_level_line_are_no_list_of_vertices(aside):
    lines = "x1 + 2x2 = 30\n2x1 + x2 = 36\ngrad z = (30; 40)"
    assert faults(f"{lines}\n{aside}\nx1 = 14, x2 = 8\nz = 740") == []


def test_the_last_row_of_a_list_is_no_choice():
    assert faults(WORKS["pt-list"].partition("Resposta")[0] + "Fim") == ["no-answer"]


@pytest.mark.parametrize("mark", [",", ".", " ", ""])
def test_thousands_may_be_parted(mark):
    problem = "max z = 30x1 + 40x2\nx1 + 2x2 <= 3000\n2x1 + x2 <= 3600"
    text = (
        "(0; 0): z = 0\n(0; 1_500): z = $60_000\n(1_400; 800): z = $74_000\n"
        "(1_800; 0): z = $54_000\nMake 1_400 tables and 800 chairs, for a profit of $74_000."
    ).replace("_", mark)
    assert faults(text, problem) == []
    assert faults(text.replace("54", "55"), problem) == ["wrong-value"]


@pytest.mark.parametrize(
    "answer", ["x1 = 1, x2 = 1, z = 70", "x1 = 0, x2 = 0, z = 0", "x1 = 18, x2 = 0, z = 540"]
)
def test_copying_the_problem_and_inventing_an_answer_earns_little(answer):
    copied = "Graphical method\nx1 + 2x2 = 30\n2x1 + x2 = 36\nx2 = 12\ngradient (30; 40)\n"
    assert check(f"{copied}Answer: {answer}", SHOP, "graphical").score <= 3


def test_a_slip_in_solving_for_the_optimum_is_one_mistake():
    text = WORKS["ru-step-by-step"].replace("x2 = 8", "x2 = 7").replace("8 = 740", "7 = 700")
    result = check(text, SHOP, "graphical")
    assert (len(codes(result)), result.needs_review) == (1, False)
    assert 6 <= result.score < 10


def test_vertices_that_show_only_in_the_sums_are_a_question():
    sums = "Z = 30(0) + 40(12) = 480\nZ = 30(14) + 40(8) = 740\nZ = 30(18) + 40(0) = 540\n"
    assert set(faults(f"{sums}Hence the maximum is 740.")) == {"?"}
