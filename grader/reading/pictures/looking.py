"""One image to rows of cells."""

from typing import NamedTuple

import cv2
from PIL import Image

from grader.reading.pictures.ink import UNIT, Ink, ink_of, tall_share
from grader.reading.pictures.limits import PIXELS_A_SECOND, Effort
from grader.reading.pictures.recogniser import Recogniser
from grader.reading.pictures.seen import Seen, Text
from grader.reading.pictures.spelling import fraction, spelt
from grader.reading.pictures.table import Row, tabled
from grader.reading.pictures.words import Word, rows_of, walls_of

SAMPLE = 12
# Legibility from which a picture is plainly the right way up, and by which a turn must win.
UPRIGHT, MARGIN = 0.85, 0.08
MOSTLY = 0.6
# The left end of a 4 or a + is like a dash.
_NO_DASH = "012356789M"


class View(NamedTuple):
    ink: Ink
    rows: list[list[Word]]


def _view(image: Image.Image, quarter_turns: int) -> View | None:
    ink = ink_of(image, quarter_turns)
    return ink and View(ink, rows_of(ink))


def _legibility(view: View, recogniser: Recogniser, upside_down: bool = False) -> float:
    """How surely some words are read. A lone 0 or 1 reads well at any angle, and proves nothing."""
    words = [w for row in view.rows for w in row if len(w.pieces) == 1]
    words = [word for word in words if word.size > 1 and word.box.width > word.box.height] or words
    starts = [w.pieces[0][:, : 5 * UNIT] for w in words[:: 1 + len(words) // SAMPLE]]
    readings = recogniser.read([own[::-1, ::-1] if upside_down else own for own in starts])
    return sum(own.mean for own in readings) / max(1, len(readings))


def _upright(image: Image.Image, recogniser: Recogniser) -> View | None:
    if not (given := _view(image, 0)):
        return None
    tall, plain = tall_share(given.ink), _legibility(given, recogniser)
    if plain >= UPRIGHT and tall >= MOSTLY:
        return given
    views = {0: given}
    scores = {0: plain + MARGIN, 2: _legibility(given, recogniser, upside_down=True)}
    if tall < MOSTLY and (other := _view(image, 1)):
        views[1] = other
        if tall < 1 - MOSTLY and tall_share(other.ink) >= MOSTLY:
            scores.clear()  # The shapes leave no doubt, and a 2 on its side reads well.
        scores |= {k: _legibility(other, recogniser, upside_down=k == 3) for k in (1, 3)}
    best = max(scores, key=scores.__getitem__)
    return views.get(best) or _view(image, best)


def look(image: Image.Image, effort: Effort) -> Seen:
    effort.spend(1000 * image.width * image.height // PIXELS_A_SECOND)
    cv2.setNumThreads(1)
    recogniser = Recogniser(effort)
    if not (view := _upright(image, recogniser)):
        return Seen()
    pieces = [piece for row in view.rows for word in row for piece in word.pieces]
    readings = iter(recogniser.read_twice(pieces))

    def text(word: Word) -> Text:
        own = [spelt(next(readings), 1 if word.pieces[1:] else word.size) for _ in word.pieces]
        stacked = own[1:] and not word.sign
        whole = fraction(*own) if stacked else word.sign.join(own) or word.sign
        signed = word.minus == "apart" or (word.minus == "touching" and whole[0] in _NO_DASH)
        return Text("-" * signed + whole, word.box)

    rows = [Row([*map(text, row)], walls_of(row, view.ink)) for row in view.rows]
    cells = (
        tuple(cell._replace(box=cell.box.scaled(1 / view.ink.scale)) for cell in row)
        for row in tabled(rows, UNIT)
    )
    return Seen(tuple(cells), view.ink.angle)
