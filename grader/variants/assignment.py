"""What an assignment file may say. The same fields are frozen into ``variants.json``."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from grader.lp.problem import Sign
from grader.marking.findings import Stage
from grader.marking.rubric import DEFAULT_STAGES, Depth, Rubric
from grader.methods.layout import Layout, rules_for
from grader.methods.simplex import EnteringRule, Rules, TieRule

Words = str | dict[str, str]
"""One text, or one for each language."""
Whole = Annotated[int, Meta(ge=-(10**6), le=10**6)]
Span = tuple[Whole, Whole]
# No bound on the int: msgspec 0.23 crashes on a union of a bounded int and a pair.
Count = int | Span
PartName = Literal[
    "graphical",
    "simplex",
    "dual-simplex",
    "big-m",
    "two-phase",
    "model",
    "prices",
    "ranges",
    "dual",
]
Outcome = Literal["unique", "alternative", "degenerate", "open", "unbounded", "infeasible"]


def in_language(words: Words, lang: str) -> str:
    if isinstance(words, str):
        return words
    return words.get(lang) or words.get("en") or next(iter(words.values()), "")


class Settings(Struct, forbid_unknown_fields=True, frozen=True):
    """A table of the file. A key that is not known is a typo, and is refused."""


class Search(Settings, frozen=True):
    """A shape to draw problems in, and the conditions that they must meet."""

    sense: Literal["min", "max", "any"] = "min"
    variables: Annotated[int, Meta(ge=2, le=6)] = 2
    rows: Annotated[tuple[Literal["<=", ">=", "=", "any"], ...], Meta(max_length=8)] = ()
    signs: tuple[Sign, ...] = ()
    coefficients: Span = (1, 6)
    costs: Span = (1, 9)
    rhs: Span = (1, 60)
    values: Span = (1, 8)
    draw: dict[str, Span] = field(default_factory=dict)
    outcome: Outcome | dict[Outcome, Annotated[int, Meta(ge=1, le=100)]] = "unique"
    pivots: Count | None = None
    phase_one: Count | None = None
    phase_two: Count | None = None
    denominator: Annotated[int, Meta(ge=1)] | None = None
    numerator: Annotated[int, Meta(ge=1)] | None = None
    optimum: Literal["whole", "fractional", "any"] = "any"
    zeros: bool = True
    ties: bool = True
    vertices: Count | None = None
    drawable: bool = False
    idle: Count = 0


class Story(Settings, frozen=True):
    """A word problem's text, and the headings of its table. A row named "" is left out.
    With no columns there is no table, and the text gives the numbers."""

    text: Words
    columns: tuple[Words, ...] = ()
    rows: tuple[Words, ...] = ()
    limit: Words = ""
    objective: Words = ""


class Family(Settings, frozen=True):
    """Where one of each student's problems comes from, and the parts to do on it.

    Loading fills in the last two fields. `cells` holds the `table` or the `file`, by variant and
    by name. A family that asks for both extremes becomes two, with `extreme` 1 and 2.
    """

    parts: Annotated[tuple[PartName, ...], Meta(min_length=1)]
    text: str = ""
    parameters: dict[str, str | int] = field(default_factory=dict)
    fixed: tuple[str, ...] = ()
    search: Search | None = None
    story: Story | None = None
    table: str = ""
    file: str = ""
    cells: dict[str, dict[str, str]] = field(default_factory=dict)
    extreme: Literal[0, 1, 2] = 0

    def row_for(self, number: int) -> int | None:
        """The variant of that number. Past the last one, the table starts again."""
        listed = sorted(map(int, self.cells))
        if number > listed[-1]:
            return listed[(number - listed[-1] - 1) % len(listed)]
        return number if number in listed else None


def _data(family: Family) -> dict[str, dict[str, list[str]]]:
    """The cells that the problems are made of, without those that only the story uses."""
    used = set(re.findall(r"\w+", " ".join([family.text, *map(str, family.parameters.values())])))
    return {
        number: {name: cell.split() for name, cell in row.items() if name in used}
        for number, row in family.cells.items()
    }


class Pivoting(Settings, frozen=True):
    entering: EnteringRule = "steepest"
    ties: TieRule = "first"


class RubricSettings(Settings, frozen=True):
    points: dict[PartName | Literal["theory"], Decimal] = field(default_factory=dict)
    stages: dict[Stage, Decimal] = field(default_factory=dict)
    costs: dict[str, Decimal] = field(default_factory=dict)
    total: Decimal | None = None
    late_penalty: Decimal = Decimal(0)
    demand_rule: bool = False
    exact: bool = False
    require_answer: bool = False
    scale: dict[str, Decimal] = field(default_factory=dict)
    page_arithmetic: bool = False


class Theory(Settings, frozen=True):
    count: Annotated[int, Meta(ge=1, le=50)]
    bank: str = ""


class PracticeSettings(Settings, frozen=True):
    """How many practice problems the page offers, and whether word problems are among them."""

    count: Annotated[int, Meta(ge=0, le=50)] = 6
    stories: bool = False


class Assignment(Settings, frozen=True):
    title: Words = ""
    institution: Words = ""
    deadline: Words = ""
    instructions: Words = ""
    language: str = "en"
    layout: Layout = "full"
    self_check: Depth = "cell"
    page: str = ""
    practice: PracticeSettings = PracticeSettings()
    templates: str = ""
    groups: dict[str, Annotated[int, Meta(ge=1)]] = field(default_factory=dict)
    pivoting: Pivoting = Pivoting()
    rubric: RubricSettings = field(default_factory=RubricSettings)
    theory: Theory | None = None
    problems: tuple[Family, ...] = ()

    @property
    def parts(self) -> list[tuple[int, str]]:
        """Each part with its problem's number, in the order of a result's parts."""
        own = [(k, str(part)) for k, family in enumerate(self.problems, 1) for part in family.parts]
        return own + [(1, "theory")] * bool(self.theory)

    def place(self, at: int) -> str:
        """A family's table in the file, where both extremes are one."""
        return f"problems[{sum(family.extreme < 2 for family in self.problems[: at + 1])}]"

    @property
    def rules(self) -> Rules:
        return rules_for(self.layout, Rules(self.pivoting.entering, self.pivoting.ties))

    @property
    def marking(self) -> Rubric:
        own = self.rubric
        return Rubric(
            {part: Fraction(points) for part, points in own.points.items()},
            DEFAULT_STAGES | {stage: Fraction(weight) for stage, weight in own.stages.items()},
            {code: Fraction(percent) for code, percent in own.costs.items()},
            self.pivoting.entering if own.demand_rule else "any",
            own.exact,
            own.require_answer,
            own.page_arithmetic,
        )

    @property
    def mathematics(self) -> object:
        """All that decides which problems and statements a student gets."""
        families = [
            (f.text.split(), f.parameters, [text.split() for text in f.fixed], f.search, _data(f))
            for f in self.problems
        ]
        return families, self.theory and self.theory.count
