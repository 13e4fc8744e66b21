"""Running text with its formulas typeset: a finding's sentence, or what a student wrote."""

import re
from collections.abc import Iterator
from functools import lru_cache

from grader.lp.notation import plain
from grader.render.document import Math, Text
from grader.transcript.cells import read_cell
from grader.transcript.labels import symbol_in

LONGEST_CELL = 28
LONGEST_UNBROKEN = 88
"""In characters: about what a line of a report holds."""

# Several letters, a letter of another alphabet, or an English word of one letter.
_WORD = r"(?:(?!(?:min|max)\b)[^\W\d_]{2,}|[^\W\d_A-Za-zΔθ]|\b[aAI](?= [^\W\d_]{2}))"
_NO_FORMULA = re.compile(
    rf"((?<![^\W\d_]){_WORD}(?:[-'’]?[^\W\d_])*-?"
    r"|\*(?!\s*[-\w(])"  # The star of an optimum is no product.
    r"|[:,;] (?!(?:[^()]|\([^()]*\)){0,200}\)))"  # Outside brackets, which may hold others.
)
_LATEX = re.compile(r"\\[A-Za-z(]|\$.+\$|[_^]\{|^\w_\w\b")
# The reader can do without these, but a quotation would say something else.
_KEPT = re.compile(r"([$€£¥₴₽₹≈—№²³]|(?<=[^\W\d_])[’ʼ](?=[^\W\d_]))")
_LETTER_INDEX = re.compile(r"(?<![^\W\d_]{2})(?<=[^\W\d_])_(?=[^\W\d_])")
# Typeset as it stands, "x1+ x2" would begin with the positive part of x1.
_LOPSIDED_SIGN = re.compile(r"(?<=\w)([-+]) +(?=[\w(])")
_OUTSIDE_BRACKETS = re.compile(r"(?<=\)) (?=[-+=] )")


def unbroken(formula: str) -> Math:
    """On one line. One too long for that may be broken after a bracket, and else anywhere."""
    pieces = _OUTSIDE_BRACKETS.split(formula) if len(formula) > LONGEST_UNBROKEN else [formula]
    return Math(" ".join(p if p[LONGEST_UNBROKEN:] else p.replace(" ", "\xa0") for p in pieces))


def _pieces(text: str) -> Iterator[Text]:
    for k, piece in enumerate(_NO_FORMULA.split(text)):
        if k % 2 or not any(map(str.isalnum, piece)):
            yield piece
        else:
            formula = piece.strip(" .,:;")
            before, _, after = piece.partition(formula)
            yield from (before, unbroken(formula), after)


def typeset(text: str) -> Text:
    """Words stay as they are, and what stands between them is a formula.

    >>> typeset("so x1=2")
    ('so', ' ', Math(source='x1=2'))
    """
    return tuple(filter(None, _pieces(text)))


def without_latex(text: str) -> str:
    r"""
    >>> [without_latex(own) for own in (r"\text{Basis}", r"$\Delta_j$", "5 $")]
    ['Basis', 'Δj', '5 $']
    """
    return _LETTER_INDEX.sub("", plain(text)).strip() if _LATEX.search(text) else text


def quoted(text: str) -> Text:
    """A student's words, whichever way their formulas were typed."""
    pieces = _KEPT.split(without_latex(text))
    spelt = "".join(piece if k % 2 else plain(piece) for k, piece in enumerate(pieces))
    return typeset(_LOPSIDED_SIGN.sub(r" \1 ", " ".join(spelt.split())))


@lru_cache(maxsize=4096)
def quoted_cell(typed: str) -> Text:
    text = without_latex(typed)
    if len(text) > LONGEST_CELL:
        return text[: LONGEST_CELL - 1] + "…"
    cell = read_cell(text)
    if (cell.is_number and not cell.options) or symbol_in(text):
        return Math(plain(text))
    return text if cell.options else quoted(text)
