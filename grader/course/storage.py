"""Writing into a course folder so that nothing is ever half-written or lost."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

from grader.errors import InputError

LONGEST_NAME = 40
LONGEST_PATH = 259
"""On Windows, unless it has been set to allow more."""
PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5, 1, 1)
"""In seconds, between tries at a file that another program holds."""


def safe_name(text: str) -> str:
    """Letters, digits and hyphens, so that it is safe after a prefix on any system."""
    words = re.findall(r"[^\W_]+", re.sub(r"['’ʼ`]", "", unicodedata.normalize("NFC", text)))
    return "-".join(words)[:LONGEST_NAME].strip("-")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns the system's refusals into messages."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            cause = "the disk is full; earlier results are whole, so free some space and run again"
        elif isinstance(error, PermissionError):
            cause = (
                "cannot be written; if it is open in Excel or "
                "another program, close it and run again"
            )
        elif sys.platform == "win32" and len(str(path.absolute())) > LONGEST_PATH:
            cause = (
                "the path is too long for Windows; move the course nearer to the top of the disk"
            )
        else:
            cause = f"cannot be written: {error.strerror}"
        raise InputError(cause, str(path)) from None


def _patiently(step: Callable[[], object]) -> None:
    """On Windows, a virus scanner or a sync client holds each new file for a moment."""
    for pause in PAUSES:
        with suppress(PermissionError):
            step()
            return
        time.sleep(pause)
    step()


def _probe(path: Path) -> None:
    with suppress(FileNotFoundError):
        path.open("r+b").close()


def _folded(path: Path) -> str:
    """Windows and macOS take names that are equal in this form for one file."""
    return unicodedata.normalize("NFC", str(path)).casefold()


def _write(path: Path, data: bytes | Iterable[bytes], durable: bool) -> None:
    with path.open("wb") as stream:
        stream.writelines([data] if isinstance(data, bytes) else data)
        if durable:
            stream.flush()
            os.fsync(stream.fileno())


def write_whole(path: Path, data: bytes, *, durable: bool = False) -> None:
    """The file is either as it was, or all new."""
    draft = path.with_name(f".{path.name}.part")
    with writing(path):
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            _write(draft, data, durable)
            _patiently(partial(draft.replace, path))
        finally:
            with suppress(OSError):
                draft.unlink()


class Staging:
    """Files are written aside, and moved into place only when all of them are ready."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.drafts = folder, folder / ".staging"
        self.run = secrets.token_hex(3)  # What a killed run left may still be held.
        self.moves: list[tuple[Path, Path]] = []

    def __enter__(self) -> "Staging":
        shutil.rmtree(self.drafts, ignore_errors=True)
        with writing(self.folder):
            self.drafts.mkdir(exist_ok=True)
        return self

    def __exit__(self, *_: object) -> None:
        shutil.rmtree(self.drafts, ignore_errors=True)

    def add(self, name: str, data: bytes | Iterable[bytes], *, durable: bool = False) -> Path:
        draft = self.drafts / f"{self.run}-{len(self.moves)}"
        with writing(self.folder / name):
            _write(draft, data, durable)
        self.adopt(name, draft)
        return draft

    def adopt(self, name: str, ready: Path) -> None:
        self.moves.append((ready, self.folder / name))

    def _spare(self, target: Path, number: int) -> Path | None:
        """The file as it is now, under a second name. It stays, as the run may be killed."""
        spare = self.drafts / f"{self.run}-was-{number}"
        if not target.exists():
            return None
        try:
            os.link(target, spare)
        except OSError:
            _patiently(partial(shutil.copy2, target, spare))
        return spare

    def _steps(self, obsolete: Iterable[str]) -> list[tuple[Path | None, Path]]:
        """Each file with what takes its place; None takes it away. One that differs from a new
        file only by case goes just before that comes, as the two may be one."""
        old = {_folded(path): path for name in obsolete if (path := self.folder / name).is_file()}
        steps: list[tuple[Path | None, Path]] = []
        for draft, target in self.moves:
            if twin := old.pop(_folded(target), None):
                steps.append((None, twin))
            steps.append((draft, target))
        return [*steps, *((None, path) for path in old.values())]

    def commit(self, obsolete: Iterable[str] = ()) -> None:
        """In the order added. If one file cannot be moved, those before it are put back."""
        steps = self._steps(obsolete)
        for _, target in steps:
            with writing(target):
                target.parent.mkdir(parents=True, exist_ok=True)
                _patiently(partial(_probe, target))
        done: list[tuple[Path | None, Path]] = []
        try:
            for draft, target in steps:
                with writing(target):
                    spare = self._spare(target, len(done))
                    _put(draft, target)
                done.append((spare, target))
        except BaseException:
            for spare, target in reversed(done):
                with suppress(OSError):
                    _put(spare, target)
            raise


def _put(source: Path | None, target: Path) -> None:
    _patiently(partial(source.replace, target) if source else partial(target.unlink, True))


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """The system drops the lock with its process, so a killed run blocks nobody."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
        stream = (folder / ".lock").open("a+b")
    with stream:
        try:
            _lock(stream.fileno(), True)
        except (BlockingIOError, PermissionError):
            cause = "another run of lp-grader is using this course; wait for it to finish"
            raise InputError(cause, str(folder)) from None
        try:
            yield
        except UnicodeEncodeError as error:
            if error.encoding == "utf-8":
                raise
            cause = (
                f"a file’s name cannot be spelt in this system’s locale ({error.encoding}); "
                "set PYTHONUTF8=1 in the environment, and run again"
            )
            raise InputError(cause, str(folder)) from None
        finally:
            _lock(stream.fileno(), False)


def _lock(descriptor: int, hold: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(descriptor, msvcrt.LK_NBLCK if hold else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB if hold else fcntl.LOCK_UN)
