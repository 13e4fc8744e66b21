"""The file that the page gives to hand in: HTML for a person, with the transcript in a script.

>>> embedded_json('<p>x1 = 3</p><script id="lp-grader-transcript">{}</script>')
'{}'
"""

import re

from grader.errors import InputError
from grader.wording import Message

MARK = "lp-grader-transcript"
_OPENING = re.compile(rf"""(?i)<script\b[^<>]{{0,200}}\sid\s*=\s*["']?{MARK}\b[^<>]{{0,200}}>""")
_CLOSING = re.compile(r"(?i)</script\b|\Z")


def is_page(text: str) -> bool:
    """Whether it is meant as such a file. A damaged one is, so that its words are never marked."""
    return MARK in text and not text.lstrip().startswith(("{", "```"))


def embedded_json(text: str) -> str:
    openings = list(_OPENING.finditer(text))
    if len(openings) != 1:
        raise InputError(Message("transcript.not-once"), MARK)
    return _CLOSING.split(text[openings[0].end() :], maxsplit=1)[0]
