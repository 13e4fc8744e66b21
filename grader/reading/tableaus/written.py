"""A chain as the run that is marked: its objective rows, its margins, its drafts and its end."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby, pairwise

from grader.lp.numbers import MNumber
from grader.reading.tableaus.chain import Chain
from grader.reading.tableaus.estimates import RawRow, Stage, meanings
from grader.reading.tableaus.neighbours import Neighbour, surroundings
from grader.reading.tableaus.rows import NumberRow
from grader.reading.tableaus.steps import Step, cells_at
from grader.reading.work import BodyRow, EstimateRow, Meaning, Style, WrittenRun, WrittenTableau
from grader.transcript.labels import Names, is_basic_cost, phase_named, squeezed
from grader.transcript.place import Line

LONGEST_PREAMBLE = 12


def _cost_rank(steps: Sequence[Step]) -> int | None:
    """Which margin, if any, holds the basic costs: an unheaded one must look the part."""
    form, first = steps[0].truth.form, steps[0].table
    header = first.anchor.rows[0].header
    for rank, k in enumerate(first.margins):
        if (
            header
            and first.shape.by == "header"
            and is_basic_cost("".join(header.line.cells[k : k + 1]))
        ):
            return rank
        pairs = [
            (row[step.table.margins[rank]], form.cost(basic))
            for step in steps
            if rank < len(step.table.margins)
            for row, basic in zip(step.table.body, step.basis, strict=True)
        ]
        fitting = [cost for cell, cost in pairs if cell.text and cell.value in (cost, -cost)]
        if any(fitting) and 3 * len(fitting) > 2 * len(pairs):
            return rank
    return None


def _scale(step: Step, near: Neighbour, names: Names) -> Fraction:
    """Its entry in the objective's own column, which is zero in every constraint; or else the
    multiple of the true row that it is."""
    row = near.row
    texts = row.header.line.cells if row.header and step.table.shape.by == "header" else None
    for k, cell in enumerate(row.cells[: len(step.table.body[0])]):
        if k not in step.columns and isinstance(cell.value, Fraction) and cell.value:
            column = [own[k] for own in step.table.body]
            named = names.is_objective("".join(texts[k : k + 1])) if texts else column[0].text
            if named and all(own.value == 0 for own in column):
                return abs(cell.value)
    return near.scale


def _phases(steps: Sequence[Step], costs: Sequence[str], lines: Sequence[Line]) -> list[int | None]:
    """Phase 1 lasts until the heading of phase 2; with none, for as long as its costs stand."""
    starts = [step.anchor.rows[0].at for step in steps]
    phases = [
        next(filter(None, (phase_named(line.text) for line in lines[low:high][::-1])), None)
        for low, high in pairwise([max(starts[0] - LONGEST_PREAMBLE, 0), *starts])
    ]
    if phases[0] != 1:
        return [None, *phases[1:]]
    if 2 in phases:
        return [1 if k < phases.index(2) else phase for k, phase in enumerate(phases)]
    own = costs[0] and not re.search("[2-9]", costs[0])
    return [
        1 if own and line == costs[0] else phase for line, phase in zip(costs, phases, strict=True)
    ]


def _header_line(step: Step) -> Line | None:
    """The student's own; or, where the columns went by place, the names that they were given."""
    header, table = step.anchor.rows[0].header, step.table
    if not header or table.shape.by == "header":
        return header.line if header else None
    names = {k: name for name, k in table.variables.items()}
    return header.line._replace(cells=tuple(names.get(k, "") for k in range(max(names) + 1)))


