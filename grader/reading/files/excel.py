"""XLSX and XLS. Formulas are never computed: their cached values are what there is."""

import io
import re
import struct
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

from grader.reading.files.archive import Archive
from grader.reading.files.equations import office_math
from grader.reading.files.figures import DRAWN
from grader.reading.files.limits import refuse, within
from grader.reading.files.sheet import Floating, Sheet, float_text, sheets_source
from grader.reading.files.signs import UNREAD, styled
from grader.reading.source import Source

_ON = ("1", "true")
_DATE_FORMATS = {*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)}
# Of [MS-XLS]: two records, a kind of sheet, and the kinds of object that are no control or note.
_BEGINNING, _OBJECT, _WORKSHEET, _DRAWINGS = 0x809, 0x5D, 0x10, {*range(7), 8, 9, 30}
_LAST_DAY = 80_000


def _date_text(serial: float, from_1904: bool) -> str:
    if not 0 < serial < _LAST_DAY:
        return float_text(serial)
    return ((date(1904, 1, 1) if from_1904 else date(1899, 12, 30)) + timedelta(serial)).isoformat()


def _date_styles(styles: Element) -> set[str]:
    dated = set(map(str, _DATE_FORMATS))
    for custom in styles.iterfind("numFmts/numFmt"):
        code = re.sub(r'"[^"]*"|\[[^\]]*\]|\\.', "", custom.get("formatCode", ""))
        if re.search("[dy]|mmm", code.lower()):
            dated.add(custom.get("numFmtId", ""))
    return {
        str(k) for k, xf in enumerate(styles.iterfind("cellXfs/xf")) if xf.get("numFmtId") in dated
    }


def _is_struck(holder: Element, path: str = "strike") -> bool:
    return any(own.get("val", "1") in _ON for own in holder.iterfind(path))


def _struck_styles(styles: Element) -> set[str]:
    fonts = {str(k) for k, font in enumerate(styles.iterfind("fonts/font")) if _is_struck(font)}
    return {
        str(k) for k, xf in enumerate(styles.iterfind("cellXfs/xf")) if xf.get("fontId") in fonts
    }


def _run(run: Element, crossed: bool) -> str:
    """One with no font of its own has its cell's."""
    raised = run.find("rPr/vertAlign[@val='superscript']") is not None
    crossed = crossed if run.find("rPr") is None else _is_struck(run, "rPr/strike")
    return styled(run.findtext("t", ""), raised=raised, crossed=crossed)


def _string(item: Element, crossed: bool) -> str:
    text = "".join(_run(run, crossed) for run in (item, *item.iterfind("r")))
    return re.sub(r"_x(00[0-9A-Fa-f]{2})_", lambda match: chr(int(match[1], 16)), text)


def _position(reference: str) -> tuple[int, int] | None:
    if not (match := re.fullmatch(r"([A-Z]{1,3})(\d{1,7})", reference)):
        return None
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _shape_text(element: Element) -> str:
    if element.tag == "t":
        return element.text or ""
    return office_math(element, _shape_text) if element.tag != "Fallback" else ""


def _floating(archive: Archive, part: str, sheet: Sheet) -> Iterator[Floating]:
    """A picture or an equation that fits in one empty cell is that cell's content."""
    links = archive.links(part)
    for anchor in archive.xml(part).findall(".//from/.."):
        row, column = (int(anchor.findtext(f"from/{own}", "0")) for own in ("row", "col"))
        blip = anchor.find(".//blip")
        media = DRAWN if blip is None else archive.media(links.get(blip.get("embed"), ""))
        body = anchor.find(".//sp/txBody")
        texts = [] if body is None else "\n".join(map(_shape_text, body.iterfind("p"))).split("\n")
        fits = anchor.findtext("to/row") == str(row) and anchor.findtext("to/col") == str(column)
        if fits and (blip is not None or any(texts)):
            sheet.cells.setdefault((row, column), " ".join(texts).strip() or UNREAD)
        yield Floating(row, column, media, [text for text in texts if text])


