"""Ink to rows of words, by shape alone. A detector of text would pass over a lone 1 or a minus."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import cv2
import numpy as np

from grader.reading.pictures.ink import UNIT, Ink, Pixels
from grader.reading.pictures.limits import within
from grader.reading.pictures.seen import around
from grader.transcript.place import Box

WORD_GAP = 0.66 * UNIT
FRACTION_GAP = 0.55 * UNIT
TALLEST = 3 * UNIT
SPECK = 0.25 * UNIT
GLYPHS_A_WORD = 8
LONGEST_FRACTION = 9
# The correlation of x with y along a slash, and along one that towers over its digits.
STRAIGHT, LEANING = -0.88, -0.7

Glyphs = dict[int, Box]


class Word(NamedTuple):
    """`pieces` are the images to be read: one, or the two sides of a fraction. `sign` is what its
    shape alone shows: a lone minus, or the slash between its pieces. `size` counts its glyphs,
    but for dots and dashes. `minus` is a dash that begins it: the pieces lack one that is `apart`.
    """

    box: Box
    pieces: tuple[Pixels, ...]
    size: int = 1
    sign: str = ""
    minus: Literal["", "apart", "touching"] = ""


def _is_flat(box: Box) -> bool:
    return box.height < 0.3 * UNIT and box.width > max(SPECK, 1.5 * box.height)


def _is_small(box: Box) -> bool:
    return box.height < 0.45 * UNIT


def _fractions(glyphs: Glyphs) -> Iterator[tuple[int, list[int], list[int]]]:
    """Each bar that has glyphs close over it and close under it, with those."""
    keys, edges = np.array(list(glyphs)), np.array(list(glyphs.values()))
    left, top, right, bottom = edges.T
    tall = bottom - top >= 0.45 * UNIT
    for key, bar in glyphs.items():
        if _is_flat(bar):
            inside = (left >= bar.left - 0.15 * UNIT) & (right <= bar.right + 0.15 * UNIT)
            over = inside & (bar.top - FRACTION_GAP <= bottom) & (bottom <= bar.bottom)
            under = inside & (bar.top <= top) & (top <= bar.bottom + FRACTION_GAP)
            if (over & tall).any() and (under & tall).any():
                near = inside & (keys != key)
                over = near & (top >= top[over].min()) & (bottom <= bar.bottom)
                under = near & (top >= bar.top) & (bottom <= bottom[under].max())
                yield key, keys[over].tolist(), keys[under].tolist()


def _is_ring(box: Box, glyphs: Glyphs) -> bool:
    """A circle or a box that is drawn round a pivot."""
    inner = (own for own in glyphs.values() if own != box and not _is_small(own))
    return min(box.width, box.height) > 1.25 * UNIT and any(
        around([own, box]) == box for own in inner
    )


def _is_underline(bar: float, over: float, levels: Sequence[float]) -> bool:
    """A fraction's bar is level with the rest of its row. An underlined pivot is so itself."""
    with_bar, with_top = (sum(abs(own - y) < 0.3 * UNIT for own in levels) for y in (bar, over))
    return with_top > with_bar + 1


