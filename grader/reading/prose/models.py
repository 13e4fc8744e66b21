"""Linear programs that a student has written out: the model of a story, or a dual."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from grader.lp.problem import Problem
from grader.reading.prose.formulas import Formula, formulas, parsed
from grader.transcript.labels import method_named
from grader.transcript.place import Line

MOST_OBJECTIVES = 4
MOST_FORMULAS = 400
LONGEST_GAP = 5


class WrittenModel(NamedTuple):
    """`end` is the position of the first line after it."""

    problem: Problem
    text: tuple[str, ...]
    end: int


def _terms(formula: Formula) -> set[tuple[str, Fraction]]:
    rows = formula.problem.constraints[:1]
    names = (*formula.problem.variables, "")
    return {term for r in rows for term in zip(names, (*r.coefficients, r.rhs), strict=True)}


def _is_tightened(equation: Formula, taken: Sequence[Formula]) -> bool:
    """Whether it is a constraint over again, made an equation in order to solve it."""
    return any(_terms(equation) <= _terms(other) for other in taken)


def _beside(objective: Formula, others: Sequence[Formula], lines: Sequence[Line]) -> list[Formula]:
    """The constraints in the objective's own variables, going outwards from it."""
    names, at = set(objective.problem.variables), objective.at
    taken: list[Formula] = []
    for other in others:
        own, rows = set(other.problem.variables), other.problem.constraints
        if not own & names:
            continue  # The primal problem may stand beside the dual.
        low, high = sorted((at, other.at))
        headed = any(method_named(line.text) for line in lines[low + 1 : high])
        if other.is_objective or headed or (taken and high - low > LONGEST_GAP + 1):
            break
        # What follows a model is its standard form, or its solution.
        equations = taken and rows and all(row.relation == "=" for row in rows)
        if equations and (len(own) == 1 or not own <= names or _is_tightened(other, taken)):
            break
        taken.append(other)
        names, at = names | own, other.at
    return taken


def _models(found: Sequence[Formula], lines: Sequence[Line]) -> Iterator[WrittenModel]:
    objectives = (k for k, formula in enumerate(found) if formula.is_objective)
    for k in islice(objectives, MOST_OBJECTIVES):
        after = _beside(found[k], found[k + 1 :], lines)
        before = _beside(found[k], found[:k][::-1], lines)[::-1]
        # Constraints above an objective are its own only if none stand below it.
        rows = after if any(row.problem.constraints for row in after) else [*before, *after]
        texts = tuple(formula.text for formula in (found[k], *rows))
        if not (problem := parsed(*texts)):
            # Taha writes "y3 <= 0" as a constraint, and then calls every variable unrestricted.
            texts = tuple(re.sub(r"^(?=[A-Za-z]\d* ?[<>]= ?0$)", "1*", text) for text in texts)
            problem = parsed(*texts)
        if problem:
            yield WrittenModel(problem, texts, max(f.at for f in (found[k], *rows)) + 1)


def read_models(lines: Sequence[Line]) -> list[WrittenModel]:
    """Each objective with its constraints. Where dashes may be bullets, both ways."""
    dashed = any(line.text.lstrip()[:2] in ("- ", "– ", "— ") for line in lines)
    ways = (
        list(islice(formulas(lines, way), MOST_FORMULAS)) for way in (False, True)[: 1 + dashed]
    )
    models = list(dict.fromkeys(model for found in ways for model in _models(found, lines)))
    return [model for model in models if model.problem.constraints] or models