class _Workbook:
    def __init__(self, archive: Archive, hidden: bool) -> None:
        self.archive, self.hidden, self.size = archive, hidden, 0
        self.book = archive.xml("xl/workbook.xml")
        strings = archive.xml("xl/sharedStrings.xml")
        self.string = cache(lambda k, crossed: _string(strings[k], crossed))
        styles = archive.xml("xl/styles.xml")
        self.dated, self.struck = _date_styles(styles), _struck_styles(styles)
        self.from_1904 = any(p.get("date1904") in _ON for p in self.book.iterfind("workbookPr"))

    def _text(self, cell: Element, sheet: Sheet) -> str:
        crossed = cell.get("s") in self.struck
        if cell.get("t") == "inlineStr":
            return "".join(_string(own, crossed) for own in cell.iterfind("is"))
        if cell.get("t") == "s" and (number := cell.findtext("v")):
            return self.string(int(number), crossed)
        return styled(self._value(cell, sheet), crossed=crossed)

    def _value(self, cell: Element, sheet: Sheet) -> str:
        kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
        # Typing -M makes a formula that fails; the formula is what was meant.
        if value == "#NAME?":
            return formula or value
        if not value:
            return "" if kind == "str" or formula is None else sheet.formula_text(formula)
        if kind != "n":
            return value[:10] if kind == "d" else value
        if cell.get("s") in self.dated:
            return _date_text(float(value), self.from_1904)
        return float_text(float(value))

    def sheet(self, name: str, part: str) -> Sheet:
        sheet, own, at = Sheet(name), self.archive.xml(part), (-1, -1)
        folded = [
            range(int(columns.get("min", 1)) - 1, int(columns.get("max", 0)))
            for columns in own.iterfind("cols/col")
            if columns.get("hidden") in _ON
        ][:200]
        for row in own.iterfind("sheetData/row"):
            at = int(row.get("r", at[0] + 2)) - 1, -1
            if row.get("hidden") in _ON and not self.hidden:
                sheet.hidden_rows.add(at[0])
            for cell in row.iterfind("c"):
                at = _position(cell.get("r", "")) or (at[0], at[1] + 1)
                if len(cell):
                    sheet.cells[at] = self._text(cell, sheet)
                    if not self.hidden and any(at[1] in columns for columns in folded):
                        sheet.hidden_columns.add(at[1])
            within("cells", self.size + len(sheet.cells))
        self.size += len(sheet.cells)
        if (drawing := own.find("drawing")) is not None:
            linked = self.archive.links(part).get(drawing.get("id"), "")
            sheet.floating = [*_floating(self.archive, linked, sheet)] or [Floating(0, 0, DRAWN)]
        # An embedded document, or a picture that is a cell's value.
        if any(own.find(path) is not None for path in (".//oleObjects", "sheetData/row/c[@vm]")):
            sheet.floating.append(Floating(0, 0, DRAWN))
        return sheet


def read_xlsx(file: str, archive: Archive, *, hidden: bool) -> Source:
    workbook, links = _Workbook(archive, hidden), archive.links("xl/workbook.xml")
    sheets = []
    for entry in workbook.book.iterfind("sheets/sheet"):
        sheets.append(workbook.sheet(entry.get("name", ""), links.pop(entry.get("id"), "")))
        sheets[-1].is_hidden = entry.get("state", "visible") != "visible" and not hidden
    return sheets_source(sheets, file)


def _records(data: bytes) -> bytes:
    """The workbook inside an XLS. Left to find it in a damaged file, xlrd may loop for ever."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        name = next(filter(container.exists, ("Workbook", "Book")), None)
        return bytes(container.openstream(name).read()) if name else refuse("unknown-type")


def _drawn_on(stream: bytes) -> set[int]:
    """Which sheets of an XLS have a picture, a chart or a shape, of which xlrd says nothing."""
    drawn, at, sheet = set(), 0, -1
    while at + 10 <= len(stream):
        record, size, _, kind_of_sheet, kind = struct.unpack_from("<5H", stream, at)
        sheet += record == _BEGINNING and kind_of_sheet == _WORKSHEET
        if record == _OBJECT and kind in _DRAWINGS:
            drawn.add(sheet)
        at += 4 + size
    return drawn


def _xls_text(own: Any, i: int, j: int) -> str:
    """A cell of an xlrd sheet. Its text may change font part of the way."""
    import xlrd

    cell, book = own.cell(i, j), own.book
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        text = float_text(cell.value)
    elif cell.ctype == xlrd.XL_CELL_DATE:
        text = _date_text(cell.value, bool(book.datemode))
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        text = xlrd.error_text_from_code.get(cell.value, "#")
    else:
        text = cell.value if cell.ctype == xlrd.XL_CELL_TEXT else ""
    runs = [(0, book.xf_list[cell.xf_index].font_index), *own.rich_text_runlist_map.get((i, j), ())]
    return "".join(
        styled(text[start:end], crossed=bool(book.font_list[font].struck_out))
        for (start, font), (end, _) in pairwise([*runs, (len(text), 0)])
    )


def read_xls(file: str, data: bytes, *, hidden: bool) -> Source:
    import xlrd

    records = _records(data)
    try:
        book = xlrd.open_workbook(
            file_contents=records,
            logfile=io.StringIO(),
            ragged_rows=True,
            on_demand=True,
            formatting_info=True,
        )
    except xlrd.XLRDError as error:
        refuse("password" if "encrypted" in str(error) else "damaged")
    sheets, drawn = [], _drawn_on(records)
    size = 0
    for index in range(book.nsheets):
        own, cells = book.sheet_by_index(index), dict[tuple[int, int], str]()
        for i in range(own.nrows):
            cells |= {(i, j): text for j in range(own.row_len(i)) if (text := _xls_text(own, i, j))}
            within("cells", size + len(cells))
        size += len(cells)
        sheets.append(sheet := Sheet(own.name, cells, [Floating(0, 0, DRAWN)] * (index in drawn)))
        if not hidden:
            sheet.is_hidden = bool(own.visibility)
            sheet.hidden_rows = {i for i, row in own.rowinfo_map.items() if row.hidden}
            sheet.hidden_columns = {j for j, column in own.colinfo_map.items() if column.hidden}
        book.unload_sheet(index)
    return sheets_source(sheets, file)
