"""The transcript's fields. Its JSON and its JSON Schema are both made from these classes, so the
note beside a field is what the schema says of it. A `Cell` is text in JSON."""

from dataclasses import dataclass, replace
from typing import Annotated, Literal, cast, get_args

from grader.lp.problem import Status
from grader.records import record
from grader.transcript.cells import BLANK, Cell
from grader.transcript.place import Place
from grader.transcript.points import is_other_form

VERSION = 1
Cells = tuple[Cell, ...]
PartKey = tuple[int, str]
"""The problem's number, from 1, and the part's name."""
TableauMethod = Literal["simplex", "dual-simplex", "big-m", "two-phase"]
PartName = Literal[TableauMethod, "graphical", "model", "prices", "ranges", "dual", "theory"]
Phase = Literal[1, 2]
RangeKind = Literal["ends", "changes", "allowances", "numbers"]


def part_named(name: str) -> PartName:
    assert name in get_args(PartName)
    return cast(PartName, name)


def tableau_method(name: str | None) -> TableauMethod | None:
    return cast(TableauMethod, name) if name in get_args(TableauMethod) else None


@record
class RowText:
    """A constraint row or an objective row. "" is a blank cell, and "?" an illegible one."""

    label: Annotated[str, "The basic variable, or the objective's name, as written."] = ""
    cells: Annotated[Cells, "One for each of the tableau's columns."] = ()
    rhs: Annotated[Cell, "The right-hand side, on whichever side it stands."] = BLANK
    cost: Annotated[Cell, "The basic variable's cost, where a margin gives it."] = BLANK
    ratio: Annotated[Cell, "What stands in the column of ratios."] = BLANK
    own: Annotated[Cell, "An objective row's entry in the objective's own column."] = BLANK
    place: Place | None = None


@record
class Arrangement:
    """How a tableau was laid out, which is never marked. Positions count a row's cells from 0, so
    a cell stands at its row's place, that many cells along."""

    columns: Annotated[tuple[int, ...], "The position of each of the tableau's columns."]
    rhs: int
    label: int | None = None
    cost: int | None = None
    ratio: int | None = None
    header: Annotated[tuple[str, ...], "The line of headings, by position."] = ()
    objective_above: Annotated[int, "How many objective rows stand above the constraints."] = 0
    costs_place: Annotated[Place | None, "That of the row of costs."] = None


@record
class TableauText:
    """A full or condensed tableau, in `columns`, `rows` and `objective`; or a dictionary, in
    `equations`. A repeat is a tableau like any other."""

    columns: Annotated[tuple[str, ...], 'The variables over the columns; "" if unnamed.'] = ()
    rows: Annotated[tuple[RowText, ...], "The constraint rows."] = ()
    objective: Annotated[
        tuple[RowText, ...], "One row; or two, for z and w, or for z and M. No row of sums zj."
    ] = ()
    costs: Annotated[Cells, "The row of costs over the columns, if there is one."] = ()
    equations: Annotated[tuple[str, ...], 'A dictionary\'s lines, such as "x3 = 5 - 2x1".'] = ()
    phase: Annotated[Phase | None, "Only where a heading says so."] = None
    arrangement: Arrangement | None = None
    place: Annotated[Place | None, "That of the header, or of the first equation."] = None


@record
class AnswerText:
    """The conclusion, as it is stated. A last tableau is no stated answer."""

    status: Annotated[
        Literal[Status, "none"], '"none" is "no solution", which does not say why.'
    ] = "optimal"
    values: Annotated[tuple[tuple[str, Cell], ...], "By the variables' names."] = ()
    vector: Annotated[Cells, "Values that are listed with no names."] = ()
    objective: Cell = BLANK
    objective_also: Annotated[Cell, "The value in another form: rounded, or for -z."] = BLANK
    text: Annotated[str, "The student's words, to quote."] = ""
    place: Place | None = None

    @property
    def verdicts(self) -> tuple[Status, ...]:
        return ("infeasible", "unbounded") if self.status == "none" else (self.status,)

    @property
    def objectives(self) -> Cells:
        """Another form of the value counts, and another value does not."""
        also, value = self.objective_also, self.objective
        if also.text and value.text and not is_other_form(also, value):
            return (value,)
        return tuple(cell for cell in (also, value) if cell.text)


@record
class PointText:
    """A point of the plane."""

    point: Annotated[Cells, "Its coordinates."]
    name: Annotated[str, "Its letter, if it has one."] = ""
    objective: Annotated[Cell, "The objective's value there, if it is given."] = BLANK
    worked: Annotated[bool, "Whether it is said which lines cross there."] = False
    place: Place | None = None


