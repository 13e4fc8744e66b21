"""Marking the dual problem, and its solution."""

from dataclasses import replace

from grader.lp.dual import dual
from grader.lp.numbers import ZERO
from grader.marking.answer import (
    Own,
    answers_quoted,
    claimed_point,
    is_whole,
    judge_answer,
    right_answer,
)
from grader.marking.findings import Finding
from grader.marking.result import Part
from grader.marking.setting import OwnModel, Setting
from grader.marking.short.model import no_model, own_model
from grader.methods.solution import solve
from grader.transcript.model import AnswerText, PartText


def _verdict(answer: AnswerText | None, model: OwnModel) -> Finding | None:
    """The solution of a wrong dual is carried."""
    mine = solve(model.problem)
    truth = solve(model.true) if model.findings else mine
    if answer is None:
        return Finding("no-dual-solution", expected=right_answer(truth))
    claimed = claimed_point(answer, model.problem)
    follows = Own(mine.status, tuple(mine.values.values()), (mine.objective or ZERO,), False)
    verdict = judge_answer(answer, claimed, truth, [follows])
    if verdict and verdict.severity == "error":
        return replace(verdict, code="wrong-dual-solution")
    if is_whole(answer, claimed):
        return verdict
    code = "incomplete-answer" if claimed else "no-dual-solution"
    return Finding(code, expected=right_answer(truth))


def mark_dual(text: PartText, setting: Setting) -> Part:
    written = (*text.program, *answers_quoted(text))
    if (model := own_model(text, dual(setting.problem))) is None:
        return setting.part(text, [no_model(text)], written=written)
    verdict = _verdict(text.answer, model)
    return setting.part(text, [*model.findings, *filter(None, [verdict])], written=written)
