"""The answer and the graphical solution, within this problem's stretch of the file."""

from collections.abc import Sequence
from dataclasses import replace

from grader.lp.problem import Problem
from grader.reading.claims import Answer, Drawing, Reached, Stretch
from grader.reading.prose.answers import choose_answer, closing_words
from grader.reading.prose.conclusions import conclusions
from grader.reading.prose.drawing import read_drawing
from grader.reading.prose.known import Known
from grader.reading.prose.passages import ending, own_statements, passages
from grader.reading.prose.statements import Statement, read_statements
from grader.transcript.labels import method_named
from grader.transcript.place import Line

# How many statements are searched for a drawing of some other problem.
MOST_STRANGE = 300


def read_answer(lines: Sequence[Line], problem: Problem) -> Answer | None:
    """The answer in lines that are all about this problem."""
    known = Known(problem)
    return choose_answer(read_statements(lines, known), known)


def find_answer(
    lines: Sequence[Line], problem: Problem, reached: Reached | None
) -> tuple[Answer | None, str]:
    """The answer among the lines that follow some work, and their closing words."""
    known = Known(problem, reached)
    statements = read_statements(lines, known)
    if reached is None:
        return choose_answer(own_statements(passages(statements), drawn=False), known), ""
    own, further = ending(statements)
    answer = choose_answer(own, known, after_tableau=True)
    if answer is None and len(further) > len(own):
        # Past a heading, only the numbers can show that an answer is this run's.
        related = [
            statement
            for found in conclusions(further[len(own) :])
            if known.status in found.verdicts
            or any(any(found.checks(outcome, known)) for outcome in known.outcomes)
            for statement in found.statements
        ]
        answer = choose_answer(related, known, after_tableau=True)
        answer = answer and replace(answer, unsure=True)
    return answer, closing_words(own)


def _has_substance(drawing: Drawing) -> bool:
    by_level = (drawing.gradient or drawing.level_line) and drawing.vertices and drawing.stated
    return bool(drawing.vertices[1:] or drawing.lines[1:] or by_level)


def _unsure(drawing: Drawing) -> Drawing:
    return replace(
        drawing,
        vertices=tuple(vertex._replace(unsure=True) for vertex in drawing.vertices),
        lines=tuple(line._replace(unsure=True) for line in drawing.lines),
        answer=drawing.answer and replace(drawing.answer, unsure=True),
    )


def find_drawing(stretches: Sequence[Stretch], problem: Problem) -> Drawing | None:
    """With no heading, it must name some vertices or lines."""
    if len(problem.variables) > 2:
        return None
    known, count = Known(problem), 0
    own: list[Statement] = []
    rest: list[Statement] = []
    for lines, after_run in stretches:
        every = passages(read_statements(lines, known, count))
        count += len(lines) + 1
        own += own_statements(every, drawn=True, after_run=after_run)
        rest += [statement for passage in every[after_run:] for statement in passage.statements]
    drawing = read_drawing(own, known)
    if _has_substance(drawing):
        return drawing
    if not drawing.answer or drawing.answer.unsure:
        # Nothing is plainly this problem's: the work may be on a miscopied one.
        other = read_drawing(rest[:MOST_STRANGE], known) if len(rest) > len(own) else drawing
        if _has_substance(other):
            return _unsure(other)
    headed = any(method_named(statement.line.text) == "graphical" for statement in own)
    return drawing if headed else None
