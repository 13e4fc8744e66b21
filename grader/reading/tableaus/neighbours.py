"""The rows round a tableau's constraint rows: which are objective rows, and which are costs.

Each is compared with what it could be: an objective row, the sums zj that lead up to one, the
costs, or rough work. Signs are left to `estimates`, and labels only break ties.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import sub
from typing import NamedTuple

from grader.fitting.body import cells_at
from grader.fitting.truth import Cells, common_factor
from grader.lp.numbers import ONE, ZERO, MNumber, parts
from grader.lp.tableau import Tableau
from grader.reading.tableaus.rows import NumberRow
from grader.reading.tableaus.steps import Step
from grader.transcript.cells import BLANK, Cell, read_cell
from grader.transcript.labels import Names, is_cost, is_ratio, is_sum, is_sum_or_estimate

MOST_NEIGHBOURS = 4
MOST_LINES_BETWEEN = 3
LIKELY = Fraction(3, 5)

Values = Sequence[Fraction]


def _is(cell: Cell, value: Fraction) -> bool:
    if isinstance(cell.value, Fraction) and not cell.places:
        return (
            abs(cell.value.numerator) == abs(value.numerator)
            and cell.value.denominator == value.denominator
        )
    return cell.resembles(value) or cell.resembles(-value)


def _share(cells: Cells, plain: Values, of_m: Values | None = None) -> Fraction:
    """The share of the cells that are these values up to sign, not counting 0 for 0."""
    same = total = 0
    for j, cell in enumerate(cells):
        if cell is None or not (cell.value or plain[j]):
            continue
        total += 1
        if isinstance(cell.value, MNumber):
            pairs = zip(parts(cell.value), (plain[j], of_m[j] if of_m else ZERO), strict=True)
            same += all(_is(cell._replace(value=own), value) for own, value in pairs)
        else:
            same += _is(cell, plain[j])
    return Fraction(same, total) if total else ONE


def _as_either(cells: Cells, z: Values, w: Values | None) -> tuple[Fraction, Fraction]:
    """As a row of z, with or without M; and as a row of phase 1's w."""
    return _share(cells, z, w), _share(cells, w) if w else ZERO


class Neighbour(NamedTuple):
    """`row` is lined up under the tableau. `as_z` and `as_w` are its likeness to those rows."""

    row: NumberRow
    label: str
    cells: Cells
    as_z: Fraction
    as_w: Fraction

    @property
    def likeness(self) -> Fraction:
        return max(self.as_z, self.as_w)


def _placings(row: NumberRow, step: Step) -> Iterator[NumberRow]:
    """As it stands; then its numbers in order under the columns, for it may lack a margin."""
    yield row
    numbers = [cell for cell in row.cells if cell.is_number]
    every = sorted(k for k in step.columns if k is not None)
    for columns in (every, [k for k in every if k != step.table.rhs]):
        for start in range(len(numbers) - len(columns) + 1):
            cells = [BLANK if c.is_number else c for c in row.cells[: every[0]]]
            cells += [BLANK] * (every[-1] + 1 - len(cells))
            for k, cell in zip(columns, numbers[start:], strict=False):
                cells[k] = cell
            line = row.line._replace(cells=tuple(cell.text for cell in cells))
            if cells_at(cells, columns) != cells_at(row.cells, columns):
                yield row._replace(line=line, cells=tuple(cells))


def _objective_value(row: NumberRow, own: Cell, names: Names) -> Cell:
    """Books leave it out, or give it as "Z = 13", in its `own` cell or anywhere in the row."""
    stated = [cell.text.rpartition("=") for cell in (own, *row.cells) if "=" in cell.text]
    for name, _, value in stated:
        if names.is_objective(name) or own.text.startswith(name):
            return read_cell(value)
    is_word = own.value is None and not any(map(str.isdigit, own.text))
    return BLANK if is_word or names.is_objective(own.text) else own


def _cells(row: NumberRow, step: Step, names: Names) -> Cells:
    """Books leave out the artificial variables' estimates."""
    cells = list(cells_at(row.cells, step.columns))
    if not (value := cells[-1] or BLANK).is_number:
        cells[-1] = _objective_value(row, value, names)
    for j in (*step.truth.form.artificials, -1):
        cells[j] = None if (cell := cells[j]) and cell.is_void else cell
    return tuple(cells)


def _label(row: NumberRow, names: Names) -> str:
    words = [cell.text for cell in row.cells if cell.text and not cell.is_number]
    told = [*filter(is_sum_or_estimate, words), *filter(names.is_objective, words), *words]
    return told[0] if told else ""


