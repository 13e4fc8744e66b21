"""From a transcript's tableaus to the run that is marked.

Nothing below says that s is the slack or that the objective row is negated. The numbers do:

>>> from grader.lp.problem_text import parse_problem
>>> from grader.transcript.loading import load_part
>>> part = load_part({"part": "simplex", "tableaus": [{
...     "columns": ["x1", "x2", "s"],
...     "rows": [{"label": "s", "cells": ["2", "1", "1"], "rhs": "5"}],
...     "objective": [{"cells": ["3", "1", "0"], "rhs": "0"}]}]})
>>> run = fit_run(part.tableaus, parse_problem("max z = 3x1 + x2\\n2x1 + x2 <= 5"))
>>> run.form.columns[2].kind, run.tableaus[0].estimates[0].meaning.z
('slack', -1)
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from grader.fitting.body import Body, cells_at
from grader.fitting.copies import Copy, marked_copies, with_ratios_apart
from grader.fitting.estimates import RawRow, Stage, meanings
from grader.fitting.grid import laid_out
from grader.fitting.naming import Spelt, first_body, in_rows, later_bodies, spelt
from grader.fitting.steps import SetUp, Step, set_ups, share_true
from grader.fitting.truth import Cells, common_factor, scaled
from grader.fitting.written import BodyRow, EstimateRow, Meaning, Style, WrittenRun, WrittenTableau
from grader.lp.numbers import ONE, MNumber
from grader.lp.problem import Problem
from grader.lp.standard_form import NO_COLUMN
from grader.transcript.labels import Names, squeezed
from grader.transcript.model import RowText, TableauText

MOST_SET_UPS = 32
ROUNDING = Fraction(1, 10)


class _Fitted(NamedTuple):
    set_up: SetUp
    steps: list[Step[Body]]

    @property
    def wrong(self) -> int:
        """How many cells are neither true nor follow from the tableau before."""
        pairs = zip(self.steps, self.steps[1:], strict=False)
        return self.steps[0].wrong + sum(step.wrong_after(before) for before, step in pairs)


def _no_step(set_up: SetUp, body: Body) -> Step[Body]:
    """One whose columns cannot be this form's has no basis."""
    step = set_up.step(body, ())
    return replace(step, basis=(NO_COLUMN,) * len(step.basis), wrong=step.size)


def _later_step(set_up: SetUp, text: TableauText, own: Spelt, before: Step[Body]) -> Step[Body]:
    form = set_up.truth.form
    steps = [set_up.step(body, before.basis) for body in later_bodies(text, own, form)]
    if not steps:
        return _no_step(set_up, first_body(text, own, form.problem))
    return min(steps, key=lambda step: step.wrong_after(before)) if steps[1:] else steps[0]


def _best_fitted(
    texts: Sequence[TableauText], names: Sequence[Spelt], problem: Problem
) -> _Fitted | None:
    """Under the set-up that leaves the fewest cells unexplained."""
    first, trials = first_body(texts[0], names[0], problem), []
    for set_up in islice(set_ups(first, problem, first.is_condensed, True), MOST_SET_UPS):
        steps = [set_up.step(first, ())]
        for text, own in zip(texts[1:], names[1:], strict=True):
            steps.append(_later_step(set_up, text, own, steps[-1]))
        trials.append(fitted := _Fitted(set_up, steps))
        if not any(step.wrong for step in steps):
            return fitted
    return min(trials, key=lambda own: own.wrong) if trials[1:] else next(iter(trials), None)


def _left_unworked(last: Step[Body]) -> Step[Body]:
    """Once the estimates show the optimum, books leave the rest of the tableau unworked. A cell
    is then left out, and not zero, if zeros are written."""
    cells = [cell for row in last.rows for cell in row if cell]
    zeros = any(cell.text and cell.value == 0 for cell in cells)
    if not (zeros and sum(c.is_void for c in cells) > 1 and last.truth.is_optimal(last.basis)):
        return last
    rows = [(*(None if c and c.is_void else c for c in row[:-1]), row[-1]) for row in last.rows]
    return replace(last, rows=rows, wrong=last.truth.misfit(rows, last.basis))


