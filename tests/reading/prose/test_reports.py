"""Graphical solutions as reports and lecture notes give them, on problems of every kind."""

import re

import pytest

from tests.cases import EDGE, INFEASIBLE, UNBOUNDED
from tests.reading.prose.test_drawings import faults

FEED = "min z = 6x1 + 5x2\n3x1 + x2 >= 8\nx1 + 2x2 >= 7"  # (0, 8), (9/5, 13/5), (7, 0)
THIRDS = "max z = 3x1 + 2x2\nx1 + 2x2 <= 6\n2x1 + x2 <= 8\n-x1 + x2 <= 1\nx2 <= 2"
BOXED = "max z = 3x1 + 5x2\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18"
SIGNED = "min z = x1 - 3x2\n-x1 + 2x2 <= 6\nx1 + x2 <= 6"  # (0, 3), (2, 4), (6, 0)
CENTS = "min z = 0.3x1 + 0.9x2\nx1 + x2 >= 800\n0.21x1 - 0.3x2 <= 0\n0.03x1 - 0.01x2 >= 0"
RIGHT = {
    "open-region": (
        FEED,
        """The feasible region is unbounded. Its corner points are A(0, 8), B(1.8, 2.6), C(7, 0).
Corner point\tZ = 6x + 5y
A(0, 8)\t40
B(1.8, 2.6)\t23.8\tMinimum
C(7, 0)\t42

As the region is unbounded, 23.8 may or may not be the minimum. We draw 6x + 5y < 23.8.
That half-plane has no point in common with the feasible region.
Therefore the minimum value of Z is 23.8 at (1.8, 2.6).""",
    ),
    "no-maximum": (
        FEED,
        """Область допустимых решений не ограничена.
A(0; 8), B(1,8; 2,6), C(7; 0)
F(A) = 40, F(B) = 23,8, F(C) = 42
Ответ: Fmin = 23,8 в точке B; максимума не существует.""",
    ),
    "other-extreme-is-unbounded": (
        FEED,
        """3x1 + x2 = 8: (0; 8), (8/3; 0)
x1 + 2x2 = 7: (0; 3,5), (7; 0)
Вектор-градієнт (6; 5).
а) Мінімум: x1 = 1,8, x2 = 2,6, F = 23,8.
б) Максимум: функція необмежена зверху, Fmax = +∞.""",
    ),
    "commas-all-through": (
        FEED,
        """Vértices: A(0,8), B(1,8,2,6), C(7,0)
Z(A) = 40, Z(B) = 23,8, Z(C) = 42
El costo mínimo es 23,8 con 1,8 kg de avena y 2,6 kg de maíz.""",
    ),
    "rounded-intercepts": (
        FEED,
        """3x + y = 8 → (0, 8) and (2.67, 0)
x + 2y = 7 → (0, 3.5) and (7, 0)
Point | x | y | Cost
A | 0 | 8 | 40
B | 1.8 | 2.6 | 23.8
C | 7 | 0 | 42

Buy 1.8 kg of oats and 2.6 kg of maize.""",
    ),
    "rounded-vertex": (
        THIRDS,
        """A (0, 0) z = 0
B (4, 0) z = 12
C (3.33, 1.33) z = 12.65
D (2, 2) z = 10
E (1, 2) z = 7
F (0, 1) z = 2
The optimum is at C: 3.33 tons of exterior paint and 1.33 of interior, earning 12.65 thousand.""",
    ),
    "mixed-numbers": (
        THIRDS,
        """(1) x1 + 2x2 = 6
(2) 2x1 + x2 = 8
(3) -x1 + x2 = 1
(4) x2 = 2
(5) x1 = 0
(6) x2 = 0
Take z = 6 and z = 9: the level lines 3x1 + 2x2 = 6 and 3x1 + 2x2 = 9 show which way z grows.
The optimum C is on (1) and (2): x1 = 3 1/3, x2 = 1 1/3, z = 12 2/3.""",
    ),
    "zero-left-as-a-word": (
        BOXED,
        """CPF solution\tZ
(0, 0)\t0
(0, 6)\t30
(2, 6)\t36*
(4, 3)\t27
(4, 0)\t12

The corner-point infeasible solutions are (0, 9), (4, 6) and (6, 0).
Produce 2 batches of product 1 and 6 batches of product 2 per week, for a profit of $36,000.""",
    ),
    "trial-levels": (
        BOXED,
        """x1 = 4, 2x2 = 12 and 3x1 + 2x2 = 18 bound the region.
Try Z = 10 = 3x1 + 5x2, then Z = 20 = 3x1 + 5x2. The lines are parallel.
The last one passes through (2, 6), so 3(2) + 5(6) = 36 = Z.
The optimal solution is x1 = 2, x2 = 6.""",
    ),
    "spanish-systems": (
        BOXED,
        """Max Z = 3X1 + 5X2
Para X1 = 0 → X2 = 9; para X2 = 0 → X1 = 6
Punto A (0;0)
Z = 3(0) + 5(0)
Z = 0
Punto B (0;6)
Z = 3(0) + 5(6)
Z = 30
Punto C (2;6)
Z = 3(2) + 5(6)
Z = 6 + 30
Z = 36
Punto D (4;3)
Z = 3(4) + 5(3)
Z = 27
Punto E (4;0)
Z = 3(4) + 5(0)
Z = 12
Solución: X1 = 2, X2 = 6, Z = 36""",
    ),
    "every-row-says-max": (
        BOXED,
        """P1 (0,0): Max Z = 3*0 + 5*0 = 0
P2 (0,6): Max Z = 3*0 + 5*6 = 30
P3 (2,6): Max Z = 3*2 + 5*6 = 36
P4 (4,3): Max Z = 3*4 + 5*3 = 27
P5 (4,0): Max Z = 3*4 + 5*0 = 12
O ponto P3 é a solução ótima.""",
    ),
    "sums-in-the-table": (
        BOXED,
        """Ponto\tCoordenada X1\tCoordenada X2\tValor da função
O\t0\t0\t3·0 + 5·0 = 0
A\t4\t0\t3·4 + 5·0 = 12
B\t4\t6\t3·4 + 5·6 = 42
C\t4\t3\t3·4 + 5·3 = 27
D\t0\t6\t3·0 + 5·6 = 30
E\t2\t6\t3·2 + 5·6 = 36
F\t0\t9\t3·0 + 5·9 = 45
G\t6\t0\t3·6 + 5·0 = 18

Em verde, os pontos da solução. Em vermelho, os que não pertencem à região.
O máximo é Z = 36, com X1 = 2 e X2 = 6.""",
    ),
    "negative-values": (
        SIGNED,
        """- x1 + 2x2 = 6
x1 + x2 = 6
f(0; 0) = 0
f(0; 3) = 0 – 3·3 = – 9
f(2; 4) = 2 – 3·4 = – 10
f(6; 0) = 6
Наименьшее значение функции равно –10 и достигается в точке (2; 4).""",
    ),
    "antigradient": (
        SIGNED,
        """I: -x1 + 2x2 = 6, (0; 3), (-6; 0)
II: x1 + x2 = 6, (0; 6), (6; 0)
Двигаемся вдоль антиградиента -∇f = (-1; 3) до точки B.
B: x1 = 2; x2 = 4
min f = f(B) = -10""",
    ),
    "decimal-data": (
        CENTS,
        """x1 + x2 = 800
.21x1 - .30x2 = 0 passes through (0, 0) and (200, 140)
.03x1 - .01x2 = 0 passes through (0, 0) and (100, 300)
Move the isocost line towards the origin. The optimum is the intersection of the first two lines:
x1 = 470.6 lb and x2 = 329.4 lb. The minimum cost is z = .3 × 470.6 + .9 × 329.4 = $437.64.""",
    ),
    "unit-gradient": (
        BOXED,
        """Line 2 is 2x2 = 12, parallel to the axis. Line 3 is 3x1 + 2x2 = 18.
The unit gradient is (0.51, 0.86). They cross at (2, 6).
Scarce resources
Plants 2 and 3.
The greatest profit is 36.""",
    ),
    "wrapped-lines": (
        BOXED,
        """The vertices of the region are (0, 0), (0, 6),
(2, 6), (4, 3) and (4, 0), where the objective takes the
values 0, 30, 36, 27 and 12. The largest of these is
36, so the firm makes 2 doors and
6 windows.""",
    ),
    "subscripts-apart": (
        BOXED,
        """3x 1 + 2x 2 = 18
2x 2 = 12
grad F = {3; 5}
x 1 = 2, x 2 = 6
F max = 3 ⋅ 2 + 5 ⋅ 6 = 36""",
    ),
    "points-by-coordinates": (
        BOXED,
        """Вершины: O, A, B, C, D.
xA = 0, yA = 6, ZA = 30
xB = 2, yB = 6, ZB = 36
xC = 4, yC = 3, ZC = 27
xD = 4, yD = 0, ZD = 12
Максимальная прибыль 36 руб.""",
    ),
    "html-and-currency": (
        BOXED,
        """* **(0, 0)**: \\$0
* **(4, 0)**: \\$12
* **(4, 3)**: \\$27
* **(2, 6)**: \\$36 ✅
* **(0, 6)**: \\$30

**Optimal solution:** x<sub>1</sub> = 2, x<sub>2</sub> = 6""",
    ),
    "words-for-variables": (
        BOXED,
        """doors = 0, windows = 0, profit = 0
doors = 0, windows = 6, profit = 30
doors = 2, windows = 6, profit = 36
doors = 4, windows = 3, profit = 27
doors = 4, windows = 0, profit = 12
Best: 2 doors and 6 windows.""",
    ),
    "empty-by-inequalities": (
        INFEASIBLE,
        """2x + y ≤ 2 is below the line through (1, 0) and (0, 2).
3x + 4y ≥ 12 is above the line through (4, 0) and (0, 3).
No point satisfies both constraints, so there is no feasible region.""",
    ),
    "empty-in-portuguese": (
        INFEASIBLE,
        """Reta 1: 2x1 + x2 = 2\nReta 2: 3x1 + 4x2 = 12
As retas se cruzam em (-0,8; 3,6), fora do primeiro quadrante.
Não existe região viável: o problema não tem solução.""",
    ),
    "unbounded-with-values": (
        UNBOUNDED,
        """Vértices: (0, 0), (10, 0), (20, 10)
Z(0, 0) = 0; Z(10, 0) = 20; Z(20, 10) = 50
Pero (20, 100) es factible y da Z = 140.
La región no está acotada y Z crece indefinidamente.""",
    ),
    "edge-as-a-combination": (
        EDGE,
        """x1 + 2x2 = 5
x1 + x2 = 4
Лінія рівня паралельна прямій (1), тому задача має безліч розв’язків.
X1 = (0; 2,5), X2 = (3; 1)
X* = λX1 + (1 − λ)X2, 0 ≤ λ ≤ 1; Fmax = 10""",
    ),
}


# These are left to a person.
RARE = "commas-all-through", "unit-gradient", "points-by-coordinates", "words-for-variables"


@pytest.mark.parametrize("name", RIGHT)
def test_right_work_is_not_charged(name):
    problem, text = RIGHT[name]
    assert faults(text, problem) == (["?"] if name in RARE else [])


OPTIMA = {FEED: r"23(?=[.,]8)", THIRDS: r"12(?=\.65| 2/3)", BOXED: "36", SIGNED: "10", CENTS: "437"}


@pytest.mark.parametrize("name", [name for name in RIGHT if RIGHT[name][0] in OPTIMA])
def test_a_wrong_optimal_value_is_found(name):
    problem, text = RIGHT[name]
    assert faults(re.sub(OPTIMA[problem], "39", text), problem)
