"""What a question suggests may be written, each as an edit of the part's transcript."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from grader.course.questions import is_about_drawing
from grader.marking.answer import answer_words
from grader.marking.findings import LONGEST_QUOTE, Finding
from grader.marking.setting import Setting
from grader.render.output.editor import PLACED_LISTS
from grader.transcript.model import PartText, TableauText
from grader.transcript.place import Line
from grader.transcript.points import point_text
from grader.web.desk import edits, taking
from grader.web.desk.spots import place_of, positions_of, table_around
from grader.wording import Message

MOST_RIVALS = 3
_OF_TABLES = ("finding.the-tableau", "finding.the-objective", "finding.the-work")
_DROPPED = ("maybe-given-up", "does-not-follow", "unreadable-tableau")


class Suggestion(NamedTuple):
    """One that is `whole` says all that was asked, so it may be stored at once. The others put in
    cells or lines for the person to compare with the file."""

    label: Message
    edit: edits.Edit
    whole: bool = False


def _said(key: str, **values: object) -> Message:
    return Message(f"desk.{key}", values)


@dataclass(frozen=True)
class Asked:
    """A question, with the transcript that raised it. `rivals` fit the file as well."""

    question: Finding
    text: PartText
    rivals: Sequence[PartText]
    lines: Sequence[Line]
    setting: Setting

    @property
    def tableau(self) -> TableauText | None:
        number = self.question.tableau or 0
        return self.text.tableaus[number - 1] if 0 < number <= len(self.text.tableaus) else None

    @property
    def at(self) -> int | None:
        """The position of the written line that it asks about."""
        place = place_of(self.question)
        found = positions_of(self.lines, place) if place else []
        return next((at for at in found if self.lines[at].text), None)


def _of_drawing(asked: Asked) -> Iterator[Suggestion]:
    """Where the answer is not typed either, there is more to say than that there is a drawing."""
    text = asked.text
    if not is_about_drawing(asked.question.code, text.part):
        return
    argued = text.level_line or text.gradient
    ways = {"drawn": False} if argued else {"drawn-with-level": True, "drawn-bare": False}
    for key, level_line in ways.items():
        edit = partial(edits.with_drawing, level_line=level_line)
        yield Suggestion(_said(key), edit, bool(text.answer))
    yield Suggestion(_said("not-drawn"), lambda own: replace(own, drawing=False), True)
    yield Suggestion(
        _said("vertices-pictured"), partial(edits.with_vertices_due, setting=asked.setting)
    )


def _of_pictured_answer(asked: Asked) -> Iterator[Suggestion]:
    question = asked.question
    wanting = any(own.code in ("no-answer", "incomplete-answer") for own in question.doubted)
    unseen = question.code in ("in-picture", "unreadable-file")
    if unseen and (wanting or (asked.text.part == "graphical" and not asked.text.answer)):
        due = edits.what_is_due(asked.text, asked.setting).answer
        words = due and (answer_words(due) or Message(f"outcome.{due.status}"))
        edit = partial(edits.with_only_answer, answer=due)
        yield Suggestion(
            _said("answer-pictured", answer=words), edit, question.doubted[1:] == () and wanting
        )


def _of_cells(asked: Asked) -> Iterator[Suggestion]:
    tableau, spots = asked.tableau, asked.question.spots
    if not (tableau and (cells := edits.numbers_at(tableau, spots))):
        return
    edit = partial(edits.with_cells_due, tableau=tableau, spots=spots, setting=asked.setting)
    if cells[1:]:
        yield Suggestion(_said("cells-due"), edit)
    else:
        mended = edit(asked.text).tableaus[(asked.question.tableau or 1) - 1]
        yield Suggestion(_said("cell-reads", text=edits.cell_of(mended, cells[0]).text), edit, True)


def _of_spare_tableau(asked: Asked) -> Iterator[Suggestion]:
    if asked.question.code == "other-problem":
        edit = partial(edits.without_tableaus, dropped=asked.text.tableaus)
        yield Suggestion(_said("foreign-tableaus"), edit)
    elif asked.tableau and asked.question.code in _DROPPED:
        is_trial = asked.question.code == "maybe-given-up"
        label = _said("trial" if is_trial else "no-tableau", number=asked.question.tableau)
        yield Suggestion(label, partial(edits.without_tableaus, dropped=[asked.tableau]), is_trial)


def _of_copies(asked: Asked) -> Iterator[Suggestion]:
    if asked.question.code != "which-copy" or not asked.tableau:
        return
    labels = [row.label for row in asked.tableau.rows]
    copies = {
        number: own
        for number, own in enumerate(asked.text.tableaus, 1)
        if [row.label for row in own.rows] == labels and own.phase == asked.tableau.phase
    }
    for kept in dict.fromkeys((max(copies), min(copies))):
        dropped = [own for number, own in copies.items() if number != kept]
        edit = partial(edits.without_tableaus, dropped=dropped)
        # Without labels, a copy is not told from the next step.
        yield Suggestion(_said("copy-stands", number=kept), edit, all(labels))


def _of_answers(asked: Asked) -> Iterator[Suggestion]:
    text = asked.text
    if asked.question.code == "which-answer":
        for answer in filter(None, (text.answer, *text.rival_answers[::-1][:MOST_RIVALS])):
            label = _said("answer-stands", answer=answer_words(answer)[:LONGEST_QUOTE])
            yield Suggestion(label, partial(edits.with_only_answer, answer=answer), True)


def _of_readings(asked: Asked) -> Iterator[Suggestion]:
    def read_as(rival: PartText, own: PartText) -> PartText:
        return replace(own, tableaus=rival.tableaus)

    for rival in asked.rivals[:MOST_RIVALS] if asked.question.code == "two-readings" else ():
        yield Suggestion(_said("other-reading"), partial(read_as, rival))


def _of_claim(asked: Asked) -> Iterator[Suggestion]:
    """Words that were taken for a claim may be about something else."""
    question, text = asked.question, asked.text
    if question.code not in ("maybe-misread", "unclear-part") or not question.place:
        return
    written = str(question.values["written"])
    claims = [(name, own) for name in PLACED_LISTS for own in getattr(text, name)]
    claims += [("answer", text.answer)] if text.answer else []
    for name, own in claims:
        words = own.name + point_text(own.point) if name == "vertices" else getattr(own, "text", "")
        if own.place == question.place and words and words.startswith(written):
            edit = partial(edits.without_claim, name=name, claim=own)
            # With its answer gone, the part's real one may have to be pointed at.
            yield Suggestion(_said("not-claimed"), edit, name != "answer")
            return


def _of_passed_over(asked: Asked) -> Iterator[Suggestion]:
    """A line or a table that the reader made nothing of."""
    question, setting, lines = asked.question, asked.setting, asked.lines
    passed_over = ("maybe-written", "unreadable-table", "unclear-part", "unclear-range")
    if question.code not in passed_over or (at := asked.at) is None:
        return
    what = getattr(question.values.get("what"), "key", "")
    if what == "finding.the-answer":
        edit = partial(taking.with_answer_in, lines=[lines[at]], setting=setting)
        yield Suggestion(_said("line-is-answer"), edit)
    elif asked.text.method and (question.code == "unreadable-table" or what in _OF_TABLES):
        taken = [lines[k] for k in table_around(lines, at)]
        edit = partial(taking.with_tableau, taken=taken, every=lines, setting=setting)
        yield Suggestion(_said("table-is-tableau"), edit)
    else:
        taken = [lines[k] for k in table_around(lines, at)]
        edit = partial(taking.with_lines_read, lines=taken, setting=setting)
        yield Suggestion(_said("line-is-work"), edit)


_RULES = (
    *(_of_drawing, _of_pictured_answer, _of_cells, _of_spare_tableau, _of_copies),
    *(_of_answers, _of_readings, _of_claim, _of_passed_over),
)


def suggestions(every: Sequence[Asked]) -> Iterator[tuple[int, Suggestion]]:
    """Each with its question's position. No two make the same transcript, and none leaves it as
    it is."""
    outcomes = {asked.text for asked in every}
    for k, asked in enumerate(every):
        for own in (own for rule in _RULES for own in rule(asked)):
            if (outcome := own.edit(asked.text)) not in outcomes:
                outcomes.add(outcome)
                yield k, own
