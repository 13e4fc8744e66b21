"""A document, described once and drawn as PDF, HTML or terminal text.

A plain ``str`` is always literal text, so nothing that a user wrote can become markup.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from grader.records import record
from grader.wording import PLACEHOLDER, Message, template


@record
class Math:
    """A formula in plain notation, such as ``3x1 - x2 <= 4``."""

    source: str


@record
class Strong:
    text: str


Text = str | Math | Strong | tuple["Text", ...]
Mark = Literal["", "pivot", "cross", "error", "carried", "review"]
Face = Literal["regular", "italic", "strong"]


class TableCell(NamedTuple):
    text: Text = ""
    mark: Mark = ""


@record
class Heading:
    text: Text
    level: int = 2


@record
class Paragraph:
    text: Text
    style: Literal["body", "small", "formula", "box", "item"] = "body"


@record
class System:
    """Equations or inequalities, term under term; `braced` as one system."""

    rows: Sequence[Sequence[Math]]
    braced: bool = True


@record
class Table:
    """`head` rows and `side` columns are headings. `rules` lists the rows with a line over them.
    `wrapped` columns hold sentences, and `left` ones are aligned left."""

    rows: Sequence[Sequence[TableCell]]
    head: int = 1
    side: int = 1
    rules: tuple[int, ...] = ()
    wrapped: tuple[int, ...] = ()
    left: tuple[int, ...] = ()


XY = tuple[float, float]
Ink = Literal["ink", "grid", "boundary", "region", "accent", "path", "faint"]


class Stroke(NamedTuple):
    """A polyline, or with `filled` a polygon. Points are measured from the bottom left."""

    points: Sequence[XY]
    ink: Ink = "ink"
    width: float = 0.8
    dashed: bool = False
    filled: bool = False


class Dot(NamedTuple):
    centre: XY
    radius: float
    ink: Ink = "ink"
    hollow: bool = False


class Label(NamedTuple):
    centre: XY
    text: Text
    size: float = 9
    ink: Ink = "ink"


@record
class Figure:
    width: float
    height: float
    shapes: Sequence[Stroke | Dot | Label]
    description: str = ""


@record
class Link:
    """An address, with the words that lead to it. On paper it has a QR code."""

    text: Text
    address: str


@record
class Together:
    """Blocks that stay on one page if they can."""

    blocks: Sequence["Block"]


Block = Heading | Paragraph | System | Table | Figure | Link | Together


@record
class Document:
    """With `one_page`, it is shrunk until it fits."""

    title: str
    blocks: Sequence[Block]
    lang: str = "en"
    one_page: bool = False


INKS: dict[Ink, str] = {
    "ink": "#1c2430",
    "grid": "#e3e7ec",
    "boundary": "#44546a",
    "region": "#d6e6f5",
    "accent": "#b3261e",
    "path": "#14684a",
    "faint": "#66707d",
}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_OPERATORS = {"<=": "≤", ">=": "≥", "->": "→", "-": "−", "*": "·"}
_UPRIGHT = {"min", "max", "grad"}
_PIECE = re.compile(r"([^\W\d_]+)(\d*)((?:[+-](?=$|[\s,;)]))?)|<=|>=|->|[-*]")


def _typeset(source: str) -> Iterator[tuple[Face, str]]:
    done = 0
    for match in _PIECE.finditer(source):
        yield "regular", source[done : match.start()]
        done = match.end()
        if match[1] is None:
            yield "regular", _OPERATORS[match[0]]
        else:
            yield "regular" if match[1] in _UPRIGHT or match[1] == "Δ" else "italic", match[1]
            yield (
                "regular",
                match[2].translate(_SUBSCRIPTS) + {"+": "⁺", "-": "⁻", "": ""}[match[3]],
            )
    yield "regular", source[done:]


def runs(text: Text) -> list[tuple[Face, str]]:
    """The text as stretches of one face each.

    >>> runs(Math("-3x1 <= 4"))
    [('regular', '−3'), ('italic', 'x'), ('regular', '₁ ≤ 4')]
    """
    if isinstance(text, str | Strong):
        literal = text if isinstance(text, str) else text.text
        # Control characters would steer a terminal, and direction marks would reorder a line.
        clean = re.sub(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", " ", literal)
        return [("regular" if isinstance(text, str) else "strong", clean)] * bool(clean)
    if isinstance(text, Math):
        pieces = list(_typeset(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text.source)))
    else:
        pieces = [run for part in text for run in runs(part)]
    merged: list[tuple[Face, str]] = []
    for face, piece in pieces:
        if merged and merged[-1][0] == face:
            merged[-1] = face, merged[-1][1] + piece
        elif piece:
            merged.append((face, piece))
    return merged


def flat(text: Text) -> str:
    return "".join(piece for _, piece in runs(text))


def phrase(key: str, lang: str, /, **values: Text | Message | int) -> Text:
    """A catalogue's sentence, with formulas in its placeholders and between dollar signs."""
    pieces: list[Text] = []
    for k, piece in enumerate(PLACEHOLDER.split(template(key, lang))):
        if k % 2 == 0:
            pieces += [Math(p) if j % 2 else p for j, p in enumerate(piece.split("$"))]
        elif isinstance(value := values[piece], Message):
            pieces.append(value.text(lang))
        else:
            pieces.append(str(value) if isinstance(value, int) else value)
    return tuple(pieces)


def table_of(rows: Sequence[Sequence[Text]], **style: tuple[int, ...]) -> Table:
    """A plain table with one heading row."""
    return Table([[TableCell(text) for text in row] for row in rows], 1, 0, **style)


def flattened(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from flattened(block.blocks) if isinstance(block, Together) else [block]
