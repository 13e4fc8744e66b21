"""Grading a course: from the inbox to the results."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import msgspec

from grader.course.exports import COPY, Export, read_export
from grader.course.frozen import Course, opened
from grader.course.grading.cache import Cache
from grader.course.grading.changes import Change, changes
from grader.course.grading.flags import all_flags
from grader.course.grading.gathering import Last, gathered, last_students
from grader.course.grading.marks import mark_all
from grader.course.grading.results import Results, load_results
from grader.course.inbox.files import Handed
from grader.course.inbox.kept import INDEX, index_of
from grader.course.inbox.lateness import with_lateness
from grader.course.inbox.matching import Matcher
from grader.course.inbox.piles import Sorted, sort_inbox, with_corrections
from grader.course.inbox.receiving import Received, receive
from grader.course.outputs.lms import Uploads, uploads
from grader.course.outputs.publishing import Run, publish
from grader.course.overrides.scope import decisions, with_decisions_noted
from grader.course.settings import changed_settings, dropped_settings, with_rubric
from grader.course.workers import Batch
from grader.errors import InputError
from grader.reading.source import Source
from grader.variants.audit import listed
from grader.wording import Message, say

SECONDS_A_STUDENT = 120


@dataclass(frozen=True, slots=True)
class Graded:
    """`changes` lists each grade that differs from the last run's, and `cause` says
    why. `marked` counts the works that were marked afresh, and `written` lists the class's
    files, which a dry run leaves empty. `settings` has a line for each that the run changed."""

    _results: Results
    changes: tuple[Change, ...]
    marked: int
    written: tuple[Path, ...]
    _causes: Mapping[str, tuple[Message, ...]] = field(default_factory=dict)
    settings: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def cause(self, student: str, lang: str = "en") -> str:
        """Why this student's grade changed."""
        return "; ".join(cause.text(lang) for cause in self._causes.get(student, ()))

    def _is_rescaled(self, student: str) -> bool:
        return any(cause.key == "change.total" for cause in self._causes.get(student, ()))

    def to_json(self) -> dict[str, Any]:
        """What ``graded/results.json`` holds."""
        return dict(msgspec.json.decode(msgspec.json.encode(self._results)))


def _set_aside(inbox: Sorted, new: Collection[str], lang: str) -> Iterator[str]:
    """Of the files that have just come."""
    reasons = {
        "teams-draft": "they are drafts from Teams’ working files",
        "withdrawn": "you have withdrawn the same work",
    }
    for key, reason in reasons.items():
        cause = say(f"review.{key}", lang)
        if paths := [f.path for _, f in inbox.rest if f.path in new and f.cause == cause]:
            yield f"set aside, as {reason}: {listed(paths)}. “override --file” makes one count"


def _warnings(
    course: Course, received: Received, inbox: Sorted, results: Results, export: Export | None
) -> Iterator[str]:
    if stale := [s.label for s in results.students if "lateness-unknown" in s.codes]:
        yield (
            f"held, as their work is newer than the worksheet and may be late: {listed(stale)}. "
            "Give a fresh one with --lms"
        )
    unjudged = any(pile.unjudged for pile in inbox.piles.values())
    if (
        unjudged
        and course.assignment.rubric.late_penalty
        and not (export and export.tells_lateness)
    ):
        yield "Moodle’s zip does not say which work was late; give its worksheet with --lms"
    if absent := [s.label for s in results.students if s.codes & {"not-kept", "partly-kept"}]:
        yield f"earlier work has no copy in the course; give it again: {listed(absent)}"
    new = {file.path for file in received.files if file.arrival > received.stored.downloads}
    yield from _set_aside(inbox, new, course.language)
    counted = {f.student for f in results.files if f.role == "marked" and f.path in new}
    if idle := [
        f.path
        for f in results.files
        if f.role == "superseded" and f.path in new and f.student not in counted and not f.cause
    ]:
        yield f"not marked, as the course has later work by the same student: {listed(idle)}"


def _course_now(
    folder: Path, stored: Course, before: Results | None, rubric: Path | None
) -> Course:
    """The course that this run goes by."""
    attempts = {variant.label: variant.attempt for variant in stored.variants}
    old = before.students if before and before.format == 1 else ()
    resat = any(s.decided and s.attempt != attempts.get(s.label) for s in old)
    course = with_decisions_noted(folder, stored) if rubric or resat else stored
    return with_rubric(course, rubric) if rubric else course


def _export(folder: Path, lms: Path | None) -> Export | None:
    # The export is remembered, so that a later run never leaves an old upload lying about.
    return read_export(lms or folder / COPY) if lms or (folder / COPY).exists() else None


