"""Marking a part that is solved in tableaus."""

from dataclasses import replace
from typing import cast

from grader.fitting.run import fit_run, is_only_begun
from grader.fitting.written import WrittenRun
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import standard_form
from grader.marking.answer import answers_quoted, bare_answer, several_answers
from grader.marking.findings import Finding, all_but_conclusion, not_done, share_of
from grader.marking.result import Part
from grader.marking.rubric import Rubric
from grader.marking.setting import Setting, solution_by
from grader.marking.tableaus.by_page import with_set_up_charged
from grader.marking.tableaus.ending import with_ending
from grader.marking.tableaus.restated import restatements
from grader.marking.tableaus.walk import Demands, Walk
from grader.marking.tableaus.written_ratios import ratio_notes
from grader.methods.solution import Solution
from grader.transcript.model import PartText
from grader.transcript.place import Place
from grader.wording import Message


def is_by(method: Method, run: WrittenRun, called: Method | None, problem: Problem) -> bool:
    """Whether the run is by this method. `called` is the one in its heading."""
    # M with no artificial variable to bear it is a mistake, and no other method.
    style = run.style if run.form.artificials else "simplex"
    if method in ("simplex", run.style):
        return True
    if method == "dual-simplex":
        return style == "simplex"
    if style == "either":
        return called in (method, None)
    if style != "simplex":
        return False
    # With no penalty anywhere it is the plain method, unless the set-up only lost its way.
    negated = any((c := r.cells[-1]) and c.value and c.value < 0 for r in run.tableaus[0].rows)
    return not standard_form(problem).artificials or (called == method and not negated)


def goes_on_from(run: WrittenRun, other: WrittenRun) -> bool:
    """Whether it has no phase 1 because it starts where the other extreme's run has been."""
    if run.style != "simplex" or other.style not in ("two-phase", "either"):
        return False
    start = {run.form.names[j] for j in run.marked[0].basis}
    return any({other.form.names[j] for j in own.basis} == start for own in other.marked)


def _shares_phase_one(run: WrittenRun, setting: Setting) -> bool:
    twin = setting.transcript.part((setting.task.twins.get(setting.number, 0), "two-phase"))
    other = fit_run(twin.tableaus, setting.problem.opposite) if twin else None
    return bool(other and goes_on_from(run, other))


def run_findings(
    run: WrittenRun, text: PartText, solution: Solution, rubric: Rubric, by_method: bool
) -> list[Finding]:
    """`solution` is by the method asked for. It gives the answer, and how much work that is."""
    strict = solution.method in ("big-m", "two-phase") and bool(solution.run.form.artificials)
    dual = solution.run.method == "dual-simplex"
    walk = Walk(run, Demands(rubric, solution.run.pivots, strict, dual))
    if walk.foreign or walk.views is None:
        return [replace(finding, forfeits=share_of()) for finding in walk.findings]
    findings = with_ending(walk, text, solution)
    if rubric.page_arithmetic:
        findings = list(with_set_up_charged(findings, run, rubric.of_part(solution.method)))
    if not dual:
        findings += ratio_notes(text.tableaus, run)
    if run.unfinished:
        findings.append(Finding("unfinished-tableau", "note", len(run.tableaus)))
    if by_method:
        return findings
    values = {"method": Message(f"part.{solution.method}")}
    concluded = [f for f in findings if f.tableau is None and f.severity == "error"]
    wrong = Finding("wrong-method", tableau=1, values=values, forfeits=all_but_conclusion())
    return [wrong, *concluded]


def _without_run(text: PartText, solution: Solution) -> list[Finding]:
    first = text.tableaus[0] if text.tableaus else None
    if first and not is_only_begun(first):
        place = first.place or Place("", "transcript", "1", 1)
        values = {"place": place.message()}
        return [
            Finding("unreadable-tableau", "review", values=values, forfeits=share_of(), place=place)
        ]
    if not (first or text.answer):
        return [not_done()]
    undone = Finding("unfinished-tableau" if first else "no-work", forfeits=all_but_conclusion())
    verdict = several_answers(text, solution) or bare_answer(text.answer, solution)
    return [undone, verdict] if verdict else [undone]


def _marked(text: PartText, setting: Setting, solution: Solution, stated: Problem) -> Part:
    """The tableaus are fitted to the problem as the student may have `stated` it."""
    begun = len(text.tableaus) == 1 and is_only_begun(text.tableaus[0])
    run, written = None if begun else fit_run(text.tableaus, stated), answers_quoted(text)
    if run is None:
        return setting.part(text, _without_run(text, solution), written=written, solution=solution)
    method = solution.method
    by_method = is_by(method, run, text.called or method, solution.problem) or (
        method == "two-phase" and _shares_phase_one(run, setting)
    )
    findings = run_findings(run, text, solution, setting.rubric, by_method)
    return setting.part(
        text, findings, tableaus=run.tableaus, written=written, run=run, solution=solution
    )


def mark_tableaus(text: PartText, setting: Setting) -> Part:
    def for_problem(problem: Problem) -> Part:
        """As it is stated; or restated, if the work loses less so."""
        solution = solution_by(problem, cast(Method, text.part))
        part = _marked(text, setting, solution, problem)
        if part.score == part.max_score or not part.run:
            return part
        others = (_marked(text, setting, solution, own) for own in restatements(part.run, problem))
        return max((part, *others), key=lambda own: own.score)

    return setting.for_either_model(for_problem)
