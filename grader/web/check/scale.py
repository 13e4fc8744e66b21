"""What ``templates/pages/draw.js`` is given: its words, and how far its empty paper runs."""

from decimal import ROUND_UP, Context
from math import floor, log10

from grader.lp.problem import Problem, holds
from grader.wording import catalogue

# The page needs only a rough size, and an exact intercept may be a vertex.
_ROUGHLY = Context(prec=2, rounding=ROUND_UP)
_ROUND_SIZES = (1, 1.5, 2, 3, 4, 6, 10)
_SHARES = {">=": (0.0, 1.0), "<=": (-1.0, 0.0)}
# A free variable's axis runs both ways, and the other is made as long.
_SHARES_BESIDE_FREE = {">=": (-0.5, 1.5), "<=": (-1.5, 0.5), "free": (-1.0, 1.0)}
USUAL_SIZE = 10.0
SMALLEST, LARGEST = 1e-2, 1e8
MOST_UNEVEN = 3
"""Up to this ratio of their sizes the axes share a scale, so that a right angle looks like one."""


def reach(problem: Problem) -> list[list[float]]:
    """For each axis, the least and the greatest of 0 and the intercepts that its sign allows.

    >>> from grader.lp.problem_text import parse_problem
    >>> reach(parse_problem("max x1 + x2; 3x1 + 2x2 <= 190; x1 - x2 <= 5"))
    [[0.0, 64.0], [0.0, 95.0]]
    """
    axes = []
    for at, sign in enumerate(problem.signs[:2]):
        crossing = (row for row in problem.constraints if row.coefficients[at])
        intercepts = (row.rhs / row.coefficients[at] for row in crossing)
        rough = [
            float(_ROUGHLY.divide(own.numerator, own.denominator))
            for own in intercepts
            if holds(own, sign)
        ]
        axes.append([min([0.0, *rough]), max([0.0, *rough])])
    return axes


def _round_size(size: float) -> float:
    """
    >>> [_round_size(own) for own in (0.5, 7, 10, 11, 64)]
    [0.6, 10.0, 10.0, 15.0, 100.0]
    """
    size = min(max(size, SMALLEST), LARGEST)
    power = floor(log10(size))
    return next(own for k in _ROUND_SIZES if (own := float(f"{k}e{power}")) >= size)


def window(problem: Problem) -> list[list[float]]:
    """The ends of each axis. They are round numbers, which tell no intercept.

    >>> from grader.lp.problem_text import parse_problem
    >>> window(parse_problem("max x1 + x2; 3x1 + 2x2 <= 19; x1 - x2 <= 5"))
    [[0.0, 10.0], [0.0, 10.0]]
    """
    spans = [*reach(problem), [0.0, 0.0]][:2]
    sizes = [max(-low, high) for low, high in spans]
    if not min(sizes) or max(sizes) <= MOST_UNEVEN * min(sizes):
        sizes = [max(sizes) or USUAL_SIZE] * 2
    shares = _SHARES_BESIDE_FREE if "free" in problem.signs else _SHARES
    return [
        [size * share for share in shares[sign]]
        for size, sign in zip(map(_round_size, sizes), (*problem.signs, ">="), strict=False)
    ]


def drawing_setup(problem: Problem, lang: str) -> dict[str, object]:
    """It holds no coefficient, since a story's model is the student's to find."""
    signs = [{">=": 1, "<=": -1}.get(sign, 0) for sign in problem.signs]
    return {
        "variables": [*problem.variables, ""][:2],
        "objective": problem.objective_name,
        "signs": [*signs, 0][:2],
        "window": window(problem),
        "words": dict(catalogue("draw", lang)),
    }
