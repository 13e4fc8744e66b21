"""Finding an assignment, and checking what its types alone do not."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec.structs import replace

from grader.errors import InputError
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.marking.findings import MISTAKES
from grader.reading.files.decoding import load_text
from grader.resources import ASSIGNMENTS
from grader.variants.address import check_address
from grader.variants.assignment import Assignment, Family, RubricSettings, Search
from grader.variants.formulas import ROW, Formulas
from grader.variants.lists import with_list
from grader.variants.settings import load_settings, suggestion
from grader.variants.tables import with_table
from grader.variants.theory import Statement, load_bank
from grader.wording import languages

TEMPLATE_NAMES = ("paper.j2", "key.j2", "report.j2")


class Loaded(NamedTuple):
    """An assignment with the files that it names: its own templates, and its bank of theory."""

    path: Path
    assignment: Assignment
    templates: dict[str, str]
    bank: dict[str, Statement]


def bundled() -> dict[str, Path]:
    return dict(sorted((path.stem, path) for path in ASSIGNMENTS.glob("*.toml")))


def find_assignment(name: str | Path) -> Path:
    if Path(name).is_file():
        return Path(name)
    if str(name) in bundled():
        return bundled()[str(name)]
    hint = suggestion(str(name), bundled()) or " (“lp-grader list” shows those)"
    raise InputError(f"no such file or bundled assignment{hint}", str(name))


def check_rubric(rubric: RubricSettings) -> None:
    numbers: dict[str, Decimal] = {
        "late_penalty": rubric.late_penalty,
        "total": rubric.total or Decimal(0),
    }
    for table in ("points", "stages", "costs", "scale"):
        numbers |= {f"{table}.{key}": value for key, value in getattr(rubric, table).items()}
    for key, value in numbers.items():
        most = 100 if key.startswith(("costs", "late", "scale")) else 10_000
        if not value.is_finite() or not 0 <= value <= most or value != round(value, 2):
            raise InputError(
                f"must be from 0 to {most}, with two decimals at most", f"rubric.{key}"
            )
    for code in rubric.costs.keys() - MISTAKES.keys():
        raise InputError(
            f"“{code}” is not a mistake with a cost{suggestion(code, MISTAKES)}", "rubric.costs"
        )
    if rubric.scale and 0 not in rubric.scale.values():
        raise InputError("the lowest grade must start at 0", "rubric.scale")
    if len(set(rubric.scale.values())) < len(rubric.scale):
        raise InputError("two grades start at the same percent", "rubric.scale")
    if len(rubric.stages) == 4 and not any(rubric.stages.values()):
        raise InputError("some stage must have a weight", "rubric.stages")


def _search_faults(search: Search, has_text: bool) -> Iterator[tuple[str, str]]:
    for key, value in (msgspec.structs.asdict(search) | search.draw).items():
        if isinstance(value, tuple) and value and isinstance(value[0], int) and value[0] > value[1]:
            yield "a range is written [least, greatest]", f"search.{key}"
    if has_text != bool(search.draw):
        yield "“draw” and “text” go together: the text uses the numbers drawn", "search"
    if not has_text and not search.rows:
        yield 'list the kinds of rows, such as rows = [">=", ">=", "<="]', "search"
    if search.signs and len(search.signs) != search.variables:
        yield f"there must be a sign for each of the {search.variables} variables", "search.signs"
    if not search.outcome:
        yield "name at least one outcome", "search.outcome"


def _check_family(family: Family) -> None:
    if bool(family.fixed) == bool(family.text or family.search):
        raise InputError("give one of “text”, “fixed”, “file” and “search”")
    if family.story and family.story.rows and not family.story.columns:
        raise InputError("“columns” is missing", "story")
    if len(set(family.parts)) < len(family.parts):
        raise InputError("a part is listed twice", "parts")
    if ("model" in family.parts) != bool(family.story):
        raise InputError("a story and the part “model” go together", "parts")
    for cause, place in _search_faults(family.search, bool(family.text)) if family.search else ():
        raise InputError(cause, place)


def check_assignment(assignment: Assignment) -> None:
    """All but its problem text, which a course does not read again once it is frozen."""
    if not assignment.problems and not assignment.theory:
        raise InputError("there is nothing to do: add [[problems]] or [theory]")
    if assignment.language not in languages():
        raise InputError(
            f"“{assignment.language}” is not one of: {', '.join(languages())}", "language"
        )
    if len(set(assignment.groups.values())) < len(assignment.groups):
        raise InputError("two groups have the same number", "groups")
    check_address(assignment.page)
    check_rubric(assignment.rubric)
    for at, family in enumerate(assignment.problems):
        try:
            _check_family(family)
        except InputError as error:
            raise error.within(assignment.place(at)) from None


def _beside(path: Path, name: str) -> Path:
    return path.parent / re.sub(r"\\", "/", name)


def _with_cells(family: Family, path: Path) -> Family:
    if family.cells or family.extreme:
        raise InputError("“cells” and “extreme” are filled in by the program, and are no settings")
    if family.file and (family.text or family.table or family.fixed or family.search):
        raise InputError("give one of “text”, “fixed”, “file” and “search”")
    if family.table and (family.search or not family.text):
        raise InputError("a “table” gives the numbers of a “text”, and goes with nothing else")
    if family.file:
        return with_list(family, _beside(path, family.file))
    return with_table(family, _beside(path, family.table)) if family.table else family


def _samples(family: Family) -> Iterator[tuple[str, Problem]]:
    """Every problem that can be read before the class is known, with its place."""
    formulas, source = Formulas(family), family.table or family.file
    readers = {f"fixed[{k}]": partial(parse_problem, t) for k, t in enumerate(family.fixed, 1)}
    for number in map(int, family.cells):
        given = {"i": 1, "j": number, ROW: number}
        readers[f"variant {number} of {source}"] = partial(formulas.problem, given)
    for place, read in readers.items():
        try:
            yield place, read()
        except InputError as error:
            raise error.within(place) from None
    if family.text and not family.cells:
        yield "text", formulas.sample()


def _by_extreme(family: Family) -> list[Family]:
    """The family, or two if it asks for both the maximum and the minimum."""
    places = {problem.typed.both: place for place, problem in [*_samples(family)][::-1]}
    if len(places) > 1:
        cause = f"{places[True]} asks for both extremes, and {places[False]} for one"
        raise InputError(f"{cause}: all students must have the same parts")
    if True not in places:
        return [family]
    if family.story:
        raise InputError("a story has one objective, so it cannot ask for both extremes", "story")
    return [replace(family, extreme=1), replace(family, extreme=2)]


def _families(assignment: Assignment, path: Path) -> Iterator[Family]:
    for k, stated in enumerate(assignment.problems, 1):
        try:
            _check_family(family := _with_cells(stated, path))
            yield from _by_extreme(family)
        except InputError as error:
            raise error.within(f"problems[{k}]") from None


def load_assignment(name: str | Path) -> Loaded:
    """`name` is a TOML file, or the name of a bundled assignment."""
    path = find_assignment(name)
    assignment = load_settings(path, Assignment)
    theory, folder = assignment.theory, _beside(path, assignment.templates)
    bank = load_bank(_beside(path, theory.bank) if theory.bank else None) if theory else {}
    own = [n for n in TEMPLATE_NAMES if assignment.templates and (folder / n).is_file()]
    try:
        assignment = replace(assignment, problems=tuple(_families(assignment, path)))
        check_assignment(assignment)
        if theory and theory.count > len(bank):
            raise InputError(f"the bank holds only {len(bank)} statements", "theory.count")
        if assignment.templates and not own:
            raise InputError(f"{folder} holds none of {', '.join(TEMPLATE_NAMES)}", "templates")
    except InputError as error:
        raise error.within(str(path)) from None
    return Loaded(path, assignment, {n: load_text(folder / n) for n in own}, bank)
