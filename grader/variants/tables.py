"""A table of coefficients: a row a variant, under headings that are the formulas' names.

The headings find the table. So a title above it, other columns beside it, any separator, and
variants that run across the page instead of down need no setting.
"""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import groupby, zip_longest
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from grader.errors import InputError
from grader.lp.notation import plain
from grader.reading.files.decoding import decode, load
from grader.reading.files.detect import OLE, ZIP, read_files
from grader.variants.assignment import Family
from grader.variants.braces import PLACE, formula_spans, names_in
from grader.variants.stories import story_texts
from grader.vocabulary import is_word

MOST_VARIANTS = 10_000
_TOO_MANY = f"it has more variants than the limit of {MOST_VARIANTS}"
SEPARATORS = "\t;|,"
_LOOKALIKES = str.maketrans("асеорхуівАВСЕНКМОРТХ", "aceopxyibABCEHKMOPTX")
_NUMBER = re.compile(r"[-+]?(?:\d{1,30}(?:[.,]\d{1,30}|/0*[1-9]\d{0,30})?|[.,]\d{1,30})")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{2,4}|\d\d?[-. ][^\W\d]{3}\.?")


class Entry(NamedTuple):
    text: str
    place: str


Grid = list[list[Entry]]


def _key(heading: str) -> str:
    """The same for a₁₁, a_{11} and a Cyrillic а11."""
    return re.sub(r"[\s_{}:]", "", plain(heading[:200]).translate(_LOOKALIKES))


def _numbers_variants(heading: str) -> bool:
    words = " ".join(re.findall(r"[^\W_]+|[№#]", heading[:200]))
    return is_word(words, "roster.variant", "roster.number")


def _refuse_far_too_many(text: str) -> None:
    """Down the page or across it, before any cell is made. The exact count comes later."""
    numbered = re.findall(r"\d.*", text)
    widest = max(numbered, key=len, default="")
    cells = re.split(f" *[{SEPARATORS}]" if re.search(r"[\t;|]", widest) else "[, ]+", widest)
    if max(len(numbered), sum(map(bool, cells))) > 2 * MOST_VARIANTS:
        raise InputError(_TOO_MANY)


def _text_grids(text: str) -> Iterator[Grid]:
    text = re.sub(r'\A"?sep=."?(?=\n)', "", text)
    for mark in (*SEPARATORS, " "):
        reader = csv.reader(io.StringIO(text), delimiter=mark, skipinitialspace=True)
        try:
            yield [[Entry(c.strip(), f"line {reader.line_num}") for c in row] for row in reader]
        except csv.Error:
            continue


def _grids(path: Path, data: bytes) -> Iterator[Grid]:
    """Each way to cut the file into cells, or each of its sheets."""
    if not data.startswith((ZIP, OLE)):
        text = decode(data)
        _refuse_far_too_many(text)
        yield from _text_grids(text)
        return
    source = read_files([(path.name, data)])
    for unread in source.unread:
        raise InputError(unread.cause)
    _refuse_far_too_many("\n".join(line.text for line in source.lines))
    for _, lines in groupby(source.lines, lambda line: line.place.area):
        yield [
            [Entry("", "")] * line.place.column
            + [Entry(c, line.place.message(k).text()) for k, c in enumerate(line.cells)]
            for line in lines
        ]


def _turned(grid: Grid) -> Grid:
    """Variants that ran across the page, in one band or several, as rows."""
    bands: list[Grid] = [[]]
    for row in grid:
        if _numbers_variants(next((entry.text for entry in row if entry.text), "")):
            bands.append([])
        bands[-1] += [row] * (sum(bool(entry.text) for entry in row) > 1)
    empty = Entry("", "")
    return [list(column) for band in bands for column in zip_longest(*band, fillvalue=empty)]


def _columns(row: Sequence[Entry], names: Sequence[str]) -> dict[str, list[int]]:
    """Where each name is a heading. Case counts only where it tells two names apart."""
    keys, found = [_key(entry.text) for entry in row], {}
    spelt = {_key(name) for name in names}
    for name in names:
        own = _key(name)
        alike = [k for k, key in enumerate(keys) if key.lower() == own.lower() and key not in spelt]
        if at := [k for k, key in enumerate(keys) if key == own] or alike:
            found[name] = at
    return found


def _variant_rows(
    grid: Grid, needed: Sequence[str], optional: Sequence[str]
) -> Iterator[tuple[Entry | None, dict[str, Entry]]]:
    """Each row under the headings, with the cell that numbers it."""
    columns: dict[str, list[int]] = {}
    numbering, width = None, 0
    for row in grid:
        found = _columns(row, [*needed, *optional])
        filled = [k for k, entry in enumerate(row) if entry.text]
        if found.keys() >= set(needed):
            for name in (name for name, at in found.items() if at[1:]):
                raise InputError(f"two columns are headed {name}", row[found[name][1]].place)
            columns, used, width = found, {at for (at,) in found.values()}, len(row)
            spare = [k for k in range(filled[-1]) if k not in used] or [
                k for k in filled if k not in used
            ]
            numbering = next(
                (k for k in (*spare, *filled) if k not in used and _numbers_variants(row[k].text)),
                None,
            )
        elif columns and filled and not _is_remark(row, filled, numbering, len(columns)):
            place = row[filled[0]].place
            if filled[-1] >= width and _NUMBER.fullmatch(row[filled[-1]].text):
                raise InputError(
                    "it has more cells than there are headings (a decimal comma?)", place
                )
            cells = [*row, *[Entry("", place)] * width]
            own = {
                n: Entry(cells[at].text, cells[at].place or place) for n, (at,) in columns.items()
            }
            yield None if numbering is None else Entry(cells[numbering].text, place), own


