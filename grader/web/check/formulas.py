"""The working for a mistake, in the student's own numbers and without its result."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations

from grader.fitting.written import BodyRow, EstimateRow, WrittenRun, WrittenTableau
from grader.lp.expression import write_linear
from grader.lp.numbers import ZERO, show
from grader.lp.problem import Constraint, Point, Problem
from grader.marking.answer import claimed_point
from grader.marking.findings import MISTAKES, Finding
from grader.marking.graphical.level import level_of
from grader.transcript.cells import Cell
from grader.transcript.model import PartText
from grader.transcript.points import exact_point
from grader.web.check.mistakes import Mistake
from grader.web.check.trial import OPEN

AnyRow = BodyRow | EstimateRow
_OF_RATIOS = ("wrong-ratio", "bad-pivot", "wrong-dual-ratio", "positive-pivot")


def _typeset(formula: str) -> str:
    """
    >>> _typeset("12 - 3*(-5/2)")
    '12 − 3 · (−5/2)'
    """
    return formula.replace("*", " · ").replace("-", "−").replace("<=", "≤").replace(">=", "≥")


def _factor(text: str, is_divisor: bool = False) -> str:
    """In brackets if it has a sign; and a divisor also if it has a bar."""
    return f"({text})" if set(text) & set("-−–+ " + "/" * is_divisor) else text


def _text(cell: Cell | None) -> str:
    return (cell and not cell.is_void and cell.text.strip()) or "0"


def _products(pairs: Iterable[tuple[str, str]]) -> str:
    return " + ".join(f"{_factor(a)}*{_factor(b)}" for a, b in pairs)


def _is_scaled(tableau: WrittenTableau) -> bool:
    units = (row.cells[row.basic] for row in tableau.rows)
    return any(own and not own.shows(Fraction(1)) for own in units) or any(
        row.scale != 1 for row in tableau.estimates
    )


def _row_before(row: AnyRow, before: WrittenTableau) -> AnyRow | None:
    if isinstance(row, BodyRow):
        return next((own for own in before.rows if own.basic == row.basic), None)
    return next((own for own in before.estimates if own.meaning == row.meaning), None)


def _by_pivot(
    old: AnyRow, j: int, pivot_row: BodyRow, new_row: BodyRow, tableau: WrittenTableau
) -> str:
    """`old` is the row that the cell is made from. A condensed table may negate its entries, and
    an objective row its value: each turns the formula's sign."""
    is_rhs, column, negated = j == len(old.cells) - 1, new_row.basic, tableau.body_sign < 0
    pivot = _factor(_text(pivot_row.cells[column]), is_divisor=True)
    # The leaving variable has no column in a condensed table. Its entry would be 1.
    unwritten = "-1" if negated else "1"
    above = _text(pivot_row.cells[j]) if j != pivot_row.basic else unwritten
    if old is pivot_row:
        quotient = f"{_factor(above, is_divisor=True)} ÷ {pivot}"
        return f"-({quotient})" if negated else quotient
    turned = isinstance(old, EstimateRow) and is_rhs and (old.meaning.rhs_sign < 0) != negated
    divided = new_row.cells[j]
    if negated or divided is None or divided is OPEN:
        taken = f"{_factor(above)} ÷ {pivot}"
    else:
        taken = _factor(_text(divided))
    start, factor = _text(old.cells[j]), _factor(_text(old.cells[column]))
    return f"{start} {'+' if turned else '-'} {factor}*{taken}"


def _by_costs(row: EstimateRow, j: int, tableau: WrittenTableau, run: WrittenRun) -> str | None:
    """Σ cB·a − c, with the costs in the signs that the student's row has."""
    costs, is_rhs = [-own for own in row.meaning.of(run.form.unpriced)], j == len(row.cells) - 1
    if any(own.cells[j] is OPEN for own in tableau.rows):
        return None
    sign = row.meaning.rhs_sign if is_rhs else tableau.body_sign
    total = _products((show(costs[own.basic] * sign), _text(own.cells[j])) for own in tableau.rows)
    return total if is_rhs and not costs[j] else f"{total} - {_factor(show(costs[j]))}"


def _equation(row: AnyRow, tableau: WrittenTableau, lines: Sequence[str]) -> str:
    return lines[tableau.grid[row.at].place.row].strip()


def _of_cell(found: Mistake, number: int, text: PartText, with_costs: bool) -> str | None:
    run, (line, position) = found.part.run, found.finding.spots[0]
    assert run is not None
    tableau, earlier = run.tableaus[number - 1], range(number - 1)
    row = next((own for own in tableau.every_row if own.at == line), None)
    at = max((k for k in earlier if not run.tableaus[k].draft), default=None)
    if row is None or position not in tableau.columns or _is_scaled(tableau):
        return None
    j, before = tableau.columns.index(position), None if at is None else run.tableaus[at]
    come = [own for own in tableau.rows if before and own.basic not in before.basis]
    gone = [own for own in before.rows if own.basic not in tableau.basis] if before else []
    if at is not None and before and len(come) == len(gone) == 1 and not _is_scaled(before):
        old = gone[0] if row is come[0] else _row_before(row, before)
        if old and (lines := text.tableaus[at].equations):
            used = dict.fromkeys(_equation(own, before, lines) for own in (old, gone[0]))
            return f"{';  '.join(used)}  ⇒  {row.label or run.form.problem.objective_name}"
        if old:
            return _by_pivot(old, j, gone[0], come[0], tableau)
    is_priced = isinstance(row, EstimateRow) and not text.tableaus[number - 1].equations
    if is_priced and with_costs:
        assert isinstance(row, EstimateRow)
        return _by_costs(row, j, tableau, run)
    return None


