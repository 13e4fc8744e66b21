"""Which findings on drafted ranges may be the reader's own fault."""

from collections.abc import Sequence
from dataclasses import replace

from grader.judging import traces
from grader.judging.evidence import doubt
from grader.judging.weighing import weighed
from grader.lp.notation import plain
from grader.marking.findings import LONGEST_QUOTE, Finding, unclear_words
from grader.marking.result import Part
from grader.marking.short.ranges import Limits, Reading, true_readings
from grader.reading.drafts.draft import Draft
from grader.reading.work import Work
from grader.transcript.place import Line


def _quote(line: Line) -> str:
    return " ".join(line.cells).strip()[:LONGEST_QUOTE]


def _trace(limits: Limits, lines: Sequence[Line]) -> Line | None:
    """A line that holds the range's ends, or the changes that reach them."""
    ends = [end for end in limits.ends if end is not None]
    texts = [line.text for line in lines]
    for values in (ends, [end - limits.current for end in ends]):
        if any(values) and (at := traces.line_with(values, texts)) is not None:
            return lines[at]
    return None


def _outside_runs(lines: Sequence[Line], work: Work) -> list[Line]:
    read = {line.place for run in work.runs for t in run.tableaus for line in t.grid}
    read |= {run.answer.place for run in work.runs if run.answer}
    return [line for line in lines if line.place not in read]


def _of_whole_part(work: Work, true: Reading, unread: Sequence[Line]) -> Finding | None:
    rest = _outside_runs(work.lines, work)
    telling = (own for own in true.values() if all(own.ends))
    traced = list(dict.fromkeys(line for own in telling if (line := _trace(own, rest))))
    if suspects := unread or (traced if traced[1:] else []):
        return unclear_words(_quote(suspects[0]), suspects[0].place)
    return doubt(work)


def _of_range(finding: Finding, true: Sequence[Reading], unread: Sequence[Line]) -> Finding | None:
    name = str(finding.values["name"])
    suspects = [_trace(own[name], unread) for own in true if name in own]
    if finding.code == "no-range":
        suspects += (line for line in unread if name in plain(line.text).lower())
    for line in filter(None, suspects):
        values = {"name": name, "written": _quote(line), "place": line.place.message()}
        return Finding("unclear-range", "review", values=values, place=line.place)
    return None


def judge_ranges(part: Part, draft: Draft) -> list[Finding]:
    if part.score == part.max_score:
        return list(part.findings)
    work, true = draft.found.work, true_readings(draft.found.problem)
    unread = _outside_runs(draft.unread, work)

    def question(finding: Finding) -> Finding | None:
        if finding.code != "part-missing":
            return _of_range(finding, true, unread)
        asked = _of_whole_part(work, true[0], unread)
        return asked and replace(asked, forfeits=finding.forfeits)

    return weighed(part.findings, question)
