"""A solution as a worked example: the graphical method, or a run of tableaus."""

from collections.abc import Iterator
from fractions import Fraction

from grader.lp.expression import CONSTANT, write_linear
from grader.lp.moves import leaving_rows, negative_rows
from grader.lp.numbers import ZERO, Value, show
from grader.lp.problem import Constraint, Point
from grader.methods.certificates import Ray
from grader.methods.graphical import Region, graph
from grader.methods.layout import Layout
from grader.methods.simplex import Run, Step, objective_row
from grader.methods.solution import Solution
from grader.render.document import (
    Block,
    Heading,
    Math,
    Paragraph,
    Strong,
    Text,
    Together,
    flat,
    phrase,
    table_of,
)
from grader.render.documents.dual_steps import dual_choice, why_flipped
from grader.render.documents.figure import region_figure
from grader.render.documents.formulas import assignments, objective, point_text, system
from grader.render.documents.layouts import lay_out, phase_one_name
from grader.wording import say

MOST_CELLS = 12_000
"""Past this many cells in a run, only its first and last tableau are printed."""


def _two_points(row: Constraint) -> list[Point]:
    (a, b), rhs = row.coefficients, row.rhs
    if a and b and rhs:
        return [(ZERO, rhs / b), (rhs / a, ZERO)]
    base = (rhs / a, ZERO) if a else (ZERO, rhs / b)
    step = (
        (abs(b), -a * (1 if b > 0 else -1)) if a and b else (Fraction(bool(b)), Fraction(bool(a)))
    )
    return [base, (base[0] + step[0], base[1] + step[1])]


def _graphical(solution: Solution, region: Region, lang: str) -> Iterator[Block]:
    problem, size = solution.problem, len(solution.problem.variables)
    lines: list[list[Text]] = [
        [say(f"key.{k}", lang) for k in ("number", "line", "through", "side")]
    ]
    for boundary in (b for b in region.boundaries if b.number and any(b.constraint.coefficients)):
        row = boundary.constraint
        left = write_linear(zip(problem.variables, row.coefficients, strict=False))
        a, b = row.coefficients
        upward = ((b or a) > 0) == (row.relation == ">=")
        side = (
            "on"
            if row.relation == "="
            else ("below", "above")[upward]
            if b
            else ("left", "right")[upward]
        )
        points = ",  ".join(point_text(point, lang) for point in _two_points(row))
        lines.append(
            [
                str(boundary.number),
                Math(f"{left} = {show(row.rhs)}"),
                Math(points),
                say(f"key.side-{side}", lang),
            ]
        )
    if len(lines) > 1:
        yield Together([Paragraph(phrase("key.lines", lang)), table_of(lines)])
    shape = phrase(f"key.shape-{region.shape}", lang)
    yield Together([Paragraph(shape), region_figure(problem, region, (), say("key.figure", lang))])
    if region.vertices:
        rows: list[list[Text]] = [
            [
                say("key.vertex", lang),
                *map(Math, problem.variables),
                Math(problem.objective_name),
                say("key.on-lines", lang),
            ]
        ]
        for k, vertex in enumerate(region.vertices):
            on = [
                str(b.number) if b.number else f"{problem.variables[axis]} = 0"
                for b in vertex.boundaries
                if (axis := int(not b.constraint.coefficients[0])) < size or b.number
            ]
            value = show(vertex.objective)
            marked = Strong(value.replace("-", "−")) if k in region.best else Math(value)
            rows.append(
                [
                    vertex.letter,
                    *(Math(show(x)) for x in vertex.point[:size]),
                    marked,
                    Math(", ".join(on)),
                ]
            )
        yield Together([Paragraph(phrase("key.vertices", lang)), table_of(rows)])
    if region.status != "infeasible" and any(region.gradient):
        gradient = Math(
            f"grad {problem.objective_name} = {point_text(region.gradient[:size], lang)}"
        )
        letters = "".join(region.vertices[k].letter for k in region.best)
        end = (
            "unbounded" if region.status == "unbounded" else "vertex" if solution.unique else "edge"
        )
        yield Paragraph(
            (
                phrase(f"key.move-{problem.sense}", lang, gradient=gradient),
                " ",
                phrase(f"key.level-{end}", lang, letters=letters),
            )
        )


