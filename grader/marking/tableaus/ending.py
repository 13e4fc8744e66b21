"""Where a run stops, what its last tableau proves, and the answer that is read off it."""

from dataclasses import replace
from fractions import Fraction

from grader.lp.moves import Objective, negative_rows
from grader.lp.numbers import ZERO
from grader.lp.problem import Status
from grader.lp.tableau import Tableau
from grader.marking.answer import (
    Own,
    claimed_point,
    is_whole,
    judge_answer,
    right_answer,
    several_answers,
)
from grader.marking.findings import Finding, Stage, share_of
from grader.marking.tableaus.borrowed import borrowed_steps
from grader.marking.tableaus.choices import has_artificial, improving, proved
from grader.marking.tableaus.gaps import with_gaps_charged
from grader.marking.tableaus.restated import stated_value
from grader.marking.tableaus.walk import Walk
from grader.methods.simplex import impossible_row
from grader.methods.solution import Solution
from grader.transcript.cells import read_cell
from grader.transcript.model import AnswerText, PartText
from grader.transcript.points import shows_point

Outcomes = list[tuple[Status, Tableau]]


def _objectives(walk: Walk, view: Tableau) -> list[Objective]:
    return walk.penalties.steering(view, walk.last) if walk.habits.seen_z else ["w"]


def _at_face_value(walk: Walk, view: Tableau) -> list[Status]:
    """What spoiled numbers suggest, though no sound tableau would look like this."""
    rates = [
        improving(view, objective, walk.penalties.steered(walk.last))
        for objective in _objectives(walk, view)
    ]
    rays = (
        j
        for own in rates
        for j in own
        if all(r.numerators[j] <= 0 or r.numerators[-1] < 0 for r in view.rows)
    )
    if next(rays, None) is not None:
        return ["unbounded", "infeasible"]
    negative = min(view.solution()) < 0
    if rates[0] or (view == walk.truth.at(view.basis) and not negative):
        return []
    stuck = has_artificial(view, walk.penalties.kept) or bool(view.w.numerators[-1])
    shown: dict[Status, bool] = {"optimal": walk.habits.seen_z, "infeasible": stuck or negative}
    return [status for status in shown if shown[status]]


def _outcomes(walk: Walk) -> Outcomes:
    """What the last tableau proves, in each of the ways that the student may read it."""
    assert walk.views is not None
    found: Outcomes = []
    steered = walk.penalties.steered(walk.last)
    for view in dict.fromkeys(v for v in (*walk.views, walk.truth.at(walk.views.own.basis)) if v):
        # A negative right-hand side that no mistake made has yet to be worked away.
        if negative_rows(view) and (walk.demands.dual or not walk.spoiled):
            if impossible_row(view) is not None:
                found.append(("infeasible", view))
            continue
        if walk.demands.dual and walk.spoiled:
            found.append(("optimal", view))
        for objective in _objectives(walk, view):
            if status := proved(view, objective, steered, walk.penalties.kept):
                found.append((status, view))
        if walk.spoiled and view in walk.views:
            found += [(status, view) for status in _at_face_value(walk, view)]
    # Whichever view shows the work to be over, the answer may be read from the cells as written.
    return list(dict.fromkeys([*found, *((status, walk.views.written) for status, _ in found)]))


def _own(walk: Walk, status: Status, view: Tableau, solution: Solution) -> list[Own]:
    assert walk.views is not None
    form, problem = walk.form, solution.problem
    exact = walk.views.own if view == walk.views.written else view
    point = form.point(exact.solution())
    sound = status == solution.status and (
        status != "optimal"
        or (problem.is_feasible(point) and problem.objective_at(point) == solution.objective)
    )
    # A row that was left undivided may be read as it stands, or divided at last.
    divided = view.solution()
    for basic, row in zip(view.basis, view.rows, strict=True):
        if row.numerators[basic] not in (0, row.denominator):
            divided[basic] /= row.at(basic)
    readings = [view.solution()]
    if divided != readings[0]:
        readings.append(divided)
    objectives = stated_value(view.z.at(-1), form.problem, problem), problem.objective_at(point)
    true_z = stated_value(exact.z.at(-1), form.problem, problem) == solution.objective
    return [
        Own(status, form.point(values), objectives, sound and (true_z or status != "optimal"))
        for values in readings
    ]


def _is_finished(walk: Walk, outcomes: Outcomes, solution: Solution) -> bool:
    """Whether the last basis truly settles the problem, whatever the cells say."""
    truth = walk.truth.at(walk.views.own.basis) if walk.views else None
    infeasible = solution.status == "infeasible"
    if truth is None or has_artificial(truth, walk.form.artificials) != infeasible:
        return False
    return any(
        own.sound
        for status, view in outcomes
        if view == truth
        for own in _own(walk, status, view, solution)
    )


