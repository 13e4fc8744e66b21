"""The files that were handed in: a folder or a zip, as downloaded. None is ever changed."""

import hashlib
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial
from pathlib import Path

from grader.course.inbox.mending import Mend, Mended
from grader.errors import InputError
from grader.reading.files.archive import entry_name, is_litter, read_entry
from grader.reading.files.decoding import load
from grader.reading.files.detect import natural
from grader.reading.source import Source
from grader.wording import Message

MOST_FILES = 200_000
RECEIVED = "received"
DROPPED = "desk"
"""The `source` of all that is dropped on the desk. “withdraw” can name it."""
_OWN = (
    "handouts",
    "keys",
    "graded",
    RECEIVED,
    "variants.json",
    "overrides.toml",
    "lms-export.csv",
    ".cache",
    ".staging",
)
MOODLE = re.compile(
    r"(?:^|/)(?P<name>[^/]*?)_(?P<id>\d+)_assignsubmission_(?:file|onlinetext)_?/?(?P<file>.*)"
)
CANVAS = re.compile(
    r"(?:^|/)(?:(?P<early>LATE_)?anon_(?P<anon>[^_/]+)|(?P<name>[^/\s]*?)(?P<late>_(?:LATE|late))?_(?P<id>\d+))"
    r"_(?:(?P<attachment>\d+)_(?P<file>[^/]+)|(?:text|link)\.html)$"
)
Content = tuple[str, bytes | Mended | Message]
"""A file's name, and its bytes, perhaps with corrections; or why they cannot be had."""
IsDownload = Callable[[str, Sequence[str]], bool]
"""From a zip's path and its entries' names: whether to open it, or to take it as one work."""


@dataclass(frozen=True)
class Handed:
    """`time` is in seconds. `refusal` says why the file is not to be read.

    `origin` is its path in the folder or zip named `source`; `path` is the same, unless a later
    file has taken that. `first` and `arrival` count downloads: the one that first brought it, and
    the one since which it has been its path's latest. `student` is whose it was last found to be.
    `late` and `draft` are a worksheet's word, and `judged_by` says which; None is no word yet.
    `mends` are the instructor's corrections, and `ready` is the file if it has been read already.
    """

    path: str
    time: float
    digest: str
    read: Callable[[], bytes]
    refusal: Message | None = None
    origin: str = ""
    source: str = ""
    first: int = 0
    arrival: int = 0
    student: str = ""
    late: bool | None = None
    draft: bool = False
    judged_by: str = ""
    mends: tuple[Mend, ...] = ()
    ready: Source | None = None

    @cached_property
    def mark(self) -> str:
        """The same for the same file of the same sender, in whatever download it comes."""
        match = MOODLE.search(self.origin) or CANVAS.search(self.origin)
        place = (
            f"{match['id']}/{match['file']}"
            if match and match["id"]
            else self.origin.split(".zip/")[-1]
        )
        return digest_of(f"{place}/{self.digest}".encode(errors="replace"))[:12]

    @property
    def has_bytes(self) -> bool:
        """Whether `digest` tells it from other files: it is not empty, and could be fetched."""
        return bool(re.fullmatch("[0-9a-f]+", self.digest)) and self.digest != _EMPTY

    @property
    def name(self) -> str:
        """As the student called it."""
        match = MOODLE.search(self.path)
        return (match and match["file"]) or self.path.rpartition("/")[2]

    def content(self) -> Content:
        data = self.refusal or self.ready or _fetched(self.read)
        if isinstance(data, Message) or (isinstance(data, bytes) and not self.mends):
            return self.name, data
        return self.name, Mended(data, self.mends)


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


_EMPTY = digest_of(b"")


def _fetched(read: Callable[[], bytes]) -> bytes | Message:
    try:
        return read()
    except InputError as error:
        return error.cause if isinstance(error.cause, Message) else Message("reading.no-access")
    except (OSError, EOFError, ValueError, NotImplementedError, zipfile.BadZipFile, zlib.error):
        return Message("reading.damaged")


def _handed(path: str, time: float, read: Callable[[], bytes]) -> Handed:
    path = unicodedata.normalize("NFC", path)
    data = b"" if is_litter(path) else _fetched(read)
    if isinstance(data, Message):
        return Handed(path, time, data.key, read, data)
    return Handed(path, time, digest_of(data), read)


def _zipped(archive: zipfile.ZipFile, prefix: str) -> Iterator[Handed]:
    seen: set[str] = set()
    for entry in (entry for entry in archive.infolist() if not entry.is_dir()):
        name = entry_name(entry)
        while name in seen:
            name += "~"
        seen.add(name)
        try:
            time = datetime(*entry.date_time).timestamp()
        except (ValueError, OSError):
            time = 0
        yield _handed(prefix + name, time, partial(read_entry, archive, entry))


def _entries(path: Path) -> list[str]:
    """The names of a zip's files; none for anything else."""
    if path.suffix.lower() != ".zip" or not path.is_file():
        return []
    try:
        with zipfile.ZipFile(path) as archive:
            return [entry_name(entry) for entry in archive.infolist() if not entry.is_dir()]
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return []


def _no_link() -> bytes:
    raise InputError(Message("reading.link"))


def _in_folder(
    folder: Path, course: Path, stack: ExitStack, is_download: IsDownload
) -> Iterator[Handed]:
    own = [course.resolve() / name for name in _OWN]
    root = folder.resolve()
    own = (
        [path for path in own if not root.is_relative_to(path)]
        if course.resolve().is_relative_to(root)
        else []
    )
    for path in root.rglob("*"):
        # A name that is not UTF-8 comes from a zip made on Windows and unpacked elsewhere.
        name = path.relative_to(root).as_posix()
        if re.search("[\udc80-\udcff]", name):
            name = name.encode("utf-8", "surrogateescape").decode("cp866")
        if any(map(path.is_relative_to, own)):
            continue
        if path.is_symlink() and not (path.is_file() and path.resolve().is_relative_to(root)):
            yield _handed(name, 0, _no_link)
        elif (entries := _entries(path)) and is_download(name, entries):
            yield from _zipped(stack.enter_context(zipfile.ZipFile(path)), f"{name}/")
        elif path.is_file():
            yield _handed(name, path.stat().st_mtime, partial(load, path))


def collect(
    submissions: Path, course: Path, stack: ExitStack, is_download: IsDownload
) -> list[Handed]:
    """`stack` keeps the archives open for as long as the files may be read."""
    if submissions.is_dir():
        files = _in_folder(submissions, course, stack, is_download)
    elif not submissions.exists():
        raise InputError("no such folder or zip", str(submissions))
    else:
        try:
            archive = stack.enter_context(zipfile.ZipFile(submissions))
        except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
            raise InputError(
                "this is not a folder or a whole zip; download it again", str(submissions)
            ) from None
        if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
            raise InputError(
                "this is one document: give the folder that holds all the work", str(submissions)
            )
        if len(archive.infolist()) > MOST_FILES:
            raise InputError(
                f"it holds more files than the limit of {MOST_FILES}", str(submissions)
            )
        files = _zipped(archive, "")
    source = submissions.resolve().name.encode(errors="replace").decode()
    named = (replace(file, origin=file.path, source=source) for file in files)
    return sorted(named, key=lambda file: natural(file.path))