def _tableau(
    step: Step,
    estimates: Sequence[tuple[Neighbour, RawRow, Meaning]],
    costs: NumberRow | None,
    rank: int | None,
    sign: int,
) -> WrittenTableau:
    table, header = step.table, _header_line(step)
    rows = sorted([*step.anchor.rows, *(own.row for own, _, _ in estimates)], key=lambda r: r.at)
    top = [line for line in (costs and costs.line, header) if line]
    at = {id(row): len(top) + k for k, row in enumerate(rows)}
    margin = table.margins[rank] if rank is not None and rank < len(table.margins) else None
    body = zip(step.anchor.rows, table.labels, step.basis, step.rows, table.body, strict=True)
    names = step.truth.form.names
    return WrittenTableau(
        tuple(
            BodyRow(
                label * (label in names),
                basic,
                cells,
                None if margin is None else own[margin],
                at[id(row)],
            )
            for row, label, basic, cells, own in body
        ),
        tuple(
            EstimateRow(raw.label, raw.cells, meaning, raw.scale, at[id(own.row)])
            for own, raw, meaning in estimates
        ),
        tuple(
            c if c and c.is_number else None
            for c in cells_at(costs.cells if costs else (), step.columns)
        ),
        (*top, *(row.line for row in rows)),
        step.columns,
        step.anchor.label_column,
        margin,
        0 if costs else None,
        len(top) - 1 if header else None,
        sign,
        range(rows[0].at, rows[-1].at + 1),
    )


def _wrong_estimates(step: Step, tableau: WrittenTableau) -> int:
    """How many cells of its objective rows are neither true nor priced from its own rows."""
    versions = [own for own in (step.truth.at(step.basis), step.own) if own]
    return sum(
        min(
            (
                sum(
                    not c.resembles(v * row.scale)
                    for c, v in zip(row.cells, row.meaning.of(own), strict=True)
                    if c
                )
                for own in versions
            ),
            default=0,
        )
        for row in tableau.estimates
    )


def _best_copies(
    tableaus: Sequence[WrittenTableau], steps: Sequence[Step], wrong: Sequence[int]
) -> list[int]:
    """Of the copies of one tableau the best is marked. The others are half-steps and repeats."""
    kept: list[int] = []
    for _, group in groupby(range(len(steps)), lambda k: set(steps[k].basis)):
        copies = list(group)
        after = steps[copies[-1] + 1 : copies[-1] + 2]
        before = steps[kept[-1] : kept[-1] + 1] if kept else ()

        def faults(
            k: int, before: Sequence[Step] = before, after: Sequence[Step] = after
        ) -> tuple[int, int]:
            own = min((steps[k].wrong_after(step) for step in before), default=steps[k].wrong)
            rows, names = tableaus[k].rows, steps[k].truth.form.names
            own += sum(row.label not in ("", names[row.basic]) for row in rows)
            passed_on = sum(step.wrong_after(steps[k]) for step in after)
            # The next pivot is made from the last copy; the answer follows the first.
            return own + passed_on + wrong[k], -k if after else k

        whole = [k for k in copies if tableaus[k].estimates] or copies
        kinds = {k: (tableaus[k].shows_z, tableaus[k].shows_w) for k in whole}
        best = (
            min((k for k in whole if kinds[k] == kind), key=faults) for kind in set(kinds.values())
        )
        kept += sorted(best) if whole[1:] else whole
    return kept


def _is_repeat(
    at: int, kept: Sequence[int], steps: Sequence[Step], tableaus: Sequence[WrittenTableau]
) -> bool:
    """Whether a copy has as many rows, and as many of them labelled, as the one that is marked."""

    def look(k: int) -> tuple[int, int]:
        return len(tableaus[k].span), sum(bool(row.label) for row in tableaus[k].rows)

    same = (k for k in kept if set(steps[k].basis) == set(steps[at].basis))
    return bool(tableaus[at].estimates) and any(look(k) == look(at) for k in same)


def _end(
    steps: Sequence[Step],
    tableaus: Sequence[WrittenTableau],
    wrong: Sequence[int],
    lines: Sequence[Line],
) -> int:
    """A run ends at an optimum that is written truly and remarked on. What follows is a what-if."""
    over = False
    for k, (step, tableau) in enumerate(zip(steps, tableaus, strict=True)):
        if over and (step.wrong or not step.truth.is_optimal(step.basis)):
            between = lines[tableaus[k - 1].span.stop : tableau.span.start]
            if any(len(line.cells) == 1 for line in between):
                return k
        over = (
            tableau.shows_z
            and not step.wrong
            and not wrong[k]
            and step.truth.is_optimal(step.basis)
            # While an artificial is basic, even at zero, the terms in M may call for more pivots.
            and set(step.basis).isdisjoint(step.truth.form.artificials)
        )
    return len(steps)


