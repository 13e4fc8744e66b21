"""The one place that decides whether a finding is sure enough to charge.

- Something absent is charged only if the file's numbers show no trace of it, and nothing near its
  place went unread.
- A wrong cell is charged only in a reading that explains nearly all else.
- Nothing that rests on a picture is charged.
- A wrong claim is charged only if it is surely about this problem.

Doubt becomes one question with its place, and costs nothing meanwhile. But credit needs evidence
too: while a whole part is in question, its points are held back.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from grader.lp.moves import negative_rows
from grader.marking.absence.answers import of_right_answer
from grader.marking.absence.drawings import is_value_shown, of_drawing
from grader.marking.absence.parts import of_other_method, of_whole_part
from grader.marking.absence.tableaus import is_phase_two_shown, of_run
from grader.marking.findings import CELL_SLIPS, Finding
from grader.marking.unread import LONGEST_QUOTE, Evidence
from grader.reading.pictures.seen import Crop
from grader.reading.tableaus.fit import Truth
from grader.reading.work import WrittenRun, WrittenTableau
from grader.transcript.place import Place
from grader.wording import Message

NOT_DONE = ("part-missing", "no-work", "wrong-method")
MISTAKEN_ANSWERS = ("wrong-answer", "misread-answer", "wrong-vertex", "wrong-verdict")
_LOSE_FEASIBILITY = ("wrong-ratio", "bad-pivot")
_OF_A_PIVOT = (*_LOSE_FEASIBILITY, "not-improving")
# Three words running, which "Tableau 3" and "x1 enters, s2 leaves" are not.
_REMARK = re.compile(r"\b(?:[^\W\d_]+,? ){2}[^\W\d_]{2}")
# More mistakes than this in one part are likelier the reader's than the student's.
MOST_MISTAKES = 5
LEAST_SLIPS_IN_A_ROW = 3


def _is_shown(finding: Finding, evidence: Evidence) -> bool:
    """Whether one line holds so many of the true numbers that there is nothing to ask."""
    if finding.code == "no-phase-two" and evidence.run:
        return is_phase_two_shown(evidence, evidence.run)
    if finding.code == "missing-value" and evidence.solution.region:
        return is_value_shown(finding, evidence, evidence.solution.region)
    return False


def _question(finding: Finding, evidence: Evidence) -> Finding | None:
    """What must be asked before this finding is charged."""
    if finding.severity != "error":
        return None
    if finding.doubt:
        written = str(finding.values.get("written", ""))[:LONGEST_QUOTE]
        values = {"written": written, "place": finding.doubt.message()}
        return Finding("maybe-misread", "review", values=values, place=finding.doubt)
    if finding.code in NOT_DONE:
        asked = of_other_method(evidence) if evidence.run else of_whole_part(evidence)
        return asked and replace(asked, forfeits=finding.forfeits)
    if finding.code in MISTAKEN_ANSWERS and not finding.forfeits:
        return of_right_answer(evidence)
    if evidence.run:
        return of_run(finding, evidence)
    return of_drawing(finding, evidence) if evidence.solution.region else None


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


def _is_plain(tableau: WrittenTableau, at: int, run: WrittenRun) -> bool:
    """Whether a row can have been read in no other way: it has its own name, and a number under
    each of the header's. A PDF's cells are only our guess at them."""
    row, line = next((row for row in tableau.rows if row.at == at), None), tableau.grid[at]
    if (
        row is None
        or run.is_guessed
        or not run.is_understood
        or line.place.kind in ("page", "picture")
    ):
        return False
    even = {len(tableau.grid[own.at].cells) for own in tableau.rows} == {len(line.cells)}
    filled = all(cell.text and cell.value is not None for cell in row.cells if cell)
    return even and filled and row.label == run.form.names[row.basic]


def _with_working(row: Finding, slips: Sequence[Finding]) -> Finding:
    """One finding for a row keeps what those of its cells would have shown."""
    return replace(row, expected="; ".join(slip.working for slip in slips))


def _misread(
    findings: Sequence[Finding], run: WrittenRun
) -> Iterator[tuple[Finding, list[Finding]]]:
    """A row that is mostly wrong for no cause is one mistake, if it was surely read, or else one
    question. Each comes with the findings that it takes in."""
    slips = [f for f in findings if f.code in CELL_SLIPS and f.tableau and len(f.spots) == 1]
    for number, tableau in enumerate(run.tableaus, 1):
        own = [f for f in slips if f.tableau == number]
        counts = Counter(f.spots[0][0] for f in own)
        sizes = {
            row.at: sum(bool(cell) and j not in tableau.basis for j, cell in enumerate(row.cells))
            for row in tableau.every_row
        }
        rows = [at for at, n in counts.items() if n >= LEAST_SLIPS_IN_A_ROW and 2 * n > sizes[at]]
        if len(rows) > 1 or (
            len(own) > LEAST_SLIPS_IN_A_ROW and 2 * len(own) > sum(sizes.values())
        ):
            code, place, row = "does-not-follow", tableau.place, None
        elif rows:
            own = [f for f in own if f.spots[0][0] == rows[0]]
            code, place, row = "unclear-row", tableau.grid[rows[0]].place, own[0].row
        else:
            continue
        spots = tuple(spot for f in own for spot in f.spots)
        values = {"place": place.message()}
        if code == "unclear-row" and _is_plain(tableau, rows[0], run):
            yield _with_working(Finding("spoiled-row", "error", number, row, spots=spots), own), own
        else:
            yield Finding(code, "review", number, row, values=values, spots=spots, place=place), own


def _too_many(
    findings: Sequence[Finding], run: WrittenRun
) -> Iterator[tuple[Finding, list[Finding]]]:
    errors = [f for f in findings if f.severity == "error" and f.tableau]
    # Several wrong cells in one row are one blunder.
    count = len({(f.tableau, f.row) for f in errors})
    # Where the columns were guessed, a lone slip among true cells is all that is sure.
    lone = len(errors) == 1 and errors[0].code in ("arithmetic", "sign-slip")
    if count > MOST_MISTAKES or (run.is_guessed and errors and not lone):
        number = errors[0].tableau or 1
        place = run.tableaus[number - 1].place
        values = {"place": place.message()}
        spots = tuple(spot for f in errors if f.tableau == number for spot in f.spots)
        question = Finding("unclear-run", "review", number, values=values, spots=spots, place=place)
        yield question, errors


def _begun_midway(
    findings: Sequence[Finding], evidence: Evidence
) -> Iterator[tuple[Finding, list[Finding]]]:
    """With no first tableau, which column is which is a guess; so its doubt covers the others."""
    for finding in findings:
        if finding.code == "no-first-tableau" and (question := _question(finding, evidence)):
            yield question, [f for f in findings if f.severity == "error" and f.tableau]


def _given_up(
    findings: Sequence[Finding], evidence: Evidence, run: WrittenRun
) -> Iterator[tuple[Finding, list[Finding]]]:
    """A pivot that loses feasibility may be a trial, if the tableau after it is a feasible pivot
    of the one before. The numbers are the same whether the student went back or went on; but one
    who goes back says something first."""
    numbers = [number for number, own in enumerate(run.tableaus, 1) if not own.draft]
    for steps in zip(numbers, numbers[1:], numbers[2:], strict=False):
        pivots = [f for f in findings if f.code in _OF_A_PIVOT and f.tableau in steps[:2]]
        if not any(f.code in _LOSE_FEASIBILITY and f.tableau == steps[0] for f in pivots):
            continue
        before, tried, after = (run.tableaus[number - 1] for number in steps)
        true = Truth(run.form).at(after.basis)
        feasible = true and not negative_rows(true)
        between = evidence.work.lines[tried.span.stop : after.span.start]
        remarked = any(len(line.cells) == 1 and _REMARK.search(line.text) for line in between)
        if feasible and remarked and len({*after.basis} - {*before.basis}) == 1:
            place = tried.place
            values = {"place": place.message()}
            yield Finding("maybe-given-up", "review", steps[1], values=values, place=place), pivots


def weighed(findings: Sequence[Finding], evidence: Evidence) -> list[Finding]:
    """The findings, with a question in the place of those that are not sure."""
    asked: dict[int, Finding] = {}
    if (run := evidence.run) and any(f.severity == "error" for f in findings):
        whole = [*_begun_midway(findings, evidence)] or [*_too_many(findings, run)]
        doubts = whole or [*_misread(findings, run), *_given_up(findings, evidence, run)]
        for question, taken in doubts:
            asked |= dict.fromkeys(map(id, taken), question)
    kept: list[Finding] = []
    for finding in (own for own in findings if not _is_shown(own, evidence)):
        own = asked.get(id(finding)) or _question(finding, evidence) or finding
        same = [k for k, f in enumerate(kept) if (f.code, f.values) == (own.code, own.values)]
        if own.severity == "error" or own is finding:
            kept += [own] * all(own is not other for other in kept)
        elif same:
            kept[same[0]] = replace(kept[same[0]], doubted=(*kept[same[0]].doubted, finding))
        else:
            kept.append(replace(own, doubted=(finding,)))
    return kept
