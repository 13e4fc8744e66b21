"""Blocks as HTML, for the review page and the self-check page. It holds no inline style."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING

from markupsafe import Markup, escape

from grader.render.document import (
    INKS,
    Block,
    Dot,
    Figure,
    Heading,
    Label,
    Link,
    Paragraph,
    Stroke,
    Strong,
    System,
    Table,
    Text,
    flattened,
    runs,
)
from grader.resources import TEMPLATES
from grader.wording import say

if TYPE_CHECKING:
    from jinja2.sandbox import SandboxedEnvironment

_FACES = {"regular": Markup("{}"), "italic": Markup("<i>{}</i>"), "strong": Markup("<b>{}</b>")}
_SVG_FACES = _FACES | {
    "italic": Markup('<tspan font-style="italic">{}</tspan>'),
    "strong": Markup('<tspan font-weight="600">{}</tspan>'),
}


@cache
def pages() -> "SandboxedEnvironment":
    # Imported here: the static site renders reports in a browser, which has no Jinja.
    from jinja2 import FileSystemLoader, StrictUndefined
    from jinja2.sandbox import SandboxedEnvironment

    loader = FileSystemLoader(TEMPLATES / "pages")
    return SandboxedEnvironment(loader=loader, autoescape=True, undefined=StrictUndefined)


def inline(text: Text, faces: Mapping[str, Markup] = _FACES) -> Markup:
    return Markup().join(faces[face].format(piece) for face, piece in runs(text))


def _shape(shape: Stroke | Dot | Label, height: float) -> str:
    ink = INKS[shape.ink]
    if isinstance(shape, Stroke):
        points = " ".join(f"{x:.1f},{height - y:.1f}" for x, y in shape.points)
        if shape.filled:
            return f'<polygon points="{points}" fill="{ink}"/>'
        dashes = ' stroke-dasharray="5 3"' * shape.dashed
        return (
            f'<polyline points="{points}" fill="none" stroke="{ink}" '
            f'stroke-width="{shape.width}"{dashes}/>'
        )
    x, y = shape.centre[0], height - shape.centre[1]
    if isinstance(shape, Dot):
        fill = "#fff" if shape.hollow else ink
        return (
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{shape.radius}" fill="{fill}" stroke="{ink}"/>'
        )
    return (
        f'<text x="{x:.1f}" y="{y + shape.size * 0.35:.1f}" font-size="{shape.size}" fill="{ink}"'
        f' text-anchor="middle">{inline(shape.text, _SVG_FACES)}</text>'
    )


def _table(table: Table, lang: str) -> str:
    rows = []
    for i, row in enumerate(table.rows):
        cells = []
        for k, (text, mark) in enumerate(row):
            tag = "th" if i < table.head or k < table.side else "td"
            scope = f' scope="{"col" if i < table.head else "row"}"' * (tag == "th")
            classes = f"{mark} {'left' * (k in table.left or k in table.wrapped)}".strip()
            spoken = mark in ("error", "carried", "review")
            name = (
                f'<span class="spoken"> ({escape(say(f"report.mark-{mark}", lang))})</span>'
                if spoken
                else ""
            )
            cells.append(f'<{tag}{scope} class="{classes}">{inline(text)}{name}</{tag}>')
        rows.append(f'<tr class="{"ruled" * (i in table.rules)}">{"".join(cells)}</tr>')
    kind = "prose" if table.wrapped else "numbers"
    return f'<div class="scroll" tabindex="0"><table class="{kind}">{"".join(rows)}</table></div>'


def _block(block: Block, lang: str) -> str:
    if isinstance(block, Heading):
        return f"<h{block.level + 1}>{inline(block.text)}</h{block.level + 1}>"
    if isinstance(block, Paragraph):
        return f'<p class="{block.style}">{inline(block.text)}</p>'
    if isinstance(block, Link):
        return f'<p class="body">{inline((block.text, " ", Strong(block.address)))}</p>'
    if isinstance(block, System):
        rows = ("".join(f"<td>{inline(text)}</td>" for text in row) for row in block.rows)
        body = "".join(f"<tr>{row}</tr>" for row in rows)
        return (
            f'<div class="scroll"><table class="system{" braced" * block.braced}" '
            f'role="presentation">{body}</table></div>'
        )
    if isinstance(block, Figure):
        shapes = "".join(_shape(shape, block.height) for shape in block.shapes)
        box = f"0 0 {block.width:.0f} {block.height:.0f}"
        return (
            f'<svg viewBox="{box}" role="img" '
            f'aria-label="{escape(block.description)}">{shapes}</svg>'
        )
    return _table(block, lang) if isinstance(block, Table) else ""


def to_html(blocks: Sequence[Block], lang: str) -> Markup:
    return Markup("\n".join(_block(block, lang) for block in flattened(blocks)))
