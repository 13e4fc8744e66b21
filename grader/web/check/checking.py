"""One self-check. It runs in a worker, and only what a student may see comes back."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from grader.course.inbox.attempts import latest
from grader.course.inbox.files import Content
from grader.errors import InputError
from grader.judging.guesses import self_checked
from grader.reading.source import Source
from grader.render.documents.report import report_blocks
from grader.render.output.html import to_html
from grader.variants.packing import SelfCheck
from grader.web.check.progress import progress_of
from grader.web.check.read_back import read_back
from grader.web.check.working_out import worked_out

# The static site runs this module in a browser, which has no msgspec.
if TYPE_CHECKING:
    from grader.variants.variant import Paper

MOST_FILES = 10
SECONDS_A_CHECK = 30


def _is_transcript(source: Source) -> bool:
    return bool(source.transcripts) and not (source.lines or source.pictures or source.unread)


def marked(source: Source, check: SelfCheck) -> dict[str, Any]:
    """As ``grade`` marks it. A transcript also gets its progress, and other work its reading."""
    task, depth, lang = check
    for file, cause in source.unread:
        if cause.key == "transcript.fault":
            raise InputError(cause, file)
    found = self_checked(source, task, on_trust=False)
    result = found.result.for_student(depth)
    told = result.to_json(lang) | {"html": str(to_html(report_blocks(result, lang), lang))}
    if _is_transcript(source):
        return told | {"progress": progress_of(found.result, found.transcript, check)}
    return told | read_back(found, depth, lang)


def checked(check: SelfCheck, files: Sequence[Content]) -> dict[str, Any]:
    return marked(latest(files, check.task)[0], check)


ACTIONS: dict[str, Callable[[SelfCheck, Sequence[Content]], dict[str, Any]]] = {
    "check": checked,
    "work-out": worked_out,
}
"""What the page may ask of its files, by route. The static site answers from the same table."""


def answered(action: str, paper: "Paper", files: Sequence[Content]) -> dict[str, Any]:
    return ACTIONS[action](SelfCheck(paper.task(), paper.assignment.self_check, paper.lang), files)


def handout(paper: "Paper", kind: str) -> bytes:
    from grader.forms.sheet import answer_sheet
    from grader.render.documents.paper import paper_document
    from grader.render.output.pdf import to_pdf

    return to_pdf(paper_document(paper)) if kind == "pdf" else answer_sheet(paper)