def _standard_form(run: Run, lang: str) -> Iterator[Block]:
    form, problem = run.form, run.form.problem
    yield Heading(say("key.standard-form", lang), 3)
    for j, (name, sign) in enumerate(zip(problem.variables, problem.signs, strict=True)):
        if sign != ">=":
            terms = (
                (v.name, Fraction(v.sign))
                for v in form.columns
                if v.kind == "decision" and v.origin == j
            )
            yield Paragraph(
                phrase(
                    "key.split" if sign == "free" else "key.negated",
                    lang,
                    name=Math(name),
                    formula=Math(f"{name} = {write_linear(terms)}"),
                ),
                "item",
            )
    for i, flip in enumerate(form.row_signs):
        reasons: list[Text] = [phrase(why_flipped(form, i), lang)] * (flip < 0)
        added = [v for v in form.columns if v.kind != "decision" and v.origin == i]
        reasons += [phrase(f"key.{form.role(v)}", lang, name=Math(v.name)) for v in added]
        if form.columns[form.basis[i]].kind == "decision":
            reasons.append(phrase("key.unit", lang, name=Math(form.names[form.basis[i]])))
        joined = tuple(part for reason in reasons for part in ("; ", reason))[1:]
        yield Paragraph(phrase("key.constraint", lang, number=i + 1, reasons=joined), "item")
    costs: list[tuple[str, Value]] = [
        (form.names[j], form.cost(j))
        for j in (range(len(form.columns)) if run.method == "big-m" else form.real_columns)
    ]
    yield Together(
        [
            objective(
                problem.objective_name, [*costs, (CONSTANT, problem.constant)], problem.sense, lang
            ),
            *system(form.names, ((r.values()[:-1], "=", r.at(-1)) for r in form.unpriced.rows)),
            Paragraph(Math(f"{', '.join(form.names)} >= 0"), "formula"),
        ]
    )


def _pricing(run: Run, step: Step, lang: str) -> Iterator[Block]:
    """How the objective is put in terms of the non-basic variables."""
    form, names = run.form, run.form.names
    name = phase_one_name(run) if step.objective == "w" else form.problem.objective_name
    raw = objective_row(form.unpriced, step.objective, form.problem.direction)
    if step.objective == "w":
        total = " + ".join(names[j] for j in form.artificials)
        yield Paragraph(phrase("key.phase-one", lang, formula=Math(f"{name} = {total}")))
    elif step.objective == "big-m":
        yield Paragraph(phrase(f"key.penalty-{form.problem.sense}", lang))
    elif form.artificials:
        yield Paragraph(phrase("key.phase-two", lang))
    used = [f"({show(-raw[j])})*[{names[j]}]" for j in step.tableau.basis if raw[j]]
    if used:
        priced = run.objective_row(step)
        terms = [(CONSTANT, priced[-1]), *((names[j], -priced[j]) for j in run.columns(step))]
        yield Together(
            [
                Paragraph(phrase("key.price-out", lang, rows=Math(" + ".join(used)))),
                Paragraph(Math(f"{name} = {write_linear(terms)}"), "formula"),
            ]
        )


def _choice(run: Run, step: Step, layout: Layout, lang: str) -> Text:
    if negative_rows(step.tableau):
        return dual_choice(run, step, lang)
    names, tableau = run.form.names, step.tableau
    # These layouts print cj − zj, the rate at which the objective changes.
    sign = -1 if layout in ("dantzig", "equations") else 1
    values: dict[str, Text] = {}
    if step.entering is not None:
        estimate = run.objective_row(step)[step.entering] * sign
        values = {"entering": Math(names[step.entering]), "estimate": Math(show(estimate))}
    if step.leaving is not None and step.entering is not None:
        row = tableau.rows[step.leaving]
        values["leaving"] = Math(names[tableau.basis[step.leaving]])
        values["pivot"] = Math(show(row.at(step.entering)))
        values["ratio"] = Math(show(row.at(-1) / row.at(step.entering)))
        tied = step.event == "pivot" and len(leaving_rows(tableau, step.entering)) > 1
        return phrase("key.tied" if tied else f"key.{step.event}", lang, **values)
    if step.event == "infeasible":
        held = [
            (names[j], r.at(-1))
            for j, r in zip(tableau.basis, tableau.rows, strict=True)
            if j in run.form.artificials and r.at(-1)
        ]
        values["artificials"] = assignments(held)
        values["point"] = Math(point_text(run.point(step), lang))
        return phrase(
            "key.pseudo-optimum" if step.objective == "big-m" else "key.stuck", lang, **values
        )
    return phrase(f"key.stop-{step.event}", lang, **values)


def _place(run: Run, at: int, lang: str) -> tuple[list[Block], list[Block]]:
    """Where a tableau's basic solution lies: on the figure, and in words."""
    problem, path = run.form.problem, list(map(run.point, run.steps))
    region, point = graph(problem), path[at]
    letter = next((own.letter for own in region.vertices if own.point == point), "")
    where = "vertex" if letter else "region" if problem.is_feasible(point) else "outside"
    words = phrase(f"key.at-{where}", lang, point=Math(point_text(point, lang)), letter=letter)
    figure = region_figure(problem, region, path, flat(words), (300, 235), at)
    return [figure], [Paragraph(words)]


