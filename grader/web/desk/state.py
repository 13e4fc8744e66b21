"""What the desk remembers. None of it is worth keeping: all that matters is in the course."""

import os
import secrets
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from threading import Lock

from flask import current_app, g, has_request_context, request

from grader.course.frozen import FILE, load_course
from grader.course.grading.cache import fingerprint
from grader.course.sitting import Sitting
from grader.course.workers import Batch
from grader.errors import InputError
from grader.wording import Message

COURSE, COURSE_HEADER = "course", "X-Desk-Course"


def _key(folder: Path) -> str:
    """Not its name: the desk may be started again on another course that is called the same."""
    return fingerprint(os.fsencode(folder.resolve()))[:8]


class Desk:
    """With a `course`, that is the only one. Without, any in the working folder may be opened,
    and each window stays with its own."""

    def __init__(self, course: Path | None, executor: Executor) -> None:
        self.home = Path.cwd()
        self.only = course.absolute() if course else self.home if Path(FILE).exists() else None
        self.batch = Batch(executor, self._advance)
        self.progress: tuple[str, int, int] | None = None
        self.seed = secrets.token_hex(16)
        self.lang = ""
        self._sittings: dict[str, Sitting] = {}
        self._latest = ""
        self._long_job = Lock()
        if self.only and self.only.is_file():
            raise InputError("this is a file: give a course folder, or a new name", str(course))
        if self.only and (self.only / FILE).exists():
            self.open(self.only)

    def _advance(self, step: str, done: int, count: int) -> None:
        self.progress = (step, done, count) if done < count else None

    def courses(self) -> dict[str, Path]:
        found = () if self.only else sorted(self.home.glob(f"*/{FILE}"))
        return {path.parent.name: path.parent for path in found if not path.parent.is_symlink()}

    def _hold(self, folder: Path) -> str:
        language = load_course(folder).language
        self.lang = self.lang or language
        self._sittings.setdefault(key := _key(folder), Sitting(folder, self.batch))
        return key

    def _turn_to(self, key: str) -> None:
        self._latest = key
        if has_request_context():
            g.course = key

    def open(self, folder: Path) -> None:
        self._turn_to(self._hold(folder))

    def close(self) -> None:
        """Other windows keep the course."""
        self._turn_to("")

    @property
    def key(self) -> str:
        """Of the course that the request names, or else the last opened. Empty for none."""
        # The course may have been made at the command line since the desk began.
        if self.only and not self._sittings and (self.only / FILE).exists():
            self.open(self.only)
        if not has_request_context():
            return self._latest
        named = request.headers.get(COURSE_HEADER, request.args.get(COURSE, self._latest))
        return str(g.get("course", named)) or (self._latest if self.only else "")

    @property
    def is_open(self) -> bool:
        return bool(self.key)

    @property
    def sitting(self) -> Sitting:
        if not (key := self.key):
            raise InputError(Message("desk.no-course"))
        if key not in self._sittings:
            # The page may be older than this start of the desk.
            folder = next((own for own in self.courses().values() if _key(own) == key), None)
            if folder is None:
                raise InputError(Message("desk.other-course"))
            self._hold(folder)
        return self._sittings[key]

    @property
    def name(self) -> str:
        """Of the open course."""
        return own.folder.name if (own := self._sittings.get(self.key)) else ""

    @property
    def is_busy(self) -> bool:
        return self._long_job.locked()

    @contextmanager
    def busy(self) -> Iterator[None]:
        """For a job whose progress is worth watching. It goes on if the window is closed."""
        with self._long_job:
            try:
                yield
            finally:
                self.progress = None


def desk() -> Desk:
    own: Desk = current_app.extensions["desk"]
    return own
