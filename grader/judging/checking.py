"""From a submission to its marks: a transcript of each part, the marker, and then the questions.

A part's transcript is taken from the first of these that has it: a person who confirmed it, a
transcript that was handed in, the boxes of our own answer sheet, or the reader. Only the reader's
drafts are doubted.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from grader.judging.completing import completed
from grader.judging.handed import judge_handed
from grader.judging.pictures import (
    as_seen,
    is_unsettled,
    left_to_a_person,
    unseen,
    with_rest_in_pictures,
    without_plot,
)
from grader.marking.result import Part, Result
from grader.marking.rubric import Depth
from grader.marking.submission import mark, text_for
from grader.marking.task import Task
from grader.parts import piece
from grader.reading.drafts.draft import Draft
from grader.reading.drafts.whole import drafts_of
from grader.reading.identity import packed_task
from grader.reading.pictures.seen import installed
from grader.reading.source import Source
from grader.reading.work import Work
from grader.records import record
from grader.transcript.model import PartKey, PartText, Transcript

MOST_DOUBTS = 4


@record
class Checked:
    """`transcript` has each part of the `result`, in order. `drafts` are those that were read."""

    result: Result
    transcript: Transcript
    drafts: Mapping[PartKey, Draft]

    @property
    def works(self) -> list[Work]:
        """What the reader found, once for each problem."""
        drafts = (own for key, own in self.drafts.items() if key[1] != "theory")
        return list({own.text.problem: own.found.work for own in drafts}.values())

    def with_doubts(self, lang: str, depth: Depth = "cell") -> Transcript:
        """What ``transcribe`` prints. An open question becomes its part's `other`, or the
        transcript would be marked as if it were sure. It tells no more than a self-check does."""
        parts, told = [], self.result.for_student(depth)
        for text, part in zip(self.transcript.parts, told.parts, strict=True):
            asked = [f.message(lang) for f in part.findings if f.severity == "review"]
            doubts = " ".join(asked[:MOST_DOUBTS]) if text.key in self.drafts else ""
            parts.append(replace(text, other=text.other or doubts))
        return replace(self.transcript, parts=tuple(parts))


def _needs_reading(source: Source, task: Task, known: Transcript) -> bool:
    """Beside a transcript, a file is read only for the parts that the transcript lacks."""
    if source.transcripts and not (source.lines or source.pictures or source.unread):
        return False
    open_ended = not all(exercise.parts for exercise in task.exercises)
    return open_ended or not all(map(known.part, task.keys))


def _marked(
    known: Transcript, drafts: Mapping[PartKey, Draft], task: Task, final: Collection[PartKey]
) -> Checked:
    transcript = known.with_parts(*(draft.text for draft in drafts.values()))
    result = mark(transcript, task, final)
    keys = [part.key for part in result.parts]
    texts = (text_for(transcript, key, [n for k, n in keys if k == key[0]]) for key in keys)
    return Checked(result, replace(known, parts=tuple(texts)), drafts)


def _judged(
    known: Transcript, drafts: Mapping[PartKey, Draft], task: Task, final: Collection[PartKey]
) -> Checked:
    checked = _marked(known, drafts, task, final)
    fuller = {
        part.key: replace(draft, text=text)
        for part in checked.result.parts
        if (draft := drafts.get(part.key)) and (text := completed(part, draft)) != draft.text
    }
    if fuller:
        checked = _marked(known, {**drafts, **fuller}, task, final)

    def judged(part: Part) -> Part:
        if not (draft := checked.drafts.get(part.key)):
            return part
        draft = without_plot(draft)
        findings = with_rest_in_pictures(piece(part.method, "judge")(part, draft), draft)
        return part.charged(findings, task.rubric)

    return replace(checked, result=Result(tuple(map(judged, checked.result.parts))))


def _with_typed_answers(
    seen: Mapping[PartKey, Draft], typed: Mapping[PartKey, Draft]
) -> Iterator[tuple[PartKey, Draft]]:
    """A typed answer that stands before the picture is still the student's answer."""
    for key, draft in seen.items():
        if draft.run and not draft.answer and (own := typed.get(key)) and own.answer:
            draft = replace(
                draft, text=replace(draft.text, answer=own.text.answer), answer=own.answer
            )
        yield key, draft


def _with_pictures(
    typed: Checked, source: Source, known: Transcript, task: Task, final: Collection[PartKey]
) -> Checked:
    from grader.reading.pictures.placing import with_pictures

    pictured = with_pictures(source)
    drafts = dict(_with_typed_answers(drafts_of(pictured.source, task, known), typed.drafts))
    seen = _judged(known, drafts, task, final)
    before = {part.key: part for part in typed.result.parts}
    chosen: list[tuple[Part, Checked]] = []
    for part in seen.result.parts:
        # With no method named, the pictures may show one that the text does not.
        own = before.pop(part.key, None) or unseen(part, source, task.rubric)
        if not is_unsettled(own) or known.part(own.key):
            chosen.append((own, typed))
        elif better := as_seen(own, part, pictured, task.rubric):
            chosen.append((better, seen))
        else:
            chosen.append((left_to_a_person(own, pictured), typed))
    chosen += ((part, typed) for part in before.values() if part.score)
    texts = (text_for(origin.transcript, part.key, ()) for part, origin in chosen)
    return Checked(
        Result(tuple(part for part, _ in chosen)),
        replace(known, parts=tuple(texts)),
        {part.key: draft for part, origin in chosen if (draft := origin.drafts.get(part.key))},
    )


def _by_boxes(source: Source, task: Task) -> Source:
    if packed_task(source) is None:
        return source
    from grader.judging.sheets import with_sheets_read

    return with_sheets_read(source, task)


def _handed_in(source: Source) -> Transcript:
    """The parts that the files give with no guessing. Of two transcripts, the later stands."""
    known = Transcript(())
    for transcript in source.transcripts:
        known = replace(transcript, parts=known.with_parts(*transcript.parts).parts)
    return known


def check_source(
    source: Source,
    task: Task,
    confirmed: Sequence[PartText] = (),
    *,
    by_boxes: bool = True,
    on_trust: bool = True,
) -> Checked:
    """Pictures are read only if the typed text leaves a part unsettled. Without `by_boxes`, an
    answer sheet is read like any file. Without `on_trust`, a drawing that only a handed-in
    transcript speaks of is asked about."""
    source = _by_boxes(source, task) if by_boxes else source
    handed, final = _handed_in(source), {text.key for text in confirmed}
    known = handed.with_parts(*confirmed)
    drafts = drafts_of(source, task, known) if _needs_reading(source, task, known) else {}
    checked = _judged(known, drafts, task, final)
    unsettled = any(is_unsettled(part) and part.key in drafts for part in checked.result.parts)
    if unsettled and any(own.data for own in source.pictures) and installed():
        checked = _with_pictures(checked, source, known, task, final)
    keys = {text.key for text in checked.transcript.parts} - final - checked.drafts.keys()
    result = judge_handed(checked.result, checked.transcript, task, keys, on_trust)
    return replace(checked, result=result)


def mark_source(source: Source, task: Task) -> Result:
    return check_source(source, task).result
