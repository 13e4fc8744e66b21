"""Where something stands in a file or a picture, and a line of cells that knows where."""

from typing import Literal, NamedTuple

from grader.wording import Message


class Place(NamedTuple):
    """`area` names the sheet, or numbers the table or page. A picture's is "PAGE/NUMBER": the page
    of a PDF or else 0, and which picture of the file. `column` is that of a line's first cell,
    from 0. What came with no place is given one in the "transcript", by its tableau and row."""

    file: str
    kind: Literal["line", "sheet", "table", "page", "picture", "transcript"]
    area: str
    row: int
    column: int = 0

    def message(self, cell: int = 0) -> Message:
        if self.kind == "picture":
            return self._in_picture()
        if self.kind == "transcript" and not self.area:
            return Message("reading.place-anywhere")
        letters, number = "", self.column + cell + 1
        while number:
            number, letter = divmod(number - 1, 26)
            letters = chr(ord("A") + letter) + letters
        values = {"file": self.file, "area": self.area, "row": self.row, "column": letters}
        return Message(f"reading.place-{self.kind}", values)

    def _in_picture(self) -> Message:
        page, _, number = self.area.partition("/")
        values = {"file": self.file, "page": page, "number": number, "row": self.row}
        return Message("pictures.place" if page == "0" else "pictures.place-page", values)


ANYWHERE = Place("", "transcript", "", 0)
"""For what came with no place, and is in no tableau."""


class Line(NamedTuple):
    """A row of a table, or a paragraph (one cell), or a gap (none). A `figure` is a gap where a
    picture or a drawing stands."""

    cells: tuple[str, ...]
    place: Place
    figure: bool = False

    @property
    def text(self) -> str:
        return "\t".join(filter(None, self.cells))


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


class Crop(NamedTuple):
    """A piece of a picture. `picture` is the SHA-256 of its bytes, and `frame` counts from 0 the
    pages and pasted pictures of a PDF. `box` is in its pixels, once it is turned `angle` degrees
    anticlockwise and grown to hold its corners."""

    picture: str
    frame: int
    angle: float
    box: Box
