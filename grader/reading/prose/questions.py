"""Short answers: true or false, and which resources are scarce at what price."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from grader.lp.notation import plain
from grader.reading.prose.numbers import NUMBER, VECTOR, loose_numbers, vector
from grader.transcript.cells import Cell, read_cell
from grader.transcript.place import Line
from grader.vocabulary import any_of, is_word, says, spans

ORDINALS = 4
# Among more numbers than these to a resource, a right one may be a guess.
SPARE_NUMBERS = 4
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


def _is_list(text: str) -> bool:
    """Whether its commas part what is said of one resource from what is said of the next."""
    rest = _without(text, "resource.plentiful")
    return "\t" not in text and (
        says(text, "resource.prices")
        or (rest != text and says(rest, "resource.scarce"))
        or len(spans(text, "resource.being")) + text.count(" - ") > 1
    )


class Resources(NamedTuple):
    """By the constraint's position, from 0. `numbers` stand loose in the words."""

    scarce: dict[int, bool]
    prices: dict[int, Cell]
    numbers: list[Cell]


def _stems(names: Sequence[str]) -> list[str]:
    """Enough of each name's first word to survive its case endings."""
    words = (match[0] for name in names if (match := re.search(r"[^\W\d_]{3,}", name.lower())))
    return [word[: max(3, len(word) - 2)] for word in words]


def _mentioned(clause: str, names: Sequence[Sequence[str]]) -> tuple[list[int], str]:
    """The resources that a clause speaks of, and the clause without their numbers."""
    more = rf"\s*(?:,|{any_of('reply.either', 'formula.filler')})\s+\d"
    lead = re.match(rf"\W*(?:[^\W\d_]+ )?(\d)(?![\d/]|[.,]\d|{more})", clause)
    stems = [_stems(own) for own in names]
    named = [
        i
        for i, own in enumerate(stems)
        if any(
            re.search(rf"\b{stem}", clause) and sum(stem in s for s in stems) == 1 for stem in own
        )
    ]
    if named:
        return named, clause[lead.end() :] if lead and lead.start(1) < 2 else clause
    if lead:
        return [int(lead[1]) - 1], clause[lead.end() :]
    return [int(digit) - 1 for digit in re.findall(r"(?<![\w/])\d(?![\w/])", clause)], ""


def read_resources(lines: Sequence[Line], names: Sequence[Sequence[str]]) -> Resources:
    """`names` holds each resource's name in every language."""
    found, size = Resources({}, {}, []), len(names)
    column = None
    for line in lines:
        text = plain(line.text[:1000]).lower()
        for number in range(1, ORDINALS + 1):
            text = _without(text, f"resource.{number}", str(number))
        found.numbers.extend(loose_numbers(text))
        if len(line.cells) > 2 and not any(read_cell(cell).is_number for cell in line.cells):
            priced = (says(own, "resource.shadow") or own[:1] in ("y", "Y") for own in line.cells)
            column = next((k for k, own in enumerate(priced) if own), None)
        for match in re.finditer(_INDEXED, text):
            found.prices[int(match[1]) - 1] = read_cell(match[2])
        for match in re.finditer(VECTOR, text):
            if len(cells := vector(match[1])) == size:
                found.prices.update(enumerate(cells))
        text = re.sub(f"{VECTOR}|{_INDEXED}", "", text)
        for clause in re.split(r";|(?<=[^\d\s])\.\s" + r"|,\s" * _is_list(text), text):
            spoken, rest = _mentioned(clause, names)
            if (state := _is_scarce(clause)) is not None:
                found.scarce.update(dict.fromkeys(spoken, state))
            numbers = re.findall(rf"(?<![\w/])({NUMBER})(?![\w/])", rest)
            leftover = says(rest, "resource.leftover") and not says(rest, "resource.price")
            if column is not None and column < len(line.cells):
                numbers = re.findall(NUMBER, plain(line.cells[column][:100]))
            if len(spoken) == 1 and numbers and not leftover:
                found.prices.setdefault(spoken[0], read_cell(numbers[-1]))
    scarce = {i: state for i, state in found.scarce.items() if 0 <= i < size}
    # A list of the scarce ones says that the others are not, and the other way round.
    if len(set(scarce.values())) == 1 and not any(len(line.cells) > 1 for line in lines):
        scarce = dict.fromkeys(range(size), not any(scarce.values())) | scarce
    prices = {i: cell for i, cell in found.prices.items() if 0 <= i < size}
    few = len(found.numbers) <= SPARE_NUMBERS * size
    return Resources(scarce, prices, found.numbers if few else [])
