"""Problems whose coefficients are formulas in i and j. A formula is walked, never run.

>>> Formula("max(2, j % 3) + i/2", ["i", "j"]).value({"i": Fraction(1), "j": Fraction(7)})
Fraction(5, 2)
"""

import ast
import operator
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any

from grader.errors import InputError
from grader.lp.numbers import show
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.lp.text.markup import exact
from grader.variants.assignment import Family
from grader.variants.braces import PLACE, formula_spans
from grader.variants.settings import suggestion
from grader.wording import Message

LONGEST_FORMULA = 300
LARGEST_BITS = 3000
_TYPED = str.maketrans({"−": "-", "–": "-", "·": "*", "×": "*", "^": "**"})
ROW = "#"
Arithmetic = Mapping[object, Callable[..., Any]]


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator != 1 or abs(exponent) > 20:
        raise OverflowError("a power must be a whole number, 20 at most")
    return base**exponent.numerator


EXACT: Arithmetic = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: lambda a, b: Fraction(a // b),
    ast.Mod: operator.mod,
    ast.Pow: _power,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    "abs": abs,
    "min": min,
    "max": max,
    "number": Fraction,
}


class Formula:
    def __init__(self, text: str, names: Collection[str]) -> None:
        self.text = re.sub(r"(?<![^\W\d])\u0456\b", "i", " ".join(text.translate(_TYPED).split()))
        if len(self.text) > LONGEST_FORMULA:
            raise InputError(f"a formula is longer than the limit of {LONGEST_FORMULA} characters")
        try:
            # "2j" would be an imaginary number to the parser, and "2i" a syntax error.
            self.text = re.sub(r"(?<![\w.])(\d[\d.]*)(?=[^\W\d]|\()", r"\1*", self.text)
            self.tree = ast.parse(self.text, mode="eval").body
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InputError(f"“{text}” is not a formula") from None
        self.names: set[str] = set()
        self._check(self.tree, names)

    def _check(self, node: ast.expr, names: Collection[str]) -> None:
        inner: Sequence[ast.expr]
        match node:
            case ast.Name(name) if name not in names:
                known = suggestion(name, names) or f" (known here: {', '.join(names)})"
                raise InputError(f"“{self.text}” uses the unknown name “{name}”{known}")
            case ast.Name(name):
                self.names.add(name)
                inner = []
            case ast.Constant(value) if type(value) in (int, float):
                inner = []
            case ast.BinOp(left, op, right) if type(op) in EXACT:
                inner = [left, right]
            case ast.UnaryOp(op, operand) if type(op) in EXACT:
                inner = [operand]
            case ast.Call(ast.Name("abs"), [_] as inner, []):
                pass
            case ast.Call(ast.Name("min" | "max"), [_, _, *_] as inner, []):
                pass
            case _:
                allowed = "numbers, names, + - * / // % ^, abs(a), min(a, b) and max(a, b)"
                raise InputError(f"“{self.text}” may hold only {allowed}")
        for child in inner:
            self._check(child, names)

    def _walk(self, node: ast.expr, values: Mapping[str, Any], how: Arithmetic) -> Any:
        match node:
            case ast.Name(name):
                return values[name]
            case ast.BinOp(left, op, right):
                key, inner = type(op), [left, right]
            case ast.UnaryOp(sign, operand):
                return how[type(sign)](self._walk(operand, values, how))
            case ast.Call(ast.Name(name), inner):
                return how[name](*(self._walk(child, values, how) for child in inner))
            case _:
                return how["number"](ast.get_source_segment(self.text, node))
        result = how[key](*(self._walk(child, values, how) for child in inner))
        if how is EXACT and max(map(abs, result.as_integer_ratio())).bit_length() > LARGEST_BITS:
            raise OverflowError("its value is too large")
        return result

    def value(self, values: Mapping[str, Any], how: Arithmetic = EXACT) -> Any:
        try:
            return self._walk(self.tree, values, how)
        except ZeroDivisionError:
            raise InputError(f"“{self.text}” divides by zero") from None
        except (OverflowError, ValueError) as error:
            raise InputError(f"in “{self.text}”, {error}") from None


