"""Signs that a reader leaves in its text for what is not plain type, and how they are settled.

>>> tidy(f"3{RAISED}1/2"), unstruck([f"{struck('9')}7/2", struck("4")])
('3 1/2', ['7/2', '4'])
"""

import re
from collections.abc import Sequence
from itertools import pairwise

UNREAD = "\ufffd"
"""Stands for what shows on the page and cannot be read, so that its cell is not taken as empty."""
# Unicode keeps these for a program's own use.
RAISED, STRIKE, UNSTRIKE, WHITE = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"
_APART = "\u2009"
_STRUCK = re.compile(f"{STRIKE}[^{STRIKE}{UNSTRIKE}]*{UNSTRIKE}")
_CONTENT = re.compile(r"[^\s$\\(){},;]")  # Anything but LaTeX's fences and spaces.
_NUMERATOR = re.compile(rf"(?:(?:{RAISED}\d{{1,9}}){{1,9}}|[⁰¹²³⁴-⁹]{{1,9}}){RAISED}?[/⁄]")
_RELATION = re.compile("[<>]?=|[≤≥]")
_AT_A_SIGN = re.compile("[-+−=≤≥]\0|\0(?:[<>=≤≥]|[-+−](?: |$))")
# The Symbol font has its own codes, which documents keep in Unicode's private area.
_SYMBOL_FONT = {0xF000 + ord(sign): sign for sign in " !#%&()+,./0123456789:;<=>?[]_{|}"} | {
    0xF000 + code: sign
    for code, sign in {
        **{0x2A: "*", 0x2D: "-", 0x44: "Δ", 0x4D: "M", 0x51: "Θ", 0x5A: "Z", 0x64: "δ"},
        **{0x6C: "λ", 0x71: "θ", 0xA2: "'", 0xA3: "<=", 0xA4: "/", 0xA5: "∞", 0xAC: "←"},
        **{0xAD: "↑", 0xAE: "->", 0xAF: "↓", 0xB3: ">=", 0xB4: "*", 0xB7: "•", 0xB8: "/"},
        **{0xBB: "≈", 0xBE: "-", 0xD1: "∇", 0xD7: "*", 0xDE: "->"},
    }.items()
}


def symbol(code: int) -> str:
    """A character of the Symbol font; nothing for an ornament."""
    return _SYMBOL_FONT.get(0xF000 | code & 0xFF, "")


def quotient(top: str, bottom: str) -> str:
    """A stacked fraction on one line, kept apart from a whole part before it."""
    if not _STRUCK.sub("", top + bottom).strip():
        return struck(f"{top}/{bottom}") if top and bottom else ""
    top, bottom = (
        t if re.fullmatch(r"[\w.,]+", t) else f"({t})" for t in (top.strip(), bottom.strip())
    )
    return f"{_APART}{top}/{bottom}"


def struck(text: str) -> str:
    return re.sub(r"[^\t\n|]+", rf"{STRIKE}\g<0>{UNSTRIKE}", _unmarked(text))


def styled(text: str, *, raised: bool = False, crossed: bool = False, white: bool = False) -> str:
    """A run of text, with the signs for how it is set."""
    if white and re.fullmatch(r"[-+−–\d\s.,/]+", text):
        text = "".join(WHITE + letter for letter in text)
    text = RAISED + text if raised else text
    return struck(text) if crossed else text


def without_white(cell: str) -> str:
    """White digits or signs beside a cell's number only pad it. Alone, they have a dark ground."""
    left = re.sub(f"{WHITE}.", "", cell)
    return left if any(map(str.isdigit, left)) else cell


def _unmarked(text: str) -> str:
    return text.replace(STRIKE, "").replace(UNSTRIKE, "")


def unstruck(cells: Sequence[str]) -> list[str]:
    """The cells of a table, or of a line, without what was struck out and replaced.

    A cell that is struck out whole still shows its value, as in a column that is crossed out when
    its variable leaves. Where every cell is, the writer has taken it all back.
    """
    if not any(STRIKE in cell for cell in cells):
        return list(cells)
    left = [_unmarked(_STRUCK.sub("", cell)) for cell in cells]
    if not any(map(_CONTENT.search, left)):
        return left
    pairs = zip(left, cells, strict=True)
    return [own if _CONTENT.search(own) else _unmarked(cell) for own, cell in pairs]


def unstruck_line(text: str) -> str:
    if STRIKE not in text:
        return text
    pieces = re.split(r"([\t|])", text)
    pieces[::2] = unstruck(pieces[::2])
    return "".join(pieces)


def list_item(text: str, *, in_cell: bool) -> str:
    """An editor makes a list of a line that begins "- ", so a number may have lost its minus.

    >>> list_item("1/5", in_cell=True) == f"{UNREAD}1/5", list_item("2x1 <= 4", in_cell=False)
    (True, '2x1 <= 4')
    """
    is_number = re.fullmatch(r"[\dMМ(][-+−–\d\s.,/()*MМ]*", tidy(text).strip())
    return UNREAD + text.lstrip() if is_number and (in_cell or "\t" in text) else text


def is_one_formula(pieces: Sequence[str]) -> bool:
    """Whether the gaps in a line only keep an equation's terms in line with its neighbours'.

    >>> is_one_formula(["z =", "5/2 -", "x3"]), is_one_formula(["z", "=", "5/2", "-1"])
    (True, False)
    """
    one_relation = len(_RELATION.findall(" ".join(pieces))) == 1
    return one_relation and all(_AT_A_SIGN.search(f"{a}\0{b}") for a, b in pairwise(pieces))


def tidy(text: str) -> str:
    if text.isascii():
        return text
    text = text.replace(WHITE, "")
    text = _NUMERATOR.sub(rf"{_APART}\g<0>", text).replace(RAISED, "").translate(_SYMBOL_FONT)
    return re.sub(rf"(?<!\d){_APART}", "", text).replace(_APART, " ").replace("\xa0", " ")
