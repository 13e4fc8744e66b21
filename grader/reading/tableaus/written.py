"""A chain written down as a transcript's tableaus: with objective rows and margins, without rough
work, and up to its end."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from grader.fitting.run import fit_run
from grader.fitting.steps import share_true
from grader.fitting.written import WrittenRun
from grader.lp.problem import Problem
from grader.reading.tableaus.chain import Chain
from grader.reading.tableaus.neighbours import Neighbour, surroundings
from grader.reading.tableaus.rows import NumberRow
from grader.reading.tableaus.steps import Step
from grader.reading.work import FoundRun, FoundTableau
from grader.transcript.cells import BLANK, Cell
from grader.transcript.labels import Names, is_basic_cost, is_ratio, phase_named
from grader.transcript.model import Arrangement, Phase, RowText, TableauText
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
            for row, basic in zip(step.table.rows, step.basis, strict=True)
        ]
        fitting = [cost for cell, cost in pairs if cell.text and cell.value in (cost, -cost)]
        if any(fitting) and 3 * len(fitting) > 2 * len(pairs):
            return rank
    return None


def _at(cells: Sequence[Cell], k: int | None) -> Cell:
    return cells[k] if k is not None and k < len(cells) else BLANK


def _own_entry(step: Step, row: NumberRow, names: Names) -> Cell:
    """An objective row's entry in the objective's own column, which is zero in every constraint."""
    texts = row.header.line.cells if row.header and step.table.shape.by == "header" else None
    for k, cell in enumerate(row.cells[: len(step.table.rows[0])]):
        if k not in step.columns and cell.value:
            column = [own[k] for own in step.table.rows]
            named = names.is_objective("".join(texts[k : k + 1])) if texts else column[0].text
            if named and all(own.value == 0 for own in column):
                return cell
    return BLANK


def _phases(
    steps: Sequence[Step], costs: Sequence[str], lines: Sequence[Line]
) -> list[Phase | None]:
    """Phase 1 lasts until the heading of phase 2; with none, for as long as its costs stand."""
    starts = [step.table.anchor.rows[0].at for step in steps]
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


def _headings(step: Step) -> tuple[str, ...]:
    """The student's own, unless the columns went by place."""
    header = step.table.anchor.rows[0].header
    return header.line.cells if header and step.table.shape.by == "header" else ()


def _ratio_column(step: Step, taken: Sequence[int | None]) -> int | None:
    """The one that is so headed; or else numbers with no heading, next to the tableau's."""
    after, headings = max(k for k in taken if k is not None) + 1, _headings(step)
    numeric = any(_at(row, after).is_number for row in step.table.rows)
    bare = numeric and after - 1 != step.table.anchor.label_column and not any(headings[after:][:1])
    headed = (k for k in range(after, len(headings)) if is_ratio(headings[k]))
    return next(headed, after if bare else None)


def _arrangement(
    step: Step, objective: Sequence[Neighbour], costs: NumberRow | None, rank: int | None
) -> Arrangement:
    table, anchor = step.table, step.table.anchor
    columns = tuple(table.variables.values())
    label = None if anchor.label_column in (*columns, table.rhs) else anchor.label_column
    cost = table.margins[rank] if rank is not None and rank < len(table.margins) else None
    cost = None if cost == label else cost
    return Arrangement(
        columns,
        table.rhs,
        label,
        cost,
        _ratio_column(step, (*columns, table.rhs, label)),
        _headings(step),
        sum(own.row.at < anchor.rows[0].at for own in objective),
        costs.line.place if costs else None,
    )


def _column_names(step: Step, at: Arrangement, names: Names) -> tuple[str, ...]:
    """As they are typed, if that spells the names that they were read by."""
    typed = tuple("".join(at.header[k : k + 1]) for k in at.columns)
    read = tuple(step.table.variables)
    return typed if names.of_header(typed, len(step.basis))[0] == read else read


def _constraint_rows(step: Step, at: Arrangement, names: Names) -> list[RowText]:
    table, rows = step.table, []
    for row, cells, label in zip(table.anchor.rows, table.rows, table.labels, strict=True):
        # Beside a resource's name, something like a variable's may be no more than a tag.
        label = "" if table.worded and label not in step.truth.form.names else label
        typed = _at(cells, at.label).text
        rows.append(
            RowText(
                typed if (names.of_label(typed, "") or "") == label else label,
                tuple(cells[k] for k in at.columns),
                cells[at.rhs],
                _at(cells, at.cost),
                _at(cells, at.ratio),
                place=row.line.place,
            )
        )
    return rows


