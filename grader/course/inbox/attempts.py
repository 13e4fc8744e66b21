"""One student's files: which are parts of one work, and which are earlier attempts."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from grader.course.inbox.files import CANVAS, Content, Handed
from grader.course.inbox.mending import mended
from grader.judging.checking import mark_source
from grader.marking.task import Task
from grader.reading.files.detect import natural, read_files
from grader.reading.source import Source, Unread, joined
from grader.vocabulary import any_of
from grader.wording import Message

Parts = set[tuple[int, str]]
ONE_SITTING = 3600
"""In seconds. Files that came together and are dated this close are parts of one work."""
_VERSION = re.compile(
    rf"(?i)(?:[ _-]*(?:\((\d+)\)|(?<![a-z]){any_of('sender.version')}[ _-]?(\d+)"
    rf"|{any_of('sender.another-copy')}))+$"
)
_VERSION_FOLDER = re.compile(rf"(?:^|/){any_of('sender.version')} ?(\d{{1,6}})/")
_NOT_HERE = {
    "part-missing",
    "nothing-filled-in",
    "no-work",
    "no-first-tableau",
    "other-problem",
    "other-region",
    "wrong-method",
}


def _base(name: str) -> str:
    match = CANVAS.search(name)
    own = re.sub(r"-\d+(?=\.\w+$)", "", match["file"]) if match and match["file"] else name
    return _VERSION.sub("", own.rsplit(".", 1)[0]).lower()


def in_order_sent(files: Sequence[Handed]) -> list[Handed]:
    """By the LMS's own count, and then by time.

    Files copied or zipped together share a time, and then their names tell.
    """
    versions = {f.path: int(m[1]) for f in files if (m := _VERSION_FOLDER.search(f.origin))}
    # A folder's files are dated by when they were copied, so its version's number outranks that.
    copied = max((file.time for file in files if file.path in versions), default=0.0)
    times = {file.path: copied if file.path in versions else file.time for file in files}
    moments: dict[float, float] = {}
    last = start = float("-inf")
    for time in sorted(times.values()):
        start = start if time - last <= 2 else time
        moments[last := time] = start

    def order(file: Handed) -> tuple[object, ...]:
        canvas, version = CANVAS.search(file.path), _VERSION.search(file.name.rsplit(".", 1)[0])
        number = (
            0
            if not version
            else -1
            if "old" in version[0].lower()
            else int(version[1] or version[2] or 99)
        )
        return (
            int(canvas["attachment"] or 0) if canvas else 0,
            moments[times[file.path]],
            versions.get(file.path, 0),
            number,
            file.arrival,
            natural(file.path),
        )

    return sorted(files, key=order)


def read_content(content: Content) -> Source:
    name, data = content
    if isinstance(data, Message):
        return Source(unread=(Unread(name, data),))
    if isinstance(data, bytes):
        return read_files([(name, data)])
    read = data.data if isinstance(data.data, Source) else read_files([(name, data.data)])
    return mended(read, data.mends)


class Counted(NamedTuple):
    """`source` is all that counts. The rest are positions among the files: those that a later one
    has `replaced`, and for each one that was not wholly read, those that it would put `in_doubt` if
    it were another go at the work."""

    source: Source
    replaced: list[int]
    in_doubt: dict[int, list[int]]


def _parts(source: Source, task: Task) -> tuple[Parts, Parts]:
    """The parts that a file holds, and those that it may hold in a form that was not read."""
    held: Parts = set()
    unread: Parts = set()
    for part in mark_source(source, task).parts if source.lines or source.transcripts else ():
        if not part.score and any(f.severity == "review" for f in part.findings):
            unread.add((part.problem, part.method))
        elif not any(f.code in _NOT_HERE for f in part.findings):
            held.add((part.problem, part.method))
    return held, unread


def latest(files: Sequence[Content], task: Task) -> Counted:
    """`files` are in the order sent."""
    sources = list(map(read_content, files))
    if len(sources) < 2:
        return Counted(joined(sources), [], {})
    held, unread = zip(*(_parts(source, task) for source in sources), strict=True)
    later: dict[str, Parts] = {}
    replaced = []
    worked: list[str] = []
    for k in reversed(range(len(files))):
        parts, base = held[k], _base(files[k][0])
        again = parts & later.get(base, set())
        # A file with nothing to mark gives way to one sent later under its very name.
        resent = not parts and any(files[k][0] == name for name in worked)
        worked += [files[k][0]] * bool(parts)
        if resent or (parts and (again or parts <= set().union(*later.values()))):
            replaced.append(k)
        else:
            later.setdefault(base, set()).update(parts)
    kept = [k for k in range(len(files)) if k not in replaced]
    in_doubt = {
        k: [old for old in kept if old != k and held[old] & (unread[k] if held[k] else held[old])]
        for k in kept
    }
    by_name = sorted(kept, key=lambda k: natural(files[k][0]))
    return Counted(joined(sources[k] for k in by_name), sorted(replaced), in_doubt)


def is_another_go(files: Sequence[Handed], at: int, other: int) -> bool:
    """Whether one of a student's files may be meant in place of the `other`, and not as a part
    sent with it. What came in a later download may be, whatever its date."""
    earlier, later = files[other], files[at]
    if later.arrival > earlier.arrival:
        return True
    versioned = _VERSION.search(later.name.rsplit(".", 1)[0]) or earlier.name == later.name
    teams = {m[1] for file in (earlier, later) if (m := _VERSION_FOLDER.search(file.origin))}
    apart = later.time - earlier.time > ONE_SITTING or len(teams) > 1
    return at > other and (apart or bool(versioned))
