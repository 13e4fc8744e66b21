"""Shape: the ways to divide an anchor's columns into variables, right-hand side and margins."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations, count, islice, product
from typing import Literal, NamedTuple

from grader.fitting.body import Body
from grader.lp.problem import Problem
from grader.lp.standard_form import StandardForm
from grader.reading.tableaus.anchors import Anchor, anchor
from grader.reading.tableaus.rows import NumberRow
from grader.records import record
from grader.transcript.cells import BLANK
from grader.transcript.labels import Names, is_basic_cost, is_cost, is_ratio, is_rhs

MOST_MARGINS = 3
MOST_DROPPINGS = 6

By = Literal["header", "position", "order"]


class Shape(NamedTuple):
    """Columns go by the names over them, by where they stand, or by their order in each row.
    `rhs_offset` counts the columns of numbers passed on the way to the right-hand side."""

    by: By
    rhs_first: bool
    rhs_offset: int


@record
class Table(Body):
    """An anchor in one shape. `margins` are the columns of numbers before the variables, the
    likeliest to hold costs first."""

    anchor: Anchor
    shape: Shape
    margins: tuple[int, ...]


class _Grid:
    """An anchor's cells and headings, filled out to one width."""

    def __init__(self, own: Anchor, problem: Problem, names: Names) -> None:
        self.problem, self.worded = problem, own.is_worded
        self.stated = list(zip(*(row.coefficients for row in problem.constraints), strict=True))
        self.anchor, self.names, header = own, names, own.rows[0].header
        texts, heads = (header.line.cells, header.names) if header else ((), ())
        width = max(len(texts), *(len(row.cells) for row in own.rows))
        self.body = tuple((*row.cells, *[BLANK] * (width - len(row.cells))) for row in own.rows)
        self.texts = (*texts, *[""] * (width - len(texts)))
        self.heads = (*heads, *[None] * (width - len(heads)))
        columns = list(enumerate(zip(*self.body, strict=True)))
        self.numeric = [k for k, cells in columns if any(cell.is_number for cell in cells)]
        self.zero = {k for k, cells in columns if not any(c.value or c.options for c in cells)}
        firm = {n: k for k, n in reversed(list(enumerate(self.heads))) if names.is_firm(n)}
        self.firm = sorted(k for k in firm.values() if k != own.label_column)
        self.named = [self.heads[k] for k in sorted(firm.values())]

    def table(self, shape: Shape, names: Sequence[str], chosen: Sequence[int], rhs: int) -> Table:
        margins = [k for k in self.numeric if k < chosen[0] and k != rhs]
        margins.sort(
            key=lambda k: (not is_basic_cost(self.texts[k]), not is_cost(self.texts[k]), -k)
        )
        variables: dict[str, int] = {}
        for name, k in zip(names, chosen, strict=True):
            variables[name + "'" * (name in variables)] = k
        own, labels = self.anchor, self.anchor.labels
        return Table(
            self.body, variables, rhs, labels, own.units, self.worded, own, shape, tuple(margins)
        )

    def _is_variable(self, k: int, rhs: int) -> bool:
        """A column that is not firmly named: a slack s, a blank on a form, x0, or y for x2."""
        name, text, low, high = self.heads[k], self.texts[k], self.firm[0], self.firm[-1]
        if k == rhs or k in self.zero or is_ratio(text) or (k < rhs < low) or (high < rhs < k):
            return False
        if k < low:
            pairs = (pair for pair in ("xy", "uv") if {*pair} <= {*self.heads})
            return name == "x0" or any(name in [*pair] for pair in pairs)
        return k < max(high, rhs) or bool(name)

    def by_header(self) -> Iterator[Table]:
        if not self.firm:
            return
        free = [
            k
            for k, text in enumerate(self.texts)
            if k not in (*self.firm, self.anchor.label_column)
            and not (k in self.zero and self.names.is_objective(text))
            and (k in self.numeric or (is_rhs(text) and all(row[k].is_void for row in self.body)))
        ]
        sides = (
            [k for k in free if k > self.firm[-1]],
            [k for k in reversed(free) if k < self.firm[0]],
        )
        options = [
            (rhs, Shape("header", bool(first), offset))
            for first, side in enumerate(sides)
            for offset, rhs in enumerate(side)
        ]
        options.sort(key=lambda own: self._unlikeness(own[0]))
        for rhs, shape in options[: 2 * MOST_MARGINS]:
            chosen = sorted([*self.firm, *(k for k in free if self._is_variable(k, rhs))])
            names = [self.heads[k] or f"x{at}" for at, k in enumerate(chosen, 1)]
            yield self.table(shape, names, chosen, rhs)

    def _unlikeness(self, k: int) -> tuple[bool, ...]:
        """How little its heading makes a column the right-hand side."""
        text, name = self.texts[k], self.heads[k]
        return is_ratio(text), not is_rhs(text), name == "x0", bool(name)

    def by_place(self, by: By, least: int, form: StandardForm | None) -> Iterator[Table]:
        """A right-hand side at either end of a stretch of columns. A column of zeros is the
        objective's own, unless the problem has a variable that is in no constraint."""
        idle = not all(map(any, self.stated))
        margins = range(MOST_MARGINS)
        for offset, margin, first in product(margins, margins, (False, True)):
            order = self.numeric if first else self.numeric[::-1]
            rest = [k for k in order[offset + 1 :] if idle or k not in self.zero]
            if len(chosen := sorted(rest[: max(len(rest) - margin, 0)])) >= max(least, 1):
                for names in self.namings(chosen, form):
                    yield self.table(Shape(by, first, offset), names, chosen, order[offset])

    def namings(self, chosen: list[int], form: StandardForm | None) -> Iterator[Sequence[str]]:
        """The header's names in their order; or else the first tableau's, less any dropped."""
        for own in ([self.heads[k] for k in chosen], self.named):
            if len(own) == len(set(own)) == len(chosen) and all(own):
                yield [name or "" for name in own]
                break
        if form is None:
            yield self._made_up(chosen)
        elif len(chosen) <= len(form.names):
            dropped = combinations(form.artificials[::-1], len(form.names) - len(chosen))
            for gone in islice(dropped, MOST_DROPPINGS):
                yield [name for j, name in enumerate(form.names) if j not in gone]

    def _made_up(self, chosen: list[int]) -> list[str]:
        """A unit column takes its row's label. The others are named in their order."""
        labels = self.anchor.labels if self.anchor.is_labelled else ()
        told = {
            units[-1]: label
            for own, row, label in zip(self.anchor.units, self.body, labels, strict=False)
            if (units := [k for k in own if k in chosen and row[k].value == 1])
        }
        every = chain(self.problem.variables, (f"x{k}" for k in count(len(self.stated) + 1)))
        spare = (name for name in every if name not in told.values())
        return [told.get(k) or next(spare) for k in chosen]


