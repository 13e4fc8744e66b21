"""What is drawn on a page, as PDFium tells it: glyphs, straight rules, pictures and curves.

Lengths are in points. The page is turned so that its text is upright, and y grows downwards.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from ctypes import byref, c_double, c_float, c_int, c_void_p
from itertools import pairwise
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix

from grader.reading.files.limits import within
from grader.reading.files.pdf.calls import bare, fill
from grader.reading.files.pdf.letters import letters
from grader.reading.files.signs import UNREAD

THICKEST_RULE, TALLEST_COVER = 3.5, 400
_box, _origin = bare("FPDFText_GetLooseCharBox"), bare("FPDFText_GetCharOrigin")
_kind, _matrix, _bounds = (bare(f"FPDFPageObj_Get{own}") for own in ("Type", "Matrix", "Bounds"))
_count, _segment, _draw_mode = (
    bare(f"FPDFPath_{own}") for own in ("CountSegments", "GetPathSegment", "GetDrawMode")
)
_bend, _point = bare("FPDFPathSegment_GetType"), bare("FPDFPathSegment_GetPoint")
_ON_PAGE = pdfium.FPDFPage_CountObjects, bare("FPDFPage_GetObject")
_IN_FORM = bare("FPDFFormObj_CountObjects"), bare("FPDFFormObj_GetObject")


class Glyph(NamedTuple):
    """`middle` is the height of a digit's middle."""

    text: str
    left: float
    right: float
    middle: float
    size: float

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def baseline(self) -> float:
        return self.middle + 0.3 * self.size


class Rule(NamedTuple):
    """A level rule is `at` a height and runs across; an upright one is the other way about."""

    at: float
    start: float
    end: float


