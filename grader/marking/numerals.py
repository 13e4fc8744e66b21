"""Working is shown in the numbers that the student writes: fractions, or else decimals.

>>> from grader.transcript.cells import read_cell
>>> own = numerals_of(map(read_cell, ["19", "4,25"]))
>>> own.show(Fraction(21, 2)), own.show(Fraction(-2, 3)), own.term(Fraction(-1, 2))
('10,5', '-0,666…', '(-0,5)')
"""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from grader.lp.numbers import Value, parts, show
from grader.transcript.cells import Cell

MOST_PLACES = 6


class Numerals(NamedTuple):
    """With no `places`, they are fractions. `mark` is the decimal point or comma."""

    places: int = 0
    mark: str = "."

    def _decimal(self, value: Fraction) -> str | None:
        """Whole if it ends soon. Otherwise it is cut and not rounded, so that it stays true."""
        ends = 10**MOST_PLACES % value.denominator == 0
        places = MOST_PLACES if ends else min(max(self.places, 2), 3) + 1
        whole, rest = divmod(int(abs(value) * 10**places), 10**places)
        if value and not (whole or rest):
            return None
        digits = f"{rest:0{places}}".rstrip("0") if ends else f"{rest:0{places}}…"
        return "-" * (value < 0) + show(whole) + self.mark * bool(digits) + digits

    def show(self, value: Value) -> str:
        constant, m = map(self._decimal, parts(value)) if self.places else (None, None)
        if constant is None or m is None:
            return show(value)
        if m == "0":
            return constant
        of_m = {"1": "M", "-1": "-M"}.get(m, f"{m}M")
        return of_m if constant == "0" else constant + "+" * (m[0] != "-") + of_m

    def term(self, value: Value) -> str:
        """As a factor or a divisor: in brackets if it has a sign, a bar or M."""
        text = self.show(value)
        return f"({text})" if re.search("[-+/M]", text) else text


def numerals_of(cells: Iterable[Cell | None]) -> Numerals:
    """One fraction among them shows that the student can read more."""
    written = [cell for cell in cells if cell and cell.is_number]
    decimals = [cell for cell in written if cell.places]
    if not decimals or any("/" in cell.text for cell in written):
        return Numerals()
    return Numerals(max(cell.places for cell in decimals), "," if "," in decimals[0].text else ".")


def vector(entries: Iterable[str]) -> str:
    return f"({'; '.join(entries)})"
