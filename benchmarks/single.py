"""One process: the solver beside its peers, and one check beside its report."""

import io
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from benchmarks.timing import report, side_by_side
from grader.fitting.run import fit_run
from grader.fitting.truth import truth_of
from grader.judging.checking import check_source
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.marking.submission import mark
from grader.marking.task import Exercise, Task
from grader.methods.solution import solve
from grader.reading.files.detect import read_files
from grader.render.document import Document, Table, flat, flattened
from grader.render.documents import quoting
from grader.render.documents.report import report_blocks
from grader.render.output import pdf_pen
from grader.render.output.pdf import to_pdf
from grader.simulation.student import simulate
from grader.transcript import cells, labels
from grader.variants.dealing import Seat, deal
from grader.variants.dice import Dice
from grader.variants.loading import load_assignment

PARTS = ("graphical", "big-m", "two-phase")


def _problems(name: str, count: int) -> list[Problem]:
    seats = [Seat(1 + k // 50, 1 + k % 50) for k in range(count)]
    return [
        parse_problem(own[0])
        for own in deal(load_assignment(name).assignment, "bench", seats).values()
    ]


def _ceilings(problem: Problem) -> tuple[list[list[int]], list[int], list[int]]:
    """As A, b and c of a minimum with A x <= b."""
    signs = [1 if row.relation == "<=" else -1 for row in problem.constraints]
    pairs = list(zip(signs, problem.constraints, strict=True))
    matrix = [[int(sign * a) for a in row.coefficients] for sign, row in pairs]
    return matrix, [int(sign * row.rhs) for sign, row in pairs], list(map(int, problem.costs))


def solver() -> None:
    from sympy import Matrix
    from sympy.solvers.simplex import linprog

    problems = _problems("three-methods-fair", 500)
    arrays = list(map(_ceilings, problems))
    matrices = [(Matrix([c]), Matrix(a), Matrix(b)) for a, b, c in arrays]

    def ours() -> list[Fraction | None]:
        return [solve(problem).objective for problem in problems]

    def sympy() -> list[object]:
        return [linprog(*own)[0] for own in matrices]

    assert ours() == sympy()
    report("SymPy's linprog over ours, 500 problems", *side_by_side(sympy, ours, rounds=5), least=8)
    try:
        import passagemath_polyhedra  # noqa: F401 (it sets Sage up)
        from sage.numerical.interactive_simplex_method import InteractiveLPProblemStandardForm
    except ImportError:
        print("  Sage: not measured, since passagemath-polyhedra is not installed")
        return

    def sage() -> list[Fraction]:
        forms = [InteractiveLPProblemStandardForm(a, b, [-v for v in c]) for a, b, c in arrays]
        for form in forms:
            form.run_simplex_method()
        return [-Fraction(str(form.final_dictionary().objective_value())) for form in forms]

    assert ours() == sage()
    report("Sage's step-by-step solver over ours", *side_by_side(sage, ours, rounds=2), least=20)


def _plain_pdf(tables: list[list[list[str]]]) -> None:
    from reportlab import platypus

    style = [
        ("FONT", (0, 0), (-1, -1), pdf_pen.FONTS["regular"]),
        ("GRID", (0, 0), (-1, -1), 0.5, "black"),
    ]
    platypus.SimpleDocTemplate(io.BytesIO()).build(
        [platypus.Table(rows, style=style) for rows in tables]
    )


def _forget(*functions: object) -> None:
    """Caches start each round empty, as they do in a fresh run on a class."""
    for function in functions:
        if hasattr(function, "cache_clear"):
            function.cache_clear()


def check() -> None:
    tasks = [Task((Exercise(problem, PARTS),)) for problem in _problems("three-methods-fair", 60)]
    mistakes = [[], [("big-m", "arithmetic")]]
    simulated = (simulate(task, Dice(k), mistakes=mistakes[k % 2]) for k, task in enumerate(tasks))
    works = [(task, own.text.encode()) for task, own in zip(tasks, simulated, strict=True) if own]
    with tempfile.TemporaryDirectory() as name:
        problem, work = Path(name, "problem.txt"), Path(name, "work.txt")
        problem.write_text(str(works[1][0].exercises[0].problem))
        work.write_bytes(works[1][1])
        commands = (["-m", "grader", "check", work, "--problem", problem], ["-c", "import sympy"])
        runs = (
            lambda own=own: subprocess.run([sys.executable, *own], capture_output=True)
            for own in commands
        )
        report("a whole check over importing SymPy", *side_by_side(*runs, rounds=15), most=0.6)

    def reading() -> list:
        _forget(*vars(cells).values(), *vars(labels).values(), fit_run, truth_of)
        return [check_source(read_files([("work.txt", data)]), task) for task, data in works]

    checked = reading()
    results = [own.result for own in checked]

    def marking() -> None:
        _forget(*vars(labels).values(), fit_run)
        for own, (task, _) in zip(checked, works, strict=True):
            mark(own.transcript, task)

    def drawing() -> None:
        _forget(pdf_pen.measured, *vars(quoting).values(), *vars(cells).values())
        for result in results:
            to_pdf(Document("Report", report_blocks(result, "uk")))

    tables = [
        [
            [[flat(cell.text) for cell in row] for row in block.rows]
            for block in flattened(report_blocks(result, "uk"))
            if isinstance(block, Table)
        ]
        for result in results
    ]
    drawing()
    read, marked, drawn, plain = side_by_side(
        reading, marking, drawing, lambda: list(map(_plain_pdf, tables)), rounds=5
    )
    report(
        f"marking a transcript over drawing its report, {len(works)} works", marked, drawn, most=0.5
    )
    report("reading a text file and marking it, over the same", read, drawn, most=1.2)
    report("our report over plain ReportLab's tables", drawn, plain, most=1.5)
