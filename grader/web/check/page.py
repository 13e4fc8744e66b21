"""What the page shows of a paper: its statement, and the blank forms to type into."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from grader.course.frozen import Course
from grader.course.grading.cache import fingerprint
from grader.forms.blanks import CHOICES, forms_of
from grader.forms.papers import Section, seat_lines, sections
from grader.lp.problem import METHODS
from grader.lp.problem_text import parse_problem
from grader.lp.standard_form import decision_columns
from grader.reading.files.limits import LIMITS, MEGABYTE
from grader.render.document import Block, Heading, Paragraph
from grader.render.documents.paper import problem_heading, statement, theory_blocks
from grader.render.output.html import pages, to_html
from grader.variants.assignment import in_language
from grader.variants.variant import Paper
from grader.web.check.scale import reach
from grader.wording import catalogue, languages, say

ASSETS = ("document.css", "page.css", "page.js", "grid.js", "boxes.js", "plot.js", "icon.svg")


def _statement(paper: Paper) -> Iterator[Block]:
    lang, assignment = paper.lang, paper.assignment
    for at, (family, text) in enumerate(zip(paper.families, paper.variant.problems, strict=True)):
        yield Heading(problem_heading(paper, at), 1)
        yield from statement(family, parse_problem(text), lang)
    if paper.statements:
        yield Heading(say("part.theory", lang), 1)
        yield from theory_blocks(paper)
    yield from map(Paragraph, filter(None, in_language(assignment.instructions, lang).split("\n")))
    if deadline := in_language(assignment.deadline, lang):
        yield Paragraph(say("paper.deadline", lang, deadline=deadline), "small")


def _part(section: Section) -> dict[str, object]:
    """The statements of theory are printed beside the grid, and not in it."""
    asked, hint = section.asked, section.hint
    asked = asked._replace(statements=("",) * len(asked.statements))
    is_stepped = hint == "tableaus"
    words = "page" if hint in ("tableaus", "graphical") else "sheet"
    return {
        "part": asked.part,
        "problem": section.problem,
        "title": section.title,
        "variables": [own.name for own in decision_columns(asked.problem)] if is_stepped else [],
        "reach": reach(asked.problem) if hint == "graphical" else [],
        "hint": hint and say(f"{words}.hint-{hint}", asked.lang),
        "forms": [form._asdict() for form in forms_of(asked)],
    }


def shown(paper: Paper, of_course: bool) -> dict[str, Any]:
    lang, variant = paper.lang, paper.variant
    data = {
        # The same in every language. It hashes only numbers that the paper shows.
        "draft": fingerprint(
            variant.label,
            paper.assignment.layout,
            [f.parts for f in paper.assignment.problems],
            [
                [row.rhs.as_integer_ratio() for row in parse_problem(t).constraints]
                for t in variant.problems
            ],
            variant.theory,
        ),
        "megabytes": LIMITS["file-size"] // MEGABYTE,
        "file": variant.label if of_course else "work",
        "seat": {"group": str(variant.group), "number": variant.number} if of_course else {},
        "opening": seat_lines(variant, lang) * of_course,
        "parts": list(map(_part, sections(paper))),
        "choices": {role: [say(key, lang) for key in keys] for role, keys in CHOICES.items()},
        "words": {**catalogue("page", lang), "tableau": catalogue("tableau", lang)["title"]},
    }
    return {"statement": to_html(list(_statement(paper)), lang), "data": data}


def group_names(course: Course) -> dict[int, str]:
    return {own.group: own.group_name or str(own.group) for own in course.variants}


def page_text(lang: str, choice: dict[str, str], **values: object) -> str:
    """`choice` is the part of the query that names the paper."""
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
    }
    return pages().get_template("page.html").render(usual | values)
