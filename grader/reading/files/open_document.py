"""ODT and ODS."""

from collections.abc import Iterator
from functools import partial
from xml.etree.ElementTree import Element

from grader.reading.files.archive import Archive, outermost
from grader.reading.files.figures import DRAWN, Figures, Media
from grader.reading.files.flow import WIDEST, Box, Flow, flow_source, mathml, span
from grader.reading.files.limits import refuse, within
from grader.reading.files.sheet import Floating, Sheet, float_text, sheets_source
from grader.reading.files.signs import RAISED, list_item, styled
from grader.reading.source import Source

_CELLS = ("table-cell", "covered-table-cell")
_SKIPPED = ("annotation", "note", "tracked-changes", "desc", "title", "covered-table-cell")
_SHAPES = {"frame", "custom-shape", "g", "rect", "ellipse", "line", "path", "polygon", "polyline"}
# Rows and columns may stand in groups; these hold none of a table's own.
_NO_GROUPS = ("table-row", "shapes")


def _is_struck(looks: dict[str, str], otherwise: bool = False) -> bool:
    line = looks.get("text-line-through-style") or looks.get("text-line-through-type")
    return line != "none" if line else otherwise


class _Document:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.figures = archive, Figures()
        self.content = archive.xml("content.xml")
        roots = archive.xml("styles.xml"), self.content
        self.styles = {style.get("name"): style for root in roots for style in root.iter("style")}
        self.formulas: dict[str, str] = {}

    def _looks(self, name: str | None, depth: int = 0) -> dict[str, str]:
        """A style's properties, over those of its parents."""
        if not name or name not in self.styles or depth > 12:
            return {}
        style = self.styles[name]
        own = {key: value for properties in style for key, value in properties.attrib.items()}
        return self._looks(style.get("parent-style-name"), depth + 1) | own

    def _formula(self, shape: Element) -> str:
        if (held := shape.find("object")) is None:
            return ""
        if (link := held.get("href", "").removeprefix("./").rstrip("/")) not in self.formulas:
            root = self.archive.xml(f"{link}/content.xml")
            self.formulas[link] = mathml(root) if link and root.tag == "math" else ""
        return self.formulas[link] or "".join(map(mathml, held.iterfind("math")))

    def _media(self, shape: Element) -> Media:
        image = shape.find("image")
        return DRAWN if image is None else self.archive.media(image.get("href", "").lstrip("./"))

    def _shape(self, shape: Element) -> str:
        """A box of text is read in its own right."""
        if (formula := self._formula(shape)) or shape.find("text-box") is not None:
            return formula
        inline = shape.get("anchor-type") == "as-char" and shape.tag == "frame"
        return self.figures.sign(self._media(shape), inline=inline)

    def _text(self, element: Element, crossed: bool = False) -> str:
        looks = self._looks(element.get("style-name"))
        is_hidden = looks.get("display") == "none" or element.get("is-hidden") == "true"
        if element.tag in _SKIPPED or is_hidden:
            return ""
        if element.tag in _SHAPES:
            return self._shape(element)
        crossed = _is_struck(looks, crossed)
        shown = partial(styled, crossed=crossed, white=looks.get("color", "").lower() == "#ffffff")
        own = {"s": " " * span(element.get("c")), "tab": "\t", "line-break": "\n"}
        raised = not looks.get("text-position", "0").startswith(("0", "sub", "-"))
        inner = (self._text(child, crossed) + shown(child.tail or "") for child in element)
        text = RAISED * raised + shown(element.text or "") + "".join(inner)
        return own.get(element.tag, "") + text

    def _boxes(self, row: Element) -> Iterator[Box]:
        for cell in (cell for cell in row if cell.tag in _CELLS):
            own = [] if cell.tag in _SKIPPED else self.flow(cell, in_cell=True)
            yield from [Box(own)] * span(cell.get("number-columns-repeated"))

    def _boxed(self, shape: Element) -> Flow:
        inner = [self.flow(own) for own in shape.iterfind("text-box")] or [self.flow(shape)]
        return [item for flow in inner for item in flow if item]

    def flow(self, container: Element, *, in_cell: bool = False) -> Flow:
        flow: Flow = []
        listed = container.tag == "list-item"
        for child in container:
            if child.tag == "table":
                rows = outermost(child, ("table-row",), _NO_GROUPS)
                flow.append([list(self._boxes(row)) for row in rows])
            elif child.tag in ("p", "h"):
                text = self._text(child)
                flow.append(list_item(text, in_cell=in_cell) if listed else text)
                for shape in outermost(child, _SHAPES, _SKIPPED):
                    flow += self._boxed(shape)
            elif child.tag in _SHAPES:
                flow += [self._shape(child), *self._boxed(child)]
            elif child.tag not in _SKIPPED and child.get("display") != "none":
                flow += self.flow(child, in_cell=in_cell)
        return flow

    def _value(self, cell: Element, sheet: Sheet) -> str:
        if date := cell.get("date-value"):
            return date[:10]
        crossed = _is_struck(self._looks(cell.get("style-name")))
        shown = " ".join(map(self._text, cell.findall("p")))
        formula = cell.get("formula", "").partition("=")[2]
        if shown.startswith("#NAME"):
            return formula
        # A zero may be stored and not displayed.
        if (value := cell.get("value")) and not shown.startswith(("#", "Err:")):
            return styled(float_text(float(value)), crossed=crossed)
        if shown and crossed:
            return " ".join(self._text(own, crossed=True) for own in cell.findall("p"))
        is_computed = shown or not formula or cell.find("p") is not None or cell.get("value-type")
        return shown if is_computed else sheet.formula_text(formula)

    def _floating(self, holder: Element, row: int, column: int) -> Iterator[Floating]:
        for shape in (own for own in holder if own.tag in _SHAPES):
            texts = [self._formula(shape), *(own for own in self._boxed(shape) if type(own) is str)]
            lines = [line for line in "\n".join(texts).split("\n") if line]
            yield Floating(row, column, self._media(shape), lines)

    def sheet(self, table: Element, hidden: bool) -> Sheet:
        sheet, top, left = Sheet(table.get("name", "")), 0, 0
        for own in outermost(table, ("table-column",), _NO_GROUPS):
            width = span(own.get("number-columns-repeated"))
            if own.get("visibility", "visible") != "visible" and not hidden and left < WIDEST:
                sheet.hidden_columns.update(range(left, left + width))
            left += width
        for row in outermost(table, ("table-row",), _NO_GROUPS):
            height, left = int(row.get("number-rows-repeated", 1)), 0
            if row.get("visibility", "visible") != "visible" and not hidden:
                sheet.hidden_rows.update(range(top, top + span(str(height))))
            for cell in (cell for cell in row if cell.tag in _CELLS):
                width = span(cell.get("number-columns-repeated"))
                if text := self._value(cell, sheet):
                    within("cells", len(sheet.cells) + height * width)
                    places = ((top + i, left + j) for i in range(height) for j in range(width))
                    sheet.cells |= dict.fromkeys(places, text)
                sheet.floating += self._floating(cell, top, left)
                left += width
            top += height
        for shapes in table.iterfind("shapes"):
            sheet.floating += self._floating(shapes, 0, 0)
        displayed = self._looks(table.get("style-name")).get("display")
        sheet.is_hidden = displayed == "false" and not hidden
        return sheet


def read_open_document(file: str, archive: Archive, *, hidden: bool) -> Source:
    if archive.xml("META-INF/manifest.xml").find(".//encryption-data") is not None:
        refuse("password")
    document = _Document(archive)
    if (text := document.content.find("body/text")) is not None:
        return flow_source(document.flow(text), file, document.figures)
    sheets: list[Sheet] = []
    size = 0
    for table in document.content.iterfind("body/spreadsheet/table"):
        sheets.append(document.sheet(table, hidden))
        within("cells", size := size + len(sheets[-1].cells))
    return sheets_source(sheets, file) if sheets else refuse("unknown-type")
