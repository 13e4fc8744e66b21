"""Zip archives, read in memory and within limits. Nothing is ever unpacked to disk."""

import io
import mimetypes
import posixpath
import re
import struct
import unicodedata
import zipfile
from collections.abc import Container, Iterator
from contextlib import suppress
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from grader.reading.files.limits import LIMITS, refuse, within

_UTF8_NAMES = 0x800
_UNICODE_PATH = 0x7075
# A name that merely starts with a dot may be a sender's or a work's.
_LITTER = re.compile(
    r"""(?ix)(^|/)(
        (__MACOSX | \.(git|hg|svn|idea|vs|vscode|venv|ipynb_checkpoints|fseventsd|trash[^/]*
            |spotlight-v100|temporaryitems|\w*_?cache))/
      | \._(?!\d+_assignsubmission) | ~\$ | \.~lock\. | \.[^/]*\.sw[op]$
      | (thumbs\.db | desktop\.ini | \.(ds_store|git\w*|directory|localized|rhistory))$
    )"""
)


def is_litter(path: str) -> bool:
    """What an operating system or an open document leaves beside the real files."""
    return bool(_LITTER.search(re.sub(r"(^|/)(\.\.?/)+", r"\1", path)))


def decoded_name(raw: bytes, code_page: str = "cp866") -> str:
    """macOS writes UTF-8 without saying so, and Windows writes its OEM code page."""
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw.decode(code_page, errors="replace")


def raw_name(entry: zipfile.ZipInfo) -> bytes | None:
    """The bytes of a name whose encoding the zip does not state."""
    with suppress(UnicodeEncodeError):
        return None if entry.flag_bits & _UTF8_NAMES else entry.filename.encode("cp437")
    return None


def entry_name(entry: zipfile.ZipInfo, code_page: str = "cp866") -> str:
    name, extra = entry.filename, entry.extra
    if not entry.flag_bits & _UTF8_NAMES:
        name = decoded_name(raw, code_page) if (raw := raw_name(entry)) else name
        while len(extra) >= 4:
            tag, size = struct.unpack("<HH", extra[:4])
            if tag == _UNICODE_PATH:
                name = extra[9 : 4 + size].decode("utf-8", errors="replace")
            extra = extra[4 + size :]
    return unicodedata.normalize("NFC", name.replace("\\", "/"))


def read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    if entry.flag_bits & 1:
        refuse("password")
    within("file-size", entry.file_size)
    # Only Deflate is unpacked in bounded pieces; the size that an entry declares may be false.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        refuse("other-archive")
    with archive.open(entry) as stream:
        return stream.read(entry.file_size)


class Budget:
    """What one submission may still unpack, across all its archives."""

    def __init__(self) -> None:
        self.size = self.entries = self.cells = 0


class Archive:
    def __init__(self, data: bytes, budget: Budget) -> None:
        # Counted before opening, which would build an object for each entry.
        if data.count(b"PK\x01\x02") > 2 * LIMITS["entries"]:
            within("entries", LIMITS["entries"] + 1)
        self.zip = zipfile.ZipFile(io.BytesIO(data))
        entries = [entry for entry in self.zip.infolist() if not entry.is_dir()]
        budget.entries += len(entries)
        budget.size += sum(entry.file_size for entry in entries)
        within("entries", budget.entries)
        within("unpacked-size", budget.size)
        self.entries = {entry_name(entry): entry for entry in entries}
        self._folded = {name.lower(): entry for name, entry in self.entries.items()}
        self._media: dict[str, tuple[str, bytes]] = {}

    def read(self, name: str) -> bytes:
        return read_entry(self.zip, self.entries[name])

    def xml(self, name: str) -> Element:
        """A part with its namespaces stripped; an empty element if there is no such part.

        As in Office itself, the case of a part's name does not matter.
        """
        if not (entry := self._folded.get(name.lower())):
            return Element("")
        within("text-size", entry.file_size)
        return parse_xml(read_entry(self.zip, entry))

    def links(self, part: str) -> dict[str | None, str]:
        """The parts that this one refers to, by their ids."""
        folder, name = posixpath.split(part)
        return {
            link.get("Id"): posixpath.normpath(posixpath.join("/", folder, target)).lstrip("/")
            for link in self.xml(f"{folder}/_rels/{name}.rels")
            if (target := link.get("Target"))
        }

    def media(self, name: str) -> tuple[str, bytes]:
        """A picture's type and bytes. Both are empty if the file only links to it."""
        if not (entry := self._folded.get(key := name.lower())):
            return "", b""
        if key not in self._media:
            self._media[key] = mimetypes.guess_type(key)[0] or "", read_entry(self.zip, entry)
        return self._media[key]


class _Builder(ElementTree.TreeBuilder):
    depth = 0

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self.depth += 1
        within("markup-depth", self.depth)
        plain = {name.rpartition("}")[2]: value for name, value in attributes.items()}
        return super().start(tag.rpartition("}")[2], plain)

    def end(self, tag: str, /) -> Element:
        self.depth -= 1
        return super().end(tag.rpartition("}")[2])


def outermost(element: Element, tags: Container[str], skipped: Container[str]) -> Iterator[Element]:
    """The elements with these tags, through any wrappers but the `skipped`."""
    for child in element:
        if child.tag in tags:
            yield child
        elif child.tag not in skipped:
            yield from outermost(child, tags, skipped)


def parse_xml(data: bytes) -> Element:
    within("elements", (data.count(b"<") + data.count(b"=")) // 2 + data.count(b"/>") // 2)
    if b"<!ENTITY" in data.replace(b"\0", b""):
        refuse("entities")
    return ElementTree.fromstring(data, ElementTree.XMLParser(target=_Builder()))
