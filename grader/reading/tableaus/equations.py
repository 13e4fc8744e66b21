"""Equations as rows: a dictionary is the tableau that it stands for.

>>> from grader.transcript.place import Place
>>> line = Line(("subject to x3 = 14 - 2x1 - x2,  (1)",), Place("", "line", "", 1))
>>> row, = equation_rows([line], Names())
>>> row.header.line.cells, row.line.cells
(('', 'x1', 'x2', 'x3', 'RHS'), ('x3', '2', '1', '1', '14'))
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.lp.expression import CONSTANT
from grader.lp.notation import plain
from grader.reading.tableaus.rows import Header, NumberRow, number_row
from grader.transcript.equations import Equation, as_row, columns_of, is_objective, read_equation
from grader.transcript.labels import Names
from grader.transcript.place import Line
from grader.vocabulary import says

LONGEST_EQUATION = 2000
LONGEST_NOTE = 2
MOST_EQUATIONS = 40
_ARGUMENT = re.compile(r"(?<=[A-Za-z])\s?\((?:[xX][\d,; x]*)\)(?=\s*=)")
_NUMBERING = re.compile(r"^\W*?\(?\d{1,2}[.)]\s+|\s\(\d{1,2}(?:\.\d+)?\)\W*$")
_BETWEEN = re.compile(r"[;:{}⎧⎨⎩⎪←]|,(?!\d)|\.(?!\d)|-+>|=>|\\\w*")
_TWO_NAMES = re.compile(r"[^\W\d_].*[^\W\d_]")
_WORD = re.compile(r"(?<![\w'])(?:[^\W\d_]{2,}|[^\W\d_a-zA-Z])(?![\w'])")


class _Placed(NamedTuple):
    equation: Equation
    text: str
    at: int


def _pieces(text: str, names: Names) -> list[str]:
    """The formulas of a line, without the words, numbering and punctuation round them."""
    text = _NUMBERING.sub(" ", _ARGUMENT.sub("", plain(text.replace("\t", " "))))
    text = re.sub(r"(?<=[A-Za-z])_?(?:max|min)\b|^\s*\* ", "", text)
    text = re.sub(r"\(\s*[^\W\d_]{3}[^()=]*\)", ";", text)  # A note in brackets.
    bare = _WORD.sub(
        lambda m: m[0] if names.is_decision(m[0]) or m[0][0] == "M" == m[0][:-1] else ";", text
    )
    return [piece for piece in _BETWEEN.split(bare) if piece.strip()]


def _is_split(own: Equation, names: Names) -> bool:
    """Whether it only says how a variable is replaced, as x2 = x2⁺ − x2⁻ does."""
    stems = {name.rstrip("'+-") for name, value in own.terms.items() if value}
    return len(stems) == 1 < len(own.terms.keys() - {CONSTANT}) and names.is_decision(*stems)


def _as_row(piece: str, is_among_rows: bool, names: Names) -> Equation | None:
    """A lone x1 = 3 is an answer or a note, unless it stands bare among a dictionary's rows."""
    if "=" not in piece or {*"<>"} & {*piece} or not (is_among_rows or _TWO_NAMES.search(piece)):
        return None
    if not (own := read_equation(piece, names)) or _is_split(own, names):
        return None
    return own if is_among_rows or len(own.terms.keys() - {CONSTANT}) > 1 else None


def _equations(lines: Sequence[Line], names: Names) -> Iterator[_Placed]:
    last = -2
    for at, line in enumerate(lines):
        text = line.text
        unnamed = "=" not in text and len(text) < 200 and says(text, "problem.max", "problem.min")
        if len(text) > LONGEST_EQUATION or not ("=" in text or unnamed):
            continue
        pieces = _pieces(text, names)
        for piece in (f"z = {own}" for own in pieces[:1]) if unnamed else pieces:
            is_among_rows = at == last + 1 and pieces == [plain(text)]
            if own := _as_row(piece, is_among_rows, names):
                last = at
                yield _Placed(own, piece.strip(), at)


def _system_rows(
    system: Sequence[_Placed], lines: Sequence[Line], group: int, names: Names
) -> Iterator[NumberRow]:
    columns, first = columns_of([own.equation for own in system], names), system[0].at
    header = Header(
        Line(("", *columns, "RHS"), lines[first].place), first, (None, *columns, None), is_sure=True
    )
    for equation, _, at in system:
        line = Line(as_row(equation, columns, names), lines[at].place)
        yield number_row(line, at, header, group, names)


def _is_closed(system: Sequence[_Placed], names: Names) -> bool:
    """Whether its objective has come, under its other equations."""
    return len(system) > 1 and is_objective(system[-1].equation, names)


def equation_texts(lines: Sequence[Line], names: Names) -> tuple[str, ...]:
    """Each equation by itself, without the words round it."""
    return tuple(own.text for own in _equations(lines, names))


def equation_rows(lines: Sequence[Line], names: Names) -> list[NumberRow]:
    """Equations that stand together are one system, even with a note between them."""
    systems: list[list[_Placed]] = []
    for own in _equations(lines, names):
        if (
            not systems
            or own.at - systems[-1][-1].at > LONGEST_NOTE + 1
            or len(systems[-1]) > MOST_EQUATIONS
            or (own.at - systems[-1][-1].at > 1 and _is_closed(systems[-1], names))
        ):
            systems.append([])
        systems[-1].append(own)
    return [row for k, own in enumerate(systems) for row in _system_rows(own, lines, k, names)]