class _Surroundings:
    def __init__(self, step: Step, names: Names) -> None:
        self.step, self.names, self.form = step, names, step.truth.form
        self.versions = [t for t in (step.truth.at(step.basis), step.own) if t]

    def _rows(self, tableau: Tableau) -> tuple[Values, Values | None]:
        return tableau.z.values(), tableau.w.values() if self.form.artificials else None

    def weighed(self, row: NumberRow) -> Neighbour:
        label, best = _label(row, self.names), None
        for placed in _placings(row, self.step):
            cells = _cells(placed, self.step, self.names)
            shares = [_as_either(cells, *self._rows(t)) for t in self.versions] or [(ZERO, ZERO)]
            own = Neighbour(placed, label, cells, *map(max, zip(*shares, strict=True)))
            if not best or (
                own.likeness >= LIKELY and own.likeness > best.likeness + Fraction(1, 4)
            ):
                best = own
            if best.likeness == 1:
                break
        assert best
        return best

    def as_costs(self, cells: Cells) -> Fraction:
        return max(_as_either((*cells[:-1], None), *self._rows(self.form.unpriced)))

    def as_sums(self, cells: Cells) -> tuple[Fraction, Fraction]:
        """Its likeness to zj, which is the objective row with the costs put back: z's, and w's."""
        shares, (z, w) = [(ZERO, ZERO)], self._rows(self.form.unpriced)
        for tableau in self.versions:
            of_w = w and list(map(sub, tableau.w.values(), w))
            shares.append(_as_either(cells, list(map(sub, tableau.z.values(), z)), of_w))
        return max(own for own, _ in shares), max(own for _, own in shares)

    def _is_sum(self, own: Neighbour, near: Sequence[Neighbour]) -> bool:
        if is_sum(own.label) or own.likeness == 1:
            return is_sum(own.label)
        of_z, of_w = self.as_sums(own.cells)
        least = max(own.likeness, LIKELY)
        return of_z > least or (of_w > least and any(o.as_w > own.as_w for o in near))

    def is_rough(self, own: Neighbour) -> bool:
        """Ratios, a few stray numbers, or a constraint row over again, perhaps multiplied."""
        at = self.step.table.anchor.label_column
        if at is not None and {*own.row.names[at : at + 1]} & {*self.form.names}:
            return True
        if own.likeness >= LIKELY or self.names.is_objective(own.label):
            return False
        written = [cell for cell in own.cells if cell]
        if is_ratio(own.label) or 2 * sum(cell.is_number for cell in written) <= len(written):
            return True
        return any(
            common_factor(own.cells, [c.value if c else None for c in row])
            for row in self.step.rows
        )

    def is_priced_out(self, own: Neighbour) -> bool:
        return not any((cell := own.cells[j]) and cell.value for j in self.step.basis)

    def objective_rows(self, near: list[Neighbour]) -> list[Neighbour]:
        """One for z and one for w at most. `near` starts with the row next to the tableau."""
        near = [own for own in near if not (is_cost(own.label) or self.is_rough(own))]
        # Beyond a gap, a row must speak for itself.
        inside = [
            own for own in near if own.row.group in {r.group for r in self.step.table.anchor.rows}
        ]
        told = (
            o
            for o in near
            if o not in inside
            and (self.names.is_objective(o.label) or (o.likeness >= LIKELY and not inside))
        )
        near = [*inside, *told] or near[:1]
        if len(near) < 2:
            return near
        sums = [own for own in near if self._is_sum(own, near)]
        rest = [o for o in near if o not in sums and not self._is_costs(o)]
        rest = rest or [o for o in near if o not in sums] or near
        rest.sort(
            key=lambda o: (
                -o.likeness * (o.likeness >= LIKELY),
                not self.is_priced_out(o),
                not self.names.is_objective(o.label),
            )
        )
        first, *others = rest
        chosen = [first, *(o for o in others if self._is_other_objective(o, first))][:2]
        if sums and not ((value := first.cells[-1]) and value.is_number):
            chosen[0] = first._replace(cells=(*first.cells[:-1], sums[0].cells[-1]))
        return sorted(chosen, key=lambda own: own.row.at)

    def _is_costs(self, own: Neighbour) -> bool:
        """An objective row that is not priced out has the same numbers: only its label tells."""
        like = self.as_costs(own.cells) > max(own.likeness, LIKELY)
        return like and not self.names.is_objective(own.label)

    def _is_other_objective(self, own: Neighbour, first: Neighbour) -> bool:
        """Whether it is w where the first is z, or the other way round."""
        if not self.form.artificials or any(
            isinstance(c and c.value, MNumber) for c in first.cells
        ):
            return False
        if own.likeness < LIKELY <= self.as_costs(own.cells):
            as_z, as_w = _as_either(own.cells, *self._rows(self.form.unpriced))
            own = own._replace(as_z=as_z, as_w=as_w)
        if own.likeness < LIKELY:
            named = self.names.is_objective(own.label) and own.label != first.label
            return named or (
                not own.label and self.is_priced_out(own) and max(self.as_sums(own.cells)) < LIKELY
            )
        crossed = max(own.as_z + first.as_w, own.as_w + first.as_z)
        return crossed >= max(own.as_z + first.as_z, own.as_w + first.as_w)


