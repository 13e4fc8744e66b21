"""Putting the lines of a submission's pictures among its typed lines, where the pictures stand."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from grader.errors import InputError
from grader.reading.pictures.limits import Effort, within
from grader.reading.pictures.seen import MEMORY, Memory, Seen, Text, around
from grader.reading.source import Picture, Source, Unread, trimmed
from grader.transcript.place import Box, Crop, Line, Place
from grader.wording import Message

if TYPE_CHECKING:
    from grader.reading.pictures.frames import Frame

# Why a file is unread until its picture is recognised.
_AWAITING = ("reading.photo", "reading.scan")


class Shown(NamedTuple):
    """A row in a picture: the `crop` of all of it, and its cells."""

    crop: Crop
    cells: tuple[Text, ...]

    def part(self, columns: Sequence[int]) -> Crop:
        boxes: list[Box] = [self.cells[k].box for k in columns if k < len(self.cells)]
        return self.crop._replace(box=around(boxes)) if boxes else self.crop


class Pictured(NamedTuple):
    """`source` has the pictures' lines too, and `rows` says where each of those was seen."""

    source: Source
    rows: Mapping[Place, Shown]

    def at(self, place: Place) -> Shown | None:
        return self.rows.get(place._replace(column=0))


def _position(lines: Sequence[Line], picture: Picture, frame: "Frame") -> int:
    """Before the picture's figure line; with none, at the end of its page or its file."""
    own = [at for at, line in enumerate(lines) if line.place.file == picture.file]
    figures = [at for at in own if lines[at].figure]
    if frame.page:
        pages = {at: int(lines[at].place.area) for at in own if lines[at].place.kind == "page"}
        if here := [at for at in figures if pages.get(at) == frame.page]:
            return min(here, key=lambda at: abs(lines[at].place.row - frame.below))
        if later := [at for at, page in pages.items() if page > frame.page]:
            return later[0]
    elif exact := [at for at in figures if lines[at].place == picture.place]:
        return exact[0]
    return own[-1] + 1 if own else len(lines)


def _seen(frame: "Frame", key: str, memory: Memory, effort: Effort) -> Seen:
    """A frame that is remembered counts as much as it did, or a second run would read further."""
    if seen := memory.used.get(key) or memory.known.get(key):
        effort.spend(seen.effort)
    else:
        from grader.reading.pictures.looking import look

        before = effort.spent
        effort.spend(0)
        seen = look(frame.image(), effort)._replace(effort=effort.spent - before)
    memory.used[key] = seen
    return seen


class _Found(NamedTuple):
    picture: Picture
    frame: "Frame"
    crop: Crop
    seen: Seen


def _recognised(pictures: Sequence[Picture]) -> Iterator[_Found | Unread]:
    from grader.reading.pictures.frames import digest, frames

    memory, effort, count = MEMORY.get() or Memory({}, {}), Effort(), 0
    for picture in pictures:
        own = digest(picture)
        try:
            listed = list(frames(picture))
        except Exception:
            continue  # It stays a picture for a person, as it was.
        for k, frame in enumerate(listed):
            try:
                within("count", count := count + 1)
                seen = _seen(frame, f"{own}/{k}", memory, effort)
            except InputError as limit:
                assert isinstance(limit.cause, Message)
                yield Unread(picture.file, limit.cause)
            except (OSError, ValueError, SyntaxError, RuntimeError, EOFError):
                continue  # Damaged, or of a kind that cannot be opened, such as EMF.
            except Exception:
                # No picture may cost a student the marks for the rest.
                yield Unread(picture.file, Message("pictures.failed"))
            else:
                yield _Found(picture, frame, Crop(own, k, seen.angle, Box(0, 0, 0, 0)), seen)


def with_pictures(source: Source) -> Pictured:
    """A figure line follows each picture's lines, as it may hold more than was read."""
    added: dict[int, list[Line]] = defaultdict(list)
    rows: dict[Place, Shown] = {}
    numbers: Counter[tuple[str, int]] = Counter()
    refused: list[Unread] = []
    for found in _recognised([picture for picture in source.pictures if picture.data]):
        if isinstance(found, Unread):
            refused += [found] * (found not in refused)
            continue
        picture, frame, crop, seen = found
        numbers[picture.file, frame.page] += 1
        area = f"{frame.page}/{numbers[picture.file, frame.page]}"
        place = Place(picture.file, "picture", area, 1)
        lines = [Line((), place)]
        for cells in seen.rows:
            lines.append(Line(trimmed([cell.text for cell in cells]), place))
            if cells:
                rows[place] = Shown(crop._replace(box=around(c.box for c in cells)), cells)
                place = place._replace(row=place.row + 1)
        if seen.rows:
            figure = Line((), place._replace(row=1), figure=True)
            added[_position(source.lines, picture, frame)] += [*lines, figure]
    merged = [
        line
        for at in range(len(source.lines) + 1)
        for line in (*added[at], *source.lines[at : at + 1])
    ]
    tried = {place.file for place in rows} | {own.file for own in refused}
    unread = [u for u in source.unread if u.file not in tried or u.cause.key not in _AWAITING]
    return Pictured(replace(source, lines=tuple(merged), unread=(*refused, *unread)), rows)
