"""A transcript, or a piece of one, as JSON. What is as the default has it is left out."""

import json
from typing import Any

from grader.transcript.model import AnswerText, RowText, TableauText
from grader.transcript.shapes import Shape, fields_of

# Programs may count on the core fields.
_ALWAYS: dict[type, tuple[str, ...]] = {
    RowText: ("label", "cells", "rhs"),
    TableauText: ("columns", "rows", "objective"),
    AnswerText: ("status", "values"),
}


def _written(value: Any, shape: Shape) -> object:
    if shape.form == "cell":
        return value.text
    if shape.form == "list":
        return [_written(item, shape.of) for item in value]
    if shape.form == "named":
        return {name: cell.text for name, cell in value}
    return to_json(value) if shape.form == "object" else value


def to_json(piece: Any) -> dict[str, Any]:
    kind: type = type(piece)
    always = _ALWAYS.get(kind, ())
    return {
        name: _written(getattr(piece, name), field.shape)
        for name, field in fields_of(kind).items()
        if name in always or getattr(piece, name) != field.default
    }


def to_text(document: object, indent: str = "") -> str:
    """Laid out for a person to edit: a list of cells, or a place, keeps to one line.

    >>> print(to_text({"rows": [{"cells": ["2", "1"]}]}))
    {
     "rows": [
      {
       "cells": ["2", "1"]
      }
     ]
    }
    """
    inner = indent + " "
    if isinstance(document, dict) and any(isinstance(v, dict | list) for v in document.values()):
        lines = (f"{inner}{json.dumps(k)}: {to_text(v, inner)}" for k, v in document.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(document, list) and any(isinstance(item, dict) for item in document):
        return "[\n" + ",\n".join(inner + to_text(own, inner) for own in document) + f"\n{indent}]"
    return json.dumps(document)
