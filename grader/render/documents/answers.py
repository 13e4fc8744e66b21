"""The instructor's side of a paper: one student's key, and the class's list of answers."""

from collections.abc import Iterator, Sequence

from grader.lp.problem import METHODS, Problem
from grader.lp.problem_text import parse_problem
from grader.methods.sensitivity import range_text
from grader.methods.solution import Solution, solve
from grader.render.document import (
    Block,
    Document,
    Heading,
    Math,
    Paragraph,
    Strong,
    Text,
    Together,
    table_of,
)
from grader.render.documents.formulas import assignments, problem_blocks
from grader.render.documents.key import key_blocks
from grader.render.documents.paper import document, problem_heading, statement
from grader.render.documents.templates import Blocks
from grader.render.documents.worked import answer_text
from grader.variants.assignment import Family, in_language
from grader.variants.variant import Paper
from grader.wording import say


def solutions(paper: Paper, at: int) -> list[Solution]:
    """By each method asked for, or else by two phases."""
    problem, parts = parse_problem(paper.variant.problems[at]), paper.assignment.problems[at].parts
    methods = [method for method in METHODS if method in parts]
    return [solve(problem, method, paper.assignment.rules) for method in methods or METHODS[-1:]]


def _theory(paper: Paper) -> Iterator[Block]:
    lang = paper.lang
    yield Heading(say("part.theory", lang))
    for number, own in enumerate(paper.statements, 1):
        verdict = Strong(say(f"paper.{'true' if own.true else 'false'}", lang).capitalize() + ". ")
        blocks: list[Block] = [
            Paragraph((Strong(f"{number}. "), in_language(own.text, lang))),
            Paragraph((verdict, in_language(own.reason, lang)), "item"),
        ]
        if own.example:
            blocks.append(Paragraph(say("paper.example", lang), "item"))
            blocks += problem_blocks(parse_problem(own.example), lang)
        yield Together(blocks)


def model_blocks(family: Family, problem: Problem, lang: str) -> Iterator[Block]:
    """A story, and what its variables stand for."""
    if family.story:
        yield from statement(family, problem, lang)
        pairs = zip(problem.variables, family.story.columns, strict=False)
        named = [
            part for x, words in pairs for part in (";  ", Math(x), f": {in_language(words, lang)}")
        ]
        yield Heading(say("part.model", lang))
        yield from [Paragraph(tuple(named[1:]))] * bool(named)


def key_body(paper: Paper) -> Iterator[Block]:
    lang = paper.lang
    for at, family in enumerate(paper.families):
        solved = solutions(paper, at)
        yield Heading(problem_heading(paper, at))
        yield from model_blocks(family, solved[0].problem, lang)
        yield from key_blocks(solved, paper.assignment.layout, lang)
    if paper.statements:
        yield from _theory(paper)


def key_document(paper: Paper) -> Document:
    return document("key.j2", paper, body=Blocks(key_body(paper)))


def short_answers(paper: Paper) -> list[Text]:
    """One for each problem, and one for the theory."""
    answers: list[Text] = []
    for text, family in zip(paper.variant.problems, paper.assignment.problems, strict=True):
        solution = solve(parse_problem(text))
        own: list[Text] = [answer_text(solution, paper.lang)]
        if solution.unique is False:
            own.append(f" ({say('paper.not-unique', paper.lang)})")
        if {"prices", "dual"} & set(family.parts) and solution.sensitivity:
            prices = enumerate(solution.sensitivity.shadow_prices, 1)
            own += [";  ", assignments((f"y{i}", price) for i, price in prices)]
        if "ranges" in family.parts and (found := solution.sensitivity):
            for letter, ranges in (("c", found.cost_ranges), ("b", found.rhs_ranges)):
                own += [
                    (";  ", Math(f"{letter}{k}: {range_text(r)}")) for k, r in enumerate(ranges, 1)
                ]
        answers.append(tuple(own))
    signs = [f"{k}{'+' if own.true else '−'}" for k, own in enumerate(paper.statements, 1)]
    return answers + ["  ".join(signs)] * bool(signs)


def answer_list(sample: Paper, title: str, rows: Sequence[Sequence[Text]]) -> Document:
    """Each row holds a student's label, name and `short_answers`."""
    lang, count = sample.lang, len(sample.variant.problems)
    head: list[Text] = [say("paper.label", lang), say("paper.name", lang)]
    head += [problem_heading(sample, at) for at in range(count)]
    head += [say("part.theory", lang)] * bool(sample.statements)
    table = table_of([head, *rows], wrapped=tuple(range(1, len(head))))
    heading = f"{say('key.answers', lang)}: {title}"
    return Document(heading, [Heading(heading, 1), table], lang)
