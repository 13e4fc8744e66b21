"""Documents as PDF."""

import io
import threading
from collections import deque
from collections.abc import Iterable, Sequence
from typing import Any

from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from grader.render.document import (
    Block,
    Document,
    Figure,
    Heading,
    Link,
    Paragraph,
    Strong,
    System,
    Table,
    Together,
)
from grader.render.output.pdf_figure import Drawing
from grader.render.output.pdf_parts import Equations, grids
from grader.render.output.pdf_pen import (
    FONTS,
    colour,
    glyphs,
    ink,
    measured,
    paragraph,
    printable,
    write,
)

# The text encoding of streams only makes files larger and slower to write.
rl_config.useA85 = 0

# ReportLab's fonts keep state, and a caller's executor may be made of threads.
_FONTS_IN_USE = threading.Lock()

MARGIN = 56.0
WIDTH, HEIGHT = A4[0] - 2 * MARGIN, A4[1] - 2 * MARGIN


def _style(
    size: float, before: float, after: float, face: str = "regular", **more: Any
) -> ParagraphStyle:
    settings: dict[str, Any] = {"textColor": ink("ink"), "leading": size * 1.38} | more
    return ParagraphStyle(
        "", fontName=FONTS[face], fontSize=size, spaceBefore=before, spaceAfter=after, **settings
    )


_STYLES = {
    1: _style(18, 0, 5, "strong", leading=22),
    2: _style(13, 13, 4, "strong", textColor=colour("#1f4e79")),
    3: _style(10.5, 7, 2, "strong"),
    "body": _style(10, 1, 4),
    "item": _style(10, 0, 3, leftIndent=14),
    "small": _style(8.5, 0, 4, textColor=ink("faint")),
    "formula": _style(11, 1, 3, leftIndent=Equations.INDENT - 8),
    "box": _style(
        10.5, 10, 11, backColor=colour("#eef4fa"), borderPadding=6, leftIndent=6, rightIndent=6
    ),
}


class _Line(Flowable):
    """Text that needs no wrapping, which is most headings, spared the cost of a Paragraph."""

    def __init__(self, block: Heading | Paragraph, style: ParagraphStyle) -> None:
        super().__init__()
        self.style, self.width, self.height = style, WIDTH, style.leading
        text = block.text
        self.text = Strong(text) if isinstance(block, Heading) and isinstance(text, str) else text

    def draw(self) -> None:
        self.canv.setFillColor(self.style.textColor)
        size = self.style.fontSize
        write(self.canv, [(self.text, self.style.leftIndent, self.height - size)], size)


def _flowables(block: Block) -> list[Flowable]:
    if isinstance(block, Together):
        return [flowable for inner in block.blocks for flowable in _flowables(inner)]
    if isinstance(block, Table):
        return list(grids(block, WIDTH))
    if isinstance(block, System):
        step = 40
        parts = (block.rows[k : k + step] for k in range(0, len(block.rows), step))
        return [Equations(System(rows, block.braced), WIDTH) for rows in parts]
    if isinstance(block, Figure):
        return [Drawing(block)]
    if isinstance(block, Link):
        # Imported here: ReportLab's barcodes are slow to load, and most papers have no link.
        from grader.render.output.pdf_link import Scannable

        return [Scannable(block, WIDTH, _STYLES["body"])]
    style = _STYLES[block.level if isinstance(block, Heading) else block.style]
    short = measured(block.text)[1] * style.fontSize * 1.06 < WIDTH - style.leftIndent
    return [_Line(block, style) if short and not style.backColor else paragraph(block.text, style)]


def _groups(blocks: Sequence[Block]) -> list[list[Flowable]]:
    """What stays together: a heading joins whatever follows it."""
    groups: list[list[Flowable]] = [[]]
    for block in blocks:
        groups[-1] += _flowables(block)
        if not isinstance(block, Heading):
            groups.append([])
    return groups


def _size(flowable: Flowable) -> tuple[float, float]:
    """Breaking a paragraph into lines is slow, so it is done once."""
    if not hasattr(flowable, "blPara"):
        return flowable.wrap(WIDTH, HEIGHT)
    return flowable.width, flowable.height


def _height(group: Iterable[Flowable]) -> float:
    return sum(_size(f)[1] + f.getSpaceBefore() + f.getSpaceAfter() for f in group)


class _Pages:
    def __init__(self, canvas: Canvas, document: Document) -> None:
        self.canvas, self.document = canvas, document
        self.left, self.number = HEIGHT, 1

    def turn(self) -> None:
        if not self.document.one_page:
            canvas = self.canvas
            canvas.setFont(FONTS["regular"], 8)
            canvas.setFillColor(ink("faint"))
            canvas.drawString(MARGIN, MARGIN - 24, printable(self.document.title[:100]))
            canvas.drawRightString(MARGIN + WIDTH, MARGIN - 24, str(self.number))
        self.canvas.showPage()
        self.left, self.number = HEIGHT, self.number + 1

    def put(self, flowable: Flowable) -> None:
        width, height = _size(flowable)
        self.left -= height + (flowable.getSpaceBefore() if self.left < HEIGHT else 0)
        indent = (WIDTH - width) / 2 if isinstance(flowable, Drawing) else 0
        flowable.drawOn(self.canvas, MARGIN + indent, MARGIN + self.left)
        self.left -= flowable.getSpaceAfter()

    def flow(self, group: list[Flowable]) -> None:
        if len(group) == 1 and isinstance(group[0], Drawing):
            group[0].squeeze(self.left - group[0].getSpaceBefore() - group[0].getSpaceAfter() - 1)
        if self.left < _height(group) <= HEIGHT * 0.8 or self.left < 30:
            self.turn()
        waiting = deque(group)
        while waiting:
            flowable = waiting.popleft()
            room = self.left - flowable.getSpaceBefore()
            if _size(flowable)[1] <= room:
                self.put(flowable)
            elif parts := flowable.split(WIDTH, room):
                for part in parts:
                    part.wrap(WIDTH, HEIGHT)
                self.put(parts[0])
                waiting.extendleft(reversed(parts[1:]))
            elif self.left == HEIGHT:
                self.put(flowable)
            else:
                self.turn()
                waiting.appendleft(flowable)

    def draw(self) -> None:
        groups = [group for group in _groups(self.document.blocks) if group]
        if self.document.one_page:
            everything = [flowable for group in groups for flowable in group]
            scale = min(1, HEIGHT / _height(everything))
            self.canvas.translate(MARGIN * (1 - scale), (MARGIN + HEIGHT) * (1 - scale))
            self.canvas.scale(scale, scale)
            for flowable in everything:
                self.put(flowable)
        else:
            for group in groups:
                self.flow(group)
        self.turn()


def unprintable(text: str) -> bool:
    """Whether a PDF would show a question mark for some of its characters."""
    with _FONTS_IN_USE:
        return printable(text).count("?") > text.count("?")


def to_pdf(documents: Document | Iterable[Document]) -> bytes:
    """One file, each document from a new page. The same input gives the same bytes."""
    with _FONTS_IN_USE:
        glyphs()
        stream = io.BytesIO()
        canvas = Canvas(stream, A4, invariant=1, initialFontName=FONTS["regular"])  # type: ignore[arg-type]
        canvas.setCreator("lp-grader")
        canvas.setAuthor("")
        canvas.setSubject("")
        for count, document in enumerate(
            [documents] if isinstance(documents, Document) else documents
        ):
            if not count:
                canvas.setTitle(document.title)
            _Pages(canvas, document).draw()
        canvas.save()
    return stream.getvalue()
