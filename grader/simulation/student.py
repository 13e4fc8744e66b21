"""A whole simulated submission, right or with mistakes whose places are known."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.lp.problem import TABLEAU_METHODS
from grader.marking.task import Exercise, Task
from grader.simulation.dual_path import DUAL_CHOICES
from grader.simulation.parts import (
    write_drawing,
    write_dual,
    write_model,
    write_prices,
    write_theory,
)
from grader.simulation.path import SETUP
from grader.simulation.ranges import write_ranges
from grader.simulation.slips import Planted
from grader.simulation.style import Style
from grader.simulation.tableaus import write_tableaus
from grader.transcript.model import PartText, Transcript
from grader.variants.dice import Dice
from grader.wording import say

TABLEAU_MISTAKES = (
    *SETUP,
    *("not-priced-out", "wrong-cost", "not-improving", "wrong-ratio", "bad-pivot"),
    *("artificial-reenters", "stale-label", "skipped-iteration", "stopped-early"),
    *("phase-two-early", "arithmetic", "sign-slip", "not-divided", "row-added"),
    *("wrong-verdict", "misread-answer", "objective-sign", "wrong-method"),
)
DRAWING_MISTAKES = (
    *("wrong-line", "missing-vertex", "infeasible-vertex", "not-a-corner"),
    *("wrong-gradient", "wrong-value", "wrong-vertex"),
)
DUAL_MISTAKES = (
    *DUAL_CHOICES,
    *("miscopied", "wrong-cost", "stale-label", "skipped-iteration", "stopped-infeasible"),
    *("arithmetic", "sign-slip", "not-divided", "row-added"),
    *("wrong-verdict", "misread-answer", "objective-sign", "wrong-method"),
)
RANGE_MISTAKES = ("wrong-range", "no-range")
MISTAKES_IN = {
    "graphical": DRAWING_MISTAKES,
    "dual-simplex": DUAL_MISTAKES,
    "ranges": RANGE_MISTAKES,
}
PLAIN = Style()
TRIES = 30


class Submission(NamedTuple):
    """`transcript` is what the student means by the `text`."""

    text: str
    planted: list[Planted]
    transcript: Transcript


def _exercise(
    exercise: Exercise, style: Style, wanted: Sequence[tuple[str, str]], dice: Dice
) -> Iterator[tuple[list[str], PartText, list[Planted]]]:
    problem = own = exercise.problem
    for part in exercise.parts:
        codes = [code for name, code in wanted if name == part]
        if part in TABLEAU_METHODS:
            plan = {code: 0 if code in SETUP else dice.between(0, 2) for code in codes}
            yield write_tableaus(own, part, style, plan, dice)
            continue
        if part == "model":
            own, made = write_model(problem, codes, dice)
            lines = str(own).splitlines()
            text = PartText("model", program=tuple(lines))
        elif part == "graphical":
            lines, text, made = write_drawing(own, style, codes, dice)
        elif part == "dual":
            lines, text, made = write_dual(problem, style, codes, dice)
        elif part == "ranges":
            lines, text, made = write_ranges(problem, style, codes, dice)
        else:
            lines, text, made = write_prices(problem, style, codes)
        yield lines, text, [Planted(code, part) for code in made]


def simulate(
    task: Task, dice: Dice, style: Style = PLAIN, mistakes: Sequence[tuple[str, str]] = ()
) -> Submission | None:
    """`mistakes` are (part, code) pairs. None if they cannot all be made in this task and style."""
    for _ in range(TRIES if not mistakes else 4):
        lines, texts, planted, whole = [], [], [], True
        for number, exercise in enumerate(task.exercises, 1):
            lines += [f"{say('paper.problem', style.lang)} {number}", ""] * (
                len(task.exercises) > 1
            )
            for own, text, made in _exercise(
                exercise, style, mistakes if number == 1 else (), dice
            ):
                lines += [say(f"part.{text.part}", style.lang), "", *own, ""]
                texts.append(replace(text, problem=number))
                planted += made
                whole = whole and bool(own)
        if task.theory:
            own, text, codes = write_theory(task.theory, style, [code for _, code in mistakes])
            lines += [say("part.theory", style.lang), "", *own]
            texts.append(text)
            planted += [Planted(code, "theory") for code in codes]
        if whole and len(planted) == len(mistakes):
            return Submission("\n".join(lines) + "\n", planted, Transcript(tuple(texts)))
    return None


def any_mistake(task: Task, dice: Dice) -> tuple[str, str]:
    others = {
        "model": "wrong-constraint",
        "dual": "wrong-dual-solution",
        "prices": "wrong-price",
        "theory": "wrong-statement",
    }
    part = dice.choice(
        [*(task.exercises[0].parts if task.exercises else ()), *["theory"] * bool(task.theory)]
    )
    return part, others.get(part) or dice.choice(MISTAKES_IN.get(part, TABLEAU_MISTAKES))
