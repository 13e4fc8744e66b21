"""What was typed, drawn or pasted over a PDF's page, as a part of that page."""

from typing import Any

import pypdfium2.raw as pdfium

_ASIDES = (pdfium.FPDF_ANNOT_LINK, pdfium.FPDF_ANNOT_POPUP, pdfium.FPDF_ANNOT_TEXT)
_WRITTEN = {pdfium.FPDF_ANNOT_FREETEXT: b"Contents", pdfium.FPDF_ANNOT_WIDGET: b"V"}


def _annotations(page: Any) -> list[tuple[bool, bool]]:
    """For each that belongs to the page, whether it has an appearance and whether it has words."""
    found = []
    for k in range(pdfium.FPDFPage_GetAnnotCount(page)):
        kind = pdfium.FPDFAnnot_GetSubtype(own := pdfium.FPDFPage_GetAnnot(page, k))
        if kind not in _ASIDES:
            length = pdfium.FPDFAnnot_GetStringValue(own, _WRITTEN.get(kind, b"-"), None, 0)
            found.append((bool(pdfium.FPDFAnnot_HasKey(own, b"AP")), length > 2))
        pdfium.FPDFPage_CloseAnnot(own)
    return found


def flat_page(document: Any, number: int) -> tuple[Any, bool]:
    """The page, and whether words are left on it that PDFium does not draw."""
    if not (found := _annotations(page := document[number])):
        return page, False
    if not all(drawn for drawn, _ in found):
        page.render(scale=16 / max(page.get_size())).close()  # PDFium makes up what is missing.
    left = any(worded and not drawn for drawn, worded in _annotations(page))
    pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
    page.close()
    return document[number], left
