"""Short answers: true or false, and which resources are scarce at what price."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

from grader.lp.notation import plain
from grader.reading.prose.numbers import NUMBER, VECTOR, loose_numbers, vector
from grader.transcript.cells import Cell, read_cell
from grader.transcript.place import Line
from grader.vocabulary import any_of, is_word, says, spans

ORDINALS = 4
ResourceNames = Sequence[Sequence[str]]  # Each one's, in every language.
_INDEXED = rf"(?<!\w)[yuλp](\d)\*?\s*=\s*({NUMBER})"


@cache
def _verdict_patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    """A verdict straight after its number, and one that ends its statement's line."""
    no, yes = rf"{any_of('reply.no')}|[-–−]", rf"{any_of('reply.yes')}|\+"
    verdict = rf"(?:(?P<no>{no})|{yes})"
    after = rf"\s*(?:$|[,;.(:]|\d|{any_of('reply.because')}\b|[-–—]\s)"
    return (
        re.compile(rf"(?<![\w.])(\d\d?)[\s.):=]*(?:[-–—]\s*)?{verdict}(?={after})"),
        re.compile(rf"\W*(\d\d?)\b.*[.:\t—–?-]\s*{verdict}\.?"),
    )


def _hedges(text: str) -> bool:
    """Whether both verdicts are given, with nothing else, as in "true, false"."""
    words = [own for own in re.findall(r"[^\W\d_]+", text) if not is_word(own, "reply.either")]
    yes, no = (sum(is_word(own, key) for own in words) for key in ("reply.yes", "reply.no"))
    return bool(yes and no) and yes + no == len(words)


def read_verdicts(lines: Sequence[Line], count: int) -> dict[int, bool]:
    """By the statement's number, from 1. One that is given both verdicts has none."""
    found: dict[int, set[bool]] = {}
    short, long = _verdict_patterns()
    for line in lines:
        text = line.text[:1000].replace("*", "").strip()
        matches = list(short.finditer(text)) if short.match(text.lstrip("|(-• ")) else []
        for match in matches or filter(None, [long.fullmatch(text)]):
            said = re.split(r"\d", text[match.end(1) :])[0]
            verdicts = {True, False} if _hedges(said) else {not match["no"]}
            found.setdefault(int(match[1]), set()).update(verdicts)
    return {k: own.pop() for k, own in found.items() if 1 <= k <= count and len(own) == 1}


def _without(text: str, key: str, instead: str = "") -> str:
    for start, end in reversed(spans(text, key)):
        text = text[:start] + instead + text[end:]
    return text


def _is_scarce(clause: str) -> bool | None:
    cells = clause.split("\t")[1:]
    if says(clause, "resource.plentiful") or any(is_word(own, "reply.no") for own in cells):
        return False
    return (
        says(clause, "resource.scarce") or any(is_word(own, "reply.yes") for own in cells) or None
    )


def is_on_prices(text: str) -> bool:
    words = says(text, "resource.scarce", "resource.plentiful", "resource.shadow")
    return words or bool(re.search(_INDEXED, plain(text).lower()))


def _is_list(text: str) -> bool:
    """Whether its commas part what is said of one resource from what is said of the next."""
    rest = _without(text, "resource.plentiful")
    return "\t" not in text and (
        says(text, "resource.prices")
        or (rest != text and says(rest, "resource.scarce"))
        or len(spans(text, "resource.being")) + text.count(" - ") > 1
    )


class Resources(NamedTuple):
    """By the constraint's position, from 0."""

    scarce: dict[int, bool]
    prices: dict[int, Cell]


def _stems(names: Sequence[str]) -> set[str]:
    """Enough of each name's first word to survive its case endings."""
    words = (match[0] for name in names if (match := re.search(r"[^\W\d_]{3,}", name.lower())))
    return {word[: max(3, len(word) - 2)] for word in words}


def _mentioned(clause: str, names: ResourceNames) -> tuple[list[int], str]:
    """The resources that a clause speaks of, and the clause without their numbers."""
    more = rf"\s*(?:,|{any_of('reply.either', 'formula.filler')})\s+\d"
    lead = re.match(rf"\W*(?:[^\W\d_]+ )?(\d)(?![\d/]|[.,]\d|{more})", clause)
    stems = [_stems(own) for own in names]
    said = [own for own in chain(*stems) if re.search(rf"\b{own}", clause)]
    named = [i for i, own in enumerate(stems) if any(said.count(stem) == 1 for stem in own)]
    if named:
        return named, clause[lead.end() :] if lead and lead.start(1) < 2 else clause
    if lead:
        return [int(lead[1]) - 1], clause[lead.end() :]
    return [int(digit) - 1 for digit in re.findall(r"(?<![\w/])\d(?![\w/])", clause)], ""


def _price_column(cells: Sequence[str]) -> int | None:
    priced = (says(own, "resource.shadow") or own[:1] in ("y", "Y") for own in cells)
    return next((k for k, own in enumerate(priced) if own), None)


def _take_clauses(text: str, cell: str | None, names: ResourceNames, found: Resources) -> None:
    """`cell` is the line's own in a column of prices."""
    for clause in re.split(r";|(?<=[^\d\s])\.\s" + r"|,\s" * _is_list(text), text):
        spoken, rest = _mentioned(clause, names)
        if (state := _is_scarce(clause)) is not None:
            found.scarce.update(dict.fromkeys(spoken, state))
        numbers = re.findall(rf"(?<![\w/])({NUMBER})(?![\w/])", rest if cell is None else cell)
        leftover = says(rest, "resource.leftover") and not says(rest, "resource.price")
        if len(spoken) == 1 and numbers and not leftover:
            found.prices.setdefault(spoken[0], read_cell(numbers[-1]))


def _take_line(line: Line, column: int | None, names: ResourceNames, found: Resources) -> None:
    text = plain(line.text[:1000]).lower()
    for number in range(1, ORDINALS + 1):
        text = _without(text, f"resource.{number}", str(number))
    found.prices.update((int(k) - 1, read_cell(own)) for k, own in re.findall(_INDEXED, text))
    listed = [loose_numbers(text)] if says(text, "resource.prices") and "=" not in text else []
    for cells in (*listed, *map(vector, re.findall(VECTOR, text))):
        found.prices.update(enumerate(cells) if len(cells) == len(names) else ())
    cell = plain(line.cells[column][:100]) if column is not None and line.cells[column:] else None
    _take_clauses(re.sub(f"{VECTOR}|{_INDEXED}", "", text), cell, names, found)


def read_resources(lines: Sequence[Line], names: ResourceNames) -> Resources:
    found, known, column = Resources({}, {}), range(len(names)), None
    for line in lines:
        if len(line.cells) > 2 and not any(read_cell(cell).is_number for cell in line.cells):
            column = _price_column(line.cells)
        _take_line(line, column, names, found)
    scarce = {i: state for i, state in found.scarce.items() if i in known}
    # A list of the scarce ones says that the others are not, and the other way round.
    if len(set(scarce.values())) == 1 and not any(len(line.cells) > 1 for line in lines):
        scarce = dict.fromkeys(known, not any(scarce.values())) | scarce
    return Resources(scarce, {i: cell for i, cell in found.prices.items() if i in known})
