"""Marking every student's pile, doing again only what has changed."""

import hashlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.course.frozen import Course, file_stem
from grader.course.grading.cache import Cache
from grader.course.grading.jobs import Job, Marked, mark_student
from grader.course.inbox.piles import Pile, failure
from grader.course.overrides.file import Override
from grader.course.overrides.scope import in_force
from grader.course.storage import write_whole
from grader.course.workers import Batch
from grader.reading.pictures.seen import Seen, remembering
from grader.variants.variant import Paper


class Stored(NamedTuple):
    marked: Marked
    report_digest: str


@dataclass(slots=True)
class Work:
    """A student with something to mark. `report` is where their PDF is until the run ends."""

    paper: Paper
    pile: Pile
    overrides: Sequence[Override]
    late: bool
    marked: Marked
    report: Path

    @property
    def report_name(self) -> str:
        return report_name(self.paper)


def report_name(paper: Paper) -> str:
    return f"graded/{file_stem(paper.variant)}.pdf"


def _digest(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return "absent"


def _students(
    course: Course, piles: Mapping[int, Pile], overrides: Sequence[Override]
) -> Iterator[tuple[int, Paper, Pile, list[Override], bool]]:
    decisions = defaultdict(list)
    for override in overrides:
        decisions[override.student].append(override)
    for at, variant in enumerate(course.variants):
        pile = piles.get(at, Pile())
        own = [o for o in decisions[variant.label] if in_force(o, variant)]
        if pile.files or any(o.settles or o.answer or o.transcript for o in own):
            tardy = [pile.late, *(o.late for o in own if o.late is not None)][-1]
            yield at, course.paper(variant), pile, own, tardy


def _mark_knowing(given: tuple[Job, Mapping[str, Seen]]) -> tuple[Marked, bytes, dict[str, Seen]]:
    """Takes what was seen in the student's pictures before, and gives what is seen now."""
    job, known = given
    with remembering(known) as seen:
        return *mark_student(job), seen


def mark_all(
    folder: Path,
    course: Course,
    piles: Mapping[int, Pile],
    overrides: Sequence[Override],
    batch: Batch,
    cache: Cache,
) -> tuple[dict[int, Work], int]:
    """Each student's work by their position, and how many were marked afresh."""
    done, waiting = {}, []
    for at, paper, pile, own, tardy in _students(course, piles, overrides):
        key = cache.key(
            "marks",
            paper,
            [(f.name, f.digest, f.refusal and f.refusal.key) for f in pile.files],
            own,
            tardy,
        )
        cache.pictures_key(paper.variant.label)  # Kept, though this run may not need it.
        stored = cache.get(key, Stored)
        places = (folder / report_name(paper), cache.path(key, ".pdf"))
        report = next(
            (
                p
                for p in places
                if stored and (_digest(p) == stored.report_digest or not cache.writable)
            ),
            None,
        )
        if stored and report:
            done[at] = Work(paper, pile, own, tardy, stored.marked, report)
        else:
            waiting.append((at, key, pile, Job(paper, (), own, tardy, cache.writable)))
    jobs = (
        (
            job._replace(files=[file.content() for file in pile.files]),
            cache.pictures(job.paper.variant.label),
        )
        for _, _, pile, job in waiting
    )
    futures = batch.futures("Marking", _mark_knowing, jobs, len(waiting))
    for (at, key, pile, job), future in zip(waiting, futures, strict=True):
        if error := future.exception():
            # Not kept under this key, so the next run tries the files again.
            pile.files = [replace(file, refusal=failure(error)) for file in pile.files]
            marked, pdf = mark_student(job._replace(files=[file.content() for file in pile.files]))
        else:
            marked, pdf, seen = future.result()
            if seen:
                cache.put(cache.pictures_key(job.paper.variant.label), seen)
        if cache.writable:
            write_whole(cache.path(key, ".pdf"), pdf)
        if not error:
            cache.put(key, (marked, hashlib.sha256(pdf).hexdigest()))
        done[at] = Work(job.paper, pile, job.overrides, job.late, marked, cache.path(key, ".pdf"))
    return dict(sorted(done.items())), len(waiting)
