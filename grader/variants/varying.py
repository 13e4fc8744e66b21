"""A problem of the same shape with other numbers, for a family that has none to spare."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from fractions import Fraction

from grader.errors import InputError
from grader.lp.problem import Problem, Typed
from grader.methods.simplex import Rules
from grader.variants.assignment import Search
from grader.variants.dice import Dice
from grader.variants.difficulty import faults, measure
from grader.variants.formulas import as_decimal

# Counted in coefficients drawn, not in seconds, so that every machine finds the same problems.
EFFORT = 360
FEWEST_TRIES = 4
EASY_DENOMINATOR = 12
_UNUSABLE = {"outcome", "optimum", "rows", "costs"}


def _near(value: Fraction, dice: Dice) -> Fraction:
    """Of the same sign, and as round: 600 moves by tens, and 2.5 by halves. Zero stays zero."""
    if not value:
        return value
    unit = Fraction(1, value.denominator)
    while value % (unit * 10) == 0 and abs(value) >= unit * 50:
        unit *= 10
    size = int(abs(value) / unit)
    reach = max(2, size // 3)
    return dice.between(max(1, size - reach), size + reach) * unit * (1 if value > 0 else -1)


def varied(problem: Problem, kept: Collection[int], dice: Dice) -> Problem:
    """The constraints whose places are in `kept` stay as they are."""

    def near(values: Sequence[Fraction]) -> tuple[Fraction, ...]:
        return tuple(_near(value, dice) for value in values)

    rows = tuple(
        row
        if at in kept
        else replace(row, coefficients=near(row.coefficients), rhs=_near(row.rhs, dice))
        for at, row in enumerate(problem.constraints)
    )
    costs = near(problem.costs)
    numbers = {*costs, problem.constant, *(x for row in rows for x in (*row.coefficients, row.rhs))}
    spelled = sorted(as_decimal(abs(x)) for x in numbers) if problem.typed.decimals else []
    decimals = tuple(text for text in spelled if "." in text)
    return replace(problem, costs=costs, constraints=rows, typed=Typed(decimals))


def _demands(model: Problem, parts: Sequence[str], rules: Rules) -> Search:
    """About as much work as the model is."""
    work = measure(model, parts, rules)
    return Search(
        pivots=(2, max(3, work.pivots + 1)),
        denominator=max(EASY_DENOMINATOR, work.denominator),
        drawable="graphical" in parts,
    )


def one_like(
    model: Problem,
    parts: Sequence[str],
    rules: Rules,
    kept: Collection[int],
    dice: Dice,
    is_free: Callable[[Problem], bool],
) -> Problem | None:
    """The variation that misses fewest demands. It has one optimum whatever the model has, so
    that it does not tell how the model ends."""
    try:
        demands = _demands(model, parts, rules)
    except InputError:
        return None
    size = len(model.variables) * max(1, len(model.constraints))
    usable: list[tuple[int, Problem]] = []
    for _ in range(max(FEWEST_TRIES, EFFORT // size)):
        if not is_free(candidate := varied(model, kept, dice)):
            continue
        missed = set(faults(candidate, "unique", demands, parts, rules))
        if not missed:
            return candidate
        if not missed & _UNUSABLE:
            usable.append((len(missed), candidate))
    return min(usable, key=lambda own: own[0])[1] if usable else None