class Formulas:
    """A family's text and parameters. `places` are the formulas in the text, in order.

    What a student is `given` is i, j, any numbers drawn, and under `ROW` their row of the table.
    """

    def __init__(self, family: Family) -> None:
        self.text, self.cells = re.sub(r"#.*", "", family.text), family.cells
        columns = next(iter(family.cells.values()), ())
        self.names = ["i", "j", *(family.search.draw if family.search else ()), *columns]
        self.parameters: dict[str, Formula] = {}
        self.places: list[tuple[str, Formula]] = []
        self.spans: list[tuple[int, int]] = []
        place = ""
        try:
            for name, text in family.parameters.items():
                place = f"parameters.{name}"
                if not name.isidentifier() or name in (*self.names, *EXACT):
                    raise InputError("this cannot be a parameter’s name")
                self.parameters[name] = Formula(str(text), self.names)
                self.names.append(name)
            for start, end in formula_spans(self.text, self.names):
                place = f"text, line {self.text.count(chr(10), 0, start) + 1}"
                self.places.append((place, Formula(self.text[start + 1 : end - 1], self.names)))
                self.spans.append((start, end))
        except InputError as error:
            raise error.within(place) from None

    def sample(self) -> Problem:
        """The text with 1 in every place, which shows the slips that all students would get."""
        # Stand-ins of the same length keep the column of a slip true.
        ones = [exact(f"{'1':{end - start - 2}}") for start, end in self.spans]
        try:
            return self._parsed(ones)
        except InputError as error:
            raise error.within("text") from None

    def _parsed(self, texts: Sequence[str]) -> Problem:
        edges = [0, *(edge for span in self.spans for edge in span), len(self.text)]
        between = [self.text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True)]
        try:
            problem = parse_problem("".join(map(operator.add, between, [*texts, ""])))
            bare = set(problem.variables) & {"i", "j"}
        except InputError as error:
            cause = error.cause
            named = isinstance(cause, Message) and cause.key == "problem.parameter"
            if not named or not (bare := {str(cause.values["name"])} & set(self.names)):  # type: ignore[union-attr]
                raise
        for name in bare:
            raise InputError(f"a formula in {name} goes in braces, as in {{2*{name} + 1}}")
        return problem

    def filled(self, numbers: Sequence[Fraction]) -> Problem:
        return self._parsed([exact(show(number)) for number in numbers])

    def _row(self, given: Mapping[str, int]) -> dict[str, str]:
        return self.cells.get(str(given.get(ROW)), {})

    def _values(self, given: Mapping[str, int]) -> dict[str, Fraction]:
        values = {name: Fraction(value) for name, value in given.items()}
        values |= {n: Fraction(cell) for n, cell in self._row(given).items() if _is_number(cell)}
        for name, formula in self.parameters.items():
            values[name] = _placed(formula, values, f"parameters.{name}")
        return values

    def numbers(self, given: Mapping[str, int]) -> list[Fraction]:
        """The value of each place."""
        values = self._values(given)
        return [_placed(formula, values, place) for place, formula in self.places]

    def _has_decimals(self, formula: Formula, row: Mapping[str, str]) -> bool:
        return "." in formula.text or any(
            self._has_decimals(self.parameters[name], row)
            if name in self.parameters
            else "." in row.get(name, "")
            for name in formula.names
        )

    def _texts(self, places: Sequence[tuple[str, Formula]], given: Mapping[str, int]) -> list[str]:
        """A cell as it was typed. Another value is a decimal if it is made from decimals."""
        values, row = self._values(given), self._row(given)
        return [
            row.get(formula.text)
            or (as_decimal if self._has_decimals(formula, row) else show)(
                _placed(formula, values, place)
            )
            for place, formula in places
        ]

    def problem(self, given: Mapping[str, int]) -> Problem:
        texts = self._texts(self.places, given)
        return self._parsed([exact(text) if _is_number(text) else text for text in texts])

    def told(self, words: str, given: Mapping[str, int], mark: str = ".") -> str:
        """A story's words with its formulas worked out. Other braces stay as they are."""

        def value(match: re.Match[str]) -> str:
            try:
                (text,) = self._texts([("story", Formula(match[1], self.names))], given)
            except InputError:
                return match[0]
            return text.replace(".", mark).replace("-", "−") if _is_number(text) else text

        return PLACE.sub(value, words)


def _placed(formula: Formula, values: Mapping[str, Fraction], place: str) -> Fraction:
    try:
        for name in formula.names - values.keys():
            raise InputError(f"“{formula.text}” needs a number for {name}")
        return Fraction(formula.value(values))
    except InputError as error:
        raise error.within(place) from None


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d+(?:\.\d+|/\d+)?", text))


def as_decimal(value: Fraction) -> str:
    """A fraction, if its decimals do not end."""
    places = next((k for k in range(13) if (value * 10**k).denominator == 1), 0)
    if not places:
        return show(value)
    whole, rest = divmod(int(abs(value) * 10**places), 10**places)
    return f"{'-' * (value < 0)}{whole}.{rest:0{places}}"
