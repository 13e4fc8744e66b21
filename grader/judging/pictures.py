"""Marking again with the pictures read. A picture can earn points, but never loses them by itself.

Whatever the typed text alone does not charge rests on a picture, even a typed cell: it may only
seem wrong beside a misread one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, takewhile
from typing import TYPE_CHECKING

from grader.judging.evidence import doubt
from grader.judging.weighing import weighed
from grader.lp.problem import METHODS
from grader.marking.findings import (
    CELL_SLIPS,
    LONGEST_QUOTE,
    MISTAKEN_ANSWERS,
    NOT_DONE,
    STOPPED,
    Finding,
    not_done,
    share_of,
)
from grader.marking.result import Part
from grader.marking.rubric import Rubric, priced
from grader.reading.drafts.draft import Draft
from grader.reading.pictures.seen import around
from grader.reading.source import Source
from grader.reading.work import Work
from grader.transcript.labels import method_named
from grader.transcript.place import Crop, Line, Place
from grader.wording import Message

if TYPE_CHECKING:
    from grader.reading.pictures.placing import Pictured


def is_unsettled(part: Part) -> bool:
    """Whether something in it is in question, or seems not to have been done."""
    return any(finding.severity == "review" or finding.forfeits for finding in part.findings)


def _headings(lines: Sequence[Line]) -> list[str | None]:
    """The method under whose heading each line stands."""
    headings: list[str | None] = [None]
    for line in lines:
        headings.append(method_named(line.text) or headings[-1])
    return headings[1:]


def without_plot(draft: Draft) -> Draft:
    """For judging another method: the one picture amid typed graphical work is that work's plot."""
    work = draft.found.work
    is_other = draft.text.key[1] in METHODS and draft.text.key[1] != "graphical"
    if not (is_other and work.drawing and work.drawing.vertices):
        return draft
    figures = [at for at, line in enumerate(work.lines) if line.figure]
    if len(figures) != 1 or len(work.source.pictures) != 1:
        return draft
    following = zip(work.lines[figures[0] :], _headings(work.lines)[figures[0] :], strict=True)
    if not any(line.cells and heading == "graphical" for line, heading in islice(following, 4)):
        return draft
    lines = tuple(line._replace(figure=False) for line in work.lines)
    work = replace(work, lines=lines, source=replace(work.source, pictures=()))
    return replace(draft, found=replace(draft.found, work=work))


def with_rest_in_pictures(findings: Sequence[Finding], draft: Draft) -> list[Finding]:
    """Work that stops may go on in a picture, even after what was taken for its answer."""
    stops = any(finding.code in STOPPED for finding in findings)
    if not (stops and draft.run and draft.found.work.source.pictures):
        return list(findings)
    lines, end = draft.found.work.lines, draft.run.tableaus[-1].span.stop
    headings = _headings(lines)
    own = takewhile(lambda at: headings[at] == headings[end - 1], range(end, len(lines)))
    if not (place := next((lines[at].place for at in own if lines[at].figure), None)):
        return list(findings)
    asked = Finding("in-picture", "review", values={"place": place.message()}, place=place)
    return weighed(findings, lambda finding: asked if finding.code in STOPPED else None)


def asked_of_picture(finding: Finding, place: Place, crop: Crop | None) -> Finding:
    """The question in the place of a finding that may come of a misread picture."""
    if finding.severity == "review" and finding.code not in ("other-problem", "does-not-follow"):
        return replace(finding, crop=crop)
    values = {**finding.values, "place": place.message()}
    if not (crop and finding.code in CELL_SLIPS):
        values["suspected"] = Message(f"finding.{finding.code}", finding.values)
    held = finding.forfeits if finding.code in (*NOT_DONE, "other-problem") else {}
    doubted = (finding,) if finding.severity == "error" else finding.doubted
    asked = replace(finding, code="unclear-in-picture", severity="review", calculation=None)
    return replace(asked, values=values, forfeits=held, place=place, doubted=doubted, crop=crop)


def _after_tableaus(part: Part, pictured: "Pictured") -> list[Line]:
    """The sentences of a picture that follow the part's last tableau, up to the next table."""
    lines, last = pictured.source.lines, part.tableaus[-1].grid[-1].place._replace(column=0)
    end = max((at for at, line in enumerate(lines) if line.place == last and line.cells), default=0)
    following: list[Line] = []
    for line in lines[end + 1 :]:
        if len(line.cells) > 2 and following:
            break
        following += [line] * bool(line.text and pictured.at(line.place))
    return following


