"""Immutable values that are cheap to define.

A frozen dataclass compiles six methods as it is imported, and a check imports some sixty of them.
These compile one and share the rest. It is mypy that keeps them from being changed, so a class
that users get from the public API is a frozen dataclass instead.

>>> @record
... class Pair:
...     left: int
...     right: int = 0
>>> Pair(1), Pair(1) == Pair(1, 0), len({Pair(1), Pair(1), Pair(2)})
(Pair(left=1, right=0), True, 2)
"""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


def _shown(self: Any) -> str:
    pairs = (f"{own.name}={getattr(self, own.name)!r}" for own in fields(self) if own.repr)
    return f"{type(self).__name__}({', '.join(pairs)})"


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def record(cls: type[T]) -> type[T]:
    # Without one, a docstring is made up, slowly, from the signature.
    cls.__doc__ = cls.__doc__ or cls.__name__
    made: Any = dataclass(cls, eq=False, repr=False)
    key = attrgetter(*(own.name for own in fields(made) if own.compare))
    made.__eq__ = lambda self, other: type(other) is type(self) and key(self) == key(other)
    made.__hash__ = lambda self: hash(key(self))
    made.__repr__ = _shown
    return cls
