"""A plain search of a file's numbers, for what the reader did not find.

It shares no code with the reader, so that the two do not fail together.

>>> texts = ["Iteration 2", "x1: 1  0,33  2/3  19/3"]
>>> line_with([Fraction(1, 3), Fraction(19, 3)], texts), line_with([Fraction(5)], texts)
(1, None)
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

LONGEST_LINE = 2000
# One hit among more numbers than this may be a guess, or chance.
MOST_NUMBERS = 25
_INDEX = re.compile(r"(?<=[A-Za-zХх])(?:_\{\d{1,2}\}|_?\d{1,2}|[₀-₉]+)(?!\d)")
_FRACTION = re.compile(r"frac\s*(?:\{-?(\d{1,30})\}|(\d))\s*(?:\{(\d{1,30})\}|(\d))")
_NUMBER = re.compile(r"(\d{1,30})(?:\s?/\s?(\d{1,30})|([.,])(\d{1,30}))?")
_GROUPED = re.compile(r"\d{1,3}(?:(?:[ ,.]|\\,|\{,\})\d{3}){1,5}(?!\d)")


class Number(NamedTuple):
    """Without its sign. `room` is how far rounding may have moved it."""

    size: Fraction
    room: Fraction = Fraction(0)

    def could_be(self, value: Fraction) -> bool:
        return abs(self.size - abs(value)) <= self.room


def _readings(match: re.Match[str], commas_part: bool) -> list[Number]:
    whole, below, mark, decimals = match.groups()
    if mark == "," and commas_part:
        return [Number(Fraction(int(whole))), Number(Fraction(int(decimals)))]
    if decimals:
        return [Number(Fraction(f"{whole}.{decimals}"), Fraction(1, 10 ** len(decimals)))]
    size = Fraction(int(whole), int(below or 1) or 1)
    return [Number(size, Fraction(size >= 100 and not below))]


@lru_cache(maxsize=4096)
def numbers_in(text: str) -> tuple[tuple[Number, ...], ...]:
    """The line's numbers in order: with a comma as a decimal mark, and as a separator."""
    text = _INDEX.sub(" ", _FRACTION.sub(r" \1\2/\3\4 ", text[:LONGEST_LINE]))
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/")
    texts = dict.fromkeys([text, _GROUPED.sub(lambda m: re.sub(r"\D", "", m[0]), text)])
    return tuple(
        tuple(own for match in _NUMBER.finditer(version) for own in _readings(match, parts))
        for version in texts
        for parts in (False, True)[: 1 + ("," in version)]
    )


def _holds(text: str, values: Iterable[Fraction]) -> bool:
    readings = [own for own in numbers_in(text) if len(own) <= MOST_NUMBERS]
    return all(any(n.could_be(value) for own in readings for n in own) for value in values)


def compares(text: str) -> bool:
    return bool(re.search(r"[≤≥⩽⩾]|<(?!-)|(?<![-=])>|\\[lg]e(?!ft)|&[lg][et];", text))


def multiplies(text: str) -> bool:
    return bool(re.search(r"\d\)? ?(?:[*·×(]|\\cdot|\\times) ?\(?(?:-?\d|\\d?frac)", text))


def line_with(values: Sequence[Fraction], texts: Sequence[str]) -> int | None:
    """The first line that holds all these values, in any order."""
    return next((k for k, text in enumerate(texts) if _holds(text, values)), None)


def lines_with(values: Sequence[Fraction], texts: Sequence[str], height: int) -> int | None:
    """The first of `height` neighbouring lines that hold all these values between them."""
    for k, text in enumerate(texts):
        if any(_holds(text, [value]) for value in values):
            near = texts[k : k + height]
            if all(line_with([value], near) is not None for value in values):
                return k
    return None


def line_with_point(point: Sequence[Fraction], texts: Sequence[str]) -> int | None:
    """The first line on which the two coordinates follow each other, or have a line each."""
    x, y = (*point, Fraction(0))[:2]
    for k, text in enumerate(texts):
        for own in numbers_in(text):
            under = numbers_in(texts[k + 1])[0] if len(own) == 1 and texts[k + 1 : k + 2] else ()
            pairs = pairwise((*own, *under * (len(under) == 1)))
            if len(own) <= MOST_NUMBERS and any(a.could_be(x) and b.could_be(y) for a, b in pairs):
                return k
    return None


def line_with_rows(rows: Iterable[Sequence[Fraction]], texts: Sequence[str]) -> int | None:
    """The first line that holds one of the rows. Zeros and ones are no evidence."""
    marks = ({abs(value) for value in row} - {0, 1} for row in rows)
    found = (line_with(list(own), texts) for own in marks if len(own) > 1)
    return min((at for at in found if at is not None), default=None)
