"""What a student claims in running text: an answer, and a graphical solution."""

from fractions import Fraction
from typing import NamedTuple

from grader.lp.problem import Point, Status
from grader.records import record
from grader.transcript.cells import Cell
from grader.transcript.place import Line, Place
from grader.transcript.points import Equation


class Reached(NamedTuple):
    """What a last tableau says, as it is written. `values` are its columns', by their names."""

    point: Point
    objective: Fraction
    values: dict[str, Fraction]


class Stretch(NamedTuple):
    """The lines between two runs of tableaus. One that is `after_run` begins with its ending."""

    lines: list[Line]
    after_run: bool


@record
class Answer:
    """`verdicts` are the outcomes that the words allow: "no solution" allows two.
    `vector` is an unnamed list of values; `objectives` are all the values claimed for z.
    It is `unsure` where working, or another problem's answer, may have been taken for it.
    `rivals` are earlier answers that disagree with it, and that it does not plainly replace."""

    verdicts: tuple[Status, ...]
    values: tuple[tuple[str, Cell], ...]
    vector: tuple[Cell, ...]
    objectives: tuple[Cell, ...]
    text: str
    place: Place
    unsure: bool
    rivals: tuple["Answer", ...] = ()


class WrittenPoint(NamedTuple):
    """A point that is given as a vertex. It is `unsure` if it may be meant as something else."""

    letter: str
    coordinates: tuple[Cell, ...]
    objective: Cell | None
    place: Place
    unsure: bool = False


class WrittenLine(NamedTuple):
    """A boundary: its equation, or points on it, or both. An `unsure` one may be a mere step.
    `equation` is the true boundary's if it is one, and `typed` is in the student's own numbers."""

    equation: Equation | None
    points: tuple[tuple[Cell, ...], ...]
    text: str
    place: Place
    unsure: bool = False
    typed: Equation | None = None


@record
class Drawing:
    """What the graphical part says in words and numbers. It is `stated` if it gives any of the
    constraints, and `solved` if it says where they cross. `level_line` has the lines that speak of
    one, or of the gradient."""

    vertices: tuple[WrittenPoint, ...]
    lines: tuple[WrittenLine, ...]
    gradient: tuple[Cell, ...]
    level_line: tuple[Line, ...]
    stated: bool
    solved: bool
    answer: Answer | None
    closing: str

    @property
    def says_something(self) -> bool:
        return bool(self.vertices or self.lines or self.answer)