@record
class LineText:
    """A boundary line: its equation, or points on it, or both."""

    equation: Annotated[str, 'Such as "3x1 + 2x2 = 19".'] = ""
    points: Annotated[tuple[Cells, ...], "The points that it is drawn through."] = ()
    side: Annotated[Cells, "A point on the side that is kept or shaded, if one is chosen."] = ()
    equality: Annotated[bool, "Whether the line alone is kept, and neither side."] = False
    text: Annotated[str, "The student's words, to quote."] = ""
    place: Place | None = None


@record
class LevelLineText:
    """A level line, or the gradient's arrow, that is drawn or argued from. The bare words "level
    line" are neither."""

    equation: Annotated[str, "If one is given."] = ""
    points: Annotated[
        tuple[Cells, ...], "Two points on it where it is left; or one, beside the gradient."
    ] = ()
    text: Annotated[str, "The student's words, to quote."] = ""
    place: Place | None = None


@record
class ResourceText:
    """What is said of one constraint's resource."""

    number: Annotated[int, "The constraint's, from 1."]
    scarce: bool | None = None
    price: Annotated[Cell, "Its shadow price."] = BLANK
    place: Place | None = None


@record
class RangeText:
    """A sensitivity range. An end is "∞" where there is no limit, and "" if it is not given."""

    of: Annotated[str, "A cost c1, c2, … or a right-hand side b1, b2, …"]
    low: Cell = BLANK
    high: Cell = BLANK
    kind: Annotated[
        RangeKind,
        '"ends" may be values or changes; "allowances" are a decrease and an increase; two bare '
        '"numbers" may be any of these.',
    ] = "ends"
    text: Annotated[str, "The student's words, to quote."] = ""
    place: Place | None = None


@record
class VerdictText:
    """The student's verdict on a statement of theory."""

    number: Annotated[int, "The statement's, from 1."]
    true: bool
    place: Place | None = None


@record
class PartText:
    """One part of the work. With nothing but its name, it was not done."""

    part: PartName
    problem: Annotated[int, "Which of the student's problems, from 1."] = 1
    tableaus: Annotated[tuple[TableauText, ...], "In order; both phases are one list."] = ()
    called: Annotated[TableauMethod | None, "The method in its heading, if it is another."] = None
    drawing: Annotated[bool, "Whether there is a drawing of this problem's region."] = False
    axes_swapped: Annotated[bool, "Whether its points give the second variable first."] = False
    lines: tuple[LineText, ...] = ()
    crossings: Annotated[tuple[PointText, ...], "Worked out, but not claimed as vertices."] = ()
    vertices: Annotated[tuple[PointText, ...], "The points that are claimed as vertices."] = ()
    gradient: Annotated[Cells, "Its coordinates, if they are given."] = ()
    level_line: LevelLineText | None = None
    program: Annotated[tuple[str, ...], "A model or a dual: its objective, then a line each."] = ()
    resources: tuple[ResourceText, ...] = ()
    ranges: tuple[RangeText, ...] = ()
    verdicts: tuple[VerdictText, ...] = ()
    answer: AnswerText | None = None
    rival_answers: Annotated[
        tuple[AnswerText, ...],
        "Further answers that also stand: none that was replaced.",
    ] = ()
    other: Annotated[str, "A sentence on work that these fields cannot hold."] = ""

    @property
    def key(self) -> PartKey:
        return self.problem, self.part

    @property
    def is_empty(self) -> bool:
        return self == PartText(self.part, self.problem)

    @property
    def is_empty_but_for_other(self) -> bool:
        return replace(self, other="").is_empty

    @property
    def method(self) -> TableauMethod | None:
        return tableau_method(self.part)


@dataclass(frozen=True, slots=True)
class Transcript:
    """What a student wrote, and in what role. It does not say whether that is right."""

    parts: tuple[PartText, ...]
    group: Annotated[str, "The student's, if the work says."] = ""
    number: Annotated[int | None, "The student's, if the work says."] = None

    def part(self, key: PartKey) -> PartText | None:
        return next((own for own in self.parts if own.key == key), None)

    def with_parts(self, *parts: PartText) -> "Transcript":
        """These in the place of their namesakes, or else at the end."""
        merged = {own.key: own for own in (*self.parts, *parts)}
        return replace(self, parts=tuple(merged.values()))

    def to_json(self) -> dict[str, object]:
        """What ``transcribe`` prints."""
        from grader.transcript.writing import to_json

        return {"transcript": VERSION} | to_json(self)
