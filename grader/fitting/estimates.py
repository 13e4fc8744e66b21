"""What each objective row holds: z, phase 1's w or both with M, and with which signs."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.fitting.truth import Cells, Truth, scaled, wrong_cells
from grader.fitting.written import Meaning
from grader.lp.numbers import ONE, ZERO, M, MNumber, Value, parts
from grader.lp.tableau import Tableau
from grader.transcript.labels import squeezed

Kind = Literal["z", "w", "m"]
PLAINLY_BIG = 20


class RawRow(NamedTuple):
    label: str
    cells: Cells
    scale: Fraction

    @property
    def has_m(self) -> bool:
        return any(cell and isinstance(cell.value, MNumber) for cell in self.cells)


class Stage(NamedTuple):
    """One tableau's objective rows, with its basis and the phase that headings put it in.
    `own` is what its constraint rows give, where those are not the true ones."""

    rows: list[RawRow]
    basis: tuple[int, ...]
    phase: int | None
    own: Tableau | None


def _agreement(row: RawRow, values: Sequence[Value], columns: slice) -> tuple[int, int]:
    """How many non-zero cells equal the values, and how many equal their negatives."""
    same = opposite = 0
    for cell, value in zip(row.cells[columns], scaled(values[columns], row.scale), strict=True):
        if cell and value is not ZERO and value:
            if cell.value is value or cell.resembles(value):
                same += 1
            elif cell.resembles(-value):
                opposite += 1
    return same, opposite


def _part(row: RawRow, index: int) -> RawRow:
    """The row's plain part (0) or its coefficients of M (1)."""
    return row._replace(
        cells=tuple(
            cell._replace(value=parts(cell.value)[index]) if cell and cell.value else cell
            for cell in row.cells
        )
    )


_BODY, _RHS = slice(-1), slice(-1, None)


def _m_priced_out(cells: Cells, tableau: Tableau) -> Fraction | None:
    """The number k, if the row is z + k·w but for one cell. A small one may fit by chance, so it
    must show both beside a cost and alone."""
    rows = zip(cells, tableau.z.values(), tableau.w.values(), strict=True)
    if not wrong_cells(cells, tableau.w.values()):
        return None  # It is phase 1's own row.
    telling = [(c.value, z, w) for c, z, w in rows if w and c and isinstance(c.value, Fraction)]
    for sign in (1, -1):
        sizes = [abs((value - sign * z) / w) for value, z, w in telling]
        for size, count in Counter(sizes).most_common(1):
            if size <= 1 or count < max(2, len(sizes) - 1):
                continue
            beside = {bool(z) for own, (_, z, _) in zip(sizes, telling, strict=True) if own == size}
            if size >= PLAINLY_BIG or (count > 2 and len(beside) == 2):
                return size
    return None


def _m_as_cost(cells: Cells, unpriced: Tableau) -> Fraction | None:
    """The number under every artificial variable, if the rest of the row is the bare costs."""
    rows = list(zip(cells[:-1], unpriced.z.values(), unpriced.w.numerators, strict=False))
    under = {cell and cell.value for cell, _, w in rows if w}
    size = under.pop() if len(under) == 1 else None
    if not isinstance(size, Fraction) or abs(size) <= 1:
        return None
    costs = [(cell, z) for cell, z, w in rows if cell and not w]
    is_bare = any(all(cell.shows(sign * z) for cell, z in costs) for sign in (1, -1))
    return abs(size) if is_bare else None


