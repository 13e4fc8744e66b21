"""Images of words to text, by the model that ships inside RapidOCR's wheel.

The model is run directly. RapidOCR's own pipeline pads each word to 320 pixels, chooses among
18,000 characters, and may download models; this does none of that.
"""

import os
from collections.abc import Iterator, Sequence
from functools import cache
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from string import ascii_letters, digits
from typing import Any

import cv2
import numpy as np

from grader.reading.pictures.cyrillic import Letter, spelling, with_cyrillic
from grader.reading.pictures.ink import Pixels
from grader.reading.pictures.limits import WIDTH_A_SECOND, Effort
from grader.reading.pictures.spelling import Reading

MODEL = "models/PP-OCRv6_rec_small.onnx"
HEIGHT, WIDEST = 48, 3200
WIDTH_STEP, BATCH_WIDTH = 16, 1200
STRETCH = 1.4
NUMERALS = digits + "-+/.,M "
CHARACTERS = NUMERALS + ascii_letters.replace("M", "") + "=<>≤≥()[]:;*'|Δθ→∞áéíóúñãõçê"
# What the model may call a character of ours.
ALIKE = {
    "-": "−–—一_~",
    "0": "₀〇°",
    "1": "₁丨",
    "=": "二＝",
    "+": "十",
    "x": "×χ",
    "Δ": "△∆",
    ",": "，",
    "(": "（",
    ")": "）",
    ":": "：",
    ";": "；",
} | {str(k): chr(ord("₀") + k) for k in range(2, 10)}


@cache
def _model() -> tuple[Any, list[int], Pixels]:
    """The model, the outputs that are heeded, and the matrix that sums those into characters."""
    # Or else it writes a device's id under the home folder as it loads, and calls its vendor.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    # Students are marked side by side, a process each.
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    spec = find_spec("rapidocr")
    assert spec and spec.origin
    model = onnxruntime.InferenceSession(
        Path(spec.origin).parent / MODEL, options, providers=["CPUExecutionProvider"]
    )
    known = ["", *model.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    ours = {"": 0} | {own: k for k, c in enumerate(CHARACTERS, 1) for own in c + ALIKE.get(c, "")}
    heeded = [k for k, character in enumerate(known) if character in ours]
    return model, heeded, np.eye(len(CHARACTERS) + 1)[[ours[known[k]] for k in heeded]]


def outputs(images: Sequence[Pixels]) -> Pixels:
    """For each image and each step along it, the chance of every character that the model has."""
    light = 1 - np.stack(images).astype(np.float32) / 127.5
    return np.asarray(_model()[0].run(None, {"x": np.repeat(light[:, None], 3, axis=1)})[0])


def _letters(chances: Pixels) -> list[Letter]:
    return [Letter(CHARACTERS[k - 1], step, chance) for k, step, chance in spelling(chances)]


def _least_chance(chances: Pixels, letters: Sequence[Letter]) -> float:
    """The chance of the least likely letter, or of the least likely blank between them."""
    blanks = chances[chances.argmax(axis=1) == 0, 0]
    return float(min([*blanks, *(own.chance for own in letters)]))


def _text(letters: Sequence[Letter]) -> str:
    return " ".join("".join(own.character for own in letters).split())


def _reading(seen: Pixels) -> Reading:
    _, heeded, sums = _model()
    chances = seen[:, heeded] @ sums
    numeric = chances[:, : len(NUMERALS) + 1]
    letters, number = with_cyrillic(_letters(chances), seen), _letters(numeric)
    inked = [own.chance for own in letters if own.character != " "]
    mean = float(np.prod(inked) ** (1 / len(inked))) if inked else 0.0
    sure = _least_chance(chances, letters) * bool(inked)
    return Reading(_text(letters), sure, _text(number), _least_chance(numeric, number), mean)


def sized(image: Pixels, stretch: float = 1.0) -> Pixels:
    width = min(WIDEST, max(8, round(stretch * image.shape[1] * HEIGHT / image.shape[0])))
    own = cv2.resize(image, (width, HEIGHT), interpolation=cv2.INTER_LINEAR)
    spare = -width % WIDTH_STEP
    return np.pad(own, ((0, 0), (spare // 2, spare - spare // 2)))


def _batches(images: Sequence[Pixels]) -> Iterator[list[Pixels]]:
    """Of one width each, so that no word's reading depends on its companions."""
    for width, lot in groupby(sorted(images, key=np.shape), lambda image: image.shape[1]):
        alike, size = list(lot), max(1, BATCH_WIDTH // width)
        yield from (alike[k : k + size] for k in range(0, len(alike), size))


class Recogniser:
    """It reads each image once: a screenshot's zeros are all alike."""

    def __init__(self, effort: Effort) -> None:
        self.effort = effort
        self.known: dict[bytes, Reading] = {}

    def read(self, images: Sequence[Pixels], stretch: float = 1.0) -> list[Reading]:
        ready = [sized(image, stretch) for image in images]
        fresh = {key: own for own in ready if (key := own.tobytes()) not in self.known}
        for batch in _batches(list(fresh.values())):
            self.effort.spend(1000 * len(batch) * batch[0].shape[1] // WIDTH_A_SECOND)
            for image, seen in zip(batch, outputs(batch), strict=True):
                self.known[image.tobytes()] = _reading(seen)
        return [self.known[image.tobytes()] for image in ready]

    def read_twice(self, images: Sequence[Pixels]) -> list[Reading]:
        """Narrow glyphs, such as 1, / and -, part better when they are drawn out."""
        readings = self.read(images)
        unsure = [k for k, own in enumerate(readings) if own.wants_second_look]
        for k, again in zip(unsure, self.read([images[k] for k in unsure], STRETCH), strict=True):
            readings[k] = readings[k].or_better(again)
        return readings
