"""The task that an answer sheet carries for self-checks. ``grade`` never reads it.

It is packed so that a story's model cannot be read off the sheet by eye; it is not a secret.
"""

import base64
import json
import zlib
from fractions import Fraction
from typing import Any, NamedTuple

from grader.errors import InputError
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.marking.findings import STAGES
from grader.marking.rubric import Depth, Rubric
from grader.marking.task import PARTS, Exercise, Task
from grader.wording import Message, languages

FORMAT = 1
LARGEST = 200_000
_DAMAGE = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, zlib.error)


class SelfCheck(NamedTuple):
    task: Task
    depth: Depth = "cell"
    lang: str = "en"


def pack(check: SelfCheck, theory: tuple[str, ...]) -> str:
    """`theory` names bundled statements: their truth stays out of the sheet."""
    task, rubric = check.task, check.task.rubric
    document = {
        "format": FORMAT,
        "exercises": [[str(e.problem), e.parts, e.resources] for e in task.exercises],
        "theory": theory,
        "rubric": [
            {key: value.as_integer_ratio() for key, value in table.items()}
            for table in (rubric.points, rubric.stages, rubric.costs)
        ],
        "demands": [rubric.entering, rubric.exact, rubric.require_answer],
        # Apart from the demands, so that an earlier release still opens the sheet.
        "page_arithmetic": rubric.page_arithmetic,
        "depth": check.depth,
        "lang": check.lang,
    }
    return base64.b64encode(zlib.compress(json.dumps(document).encode())).decode()


def _truths(names: list[str]) -> tuple[bool, ...]:
    if not names:
        return ()
    from grader.variants.theory import load_bank

    return tuple(load_bank()[name].true for name in names)


def _document(text: str) -> Any:
    return json.loads(zlib.decompressobj().decompress(base64.b64decode(text), LARGEST))


def packed_problems(text: str) -> list[Problem]:
    """The problems alone, which need no bank of statements. There are none if it is damaged."""
    try:
        return [parse_problem(problem) for problem, *_ in _document(text)["exercises"]]
    except (InputError, *_DAMAGE):
        return []


def unpack(text: str) -> SelfCheck:
    try:
        own = _document(text)
        points, stages, costs = (
            {key: abs(Fraction(*value)) for key, value in table.items()} for table in own["rubric"]
        )
        exercises = tuple(
            Exercise(parse_problem(problem), tuple(parts), tuple(tuple(map(str, r)) for r in rows))
            for problem, parts, rows in own["exercises"]
        )
        known = all(part in PARTS for exercise in exercises for part in exercise.parts)
        if own["format"] > FORMAT or not known or not sum(stages[stage] for stage in STAGES):
            raise ValueError
        entering, exact, require_answer = own["demands"]
        by_page = bool(own.get("page_arithmetic"))
        rubric = Rubric(points, stages, costs, entering, exact, require_answer, by_page)
        task = Task(exercises, _truths(own["theory"]), rubric)
        return SelfCheck(task, own["depth"], own["lang"] if own["lang"] in languages() else "en")
    except _DAMAGE:
        raise InputError(Message("reading.damaged-task")) from None
