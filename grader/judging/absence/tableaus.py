"""Tableaus and rows that may be in the file, though the run lacks them."""

from collections.abc import Sequence

from grader.judging.absence.answers import ENDINGS, of_ending
from grader.judging.evidence import Evidence, unread_file
from grader.marking.findings import STOPPED, Finding
from grader.reading.work import FoundRun


def _of_steps(file: Evidence, run: FoundRun, near: Sequence[int]) -> Finding | None:
    # A table of rough work has three lines: a row, a multiple of another, and their difference.
    height = max(len(file.solution.problem.constraints) + 1, 4)
    width = sum(map(bool, run.marked[-1].rows[0].cells))
    return (
        unread_file(file.work)
        or file.stray(near)
        or file.true_rows(near)
        or file.numbers("tableau", near, width, height)
        or file.picture(near)
    )


def _in_words(file: Evidence, run: FoundRun, after: range) -> Finding | None:
    """Steps may be told by their points: one on the way, and then the optimum."""
    key = file.solution.run
    *on_the_way, optimum = [key.point(step) for step in key.steps[len(run.marked) - 1 :]] or [()]
    ahead = (point for point in on_the_way[1:] if point not in (on_the_way[0], optimum))
    later = [at for at in file.stretch if at >= after.start]
    at = next(filter(None, (file.line_with(point, later) for point in ahead)), None)
    is_reached = at and file.line_with(optimum, [k for k in later if k > at])
    return file.is_it("tableau", at if is_reached else None)


def _of_the_rest(file: Evidence, run: FoundRun, after: range, code: str) -> Finding | None:
    """The steps that would finish it stand before the answer."""

    def start(own: FoundRun) -> set[str]:
        return {own.form.names[j] for j in own.marked[0].basis}

    near = range(after.start, next((at for at in after if at == file.answered_at), after.stop))
    # A run that begins right here, from another basis, may be the rest of this one.
    following = (own for own in file.work.runs if own.marked[0].span.start == near.stop)
    goes_on = any(start(own) != start(run) for own in following)
    # A second phase that needs no pivot may be no more than the objective, written out.
    written_out = file.numbers("tableau", after, 2, 1) if code == "no-phase-two" else None
    return (
        file.is_it("tableau", run.tableaus[-1].span.start if run.unfinished else None)
        or _of_steps(file, run, near)
        or written_out
        or _in_words(file, run, after)
        or file.is_it("tableau", near.stop if goes_on else None)
    )


def of_run(finding: Finding, file: Evidence) -> Finding | None:
    run, code = file.run, finding.code
    assert run is not None
    tableau = run.tableaus[: finding.tableau][-1]
    if code == "no-first-tableau":
        return _of_steps(file, run, file.before(tableau)) or file.stray(range(tableau.span.start))
    if code == "skipped-iteration":
        return _of_steps(file, run, file.before(tableau))
    if code in STOPPED or (code == "wrong-verdict" and finding.forfeits):
        return _of_the_rest(file, run, file.after(tableau), code)
    if code == "unfinished-tableau":
        return file.is_it("tableau", tableau.span.start)
    if code == "no-objective-row":
        near = [*file.before(tableau)[-3:], *file.after(tableau)[:3]]
        return file.numbers("objective", near, 2, 1) or file.picture(near)
    return of_ending(file, file.after(tableau)) if code in ENDINGS else None
