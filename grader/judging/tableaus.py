"""Which findings on a drafted run may be the reader's own fault."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from grader.judging.absence.parts import of_other_method, of_whole_part
from grader.judging.absence.tableaus import of_run
from grader.judging.evidence import Evidence
from grader.judging.weighing import Doubt, as_question, of_answer, weighed
from grader.lp.moves import negative_rows
from grader.marking.findings import CELL_SLIPS, NOT_DONE, Finding
from grader.marking.result import Part
from grader.marking.submission import mark_part
from grader.marking.tableaus.row_report import LEAST_SLIPS_IN_A_ROW
from grader.marking.tableaus.walk import MOST_VERSIONS
from grader.reading.drafts.draft import Draft
from grader.reading.work import FoundRun, FoundTableau

_LOSE_FEASIBILITY = ("wrong-ratio", "bad-pivot")
_OF_A_PIVOT = (*_LOSE_FEASIBILITY, "not-improving")
# Three words running, which "Tableau 3" and "x1 enters, s2 leaves" are not.
_REMARK = re.compile(r"\b(?:[^\W\d_]+,? ){2}[^\W\d_]{2}")
# More mistakes than this in one part are likelier the reader's than the student's.
MOST_MISTAKES = 5


def _of_copies(finding: Finding, tableau: FoundTableau) -> Finding | None:
    """A wrong cell in the second of two copies may be a slip in a mere repeat."""
    miscopied = tableau.versions == MOST_VERSIONS and finding.code in CELL_SLIPS
    if not (miscopied or finding.code == "guessed-cell"):
        return None
    place, number = tableau.place, finding.tableau
    values = {"place": place.message()}
    return Finding("which-copy", "review", number, values=values, spots=finding.spots, place=place)


def _question(findings: Sequence[Finding], file: Evidence, finding: Finding) -> Finding | None:
    """What must be asked before this finding is charged."""
    run = file.run
    if finding.code in NOT_DONE:
        asked = of_other_method(file) if run else of_whole_part(file)
        return asked and replace(asked, forfeits=finding.forfeits)
    if run and finding.code == "other-problem":
        return as_question(finding, run.tableaus[0].place)
    if (
        run
        and finding.tableau
        and (asked := _of_copies(finding, run.tableaus[finding.tableau - 1]))
    ):
        return asked
    asked = of_answer(finding, findings, file, run.closing if run else "")
    return asked or (of_run(finding, file) if run else None)


def _is_plain(tableau: FoundTableau, at: int, run: FoundRun) -> bool:
    """Whether a row can have been read in no other way: it has its own name, and a number under
    each of the header's. A PDF's cells are only our guess at them."""
    row = next((row for row in tableau.rows if row.at == at), None)
    guessed = run.is_guessed or tableau.place.kind in ("page", "picture")
    if row is None or guessed or not run.is_understood:
        return False
    filled = all(cell.text and cell.value is not None for cell in row.cells if cell)
    return tableau.is_even and filled and row.label == run.form.names[row.basic]


def _misread(findings: Sequence[Finding], run: FoundRun) -> Iterator[Doubt]:
    """A tableau that is mostly wrong for no cause is a question. So is such a row, unless it was
    surely read."""
    for number, tableau in enumerate(run.tableaus, 1):
        own = [
            f for f in findings if f.tableau == number and f.code in (*CELL_SLIPS, "spoiled-row")
        ]
        spoiled = [f for f in own if f.code == "spoiled-row"]
        wrong = sum(len(f.spots) for f in own)
        size = sum(tableau.worked_cells(row) for row in tableau.every_row)
        if spoiled[1:] or (wrong > LEAST_SLIPS_IN_A_ROW and 2 * wrong > size):
            code, place, row = "does-not-follow", tableau.place, None
        elif spoiled and not _is_plain(tableau, at := spoiled[0].spots[0][0], run):
            code, place, row, own = "unclear-row", tableau.grid[at].place, spoiled[0].row, spoiled
        else:
            continue
        spots, values = tuple(spot for f in own for spot in f.spots), {"place": place.message()}
        yield Finding(code, "review", number, row, values=values, spots=spots, place=place), own


def _too_many(findings: Sequence[Finding], run: FoundRun) -> Iterator[Doubt]:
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


def _given_up(findings: Sequence[Finding], file: Evidence, run: FoundRun) -> Iterator[Doubt]:
    """A pivot that loses feasibility may be a trial, if the tableau after it is a feasible pivot
    of the one before. The numbers are the same whether the student went back or went on; but one
    who goes back says something first."""
    numbers = [number for number, own in enumerate(run.tableaus, 1) if not own.draft]
    for steps in zip(numbers, numbers[1:], numbers[2:], strict=False):
        pivots = [f for f in findings if f.code in _OF_A_PIVOT and f.tableau in steps[:2]]
        if not any(f.code in _LOSE_FEASIBILITY and f.tableau == steps[0] for f in pivots):
            continue
        before, tried, after = (run.tableaus[number - 1] for number in steps)
        true = run.truth.at(after.basis)
        feasible = true and not negative_rows(true)
        between = file.work.lines[tried.span.stop : after.span.start]
        remarked = any(len(line.cells) == 1 and _REMARK.search(line.text) for line in between)
        if feasible and remarked and len({*after.basis} - {*before.basis}) == 1:
            place = tried.place
            values = {"place": place.message()}
            yield Finding("maybe-given-up", "review", steps[1], values=values, place=place), pivots


def _begun_midway(findings: Sequence[Finding], file: Evidence) -> Iterator[Doubt]:
    """With no first tableau, which column is which is a guess; so its doubt covers the others."""
    for finding in findings:
        if finding.code == "no-first-tableau" and (question := of_run(finding, file)):
            yield question, [f for f in findings if f.severity == "error" and f.tableau]


def _doubts(findings: Sequence[Finding], file: Evidence, run: FoundRun) -> list[Doubt]:
    """A doubt about the whole run leaves nothing to ask about its rows."""
    if any(finding.code == "other-problem" for finding in findings):
        return []
    whole = [*_begun_midway(findings, file)] or [*_too_many(findings, run)]
    return whole or [*_misread(findings, run), *_given_up(findings, file, run)]


def _two_readings(draft: Draft, run: FoundRun) -> Iterator[Finding]:
    setting = draft.found.setting
    if draft.rivals and len({mark_part(t, setting).score for t in (draft.text, *draft.rivals)}) > 1:
        place = run.tableaus[0].place
        yield Finding("two-readings", "review", 1, values={"place": place.message()}, place=place)


def judge_tableaus(part: Part, draft: Draft) -> list[Finding]:
    assert part.solution is not None
    file, findings, run = Evidence.of(draft, part.solution), part.findings, draft.run
    if run is None:
        return weighed(findings, partial(_question, findings, file))
    doubts = _doubts(findings, file, run)
    return [
        *_two_readings(draft, run),
        *weighed(findings, partial(_question, findings, file), doubts),
    ]
