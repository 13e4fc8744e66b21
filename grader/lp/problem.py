"""A linear program as it is stated."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import gcd
from typing import Literal, NamedTuple

from grader.lp.expression import CONSTANT, write_linear
from grader.lp.numbers import ZERO, Value, show
from grader.wording import Message

Sense = Literal["min", "max"]
Relation = Literal["<=", ">=", "="]
Sign = Literal[">=", "<=", "free"]
Status = Literal["optimal", "infeasible", "unbounded"]
Method = Literal["graphical", "simplex", "dual-simplex", "big-m", "two-phase"]
Point = tuple[Fraction, ...]

TABLEAU_METHODS: tuple[Method, ...] = ("simplex", "dual-simplex", "big-m", "two-phase")
METHODS: tuple[Method, ...] = ("graphical", *TABLEAU_METHODS)
MIRRORED: dict[Relation, Relation] = {"<=": ">=", ">=": "<=", "=": "="}


def dot(left: Sequence[Fraction], right: Sequence[Fraction]) -> Fraction:
    """Summed in integers and reduced once, which is several times as quick as in fractions."""
    above, below = 0, 1
    for a, b in zip(left, right, strict=True):
        (p, q), (r, s) = a.as_integer_ratio(), b.as_integer_ratio()
        if p and r:
            common = gcd(below, q * s)
            above, below = (
                above * (q * s // common) + p * r * (below // common),
                below // common * q * s,
            )
    return Fraction(above, below)


def holds(left: Fraction, relation: Relation | Sign, right: Fraction = ZERO) -> bool:
    excess = left.numerator * right.denominator - right.numerator * left.denominator
    return relation == "free" or not excess or relation == (">=" if excess > 0 else "<=")


@dataclass(frozen=True, slots=True)
class Constraint:
    coefficients: Point
    relation: Relation
    rhs: Fraction

    @property
    def slack_sign(self) -> int:
        """+1 for a slack, -1 for a surplus, and 0 for an equality, which has neither."""
        return {"<=": 1, ">=": -1, "=": 0}[self.relation]

    def slack(self, point: Sequence[Fraction]) -> Fraction:
        """How far the point is inside; negative when it is outside."""
        room = self.rhs - dot(self.coefficients, point)
        return room if self.relation == "<=" else -room if self.relation == ">=" else -abs(room)


class Typed(NamedTuple):
    """What a problem's text showed beside its mathematics: the numbers that were `decimals`,
    whether it asks for `both` extremes, and what may be a slip."""

    decimals: tuple[str, ...] = ()
    both: bool = False
    warnings: tuple[Message, ...] = ()


@dataclass(frozen=True, slots=True)
class Problem:
    """``str(problem)`` is its problem text, which reads back as an equal problem."""

    sense: Sense
    variables: tuple[str, ...]
    costs: Point
    constraints: tuple[Constraint, ...]
    signs: tuple[Sign, ...]
    objective_name: str = "z"
    constant: Fraction = ZERO
    typed: Typed = field(default=Typed(), compare=False, repr=False)

    @property
    def direction(self) -> int:
        """+1 when a larger objective is better, -1 when a smaller one is."""
        return 1 if self.sense == "max" else -1

    @property
    def opposite(self) -> "Problem":
        """The other extreme over the same region."""
        return replace(self, sense="min" if self.sense == "max" else "max")

    @property
    def extremes(self) -> tuple["Problem", ...]:
        """The problems that its text sets: two for "z -> extr"."""
        return (self, self.opposite) if self.typed.both else (self,)

    def number(self, value: Value, mark: str = ".") -> str:
        """One of its numbers, as a decimal if it was typed as one."""
        for text in self.typed.decimals:
            if Fraction(text) in (value, -value):
                return "-" * (value < 0) + text.replace(".", mark)
        return show(value)

    def objective_at(self, point: Sequence[Fraction]) -> Fraction:
        value = dot(self.costs, point)
        return value + self.constant if self.constant else value

    def sign_constraints(self) -> tuple[Constraint, ...]:
        """The sign restrictions, written as constraints."""
        count = len(self.variables)
        return tuple(
            Constraint(tuple(Fraction(k == j) for k in range(count)), sign, ZERO)
            for j, sign in enumerate(self.signs)
            if sign != "free"
        )

    def is_feasible(self, point: Sequence[Fraction]) -> bool:
        signed = zip(point, self.signs, strict=True)
        return all(holds(value, sign) for value, sign in signed) and all(
            holds(dot(row.coefficients, point), row.relation, row.rhs) for row in self.constraints
        )

    def __str__(self) -> str:
        # Zero costs are written out when the variables' order would otherwise be lost.
        numbered = self.variables == tuple(f"x{j + 1}" for j in range(len(self.variables)))
        objective = write_linear(
            [*zip(self.variables, self.costs, strict=True), (CONSTANT, self.constant)],
            keep_zeros=not numbered or not any(self.costs),
            number=self.number,
        )
        lines = [f"{self.sense} {self.objective_name} = {objective}"]
        for row in self.constraints:
            left = write_linear(
                zip(self.variables, row.coefficients, strict=True), number=self.number
            )
            if left == "0":
                left = f"0 {self.variables[0]}"
            elif left in self.variables and not row.rhs and row.relation != "=":
                left = f"1 {left}"  # A bare variable would make it a sign line.
            lines.append(f"{left} {row.relation} {self.number(row.rhs)}")
        for sign, words in ((">=", ">= 0"), ("<=", "<= 0"), ("free", "free")):
            names = [name for name, s in zip(self.variables, self.signs, strict=True) if s == sign]
            if names:
                lines.append(f"{', '.join(names)} {words}")
        return "\n".join(lines) + "\n"
