"""The marked work: the score, the first thing to fix, and the student's own tableaus."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.fitting.written import WrittenTableau
from grader.marking.findings import Finding, Spot, stop_after
from grader.marking.result import Part, Result, number
from grader.render.document import (
    Block,
    Heading,
    Mark,
    Math,
    Paragraph,
    Strong,
    Table,
    TableCell,
    Text,
    Together,
    phrase,
    table_of,
)
from grader.render.documents.own_drawing import own_drawing
from grader.render.documents.quoting import quoted, quoted_cell, typeset, unbroken
from grader.wording import PLACEHOLDER, Message, say, template

_QUOTED_AS_TYPED = ("date-recovered", "date-unclear", "unreadable-cell", "nothing-read")


def points_text(points: Fraction | float, lang: str) -> str:
    text = str(number(points) if isinstance(points, Fraction) else points)
    return text.replace(".", say("report.decimal-mark", lang)).replace("-", "−")


def part_title(problem: int, method: str, several: bool, lang: str) -> str:
    name = say(f"part.{method}", lang)
    return say("report.problem-part", lang, number=problem, part=name) if several else name


def redrawn(tableau: WrittenTableau, findings: Sequence[Finding]) -> Table:
    """The table as the student laid it out, with the findings' cells marked."""
    marks: dict[Spot, Mark] = {}
    for severity in ("carried", "review", "error"):
        marks |= {s: severity for f in findings if f.severity == severity for s in f.spots}
    grid = [line.cells for line in tableau.grid]
    reach = max(k for k in tableau.columns if k is not None) + 2
    used = [
        k
        for k in range(min(reach, max(map(len, grid))))
        if k in tableau.columns or any(k < len(row) and row[k] for row in grid)
    ]
    rows = [
        [
            TableCell(quoted_cell(row[k]) if k < len(row) else "", marks.get((i, k), ""))
            for k in used
        ]
        for i, row in enumerate(grid)
    ]
    head = 0 if tableau.header_row is None else tableau.header_row + 1
    first = min(k for k in tableau.columns if k is not None)
    body = [row.at for row in tableau.rows]
    rules = tuple(
        at for at in (min(body, default=0), max(body, default=0) + 1) if 0 < at < len(grid)
    )
    return Table(rows, head, sum(k < first for k in used), rules)


def _place(finding: Finding, lang: str) -> list[Text]:
    pieces: list[Text] = []
    for kind, label in (("row", finding.row), ("column", finding.column)):
        if label in ("objective", "rhs", "cb", "cj"):
            pieces += [", ", say(f"report.place-{label}", lang)]
        elif label and finding.tableau:
            pieces += [", ", phrase(f"report.{kind}", lang, label=Math(label))]
    return pieces[1:]


def _value(finding: Finding, key: str, lang: str) -> Text:
    """Places and file names stay as they are, and so does what could not be read."""
    value = finding.values[key]
    if isinstance(value, Message):
        return value.text(lang)
    if key in ("entering", "leaving"):
        return Math(str(value))
    is_formula = key in ("written", "vertex", "name") and finding.code not in _QUOTED_AS_TYPED
    return quoted(str(value)) if is_formula else str(value)


def sentence_of(finding: Finding, lang: str) -> Text:
    pieces = PLACEHOLDER.split(template(finding.wording, lang))
    sentence = tuple(
        _value(finding, piece, lang) if k % 2 else typeset(piece) for k, piece in enumerate(pieces)
    )
    if finding.expected is None:
        return sentence, stop_after(say(finding.wording, lang, **finding.values))
    right = finding.working
    shown = unbroken(right) if finding.calculation else typeset(right)
    whole = phrase("finding.with-expected", lang, sentence=sentence, expected=shown)
    return whole, stop_after(right)


def _remarks(findings: Sequence[Finding], lang: str) -> Iterator[Block]:
    carried = [f for f in findings if f.code == "carried" and f.tableau]
    for finding in (f for f in findings if f not in carried):
        tag = (
            f"−{points_text(finding.points, lang)}"
            if finding.severity == "error" and finding.points
            else say(f"report.mark-{finding.severity}", lang).capitalize()
        )
        place = _place(finding, lang)
        where: Text = (" (", *place, ")") if place else ""
        yield Paragraph((Strong(tag), where, ": ", sentence_of(finding, lang)), "item")
    if carried:
        yield Paragraph(say("report.carried-cells", lang, count=len(carried)), "item")


def _is_faultless(part: Part) -> bool:
    """Whether it has all its points by its own merit."""
    faults = (f for f in part.findings if f.severity in ("error", "review") or f.code == "waived")
    return not any(faults) and part.score == part.max_score


def _uncharged(finding: Finding) -> Finding:
    """Where the instructor has given every point, a mistake is a remark that costs nothing."""
    return replace(finding, points=Fraction(0)) if finding.severity == "error" else finding


def _ending(part: Part, lang: str) -> Iterator[Block]:
    """What the student wrote in words, and the findings that are about no tableau."""
    if written := list(filter(None, [part.sketch.answer] if part.sketch else part.written)):
        said = [piece for text in written for piece in (";   ", quoted(text))]
        yield Paragraph((say("report.you-wrote", lang), " ", *said[1:]))
    shown = range(1, len(part.tableaus) + 1)
    yield from _remarks([f for f in part.findings if f.tableau not in shown], lang)


