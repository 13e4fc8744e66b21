"""The characters that a page draws, and how each is set."""

import math
from collections.abc import Iterator
from ctypes import byref, c_void_p
from string import ascii_lowercase, ascii_uppercase, digits
from typing import Any, NamedTuple
from unicodedata import bidirectional

import pypdfium2.raw as pdfium

from grader.reading.files.pdf.calls import bare, fill
from grader.reading.files.signs import UNREAD, symbol

# Word prints an equation in Cambria Math without saying which letters its glyphs are.
_CAMBRIA_MATH = {
    **dict(enumerate(digits, 882)),
    **dict(enumerate(ascii_uppercase + ascii_lowercase, 1827)),
    **dict(enumerate(digits + "+-", 2868)),
    **dict(enumerate(ascii_uppercase + ascii_lowercase, 3002)),
    **dict.fromkeys((3364, *range(3419, 3448), *range(4668, 4700)), ""),  # Bars and tall brackets.
    **{3397: "+", 3398: "-", 3404: "=", 3409: "≤", 3410: "≥", 4666: "(", 4667: ")"},
}
# PDFium takes these for a script written from the right. It forgets that they had no name, and
# mirrors the signs that follow them.
_MISTAKEN = frozenset((*range(1827, 1879), *range(3002, 3054)))
_MIRRORED = str.maketrans("()[]{}<>≤≥", ")(][}{><≥≤")
# PDFium's code for a hyphen that ends a line, and the soft hyphen, which shows if it is drawn.
_HYPHENS = 2, 0xAD
# Spaces, the second halves of pairs, and the pieces of tall brackets.
_NO_LETTERS = frozenset((10, 13, 32, *range(0xDC00, 0xE000), *range(0xF8E5, 0xF900)))
_UNSEEN = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_code, _is_unnamed, _object, _matrix, _size = (
    bare(f"FPDFText_{name}")
    for name in ("GetUnicode", "HasUnicodeMapError", "GetTextObject", "GetMatrix", "GetFontSize")
)
_mode = bare("FPDFTextObj_GetTextRenderMode")


class Type(NamedTuple):
    """How the piece of text with this `handle` is set. `turn` counts quarter turns."""

    handle: int
    size: float
    turn: int
    is_white: bool


def _type(text: Any, at: int, handle: int) -> Type | None:
    """None if it does not show, or is at a slant, as a watermark is."""
    item, matrix, size = c_void_p(handle), pdfium.FS_MATRIX(), _size(text, at)
    _matrix(text, at, byref(matrix))
    quarters = (math.atan2(matrix.b, matrix.a) + math.pi * (size < 0)) / (math.pi / 2)
    mode = _mode(item)
    white, opacity = fill(item) if mode == pdfium.FPDF_TEXTRENDERMODE_FILL else (False, 255)
    if mode in _UNSEEN or not opacity or abs(quarters - round(quarters)) >= 0.15:
        return None
    return Type(handle, abs(size) * math.hypot(matrix.c, matrix.d), round(quarters) % 4, white)


def _letter(text: Any, at: int, code: int) -> str:
    if 0xD800 <= code < 0xDC00:
        return chr(0x10000 + ((code & 0x3FF) << 10) + (_code(text, at + 1) & 0x3FF))
    if code in _MISTAKEN:
        return _CAMBRIA_MATH[code]
    if not code or code > 0x10FFFF or _is_unnamed(text, at):
        # TeX's bitmap fonts have no name, and keep to ASCII but for the minus.
        if code < 127 and pdfium.FPDFText_GetFontInfo(text, at, None, 0, None) <= 1:
            return chr(code) if code >= 32 else UNREAD if code else "-"
        return _CAMBRIA_MATH.get(code, UNREAD)
    if 0xF000 <= code < 0xF100:
        return symbol(code)
    return "-" if code in _HYPHENS else chr(code) if code > 32 else ""


def letters(text: Any) -> Iterator[tuple[int, str, Type]]:
    """Each character that shows, with its position in PDFium's list."""
    mirrored, last, own = False, None, None
    for at in range(pdfium.FPDFText_CountChars(text)):
        code = _code(text, at)
        if code in _MISTAKEN:
            mirrored = bidirectional(chr(code)) != "L"
        elif mirrored:
            mirrored = code != 10 and bidirectional(chr(code & 0xFFFF)) != "L"
        if 32 < code < 127 and not _is_unnamed(text, at):
            letter = chr(code)
        elif code in _NO_LETTERS or not (letter := _letter(text, at, code)).strip():
            continue
        if (handle := _object(text, at)) != last:
            last, own = handle, _type(text, at, handle) if handle else None
        if own:
            yield (
                at,
                letter.translate(_MIRRORED) if mirrored and ord(letter[0]) == code else letter,
                own,
            )
