"""A student's paper, and the heading that their key and report share with it."""

from collections.abc import Iterator, Sequence

from grader.lp.problem import TABLEAU_METHODS, Problem
from grader.lp.problem_text import parse_problem
from grader.render.document import Block, Document, Link, Paragraph, Strong, Text, table_of
from grader.render.documents.report import points_text
from grader.render.documents.stated import numbers_as_typed, stated_blocks
from grader.render.documents.templates import Blocks, arranged
from grader.variants.assignment import Family, Story, in_language
from grader.variants.variant import Paper
from grader.wording import say


def title_of(paper: Paper) -> str:
    return in_language(paper.assignment.title, paper.lang) or say("paper.title", paper.lang)


def seat_text(paper: Paper) -> str:
    variant = paper.variant
    if paper.is_practice:
        return say("practice.paper", paper.lang, number=variant.number)
    group = f"{variant.group_name} ({variant.group})" if variant.group_name else variant.group
    seat = say("paper.seat", paper.lang, group=group, number=variant.number)
    if variant.variant is not None and not variant.earlier:
        seat += f", {say('paper.variant', paper.lang, number=variant.variant)}"
    return seat + f" · {say('paper.resit', paper.lang)}" * bool(variant.earlier)


def document(template: str, paper: Paper, **values: object) -> Document:
    variant, lang = paper.variant, paper.lang
    student = (Strong(variant.shown_name), " · " * bool(variant.name), seat_text(paper))
    blocks = arranged(
        template,
        paper.templates,
        lang,
        title=title_of(paper),
        institution=in_language(paper.assignment.institution, lang),
        student=Blocks([Paragraph(student)]),
        name=variant.shown_name,
        group=variant.group_name or variant.group,
        number=variant.number,
        **values,
    )
    title = " · ".join(filter(None, (variant.label, variant.name, title_of(paper))))
    return Document(title, blocks, lang, one_page=template == "paper.j2")


def story_table(story: Story, problem: Problem, lang: str) -> list[list[str]]:
    show = numbers_as_typed(problem, lang)
    rows = [["", *(in_language(w, lang) for w in (*story.columns, story.limit))]]
    for words, row in zip(story.rows, problem.constraints, strict=True):
        if name := in_language(words, lang):
            rows.append([name, *map(show, (*row.coefficients, row.rhs))])
    return [*rows, [in_language(story.objective, lang), *map(show, problem.costs), ""]]


def statement(family: Family, problem: Problem, lang: str) -> list[Block]:
    """A story is told in words and a table: its model is for the student to find."""
    if family.extreme == 2:
        return [stated_blocks(problem, lang)[0], Paragraph(say("paper.same-region", lang))]
    if family.story is None:
        return stated_blocks(problem, lang)
    lines = in_language(family.story.text, lang).split("\n\n")
    blocks: list[Block] = [Paragraph(line.strip()) for line in lines if line.strip()]
    if family.story.columns:
        blocks.append(table_of(story_table(family.story, problem, lang), left=(0,)))
    return blocks


def problem_heading(paper: Paper, at: int) -> str:
    several = len(paper.variant.problems) > 1
    return say("paper.problem", paper.lang) + f" {at + 1}" * several


def _demand(part: str, family: Family | None) -> str:
    if part == "model" and family and family.story and not family.story.columns:
        return "paper.do-model-told"
    return f"paper.do-{kind_of(part, family)}"


def kind_of(part: str, family: Family | None) -> str:
    """The second extreme is read off the first one's drawing, so it is only an answer."""
    return "extreme" if part == "graphical" and family and family.extreme == 2 else part


def _parts(paper: Paper, parts: Sequence[str], family: Family | None = None) -> Block:
    lang, rubric = paper.lang, paper.assignment.marking
    rows: list[list[Text]] = [
        [say(key, lang) for key in ("report.part", "paper.show", "report.points")]
    ]
    for part in parts:
        points = points_text(rubric.points_for(part), lang)
        rows.append([Strong(say(f"part.{part}", lang)), say(_demand(part, family), lang), points])
    return table_of(rows, wrapped=(1,), left=(0,))


def theory_blocks(paper: Paper) -> Iterator[Block]:
    for number, own in enumerate(paper.statements, 1):
        yield Paragraph((Strong(f"{number}. "), in_language(own.text, paper.lang)), "item")


def _hand_in(paper: Paper) -> Iterator[Block]:
    rubric, lang = paper.assignment.marking, paper.lang
    parts = {part for family in paper.assignment.problems for part in family.parts}
    key = "practice.not-handed-in" if paper.is_practice else "paper.file"
    yield Paragraph(say(key, lang, label=paper.variant.label))
    if parts & set(TABLEAU_METHODS):
        demands = ["exact" if rubric.exact else "numbers", f"entering-{rubric.entering}", "carried"]
        yield Paragraph(" ".join(say(f"paper.{key}", lang) for key in demands))
    # Among these blocks, so that an instructor's own template prints it too.
    if paper.link:
        yield Link(say("paper.link", lang), paper.link)


def paper_document(paper: Paper) -> Document:
    assignment, lang = paper.assignment, paper.lang
    problems = [
        {
            "heading": problem_heading(paper, at),
            "statement": Blocks(statement(family, parse_problem(text), lang)),
            "parts": Blocks([_parts(paper, family.parts, family)]),
        }
        for at, (family, text) in enumerate(
            zip(paper.families, paper.variant.problems, strict=True)
        )
    ]
    deadline = in_language(assignment.deadline, lang)
    lines = in_language(assignment.instructions, lang).split("\n")
    total = say("paper.total", lang, points=points_text(paper.points, lang))
    if paper.total != paper.points:
        total += " " + say("paper.scaled", lang, total=points_text(paper.total, lang))
    return document(
        "paper.j2",
        paper,
        deadline=deadline and say("paper.deadline", lang, deadline=deadline),
        instructions=Blocks(Paragraph(line) for line in lines if line.strip()),
        problems=problems,
        theory=Blocks([*theory_blocks(paper), _parts(paper, ["theory"])] * bool(paper.statements)),
        hand_in=Blocks(_hand_in(paper)),
        total=Strong(total),
    )