def _value_at(point: Sequence[Cell], problem: Problem) -> str:
    total = _products(zip(map(show, problem.costs), map(_text, point), strict=False))
    return f"{total} + {_factor(show(problem.constant))}" if problem.constant else total


def _tried_in(row: Constraint, point: Sequence[Cell]) -> str:
    left = _products(zip(map(show, row.coefficients), map(_text, point), strict=False))
    return f"{left} {row.relation} {show(row.rhs)} ?"


def _boundary(row: Constraint, problem: Problem) -> str:
    terms = zip(problem.variables, row.coefficients, strict=True)
    return f"{write_linear(terms)} = {show(row.rhs)}"


def _distance(row: Constraint, point: Point) -> Fraction:
    return abs(row.slack(point)) / sum(map(abs, row.coefficients), ZERO)


def _of_vertex(cells: Sequence[Cell], rows: Sequence[Constraint], problem: Problem) -> str | None:
    """The system of the two lines nearest to the student's point. If the point solves it, then the
    constraint that the point breaks."""
    if not (point := exact_point(cells)):
        return None
    crossing = (
        (a, b)
        for a, b in combinations(rows, 2)
        if a.coefficients[0] * b.coefficients[1] != a.coefficients[1] * b.coefficients[0]
    )
    pair = min(crossing, key=lambda two: sum(_distance(own, point) for own in two), default=())
    if any(own.slack(point) for own in pair):
        system = ";  ".join(_boundary(own, problem) for own in pair)
        return f"{system}  ⇒  ({'; '.join(problem.variables)}) = ?"
    return next((_tried_in(own, cells) for own in rows if own.slack(point) < 0), None)


def _of_line(finding: Finding, k: int, text: PartText, rows: Sequence[Constraint]) -> str | None:
    """A point of the student's, put into the constraint that their line is nearest to."""
    line = text.lines[k]
    points = {cells: point for cells in line.points[:2] if (point := exact_point(cells))}
    if not (points and rows):
        return None
    row = min(rows, key=lambda own: sum(_distance(own, point) for point in points.values()))
    if finding.code == "wrong-side":
        return _tried_in(row, line.side) if line.side else None
    off = [cells for cells, point in points.items() if row.slack(point)]
    return _tried_in(Constraint(row.coefficients, "=", row.rhs), off[0]) if off else None


def _in_plane(found: Mistake, text: PartText) -> str | None:
    finding, solution = found.finding, found.part.solution
    if not (solution and solution.region and found.paths) or text.axes_swapped:
        return None
    name, _, at = found.paths[-1].partition(".")
    if name == "level_line" and finding.code == "wrong-gradient" and (level := level_of(text)):
        return " = ".join(_value_at(own, solution.problem) for own in level.points) + " ?"
    if not at.isdigit():
        return None
    rows = [own.constraint for own in solution.region.boundaries]
    rows = [own for own in rows if any(own.coefficients)]
    if finding.code == "wrong-value":
        return f"{_value_at(text.vertices[int(at)].point, solution.problem)} = ?"
    if finding.code in ("infeasible-vertex", "not-a-corner"):
        return _of_vertex(text.vertices[int(at)].point, rows, solution.problem)
    return _of_line(finding, int(at), text, rows) if name == "lines" else None


def _of_answer(found: Mistake, text: PartText) -> str | None:
    """The objective at the student's point, where that is not the value that they give."""
    solution, answer = found.part.solution, text.answer
    if not (solution and answer and answer.objective.text):
        return None
    cells = claimed_point(answer, solution.problem)
    point = exact_point(cells) if cells and all(own.text for own in cells) else None
    if not point or answer.objective.shows(solution.problem.objective_at(point)):
        return None
    return f"{_value_at(cells, solution.problem)} = ?"


def _formula(found: Mistake, text: PartText, with_problem: bool) -> str | None:
    finding = found.finding
    if finding.code in _OF_RATIOS:
        return finding.calculation and f"{finding.calculation.replace(' / ', ' ÷ ')} = ?"
    stage = MISTAKES.get(finding.code, (None, 0))[0]
    is_worked = stage == "arithmetic" or finding.code == "not-priced-out"
    if finding.tableau and finding.spots and is_worked:
        formula = _of_cell(found, finding.tableau, text, with_problem)
        return formula and f"{formula} = ?"
    if finding.tableau or not with_problem:
        return None
    return _of_answer(found, text) if found.paths == ["answer.given"] else _in_plane(found, text)


def formula_for(found: Mistake, text: PartText, with_problem: bool) -> str | None:
    """`text` is the part as it was typed. Only `with_problem` may it quote the problem's numbers,
    which are an answer where a model is asked for."""
    formula = _formula(found, text, with_problem)
    return _typeset(formula) if formula else None
