"""Which of the work belongs to which of the methods asked for, and its findings."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from grader.errors import InputError
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import standard_form
from grader.marking.answer import claimed_point, is_whole, judge_answer
from grader.marking.evidence import weighed
from grader.marking.findings import Finding, share_of
from grader.marking.graphical import is_foreign_drawing, mark_drawing, point_text
from grader.marking.result import Part
from grader.marking.rubric import Rubric, priced
from grader.marking.sketch import sketch_of
from grader.marking.tableaus import is_foreign, mark_run
from grader.marking.unread import Evidence
from grader.methods.graphical import graph
from grader.methods.solution import Solution, solve
from grader.reading.claims import Answer, Drawing
from grader.reading.tableaus.fit import Truth
from grader.reading.work import Work, WrittenRun
from grader.transcript.labels import method_named
from grader.wording import Message

MOST_TRIES = 6


def methods_found(work: Work, problem: Problem) -> list[Method]:
    """The parts that the work itself shows, for a check with none named."""
    best = max((run.fit for run in work.runs), default=0)
    runs = [run for run in work.runs if 2 * run.fit >= best]
    runs = [run for run in runs if run.fit == 1 or not is_foreign(run)]
    region = graph(problem) if work.drawing else None
    drawn = work.drawing and region and not is_foreign_drawing(work.drawing, region)
    headed = any(method_named(line.text) == "graphical" for line in work.lines)
    if runs and work.drawing and region and not headed:
        # Beside tableaus, a vertex or two may be named only to check them.
        valued = sum(bool(vertex.objective) for vertex in work.drawing.vertices)
        full = work.drawing.lines or 2 * valued > len(region.vertices)
        drawn = drawn and bool(full)
    if not runs and not drawn:
        runs, drawn = list(work.runs), bool(work.drawing)
    found: list[Method] = ["graphical"] if drawn else []
    for run in runs:
        if run.style == "either":
            found.append(run.heading or ("big-m" if "two-phase" in found else "two-phase"))
        else:
            found.append((run.heading or run.style) if run.style == "simplex" else run.style)
    found += [heading for heading, _ in work.answers if heading]
    fallback: Method = "two-phase" if standard_form(problem).artificials else "simplex"
    return list(dict.fromkeys(found)) or [fallback]


def _suits(run: WrittenRun, method: Method, problem: Problem) -> bool:
    if method == "simplex" or run.style == method:
        return True
    if method == "dual-simplex":
        return run.style == "simplex"
    if run.style == "either":
        return run.heading in (method, None)
    if run.style != "simplex":
        return False
    # With no penalty anywhere it is the plain method, unless the set-up only lost its way.
    negated = any((c := r.cells[-1]) and c.value and c.value < 0 for r in run.tableaus[0].rows)
    return not standard_form(problem).artificials or (run.heading == method and not negated)


def _numbers(run: WrittenRun) -> list[list[str]]:
    return [[line.text for line in tableau.grid] for tableau in run.tableaus]


def _starts_here(run: WrittenRun) -> int:
    """How nearly the first tableau is this problem's: 0 when it is, give or take a slip."""
    first = run.marked[0]
    return -max(0, Truth(run.form).misfit([row.cells for row in first.rows], first.basis) - 1)


def _meant(
    runs: Sequence[WrittenRun], method: Method, loss: Callable[[WrittenRun], Fraction]
) -> WrittenRun:
    """Among several tries on these constraints, the fullest. Where that leaves a choice, as
    when both the maximum and the minimum are found, it is the one that marks best."""

    def likeness(run: WrittenRun) -> tuple[int, ...]:
        ended = len(run.marked) > 1 or bool(run.answer and "optimal" not in run.answer.verdicts)
        own = run.heading == method, run.style == method, ended
        return _starts_here(run), run.fit > Fraction(1, 2), *own

    most = max(map(likeness, runs))
    alike = [run for run in runs if likeness(run) == most][-MOST_TRIES:]

    def merit(run: WrittenRun) -> tuple[Fraction, bool]:
        """Of two that lose alike, one that ends at the other extreme was seeking that."""
        return loss(run), Truth(run.form).outcome(run.tableaus[-1].basis, -1) == "optimal"

    return min(reversed(alike), key=merit) if alike[1:] else alike[0]


