"""Writing a run's results. Nothing moves into ``graded/`` until all of it is ready."""

import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from pathlib import Path
from typing import NamedTuple

from grader.course import frozen
from grader.course.exports import COPY
from grader.course.frozen import Course, encoded
from grader.course.grading import results
from grader.course.grading.cache import Cache
from grader.course.grading.flags import titled
from grader.course.grading.marks import Work
from grader.course.grading.results import Results, Student
from grader.course.inbox.files import Handed
from grader.course.inbox.kept import INDEX, Index, stage_received
from grader.course.inbox.piles import Sorted
from grader.course.outputs.gradebook import gradebook_csv, gradebook_rows, gradebook_xlsx
from grader.course.outputs.lms import Uploads
from grader.course.outputs.review import Case, review_page
from grader.course.outputs.summary import summary_pdf
from grader.course.outputs.uploads import CANVAS, FEEDBACK, WORKSHEET, write_feedback
from grader.course.storage import Staging, writing
from grader.course.workers import Batch
from grader.wording import say


class Run(NamedTuple):
    """`given` are the files that came in this run, and `kept` is what the course is to keep."""

    folder: Path
    course: Course
    inbox: Sorted
    works: Mapping[int, Work]
    results: Results
    uploads: Uploads
    kept: Index
    given: Sequence[Handed]


def _uploads(run: Run, staging: Staging) -> Iterator[str]:
    for name, data in run.uploads.files.items():
        staging.add(name, data)
        yield name
    if run.uploads.feedback is not None:
        reports = (
            (run.results.students[at].name, own, run.works[at].report)
            for own, at in run.uploads.feedback.items()
            if at in run.works
        )
        with writing(run.folder / FEEDBACK), staging.add(FEEDBACK, b"").open("wb") as stream:
            write_feedback(stream, reports)
        yield FEEDBACK


def _causes(student: Student, work: Work | None, lang: str) -> list[str]:
    findings = (f for part in student.parts for f in part["findings"] if f["severity"] == "review")
    causes = [*dict.fromkeys(finding["message"] for finding in findings)]
    if work and not causes and not work.overrides and not work.marked.pictured:
        causes += [say("review.unread", lang, file=text) for text in work.marked.unread]
    looked = work and any(o.settles for o in work.overrides)
    return causes + [
        f.message
        for f in student.flags
        if not (looked and f.code in ("copied", "identical", "own-key"))
    ]


def _command(student: Student) -> str:
    if "lateness-unknown" in student.codes:
        return "lp-grader grade COURSE --lms WORKSHEET"
    if student.awaited or "lost" in student.codes:
        return "lp-grader grade COURSE SUBMISSIONS"
    return f"lp-grader override COURSE {student.label} --score N"


def _cases(run: Run) -> Iterator[Case]:
    lang, course = run.course.language, run.course
    names = {variant.label: titled(variant) for variant in course.variants}
    for at, student in enumerate(run.results.students):
        work = run.works.get(at)
        if (causes := _causes(student, work, lang)) or (work and work.marked.pictured):
            yield Case(
                names[student.label],
                causes,
                work.pile.files if work else (),
                course.paper(course.variants[at]),
                _command(student),
                work.overrides if work else (),
            )
    for handed, file in run.inbox.rest:
        if file.role == "unmatched":
            likely = say(
                "review.candidates", lang, students="; ".join(names[own] for own in file.candidates)
            )
            causes = [file.cause or "", *[likely] * bool(file.candidates)]
            yield Case(
                file.path, causes, [handed], None, "lp-grader override COURSE STUDENT --file FILE"
            )


def _keep_history(folder: Path, staging: Staging, fresh: Mapping[str, bytes]) -> None:
    """The last results, any gradebook that a person may have typed into, and reports that go."""
    with writing(folder / "graded"):
        old = {name: (folder / name).read_bytes() for name in fresh if (folder / name).exists()}
    if any(fresh[name] != data for name, data in old.items()):
        stamp = time.strftime("graded/history/%Y-%m-%d_%H-%M-%S")
        place = next(p for k in count() if not (folder / (p := stamp + f"_{k}" * bool(k))).exists())
        for name, data in old.items():
            staging.add(f"{place}/{Path(name).name}", data)


def publish(
    run: Run,
    before: Results | None,
    batch: Batch,
    cache: Cache,
    *,
    lms: Path | None,
    changed: bool,
) -> list[Path]:
    """Returns the class's own files. `changed` says that the course itself is to be stored."""
    folder, lang, students = run.folder, run.course.language, run.results.students
    difficulty = {work.paper.variant.label: work.marked.difficulty for work in run.works.values()}
    summary = batch.executor.submit(summary_pdf, run.course.title, students, difficulty, lang)
    rows = gradebook_rows(run.course, students)
    books = {
        "graded/gradebook.xlsx": gradebook_xlsx(rows, lang),
        "graded/gradebook.csv": gradebook_csv(rows, lang),
    }
    record = encoded(run.results)
    earlier = (
        {f"graded/{Path(s.report).name}" for s in before.students if s.report} if before else set()
    )
    gone = earlier - {f"graded/{s.report}" for s in students}
    with Staging(folder) as staging:
        fresh = books | {results.FILE: record, INDEX: encoded(run.kept)}
        _keep_history(folder, staging, fresh | dict.fromkeys(gone, b""))
        # What the results rest on goes first, so that a kill leaves nothing out with no record.
        if changed:
            staging.add(frozen.FILE, encoded(run.course), durable=True)
        stage_received(staging, run.kept, run.given)
        for name, data in books.items():
            staging.add(name, data)
        uploads = list(_uploads(run, staging))
        staging.add(
            "graded/review.html",
            review_page(run.course.title, list(_cases(run)), lang, batch, cache),
        )
        staging.add("graded/summary.pdf", summary.result())
        for work in run.works.values():
            if work.report != folder / work.report_name:
                staging.adopt(work.report_name, work.report)
        if lms:
            staging.add(COPY, lms.read_bytes())
        staging.add(results.FILE, record, durable=True)
        staging.commit(gone | ({WORKSHEET, FEEDBACK, CANVAS} - set(uploads)))
    cache.sweep()
    return [
        folder / name for name in (*books, "graded/review.html", "graded/summary.pdf", *uploads)
    ]
