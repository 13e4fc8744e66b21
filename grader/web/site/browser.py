"""What the page's worker calls. Nothing that it imports may need a compiled library."""

import base64
import json
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from grader.course.inbox.attempts import latest
from grader.errors import InputError
from grader.reading.source import Source
from grader.render.document import Paragraph
from grader.render.output.html import to_html
from grader.variants.packing import SelfCheck, pack, unpack
from grader.web.check.checking import ACTIONS, marked
from grader.wording import Message, say

_NOT_READ_HERE = {
    "site.pdf": "site.pdf",
    "site.old-word": "site.old-word",
    "reading.photo": "site.photo",
}


def packed(check: SelfCheck) -> str:
    """An answer sheet's task, with the statements' truth, since the site has no bank to ask.

    As in the sheet, it cannot be read by eye, and it is not a secret.
    """
    document = json.dumps([pack(check, ()), check.task.theory])
    return base64.b64encode(zlib.compress(document.encode())).decode()


@cache
def unpacked(text: str) -> SelfCheck:
    sheet, theory = json.loads(zlib.decompress(base64.b64decode(text)))
    check = unpack(sheet)
    return check._replace(task=replace(check.task, theory=tuple(theory)))


def _advice(source: Source, lang: str) -> list[str]:
    """What to do about each file of a type that a browser cannot read."""
    return [
        say("finding.unreadable-file", lang, file=file, cause=Message(_NOT_READ_HERE[cause.key]))
        + "."
        for file, cause in source.unread
        if cause.key in _NOT_READ_HERE
    ]


def _checked(check: SelfCheck, files: Sequence[tuple[str, bytes]]) -> dict[str, Any]:
    source = latest(files, check.task)[0]
    advice = _advice(source, check.lang)
    if advice and not (source.lines or source.transcripts):
        raise InputError(" ".join(advice))
    found = marked(source, check)
    notices = to_html([Paragraph(own, "small") for own in advice], check.lang)
    return found | {"html": str(notices) + found["html"]}


def answer(task: str, action: str, files: Iterable[tuple[str, bytes | memoryview]]) -> str:
    """The JSON that a POST to the action's route would give."""
    check, act = unpacked(task), (ACTIONS | {"check": _checked})[action]
    try:
        return json.dumps(act(check, [(name[-100:], bytes(data)) for name, data in files]))
    except InputError as error:
        return json.dumps({"schema": 1, "error": error.text(check.lang)})


def warm_up(task: str) -> None:
    """Compiles the reader's patterns while the student is still typing."""
    check = unpacked(task)
    text = "\n".join(str(exercise.problem) for exercise in check.task.exercises)
    answer(task, "check", [("work.txt", text.encode())])
