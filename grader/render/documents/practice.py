"""What a practice problem may show: its answer, and its worked solution."""

from collections.abc import Iterator

from grader.lp.problem import METHODS
from grader.render.document import Block, Heading, Paragraph, Strong
from grader.render.documents.answers import model_blocks, short_answers, solutions
from grader.render.documents.key import meaning
from grader.render.documents.paper import problem_heading
from grader.render.documents.stated import stated_blocks
from grader.render.documents.worked import worked
from grader.variants.variant import Paper


def answer_blocks(paper: Paper) -> Iterator[Block]:
    answers = short_answers(paper)
    for at, answer in enumerate(answers):
        name = f"{problem_heading(paper, at)}: " * (len(answers) > 1)
        yield Paragraph((Strong(name), answer), "box")


def solution_blocks(paper: Paper) -> Iterator[Block]:
    """As in the key, but with a figure for every tableau, and only what the parts ask about."""
    lang = paper.lang
    for at, family in enumerate(paper.families):
        solved = solutions(paper, at)
        yield Heading(problem_heading(paper, at))
        yield from model_blocks(family, solved[0].problem, lang)
        yield from stated_blocks(solved[0].problem, lang)
        for solution in solved if set(family.parts) != {"model"} else ():
            yield from worked(solution, paper.assignment.layout, lang, stepwise=True)
        if set(family.parts) - {*METHODS, "model"}:
            yield from meaning(solved[-1], lang)
