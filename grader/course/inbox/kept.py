"""``received/``: a copy of all the work that the course was given, and what is known of each file.

The bytes are stored under their digest, so a file that comes in every download is kept once.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath

import msgspec
from msgspec import Struct, field

from grader.course.frozen import FORMAT, Course, encoded, load_json
from grader.course.inbox.files import DROPPED, MOODLE, RECEIVED, Handed, digest_of
from grader.course.storage import Staging
from grader.errors import InputError
from grader.variants.settings import converted
from grader.wording import Message

INDEX = f"{RECEIVED}/index.json"
LOST = Message("review.copy-lost")


class Kept(Struct, omit_defaults=True):
    """The stored fields of a `Handed`. `unread` is its refusal, if its bytes were never had."""

    origin: str
    time: float
    digest: str
    source: str
    first: int
    arrival: int
    student: str = ""
    late: bool | None = None
    draft: bool = False
    judged_by: str = ""
    unread: tuple[str, dict[str, str]] | None = None


class Index(Struct, kw_only=True):
    """`downloads` counts those that brought something new. `assignment` is the folder of a Teams
    download that is this course's."""

    schema: int = 1
    format: int = FORMAT
    downloads: int = 0
    assignment: str = ""
    files: list[Kept] = field(default_factory=list)


def _stored_index(path: Path) -> Index:
    try:
        if "files" in (document := load_json(path)):
            return converted(document, Index)
    except InputError as error:
        if "newer" in str(error) or "cannot be read" in str(error):
            raise
    raise InputError(
        "it is damaged. Move it out of the course, and run “grade” with all the submissions "
        "again; your decisions are kept, and the last grades stand until then",
        str(path),
    )


def load_index(folder: Path, course: Course) -> Index:
    index = _stored_index(folder / INDEX) if (folder / INDEX).exists() else Index()
    # Were the index lost, new work must still count as later than every resit.
    resits = [attempt.downloads for variant in course.variants for attempt in variant.earlier]
    index.downloads = max([index.downloads, *resits])
    return index


def _copy(folder: Path, digest: str) -> Path:
    return folder / RECEIVED / Path(digest).name


@lru_cache(maxsize=4096)
def _digest(path: Path, *_state: int) -> str:
    """The desk asks at every decision, so a copy is read again only once it has been touched."""
    return digest_of(path.read_bytes())


def _is_whole(folder: Path, digest: str) -> bool:
    try:
        own = (path := _copy(folder, digest)).stat()
        return _digest(path, own.st_ino, own.st_size, own.st_mtime_ns, own.st_ctime_ns) == digest
    except OSError:
        return False


def kept_files(folder: Path, index: Index) -> list[Handed]:
    """In the order of their arrival. One whose copy is damaged is refused, and never dropped."""
    files = []
    for kept in index.files:
        fields = msgspec.structs.asdict(kept)
        unread = fields.pop("unread")
        refusal = Message(*unread) if unread else None
        read = partial(Path.read_bytes, _copy(folder, kept.digest))
        file = Handed(path=kept.origin, read=read, refusal=refusal, **fields)
        whole = unread or file.is_litter or _is_whole(folder, kept.digest)
        files.append(file if whole else replace(file, refusal=LOST))
    return files


def _is_zipped(file: Handed) -> bool:
    return ".zip/" in f"{file.source}/{file.origin}".lower()


def _is_put_back(file: Handed, last: Handed) -> bool:
    """A copy's date says only when it was copied. But Moodle's zip holds what a student has there
    now, and so does the folder in which `last` itself stood."""
    if _is_zipped(file):
        return bool(MOODLE.search(file.origin))
    return file.source == last.source != DROPPED


def _again(old: Handed, new: Handed, versions: Sequence[Handed], arrival: int) -> Handed:
    """A file given once more keeps its time, unless it has come back in place of a later one."""
    last = max(versions, key=lambda file: (file.time, file.arrival))
    is_later = new.time > old.time and new.time >= last.time
    if last is not old and is_later and _is_put_back(new, last):
        old = replace(old, time=new.time, arrival=arrival, late=None, judged_by="")
    # An older copy of the present work does not put it behind the work that it replaced.
    time = old.time if versions[1:] else min(old.time, new.time)
    return replace(old, time=time, read=new.read, refusal=new.refusal)


def _first_time(new: Handed, versions: Sequence[Handed], arrival: int) -> Handed:
    """A file put in place of another in the same folder is the later, whatever its date."""
    replaced = [old.time for old in versions if old.source == new.source and not _is_zipped(new)]
    return replace(new, time=max([new.time, *replaced]), first=arrival, arrival=arrival)


def with_download(
    kept: Sequence[Handed], given: Sequence[Handed], arrival: int, afresh: bool
) -> list[Handed]:
    """The files kept and those given now; or, `afresh`, only the latter, with what is known."""
    versions = defaultdict(list)
    for file in kept:
        versions[file.origin].append(file)
    twins = {file.mark: file for file in kept}
    known = {(file.origin, file.digest): file for file in kept}
    paths = {str(own) for f in given for own in (f.origin, *PurePosixPath(f.origin).parents)}
    # Of a file or a folder that could not be fetched, nothing is kept once it is given again.
    files = {
        key: file
        for key, file in known.items()
        if not afresh and not (file.origin in paths and file.refusal not in (None, LOST))
    }
    for new in given:
        key = new.origin, new.digest
        if key in known:
            files[key] = _again(known[key], new, versions[new.origin], arrival)
        elif twin := twins.get(new.mark):
            files[key] = replace(
                twin, path=new.path, origin=new.origin, read=new.read, refusal=new.refusal
            )
        else:
            files[key] = _first_time(new, versions[new.origin], arrival)
    # A lost copy is made good by the same bytes under any name.
    found = {file.digest: file.read for file in given if not file.refusal}
    for key, file in files.items():
        if file.refusal == LOST and file.digest in found:
            files[key] = replace(file, refusal=None, read=found[file.digest])
    return told_apart(files.values())


def told_apart(files: Iterable[Handed]) -> list[Handed]:
    """Of the files that came under one path, the latest keeps it."""
    every = list(files)
    latest = {file.origin: file for file in sorted(every, key=lambda f: (f.time, f.arrival))}
    return [
        file
        if latest[file.origin] is file
        else replace(file, path=f"earlier-{file.digest[:6]}/{file.origin}")
        for file in every
    ]


def _record(file: Handed, student: str) -> Kept:
    kept = msgspec.convert(file, Kept, from_attributes=True)
    kept.student = student
    if file.refusal not in (None, LOST) and file.refusal:
        kept.unread = file.refusal.key, {k: str(v) for k, v in file.refusal.values.items()}
    return kept


def index_of(old: Index, files: Sequence[Handed], owners: Mapping[str, str]) -> Index:
    """`owners` gives by path the student whom each file's own signs showed."""
    return Index(
        downloads=max([old.downloads, *(file.arrival for file in files)]),
        assignment=old.assignment,
        files=[_record(file, owners.get(file.path, file.student)) for file in files],
    )


def stage_received(staging: Staging, index: Index, given: Iterable[Handed]) -> None:
    """The copies go before the index that names them."""
    fresh = {f.digest: f for f in given if not (f.refusal or f.is_litter)}
    for digest, file in fresh.items():
        if not _is_whole(staging.folder, digest):
            data = file.content()[1]
            if not isinstance(data, bytes) or digest_of(data) != digest:
                raise InputError("it changed while it was being graded; run again", file.origin)
            staging.add(f"{RECEIVED}/{digest}", data, durable=True)
    staging.add(INDEX, encoded(index), durable=True)
