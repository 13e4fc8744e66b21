"""PDFium's functions that are called for each letter or line, without pypdfium2's checks of their
arguments, which take longer than the functions do. A handle that they give is an `int`, and one
that they take must be a pointer."""

from ctypes import byref, c_uint, c_void_p, cast
from typing import Any

import pypdfium2.raw as pdfium

_COLOUR = [c_uint() for _ in range(4)]
_INTO_COLOUR = [*map(byref, _COLOUR)]


def bare(name: str) -> Any:
    checked = getattr(pdfium, name)
    function = type(checked)(cast(checked, c_void_p).value)
    function.restype = c_void_p if hasattr(checked.restype, "contents") else checked.restype
    return function


_fill_colour = bare("FPDFPageObj_GetFillColor")


def fill(item: c_void_p) -> tuple[bool, int]:
    """Whether its fill is white, and how opaque it is, from 0 to 255."""
    if not _fill_colour(item, *_INTO_COLOUR):
        return False, 255
    red, green, blue, alpha = _COLOUR
    return red.value > 250 and green.value > 250 and blue.value > 250, alpha.value
