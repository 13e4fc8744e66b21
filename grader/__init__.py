"""A linear program for each student: exact worked solutions and step-by-step marking.

The names in `__all__` are the public API. Everything in the subpackages may change.

>>> import grader
>>> solution = grader.solve("max z = 5x1 + 4x2; 3x1 + 2x2 <= 19; x1 + 4x2 <= 17")
>>> solution.status, str(solution.objective)
('optimal', '169/5')
"""

from importlib import import_module
from typing import TYPE_CHECKING

from grader.errors import InputError

if TYPE_CHECKING:
    from grader.api import check, generate, grade, solve, transcribe

__all__ = ["InputError", "check", "generate", "grade", "solve", "transcribe"]
__version__ = "0.1.0"


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> object:
    """The functions are loaded when they are first asked for."""
    if name not in __all__:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    return getattr(import_module("grader.api"), name)
