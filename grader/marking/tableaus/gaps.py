"""What it costs to leave tableaus out.

Two bases tell only the fewest pivots between them, and a long way round may end near its start. So
work that reaches the end is paid by the steps that it shows: one of the key's three earns a third.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from grader.marking.findings import Finding, share_of


class Gap(NamedTuple):
    """At least `pivots` pivots before the tableau of this `finding` have no tableau to show."""

    finding: Finding
    pivots: int


def _share_lost(left_out: int, steps: int, needed: int, finished: bool) -> Fraction:
    """`steps` count those `left_out` too. Unfinished work is charged the rest where it stops."""
    if not finished:
        return Fraction(left_out, max(needed, steps))
    shown = steps - left_out
    return 1 - Fraction(shown, max(needed, shown + 1))


def with_gaps_charged(
    findings: Sequence[Finding], gaps: Sequence[Gap], steps: int, needed: int, finished: bool
) -> list[Finding]:
    """Each gap bears the loss in proportion to its length."""
    if not gaps:
        return list(findings)
    left_out = sum(gap.pivots for gap in gaps)
    each = _share_lost(left_out, steps, needed, finished) / left_out
    charged = {}
    for finding, pivots in gaps:
        lost = share_of("choices", "arithmetic", share=each * pivots)
        charged[id(finding)] = replace(finding, forfeits={**finding.forfeits, **lost})
    return [charged.get(id(finding), finding) for finding in findings]