class _Reader:
    def __init__(self, truth: Truth, stages: Sequence[Stage]) -> None:
        self.truth, self.stages = truth, stages
        self.unpriced = truth.form.unpriced
        self.artificials = set(truth.form.artificials)
        self.big: Value = self._numeric_m() or M
        self.with_m = self.meaning("m", 1, 1)

    def versions(self, stage: Stage) -> list[Tableau]:
        """A row that was not priced out still shows what it is meant to be."""
        return [t for t in (self.truth.at(stage.basis), stage.own, self.unpriced) if t]

    def _numeric_m(self) -> Fraction | None:
        """Some books put 10 or 1,000 for M. A row that is priced out shows it best."""
        stages = [
            own
            for own in self.stages[:6]
            if self.artificials & set(own.basis) and len(own.rows) == 1 and not own.rows[0].has_m
        ]
        for stage in stages:
            tableau = self.truth.at(stage.basis)
            if tableau and (size := _m_priced_out(stage.rows[0].cells, tableau)):
                return size
        return _m_as_cost(stages[0].rows[0].cells, self.unpriced) if stages else None

    def fit(self, row: RawRow, stage: Stage, kind: Kind) -> float:
        best = 0.0
        for tableau in self.versions(stage):
            values = (tableau.z if kind == "z" else tableau.w).values()
            zeros = sum(
                not value and cell is not None and cell.value == 0
                for j, (cell, value) in enumerate(zip(row.cells, values, strict=True))
                if j not in stage.basis
            )
            score = max(_agreement(row, values, _BODY)) + max(_agreement(row, values, _RHS))
            best = max(best, score + zeros * (0.3 if tableau is self.unpriced else 0.9))
        return best

    def kinds(self) -> list[list[Kind]]:
        inline = self.big != M or any(row.has_m for s in self.stages for row in s.rows)
        found: list[list[Kind]] = []
        last: tuple[Stage, list[Kind]] | None = None
        for stage in self.stages:
            kinds: list[Kind]
            if not self.artificials:
                kinds = ["m" if inline else "z" for _ in stage.rows[:1]]
            elif len(stage.rows) > 1:
                a, b = stage.rows[:2]
                straight = self.fit(a, stage, "z") + self.fit(b, stage, "w") + 0.1
                crossed = self.fit(a, stage, "w") + self.fit(b, stage, "z")
                kinds = ["z", "w"] if straight > crossed else ["w", "z"]
                if last and [r.label for r in last[0].rows[:2]] == [a.label, b.label]:
                    kinds = last[1]
            else:
                kinds = ["m" if inline else self._lone_kind(stage, last) for _ in stage.rows]
            found.append(kinds)
            last = (stage, kinds) if kinds else last
        return found

    def _lone_kind(self, stage: Stage, last: tuple[Stage, list[Kind]] | None) -> Kind:
        (row,) = stage.rows
        lean = self.fit(row, stage, "z") - self.fit(row, stage, "w")
        lean += {None: 0, 1: -4, 2: 2}[stage.phase]
        if last is None:
            return "z" if lean > (0.5 if self.artificials & set(stage.basis) else -0.5) else "w"
        before, kinds = last
        if "z" in kinds:
            lean += 3 if len(kinds) > 1 or not self.artificials & set(stage.basis) else 1.5
        elif row.label != before.rows[0].label or not self.artificials & set(before.basis):
            lean += 1.5
        else:
            lean -= 1.5
        return "z" if lean > 0 else "w"

    def sign(self, rows: list[tuple[RawRow, Stage]], kind: Kind, columns: slice) -> int:
        """The vote of a run's rows on their sign: positive for zj − cj."""
        vote = 0
        for row, stage in rows:
            same, opposite = self._best_agreement(row, stage, kind, columns)
            vote += same - opposite
        return vote

    def _best_agreement(
        self, row: RawRow, stage: Stage, kind: Kind, columns: slice
    ) -> tuple[int, int]:
        best, most = (
            (0, 0),
            sum(bool(cell and (cell.value is None or cell.value)) for cell in row.cells[columns]),
        )
        for tableau in self.versions(stage):
            best = max(best, _agreement(row, self._values(tableau, kind), columns), key=max)
            if max(best) >= most:
                break
        return best

    def _values(self, tableau: Tableau, kind: Kind) -> Sequence[Value]:
        if kind == "m":
            return self.with_m.of(tableau)
        return (tableau.z if kind == "z" else tableau.w).values()

    def meaning(self, kind: Kind, sign: int, rhs_sign: int) -> Meaning:
        if kind == "w":
            return Meaning(0, Fraction(sign), rhs_sign * sign)
        if kind == "z":
            return Meaning(sign, ZERO, rhs_sign * sign)
        return Meaning(
            sign, self.big * (-self.truth.form.problem.direction * sign), rhs_sign * sign
        )

    def convention(self, rows: list[tuple[RawRow, Stage]], kind: Kind) -> Meaning:
        """One convention serves the run, so that a wrong cell cannot flip it."""
        body, rhs = (self.sign(rows, kind, columns) for columns in (_BODY, _RHS))
        filled = sum(bool(cell and cell.value) for row, _ in rows for cell in row.cells[_BODY])
        # Where every cell agrees whole, its two parts cannot disagree.
        if kind == "m" and self.big == M and abs(body) < filled:
            plain, ms = ([(_part(row, k), stage) for row, stage in rows] for k in (0, 1))
            way = -self.truth.form.problem.direction
            by_z, by_m = self.sign(plain, "z", _BODY), way * self.sign(ms, "w", _BODY)
            if by_z * by_m < 0:
                # The two parts disagree. The one that the student pivots by is the one meant.
                body = by_m if self.first_pivot_lowers_w() else by_z
                rhs = body * (1 if by_m * way * self.sign(ms, "w", _RHS) >= 0 else -1)
            body = body or by_z or by_m
        sign = -1 if (body or rhs) < 0 else 1
        return self.meaning(kind, sign, sign if not rhs else 1 if rhs > 0 else -1)

    def first_pivot_lowers_w(self) -> bool:
        first = self.truth.at(self.stages[0].basis)
        entering = (j for s in self.stages for j in s.basis if j not in self.stages[0].basis)
        column = next(entering, None)
        return first is not None and column is not None and first.w.at(column) > 0


def meanings(truth: Truth, stages: Sequence[Stage]) -> list[list[Meaning]]:
    """For each tableau, the meaning of each objective row. Rows past the second have none."""
    reader = _Reader(truth, stages)
    kinds = reader.kinds()
    groups: dict[tuple[Kind, str], list[tuple[RawRow, Stage]]] = {}

    def key(row: RawRow, kind: Kind) -> tuple[Kind, str]:
        # A row labelled -z may follow one labelled z, with the other sign.
        return kind, "-" * squeezed(row.label).startswith("-")

    for stage, own in zip(stages, kinds, strict=True):
        for row, kind in zip(stage.rows, own, strict=False):
            groups.setdefault(key(row, kind), []).append((row, stage))
    conventions = {group: reader.convention(rows, group[0]) for group, rows in groups.items()}
    plain, ms = conventions.get(("z", "")), conventions.get(("w", ""))
    if plain and ms and {squeezed(row.label).lower() for row, _ in groups["w", ""]} <= {"m", "m+2"}:
        # A row of M's coefficients takes the plain row's sign, unless the pivots show otherwise.
        sign = -truth.form.problem.direction * plain.z
        if ms.w != sign and not reader.first_pivot_lowers_w():
            conventions["w", ""] = ms._replace(w=ONE * sign)
    return [
        [conventions[key(row, kind)] for row, kind in zip(stage.rows, own, strict=False)]
        for stage, own in zip(stages, kinds, strict=True)
    ]
