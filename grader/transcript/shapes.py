"""The JSON shape of each of the transcript's types, which loading and the schema both follow."""

import inspect
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from grader.transcript.cells import Cell

LONGEST_TEXT = 2500
LONGEST_LIST = 400
LARGEST_NUMBER = 10**7
Form = Literal["cell", "text", "whole", "truth", "choice", "list", "named", "object"]
_SIMPLE: dict[object, Form] = {Cell: "cell", str: "text", int: "whole", bool: "truth"}


class Shape(NamedTuple):
    """`of` is a choice's values, the shape of a list's items, or an object's class."""

    form: Form
    of: Any = None


class Field(NamedTuple):
    shape: Shape
    note: str
    required: bool
    default: object


def shape_of(hint: Any) -> Shape:
    """
    >>> shape_of(tuple[int, ...] | None)
    Shape(form='list', of=Shape(form='whole', of=None))
    """
    origin, arguments = get_origin(hint), get_args(hint)
    if origin in (Annotated, Union, UnionType):
        return shape_of(next(own for own in arguments if own is not NoneType))
    if origin is Literal:
        return Shape("choice", arguments)
    if origin is tuple:
        is_by_name = arguments[0] == tuple[str, Cell]
        return Shape("named") if is_by_name else Shape("list", shape_of(arguments[0]))
    return Shape(_SIMPLE[hint]) if hint in _SIMPLE else Shape("object", hint)


@cache
def fields_of(kind: type) -> dict[str, Field]:
    hints, found = get_type_hints(kind, include_extras=True), {}
    for name, parameter in inspect.signature(kind).parameters.items():
        note = get_args(hints[name])[1] if get_origin(hints[name]) is Annotated else ""
        required = parameter.default is parameter.empty
        found[name] = Field(shape_of(hints[name]), note, required, parameter.default)
    return found
