"""Office's equations, and the EQ fields that came before them, as text."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element

from grader.reading.files.flow import fenced
from grader.reading.files.signs import UNREAD, quotient, struck

_SEPARATORS = {"m": "\n", "eqArr": "\n", "oMathPara": "\n", "mr": "\t"}
# The innermost switch of a field: its letter, its options and its arguments. Brackets that are
# only text have been put aside as ⟨ ⟩.
_SWITCH = re.compile(r"(?i)(?:\\([a-z])((?:\s*\\[a-z]{2}-?\d*)*)\s*)?\(([^()]*)\)")
_DEEPEST = 12


def is_on(value: str | None) -> bool:
    return value not in (None, "0", "false", "off")


def office_math(element: Element, text_of: Callable[[Element], str]) -> str:
    """One element that holds others, given how each of those is read."""
    tag = element.tag
    children = [child for child in element if not child.tag.endswith("Pr")]
    parts = [text_of(child) for child in children]
    if tag == "f" and len(parts) == 2:
        return quotient(*parts)
    if tag == "d":
        begin, between, end = (
            default if (own := element.find(f"dPr/{name}Chr")) is None else own.get("val", "")
            for name, default in (("beg", "("), ("sep", ";"), ("end", ")"))
        )
        return fenced(begin, between.join(parts), end)
    if tag == "phant" and not all(is_on(own.get("val", "1")) for own in element.iterfind("*/show")):
        return ""
    if tag == "borderBox" and any(
        own.tag.startswith("strike") and is_on(own.get("val", "1"))
        for own in element.iterfind("borderBoxPr/*")
    ):
        return struck("".join(parts))
    if tag == "rad":
        return f"√({''.join(parts)})"
    if tag == "eqArr":
        parts = [part.replace("&", "") for part in parts]  # They mark where its lines align.
    return _SEPARATORS.get(tag, "").join(parts)


def _switch(match: re.Match[str]) -> str:
    letter, options, inner = (match[1] or "").lower(), match[2] or "", match[3]
    parts = inner.split(";" if ";" in inner else ",")
    if letter == "f" and len(parts) == 2:
        inner = quotient(*parts)
    elif letter == "a":
        columns = re.search(r"(?i)\\co([1-9]\d?)", options)
        step = int(columns[1]) if columns else 1
        inner = "\n".join("\t".join(parts[k : k + step]) for k in range(0, len(parts), step))
    elif letter in ("", "b"):
        inner = fenced("(", inner, ")")
    elif letter not in "sxo":
        inner = UNREAD
    return inner.replace("(", "⟨").replace(")", "⟩")


def field_text(instruction: str) -> str:
    r"""What an EQ field shows. Any other field shows its stored result, and nothing here.

    >>> field_text(r" EQ -\f(1+M;5) ").replace("\u2009", ""), field_text("PAGE")
    ('-(1+M)/5', '')
    """
    if not (match := re.match(r"(?is)\s*eq\b(.*)", instruction)):
        return ""
    text = re.sub(r"\\\*\s*\w+", "", match[1]).strip()
    if len(text) > 5000:
        return UNREAD
    text = re.sub(r"(?i)\\[lrb]c\s*\\.", "", text)
    for _ in range(_DEEPEST):
        text = _SWITCH.sub(_switch, text)
    return UNREAD if "\\" in text else text.replace("⟨", "(").replace("⟩", ")")
