"""The marks for one submission."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from grader.fitting.written import WrittenRun, WrittenTableau
from grader.marking.findings import Finding
from grader.marking.graphical.sketch import Sketch
from grader.marking.rubric import Depth, Rubric, priced
from grader.methods.solution import Solution
from grader.transcript.model import PartKey


def number(points: Fraction) -> int | float:
    """Points as a JSON number. They are whole hundredths, so nothing is lost."""
    return int(points) if points.denominator == 1 else float(points)


@dataclass(frozen=True, slots=True)
class Part:
    """`problem` counts the assignment's problems from 1. `written` is what the student wrote in
    words. `adjustment` is what an instructor's own score for the part adds. `sketch` is the
    graphical solution, for a report to draw. `run` is the tableaus as they were fitted, and
    `solution` what the work was marked by: that of the student's own model, if it follows one."""

    method: str
    max_score: Fraction
    findings: tuple[Finding, ...]
    tableaus: tuple[WrittenTableau, ...] = ()
    written: tuple[str, ...] = ()
    problem: int = 1
    adjustment: Fraction = Fraction(0)
    sketch: Sketch | None = None
    run: WrittenRun | None = field(default=None, repr=False, compare=False)
    solution: Solution | None = field(default=None, repr=False, compare=False)

    @property
    def key(self) -> PartKey:
        return self.problem, self.method

    @property
    def score(self) -> Fraction:
        return self.max_score - sum(f.points for f in self.findings) + self.adjustment

    def charged(self, findings: Iterable[Finding], rubric: Rubric) -> "Part":
        """With these findings for its own, each at its price."""
        return replace(self, findings=priced(findings, self.max_score, rubric.of_part(self.method)))

    def to_json(self, lang: str) -> dict[str, Any]:
        return {
            "method": self.method,
            "problem": self.problem,
            "score": number(self.score),
            "max_score": number(self.max_score),
            "tableaus": len(self.tableaus),
            "findings": [
                {
                    "code": f.code,
                    "severity": f.severity,
                    "tableau": f.tableau,
                    "row": f.row,
                    "column": f.column,
                    "message": f.message(lang),
                    "points": number(f.points),
                }
                for f in self.findings
            ],
        }


# What a student can see for themselves, and so gives nothing away at any depth.
_IN_SIGHT = (
    *("nothing-filled-in", "part-missing", "unfinished-tableau", "unanswered"),
    *("illegible-cell", "unclear-part"),
)


def _coarsened(part: Part, depth: Depth) -> tuple[Finding, ...]:
    """Errors merged into one a tableau, or one a part. Carried cells would point at them."""
    merged: dict[int | None, Fraction] = {}
    told = [f for f in part.findings if f.code in _IN_SIGHT and f.severity != "review"]
    for finding in (f for f in part.findings if f.severity == "error" and f not in told):
        at = finding.tableau if depth == "tableau" else None
        merged[at] = merged.get(at, Fraction(0)) + finding.points
    asked = [f for f in part.findings if f.severity == "review"]
    # A question about a picture names the wrong cell, so only its file is told.
    pictured: dict[str, Fraction] = {}
    for finding in asked:
        if finding.code == "unclear-in-picture" and finding.place:
            file = finding.place.file
            pictured[file] = pictured.get(file, Fraction(0)) + finding.points
    return (
        *(
            Finding("wrong-tableau" if at else "wrong-part", tableau=at, points=points)
            for at, points in merged.items()
        ),
        *told,
        *(f for f in asked if f.code != "unclear-in-picture"),
        *(
            Finding("in-picture", "review", values={"place": file}, points=held)
            for file, held in pictured.items()
        ),
    )


def _hidden(part: Part, depth: Depth) -> Part:
    # To say which statement is wrong is to give its answer.
    depth = "part" if part.method == "theory" else depth
    findings = part.findings if depth == "cell" else _coarsened(part, depth)
    return replace(
        part,
        findings=tuple(replace(f, expected=None, calculation=None, doubted=()) for f in findings),
        sketch=part.sketch and replace(part.sketch, region=None),
        run=None,
        solution=None,
    )


@dataclass(frozen=True, slots=True)
class Result:
    parts: tuple[Part, ...]

    @property
    def score(self) -> Fraction:
        return sum((part.score for part in self.parts), Fraction(0))

    @property
    def max_score(self) -> Fraction:
        return sum((part.max_score for part in self.parts), Fraction(0))

    @property
    def needs_review(self) -> bool:
        return any(f.severity == "review" for part in self.parts for f in part.findings)

    def for_student(self, depth: Depth = "cell") -> "Result":
        """Without the right values, and no more exact than the depth allows."""
        return Result(tuple(_hidden(part, depth) for part in self.parts))

    def to_json(self, lang: str = "en") -> dict[str, Any]:
        """What ``check --json`` prints."""
        return {
            "schema": 1,
            "score": number(self.score),
            "max_score": number(self.max_score),
            "needs_review": self.needs_review,
            "parts": [part.to_json(lang) for part in self.parts],
        }
