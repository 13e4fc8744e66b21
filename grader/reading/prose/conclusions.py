"""What each statement would say if it were the answer: a point, a value, or that there is none."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import chain

from grader.lp.numbers import ZERO
from grader.lp.problem import Point, Sense, Status
from grader.reading.prose.known import Known, Outcome
from grader.reading.prose.numbers import loose_numbers
from grader.reading.prose.statements import Mention, Statement, senses
from grader.transcript.cells import Cell
from grader.transcript.points import shows_point
from grader.vocabulary import says, spans

# Among more numbers than these, beside the variables' own, a right one may be a guess.
SPARE_NUMBERS = 6
NEAR = 3
NOUGHT = Cell("0", ZERO)
_WORKING = "answer.pivoting", "drawing.line", "drawing.crossing"
_ENDLESS = r"(?i)(?:\b[zf]|max|min)[^=;,]{0,12}(?:=|->) ?[-+]? ?∞"
_ARITHMETIC = r"\d ?[+*] ?\(?\d|\d\(\d"


class Standing(IntEnum):
    """How plainly the words say that this is the answer."""

    PLAIN = 0
    CONCLUDING = 1
    MARKED = 2


@dataclass(eq=False)
class Conclusion:
    """`standing` may come from a heading; `announced` is what its own words give it. It is
    `worded` if its numbers were picked from a sentence, with no names to go by, and `guessed`
    if they may not be a point at all."""

    statements: list[Statement]
    standing: Standing
    announced: Standing
    values: dict[str, Cell] = field(default_factory=dict)
    vector: tuple[Cell, ...] = ()
    objectives: list[Cell] = field(default_factory=list)
    verdicts: tuple[Status, ...] = ()
    worded: bool = False
    guessed: bool = False

    @property
    def at(self) -> int:
        return self.statements[0].at

    @property
    def is_valued(self) -> bool:
        return any(cell.value for cell in self.objectives)

    @property
    def senses(self) -> set[Sense]:
        return {sense for statement in self.statements for sense in statement.senses}

    def coordinates(self, known: Known) -> dict[int, Cell]:
        variables = enumerate(known.problem.variables)
        named = {k: self.values[name] for k, name in variables if name in self.values}
        return dict(enumerate(self.vector[: known.size])) | named

    def checks(self, outcome: Outcome, known: Known) -> list[bool]:
        """Whether its point, and its value, are the outcome's: for those that it gives."""
        own = self.coordinates(known)
        point = shows_point(list(own.values()), tuple(outcome.point[k] for k in own))
        value = any(shows_point([cell], (outcome.value,)) for cell in self.objectives[-2:])
        # Zeros alone are the same in most outcomes.
        telling = len(own) == known.size or not point or any(c.value for c in own.values())
        return [point] * bool(own and telling) + [value] * bool(self.objectives)

    def carries(self, outcomes: Sequence[Outcome], known: Known) -> bool:
        return any((checks := self.checks(o, known)) and all(checks) for o in outcomes)


def _is_denied(text: str, start: int) -> bool:
    before = text[max(0, start - 30) : start]
    return any(len(before[end:].split()) < 2 for _, end in spans(before, "answer.denial"))


def verdicts_in(text: str) -> tuple[Status, ...]:
    def said(name: str) -> bool:
        return any(not _is_denied(text, start) for start, _ in spans(text, f"verdict.{name}"))

    if "∅" in text or said("infeasible"):
        return ("infeasible",)
    if re.search(_ENDLESS, text) or said("unbounded"):
        return ("unbounded",)
    return ("infeasible", "unbounded") if said("none") else ()


def _is_of_the_region(text: str) -> bool:
    """Whether the thing called unbounded is the region, which settles nothing by itself."""
    at = max((start for start, _ in spans(text, "verdict.unbounded")), default=0)
    keys = "region", "objective"
    things = [(start, key) for key in keys for start, _ in spans(text, f"verdict.{key}")]
    before = [own for own in things if own[0] < at]
    subject = max(before) if before else min(things, default=(0, ""))
    return subject[1] == "region" and not says(text, "verdict.none")


def _verdict(statement: Statement, standing: Standing) -> Conclusion | None:
    """A rule, a heading, or a word on one point or on the region, counts only if it is true."""
    text, marked = statement.text, standing == Standing.MARKED
    supposed = min((start for start, _ in spans(text, "answer.supposing")), default=len(text))
    plain = verdicts_in(text[:supposed])
    if not (verdicts := plain or verdicts_in(text)):
        return None
    of_region = verdicts == ("unbounded",) and _is_of_the_region(text)
    aside = of_region or not plain or text.startswith("#")
    of_point = statement.vectors or statement.letters
    told = marked and plain and not (of_region and statement.objectives)
    if statement.known.status not in verdicts and (aside or of_point) and not told:
        return None
    if not marked:
        standing = Standing.PLAIN if aside else Standing.CONCLUDING
    return Conclusion([statement], standing, standing, verdicts=verdicts)


