"""What a part's reader is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import field, replace

from grader.lp.numbers import show
from grader.lp.problem import Problem
from grader.marking.setting import Setting
from grader.marking.task import Exercise
from grader.reading.claims import Answer
from grader.reading.work import FoundRun, Work
from grader.records import record
from grader.transcript.cells import BLANK, Cell, read_cell
from grader.transcript.model import AnswerText, PartText
from grader.transcript.place import Line
from grader.transcript.shapes import LONGEST_LIST


@record
class Found:
    """One problem's share of a file. `topics` are the lines under each topic's heading, and
    `asked` the parts to draft. `problem` is the one that `work` was read by. `runs` and `answers`
    are each method's, as `sharing` deals them out."""

    setting: Setting
    problem: Problem
    work: Work
    topics: Mapping[str, Sequence[Line]]
    asked: Sequence[str] = ()
    runs: Mapping[str, FoundRun] = field(default_factory=dict)
    answers: Mapping[str, Answer] = field(default_factory=dict)

    @property
    def exercise(self) -> Exercise:
        return self.setting.task.exercises[self.setting.number - 1]


@record
class Draft:
    """A part's transcript, with all that could show it to be wrong. `rivals` are other transcripts
    that fit the file as well. `unread` are the part's own lines that gave nothing, and
    `doubtful` the rows of Solver's report that may be about something else than they are taken for.
    """

    text: PartText
    found: Found
    run: FoundRun | None = None
    answer: Answer | None = None
    rivals: tuple[PartText, ...] = ()
    unread: tuple[Line, ...] = ()
    doubtful: tuple[Line, ...] = ()


def as_written(cell: Cell | None) -> Cell:
    """A cell whose text alone gives its value, which one picked out of a sentence may not."""
    if cell is None:
        return BLANK
    own = read_cell(cell.text)
    if cell.value is None or (own.value == cell.value and own.text):
        return own
    return read_cell(show(cell.value))


def point_written(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    return tuple(map(as_written, cells))


def answer_text(answer: Answer) -> AnswerText:
    also, objective = (None, None, *answer.objectives)[-2:]
    return AnswerText(
        "none" if answer.verdicts[1:] else answer.verdicts[0],
        tuple((name, as_written(cell)) for name, cell in answer.values),
        point_written(answer.vector),
        as_written(objective),
        as_written(also) if also != objective else BLANK,
        answer.text,
        answer.place,
    )


def concluded(text: PartText, answer: Answer | None) -> PartText:
    if answer is None:
        return text
    rivals = tuple(map(answer_text, answer.rivals[:LONGEST_LIST]))
    return replace(text, answer=answer_text(answer), rival_answers=rivals)
