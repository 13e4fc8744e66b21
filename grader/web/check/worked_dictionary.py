"""A pivot of a dictionary as it is typed: one equation is solved, and put into the others."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from grader.lp.expression import CONSTANT
from grader.lp.notation import plain
from grader.lp.numbers import ZERO, MNumber, Value, show
from grader.lp.problem import Problem
from grader.transcript.equations import Equation, columns_of, is_objective, read_equation
from grader.transcript.labels import Names
from grader.transcript.model import TableauText
from grader.web.check.worked_table import refusal


def _term(name: str, value: Value) -> str:
    if not name:
        return show(value)
    if isinstance(value, MNumber):
        return f"({show(value)}){name}"
    size = "" if abs(value) == 1 else show(abs(value)) + " " * (value.denominator > 1)
    return f"{'-' * (value < 0)}{size}{name}"


def _sum(terms: Iterable[tuple[str, Value]]) -> str:
    """
    >>> _sum([("", Fraction(19, 3)), ("x2", Fraction(-2, 3)), ("x3", Fraction(1))])
    '19/3 - 2/3 x2 + x3'
    """
    written = " + ".join(_term(name, value) for name, value in terms if value)
    return written.replace(" + -", " - ") or "0"


def _without(equation: Equation, name: str, by: Equation) -> Equation:
    """`by` is a constraint, so it has no M."""
    entry = by.terms[name]
    assert isinstance(entry, Fraction)
    factor, terms = equation.terms.get(name, ZERO) / entry, dict(equation.terms)
    for other, value in by.terms.items():
        assert isinstance(value, Fraction)
        terms[other] = terms.get(other, ZERO) - factor * value
    return equation._replace(terms=terms)


class Dictionary:
    """`system` has the equations by their positions. An empty line stays empty."""

    def __init__(self, text: TableauText, problem: Problem) -> None:
        self.text, self.names = text, Names(problem)
        lines = enumerate(text.equations)
        self.system = {k: self._read(line) for k, line in lines if line.strip()}

    def _read(self, line: str) -> Equation:
        equation = read_equation(plain(line), self.names) if "=" in line else None
        if equation is None:
            raise refusal("no-equation", line)
        has_m = any(isinstance(own, MNumber) for own in equation.terms.values())
        if has_m and not is_objective(equation, self.names):
            raise refusal("m-in-row", line)
        return equation

    def _line(self, equation: Equation) -> str:
        """Solved for its variable, if it was."""
        label, terms, _ = equation
        order = columns_of(list(self.system.values()), self.names)
        others = [(name, terms.get(name, ZERO)) for name in order if name != label]
        constant = -terms.get(CONSTANT, ZERO)
        if not label:
            return f"{_sum(others)} = {show(constant)}"
        right = [("", constant), *((name, -value) for name, value in others)]
        return f"{_sum([(label, terms[label])])} = {_sum(right)}"

    def _with(self, changed: dict[int, Equation]) -> TableauText:
        lines = enumerate(self.text.equations)
        equations = (self._line(changed[k]) if k in changed else line for k, line in lines)
        return replace(self.text, equations=tuple(equations))

    def pivoted(self, row: int, entering: str) -> TableauText:
        by, name = self.system.get(row), self.names.name(entering)
        if by is None or is_objective(by, self.names):
            raise refusal("no-request", "")
        if not name or not (pivot := by.terms.get(name)):
            raise refusal("zero-pivot", "")
        assert isinstance(pivot, Fraction)
        terms = {other: value / pivot for other, value in by.terms.items()}
        solved = by._replace(label=by.label and name, terms=terms)
        changed = {k: _without(own, name, by) for k, own in self.system.items()}
        return self._with(changed | {row: solved})

    def priced_out(self) -> TableauText:
        objective = {k: own for k, own in self.system.items() if is_objective(own, self.names)}
        if not objective:
            raise refusal("no-costs", "")
        for by in (own for k, own in self.system.items() if k not in objective and own.label):
            if not by.terms[by.label]:
                raise refusal("zero-basic", by.label)
            objective = {k: _without(own, by.label, by) for k, own in objective.items()}
        return self._with(objective)
