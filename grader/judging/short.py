"""Which findings on a drafted model, dual, prices or theory may be the reader's own fault."""

from dataclasses import replace

from grader.judging.evidence import doubt
from grader.judging.weighing import weighed
from grader.marking.findings import Finding, unclear_words
from grader.marking.result import Part
from grader.reading.drafts.draft import Draft


def _of_absence(finding: Finding, draft: Draft) -> Finding | None:
    """Words under the part's heading that were not understood are for a person to read."""
    if finding.code != "part-missing":
        return None
    if said := [line for line in draft.unread if len(line.cells) == 1]:
        return unclear_words(" ".join(line.text for line in said), said[0].place)
    asked = doubt(draft.found.work)
    return asked and replace(asked, forfeits=finding.forfeits)


def judge_short(part: Part, draft: Draft) -> list[Finding]:
    return weighed(part.findings, lambda finding: _of_absence(finding, draft))


def _of_statement(finding: Finding, draft: Draft) -> Finding | None:
    """A line that begins with the statement's number, and goes on, may hold its verdict."""
    if finding.code != "unanswered":
        return _of_absence(finding, draft)
    for line in draft.found.topics.get("theory") or draft.found.work.source.lines:
        first, *rest = line.text.split() or [""]
        if len(line.cells) == 1 and rest and first.rstrip(".):") == str(finding.values["number"]):
            return replace(unclear_words(line.text, line.place), forfeits=finding.forfeits)
    return None


def judge_theory(part: Part, draft: Draft) -> list[Finding]:
    return weighed(part.findings, lambda finding: _of_statement(finding, draft))
