"""A page's rows: ruled tables cell by cell, and the rest by where its words stand."""

import re
from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from math import inf
from operator import attrgetter
from typing import NamedTuple

from grader.reading.files.alignment import Word, is_number, is_tabular
from grader.reading.files.pdf.bars import with_bars
from grader.reading.files.pdf.grids import Grid, find_grids
from grader.reading.files.pdf.page import Area, Glyph, Page
from grader.reading.files.signs import RAISED, UNREAD, is_one_formula, tidy, unstruck

# Gaps, in ems.
SPACE, COLUMN_GAP = 0.15, 0.68
SMALL_PRINT = 0.85
TALLEST_IN_LINE = 32
WIDEST_LABEL = 150
LEVEL = 15
"""Tables whose tops are within so many points stand side by side."""


class Row(NamedTuple):
    """It has `cells` if it is ruled, and else `phrases`.

    A table's rows all have its `top`, so that nothing beside it comes between them.
    """

    top: float
    left: float
    cells: list[str]
    phrases: list[Word]


def _inside(glyphs: list[Glyph], area: Area) -> list[Glyph]:
    left, top, right, bottom = area
    return [g for g in glyphs if top <= g.middle < bottom and left <= g.centre < right]


def _text_lines(glyphs: list[Glyph]) -> list[list[Glyph]]:
    """Subscripts overlap their line by enough to belong to it."""
    lines: list[list[Glyph]] = []
    top, size = -inf, 0.0
    for glyph in sorted(glyphs, key=attrgetter("middle")):
        if (drop := glyph.middle - top) < 0.6 * size or drop < 0.6 * glyph.size:
            lines[-1].append(glyph)
        else:
            lines.append([glyph])
            top, size = glyph.middle, glyph.size
    return [sorted(line, key=attrgetter("left")) for line in lines]


def _phrases(line: list[Glyph]) -> list[Word]:
    """Stretches of a line that a gap wider than a space divides."""
    phrases: list[Word] = []
    last = line[0]
    text, start, end = last.text, last.left, last.right
    for glyph in line[1:]:
        gap = (glyph.left - end) / glyph.size
        if gap >= COLUMN_GAP:
            phrases.append(Word(text, start, end))
            text, start = "", glyph.left
        elif gap > SPACE:
            text += " "
        elif glyph.size < SMALL_PRINT * last.size and glyph.middle < last.middle:
            text += RAISED
        text, end, last = text + glyph.text, glyph.right, glyph
    return [*phrases, Word(text, start, end)]


def _settled(phrases: list[Word]) -> list[Word]:
    texts = map(tidy, unstruck([phrase.text for phrase in phrases]))
    own = [Word(text, *p[1:]) for text, p in zip(texts, phrases, strict=True) if text.strip()]
    if is_one_formula(pieces := [phrase.text for phrase in own]):
        return [Word(" ".join(pieces), own[0].start, own[-1].end)]
    return own


def unwrapped(*lines: str) -> str:
    # A narrow column wraps a number in the middle.
    return ("" if re.search(r"\d|M", "".join(lines)) else " ").join(filter(None, lines))


def _cell_lines(glyphs: list[Glyph]) -> list[list[str]]:
    if len(glyphs) == 1:
        return [[glyphs[0].text]]
    return [[phrase.text for phrase in _phrases(line)] for line in _text_lines(glyphs)]


def _cell_text(lines: list[list[str]]) -> str:
    return unwrapped(*map(" ".join, lines))


def _is_crowded(cells: dict[tuple[int, int], list[list[str]]]) -> bool:
    """Rules that only fence off groups of rows or columns make cells that are not cells."""
    filled, stacked = Counter(i for i, _ in cells), Counter[int]()
    for (i, _), own in cells.items():
        lines = [[tidy(text) for text in line] for line in own]
        if any(len(line) > 1 and is_tabular(line) for line in lines):
            return True
        if len(lines) > 1 and all(is_number(" ".join(line)) for line in lines[1:]):
            if len(lines) > 3:
                return True
            stacked[i] += 1
    return any(count > 2 and count == filled[i] for i, count in stacked.items())


def _cell_around(grid: Grid, area: Area) -> tuple[int, int] | None:
    """The cell that holds the whole of a picture or a curve."""
    corners = (area.left + 2, area.top + 2), (area.right - 2, area.bottom - 2)
    cells = {grid.cell_at(*corner) if grid.area.holds(*corner) else None for corner in corners}
    return cells.pop() if len(cells) == 1 else None


