"""Measuring the marker on simulated work."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import count
from typing import NamedTuple

from grader.judging.checking import check_source, mark_source
from grader.lp.problem import TABLEAU_METHODS, Problem
from grader.lp.problem_text import parse_problem
from grader.lp.standard_form import standard_form
from grader.marking.findings import Finding
from grader.marking.result import Result
from grader.marking.task import Exercise, Task
from grader.reading.files.detect import read_files
from grader.reading.source import Source
from grader.simulation.files import word_file
from grader.simulation.reports import Rewriting
from grader.simulation.slips import Planted
from grader.simulation.student import (
    DRAWING_MISTAKES,
    MISTAKES_IN,
    TABLEAU_MISTAKES,
    Submission,
    any_mistake,
    simulate,
)
from grader.simulation.style import Book, Style, any_style
from grader.simulation.textbooks import as_in
from grader.transcript.writing import to_text
from grader.variants.dealing import Seat, first_choice
from grader.variants.dice import Dice
from grader.variants.loading import load_assignment

FAMILIES = (
    "three-methods",
    "three-methods-fair",
    "special-cases",
    "production",
    "blending",
    "duality",
)
WHOLE = (*FAMILIES, "diet", "dual-simplex", "sensitivity", "extremes")
STATEMENTS = 3
# One of these replaces a whole part or ends it, so a second mistake beside it is not separate.
_ALONE = ("wrong-method", "stopped-early", "stopped-infeasible", "phase-two-early")
_ENDINGS = {
    "wrong-verdict",
    "misread-answer",
    "objective-sign",
    "stopped-early",
    "stopped-infeasible",
}


class Trial(NamedTuple):
    task: Task
    submission: Submission
    result: Result

    def by_transcript(self) -> "Trial":
        """The same work, handed in as its own transcript."""
        source = Source(transcripts=(self.submission.transcript,))
        return self._replace(result=mark_source(source, self.task))

    def as_transcribed(self) -> Result:
        """The marks for what ``transcribe`` prints of its text."""
        source = read_files([("work.txt", self.submission.text.encode())])
        printed = to_text(check_source(source, self.task).with_doubts("en").to_json())
        return mark_source(read_files([("work.json", printed.encode())]), self.task)

    @property
    def charged(self) -> list[Finding]:
        return [
            f for p in self.result.parts for f in p.findings if f.severity in ("error", "review")
        ]

    @property
    def in_tableaus(self) -> list[tuple[str, int]]:
        """What was found in the tableaus, as apart from the answer."""
        return sorted((f.code, f.tableau) for f in self.charged if f.tableau)

    def _at(self, planted: Planted) -> list[Finding]:
        return [
            finding
            for finding in self.charged
            if finding.severity == "error"
            and all(
                own in (None, found)
                for own, found in zip(
                    planted[2:], (finding.tableau, finding.row, finding.column), strict=True
                )
            )
        ]

    @property
    def all_found(self) -> bool:
        """Whether each mistake has a finding of its own at its place."""
        found = [self._at(planted) for planted in self.submission.planted]
        return all(found) and len({id(f) for own in found for f in own}) >= len(found)

    @property
    def charged_once(self) -> bool:
        return self.all_found and len(self.charged) == len(self.submission.planted)

    @property
    def named(self) -> bool:
        return all(
            any(f.code == own.code for f in self._at(own)) for own in self.submission.planted
        )


@cache
def _problem(family: str, number: int) -> Problem:
    return parse_problem(
        first_choice(load_assignment(family).assignment, "trial", Seat(1, number))[0].text
    )


def _marked(task: Task, work: Submission) -> Trial:
    return Trial(task, work, mark_source(read_files([("work.txt", work.text.encode())]), task))


def _works(
    mistakes: int, seed: str, problems: int, tabbed: bool
) -> Iterator[tuple[Task, Submission, Style, Dice]]:
    """With `tabbed`, tableaus alone, their cells parted by tabs."""
    codes = [*TABLEAU_MISTAKES, *DRAWING_MISTAKES * (not tabbed)]
    for turn in count():
        first = codes[turn % len(codes)]
        for attempt in range(200):
            dice = Dice(seed, mistakes, turn, attempt)
            problem = _problem(dice.choice(FAMILIES), dice.between(1, problems))
            drawn = first in DRAWING_MISTAKES
            others = [
                c
                for c in (DRAWING_MISTAKES if drawn else TABLEAU_MISTAKES)
                if c not in (first, *_ALONE)
            ]
            chosen = [first, dice.choice(others)][:mistakes]
            if mistakes > 1 and (first == "wrong-method" or set(chosen) <= _ENDINGS):
                break
            methods = ("big-m", "two-phase") if standard_form(problem).artificials else ("simplex",)
            part = "graphical" if drawn else dice.choice(methods)
            task = Task((Exercise(problem, (part,)),))
            if drawn and len(problem.variables) != 2:
                continue
            style = any_style(dice)
            style = replace(style, separator="\t") if tabbed else style
            if work := simulate(task, dice, style, [(part, code) for code in chosen]):
                yield task, work, style, dice
                break


def trials(mistakes: int, seed: str = "", problems: int = 40) -> Iterator[Trial]:
    """One part each, with so many mistakes, in every style, on problems of the bundled families."""
    return (_marked(task, work) for task, work, _, _ in _works(mistakes, seed, problems, False))


def part_trials(part: str, mistakes: int, seed: str = "", problems: int = 40) -> Iterator[Trial]:
    """The same for "dual-simplex" or "ranges", on the bundled family that sets it."""
    codes, family = MISTAKES_IN[part], {"ranges": "sensitivity"}.get(part, part)
    for turn in count():
        first = codes[turn % len(codes)]
        for attempt in range(200):
            dice = Dice(seed, part, mistakes, turn, attempt)
            second = dice.choice([code for code in codes if code not in (first, *_ALONE)])
            chosen = [first, second][:mistakes]
            if mistakes > 1 and (first == "wrong-method" or set(chosen) <= _ENDINGS):
                break
            task = Task((Exercise(_problem(family, dice.between(1, problems)), (part,)),))
            if work := simulate(task, dice, any_style(dice), [(part, code) for code in chosen]):
                yield _marked(task, work)
                break


def book_trials(book: Book, mistakes: int, seed: str = "", problems: int = 40) -> Iterator[Trial]:
    """Right work, or work with one mistake, in a book's look and in each method by turns. A
    chatbot's is pasted into Word."""
    for turn in count():
        method = TABLEAU_METHODS[turn % len(TABLEAU_METHODS)]
        for attempt in range(200):
            dice = Dice(seed, book, mistakes, turn, attempt)
            family = method if method == "dual-simplex" else dice.choice(FAMILIES)
            problem = _problem(family, dice.between(1, problems))
            needs_artificials = bool(standard_form(problem).artificials)
            if method != "dual-simplex" and needs_artificials == (method == "simplex"):
                continue
            task = Task((Exercise(problem, (method,)),))
            wanted = [any_mistake(task, dice) for _ in range(mistakes)]
            if work := simulate(task, dice, as_in(book, any_style(dice), dice), wanted):
                file = word_file(work.text) if book == "chatbot" else work.text.encode()
                yield Trial(task, work, mark_source(read_files([("work", file)]), task))
                break


