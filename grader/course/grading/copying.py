"""Evidence that a work solves another student's variant. It is for the instructor alone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from grader.judging.checking import Checked
from grader.lp.problem_text import parse_problem
from grader.methods.graphical import graph
from grader.variants.variant import Variant

MOST_SUSPECTED = 3


def _trace(kind: str, values: Iterable[object]) -> str:
    return kind + " ".join(sorted(str(value).lstrip("-") for value in values))


def traces(checked: Checked) -> list[str]:
    """The numbers that tie a work to its problem: its first rows, and its vertices."""
    found = set()
    runs = [part.run for part in checked.result.parts if part.run]
    for run in (*runs, *(run for work in checked.works for run in work.runs)):
        own = [j for j, v in enumerate(run.form.columns) if v.kind == "decision" and v.sign > 0]
        for row in run.tableaus[0].rows:
            found.add(_trace("row ", (c.value if (c := row.cells[j]) else 0 for j in (*own, -1))))
    for vertex in (own for text in checked.transcript.parts for own in text.vertices):
        found.add(_trace("at ", (cell.value for cell in vertex.point)))
    return sorted(found)[:200]


def _own_traces(variant: Variant, kind: str) -> Iterator[str]:
    for problem in map(parse_problem, variant.problems):
        if kind == "row ":
            yield from (_trace(kind, (*row.coefficients, row.rhs)) for row in problem.constraints)
        elif len(problem.variables) == 2:
            yield from (_trace(kind, vertex.point) for vertex in graph(problem).vertices)


class Owners:
    """Whose variants a work's numbers point to. Marking it against them then decides."""

    def __init__(self, variants: Sequence[Variant]) -> None:
        self.variants = variants

    def _index(self, kind: str) -> dict[str, set[int]]:
        index = defaultdict(set)
        for at, variant in enumerate(self.variants):
            for trace in _own_traces(variant, kind):
                index[trace].add(at)
        return index

    @cached_property
    def _rows(self) -> dict[str, set[int]]:
        return self._index("row ")

    @cached_property
    def _vertices(self) -> dict[str, set[int]]:
        return self._index("at ")

    def suspected(self, student: int, found: Sequence[str]) -> list[int]:
        rows = [trace for trace in found if trace.startswith("row ")]
        if not found or set(rows or found) <= set(
            _own_traces(self.variants[student], "row " if rows else "at ")
        ):
            return []
        index = self._rows if rows else self._vertices
        votes = Counter(at for trace in rows or found for at in index.get(trace, ()))
        own = self.variants[student].problems
        likely = sorted(
            (
                at
                for at, count in votes.items()
                if count >= max(2, votes[student]) and self.variants[at].problems != own
            ),
            key=lambda at: (-votes[at], at),
        )
        return likely[:MOST_SUSPECTED]