def _outwards(rows: Sequence[NumberRow], start: int, stop: int, way: int) -> Iterator[NumberRow]:
    """The rows that go on from `start`. A gap or a header is crossed only to a row or two."""
    for k in range(start + way, stop, way)[:MOST_NEIGHBOURS]:
        row, last = rows[k], rows[k - way]
        if row.is_heading and way > 0:
            return
        if row.group != last.group:
            beyond = range(k, len(rows) if way > 0 else -1, way)[:MOST_NEIGHBOURS]
            count = sum(rows[j].group == row.group for j in beyond)
            reaches = stop in beyond and rows[stop].group == row.group
            if (
                reaches
                or count == MOST_NEIGHBOURS
                or abs(row.at - last.at) > MOST_LINES_BETWEEN + 1
            ):
                return
        yield row


def surroundings(
    steps: Sequence[Step], rows: Sequence[NumberRow], names: Names
) -> list[tuple[list[Neighbour], NumberRow | None]]:
    """Each step's objective rows, and its row of costs. A run keeps the former to one side."""
    arounds = [_Surroundings(step, names) for step in steps]
    edges = [
        -1,
        *(k for step in steps for k in (step.table.anchor.first, step.table.anchor.last)),
        len(rows),
    ]
    above, below = (
        [
            [
                around.weighed(row)
                for row in _outwards(rows, edges[at + side], edges[at + side + way], way)
            ]
            for at, around in zip(range(1, len(edges), 2), arounds, strict=False)
        ]
        for side, way in ((0, -1), (1, 1))
    )

    def under_header(near: list[Neighbour], step: Step) -> list[Neighbour]:
        header = step.table.anchor.rows[0].header
        return [
            own
            for own in near
            if not header or not own.row.at < header.at <= step.table.anchor.rows[0].at
        ]

    inside = list(map(under_header, above, steps))

    def merit(side: list[list[Neighbour]]) -> Fraction:
        best = (
            max(
                (
                    (o.likeness + names.is_objective(o.label) + Fraction(1, 10))
                    / (1 + (o.row.group != s.table.anchor.rows[0].group))
                    for o in near
                ),
                default=ZERO,
            )
            for near, s in zip(side, steps, strict=True)
        )
        return sum(best, ZERO)

    usual, other = (inside, below) if merit(inside) > merit(below) else (below, inside)
    chosen = []
    for around, near, far in zip(arounds, usual, other, strict=True):
        plain = [o for o in far if o.likeness == 1 and (not near or around.as_costs(o.cells) < 1)]
        alone = [o for o in plain if not any(o.row.at == x.row.at for side in usual for x in side)]
        chosen.append(around.objective_rows([*near, *alone]))
    taken = {own.row.at for near in chosen for own in near}
    return [
        (own, _costs(around, [o.row for o in (*over, *under[:1]) if o.row.at not in taken], rows))
        for around, own, over, under in zip(arounds, chosen, above, below, strict=True)
    ]


def _costs(
    around: _Surroundings, spare: list[NumberRow], rows: Sequence[NumberRow]
) -> NumberRow | None:
    """A row that is mostly the costs, lined up."""
    step = around.step
    if (header := step.table.anchor.rows[0].header) and header.is_sure:
        return None  # Equations have no margins.
    for row in spare:
        told = is_cost(_label(row, around.names))
        first = step.table.anchor.rows[0]
        over = first.header.at - 1 if first.header else None
        if not told and not (row.at == over or (row.group == first.group and row.at < first.at)):
            continue
        # Of equal placings the last is taken, which goes by the order of the costs.
        trials = [(_costs_share(around, own), k, own) for k, own in enumerate(_placings(row, step))]
        share, _, placed = max(trials, key=lambda trial: trial[:2])
        if share >= LIKELY / (1 + told):
            return placed
    return None


def _costs_share(around: _Surroundings, row: NumberRow) -> Fraction:
    """Its likeness to the costs of the objective, or to those of phase 1."""
    form = around.form
    cells = [c if c and c.is_number else None for c in cells_at(row.cells, around.step.columns)]
    z, w = (own.values() for own in (form.unpriced.z, form.unpriced.w))
    shown = sum(k is not None for k in around.step.columns[:-1])
    # The added variables' zeros may be left blank.
    if sum(map(bool, cells[:-1])) < min(shown // 2, len(form.problem.variables)):
        return ZERO
    return max(_as_either((*cells[:-1], None), z, w if form.artificials else None))
