"""The answer sheets among a student's files, read back by their boxes.

A sheet does not say its layout, and its packed task is never marked by. So each tab is known by its
title, and is laid over the forms that the task's own problem would have been given.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import NamedTuple, get_args

from grader.forms.blanks import Asked, Form, forms_of, titles
from grader.forms.boxes import part_in
from grader.forms.tabs import Overlay, Tab
from grader.lp.problem import METHODS, TABLEAU_METHODS, Problem
from grader.marking.task import Task
from grader.methods.layout import Layout
from grader.parts import KINDS
from grader.reading.drafts.whole import NO_PROBLEM
from grader.reading.source import TASK_MARK, Source
from grader.transcript.model import PartKey, PartText, part_named
from grader.transcript.shapes import LONGEST_TEXT
from grader.variants.packing import packed_problems
from grader.wording import languages

MOST_PROBLEMS = 50


class Boxed(NamedTuple):
    """One part's tab. It has no `text` if it was disturbed."""

    key: PartKey
    tab: Tab
    text: PartText | None


class _Title(NamedTuple):
    """`key` counts the sheet's own problems. Some titles are the same in several `languages`."""

    key: PartKey
    languages: tuple[str, ...]


@cache
def _titles() -> dict[str, _Title]:
    found: dict[str, _Title] = {}
    for lang in languages():
        for part in KINDS:
            for number in (None, *range(1, MOST_PROBLEMS + 1)):
                title = titles(part, number, lang)[1]
                others = found[title].languages if title in found else ()
                found[title] = _Title((number or 1, part), (*others, lang))
    return found


def _editions(asked: Asked) -> Iterator[list[Form]]:
    """All the forms that a sheet may have had for this part."""
    for layout in get_args(Layout) if asked.part in TABLEAU_METHODS else [asked.layout]:
        yield forms_of(asked._replace(layout=layout))
    if asked.part == "graphical":
        yield forms_of(asked._replace(shares_drawing=True))
        # The first sheets had no room for boundary lines.
        yield [form for form in forms_of(asked) if form.holds != "lines"]


def _overlay(tab: Tab, asked: Asked) -> Overlay | None:
    """Two layouts may differ only in the labels of their objective rows."""
    if tab.has_floating_text or any(len(text) > LONGEST_TEXT for text in tab.cells.values()):
        return None
    spoken = (asked._replace(lang=lang) for lang in _titles()[tab.title].languages)
    overlays = (tab.over(forms) for own in spoken for forms in _editions(own))
    return max(filter(None, overlays), key=lambda own: own.intact, default=None)


class _Sheet:
    """One file. `tabs` go by the sheet's own numbers for its problems."""

    def __init__(self, tabs: Sequence[Tab], packed: str, task: Task) -> None:
        self.task, self.printed = task, packed_problems(packed)
        self.tabs: dict[PartKey, list[Tab]] = {}
        for tab in (own for own in tabs if own.title in _titles()):
            self.tabs.setdefault(_titles()[tab.title].key, []).append(tab)

    def _own_number(self, number: int, part: str) -> int | None:
        """A check may ask for only some of the sheet's problems, and then counts them afresh."""
        exercises = self.task.exercises
        offered = [k for k, name in self.tabs if name == part]
        if part == "theory" or len(self.printed) in (0, len(exercises)):
            return number
        problem = exercises[number - 1].problem
        same = [k for k in offered if self.printed[k - 1 : k] == [problem]]
        earlier = sum(own.problem == problem for own in exercises[: number - 1])
        if problem in self.printed:
            return next(iter(same[earlier:]), None)
        return offered[0] if len(offered) == len(exercises) == 1 else None

    def _drawing(self, number: int, asked: Asked, text: PartText) -> PartText | None:
        """The first extreme's, which serves the second."""
        tabs = self.tabs.get((number, "graphical"), [])
        drawn = self._text(tabs[0], number, asked, text) if len(tabs) == 1 else None
        return drawn and replace(drawn, answer=None)

    def _text(self, tab: Tab, number: int, asked: Asked, blank: PartText) -> PartText | None:
        if (overlay := _overlay(tab, asked)) is None:
            return None
        is_second_extreme = asked.part == "graphical" and len(overlay.forms) == 1
        start = self._drawing(number - 1, asked, blank) if is_second_extreme else blank
        return start and part_in(overlay, start, asked.problem)

    def boxed(self, key: PartKey, problem: Problem) -> Iterator[Boxed]:
        number, part = key
        asked = Asked(part, problem, statements=("…",) * len(self.task.theory))
        if own := self._own_number(number, part):
            for tab in self.tabs.get((own, part), ()):
                yield Boxed(
                    key, tab, self._text(tab, own, asked, PartText(part_named(part), number))
                )


def _sheets(source: Source, task: Task) -> Iterator[_Sheet]:
    in_sheets = (line for line in source.lines if line.place.kind == "sheet")
    for _, lines in groupby(in_sheets, lambda line: line.place.file):
        tabs = [Tab(list(own)) for _, own in groupby(lines, lambda line: line.place.area)]
        marks = (text for tab in tabs for text in tab.cells.values() if text.startswith(TASK_MARK))
        if mark := next(marks, None):
            yield _Sheet(tabs, mark.removeprefix(TASK_MARK), task)


def _wanted(task: Task) -> Mapping[PartKey, Problem]:
    """Where no part is named, any method may be there."""
    wanted = {
        (number, part): exercise.problem
        for number, exercise in enumerate(task.exercises, 1)
        for part in exercise.parts or METHODS
    }
    return wanted | ({(1, "theory"): NO_PROBLEM} if task.theory else {})


def boxed_parts(source: Source, task: Task) -> tuple[list[Boxed], list[Tab]]:
    """The tabs for the task's parts, of which two sheets may each have one; and the tabs for parts
    that it does not ask for."""
    sheets, wanted = list(_sheets(source, task)), _wanted(task)
    boxed = [own for sheet in sheets for key in wanted for own in sheet.boxed(key, wanted[key])]
    titled = (tab for sheet in sheets for tabs in sheet.tabs.values() for tab in tabs)
    return boxed, [tab for tab in titled if not any(tab is own.tab for own in boxed)]
