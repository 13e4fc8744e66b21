"""A transcript from its JSON. A bad one gets an error that names the field.

>>> load_transcript('{"transcript": 1, "parts": [{"part": "simplex", "answer": {"objective": 7}}]}')
Traceback (most recent call last):
grader.errors.InputError: parts[0].answer.objective: it must be text, in quotation marks
"""

import json
import re
from collections.abc import Mapping
from typing import Any, NoReturn

from grader.errors import InputError
from grader.parts import KINDS
from grader.transcript.cells import read_cell
from grader.transcript.model import VERSION, PartText, TableauText, Transcript
from grader.transcript.shapes import LARGEST_NUMBER, LONGEST_LIST, LONGEST_TEXT, Shape, fields_of
from grader.wording import Message

MOST_TABLEAUS = 200
WIDEST = 400
_OPENING = re.compile(r'\s*\{\s*"(?:transcript|parts|group|number)"\s*:')
_VERSION = re.compile(r'"transcript"\s*:')
_FENCE = re.compile(r"\A\s*```\w*|```\s*\Z")
_SURROGATE = re.compile("[\ud800-\udfff]")
_OF_EVERY_PART = ("part", "problem", "other")


def _refuse(field: str, cause: str, **values: object) -> NoReturn:
    raise InputError(Message(f"transcript.{cause}", values), field or "JSON")


def _text(given: object, field: str) -> str:
    if not isinstance(given, str):
        _refuse(field, "not-text")
    if len(given) > LONGEST_TEXT:
        _refuse(field, "too-long", limit=LONGEST_TEXT)
    # Half of a surrogate pair is legal in JSON, and cannot be written to any file.
    return _SURROGATE.sub("\ufffd", given)


def _items(given: object, kind: type, field: str) -> Any:
    if not isinstance(given, list | dict) or not isinstance(given, kind):
        _refuse(field, "not-list" if kind is list else "not-object")
    if len(given) > LONGEST_LIST:
        _refuse(field, "too-many", limit=LONGEST_LIST)
    return given


def _simple(given: object, shape: Shape, field: str) -> object:
    if shape.form == "truth" and not isinstance(given, bool):
        _refuse(field, "not-truth")
    if shape.form == "whole" and not (type(given) is int and 0 <= given <= LARGEST_NUMBER):
        _refuse(field, "not-whole", limit=LARGEST_NUMBER)
    if shape.form == "choice" and not (type(given) in (int, str) and given in shape.of):
        _refuse(field, "not-one-of", choices=", ".join(map(str, shape.of)))
    return given


def _value(given: object, shape: Shape, field: str) -> object:
    if shape.form == "cell":
        return read_cell(_text(given, field))
    if shape.form == "text":
        return _text(given, field)
    if shape.form == "list":
        items = enumerate(_items(given, list, field))
        return tuple(_value(item, shape.of, f"{field}[{k}]") for k, item in items)
    if shape.form == "named":
        pairs = ((_text(name, field), own) for name, own in _items(given, dict, field).items())
        return tuple((name, read_cell(_text(own, f"{field}.{name[:40]}"))) for name, own in pairs)
    return (
        _object(given, shape.of, field) if shape.form == "object" else _simple(given, shape, field)
    )


def _object(given: object, kind: type, field: str) -> Any:
    """A null is as good as leaving the field out."""
    known, prefix, values = fields_of(kind), f"{field}." if field else "", {}
    for name, own in _items(given, dict, field).items():
        if name not in known:
            from difflib import get_close_matches

            likely = get_close_matches(str(name)[:40], known, 1) or known
            _refuse(prefix + _text(str(name)[:40], field), "unknown", fields=", ".join(likely))
        if own is not None:
            values[name] = _value(own, known[name].shape, prefix + name)
    for name, own in known.items():
        if own.required and name not in values:
            _refuse(prefix + name, "wanting")
    return kind(**values)


