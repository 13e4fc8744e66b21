"""A simulated class's submissions, for the demo and the benchmarks."""

from collections.abc import Iterator
from dataclasses import replace

from grader.course.frozen import Course
from grader.forms.papers import seat_lines
from grader.simulation.student import any_mistake, simulate
from grader.simulation.style import any_style
from grader.variants.dice import Dice
from grader.variants.variant import Variant
from grader.wording import say

_EXTENSIONS = {"|": "md", ";": "csv"}


def submission(
    course: Course, variant: Variant, mistakes: int, separator: str | None = None
) -> tuple[str, str]:
    """A file's name and its text. With no `separator`, cells are parted as the student likes."""
    task, lang = course.paper(variant).task(), course.language
    dice, work = Dice("class", variant.label), None
    while work is None:
        style = replace(any_style(dice), lang=lang)
        style = replace(style, separator=separator or style.separator)
        work = simulate(task, dice, style, [any_mistake(task, dice) for _ in range(mistakes)])
    seat = "\n".join(seat_lines(variant, lang))
    name = f"{variant.label}.{_EXTENSIONS.get(style.separator, 'txt')}"
    return name, f"{say('paper.simulated', lang)}\n{seat}\n\n{work.text}"


def submissions(course: Course) -> Iterator[tuple[str, str]]:
    """Two in five are right, two have one mistake, and one has two."""
    for at, variant in enumerate(course.variants):
        yield submission(course, variant, (1, 0, 1, 2, 0)[at % 5])
