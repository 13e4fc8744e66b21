"""DOCX: paragraphs, tables, text boxes and equations."""

from xml.etree.ElementTree import Element

from grader.reading.files.archive import Archive, outermost
from grader.reading.files.equations import field_text, is_on, office_math
from grader.reading.files.figures import DRAWN, Figures
from grader.reading.files.flow import Box, Flow, flow_source, span
from grader.reading.files.signs import UNREAD, list_item, styled, symbol
from grader.reading.source import Source

_GONE = ("del", "moveFrom", "Fallback")
_CHARACTERS = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
Looks = dict[str, str]


def _setting(element: Element, path: str) -> str | None:
    found = element.find(path)
    return None if found is None else found.get("val")


def _looks(holder: Element) -> Looks:
    return {own.tag: own.get("val", "on") for own in holder.iterfind("rPr/*")}


class _Document:
    def __init__(self, archive: Archive, part: str) -> None:
        self.archive, self.links, self.figures = archive, archive.links(part), Figures()
        self.styles = {own.get("styleId", ""): own for own in archive.xml("word/styles.xml")}
        self.instructions: list[str] = []
        self.inherited: Looks = {}

    def _style(self, element: Element, path: str, depth: int = 0) -> Looks:
        """The looks of the style that it names, over those of the styles that that is based on."""
        name = _setting(element, path)
        if not name or name not in self.styles or depth > 12:
            return {}
        return self._style(self.styles[name], "basedOn", depth + 1) | _looks(self.styles[name])

    def _figure(self, element: Element) -> str:
        """A text box is read in its own right, and a shape that floats takes no room."""
        images = outermost(element, ("blip", "imagedata", "txbxContent"), _GONE)
        ids = [own.get("embed") or own.get("id") for own in images if own.tag != "txbxContent"]
        floats = element.find("anchor") is not None or any(
            "position:absolute" in shape.get("style", "") for shape in element
        )
        inline = not floats and (bool(ids) or element.tag == "object")
        media = [self.archive.media(self.links.get(own, "")) for own in ids] or [DRAWN]
        return "".join(
            self.figures.sign(own, inline=inline and not k) for k, own in enumerate(media)
        )

    def _field(self, element: Element) -> str:
        kind = element.get("fldCharType")
        if kind == "begin":
            self.instructions.append("")
        elif self.instructions and element.tag == "instrText":
            self.instructions[-1] += element.text or ""
        elif self.instructions and kind == "end":
            return field_text(self.instructions.pop())
        return ""

    def _run(self, run: Element) -> str:
        text = office_math(run, self._text)
        looks = self.inherited | self._style(run, "rPr/rStyle") | _looks(run)
        if is_on(looks.get("vanish")):
            return ""
        return styled(
            text,
            raised=looks.get("vertAlign") == "superscript",
            crossed=is_on(looks.get("strike")) or is_on(looks.get("dstrike")),
            white=looks.get("color", "").upper() == "FFFFFF",
        )

    def _text(self, element: Element) -> str:
        match element.tag:
            case "t":
                return element.text or ""
            case "r":
                return self._run(element)
            case "sym":
                code = int(element.get("char", "0"), 16)
                is_own = element.get("font", "Symbol") == "Symbol" and not 0xFF < code < 0xF000
                return symbol(code) if is_own else chr(code) * (0xFF < code < 0xD800)
            case "fldChar" | "instrText":
                return self._field(element)
            case "fldSimple" if shown := field_text(element.get("instr", "")):
                return shown
            case "drawing" | "pict" | "object":
                return self._figure(element)
            case "contentPart":
                return self.figures.sign()
            case tag if tag in _GONE:
                return ""
        return _CHARACTERS.get(element.tag) or office_math(element, self._text)

    def _row(self, row: Element, looks: Looks) -> list[Box]:
        skipped = _setting(row, "trPr/gridBefore")
        cells = (
            Box(self.flow(cell, looks), span(_setting(cell, "tcPr/gridSpan")))
            for cell in outermost(row, ("tc",), _GONE)
        )
        return [*([Box([], span(skipped))] if skipped and skipped != "0" else []), *cells]

    def _paragraph(self, paragraph: Element, in_cell: bool) -> str:
        text = self._text(paragraph)
        return text if paragraph.find("pPr/numPr") is None else list_item(text, in_cell=in_cell)

    def flow(self, container: Element, table_looks: Looks) -> Flow:
        flow: Flow = []
        for block in outermost(container, ("p", "tbl", "altChunk"), _GONE):
            if block.tag == "tbl":
                rows = (r for r in outermost(block, ("tr",), _GONE) if r.find("trPr/del") is None)
                flow.append([self._row(row, self._style(block, "tblPr/tblStyle")) for row in rows])
            elif block.tag == "altChunk":
                flow.append(UNREAD + self.figures.sign())  # Another file, which Word shows here.
            else:
                self.inherited = table_looks | self._style(block, "pPr/pStyle")
                flow.append(self._paragraph(block, container.tag == "tc"))
                for box in outermost(block, ("txbxContent",), _GONE):
                    flow += self.flow(box, {})
        return flow


def read_word(file: str, archive: Archive, part: str) -> Source:
    document = _Document(archive, part)
    return flow_source(document.flow(archive.xml(part), {}), file, document.figures)
