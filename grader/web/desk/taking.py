"""Lines of the student's file, taken into a part's transcript as what a person says they are."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any

from grader.marking.setting import Setting
from grader.parts import KINDS
from grader.reading.drafts.chosen import as_part, as_tableau, with_answer
from grader.transcript.cells import Cell, read_cell
from grader.transcript.model import PartText, RowText, TableauText
from grader.transcript.place import Line
from grader.web.desk.edits import start_of, with_only_answer
from grader.web.desk.spots import positions_of, table_around

# What makes two items of a list claims about the same thing, so that the later replaces the other.
_SUBJECT: dict[str, Callable[[Any], Hashable]] = {
    "vertices": lambda own: tuple(cell.value for cell in own.point),
    "crossings": lambda own: tuple(cell.value for cell in own.point),
    "lines": lambda own: (own.equation, own.points),
    "resources": lambda own: own.number,
    "ranges": lambda own: own.of,
    "verdicts": lambda own: own.number,
    "program": lambda own: own,
}


def _cell(line: Line, at: int | None) -> Cell:
    return read_cell("" if at is None else "".join(line.cells[at : at + 1]))


def _laid_out_like(
    model: TableauText, taken: Sequence[Line], every: Sequence[Line]
) -> TableauText | None:
    """A table with the headings and the height of one that was read has that one's roles."""
    at, start = model.arrangement, start_of(model)
    if not (at and start and not model.costs and (found := positions_of(every, start))):
        return None
    table = [every[k] for k in table_around(every, found[0])]
    if len(table) != len(taken) or table[0].cells != taken[0].cells:
        return None
    counterpart = {old.place: new for old, new in zip(table[1:], taken[1:], strict=True)}
    if not all(row.place in counterpart for row in (*model.rows, *model.objective)):
        return None

    def like(row: RowText) -> RowText:
        assert row.place is not None
        line = counterpart[row.place]
        cells = tuple(_cell(line, k) for k in at.columns)
        rhs, cost, ratio = (_cell(line, k) for k in (at.rhs, at.cost, at.ratio))
        return RowText(_cell(line, at.label).text, cells, rhs, cost, ratio, place=line.place)

    rows, objective = tuple(map(like, model.rows)), tuple(map(like, model.objective))
    return TableauText(model.columns, rows, objective, arrangement=at, place=taken[0].place)


def with_tableau(
    text: PartText, taken: Sequence[Line], every: Sequence[Line], setting: Setting
) -> PartText:
    """It goes where it stands in the file, in place of any that was read from the same lines."""
    others = (own for own in text.tableaus if start_of(own) not in [x.place for x in taken])
    alike = (_laid_out_like(own, taken, every) for own in others)
    new = next(filter(None, alike), None) or as_tableau(taken, setting.problem)
    if not (new.rows or new.equations):
        return text
    order = {line.place[:4]: at for at, line in enumerate(every)}
    first, last = order[taken[0].place[:4]], order[taken[-1].place[:4]]
    before: list[TableauText] = []
    after: list[TableauText] = []
    for own in text.tableaus:
        at = order.get(start[:4]) if (start := start_of(own)) else None
        if at is None:
            (after or before).append(own)  # It stays beside its neighbour.
        elif not first <= at <= last:
            (before if at < first else after).append(own)
    return replace(text, tableaus=(*before, new, *after))


def with_answer_in(text: PartText, lines: Sequence[Line], setting: Setting) -> PartText:
    """Lines that give only the point, or only the value, complete the answer that there is."""
    new, old = with_answer(text, lines, setting.problem).answer, text.answer
    if new and old and new.status == old.status and not new.objectives:
        new = replace(new, objective=old.objective, objective_also=old.objective_also)
    elif new and old and new.status == old.status and not (new.values or new.vector):
        new = replace(new, values=old.values, vector=old.vector)
    return text if new == old else with_only_answer(text, new)


def with_lines_read(text: PartText, lines: Sequence[Line], setting: Setting) -> PartText:
    """With all that the reader makes of these lines, once it is told that they are this part."""
    found, changes = as_part(lines, text.part, setting), dict[str, Any]()
    for name in KINDS[text.part].fields:
        if not (new := getattr(found, name)):
            continue
        if subject := _SUBJECT.get(name):
            new = tuple({subject(own): own for own in (*getattr(text, name), *new)}.values())
        changes[name] = new
    return replace(text, **changes)
