"""What a file holds that the reader did not use: pictures, tables and numbers, as questions."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from grader.judging import traces
from grader.lp.problem import METHODS
from grader.marking.findings import LONGEST_QUOTE, Finding
from grader.methods.solution import Solution
from grader.reading.claims import Answer
from grader.reading.drafts.draft import Draft
from grader.reading.work import FoundRun, FoundTableau, Work
from grader.records import record
from grader.transcript.labels import method_named
from grader.transcript.place import Place
from grader.wording import Message

# How many lines from a tableau something unread, or a trace, still counts.
NEARBY = 40


def unread_file(work: Work) -> Finding | None:
    for file, cause in work.source.unread:
        return Finding("unreadable-file", "review", values={"file": file, "cause": cause})
    return None


def _in_picture(work: Work, place: Place | None) -> Finding | None:
    if not work.source.pictures:
        return None
    where = place.message() if place else work.source.pictures[0].file
    return Finding("in-picture", "review", values={"place": where}, place=place)


def _nothing_read(work: Work) -> Finding | None:
    drawing = work.drawing
    if (
        work.shared
        or work.runs
        or work.answers
        or (drawing and (drawing.vertices or drawing.answer))
    ):
        return None
    text = " ".join(line.text for line in work.source.lines[:200] if line.text)
    return Finding("nothing-read", "review", values={"written": text[:LONGEST_QUOTE]})


def doubt(work: Work) -> Finding | None:
    """Why a part that seems missing may be there all the same, wherever it is."""
    figure = next((line.place for line in work.source.lines if line.figure), None)
    return unread_file(work) or _in_picture(work, figure) or _nothing_read(work)


@record
class Evidence:
    """The file, as it bears on one part. With `alone`, no other part is asked for. Lines go by
    their positions in `work.lines`, and each search gives a question on the first that it finds."""

    work: Work
    solution: Solution
    run: FoundRun | None
    answer: Answer | None
    alone: bool

    @staticmethod
    def of(draft: Draft, solution: Solution) -> "Evidence":
        work, methods = draft.found.work, set(METHODS).intersection(draft.found.asked)
        return Evidence(
            work, solution, draft.run, draft.answer, len(methods) == 1 and not work.shared
        )

    @cached_property
    def texts(self) -> list[str]:
        """The lines, blank where a tableau was read."""
        tableaus = [tableau for run in self.work.runs if run.is_own for tableau in run.tableaus]
        read = {at for tableau in tableaus for at in tableau.span}
        costs = {t.grid[t.cost_row].place for t in tableaus if t.cost_row is not None}
        return [
            "" if at in read or line.place in costs else line.text
            for at, line in enumerate(self.work.lines)
        ]

    @cached_property
    def headed(self) -> dict[str | None, list[int]]:
        found: dict[str | None, list[int]] = {}
        heading = None
        for at, line in enumerate(self.work.lines):
            heading = method_named(line.text) or heading
            found.setdefault(heading, []).append(at)
        return found

    @property
    def stretch(self) -> Sequence[int]:
        """The lines under this part's heading; with no such heading, those under none."""
        unheaded = range(len(self.texts)) if self.alone else self.headed.get(None, [])
        return self.headed.get(self.solution.method) or unheaded

    @cached_property
    def answered_at(self) -> int | None:
        places = (line.place for line in self.work.lines)
        return next(
            (at for at, own in enumerate(places) if self.answer and own == self.answer.place), None
        )

    def _marked(self) -> Iterable[range]:
        return (t.span for run in self.work.runs if run.is_own for t in run.marked)

    def after(self, tableau: FoundTableau) -> range:
        return self.onwards(tableau.span.stop)

    def onwards(self, start: int) -> range:
        """Up to the next tableau, or another method's heading."""
        stops = (span.start for span in self._marked() if span.start >= start)
        near = range(start, min([*stops, start + NEARBY, len(self.texts)]))
        others = (
            at for at in near if method_named(self.texts[at]) not in (None, self.solution.method)
        )
        return range(start, next(others, near.stop))

    def before(self, tableau: FoundTableau) -> range:
        stop = tableau.span.start
        starts = (span.stop for span in self._marked() if span.stop <= stop)
        return range(max([*starts, stop - NEARBY, 0]), stop)

    def is_it(self, what: str, at: int | None) -> Finding | None:
        if at is None:
            return None
        line = self.work.lines[at]
        values = {
            "what": Message(f"finding.the-{what}"),
            "written": " ".join(line.cells).strip()[:LONGEST_QUOTE],
            "place": line.place.message(),
        }
        return Finding("maybe-written", "review", values=values, place=line.place)

    def picture(self, near: Iterable[int]) -> Finding | None:
        figure = next((at for at in near if self.work.lines[at].figure), None)
        return None if figure is None else _in_picture(self.work, self.work.lines[figure].place)

    def stray(self, near: Iterable[int]) -> Finding | None:
        for at in sorted(set(self.work.strays).intersection(near)):
            place = self.work.lines[at].place
            values = {"place": place.message()}
            return Finding("unreadable-table", "review", values=values, place=place)
        return None

    def numbers(self, what: str, near: Iterable[int], least: int, lines: int) -> Finding | None:
        """If so many lines with so many numbers each were passed over, they may be the work."""
        own = (at for at in near if at != self.answered_at)
        full = [at for at in own if len(traces.numbers_in(self.texts[at])[0]) >= least]
        return self.is_it(what, full[0]) if len(full) >= lines else None

    def line_with(self, values: Sequence[Fraction], near: Sequence[int]) -> int | None:
        found = traces.line_with(values, [self.texts[at] for at in near]) if values else None
        return None if found is None else near[found]

    def true_rows(self, near: Iterable[int]) -> Finding | None:
        """A line with a row of the key's tableaus. The statement's own numbers show nothing, nor
        do those of a tableau that was read, which rough work repeats."""
        key, problem = self.solution.run, self.solution.problem
        stated = {abs(v) for row in key.form.unpriced.rows for v in (*row.values(), *problem.costs)}
        spans = (tableau.span for tableau in self.run.tableaus) if self.run else ()
        read = [self.work.lines[at].text for span in spans for at in span]
        rows = (row.values() for step in key.steps for row in (*step.tableau.rows, step.tableau.z))
        fresh = (
            row
            for row in rows
            if {*map(abs, row)} - stated and traces.line_with_rows([row], read) is None
        )
        own = [at for at in near if at != self.answered_at]
        found = traces.line_with_rows(fresh, [self.texts[at] for at in own])
        return None if found is None else self.is_it("tableau", own[found])
