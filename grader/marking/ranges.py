"""Marking sensitivity ranges. Any optimal basis may give them, and so may the student's own."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from grader.lp.notation import plain
from grader.lp.numbers import ZERO
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN
from grader.marking import traces
from grader.marking.findings import Finding, share_of
from grader.marking.model import MarkedModel
from grader.marking.result import Part
from grader.marking.rubric import Rubric, priced
from grader.marking.task import Exercise
from grader.marking.unread import doubt
from grader.marking.walk import Walk
from grader.methods.sensitivity import (
    Range,
    Sensitivity,
    at_every_optimal_basis,
    at_tableau,
    range_text,
)
from grader.methods.simplex import Run, run_simplex
from grader.reading.prose.ranges import NO_LIMIT, Subject, WrittenRange, read_ranges
from grader.reading.work import Work, WrittenRun
from grader.transcript.cells import Cell
from grader.transcript.place import Line

LONGEST_QUOTE = 80


class _Limits(NamedTuple):
    current: Fraction
    ends: Range


Reading = dict[Subject, _Limits]


def without_ranges(lines: Sequence[Line], exercise: Exercise) -> tuple[Line, ...]:
    """The lines for the other parts, to which an interval would look like a point."""
    if "ranges" not in exercise.parts:
        return tuple(lines)
    taken = read_ranges(lines, exercise.problem, exercise.resources).taken
    return tuple(line._replace(cells=()) if at in taken else line for at, line in enumerate(lines))


def _reading(problem: Problem, found: Sensitivity) -> Reading:
    costs = zip(problem.costs, found.cost_ranges, strict=True)
    sides = zip((row.rhs for row in problem.constraints), found.rhs_ranges, strict=True)
    return {("c", k): _Limits(*own) for k, own in enumerate(costs)} | {
        ("b", k): _Limits(*own) for k, own in enumerate(sides)
    }


def _true_readings(problem: Problem) -> list[Reading]:
    run = run_simplex(problem, "two-phase")
    if run.status != "optimal":
        return []
    every = list(at_every_optimal_basis(run))
    # Under any of a degenerate point's bases the plan stays the same, so their ranges join up.
    same = [own.cost_ranges for own in every if own.point == every[0].point]
    joined = replace(every[0], cost_ranges=tuple(map(_union, zip(*same, strict=True))))
    return [_reading(problem, own) for own in (*every, joined)]


def _union(ranges: Sequence[Range]) -> Range:
    lows, highs = zip(*ranges, strict=True)
    return None if None in lows else min(lows), None if None in highs else max(highs)


def _in_last_tableau(run: WrittenRun) -> Iterator[Reading]:
    """A constraint's ranges are read under its slack, or else under its artificial variable."""
    walk, form = Walk(run, Rubric(), 1, strict=False), run.form
    added = [(v.origin, j) for j, v in enumerate(form.columns) if v.kind != "decision"]
    units = [next((j for at, j in added if at == i), NO_COLUMN) for i in range(len(form.row_signs))]
    form = replace(form, basis=tuple(units), row_signs=tuple(form.columns[j].sign for j in units))
    for view in dict.fromkeys(walk.views or ()):
        found = _reading(form.problem, at_tableau(Run("two-phase", form, ()), view))
        yield {(t, k): own for (t, k), own in found.items() if t == "c" or units[k] != NO_COLUMN}


def _carried_readings(work: Work, parts: Iterable[Part]) -> Iterator[Reading]:
    """Only a tableau that the work was taken through to has ranges to read off."""
    for part in parts:
        undone = any(
            f.code.startswith("stopped") or f.code == "no-phase-two" for f in part.findings
        )
        if part.tableaus[1:] and part.findings and not undone:
            for run in (run for run in work.runs if run.tableaus == part.tableaus):
                yield from _in_last_tableau(run)


def _stated(claims: Sequence[WrittenRange]) -> WrittenRange:
    """The last range with both ends; or else the tightest of the limits that were worked out."""
    if whole := [own for own in claims if own.low and own.high]:
        return whole[-1]
    alike = [own for own in claims if own.kind == claims[-1].kind]

    def value(cell: Cell) -> Fraction:
        return cell.value if isinstance(cell.value, Fraction) else ZERO

    lows, highs = ([c for own in alike if (c := own[k]) and c is not NO_LIMIT] for k in (1, 2))
    low, high = max(lows, key=value, default=None), min(highs, key=value, default=None)  # type: ignore[arg-type]
    return claims[-1]._replace(low=low, high=high)  # type: ignore[arg-type]


def _shows(cell: Cell | None, end: Fraction | None, unsigned: bool = False) -> bool:
    if cell is None or cell is NO_LIMIT or end is None:
        return end is None and cell in (None, NO_LIMIT)
    return cell.resembles(end) or (unsigned and cell.resembles(-end))


