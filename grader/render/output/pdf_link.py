"""A link as a ReportLab flowable: its QR code, with its words and address beside it."""

from itertools import groupby

from reportlab.graphics.barcode.qrencoder import QRCode, QRErrorCorrectLevel
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable

from grader.render.document import Link, Strong
from grader.render.output.pdf_pen import colour, paragraph

MODULE = 2.0
"""The side of one square of the code: 0.7 mm, which a phone reads from an office printer."""
QUIET = 4 * MODULE


class Scannable(Flowable):
    def __init__(self, link: Link, room: float, style: ParagraphStyle) -> None:
        super().__init__()
        code = QRCode(None, QRErrorCorrectLevel.M)
        code.addData(link.address)
        code.make()
        self.address, self.modules = link.address, code.modules
        self.side = len(self.modules) * MODULE
        self.indent = self.side + 2 * QUIET
        self.lines = [paragraph(text, style) for text in (link.text, Strong(link.address))]
        self.words_height = sum(line.wrap(room - self.indent, 10_000)[1] for line in self.lines)
        self.width, self.height = room, max(self.side, self.words_height)
        self.spaceBefore = self.spaceAfter = QUIET

    def _draw_code(self) -> None:
        """One path, so that no viewer shows seams between the squares."""
        path = self.canv.beginPath()
        for down, row in enumerate(self.modules, 1):
            left = 0.0
            for is_dark, run in groupby(row):
                width = len(list(run)) * MODULE
                if is_dark:
                    path.rect(left, self.height - down * MODULE, width, MODULE)
                left += width
        self.canv.setFillColor(colour("#000000"))
        self.canv.drawPath(path, stroke=0, fill=1)

    def draw(self) -> None:
        self._draw_code()
        top = (self.height + self.words_height) / 2
        for line in self.lines:
            top -= line.height
            line.drawOn(self.canv, self.indent, top)
        self.canv.linkURL(self.address, (0, 0, self.width, self.height), relative=1)
