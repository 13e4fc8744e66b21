"""What was seen in a picture, as plain data that can be cached and sent between processes."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.util import find_spec
from typing import NamedTuple

from grader.transcript.place import Box

NEEDED = ("rapidocr", "onnxruntime", "cv2", "pillow_heif")


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


class Text(NamedTuple):
    """A word or a cell, and where it stands."""

    text: str
    box: Box


class Seen(NamedTuple):
    """Boxes are in the frame's pixels, once it is turned `angle` degrees anticlockwise and grown
    to hold its corners. A row with no cells is a gap. `effort` is what recognising it took."""

    rows: tuple[tuple[Text, ...], ...] = ()
    angle: float = 0.0
    effort: int = 0


class Memory(NamedTuple):
    """By frame: what was `known` beforehand, and what has been `used` since."""

    known: Mapping[str, Seen]
    used: dict[str, Seen]


MEMORY: ContextVar[Memory | None] = ContextVar("memory", default=None)


@contextmanager
def remembering(known: Mapping[str, Seen]) -> Iterator[dict[str, Seen]]:
    """Within it no frame is recognised twice. It gives all that was used, to be kept."""
    token = MEMORY.set(memory := Memory(known, {}))
    try:
        yield memory.used
    finally:
        MEMORY.reset(token)


@cache
def installed() -> bool:
    return all(map(find_spec, NEEDED))
