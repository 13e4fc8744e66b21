"""A transcript's tableau laid out again as the student had it, for findings to point into."""

from typing import NamedTuple

from grader.transcript.model import Arrangement, RowText, TableauText
from grader.transcript.place import Line, Place


class Grid(NamedTuple):
    """`rows` and `objective` give the line of each of the tableau's rows."""

    lines: tuple[Line, ...]
    arrangement: Arrangement
    rows: range
    objective: tuple[int, ...]


def arrangement_of(text: TableauText) -> Arrangement:
    """Its own, if that has room for all its margins; or else the usual one."""
    own, width = text.arrangement, len(text.columns)
    labelled = any(row.label for row in text.rows)
    costed = any(row.cost.text for row in text.rows)
    if own and (own.label is not None or not labelled) and (own.cost is not None or not costed):
        return own
    first = 1 + costed
    rhs = first + width
    header = (*[""] * rhs, "RHS")
    columns = tuple(range(first, rhs))
    return Arrangement(columns, rhs, first - 1, 0 if costed else None, rhs + 1, header)


def _spread(texts: dict[int | None, str]) -> tuple[str, ...]:
    width = max(k for k in texts if k is not None) + 1
    return tuple(texts.get(k, "") for k in range(width))


def _row_cells(row: RowText, at: Arrangement) -> tuple[str, ...]:
    texts = {at.label: row.label, at.cost: row.cost.text, at.ratio: row.ratio.text}
    texts.update(zip(at.columns, (cell.text for cell in row.cells), strict=True))
    return _spread({**texts, at.rhs: row.rhs.text})


def _header_cells(text: TableauText, at: Arrangement) -> tuple[str, ...]:
    margins = (at.label, at.cost, at.ratio, at.rhs)
    headings = {k: "".join(at.header[k : k + 1]) for k in margins if k is not None}
    return _spread(dict([*headings.items(), *zip(at.columns, text.columns, strict=True)]))


def laid_out(text: TableauText, number: int) -> Grid:
    """The row of costs if there is one, the header, and then the rows."""
    at = arrangement_of(text)
    above = text.objective[: at.objective_above]
    rows = (*above, *text.rows, *text.objective[len(above) :])

    def placed(place: Place | None, row: int) -> Place:
        return place or Place("", "transcript", str(number), row)

    lines = [Line(_header_cells(text, at), placed(text.place, 0))]
    if any(cell.text for cell in text.costs):
        costs = _row_cells(RowText("cj", text.costs), at)
        lines.insert(0, Line(costs, placed(at.costs_place, 0)))
    top = len(lines)
    lines += (Line(_row_cells(row, at), placed(row.place, k)) for k, row in enumerate(rows, 1))
    body = range(top + len(above), top + len(above) + len(text.rows))
    objective = tuple(k for k in range(top, len(lines)) if k not in body)
    return Grid(tuple(lines), at, body, objective)
