"""One student's work laid open for a person: its lines, what was made of them, and its marks."""

import io
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from grader.course.grading.jobs import Job
from grader.course.inbox.attempts import latest, read_content
from grader.course.inbox.files import Content
from grader.course.overrides.applying import decide, text_as_decided
from grader.course.overrides.confirmed import check_decided
from grader.course.overrides.verdicts import question_key
from grader.marking.result import Result
from grader.reading.identity import without_task
from grader.reading.pictures.seen import Seen, remembering
from grader.reading.source import Source
from grader.transcript.model import PartKey, PartText, Transcript, part_named


class Opened(NamedTuple):
    """All of it is as the instructor's decisions leave it. `transcript` has each part of the
    `result`, in order, and `rivals` are the readings of a part that fit the file as well.
    `crops` gives by `question_key` the piece of a picture that is asked about, as JPEG."""

    source: Source
    result: Result
    transcript: Transcript
    rivals: dict[PartKey, tuple[PartText, ...]]
    crops: dict[str, bytes]


def read_each(files: Sequence[Content]) -> list[Source]:
    return list(map(read_content, files))


def _crops(result: Result, source: Source) -> Iterator[tuple[str, bytes]]:
    if asked := [(f, f.crop) for part in result.parts for f in part.findings if f.crop]:
        from grader.reading.pictures.frames import cut_out

        pieces = cut_out([crop for _, crop in asked], source.pictures)
        for (finding, _), piece in zip(asked, pieces, strict=True):
            piece.convert("RGB").save(stream := io.BytesIO(), "JPEG", quality=90)
            yield question_key(finding), stream.getvalue()


def open_work(job: Job, seen: Mapping[str, Seen]) -> Opened:
    """It marks as `mark_student` does, and keeps what that throws away. `seen` is what marking
    saw in the pictures."""
    task = job.paper.task()
    source = latest(job.files, task)[0]
    with remembering(seen):
        checked = check_decided(source if job.files else None, task, job.overrides)
    result = decide(checked.result, job.paper, task, job.overrides, job.late).result
    texts = []
    for part in checked.result.parts:
        read = checked.transcript.part(part.key) or PartText(part_named(part.method), part.problem)
        texts.append(text_as_decided(read, part, job.overrides, task))
    rivals = {key: draft.rivals for key, draft in checked.drafts.items()}
    crops = dict(_crops(result, source))
    return Opened(without_task(source), result, Transcript(tuple(texts)), rivals, crops)
