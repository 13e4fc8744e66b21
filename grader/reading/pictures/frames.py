"""A picture's bytes to images: a photo is one frame, and a PDF has its scans and screenshots."""

import hashlib
import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby
from math import sqrt
from typing import Any, NamedTuple

import pypdfium2
from PIL import Image, ImageDraw, ImageOps
from pypdfium2 import raw

from grader.reading.pictures.limits import LIMITS, MEGAPIXEL, WORKING_PIXELS, refuse, within
from grader.reading.source import Picture
from grader.transcript.place import Crop

FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "BMP", "TIFF", "AVIF", "HEIF")
PDF = "application/pdf"
# In points. Anything smaller is a logo or a formula.
LEAST_WIDTH, LEAST_HEIGHT = 70, 25
FRAME_COLOUR = "#d97706"
PAGE_SCALE = 2.5
# A pen on a tablet leaves curves of many segments; a ruled table has lines and rectangles.
STROKE_SEGMENTS, LEAST_STROKES = 8, 50


class Frame(NamedTuple):
    """`page` counts from 1, and is 0 outside a PDF. `below` counts the typed lines over it."""

    image: Callable[[], Image.Image]
    page: int = 0
    below: int = 0


def digest(picture: Picture) -> str:
    return hashlib.sha256(picture.data).hexdigest()


def undecoded(data: bytes) -> Image.Image:
    """In any of `FORMATS` that this install can read. No pixel is decoded yet."""
    with suppress(ImportError):
        from pillow_heif import register_heif_opener

        register_heif_opener()
    Image.init()
    return Image.open(io.BytesIO(data), formats=[name for name in FORMATS if name in Image.OPEN])


def opened(data: bytes) -> Image.Image:
    """The right way up by its own word, on a ground, and no larger than is worked with."""
    try:
        image = undecoded(data)
    except Image.DecompressionBombError:
        refuse("megapixels")
    within("megapixels", image.width * image.height / MEGAPIXEL)
    shrink = min(1.0, sqrt(WORKING_PIXELS / (image.width * image.height)))
    size = max(1, int(image.width * shrink)), max(1, int(image.height * shrink))
    image.draft("RGB", size)
    if image.mode.startswith("I;16"):
        image = image.point(lambda value: value / 256)
    image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail(size)
    image = ImageOps.exif_transpose(image)
    if image.mode == "RGBA":
        # Light type on nothing was copied from a dark theme. A light sheet has dark type too.
        shades = image.convert("L").histogram(
            image.getchannel("A").point(lambda a: 255 * (a > 127))
        )
        ground = "black" if 1000 * sum(shades[:160]) < sum(shades) else "white"
        image = Image.alpha_composite(Image.new("RGBA", image.size, ground), image)
    return image.convert("RGB")


def pdf_document(data: bytes) -> Any:
    """One whose pages are drawn with what was typed into their form fields."""
    document = pypdfium2.PdfDocument(data)
    document.init_forms()
    return document


def _rendered(page: Any, bounds: Sequence[float], scale: float) -> Image.Image:
    left, bottom, right, top = bounds
    x0, y0, x1, y1 = page.get_bbox()
    margins = [max(0.0, own) for own in (left - x0, bottom - y0, x1 - right, y1 - top)]
    turns = page.get_rotation() // 90
    margins = margins[turns:] + margins[:turns]
    scale = min(scale, sqrt(WORKING_PIXELS / ((right - left) * (top - bottom))))
    image: Image.Image = page.render(scale=scale, crop=margins).to_pil().convert("RGB")
    return image


def _bounds(thing: Any) -> tuple[float, ...]:
    """On the page, though the thing may stand inside forms."""
    bounds = tuple(thing.get_bounds())
    while thing := thing.container:
        bounds = thing.get_matrix().on_rect(*bounds)
    return bounds


def _page_frames(page: Any, number: int) -> Iterator[Frame]:
    text = page.get_textpage()
    baselines = {round(text.get_rect(k)[1] / 6) * 6 for k in range(text.count_rects())}
    things = list(page.get_objects(filter=[raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_PATH]))
    images = [thing for thing in things if thing.type == raw.FPDF_PAGEOBJ_IMAGE]
    strokes = sum(raw.FPDFPath_CountSegments(thing) > STROKE_SEGMENTS for thing in things)
    largest = max((w * h for w, h in (image.get_px_size() for image in images)), default=0)
    if largest > MEGAPIXEL * LIMITS["megapixels"]:
        yield Frame(partial(refuse, "megapixels"), number)
        return
    if strokes >= LEAST_STROKES or (images and not baselines):
        yield Frame(partial(_rendered, page, page.get_bbox(), PAGE_SCALE), number, len(baselines))
        return
    placed = sorted(((_bounds(own), own) for own in images), key=lambda pair: -pair[0][3])
    for (left, bottom, right, top), image in placed:
        if right - left >= LEAST_WIDTH and top - bottom >= LEAST_HEIGHT:
            # Twice its own size, as its pixels and those of the page do not meet exactly.
            scale = 2 * max(image.get_px_size()) / max(right - left, top - bottom)
            draw = partial(_rendered, page, (left, bottom, right, top), scale)
            yield Frame(draw, number, sum(line >= top for line in baselines))


def frames(picture: Picture) -> Iterator[Frame]:
    """In the order of reading. Nothing is decoded until a frame's `image` is called."""
    if picture.media_type != PDF:
        yield Frame(partial(opened, picture.data))
        return
    document = pdf_document(picture.data)
    for k in range(len(document)):
        # Stamps and pen strokes become a part of the page, once it is loaded again.
        if raw.FPDFPage_Flatten(page := document[k], raw.FLAT_NORMALDISPLAY) == raw.FLATTEN_SUCCESS:
            page.close()
            page = document[k]
        yield from _page_frames(page, k + 1)


def turned(image: Image.Image, angle: float) -> Image.Image:
    blank = "white" if image.mode == "RGB" else 0
    return image.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=blank)


def cut_out(crops: Sequence[Crop], pictures: Sequence[Picture]) -> Iterator[Image.Image]:
    """Each crop in a frame, with a little of what stands round it."""
    by_digest = {digest(picture): picture for picture in pictures}
    for (picture, number, angle), own in groupby(crops, lambda crop: crop[:3]):
        whole = turned(list(frames(by_digest[picture]))[number].image(), angle)
        for box in (crop.box for crop in own):
            margin = min(box.height, 40)
            left, top = max(0, box.left - 3 * margin), max(0, box.top - margin)
            ends = min(whole.width, box.right + 3 * margin), min(whole.height, box.bottom + margin)
            piece = whole.crop((left, top, *ends))
            edges = (
                box.left - left - 5,
                box.top - top - 5,
                box.right - left + 4,
                box.bottom - top + 4,
            )
            ImageDraw.Draw(piece).rectangle(edges, outline=FRAME_COLOUR, width=2)
            yield piece