def _table(grid: Grid, top: float, glyphs: list[Glyph], drawn: Sequence[Area]) -> list[Row]:
    """Nothing, if the grid is not a table of single cells."""
    cells: dict[tuple[int, int], list[Glyph]] = defaultdict(list)
    for glyph in glyphs:
        cells[grid.cell_at(glyph.centre, glyph.middle)].append(glyph)
    lines = {place: _cell_lines(own) for place, own in cells.items()}
    if not lines or _is_crowded(lines):
        return []
    texts = dict(zip(lines, map(tidy, unstruck([*map(_cell_text, lines.values())])), strict=True))
    # One mark on a typed cell is a ring or a stroke. More may be a correction by hand.
    marks = {(_cell_around(grid, own), round((own.left + own.right) / 2)) for own in drawn}
    for place, count in Counter(place for place, _ in marks if place).items():
        if count > 1 or place not in texts:
            texts[place] = texts.get(place, "") + UNREAD
    return [
        Row(top, grid.xs[0], [texts.get((i, j), "") for j in range(len(grid.xs) - 1)], [])
        for i in range(len(grid.ys) - 1)
    ]


def _tucked_in(glyphs: list[Glyph], grid: Grid) -> list[Glyph]:
    """A stacked fraction does not wrap, so the M after it may be pushed over their cell's wall."""
    fractions = [g for g in glyphs if "/" in g.text[1:] and grid.area.holds(g.centre, g.middle)]
    ends = {
        g: g._replace(left=before.right, right=before.centre)
        for g in (g for g in glyphs if fractions and g.text in "MМ𝑀")
        for before in fractions
        if max(abs(g.left - before.right), abs(g.middle - before.middle)) < 0.3 * g.size
        and bisect(grid.xs, before.centre) < bisect(grid.xs, g.centre)
    }
    return [ends.get(g, g) for g in glyphs] if ends else glyphs


def _with_labels(grid: Grid, grids: Sequence[Grid], glyphs: list[Glyph]) -> Grid:
    """On a form only the answers are boxed, and their names stand bare to the left."""
    area = grid.area
    if any(o.xs[-1] <= area.left and o.ys[0] < area.bottom and o.ys[-1] > area.top for o in grids):
        return grid
    bare = [g for g in glyphs if g.centre < area.left and area.top <= g.middle < area.bottom]
    left = min((g.left for g in bare), default=area.left)
    are_labels = area.left - left < WIDEST_LABEL and len(_text_lines(bare)) > 1
    return grid.with_margin(left) if are_labels else grid


def _in_lines(pictures: Sequence[Area], glyphs: list[Glyph]) -> Iterator[Glyph]:
    """A picture the size of a number that stands in a line of text keeps its place there."""
    small = [
        own
        for own in pictures
        if own.bottom - own.top < TALLEST_IN_LINE and own.right - own.left < 3 * TALLEST_IN_LINE
    ]
    for own in small[:200]:
        level = [g for g in glyphs if own.top <= g.middle < own.bottom]
        if level and not any(own.left <= g.centre < own.right for g in level):
            yield level[len(level) // 2]._replace(text=UNREAD, left=own.left, right=own.right)


def page_rows(page: Page) -> tuple[list[Row], list[float]]:
    """From the top down; and the heights at which its pictures, and a drawing, begin."""
    glyphs, curves = with_bars(page), page.curves
    rows: list[Row] = []
    grids = find_grids(page.level, page.upright)
    for ruled in grids:
        grid = _with_labels(ruled, grids, glyphs)
        tucked = _tucked_in(glyphs, grid)
        area, own = grid.area, _inside(tucked, grid.area)
        top = next((row.top for row in rows if abs(row.top - area.top) < LEVEL), area.top)
        if table := _table(grid, top, own, [*page.pictures, *curves]):
            rows += table
            taken = set(own)
            glyphs = [g for g in tucked if g not in taken]
            # A ring round a pivot is no drawing.
            curves = [curve for curve in curves if not _cell_around(grid, curve)]
    for line in _text_lines([*glyphs, *_in_lines(page.pictures, glyphs)]):
        if phrases := _settled(_phrases(line)):
            rows.append(Row(line[0].middle - line[0].size / 2, phrases[0].start, [], phrases))
    # A pen's strokes may all be in one path.
    is_drawn = len(curves) > 2 or any(c.bottom - c.top > 2 * TALLEST_IN_LINE for c in curves)
    drawing = [min(curve.top for curve in curves)] if is_drawn else []
    rows.sort(key=lambda row: row[:2])
    return rows, [own.top for own in page.pictures] + drawing
