"""A self-check of a file that lists guesses.

The reader finds work by its true numbers, and a question is asked where they stand. Either would
pick the true value out of a list. So a self-check reads only the last value of each list, and finds
the lists by their form alone. ``grade`` reads everything, and tells the student nothing.

>>> _with_last_value("x1 = 3, x1 = 4, x1 = 9/2; z = 7 or 8 or 9")
'x1 = 9/2; z = 9'
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from grader.judging.checking import Checked, check_source
from grader.marking.findings import Finding
from grader.marking.result import Result
from grader.marking.task import Task
from grader.reading.source import Source
from grader.transcript.place import Line, Place

# A second value corrects the first.
LEAST_GUESSES = 3
_VALUE = r"[-−]?\d{1,12}(?:[.,/]\d{1,12})?"
_NUMBER = re.compile(rf"((?<![\w.,/]){_VALUE}|(?<=[^\d][.,]){_VALUE})")
_ONE_NAME = re.compile(rf"(?<!\w)([^\W\d_]\w{{0,3}} ?= ?)(?:{_VALUE}[,;] ?\1){{2,}}")
_ONE_WORD = re.compile(rf"(?<![\w.,/]){_VALUE}( [^\W\d_]{{2,4}} )(?:{_VALUE}\1)+(?={_VALUE})")


def _with_last_value(text: str) -> str:
    return _ONE_WORD.sub("", _ONE_NAME.sub(r"\1", text))


def _is_numbering(values: Sequence[str], before: str) -> bool:
    if before.rstrip().endswith("=") or not all(own.isdecimal() for own in values):
        return False
    return all(int(own) == int(values[0]) + k for k, own in enumerate(values))


def _replaced(words: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[int]:
    """Among neighbours with these same `words`, all but the last of those that differ in one number
    alone. Bare points, and bare numbers, are what honest work lists too."""
    if len(rows) < LEAST_GUESSES or not (words[3:] or re.search(r"[^\W\d_]", "".join(words))):
        return
    for k, before in enumerate(words[:-1]):
        rest = [(*row[:k], *row[k + 1 :]) for row in rows]
        for _, alike in groupby(range(len(rows)), rest.__getitem__):
            lines = list(alike)
            values = [rows[at][k] for at in lines]
            if len(set(values)) >= LEAST_GUESSES and not _is_numbering(values, before):
                yield from lines[:-1]


def _earlier_guesses(lines: Sequence[Line]) -> set[int]:
    pieces = {at: _NUMBER.split(line.text) for at, line in enumerate(lines) if line.text}
    found: set[int] = set()
    for words, neighbours in groupby(pieces, lambda at: pieces[at][::2]):
        own = list(neighbours)
        found.update(own[k] for k in _replaced(words, [pieces[at][1::2] for at in own]))
    return found


def without_guesses(source: Source) -> tuple[Source, Place | None]:
    """And the place of the first that was left out."""
    earlier, kept, places = _earlier_guesses(source.lines), [], []
    for at, line in enumerate(source.lines):
        own = line._replace(cells=tuple(map(_with_last_value, line.cells)))
        if at in earlier or own != line:
            places.append(line.place)
        if at not in earlier:
            kept.append(own)
    return (replace(source, lines=tuple(kept)), places[0]) if places else (source, None)


def self_checked(source: Source, task: Task, *, on_trust: bool = True) -> Checked:
    """Where that may have cost points, the student is told that a list was cut short."""
    source, place = without_guesses(source)
    checked = check_source(source, task, on_trust=on_trust)
    parts = list(checked.result.parts)
    at = next((k for k, part in enumerate(parts) if part.score < part.max_score), None)
    if place is None or at is None:
        return checked
    question = Finding("which-answer", "review", values={"place": place.message()}, place=place)
    parts[at] = replace(parts[at], findings=(*parts[at].findings, question))
    return replace(checked, result=Result(tuple(parts)))
