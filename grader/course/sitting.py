"""A course held open while a person decides about it.

Where the class stands is always found by the code that ``grade`` runs, from the files on disk, so
the two cannot differ. It is quick because marks and the text of opened files stay in memory.
"""

import threading
from collections import OrderedDict
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from grader.course import frozen
from grader.course.exports import COPY
from grader.course.grading import results, run
from grader.course.grading.cache import Cache, fingerprint
from grader.course.grading.jobs import Job
from grader.course.grading.marks import Work
from grader.course.inbox.attempts import read_content
from grader.course.inbox.files import RECEIVED, Handed
from grader.course.inbox.kept import INDEX
from grader.course.inbox.piles import failure
from grader.course.opening import Opened, open_work, read_each
from grader.course.outputs.publishing import Run
from grader.course.overrides import file as overrides
from grader.course.workers import Batch
from grader.reading.source import Source
from grader.wording import Message

T = TypeVar("T")
MOST_HELD = 24
"""Files, and opened works, with all their pictures."""
MOST_AHEAD = 8
_FAILURES = ("reading.too-slow", "reading.crashed")
_WATCHED = (frozen.FILE, overrides.FILE, RECEIVED, INDEX, COPY, results.FILE)


class _Memory(Cache):
    """The course's cache, with what is new kept here instead of on disk."""

    def __init__(self, course: Path) -> None:
        super().__init__(course, writable=False)
        self.new: dict[str, bytes] = {}

    def get(self, key: str, kind: type[T]) -> T | None:
        if key in self.new:
            return msgspec.json.decode(self.new[key], type=kind)
        return super().get(key, kind)

    def put(self, key: str, value: object) -> None:
        self.new[key] = msgspec.json.encode(value)


def _hold(held: OrderedDict[Any, T], key: object, value: T) -> None:
    held[key] = value
    held.move_to_end(key)
    while len(held) > MOST_HELD:
        held.popitem(last=False)


class Sitting:
    """Hold `lock` to write to the course. Opening a work needs none, so it never delays that."""

    def __init__(self, folder: Path, batch: Batch) -> None:
        self.folder, self.batch, self.lock = folder, batch, threading.RLock()
        self.warnings: tuple[str, ...] = ()
        self._cache, self._holding = _Memory(folder), threading.Lock()
        self._read: OrderedDict[tuple[str, str], Source] = OrderedDict()
        self._failed: dict[tuple[str, str], Message] = {}
        self._opened: OrderedDict[str, Opened] = OrderedDict()
        self._surveyed: tuple[object, Run] | None = None
        self._published: object = None
        self._turns: dict[str, threading.Lock] = {}
        self._reader = ThreadPoolExecutor(1)
        self._ahead: list[Future[Opened]] = []

    def stamp(self) -> object:
        """Differs once the course has been changed, here or at the command line."""
        found = (path.stat() for name in _WATCHED if (path := self.folder / name).exists())
        return [(own.st_ino, own.st_mtime_ns, own.st_size) for own in found]

    def now(self) -> Run:
        """What ``grade`` would find. Nothing is written."""
        with self.lock:
            stamp = self.stamp()
            if not self._surveyed or self._surveyed[0] != stamp:
                with self._holding:
                    known: dict[tuple[str, str], Source | Message] = {**self._read, **self._failed}
                found = run.survey(self.folder, self.batch, self._cache, known)
                self._surveyed = stamp, found
                # A file that hangs its reader must not do so again at every decision.
                self._failed |= {
                    (file.name, file.digest): file.refusal
                    for pile in found.inbox.piles.values()
                    for file in pile.files
                    if file.refusal and file.refusal.key in _FAILURES
                }
            return self._surveyed[1]

    @property
    def is_published(self) -> bool:
        return self._published == self.stamp()

    def grade(self, submissions: Path | None = None, **options: Any) -> run.Graded:
        with self.lock:
            graded = run.grade(self.folder, submissions, self.batch, **options)
            if not options.get("dry_run"):
                self._published, self.warnings = self.stamp(), graded.warnings
            return graded

    def publish(self) -> None:
        """Brings ``graded/`` up to date with every decision."""
        with self.lock:
            if not self.is_published:
                self.grade()

    def source(self, file: Handed) -> Source:
        """The file as it was read, with no correction."""
        key = file.name, file.digest
        if file.refusal or key in self._failed:
            return read_content((file.name, file.refusal or self._failed[key]))
        if (found := self._read.get(key)) is None:
            future = self.batch.executor.submit(read_each, [replace(file, mends=()).content()])
            if error := future.exception():
                self._failed[key] = failure(error)
                return self.source(file)
            (found,) = future.result()
        with self._holding:
            _hold(self._read, key, found)
        return found

    def _ready(self, files: Sequence[Handed]) -> list[Handed]:
        return [replace(file, ready=self.source(file)) for file in files]

    def opened(self, work: Work) -> Opened:
        named = [(file.name, file.digest, bool(file.refusal)) for file in work.pile.files]
        key = fingerprint(work.paper, named, work.overrides, work.late)
        # Whoever wants a work that is being read ahead waits for that, and does not begin again.
        with self._turns.setdefault(work.paper.variant.label, threading.Lock()):
            files = [file.content() for file in self._ready(work.pile.files)]
            if (found := self._opened.get(key)) is None:
                job = Job(work.paper, files, work.overrides, work.late, printed=False)
                seen = self._cache.pictures(work.paper.variant.label)
                found = self.batch.executor.submit(open_work, job, seen).result()
            with self._holding:
                _hold(self._opened, key, found)
        return found

    def open_ahead(self, labels: Sequence[str]) -> None:
        """Meanwhile, and in this order. It takes the place of any earlier wish."""
        works = {work.paper.variant.label: work for work in self.now().works.values()}
        wanted = [works[label] for label in dict.fromkeys(labels) if label in works][:MOST_AHEAD]
        for future in self._ahead:
            future.cancel()
        # Whatever goes wrong here is said when the work's own turn comes.
        self._ahead = [self._reader.submit(self.opened, work) for work in wanted]
