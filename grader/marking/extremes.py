"""Both extremes of one function: what the two problems share is charged once."""

from collections.abc import Sequence

from grader.marking.findings import Finding
from grader.marking.result import Part
from grader.marking.task import Task

# Mistakes in the drawing, which are the same whichever extreme is sought.
_OF_THE_DRAWING = (
    *("wrong-line", "wrong-side", "missing-vertex", "infeasible-vertex", "not-a-corner"),
    *("wrong-gradient", "wrong-value", "missing-value", "missing-line", "level-not-slid"),
    *("guessed-lines", "guessed-vertices"),
)


def _is_others_pivot(finding: Finding, part: Part, other: Part) -> bool:
    """Where one run goes on from one extreme to the other, a pivot need improve only one."""
    if finding.code != "not-improving" or not part.tableaus[finding.tableau :]:
        return False
    after = part.tableaus[finding.tableau or 0].grid
    blamed = any((f.code, f.tableau) == (finding.code, finding.tableau) for f in other.findings)
    return not blamed and any(tableau.grid == after for tableau in other.tableaus)


def _is_repeat(finding: Finding, first: Part) -> bool:
    if finding.code == "no-first-tableau":
        return bool(first.tableaus)  # Phase 1 was done for the first extreme.
    same = (f for f in first.findings if (f.code, f.values) == (finding.code, finding.values))
    return finding.code in _OF_THE_DRAWING and any(f.expected == finding.expected for f in same)


def charged_once(parts: Sequence[Part], task: Task) -> list[Part]:
    """What the first extreme has paid for, or has done, costs the second nothing."""
    twins = task.twins
    by_place = {(part.problem, part.method): part for part in parts}

    def settled(part: Part) -> Part:
        if not (other := by_place.get((twins.get(part.problem, 0), part.method))):
            return part
        kept = [f for f in part.findings if not _is_others_pivot(f, part, other)]
        kept = [f for f in kept if part.problem < other.problem or not _is_repeat(f, other)]
        if len(kept) == len(part.findings):
            return part
        findings = [*kept, Finding("shared-work", "carried")]
        return part.charged(findings, task.rubric)

    return list(map(settled, parts))
