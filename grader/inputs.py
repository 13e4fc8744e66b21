"""What callers may give for a problem or a work, turned into what the library takes."""

import os
import re
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from grader.errors import InputError
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.marking.task import PARTS, Exercise, Task
from grader.reading.files.decoding import load, load_text
from grader.reading.files.detect import OLE, ZIP, natural, read_files
from grader.reading.identity import packed_task
from grader.reading.source import Source
from grader.transcript.loading import is_transcript, load_transcript
from grader.transcript.model import Transcript
from grader.variants.packing import SelfCheck, unpack
from grader.wording import Message

PathLike = str | os.PathLike[str]
Work = PathLike | Sequence[PathLike] | Transcript | Mapping[str, object]
T = TypeVar("T", bound=str)


def one_of(value: str, choices: Collection[T], name: str) -> T:
    for choice in choices:
        if choice == value:
            return choice
    raise InputError(f"“{value}” is not one of: {', '.join(choices)}", name)


def _is_text(given: PathLike) -> bool:
    """A string with a line break or a relation in it is the text itself, unless it is a file."""
    if not isinstance(given, str) or not re.search("[\n=<>≤≥]", given):
        return False
    with suppress(OSError, ValueError):
        return not Path(given).exists()
    return True


def _sheet_task(source: Source, name: str) -> SelfCheck:
    packed = packed_task(source)
    try:
        if packed is None:
            raise InputError(
                source.unread[0].cause
                if source.unread and not source.lines
                else Message("reading.no-task")
            )
        return unpack(packed)
    except InputError as error:
        raise error.within(name) from None


def read_problem(given: PathLike) -> Problem:
    """Problem text, or a file of it."""
    if _is_text(given):
        return parse_problem(str(given))
    text = load_text(Path(given))
    try:
        return parse_problem(text)
    except InputError as error:
        raise error.within(str(given)) from None


def _stated(given: PathLike) -> SelfCheck:
    """The task of an answer sheet, or one made of a problem alone."""
    if not _is_text(given) and (data := load(Path(given))).startswith((ZIP, OLE)):
        return _sheet_task(read_files([(Path(given).name, data)]), str(given))
    return SelfCheck(Task((Exercise(read_problem(given)),)))


def _read(work: PathLike | Sequence[PathLike]) -> Source:
    if isinstance(work, str) and (_is_text(work) or is_transcript(work)):
        return read_files([("work", work.encode(errors="replace"))])
    paths = []
    for path in map(Path, [work] if isinstance(work, str | os.PathLike) else work):
        inner = (p for p in path.rglob("[!.~]*") if p.is_file()) if path.is_dir() else [path]
        paths += sorted(inner, key=lambda own: natural(str(own)))
    return read_files((path.name, load(path)) for path in paths)


def read_submission(work: Work) -> Source:
    """Work text, a file, a folder, several files, or a transcript. Any other file that cannot be
    read is a question, but a bad transcript is its writer's to mend."""
    if isinstance(work, Transcript):
        return Source(transcripts=(work,))
    if isinstance(work, Mapping):
        return Source(transcripts=(load_transcript(work),))
    source = _read(work)
    for file, cause in source.unread:
        if cause.key == "transcript.fault":
            raise InputError(cause, file)
    return source


def self_check(
    source: Source, name: str, problem: PathLike | None, method: str | None
) -> SelfCheck:
    """The task comes from `problem`, or else from the answer sheet that `source` was read from."""
    found = _sheet_task(source, name) if problem is None else _stated(problem)
    if method is None:
        return found
    task, part = (
        found.task,
        one_of(method, (*PARTS, *["theory"] * bool(found.task.theory)), "method"),
    )
    if part == "theory":
        return found._replace(task=replace(task, exercises=()))
    asking = [e for e in task.exercises if part in e.parts] or task.exercises[:1]
    return found._replace(
        task=replace(task, exercises=tuple(replace(e, parts=(part,)) for e in asking), theory=())
    )
