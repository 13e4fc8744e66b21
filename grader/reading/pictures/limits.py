"""Limits on what is recognised. A picture beyond one is left unread, and the limit is named."""

from typing import NoReturn

from grader.errors import InputError
from grader.wording import Message

MEGAPIXEL = 10**6
LIMITS = {"count": 40, "megapixels": 80, "words": 1500, "seconds": 25}
"""`count` and `seconds` are for one submission, and the others for one picture."""
WORKING_PIXELS = 4 * MEGAPIXEL
"""A larger picture is shrunk to this."""
# What an ordinary processor does in a second: pixels searched, and the width of words read.
PIXELS_A_SECOND, WIDTH_A_SECOND = 3 * MEGAPIXEL, 3200


def refuse(limit: str) -> NoReturn:
    raise InputError(Message(f"pictures.limit-{limit}", {"limit": LIMITS[limit]}))


def within(limit: str, amount: float) -> None:
    if amount > LIMITS[limit]:
        refuse(limit)


class Effort:
    """Reckons the time from the work, so that the same pictures meet the limit at the same place
    on any machine and under any load. `spent` is in milliseconds."""

    def __init__(self) -> None:
        self.spent = 0

    def spend(self, milliseconds: int) -> None:
        self.spent += milliseconds
        within("seconds", self.spent / 1000)
