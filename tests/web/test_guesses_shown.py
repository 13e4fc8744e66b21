"""No list of guesses gets the true one singled out, in anything that a student is shown.

One guess of a list may stand as the claim, and is then marked as it would be alone. For all the
others it must make no difference which is true, or whether any is.
"""

import json
import re

import pytest

from grader import api
from grader.judging.guesses import without_guesses
from grader.lp.problem_text import parse_problem
from grader.marking.task import Exercise, Task
from grader.reading.files.detect import read_files
from grader.variants.packing import SelfCheck
from grader.web.check.checking import checked

# Its numbers are whole and long, so that a guess is never a piece of another number.
PROBLEM = parse_problem("max z = 932x1 + 1468x2\nx1 + 2x2 <= 1055\n2x1 + 3x2 <= 1793")
FIRST = "Basis x1 x2 x3 x4 b\nx3 1 2 1 0 1055\nx4 2 3 0 1 1793\nz -932 -1468 0 0 0\n\n"
SECOND = "Basis x1 x2 x3 x4 b\nx2 1/2 1 1/2 0 1055/2\nx4 1/2 0 -3/2 1 421/2\nz -198 0 734 0 {}\n\n"
HALF_STEP = SECOND.replace("x4 1/2 0 -3/2 1 421/2", "x4 2 3 0 1 1793")
TRUE = {"cell": 774370, "x1": 421, "z": 857728, "price": 140, "cost": 932, "end": 734}
CORNERS = "Vertices\nO(0; 0), z = 0\nA(0; 527.5), z = 774370\nC(896.5; 0), z = 835538\n"


def each(pattern, between="\n"):
    return lambda guesses: between.join(pattern.replace("{}", own) for own in guesses)


def within(pattern, between):
    return lambda guesses: pattern.replace("{}", between.join(guesses))


def after(start, written):
    return lambda guesses: start + written(guesses)


def page(part, build):
    return lambda guesses: json.dumps(
        {"transcript": 1, "parts": [{"part": part, **build(guesses)}]}
    )


def table(text):
    *rows, z = (
        {"label": label, "cells": cells, "rhs": rhs}
        for label, *cells, rhs in map(str.split, text.strip().splitlines()[1:])
    )
    return {"columns": ["x1", "x2", "x3", "x4"], "rows": rows, "objective": [z]}


def copies(pattern):
    return lambda guesses: {
        "tableaus": [table(FIRST), *(table(pattern.format(g)) for g in guesses)]
    }


def answers(guesses):
    *rivals, last = ({"values": {"x1": own, "x2": "317"}, "objective": "857728"} for own in guesses)
    return {"rival_answers": rivals, "answer": last}


def prices(guesses):
    return {"resources": [{"number": 1, "price": own} for own in guesses]}


def ranges(guesses):
    return {"ranges": [{"of": "c1", "low": own, "high": "2936/3"} for own in guesses]}


def in_one_box(guesses):
    second = table(SECOND.format(0))
    second["objective"][0]["rhs"] = " or ".join(guesses)
    return {"tableaus": [table(FIRST), second]}


