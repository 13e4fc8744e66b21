"""The number in a cell, however it was typed.

>>> typed = "12 2/3", "–0,5", "(1+5М)/3", "8/2 = 4 min", "0.333333333333"
>>> [str(read_cell(text).value) for text in typed]
['38/3', '-1/2', '1/3+5M/3', '4', '1/3']
"""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from grader.lp.expression import CONSTANT, ExpressionError, parse_linear
from grader.lp.notation import plain
from grader.lp.numbers import ZERO, MNumber, Value, as_shared, parts, show, with_m
from grader.vocabulary import is_word, spans

LONGEST_CELL = 2500
# A calculator gives many places, however few the numbers that were put into it had.
SURE_PLACES = 3
# A spreadsheet's float has about 15 good digits; a person rarely types nine.
_FLOAT = re.compile(r"[-+]?\d+(?:[.,]\d{9,}|(?:[.,]\d+)?[eE][-+]\d{1,3})")
_SIMPLE = re.compile(r"-?[0-9]{1,12}(?:/[1-9][0-9]{0,11})?")
_PERIOD = re.compile(r"(?<![\w.,/])(\d{1,9})[.,](\d{0,9})\((\d{1,9})\)")
_SPACED = re.compile(r"-?[1-9]\d{0,2}(?: \d{3})+(?:[.,]\d+)?")
# A command of the student's own, before a number, colours it or frames it.
_STYLE = re.compile(r"^\{?\\(?!sqrt|[a-z]*frac|pi\b)[A-Za-z]+\s*(?=[-\d])")
# Arrows, stars and ticks mark a cell, and words may follow an arrow or stand in brackets.
_REMARK = re.compile(r"(?<=[\dM)\]]) ?(?:(?:<-+|[←↑↓⇐⬅]) ?|\()[^\W\d_]{3}[^\d=]*$")
_MARKS = re.compile(
    r"<-+|-+>|[←↑↓⇐\u25a0-\u27bf\u2b00-\u2bff\ufe0f\U0001f300-\U0001faff]|^[*\s]+|[*!\s]+$"
)


class Cell(NamedTuple):
    """`value` is None when the text is no number, and 0 when it is empty. `places` counts the
    decimals shown. `options` holds what may have been typed where a spreadsheet made a date."""

    text: str
    value: Value | None
    places: int = 0
    options: tuple[Fraction, ...] = ()

    def __hash__(self) -> int:
        return hash(self.text)  # A fraction's own hash is slow.

    @property
    def is_number(self) -> bool:
        return bool(self.options) or (self.value is not None and self.text != "")

    @property
    def is_void(self) -> bool:
        """Empty, or struck out."""
        return not self.text.strip("-—–−×xXхХ*.$ ")

    def negated(self) -> "Cell":
        return self if self.value is None else self._replace(value=-self.value)

    def shows(self, exact: Value, places: int = 0) -> bool:
        """Whether it is this value, rounded or truncated to the places shown.

        `places` serves a whole number among decimals, where "3" may stand for 3.00. A fraction
        is always exact.
        """
        if self.value is exact or self.value == exact:
            return True
        if self.value is None:
            return exact in self.options
        if not (places := self.places or places * ("/" not in self.text)):
            # Three digits are a rounding too, where fewer would be a slip.
            if len(self.text) < 3 or isinstance(exact, MNumber):
                return False
            return abs(exact.numerator) >= 100 * exact.denominator and self.value == round(exact)
        if self.places == 3 and "," in self.text and self.value * 1000 == exact:
            return True  # The comma parts thousands.
        unit = Fraction(1, 10**places)
        return all(
            2 * abs(written - true) <= unit
            or (written * true >= 0 <= abs(true) - abs(written) < unit)
            for written, true in zip(parts(self.value), parts(exact), strict=True)
        )

    def resembles(self, exact: Value, places: int = 0) -> bool:
        """Whether it is this value but for rounding that has built up over several steps."""
        if self.value is exact or self.value == exact:
            return True
        places = self.places or places * ("/" not in self.text)
        if not places or self.value is None:
            return self.shows(exact)
        pairs = zip(parts(self.value), parts(exact), strict=True)
        room, share = Fraction(5, 10**places), Fraction(3, 10 ** min(places, SURE_PLACES))
        near = all(abs(a - b) <= room + share * abs(b) for a, b in pairs)
        return near or self.shows(exact)


