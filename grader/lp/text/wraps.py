"""A formula that goes on in the next line, where print repeats the sign at the break.

>>> from grader.lp.text.markup import Dialect
>>> from grader.lp.text.tokens import spelt, tokens_of
>>> spelt(unwrapped(list(tokens_of("x1 -\\n- x2 <=\\n<= 4", Dialect()))))
'x1 - x2 <= 4'
"""

import re
from collections.abc import Sequence

from grader.lp.text.tokens import Token, leaves

_SIGNS = ("operator", "relation", "arrow")
_BEFORE_A_STATEMENT = ("break", "semicolon", "subject-to", "colon")


def _repeats(sign: Token, first: Token) -> bool:
    """Whether the next line's `first` token says again what this line ended with."""
    if sign.kind == "arrow":
        return first.kind == "sense" and first.text.startswith("->")
    return sign.kind in _SIGNS and sign.text == first.text


def _refuse_unclear_end(line: Sequence[Token], first: Token) -> None:
    """The last two tokens of a `line`, where they could join the next in two ways."""
    before, last = line[0], line[-1]
    if last.text == "-" and (before is last or before.kind in _BEFORE_A_STATEMENT):
        raise last.slip("dash-or-minus")
    if last.text == "-" and first.text == "+":
        raise first.slip("doubled-sign")
    if before.text in ("+", "-") and last.gap and re.fullmatch(r"\([\d.]+\)", last.text):
        raise last.slip("number-or-factor")


def _refuse_doubled_minus(tokens: Sequence[Token]) -> None:
    """ "x1 - -2x2" takes away a negative. "x1 - - 2x2" may be a wrapped line that was joined up."""
    for one, other, after in zip(tokens, tokens[1:], tokens[2:], strict=False):
        if one.text == other.text == "-" and (after.gap or not other.gap):
            raise other.slip("doubled-sign")


def unwrapped(tokens: Sequence[Token]) -> list[Token]:
    kept: list[Token] = []
    breaks: list[Token] = []
    for token in tokens:
        if token.kind == "break":
            breaks.append(token)
            continue
        if breaks and kept:
            _refuse_unclear_end(kept[-2:], token)
            if _repeats(kept[-1], token):
                kept.pop()
            elif kept[-1].kind == "arrow" and token.kind == "sense":
                kept.pop()
                token = token._replace(text=f"-> {token.text}")
            else:
                kept += breaks
        kept.append(token)
        breaks = []
    _refuse_doubled_minus(list(leaves(kept)))
    return kept + breaks
