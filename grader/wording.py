"""Message catalogues. The key ``area.name`` is ``name`` in ``templates/messages/LANG/area.toml``.

>>> say("problem.place", "uk", line=3, column=7)
'рядок 3, позиція 7'
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import field
from functools import cache

from grader.records import record
from grader.resources import TEMPLATES

# Not str.format: a catalogue must not be able to reach into the values' attributes.
PLACEHOLDER = re.compile(r"\{(\w+)\}")


@cache
def languages() -> tuple[str, ...]:
    """Every language that has a catalogue folder."""
    return tuple(sorted(p.name for p in (TEMPLATES / "messages").iterdir() if p.is_dir()))


@cache
def catalogue(area: str, lang: str) -> Mapping[str, str]:
    """One area's messages. What a translation lacks is said in English."""
    path = TEMPLATES / "messages" / lang / f"{area}.toml"
    if lang == "en":
        return tomllib.loads(path.read_text("utf-8-sig"))
    known = lang in languages() and path.exists()
    return {**catalogue(area, "en"), **tomllib.loads(path.read_text("utf-8-sig") if known else "")}


def template(key: str, lang: str) -> str:
    area, name = key.split(".", 1)
    return catalogue(area, lang)[name]


def say(key: str, lang: str, /, **values: object) -> str:
    def fill(match: re.Match[str]) -> str:
        value = values[match[1]]
        return value.text(lang) if isinstance(value, Message) else str(value)

    return PLACEHOLDER.sub(fill, template(key, lang))


@record
class Message:
    """Something to be said once the language is known. Values may be messages themselves."""

    key: str
    values: Mapping[str, object] = field(default_factory=dict)

    def text(self, lang: str = "en") -> str:
        return say(self.key, lang, **self.values)