def _is_guessed(step: Step) -> bool:
    """Whether its columns have no names, or a row with no label has two unit columns."""
    rows = zip(step.anchor.labels, step.anchor.units, strict=True)
    twins = any(not label and len({*units} & {*step.columns[:-1]}) > 1 for label, units in rows)
    return twins or step.table.shape.by != "header"


def _style(tableaus: Sequence[WrittenTableau], phased: bool) -> Style:
    rows = [row for tableau in tableaus for row in tableau.estimates]
    if any(row.meaning.z and row.meaning.w for row in rows):
        return "big-m"
    if not any(row.meaning.w for row in rows):
        return "simplex"
    if not any(tableau.shows_z and tableau.shows_w for tableau in tableaus):
        return "two-phase"
    labels = {squeezed(row.label).lower() for row in rows if row.meaning.w}
    margins = (cell for t in tableaus for cell in (*t.costs, *(row.cost for row in t.rows)))
    if "m" in labels or any(cell and isinstance(cell.value, MNumber) for cell in margins):
        return "big-m"
    return "two-phase" if phased else "either"


def _unfinished(last: Step) -> Step:
    """Once the estimates show the optimum, books leave the rest of the tableau unworked. A cell
    is then left out, and not zero, if zeros are written."""
    cells = [cell for row in last.rows for cell in row if cell]
    zeros = any(cell.text and cell.value == 0 for cell in cells)
    if not (zeros and last.truth.is_optimal(last.basis) and sum(c.is_void for c in cells) > 1):
        return last
    rows = [(*(None if c and c.is_void else c for c in row[:-1]), row[-1]) for row in last.rows]
    return replace(last, rows=rows, wrong=last.truth.misfit(rows, last.basis))


def written_run(
    chain: Chain, rows: Sequence[NumberRow], lines: Sequence[Line], names: Names
) -> WrittenRun:
    reading, steps = chain.reading, [*chain.steps[:-1], _unfinished(chain.steps[-1])]
    around, rank = surroundings(steps, rows, names), _cost_rank(steps)
    phases = _phases(steps, [costs.line.text if costs else "" for _, costs in around], lines)
    stages = [
        Stage(
            [RawRow(o.label, o.cells, _scale(step, o, names)) for o in own],
            step.basis,
            phase,
            step.own,
        )
        for step, (own, _), phase in zip(steps, around, phases, strict=True)
    ]
    tableaus = [
        _tableau(step, list(zip(own, stage.rows, meant, strict=False)), costs, rank, reading.sign)
        for step, (own, costs), stage, meant in zip(
            steps, around, stages, meanings(reading.truth, stages), strict=True
        )
    ]
    wrong = list(map(_wrong_estimates, steps, tableaus))
    if (end := _end(steps, tableaus, wrong, lines)) < len(steps):
        return written_run(
            chain.before(steps[end].anchor.first), rows[: steps[end].anchor.first], lines, names
        )
    kept = _best_copies(tableaus, steps, wrong)
    marked = [steps[k] for k in kept]
    # A repeat counts as one of the student's tableaus, and rough work does not.
    shown = [k for k in range(kept[-1] + 1) if k in kept or _is_repeat(k, kept, steps, tableaus)]
    size = sum(step.size for step in marked)
    return WrittenRun(
        reading.truth.form,
        tuple(replace(tableaus[k], draft=k not in kept) for k in shown),
        frozenset(reading.unwritten.values()),
        _style([tableaus[k] for k in kept], any(phases)),
        Fraction(size - sum(min(step.wrong, step.size) for step in marked), size),
        is_understood=all(wrong[k] <= 1 for k in kept),
        is_guessed=any(map(_is_guessed, marked)),
        rivals=tuple(written_run(rival, rows, lines, names) for rival in chain.rivals),
    )