@cache
def _task(family: str, number: int) -> Task:
    assignment = load_assignment(family).assignment
    dealt = first_choice(assignment, "trial", Seat(1, number))
    pairs = zip(dealt, assignment.problems, strict=True)
    exercises = tuple(Exercise(parse_problem(own.text), asked.parts) for own, asked in pairs)
    dice = Dice("theory", family, number)
    return Task(exercises, tuple(dice.chance(50) for _ in range(STATEMENTS)))


def whole_trials(mistakes: int, seed: str = "", problems: int = 40) -> Iterator[Trial]:
    """Every part of a bundled assignment at once, and some theory. So they have every kind of part,
    and several problems."""
    for turn in count():
        dice = Dice(seed, "whole", mistakes, turn)
        task = _task(WHOLE[turn % len(WHOLE)], dice.between(1, problems))
        wanted = [any_mistake(task, dice) for _ in range(mistakes)]
        if work := simulate(task, dice, any_style(dice), wanted):
            yield _marked(task, work)


def rewritten_trials(
    rewrite: Rewriting, mistakes: int, seed: str = "", problems: int = 40
) -> Iterator[tuple[Trial, Trial]]:
    """Work in tableaus as it is plainly written, and the same rewritten."""
    for task, work, style, dice in _works(mistakes, seed, problems, True):
        (exercise,) = task.exercises
        method = next(own for own in TABLEAU_METHODS if own in exercise.parts)
        text = rewrite(work.text, exercise.problem, method, style, dice)
        yield _marked(task, work), _marked(task, work._replace(text=text))