BLANK = Cell("", ZERO)
ILLEGIBLE = "?"


def _month(name: str) -> int:
    return next((number for number in range(1, 13) if is_word(name, f"month.{number}")), 0)


def _date_options(text: str) -> tuple[Fraction, ...]:
    if match := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)(?:[ T]00:00:00)?", text):
        year, month, day = map(int, match.groups())
    elif match := re.fullmatch(r"(\d\d?)[./](\d\d?)[./]((?:19|20)\d\d)", text):
        day, month, year = map(int, match.groups())
    else:
        match = re.fullmatch(r"(\d\d?)?[-. ]?([^\W\d_]{3})\.?(?:[-. ](\d\d))?", text)
        if not match or not (match[1] or match[3]) or not (month := _month(match[2])):
            return ()
        day, year = int(match[1] or 1), int(match[3] or 0)
    pairs = [(day, month), (month, day)]
    if day == 1 and year % 100 > 12:
        pairs.append((month, year % 100))
    fractions = [Fraction(a, b) for a, b in pairs if b]
    decimals = [Fraction(f"{a}.{b:0{width}}") for a, b in pairs for width in (1, 2)]
    return tuple(dict.fromkeys(fractions + decimals))


def without_periods(text: str) -> str:
    """A repeating decimal is exact. Beside a plus or an equals sign, its look is a product's.

    >>> without_periods("x = 3,(3); z = 0.1(6); 1.5(2) + 4")
    'x = 10/3; z = 1/6; 1.5(2) + 4'
    """

    def exact(match: re.Match[str]) -> str:
        whole, fixed, period = match.groups()
        before, after = text[: match.start()], text[match.end() :]
        if fixed and (re.search(r"[\d)] ?[-+] ?$", before) or re.match(r" ?[-+=*]", after)):
            return match[0]
        repeated = Fraction(int(period), 10 ** len(period) - 1)
        return show(int(whole) + (int(fixed or 0) + repeated) / 10 ** len(fixed))

    return _PERIOD.sub(exact, text)


def _from_float(text: str, typed: str) -> Cell:
    value = Fraction(text.replace(",", "."))
    simple = value.limit_denominator(100_000)
    if abs(simple - value) <= max(Fraction(1000), abs(value)) / 10**12:
        return Cell(typed, simple)
    return Cell(typed, value, 8)


@lru_cache(maxsize=20_000)
def read_cell(typed: str) -> Cell:
    if _SIMPLE.fullmatch(typed):
        return Cell(typed, as_shared(Fraction(*map(int, typed.split("/")))))
    if len(typed) > LONGEST_CELL:
        return Cell(typed, None)
    text = plain(typed).strip()
    if not text:
        return BLANK
    if options := _date_options(text):
        return Cell(typed, None, 0, options)
    text = _REMARK.sub("", text)
    for start, end in reversed(spans(text, "tableau.mark")):
        text = text[:start] + text[end:].removeprefix(".")
    text = _MARKS.sub("", _STYLE.sub("", text).strip("{}")).lstrip("'").strip("{}")
    *working, text = text.split("=")
    if working and re.search(r"[^\W\d_Mm]", working[0]):
        return Cell(typed, None)  # "x1 = 3" is a statement, not a cell's arithmetic.
    text = without_periods(text.strip())
    if _SPACED.fullmatch(text):
        text = text.replace(" ", "")
    if len(text) < 40 and _FLOAT.fullmatch(text):
        return _from_float(text, typed)
    try:
        terms = parse_linear(re.sub(r"(?<=\d)m\b|^-?m$", lambda m: m[0].upper(), text))
    except ExpressionError:
        return Cell(typed, None)
    if terms.keys() - {CONSTANT, "M"}:
        return Cell(typed, None)
    places = min(map(len, re.findall(r"[.,](\d+)", text)), default=0)
    return Cell(typed, as_shared(with_m(terms.get(CONSTANT, ZERO), terms.get("M", ZERO))), places)