def _assign(
    runs: Sequence[WrittenRun], solutions: Mapping[Method, Solution], rubric: Rubric
) -> dict[Method, tuple[WrittenRun, bool]]:
    """Each method's run, and whether it is by that method. No run serves twice."""
    spare, methods = list(runs), [method for method in solutions if method != "graphical"]
    # The plain method accepts any run, so it chooses after the dual one.
    methods.sort(key=lambda method: method != "dual-simplex")

    def loss(method: Method, suits: bool, run: WrittenRun) -> Fraction:
        return _loss(_run_findings(run, suits, solutions[method], rubric), rubric)

    chosen: dict[Method, tuple[WrittenRun, bool]] = {}
    best = max((run.fit for run in runs), default=0)
    for suiting in (True, False):
        for method in (m for m in methods if m not in chosen):
            used = [_numbers(run) for run, _ in chosen.values() if run.style != "simplex"]
            if suiting:
                problem = solutions[method].problem
                fitting = [
                    r for r in spare if _suits(r, method, problem) and _numbers(r) not in used
                ]
                fitting = [
                    r
                    for r in fitting
                    if r.heading in (method, None) or r.style == method or len(methods) == 1
                ]
            else:
                fitting = [r for r in spare if r.heading in (method, None) or len(methods) == 1]
                fitting = [r for r in fitting if r.heading or 2 * r.fit >= best]
            if fitting:
                run = _meant(fitting, method, partial(loss, method, suiting))
                chosen[method] = run, suiting
                spare = [other for other in spare if other is not run]
    return chosen


def bare_answer(answer: Answer | None, solution: Solution) -> Iterator[Finding]:
    if answer is None:
        yield Finding("no-answer")
        return
    claimed = claimed_point(answer, solution.problem)
    if finding := judge_answer(answer, claimed, solution, ()):
        yield replace(finding, forfeits=share_of("conclusion"))
    elif not is_whole(answer, claimed):
        yield Finding("incomplete-answer")


def _loss(findings: list[Finding], rubric: Rubric) -> Fraction:
    return sum((f.points for f in priced(findings, Fraction(100), rubric)), Fraction(0))


def _run_findings(
    run: WrittenRun, suits: bool, solution: Solution, rubric: Rubric
) -> list[Finding]:
    findings = mark_run(run, solution, rubric)
    if not suits and not any(f.code == "other-problem" for f in findings):
        values = {"method": Message(f"part.{solution.method}")}
        lost = share_of("setup", "choices", "arithmetic")
        concluded = [f for f in findings if f.tableau is None and f.severity == "error"]
        return [Finding("wrong-method", tableau=1, values=values, forfeits=lost), *concluded]
    rivals = [mark_run(rival, solution, rubric) for rival in run.rivals]
    if any(_loss(other, rubric) != _loss(findings, rubric) for other in rivals):
        values = {"place": run.tableaus[0].place.message()}
        return [Finding("two-readings", "review", 1, values=values), *findings]
    return findings


def _drawing_text(drawing: Drawing) -> list[str]:
    return list(dict.fromkeys(line.text.replace("\t", "  ") for line in drawing.lines)) + [
        f"{v.letter}{point_text(v.coordinates)}"
        + (f": z = {v.objective.text.strip()}" if v.objective else "")
        for v in drawing.vertices
    ]


def _solution(problem: Problem, method: Method) -> Solution:
    """Where the method cannot start, the two-phase one says how much work the problem is."""
    try:
        return solve(problem, method)
    except InputError:
        if method == "graphical":
            raise
        return replace(solve(problem, "two-phase"), method=method)


def mark_methods(
    work: Work, problem: Problem, methods: Sequence[Method], rubric: Rubric
) -> list[Part]:
    solutions = {method: _solution(problem, method) for method in methods}
    runs = _assign(work.runs, solutions, rubric)
    loose = [answer for heading, answer in work.answers if heading is None and not work.runs]
    parts = []
    for method, solution in solutions.items():
        run, suits = runs.get(method, (None, False))
        written: list[str] = []
        sketch = None
        if (
            method == "graphical"
            and (drawing := work.drawing)
            and (drawing.vertices or drawing.lines or drawing.answer)
        ):
            answer, written = drawing.answer, _drawing_text(drawing)
            findings, sketch = mark_drawing(drawing, solution), sketch_of(drawing, solution)
        elif run:
            answer, findings = run.answer, _run_findings(run, suits, solution, rubric)
        else:
            headed = [answer for heading, answer in work.answers if heading == method]
            answer = headed[-1] if headed else loose.pop() if loose else None
            findings = [Finding("part-missing", forfeits=share_of())]
            if answer:
                lost = share_of("setup", "choices", "arithmetic")
                findings = [Finding("no-work", forfeits=lost), *bare_answer(answer, solution)]
        findings = weighed(
            findings, Evidence(work, solution, run, answer, len(methods) == 1 and not work.shared)
        )
        points = rubric.points_for(method)
        written += [answer.text] if answer else []
        tableaus = run.tableaus if run else ()
        charged = priced(findings, points, rubric)
        parts.append(Part(method, points, charged, tableaus, tuple(written), sketch=sketch))
    return parts
