"""A simulated work as a Word, Excel or PDF file. In the text given, tabs part a table's cells."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from html import escape
from itertools import groupby

from grader.render.document import Block, Document, Paragraph, table_of
from grader.simulation.textbooks import Grid

_SCHEMAS = "http://schemas.openxmlformats.org"
_WORD = f"{_SCHEMAS}/wordprocessingml/2006/main"
_PACKAGE = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Override '
        'PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument'
        '.wordprocessingml.document.main+xml"/></Types>'
    ),
    "_rels/.rels": (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships"><Relationship Id="r1" '
        f'Type="{_SCHEMAS}/officeDocument/2006/relationships/officeDocument" '
        'Target="word/document.xml"/></Relationships>'
    ),
}


def _blocks(text: str) -> Iterator[str | Grid]:
    """Each line of prose, and each table."""
    for tabbed, lines in groupby(text.splitlines(), lambda line: "\t" in line):
        if tabbed:
            yield [line.split("\t") for line in lines]
        else:
            yield from filter(None, lines)


def _paragraph(text: str) -> str:
    return f'<w:p><w:r><w:t xml:space="preserve">{escape(text)}</w:t></w:r></w:p>'


def _word_block(block: str | Grid) -> str:
    if isinstance(block, str):
        return _paragraph(block)
    width = max(map(len, block))
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    rules = "".join(f'<w:{side} w:val="single" w:sz="4"/>' for side in sides)
    columns = f'<w:gridCol w:w="{9000 // width}"/>' * width
    rows = (
        "".join(f"<w:tc>{_paragraph(cell)}</w:tc>" for cell in (*row, *[""] * (width - len(row))))
        for row in block
    )
    return (
        f"<w:tbl><w:tblPr><w:tblBorders>{rules}</w:tblBorders></w:tblPr>"
        f"<w:tblGrid>{columns}</w:tblGrid><w:tr>{'</w:tr><w:tr>'.join(rows)}</w:tr></w:tbl><w:p/>"
    )


def word_file(text: str) -> bytes:
    """Written here, so that the demo needs no library that some systems lack."""
    body = "".join(map(_word_block, _blocks(text)))
    document = f'<w:document xmlns:w="{_WORD}"><w:body>{body}</w:body></w:document>'
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, part in (*_PACKAGE.items(), ("word/document.xml", document)):
            archive.writestr(zipfile.ZipInfo(name), part)
    return stream.getvalue()


def excel_file(text: str) -> bytes:
    """Whole numbers are stored as numbers, and all else as text, as a careful student has it."""
    from grader.render.output.workbook import new_workbook

    stream = io.BytesIO()
    with new_workbook(stream) as book:
        sheet = book.add_worksheet()
        for row, line in enumerate(text.splitlines()):
            for column, cell in enumerate(line.split("\t")):
                if re.fullmatch(r"-?\d+", cell):
                    sheet.write_number(row, column, int(cell))
                elif cell:
                    sheet.write_string(row, column, cell)
    return stream.getvalue()


def pdf_file(text: str) -> bytes:
    from grader.render.output.pdf import to_pdf

    blocks: list[Block] = [
        Paragraph(block) if isinstance(block, str) else table_of(block) for block in _blocks(text)
    ]
    return to_pdf(Document("", blocks))


WRITERS: dict[str, Callable[[str], bytes]] = {
    "docx": word_file,
    "xlsx": excel_file,
    "pdf": pdf_file,
}
