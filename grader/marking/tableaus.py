"""Marking a part that is solved in tableaus: the walk, where it stops, and the answer."""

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
    no_answer,
    right_answer,
)
from grader.marking.choices import has_artificial, improving, proved
from grader.marking.findings import Finding, Stage, share_of
from grader.marking.restated import stated_value
from grader.marking.rubric import Rubric
from grader.marking.walk import Walk
from grader.methods.simplex import impossible_row
from grader.methods.solution import Solution
from grader.reading.work import WrittenRun
from grader.transcript.cells import read_cell


def _objectives(walk: Walk, view: Tableau) -> list[Objective]:
    return walk.steering(view) if walk.habits.seen_z else ["w"]


def _at_face_value(walk: Walk, view: Tableau) -> list[Status]:
    """What spoiled numbers suggest, though no sound tableau would look like this."""
    rates = [improving(view, objective, walk.steered) for objective in _objectives(walk, view)]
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
    stuck = has_artificial(view, walk.penalised) or bool(view.w.numerators[-1])
    shown: dict[Status, bool] = {"optimal": walk.habits.seen_z, "infeasible": stuck or negative}
    return [status for status in shown if shown[status]]


def _outcomes(walk: Walk) -> list[tuple[Status, Tableau]]:
    """What the last tableau proves, in each of the ways that the student may read it."""
    assert walk.views is not None
    found: list[tuple[Status, Tableau]] = []
    for view in dict.fromkeys(v for v in (*walk.views, walk.truth.at(walk.views.own.basis)) if v):
        # A negative right-hand side that no mistake made has yet to be worked away.
        if negative_rows(view) and (walk.dual or not walk.spoiled):
            found += [("infeasible", view)] * (impossible_row(view) is not None)
            continue
        if walk.dual and walk.spoiled:
            found.append(("optimal", view))
        for objective in _objectives(walk, view):
            if status := proved(view, objective, walk.steered, walk.penalised):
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
        divided[basic] /= row.at(basic) or 1
    objectives = stated_value(view.z.at(-1), form.problem, problem), problem.objective_at(point)
    true_z = stated_value(exact.z.at(-1), form.problem, problem) == solution.objective
    return [
        Own(status, form.point(values), objectives, sound and (true_z or status != "optimal"))
        for values in dict.fromkeys(map(tuple, (view.solution(), divided)))
    ]


def _is_finished(walk: Walk, solution: Solution) -> bool:
    """Whether the last basis truly settles the problem, whatever the cells say."""
    truth = walk.truth.at(walk.views.own.basis) if walk.views else None
    if truth is None or has_artificial(truth, walk.form.artificials) != (
        solution.status == "infeasible"
    ):
        return False
    return any(
        own.sound
        for status, view in _outcomes(walk)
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


def _judge_answer(walk: Walk, own: list[Own], solution: Solution, stopped: bool) -> Finding | None:
    answer, rubric = walk.run.answer, walk.rubric
    valued = _shows_value(walk, own) or bool(answer and answer.objectives)
    if answer is None:
        readable = not stopped and any(o.status == "optimal" for o in own)
        if readable and not rubric.require_answer:
            incomplete = Finding("incomplete-answer", expected=right_answer(solution))
            return Finding("answer-in-tableau", "note") if valued else incomplete
        return no_answer("" if stopped else walk.run.closing, solution)
    claimed = claimed_point(answer, solution.problem, walk.form)
    finding = judge_answer(answer, claimed, solution, own)
    if (
        finding is None
        and not is_whole(answer, claimed)
        and (stopped or rubric.require_answer or not valued)
    ):
        return Finding("incomplete-answer", expected=right_answer(solution))
    return finding


def is_foreign(run: WrittenRun) -> bool:
    return Walk(run, Rubric(), 1, strict=False).foreign


def mark_run(run: WrittenRun, solution: Solution, rubric: Rubric) -> list[Finding]:
    """`solution` is by the method asked for. It gives the answer, and how much work that is."""
    needed = solution.run.pivots
    strict = solution.method in ("big-m", "two-phase") and bool(solution.run.form.artificials)
    walk = Walk(run, rubric, needed, strict, dual=solution.run.method == "dual-simplex")
    if walk.foreign or walk.views is None:
        return [replace(f, forfeits=share_of()) for f in walk.findings]
    findings, outcomes = walk.findings, _outcomes(walk)
    stopped = not outcomes
    if stopped:
        outcomes = [("optimal", view) for view in walk.views]
    own = [o for status, view in outcomes for o in _own(walk, status, view, solution)]
    verdict = _judge_answer(walk, own, solution, stopped)
    undone = 0 if _is_finished(walk, solution) else max(needed - walk.steps, stopped)
    share = min(Fraction(undone, max(needed, 1)), Fraction(1))
    forfeits = share_of("choices", "arithmetic", share=share)
    if verdict and verdict.severity != "error":
        forfeits |= share_of("conclusion", share=share)
    if stopped and verdict and verdict.code == "wrong-verdict":
        verdict = _with_forfeits(replace(verdict, tableau=walk.number), forfeits)
    elif stopped:
        midway = walk.habits.seen_z or has_artificial(walk.views.own, walk.penalised)
        code = "stopped-early" if midway else "no-phase-two"
        code = "stopped-infeasible" if negative_rows(walk.views.own) else code
        findings.append(Finding(code, tableau=walk.number, forfeits=forfeits))
    elif undone:
        causes = [k for k, f in enumerate(findings) if f.severity in ("error", "review")]
        if causes:
            findings[causes[0]] = _with_forfeits(findings[causes[0]], forfeits)
            findings.append(Finding("steps-avoided", "note"))
    if verdict and verdict.code == "carried-answer" and not (walk.spoiled or stopped):
        verdict = replace(verdict, code="wrong-answer", severity="error")
    return findings + ([verdict] if verdict else [])
