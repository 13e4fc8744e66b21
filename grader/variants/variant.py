"""One student's variant, and all that is needed to print or mark it."""

from collections.abc import Mapping
from fractions import Fraction

from msgspec import Struct, field

from grader.lp.problem_text import parse_problem
from grader.marking.task import Exercise, Task
from grader.variants.address import own_link
from grader.variants.assignment import Assignment, Family, Story
from grader.variants.formulas import ROW
from grader.variants.stories import with_story_told
from grader.variants.theory import Statement

NO_GROUP = 0
"""The group of a practice paper, which is no student's."""


class Attempt(Struct, frozen=True, omit_defaults=True):
    """`downloads` is how many the course had taken in when a resit ended this attempt."""

    problems: tuple[str, ...]
    theory: tuple[str, ...]
    downloads: int = 0
    given: tuple[dict[str, int], ...] = ()


class Variant(Struct, frozen=True):
    """`problem` is the first problem's text and `more` holds any others. `theory` names the
    student's statements. `earlier` keeps what a resit has replaced. `variant` is the roster's,
    where it gives one. `given` holds, for each problem, the numbers that its formulas were worked
    out from. `told_by` is the address or id that tells them from a namesake in their group."""

    group: int
    number: int
    name: str = ""
    problem: str = ""
    more: tuple[str, ...] = ()
    theory: tuple[str, ...] = ()
    group_name: str = ""
    email: str = ""
    lms_id: str = ""
    earlier: tuple[Attempt, ...] = ()
    variant: int | None = None
    former_names: tuple[str, ...] = ()
    given: tuple[dict[str, int], ...] = ()
    told_by: str = ""

    @property
    def shown_name(self) -> str:
        return f"{self.name} ({self.told_by})" if self.told_by else self.name

    @property
    def j(self) -> int:
        """The number that decides the problem."""
        return self.number if self.variant is None else self.variant

    @property
    def attempt(self) -> int:
        return len(self.earlier) + 1

    @property
    def label(self) -> str:
        return f"{self.group}-{self.number}"

    @property
    def problems(self) -> tuple[str, ...]:
        return (self.problem, *self.more) if self.problem else ()

    @property
    def ever_given(self) -> list[tuple[str, ...]]:
        """The problems of each attempt."""
        return [*(own.problems for own in self.earlier), self.problems]

    def numbers_for(self, at: int, family: Family) -> dict[str, int]:
        """With none stored, a first attempt's i and j are still known."""
        if self.given[at:] and self.given[at]:
            return self.given[at]
        row = family.row_for(self.j) if family.cells else None
        own = {"i": self.group, "j": self.j} | ({} if row is None else {ROW: row})
        return {} if self.earlier and not family.fixed else own


def _resources(story: Story | None) -> tuple[tuple[str, ...], ...]:
    rows = story.rows if story else ()
    return tuple((row,) if isinstance(row, str) else tuple(row.values()) for row in rows)


class Paper(Struct, frozen=True):
    """A variant with its assignment. It holds no seed and nothing of any other student."""

    assignment: Assignment
    variant: Variant
    lang: str = "en"
    statements: tuple[Statement, ...] = ()
    templates: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_practice(self) -> bool:
        return self.variant.group == NO_GROUP

    @property
    def link(self) -> str:
        """To the student's own page, if the course knows where that is."""
        address, own = self.assignment.page, self.variant
        return address and own_link(address, own.group, own.number, self.lang)

    @property
    def families(self) -> list[Family]:
        """The assignment's, each story with this student's numbers in it."""
        return [
            with_story_told(family, self.variant.numbers_for(at, family), self.lang)
            for at, family in enumerate(self.assignment.problems)
        ]

    def task(self) -> Task:
        pairs = zip(self.variant.problems, self.families, strict=True)
        exercises = (Exercise(parse_problem(t), f.parts, _resources(f.story)) for t, f in pairs)
        truth = tuple(statement.true for statement in self.statements)
        return Task(tuple(exercises), truth, self.assignment.marking)

    @property
    def points(self) -> Fraction:
        """What the parts add up to."""
        rubric = self.assignment.marking
        return sum((rubric.points_for(part) for _, part in self.assignment.parts), Fraction(0))

    @property
    def total(self) -> Fraction:
        """What the gradebook counts the work out of."""
        return Fraction(self.assignment.rubric.total or self.points)
