"""Tableaus that stand side by side, put one under another in reading order."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from grader.reading.source import trimmed
from grader.transcript.cells import read_cell
from grader.transcript.labels import Names
from grader.transcript.place import Line

Span = tuple[int, int]
"""The first and the last of some columns."""
Edges = tuple[int, int | None]


def _header_spans(line: Line, names: Names) -> list[Span]:
    """The stretches of columns that hold a run of variables' names."""
    spans: list[list[int]] = []
    seen: set[str | None] = set()
    for k, name in enumerate(map(names.name, line.cells)):
        if names.is_firm(name):
            if not spans or name in seen or k - spans[-1][-1] > 2:
                spans.append([])
                seen.clear()
            spans[-1].append(k)
            seen.add(name)
    # Two names before numbers are a row's own name and its variable's.
    after = [*line.cells[1:], ""]
    headings = (s for s in spans if len(s) > 1 + read_cell(after[s[-1]]).is_number)
    return [(span[0], span[-1]) for span in headings]


def _cuts(lines: Sequence[Line], spans: list[Span]) -> list[int]:
    """The columns at which a neighbour begins."""
    clusters: list[list[int]] = []
    for low, high in sorted(spans):
        if clusters and low <= clusters[-1][1]:
            clusters[-1][1] = max(clusters[-1][1], high)
        else:
            clusters.append([low, high])
    numeric = [line for line in lines if sum(read_cell(c).is_number for c in line.cells) > 2]
    used = {k for line in numeric for k, cell in enumerate(line.cells) if cell}
    cuts = []
    for (left, end), (start, _) in pairwise(clusters):
        if any(len(line.cells) > start and line.cells[left] for line in numeric):
            empty = [k for k in range(end + 1, start) if k not in used]
            cuts.append(empty[-1] + 1 if empty else max(end + 1, start - left + min(used)))
    return cuts


def _strip(lines: Sequence[Line], low: int, high: int | None) -> list[Line]:
    pieces = [
        Line(trimmed(cells[low:high]), place._replace(column=place.column + low), figure)
        for cells, place, figure in lines
    ]
    return [*pieces, Line((), lines[-1].place)]


def _basis(lines: Sequence[Line], names: Names) -> set[str | None]:
    rows = (line for line in lines if sum(read_cell(c).is_number for c in line.cells) > 2)
    return {name for row in rows for name in map(names.name, row.cells) if names.is_firm(name)}


def _level_headers(lines: Sequence[Line], headers: dict[int, list[Span]]) -> dict[int, list[Span]]:
    """Neighbours' headers are nearly level, have a right-hand side between, and share a name."""

    def has_neighbour(at: int, low: int, high: int) -> bool:
        own = {*lines[at].cells[low : high + 1]} - {""}
        near = ((k, span) for k in range(at - 2, at + 3) for span in headers.get(k, ()))
        apart = ((k, a, b) for k, (a, b) in near if b + 1 < low or a > high + 1)
        return any(own.intersection(lines[k].cells[a : b + 1]) for k, a, b in apart)

    level = {at: [span for span in own if has_neighbour(at, *span)] for at, own in headers.items()}
    return {at: own for at, own in level.items() if own}


def _bands(lines: list[Line], starts: Sequence[int]) -> list[list[Line]]:
    """A band begins with its title and costs: after the last empty line over its header."""
    tops = [
        next((j for j in range(k - 1, max(k - 4, 0), -1) if not lines[j].cells), k)
        for k in starts[1:]
    ]
    return [lines[low:high] for low, high in pairwise([0, *tops, len(lines)]) if high > low]


def _runs_across(bands: Sequence[list[Line]], edges: Sequence[Edges], names: Names) -> bool:
    """Whether the tableau one pivot from the first is the one beside it, and not the one below."""
    if len(bands) < 2:
        return True
    corner, beside = (_basis(_strip(bands[0], *edge), names) for edge in edges[:2])
    below = _basis(_strip(bands[1], *edges[0]), names)
    return len(beside - corner) == 1 != len(below - corner)


def _across(band: list[Line], edges: Sequence[Edges], names: Names) -> list[Line]:
    """Words under a band, such as the answer, follow its last tableau."""
    last = max((k for k, line in enumerate(band) if _basis([line], names)), default=0)
    end = next((k for k in range(last, len(band)) if not band[k].cells), 0) or len(band)
    return [*(line for edge in edges for line in _strip(band[:end], *edge)), *band[end:]]


def _rearranged(lines: list[Line], names: Names) -> list[Line]:
    headers = {k: found for k, line in enumerate(lines) if (found := _header_spans(line, names))}
    level = _level_headers(lines, headers)
    if not level or not (cuts := _cuts(lines, [span for own in level.values() for span in own])):
        return lines
    # A wider table, above or below, is not cut with them.
    wide = [k for k, own in headers.items() if any(a < cut <= b for a, b in own for cut in cuts)]
    top = min(level) - 2
    if wide and (parting := top if wide[0] < top else wide[0] - 1) > 0:
        return [*_rearranged(lines[:parting], names), *_rearranged(lines[parting:], names)]
    edges = list(zip([0, *cuts], [*cuts, None], strict=True))
    bands = _bands(lines, [k for k, own in headers.items() if own[0][0] < cuts[0]])
    if _runs_across(bands, edges, names):
        return [line for band in bands for line in _across(band, edges, names)]
    return [line for edge in edges for line in _strip(lines, *edge)]


def stacked(lines: Sequence[Line], names: Names) -> list[Line]:
    areas = groupby(lines, lambda line: line.place[:3])
    return [line for _, area in areas for line in _rearranged(list(area), names)]