def _closed_up(row: NumberRow) -> NumberRow:
    """Its label, then the numbers that follow, with no empty cell among them."""
    numbers = [k for k, cell in enumerate(row.cells) if cell.is_number]
    label = max((k for k in range(numbers[-1]) if row.names[k]), default=-1)
    kept = [k for k in numbers if k > label]
    cells = (row.cells[label] if label >= 0 else BLANK, *(row.cells[k] for k in kept))
    names = (row.names[label] if label >= 0 else None, *[None] * len(kept))
    line = row.line._replace(cells=tuple(cell.text for cell in cells))
    return row._replace(line=line, cells=cells, names=names)


def tables(
    own: Anchor, problem: Problem, names: Names, form: StandardForm | None
) -> Iterator[Table]:
    """Every shape worth trying, those that the header suggests first. With a `form`, columns
    that have no names take its."""
    grid, header = _Grid(own, problem, names), own.rows[0].header
    yield from grid.by_header()
    if header and header.is_sure:
        return
    # A header may be out of line, but the one right over a table does not name too many columns.
    near = header and own.rows[0].at - header.at <= MOST_MARGINS
    least = len(grid.firm) if near else 1
    yield from grid.by_place("position", least, form)
    if len({tuple(c.is_number for c in row) for row in grid.body}) > 1:
        closed = _Grid(
            anchor([_closed_up(row) for row in own.rows], own.first, own.last), problem, names
        )
        yield from closed.by_place("order", least, form)
