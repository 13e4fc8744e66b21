"""A small parser of linear expressions. Nothing that it reads is ever run.

>>> parse_linear("3/2 x2 - (x1 - 4)/2")
{'x2': Fraction(3, 2), 'x1': Fraction(-1, 2), '': Fraction(2, 1)}
"""

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NoReturn

from grader.lp.numbers import ONE, ZERO, Value, parts, show
from grader.wording import Message

MAX_DIGITS = 1000
MAX_DEPTH = 50

Linear = dict[str, Fraction]
"""Coefficients by name; the constant's name is `CONSTANT`."""
CONSTANT = ""

NAME = r"[^\W\d_]\w*'*"
_TOKEN = re.compile(
    rf"\s*(?:(?P<mixed>\d+ +\d+/\d+(?![.,]?\d))|(?P<number>\d+(?:[.,]\d+|\.)?|\.\d+)"
    rf"|(?P<name>{NAME})|(?P<symbol>\S))"
)


class ExpressionError(ValueError):
    """A slip in an expression, `offset` characters from its start."""

    def __init__(self, cause: Message, offset: int) -> None:
        super().__init__(cause, offset)
        self.cause = cause
        self.offset = offset


def _number(kind: str, text: str) -> Fraction:
    if kind == "mixed":
        whole, fraction = text.split()
        return int(whole) + Fraction(fraction)
    return Fraction(int(text)) if text.isdecimal() else Fraction(text.replace(",", "."))


class _Parser:
    def __init__(self, text: str) -> None:
        self.tokens = [
            (m.lastgroup or "", m[m.lastindex or 0], m.start(m.lastindex or 0))
            for m in _TOKEN.finditer(text.rstrip())
        ]
        self.tokens.append(("end", "", len(text.rstrip())))
        self.at = 0

    def fail(self, cause: str, at: int | None = None, **values: object) -> NoReturn:
        _, text, offset = self.tokens[self.at if at is None else at]
        raise ExpressionError(Message(f"problem.{cause}", {"text": text[:30], **values}), offset)

    def take(self, symbols: str) -> str:
        kind, text, _ = self.tokens[self.at]
        if kind != "symbol" or text not in symbols:
            return ""
        self.at += 1
        return text

    def sum(self, depth: int) -> Linear:
        if depth > MAX_DEPTH:
            self.fail("too-deep", limit=MAX_DEPTH)
        total = self.product(depth)
        while operator := self.take("+-"):
            for name, value in self.product(depth).items():
                total[name] = total.get(name, ZERO) + (value if operator == "+" else -value)
                self.bound([total[name]])
        return total

    def product(self, depth: int) -> Linear:
        left = self.factor(depth)
        while True:
            start = self.at
            kind, text, _ = self.tokens[start]
            operator = self.take("*/:")
            if not operator and kind != "name" and text != "(":
                return left
            right = self.factor(depth)
            dividing = operator in ("/", ":")
            if not dividing and left.keys() == {CONSTANT}:
                left, right = right, left
            if right.keys() != {CONSTANT}:
                self.fail("not-linear", start)
            if dividing and not right[CONSTANT]:
                self.fail("zero-divisor", start)
            factor = 1 / right[CONSTANT] if dividing else right[CONSTANT]
            left = {name: value * factor for name, value in left.items()}
            self.bound(left.values())

    def bound(self, values: Iterable[Fraction]) -> None:
        # Four bits a digit is generous; it stops a long product from growing without end.
        if any(max(abs(v.numerator), v.denominator).bit_length() > 4 * MAX_DIGITS for v in values):
            self.fail("too-many-digits", limit=MAX_DIGITS)

    def factor(self, depth: int) -> Linear:
        negative = False
        while sign := self.take("+-"):
            negative ^= sign == "-"
        kind, text, _ = self.tokens[self.at]
        if self.take("(["):
            value = self.sum(depth + 1)
            if not self.take(")]"):
                self.fail("unclosed")
        elif kind in ("symbol", "end"):
            self.fail("unexpected" if text else "unfinished")
        else:
            if len(text) > MAX_DIGITS:
                self.fail("too-many-digits", limit=MAX_DIGITS)
            try:
                value = {text: ONE} if kind == "name" else {CONSTANT: _number(kind, text)}
            except ZeroDivisionError:
                self.fail("zero-divisor")
            self.at += 1
        return {name: -v for name, v in value.items()} if negative else value


def parse_linear(text: str) -> Linear:
    """Read text that `notation.plain` has been through. Raises `ExpressionError`."""
    parser = _Parser(text)
    value = parser.sum(0)
    if parser.tokens[parser.at][0] != "end":
        parser.fail("unexpected")
    return value


def write_linear(
    terms: Iterable[tuple[str, Value]],
    *,
    keep_zeros: bool = False,
    number: Callable[[Value], str] = show,
) -> str:
    """The text of a sum of (name, coefficient) terms.

    >>> write_linear([("x1", Fraction(-1)), ("x2", Fraction(3, 2)), (CONSTANT, Fraction(-4))])
    '-x1 + 3/2 x2 - 4'
    """
    text = ""
    for name, value in terms:
        if not value and not (keep_zeros and name):
            continue
        negative = value < 0 and not all(parts(value))
        size = number(-value if negative else value)
        if all(parts(value)):
            size = f"({size})"
        elif name and size == "1":
            size = ""
        elif name and (not size.isdigit() or not re.fullmatch(r"[^\WeE]\d*['+-]?", name)):
            size += " "
        text += (" - " if negative else " + ") if text else ("-" if negative else "")
        text += size + name
    return text or "0"
