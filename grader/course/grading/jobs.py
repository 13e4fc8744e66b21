"""The work that grading hands out. Each job is a pure function of one student's data."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from msgspec import Struct

from grader.course.grading.copying import traces
from grader.course.grading.own_key import is_own_key
from grader.course.inbox.attempts import latest, read_content
from grader.course.inbox.files import Content
from grader.course.overrides.applying import Decided, Status, decide, remarks, senseless
from grader.course.overrides.confirmed import check_decided
from grader.course.overrides.file import Override
from grader.judging.checking import mark_source
from grader.marking.result import Result, number
from grader.reading.identity import Identity, read_identity
from grader.render.document import Heading, Paragraph
from grader.variants.audit import measure_variant
from grader.variants.variant import Paper
from grader.wording import Message, say


class Job(NamedTuple):
    """`files` are in the order sent. With `printed`, the report is wanted too."""

    paper: Paper
    files: Sequence[Content]
    overrides: Sequence[Override]
    late: bool
    printed: bool


class Marked(Struct):
    """`fields` are those of ``check --json``. `replaced` and `in_doubt` are as in `Counted`.
    `doubts` are the codes and values of flags for the instructor. `withheld` names the shares of
    stages that questions hold back, before any decision."""

    status: Status
    fields: dict[str, Any]
    replaced: list[int]
    in_doubt: dict[int, list[int]]
    withheld: list[str]
    unread: list[str]
    pictured: bool
    doubts: list[tuple[str, dict[str, str]]]
    traces: list[str]
    difficulty: tuple[int, int]


def identify(content: Content) -> Identity:
    return read_identity(read_content(content))


def _report(paper: Paper, decided: Decided, notes: Sequence[Message]) -> bytes:
    from grader.render.documents.paper import document
    from grader.render.documents.report import points_text, report_blocks
    from grader.render.documents.templates import Blocks
    from grader.render.output.pdf import to_pdf

    lang, result, score = paper.lang, decided.result, decided.score
    key = "report.provisional" if result.needs_review else "report.score"
    headline = say(key, lang, score=points_text(score, lang), most=points_text(paper.total, lang))
    given = score / paper.total if decided.total_set and paper.total else None
    body = report_blocks(result, lang, [note.text(lang) for note in notes], headline, given)
    if score and not result.score:
        # The instructor has scored work in which nothing could be read, so there is nothing to fix.
        body = [Heading(headline, 1), *(Paragraph(note.text(lang)) for note in notes)]
    return to_pdf(document("report.j2", paper, body=Blocks(body)))


def _withheld(result: Result) -> list[str]:
    """In terms that no rubric and no file's name alters."""
    names = (
        f"{part.problem} {part.method} {stage} {share}"
        for part in result.parts
        for finding in part.findings
        for stage, share in finding.forfeits.items()
        if finding.severity == "review" and share
    )
    return sorted(set(names))


def mark_student(job: Job) -> tuple[Marked, bytes]:
    """The marks and the report."""
    paper, files, task = job.paper, job.files, job.paper.task()
    source, replaced, in_doubt = latest(files, task)
    checked = check_decided(source if files else None, task, job.overrides)
    marked = checked.result
    decided = decide(marked, paper, task, job.overrides, job.late)
    result, notes = decided.result, list(remarks(decided, paper, job.overrides, job.late))
    if replaced:
        notes.insert(
            0, Message("report.superseded", {"files": ", ".join(files[k][0] for k in replaced)})
        )
    doubts = [("idle-waiver", {"code": code}) for code in decided.idle]
    doubts += senseless(job.overrides, paper)
    if is_own_key(source):
        doubts.append(("own-key", {}))
    unread = {file: cause.text(paper.lang) for file, cause in source.unread}
    fields = result.to_json(paper.lang) | {
        "score": number(decided.score),
        "max_score": number(paper.total),
    }
    hardness = [own.difficulty for own in measure_variant(paper.assignment, paper.variant)]
    astray = any(
        f.severity in ("error", "review") and f.tableau in (1, None)
        for p in marked.parts
        for f in p.findings
    )
    outcome = Marked(
        decided.status,
        fields,
        replaced,
        in_doubt,
        _withheld(marked),
        [f"{file}: {cause}" for file, cause in unread.items()],
        any(picture.data for picture in source.pictures),
        doubts,
        traces(checked) if astray else [],
        (
            sum(own.pivots for own in hardness),
            max((own.denominator for own in hardness), default=1),
        ),
    )
    return outcome, _report(paper, decided, notes) if job.printed else b""


def best_fit(job: tuple[Sequence[Content], Sequence[Paper]]) -> int:
    """Which paper the work answers best: the first, the student's own, unless another clearly."""
    files, papers = job
    results = [
        mark_source(latest(files, task)[0], task) for task in (paper.task() for paper in papers)
    ]

    def merit(k: int) -> Fraction:
        parts = (part for part in results[k].parts if part.method != "theory")
        return sum((part.score for part in parts), Fraction(0))

    def misread(k: int) -> int:
        codes = ("other-problem", "other-region", "miscopied", "infeasible-vertex", "not-a-corner")
        return sum(f.code in codes for part in results[k].parts for f in part.findings)

    best = max(range(len(papers)), key=merit)
    return best if misread(best) < misread(0) and misread(best) < 2 else 0
