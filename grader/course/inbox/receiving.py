"""Taking a download into the course: what is this assignment's joins what is kept."""

from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from grader.course.exports import Export
from grader.course.frozen import Course
from grader.course.inbox.collecting import collect
from grader.course.inbox.downloads import of_assignment, refuse_teams
from grader.course.inbox.files import Handed
from grader.course.inbox.kept import Index, kept_files, load_index, with_download
from grader.course.inbox.matching import Matcher


class Received(NamedTuple):
    """`files` is all that is to be graded, and `given` what of it came now. `others` are other
    assignments' files. `stored` is as it was before, but for the assignment's name."""

    stored: Index
    files: list[Handed]
    given: list[Handed]
    others: list[Handed]


def receive(
    folder: Path,
    course: Course,
    submissions: Path | None,
    matcher: Matcher,
    export: Export | None,
    stack: ExitStack,
    *,
    assignment: str | None,
    afresh: bool,
) -> Received:
    """Nothing is written. `stack` keeps the download open."""
    index = load_index(folder, course)
    known = {file.digest for file in index.files}
    found = collect(submissions, folder, stack, matcher, known) if submissions else []
    wanted = assignment or ("" if afresh else index.assignment)
    index.assignment, given, others = of_assignment(found, matcher.book, wanted, course.title)
    refuse_teams(given, matcher, export.teams() if export else ())
    files = with_download(kept_files(folder, index), given, index.downloads + 1, afresh)
    return Received(index, files, given, others)
