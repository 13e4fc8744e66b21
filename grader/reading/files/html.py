"""HTML: a page saved from an editor, or the online text of an LMS. No link is followed."""

import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, SubElement

from grader.reading.files.figures import Figures, embedded
from grader.reading.files.flow import Box, Flow, flow_source, mathml, span
from grader.reading.files.limits import LIMITS, passed, within
from grader.reading.files.signs import RAISED, styled
from grader.reading.files.style_sheets import inline_styles, looks
from grader.reading.source import Source, Unread

_UNSEEN = {"script", "style", "head", "template"}
_FIGURES = {"img", "svg", "canvas", "iframe", "object", "embed"}
_EMPTY = {"br", "img", "hr", "meta", "link", "col", "input", "wbr", "embed"}
_BLOCKS = {"p", "div", "li", "pre", "hr", "caption", "blockquote", *(f"h{k}" for k in range(1, 7))}
# What an opening tag closes by itself.
_CLOSES = {"td": {"td", "th"}, "th": {"td", "th"}, "tr": {"tr"}, "p": {"p"}, "li": {"li"}}


class _Tree(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("root")]
        self.too_deep = False

    def _close(self, tags: set[str]) -> None:
        for depth in reversed(range(1, len(self.open) if tags else 0)):
            if self.open[depth].tag in tags:
                del self.open[depth:]
                return
            if self.open[depth].tag == "table":
                return

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._close(_CLOSES.get(tag, set()))
        element = SubElement(self.open[-1], tag, {name: value or "" for name, value in attrs})
        if tag not in _EMPTY and len(self.open) < LIMITS["markup-depth"]:
            self.open.append(element)
        elif tag not in _EMPTY:
            self.too_deep = True

    def handle_endtag(self, tag: str) -> None:
        self._close({tag})

    def handle_data(self, data: str) -> None:
        parent = self.open[-1]
        if len(parent):
            parent[-1].tail = (parent[-1].tail or "") + data
        else:
            parent.text = (parent.text or "") + data


def _shows(element: Element) -> bool:
    style = looks(element)
    hidden = style.get("display") == "none" or style.get("visibility") in ("hidden", "collapse")
    # KaTeX and MathJax draw a formula in pieces beside its MathML.
    drawn = element.get("class") == "katex-html" or (
        element.tag in ("nobr", "mjx-math") and element.get("aria-hidden") == "true"
    )
    return not (hidden or drawn or "hidden" in element.attrib or element.tag in _UNSEEN)


def _is_struck(element: Element) -> bool:
    line = looks(element).get("text-decoration", "")
    return element.tag in ("s", "strike", "del") or "line-through" in line


def _formula(image: Element) -> str:
    """Canvas and Moodle show an equation as a picture that carries its LaTeX."""
    is_moodles = "texrender" in image.get("class", "")
    return image.get("data-equation-content") or image.get("alt", "") * is_moodles


def _rows(table: Element) -> list[Element]:
    groups = [table, *(child for child in table if child.tag in ("thead", "tbody", "tfoot"))]
    return [row for group in filter(_shows, groups) for row in group.iterfind("tr") if _shows(row)]


def _boxes(row: Element, figures: Figures, crossed: bool) -> list[Box]:
    crossed = crossed or _is_struck(row)
    return [
        Box(
            _flow(own, figures, [], False, crossed),
            span(own.get("colspan")),
            span(own.get("rowspan")),
        )
        for own in row
        if own.tag in ("td", "th") and _shows(own)
    ]


def _flow(
    element: Element, figures: Figures, flow: Flow, keep_spaces: bool = False, crossed: bool = False
) -> Flow:
    crossed = crossed or _is_struck(element)
    white = looks(element).get("color") in ("white", "#fff", "#ffffff", "transparent")

    def write(text: str | None) -> None:
        if text:
            text = text if keep_spaces else re.sub(r"[ \r\n]*\n[ \t]*| +", " ", text)
            text = styled(text, crossed=crossed, white=white)
            if flow and isinstance(flow[-1], str) and len(flow[-1]) < 5000:
                flow[-1] += text
            else:
                flow.append(text)

    def end_line() -> None:
        if flow and isinstance(flow[-1], str):
            flow[-1] = flow[-1].rstrip(" ")
            flow.extend([""] if flow[-1] else [])

    write(RAISED * (element.tag == "sup") + (element.text or ""))
    for child in element:
        if not _shows(child):
            pass
        elif child.tag == "table":
            flow.append(
                [_boxes(row, figures, crossed or _is_struck(child)) for row in _rows(child)]
            )
        elif child.tag == "input" and child.get("type", "text") in ("text", "number"):
            write(child.get("value"))
        elif child.tag == "math":
            write(mathml(child).replace("\n", "\u2028"))
        elif child.tag in _FIGURES:
            write(_formula(child) or figures.sign(embedded(child.get("src", "")), inline=True))
        elif child.tag == "br":
            flow.append("")
        elif child.tag in _BLOCKS:
            end_line()
            _flow(child, figures, flow, keep_spaces or child.tag == "pre", crossed)
            end_line()
        else:
            _flow(child, figures, flow, keep_spaces or child.tag == "textarea", crossed)
        write(child.tail)
    return flow


def read_html(file: str, text: str, *, markdown: bool) -> Source:
    """In Markdown, the text between HTML tables keeps its lines."""
    within("elements", text.count("<") * 4)
    tree = _Tree()
    tree.feed(text)
    tree.close()
    inline_styles(tree.open[0])
    figures = Figures()
    flow = [
        figures.linked(item.replace("\u2028", "\n")) if isinstance(item, str) else item
        for item in _flow(tree.open[0], figures, [], markdown)
    ]
    source = flow_source(flow, file, figures, marked_up=True)
    cut = (Unread(file, passed("markup-depth")),) * tree.too_deep
    return replace(source, unread=(*cut, *source.unread))
