"""RTF. The libraries for it give plain text only, without strokes, pictures or equations."""

import codecs
import re
from bisect import bisect
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement

from grader.reading.files.equations import field_text, office_math
from grader.reading.files.figures import DRAWN, Figures
from grader.reading.files.flow import Box, Flow, flow_source
from grader.reading.files.limits import refuse, within
from grader.reading.files.signs import list_item, styled, symbol
from grader.reading.source import Source

_TOKEN = re.compile(
    rb"\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|((?:\\'[0-9a-fA-F]{2})++)|\\([\s\S])|([{}])|([^\\{}]+)"
)
_CHARACTERS = {
    **{"tab": "\t", "line": "\n", "emdash": "—", "endash": "–", "bullet": "•", "~": " ", "_": "-"},
    **{"lquote": "'", "rquote": "'", "enspace": " ", "emspace": " "},
    **{sign: sign for sign in "\\{}"},
}
_UNSEEN = re.compile(
    r"colortbl|stylesheet|info|(?:head|foot)er[lrf]?|footnote|nonshppict|mmathPict|nonesttables"
    r"|shprslt|list(?:override)?table|objdata|sn|xe|tc"
)
# Groups whose text is gathered apart, and stands for something when they close.
_GATHERED = {"fldinst", "listtext", "pntext", "pict", "fonttbl"}
_KNOWN = {"fldinst", "shppict", "shpinst", "moMath", "moMathPara", "nesttableprops"}
_SLACK = 60  # Twips by which the edges of two rows may differ.
_PICTURES = {"pngblip": "image/png", "jpegblip": "image/jpeg"}
_CODE_PAGES = {
    2: "symbol",
    77: "mac-roman",
    161: "cp1253",
    162: "cp1254",
    204: "cp1251",
    238: "cp1250",
}
_MATH = re.compile(
    r"m(oMath|oMathPara|f|num|den|d|(?:beg|sep|end)Chr|e|eqArr|m|mr|rad|\w+Pr"
    r"|phant|show|borderBox|strike\w+)"
)


@dataclass
class _Group:
    """What a pair of braces sets. `gathered` is shared with the groups inside it."""

    font: int = 0
    skip: int = 1
    depth: int = 0
    unseen: bool = False
    hidden: bool = False
    struck: bool = False
    raised: bool = False
    purpose: str = ""
    gathered: list[str] | None = None
    math: Element | None = None


def _spanned(row: list[Box], own: list[int], edges: list[int]) -> list[Box]:
    """A merged cell is only a wider one: it passes the right edges of the fullest row's cells."""
    if len(own) != len(row) or len(row) == len(edges):
        return row
    ends = [bisect(edges, edge + _SLACK) for edge in own]
    widths = (max(1, end - start) for start, end in pairwise([0, *ends]))
    return [box._replace(columns=width) for box, width in zip(row, widths, strict=True)]


@dataclass
class _Level:
    """The document, or a cell being filled, with the table that is open inside it."""

    flow: Flow = field(default_factory=list)
    rows: list[tuple[list[Box], list[int]]] = field(default_factory=list)
    row: list[Box] = field(default_factory=list)

    def end_table(self) -> None:
        if rows := [*self.rows, (self.row, [])] if self.row else self.rows:
            edges = max((own for _, own in rows), key=len)
            self.flow.append([_spanned(row, own, edges) for row, own in rows])
        self.rows, self.row = [], []


def _math_text(element: Element) -> str:
    return element.text or "" if element.tag == "t" else office_math(element, _math_text)


