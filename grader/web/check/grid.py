"""Marking what the page's grid sends, and pointing back at its boxes.

The student is at the page and can see every box. So nothing waits for a person: what cannot be
marked is said plainly, as a box that holds no number or a tableau that is not finished.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from grader.fitting.written import WrittenTableau
from grader.lp.notation import plain
from grader.lp.problem import Problem
from grader.marking.findings import LONGEST_QUOTE, Finding
from grader.marking.result import Part, Result
from grader.marking.submission import mark
from grader.marking.task import Task
from grader.reading.source import Source
from grader.transcript.equations import read_equation
from grader.transcript.labels import Names
from grader.transcript.model import PartText, TableauText, Transcript
from grader.transcript.place import Place

# What the marker says of a tableau that it can make nothing of.
_UNFIT = ("unreadable-tableau", "other-problem")
# A vertex's value is the last box of its row.
_OF_VALUE = ("wrong-value", "missing-value")


def is_grid(source: Source) -> bool:
    return len(source.transcripts) == 1 and not (source.lines or source.pictures or source.unread)


def _is_typed_in_grid(text: PartText) -> bool:
    place = text.answer and text.answer.place
    return bool(place and place.kind == "transcript")


def _illegible(tableau: TableauText, problem: Problem) -> tuple[str, str, Place | None] | None:
    """The first line that is no equation, or box that is no number: a code, its text, its place."""
    for k, line in enumerate(tableau.equations):
        if line and not ("=" in line and read_equation(plain(line), Names(problem))):
            place = tableau.place and tableau.place._replace(row=tableau.place.row + k)
            return "unclear-part", line, place
    for row in (*tableau.rows, *tableau.objective):
        for cell in (*row.cells, row.rhs):
            if not (cell.is_number or cell.is_void):
                return "illegible-cell", cell.text, row.place
    return None


def _is_unfinished(tableau: TableauText, problem: Problem) -> bool:
    if tableau.equations:
        return sum(map(bool, tableau.equations)) <= len(problem.constraints)
    rows_left = any(not row.rhs.text or not any(c.text for c in row.cells) for row in tableau.rows)
    return rows_left or not tableau.objective


def _with_cause(finding: Finding, text: PartText, problem: Problem) -> Finding:
    at = (finding.tableau or 1) - 1
    if finding.code not in _UNFIT or not text.tableaus[at:]:
        return finding
    if illegible := _illegible(text.tableaus[at], problem):
        code, written, place = illegible
        return replace(finding, code=code, values={"written": written[:LONGEST_QUOTE]}, place=place)
    if _is_unfinished(text.tableaus[at], problem):
        return replace(finding, code="unfinished-tableau", tableau=at + 1, values={}, place=None)
    return finding


def _is_on_empty_box(finding: Finding, tableau: WrittenTableau) -> bool:
    texts = ("".join(tableau.grid[row].cells[k : k + 1]) for row, k in finding.spots)
    return finding.severity == "error" and not all(texts)


def _with_rest_unfilled(part: Part, text: PartText) -> Part:
    """An empty box is a zero, but in the last tableau of a part with no answer yet, one that should
    not be zero is still to be filled in. The points are those that ``grade`` would take."""
    last = len(part.tableaus)
    own = [f for f in part.findings if f.tableau == last]
    if text.answer or not any(_is_on_empty_box(f, part.tableaus[-1]) for f in own):
        return part
    points = sum((f.points for f in own), Fraction(0))
    unfinished = Finding("unfinished-tableau", tableau=last, points=points)
    before = [f for f in part.findings if f.tableau and f not in own]
    after = [f for f in part.findings if not f.tableau and f.code != "answer-in-tableau"]
    return replace(part, findings=(*before, unfinished, *after))


def _plainly(part: Part, transcript: Transcript, task: Task) -> Part:
    text = transcript.part(part.key)
    if not (text and text.tableaus):
        return part
    problem = task.exercises[part.problem - 1].problem
    findings = tuple(_with_cause(finding, text, problem) for finding in part.findings)
    return _with_rest_unfilled(replace(part, findings=findings), text)


def _with_line_unread(part: Part, text: PartText | None) -> Part:
    """The values of a dual are not given, because their line did not parse."""
    if not (text and text.other and text.answer):
        return part
    values, place = {"written": text.other[:LONGEST_QUOTE]}, text.answer.place
    findings = (
        replace(f, code="unclear-part", values=values, expected=None, place=place)
        if f.code == "no-dual-solution"
        else f
        for f in part.findings
    )
    return replace(part, findings=tuple(findings))


def mark_grid(source: Source, task: Task) -> Result:
    """The grid's `other` is a line that did not parse. It is there for `grade` to ask about."""
    (sent,) = source.transcripts
    own = sent.with_parts(*(replace(t, other="") for t in sent.parts if _is_typed_in_grid(t)))
    result = mark(own, task, final=[text.key for text in own.parts])
    parts = (_plainly(part, own, task) for part in result.parts)
    return Result(tuple(_with_line_unread(part, sent.part(part.key)) for part in parts))


def _boxes(finding: Finding, part: Part) -> Iterator[tuple[Place, int | None]]:
    """Its cells; or else all of the row that it rests on."""
    if finding.spots and finding.tableau:
        grid = part.tableaus[finding.tableau - 1].grid
        for row, column in finding.spots:
            yield grid[row].place, grid[row].place.column + column
    elif finding.place:
        yield finding.place, -1 if finding.code in _OF_VALUE else None


def marks(result: Result) -> list[dict[str, object]]:
    """Each marked box by its form, its line and its cell. Errors come last, and so show."""
    found: list[dict[str, object]] = []
    for part in result.parts:
        for finding in (f for f in part.findings if f.severity != "note"):
            whose = {"problem": part.problem, "part": part.method, "severity": finding.severity}
            for place, cell in _boxes(finding, part):
                found.append(whose | {"area": place.area, "line": place.row, "cell": cell})
    return sorted(found, key=lambda own: own["severity"] == "error")
