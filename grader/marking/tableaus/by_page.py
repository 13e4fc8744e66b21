"""Where the page does the arithmetic, a wrong number that no pivot made is the set-up's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.fitting.written import WrittenRun
from grader.marking.findings import MISTAKES, Finding
from grader.marking.rubric import Rubric


def _is_set_up(finding: Finding, run: WrittenRun) -> bool:
    """Whether it is in the first tableau, or in an objective row that is not in the one before."""
    if finding.severity != "error" or not finding.tableau:
        return False
    if MISTAKES.get(finding.code, (None, 0))[0] != "arithmetic":
        return False
    earlier = [own for own in run.tableaus[: finding.tableau - 1] if not own.draft]
    is_new = run.tableaus[finding.tableau - 1].shows_z and not any(own.shows_z for own in earlier)
    return not earlier or (is_new and finding.row == "objective")


def with_set_up_charged(
    findings: Sequence[Finding], run: WrittenRun, rubric: Rubric
) -> Iterator[Finding]:
    """Each keeps its cost, as a share of that stage."""
    worth = 100 * rubric.stages["setup"] / sum(rubric.stages.values())
    for finding in findings:
        if worth and _is_set_up(finding, run):
            share = min(rubric.cost_of(finding.code) / worth, Fraction(1))
            finding = replace(finding, forfeits={"setup": share, **finding.forfeits})
        yield finding
