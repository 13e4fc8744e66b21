"""The habits of one simulated student. None of them is a mistake."""

import re
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, get_args

from grader.methods.layout import Layout
from grader.variants.dice import Dice
from grader.wording import languages, say

Book = Literal["taha", "winston", "hillier", "vectors", "vanderbei", "chvatal", "chatbot"]


@dataclass(frozen=True, slots=True)
class Style:
    """`stems` name the slack and the artificial variables; "" keeps the key's names. `places` is
    the number of decimals, or 0 for fractions. With `wanders`, any improving column may enter.
    A `book` lends its look to the layout; one who is `terse` leaves out its optional parts, and one
    who `heads_once` puts many tableaus under one header."""

    layout: Layout = "full"
    lang: str = "en"
    separator: str = "\t"
    stems: tuple[str, str] = ("", "")
    every_row: bool = False
    shuffles: bool = False
    negates: bool = False
    drops_artificials: bool = False
    scales_rows: bool = False
    places: int = 0
    wanders: bool = False
    repeats: bool = False
    by_level_line: bool = False
    book: Book | None = None
    terse: bool = False
    heads_once: bool = False


def number_text(text: str, style: Style) -> str:
    """Fractions in the text, as decimals if the student writes those."""

    def decimal(match: re.Match[str]) -> str:
        scaled = round(Fraction(int(match[1] or 1), int(match[3])) * 10**style.places)
        whole, rest = divmod(scaled, 10**style.places)
        return f"{whole}{say('report.decimal-mark', style.lang)}{rest:0{style.places}}{match[2]}"

    return re.sub(r"(?<![\w/])(\d*)(M?)/(\d+)", decimal, text) if style.places else text


def any_style(dice: Dice) -> Style:
    layout = dice.choice(get_args(Layout))
    numbers = dice.choice(["fractions"] * 5 + ["decimals", "scaled"])
    return Style(
        layout,
        dice.choice(languages()),
        dice.choice(["\t", "|", " ", ";", "ragged"]),
        dice.choice([("", ""), ("s", "a"), ("s", "R"), ("", "y"), ("e", "A")]),
        every_row=layout == "dantzig" or dice.chance(10),
        shuffles=dice.chance(30),
        negates=layout != "dantzig" and dice.chance(30),
        drops_artificials=dice.chance(30),
        scales_rows=numbers == "scaled" and layout == "full",
        places=dice.between(2, 3) if numbers == "decimals" else 0,
        wanders=dice.chance(25),
        repeats=dice.chance(10),
        by_level_line=dice.chance(25),
    )
