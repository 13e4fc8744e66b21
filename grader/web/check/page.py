"""What the page shows of a paper: its statement, in the page's frame."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from grader.course.frozen import Course
from grader.lp.problem import METHODS
from grader.lp.problem_text import parse_problem
from grader.render.document import Block, Heading, Paragraph, Strong
from grader.render.documents.paper import problem_heading, seat_text, statement, theory_blocks
from grader.render.output.html import pages, to_html
from grader.resources import TEMPLATES
from grader.variants.assignment import in_language
from grader.variants.variant import Paper
from grader.web.check.setup import page_data
from grader.wording import languages, say

ASSETS = tuple(sorted(own.name for own in (TEMPLATES / "pages").iterdir() if own.suffix != ".html"))


def _statement(paper: Paper) -> Iterator[Block]:
    lang, assignment = paper.lang, paper.assignment
    if paper.is_practice:
        # First, so that nobody takes it for their own.
        yield Paragraph(Strong(seat_text(paper)), "box")
    for at, (family, text) in enumerate(zip(paper.families, paper.variant.problems, strict=True)):
        yield Heading(problem_heading(paper, at), 1)
        yield from statement(family, parse_problem(text), lang)
    if paper.statements:
        yield Heading(say("part.theory", lang), 1)
        yield from theory_blocks(paper)
    yield from map(Paragraph, filter(None, in_language(assignment.instructions, lang).split("\n")))
    if deadline := in_language(assignment.deadline, lang):
        yield Paragraph(say("paper.deadline", lang, deadline=deadline), "small")


def shown(paper: Paper, of_course: bool) -> dict[str, Any]:
    statement = to_html(list(_statement(paper)), paper.lang)
    return {"statement": statement, "data": page_data(paper, of_course)}


def stem_of(paper: Paper) -> str:
    """What its files are called: 1-7, or practice-3."""
    return f"practice-{paper.variant.number}" if paper.is_practice else paper.variant.label


def group_names(course: Course) -> dict[int, str]:
    return {own.group: own.group_name or str(own.group) for own in course.variants}


def page_text(lang: str, choice: dict[str, str], **values: object) -> str:
    """`choice` is the part of the query that names the paper. A `seat` is given on a student's
    own page, for the browser to remember."""
    usual = {
        "lang": lang,
        "say": lambda key, **own: say(key, lang, **own),
        # Every link is relative, so the page works under any path.
        "languages": [
            (own, say("page.language", own), urlencode(choice | {"lang": own}))
            for own in languages()
        ],
        "query": urlencode(choice | {"lang": lang}),
        "choice": choice,
        "methods": METHODS,
        "error": "",
        "paper": None,
        "site": None,
        "seat": None,
        "practising": None,
    }
    return pages().get_template("page.html").render(usual | values)