def _joined(glyphs: Glyphs, walls: Pixels) -> list[list[int]]:
    """Glyphs that stand side by side with no wall between them."""
    smear, reach = np.zeros_like(walls), int(WORD_GAP / 2)
    for box in glyphs.values():
        # Commas and dots reach for their letters, and a tall glyph must not touch the next row.
        up = down = -box.height // 8
        if _is_small(box):
            up, down = UNIT // 5, UNIT // 3 if box.width < 0.55 * UNIT else UNIT // 10
        rows = slice(max(0, box.top - up), box.bottom + down)
        smear[rows, max(0, box.left - reach) : box.right + reach] = 1
    smear[walls > 0] = 0
    _, lots = cv2.connectedComponents(smear, connectivity=4)
    found = defaultdict(list)
    for key, box in glyphs.items():
        found[int(lots[int(box.middle), (box.left + box.right) // 2]) or -key].append(key)
    return list(found.values())


def _image(keys: Sequence[int], glyphs: Glyphs, labels: Pixels, ink: Ink) -> Pixels:
    """These glyphs alone, with the margins that a line of print has."""
    box = around(glyphs[key] for key in keys)
    window = np.s_[max(0, box.top - 2) : box.bottom + 2, max(0, box.left - 2) : box.right + 2]
    own = cv2.dilate(np.isin(labels[window], keys).astype(np.uint8), np.ones((5, 5), np.uint8))
    short, margin = max(0, UNIT - box.height), max(UNIT, box.height) // 5
    return np.pad(
        ink.dark[window] * own, ((margin + short - short // 3, margin + short // 3), (6, 6))
    )


def _at_slash(keys: Sequence[int], glyphs: Glyphs, labels: Pixels) -> list[list[int]]:
    """A short word, parted at its one slash, which the recogniser is apt to take for a 1.

    A slash is straight, leans, and is taller than the digits on both sides of it.
    """
    order = sorted(keys, key=lambda key: glyphs[key].left + glyphs[key].right)
    slashes = []
    for k in range(1, len(order) - 1 if len(order) <= LONGEST_FRACTION else 0):
        before, box, after = (glyphs[key] for key in order[k - 1 : k + 2])
        sides = before.height, after.height
        if box.height > 1.06 * max(sides) and min(sides) > 0.35 * box.height:
            ys, xs = np.nonzero(labels[box.top : box.bottom, box.left : box.right] == order[k])
            towers = box.height > 1.3 * max(sides)
            leans = box.width > 0.2 * box.height and np.corrcoef(xs, ys)[0, 1]
            slashes += [k] * bool(leans < (LEANING if towers else STRAIGHT))
    return [order[: slashes[0]], order[slashes[0] + 1 :]] if len(slashes) == 1 else [order]


def _begins_with_dash(key: int, box: Box, labels: Pixels) -> bool:
    """Whether a minus has run into this glyph: its left end is a thin stroke at half height."""
    end = labels[box.top : box.bottom, box.left : box.left + UNIT // 5] == key
    rows = np.flatnonzero(end.any(axis=1)) / box.height
    wide = box.width > 0.8 * box.height > 0.6 * UNIT
    return wide and bool(rows[0] > 0.3 and rows[-1] < 0.75 and rows[-1] - rows[0] < 0.3)


def _word(keys: list[int], glyphs: Glyphs, labels: Pixels, ink: Ink) -> Word | None:
    """None for specks."""
    keys = sorted(keys, key=lambda key: glyphs[key].left)
    box = around(own := [glyphs[key] for key in keys])
    if all(map(_is_flat, own)):
        stacked = len(own) == 2 and box.width < 1.3 * min(bar.width for bar in own)
        return Word(box, (), sign="=" if stacked else "-" * len(own))
    if max(glyph.height for glyph in own) <= SPECK and box.width <= 0.5 * UNIT:
        return None
    minus: Literal["", "apart", "touching"] = ""
    if (
        _is_flat(own[0])
        and not _is_small(own[1])
        and own[1].top < own[0].middle < own[1].bottom - 3
    ):
        minus, keys = "apart", keys[1:]
    elif _begins_with_dash(keys[0], own[0], labels):
        minus = "touching"
    sides = [_image(side, glyphs, labels, ink) for side in _at_slash(keys, glyphs, labels)]
    size = sum(not _is_small(glyph) for glyph in own)
    return Word(box, tuple(sides), size, "/" * (len(sides) - 1), minus)


def _words(ink: Ink) -> Iterator[Word]:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.marks)
    glyphs = {
        key: Box(x, y, x + width, y + height)
        for key, (x, y, width, height, area) in enumerate(stats.tolist())
        if key and area > 4 and height < TALLEST
    }
    within("words", len(glyphs) / GLYPHS_A_WORD)
    glyphs = {key: box for key, box in glyphs.items() if not _is_ring(box, glyphs)}
    free, stacks = dict(glyphs), list(_fractions(glyphs)) if glyphs else []
    stacked = {key for _, over, under in stacks for key in (*over, *under)}
    levels = [
        box.middle for key, box in glyphs.items() if key not in stacked and not _is_small(box)
    ]
    for bar, over, under in stacks:
        if not all(key in free for key in (bar, *over, *under)):
            continue
        middle = int(free.pop(bar).middle)
        if _is_underline(middle, around(glyphs[key] for key in over).middle, levels):
            continue
        whole = around(free.pop(key) for key in {*over, *under})
        # It stands in its row where its bar does.
        reach = max(middle - whole.top, whole.bottom - middle)
        box = whole._replace(top=middle - reach, bottom=middle + reach)
        yield Word(box, tuple(_image(own, glyphs, labels, ink) for own in (over, under)))
    yield from filter(None, (_word(keys, glyphs, labels, ink) for keys in _joined(free, ink.walls)))


def _level(row: Sequence[Word]) -> float:
    """Where the row runs at its right end, since handwriting drifts."""
    return float(np.mean([word.box.middle for word in row[-3:]]))


def _middle(row: Sequence[Word]) -> float:
    return float(np.median([word.box.middle for word in row]))


def _is_astray(row: Sequence[Word], above: Sequence[Word]) -> bool:
    """Whether the two are one row: too close for two, and nowhere one over the other."""
    pairs = ((a.box, b.box) for a in row for b in above)
    close = _middle(row) - _middle(above) < 1.15 * UNIT
    return close and not any(a.left < b.right and b.left < a.right for a, b in pairs)


def rows_of(ink: Ink) -> list[list[Word]]:
    words = sorted(_words(ink), key=lambda word: (_is_small(word.box), word.box.left))
    within("words", len(words))
    rows: list[list[Word]] = []
    for word in words:
        levels = [abs(_level(row) - word.box.middle) for row in rows]
        if levels and min(levels) < (0.45 if _is_small(word.box) else 0.75) * UNIT:
            rows[levels.index(min(levels))].append(word)
        elif not _is_small(word.box):
            rows.append([word])
    rows.sort(key=_middle)
    kept: list[list[Word]] = []
    for row in (row for row in rows if any(word.pieces for word in row)):
        if kept and _is_astray(row, kept[-1]):
            kept[-1] += row
        else:
            kept.append(row)
    return [sorted(row, key=lambda word: word.box.left) for row in kept]


def walls_of(row: Sequence[Word], ink: Ink) -> list[int]:
    """Where upright lines cross this row."""
    middle = int(_middle(row))
    crossing = ink.walls[max(0, middle - UNIT // 3) : middle + UNIT // 3].any(axis=0)
    return [int(x) for x in np.flatnonzero(np.diff(crossing.astype(np.int8)) > 0)]
