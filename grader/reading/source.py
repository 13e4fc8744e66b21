"""What a file holds, before anything is understood: lines of cells that know their place."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from grader.records import record
from grader.transcript.model import Transcript
from grader.transcript.place import Line, Place
from grader.wording import Message

TASK_MARK = "lp-grader-task:"
"""Opens the hidden cell in which an answer sheet carries its task."""


class Picture(NamedTuple):
    """`place` is that of the figure line where it stands, if that is known."""

    file: str
    media_type: str
    data: bytes
    place: Place | None = None


class Unread(NamedTuple):
    """A file, or a part of one, that could not be read, and why."""

    file: str
    cause: Message


@record
class Source:
    """`transcripts` are the files that needed no reading."""

    lines: tuple[Line, ...] = ()
    pictures: tuple[Picture, ...] = ()
    unread: tuple[Unread, ...] = ()
    transcripts: tuple[Transcript, ...] = ()


def joined(sources: Iterable[Source]) -> Source:
    """Several files as one submission."""
    lines: list[Line] = []
    pictures: list[Picture] = []
    unread: list[Unread] = []
    transcripts: list[Transcript] = []
    for source in sources:
        if lines and source.lines:
            lines.append(Line((), source.lines[0].place))
        lines += source.lines
        pictures += source.pictures
        unread += source.unread
        transcripts += source.transcripts
    return Source(tuple(lines), tuple(pictures), tuple(unread), tuple(transcripts))


def trimmed(cells: Sequence[str]) -> tuple[str, ...]:
    stripped = [cell.strip() for cell in cells]
    while stripped and not stripped[-1]:
        stripped.pop()
    return tuple(stripped)
