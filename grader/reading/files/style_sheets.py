"""What a page's own CSS hides, strikes out or whitens. Only plain selectors are followed."""

import re
from collections import defaultdict
from itertools import repeat
from xml.etree.ElementTree import Element

_PROPERTY = re.compile(
    r"(?<![\w-])(display|visibility|text-decoration|color)(?:-line)?\s*:([^;!]*)"
)
_NO_RULE = re.compile(
    r"/\*(?:(?!/\*)[\s\S])*?\*/|<!--|-->|@[^{};@]*(?:;|\{(?:[^{}]|\{[^{}]*\})*\})"
)
_NAME = re.compile(r"[.#]?[\w-]+")
Rule = tuple[tuple[int, int, int], set[str], set[str], str]
"""Its rank, the names that an element and its ancestors must have, and its declarations."""


def looks(element: Element) -> dict[str, str]:
    found = _PROPERTY.findall(element.get("style", "").lower())
    return {name: value.strip() for name, value in found}


def _rules(sheet: str) -> dict[str, list[Rule]]:
    """By the last name in each selector."""
    rules: dict[str, list[Rule]] = defaultdict(list)
    for order, block in enumerate(_NO_RULE.sub("", sheet).split("}")[:20_000]):
        selectors, _, body = block.partition("{")
        for selector in selectors.split(",") if _PROPERTY.search(body) else ():
            if re.fullmatch(r"[\w\s.#>-]*[\w-]", selector.strip()):
                *above, own = map(_NAME.findall, selector.replace(">", " ").split())
                rank = selector.count("#"), selector.count("."), order
                rules[own[-1]].append((rank, set(own), set().union(*above), body))
    return rules


def inline_styles(root: Element) -> None:
    """Puts the declarations that apply to each element before those of its own `style`."""
    rules = _rules(" ".join(sheet.text or "" for sheet in root.iter("style")))
    # A script may bring out whole sections, as in a slide show.
    is_scripted = root.find(".//script") is not None
    waiting = [(root, set[str]())] if rules else []
    while waiting:
        element, above = waiting.pop()
        classes = (f".{name}" for name in element.get("class", "").split()[:20])
        names = {element.tag, f"#{element.get('id')}", *classes}
        near = sorted(rule for name in names for rule in rules.get(name, ())[:50])
        bodies = [body for _, own, outer, body in near if own <= names and outer <= above]
        if bodies and not (is_scripted and len(element)):
            element.set("style", ";".join([*bodies, element.get("style", "")]))
        waiting += zip(element, repeat(above | names))
