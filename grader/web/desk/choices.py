"""The answers about a grade that is held back. The first is the one in the student's favour."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from grader.course.grading.results import Student
from grader.web.desk.pages import points, words


class Choice(NamedTuple):
    """`fields` are those of the decision, and `outcome` is the score that it leaves."""

    label: str
    outcome: str
    fields: Mapping[str, object]


def _out_of(score: Fraction | float, most: Fraction | float) -> str:
    return f"{points(score)} / {points(most)}"


def about_hold(code: str, student: Student) -> list[Choice]:
    if code == "lateness-unknown":
        return [Choice(words(key), "", {"late": key == "late"}) for key in ("on-time", "late")]
    # An acceptance settles neither of these.
    fields = {"score": student.score} if code in ("over-maximum", "not-kept") else {"accept": True}
    return [
        Choice(words("let-stand"), _out_of(student.score, student.max_score), fields),
        Choice(words("give-zero"), _out_of(0, student.max_score), {"score": 0}),
    ]
