"""Rows that are kept at a multiple of the usual ones, and perhaps divided in a later step."""

from collections.abc import Iterator
from fractions import Fraction

from grader.fitting.truth import Cells, common_factor, scales, wrong_cells
from grader.fitting.written import WrittenRun, WrittenTableau
from grader.lp.numbers import show
from grader.marking.findings import Finding


def _scaled_rows(tableau: WrittenTableau, run: WrittenRun) -> set[int]:
    """The basic variables of the rows that are true multiples."""
    return {
        row.basic
        for at, row in enumerate(tableau.rows)
        if len(factors := scales(row.cells, row.basic)) > 2
        and (true := run.truth.at(tableau.basis))
        and not wrong_cells(row.cells, true.rows[at].values(), factors[1])
    }


def _is_undivided_step(tableau: WrittenTableau, run: WrittenRun) -> bool:
    """Whether a tableau that is not marked is a whole pivot, with the dividing left for later."""
    return tableau.draft and len(_scaled_rows(tableau, run)) > 1


def scales_rows(run: WrittenRun) -> bool:
    """One row that is a multiple of the true one may have been left undivided. Two are a habit."""
    scaled = {basic for tableau in run.marked for basic in _scaled_rows(tableau, run)}
    return len(scaled) > 1 or any(_is_undivided_step(own, run) for own in run.tableaus)


def _lone_slip(cells: Cells, divided: Cells) -> tuple[int, Fraction] | None:
    """The one column in which a row is not the multiple of `divided` that it is elsewhere, and
    what is due there: 24, in (4, 2, 2) beside (2, 1, 12)."""
    values = [cell.value if cell and cell.text else None for cell in divided]
    if common_factor(cells, values) is not None:
        return None
    found = []
    for j, (cell, value) in enumerate(zip(cells, values, strict=True)):
        factor = common_factor(cells, [*values[:j], None, *values[j + 1 :]])
        if factor and abs(factor) != 1 and cell and cell.is_number and isinstance(value, Fraction):
            found.append((j, value * factor))
    return found[0] if len(found) == 1 else None


def slips_before_dividing(run: WrittenRun, number: int) -> Iterator[Finding]:
    """Those of the tableau before this one, if all that this one does is to divide its rows. That
    is no second copy, so it corrects nothing."""
    before, tableau = run.tableaus[max(number - 2, 0)], run.tableaus[number - 1]
    if before.basis != tableau.basis or not _is_undivided_step(before, run):
        return
    names, labels = (*run.form.names, "rhs"), [run.form.names[j] for j in before.basis]
    labels += ["objective"] * len(before.estimates)
    for label, row, divided in zip(labels, before.every_row, tableau.every_row, strict=False):
        if not (slip := _lone_slip(row.cells, divided.cells)):
            continue
        j, due = slip
        if (cell := row.cells[j]) and (at := before.columns[j]) is not None:
            values, spots = {"written": cell.text}, ((row.at, at),)
            yield Finding(
                "arithmetic", "error", number - 1, label, names[j], values, spots, show(due)
            )
