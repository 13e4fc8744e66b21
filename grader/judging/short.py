"""Which findings on a drafted model, dual, prices or theory may be the reader's own fault."""

from dataclasses import replace

from grader.judging import traces
from grader.judging.absence import short as absence
from grader.judging.evidence import doubt
from grader.judging.weighing import weighed
from grader.lp.dual import dual
from grader.marking.findings import Finding, unclear_words
from grader.marking.result import Part
from grader.methods.solution import solve
from grader.reading.drafts.draft import Draft
from grader.transcript.place import Line

_SEARCHES = {"model": absence.of_model, "dual": absence.of_dual, "prices": absence.of_prices}


def _unused(draft: Draft) -> list[Line]:
    return absence.outside_runs(draft.found.work.source.lines, draft.found.work)


def _asked(line: Line | None, finding: Finding) -> Finding | None:
    if line is None:
        return None
    words = " ".join(line.cells).strip()
    return replace(unclear_words(words, line.place), forfeits=finding.forfeits)


def _of_whole_part(finding: Finding, draft: Draft) -> Finding | None:
    """Words under the part's heading that were not understood are for a person to read."""
    if said := [line for line in draft.unread if len(line.cells) == 1]:
        return unclear_words(" ".join(line.text for line in said), said[0].place)
    if asked := doubt(draft.found.work):
        return replace(asked, forfeits=finding.forfeits)
    if draft.doubtful:
        return _asked(draft.doubtful[0], finding)
    if search := _SEARCHES.get(draft.text.part):
        return _asked(search(draft.found.problem, _unused(draft)), finding)
    return _asked(absence.of_theory(_unused(draft)), finding)


def _of_resource(finding: Finding, draft: Draft) -> Line | None:
    """A row of Solver's report that may be this resource's; or, for a price that is wanting, a
    line of the part that has it."""
    found = solve(draft.found.problem).sensitivity
    assert found is not None
    price = found.shadow_prices[int(str(finding.values["number"])) - 1]
    if finding.code == "wrong-price" and price:
        return absence.line_with([price], draft.doubtful)
    if draft.doubtful:
        return draft.doubtful[0]
    lines = absence.outside_runs(draft.unread, draft.found.work)
    return absence.line_with([price], lines) if finding.code == "no-price" else None


def _of_constraint(finding: Finding, draft: Draft) -> Line | None:
    """An inequality with the numbers of the one that is wanting."""
    row = {number.size for number in traces.numbers_in(str(finding.expected))[0]} - {0, 1}
    read = [{n.size for n in traces.numbers_in(text)[0]} for text in draft.text.program]
    if any(row <= own for own in read):
        return None
    lines = draft.unread or _unused(draft)
    return absence.line_with(row, [line for line in lines if traces.compares(line.text)])


def _of_dual_solution(draft: Draft) -> Line | None:
    lines = [line for line in draft.unread or _unused(draft) if not traces.compares(line.text)]
    values = {abs(value) for value in solve(dual(draft.found.problem)).values.values()} - {0, 1}
    stated = {abs(row.rhs) for row in draft.found.problem.constraints}
    at = traces.lines_with(list(values), [line.text for line in lines], len(values))
    return lines[at] if at is not None and values - stated else None


def _of_dual_value(draft: Draft) -> Line | None:
    """It may stand in any sentence after the dual, such as a check of duality."""
    answer, best = draft.text.answer, solve(draft.found.problem).objective
    if not best or (answer and answer.objectives):
        return _of_dual_solution(draft)
    lines = draft.unread or _unused(draft)
    return absence.line_with([best], [line for line in lines if not traces.compares(line.text)])


def _question(finding: Finding, draft: Draft) -> Finding | None:
    if finding.code == "part-missing":
        return _of_whole_part(finding, draft)
    if finding.code in ("no-price", "wrong-price", "no-scarcity", "wrong-scarcity"):
        return _asked(_of_resource(finding, draft), finding)
    if finding.code == "missing-constraint":
        return _asked(_of_constraint(finding, draft), finding)
    if finding.code == "no-dual-solution":
        return _asked(_of_dual_solution(draft), finding)
    if finding.code == "incomplete-answer":
        return _asked(_of_dual_value(draft), finding)
    return None


def judge_short(part: Part, draft: Draft) -> list[Finding]:
    return weighed(part.findings, lambda finding: _question(finding, draft))


def _of_statement(finding: Finding, draft: Draft) -> Finding | None:
    """A line that begins with the statement's number, and goes on, may hold its verdict."""
    if finding.code != "unanswered":
        return _question(finding, draft)
    for line in draft.found.topics.get("theory") or draft.found.work.source.lines:
        first, *rest = line.text.split() or [""]
        if len(line.cells) == 1 and rest and first.rstrip(".):") == str(finding.values["number"]):
            return _asked(line, finding)
    return None


def judge_theory(part: Part, draft: Draft) -> list[Finding]:
    return weighed(part.findings, lambda finding: _of_statement(finding, draft))
