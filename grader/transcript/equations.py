"""An equation of a dictionary, as the row of a tableau that it stands for.

>>> own = read_equation("x3 = 14 - 2x1 - x2", Names())
>>> as_row(own, columns_of([own], Names()), Names())
('x3', '2', '1', '1', '14')
"""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from grader.lp.expression import CONSTANT, ExpressionError, Linear, parse_linear
from grader.lp.numbers import ZERO, M, Value, show
from grader.transcript.labels import Names

_M_FACTOR = re.compile(r"(\([^()]*M[^()]*\)|[\d/.,]*M(?:/\d+)?)\s*\*?\s*([A-Za-z]\w*'*)")
_SPLIT_NAME = re.compile(r"(?:(?<=[A-Za-z]\d)|(?<=[A-Za-z]\d\d))([+-])(?=\s|$)")


class Equation(NamedTuple):
    """`terms` are all moved to the left. `label` is the name that stood there alone, or first."""

    label: str
    terms: dict[str, Value]
    places: int


def _terms(side: str) -> dict[str, Value]:
    """A coefficient with M, as in (3 − 2M)x1, is read as two variables: x1 and M·x1."""
    side = _SPLIT_NAME.sub(lambda m: "_p" if m[1] == "+" else "_n", side)

    def expand(match: re.Match[str]) -> str:
        factor: Linear = parse_linear(match[1])
        return f"({factor.get(CONSTANT, 0)} {match[2]} + {factor.get('M', 0)} M_{match[2]})"

    terms: dict[str, Value] = {}
    for name, value in parse_linear(_M_FACTOR.sub(expand, side)).items():
        penalty = name == "M" or name.startswith("M_")
        name = (name[2:] if penalty else name).replace("_p", "+").replace("_n", "-")
        terms[name] = terms.get(name, ZERO) + (M * value if penalty else value)
    return terms


def read_equation(text: str, names: Names) -> Equation | None:
    """Of a chain, as in x1 = (14 − x2)/2 = 7 − x2/2, the two ends count."""
    sides = text.split("=")
    try:
        left, right = _terms(sides[0]), _terms(sides[-1])
    except ExpressionError:
        return None
    spelt = {name: names.name(name) if name else name for name in left | right}
    if None in spelt.values() or not any(spelt):
        return None
    terms = {spelt[n] or CONSTANT: left.get(n, ZERO) - right.get(n, ZERO) for n in spelt}
    own = [spelt[name] or name for name in left if name]
    own = [name for name in own if not names.is_firm(name) and names.is_objective(name)] or own
    places = min(map(len, re.findall(r"\d[.,](\d+)", sides[0] + sides[-1])), default=0)
    return Equation(own[0] if len(own) == 1 else "", terms, places)


def _written(value: Value, places: int) -> str:
    """Decimals stay decimals, so that they are allowed their rounding."""

    def decimal(match: re.Match[str]) -> str:
        number = Decimal(match[1] or 1) / Decimal(match[3])
        if 10**20 % int(match[3]):
            return match[0]
        return f"{number:.{max(places, len(f'{number:f}'.partition('.')[2]))}f}{match[2]}"

    return re.sub(r"(\d*)(M?)/(\d+)", decimal, show(value)) if places else show(value)


def columns_of(system: Sequence[Equation], names: Names) -> list[str]:
    used = {name for own in system for name in own.terms} - {CONSTANT}
    # An objective's name stands in no equation but its own.
    used -= {
        name
        for name in {own.label for own in system}
        if not names.is_firm(name)
        and names.is_objective(name)
        and all(own.label == name or name not in own.terms for own in system)
    }
    stems = {name.rstrip("'+-").lower() for name in used}
    if stems & names.own.keys():
        # A variable that is in no constraint has a column of zeros all the same.
        used |= {name for stem, name in names.own.items() if stem not in stems}
    return sorted(used, key=lambda n: (not names.is_decision(n), n[0] != "x", len(n), n))


def as_row(equation: Equation, columns: Sequence[str], names: Names) -> tuple[str, ...]:
    """Its label, a cell for each column, and its right-hand side."""
    label, terms, places = equation
    cells = [
        _written(terms[name], places) if terms.get(name) else "0" * names.is_decision(name)
        for name in columns
    ]
    return label, *cells, _written(-terms.get(CONSTANT, ZERO), places)


def is_objective(equation: Equation, names: Names) -> bool:
    return not names.is_firm(equation.label) and names.is_objective(equation.label)
