"""A student's files as they are shown: pages, pictures, tables and lines, with spots marked."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from statistics import mode
from typing import NamedTuple

from grader.course.inbox.files import Handed
from grader.course.sitting import Sitting
from grader.reading.files.limits import LIMITS
from grader.reading.source import Picture
from grader.transcript.place import Line, Place
from grader.web.desk import images
from grader.web.desk.images import PDF, Box
from grader.web.desk.spots import Spots

MOST_LINES = 1500
MOST_PICTURES = 60
# Smaller pictures are formulas and bullets.
LEAST_DRAWING = 120


@dataclass
class Image:
    """`page` counts a PDF's from 1, and is 0 for a picture. `box` is the spot in a `marked` one."""

    address: str
    size: images.Size
    picture: Picture
    page: int
    marked: bool = False
    box: Box | None = None


class Block(NamedTuple):
    """A table or a line, by its lines' positions; or a picture; or the title of a page or sheet."""

    kind: str
    lines: Sequence[int] = ()
    image: Image | None = None
    place: Place | None = None
    width: int = 1
    marked: bool = False


@dataclass
class Shown:
    """One file. `pages` are a PDF's own, and `loose` are pictures whose place is not known."""

    name: str
    pages: list[Image] = field(default_factory=list)
    loose: list[Image] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)


def pictures_of(file: Handed, sitting: Sitting) -> list[Picture]:
    """A PDF is a picture of itself, whether or not it has any."""
    found = [picture for picture in sitting.source(file).pictures if picture.data]
    data = b"" if file.refusal or any(p.media_type == PDF for p in found) else file.read()
    is_pdf = b"%PDF-" in data[:1024] and len(data) <= LIMITS["file-size"]
    return [*[Picture(file.name, PDF, data)] * is_pdf, *found][:MOST_PICTURES]


def _images(file: Handed, sitting: Sitting) -> Iterator[Image]:
    pictures = pictures_of(file, sitting)
    sizes = sitting.batch.executor.submit(images.sizes, pictures).result() if pictures else []
    for at, (picture, own) in enumerate(zip(pictures, sizes, strict=True)):
        for k, size in enumerate(own):
            page = k + 1 if picture.media_type == PDF else 0
            yield Image(f"/picture/{file.digest}/{at}/{k}", size, picture, page)


def _is_row(line: Line) -> bool:
    return len(line.cells) > 1 or (bool(line.cells) and line.place.kind in ("table", "sheet"))


def _blocks(lines: Sequence[Line], own: Sequence[int], placed: list[Image]) -> Iterator[Block]:
    """`placed` loses each picture that finds its line."""
    for _, group in groupby(own, lambda at: lines[at].place[1:3]):
        area = list(group)
        if (place := lines[area[0]].place).kind in ("page", "sheet"):
            yield Block("title", place=place)
        for is_table, run in groupby(area, lambda at: _is_row(lines[at])):
            positions = list(run)
            if is_table:
                yield Block("table", positions, width=max(len(lines[at].cells) for at in positions))
            for at in () if is_table else positions:
                here = [
                    i for i in placed if lines[at].figure and i.picture.place == lines[at].place
                ]
                placed[:] = [image for image in placed if not any(image is i for i in here)]
                yield from (Block("image", [at], image) for image in here)
                if lines[at].text or (lines[at].figure and not here):
                    yield Block("line" if lines[at].text else "figure", [at])


def lines_on_page(lines: Sequence[Line], file: str, page: int) -> dict[int, tuple[str, float]]:
    """By position, each one's text and how far down the page's lines it is."""
    own = {at: x for at, x in enumerate(lines) if x.place[:3] == (file, "page", str(page))}
    last = max([1, *(line.place.row for line in own.values())])
    return {at: (line.text, (line.place.row - 1) / last) for at, line in own.items() if line.text}


def _mark_page(shown: Shown, lines: Sequence[Line], spots: Sequence[int], sitting: Sitting) -> None:
    area = mode(lines[at].place.area for at in spots)
    if page := next((image for image in shown.pages if str(image.page) == area), None):
        wanted = [x for at, x in lines_on_page(lines, shown.name, page.page).items() if at in spots]
        found = sitting.batch.executor.submit(images.box_of, page.picture, page.page - 1, wanted)
        page.marked, page.box = True, found.result()


def _squareness(image: Image) -> float:
    """A drawing is nearer a square than a statement or a table is."""
    return min(image.size) / max(image.size)


def _with_pictures_marked(shown: Shown, spots: Spots) -> Iterator[Block]:
    """Where it is not known which picture stands at the spot, all that may are put there."""
    for block in shown.blocks:
        at_spot = block.kind in ("image", "figure") and block.lines[0] in spots
        own = [block.image] if block.image else []
        if at_spot and not own:
            large = (image for image in shown.loose if min(image.size) >= LEAST_DRAWING)
            own = sorted(large, key=_squareness, reverse=True)
            shown.loose = [image for image in shown.loose if min(image.size) < LEAST_DRAWING]
        for image in own:
            image.marked = at_spot
        yield from [Block("image", block.lines, image) for image in own] or [block]


def _mark_largest(blocks: Sequence[Block]) -> None:
    """Of pictures that stand together, the largest is the drawing and the others are its legend."""
    for _, run in groupby(blocks, lambda block: block.kind):
        together = [block.image for block in run if block.image]
        if sum(image.marked for image in together) == 1:
            largest = max(together, key=lambda image: image.size[0] * image.size[1])
            for image in together:
                image.marked = image is largest


def shown_files(
    files: Sequence[Handed], lines: Sequence[Line], spots: Spots, sitting: Sitting
) -> Mapping[str, Shown]:
    """Of a very long work, the lines around the first spot."""
    start = max(0, min(spots, default=0) - MOST_LINES // 2)
    kept = range(start, min(len(lines), start + MOST_LINES))
    every = [image for file in files for image in _images(file, sitting)]
    names = [*(lines[at].place.file for at in kept), *(image.picture.file for image in every)]
    found = {name: Shown(name) for name in dict.fromkeys(names)}
    for name, shown in found.items():
        shown.pages = [image for image in every if image.picture.file == name and image.page]
        if not shown.pages:
            shown.loose = [image for image in every if image.picture.file == name]
        own = [at for at in kept if lines[at].place.file == name]
        shown.blocks = [
            block._replace(
                marked=block.kind in ("table", "line") and bool(spots.keys() & block.lines)
            )
            for block in _blocks(lines, own, shown.loose)
        ]
        shown.blocks = list(_with_pictures_marked(shown, spots))
        _mark_largest(shown.blocks)
        if shown.pages and (here := [at for at in own if at in spots]):
            _mark_page(shown, lines, here, sitting)
    return found
