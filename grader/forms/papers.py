"""What a student's paper asks for, in the terms that blank forms are made from."""

from collections.abc import Iterator
from typing import NamedTuple

from grader.forms.blanks import Asked, titles
from grader.lp.problem import TABLEAU_METHODS
from grader.lp.problem_text import parse_problem
from grader.reading.drafts.whole import NO_PROBLEM
from grader.render.documents.paper import kind_of
from grader.variants.assignment import in_language
from grader.variants.variant import Paper, Variant
from grader.wording import say


class Section(NamedTuple):
    """`problem` counts from 1. `hint` ends the key of the words that say how to fill it in."""

    asked: Asked
    problem: int
    tab: str
    title: str
    hint: str


def seat_lines(variant: Variant, lang: str) -> list[str]:
    """The lines by which a text file says whose it is."""
    seat = {"group": variant.group, "number": variant.number}
    return [f"{say(f'sheet.{key}', lang)}: {value}" for key, value in seat.items()]


def sections(paper: Paper) -> Iterator[Section]:
    lang, layout, problems = paper.lang, paper.assignment.layout, paper.variant.problems
    for number, (family, text) in enumerate(zip(paper.families, problems, strict=True), 1):
        problem, rows = parse_problem(text), family.story.rows if family.story else ()
        resources = tuple(in_language(row, lang) for row in rows)
        for part in family.parts:
            hint = kind_of(part, family)
            if part in TABLEAU_METHODS:
                hint = "equations" if layout == "equations" else "tableaus"
            asked = Asked(part, problem, layout, lang, resources, hint == "extreme")
            yield Section(
                asked, number, *titles(part, number if problems[1:] else None, lang), hint
            )
    if paper.statements:
        statements = tuple(in_language(own.text, lang) for own in paper.statements)
        asked = Asked("theory", NO_PROBLEM, layout, lang, statements=statements)
        yield Section(asked, 1, *titles("theory", None, lang), "")
