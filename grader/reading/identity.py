"""Who a file says that it is from, and the task that an answer sheet carries."""

import re
from dataclasses import replace
from typing import NamedTuple

from grader.reading.source import TASK_MARK, Source
from grader.vocabulary import any_of

OPENING_LINES = 60


class Identity(NamedTuple):
    """`opening` is the start of the text, where a title page has the student's name."""

    group: str = ""
    number: int | None = None
    opening: str = ""


def read_identity(source: Source) -> Identity:
    for own in reversed(source.transcripts):
        if own.number is not None:
            return Identity(own.group, own.number)
    texts = [line.text[:200] for line in source.lines if line.text][:OPENING_LINES]
    between = r"\b[\s:=№#*,;|\"]*"
    grouped = re.compile(
        rf"(?<!\w){any_of('sender.group')}{between}"
        r"((?:[^\W\d_]{1,6}[- ]?)?\d[\w-]*|[^\W\d_]\w*(?=\s*$))"
    )
    numbered = re.compile(rf"(?<!\w){any_of('sender.number')}{between}(\d{{1,5}})(?![\w/]|[.,]\d)")
    title = re.compile(rf"\b{any_of('sender.work-number')}")
    group = next(filter(None, map(grouped.search, texts)), None)
    numbers = [match for text in texts if (match := numbered.search(title.sub("", text)))]
    # "Number: 7" on a line of its own outranks one in a sentence.
    number = min(numbers, key=lambda match: match.start() > 2, default=None)
    words = (text for text in texts if re.search(r"[^\W\d_]{3}", text) and TASK_MARK not in text)
    return Identity(
        group[1] if group else "", int(number[1]) if number else None, "\n".join(words)[:1500]
    )


def packed_task(source: Source) -> str | None:
    cells = (cell for line in source.lines for cell in line.cells)
    return next((c.removeprefix(TASK_MARK) for c in cells if c.startswith(TASK_MARK)), None)


def without_task(source: Source) -> Source:
    """What an answer sheet came with, down to its packed task, is not the student's work."""
    ends = {
        line.place[:3]: line.place.row
        for line in source.lines
        if line.place.kind == "sheet" and any(cell.startswith(TASK_MARK) for cell in line.cells)
    }
    if not ends:
        return source
    own = (line for line in source.lines if line.place.row > ends.get(line.place[:3], -1))
    return replace(source, lines=tuple(own))
