"""Every file of a folder or a zip. One that cannot be had is listed with the cause."""

import os
import re
import struct
import sys
import unicodedata
import zipfile
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from stat import S_ISDIR, S_ISLNK, S_ISREG

from grader.course.inbox.code_pages import code_page
from grader.course.inbox.downloads import is_download
from grader.course.inbox.files import MOST_FILES, RECEIVED, Handed, digest_of, fetched
from grader.course.inbox.matching import Matcher
from grader.course.storage import LONGEST_PATH
from grader.errors import InputError
from grader.reading.files.archive import decoded_name, entry_name, is_litter, raw_name, read_entry
from grader.reading.files.decoding import load
from grader.reading.files.detect import ZIP, natural
from grader.reading.files.limits import LIMITS
from grader.wording import Message

_OWN = (
    *("handouts", "keys", "graded", RECEIVED),
    *("variants.json", "overrides.toml", "lms-export.csv", ".cache", ".staging", ".lock"),
)
_BROKEN = (OSError, ValueError, NotImplementedError, zipfile.BadZipFile)
_AGAIN = "this is not a folder or a whole zip; download it again"
# Browsers add these to a file's name until it has all come.
_ZIP_NAME = re.compile(r"(?i)\.zip(?:\.part|\.download)?$|\.crdownload$")


def _handed(path: str, time: float, read: Callable[[], bytes]) -> Handed:
    path = unicodedata.normalize("NFC", path)
    data = b"" if is_litter(path) else fetched(read)
    if isinstance(data, Message):
        return Handed(path, time, data.key, read, data)
    return Handed(path, time, digest_of(data), read)


def _refuse(cause: Message) -> bytes:
    raise InputError(cause)


def _named_entries(archive: zipfile.ZipFile, matcher: Matcher) -> dict[str, zipfile.ZipInfo]:
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    page = code_page([raw for entry in entries if (raw := raw_name(entry))], matcher.book)
    named: dict[str, zipfile.ZipInfo] = {}
    for entry in entries:
        name = entry_name(entry, page)
        while name in named:
            name += "~"
        named[name] = entry
    return named


def _zipped(archive: zipfile.ZipFile, prefix: str, matcher: Matcher) -> Iterator[Handed]:
    for name, entry in _named_entries(archive, matcher).items():
        try:
            time = datetime(*entry.date_time).timestamp()
        except (ValueError, OSError):
            time = 0
        yield _handed(prefix + name, time, partial(read_entry, archive, entry))


def _names_so_far(path: Path) -> list[str]:
    """Of a zip that is cut short. Its list is at its end, but each file has its name before it."""
    data, names = b"", []
    with suppress(OSError), path.open("rb") as stream:
        data = stream.read(LIMITS["file-size"])
    for start in (match.start() for match in re.finditer(ZIP, data[:-30])):
        (size,) = struct.unpack_from("<H", data, start + 26)
        names.append(decoded_name(data[start + 30 : start + 30 + min(size, 1000)]))
    return names


def _is_class_zip(path: Path, name: str, matcher: Matcher, alone: bool) -> bool:
    """A student's own broken zip is their unreadable work, but a class's stops the run. One that
    is `alone` in its folder and names nobody is taken for the class's."""
    if not _ZIP_NAME.search(name) or is_litter(name):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            entries = list(_named_entries(archive, matcher))
    except PermissionError:
        return False
    except _BROKEN:
        nobodys = alone and not matcher.sender(name) and matcher.named_in(name) is None
        if nobodys or is_download(matcher, name, _names_so_far(path)):
            raise InputError(_AGAIN, name) from None
        return False
    return bool(entries) and is_download(matcher, name, entries)


def _is_known(read: Callable[[], bytes], known: Collection[str]) -> bool:
    data = fetched(read)
    return isinstance(data, bytes) and digest_of(data) in known


