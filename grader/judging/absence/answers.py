"""An answer that may stand in a line that was not understood."""

from collections.abc import Sequence

from grader.judging.evidence import Evidence, unread_file
from grader.marking.findings import Finding

ENDINGS = ("no-answer", "incomplete-answer")


def of_ending(file: Evidence, near: Sequence[int]) -> Finding | None:
    """Of an answer, or the half of it that is wanting."""
    solution, valued = file.solution, file.answer and file.answer.objectives
    wanted = solution.values.values() if valued else [solution.objective]
    trace = file.line_with([value for value in wanted if value], near)
    return unread_file(file.work) or file.is_it("answer", trace) or file.picture(near)


def of_right_answer(file: Evidence) -> Finding | None:
    """Where the true value comes after a wrong answer, the latter may be no answer at all."""
    best, answer = file.solution.objective, file.answer
    if not (best and answer) or file.answered_at is None:
        return None
    if any(cell.shows(best) or cell.shows(-best) for cell in answer.objectives):
        return None
    return file.is_it("answer", file.line_with([best], file.onwards(file.answered_at + 1)))