class Area(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x < self.right and self.top <= y < self.bottom


class Page(NamedTuple):
    """`strokes` are the single slanting lines among its `curves`."""

    glyphs: list[Glyph]
    level: list[Rule]
    upright: list[Rule]
    pictures: list[Area]
    curves: list[Area]
    strokes: list[Area]


class _Paint(NamedTuple):
    """What decides whether type shows. `grounds` are dark or pictured. `covers` are white boxes,
    listed by tens of points of height; they hide what is before them in `order`."""

    grounds: list[Area]
    covers: dict[int, list[tuple[int, Area]]]
    order: dict[int | None, int]


def _area(matrix: PdfMatrix, left: float, bottom: float, right: float, top: float) -> Area:
    (x0, y0), (x1, y1) = matrix.on_point(left, bottom), matrix.on_point(right, top)
    return Area(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _placed(item: Any, outer: PdfMatrix) -> PdfMatrix:
    _matrix(item, byref(own := pdfium.FS_MATRIX()))
    return PdfMatrix.from_raw(own).multiply(outer)


def _objects(
    holder: Any, matrix: PdfMatrix, depth: int = 0
) -> Iterator[tuple[c_void_p, int, PdfMatrix]]:
    """The text, paths and pictures of a page, and of the forms inside it, as they are painted."""
    within("markup-depth", depth)
    count, nth = _IN_FORM if depth else _ON_PAGE
    within("elements", total := count(holder))
    for k in range(total):
        if (kind := _kind(item := c_void_p(nth(holder, k)))) == pdfium.FPDF_PAGEOBJ_FORM:
            yield from _objects(item, _placed(item, matrix), depth + 1)
        else:
            yield item, kind, matrix


def _outlines(path: c_void_p, matrix: PdfMatrix) -> list[list[tuple[float, float]]] | None:
    """The corners of each of its parts. None if it bends or slants anywhere."""
    parts: list[list[tuple[float, float]]] = []
    x, y, last = c_float(), c_float(), (0.0, 0.0)
    for k in range(_count(path)):
        segment = c_void_p(_segment(path, k))
        if (kind := _bend(segment)) == pdfium.FPDF_SEGMENT_BEZIERTO:
            return None
        _point(segment, byref(x), byref(y))
        point = matrix.on_point(x.value, y.value)
        if kind == pdfium.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([])
        elif abs(point[0] - last[0]) > 1 and abs(point[1] - last[1]) > 1:
            return None
        parts[-1].append(last := point)
    return parts


def _add_rule(page: Page, points: Any) -> bool:
    """Whether the points lie along one thin line, which is then a rule of the page."""
    xs, ys = zip(*points, strict=True)
    left, right, top, bottom = min(xs), max(xs), min(ys), max(ys)
    if min(right - left, bottom - top) > THICKEST_RULE:
        return False
    if right - left > bottom - top:
        page.level.append(Rule((top + bottom) / 2, left, right))
    else:
        page.upright.append(Rule((left + right) / 2, top, bottom))
    return True


def _add_path(page: Page, paint: _Paint, path: c_void_p, area: Area, outer: PdfMatrix) -> None:
    _draw_mode(path, byref(filled := c_int()), byref(stroked := c_int()))
    if (parts := _outlines(path, _placed(path, outer))) is None:
        page.curves.append(area)
        if _count(path) <= 3 and not filled.value:
            page.strokes.append(area)
    boxes = [points for points in parts or () if not _add_rule(page, points)]
    for points in boxes if stroked.value else ():
        for ends in pairwise(points):
            _add_rule(page, ends)
    if not filled.value or not (boxes or parts is None):
        return
    is_white, opacity = fill(path)
    if opacity and not is_white:
        paint.grounds.append(area)
    elif opacity == 255 and len(boxes) == 1 and area.bottom - area.top < TALLEST_COVER:
        for height in range(int(area.top // 10), int(area.bottom // 10) + 1):
            paint.covers[height].append((len(paint.order), area))


def _draw(page: Page, source: Any, upright: PdfMatrix) -> _Paint:
    """Fills in the rules, pictures and curves."""
    paint = _Paint([], defaultdict(list), {})
    left, bottom, right, top = bounds = [c_float() for _ in range(4)]
    into = [*map(byref, bounds)]
    for item, kind, outer in _objects(source, upright):
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            paint.order[item.value] = len(paint.order)
            continue
        _bounds(item, *into)
        area = _area(outer, left.value, bottom.value, right.value, top.value)
        if kind == pdfium.FPDF_PAGEOBJ_PATH:
            _add_path(page, paint, item, area, outer)
            continue
        paint.grounds.append(area)
        # Some printers draw each rule as a picture one dot high.
        if not _add_rule(page, (area[:2], area[2:])):
            page.pictures.append(area)
    return paint


def _as_shown(glyph: Glyph, handle: int, paint: _Paint) -> Glyph:
    """What a white box covers is unread: something may be drawn there, or the box be clipped."""
    for after, area in paint.covers.get(int(glyph.middle // 10), ())[-100:]:
        if area.holds(glyph.centre, glyph.middle) and after > paint.order.get(handle, after):
            return glyph._replace(text=UNREAD)
    return glyph


def read_page(source: Any, text: Any) -> Page:
    """From PDFium's handles of a page and of its text."""
    shown = list(letters(text))
    turns = Counter([own.turn for _, _, own in shown])
    cos, sin = ((1, 0), (0, 1), (-1, 0), (0, -1))[max(turns, key=turns.__getitem__, default=0)]
    page = Page([], [], [], [], [], [])
    paint = _draw(page, source, PdfMatrix(cos, sin, sin, -cos, 0, 0))
    box, x, y = pdfium.FS_RECTF(), c_double(), c_double()
    into_box, into_x, into_y = byref(box), byref(x), byref(y)
    for at, letter, (handle, size, _, is_white) in shown:
        _box(text, at, into_box)
        _origin(text, at, into_x, into_y)
        if cos == 1:
            left, baseline, right = x.value, -y.value, box.right
        else:
            left, baseline = cos * x.value + sin * y.value, sin * x.value - cos * y.value
            right = max(cos * box.right + sin * box.top, cos * box.left + sin * box.bottom)
        right = right if right > left else left
        if 3 * size <= right - left:  # A bitmap font's stated size says nothing of its glyphs'.
            size = 2 * (right - left) or 1
        middle = baseline - 0.3 * size
        if not is_white or any(area.holds(left, middle) for area in paint.grounds[-2000:]):
            # Twice as quick as the class's own constructor.
            glyph = tuple.__new__(Glyph, (letter, left, right, middle, size))
            page.glyphs.append(_as_shown(glyph, handle, paint) if paint.covers else glyph)
    return page
