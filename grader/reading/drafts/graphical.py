"""The graphical solution that was found, as a part's transcript."""

import re
from collections.abc import Sequence

from grader.lp.expression import write_linear
from grader.lp.numbers import show
from grader.lp.problem import Problem
from grader.marking.findings import LONGEST_QUOTE
from grader.reading.claims import Drawing, WrittenLine, WrittenPoint
from grader.reading.drafts.draft import Draft, Found, as_written, concluded, point_written
from grader.reading.prose.known import Known
from grader.transcript.cells import Cell, read_cell
from grader.transcript.model import LevelLineText, LineText, PartText, PointText
from grader.transcript.place import Line

# With fewer words than this, and no number, it is a caption and no argument.
LEAST_WORDS = 5


def _pair(cells: Sequence[Cell]) -> tuple[Cell, ...]:
    return (*point_written(cells), read_cell("0"))[:2] if cells else ()


def _line(line: WrittenLine, problem: Problem) -> LineText:
    equation = ""
    if own := line.typed or line.equation:
        terms = zip(problem.variables, own, strict=False)
        equation = f"{write_linear(terms)} = {show(own[2])}"
    return LineText(equation, tuple(map(_pair, line.points)), text=line.text, place=line.place)


def _vertex(vertex: WrittenPoint, worked: bool) -> PointText:
    point, objective = _pair(vertex.coordinates), as_written(vertex.objective)
    return PointText(point, vertex.letter, objective, worked, vertex.place)


def _is_argument(line: Line) -> bool:
    words = re.findall(r"[^\W\d_]+", line.text)
    return len(words) >= LEAST_WORDS or bool(re.search(r"\d", line.text))


def _level_line(drawing: Drawing, found: Found) -> LevelLineText | None:
    """The bare words count only as the caption of a figure."""
    pictured = any(line.figure for line in found.work.lines)
    for line in drawing.level_line:
        if pictured or _is_argument(line):
            return LevelLineText(text=" ".join(line.cells)[: 4 * LONGEST_QUOTE], place=line.place)
    return None


def drawing_text(drawing: Drawing, found: Found) -> PartText:
    """An equation that may be no boundary at all matters only beside a wrong vertex."""
    known = Known(found.problem)
    spoiled = not all(known.vertex(own.coordinates) for own in drawing.vertices)
    text = PartText(
        "graphical",
        found.setting.number,
        lines=tuple(
            _line(own, found.problem) for own in drawing.lines if spoiled or not own.unsure
        ),
        vertices=tuple(_vertex(own, drawing.solved) for own in drawing.vertices),
        gradient=_pair(drawing.gradient),
        level_line=_level_line(drawing, found),
    )
    return concluded(text, drawing.answer)


def draft_graphical(part: str, found: Found) -> Draft:
    drawing = found.work.drawing
    if drawing and drawing.says_something:
        return Draft(drawing_text(drawing, found), found, answer=drawing.answer)
    answer = found.answers.get(part)
    return Draft(
        concluded(PartText("graphical", found.setting.number), answer), found, answer=answer
    )