def is_only_begun(text: TableauText) -> bool:
    """Whether a row is still blank; or has no right-hand side, though zeros are written out."""
    zeros = any(cell.text and cell.value == 0 for row in text.rows for cell in row.cells)
    open_rows = (row for row in text.rows if not row.rhs.text)
    return any(zeros or not any(cell.text for cell in row.cells) for row in open_rows)


def _multiple(cells: Cells, step: Step[Body]) -> Fraction:
    """What a true objective row was multiplied by to give this one. Rounding is no factor."""
    if any(cell and isinstance(cell.value, MNumber) for cell in cells):
        return ONE
    room = ROUNDING if any(cell and cell.places for cell in cells) else 0
    sizes = []
    for true in filter(None, (step.truth.at(step.basis), step.own)):
        for objective in (true.z, true.w) if step.truth.form.artificials else (true.z,):
            if factor := common_factor(cells, objective.values()):
                if abs(abs(factor) - 1) <= room:
                    return ONE
                sizes.append(abs(factor))
    return sizes[0] if sizes else ONE


def _raw_row(row: RowText, step: Step[Body]) -> RawRow:
    """Books leave out the objective's value and the artificial variables' estimates."""
    written = list(cells_at((*row.cells, row.rhs), step.columns))
    for j in (*step.truth.form.artificials, -1):
        written[j] = None if (cell := written[j]) and cell.is_void else cell
    cells, own = tuple(written), row.own.value
    return RawRow(
        row.label, cells, abs(own) if own and isinstance(own, Fraction) else _multiple(cells, step)
    )


def _tableau(
    text: TableauText,
    number: int,
    step: Step[Body],
    estimates: Sequence[tuple[RawRow, Meaning]],
    sign: int,
) -> WrittenTableau:
    grid, names = laid_out(text, number), step.truth.form.names
    at = grid.arrangement
    positions = (*at.columns, at.rhs)
    body = zip(text.rows, step.table.labels, step.basis, step.rows, grid.rows, strict=True)
    has_costs = any(cell.text for cell in text.costs)
    return WrittenTableau(
        tuple(
            BodyRow(label if label in names else "", basic, cells, row.cost, line)
            for row, label, basic, cells, line in body
        ),
        tuple(
            EstimateRow(raw.label, raw.cells, meaning, raw.scale, line)
            for (raw, meaning), line in zip(estimates, grid.objective, strict=False)
        ),
        tuple(c if c and c.is_number else None for c in cells_at(text.costs, step.columns)),
        grid.lines,
        tuple(None if k is None else positions[k] for k in step.columns),
        at.label,
        at.cost,
        0 if has_costs else None,
        int(has_costs),
        sign,
    )


def _wrong_estimates(step: Step[Body], tableau: WrittenTableau) -> int:
    """How many cells of its objective rows are neither true nor priced from its own rows."""
    versions = [own for own in (step.truth.at(step.basis), step.own) if own]
    total = 0
    for row in tableau.estimates if versions else ():
        ways = (
            zip(row.cells, scaled(row.meaning.of(own), row.scale), strict=True) for own in versions
        )
        total += min(sum(not c.resembles(v) for c, v in way if c) for way in ways)
    return total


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


def _copies(
    texts: Sequence[TableauText], first: int, set_up: SetUp, steps: Mapping[int, Step[Body]]
) -> list[Copy]:
    """Of the tableaus at these positions, whose objective rows settle the signs together."""
    stages = [
        Stage(
            [_raw_row(r, step) for r in texts[at].objective], step.basis, texts[at].phase, step.own
        )
        for at, step in steps.items()
    ]
    found = []
    for (at, step), stage, meant in zip(
        steps.items(), stages, meanings(set_up.truth, stages), strict=True
    ):
        estimates = list(zip(stage.rows, meant, strict=False))
        tableau = _tableau(texts[at], first + at, step, estimates, set_up.sign)
        found.append(Copy(at, tableau, step, _wrong_estimates(step, tableau)))
    return found