def _among(point: Point, numbers: list[Cell]) -> tuple[Cell, ...]:
    """The point, if these numbers hold it in any order. They are then used up.

    Zeros go unsaid: "10 tables bring 110" holds (10, 0).
    """
    rest, cells = list(numbers), []
    for value in point:
        shown = (own for own in rest if shows_point([own], (value,)))
        if (cell := next(shown, None) if value else NOUGHT) is None or not any(point):
            return ()
        cells.append(cell)
        if cell in rest:
            rest.remove(cell)
    numbers[:] = rest
    return tuple(cells)


def _plans(statement: Statement, stems: set[str]) -> list[Mention]:
    """Y = (…) is the dual's, c = (…) the gradient, and a long X = (…) among y's their source."""
    size, stem = statement.known.size, statement.known.problem.variables[0][0].lower()
    whole = [v for v in statement.vectors if len(v.cells) >= size]
    whole = [v for v in whole if not (v.name == "X" and stem == "y" and v.cells[size:])]
    return [v for v in whole if not re.fullmatch("[Yyuλcb]", v.name) or v.name.lower() in stems]


def _vector(statement: Statement, standing: Standing) -> tuple[Cell, ...]:
    """Of several, the one that is known, or else the one that bears the variables' letter."""
    known = statement.known
    stems = {name[0].lower() for name in known.problem.variables} | {"x"}
    found = _plans(statement, stems)
    named = [own for own in found if own.name.lower() in stems]
    if not named and standing == Standing.PLAIN and found[1:]:
        return ()
    right = (v for v in named or found for o in known.outcomes if shows_point(v.cells, o.point))
    if own := next(chain(right, named), None):
        return own.cells
    aside = statement.says("drawing.gradient", "drawing.trial", "drawing.rejected")
    if found and (statement.objectives or not (aside or statement.compares)):
        return found[0].cells
    letters = [*statement.letters, *(own.name for own in statement.objectives)]
    return next(filter(None, map(known.lettered.get, letters)), ())


def _after_its_name(statement: Statement) -> list[Cell]:
    """The numbers that follow words such as "the least cost"."""
    text = statement.text
    if statement.objective or statement.lines or statement.says("answer.pivoting"):
        return []
    text = re.sub(r"\{[^{}]*\}|\(\d\)", "", text)
    starts = [at for at, _ in (*senses(text), *spans(text, "answer.value"))]
    tails = (text[start:].split(";")[0][:80] for start in sorted(starts, reverse=True))
    ends = (re.sub(r"^([^\d=]*)=.*=", r"\1", tail) for tail in tails)
    return [number for tail in ends for number in loose_numbers(tail)[:1]]


def _miscounted(numbers: list[Cell], statement: Statement) -> tuple[Cell, ...]:
    """Beside the value, as many numbers as there are variables, and one of them right."""
    known = statement.known
    if "=" in statement.text or statement.says(*_WORKING) or len(numbers) != known.size:
        return ()
    right = (n for o in known.outcomes for n in o.point if n)
    return tuple(numbers) if any(cell.shows(n) for n in right for cell in numbers) else ()


def _match_outcome(own: Conclusion, statement: Statement, numbers: list[Cell]) -> None:
    """Take the point and the value of the first known outcome that these numbers hold."""
    known, had_point = statement.known, bool(own.coordinates(statement.known))
    about_value = own.standing or statement.says("answer.value")
    pointless = had_point or statement.letters or re.search(_ARITHMETIC, statement.text)
    for outcome in (*known.outcomes, *known.passed):
        rest = list(numbers)
        value = [] if own.objectives else list(_among((outcome.value,), rest))
        point = () if pointless else _among(outcome.point, rest)
        agrees = any(own.checks(outcome, known)) and (had_point or point)
        if agrees or (value and (point or (about_value and outcome in known.outcomes))):
            own.vector, own.objectives = own.vector or point, own.objectives or value
            numbers[:], own.worded = rest, not had_point
            return


def _take_value(own: Conclusion, statement: Statement, numbers: list[Cell]) -> None:
    """A number that follows the value's name, or is the only one, as in "Answer: (3; 2), 13"."""
    terse = own.announced == Standing.MARKED and not re.findall(r"[^\W\d_]{2,}", statement.text)[1:]
    values = numbers if terse and not numbers[1:] else _after_its_name(statement)
    own.objectives = [number for number in values if number in numbers][:1]


