"""The transcripts that the instructor has confirmed, and marking with them."""

import json
from collections.abc import Sequence
from dataclasses import replace

from grader.course.overrides.file import Override, stored_part
from grader.judging.checking import Checked, check_source
from grader.marking.submission import mark
from grader.marking.task import Task
from grader.reading.source import Source
from grader.transcript.model import PartKey, PartText, Transcript
from grader.transcript.writing import to_json


def confirming(student: str, text: PartText) -> Override:
    """A person has seen the whole part, so none of it is left as `other`."""
    written = json.dumps(to_json(replace(text, other="")), ensure_ascii=False)
    return Override(student, text.part, text.problem, transcript=written)


def confirmed_parts(overrides: Sequence[Override]) -> list[PartText]:
    """The last of each part."""
    every = (stored_part(own.transcript) for own in overrides if own.transcript)
    return list({text.key: text for text in every}.values())


def since_confirmed(overrides: Sequence[Override], key: PartKey) -> Sequence[Override]:
    """A confirmed transcript replaces all that was said before of what the part holds."""
    entries = [k for k, own in enumerate(overrides) if own.transcript and own.covers(*key)]
    return overrides[max(entries, default=0) :]


def check_decided(source: Source | None, task: Task, overrides: Sequence[Override]) -> Checked:
    """`source` is None for a student who sent no file. A verdict of an earlier release is on the
    reader's question, so the answer sheet of a student who has one still goes to the reader."""
    confirmed = confirmed_parts(overrides)
    if source is None:
        transcript = Transcript(tuple(confirmed))
        return Checked(mark(transcript, task, [text.key for text in confirmed]), transcript, {})
    by_boxes = not any(own.verdict for own in overrides)
    return check_source(source, task, confirmed, by_boxes=by_boxes, on_trust=False)