def _crop_of(lines: Sequence[Line], pictured: "Pictured") -> Crop | None:
    crops = [shown.crop for line in lines if (shown := pictured.at(line.place))]
    same = [crop.box for crop in crops if crop[:2] == crops[0][:2]]
    return crops[0]._replace(box=around(same)) if crops else None


def _where(finding: Finding, part: Part, pictured: "Pictured") -> tuple[Place, Crop | None]:
    """Its cells, or else its tableau, or else the words that end the part."""
    if not finding.tableau and finding.place:
        shown = pictured.at(finding.place)
        return finding.place, shown.crop if shown else None
    if not finding.tableau:
        lines = _after_tableaus(part, pictured) or list(part.tableaus[-1].grid)
        return lines[0].place, _crop_of(lines[:6], pictured)
    tableau = part.tableaus[min(finding.tableau, len(part.tableaus)) - 1]
    rows = [tableau.grid[row] for row in sorted({row for row, _ in finding.spots})]
    if len(rows) == 1 and (shown := pictured.at(place := rows[0].place)):
        return place, shown.part([place.column + column for _, column in finding.spots])
    return tableau.place, _crop_of(tableau.grid, pictured)


def _questions(finding: Finding, part: Part, pictured: "Pictured") -> list[Finding]:
    """Of a picture that was read, "Is it right?" gives way to what seems to be amiss in it."""
    vague = finding.code == "in-picture" and finding.place and pictured.at(finding.place)
    amiss = finding.doubted if vague and finding.doubted else [finding]
    return [asked_of_picture(own, *_where(own, part, pictured)) for own in amiss]


def _unread_answer(part: Part, pictured: "Pictured") -> Iterator[Finding]:
    """A last tableau may serve as the answer, but not over a stated one that was not made out."""
    if any(f.code == "answer-in-tableau" for f in part.findings):
        for line in _after_tableaus(part, pictured)[-1:]:
            what, place = Message("finding.the-answer"), line.place
            values = {"what": what, "written": line.text[:LONGEST_QUOTE], "place": place.message()}
            yield Finding("maybe-written", "review", values=values, place=place)


def _what(finding: Finding) -> tuple[str, object]:
    """A typed answer is wrong by itself, whatever the tableaus before it make that be called."""
    return "answer" if finding.code in MISTAKEN_ANSWERS else finding.code, finding.values


def _rests_on_picture(finding: Finding, typed: Part) -> bool:
    charged = (_what(own) for own in typed.findings if own.severity == "error")
    return finding.severity in ("error", "review") and _what(finding) not in charged


def unseen(seen: Part, source: Source, rubric: Rubric) -> Part:
    """A part that only the pictures show, as it would stand without them."""
    reason = doubt(Work(source, (), None, (), ())) or not_done()
    findings = priced([replace(reason, forfeits=share_of())], seen.max_score, rubric)
    return Part(seen.method, seen.max_score, findings, problem=seen.problem)


def left_to_a_person(typed: Part, pictured: "Pictured") -> Part:
    """A file whose picture was read is no longer called unread; a limit that was met is named."""
    read = {place.file for place in pictured.rows} - {own.file for own in pictured.source.unread}
    findings = [
        replace(f, code="in-picture", values={"place": f.values["file"]})
        if f.code == "unreadable-file" and f.values["file"] in read
        else f
        for f in typed.findings
    ]
    findings += (
        Finding("unreadable-file", "review", values={"file": file, "cause": cause})
        for file, cause in pictured.source.unread
        if cause.key.startswith("pictures.")
    )
    return replace(typed, findings=tuple(findings))


def as_seen(typed: Part, seen: Part, pictured: "Pictured", rubric: Rubric) -> Part | None:
    """The part as it stands with its pictures read; None if it is better without them."""
    shown = any(pictured.at(line.place) for own in seen.tableaus for line in own.grid)
    if shown:
        findings = [
            own
            for f in (*seen.findings, *_unread_answer(seen, pictured))
            for own in (_questions(f, seen, pictured) if _rests_on_picture(f, typed) else [f])
        ]
        seen = seen.charged(findings, rubric)
    # Scraps read off a drawing would make worse questions than "Is the picture right?".
    scraps = not shown and any(_rests_on_picture(f, typed) for f in seen.findings)
    return None if scraps or seen.score < typed.score else seen
