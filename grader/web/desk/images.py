"""A student's pictures and pages, drawn afresh in a worker: none of their bytes reach the page."""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from typing import Any, NamedTuple

from grader.reading.source import Picture

PDF = "application/pdf"
WIDTH = 1400
MOST_PIXELS = 80_000_000
MOST_PAGES = 60
_ORIENTATION, _ON_ITS_SIDE = 0x0112, (5, 6, 7, 8)
# A row of the page that is less like the line than this is some other row.
LEAST_LIKENESS = 0.5
Size = tuple[int, int]


class Box(NamedTuple):
    """In shares of the page, from its top left corner."""

    left: float
    top: float
    right: float
    bottom: float


def _image(picture: Picture) -> Any:
    from grader.reading.pictures.frames import undecoded

    image = undecoded(picture.data)
    if image.width * image.height > MOST_PIXELS:
        raise ValueError("too many pixels")
    return image


def _document(picture: Picture) -> Any:
    from grader.reading.pictures.frames import pdf_document

    return pdf_document(picture.data)


def _sizes(picture: Picture) -> list[Size]:
    if picture.media_type == PDF:
        document = _document(picture)
        pages = map(document.get_page_size, range(min(len(document), MOST_PAGES)))
        return [(WIDTH, round(WIDTH * height / width)) for width, height in pages]
    image = _image(picture)
    turned = image.getexif().get(_ORIENTATION) in _ON_ITS_SIDE
    return [image.size[::-1] if turned else image.size]


def sizes(pictures: Sequence[Picture]) -> list[list[Size]]:
    """Of each one's pages. One that cannot be drawn, such as a chart, has none."""
    found: list[list[Size]] = []
    for picture in pictures:
        found.append([])
        # Each decoder has its own errors, and the file can still be downloaded.
        with suppress(Exception):
            found[-1] = _sizes(picture)
    return found


def jpeg(picture: Picture, page: int) -> bytes:
    """Empty if it cannot be drawn."""
    from PIL import Image, ImageOps

    with suppress(Exception):
        if picture.media_type == PDF:
            own = _document(picture)[page]
            width, height = own.get_size()
            image = own.render(scale=min(WIDTH / width, 8 * WIDTH / height)).to_pil()
        else:
            (image := _image(picture)).thumbnail((2 * WIDTH, 2 * WIDTH))
            clear = ImageOps.exif_transpose(image).convert("RGBA")
            image = Image.alpha_composite(Image.new("RGBA", clear.size, "white"), clear)
        image.convert("RGB").save(stream := io.BytesIO(), "JPEG", quality=85)
        return stream.getvalue()
    return b""


def _signs(text: str) -> str:
    return re.sub(r"[\W_]", "", text)[:200]


def _around(boxes: Sequence[Box]) -> Box:
    left, top, right, bottom = zip(*boxes, strict=True)
    return Box(min(left), min(top), max(right), max(bottom))


def _on_page(page: Any, edges: Sequence[float]) -> Box:
    (x, y, far_x, far_y), (left, bottom, right, top) = page.get_bbox(), edges
    width, height = far_x - x, far_y - y
    return Box(
        (left - x) / width, (far_y - top) / height, (right - x) / width, (far_y - bottom) / height
    )


def _rows(page: Any) -> list[tuple[str, Box]]:
    """The page's letters and digits, row by row."""
    text = page.get_textpage()
    glyphs = [
        (_on_page(page, text.get_charbox(k)), sign)
        for k in range(text.count_chars())
        if (sign := _signs(text.get_text_range(k, 1)))
    ]
    rows: list[list[tuple[Box, str]]] = []
    floor = -1.0
    for box, sign in sorted(glyphs, key=lambda own: own[0].top):
        if box.top > floor:
            rows.append([])
        rows[-1].append((box, sign))
        floor = max(floor, box.bottom)
    return [("".join(s for _, s in sorted(row)), _around([b for b, _ in row])) for row in rows]


def _largest_picture(page: Any) -> Box | None:
    import pypdfium2.raw

    images = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE], max_depth=1)
    boxes = [_on_page(page, (getattr(o, "get_bounds", None) or o.get_pos)()) for o in images]
    return max(boxes, key=lambda b: (b.right - b.left) * (b.bottom - b.top), default=None)


def _box_for(text: str, depth: float, rows: Sequence[tuple[str, Box]]) -> Box | None:
    like = [SequenceMatcher(None, _signs(text), row).ratio() for row, _ in rows]
    best = max(range(len(rows)), key=lambda k: like[k] - abs(k / len(rows) - depth) / 2)
    return rows[best][1] if like[best] >= LEAST_LIKENESS else None


def boxes_of(picture: Picture, page: int, lines: Sequence[tuple[str, float]]) -> list[Box | None]:
    """Where each line stands on a PDF's page. Each comes with how far down the page's lines it
    is, which chooses among rows that look alike."""
    with suppress(Exception):
        if not (own := _document(picture)[page]).get_rotation():
            rows = _rows(own)
            return [_box_for(text, depth, rows) for text, depth in lines]
    return [None] * len(lines)


def box_of(picture: Picture, page: int, lines: Sequence[tuple[str, float]]) -> Box | None:
    """Around all of these lines; with no lines, around the page's picture."""
    if lines:
        found = [box for box in boxes_of(picture, page, lines) if box]
        return _around(found) if found else None
    with suppress(Exception):
        own = _document(picture)[page]
        return None if own.get_rotation() else _largest_picture(own)
    return None