PRICES, RANGES = "Shadow prices\n", "Sensitivity ranges\n"
DUAL = "Dual problem\nmin w = 1055y1 + 1793y2\ny1 + 2y2 >= 932\n2y1 + 3y2 >= 1468\ny1, y2 >= 0\n"
CASES = {
    "copies": ("simplex", "cell", after(FIRST, each(SECOND, ""))),
    "half-steps": ("simplex", "cell", after(FIRST, each(HALF_STEP, ""))),
    "a cell": ("simplex", "cell", after(FIRST, within(SECOND, " or "))),
    "cells in a row": ("simplex", "cell", after(FIRST, within(SECOND, " "))),
    "objective rows": (
        "simplex",
        "cell",
        after(FIRST + SECOND.rpartition("z ")[0], each("z -198 0 734 0 {}")),
    ),
    "answers": ("simplex", "x1", each("Answer: x1 = {}, x2 = 317, z = 857728")),
    "answers after work": ("simplex", "x1", after(FIRST, each("x1 = {}, x2 = 317, z = 857728"))),
    "one answer": ("simplex", "x1", within("Answer: x1 = {}, x2 = 317, z = 857728", " or ")),
    "one name": ("simplex", "x1", within("Answer: x1 = {}, x2 = 317, z = 857728", ", x1 = ")),
    "objectives": ("simplex", "z", within("Answer: x1 = 421, x2 = 317, z = {}", ", z = ")),
    "a chain": ("simplex", "z", within("Answer: x1 = 421, x2 = 317, z = {}", " = ")),
    "bare numbers": ("simplex", "z", after(FIRST, each("Perhaps {}"))),
    "drawn answers": ("graphical", "x1", after(CORNERS, each("Answer: x1 = {}, x2 = 317"))),
    "values at a vertex": ("graphical", "z", after(CORNERS + "B(421; 317)\n", each("z(B) = {}"))),
    "values in a line": ("graphical", "z", within(CORNERS + "B(421; 317), z = {}", " or ")),
    "gradients": ("graphical", "cost", after(CORNERS, each("Gradient ({}; 1468)"))),
    "prices": ("prices", "price", after(PRICES, each("y1 = {}"))),
    "prices in a line": ("prices", "price", within(PRICES + "y1 = {}", " or ")),
    "loose prices": ("prices", "price", after(PRICES + "y2 = 396\n", each("Perhaps {}"))),
    "ranges": ("ranges", "end", after(RANGES, each("{} <= c1 <= 2936/3"))),
    "loose ranges": ("ranges", "end", after(RANGES + "1 <= c1 <= 2\n", each("or {} and 2936/3"))),
    "dual solutions": ("dual", "price", after(DUAL, each("y1 = {}, y2 = 396"))),
    "loose dual solutions": ("dual", "price", after(DUAL, each("Perhaps {} and 396"))),
    "typed copies": ("simplex", "cell", page("simplex", copies(SECOND))),
    "typed half-steps": ("simplex", "cell", page("simplex", copies(HALF_STEP))),
    "typed in one box": ("simplex", "cell", page("simplex", in_one_box)),
    "typed answers": ("simplex", "x1", page("simplex", answers)),
    "typed prices": ("prices", "price", page("prices", prices)),
    "typed ranges": ("ranges", "end", page("ranges", ranges)),
}


def shown(part, written, guesses, depth):
    """With each guess named by its position in the list."""
    check = SelfCheck(Task((Exercise(PROBLEM, (part,)),)), depth)
    text = json.dumps(checked(check, [("work.txt", written(guesses).encode())]), ensure_ascii=False)
    text = re.sub(r"<svg.*?</svg>", "", text)
    for k, guess in enumerate(guesses):
        text = re.sub(rf"(?<![\d.]){guess}(?!\d)", f"<guess {k}>", text)
    return text


def outcomes(name, count, depth):
    """With no guess true, and then with each."""
    part, which, written = CASES[name]
    false = [str(TRUE[which] + own) for own in (31, 47, 59, 73)[:count]]
    lists = [false, *([*false[:k], str(TRUE[which]), *false[k + 1 :]] for k in range(count))]
    return [shown(part, written, guesses, depth) for guesses in lists]


@pytest.mark.parametrize("depth", ["cell", "part"])
@pytest.mark.parametrize("count", [3, 4])
@pytest.mark.parametrize("name", CASES)
def test_it_makes_no_difference_which_guess_is_true(name, count, depth):
    none, *by_position = outcomes(name, count, depth)
    assert sum(own != none for own in by_position) <= 1


@pytest.mark.parametrize("name", [own for own in CASES if own.startswith("typed")])
def test_on_the_page_that_holds_of_two_guesses_as_well(name):
    none, *by_position = outcomes(name, 2, "cell")
    assert sum(own != none for own in by_position) <= 1


@pytest.mark.parametrize("name", ["bare numbers", "answers after work", "objective rows"])
def test_the_same_holds_of_check_and_transcribe(name):
    def said(true_at):
        part, which, written = CASES[name]
        guesses = [str(TRUE[which] + (0 if k == true_at else 31 + k * k)) for k in range(4)]
        arguments = written(guesses), str(PROBLEM), part
        return [api.check(*arguments).to_json(), api.transcribe(*arguments)]

    assert said(0) == said(1) == said(2) == said(None)


@pytest.mark.parametrize(
    "text",
    [
        "1. true\n2. true\n3. true",
        "(0; 0)\n(0; 3)\n(0; 5)",
        "y1 = 0\ny2 = 4\ny3 = 5",
        "x1 = 0, x2 = 4, z = 8\nx1 = 3, x2 = 0, z = 9\nx1 = 0, x2 = 0, z = 0",
        "z = 3 x 4 x 5 = 12 + 24 + 24",
        "x1 = 3\nx1 = 4",
    ],
)
def test_honest_lists_are_read_whole(text):
    source = read_files([("work.txt", text.encode())])
    assert without_guesses(source) == (source, None)
