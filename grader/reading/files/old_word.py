"""Word 97-2003 (.doc), through office-oxide.

That library passes over pictures, objects and EQ fields in silence, which would leave their cells
empty. So each is first overwritten, in a copy of the file's text, with signs that it does read.
So is text that is hidden or struck out.
"""

import base64
import io
import re
import struct
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import office_oxide
import olefile

from grader.reading.files.equations import field_text
from grader.reading.files.figures import Figures
from grader.reading.files.flow import Box, Flow, flow_source, span
from grader.reading.files.limits import refuse, within
from grader.reading.files.old_word_looks import marked_runs
from grader.reading.files.signs import UNREAD, list_item, struck, styled
from grader.reading.source import Source

# Offsets and flags of [MS-DOC].
_FLAGS, _PIECES, _WORD_97 = 0x0A, 0x1A2, 0xC1
_LOCKED, _SECOND_TABLE, _NARROW = 0x100, 0x200, 1 << 30
# Signs that fit text of one byte a letter too. An EQ field stands between two of the last.
_SHAPE, _OBJECT, _PAD = "¦", "¨", "¸"
_GONE, _NUMERALS, _STRUCK = "\xad", "0123456789-+/.,M", "¢¥§©ª®¯¶¬´ÐÞðþ±ÿ"
_NO_SIGNS = str.maketrans(dict.fromkeys(_SHAPE + _OBJECT + _PAD + _STRUCK, " "))
_STRIKE = str.maketrans(f"{_NUMERALS}–−", _STRUCK + 2 * _STRUCK[10])
_UNSTRIKE = str.maketrans(dict(zip(_STRUCK, map(struck, _NUMERALS), strict=True)) | {_GONE: ""})
_EQ_FIELD = re.compile("(?i)\x13( *eq\\b[^\x13-\x15\x07\r]*)\x14?\x15")
_EQUATION = re.compile(f"{_PAD}([^{_PAD}]*){_PAD}")


def _pieces(stream: bytes, table: bytes) -> Iterator[tuple[slice, str]]:
    """Where each piece of the text lies, and its encoding."""
    at = struct.unpack_from("<I", stream, _PIECES)[0]
    while table[at] == 1:
        at += 3 + struct.unpack_from("<H", table, at + 1)[0]
    count = (struct.unpack_from("<I", table, at + 1)[0] - 4) // 12
    within("elements", count)
    ends = struct.unpack_from(f"<{count + 1}I", table, at + 5)
    within("text-size", sum(abs(end - start) for start, end in pairwise(ends)))
    for k, (start, end) in enumerate(pairwise(ends)):
        offset = struct.unpack_from("<I", table, at + 5 + 4 * len(ends) + 8 * k + 2)[0]
        if offset & _NARROW:
            offset = (offset ^ _NARROW) // 2
            yield slice(offset, offset + end - start), "latin-1"
        else:
            yield slice(offset, offset + 2 * (end - start)), "utf-16-le"


def _signed(text: str) -> str:
    """Text of the same length."""
    text = _EQ_FIELD.sub(lambda m: _PAD + m[1].ljust(len(m[0]) - 2) + _PAD, text)
    return text.replace("\x01", _OBJECT).replace("\x08", _SHAPE)


def _with_looks(data: bytes, encoding: str, look: str) -> bytes:
    """Bytes of the same length. The marks that end cells and paragraphs stay."""
    text = data.decode(encoding, "surrogatepass")
    text = re.sub("[ -\uffff]", _GONE, text) if look == "gone" else text.translate(_STRIKE)
    return text.encode(encoding, "surrogatepass")


def _with_signs(data: bytes) -> bytes:
    with olefile.OleFileIO(copy := io.BytesIO(data), write_mode=True) as container:
        stream = container.openstream("WordDocument").read()
        version, flags = (struct.unpack_from("<H", stream, at)[0] for at in (2, _FLAGS))
        if flags & _LOCKED or version < _WORD_97:
            refuse("password" if flags & _LOCKED else "old-word")
        table = container.openstream("1Table" if flags & _SECOND_TABLE else "0Table").read()
        signed, runs = bytearray(stream), sorted(marked_runs(stream, table))
        for where, encoding in _pieces(stream, table):
            text = _signed(stream[where].decode(encoding, "surrogatepass").translate(_NO_SIGNS))
            signed[where] = text.encode(encoding, "surrogatepass")
            first = max(0, bisect(runs, (where.start,)) - 1)
            for start, end, look in runs[first : bisect(runs, (where.stop,))]:
                own = slice(max(start, where.start), min(end, where.stop))
                signed[own] = _with_looks(bytes(signed[own]), encoding, look)
        container.write_stream("WordDocument", bytes(signed))
        return copy.getvalue()


class _Document:
    def __init__(self) -> None:
        self.figures = Figures()

    def _figure(self, match: re.Match[str]) -> str:
        return self.figures.sign(inline=match[0] == _OBJECT)

    def _run(self, run: dict[str, Any]) -> str:
        if run["type"] != "text":
            return "\n" if run["type"] == "line_break" else ""
        text, raised = run["text"].translate(_UNSTRIKE), run.get("vertical_align") == "superscript"
        return styled(text, raised=raised, crossed=bool(run.get("strikethrough")))

    def _paragraph(self, runs: list[dict[str, Any]]) -> str:
        text = _EQUATION.sub(lambda m: field_text(m[1]) or UNREAD, "".join(map(self._run, runs)))
        return re.sub(f"[{_SHAPE}{_OBJECT}]", self._figure, text)

    def _box(self, cell: dict[str, Any]) -> Box:
        spans = (span(str(cell.get(own))) for own in ("col_span", "row_span"))
        return Box(self.flow(cell["content"], in_cell=True), *spans)

    def flow(self, elements: list[dict[str, Any]], *, in_cell: bool = False) -> Flow:
        flow: Flow = []
        for element in elements:
            if element["type"] == "table":
                flow.append([list(map(self._box, row["cells"])) for row in element["rows"]])
            elif element["type"] in ("paragraph", "heading"):
                flow.append(self._paragraph(element["content"]))
            elif element["type"] == "list":
                flow += self._items(element, in_cell)
            else:
                flow += self.flow(element.get("content") or [], in_cell=in_cell)
        return flow

    def _items(self, listed: dict[str, Any], in_cell: bool) -> Iterator[str | list[list[Box]]]:
        for item in listed["items"]:
            for own in self.flow(item["content"]):
                yield list_item(own, in_cell=in_cell) if isinstance(own, str) else own
            yield from self._items(item["nested"], in_cell) if item.get("nested") else ()


def read_doc(file: str, data: bytes) -> Source:
    try:
        with office_oxide.Document.from_bytes(_with_signs(data), "doc") as parsed:
            elements = [own for part in parsed.to_ir()["sections"] for own in part["elements"]]
    except BaseException as error:
        # A panic in Rust is no Exception, and would stop a whole batch.
        if type(error).__name__ == "PanicException":
            refuse("damaged")
        raise
    pictures = [
        (f"image/{own['format']}", base64.b64decode(own["data"]))
        for own in elements
        if own["type"] == "image" and own.get("data") and own.get("format") not in ("wmf", "emf")
    ]
    document = _Document()
    flow = document.flow(elements)
    flow += map(document.figures.sign, pictures)  # The library does not tell where they stand.
    return flow_source(flow, file, document.figures)
