"""Vertices and values that may be in the file, though the drawing lacks them."""

import re

from grader.judging import traces
from grader.judging.absence.answers import ENDINGS, of_ending
from grader.judging.evidence import Evidence, unread_file
from grader.marking.findings import Finding
from grader.methods.graphical import Region, Vertex
from grader.transcript.cells import Cell


def _off_lines(file: Evidence, listed: bool) -> list[int]:
    """The lines where a vertex may stand. A list is between the first boundary and the answer."""
    drawing, lines = file.work.drawing, file.work.lines
    drawn = {line.place for line in drawing.lines} if drawing else set()
    near = [at for at in file.stretch if lines[at].place not in drawn]
    if listed:
        start = next((at for at in file.stretch if lines[at].place in drawn), 0)
        near = [at for at in near if start <= at <= (file.answered_at or at)]
    return [at for at in near if not traces.compares(file.texts[at])]


def of_vertices(file: Evidence, least: int) -> Finding | None:
    """If so many vertices that were not read stand in the file, off its lines and inequalities."""
    drawing, region = file.work.drawing, file.solution.region
    assert region is not None
    read = [vertex.coordinates for vertex in drawing.vertices] if drawing else []
    near = _off_lines(file, listed=len(read) > 1)
    texts = [file.texts[at] for at in near]
    missing = (
        vertex.point
        for vertex in region.vertices
        if not any(all(c.shows(x) for c, x in zip(own, vertex.point, strict=False)) for own in read)
    )
    found = [k for point in missing if (k := traces.line_with_point(point, texts)) is not None]
    return file.is_it("vertex", near[found[0]]) if len(found) >= least else None


def of_substitution(file: Evidence, least: int = 1) -> Finding | None:
    """If so many vertices are put into the objective, and are not otherwise written."""
    region, problem = file.solution.region, file.solution.problem
    assert region is not None
    sums = [at for at in file.stretch if traces.multiplies(file.texts[at])]
    wanted = (
        {*map(abs, (*v.point, *problem.costs))} - {0, 1} for v in region.vertices if any(v.point)
    )
    found = {at for own in wanted if (at := file.line_with(list(own), sums)) is not None}
    return file.is_it("value", min(found)) if len(found) >= least else None


def _vertex_in(finding: Finding, region: Region) -> Vertex | None:
    text = str(finding.values["vertex"]).rpartition("(")[2]
    own = (v for v in region.vertices if traces.line_with_point(v.point, [text]) is not None)
    return next(own, None)


def _lines_with(vertex: Vertex, file: Evidence) -> list[int]:
    plain = (at for at in file.stretch if not traces.compares(file.texts[at]))
    return [
        at for at in plain if traces.line_with_point(vertex.point, [file.texts[at]]) is not None
    ]


def _of_value(finding: Finding, file: Evidence) -> Finding | None:
    """A line that has the vertex, more numbers, and then the true value, is likely right."""
    assert file.solution.region is not None
    if (vertex := _vertex_in(finding, file.solution.region)) is None:
        return None
    for at in _lines_with(vertex, file):
        numbers = traces.numbers_in(file.texts[at])[0]
        listed = re.search(r"[(;,] ?-?[\d.,/]+ ?[;,] ?-?[\d.,/]+\)\W*$", file.texts[at])
        if listed or at == file.answered_at:
            continue  # Its last number is a coordinate, or the answer's.
        if numbers[3:] and numbers[-1].could_be(vertex.objective):
            return file.is_it("value", at)
    return None


def shown_with_value(finding: Finding, file: Evidence, region: Region) -> Vertex | None:
    """The finding's vertex, if one line has both it and its true value."""
    vertex = _vertex_in(finding, region)
    if vertex is None or vertex.objective in (0, *vertex.point):
        return None
    at = file.line_with([vertex.objective], _lines_with(vertex, file))
    return None if at is None else vertex


def _values_read(file: Evidence) -> list[Cell]:
    vertices = file.work.drawing.vertices if file.work.drawing else ()
    return [vertex.objective for vertex in vertices if vertex.objective]


def _of_missing_value(file: Evidence) -> Finding | None:
    region, read = file.solution.region, _values_read(file)
    assert region is not None
    for value in (vertex.objective for vertex in region.vertices):
        wanted = value and not any(cell.shows(value) for cell in read)
        if wanted and (asked := file.is_it("value", file.line_with([value], file.stretch))):
            return asked
    return (None if read else of_substitution(file)) or file.picture(file.stretch)


def _of_missing_answer(file: Evidence) -> Finding | None:
    """Where the best vertex has been given its value, the answer would give it a second time."""
    best, near, listed = file.solution.objective, file.stretch, None
    if best and any(cell.shows(best) for cell in _values_read(file)):
        listed = file.line_with([best], near)
    return of_ending(file, [at for at in near if listed is None or at > listed])


def of_drawing(finding: Finding, file: Evidence) -> Finding | None:
    if finding.code == "missing-vertex":
        return unread_file(file.work) or of_vertices(file, 1) or file.picture(file.stretch)
    if finding.code == "missing-value":
        return _of_missing_value(file)
    if finding.code == "wrong-value":
        return _of_value(finding, file)
    return _of_missing_answer(file) if finding.code in ENDINGS else None