def _is_remark(
    row: Sequence[Entry], filled: Sequence[int], numbering: int | None, size: int
) -> bool:
    """A line of words under the table, or the rule of one in Markdown."""
    if all(re.fullmatch(r":?-{2,}:?", row[k].text) for k in filled):
        return True
    worded = not any(_NUMBER.fullmatch(_squeezed(row[k].text)) for k in filled)
    return worded and not filled[1:] and (numbering is not None or size > 1)


def _squeezed(text: str) -> str:
    text = plain(text).strip().lstrip("'")
    return re.sub(r"(?<=^-) +|(?<=\d) (?=\d{3}(?![\d/]))", "", text)


def _number(entry: Entry, commas_are_decimal: bool) -> str | None:
    """With a point for its decimal mark."""
    text = _squeezed(entry.text)
    if mixed := re.fullmatch(r"(-?)(\d{1,30}) (\d{1,30}/[1-9]\d{0,30})", text):
        return mixed[1] + str(int(mixed[2]) + Fraction(mixed[3]))
    if not _NUMBER.fullmatch(text):
        return None
    # Beside decimal commas, it is a point that may part thousands.
    mark, other = (".", "a decimal comma") if commas_are_decimal else (",", "a decimal point")
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}[{mark}]\d{{3}}", text):
        cause = f"“{text}” may be thousands or a decimal: drop the “{mark}”, or write {other}"
        raise InputError(cause, entry.place)
    return re.sub(r"^(-?)\.", r"\g<1>0.", text.removeprefix("+").replace(",", "."))


def _column(name: str, entries: Sequence[Entry], commas_are_decimal: bool) -> list[str]:
    """Numbers in every row, or in none: relations, senses, or words."""
    numbers = [_number(entry, commas_are_decimal) for entry in entries]
    for entry, number in zip(entries, numbers, strict=True):
        if not entry.text:
            raise InputError(f"{name} is empty: write 0 if that is meant", entry.place)
        if number is None and _DATE.fullmatch(entry.text):
            cause = f"the spreadsheet has made the date “{entry.text}” of {name}"
            raise InputError(f"{cause}: format the cell as text, and type it again", entry.place)
        if number is None and (
            any(numbers) or not re.search(r"[^\W\d]|^[-+<>=]+$", plain(entry.text))
        ):
            raise InputError(f"{name} is “{entry.text[:40]}”, which is not a number", entry.place)
    return [number or entry.text for number, entry in zip(numbers, entries, strict=True)]


def _variant_numbers(entries: Sequence[Entry | None]) -> list[str]:
    numbers: dict[str, None] = {}
    for position, entry in enumerate(entries, 1):
        match = re.fullmatch(
            r"\D{0,12}?(\d{1,6})(?:[.,]0+|[.)])?", entry.text if entry else str(position)
        )
        if entry and (not match or str(int(match[1])) in numbers):
            cause = "is listed twice" if match else "is not a variant’s number"
            raise InputError(f"“{entry.text[:40]}” {cause}", entry.place)
        numbers[str(int(match[1])) if match else str(position)] = None
    return list(numbers)


def _cells(
    grids: Sequence[Grid], needed: Sequence[str], optional: Sequence[str]
) -> dict[str, dict[str, str]]:
    tables = (
        list(_variant_rows(grid, needed, optional)) for grid in (*grids, *map(_turned, grids))
    )
    if not (rows := next(filter(None, tables), None)):
        headings = (_columns(row, needed) for grid in grids for row in (*grid, *_turned(grid)))
        found = max(headings, key=len, default={})
        absent = ", ".join(name for name in needed if name not in found)
        raise InputError(f"it has no column headed {absent}" if absent else "it lists no variant")
    if len(rows) > MOST_VARIANTS:
        raise InputError(_TOO_MANY)
    typed = (_squeezed(entry.text) for _, row in rows for entry in row.values())
    decimal = any(re.fullmatch(r"[-+]?(?:0,\d+|\d+,(?:\d\d?|\d{4,}))", text) for text in typed)
    names = [name for name in rows[0][1] if all(name in row for _, row in rows)]
    columns = [_column(name, [row[name] for _, row in rows], decimal) for name in names]
    numbers = _variant_numbers([entry for entry, _ in rows])
    return {
        k: dict(zip(names, own, strict=True)) for k, *own in zip(numbers, *columns, strict=True)
    }


def with_table(family: Family, path: Path) -> Family:
    """With the columns that its formulas and its story use."""
    text, known = re.sub(r"#.*", "", family.text), {"i", "j", *family.parameters}
    formulas = [
        *(text[a:b] for a, b in formula_spans(text, ())),
        *map(str, family.parameters.values()),
    ]
    needed = list(dict.fromkeys(n for own in formulas for n in names_in(own) if n not in known))
    told = (
        (own for words in story_texts(family.story) for own in PLACE.findall(words))
        if family.story
        else ()
    )
    optional = list(
        dict.fromkeys(n for own in told for n in names_in(own) if n not in {*known, *needed})
    )
    if not needed:
        raise InputError("the text uses no column: write a heading in braces, as in {c1}", "table")
    data = load(path)
    try:
        return replace(family, cells=_cells(list(_grids(path, data)), needed, optional))
    except InputError as error:
        raise error.within(str(path)) from None
