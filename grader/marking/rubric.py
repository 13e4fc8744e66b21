"""The rubric, and the points that each finding costs under it."""

from collections.abc import Iterable, Mapping
from dataclasses import field, replace
from fractions import Fraction
from typing import Literal

from grader.lp.problem import TABLEAU_METHODS
from grader.marking.findings import CHARGED_ONCE, MISTAKES, STAGES, Finding, Stage
from grader.records import record

Depth = Literal["part", "tableau", "cell"]
DEFAULT_POINTS = Fraction(10)
DEFAULT_STAGES: dict[Stage, Fraction] = dict(
    zip(STAGES, map(Fraction, (20, 25, 35, 20)), strict=True)
)


@record
class Rubric:
    """`points` go by part. `stages` are weights within a part. `costs` are percents of a part.
    With `page_arithmetic`, the self-check page does the pivoting that a student chooses."""

    points: Mapping[str, Fraction] = field(default_factory=dict)
    stages: Mapping[Stage, Fraction] = field(default_factory=lambda: DEFAULT_STAGES)
    costs: Mapping[str, Fraction] = field(default_factory=dict)
    entering: Literal["any", "steepest", "bland"] = "any"
    exact: bool = False
    require_answer: bool = False
    page_arithmetic: bool = False

    def of_part(self, part: str) -> "Rubric":
        """Arithmetic that the page does earns nothing, and the other stages share its points."""
        if not (self.page_arithmetic and part in TABLEAU_METHODS):
            return self
        own = any(self.stages[stage] for stage in STAGES if stage != "arithmetic")
        stages = self.stages if own else DEFAULT_STAGES
        return replace(self, stages={**stages, "arithmetic": Fraction(0)})

    def points_for(self, part: str) -> Fraction:
        return self.points.get(part, DEFAULT_POINTS)

    def cost_of(self, code: str) -> Fraction:
        return self.costs.get(code, Fraction(MISTAKES[code][1]))


def hundredths(points: Fraction) -> Fraction:
    return Fraction(int(points * 100 + Fraction(1, 2)), 100)


def priced(findings: Iterable[Finding], points: Fraction, rubric: Rubric) -> tuple[Finding, ...]:
    """Charge each finding in turn. No stage loses more than it is worth.

    The running total is what is rounded, so the charges add up to the loss exactly.
    """
    findings = tuple(findings)
    if not any(finding.points or finding.severity in ("error", "review") for finding in findings):
        return findings
    weight = sum(rubric.stages.values())
    worth = {stage: points * rubric.stages[stage] / weight for stage in STAGES}
    left, lost, charged = dict(worth), Fraction(0), []
    paid: set[str] = set()
    for finding in findings:
        if finding.severity in ("carried", "note"):
            charged.append(replace(finding, points=Fraction(0)) if finding.points else finding)
            continue
        claims = {stage: worth[stage] * share for stage, share in finding.forfeits.items()}
        if finding.severity == "error" and finding.code in MISTAKES and finding.code not in paid:
            paid |= {finding.code}.intersection(CHARGED_ONCE)
            stage, cost = MISTAKES[finding.code][0], points * rubric.cost_of(finding.code) / 100
            for one in [stage] if stage else STAGES:
                share = 1 if stage else rubric.stages[one] / weight
                claims[one] = claims.get(one, 0) + cost * share
        before = lost
        for one, claim in claims.items():
            taken = min(claim, left[one])
            left[one] -= taken
            lost += taken
        charged.append(replace(finding, points=hundredths(lost) - hundredths(before)))
    return tuple(charged)
