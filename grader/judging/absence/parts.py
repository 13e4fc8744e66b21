"""A whole part that may be in the file, though no work by its method was found."""

from dataclasses import replace

from grader.judging.absence.drawings import of_substitution, of_vertices
from grader.judging.evidence import Evidence, doubt, unread_file
from grader.marking.findings import Finding


def of_whole_part(file: Evidence) -> Finding | None:
    own, headed = file.stretch, file.solution.method in file.headed
    if file.solution.method == "graphical":
        # The drawing stands before its answer.
        above = (at for at in reversed(own) if at <= (file.answered_at or 0))
        found = file.picture([*above, *own]) or of_vertices(file, 2) or of_substitution(file, 2)
    else:
        found = file.stray(own) or file.true_rows(own) or file.picture(own)
        found = found or file.stray(file.work.strays)
    # The statement, copied out twice, has a line of numbers for each constraint and a few more.
    stated = 2 * len(file.solution.problem.constraints) + 4
    spare = 2 if headed and not file.answer else stated
    unread = file.numbers("work", own, 2, spare) if headed or file.alone else None
    return unread_file(file.work) or found or doubt(file.work) or unread


def of_other_method(file: Evidence) -> Finding | None:
    """The method is told by the objective rows, so these must have been understood."""
    run = file.run
    assert run is not None
    start, last = run.tableaus[0].span.start, run.tableaus[-1]
    near = [at for at in file.stretch if not start <= at < last.span.stop]
    # The same steps by another method have the same rows, so any table with them may be it.
    again = replace(file, run=None).true_rows(near) if file.stray(near) else None
    earlier = file.stray(file.before(run.tableaus[0]))
    found = unread_file(file.work) or again or earlier or file.picture(file.after(last))
    return found or file.is_it("work", None if run.is_understood else start)
