"""Which stretches of a .doc are hidden, deleted or struck out. Offsets are those of [MS-DOC].

office-oxide does not follow character styles, and in some tables it drops all formatting.
"""

import re
import struct
from collections.abc import Iterator
from itertools import pairwise

from grader.reading.files.limits import within

_STYLE_SHEET, _CHARACTER_PAGES, _PAGE = 0xA2, 0xFA, 512
_STYLE = b"\x30\x4a"
_LOOKS = {b"\x00\x08": "gone", b"\x3c\x08": "gone", b"\x37\x08": "struck", b"\x53\x2a": "struck"}
_SET = re.compile(rb"(\x3c\x08|\x37\x08|\x53\x2a)[\x01\x81]")
_OPERAND_SIZES = (1, 1, 2, 4, 2, 2, None, 3)


def _styles(stream: bytes, table: bytes) -> list[set[bytes]]:
    """For each style, the properties of `_LOOKS` that it sets."""
    start, size = struct.unpack_from("<II", stream, _STYLE_SHEET)
    at, records = start, list[set[bytes]]()
    while at + 2 <= start + size and len(records) < 5000:
        end = at + 2 + struct.unpack_from("<H", table, at)[0]
        records.append(set(_SET.findall(table[at + 2 : end])))
        at = end + end % 2
    return records[1:]  # The first record is the sheet's own header.


def _looks(properties: bytes, styles: list[set[bytes]]) -> set[str]:
    on: set[bytes] = set()
    while len(properties) > 2:
        name, size = properties[:2], _OPERAND_SIZES[properties[1] >> 5] or 1 + properties[2]
        value, properties = (
            int.from_bytes(properties[2 : 2 + size], "little"),
            properties[2 + size :],
        )
        if name == _STYLE and value < len(styles):
            on |= styles[value]
        elif value == 0x81:  # The opposite of its style.
            on ^= {name}
        elif value < 2:
            on = on | {name} if value else on - {name}
    return {_LOOKS[name] for name in on & _LOOKS.keys()}


def marked_runs(stream: bytes, table: bytes) -> Iterator[tuple[int, int, str]]:
    """Where each such run starts and ends in the stream, and whether it is "gone" or "struck"."""
    start, size = struct.unpack_from("<II", stream, _CHARACTER_PAGES)
    count, styles = max(0, size - 4) // 8, _styles(stream, table)
    within("elements", 40 * count)
    for number in struct.unpack_from(f"<{count}I", table, start + 4 * count + 4):
        page = stream[number * _PAGE : (number + 1) * _PAGE]
        ends = struct.unpack_from(f"<{page[-1] + 1}I", page)
        for run, half in zip(pairwise(ends), page[4 * len(ends) :], strict=False):
            at = 2 * half
            if at and (looks := _looks(page[at + 1 : at + 1 + page[at]], styles)):
                yield *run, min(looks)
