"""Which of the runs and answers that were found belongs to which of the methods asked for."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from grader.lp.problem import METHODS, Method, Problem
from grader.lp.standard_form import standard_form
from grader.marking.graphical.part import Graphical
from grader.marking.rubric import Rubric, priced
from grader.marking.setting import solution_by
from grader.marking.tableaus.part import is_by, run_findings
from grader.marking.tableaus.walk import Walk
from grader.reading.claims import Answer
from grader.reading.drafts.draft import Found
from grader.reading.drafts.graphical import drawing_text
from grader.reading.drafts.tableaus import run_text
from grader.reading.work import FoundRun, Work
from grader.transcript.labels import method_named

MOST_TRIES = 6


def _is_drawn(found: Found, beside_runs: bool) -> bool:
    work, drawing = found.work, found.work.drawing
    if not drawing:
        return False
    own = Graphical(drawing_text(drawing, found), solution_by(found.problem, "graphical"))
    if own.is_foreign:
        return False
    if not beside_runs or any(method_named(line.text) == "graphical" for line in work.lines):
        return True
    # Beside tableaus, a vertex or two may be named only to check them.
    valued = sum(bool(vertex.objective) for vertex in drawing.vertices)
    return bool(drawing.lines) or 2 * valued > len(own.region.vertices)


def methods_found(found: Found) -> list[Method]:
    """The parts that the work itself shows, for a check with none named."""
    work = found.work
    best = max((run.fit for run in work.runs), default=0)
    runs = [run for run in work.runs if 2 * run.fit >= best]
    runs = [run for run in runs if run.fit == 1 or not Walk(run).foreign]
    drawn = _is_drawn(found, bool(runs))
    if not runs and not drawn:
        runs, drawn = list(work.runs), bool(work.drawing)
    methods: list[Method] = ["graphical"] if drawn else []
    for run in runs:
        if run.style == "either":
            methods.append(run.heading or ("big-m" if "two-phase" in methods else "two-phase"))
        else:
            methods.append((run.heading or run.style) if run.style == "simplex" else run.style)
    methods += [heading for heading, _ in work.answers if heading]
    fallback: Method = "two-phase" if standard_form(found.problem).artificials else "simplex"
    return list(dict.fromkeys(methods)) or [fallback]


def _numbers(run: FoundRun) -> list[list[str]]:
    return [[line.text for line in tableau.grid] for tableau in run.tableaus]


def _likeness(run: FoundRun, method: Method) -> tuple[int, ...]:
    """How nearly it starts as this problem does, give or take a slip; and how whole it is."""
    first = run.marked[0]
    miscopied = run.truth.misfit([row.cells for row in first.rows], first.basis)
    ended = len(run.marked) > 1 or bool(run.answer and "optimal" not in run.answer.verdicts)
    own = run.heading == method, run.style == method, ended
    return -max(0, miscopied - 1), run.fit > Fraction(1, 2), *own


def _path(run: FoundRun) -> tuple[object, ...]:
    """Its first tableau's numbers, and its pivots. Tries that share these are one solution."""
    start = [[cell and cell.value for cell in row.cells] for row in run.marked[0].every_row]
    return str(start), *(frozenset(run.form.names[j] for j in t.basis) for t in run.marked)


def _meant(runs: Sequence[FoundRun], method: Method, problem: Problem, rubric: Rubric) -> FoundRun:
    """Among several tries on these constraints, the fullest. Of one solution done over again, the
    last stands. What is left are solutions of different things, as when both extremes are found or
    a cost is changed, and this problem's is the one that marks best."""
    most = max(_likeness(run, method) for run in runs)
    alike = {_path(run): run for run in runs if _likeness(run, method) == most}
    tries = list(alike.values())[-MOST_TRIES:]
    if len(tries) == 1:
        return tries[0]
    solution = solution_by(problem, method)

    def loss(run: FoundRun) -> tuple[Fraction, bool]:
        """Of two that lose alike, one that ends at the other extreme was seeking that."""
        by_method = is_by(method, run, run.heading, problem)
        findings = run_findings(run, run_text(run, method), solution, rubric, by_method)
        lost = sum((f.points for f in priced(findings, Fraction(100), rubric)), Fraction(0))
        return lost, run.truth.outcome(run.tableaus[-1].basis, -1) == "optimal"

    return min(reversed(tries), key=loss)


def _runs(found: Found, asked: Sequence[Method]) -> dict[str, FoundRun]:
    """First each method takes a run that is by it, and then any other. No run serves twice."""
    problem, spare = found.problem, list(found.work.runs)
    # The plain method accepts any run, so it chooses after the dual one.
    methods = sorted((m for m in asked if m != "graphical"), key=lambda m: m != "dual-simplex")
    best = max((run.fit for run in spare), default=0)
    chosen: dict[str, FoundRun] = {}

    def is_under(run: FoundRun, method: Method) -> bool:
        return run.heading in (method, None) or len(methods) == 1

    def suits(run: FoundRun, method: Method) -> bool:
        taken = [_numbers(own) for own in chosen.values() if own.style != "simplex"]
        if not is_by(method, run, run.heading, problem) or _numbers(run) in taken:
            return False
        return is_under(run, method) or run.style == method

    def may_serve(run: FoundRun, method: Method) -> bool:
        return is_under(run, method) and bool(run.heading or 2 * run.fit >= best)

    for rule in (suits, may_serve):
        for method in (own for own in methods if own not in chosen):
            if fitting := [run for run in spare if rule(run, method)]:
                chosen[method] = _meant(fitting, method, problem, found.setting.rubric)
                spare = [run for run in spare if run is not chosen[method]]
    return chosen


def _bare_answers(work: Work, methods: Sequence[Method]) -> dict[str, Answer]:
    """The last under each method's heading. One under no heading serves once."""
    loose = [answer for heading, answer in work.answers if heading is None and not work.runs]
    answers: dict[str, Answer] = {}
    for method in methods:
        if headed := [answer for heading, answer in work.answers if heading == method]:
            answers[method] = headed[-1]
        elif loose:
            answers[method] = loose.pop()
    return answers


def dealt_out(found: Found) -> Found:
    methods, drawing = [own for own in METHODS if own in found.asked], found.work.drawing
    runs = _runs(found, methods)
    served = {*runs, "graphical"} if drawing and drawing.says_something else set(runs)
    answers = _bare_answers(found.work, [own for own in methods if own not in served])
    return replace(found, runs=runs, answers=answers)
