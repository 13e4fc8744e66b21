"""A tableau's constraint rows, with a name for each column."""

from collections import Counter
from collections.abc import Sequence

from grader.fitting.truth import Cells
from grader.lp.standard_form import StandardForm
from grader.records import record
from grader.transcript.cells import BLANK, Cell


@record
class Body:
    """`variables` and `rhs` give positions in the rows. `units` has each row's unit columns.
    Where the rows are `worded`, as in a table of data, a label does not imply a variable."""

    rows: tuple[tuple[Cell, ...], ...]
    variables: dict[str, int]
    rhs: int
    labels: tuple[str, ...]
    units: tuple[tuple[int, ...], ...]
    worded: bool

    @property
    def is_condensed(self) -> bool:
        """Whether each row has a label of its own, and no label has a column."""
        labelled = len(set(self.labels) - {""}) == len(self.labels)
        return labelled and not any(label in self.variables for label in self.labels)

    def without_unit(self) -> list[int]:
        columns = set(self.variables.values())
        return [at for at, units in enumerate(self.units) if not columns & set(units)]

    def without_basic(self) -> list[int]:
        """The rows with no unit column. Among labelled rows, one with no label needs a 1 there."""
        columns, found = set(self.variables.values()), []
        for at, (row, units) in enumerate(zip(self.rows, self.units, strict=True)):
            bare = any(self.labels) and not self.labels[at]
            if not any(k in columns and (row[k].value == 1 or not bare) for k in units):
                found.append(at)
        return found

    def columns_of(self, form: StandardForm) -> tuple[int | None, ...]:
        """An artificial column that is left empty has been dropped; any other holds zeros."""
        found: list[int | None] = []
        for variable in form.columns:
            k = self.variables.get(variable.name)
            droppable = k is not None and variable.kind == "artificial"
            found.append(None if droppable and all(r[k or 0].is_void for r in self.rows) else k)
        return (*found, self.rhs)


def unit_columns(rows: Sequence[Sequence[Cell]]) -> tuple[tuple[int, ...], ...]:
    """For each row, the columns in which it alone is not zero."""
    filled = [[k for k, cell in enumerate(row) if cell.value or cell.options] for row in rows]
    counts = Counter(k for own in filled for k in own)
    return tuple(tuple(k for k in own if counts[k] == 1) for own in filled)


def cells_at(row: Sequence[Cell], columns: Sequence[int | None], sign: int = 1) -> Cells:
    cells = [None if k is None else row[k] if k < len(row) else BLANK for k in columns]
    if sign < 0:
        cells[:-1] = [cell and cell.negated() for cell in cells[:-1]]
    return tuple(cells)