def tableau_blocks(run: Run, layout: Layout, lang: str, figures: bool = False) -> Iterator[Block]:
    steps = run.steps
    long = len(steps) * len(run.form.columns) * len(run.form.basis) > MOST_CELLS
    for at, step in enumerate(steps):
        if at == 0 or step.objective != steps[at - 1].objective:
            if run.method == "two-phase" and run.form.artificials:
                yield Heading(say("key.phase", lang, number=run.phase(step)), 3)
            yield from _pricing(run, step, lang)
        if step.safe_rule and not steps[at - 1].safe_rule:
            yield Paragraph(phrase("key.safe-rule", lang))
        if not long or at in (0, len(steps) - 1):
            figure, place = _place(run, at, lang) if figures else ([], [])
            yield Together(
                [
                    Heading(say("tableau.title", lang, number=at + 1), 3),
                    *figure,
                    lay_out(run, at, layout, lang),
                    *place,
                    Paragraph(_choice(run, step, layout, lang)),
                ]
            )
        elif at == 1:
            yield Paragraph(phrase("key.left-out", lang, count=len(steps) - 2))


def _tableaus(solution: Solution, layout: Layout, lang: str, stepwise: bool) -> Iterator[Block]:
    run, problem = solution.run, solution.problem
    yield from _standard_form(run, lang)
    if negative_rows(run.steps[0].tableau):
        yield Paragraph(phrase(f"key.start-{run.method}", lang))
    elif run.method != "simplex" and not run.form.artificials:
        yield Paragraph(phrase("key.no-artificials", lang))
    flipped = layout in ("dantzig", "equations")
    sign = "negative" if (problem.sense == "max") != flipped else "positive"
    key = "key.reading-equations" if layout == "equations" else "key.reading"
    estimates = ("c", "z") if flipped else ("z", "c")
    yield Paragraph(
        phrase(key, lang, estimates=Math(" - ".join(estimates)), sign=say(f"key.{sign}", lang)),
        "small",
    )
    if layout == "condensed":
        yield Paragraph(phrase("key.rectangle", lang), "small")
    yield from tableau_blocks(run, layout, lang, stepwise and len(problem.variables) == 2)
    path = list(dict.fromkeys(map(run.point, run.steps)))
    if len(problem.variables) == 2 and len(path) > 1 and not stepwise:
        route = Math(" -> ".join(point_text(point, lang) for point in path))
        figure = region_figure(problem, graph(problem), path, say("key.figure", lang), (300, 235))
        yield Together([Paragraph(phrase("key.path", lang, route=route)), figure])


def answer_text(solution: Solution, lang: str) -> Text:
    if solution.objective is None:
        return say(f"outcome.{solution.status}", lang)
    return assignments(
        [*solution.values.items(), (solution.problem.objective_name, solution.objective)]
    )


def _optimal_set(solution: Solution, lang: str) -> Iterator[Block]:
    optima = solution.optimal_set
    if optima is None:
        return
    points = [point_text(vertex, lang) for vertex in optima.vertices]
    if len(points) == 2:
        terms, limits = [f"λ*{points[0]}", f"(1 - λ)*{points[1]}"], ["0 <= λ <= 1"]
    elif len(points) > 2:
        weights = [f"λ{k}" for k in range(1, len(points) + 1)]
        terms = [f"{weight}*{point}" for weight, point in zip(weights, points, strict=True)]
        limits = [f"{', '.join(weights)} >= 0", f"{' + '.join(weights)} = 1"]
    else:
        terms, limits = points, []
    for k, ray in enumerate(optima.rays, 1):
        name = f"t{k}" if len(optima.rays) > 1 else "t"
        terms.append(f"{name}*{point_text(ray, lang)}")
        limits.append(f"{name} >= 0")
    if sum(map(len, terms)) < 1500:
        yield Paragraph(Math(f"x = {' + '.join(terms)},   {',  '.join(limits)}"), "formula")
    if not optima.complete or sum(map(len, terms)) >= 1500:
        yield Paragraph(phrase("key.many-optima", lang))


def worked(
    solution: Solution, layout: Layout, lang: str, stepwise: bool = False
) -> Iterator[Block]:
    """One method, from its heading to its answer. `stepwise` gives each tableau its own figure."""
    yield Heading(say(f"part.{solution.method}", lang))
    if solution.region:
        yield from _graphical(solution, solution.region, lang)
    else:
        yield from _tableaus(solution, layout, lang, stepwise)
    for case in solution.special_cases:
        yield Paragraph(
            (Strong(say(f"case.{case}-title", lang)), " ", phrase(f"case.{case}", lang))
        )
        if case == "alternative-optima":
            yield from _optimal_set(solution, lang)
        elif case == "unbounded" and isinstance(ray := solution.certificate, Ray):
            start, way = (point_text(p, lang) for p in (ray.point, ray.direction))
            yield Paragraph(Math(f"x = {start} + t*{way},   t >= 0"), "formula")
    yield Paragraph((Strong(say("key.answer", lang)), " ", answer_text(solution, lang)), "box")
