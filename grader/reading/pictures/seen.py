"""What was seen in a picture, as plain data that can be cached and sent between processes."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.util import find_spec
from typing import NamedTuple

from grader.reading.pictures.limits import Clock

NEEDED = ("rapidocr", "onnxruntime", "cv2", "pillow_heif")


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def scaled(self, factor: float) -> "Box":
        return Box(*(round(edge * factor) for edge in self))


def around(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


class Text(NamedTuple):
    """A word or a cell, and where it stands."""

    text: str
    box: Box


class Seen(NamedTuple):
    """Boxes are in the frame's pixels, once it is turned `angle` degrees anticlockwise and grown
    to hold its corners. A row with no cells is a gap."""

    rows: tuple[tuple[Text, ...], ...] = ()
    angle: float = 0.0


class Crop(NamedTuple):
    """A piece of a picture. `picture` is the SHA-256 of its bytes, and `frame` counts from 0 the
    pages and pasted pictures of a PDF. `angle` and `box` are as in `Seen`."""

    picture: str
    frame: int
    angle: float
    box: Box


class Memory(NamedTuple):
    """By frame: what was `known` beforehand, and what has been `used` since."""

    known: Mapping[str, Seen]
    used: dict[str, Seen]
    clock: Clock


MEMORY: ContextVar[Memory | None] = ContextVar("memory", default=None)


@contextmanager
def remembering(known: Mapping[str, Seen]) -> Iterator[dict[str, Seen]]:
    """Within it no frame is recognised twice. It gives all that was used, to be kept."""
    token = MEMORY.set(memory := Memory(known, {}, Clock()))
    try:
        yield memory.used
    finally:
        MEMORY.reset(token)


@cache
def installed() -> bool:
    return all(map(find_spec, NEEDED))
