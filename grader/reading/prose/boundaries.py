"""Linear equations, inequalities and objectives in running text, whatever the variables' names.

>>> [(r.relation, *map(str, r.terms.values())) for r in relations_in("L1: 2x + y = 8 meets x <= 3")]
[('=', '2', '1', '-8'), ('<=', '1', '-3')]
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from grader.lp.expression import CONSTANT, ExpressionError, Linear, parse_linear
from grader.lp.numbers import ZERO
from grader.transcript.points import Equation

MOST_RELATIONS = 12
_FACTOR = r"(?:\d+(?:[.,]\d+)?(?:/\d+)?|\((?:-\d+|-?\d+[.,/]\d+)\))"
# Alone between spaces, a letter other than x is more often a word than a variable.
_NAME = r"[A-Za-z]\d{0,2}(?![\w(])"
_SPACED = r"(?: ?\* ?| (?=[A-Za-z]\d|[xX]\b|[A-Za-z] ?[-+=<>]| ?[A-Z]\b))?"
_TERM = rf"(?:(?:{_FACTOR}{_SPACED})?{_NAME}(?:/\d+)?|{_FACTOR}(?![\w(]))"
_SUM = rf"(?:- ?)?{_TERM}(?: ?[-+] ?{_TERM}){{0,11}}"
_RELATION = (
    rf"(?<![\w.*/)+-])(?<![-+*/] )({_SUM}) ?(<=|>=|=|<|>) ?(?=({_SUM})(?! ?[*/(]\d| ?\*|[.,]?\d))"
)


class Relation(NamedTuple):
    """`terms` are those of the left side less the right. `name` is a left side of one letter."""

    terms: Linear
    relation: str
    name: str

    def over(self, axes: Mapping[str, int]) -> Equation | None:
        """As a line of the plane, if it has no other variables."""
        line = [ZERO, ZERO, ZERO]
        for name, value in self.terms.items():
            if name == CONSTANT:
                line[2] = -value
            elif axes.get(name.lower(), 2) < 2:
                line[axes[name.lower()]] += value
            else:
                return None
        return tuple(line) if any(line[:2]) else None


def relations_in(text: str) -> Iterator[Relation]:
    if not re.search("[=<>]", text):
        return
    for match in islice(re.finditer(_RELATION, text), MOST_RELATIONS):
        with suppress(ExpressionError):
            left, right = parse_linear(match[1]), parse_linear(match[3])
            terms = {n: left.get(n, ZERO) - right.get(n, ZERO) for n in left | right}
            yield Relation(terms, match[2], match[1] if match[1] in left else "")


def objective_in(text: str) -> Linear | None:
    """The terms of an objective that is set here, as in "max z = 5x + 4y" or "5x + 4y -> max"."""
    after_sense = (
        rf"(?i:m[aá]x|m[ií]n)[^\W\d_]*\.?:? ?(?:\w(?:\([^()]*\))? ?(?:=>?|->|:) ?)?({_SUM})"
    )
    before_sense = rf"(?<![\w.*/)+-])(?<![-+*/] )({_SUM})\W{{1,5}}(?i:max|min)\b"
    named = rf"(?<!\w)[ZzFf](?: ?\([^()]*\))? ?= ?({_SUM})"
    has_sense = re.search("m[aá]x|m[ií]n", text.lower())
    for pattern in (after_sense, before_sense, named) if has_sense else (named,):
        for match in islice(re.finditer(pattern, text), MOST_RELATIONS):
            with suppress(ExpressionError):
                terms = {n: v for n, v in parse_linear(match[1]).items() if n != CONSTANT and v}
                if len(terms) > 1:
                    return terms
    return None
