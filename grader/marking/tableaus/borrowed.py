"""Tableaus that begin as this problem's and go on as another's."""

from collections.abc import Sequence
from fractions import Fraction

from grader.fitting.written import WrittenRun
from grader.marking.findings import CELL_SLIPS, Finding, share_of
from grader.marking.tableaus.start import LEAST_FOREIGN_SLIPS


def _changes_the_data(slips: Sequence[Finding], run: WrittenRun) -> bool:
    """Several rows go wrong at once, and only where a problem's own numbers stand. Slips of the
    pen would fall in the added columns too."""
    added = {own.name for own in run.form.columns if own.kind != "decision"}
    rows = {slip.row for slip in slips}
    spared = not any(slip.column in added for slip in slips)
    return len(slips) >= LEAST_FOREIGN_SLIPS and len(rows) > 1 and spared


def borrowed_steps(findings: Sequence[Finding], run: WrittenRun) -> Finding | None:
    """Of a run whose answer is true, though its last tableau gives another. If its only mistakes
    change the data in one step, the steps from there on are not what gave that answer."""
    errors = [finding for finding in findings if finding.severity == "error"]
    numbers = [number for number, own in enumerate(run.tableaus, 1) if not own.draft]
    number = errors[0].tableau if errors else None
    if number is None or number not in numbers[1:]:
        return None
    if any(own.code not in CELL_SLIPS or own.tableau != number for own in errors):
        return None
    if not _changes_the_data(errors, run):
        return None
    share = Fraction(len(numbers) - numbers.index(number), len(numbers) - 1)
    place, lost = run.tableaus[number - 1].place, share_of("choices", "arithmetic", share=share)
    values = {"place": place.message()}
    return Finding("other-tableaus", "review", number, values=values, forfeits=lost, place=place)
