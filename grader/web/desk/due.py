"""What was due, to stand beside the student's own work."""

from typing import NamedTuple

from markupsafe import Markup

from grader.marking.result import Part
from grader.methods.solution import Solution
from grader.render.document import Block, Figure, Paragraph, Strong, flattened
from grader.render.documents.answers import key_body, solutions
from grader.render.documents.formulas import problem_blocks
from grader.render.documents.report import points_text
from grader.render.documents.worked import answer_text, worked
from grader.render.output.html import to_html
from grader.variants.variant import Paper
from grader.wording import say


class Due(NamedTuple):
    """`brief` is the answer, with the figure if there is one. `key` is the whole solution."""

    problem: Markup
    brief: Markup
    key: Markup


def _in_decimals(solution: Solution, lang: str) -> list[Block]:
    """Students round, and nobody sees at a glance that 2435/584 is their 4.17."""
    values = [*solution.values.items(), (solution.problem.objective_name, solution.objective)]
    if solution.objective is None or all(own is None or own.denominator == 1 for _, own in values):
        return []
    rounded = (
        f"{name} ≈ {points_text(round(own, 3), lang)}" for name, own in values if own is not None
    )
    return [Paragraph("; ".join(rounded), "small")]


def due(paper: Paper, part: Part, lang: str) -> Due:
    paper = Paper(paper.assignment, paper.variant, lang, paper.statements)
    solved = solutions(paper, part.problem - 1) if paper.variant.problems else []
    solution = next((own for own in solved if own.method == part.method), None)
    if solution is None:
        return Due(Markup(), Markup(), to_html(list(key_body(paper)), lang))
    steps = list(flattened(list(worked(solution, paper.assignment.layout, lang))))
    answer = Paragraph((Strong(say("key.answer", lang)), " ", answer_text(solution, lang)), "box")
    figures: list[Block] = [b for b in steps if isinstance(b, Figure) and solution.region]
    return Due(
        to_html(list(problem_blocks(solution.problem, lang)), lang),
        to_html([*figures, answer, *_in_decimals(solution, lang)], lang),
        to_html([block for block in steps[1:] if block not in figures], lang),
    )
