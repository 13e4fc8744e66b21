"""A simulated student's other parts: the drawing, a model, the dual, prices and theory."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.lp.dual import dual
from grader.lp.expression import write_linear
from grader.lp.numbers import show
from grader.lp.problem import Point, Problem, dot
from grader.methods.solution import solve
from grader.simulation.meant import answer_text, cells
from grader.simulation.style import Style
from grader.simulation.tableaus import answer_line
from grader.transcript.model import Cells, LineText, PartText, PointText, ResourceText, VerdictText
from grader.transcript.points import point_text
from grader.variants.dice import Dice
from grader.wording import say

Written = tuple[list[str], PartText, list[str]]
"""The lines, their transcript, and the codes of the mistakes in them."""


def _moved(problem: Problem, points: list[Point], code: str, dice: Dice) -> Point | None:
    """A point near the last vertex: inside the region and no corner, or outside it."""
    (a, b), (c, d) = points[-1], points[-2]
    trials = [(a + x, b + y) for x in (-1, 0, 1) for y in (-1, 0, 1)] + [
        ((3 * a + c) / 4, (3 * b + d) / 4)
    ]
    fitting = [
        p for p in trials if p not in points and problem.is_feasible(p) == (code == "not-a-corner")
    ]
    return dice.choice(fitting) if fitting else None


def write_drawing(problem: Problem, style: Style, plan: Collection[str], dice: Dice) -> Written:
    solution, made = solve(problem, "graphical"), []
    assert solution.region is not None
    way, lines, boundaries = problem.direction, [], []
    for number, row in enumerate(problem.constraints, 1):
        wrong = "wrong-line" in plan and number == 1
        made += ["wrong-line"] * wrong
        left = write_linear(zip(problem.variables, row.coefficients, strict=True))
        boundaries.append(LineText(f"{left} = {show(row.rhs + Fraction(wrong * 101))}"))
        lines.append(f"({number}) {boundaries[-1].equation}")
    points = sorted(
        (v.point for v in solution.region.vertices), key=lambda p: -way * problem.objective_at(p)
    )
    several = solution.status == "optimal" and len(points) > 2
    by_level = "wrong-gradient" in plan or (style.by_level_line and not plan)
    gradient: Cells = ()
    if by_level:
        costs = (problem.costs[0] + ("wrong-gradient" in plan) * 20, problem.costs[1])
        gradient = cells(costs, replace(style, places=0))
        made += ["wrong-gradient"] * bool("wrong-gradient" in plan and problem.costs[1])
        lines.append(f"grad {problem.objective_name} = {point_text(gradient)}")
        points = points[:1] if not plan and solution.status == "optimal" else points
    for code in (
        code for code in ("infeasible-vertex", "not-a-corner") if code in plan and several
    ):
        if not made and (point := _moved(problem, points, code, dice)):
            points[-1], made = point, [*made, code]
    if "missing-vertex" in plan and several and not by_level:
        points.pop(dice.between(0, len(points) - 2))
        made.append("missing-vertex")
    values = [problem.objective_at(point) for point in points]
    if "wrong-value" in plan and several:
        values[dice.between(0, len(points) - 1)] += dice.choice((-4, -2, 3, 5))
        made.append("wrong-value")
    vertices = tuple(
        PointText(cells(point, style), letter, cells([value], style)[0])
        for letter, point, value in zip("ABCDEFGHJK", points, values, strict=False)
    )
    for own in vertices:
        lines.append(
            f"{own.name}{point_text(own.point)}: {problem.objective_name} = {own.objective.text}"
        )
    ranked = sorted(zip(points, values, strict=True), key=lambda pair: -way * pair[1])
    if (
        "wrong-vertex" in plan
        and several
        and dot(problem.costs, ranked[-1][0]) != dot(problem.costs, points[0])
    ):
        ranked.reverse()
        made.append("wrong-vertex")
    best = [*ranked[0][0], ranked[0][1]] if ranked else []
    answer = answer_text(problem, solution.status, best, style)
    text = PartText(
        "graphical", lines=tuple(boundaries), vertices=vertices, gradient=gradient, answer=answer
    )
    return [*lines, "", answer_line(problem, answer, style)], text, made


def write_model(problem: Problem, plan: Collection[str], dice: Dice) -> tuple[Problem, list[str]]:
    """The student's own model: the rows in another order, and perhaps one of them wrong."""
    rows = dice.shuffled(problem.constraints)
    if "wrong-constraint" in plan:
        rows[0] = replace(rows[0], rhs=rows[0].rhs + 1)
    return replace(problem, constraints=tuple(rows)), ["wrong-constraint"] * (
        "wrong-constraint" in plan
    )


def write_dual(problem: Problem, style: Style, plan: Collection[str], dice: Dice) -> Written:
    own, made = write_model(dual(problem), plan, dice)
    solution = solve(own)
    values = [*solution.values.values(), solution.objective or Fraction(0)]
    if "wrong-dual-solution" in plan and solution.values:
        values[0] += 100
        made.append("wrong-dual-solution")
    program, answer = str(own).splitlines(), answer_text(own, solution.status, values, style)
    text = PartText("dual", program=tuple(program), answer=answer)
    return [*program, "", answer_line(own, answer, style)], text, made


def write_prices(problem: Problem, style: Style, plan: Collection[str]) -> Written:
    found = solve(problem).sensitivity
    assert found is not None
    lines, resources, wrong = [], [], "wrong-price" in plan
    for number, (slack, price) in enumerate(zip(found.slacks, found.shadow_prices, strict=True), 1):
        state = say("sheet.plentiful" if slack else "sheet.scarce", style.lang)
        (value,) = cells([price + 7 * (wrong and number == 1)], style)
        resources.append(ResourceText(number, not slack, value))
        name = f"{say('sheet.resource', style.lang)} {number}"
        lines.append(f"{name}: {state}, y{number} = {value.text}")
    return lines, PartText("prices", resources=tuple(resources)), ["wrong-price"] * wrong


def write_theory(truth: Sequence[bool], style: Style, plan: Collection[str]) -> Written:
    wrong = "wrong-statement" in plan
    verdicts = tuple(VerdictText(k, true != (wrong and k == 1)) for k, true in enumerate(truth, 1))
    lines = [
        f"{own.number}. {say('paper.true' if own.true else 'paper.false', style.lang)}"
        for own in verdicts
    ]
    return lines, PartText("theory", verdicts=verdicts), ["wrong-statement"] * wrong
