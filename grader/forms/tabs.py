"""A tab of an answer sheet laid over its blank forms: what stands in each box, and what in none."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.forms.blanks import Field, Form, Slot
from grader.transcript.place import Line, Place

FIRST_ROW = 3
"""Under the title and an empty row."""


class DisturbedError(Exception):
    """Something is typed that its box does not explain, so the part is left to the reader."""


class Box(NamedTuple):
    field: Field
    text: str
    place: Place

    @property
    def is_typed(self) -> bool:
        return self.field.is_box and self.text not in ("", self.field.text)


class Filled(NamedTuple):
    """A form, with a box for each of its fields."""

    form: Form
    rows: list[list[Box]]

    @property
    def place(self) -> Place:
        return self.rows[0][0].place

    @property
    def boxes(self) -> list[Box]:
        return [box for row in self.rows for box in row]

    def of(self, *slots: Slot) -> list[Box]:
        return in_slots(self.boxes, *slots)


class Overlay(NamedTuple):
    """`strays` are the texts that stand outside every form."""

    forms: list[Filled]
    strays: list[Box]

    @property
    def intact(self) -> int:
        """How many boxes still have the words that were printed in them."""
        boxes = (box for own in self.forms for box in own.boxes)
        return sum(box.text == box.field.text for box in boxes if box.text)


def in_slots(boxes: Sequence[Box], *slots: Slot) -> list[Box]:
    return [box for box in boxes if box.field.slot in slots]


def _is_as_printed(box: Box) -> bool:
    """A resource's name follows its number, and the task need not know it."""
    if box.field.is_box or box.field.role in ("hint", "none"):
        return True
    printed = box.field.text
    return box.text.startswith(printed) if printed.endswith(".") else box.text == printed


class Tab:
    """The file's reader keeps no borders, so a form is known by its printed words and its rows."""

    def __init__(self, lines: Sequence[Line]) -> None:
        self.lines, self.place = lines, lines[0].place._replace(row=1, column=0)
        self.cells = {
            (line.place.row, line.place.column + k): text
            for line in lines
            for k, text in enumerate(line.cells)
            if text
        }
        self.title = " ".join(text for (row, _), text in self.cells.items() if row == 1)

    @property
    def has_floating_text(self) -> bool:
        """A box of text lies over the cells, and its lines have its corner for their place."""
        pairs = zip(self.lines, self.lines[1:], strict=False)
        return any(one.figure and other.cells and one.place == other.place for one, other in pairs)

    def _row(self, fields: Sequence[Field], row: int) -> Iterator[Box]:
        column = 0
        for field in fields:
            # In a tab of one column, the file's reader may have split a line into cells.
            spanned = (self.cells.get((row, column + k)) for k in range(field.span))
            place = self.place._replace(row=row, column=column)
            yield Box(field, " ".join(filter(None, spanned)), place)
            column += field.span

    def _filled(self, form: Form, top: int) -> Filled | None:
        rows = [list(self._row(fields, top + k)) for k, fields in enumerate(form.rows)]
        filled = Filled(form, rows)
        return filled if all(map(_is_as_printed, filled.boxes)) else None

    def _steps(self, step: Form, answer: Form) -> int:
        """How many fit above the answer. Spare ones may have been deleted, or copied."""
        label = answer.rows[0][0].text
        rows = (row for (row, column), text in self.cells.items() if not column and text == label)
        room = max(rows, default=0) - FIRST_ROW
        # Empty rows cost nothing, so the answer may stand far under all else that there is.
        return min(room // (len(step.rows) + 1), len(self.cells) + 100)

    def _strays(self, forms: Sequence[Filled]) -> list[Box]:
        covered = {
            (box.place.row, box.place.column + k)
            for own in forms
            for box in own.boxes
            for k in range(box.field.span)
            if box.field.role != "none"
        }
        return [
            Box(Field(), text, self.place._replace(row=row, column=column))
            for (row, column), text in self.cells.items()
            if row > 1 and (row, column) not in covered
        ]

    def over(self, forms: Sequence[Form]) -> Overlay | None:
        """None unless every printed word is where these forms have it."""
        if forms[0].is_step:
            forms = [*[forms[0]] * self._steps(forms[0], forms[-1]), *forms[1:]]
        found, top = [], FIRST_ROW
        for form in forms:
            if (filled := self._filled(form, top)) is None:
                return None
            found.append(filled)
            top += len(form.rows) + 1
        return Overlay(found, self._strays(found))