def _check_tableau(tableau: TableauText, field: str) -> None:
    width, arrangement = len(tableau.columns), tableau.arrangement
    if tableau.equations and (tableau.rows or tableau.objective):
        _refuse(f"{field}.equations", "rows-too")
    for name in ("rows", "objective"):
        for k, row in enumerate(getattr(tableau, name)):
            if len(row.cells) != width:
                _refuse(f"{field}.{name}[{k}].cells", "uneven", count=len(row.cells), width=width)
    if len(tableau.objective) > 2:
        _refuse(f"{field}.objective", "too-many", limit=2)
    if len(tableau.costs) not in (0, width):
        _refuse(f"{field}.costs", "uneven", count=len(tableau.costs), width=width)
    if arrangement:
        if (count := len(arrangement.columns)) != width:
            _refuse(f"{field}.arrangement.columns", "uneven", count=count, width=width)
        margins = (arrangement.rhs, arrangement.label, arrangement.cost, arrangement.ratio)
        taken = [k for k in (*arrangement.columns, *margins) if k is not None]
        if len(set(taken)) < len(taken) or max(taken) > WIDEST:
            _refuse(f"{field}.arrangement", "bad-positions", limit=WIDEST)


def _check_points(part: PartText, field: str) -> None:
    points = {"gradient": part.gradient} if part.gradient else {}
    for name in ("vertices", "crossings"):
        points |= {f"{name}[{k}].point": own.point for k, own in enumerate(getattr(part, name))}
    for k, line in enumerate(part.lines):
        points |= {f"lines[{k}].points[{at}]": own for at, own in enumerate(line.points)}
        points |= {f"lines[{k}].side": line.side} if line.side else {}
    for at, own in enumerate(part.level_line.points if part.level_line else ()):
        points[f"level_line.points[{at}]"] = own
    for name, point in points.items():
        if len(point) != 2:
            _refuse(f"{field}.{name}", "not-point")


def _check_part(part: PartText, field: str) -> None:
    allowed = (*_OF_EVERY_PART, *KINDS[part.part].fields)
    for name, own in fields_of(PartText).items():
        if name not in allowed and getattr(part, name) != own.default:
            _refuse(f"{field}.{name}", "not-of-part", part=part.part, fields=", ".join(allowed))
    if not part.problem:
        _refuse(f"{field}.problem", "from-one")
    if len(part.tableaus) > MOST_TABLEAUS:
        _refuse(f"{field}.tableaus", "too-many", limit=MOST_TABLEAUS)
    for k, tableau in enumerate(part.tableaus):
        _check_tableau(tableau, f"{field}.tableaus[{k}]")
    _check_points(part, field)
    for k, own_range in enumerate(part.ranges):
        if not re.fullmatch(r"[cb][1-9]\d{0,2}", own_range.of):
            _refuse(f"{field}.ranges[{k}].of", "not-subject")


def load_part(document: object, field: str = "part") -> PartText:
    part: PartText = _object(document, PartText, field)
    _check_part(part, field)
    return part


def _parsed(text: str) -> object:
    """It may still be in the fence that a chat window puts round code."""
    try:
        return json.loads(_FENCE.sub("", text))
    except json.JSONDecodeError as error:
        _refuse("", "not-json", line=error.lineno, column=error.colno)
    except (RecursionError, ValueError):
        _refuse("", "not-json", line=1, column=1)


def load_transcript(given: str | Mapping[str, object]) -> Transcript:
    """From its text, or from that text once it is parsed."""
    document = dict(_items(_parsed(given) if isinstance(given, str) else dict(given), dict, ""))
    if (version := document.pop("transcript", None)) != VERSION or version is True:
        _refuse("transcript", "version", version=VERSION)
    transcript: Transcript = _object(document, Transcript, "")
    keys = [part.key for part in transcript.parts]
    for k, part in enumerate(transcript.parts):
        _check_part(part, f"parts[{k}]")
        if part.key in keys[:k]:
            _refuse(f"parts[{k}].part", "twice", part=part.part)
    return transcript


def is_transcript(text: str) -> bool:
    """Whether a file's text is meant as one, however badly it is made."""
    return bool(_OPENING.match(text) or (_VERSION.search(text) and '"parts"' in text))
