"""What the reader passed over, and one line holds so plainly that there is nothing to ask. It is
written into the draft, so that the transcript accounts for every point that is given."""

from dataclasses import replace

from grader.judging import traces
from grader.judging.absence.drawings import shown_with_value
from grader.judging.evidence import Evidence
from grader.lp.numbers import show
from grader.marking.result import Part
from grader.reading.drafts.draft import Draft
from grader.reading.work import FoundRun
from grader.transcript.cells import BLANK, read_cell
from grader.transcript.model import PartText, RowText
from grader.transcript.points import shows_point


def _with_values(text: PartText, part: Part, file: Evidence) -> PartText:
    """A vertex's value, from a line that has both."""
    region, vertices = file.solution.region, list(text.vertices)
    for finding in (f for f in part.findings if f.code == "missing-value"):
        if region and (true := shown_with_value(finding, file, region)):
            value = read_cell(show(true.objective))
            vertices = [
                replace(own, objective=value) if shows_point(own.point, true.point) else own
                for own in vertices
            ]
    return replace(text, vertices=tuple(vertices))


def _with_phase_two(text: PartText, run: FoundRun, file: Evidence) -> PartText:
    """A second phase that needs no pivot, from a later line with its whole objective row."""
    last, form = run.tableaus[-1], run.form
    if not (run.truth.is_optimal(last.basis) and (true := run.truth.at(last.basis))):
        return text
    after, row = file.after(last), [true.z.at(j) for j in (*form.real_columns, -1)]
    if (k := traces.line_with_rows([row], [file.texts[at] for at in after])) is None:
        return text
    assert last.text.arrangement is not None
    values = {last.columns[j]: show(true.z.at(j)) for j in form.real_columns}
    cells = tuple(read_cell(values.get(at, "")) for at in last.text.arrangement.columns)
    place = file.work.lines[after[k]].place
    objective = RowText("z", cells, read_cell(show(true.z.at(-1))), place=place)
    second = replace(last.text, objective=(objective,), costs=(), phase=2)
    second = replace(second, rows=tuple(replace(row, cost=BLANK) for row in second.rows))
    return replace(text, tableaus=(*text.tableaus, second))


def completed(part: Part, draft: Draft) -> PartText:
    codes = {finding.code for finding in part.findings}
    if part.solution and "missing-value" in codes:
        return _with_values(draft.text, part, Evidence.of(draft, part.solution))
    if part.solution and draft.run and "no-phase-two" in codes:
        return _with_phase_two(draft.text, draft.run, Evidence.of(draft, part.solution))
    return draft.text
