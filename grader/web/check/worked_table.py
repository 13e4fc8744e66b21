"""A pivot of a table as it is typed, full or condensed, in the student's own layout and signs."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from grader.errors import InputError
from grader.fitting.run import fit_run
from grader.lp.numbers import ONE, ZERO, Value, parts, show
from grader.lp.problem import Problem
from grader.marking.findings import LONGEST_QUOTE
from grader.transcript.cells import BLANK, Cell, read_cell
from grader.transcript.labels import Names, squeezed
from grader.transcript.model import RowText, TableauText
from grader.wording import Message

Values = list[Value]


def refusal(key: str, written: str) -> InputError:
    quote = written[:LONGEST_QUOTE]
    return InputError(Message(f"help.{key}", {"written": quote, "name": quote}))


def _value(cell: Cell) -> Value:
    if cell.value is None and not cell.is_void:
        raise refusal("no-number", cell.text)
    return cell.value or ZERO


def _plain(cell: Cell) -> Fraction:
    if not isinstance(value := _value(cell), Fraction):
        raise refusal("m-in-row", cell.text)
    return value


def _is_written(row: RowText) -> bool:
    return any(cell.text for cell in (*row.cells, row.rhs))


def _less(row: Sequence[Value], factor: Value, other: Sequence[Fraction]) -> Values:
    return [a - factor * b for a, b in zip(row, other, strict=True)]


def _with_last(values: Sequence[Value], sign: int) -> Values:
    return [*values[:-1], values[-1] * sign]


class Table:
    """`body` and `objective` hold each row as its equation, with the right-hand side last."""

    def __init__(self, text: TableauText, problem: Problem) -> None:
        self.text, names = text, Names(problem)
        columns, vectors = names.of_header(text.columns, len(text.rows))
        spelt = [own or squeezed(typed) for own, typed in zip(columns, text.columns, strict=True)]
        labels = [names.of_label(row.label, vectors) or squeezed(row.label) for row in text.rows]
        self.basis = [spelt.index(own) if own and own in spelt else None for own in labels]
        self.is_condensed = all(labels) and set(self.basis) == {None}
        written = [[_plain(own) for own in (*row.cells, row.rhs)] for row in text.rows]
        estimates = [[_value(own) for own in (*row.cells, row.rhs)] for row in text.objective]
        self.sign, self.value_signs = self._signs(problem)
        self.body = [[*(self.sign * own for own in row[:-1]), row[-1]] for row in written]
        self.objective = list(map(_with_last, estimates, self.value_signs))

    def _signs(self, problem: Problem) -> tuple[int, list[int]]:
        """Whether a condensed table negates its entries, and each objective row its value. Only
        the problem can tell, as it does for the marker."""
        run = fit_run((self.text,), problem)
        fitted = iter(run.tableaus[0].estimates if run else ())
        rows = (next(fitted, None) if _is_written(own) else None for own in self.text.objective)
        signs = [own.meaning.rhs_sign if own else 1 for own in rows]
        return run.tableaus[0].body_sign if run and self.is_condensed else 1, signs

    def _is_used(self, k: int) -> bool:
        """A spare column stays empty, and so does an artificial variable's that was dropped."""
        return any(not row.cells[k].is_void for row in (*self.text.rows, *self.text.objective))

    def _row(self, row: RowText, values: Sequence[Value]) -> RowText:
        *cells, rhs = (read_cell(show(own)) for own in values)
        kept = (own if own.value or self._is_used(k) else BLANK for k, own in enumerate(cells))
        return replace(row, cells=tuple(kept), rhs=rhs, ratio=BLANK)

    def _estimates(self, objective: Sequence[Values]) -> tuple[RowText, ...]:
        """A spare row stays empty."""
        rows = zip(self.text.objective, objective, self.value_signs, strict=True)
        return tuple(
            self._row(row, _with_last(values, sign)) if _is_written(row) or any(values) else row
            for row, values, sign in rows
        )

    def _with_names_changed(self, text: TableauText, row: int, column: int) -> TableauText:
        """The entering variable brings its cost. In a condensed table they change places."""
        rows, columns, costs = list(text.rows), list(text.columns), list(text.costs)
        leaving = rows[row]
        cost = costs[column] if costs else BLANK
        rows[row] = replace(leaving, label=columns[column], cost=cost)
        if self.is_condensed:
            columns[column] = leaving.label
            costs[column : column + 1] = [leaving.cost] if costs else []
        return replace(text, rows=tuple(rows), columns=tuple(columns), costs=tuple(costs))

    def pivoted(self, row: int, column: int) -> TableauText:
        if not (pivot := self.body[row][column]):
            raise refusal("zero-pivot", "")
        divided = [own / pivot for own in self.body[row]]
        if self.is_condensed:
            divided[column] = ONE / pivot

        def cleared(values: Sequence[Value]) -> Values:
            start = list(values)
            if self.is_condensed:
                start[column] = ZERO  # That of the leaving variable, which takes this column.
            return _less(start, values[column], divided)

        body = (divided if i == row else cleared(own) for i, own in enumerate(self.body))
        written = ([*(own * self.sign for own in values[:-1]), values[-1]] for values in body)
        after = replace(
            self.text,
            rows=tuple(map(self._row, self.text.rows, written)),
            objective=self._estimates([cleared(own) for own in self.objective]),
        )
        return self._with_names_changed(after, row, column)

    def _by_costs(self) -> list[Values]:
        """Σ cB·a − c. Of two rows, the second has the coefficients of M."""
        costs = [_value(own) for own in self.text.costs]
        total: Values = [*(-own for own in costs), ZERO]
        for row, basic, values in zip(self.text.rows, self.basis, self.body, strict=True):
            cost = _value(row.cost) if row.cost.text or basic is None else costs[basic]
            total = _less(total, -cost, values)
        if len(self.objective) == 1:
            return [total]
        return [[parts(own)[k] for own in total] for k in (0, 1)]

    def _by_rows(self, values: Values) -> Values:
        for row, basic, other in zip(self.text.rows, self.basis, self.body, strict=True):
            if basic is not None and values[basic]:
                if not other[basic]:
                    raise refusal("zero-basic", row.label)
                values = _less(values, values[basic] / other[basic], other)
        return values

    def priced_out(self) -> TableauText:
        """From the costs in the margins, if it has them; but z and w are more than those tell."""
        costs, begun = self.text.costs, sum(map(any, self.objective))
        has_m = any(parts(_value(own))[1] for own in costs)
        if self.objective and any(own.text for own in costs) and (begun < 2 or has_m):
            self.value_signs = [1] * len(self.objective)
            return replace(self.text, objective=self._estimates(self._by_costs()))
        if not begun:
            raise refusal("no-costs", "")
        priced = [self._by_rows(own) for own in self.objective]
        return replace(self.text, objective=self._estimates(priced))
