"""What is due: each part's right work, as a transcript. A teacher can start from it, and change
what the student has otherwise."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

from grader.fitting.grid import arrangement_of
from grader.fitting.run import fit_run
from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.dual import dual
from grader.lp.expression import write_linear
from grader.lp.numbers import Value, show
from grader.lp.problem import Method, Problem
from grader.marking.setting import Setting, solution_by
from grader.methods.sensitivity import Range
from grader.methods.simplex import Run, Step
from grader.methods.solution import Solution, solve
from grader.transcript.cells import Cell, read_cell
from grader.transcript.model import (
    AnswerText,
    LineText,
    PartText,
    Phase,
    PointText,
    RangeText,
    ResourceText,
    RowText,
    TableauText,
    VerdictText,
    part_named,
)


def _cells(values: Iterable[Value]) -> tuple[Cell, ...]:
    return tuple(read_cell(show(value)) for value in values)


def _answer(solution: Solution) -> AnswerText:
    if solution.objective is None:
        return AnswerText(solution.status)
    values = zip(solution.values, _cells(solution.values.values()), strict=True)
    return AnswerText("optimal", tuple(values), objective=read_cell(show(solution.objective)))


def _row(label: str, values: Sequence[Value], columns: Sequence[int]) -> RowText:
    return RowText(label, _cells(values[j] for j in columns), read_cell(show(values[-1])))


def _tableau(run: Run, step: Step) -> TableauText:
    """Phase 2 does without the artificial columns."""
    form, tableau = run.form, step.tableau
    phased = run.method == "two-phase" and bool(form.artificials)
    phase: Phase | None = None if not phased else 1 if step.objective == "w" else 2
    columns = form.real_columns if phase == 2 else range(len(form.columns))
    pairs = zip(tableau.basis, tableau.rows, strict=True)
    name = "w" if phase == 1 else form.problem.objective_name
    return TableauText(
        tuple(form.names[j] for j in columns),
        tuple(_row(form.names[j], row.values(), columns) for j, row in pairs),
        (_row(name, run.objective_row(step), columns),),
        phase=phase,
    )


def due_tableaus(part: str, setting: Setting) -> PartText:
    solution = solution_by(setting.problem, cast(Method, part))
    tableaus = tuple(_tableau(solution.run, step) for step in solution.run.steps)
    return PartText(part_named(part), setting.number, tableaus, answer=_answer(solution))


def _line(problem: Problem, i: int) -> LineText:
    row = problem.constraints[i]
    terms = zip(problem.variables, row.coefficients, strict=True)
    return LineText(f"{write_linear(terms)} = {show(row.rhs)}")


def due_graphical(part: str, setting: Setting) -> PartText:
    problem, solution = setting.problem, solve(setting.problem, "graphical")
    assert solution.region is not None
    drawn = (i for i, row in enumerate(problem.constraints) if any(row.coefficients))
    vertices = (
        PointText(_cells(own.point), own.letter, read_cell(show(own.objective)))
        for own in solution.region.vertices
    )
    return PartText(
        "graphical",
        setting.number,
        lines=tuple(_line(problem, i) for i in drawn),
        vertices=tuple(vertices),
        answer=_answer(solution),
    )


def due_model(part: str, setting: Setting) -> PartText:
    return PartText("model", setting.number, program=tuple(str(setting.problem).splitlines()))


def due_dual(part: str, setting: Setting) -> PartText:
    other = dual(setting.problem)
    program = tuple(str(other).splitlines())
    return PartText("dual", setting.number, program=program, answer=_answer(solve(other)))


def due_prices(part: str, setting: Setting) -> PartText:
    found = solve(setting.problem).sensitivity
    pairs = zip(found.slacks, _cells(found.shadow_prices), strict=True) if found else ()
    resources = (ResourceText(k, not slack, price) for k, (slack, price) in enumerate(pairs, 1))
    return PartText("prices", setting.number, resources=tuple(resources))


def _range(name: str, ends: Range) -> RangeText:
    low, high = ends
    texts = "-∞" if low is None else show(low), "∞" if high is None else show(high)
    return RangeText(name, read_cell(texts[0]), read_cell(texts[1]))


def due_ranges(part: str, setting: Setting) -> PartText:
    found = solve(setting.problem).sensitivity
    kinds = {"c": found.cost_ranges, "b": found.rhs_ranges} if found else {}
    ranges = (
        _range(f"{letter}{k}", ends)
        for letter, own in kinds.items()
        for k, ends in enumerate(own, 1)
    )
    return PartText("ranges", setting.number, ranges=tuple(ranges))


def due_theory(part: str, setting: Setting) -> PartText:
    verdicts = (VerdictText(k, true) for k, true in enumerate(setting.task.theory, 1))
    return PartText("theory", verdicts=tuple(verdicts))


def _with_values(
    row: RowText, values: Sequence[Value], written: WrittenTableau, positions: Sequence[int]
) -> RowText:
    by_position = dict(zip(written.columns, _cells(values), strict=True))
    cells = (by_position.get(at, cell) for at, cell in zip(positions, row.cells, strict=True))
    return replace(row, cells=tuple(cells), rhs=by_position[written.columns[-1]])


def _at_own_basis(text: TableauText, written: WrittenTableau, run: WrittenRun) -> TableauText:
    true = None if written.draft or text.equations else run.truth.at(written.basis)
    if true is None or len(text.objective) != len(written.estimates):
        return text
    positions, sign = arrangement_of(text).columns, written.body_sign
    bodies = ([*(sign * value for value in row.values()[:-1]), row.at(-1)] for row in true.rows)
    estimates = ([value * row.scale for value in row.meaning.of(true)] for row in written.estimates)

    def filled(rows: Sequence[RowText], every: Iterable[Sequence[Value]]) -> tuple[RowText, ...]:
        pairs = zip(rows, every, strict=True)
        return tuple(_with_values(row, values, written, positions) for row, values in pairs)

    return replace(
        text, rows=filled(text.rows, bodies), objective=filled(text.objective, estimates)
    )


def due_along(text: PartText, setting: Setting) -> PartText:
    """The student's own tableaus, pivots and conventions, with the true value in every cell. A
    repeat, a dictionary and a tableau with no basis stay as they are."""
    if not (run := fit_run(text.tableaus, setting.problem)):
        return text
    pairs = zip(text.tableaus, run.tableaus, strict=True)
    return replace(text, tableaus=tuple(_at_own_basis(own, written, run) for own, written in pairs))
