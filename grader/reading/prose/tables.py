"""Tables, put into the sentences that they stand for.

A table is one of points because two neighbouring columns, or rows, hold this problem's crossings:

    Corner  x1  x2  z
    A       3   2   13      ->      A (3; 2) z = 13
"""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest

from grader.reading.prose.known import Known
from grader.reading.prose.numbers import NUMBER
from grader.transcript.cells import Cell, read_cell
from grader.transcript.labels import Names
from grader.vocabulary import says

Row = Sequence[str]
WIDEST = 12
LONGEST = 30
LETTER = r"[A-ZА-Я]\d?"
_UNIT = r"(?<=\d)(?: [^\W\d_]{2,}\.?|\s*\(\D{3,}\))$"


def _number(row: Row, k: int) -> Cell | None:
    text = row[k] if k < len(row) else ""
    cell = read_cell(re.sub(_UNIT, "", text)) if re.search(r"\d", text) else None
    return cell if cell and cell.is_number else None


def _pair(row: Row, k: int) -> tuple[Cell, ...]:
    first = _number(row, k)
    second = first and _number(row, k + 1)
    return (first, second) if first and second else ()


def _axes_at(header: Row, known: Known) -> int | None:
    """Where the two variables head neighbouring columns, with no third beside them."""
    axes = [known.axes.get(cell.strip("* ").lower()) for cell in header]
    if sum(known.names.is_firm(known.names.name(cell)) for cell in header) > 2:
        return None
    return next((k for k, pair in enumerate(pairwise(axes)) if pair == (0, 1)), None)


def _value_column(rows: Sequence[Row], k: int, known: Known) -> int | None:
    """The column that holds the objective's values, or else is headed so."""

    def hits(j: int) -> int:
        found = ((_pair(row, k), _number(row, j)) for row in rows)
        return sum(bool(p and z and z.value and known.is_value_at(p, z)) for p, z in found)

    later = range(max(map(len, rows)) - 1, k + 1, -1)
    if hits(best := max(later, key=hits, default=0)) and best:
        return best
    heads = [(j, row[j].split("=")[0]) for row in rows[:1] for j in later if j < len(row)]
    return next((j for j, head in heads if head and known.names.is_objective(head)), None)


def _coordinates(rows: Sequence[Row], known: Known) -> tuple[int, int]:
    """How much speaks for this being a table of points, and the column of the first coordinate."""
    headed = next((k for row in rows[:2] if (k := _axes_at(row, known)) is not None), None)
    best = 0, 0
    for k in range(max(map(len, rows)) - 1) if headed is None else [headed]:
        pairs = [pair for row in rows if (pair := _pair(row, k))]
        hits = sum(known.is_crossing(p) and any(c.value for c in p) for p in set(pairs))
        copied = sum(map(known.is_data, pairs)) > 1
        if not pairs or (copied and hits < len(pairs)):
            continue
        if headed is not None:
            named = says(" ".join(rows[0]), "drawing.vertex")
            sure = hits or named or _value_column(rows, k, known) is not None
        else:
            sure = hits > 1 and 2 * hits >= len(pairs) and _value_column(rows, k, known) is not None
        best = max(best, (bool(sure) * (1 + hits), k))
    return best


def _as_points(rows: Sequence[Row], k: int, known: Known) -> Iterator[str]:
    column = _value_column(rows, k, known)
    for row in rows:
        if not (pair := _pair(row, k)):
            yield "\t".join(filter(None, row))
            continue
        letter = next((cell for cell in row[:k] if re.fullmatch(LETTER, cell)), "")
        value = _number(row, column) if column else None
        words = [cell for j, cell in enumerate(row) if cell != letter and not _number(row, j)]
        words += re.findall(_UNIT, row[column]) if column and value else []
        said = f"{letter}({pair[0].text}; {pair[1].text})" + (f" z = {value.text}" if value else "")
        yield "\t".join(filter(None, [said, *words]))


def _under_names(row: Row, below: Row, known: Known) -> str:
    """Names in one row, with their values in the next."""
    pairs = [(name, k) for k, name in enumerate(row) if name and k < len(below) and below[k]]
    cells = [cell for name, k in pairs if known.names.name(name) and (cell := _number(below, k))]
    if len(cells) < max(2, len(pairs)) or known.is_data(cells[: known.size]):
        return ""
    return "; ".join(f"{name} = {below[k]}" for name, k in pairs)


def _bracketed(cell: str) -> str:
    """A cell such as "2, 3" is a point."""
    return f"({cell})" if re.fullmatch(rf"{NUMBER}\s*(?:,\s+|;\s*){NUMBER}", cell) else cell


def _joined(row: Row, known: Known) -> str:
    """A name and a lone value beside it are joined by =, and a formula's pieces by spaces."""
    text, names = "", known.names
    cells = ["", *(_bracketed(cell) for cell in row if cell)]
    signs = "+-=<>" if any("=" in cell for cell in cells) else "="
    for k, (before, cell) in enumerate(pairwise(cells), 1):
        lone = "=" not in before + cell and _number(cells, k) and not _number(cells, k + 1)
        if before and lone and (names.name(before) or names.is_objective(before)):
            text += f" = {cell}"
        else:
            in_formula = (before and before[-1] in signs) or not cell.strip(signs)
            text += f" {cell}" if in_formula else f"\t{cell}"
    return text.strip()


def _is_tableau(rows: Sequence[Row], names: Names) -> bool:
    heads = ([cell for cell in row if cell[:1].islower()] for row in rows[:2])
    return any(sum(names.is_firm(names.name(cell)) for cell in row) > 3 for row in heads)


def as_sentences(rows: Sequence[Row], known: Known) -> list[str]:
    """One text for each row. What is read from a whole table goes to its last row."""
    small = 0 < len(rows) <= LONGEST and max(map(len, rows)) <= WIDEST
    # Tableaus of other problems abound in long reports, and no table of points is so full.
    if known.size == 2 and small and len(rows) > 1 and not _is_tableau(rows, known.names):
        turned = list(zip_longest(*rows, fillvalue=""))
        (upright, k), (sideways, j) = _coordinates(rows, known), _coordinates(turned, known)
        if upright and upright >= sideways:
            return list(_as_points(rows, k, known))
        if sideways:
            return [""] * (len(rows) - 1) + ["\n".join(_as_points(turned, j, known))]
    named = [_under_names(row, below, known) for row, below in pairwise(rows)] if small else []
    texts = [_joined(row, known) for row in rows]
    for k, text in enumerate(named):
        # Over more rows than one, the names head a table of something else.
        if text and not any(_pair(row, 1) for row in rows[k + 2 : k + 3]):
            texts[k : k + 2] = text, ""
    return texts
