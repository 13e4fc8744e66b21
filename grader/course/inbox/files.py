"""A file that was handed in. None is ever changed."""

import hashlib
import re
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from grader.course.inbox.mending import Mend, Mended
from grader.errors import InputError
from grader.reading.files.archive import is_litter
from grader.reading.source import Source
from grader.wording import Message

MOST_FILES = 200_000
RECEIVED = "received"
DROPPED = "desk"
"""The `source` of all that is dropped on the desk. “withdraw” can name it."""
MOODLE = re.compile(
    r"(?:^|/)(?P<name>[^/]*?)_(?P<id>\d+)_assignsubmission_(?:file|onlinetext)_?/?(?P<file>.*)"
)
CANVAS = re.compile(
    r"(?:^|/)(?:(?P<early>LATE_)?anon_(?P<anon>[^_/]+)|(?P<name>[^/\s]*?)(?P<late>_(?:LATE|late))?_(?P<id>\d+))"
    r"_(?:(?P<attachment>\d+)_(?P<file>[^/]+)|(?:text|link)\.html)$"
)
Content = tuple[str, bytes | Mended | Message]
"""A file's name, and its bytes, perhaps with corrections; or why they cannot be had."""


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
    def is_litter(self) -> bool:
        # Format 2 took every name with a leading dot for litter, and kept it as an empty file.
        return is_litter(self.origin) or (self.digest == _EMPTY and "/." in f"/{self.origin}")

    @property
    def name(self) -> str:
        """As the student called it."""
        match = MOODLE.search(self.path)
        return (match and match["file"]) or self.path.rpartition("/")[2]

    def content(self) -> Content:
        data = self.refusal or self.ready or fetched(self.read)
        if isinstance(data, Message) or (isinstance(data, bytes) and not self.mends):
            return self.name, data
        return self.name, Mended(data, self.mends)


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


_EMPTY = digest_of(b"")


def fetched(read: Callable[[], bytes]) -> bytes | Message:
    try:
        return read()
    except InputError as error:
        return error.cause if isinstance(error.cause, Message) else Message("reading.no-access")
    except (OSError, EOFError, ValueError, NotImplementedError, zipfile.BadZipFile, zlib.error):
        return Message("reading.damaged")