def _with_forfeits(finding: Finding, forfeits: dict[Stage, Fraction]) -> Finding:
    stages = {*finding.forfeits, *forfeits}
    summed = {s: finding.forfeits.get(s, ZERO) + forfeits.get(s, ZERO) for s in sorted(stages)}
    return replace(finding, forfeits=summed)


def _shows_value(walk: Walk, own: list[Own]) -> bool:
    """Whether the last tableau gives the objective's value, in its own cell or anywhere else."""
    if any(row.cells[-1] for row in walk.last.estimates if row.meaning.z):
        return True
    at = {row.at for row in walk.last.rows}
    cells = [
        read_cell(c) for k, line in enumerate(walk.last.grid) if k not in at for c in line.cells
    ]
    values = {value for outcome in own for value in outcome.objectives}
    return 0 in values or any(cell.shows(z) or cell.shows(-z) for cell in cells for z in values)


def _verdict(
    answer: AnswerText | None, walk: Walk, own: list[Own], solution: Solution, stopped: bool
) -> Finding | None:
    """A finished last tableau serves for an answer, or for the half that an answer leaves out."""
    readable = not stopped and not walk.demands.rubric.require_answer
    if answer:
        claimed = claimed_point(answer, solution.problem, walk.form)
        if (finding := judge_answer(answer, claimed, solution, own)) or is_whole(answer, claimed):
            return finding
        if readable and (answer.objectives or _shows_value(walk, own)):
            return None
    elif not (readable and any(outcome.status == "optimal" for outcome in own)):
        return Finding("no-answer", expected=right_answer(solution))
    elif _shows_value(walk, own):
        return Finding("answer-in-tableau", "note")
    return Finding("incomplete-answer", expected=right_answer(solution))


def _how_stopped(walk: Walk, view: Tableau) -> str:
    if negative_rows(view):
        return "stopped-infeasible"
    midway = walk.habits.seen_z or has_artificial(view, walk.penalties.kept)
    return "stopped-early" if midway else "no-phase-two"


def _with_steps_avoided(findings: list[Finding], forfeits: dict[Stage, Fraction]) -> list[Finding]:
    """The first mistake also pays for the steps that it saved."""
    for k, finding in enumerate(findings):
        if finding.severity in ("error", "review"):
            charged = _with_forfeits(finding, forfeits)
            return [*findings[:k], charged, *findings[k + 1 :], Finding("steps-avoided", "note")]
    return findings


def _pivots_undone(walk: Walk, outcomes: Outcomes, solution: Solution) -> int:
    """A short way to the true end is as good as the key's."""
    undone = max(walk.demands.needed - walk.steps, not outcomes)
    return 0 if undone and _is_finished(walk, outcomes, solution) else undone


def _is_unsupported(answer: AnswerText | None, walk: Walk, solution: Solution) -> bool:
    """Whether a right answer's point is none that the last tableau, as it is written, gives."""
    if not (answer and walk.views and walk.spoiled and solution.status == "optimal"):
        return False
    claimed = claimed_point(answer, solution.problem, walk.form)
    return bool(claimed) and not shows_point(claimed, walk.form.point(walk.views.own.solution()))


def _forfeits(undone: int, needed: int, verdict: Finding | None) -> dict[Stage, Fraction]:
    """An answer that is merely carried loses the share that the steps do."""
    share = min(Fraction(undone, max(needed, 1)), Fraction(1))
    if verdict and verdict.severity != "error":
        return share_of("choices", "arithmetic", "conclusion", share=share)
    return share_of("choices", "arithmetic", share=share)


def with_ending(walk: Walk, text: PartText, solution: Solution) -> list[Finding]:
    """The walk's findings, and those on where it stops and on the answer."""
    assert walk.views is not None
    outcomes = _outcomes(walk)
    stopped = not outcomes
    reached: Outcomes = outcomes or [("optimal", view) for view in dict.fromkeys(walk.views)]
    own = [o for status, view in reached for o in _own(walk, status, view, solution)]
    verdict = several_answers(text, solution) or _verdict(text.answer, walk, own, solution, stopped)
    undone = _pivots_undone(walk, outcomes, solution)
    findings = with_gaps_charged(
        walk.findings, walk.gaps, walk.steps, walk.demands.needed, not undone
    )
    if not verdict and _is_unsupported(text.answer, walk, solution):
        findings += filter(None, [borrowed_steps(findings, walk.run)])
    forfeits = _forfeits(undone, walk.demands.needed, verdict)
    if stopped and verdict and verdict.code == "wrong-verdict":
        verdict = _with_forfeits(replace(verdict, tableau=walk.number), forfeits)
    elif stopped:
        code = _how_stopped(walk, walk.views.own)
        findings = [*findings, Finding(code, tableau=walk.number, forfeits=forfeits)]
    elif undone:
        findings = _with_steps_avoided(findings, forfeits)
    if verdict and verdict.code == "carried-answer" and not (walk.spoiled or stopped):
        verdict = replace(verdict, code="wrong-answer", severity="error")
    return [*findings, verdict] if verdict else findings
