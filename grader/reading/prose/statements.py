"""Lines as sentences, each with the points, values and equations that stand in it.

Nothing is judged here. "At A(3; 2): z = 3·3 + 2·2 = 13" has the point (3; 2), lettered A, and 13
as a value of the objective; whether that is a vertex, or the answer, is for others to say.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby, islice
from typing import NamedTuple

from grader.lp.expression import Linear
from grader.lp.notation import plain
from grader.lp.problem import Sense
from grader.reading.prose.boundaries import objective_in, relations_in
from grader.reading.prose.known import Known
from grader.reading.prose.numbers import NUMBER, VECTOR, loose_numbers, ungrouped, unscaled, vector
from grader.reading.prose.tables import LETTER, as_sentences
from grader.transcript.cells import Cell, read_cell, without_periods
from grader.transcript.place import Line
from grader.transcript.points import Equation
from grader.vocabulary import says, spans

LONGEST_LINE = 3000
MOST_MENTIONS = 30
LATIN = str.maketrans("АВСЕНКМОРТХ", "ABCEHKMOPTX")
_NAME = r"[^\W\d_]\w*['*]*(?:\s?\([^()=]{0,30}\))?(?:\s?(?:min|max))?\*?"
# In "z = 3·3 + 2·2 = 13" the last number of the chain is the claim.
_CHAIN = (
    rf"(?<![\w')])(?P<names>(?:{_NAME}\s*=\s*){{0,4}}?{_NAME})\s*=\s*"
    r"(?P<working>(?:(?:(?!,\s*[^\W\d_]|[^\W\d_]{2}|->)[^=;:\t]){1,80}?[\d)]\s*=\s*){0,3}?)"
    rf"(?P<value>{NUMBER})"
    r"(?![\d/(]|[.,]\d| \d+/\d|[A-Za-z](?![A-Za-z])| [A-Za-z]\d(?! ?=)"
    r"|\s*[-+*/=]\s*(?:[\d(]|-[^>]|[A-Za-z]\d?\b(?! ?=)))"
)
# What precedes the last term of an equation's left side.
_TAIL = r"(?:(?:[\d)]|(?<!\w)[a-z]) ?[-+*/] ?|[-+*/]|(?:^|[^=\d.,/ -] ?)-?(?:\d[\d.,/]*)?\d )$"
_OBJECTIVE = r"(?i)(?:min|max)?_?(?:[zf](?!j)[^\W\d]{0,4}|[lpc]?_?(?:min|max|opt)|[lpc])"
_SENSE = r"(?i)(?<![^\W\d_]{2})(?:(min)|max)(?![^\W\d_]{2}|[deit])"
_CODE = r"""\b[a-z]{2,9}\.[a-z_]{2,20}\(|\b[a-z]{4,9}\(f?["']|(?:style|\bat)=\{"""
_DRAWING = r"\\(?:addplot|node|draw|fill|filldraw|path|coordinate)\b"
_TOLD_VALUE = r"(?<!\w)([xX]\d|[zZF]) ?(?::|->) ?(?=-?\d[\d.,/]*(?:$|[,;] ))"
_NAMED_VECTOR = rf"(?<!\w)\(((?:[A-Za-z]\d{{0,2}}[,;] ?)+[A-Za-z]\d{{0,2}})\*?\)\*? ?= ?{VECTOR}"
_MARKED_NAME = r"(?<=[A-Za-z]\d)\^?(?:\*|[^\W\d_]{2,4})(?=\s*=)|(?<=\b[xXyY])\*_?(?=\d\s*=)"


class Mention(NamedTuple):
    """A point, or one number, with its position in the sentence and the name that it bears."""

    cells: tuple[Cell, ...]
    start: int
    end: int
    name: str


def senses(text: str) -> list[tuple[int, Sense]]:
    """Where a minimum or a maximum is spoken of."""
    signs = re.finditer(_SENSE, text)
    found: list[tuple[int, Sense]] = [(own.start(), "min" if own[1] else "max") for own in signs]
    found += [(start, "min") for start, _ in spans(text, "answer.min")]
    found += [(start, "max") for start, _ in spans(text, "answer.max")]
    return sorted(found)


class Statement:
    """A sentence or a table's row, in plain notation. `at` counts the lines that are not blank."""

    def __init__(self, text: str, line: Line, at: int, known: Known) -> None:
        self.text, self.line, self.at, self.known = text, line, at, known
        self.is_row = "\t" in line.text
        self._said: dict[tuple[str, ...], bool] = {}

    def says(self, *keys: str) -> bool:
        if keys not in self._said:
            self._said[keys] = says(self.text, *keys)
        return self._said[keys]

    @cached_property
    def senses(self) -> set[Sense]:
        return {sense for _, sense in senses(self.text)}

    @property
    def compares(self) -> bool:
        return bool(re.search(r"<(?!-)|(?<!-)>", self.text))

    @cached_property
    def numbers(self) -> list[Cell]:
        return loose_numbers(self.text)

    @cached_property
    def vectors(self) -> list[Mention]:
        found = []
        for match in islice(re.finditer(VECTOR, self.text), MOST_MENTIONS):
            before = self.text[max(0, match.start() - 12) : match.start()]
            best_of = re.search(r"(?<!\w)(?:min|max) ?$", before) and match[0][0] == "{"
            if not best_of and (cells := vector(match[1])):
                name = re.search(r"(?<!\w)([^\W\d_]\d?)[*\u0304\u20d7]?\s*[=:\t-]?\s*$", before)
                letter = name[1].translate(LATIN) if name else ""
                found.append(Mention(cells, *match.span(), letter))
        return found

    @cached_property
    def _named(self) -> list[tuple[Mention, bool]]:
        """Each "name = number", and whether the number is equated to a formula in between."""
        found = []
        for match in islice(re.finditer(_CHAIN, self.text), MOST_MENTIONS * ("=" in self.text)):
            if not re.search(_TAIL, self.text[max(0, match.start() - 20) : match.start()]):
                equated = bool(re.search(r"[A-Za-z]\d?\s*=\s*$", match["working"]))
                cells = (read_cell(match["value"]),)
                for name in match["names"].split("="):
                    found.append((Mention(cells, *match.span(), name.strip()), equated))
        return found

    @cached_property
    def values(self) -> list[Mention]:
        """Those given to variables. The problem's own bear the problem's names."""
        known, found = self.known, []
        for mention, _ in self._named:
            bare = re.sub(r"\(.*|[*\s]", "", mention.name)
            if (axis := known.axes.get(bare.lower())) is not None:
                found.append(mention._replace(name=known.problem.variables[axis]))
            elif (name := known.names.name(bare)) and known.names.is_firm(name):
                found.append(mention._replace(name=name))
        return found

    @cached_property
    def objectives(self) -> list[Mention]:
        """Those given to the objective, named by the letter of the point, as in z(A) = 13."""
        known, found = self.known, {}
        for mention, equated in self._named:
            bare = re.sub(r"\(.*|['*\s]", "", mention.name)
            own = re.sub("_?m(?:in|ax)_?", "", bare.lower()) == known.names.objective
            if bare.lower() in known.axes or not (own or re.fullmatch(_OBJECTIVE, bare)):
                continue
            # "z = 5x1 + 4x2 = 20" sets a level line.
            if equated and not any(mention.cells[0].shows(o.value) for o in known.outcomes):
                continue
            at = re.search(rf"\(\s*({LETTER})\*?\s*\)|^\w_?({LETTER})$", mention.name)
            letter = (at[1] or at[2]).translate(LATIN) if at else ""
            if letter or mention.start not in found:
                found[mention.start] = mention._replace(name=letter)
        return list(found.values())

    @cached_property
    def letters(self) -> list[str]:
        """Those that name points, as in "at A" or "the segment BC"."""
        after = (self.text[end : end + 8] for _, end in spans(self.text, "answer.at"))
        found = (re.match(r"\.? ?([A-ZА-Я](?:\d|[A-ZА-Я])?)(?![\w'])", own) for own in after)
        names = (match[1].translate(LATIN) for match in found if match)
        return [letter for name in names for letter in re.findall(LETTER, name)]

    @cached_property
    def lines(self) -> list[tuple[Equation, str]]:
        """The relations in the plane. "x1 = 3" is a value, unless it is a boundary."""
        known, found = self.known, []
        named = any(name in self.text.lower() for name in known.axes)
        for own in relations_in(self.text) if named else ():
            line = own.over(known.axes)
            if line and (all(line[:2]) or known.is_boundary(line) or (line[2] and not own.name)):
                found.append((line, own.relation))
        return found

    @cached_property
    def objective(self) -> Linear | None:
        return objective_in(self.text) if re.search(r"[A-Za-z]\d? ?[-+]", self.text) else None


def _last_gap(text: str, start: int, stop: int) -> int:
    """An "and" parts two claims only after a number: "the maximum and the minimum" is one."""
    gaps = [gap.span() for gap in re.finditer(r"[;,] (?![^()]*\))", text[:stop])]
    gaps += [
        own for own in spans(text[:stop], "answer.and") if re.search(r"\d", text[start : own[0]])
    ]
    return max((end for at, end in gaps if at > start), default=0)


def _by_names(match: re.Match[str], known: Known) -> str:
    """ "(x2, x1) = (4, 3)" names each of its numbers. In the problem's order it stays a point."""
    names, cells = re.split("[,;] ?", match[1]), vector(match[2])
    in_order = [known.axes.get(name.lower()) for name in names[: known.size]]
    if len(names) != len(cells) or in_order == list(range(known.size)) or set(in_order) == {None}:
        return match[0]
    return "; ".join(f"{name} = {cell.text}" for name, cell in zip(names, cells, strict=True))


def _sentences(text: str) -> Iterator[str]:
    """Parted at full stops, and between the words on one extreme and those on the other."""
    for sentence in re.split(r"\n|(?<=[.!?]) +(?=[A-ZА-ЯІЇЄ][^(\d])|; *(?=[Ll]\d ?:)", text):
        found = senses(sentence) if re.search(r"\d", sentence) else []
        turn = next((start for start, sense in found if sense != found[0][1]), 0)
        cut = _last_gap(sentence, found[0][0], turn) if turn else 0
        yield from filter(None, (sentence[:cut].strip(), sentence[cut:].strip()))


def _plain(cell: str, known: Known) -> str:
    text = re.sub("  +", " ", plain(cell[:LONGEST_LINE])).replace("=>", "->").strip()
    text = re.sub(r"(?<![^\W\d_])(?<!\d )([xX]) (?=\d ?[-+=<>])", r"\1", text)  # A PDF's x 1.
    if re.search(r"\d[.,']\d{3}", text):
        text = ungrouped(text, known.landmarks)
    if re.search(r"\d ?(?:[Mk]\b|[^\W\d_]{3})", text):
        text = unscaled(text, known.landmarks)
    if not re.search("[<>]=", text):  # After a constraint, ",(1)" is its number.
        text = without_periods(text)
    if re.search(r"\)\*? ?=", text):
        text = re.sub(_NAMED_VECTOR, lambda match: _by_names(match, known), text.replace("*,", ","))
    text = re.sub(_TOLD_VALUE, r"\1 = ", text)
    return re.sub(_MARKED_NAME, "", text) if "=" in text else text


def _unbulleted(text: str, known: Known) -> str:
    """A dash that begins a line is a minus only if that makes a boundary of what follows."""
    if text.startswith("- "):
        line = next((own.over(known.axes) for own in relations_in(text)), None)
        if line and known.is_boundary(line):
            return text
    return re.sub(r"^[-*+]\s+", "", text)


def _learn_names(statements: Sequence[Statement], known: Known) -> None:
    """In "z = 5a + 4b", with the costs 5 and 4, a and b are the variables."""
    for statement in statements:
        terms = statement.objective or {}
        if tuple(terms.values()) == known.problem.costs:
            known.axes = {name.lower(): k for k, name in enumerate(terms)} | known.axes
            return


def read_statements(lines: Sequence[Line], known: Known, at: int = 0) -> list[Statement]:
    """Lines of source code say nothing. The rest are counted from `at`."""
    found = []
    for tabular, group in groupby(lines, lambda line: "\t" in line.text):
        own = [
            x
            for x in group
            if x.text and not re.search(f"{_CODE}|{_DRAWING}", x.text[:LONGEST_LINE])
        ]
        rows = [[_plain(cell, known) for cell in line.cells] for line in own]
        texts = as_sentences(rows, known) if tabular else ["".join(row) for row in rows]
        for line, text in zip(own, texts, strict=True):
            at += 1
            found += [Statement(s, line, at, known) for s in _sentences(_unbulleted(text, known))]
    _learn_names(found, known)
    return found