def _take_amounts(own: Conclusion, statement: Statement, numbers: list[Cell]) -> None:
    """A known plan, in an answer or in a sentence with no other numbers: "Buy 3 kg and 2 kg"."""
    known, apart = statement.known, statement.is_row or statement.says(*_WORKING)
    amounts = len(numbers) == known.size > 1 and not (apart or known.is_data(numbers))
    told = own.standing == Standing.MARKED or (own.standing and _after_its_name(statement))
    if (told or amounts) and not (own.coordinates(known) or "=" in statement.text):
        own.vector = next(filter(None, (_among(o.point, numbers) for o in known.outcomes)), ())


def _from_numbers(own: Conclusion, statement: Statement) -> None:
    """Fill in what no name gives, as in "3 tables and 2 chairs bring 13"."""
    known, numbers = statement.known, list(statement.numbers)
    for mention in (*statement.values, *statement.objectives):
        if mention.cells[0] in numbers:
            numbers.remove(mention.cells[0])
    if not numbers or statement.objective:
        return
    had_point = bool(own.coordinates(known))
    if len(numbers) <= known.size + SPARE_NUMBERS and not statement.lines:
        _match_outcome(own, statement, numbers)
        _take_amounts(own, statement, numbers)
    if not own.objectives and (own.standing or own.coordinates(known)):
        _take_value(own, statement, numbers)
        own.worded |= bool(own.objectives) and not had_point
    elif own.standing and not (own.coordinates(known) or statement.letters):
        own.vector = _miscounted(numbers, statement)
        own.guessed = bool(own.vector)


def _valued(statement: Statement, standing: Standing, announced: Standing) -> Conclusion | None:
    own, known = Conclusion([statement], standing, announced), statement.known
    for mention in statement.values:
        own.values.setdefault(mention.name, mention.cells[0])
    own.vector = _vector(statement, standing)
    own.objectives = [mention.cells[0] for mention in statement.objectives]
    _from_numbers(own, statement)
    if statement.says("answer.supposing") and not own.carries(known.outcomes, known):
        return own if announced == Standing.MARKED and own.objectives else None
    if standing == Standing.PLAIN and len({cell.value for cell in own.objectives}) > 2:
        return None  # A list of the vertices' values.
    chosen = announced and statement.letters and (statement.senses or announced == Standing.MARKED)
    return own if own.values or own.vector or own.objectives or chosen else None


def _standing(statement: Statement) -> Standing:
    if statement.says("answer.mark"):
        return Standing.MARKED
    starred = re.search(r"(?<![\w)])[A-Za-z]\d?\*\s*[=(]|[←✓✔✅★]|<-|\d\*$", statement.text)
    sets_problem = statement.objective and not statement.objectives
    if starred or statement.says("answer.summary", "answer.optimum") or statement.senses:
        return Standing.PLAIN if sets_problem else Standing.CONCLUDING
    return Standing.PLAIN


def _leads_on(text: str) -> bool:
    return text.endswith((":", ",")) or not (re.search(r"\d", text) or text.split()[NEAR:])


def settles(statement: Statement) -> bool:
    """Whether it announces the true outcome. What follows is then a check, or a variation."""
    known = statement.known
    if known.status != "optimal":
        verdict = _verdict(statement, Standing.PLAIN)
        return bool(verdict and verdict.standing and known.status in verdict.verdicts)
    best = known.outcomes[-1].value
    valued = best and not statement.is_row and any(n.shows(best) for n in statement.numbers)
    return bool(valued and not statement.lines and _standing(statement))


def _with_its_list(statement: Statement, after: Sequence[Statement]) -> Statement:
    """ "So we make:" may have an amount on each of the next lines."""
    listed = all(len(own.numbers) == 1 and own.text[0].isdigit() for own in after)
    if not (statement.text.endswith(":") and after and listed):
        return statement
    text = f"{statement.text} {', '.join(own.text for own in after)}"
    return (
        statement if "=" in text else Statement(text, statement.line, statement.at, statement.known)
    )


def conclusions(statements: Sequence[Statement]) -> Iterator[Conclusion]:
    """One for each statement that says anything. A heading lends its standing to the next."""
    lent, until = Standing.PLAIN, 0
    for k, statement in enumerate(statements, 1):
        announced, known = _standing(statement), statement.known
        if announced:
            statement = _with_its_list(statement, statements[k : k + known.size])
        standing = max(announced, lent if statement.at <= until else Standing.PLAIN)
        valued = _valued(statement, standing, announced)
        verdict = _verdict(statement, standing)
        if verdict and valued and known.status == "optimal" and valued.objectives:
            verdict = None if valued.carries(known.outcomes[-1:], known) else verdict
        if own := verdict or valued:
            until = 0
            yield own
        elif announced == Standing.MARKED or (announced and _leads_on(statement.text)):
            lent, until = standing, statement.at + NEAR