def _run(
    texts: Sequence[TableauText], names: Sequence[Spelt], problem: Problem, first: int = 1
) -> WrittenRun | None:
    """`first` is the number of its first tableau."""
    has_rows = texts and 0 < len(texts[0].rows) <= len(problem.constraints)
    if not (has_rows and (fitted := _best_fitted(texts, names, problem))):
        return None
    set_up, steps = fitted.set_up, [*fitted.steps[:-1], _left_unworked(fitted.steps[-1])]
    copies = _copies(texts, first, set_up, dict(enumerate(steps)))
    unfinished = len(texts) > 1 and is_only_begun(texts[-1])
    marked = marked_copies(copies[:-1] if unfinished else copies)
    if len(marked) < len(copies) and (wrong := sum(copies[at].wrong_estimates for at in marked)):
        # Half-steps may have other signs, and must not outvote the tableaus that are marked.
        alone = _copies(texts, first, set_up, {at: steps[at] for at in marked})
        for copy in alone if sum(own.wrong_estimates for own in alone) < wrong else ():
            copies[copy.at] = copy
    tableaus = tuple(
        tableau
        if marked.get(at) == 1
        else replace(tableau, draft=at not in marked, versions=marked.get(at, 1))
        for at, tableau, *_ in copies
    )
    return WrittenRun(
        set_up.truth,
        tableaus,
        frozenset(set_up.unwritten.values()),
        _style([tableaus[at] for at in marked], any(text.phase for text in texts)),
        share_true([steps[at] for at in marked]),
        tuple(step.wrong for step in steps),
        tuple(copy.wrong_estimates for copy in copies),
        unfinished,
    )


def _only_states(first: Spelt, second: Spelt) -> bool:
    """Whether the problem is set out once, before an artificial variable is brought in."""
    before, after = ({*own.columns, *own.labels} - {""} for own in (first, second))
    return "" not in first.columns and before < after


def _phased(texts: Sequence[TableauText]) -> list[TableauText]:
    """What stands between the headings of the two phases is of the first."""
    phases = [text.phase for text in texts]
    end = phases.index(2) if phases[:1] == [1] and 2 in phases else 0
    return [*(replace(text, phase=1) for text in texts[:end]), *texts[end:]]


def _without_redundant(text: TableauText, problem: Problem) -> TableauText:
    """On a form, a row that turned out redundant is left empty. That takes two equalities."""
    rows = tuple(r for r in text.rows if r.label or any(c.text for c in (*r.cells, r.rhs)))
    equalities = sum(row.relation == "=" for row in problem.constraints)
    is_dropped = 0 < len(text.rows) - len(rows) < equalities and text.objective
    return replace(text, rows=rows) if is_dropped else text


# The reader fits a run to choose it, and the marker then asks for the same one.
@lru_cache(maxsize=16)
def fit_run(written: tuple[TableauText, ...], problem: Problem) -> WrittenRun | None:
    """One tableau for each that is written. None if the first can be no tableau of this problem."""
    spelling = Names(problem)
    texts = [_without_redundant(in_rows(text, spelling), problem) for text in _phased(written)]
    texts[1:] = map(with_ratios_apart, texts[1:], texts)
    headings = {squeezed(name) for text in texts for name in text.columns}
    names = [spelt(text, spelling, headings) for text in texts]
    whole = _run(texts, names, problem)
    if not (whole and names[1:] and _only_states(names[0], names[1])):
        return whole
    rest = _run(texts[1:], names[1:], problem, 2)
    if not rest or sum(rest.wrong) >= sum(whole.wrong):
        return whole
    return replace(
        rest,
        tableaus=(replace(whole.tableaus[0], draft=True), *rest.tableaus),
        wrong=(0, *rest.wrong),
        wrong_estimates=(0, *rest.wrong_estimates),
    )
