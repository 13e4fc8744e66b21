"""Numbers and lists of them, as they stand in running text.

>>> [cell.text for cell in loose_numbers("3 kg of F1 at (2; 5) cost 13,5")]
['3', '13,5']
"""

import re
from collections.abc import Collection
from fractions import Fraction

from grader.lp.numbers import show
from grader.transcript.cells import Cell, read_cell
from grader.vocabulary import is_word

NUMBER = (
    r"(?:[-+]\s?)?(?:\d+ \d+/\d+|\d{1,3}(?: \d{3})+(?!\d)(?:[.,]\d+)?|\d{4}-\d\d-\d\d"
    r"|\d+(?:[.,]\d+)?(?:\s?/\s?\d+)?|\(-?\d+/\d+\))"
)
VECTOR = r"[(\[{<]((?:[-+\d\s.,;/]|\(-?\d+/\d+\))+)[)\]}>]"
_GROUPED = r"(?<![\w.,])[1-9]\d{0,2}([,.'])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?(?![.,]?\d)"
_GOES_ON = r"[\d/(%]|[.,]\d|[^\W\d_](?![^\W\d_])|\*[A-Za-z]|\*\( ?(?:[A-Za-z]|$)"
THOUSAND = 1000


def vector(text: str) -> tuple[Cell, ...]:
    """The numbers between a pair of brackets. A semicolon shows that commas are decimal."""
    separator = next((s for s in (";", "\t", ", ", " ,", ",") if s in text.strip()), None)
    if separator is None and re.fullmatch(NUMBER, text.strip()):
        return ()  # A mixed number.
    pieces = text.split(separator)
    cells = tuple(read_cell(piece.strip().strip(",")) for piece in pieces)
    return cells if len(cells) > 1 and all(cell.is_number for cell in cells) else ()


def loose_numbers(text: str) -> list[Cell]:
    """Those that are neither a coordinate, nor a coefficient, nor an index."""
    bare = re.sub(VECTOR, lambda match: ";" if vector(match[1]) else match[0], text)
    found = re.findall(rf"(?<![\w/.])({NUMBER})(?!{_GOES_ON})", bare)
    # With a space after it, a minus is a dash.
    return [read_cell(own.removeprefix("- ")) for own in found]


def unscaled(text: str, landmarks: Collection[Fraction]) -> str:
    """ "7.5 M" in full, unless the problem's own numbers are counted in millions.

    >>> unscaled("7.5 M, or 12 thousand", [Fraction(7_500_000), Fraction(12)])
    '7500000, or 12 thousand'
    """

    def in_full(match: re.Match[str]) -> str:
        cell, unit = read_cell(match[1]), _scale(match[2])
        if not unit or not isinstance(cell.value, Fraction) or cell.value in landmarks:
            return match[0]
        if cell.value * unit > 2 * max(map(abs, landmarks)):
            return match[0]
        # Written so, a value is rounded.
        near = (n for n in landmarks if cell.places and cell.shows(n / unit))
        return show(next(near, cell.value * unit))

    return re.sub(r"(?<![\w.,/])(\d+(?:[.,]\d+)?) ?([^\W\d_]+)\b", in_full, text)


def _scale(word: str) -> int:
    if word == "M" or is_word(word, "answer.million"):
        return THOUSAND**2
    return THOUSAND if is_word(word, "answer.thousand") else 0


def ungrouped(text: str, landmarks: Collection[Fraction]) -> str:
    """Without the marks that part thousands. The problem's own numbers tell them from decimals.

    >>> ungrouped("1.200 at (100,200), 3,333", [Fraction(1200), Fraction(10, 3)])
    '1200 at (100,200), 3,333'
    """

    def whole(match: re.Match[str]) -> str:
        before, after = text[match.start() - 1 : match.start()], text[match.end() : match.end() + 1]
        if match[1] == "," and before in ("(", "[") and after in (")", "]"):
            return match[0]
        cell = read_cell(match[0])
        decimal = cell.value is not None and (
            all(abs(n) < THOUSAND for n in landmarks)
            or any(abs(n) < THOUSAND and n.denominator > 1 and cell.shows(n) for n in landmarks)
        )
        digits = match[0].replace(match[1], "")
        return match[0] if decimal and read_cell(digits).value not in landmarks else digits

    return re.sub(_GROUPED, whole, text)
