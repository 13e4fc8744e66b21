"""The parts that have no steps, as transcripts: a model, a dual, prices, ranges and theory."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from operator import attrgetter

from grader.lp.dual import dual
from grader.lp.problem import Problem
from grader.marking.findings import LONGEST_QUOTE
from grader.marking.short.model import compared
from grader.reading.drafts.draft import Draft, Found, answer_text, as_written
from grader.reading.prose.models import WrittenModel, read_models
from grader.reading.prose.questions import Resources, is_on_prices, read_resources, read_verdicts
from grader.reading.prose.ranges import WrittenRange, read_ranges
from grader.reading.prose.solver import NO_LIMIT, Report, read_report
from grader.reading.prose.stretches import read_answer
from grader.transcript.model import PartText, RangeText, ResourceText, VerdictText
from grader.transcript.place import Line
from grader.transcript.points import is_same

# With no heading, prices are looked for among so many last lines.
LAST_LINES = 12


def _meant_model(lines: Sequence[Line], true: Problem) -> WrittenModel | None:
    """A report holds the primal, the dual and a standard form, so this is the one most like `true`.
    Where several of one shape follow each other, the last stands."""
    models = ((own, compared(own.problem, true)) for own in read_models(lines))
    faults = {written: len(model.findings) for written, model in models if model}
    if not faults:
        return None
    last = min(faults, key=lambda written: faults[written])
    for own in sorted(faults, key=lambda written: (written.end, faults[written])):
        if _is_rewriting(last, own, lines):
            last = own
    return last


def _is_rewriting(one: WrittenModel, later: WrittenModel, lines: Sequence[Line]) -> bool:
    """Whether it has the same variables and as many inequalities, with nothing said between."""

    def shape(problem: Problem) -> tuple[object, ...]:
        return problem.variables, sorted(row.relation == "=" for row in problem.constraints)

    between = sum(bool(line.text) for line in lines[one.end : later.end])
    return 0 < between <= len(later.text) and shape(one.problem) == shape(later.problem)


def _under_heading(part: str, found: Found) -> tuple[Line, ...]:
    return tuple(found.topics.get(part, ())[1:])


def draft_model(part: str, found: Found) -> Draft:
    model = _meant_model(found.work.source.lines, found.problem)
    text = PartText("model", found.setting.number, program=model.text if model else ())
    return Draft(text, found, unread=_under_heading(part, found))


def draft_dual(part: str, found: Found) -> Draft:
    lines, true = found.topics.get(part, found.work.source.lines), dual(found.problem)
    text = PartText("dual", found.setting.number)
    model = _meant_model(lines, true)
    if model:
        answer = read_answer(lines[model.end :], model.problem)
        text = replace(text, program=model.text, answer=answer_text(answer) if answer else None)
    return Draft(text, found, unread=_under_heading(part, found))


def _with_report(written: Resources, report: Report) -> list[Line]:
    """Fill in what the words leave out. Gives the rows that they contradict."""
    contradicted = []
    for (letter, i), row in report.rows.items():
        if letter == "b":
            binds = row.current.value is not None and row.value.shows(row.current.value)
            scarce = written.scarce.setdefault(i, binds)
            price = written.prices.setdefault(i, row.price)
            if scarce != binds or not is_same([price], [row.price]):
                contradicted.append(row.line)
    return contradicted


def draft_prices(part: str, found: Found) -> Draft:
    every, size = found.work.source.lines, len(found.problem.constraints)
    report = read_report(every, found.problem)
    reported = [row.line for (letter, _), row in report.rows.items() if letter == "b"]
    lines = found.topics.get(part) or [line for line in every[-LAST_LINES:] if "y1" in line.text]
    if reported or report.doubtful:
        # The report's own heading opens the topic, and the model's sheet may follow.
        lines = [line for line in lines if len(line.cells) == 1 and is_on_prices(line.text)]
    written = read_resources(lines, found.exercise.resources or [()] * size)
    doubtful = (*report.doubtful, *_with_report(written, report))
    place = next((line.place for line in (*reported, *lines)), None)
    resources = (
        ResourceText(i + 1, written.scarce.get(i), as_written(written.prices.get(i)), place)
        for i in range(size if written.scarce or written.prices else 0)
    )
    text = PartText("prices", found.setting.number, resources=tuple(resources))
    return Draft(text, found, unread=_under_heading(part, found), doubtful=doubtful)


def _stated(claims: Sequence[WrittenRange]) -> WrittenRange:
    """The last range with both ends; or else the tightest of the limits that were worked out."""
    if whole := [own for own in claims if own.low and own.high]:
        return whole[-1]
    alike = [own for own in claims if own.kind == claims[-1].kind]

    lows = [own.low for own in alike if own.low and isinstance(own.low.value, Fraction)]
    highs = [own.high for own in alike if own.high and isinstance(own.high.value, Fraction)]
    low = max(lows, key=attrgetter("value"), default=NO_LIMIT)
    high = min(highs, key=attrgetter("value"), default=NO_LIMIT)
    return claims[-1]._replace(low=low, high=high)


def draft_ranges(part: str, found: Found) -> Draft:
    lines, resources = found.topics[part], found.exercise.resources
    written, unread, _, doubtful = read_ranges(lines, found.problem, resources)
    ranges = []
    for subject in dict.fromkeys(own.subject for own in written):
        _, low, high, kind, line = _stated([own for own in written if own.subject == subject])
        name, quote = f"{subject[0]}{subject[1] + 1}", " ".join(line.cells).strip()[:LONGEST_QUOTE]
        ranges.append(RangeText(name, as_written(low), as_written(high), kind, quote, line.place))
    text = PartText("ranges", found.setting.number, ranges=tuple(ranges))
    return Draft(text, found, unread=tuple(unread), doubtful=tuple(doubtful))


def draft_theory(part: str, found: Found) -> Draft:
    # With no heading, a tableau's numbers and signs must not be taken for verdicts.
    headed = found.topics.get(part)
    lines = headed or [line for line in found.work.source.lines if len(line.cells) < 4]
    said = read_verdicts(lines, len(found.setting.task.theory))
    verdicts = tuple(VerdictText(number, true) for number, true in sorted(said.items()))
    return Draft(PartText("theory", verdicts=verdicts), found, unread=_under_heading(part, found))
