"""The side of each line that the student keeps, and the region that their own half-planes make."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.lp.problem import Constraint, Problem, Relation, dot
from grader.marking.findings import Finding
from grader.marking.graphical.lines import Boundary, line_of, wrong_lines
from grader.methods.graphical import Region, graph
from grader.transcript.points import exact_point, is_multiple


class Drawn(NamedTuple):
    """The problem as it is drawn. `missing` counts the lines that it lacks, but for those that
    change nothing and those that a wrong line stands for."""

    problem: Problem
    region: Region
    missing: int


def kept_by(line: Boundary) -> Constraint | None:
    """What the student keeps, if they say. A right line is in its constraint's own numbers."""
    if not (equation := line_of(line.meant) if line.meant else line.own):
        return None
    if line.text.equality:
        return Constraint(equation[:2], "=", equation[2])
    side = exact_point(line.text.side)
    if not side or not (excess := dot(equation[:2], side) - equation[2]):
        return None
    return Constraint(equation[:2], ">=" if excess > 0 else "<=", equation[2])


def _halves(rows: Sequence[Constraint], on: Constraint) -> set[Relation]:
    """What those of the rows that share this one's line demand, in its direction."""
    found: set[Relation] = set()
    for row in (row for row in rows if is_multiple(line_of(row), line_of(on))):
        is_alike = dot(row.coefficients, on.coefficients) > 0
        if row.relation == "=":
            found |= {"<=", ">="}
        else:
            found.add("<=" if (row.relation == "<=") == is_alike else ">=")
    return found


def side_findings(lines: Sequence[Boundary], region: Region) -> Iterator[Finding]:
    """An equality may be drawn as its two halves. A line that is drawn twice is charged once."""
    sided = [(line, row) for line in lines if line.meant and (row := kept_by(line))]
    true, own = [b.constraint for b in region.boundaries], [row for _, row in sided]
    for row, line in {row: line for line, row in reversed(sided)}.items():
        due, kept = _halves(true, row), _halves(own, row)
        is_half = line.meant and line.meant.relation == "=" and kept != due
        if is_half or not _halves([row], row) <= due:
            said = "finding.side-or-equality" * bool(is_half or row.relation == "=")
            values = {"written": line.words}
            yield Finding("wrong-side", values=values, place=line.text.place, said=said)


def _outline(region: Region) -> object:
    return region.shape, {vertex.point for vertex in region.vertices}, set(region.rays)


def _undrawn(lines: Sequence[Boundary], problem: Problem, region: Region) -> int:
    """How many constraints that shape the region have no line."""
    meant, rows, count = {line_of(own.meant) for own in lines if own.meant}, problem.constraints, 0
    for at, row in reversed(list(enumerate(rows))):
        if any(is_multiple(line_of(row), own) for own in meant):
            continue
        without = (*rows[:at], *rows[at + 1 :])
        if _outline(graph(replace(problem, constraints=without))) == _outline(region):
            rows = without
        else:
            count += 1
    return count


def as_drawn(lines: Sequence[Boundary], problem: Problem, region: Region) -> Drawn | None:
    """None unless sides are chosen, and they make another region that is still this problem's:
    at most half of its lines may be wrong or missing. A right line with no side has its own."""
    kept = [kept_by(line) for line in lines]
    if len(problem.variables) != 2 or not any(kept):
        return None
    rows = [row or line.meant for row, line in zip(kept, lines, strict=True)]
    wrong, undrawn = len(wrong_lines(lines)), _undrawn(lines, problem, region)
    if not all(rows) or max(wrong, undrawn) > max(1, len(problem.constraints) // 2):
        return None
    own = replace(problem, constraints=tuple(dict.fromkeys(filter(None, rows))))
    drawn = Drawn(own, graph(own), max(0, undrawn - wrong))
    return drawn if _outline(drawn.region) != _outline(region) else None
