"""Credit needs one claim. To mark the false ones in a long list would single out the true ones."""

from collections.abc import Sequence
from dataclasses import replace
from math import comb

from grader.marking.findings import Finding, share_of
from grader.marking.graphical.lines import Boundary, true_text, wrong_lines
from grader.marking.graphical.vertices import is_vertex
from grader.methods.graphical import Region
from grader.transcript.model import PointText
from grader.transcript.place import Place

MOST_FALSE = 2


def _of_list(finding: Finding, place: Place | None) -> Finding:
    """In a file, what was taken for the list may be more than the student claims."""
    if place is None or place.kind == "transcript":
        return finding
    return replace(finding, severity="review", place=place, doubted=(finding,))


def guessed_lines(lines: Sequence[Boundary], constraints: int) -> Finding | None:
    if len(lines) <= constraints or len(wrong_lines(lines)) <= MOST_FALSE:
        return None
    finding = Finding("guessed-lines", values={"count": len(lines)}, forfeits=share_of("setup"))
    return _of_list(finding, lines[0].text.place)


def guessed_vertices(points: Sequence[PointText], true: Region, own: Region) -> Finding | None:
    """A vertex of the student's `own` region is no guess."""
    false = sum(not (is_vertex(point, true) or is_vertex(point, own)) for point in points)
    if not 0 < len(true.vertices) < len(points) or false <= MOST_FALSE:
        return None
    finding = Finding(
        "guessed-vertices",
        values={"count": len(points)},
        expected=", ".join(true_text(vertex.point) for vertex in true.vertices),
        forfeits=share_of("setup"),
    )
    return _of_list(finding, points[0].place)


def are_crossings(points: Sequence[PointText], region: Region) -> bool:
    """Whether they are few enough to be where the boundaries cross."""
    return len(points) <= comb(len(region.boundaries), 2) + MOST_FALSE
