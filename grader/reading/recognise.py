"""From the lines of a submission to the work that they hold for a known problem.

Tableaus are found first, by their numbers. The text between them is then searched for the answers
and the graphical part. Here a data table and rough work are passed over:

>>> from grader.lp.problem_text import parse_problem
>>> from grader.reading.files.detect import read_files
>>> text = '''wood | 2 | 1 | 5
... price | 3 | 1 |
...
... s | 2 | 1 | 1 | 5
... E | -3 | -1 | 0 | 0
...
... halved | 1 | 1/2 |
...
... x1 | 1 | 1/2 | 1/2 | 5/2
... E | 0 | 1/2 | 3/2 | 15/2
... x1 = 5/2, z = 15/2'''
>>> problem = parse_problem("max z = 3x1 + x2\\n2x1 + x2 <= 5")
>>> (run,) = read_work(read_files([("work", text.encode())]), problem).runs
>>> [tableau.place.row for tableau in run.tableaus], run.form.names, run.answer.text
([4, 9], ('x1', 'x2', 's'), 'x1 = 5/2, z = 15/2')
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.lp.numbers import ZERO
from grader.lp.problem import Method, Problem
from grader.lp.standard_form import NO_COLUMN
from grader.reading.claims import Answer, Reached, Stretch
from grader.reading.prose.stretches import find_answer, find_drawing
from grader.reading.source import Source, Unread
from grader.reading.tableaus.runs import find_runs
from grader.reading.tableaus.shared_cells import parted_cells
from grader.reading.tableaus.side_by_side import stacked
from grader.reading.work import FoundRun, Work
from grader.transcript.cells import read_cell
from grader.transcript.labels import Names, method_named
from grader.transcript.loading import MOST_TABLEAUS
from grader.transcript.place import Line
from grader.wording import Message

# How many lines after another problem's tableaus its answer is looked for.
NEAR_A_STRANGER = 30


def _reached(run: FoundRun) -> Reached:
    values, last = [ZERO] * len(run.form.columns), run.tableaus[-1]
    for row in last.rows:
        if row.basic != NO_COLUMN and (cell := row.cells[-1]) and isinstance(cell.value, Fraction):
            values[row.basic] = cell.value
    point = run.form.point(values)
    named = dict(zip(run.form.names, values, strict=True))
    return Reached(point, run.form.problem.objective_at(point), named)


def _remarks(run: FoundRun, lines: Sequence[Line]) -> Iterator[Line]:
    """The words beside the last tableau, where a column of remarks may hold the verdict."""
    last = run.tableaus[-1]
    edge = max(k for k in last.columns if k is not None) + 1
    for line in (lines[at] for at in last.span):
        beside = [cell for cell in line.cells[edge:] if cell]
        if any(len(cell.split()) > 1 and not read_cell(cell).is_number for cell in beside):
            yield Line(tuple(beside), line.place._replace(column=line.place.column + edge))


def _concluded(
    run: FoundRun, after: list[Line], lines: Sequence[Line], problem: Problem
) -> FoundRun:
    answer, closing = find_answer([*_remarks(run, lines), *after], problem, _reached(run))
    rivals = tuple(replace(rival, answer=answer, closing=closing) for rival in run.rivals)
    return replace(run, answer=answer, closing=closing, rivals=rivals)


def _following(run: FoundRun, after: dict[int, list[Line]], lines: list[Line]) -> list[Line]:
    end = run.tableaus[-1].span.stop
    return after.get(end, lines[end : end + NEAR_A_STRANGER])


def _bare_answers(
    stretches: Sequence[Stretch], runs: Sequence[FoundRun], problem: Problem
) -> Iterator[tuple[Method | None, Answer]]:
    """Those under a heading that has no run."""
    parts: list[tuple[Method | None, list[Line]]] = []
    for lines, after_run in stretches:
        own: list[tuple[Method | None, list[Line]]] = [(None, [])]
        for line in lines:
            if (heading := method_named(line.text)) and heading != own[-1][0]:
                own.append((heading, []))
            own[-1][1].append(line)
        parts += own[after_run:]
    passed = {"graphical", *(run.heading for run in runs), *[None] * bool(runs)}
    for heading, lines in parts:
        if heading not in passed and (answer := find_answer(lines, problem, None)[0]):
            yield heading, answer


def _refused(source: Source, files: Sequence[str]) -> Source:
    """Without the files that have too many tableaus, and saying so."""
    cause = Message("reading.tableaus", {"limit": MOST_TABLEAUS})
    lines = tuple(line for line in source.lines if line.place.file not in files)
    return replace(source, lines=lines, unread=(*source.unread, *(Unread(f, cause) for f in files)))


def read_work(source: Source, problem: Problem) -> Work:
    names = Names(problem)
    lines = parted_cells(stacked(source.lines, names), names)
    runs, asides, strays, too_long = find_runs(lines, problem, names)
    if too_long:
        return read_work(_refused(source, too_long), problem)
    # Another problem's tables do not part the text: they may be no tableaus at all.
    own = [run for run in runs if run.is_own]
    ends = [0, *(run.tableaus[-1].span.stop for run in own)]
    starts = [*(run.tableaus[0].span.start for run in own), len(lines)]
    stretches = [
        Stretch(lines[low:high], bool(low)) for low, high in zip(ends, starts, strict=True)
    ]
    after = {end: stretch.lines for end, stretch in zip(ends, stretches, strict=True)}
    runs = [
        _concluded(run, _following(run, after, lines), lines, problem)
        for run in runs
        if run not in asides
    ]
    answers = tuple(_bare_answers(stretches, runs, problem))
    drawing = find_drawing(stretches, problem)
    return Work(source, tuple(runs), drawing, answers, tuple(strays), tuple(lines))
