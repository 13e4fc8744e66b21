"""Equations as rows: a dictionary is the tableau that it stands for.

>>> from grader.transcript.place import Place
>>> line = Line(("subject to x3 = 14 - 2x1 - x2,  (1)",), Place("", "line", "", 1))
>>> row, = equation_rows([line], Names())
>>> row.header.line.cells, row.line.cells
(('', 'x1', 'x2', 'x3', 'RHS'), ('x3', '2', '1', '1', '14'))
"""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from grader.lp.expression import CONSTANT, ExpressionError, Linear, parse_linear
from grader.lp.notation import plain
from grader.lp.numbers import ZERO, M, Value, show
from grader.reading.tableaus.rows import Header, NumberRow, number_row
from grader.transcript.labels import Names
from grader.transcript.place import Line
from grader.vocabulary import says

LONGEST_EQUATION = 2000
LONGEST_NOTE = 2
MOST_EQUATIONS = 40
_M_FACTOR = re.compile(r"(\([^()]*M[^()]*\)|[\d/.,]*M(?:/\d+)?)\s*\*?\s*([A-Za-z]\w*'*)")
_SPLIT_NAME = re.compile(r"(?:(?<=[A-Za-z]\d)|(?<=[A-Za-z]\d\d))([+-])(?=\s|$)")
_ARGUMENT = re.compile(r"(?<=[A-Za-z])\s?\((?:[xX][\d,; x]*)\)(?=\s*=)")
_NUMBERING = re.compile(r"^\W*?\(?\d{1,2}[.)]\s+|\s\(\d{1,2}(?:\.\d+)?\)\W*$")
_BETWEEN = re.compile(r"[;:{}⎧⎨⎩⎪←]|,(?!\d)|\.(?!\d)|-+>|=>|\\\w*")
_WORD = re.compile(r"(?<![\w'])(?:[^\W\d_]{2,}|[^\W\d_a-zA-Z])(?![\w'])")


class Equation(NamedTuple):
    """`terms` are all moved to the left. `label` is the name that stood there alone, or first."""

    label: str
    terms: dict[str, Value]
    places: int
    at: int


def _terms(side: str) -> dict[str, Value]:
    """A coefficient with M, as in (3 − 2M)x1, is read as two variables: x1 and M·x1."""
    side = _SPLIT_NAME.sub(lambda m: "_p" if m[1] == "+" else "_n", side)

    def expand(match: re.Match[str]) -> str:
        factor: Linear = parse_linear(match[1])
        return f"({factor.get(CONSTANT, 0)} {match[2]} + {factor.get('M', 0)} M_{match[2]})"

    terms: dict[str, Value] = {}
    for name, value in parse_linear(_M_FACTOR.sub(expand, side)).items():
        penalty = name == "M" or name.startswith("M_")
        name = (name[2:] if penalty else name).replace("_p", "+").replace("_n", "-")
        terms[name] = terms.get(name, ZERO) + (M * value if penalty else value)
    return terms


def _equation(text: str, at: int, names: Names) -> Equation | None:
    """Of a chain, as in x1 = (14 − x2)/2 = 7 − x2/2, the two ends count."""
    sides = text.split("=")
    try:
        left, right = _terms(sides[0]), _terms(sides[-1])
    except ExpressionError:
        return None
    spelt = {name: names.name(name) if name else name for name in left | right}
    if None in spelt.values() or not any(spelt):
        return None
    terms = {spelt[n] or CONSTANT: left.get(n, ZERO) - right.get(n, ZERO) for n in spelt}
    own = [spelt[name] or name for name in left if name]
    own = [name for name in own if not names.is_firm(name) and names.is_objective(name)] or own
    places = min(map(len, re.findall(r"\d[.,](\d+)", sides[0] + sides[-1])), default=0)
    return Equation(own[0] if len(own) == 1 else "", terms, places, at)


def _pieces(text: str, names: Names) -> list[str]:
    """The formulas of a line, without the words, numbering and punctuation round them."""
    text = _NUMBERING.sub(" ", _ARGUMENT.sub("", plain(text.replace("\t", " "))))
    text = re.sub(r"(?<=[A-Za-z])_?(?:max|min)\b|^\s*\* ", "", text)
    text = re.sub(r"\(\s*[^\W\d_]{3}[^()=]*\)", ";", text)  # A note in brackets.
    bare = _WORD.sub(
        lambda m: m[0] if names.is_decision(m[0]) or m[0][0] == "M" == m[0][:-1] else ";", text
    )
    return [piece for piece in _BETWEEN.split(bare) if piece.strip()]


def _equations(lines: Sequence[Line], names: Names) -> Iterator[Equation]:
    last = -2
    for at, line in enumerate(lines):
        text = line.text
        unnamed = "=" not in text and len(text) < 200 and says(text, "problem.max", "problem.min")
        if len(text) > LONGEST_EQUATION or not ("=" in text or unnamed):
            continue
        pieces = _pieces(text, names)
        for piece in (f"z = {own}" for own in pieces[:1]) if unnamed else pieces:
            own = _equation(piece, at, names) if "=" in piece and not {*"<>"} & {*piece} else None
            # "x1 = 3" is an answer or a note, unless it stands bare among a dictionary's rows.
            if own and (
                len(own.terms.keys() - {CONSTANT}) > 1
                or (at == last + 1 and pieces == [plain(text)])
            ):
                last = at
                yield own


def _written(value: Value, places: int) -> str:
    """Decimals stay decimals, so that they are allowed their rounding."""

    def decimal(match: re.Match[str]) -> str:
        number = Decimal(match[1] or 1) / Decimal(match[3])
        if 10**20 % int(match[3]):
            return match[0]
        return f"{number:.{max(places, len(f'{number:f}'.partition('.')[2]))}f}{match[2]}"

    return re.sub(r"(\d*)(M?)/(\d+)", decimal, show(value)) if places else show(value)


def _columns(system: Sequence[Equation], names: Names) -> list[str]:
    used = {name for own in system for name in own.terms} - {CONSTANT}
    # An objective's name stands in no equation but its own.
    used -= {
        name
        for name in {own.label for own in system}
        if not names.is_firm(name)
        and names.is_objective(name)
        and all(own.label == name or name not in own.terms for own in system)
    }
    stems = {name.rstrip("'+-").lower() for name in used}
    if stems & names.own.keys():
        # A variable that is in no constraint has a column of zeros all the same.
        used |= {name for stem, name in names.own.items() if stem not in stems}
    return sorted(used, key=lambda n: (not names.is_decision(n), n[0] != "x", len(n), n))


def _system_rows(
    system: Sequence[Equation], lines: Sequence[Line], group: int, names: Names
) -> Iterator[NumberRow]:
    columns, first = _columns(system, names), system[0].at
    header = Header(
        Line(("", *columns, "RHS"), lines[first].place), first, (None, *columns, None), is_sure=True
    )
    for label, terms, places, at in system:
        cells = [
            _written(terms[name], places) if terms.get(name) else "0" * names.is_decision(name)
            for name in columns
        ]
        line = Line((label, *cells, _written(-terms.get(CONSTANT, ZERO), places)), lines[at].place)
        yield number_row(line, at, header, group, names)


def _is_closed(system: Sequence[Equation], names: Names) -> bool:
    """Whether its objective has come, under its other equations."""
    label = system[-1].label
    return len(system) > 1 and not names.is_firm(label) and names.is_objective(label)


def equation_rows(lines: Sequence[Line], names: Names) -> list[NumberRow]:
    """Equations that stand together are one system, even with a note between them."""
    systems: list[list[Equation]] = []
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
