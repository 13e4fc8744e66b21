"""Whether an answer is true, follows from the student's own work, or neither."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import show
from grader.lp.problem import Point, Problem, Status
from grader.lp.standard_form import StandardForm, Variable
from grader.marking.findings import Finding, Severity, share_of, unclear_words
from grader.methods.solution import Solution
from grader.transcript.cells import BLANK, ILLEGIBLE, Cell
from grader.transcript.labels import Names
from grader.transcript.model import AnswerText, PartText
from grader.transcript.points import exact_point, point_text, shows_point
from grader.wording import Message

MOST_QUOTED = 8


class Own(NamedTuple):
    """An outcome that the student's work arrives at. `sound` ones differ from the truth by
    rounding at most."""

    status: Status
    point: Point
    objectives: tuple[Fraction, ...]
    sound: bool


def _with_halves(
    cells: list[Cell | None],
    values: Mapping[str, Cell],
    columns: Sequence[Variable],
    problem: Problem,
) -> list[Cell | None]:
    """A variable may be given by the columns that stand for it, as x2+ and x2- do."""
    for name, _, origin, sign in columns:
        known, cell = cells[origin], values.get(name)
        is_open = known is None or (not known.value and problem.variables[origin] not in values)
        if cell and is_open:
            cells[origin] = cell if sign > 0 else cell.negated()
    return cells


def _goes_by_vector(named: Sequence[Cell | None], vector: Sequence[Cell]) -> bool:
    """Where nothing is named, or only some zeros are."""
    if not any(named):
        return len(vector) >= len(named)
    return len(vector) == len(named) and not all(named) and not any(c and c.value for c in named)


def claimed_point(
    answer: AnswerText, problem: Problem, form: StandardForm | None = None
) -> tuple[Cell, ...]:
    """A cell for each variable, with zeros for those left out; none if no point is given."""
    names, size = Names(problem), len(problem.variables)
    values = {names.name(name) or name: cell for name, cell in answer.values if cell.text}
    columns = [v for v in form.columns if v.kind == "decision"] if form else []
    cells = [values.get(name) for name in problem.variables]
    if _goes_by_vector(cells, answer.vector):
        if len(answer.vector) == size or len(columns) <= size:
            return answer.vector[:size]
        values = dict(zip((v.name for v in columns), answer.vector, strict=False))
    cells = _with_halves(cells, values, columns, problem)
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


def answer_words(answer: AnswerText) -> str:
    """The student's own; or, from a form, what stands in its boxes."""
    pieces = [f"{name} = {cell.text}" for name, cell in answer.values if cell.text]
    if answer.vector:
        pieces.append(point_text(answer.vector))
    pieces += (f"z = {cell.text}" for cell in answer.objectives)
    return answer.text or ", ".join(pieces)


def answers_quoted(text: PartText) -> tuple[str, ...]:
    answers = (*text.rival_answers[:MOST_QUOTED], *filter(None, [text.answer]))
    return tuple(filter(None, map(answer_words, answers)))


def _is_stated(z: Fraction, answer: AnswerText) -> bool:
    return any(shows_point([cell], (z,)) for cell in answer.objectives)


def _with_value(
    outcomes: Sequence[Own], answer: AnswerText, afresh: Sequence[Fraction], sign: int = 1
) -> list[Own]:
    """Those whose objective it gives, which may be worked out `afresh` from a rounded point."""
    if not answer.objectives:
        return list(outcomes)
    return [
        o for o in outcomes if any(_is_stated(sign * z, answer) for z in (*o.objectives, *afresh))
    ]


def _fault(
    answer: AnswerText, claimed: Sequence[Cell], solution: Solution, own: Sequence[Own]
) -> str | None:
    outcomes = [*_true_outcomes(solution, claimed), *own]
    agreeing = [outcome for outcome in outcomes if outcome.status in answer.verdicts]
    if not agreeing:
        return "wrong-verdict"
    if "optimal" in answer.verdicts:
        at_point = [o for o in agreeing if not claimed or shows_point(claimed, o.point)]
        afresh = [solution.problem.objective_at(p) for p in [exact_point(claimed)] if p]
        if not (agreeing := _with_value(at_point, answer, afresh)):
            if _with_value(at_point, answer, afresh, -1):
                return "objective-sign"
            return "misread-answer" if own else "wrong-answer"
    return None if any(outcome.sound for outcome in agreeing) else "carried-answer"


def judge_answer(
    answer: AnswerText, claimed: Sequence[Cell], solution: Solution, own: Sequence[Own]
) -> Finding | None:
    """None when it is right. With no work of the student's `own`, only the truth counts."""
    if solution.status != "optimal" and solution.status in answer.verdicts:
        return None
    if any(cell.text == ILLEGIBLE for cell in (*claimed, *answer.objectives)):
        return unclear_words(answer_words(answer), answer.place, "conclusion")
    if not (code := _fault(answer, claimed, solution, own)):
        return None
    values = {"written": answer_words(answer), "verdict": Message(f"outcome.{answer.verdicts[0]}")}
    severity: Severity = "carried" if code == "carried-answer" else "error"
    return Finding(
        code, severity, values=values, expected=right_answer(solution), place=answer.place
    )


def is_whole(answer: AnswerText, claimed: Sequence[Cell]) -> bool:
    return answer.verdicts != ("optimal",) or bool(claimed and answer.objectives)


def several_answers(text: PartText, solution: Solution) -> Finding | None:
    """Credit needs one claim, unless every one is an optimum. It does not tell which is."""
    every = (*text.rival_answers, *filter(None, [text.answer]))
    faults = (judge_answer(a, claimed_point(a, solution.problem), solution, ()) for a in every)
    if len(every) < 2 or not any(faults):
        return None
    return Finding("several-answers", forfeits=share_of("conclusion"), place=every[0].place)


def bare_answer(answer: AnswerText | None, solution: Solution) -> Finding | None:
    """The fault in an answer that has no work before it."""
    if answer is None:
        return Finding("no-answer")
    claimed = claimed_point(answer, solution.problem)
    if finding := judge_answer(answer, claimed, solution, ()):
        return replace(finding, forfeits=share_of("conclusion"))
    return None if is_whole(answer, claimed) else Finding("incomplete-answer")