def _part(
    part: Part, several: bool, lang: str, given: Fraction | None, figures: bool
) -> Iterator[Block]:
    """`given` is the share of the total that the instructor has set, if they have. A terminal has
    no use for `figures`."""
    score = say(
        "report.out-of",
        lang,
        score=points_text(part.score, lang),
        most=points_text(part.max_score, lang),
    )
    yield Heading(f"{part_title(part.problem, part.method, several, lang)}: {score}")
    praised = _is_faultless(part) and given in (None, 1)
    if part.score == part.max_score or given == 1:
        part = replace(part, findings=tuple(map(_uncharged, part.findings)))
    groups: list[list[Block]] = []
    for at, tableau in enumerate(part.tableaus, 1):
        own = [finding for finding in part.findings if finding.tableau == at]
        title = Heading(say("tableau.title", lang, number=at), 3)
        groups.append([title, redrawn(tableau, own), *_remarks(own, lang)])
    tables, marks = own_drawing(part.sketch, part.findings, lang) if part.sketch else ([], {})
    groups += [[table] for table in tables]
    ending = list(_ending(part, lang))
    ending += [Paragraph(say("report.all-right", lang), "small")] if praised else []
    # The ending stays with the last table, so that it is never alone on a page.
    *first, last = groups or [[]]
    yield from map(Together, [*first, [*last, *ending]])
    if figures and part.sketch:
        from grader.render.documents.own_figure import own_figure

        yield from filter(None, [own_figure(part.sketch, marks, lang)])


def _to_fix(result: Result, given: Fraction | None) -> Iterator[tuple[Part, Finding]]:
    """A mistake that has cost nothing in the end is not one to lead with."""
    for part in result.parts:
        charged = part.score < part.max_score and given != 1
        for finding in part.findings:
            if finding.severity == "review" or (finding.severity == "error" and charged):
                yield part, finding


def _nothing_to_fix(result: Result, given: Fraction | None) -> str:
    full = result.score == result.max_score if given is None else given == 1
    if not full:
        return "report.score-set"
    return "report.no-mistakes" if all(map(_is_faultless, result.parts)) else "report.full-marks"


def first_to_fix(result: Result, lang: str, given: Fraction | None = None) -> Paragraph:
    several = len({part.problem for part in result.parts}) > 1
    if not (found := list(_to_fix(result, given))):
        return Paragraph(Strong(say(_nothing_to_fix(result, given), lang)), "box")
    # A part that is still to be written is the last thing to speak of.
    part, finding = min(
        found, key=lambda own: (own[1].severity != "review", own[1].code == "part-missing")
    )
    where: list[Text] = [part_title(part.problem, part.method, several, lang)]
    if finding.tableau:
        where += [", ", say("tableau.title", lang, number=finding.tableau).lower()]
    where += [", ", *place] if (place := _place(finding, lang)) else []
    lead = Strong(say("report.review" if finding.severity == "review" else "report.first", lang))
    return Paragraph((lead, " ", *where, ". ", sentence_of(finding, lang)), "box")


def _is_blank(result: Result) -> bool:
    codes = {finding.code for part in result.parts for finding in part.findings}
    return codes == {"nothing-filled-in"} and not result.score


def report_blocks(
    result: Result,
    lang: str,
    notes: Sequence[str] = (),
    headline: str | None = None,
    given: Fraction | None = None,
    *,
    figures: bool = True,
) -> list[Block]:
    """It says only what the result holds, so `Result.for_student` decides what is given away.
    `given` is the share of the total that the instructor has set, if they have. A terminal has
    no use for `figures`."""
    several = len({part.problem for part in result.parts}) > 1
    score, most = (points_text(points, lang) for points in (result.score, result.max_score))
    key = "report.provisional" if result.needs_review else "report.score"
    heading = Heading(headline or say(key, lang, score=score, most=most), 1)
    if _is_blank(result):
        blank = Paragraph(Strong(say("finding.nothing-filled-in", lang) + "."), "box")
        return [heading, blank, *map(Paragraph, notes)]
    blocks: list[Block] = [heading, first_to_fix(result, lang, given), *map(Paragraph, notes)]
    if len(result.parts) > 1:
        rows: list[list[Text]] = [[say(f"report.{k}", lang) for k in ("part", "points", "most")]]
        rows += [
            [
                part_title(p.problem, p.method, several, lang),
                points_text(p.score, lang),
                points_text(p.max_score, lang),
            ]
            for p in result.parts
        ]
        blocks.append(table_of(rows, left=(0,)))
    kinds = {f.severity for part in result.parts for f in part.findings if f.spots}
    legend = [
        TableCell(say(f"report.mark-{k}", lang), k)
        for k in ("error", "carried", "review")
        if k in kinds
    ]
    if legend:
        blocks.append(Table([[TableCell(say("report.legend", lang)), *legend]], 0, 0))
    return blocks + [
        block for own in result.parts for block in _part(own, several, lang, given, figures)
    ]
