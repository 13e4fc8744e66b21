"""What ``practice.html`` shows: the way to a practice problem, and on one, its solution."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import urlencode

from markupsafe import Markup

from grader.render.documents.practice import answer_blocks, solution_blocks
from grader.render.output.html import to_html
from grader.variants.variant import Paper


class Solved(NamedTuple):
    answer: Markup
    solution: Markup


class Practising(NamedTuple):
    """`another` and `back` are links; with no `another`, the page says that there is none.
    The rest is given only on a practice problem's own page."""

    another: str
    back: str = ""
    number: int = 0
    total: int = 0
    solved: Solved | None = None


def way_to(number: int, choice: Mapping[str, str], lang: str) -> str:
    """The query of a practice problem of `serve`, or with 0 of the problem that it is like."""
    own = {key: value for key, value in choice.items() if key != "another"}
    return "?" + urlencode(own | ({"another": str(number)} if number else {}) | {"lang": lang})


def solved(paper: Paper) -> Solved:
    if not paper.is_practice:
        raise ValueError("a student’s own problem is never solved for the page")
    answer, solution = (list(own(paper)) for own in (answer_blocks, solution_blocks))
    return Solved(to_html(answer, paper.lang), to_html(solution, paper.lang))
