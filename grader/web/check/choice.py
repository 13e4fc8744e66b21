"""Which paper a request is about: a student's of the course, a bundled one, one typed in,
or "another like" any of those."""

import threading
from collections.abc import Mapping
from concurrent.futures import Executor
from contextlib import nullcontext
from functools import lru_cache
from pathlib import Path

from msgspec.structs import replace

from grader.course.frozen import FILE, Course, load_course
from grader.errors import InputError
from grader.lp.problem import METHODS
from grader.lp.problem_text import parse_problem
from grader.methods.simplex import starting_form
from grader.variants.assignment import Assignment, Family, PracticeSettings
from grader.variants.dealing import Seat, first_choice
from grader.variants.loading import bundled, load_assignment
from grader.variants.practice import practice_papers
from grader.variants.theory import draw_statements
from grader.variants.variant import Paper, Variant
from grader.wording import Message, languages

LONGEST_PROBLEM = 4000
LARGEST_PROBLEM = 12
PRACTICE_PROBLEMS = 999
LIKE_TYPED = 5


def practice_paper(name: str, number: int) -> Paper:
    _, assignment, _, bank = load_assignment(bundled()[name])
    dealt = first_choice(assignment, "practice", Seat(1, number))
    texts, given = [own.text for own in dealt], tuple(own.given for own in dealt)
    theory = draw_statements(bank, assignment.theory.count, number) if assignment.theory else ()
    variant = Variant(1, number, "", "".join(texts[:1]), tuple(texts[1:]), theory, given=given)
    # With no course, no story is anybody's to model for a grade.
    assignment = replace(assignment, practice=PracticeSettings(stories=True))
    return Paper(assignment, variant, statements=tuple(bank[own] for own in theory))


def _typed_paper(text: str, method: str) -> Paper:
    problem = parse_problem(text[:LONGEST_PROBLEM])
    if (
        len(text) > LONGEST_PROBLEM
        or max(len(problem.variables), len(problem.constraints)) > LARGEST_PROBLEM
    ):
        raise InputError(Message("page.too-large", {"limit": LARGEST_PROBLEM}))
    if method == "graphical" and len(problem.variables) > 2:
        raise InputError(Message("problem.not-planar", {"count": len(problem.variables)}))
    part = next((own for own in METHODS if own == method), METHODS[-1])
    first, *more = problem.extremes
    for own in problem.extremes:
        starting_form(own, part)
    family = Family((part,))
    families = (replace(family, extreme=1), replace(family, extreme=2)) if more else (family,)
    # The page prints the instructions under the problem, which is where its warnings belong.
    warnings = {
        lang: "\n".join(w.text(lang) for w in problem.typed.warnings) for lang in languages()
    }
    assignment = Assignment(instructions=warnings, problems=families)
    return Paper(assignment, Variant(1, 1, "", str(first), tuple(map(str, more))))


def _like_typed(text: str, method: str) -> list[Paper]:
    paper = _typed_paper(text, method)
    # Its warnings are not about these problems. Few are made, as it may be a large one.
    few = PracticeSettings(count=LIKE_TYPED)
    return practice_papers(
        replace(paper.assignment, instructions="", practice=few), [paper.variant]
    )


def _whole(text: str) -> int:
    return int(text) if text.isdecimal() and len(text) < 9 else 0


class Papers:
    """With a `folder`, only its course's papers are offered."""

    def __init__(self, folder: Path | None, executor: Executor) -> None:
        self.folder, self.executor = folder, executor
        self._course = lru_cache(1)(lambda _: load_course(folder) if folder else None)
        self._practice = lru_cache(256)(lambda *key: executor.submit(practice_paper, *key).result())
        self._others = lru_cache(64)(self._find_others)
        # A class that asks all at once should not search all at once.
        self._searching = threading.Lock() if folder else nullcontext()
        self.titles = (
            {} if folder else {n: load_assignment(p).assignment.title for n, p in bundled().items()}
        )

    @property
    def _changed(self) -> int:
        path = self.folder and self.folder / FILE
        return path.stat().st_mtime_ns if path and path.is_file() else 0

    @property
    def course(self) -> Course | None:
        """Read again when the file changes, as it does for a resit."""
        return self._course(self._changed)

    def _find_others(self, _changed: int, *choice: tuple[str, str]) -> list[Paper]:
        query, submit = dict(choice), self.executor.submit
        if course := self.course:
            return submit(practice_papers, course.assignment, course.variants).result()
        if (own := self.own(query, "en")) is None:
            return []
        if query["practice"] in self.titles:
            return submit(practice_papers, own.assignment, [own.variant]).result()
        return submit(_like_typed, query["problem"], query["method"]).result()

    def others(self, query: Mapping[str, str]) -> list[Paper]:
        """The practice papers. A course has the same for all its students."""
        keys = () if self.folder else ("practice", "number", "problem", "method")
        with self._searching:
            return self._others(self._changed, *((key, query.get(key, "")) for key in keys))

    def chosen(self, query: Mapping[str, str], lang: str) -> Paper | None:
        own = self.own(query, lang)
        if own is None or not query.get("another"):
            return own
        others, number = self.others(query), _whole(query["another"])
        if not 0 < number <= len(others):
            raise InputError(Message("practice.gone" if others else "practice.none"))
        return replace(others[number - 1], lang=lang)

    def own(self, query: Mapping[str, str], lang: str) -> Paper | None:
        """None while nothing is chosen. A paper from here says nothing of who the student is."""
        group, number = (_whole(query.get(key, "")) for key in ("group", "number"))
        if (course := self.course) and query.get("number"):
            own = next((v for v in course.variants if (v.group, v.number) == (group, number)), None)
            if own is None:
                raise InputError(Message("page.no-such-student"))
            nameless = Variant(group, number, "", own.problem, own.more, own.theory, own.group_name)
            paper = course.paper(
                replace(nameless, variant=None if own.earlier else own.variant, given=own.given)
            )
        elif not course and query.get("practice") in self.titles:
            paper = self._practice(query["practice"], min(max(number, 1), PRACTICE_PROBLEMS))
        elif not course and query.get("problem", "").strip():
            paper = _typed_paper(query["problem"], query.get("method", ""))
        else:
            return None
        return replace(paper, lang=lang)