def _holds_only_copies(path: Path, known: Collection[str]) -> bool:
    """Work that the course has is no new work for having been put in a zip."""
    if path.suffix.lower() != ".zip" or _is_known(partial(load, path), known):
        return False
    with suppress(*_BROKEN), zipfile.ZipFile(path) as archive:
        entries = [e for e in archive.infolist() if not (e.is_dir() or is_litter(e.filename))]
        copies = (_is_known(partial(read_entry, archive, entry), known) for entry in entries)
        return 0 < len(entries) <= len(known) and all(copies)
    return False


def _long(path: Path) -> Path:
    """In the form in which Windows takes a path of any length."""
    text = str(path)
    if sys.platform != "win32" or text.startswith("\\\\?\\"):
        return path
    return Path(f"\\\\?\\UNC{text[1:]}" if text.startswith("\\\\") else f"\\\\?\\{text}")


def _walk(folder: Path, root: Path, skipped: set[Path]) -> Iterator[tuple[Path, float | Message]]:
    """Each file with its time; or a file or a folder with why it cannot be read."""
    for path in (own for own in folder.iterdir() if own not in skipped):
        try:
            status = path.lstat()
            if S_ISLNK(status.st_mode) and path.is_file() and path.resolve().is_relative_to(root):
                status = path.stat()
            if S_ISDIR(status.st_mode):
                yield from _walk(path, root, skipped)
            elif S_ISREG(status.st_mode):
                yield path, status.st_mtime
            else:
                yield path, Message("reading.link" if path.is_symlink() else "reading.no-access")
        except OSError as error:
            too_long = len(str(path)) > LONGEST_PATH and not isinstance(error, PermissionError)
            yield path, Message("reading.long-path" if too_long else "reading.no-access")


def _spelt(names: list[str], matcher: Matcher) -> list[str]:
    """A name that the system cannot spell comes from a zip made on Windows, unpacked elsewhere."""
    raw = {name: os.fsencode(name) for name in names if re.search("[\udc80-\udcff]", name)}
    page = code_page(raw.values(), matcher.book)
    return [decoded_name(raw[name], page) if name in raw else name for name in names]


def _in_folder(
    folder: Path, course: Path, stack: ExitStack, matcher: Matcher, known: Collection[str]
) -> Iterator[Handed]:
    root = _long(folder.resolve())
    try:
        found = list(_walk(root, root, {_long(course.resolve()) / name for name in _OWN}))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(folder)) from None
    names = _spelt([path.relative_to(root).as_posix() for path, _ in found], matcher)
    for name, (path, time) in zip(names, found, strict=True):
        if isinstance(time, Message):
            yield _handed(name, 0, partial(_refuse, time))
        elif _is_class_zip(path, name, matcher, len(found) == 1) or _holds_only_copies(path, known):
            yield from _zipped(stack.enter_context(zipfile.ZipFile(path)), f"{name}/", matcher)
        else:
            yield _handed(name, time, partial(load, path))


def _in_zip(path: Path, stack: ExitStack, matcher: Matcher) -> Iterator[Handed]:
    try:
        archive = stack.enter_context(zipfile.ZipFile(path))
    except _BROKEN:
        raise InputError(_AGAIN, str(path)) from None
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise InputError("this is one document: give the folder that holds all the work", str(path))
    if len(archive.infolist()) > MOST_FILES:
        raise InputError(f"it holds more files than the limit of {MOST_FILES}", str(path))
    return _zipped(archive, "", matcher)


def collect(
    submissions: Path, course: Path, stack: ExitStack, matcher: Matcher, known: Collection[str]
) -> list[Handed]:
    """`stack` keeps the archives open for as long as the files may be read. `known` are the
    digests of the work that the course has."""
    if submissions.is_dir():
        files = _in_folder(submissions, course, stack, matcher, known)
    elif submissions.exists():
        files = _in_zip(submissions, stack, matcher)
    else:
        raise InputError("no such folder or zip", str(submissions))
    source = unicodedata.normalize("NFC", _spelt([submissions.resolve().name], matcher)[0])
    named = (replace(file, origin=file.path, source=source) for file in files)
    return sorted(named, key=lambda file: natural(file.path))
