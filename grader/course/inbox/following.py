"""Which files a decision about a file covers. It follows the bytes, under any name, folder or zip.

Two students can hand in the same bytes, so it stops at a copy that is plainly someone else's.
"""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.course.inbox.files import CANVAS, MOODLE, Handed
from grader.course.overrides.file import Override


class Subject(NamedTuple):
    """`owners` are the students whose copies of these bytes are covered, beside those that name
    nobody. None is for a file that was nobody's: it is covered whatever it is renamed to."""

    digest: str
    owners: tuple[str, ...] | None

    def covers(self, file: Handed, owner: str) -> bool:
        """`owner` is whose the file's own signs say it is, if they do."""
        if file.digest != self.digest:
            return False
        if self.owners is None:
            return not (owner and (MOODLE.search(file.origin) or CANVAS.search(file.origin)))
        return not owner or owner in self.owners


def as_path(name: str) -> str:
    """A name as it was typed, in the form that the course keeps. macOS completes names in NFD."""
    return unicodedata.normalize("NFC", name).replace("\\", "/").strip("/")


def fitting_paths(name: str, paths: Sequence[str]) -> list[str]:
    """An override may give a file's whole path, its end, or its folder."""
    name = as_path(name)
    return [name] if name in paths else [path for path in paths if f"/{name}/" in f"/{path}/"]


def named_files(override: Override, files: Sequence[Handed]) -> list[Handed]:
    """One that the command wrote names the content too, so that it does not pass to another file
    that comes under the same name."""
    if override.content:
        return [file for file in files if file.mark == override.content]
    origins = set(fitting_paths(override.file, [file.origin for file in files]))
    return [file for file in files if file.origin in origins or file.path == as_path(override.file)]


def subject_of(file: Handed, files: Sequence[Handed], given_to: str = "") -> Subject:
    """`given_to` is the student whom an earlier decision gave the file."""
    owners = tuple(dict.fromkeys(filter(None, (file.student, given_to))))
    doubled = any(f.student and f.digest == file.digest and f.first <= file.first for f in files)
    return Subject(file.digest, owners if owners or doubled else None)


def subjects(override: Override, files: Sequence[Handed]) -> list[Subject]:
    """An entry that was typed, or written by an earlier release, goes by the files it names."""
    if override.digest:
        return [Subject(override.digest, override.owners)]
    return [subject_of(file, files) for file in named_files(override, files) if file.has_bytes]


def is_gone(override: Override, files: Sequence[Handed]) -> bool:
    """Whether the course has nothing that this decision could be about."""
    return not named_files(override, files) and all(f.digest != override.digest for f in files)


def assignments(
    overrides: Sequence[Override], files: Sequence[Handed], signs: Mapping[str, str]
) -> Iterator[tuple[str, str]]:
    """Paths, with the student whom each is given to; of two for one path, the later holds.
    `signs` gives by path whose the files of these decisions' subjects seem to be."""
    for override in (own for own in overrides if own.file):
        covered = named_files(override, files)
        for subject in subjects(override, files):
            covered += [file for file in files if subject.covers(file, signs.get(file.path, ""))]
        yield from ((file.path, override.student) for file in covered)
