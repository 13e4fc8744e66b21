"""Practice problems: of the course's families, and nobody's.

They are one list for the whole class and do not depend on the seed, so they tell nothing of it,
and nothing of one student rather than another.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice, product
from typing import NamedTuple

from msgspec.structs import replace

from grader.errors import InputError
from grader.lp.equivalence import primitive, signature
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.variants.assignment import Assignment, Family, Story
from grader.variants.dealing import Dealt, check_family_parts, described
from grader.variants.dice import Dice
from grader.variants.formulas import ROW, Formulas
from grader.variants.search import Searcher, answer_of
from grader.variants.stories import story_texts
from grader.variants.variant import NO_GROUP, Paper, Variant
from grader.variants.varying import one_like

LATER_GROUPS, LATER_STUDENTS = 2, 40
"""Formulas give whoever joins a problem that cannot be changed, so this many are kept clear."""
DRAWS_A_PROBLEM = 2
MODELS = 20
Practice = dict[int, list[Dealt]]
"""By the family's place in the assignment. The lists are equally long."""


def _region(problem: Problem) -> str:
    """Equal for constraints that differ only in order and scale, whatever the objective is.

    A worked solution over a student's own region would give them its vertices."""
    rows = (primitive(map(abs, (*row.coefficients, row.rhs))) for row in problem.constraints)
    return str(sorted((sorted(row[:-1]), row[-1]) for row in rows))


def _foreseen(family: Family, variants: Sequence[Variant]) -> Iterator[Problem]:
    """What a list, a table or formulas hold for this class and for those who may join it."""
    yield from map(parse_problem, family.fixed)
    if family.search or not family.text:
        return
    formulas = Formulas(family)
    groups = sorted({1, *(v.group + k for v in variants for k in range(LATER_GROUPS + 1))})
    numbers = {v.j + k for v in variants for k in range(LATER_STUDENTS + 1)}
    numbers |= {*range(1, MODELS + 1), *map(int, family.cells)}
    uses_group = re.search(r"(?<![^\W\d])[iі]\b", f"{family.text} {family.parameters}")
    for i, j in product(groups if uses_group else [1], sorted(numbers)):
        row = family.row_for(j) if family.cells else None
        # Formulas need not work for a seat that nobody has.
        with suppress(InputError):
            yield formulas.problem({"i": i, "j": j} | ({} if row is None else {ROW: row}))


class _Held(NamedTuple):
    """One family's problems that are or were a student's, and those that may become one's."""

    dealt: list[Problem]
    foreseen: list[Problem]


def _held(at: int, family: Family, variants: Sequence[Variant]) -> _Held:
    texts = dict.fromkeys(own[at] for variant in variants for own in variant.ever_given)
    return _Held(list(map(parse_problem, texts)), list(_foreseen(family, variants)))


def _can_be_varied(story: Story | None) -> bool:
    """Words that hold numbers would no longer be true of the problem."""
    return story is None or (
        bool(story.columns) and not any(re.search(r"[\d{]", text) for text in story_texts(story))
    )


class _Finder:
    """One family's practice problems, each apart from the class's and from those before it."""

    def __init__(self, assignment: Assignment, at: int, held: _Held, regions: set[str]) -> None:
        self.at, self.family, self.rules = at, assignment.problems[at], assignment.rules
        self.sides = assignment.problems[at : at + 1 + self.family.extreme]
        self.draws = range(1, DRAWS_A_PROBLEM * assignment.practice.count + 1)
        dealt, foreseen = held
        self.models, self.regions = (foreseen or dealt)[:MODELS], regions
        self.signatures = set(map(signature, dealt)) if self.family.search else set()
        self.answers = set(map(answer_of, dealt)) - {""}

    def _is_free(self, problem: Problem) -> bool:
        if _region(problem) in self.regions:
            return False
        try:
            for own, family in zip((problem, problem.opposite), self.sides, strict=False):
                check_family_parts(own, family)
        except InputError:
            return False
        return answer_of(problem) not in self.answers

    def _searched(self) -> Iterator[Dealt]:
        for draw in self.draws if self.family.search else ():
            searcher = Searcher(self.family, self.rules, f"another/{self.at}", 1, draw)
            try:
                problem = searcher.find(self.signatures, self.answers)
            except InputError:
                return
            if self._is_free(problem):
                yield self._taken(problem, searcher.given)

    def _varied(self) -> Iterator[Dealt]:
        story, parts = self.family.story, self.family.parts
        # A row that the story's table leaves out is said in its words.
        rows = enumerate(story.rows if story else ())
        kept = [k for k, row in rows if not (row if isinstance(row, str) else any(row.values()))]
        for draw in self.draws if self.models and _can_be_varied(story) else ():
            dice = Dice("another", self.at, draw)
            model = dice.choice(self.models)
            if problem := one_like(model, parts, self.rules, kept, dice, self._is_free):
                yield self._taken(problem, {})

    def _taken(self, problem: Problem, given: dict[str, int]) -> Dealt:
        dealt = described(problem, given)
        self.regions.add(_region(problem))
        self.signatures.add(dealt.signature)
        return dealt

    def problems(self) -> Iterator[Dealt]:
        return chain(self._searched(), self._varied())


def practised(assignment: Assignment) -> list[int]:
    """The places of the families that may be practised. The same story with other numbers has
    the same model, so its worked solution gives away a part, unless the instructor allows it."""
    own = assignment.practice
    families = enumerate(assignment.problems if own.count else ())
    return [at for at, family in families if own.stories or not family.story]


def practice_problems(assignment: Assignment, variants: Sequence[Variant]) -> Practice:
    """A family for which none is found is left out."""
    found: Practice = {}
    if not (places := practised(assignment)):
        return found
    families = enumerate(assignment.problems)
    held = {at: _held(at, family, variants) for at, family in families if family.extreme < 2}
    # Of all the families together, since two of them may hold the same problem.
    regions = {_region(problem) for own in held.values() for problem in chain(*own)}
    for at in places:
        if assignment.problems[at].extreme == 2:
            first = found.get(at - 1, [])
            own = [described(parse_problem(one.text).opposite, one.given) for one in first]
        else:
            finder = _Finder(assignment, at, held[at], regions)
            own = list(islice(finder.problems(), assignment.practice.count))
        found |= {at: own} if own else {}
    count = min(map(len, found.values()), default=0)
    return {at: own[:count] for at, own in found.items()}


def practice_papers(assignment: Assignment, variants: Sequence[Variant]) -> list[Paper]:
    """They have no theory, whose statements are the class's own. Their checks go to the cell,
    since the whole solution is there to be seen."""
    found = practice_problems(assignment, variants)
    own = replace(
        assignment,
        problems=tuple(assignment.problems[at] for at in found),
        theory=None,
        deadline="",
        page="",
        self_check="cell",
        rubric=replace(assignment.rubric, total=None),
    )
    papers = []
    for number, dealt in enumerate(zip(*found.values(), strict=True), 1):
        first, *more = (one.text for one in dealt)
        given = tuple(one.given for one in dealt)
        papers.append(Paper(own, Variant(NO_GROUP, number, "", first, tuple(more), given=given)))
    return papers
