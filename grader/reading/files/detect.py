"""Choosing a reader by a file's content, whatever its name says."""

import io
import re
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

from grader.errors import InputError
from grader.reading.files.decoding import decode
from grader.reading.files.figures import Figures
from grader.reading.files.flow import flow_source
from grader.reading.files.limits import refuse, within
from grader.reading.source import Picture, Source, Unread, joined
from grader.transcript.embedded import embedded_json, is_page
from grader.transcript.loading import is_transcript, load_transcript
from grader.wording import Message

if TYPE_CHECKING:
    from grader.reading.files.archive import Budget

ZIP = b"PK\x03\x04"
OLE = b"\xd0\xcf\x11\xe0"
_NOTEBOOK = re.compile(r'\s*\{\s*"(?:cells|metadata|nbformat\w*)"\s*:')
# Text that is a program's own record of a document: XML other than a page, MHTML, PostScript.
_ENCODED = re.compile(
    r"(?is)\s*+(?:(?!.{0,2000}<html)<(?:\?xml|svg|\w+:\w+\s+xmlns)\b|%!PS"
    r"|(?:[\w-]+:[^\n]*\n){0,9}MIME-Version:)"
)
_PHOTOS = {
    rb"\x89PNG": "image/png",
    rb"\xff\xd8\xff": "image/jpeg",
    rb"GIF8[79]a": "image/gif",
    rb"RIFF....WEBP": "image/webp",
    rb"BM....\0\0\0\0": "image/bmp",
    rb"II\*\0|MM\0\*": "image/tiff",
    rb"....ftyp(?:hei|mif|avif)": "image/heic",
}


def _not_in_a_browser(cause: str) -> None:
    """For a reader that needs a compiled library."""
    if sys.platform == "emscripten":
        raise InputError(Message(cause))


def _read_zip(file: str, data: bytes, budget: "Budget | None", depth: int, hidden: bool) -> Source:
    from grader.reading.files.archive import Archive, Budget, is_litter

    within("nesting", depth)
    budget = budget or Budget()
    archive = Archive(data, budget)
    names = sorted(archive.entries, key=natural)
    if part := next((n for n in names if re.fullmatch(r"word/document\d*\.xml", n)), None):
        from grader.reading.files.word import read_word

        sheets = (n for n in names if re.fullmatch(r"word/embeddings/.*\.xlsx?", n))
        embedded = [_read(file, archive.read(name), budget, depth + 1) for name in sheets]
        return joined([read_word(file, archive, part), *embedded])
    if "xl/workbook.xml" in names:
        from grader.reading.files.excel import read_xlsx

        return read_xlsx(file, archive, hidden=hidden)
    if "mimetype" in names and "META-INF/manifest.xml" in names:
        from grader.reading.files.open_document import read_open_document

        return read_open_document(file, archive, hidden=hidden)
    if "[Content_Types].xml" in names or any(name.endswith(".iwa") for name in names):
        refuse("unknown-type")
    inner = (name for name in names if not is_litter(name))
    sources = []
    for name in inner:
        sources.append(_guarded(f"{file}/{name}", archive.read(name), budget, depth + 1))
        budget.cells += sum(len(line.cells) + 1 for line in sources[-1].lines)
        within("cells", budget.cells // 2)
    return joined(sources)


def _read_text(file: str, text: str) -> Source:
    if _ENCODED.match(text):
        refuse("unknown-type")
    page = re.match(
        r"(?i)\s*<(?:!doctype|html|head|body|meta|div|p|h\d|pre|table|span|\?xml)\b", text
    )
    if page or re.search(r"(?i)<table\b|</p>", text):
        from grader.reading.files.html import read_html

        return read_html(file, text, markdown=not page)
    within("cells", max(len(text) // 12, text.count("\n")))
    figures = Figures()
    return flow_source([figures.linked(text)], file, figures, marked_up=True)


def _read_transcript(file: str, text: str) -> Source:
    try:
        own = embedded_json(text) if is_page(text) else text
        return Source(transcripts=(load_transcript(own),))
    except InputError as error:
        field, cause = error.place[0], error.cause
        fault = Message("transcript.fault", {"field": field, "cause": cause})
        return Source(unread=(Unread(file, fault),))


def _read_compound(file: str, data: bytes, hidden: bool) -> Source:
    """Word's and Excel's old files, either of which may hold the other."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        is_locked, is_word = map(container.exists, ("EncryptedPackage", "WordDocument"))
    if is_locked:
        refuse("password")
    if is_word:
        _not_in_a_browser("site.old-word")
        try:
            from grader.reading.files.old_word import read_doc
        except ImportError:
            refuse("no-old-word")
        return read_doc(file, data)
    from grader.reading.files.excel import read_xls

    return read_xls(file, data, hidden=hidden)


def _read(
    file: str, data: bytes, budget: "Budget | None", depth: int, hidden: bool = False
) -> Source:
    within("file-size", len(data))
    if not data.strip():
        refuse("empty")
    if data.startswith(ZIP):
        return _read_zip(file, data, budget, depth, hidden)
    if b"%PDF-" in data[:1024]:
        _not_in_a_browser("site.pdf")
        from grader.reading.files.pdf.reader import read_pdf

        return read_pdf(file, data)
    if data.startswith(OLE):
        return _read_compound(file, data, hidden)
    for magic, media_type in _PHOTOS.items():
        if re.match(magic, data, re.DOTALL):
            unread = Unread(file, Message("reading.photo"))
            return Source(pictures=(Picture(file, media_type, data),), unread=(unread,))
    if data.startswith((b"Rar!", b"7z\xbc\xaf", b"\x1f\x8b")):
        refuse("other-archive")
    if data.startswith(b"{\\rtf"):
        from grader.reading.files.rich_text import read_rtf

        return read_rtf(file, data)
    text = decode(data)
    if is_page(text) or is_transcript(text):
        return _read_transcript(file, text)
    if _NOTEBOOK.match(text) and '"cell_type"' in text:
        from grader.reading.files.notebook import as_markdown

        text = as_markdown(text)
    return _read_text(file, text)


def _guarded(
    file: str, data: bytes, budget: "Budget | None", depth: int, hidden: bool = False
) -> Source:
    try:
        return _read(file, data, budget, depth, hidden)
    except InputError as error:
        cause = error.cause if isinstance(error.cause, Message) else Message("reading.damaged")
    except Exception:
        # Each parser has its own errors for a broken file, and none may stop a batch.
        cause = Message("reading.damaged")
    scanned = (Picture(file, "application/pdf", data),) * (cause.key == "reading.scan")
    return Source(pictures=scanned, unread=(Unread(file, cause),))


def natural(name: str) -> list[str]:
    """A key that sorts part2 before part10."""
    return [piece.zfill(12) if piece.isdigit() else piece for piece in re.split(r"(\d+)", name)]


def read_files(files: Iterable[tuple[str, bytes]], *, hidden: bool = False) -> Source:
    """One submission. A file that cannot be read is listed in `Source.unread`, with the cause.

    With `hidden`, a spreadsheet's hidden sheets, rows and columns are read too, as a roster needs.
    """
    return joined(_guarded(name, data, None, 1, hidden) for name, data in files)
