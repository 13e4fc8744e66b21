"""The boxes of one step of a method, as a transcript's tableau."""

from collections.abc import Sequence

from grader.forms.tabs import Box, DisturbedError, Filled, in_slots
from grader.lp.notation import plain
from grader.transcript.cells import BLANK, Cell, read_cell
from grader.transcript.equations import read_equation
from grader.transcript.labels import Names, is_ratio, is_rhs, is_sum
from grader.transcript.model import Arrangement, RowText, TableauText


def is_worked(step: Filled) -> bool:
    """Names and costs that were made ready for a tableau are no tableau yet."""
    if step.form.holds == "equations":
        return any(box.text for box in step.boxes)
    return any(read_cell(box.text).is_number for box in step.of("cell", "rhs"))


def remarks_in(spare: Filled) -> list[Box]:
    """What is typed in a tableau that is not worked, but for its names and costs."""
    typed = (box for box in spare.boxes if box.is_typed)
    return [box for box in typed if box.field.slot in ("cell", "rhs") or not _is_short(box.text)]


def _is_short(text: str) -> bool:
    return len(text) < 8 and "=" not in text


def _names_objective(text: str, names: Names) -> bool:
    return names.is_objective(text) and not names.is_firm(names.name(text))


def _check_roles(rows: Sequence[Sequence[Box]], headings: Sequence[str], names: Names) -> None:
    """A student may have used a row or a column for something else, and labelled it so."""
    for row in rows:
        (label,) = in_slots(row, "label", "objective")
        if label.field.slot == "objective":
            is_misused = is_sum(label.text) or (label.text and not names.is_objective(label.text))
        else:
            is_misused = _names_objective(label.text, names)
        if is_misused:
            raise DisturbedError
    for text in (own for own in headings if not names.is_firm(names.name(own))):
        if is_rhs(text) or is_ratio(text):
            raise DisturbedError


def _cell(boxes: Sequence[Box]) -> Cell:
    return read_cell(boxes[0].text) if boxes else BLANK


def _column(boxes: Sequence[Box]) -> int | None:
    return boxes[0].place.column if boxes else None


def _row(row: Sequence[Box], columns: Sequence[int], own: Sequence[int]) -> RowText:
    (label,) = in_slots(row, "label", "objective")
    rhs, cost, ratio = (_cell(in_slots(row, slot)) for slot in ("rhs", "cost", "ratio"))
    cells = tuple(read_cell(row[k].text) for k in columns)
    entries = [row[k] for k in own if read_cell(row[k].text).value]
    return RowText(label.text, cells, rhs, cost, ratio, _cell(entries), row[0].place)


def tableau_in(step: Filled, names: Names) -> TableauText:
    """A column with no name and no entry is a spare one, and so is a second objective row."""
    header = next(row for row in step.rows if in_slots(row, "name"))
    body = [row for row in step.rows if in_slots(row, "label")]
    objective = [
        row
        for row in step.rows
        if in_slots(row, "objective") and any(box.text for box in in_slots(row, "cell", "rhs"))
    ]
    headings = {box.place.column: box.text for box in step.of("name")}
    _check_roles([*body, *objective], list(headings.values()), names)
    own = [k for k, name in headings.items() if _names_objective(name, names)]
    columns = [
        k
        for k, name in headings.items()
        if k not in own and (name or any(row[k].text for row in (*body, *objective)))
    ]
    costs = [read_cell(box.text) for box in step.of("costs") if box.place.column in columns]
    has_costs = any(cell.text for cell in costs)
    arrangement = Arrangement(
        tuple(columns),
        step.of("rhs")[0].place.column,
        label=_column(step.of("label")),
        cost=_column(step.of("cost")),
        ratio=_column(step.of("ratio")),
        header=tuple(box.text for box in header),
        objective_above=sum(row[0].place.row < body[0][0].place.row for row in objective),
        costs_place=step.place if has_costs else None,
    )
    return TableauText(
        tuple(headings[k] for k in columns),
        tuple(_row(row, columns, ()) for row in body),
        tuple(_row(row, columns, own) for row in objective),
        tuple(costs) if has_costs else (),
        arrangement=arrangement,
        place=header[0].place,
    )


def equations_in(step: Filled, names: Names) -> TableauText:
    typed = [box for box in step.boxes if box.text]
    if not all("=" in box.text and read_equation(plain(box.text), names) for box in typed):
        raise DisturbedError
    # An empty line between two others is kept, so that each line's row can be counted.
    rows = range(typed[0].place.row, typed[-1].place.row + 1)
    equations = tuple(box.text for box in step.boxes if box.place.row in rows)
    return TableauText(equations=equations, place=typed[0].place)