def _agreement(claim: WrittenRange, limits: _Limits) -> Fraction:
    """1 if both ends are right, and 1/2 for one that is no mere ∞, in the kindest reading."""
    current, (low, high) = limits
    # Textbooks often stop a price or a stock at zero.
    floors = [low, ZERO] if current > 0 and (low is None or low < 0) else [low]
    ways: list[tuple[Range, bool]] = []
    for floor in floors:
        down, up = (None if end is None else end - current for end in (floor, high))
        ways += [((floor, high), False)] * (claim.kind in ("ends", "numbers"))
        ways += [((down, up), claim.kind in ("allowances", "numbers"))]
        ways += [((up, down), True)] * (claim.kind == "numbers")
    best = ZERO
    for ends, unsigned in ways:
        pairs = zip((claim.low, claim.high), ends, strict=True)
        right = [end for cell, end in pairs if _shows(cell, end, unsigned)]
        best = max(best, Fraction(2 if right[1:] else any(right), 2))
    return best


def _name(subject: Subject) -> str:
    return f"{subject[0]}{subject[1] + 1}"


def _quote(line: Line) -> str:
    return " ".join(line.cells).strip()[:LONGEST_QUOTE]


def _trace(limits: _Limits, lines: Sequence[Line]) -> Line | None:
    """A line that holds the range's ends, or the changes that reach them."""
    ends = [end for end in limits.ends if end is not None]
    texts = [line.text for line in lines]
    for values in (ends, [end - limits.current for end in ends]):
        if any(values) and (at := traces.line_with(values, texts)) is not None:
            return lines[at]
    return None


def _finding(
    subject: Subject,
    claim: WrittenRange | None,
    true: Reading,
    carried: Sequence[Reading],
    unread: Sequence[Line],
) -> Finding | None:
    values: dict[str, object] = {"name": _name(subject)}
    agreement = _agreement(claim, true[subject]) if claim else ZERO
    if agreement == 1:
        return None
    if claim and any(subject in own and _agreement(claim, own[subject]) == 1 for own in carried):
        return Finding("carried", "carried", values={"written": _quote(claim.line)})
    lost = share_of(share=(1 - agreement) / len(true))
    values |= {"written": _quote(claim.line)} if claim else {}
    code = "wrong-range" if claim else "no-range"
    charge = Finding(code, values=values, expected=range_text(true[subject].ends), forfeits=lost)
    named = (line for line in unread if not claim and _name(subject) in plain(line.text).lower())
    if line := _trace(true[subject], unread) or next(named, None):
        asked = values | {"written": _quote(line), "place": line.place.message()}
        return Finding("unclear-range", "review", values=asked, place=line.place, doubted=(charge,))
    return charge


def _outside_runs(lines: Sequence[Line], work: Work) -> list[Line]:
    read = {line.place for run in work.runs for t in run.tableaus for line in t.grid}
    read |= {run.answer.place for run in work.runs if run.answer}
    return [line for line in lines if line.place not in read]


def _nothing_read(work: Work, true: Reading, unread: Sequence[Line]) -> Finding:
    rest = _outside_runs(work.lines, work)
    telling = (own for own in true.values() if None not in own.ends and all(own.ends))
    traced = list(dict.fromkeys(line for own in telling if (line := _trace(own, rest))))
    if suspects := unread or (traced if traced[1:] else []):
        reason = Finding(
            "unclear-part",
            "review",
            values={"written": _quote(suspects[0])},
            place=suspects[0].place,
        )
    else:
        reason = doubt(work) or Finding("part-missing")
    return replace(reason, forfeits=share_of())


def mark_ranges(
    lines: Sequence[Line],
    exercise: Exercise,
    work: Work,
    solved: Iterable[Part],
    model: MarkedModel | None,
    rubric: Rubric,
) -> Part:
    """`solved` are the parts marked so far, whose last tableaus may be carried from."""
    written, unread, _ = read_ranges(lines, exercise.problem, exercise.resources)
    unread = _outside_runs(unread, work)
    claims = {
        s: _stated([w for w in written if w.subject == s]) for s in {w.subject for w in written}
    }
    true, carried = _true_readings(exercise.problem), list(_carried_readings(work, solved))
    if model:
        # The student's own model may number the same rows and variables in another order.
        own = _true_readings(model.written.problem)
        alike = not model.findings and own and true and own[0].keys() == true[0].keys()
        (true if alike else carried).extend(own)
    trials = (
        [f for s in one if (f := _finding(s, claims.get(s), one, carried, unread))] for one in true
    )
    points = rubric.points_for("ranges")
    findings = min(
        trials,
        key=lambda own: (sum(f.forfeits.get("setup", ZERO) for f in own), len(own)),
        default=[],
    )
    if true and not claims:
        findings = [_nothing_read(work, true[0], unread)]
    quoted = dict.fromkeys(_quote(own.line) for own in written)
    return Part("ranges", points, priced(findings, points, rubric), written=tuple(quoted)[:24])
