"""Whether an answer is true, follows from the student's own work, or neither."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import show
from grader.lp.problem import Point, Problem, Status
from grader.lp.standard_form import StandardForm
from grader.marking.findings import Finding, share_of
from grader.methods.solution import Solution
from grader.reading.claims import Answer, exact_point, shows_point
from grader.transcript.cells import BLANK, Cell
from grader.wording import Message


class Own(NamedTuple):
    """An outcome that the student's work arrives at. `sound` ones differ from the truth by
    rounding at most."""

    status: Status
    point: Point
    objectives: tuple[Fraction, ...]
    sound: bool


def claimed_point(
    answer: Answer, problem: Problem, form: StandardForm | None = None
) -> tuple[Cell, ...]:
    """A cell for each variable, with zeros for those left out; none if no point is given."""
    values, size = dict(answer.values), len(problem.variables)
    columns = [v for v in form.columns if v.kind == "decision"] if form else []
    cells: list[Cell | None] = [values.get(name) for name in problem.variables]
    partly = not all(cells) and len(answer.vector) == size and not any(c and c.value for c in cells)
    if (partly or not any(cells)) and len(answer.vector) >= size:
        if len(answer.vector) == size or len(columns) <= size:
            return answer.vector[:size]
        values = dict(zip((v.name for v in columns), answer.vector, strict=False))
    for name, _, origin, sign in columns:
        known, cell = cells[origin], values.get(name)
        if cell and (
            known is None or (not known.value and problem.variables[origin] not in values)
        ):
            cells[origin] = cell if sign > 0 else cell.negated()
    return tuple(cell or BLANK for cell in cells) if any(cells) else ()


def _true_outcomes(solution: Solution, claimed: Sequence[Cell]) -> list[Own]:
    if solution.objective is None:
        return [Own(solution.status, (), (), True)]
    points, problem = [tuple(solution.values.values())], solution.problem
    if claimed and not shows_point(claimed, points[0]):
        points += solution.optimal_set.vertices if solution.optimal_set else ()
        own = exact_point(claimed)
        if own and problem.is_feasible(own) and problem.objective_at(own) == solution.objective:
            points.append(own)
    return [Own("optimal", point, (solution.objective,), True) for point in points]


def right_answer(solution: Solution) -> str | None:
    if solution.objective is None:
        return None
    values = [*solution.values.items(), (solution.problem.objective_name, solution.objective)]
    return ", ".join(f"{name} = {show(value)}" for name, value in values)


def _unclear(words: str) -> Finding:
    values = {"written": words}
    return Finding("unclear-part", "review", values=values, forfeits=share_of("conclusion"))


def no_answer(closing: str, solution: Solution) -> Finding:
    return _unclear(closing) if closing else Finding("no-answer", expected=right_answer(solution))


def judge_answer(
    answer: Answer, claimed: Sequence[Cell], solution: Solution, own: Sequence[Own]
) -> Finding | None:
    """None when it is right. With no work of the student's `own`, only the truth counts."""
    finding = _fault(answer, claimed, solution, own)
    if finding and finding.severity == "error" and answer.unsure:
        return replace(finding, doubt=answer.place)
    return finding


def _fault(
    answer: Answer, claimed: Sequence[Cell], solution: Solution, own: Sequence[Own]
) -> Finding | None:
    values = {"written": answer.text, "verdict": Message(f"outcome.{answer.verdicts[0]}")}
    if solution.status != "optimal" and solution.status in answer.verdicts:
        return None
    outcomes = [*_true_outcomes(solution, claimed), *own]
    agreeing = [outcome for outcome in outcomes if outcome.status in answer.verdicts]
    if not agreeing:
        return Finding("wrong-verdict", values=values, expected=right_answer(solution))
    if "optimal" in answer.verdicts:
        at_point = [o for o in agreeing if not claimed or shows_point(claimed, o.point)]
        # z may be worked out afresh from the point as it was rounded.
        rounded = [solution.problem.objective_at(p) for p in [exact_point(claimed)] if p]

        def claims(outcome: Own, sign: int) -> bool:
            allowed = (*outcome.objectives, *rounded)
            cells = answer.objectives[-2:]
            return any(shows_point([cell], (sign * z,)) for cell in cells for z in allowed)

        agreeing = [o for o in at_point if not answer.objectives or claims(o, 1)]
        if not agreeing:
            code = "misread-answer" if own else "wrong-answer"
            code = "objective-sign" if any(claims(o, -1) for o in at_point) else code
            return Finding(code, values=values, expected=right_answer(solution))
    if any(outcome.sound for outcome in agreeing):
        return None
    return Finding("carried-answer", "carried", values=values, expected=right_answer(solution))


def is_whole(answer: Answer, claimed: Sequence[Cell]) -> bool:
    return answer.verdicts != ("optimal",) or bool(claimed and answer.objectives)