def _text(
    step: Step,
    objective: Sequence[Neighbour],
    costs: NumberRow | None,
    rank: int | None,
    names: Names,
) -> TableauText:
    at, header = _arrangement(step, objective, costs, rank), step.table.anchor.rows[0].header
    estimates = (
        RowText(
            own.label,
            tuple(_at(own.row.cells, k) for k in at.columns),
            own.cells[-1] or BLANK,
            own=_own_entry(step, own.row, names),
            place=own.row.line.place,
        )
        for own in objective
    )
    return TableauText(
        _column_names(step, at, names),
        tuple(_constraint_rows(step, at, names)),
        tuple(estimates),
        tuple(_at(costs.cells, k) for k in at.columns) if costs else (),
        arrangement=at,
        place=header.line.place if header else None,
    )


def _span(step: Step, objective: Sequence[Neighbour]) -> range:
    lines = [row.at for row in (*step.table.anchor.rows, *(own.row for own in objective))]
    return range(min(lines), max(lines) + 1)


def _is_repeat(at: int, run: WrittenRun, spans: Sequence[range]) -> bool:
    """Whether a copy has as many rows, and as many of them labelled, as the one that is marked."""
    tableaus = run.tableaus

    def look(k: int) -> tuple[int, int, set[int]]:
        return len(spans[k]), sum(bool(r.label) for r in tableaus[k].rows), set(tableaus[k].basis)

    marked = (k for k, tableau in enumerate(tableaus) if not tableau.draft)
    return bool(tableaus[at].estimates) and any(look(k) == look(at) for k in marked)


def _without_rough_work(run: WrittenRun, spans: Sequence[range]) -> list[int]:
    """The positions of the student's tableaus. A repeat is one, unless it follows the last."""
    last = max(k for k, tableau in enumerate(run.tableaus) if not tableau.draft)
    own = [k for k in range(last + 1) if not run.tableaus[k].draft or _is_repeat(k, run, spans)]
    return [*own, len(spans) - 1] if run.unfinished else own


def _end(
    steps: Sequence[Step], run: WrittenRun, spans: Sequence[range], lines: Sequence[Line]
) -> int:
    """A run ends at an optimum that is written truly and remarked on. What follows is a what-if."""
    over = False
    for k, step in enumerate(steps):
        is_true_optimum = not run.wrong[k] and step.truth.is_optimal(step.basis)
        between = lines[spans[k - 1].stop : spans[k].start]
        if over and not is_true_optimum and any(len(line.cells) == 1 for line in between):
            return k
        over = (
            is_true_optimum
            and run.tableaus[k].shows_z
            and not run.wrong_estimates[k]
            # While an artificial is basic, even at zero, the terms in M may call for more pivots.
            and set(step.basis).isdisjoint(step.truth.form.artificials)
        )
    return len(steps)


def _is_guessed(step: Step) -> bool:
    """Whether its columns have no names, or a row with no label has two unit columns."""
    rows = zip(step.table.anchor.labels, step.table.anchor.units, strict=True)
    twins = any(not label and len({*units} & {*step.columns[:-1]}) > 1 for label, units in rows)
    return twins or step.table.shape.by != "header"


def _is_even(step: Step) -> bool:
    return len({len(row.cells) for row in step.table.anchor.rows}) == 1


def written_run(
    chain: Chain, rows: Sequence[NumberRow], lines: Sequence[Line], problem: Problem, names: Names
) -> FoundRun | None:
    """None if it cannot be fitted once it is written down."""
    steps = chain.steps
    around, rank = surroundings(steps, rows, names), _cost_rank(steps)
    phases = _phases(steps, [costs.line.text if costs else "" for _, costs in around], lines)
    texts = [
        replace(_text(step, objective, costs, rank, names), phase=phase)
        for step, (objective, costs), phase in zip(steps, around, phases, strict=True)
    ]
    spans = [_span(step, objective) for step, (objective, _) in zip(steps, around, strict=True)]
    if not (whole := fit_run(tuple(texts), problem)):
        return None
    if (end := _end(steps, whole, spans, lines)) < len(steps):
        stop = steps[end].table.anchor.first
        return written_run(chain.before(stop), rows[:stop], lines, problem, names)
    kept = _without_rough_work(whole, spans)
    if not (run := fit_run(tuple(texts[k] for k in kept), problem)):
        return None
    tableaus = [
        FoundTableau(**vars(own), text=texts[k], span=spans[k], is_even=_is_even(steps[k]))
        for k, own in zip(kept, run.tableaus, strict=True)
    ]
    rivals = (written_run(rival, rows, lines, problem, names) for rival in chain.rivals)
    marked = [steps[k] for k, own in zip(kept, tableaus, strict=True) if not own.draft]
    # Whether it is this problem's goes by the reading that found it, not by the kindest one.
    fitted: dict[str, Any] = {**vars(run), "tableaus": tuple(tableaus), "fit": share_true(marked)}
    return FoundRun(
        **fitted,
        is_guessed=any(map(_is_guessed, marked)),
        rivals=tuple(filter(None, rivals)),
    )
