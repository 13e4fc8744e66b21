"""Reading problem text. The grammar is in `grader.lp.text`.

>>> text = "F = 3х₁ + 2х₂ → max\\ns.t. x1 + 0,5x2 ≤ 4  (1)\\n0 ≤ x1 ≤ 3; x2 free"
>>> print(parse_problem(text), end="")
max F = 3x1 + 2x2
x1 + 0.5 x2 <= 4
x1 <= 3
x1 >= 0
x2 free
"""

from grader.errors import InputError
from grader.lp.problem import Problem
from grader.lp.text.printed import read_printed
from grader.wording import Message

MAX_CHARACTERS = 2_000_000


def parse_problem(text: str, *, strict: bool = True) -> Problem:
    """Raises `InputError`, with the line and column of the slip. What was read but may be a slip
    is in ``typed.warnings``. Unless `strict`, as in a piece of a student's model, any name is a
    variable."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(Message("problem.too-long", {"limit": MAX_CHARACTERS}))
    if printed := read_printed(text):
        return printed
    # A stored problem needs none of the grammar, which is slow to import.
    from grader.lp.text.typed import read_typed

    return read_typed(text, strict)
