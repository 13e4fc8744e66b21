"""Which parts of an answer sheet stand as their boxes have them.

Boxes cannot speak for what is outside them. So wherever more of a part may be somewhere else, the
part is left to the reader, which sees all of the files and asks about what it cannot read.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.forms.returned import Boxed, boxed_parts
from grader.lp.problem import TABLEAU_METHODS
from grader.marking.result import Part
from grader.marking.submission import ABSENCES, mark
from grader.marking.task import Task
from grader.reading.drafts.whole import drafts_of
from grader.reading.identity import read_identity, without_task
from grader.reading.source import Source
from grader.transcript.model import PartKey, Transcript
from grader.transcript.place import Line, Place

Chosen = dict[PartKey, Boxed]
_NOTHING = Transcript(())


def _tab(place: Place) -> tuple[str, ...]:
    return place[:3]


def _is_pictured(boxed: Boxed) -> bool:
    return any(line.figure for line in boxed.tab.lines)


def _is_used(boxed: Boxed) -> bool:
    return not (boxed.text and boxed.text.is_empty) or _is_pictured(boxed)


def _one_tab_each(every: Sequence[Boxed], task: Task) -> Chosen:
    """Of two tabs for a part, one must be untouched. Where no method is named, the untouched tabs
    are no parts at all, unless the whole sheet is so."""
    chosen: Chosen = {}
    for key in dict.fromkeys(own.key for own in every):
        tabs = [own for own in every if own.key == key]
        spare = tabs[:1] if key in task.keys or not any(map(_is_used, every)) else []
        used = list(filter(_is_used, tabs)) or spare
        if len(used) == 1 and used[0].text:
            chosen[key] = used[0]
    return chosen


def _texts(chosen: Chosen) -> Transcript:
    return Transcript(tuple(own.text for own in chosen.values() if own.text))


def _beside(source: Source, ours: set[tuple[str, ...]]) -> Source:
    """All that was handed in, but for these tabs."""

    def is_outside(line: Line) -> bool:
        return _tab(line.place) not in ours

    lines = tuple(filter(is_outside, without_task(source).lines))
    pictures = (own for own in source.pictures if not own.place or _tab(own.place) not in ours)
    return Source(lines, tuple(pictures), source.unread)


def _lacks_something(part: Part) -> bool:
    return any(f.code in ABSENCES or f.severity == "review" for f in part.findings)


def _held_beside(beside: Source, task: Task) -> set[PartKey]:
    drafts = drafts_of(beside, task, _NOTHING) if any(own.text for own in beside.lines) else {}
    return {key for key, draft in drafts.items() if not draft.text.is_empty}


def _on_wrong_tabs(
    source: Source, task: Task, chosen: Chosen, marked: Sequence[Part]
) -> Iterator[PartKey]:
    """Tableaus that were typed on another method's tab: both parts."""
    faulty = [p.key for p in marked if p.method in TABLEAU_METHODS and p.score < p.max_score]
    if len(faulty) < 2 or not any(part.tableaus for part in marked if part.key in faulty):
        return
    owners = {_tab(chosen[key].tab.place): key for key in faulty}
    for key, draft in drafts_of(source, task, _NOTHING).items():
        if key in faulty and draft.run and draft.run.is_own:
            owner = owners.get(_tab(draft.run.tableaus[0].place), key)
            yield from (key, owner) if owner != key else ()


def _own_transcript(chosen: Chosen, source: Source) -> Transcript:
    identity = read_identity(source)
    return replace(_texts(chosen), group=identity.group, number=identity.number)


def with_sheets_read(source: Source, task: Task) -> Source:
    """With a transcript of the parts that stand. If they are all that there is, it is alone."""
    every, unasked = boxed_parts(source, task)
    if not (chosen := _one_tab_each(every, task)):
        return source
    marked = [part for part in mark(_texts(chosen), task).parts if part.key in chosen]
    lacking = {part.key for part in marked if _lacks_something(part)}
    left = {key for key in lacking if _is_pictured(chosen[key])}
    left |= {part.key for part in marked if any(f.code == "unclear-part" for f in part.findings)}
    clear = [*unasked, *(own.tab for own in every if not _is_used(own))]
    clear += (own.tab for key, own in chosen.items() if key not in left)
    beside = _beside(source, {_tab(tab.place) for tab in clear})
    has_more = beside.pictures or beside.unread or any(line.text for line in beside.lines)
    if has_more:
        left |= lacking | _held_beside(beside, task)
    left.update(_on_wrong_tabs(source, task, chosen, marked))
    standing = {key: own for key, own in chosen.items() if key not in left}
    transcripts = (_own_transcript(standing, source), *source.transcripts)
    if has_more or left or not set(task.keys) <= standing.keys():
        return replace(source, transcripts=transcripts)
    return Source(transcripts=transcripts)
