"""What the reader found in a file, before it is shared out among the parts."""

from dataclasses import KW_ONLY

from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.problem import Method
from grader.reading.claims import Answer, Drawing
from grader.reading.source import Source
from grader.records import record
from grader.transcript.model import TableauText
from grader.transcript.place import Line


@record
class FoundTableau(WrittenTableau):
    """`span` is the positions of its rows' lines. It `is_even` if its constraint rows have as many
    cells as each other."""

    _: KW_ONLY
    text: TableauText
    span: range
    is_even: bool


@record
class FoundRun(WrittenRun):
    """`rivals` are other readings of the same tables that fit as well. `closing` is the last
    sentence after them. A run that is not `is_own` fits this problem badly, and is kept for want of
    another. In one that `is_guessed`, only the numbers say which column or basic variable is which.
    """

    tableaus: tuple[FoundTableau, ...]
    _: KW_ONLY
    heading: Method | None = None
    answer: Answer | None = None
    rivals: tuple["FoundRun", ...] = ()
    closing: str = ""
    is_own: bool = True
    is_guessed: bool = False

    @property
    def marked(self) -> tuple[FoundTableau, ...]:
        return tuple(tableau for tableau in self.tableaus if not tableau.draft)

    @property
    def is_understood(self) -> bool:
        """Whether none of its objective rows is like none of the true ones."""
        pairs = zip(self.tableaus, self.wrong_estimates, strict=True)
        return all(tableau.draft or wrong <= 1 for tableau, wrong in pairs)


@record
class Work:
    """`lines` are the source's, with tables that stood side by side one under another. `answers`
    are those with no tableaus before them, by heading. `strays` are the positions of tables that
    look like tableaus and are in no run. With `shared`, the same files hold work on another of the
    student's problems."""

    source: Source
    runs: tuple[FoundRun, ...]
    drawing: Drawing | None
    answers: tuple[tuple[Method | None, Answer], ...]
    strays: tuple[int, ...]
    lines: tuple[Line, ...] = ()
    shared: bool = False
