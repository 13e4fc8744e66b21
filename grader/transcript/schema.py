"""The transcript's JSON Schema. ``docs/transcript.schema.json`` is a copy, which a test holds."""

from typing import Any

from grader.transcript.model import VERSION, Transcript
from grader.transcript.shapes import LARGEST_NUMBER, LONGEST_LIST, LONGEST_TEXT, Shape, fields_of

Schema = dict[str, Any]
_TEXT = {"type": "string", "maxLength": LONGEST_TEXT}
_SIMPLE: dict[str, Schema] = {
    "cell": _TEXT,
    "text": _TEXT,
    "whole": {"type": "integer", "minimum": 0, "maximum": LARGEST_NUMBER},
    "truth": {"type": "boolean"},
    "named": {"type": "object", "additionalProperties": _TEXT, "maxProperties": LONGEST_LIST},
}


def _of_shape(shape: Shape, definitions: dict[str, Schema]) -> Schema:
    if shape.form == "choice":
        return {"enum": list(shape.of)}
    if shape.form == "list":
        items = _of_shape(shape.of, definitions)
        return {"type": "array", "items": items, "maxItems": LONGEST_LIST}
    if shape.form == "object":
        name = shape.of.__name__.removesuffix("Text")
        definitions[name] = _of_class(shape.of, definitions)
        return {"$ref": f"#/$defs/{name}"}
    return _SIMPLE[shape.form]


def _of_class(kind: type, definitions: dict[str, Schema]) -> Schema:
    fields, properties = fields_of(kind), {}
    for name, field in fields.items():
        note = {"description": field.note} if field.note else {}
        properties[name] = note | _of_shape(field.shape, definitions)
    return {
        "description": " ".join((kind.__doc__ or "").split()),
        "type": "object",
        "properties": properties,
        "required": [name for name, field in fields.items() if field.required],
        "additionalProperties": False,
    }


def json_schema() -> Schema:
    definitions: dict[str, Schema] = {}
    whole = _of_class(Transcript, definitions)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "lp-grader transcript",
        **whole,
        "properties": {"transcript": {"const": VERSION}} | whole["properties"],
        "required": ["transcript", *whole["required"]],
        "$defs": definitions,
    }
