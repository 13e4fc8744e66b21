"""What was understood of a file, for ``check --show-reading``."""

from collections.abc import Iterator
from itertools import groupby

from grader.fitting.written import EstimateRow, WrittenRun
from grader.judging.checking import Checked
from grader.judging.traces import numbers_in
from grader.lp.numbers import show
from grader.lp.standard_form import NO_COLUMN, SHARED, StandardForm, Variable
from grader.marking.findings import LONGEST_QUOTE
from grader.reading.claims import Answer
from grader.reading.work import Work
from grader.render.document import Block, Heading, Paragraph, Text, table_of
from grader.transcript.cells import Cell
from grader.transcript.model import AnswerText
from grader.transcript.place import Place
from grader.transcript.points import point_text
from grader.wording import say


def _value(cell: Cell | None) -> str:
    return "" if cell is None else f"?{cell.text}" if cell.value is None else show(cell.value)


def _answer(answer: Answer | AnswerText | None, lang: str) -> Paragraph:
    if answer is None:
        return Paragraph(say("finding.no-answer", lang))
    pieces = [" / ".join(say(f"outcome.{verdict}", lang) for verdict in answer.verdicts)]
    pieces += [f"{name} = {_value(cell)}" for name, cell in answer.values]
    pieces += [point_text(answer.vector)] * bool(answer.vector)
    pieces += [f"z = {_value(cell)}" for cell in answer.objectives]
    place = f" ({answer.place.message().text(lang)})" if answer.place else ""
    return Paragraph(f"{say('key.answer', lang)} {'; '.join(pieces)}{place}")


def _meaning(row: EstimateRow) -> str:
    z, w, _ = row.meaning
    terms = [f"{'-' * (z < 0)}z"] * bool(z) + [f"({show(w)})w"] * bool(w)
    return " + ".join(terms)


def _role(variable: Variable, form: StandardForm, lang: str) -> str:
    if variable.kind == "decision":
        return "-" * (variable.sign < 0) + form.problem.variables[variable.origin]
    if variable.origin == SHARED:
        return say("understood.shared", lang)
    return say(f"understood.{form.role(variable)}", lang, number=variable.origin + 1)


def _run(run: WrittenRun, answer: Answer | AnswerText | None, lang: str) -> Iterator[Block]:
    form = run.form
    style = say("understood.either" if run.style == "either" else f"part.{run.style}", lang)
    yield Heading(say("understood.run", lang, style=style, fit=round(run.fit * 100)))
    yield Paragraph("; ".join(f"{v.name}: {_role(v, form, lang)}" for v in form.columns))
    for number, tableau in enumerate(run.tableaus, 1):
        rows: list[list[Text]] = [["", *form.names, say("tableau.rhs", lang)]]
        rows += [
            ["?" if r.basic == NO_COLUMN else form.names[r.basic], *map(_value, r.cells)]
            for r in tableau.rows
        ]
        rows += [[_meaning(row), *map(_value, row.cells)] for row in tableau.estimates]
        title = say("tableau.title", lang, number=number)
        yield Heading(f"{title} ({tableau.place.message().text(lang)})", 3)
        if tableau.draft:
            yield Paragraph(say("understood.repeat", lang), "small")
            continue
        yield table_of(rows)
    yield _answer(answer, lang)


def _used(work: Work) -> set[Place]:
    drawing = work.drawing
    answers = [run.answer for run in work.runs] + [answer for _, answer in work.answers]
    claims = [*drawing.lines, *drawing.vertices, drawing.answer] if drawing else []
    grids = (line for run in work.runs for tableau in run.tableaus for line in tableau.grid)
    return {own.place for own in (*answers, *claims, *grids) if own}


def _passed_over(work: Work, lang: str) -> Iterator[Block]:
    """Pictures, and each stretch of lines with numbers that nothing was taken from."""
    used = _used(work)

    def is_unused(at: int) -> bool:
        line = work.lines[at]
        return line.place not in used and len(numbers_in(line.text)[0]) > 1

    for line in (own for own in work.lines if own.figure):
        yield Paragraph(say("understood.picture", lang, place=line.place.message()), "item")
    for unused, group in groupby(range(len(work.lines)), is_unused):
        if unused:
            first = work.lines[(own := list(group))[0]]
            key = "understood.stray" if set(own) & set(work.strays) else "understood.numbers"
            written = " ".join(first.text.split())[:LONGEST_QUOTE] + " …" * (len(own) > 1)
            yield Paragraph(say(key, lang, place=first.place.message(), written=written), "item")


def _of_work(work: Work, lang: str) -> Iterator[Block]:
    for file, cause in work.source.unread:
        yield Paragraph(say("finding.unreadable-file", lang, file=file, cause=cause))
    if drawing := work.drawing:
        yield Heading(say("part.graphical", lang))
        yield from (Paragraph(line.text, "item") for line in drawing.lines)
        for vertex in drawing.vertices:
            value = f": z = {_value(vertex.objective)}" if vertex.objective else ""
            yield Paragraph(vertex.letter + point_text(vertex.coordinates) + value, "item")
        if drawing.gradient:
            yield Paragraph(f"grad = {point_text(drawing.gradient)}", "item")
        yield _answer(drawing.answer, lang)
    for run in work.runs:
        yield from _run(run, run.answer, lang)
    if not (work.runs or work.drawing):
        yield from (_answer(answer, lang) for _, answer in work.answers)
    if passed := list(_passed_over(work, lang)):
        yield Heading(say("understood.passed-over", lang))
        yield from passed


def understood(checked: Checked, lang: str) -> Iterator[Block]:
    """The parts that came by boxes or as a transcript, and then what the reader found."""
    yield Heading(say("understood.title", lang), 1)
    yield Paragraph(say("understood.key", lang), "small")
    for text, part in zip(checked.transcript.parts, checked.result.parts, strict=True):
        if text.key in checked.drafts or text.is_empty:
            continue
        if part.run:
            yield from _run(part.run, text.answer, lang)
        else:
            yield Heading(say(f"part.{part.method}", lang))
            yield from (Paragraph(line, "item") for line in part.written)
    for work in checked.works:
        yield from _of_work(work, lang)