def _last(folder: Path, stored: Course, before: Results | None, afresh: bool) -> Last:
    kept = (folder / INDEX).exists() and not (before and before.format == 1)
    return Last(last_students(before, stored), kept, afresh)


def _dated(received: Received, export: Export | None, fresh: bool, last: Last) -> Received:
    unkept = [s for s in last.students.values() if not last.kept or "not-kept" in s.codes]
    return received._replace(files=with_lateness(received.files, export, fresh, unkept))


def _marked(
    folder: Path,
    course: Course,
    received: Received,
    matcher: Matcher,
    export: Export | None,
    last: Last,
    batch: Batch,
    cache: Cache,
) -> tuple[Run, int]:
    """A run with nothing to upload yet, and how many works were marked afresh."""
    overrides = decisions(folder, course)
    inbox = sort_inbox(received.files, course, matcher, overrides, batch, cache)
    overrides = with_corrections(inbox, course, overrides)
    works, marked = mark_all(folder, course, inbox.piles, overrides, batch, cache)
    flags, dated = all_flags(course, works, batch, cache), bool(export and export.tells_lateness)
    results = gathered(course, received, inbox, works, flags, overrides, last, dated)
    index = index_of(received.stored, received.files, inbox.owners)
    works = {at: w for at, w in works.items() if "not-kept" not in results.students[at].codes}
    nothing = Uploads({}, None, [])
    return Run(folder, course, inbox, works, results, nothing, index, received.given), marked


def survey(
    folder: Path, batch: Batch, cache: Cache, known: Mapping[tuple[str, str], Source | Message]
) -> Run:
    """What grading the kept work would find. `known` gives by name and digest the files that have
    been read already, or why that failed."""

    def recalled(file: Handed) -> Handed:
        own = known.get((file.name, file.digest))
        if isinstance(own, Message):
            return replace(file, refusal=own)
        return replace(file, ready=own) if own else file

    with opened(folder) as course, ExitStack() as stack:
        last, export = _last(folder, course, load_results(folder), False), _export(folder, None)
        matcher = Matcher(course.variants, export.people if export else {})
        received = receive(
            folder, course, None, matcher, export, stack, assignment=None, afresh=False
        )
        received = _dated(received, export, False, last)
        received = received._replace(files=list(map(recalled, received.files)))
        return _marked(folder, course, received, matcher, export, last, batch, cache)[0]


def grade(
    folder: Path,
    submissions: Path | None,
    batch: Batch,
    *,
    lms: Path | None = None,
    column: str | None = None,
    rubric: Path | None = None,
    assignment: str | None = None,
    afresh: bool = False,
    overwrite: bool = False,
    dry_run: bool = False,
) -> Graded:
    """Adds `submissions` to the work that the course keeps, and grades all of it."""
    if afresh and not submissions:
        raise InputError("to start afresh, give the folder or zip to start from")
    with opened(folder) as stored, ExitStack() as stack:
        before = load_results(folder)
        course = _course_now(folder, stored, before, rubric)
        cache, export = Cache(folder, writable=not dry_run), _export(folder, lms)
        matcher = Matcher(course.variants, export.people if export else {})
        received = receive(
            folder,
            course,
            submissions,
            matcher,
            export,
            stack,
            assignment=assignment,
            afresh=afresh,
        )
        if submissions and not received.given and before and before.files:
            cause = "there are no files here, so the earlier results were left alone"
            raise InputError(cause, str(submissions))
        last = _last(folder, stored, before, afresh)
        received = _dated(received, export, bool(lms), last)
        run, marked = _marked(folder, course, received, matcher, export, last, batch, cache)
        inbox, results = run.inbox, run.results
        results.lms_column = column or (before.lms_column if before and export else None)
        try:
            outgoing = uploads(course, inbox, results, before, export, overwrite)
        except InputError as error:
            if lms or column:
                raise
            # An export given long ago must not stop the grading.
            outgoing = Uploads({}, None, [f"nothing was written for the LMS: {error}"])
        run = run._replace(uploads=outgoing)
        written = (
            [] if dry_run else publish(run, before, batch, cache, lms=lms, changed=course != stored)
        )
    changed = list(changes(last.students, results.students))
    warnings = [*_warnings(course, received, inbox, results, export), *outgoing.warnings]
    if dropped := dropped_settings(stored, course):
        warnings.append(
            f"--rubric replaces the whole rubric, so these are back "
            f"at their defaults: {listed(dropped)}"
        )
    return Graded(
        results,
        tuple(change for change, _ in changed),
        marked,
        tuple(written),
        {change.student: causes for change, causes in changed},
        tuple(changed_settings(stored, course)),
        tuple(warnings),
    )
