"""Tableaus that stand side by side, put one under another in reading order."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from grader.reading.source import trimmed
from grader.transcript.cells import read_cell
from grader.transcript.labels import Names
from grader.transcript.place import Line


def _header_spans(line: Line, names: Names) -> list[tuple[int, int]]:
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


def _joined(spans: list[tuple[int, int]], line: Line) -> list[tuple[int, int]]:
    whole = spans[:1]
    for low, high in spans[1:]:
        if any(line.cells[whole[-1][1] + 1 : low]) or line.cells[low] in line.cells[:low]:
            whole.append((low, high))
        else:
            whole[-1] = whole[-1][0], high
    return whole


def _cuts(lines: Sequence[Line], spans: list[tuple[int, int]]) -> list[int]:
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


def _rearranged(lines: list[Line], names: Names) -> list[Line]:
    spans = {k: found for k, line in enumerate(lines) if (found := _header_spans(line, names))}
    # Blank columns inside one header also part its names, but repeat none of them.
    whole = {k: _joined(found, lines[k]) for k, found in spans.items()}
    # Neighbours' headers stand level, or nearly, with a right-hand side between, and share a name.
    level = {
        k: [
            (low, high)
            for low, high in own
            if any(
                (end + 1 < low or start > high + 1)
                and {*lines[k].cells[low : high + 1]} & {*lines[j].cells[start : end + 1]} - {""}
                for j in range(k - 2, k + 3)
                for start, end in whole.get(j, ())
            )
        ]
        for k, own in whole.items()
    }
    cuts = (
        _cuts(lines, [span for own in level.values() for span in own])
        if any(level.values())
        else []
    )
    if not cuts:
        return lines
    # A wider table, above or below, is not cut with them.
    wide = [k for k, own in whole.items() if any(a < cut <= b for a, b in own for cut in cuts)]
    first = next(k for k in level if level[k])
    if wide and (parting := first - 2 if wide[0] < first - 2 else wide[0] - 1) > 0:
        return [*_rearranged(lines[:parting], names), *_rearranged(lines[parting:], names)]
    edges = list(zip([0, *cuts], [*cuts, None], strict=True))
    starts = [k for k, found in spans.items() if found[0][0] < cuts[0]]
    # A band begins with its title and costs: after the last empty line over its header.
    tops = [
        next((j for j in range(k - 1, max(k - 4, 0), -1) if not lines[j].cells), k)
        for k in starts[1:]
    ]
    bands = [lines[low:high] for low, high in pairwise([0, *tops, len(lines)]) if high > low]
    corner, beside = (_basis(_strip(bands[0], *edge), names) for edge in edges[:2])
    below = _basis(_strip(bands[1], *edges[0]), names) if len(bands) > 1 else set()
    if len(bands) > 1 and not (len(beside - corner) == 1 != len(below - corner)):
        return [line for edge in edges for line in _strip(lines, *edge)]
    arranged: list[Line] = []
    for band in bands:
        # Words under a band, such as the answer, follow its last tableau.
        filled = [k for k, line in enumerate(band) if _basis([line], names)]
        end = next((k for k in range(max(filled, default=0), len(band)) if not band[k].cells), None)
        arranged += [line for edge in edges for line in _strip(band[:end] or band, *edge)]
        arranged += band[end:] if end else []
    return arranged


def stacked(lines: Sequence[Line], names: Names) -> list[Line]:
    areas = groupby(lines, lambda line: line.place[:3])
    return [line for _, area in areas for line in _rearranged(list(area), names)]
