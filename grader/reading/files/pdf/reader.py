"""PDF with a text layer, page after page, as lines."""

import re
import threading
import zlib
from collections.abc import Iterator
from contextlib import closing, suppress
from itertools import groupby

import pypdfium2

from grader.reading.files.limits import LIMITS, refuse, within
from grader.reading.files.loose import split_lines
from grader.reading.files.pdf.annotations import flat_page
from grader.reading.files.pdf.page import Page, read_page
from grader.reading.files.pdf.rows import Row, page_rows, unwrapped
from grader.reading.source import Picture, Source, Unread, trimmed
from grader.transcript.place import Line, Place
from grader.wording import Message

PDFIUM_IN_USE = threading.Lock()
"""PDFium may be called by one thread at a time."""
Placed = list[tuple[Row, Place]]


def _check_streams(data: bytes) -> None:
    """PDFium inflates streams whole, so measure them first. Pictures are never inflated."""
    size = 0
    for match in re.finditer(rb"(?<!end)stream\r?\n", data):
        if (
            b"/Image"
            not in data[max(0, match.start() - 400) : match.start()].rpartition(b" obj")[2]
        ):
            with suppress(zlib.error):
                stream = data[match.end() : data.find(b"endstream", match.end())]
                size += len(zlib.decompressobj().decompress(stream, LIMITS["text-size"] + 1))
            within("text-size", size)


def _pages(data: bytes) -> tuple[list[Page], bool]:
    """And whether it holds more than they show: a form that PDFium cannot draw, or other files."""
    try:
        document = pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        refuse("password" if error.err_code == pypdfium2.raw.FPDF_ERR_PASSWORD else "damaged")
    with closing(document):
        within("pages", len(document))
        document.init_forms()  # So that a field is drawn with its value.
        pages, size = [], 0
        is_xfa = document.get_formtype() == pypdfium2.raw.FORMTYPE_XFA_FULL
        has_more = is_xfa or document.count_attachments() > 0
        for number in range(len(document)):
            page, undrawn = flat_page(document, number)
            has_more |= undrawn
            with closing(page), closing(page.get_textpage()) as text:
                within("cells", size := size + text.count_chars() // 3)
                pages.append(read_page(page.raw, text.raw))
    return pages, has_more


def _is_page_number(row: Row) -> bool:
    return len(row.phrases) == 1 and row.phrases[0].text.isdigit()


def _without_footers(pages: list[list[Row]]) -> None:
    """A page number, or a footer that each page repeats, would part a table that runs on."""

    def words(row: Row) -> tuple[int, str]:
        return round(row.top), re.sub(r"^\d+ | \d+$", "", " ".join(p.text for p in row.phrases))

    lasts = [rows[-1] for rows in pages if rows]
    repeated = len(lasts) > 1 and len(set(map(words, lasts))) == 1
    for k, rows in enumerate(pages):
        # The last page keeps its footer, which may name the student.
        footer = repeated and k < len(pages) - 1
        if rows and (_is_page_number(rows[-1]) or (footer and 0 < len(rows[-1].phrases) < 3)):
            rows.pop()


def _runs_on(above: list[str], row: list[str]) -> bool:
    """Whether a page's first row is only the rest of the cells that the page before cut."""
    if not row or len(above) != len(row) or row[0]:
        return False
    continued = all(over for over, own in zip(above, row, strict=True) if own)
    return continued and sum(map(bool, row)) <= len(row) / 3


def _lines(rows: Placed) -> Iterator[Line]:
    for ruled, group in groupby(rows, lambda pair: bool(pair[0].cells)):
        if ruled:
            yield from (Line(trimmed(row.cells), place) for row, place in group)
        else:
            phrases = {place: row.phrases for row, place in group}
            texts = [("  ".join(p.text for p in own), place) for place, own in phrases.items()]
            yield from split_lines(texts, phrases)


def read_pdf(file: str, data: bytes) -> Source:
    _check_streams(data)
    with PDFIUM_IN_USE:
        drawn, has_more = _pages(data)
    pages = list(map(page_rows, drawn))
    _without_footers([own for own, _ in pages])
    rows: Placed = []
    figures: set[Place] = set()
    for number, (own, tops) in enumerate(pages, 1):
        if rows and own and _runs_on(cut := rows[-1][0].cells, own[0].cells):
            cut[:] = map(unwrapped, cut, own.pop(0).cells)
        place = Place(file, "page", str(number), 0)
        rows += [(row, place._replace(row=k)) for k, row in enumerate(own, 1)]
        above = (sum(row.top < top for row in own) for top in set(tops))
        figures |= {place._replace(row=max(1, count)) for count in above}
    if not rows:
        refuse("scan")
    lines = [*_lines(rows), *(Line((), at, figure=True) for at in figures)]
    lines.sort(key=lambda line: (int(line.place.area), line.place.row))
    pictures = (Picture(file, "application/pdf", data),) if figures else ()
    unread = (Unread(file, Message("reading.beyond-pages")),) if has_more else ()
    return Source(tuple(lines), pictures, unread)
