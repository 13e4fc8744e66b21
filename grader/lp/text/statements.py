"""Tokens parted into statements: one objective, row or sign line each, without its label.

>>> from grader.lp.text.markup import Dialect
>>> from grader.lp.text.tokens import tokens_of
>>> text = "(1) x1 +\\n x2 <= 4, (2) x1 <= 3 and x1, x2 >= 0"
>>> [spelt(own.tokens) for own in statements(list(tokens_of(text, Dialect())))]
['x1 + x2 <= 4', 'x1 <= 3', 'x1, x2 >= 0']
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from grader.lp.text.rows import sides_of
from grader.lp.text.tokens import SIGN_WORDS, Token, has, is_symbol, leaves, spelt

_PARTING = ("break", "semicolon", "subject-to", "end", "bounds")
_PAUSES = ("comma", "and", "stop")
WIDE_GAP = 2


@dataclass
class Statement:
    """`ranges` are those of its indices, as in j = 1..3. It is `closed` by a semicolon or a
    keyword, `listed` if only a comma parts it from the one before, and `bound` in a solver's
    section of bounds."""

    tokens: list[Token] = field(default_factory=list)
    ranges: list[Token] = field(default_factory=list)
    closed: bool = False
    listed: bool = False
    bound: bool = False
    labelled: bool = False

    @property
    def is_inequality(self) -> bool:
        return any(t.kind == "relation" and t.text not in ("=", "==") for t in self.tokens)

    @property
    def is_objective(self) -> bool:
        return has(self.tokens, "sense") and not self.is_inequality

    @property
    def is_whole(self) -> bool:
        said = has(self.tokens[1:], *SIGN_WORDS) or has(self.tokens, "relation")
        return said or (has(self.tokens, "sense") and has(self.tokens, "operator", "number"))


def _starts_another(tokens: Sequence[Token], at: int, current: Sequence[Token]) -> bool:
    """Whether a second statement begins on the line, with no mark before it.

    x1 >= 0 x2 >= 0;  x1 <= 17    x2 <= 6;  x1 <= 17 (1) x2 <= 6;  z -> max x1 <= 4
    """
    token = tokens[at]
    if not current or not token.gap or token.kind not in ("name", "number"):
        return False
    last, tail = current[-1], [t for t in current[-4:] if t.text != "-"]
    numbered = last.kind == "group" and last.gap > 0 and last.text[0] == "("
    ends_row = [t.kind for t in tail[: len(tail) - numbered][-2:]] == ["relation", "number"]
    apart = numbered or token.gap >= WIDE_GAP or last.text == "0"
    if not (last.text.startswith("-> ") or (ends_row and apart and has(current, "name"))):
        return False
    for ahead in range(at, len(tokens)):
        if tokens[ahead].kind in ("relation", *SIGN_WORDS, *_PARTING):
            return tokens[ahead].kind not in _PARTING
    return False


def _is_in_remark(tokens: Sequence[Token], at: int) -> bool:
    """Whether a pause stands among the words that end a line: "<= 630 cutting and dyeing"."""
    ahead = (tokens[k] for k in range(at + 1, len(tokens)))
    words = [tokens[at - 1]]
    for token in takewhile(lambda own: own.kind not in _PARTING, ahead):
        if token.kind not in ("name", *_PAUSES):
            return False
        words.append(token)
    ends = words[1:] and words[0].kind == words[-1].kind == "name"
    return bool(ends) and not any(is_symbol(word.text) for word in words)


def _pieces(tokens: Sequence[Token]) -> list[Statement]:
    found, bound = [Statement()], False
    for at, token in enumerate(tokens):
        current = found[-1]
        pauses = token.kind in _PAUSES and current.is_whole and not _is_in_remark(tokens, at)
        if token.kind == "range":
            next((own for own in reversed(found) if own.tokens), current).ranges.append(token)
        elif token.kind in _PARTING or pauses:
            bound = token.kind == "bounds" or bound
            if token.kind != "break" and (last := next((s for s in found[::-1] if s.tokens), None)):
                last.closed = last.closed or token.kind not in _PAUSES
            if not current.tokens and not current.ranges:
                found.pop()
            found.append(Statement(listed=token.kind == "comma", bound=bound))
        elif _starts_another(tokens, at, current.tokens):
            found.append(Statement([token], bound=bound))
        elif current.tokens or token.kind not in (*_PAUSES, "colon"):
            current.tokens.append(token)
    return [own for own in found if own.tokens or own.ranges]


def _named_label(statement: Statement) -> int:
    """How many tokens make a label that can be nothing else: "c1:", "2)", or "Task 3."."""
    tokens = statement.tokens
    kinds = [token.kind for token in tokens[:12]]
    if kinds[:2] in (["number", "close"], ["name", "close"]):
        return 2
    if kinds[:3] == ["name", "number", "stop"] and not is_symbol(tokens[0].text):
        return 3
    if kinds[:2] == ["name", "stop"] and re.fullmatch("[IVX]+|[a-h]", tokens[0].text):
        return 2
    if "colon" not in kinds:
        return 0
    at = kinds.index("colon")
    label, rest = tokens[:at], tokens[at + 1 :]
    if has(label, "relation") or any(
        t.kind == "operator" and (t.gap or t.text != "-") for t in label
    ):
        return 0
    if has(label, "sense") and not statement.is_inequality:
        return 0
    if has(label, *SIGN_WORDS) and not has(rest, "relation"):
        return 0
    set_off = not rest or (rest[0].gap and not tokens[at].gap)
    # Otherwise the colon may divide, as in x1:2.
    divides = kinds[0] == "number" or (
        kinds[at + 1 : at + 2] == ["number"] and not has(rest[1:2], "name")
    )
    return at + 1 if (set_off or not divides) and (kinds[0] != "number" or at == 1) else 0


def _numbering(tokens: Sequence[Token]) -> tuple[str, int] | None:
    """The number of a label such as "(2.1)" or "3.", and how many tokens it takes."""
    if match := re.fullmatch(r"[(\[]\s*([1-9]\d?(?:\.\d\d?)*)\s*[)\]]", tokens[0].text):
        return match[1], 1
    if re.fullmatch(r"[1-9]\d?(?:\.\d\d?)?\.", spelt(tokens[:2])):
        return tokens[0].text, 2
    return None


def _follows(one: str, other: str) -> bool:
    (stem, _, last), (own, _, later) = one.rpartition("."), other.rpartition(".")
    return stem == own and int(later) == int(last) + 1


def _has_bracketed_coefficient(tokens: Sequence[Token]) -> bool:
    triples = zip(tokens, tokens[1:], tokens[2:], strict=False)
    return any((a.kind, b.kind, c.kind) == ("operator", "group", "name") for a, b, c in triples)


def _drop_numbers(found: Sequence[Statement]) -> None:
    """ "(2) x1 + x2 <= 9" has a label if a neighbour has (1) or (3). Alone, it is refused."""
    numbered = [(own, label) for own in found if own.tokens and (label := _numbering(own.tokens))]
    # One that stands alone closes the line before it, and is no part of the count.
    numbered.sort(key=lambda pair: not pair[0].tokens[pair[1][1] :])
    for k, (statement, (number, size)) in enumerate(numbered):
        rest = statement.tokens[size:]
        before, after = numbered[max(0, k - 1)][1][0], numbered[min(k + 1, len(numbered) - 1)][1][0]
        counted = _follows(before, number) or _follows(number, after)
        sure = not rest or rest[0].kind == "number" or statement.is_objective
        if not sure:
            if rest[0].kind == "relation" or rest[0].text in ("*", "/"):
                continue
            if size == 1 and (_has_bracketed_coefficient(rest) or not (rest[0].gap or counted)):
                continue
            if not counted and (number != "1" or rest[0].kind == "operator"):
                raise statement.tokens[0].slip(
                    "label-or-number", text=spelt(statement.tokens[:size])
                )
        statement.tokens, statement.labelled = rest, True


def _is_worded_label(tokens: Sequence[Token]) -> bool:
    """As in "(a) x1 <= 4", or a note that stands alone, such as "(flour)"."""
    if tokens[0].kind != "group" or tokens[0].text[0] == "⟮":
        return False
    inner = list(leaves(tokens[:1]))
    worded = has(inner, "name", *SIGN_WORDS) and not any(
        t.text in ("+", "-") and t.gap for t in inner
    )
    if not tokens[1:]:
        return worded and not any(t.text == "+" for t in inner)
    return (
        worded
        and not has(inner, "operator")
        and tokens[1].gap > 0
        and (
            tokens[1].kind in ("name", "number", "sense")
            or (tokens[1].text == "-" and not inner[1].text[-1].isdigit())
        )
    )


def _goes_on(before: Statement, own: Statement, after: Statement | None) -> bool:
    """Whether a line is the rest of the one before."""
    first, last = own.tokens[0], before.tokens[-1]
    if before.closed or own.labelled or own.listed:
        return False
    if last.kind in ("operator", "relation", "comma", "and", "open") or first.kind == "relation":
        return True
    if first.kind == "sense":
        return first.text.startswith("->") and not before.is_objective
    if first.text not in ("+", "-") or before.is_inequality or has(before.tokens, *SIGN_WORDS):
        return False
    if not before.is_objective:
        defines = has(before.tokens[1:3], "relation") and own.is_objective
        return defines or (not before.is_whole and has(before.tokens[-1:], "name", "group"))
    if has(own.tokens, "relation") or last.text.startswith("-> "):
        return False
    below = after.tokens if after and not own.closed and not after.labelled else []
    if has(below, "relation") and below[0].text == "+":
        raise first.slip("whose-line")
    return True


def _is_one_list(before: Statement, own: Statement) -> bool:
    """Whether "0 <= x1" and "x2 <= 4" are the one statement "0 <= x1, x2 <= 4"."""
    if not own.listed or not has(before.tokens, "relation"):
        return False
    (low, names, *more), (mark, *_) = sides_of(before.tokens)
    (others, *high), marks = sides_of(own.tokens)
    listing = all(token.kind in ("name", "comma", "dots") for token in (*names, *others))
    if more or not (listing and others) or has(leaves(low), "name"):
        return False
    return not marks or (spelt(marks) == mark.text and spelt(high[0]) != spelt(low))


def _joined(found: Sequence[Statement]) -> Iterator[Statement]:
    before = found[0]
    for own, after in zip(found[1:], [*found[2:], None], strict=False):
        if _is_one_list(before, own):
            before.tokens.append(own.tokens[0]._replace(kind="comma", text=","))
        elif not _goes_on(before, own, after):
            yield before
            before = own
            continue
        before.tokens += own.tokens
        before.ranges += own.ranges
        before.closed = own.closed
    yield before


def statements(tokens: Sequence[Token]) -> list[Statement]:
    found = _pieces(tokens)
    for own in found:
        if not own.tokens:
            raise own.ranges[0].slip("stray-range")
        if own.tokens[0].text == "*":
            own.tokens, own.labelled = own.tokens[1:], True
        if own.tokens and (size := _named_label(own) or int(_is_worded_label(own.tokens))):
            own.tokens, own.labelled = own.tokens[size:], True
    _drop_numbers(found)
    for own in found:
        while own.tokens and own.tokens[-1].kind == "stop":
            own.tokens.pop()
    found = [own for own in found if own.tokens]
    return list(_joined(found)) if found else []
