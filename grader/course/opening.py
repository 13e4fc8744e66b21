"""One student's work laid open for a person: its lines, its marks, and what was due."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.course.grading.jobs import Job
from grader.course.inbox.attempts import latest, read_content
from grader.course.inbox.files import Content
from grader.course.overrides.applying import decide
from grader.course.overrides.verdicts import question_key
from grader.fitting.written import WrittenRun, WrittenTableau
from grader.judging.checking import check_source
from grader.lp.numbers import Value, show
from grader.marking.result import Result
from grader.reading.identity import without_task
from grader.reading.pictures.seen import Seen, remembering
from grader.reading.source import Source
from grader.transcript.place import Place


class Opened(NamedTuple):
    """`source` is as the instructor has corrected it, and `result` is after their decisions.
    `due` gives by its place each tableau's true cells, laid out as the student's are.
    `crops` gives by `question_key` the piece of a picture that is asked about, as JPEG."""

    source: Source
    result: Result
    due: dict[Place, list[list[str]]]
    crops: dict[str, bytes]


def read_each(files: Sequence[Content]) -> list[Source]:
    return list(map(read_content, files))


def _due(written: WrittenTableau, run: WrittenRun) -> list[list[str]]:
    """The true tableau at the student's own basis; nothing if that is no basis."""
    whole = len(written.basis) == len(run.form.row_signs) and min(written.basis, default=-1) >= 0
    true = run.form.tableau_at(written.basis) if whole else None
    if true is None:
        return []
    values: dict[int, list[Value]] = {
        row.at: [*(value * written.body_sign for value in own.values()[:-1]), own.values()[-1]]
        for row, own in zip(written.rows, true.rows, strict=True)
    }
    values |= {row.at: [v * row.scale for v in row.meaning.of(true)] for row in written.estimates}
    grid = [list(line.cells) for line in written.grid]
    for at, row in values.items():
        for column, value in zip(written.columns, row, strict=True):
            if column is not None and column < len(grid[at]):
                grid[at][column] = show(value)
    return grid


def _crops(result: Result, source: Source) -> Iterator[tuple[str, bytes]]:
    if asked := [(f, f.crop) for part in result.parts for f in part.findings if f.crop]:
        from grader.reading.pictures.frames import cut_out

        pieces = cut_out([crop for _, crop in asked], source.pictures)
        for (finding, _), piece in zip(asked, pieces, strict=True):
            piece.convert("RGB").save(stream := io.BytesIO(), "JPEG", quality=90)
            yield question_key(finding), stream.getvalue()


def open_work(job: Job, seen: Mapping[str, Seen]) -> Opened:
    """It marks as `mark_student` does, and keeps what that throws away. `seen` is what marking
    saw in the pictures."""
    task = job.paper.task()
    source = latest(job.files, task)[0]
    with remembering(seen):
        marked = check_source(source, task, on_trust=False).result
    decided = decide(marked, job.paper, task, job.overrides, job.late)
    runs = (part.run for part in marked.parts if part.run)
    due = {tableau.place: _due(tableau, run) for run in runs for tableau in run.marked}
    return Opened(without_task(source), decided.result, due, dict(_crops(decided.result, source)))
