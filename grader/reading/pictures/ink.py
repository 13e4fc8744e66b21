"""An image to its ink: free of shade and shadow, level, of one size, and parted from its rules."""

from math import radians, sqrt, tan
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from grader.reading.pictures.frames import turned
from grader.reading.pictures.limits import WORKING_PIXELS

Pixels = NDArray[Any]
UNIT = 22
"""The height of a digit in pixels, once the ink is scaled. Distances are shares of it."""
MOST_SKEW = 8
# Shares of the darkness of a pen's stroke.
INK, FAINT = 0.38, 0.09
LEAST_CONTRAST = 30
LEAST_GLYPHS = 4


class Ink(NamedTuple):
    """`dark` is 0 on paper and 255 on a stroke. `marks` is the writing, and `walls` the upright
    lines between cells. It is the frame turned by `angle`, and enlarged `scale` times."""

    dark: Pixels
    marks: Pixels
    walls: Pixels
    angle: float
    scale: float


def _block(width: float, height: float) -> Pixels:
    return np.ones((int(height) | 1, int(width) | 1), np.uint8)


def _above(dark: Pixels, share: float) -> Pixels:
    return (dark > 255 * share).astype(np.uint8)


def _turned_over(panel: Pixels) -> Pixels | None:
    """Dark on white, if it is light on dark. On dim paper the writing is darker still."""
    ground, low, high = np.percentile(panel, (50, 0.5, 99.5))
    if ground >= 128 or high - ground <= 2 * (ground - low):
        return None
    light = np.clip((panel - ground) * 255 / (high - ground), 0, 255)
    return np.asarray(255 - light, np.uint8)


def _dark_on_light(gray: Pixels) -> Pixels:
    """Turns over a dark screen, or each dark panel, such as a header row."""
    _, _, stats, _ = cv2.connectedComponentsWithStats((gray < 128).astype(np.uint8))
    # A sheet of paper on a dark desk is no dark screen.
    if np.mean(gray < 128) > 0.8 and (screen := _turned_over(gray)) is not None:
        return screen
    gray = gray.copy()
    for x, y, width, height, area in stats[1:][stats[1:, 4] > 1000]:
        panel = gray[y : y + height, x : x + width]
        solid = height > 12 and area > 0.65 * width * height
        if solid and (own := _turned_over(panel)) is not None:
            panel[:] = own
    return gray


def darkness(gray: Pixels, reach: float) -> Pixels:
    """How much darker each pixel is than the paper within `reach` of it."""
    paper = cv2.morphologyEx(gray, cv2.MORPH_CLOSE, _block(reach, reach))
    dark = 255 - cv2.divide(gray, np.maximum(paper, 1), scale=255)
    dark[paper < 40] = 0
    cut, _ = cv2.threshold(dark, 0, 1, cv2.THRESH_OTSU)
    strokes = dark[dark > max(cut, LEAST_CONTRAST)]
    full = float(np.percentile(strokes, 90)) if strokes.size else 255.0
    return cv2.convertScaleAbs(dark, alpha=255 / full)


def _glyph_height(dark: Pixels) -> float | None:
    """That of the taller glyphs, which digits are. None if there is no writing."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(_above(dark, 0.5))
    widths, heights, areas = stats[1:, 2:].astype(int).T
    glyphs = (heights >= 5) & (widths < 4 * heights) & (heights < 8 * widths) & (areas >= 8)
    glyphs &= heights < 200
    if glyphs.sum() < LEAST_GLYPHS:
        return None
    # Weighed by height, so that specks count for little.
    return float(np.percentile(np.repeat(heights[glyphs], heights[glyphs]), 55))


def _skew(dark: Pixels) -> float:
    """The angle at which the ink falls into the sharpest rows."""
    ys, xs = np.nonzero(dark > 127)
    step = 1 + len(ys) // 40_000
    ys, xs = ys[::step], xs[::step]

    def sharpness(angle: float) -> float:
        heights = np.rint(ys - xs * tan(radians(angle))).astype(int)
        return float(np.square(np.bincount(heights - heights.min())).sum())

    rough = max(np.arange(-MOST_SKEW, MOST_SKEW + 0.1, 0.5), key=sharpness)
    best = max(rough + np.arange(-4, 5) / 10, key=sharpness)
    return round(float(best), 1) if sharpness(best) > 1.02 * sharpness(0) else 0.0


def _lines(mask: Pixels, length: float, upright: bool) -> Pixels:
    """The pixels of straight lines. One drawn by hand may wander a little."""
    across, along = _block(3, 1), _block(1, length * UNIT)
    if not upright:
        across, along = across.T, along.T
    return cv2.morphologyEx(cv2.dilate(mask, across), cv2.MORPH_OPEN, along)


def _sides(marks: Pixels, floors: Pixels) -> Pixels:
    """The sides of a frame round one cell: short upright lines from one rule to another."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(_lines(marks, 1.3, upright=True))
    framing = [
        key
        for key, (x, y, width, height, _) in enumerate(stats.tolist())
        if key
        and floors[max(0, y - 2) : y + UNIT // 3, x : x + width].any()
        and floors[y + height - UNIT // 3 : y + height + 2, x : x + width].any()
    ]
    return cv2.dilate(np.isin(labels, framing).astype(np.uint8), _block(3, 3))


def _faint_walls(dark: Pixels, marks: Pixels) -> Pixels:
    """A spreadsheet's grid parts cells, unlike lines that run through the writing."""
    lines = _lines(_above(dark, FAINT) - marks, 3.5, upright=True)
    count, glyphs = cv2.connectedComponents(marks)
    # A shaded row hides them.
    lines = cv2.morphologyEx(lines, cv2.MORPH_CLOSE, _block(1, 2.2 * UNIT))
    crossed = np.unique(glyphs[cv2.erode(lines, _block(3, 1)) > 0])
    return lines * (len(crossed) < 0.2 * count + 1)


def tall_share(ink: Ink) -> float:
    """Of the glyphs. Upright digits, and most letters, are taller than they are wide."""
    _, _, stats, _ = cv2.connectedComponentsWithStats(ink.marks)
    sides = stats[1:, 2:4][stats[1:, 2:4].min(axis=1) > UNIT / 4]
    return float(np.mean(sides[:, 1] > sides[:, 0])) if len(sides) else 0.0


def ink_of(image: Image.Image, quarter_turns: int = 0) -> Ink | None:
    gray = _dark_on_light(np.rot90(np.asarray(image.convert("L")), quarter_turns))
    rough = darkness(gray, 15 + min(gray.shape) / 80)
    if not (height := _glyph_height(rough)):
        return None
    skew = _skew(rough)
    scale = min(UNIT / height, sqrt(2 * WORKING_PIXELS / gray.size))
    how = cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA
    size = [max(1, round(side * scale)) for side in reversed(gray.shape)]
    dark = darkness(cv2.resize(gray, size, interpolation=how), 0.6 * UNIT)
    if skew:
        dark = np.array(turned(Image.fromarray(dark), skew))
    marks = _above(dark, INK)
    # A rule may be paler here and there than it is elsewhere.
    pale = _above(dark, 0.6 * INK)
    walls, floors = _lines(pale, 2.4, upright=True), _lines(marks, 3.2, upright=False)
    floors |= _lines(pale, 7, upright=False)
    walls |= _sides(marks, floors)
    marks[(walls | floors) > 0] = 0
    walls |= _faint_walls(dark, marks)
    dark[(walls | floors) > marks] = 0
    return Ink(dark, marks, walls, 90 * quarter_turns + skew, scale)