class _Document:
    def __init__(self) -> None:
        self.figures, self.groups, self.levels = Figures(), [_Group()], [_Level()]
        self.code_page, self.fonts = "cp1252", dict[int, str]()
        self.text: list[str] = []
        self.edges: list[int] = []
        self.picture_type, self.listed = "", False
        self.skipping, self.optional = 0, False

    def write(self, text: str) -> None:
        group = self.groups[-1]
        if group.unseen or group.hidden:
            return
        if group.gathered is not None:
            group.gathered.append(text)
        elif group.math is not None and re.search("Chr|show|strike", group.math.tag):
            group.math.set("val", text.strip("\0 "))
        elif group.math is not None:
            SubElement(group.math, "t").text = styled(text, crossed=group.struck)
        else:
            self.text.append(styled(text, raised=group.raised, crossed=group.struck))

    def write_bytes(self, data: bytes) -> None:
        data, self.skipping = data[self.skipping :], max(0, self.skipping - len(data))
        group = self.groups[-1]
        if not data or group.unseen or (group.purpose == "sv" and group.gathered is None):
            return
        encoding = self.fonts.get(group.font, self.code_page)
        if encoding == "symbol" and not group.purpose.startswith(("pict", "fldinst")):
            self.write("".join(map(symbol, data)))
        else:
            self.write(data.decode(encoding.replace("symbol", "cp1252"), "replace"))

    def _level(self, depth: int) -> _Level:
        """Where a paragraph so deep in tables goes."""
        within("markup-depth", depth)
        while len(self.levels) <= depth:
            self.levels.append(_Level())
        return self.levels[depth]

    def end_paragraph(self, depth: int) -> None:
        # A character past the first 65,536 is written as two.
        text = "".join(self.text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        level = self._level(depth)
        level.end_table()
        level.flow.append(list_item(text, in_cell=depth > 0) if self.listed else text)
        self.text, self.listed = [], False

    def _end_cell(self, depth: int) -> None:
        self.end_paragraph(depth)
        self.levels[depth - 1].row.append(Box(self.levels[depth].flow))
        self.levels[depth] = _Level()

    def _end_row(self, depth: int) -> None:
        level = self._level(depth - 1)
        level.rows += [(level.row, self.edges)] * bool(level.row)
        level.row = []

    def open(self) -> None:
        within("markup-depth", len(self.groups))
        self.groups.append(replace(self.groups[-1]))

    def close(self) -> None:
        if len(self.groups) < 2:
            return
        group, outer, self.skipping = self.groups.pop(), self.groups[-1], 0
        if group.unseen:
            return
        if group.math is not None and outer.math is None:
            self.write(_math_text(group.math))
        if group.gathered is None or group.gathered is outer.gathered:
            return
        text = "".join(group.gathered)
        if group.purpose == "fldinst":
            self.write(field_text(text))
        elif group.purpose == "pict":
            media = DRAWN
            with suppress(ValueError):
                media = (self.picture_type, bytes.fromhex(text)) if self.picture_type else DRAWN
            self.write(self.figures.sign(media, inline=True))
        elif group.purpose != "fonttbl":
            self.listed = True

    def _begin(self, word: str, group: _Group) -> None:
        """A word that says what its group is."""
        if _UNSEEN.fullmatch(word):
            group.unseen = True
        elif word in _GATHERED:
            group.purpose, group.gathered, self.picture_type = word, [], ""
        elif word in _PICTURES:
            self.picture_type = _PICTURES[word]
        elif word in ("sv", "shptxt"):
            group.purpose = word
        elif word == "shpinst":
            self.write(self.figures.sign())
        elif word == "moMath" and group.math is None:
            group.math = Element("oMath")
        elif group.math is not None and (match := _MATH.fullmatch(word)):
            group.math = SubElement(group.math, match[1])

    def _lay_out(self, word: str, number: int, group: _Group) -> None:
        """A word that ends a paragraph, a cell or a row, or says where one stands."""
        match word:
            case "par" | "\n" | "\r" | "sect" | "page" if group.gathered is None:
                self.end_paragraph(group.depth)
            case "cell" | "nestcell":
                self._end_cell(1 if word == "cell" else max(2, group.depth))
            case "row" | "nestrow":
                self._end_row(1 if word == "row" else max(2, group.depth))
            case "trowd":
                self.edges = []
            case "cellx":
                self.edges.append(number)
            case "pard" | "intbl" | "itap":
                group.depth = {"pard": 0, "intbl": group.depth or 1}.get(word, abs(number))

    def _set_type(self, word: str, number: int | None, group: _Group) -> None:
        """A word that says how the text after it looks, or is encoded."""
        match word:
            case "plain":
                group.hidden = group.struck = group.raised = False
            case "strike" | "striked":
                group.struck = number != 0
            case "v" | "deleted":
                group.hidden = number != 0
            case "super" | "sub" | "nosupersub":
                group.raised = word == "super"
            case "f":
                group.font = number or 0
            case "fcharset" if number in _CODE_PAGES:
                self.fonts[group.font] = _CODE_PAGES[number]
            case "ansicpg":
                with suppress(LookupError):
                    self.code_page = codecs.lookup(f"cp{number}").name
            case "uc":
                group.skip = abs(number or 0)

    def control(self, word: str, number: int | None) -> None:
        group = self.groups[-1]
        group.unseen |= self.optional and word not in _KNOWN
        self.optional = word == "*"
        if group.unseen:
            return
        if word == "u" and number is not None:
            self.write(chr(number & 0xFFFF))
            self.skipping = group.skip
        elif word in _CHARACTERS:
            self.write(_CHARACTERS[word])
        else:
            self._lay_out(word, number or 0, group)
            self._set_type(word, number, group)
            self._begin(word, group)


def read_rtf(file: str, data: bytes) -> Source:
    within("elements", (data.count(b"\\") + data.count(b"{")) // 3)
    document, at = _Document(), 0
    while match := _TOKEN.match(data, at):
        word, number, escaped, sign, brace, text = match.groups()
        at = match.end()
        if word == b"bin":
            at += abs(int(number or 0))
        elif word or sign:
            document.control((word or sign).decode("latin-1"), int(number) if number else None)
        elif brace:
            (document.open if brace == b"{" else document.close)()
        elif escaped:
            document.write_bytes(bytes.fromhex(escaped.replace(b"\\'", b"").decode()))
        else:
            document.write_bytes(text.translate(None, b"\r\n\0"))
    # Editors leave braces unmatched, but only a file that was cut short ends without one.
    if len(document.groups) > 1 and not data.rstrip(b"\0\r\n ").endswith(b"}"):
        refuse("damaged")
    document.end_paragraph(0)
    return flow_source(document.levels[0].flow, file, document.figures)
