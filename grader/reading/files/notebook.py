"""Jupyter notebooks, as the Markdown that they show. Nothing in them is run."""

import json
import re
from collections.abc import Iterator
from typing import Any

_PICTURES = ("image/png", "image/jpeg", "image/gif")
# An output is stored in several forms, of which the first is shown.
_TEXTS = ("text/html", "text/markdown", "text/latex", "text/plain")
_COLOURS = re.compile(r"\x1b\[[\d;]*m")


def _whole(text: str | list[str]) -> str:
    return _COLOURS.sub("", "".join(text))


def _address(forms: dict[str, Any]) -> str:
    kind = next((kind for kind in _PICTURES if kind in forms), None)
    return f"data:{kind};base64,{''.join(_whole(forms[kind]).split())}" if kind else ""


def _shown(forms: dict[str, Any]) -> str:
    if address := _address(forms):
        return f"![]({address})"
    if any(
        kind.startswith(("image/", "application/vnd.plotly", "application/pdf")) for kind in forms
    ):
        return "![]()"
    kind = next((kind for kind in _TEXTS if kind in forms), None)
    if kind == "text/html" and "<table" in (page := _whole(forms[kind])):
        return re.sub(r">\s+<", "><", page)
    return next((_whole(forms[kind]) for kind in _TEXTS[1:] if kind in forms), "")


def _cell(cell: dict[str, Any]) -> Iterator[str]:
    folded = cell.get("metadata", {}).get("jupyter", {})
    source = "" if folded.get("source_hidden") else _whole(cell.get("source", ""))
    for name, forms in cell.get("attachments", {}).items():
        source = source.replace(f"attachment:{name}", _address(forms), 1)
    yield source
    printed = ""
    for output in () if folded.get("outputs_hidden") else cell.get("outputs", ()):
        # One table may be printed in several pieces.
        if output.get("output_type") == "stream":
            printed += _whole(output.get("text", ""))
        else:
            yield from (printed, _shown(output.get("data", {})))
            printed = ""
    yield printed


def as_markdown(text: str) -> str:
    return "\n\n".join(own for cell in json.loads(text)["cells"] for own in _cell(cell) if own)
