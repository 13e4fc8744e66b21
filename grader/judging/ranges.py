"""Which findings on drafted ranges may be the reader's own fault."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.judging.absence.short import of_range, of_unheaded_range, outside_runs
from grader.judging.evidence import doubt
from grader.judging.weighing import weighed
from grader.lp.notation import plain
from grader.marking.findings import LONGEST_QUOTE, Finding, unclear_words
from grader.marking.result import Part
from grader.marking.short.ranges import Reading, true_readings
from grader.reading.drafts.draft import Draft
from grader.transcript.place import Line


def _quote(line: Line) -> str:
    return " ".join(line.cells).strip()[:LONGEST_QUOTE]


def _of_whole_part(draft: Draft, true: Reading) -> Finding | None:
    work = draft.found.work
    rest = outside_runs(work.lines, work)
    found = (of_unheaded_range(limits, rest) for limits in true.values())
    traced = list(filter(None, found))
    unread = [*outside_runs(draft.unread, work), *draft.doubtful]
    if suspects := unread or (traced if traced[1:] else []):
        return unclear_words(_quote(suspects[0]), suspects[0].place)
    return doubt(work)


def _suspects(finding: Finding, draft: Draft, true: Sequence[Reading]) -> Iterator[Line | None]:
    """The lines that may hold the right range, the likeliest first."""
    name, work = str(finding.values["name"]), draft.found.work
    unread = outside_runs(draft.unread, work)
    ranges = [own[name] for own in true if name in own]
    yield from (of_range(limits, [*unread, *draft.doubtful]) for limits in ranges)
    if finding.code == "no-range":
        yield from (line for line in unread if name in plain(line.text).lower())
        yield from draft.doubtful
        read = {own.place for own in draft.text.ranges}
        rest = [line for line in outside_runs(work.lines, work) if line.place not in read]
        yield from (of_unheaded_range(limits, rest) for limits in ranges)


def judge_ranges(part: Part, draft: Draft) -> list[Finding]:
    if part.score == part.max_score:
        return list(part.findings)
    true = true_readings(draft.found.problem)

    def question(finding: Finding) -> Finding | None:
        if finding.code == "part-missing":
            asked = _of_whole_part(draft, true[0])
            return asked and replace(asked, forfeits=finding.forfeits)
        for line in filter(None, _suspects(finding, draft, true)):
            name, place = str(finding.values["name"]), line.place
            values = {"name": name, "written": _quote(line), "place": place.message()}
            return Finding("unclear-range", "review", values=values, place=place)
        return None

    return weighed(part.findings, question)
