"""Problem text in any of the forms that people type, through the grammar's stages."""

import re
from collections.abc import Iterator, Sequence

from grader.errors import InputError
from grader.lp.expression import CONSTANT, Linear
from grader.lp.numbers import ZERO
from grader.lp.problem import Constraint, Problem, Typed
from grader.lp.text.markup import dialect_of
from grader.lp.text.names import check_names
from grader.lp.text.notes import is_unit, terms, without_notes
from grader.lp.text.objective import take_objective
from grader.lp.text.printed import MAX_SIZE, in_order
from grader.lp.text.rows import (
    Row,
    decimals,
    linear,
    refuse_ambiguous_commas,
    rows_of,
    sides_of,
    variable,
    with_exponents,
)
from grader.lp.text.signs import Bounds, Signs, bounds_of
from grader.lp.text.statements import Statement, statements
from grader.lp.text.tokens import Token, has, leaves, spelt, tokens_of
from grader.lp.text.wraps import unwrapped
from grader.wording import Message


def _tokens(text: str) -> list[Token]:
    dialect = dialect_of(text)
    if dialect.lindo:
        text = re.sub(r"(?<![^\W\d])X(?=\d)", "x", text)  # LINDO knows no case.
    tokens = with_exponents(unwrapped(list(tokens_of(text, dialect))))
    for token in (token for token in leaves(tokens) if token.kind == "integer"):
        raise token.slip("integer")
    return tokens


def _known(objective: Sequence[Token], others: Sequence[Statement], strict: bool) -> set[str]:
    """The names that are surely variables: in the objective, or on a statement's main side."""
    known = {token.text for token in terms(objective)}
    for statement in others:
        sides = [side for side in sides_of(statement.tokens)[0] if has(leaves(side), "name")]
        for side in sides[:1] if strict else sides:
            known |= {token.text for token in terms(side) if not is_unit(token.text)}
    return known | set(map(variable, known))


def _odd_writing(found: Sequence[Statement], bounds: Sequence[Bounds | None]) -> Iterator[Message]:
    """What was read one way, and may have been meant in another."""
    rows = [own.tokens for own, bound in zip(found, bounds, strict=True) if not bound]
    if rows[1:] and all(row[0].text == "-" and row[1].gap for row in rows):
        yield rows[0][0].warning("bullets")
    numbers = [t for own in found for t in leaves(own.tokens) if t.kind == "number"]
    # 1.250 looks like thousands beside decimal commas, and 1.200 anywhere.
    ending = r"\d{3}" if any("," in token.text for token in numbers) else r"\d00"
    for token in numbers:
        if re.fullmatch(rf"[1-9]\d{{0,2}}\.{ending}", token.text):
            yield token.warning("decimal-point")
    for own in bounds:
        if own and own.limits[1:] and own.listed[1:]:
            yield own.listed[0].warning("shared-box", text=spelt(own.statement.tokens))


class _Reader:
    """Reads on construction."""

    def __init__(self, text: str, strict: bool) -> None:
        self.warnings: list[Message] = []
        found = statements(_tokens(text))
        self.objective = take_objective(found, self.warnings)
        self.known = _known(self.objective.body, found, strict)
        self.body = without_notes(self.objective.body, self.known, self.warnings)
        for own in found:
            own.tokens = without_notes(own.tokens, self.known, self.warnings)
        self.tokens = [*self.body, *(token for own in found for token in own.tokens)]
        refuse_ambiguous_commas(self.tokens)
        self.costs: Linear = linear(self.body, self.objective.mark)
        self.names = dict.fromkeys(self.costs)
        self.rows: list[Row] = []
        self.signed: dict[str, Token] = {}
        self.stated: list[Sequence[Token]] = [self.body]
        bounds = list(map(bounds_of, found))
        self._check_size(self.objective.mark)
        # An index runs over the variables of all the rows, those below it too.
        rows = [
            [] if b else list(rows_of(own.tokens)) for own, b in zip(found, bounds, strict=True)
        ]
        used = {*self.costs, *(name for own in rows for row in own for name in row.terms)}
        self.signs = Signs(sorted(used - {CONSTANT}), self.warnings)
        for statement, made, bound in zip(found, rows, bounds, strict=True):
            self._take_bounds(bound) if bound else self._take_rows(statement, made)
            self._check_size(statement.tokens[0])
        self.warnings += _odd_writing(found, bounds)

    def _take_rows(self, statement: Statement, rows: Sequence[Row]) -> None:
        for token in statement.ranges:
            raise token.slip("stray-range")
        self.rows += rows
        self.names |= dict.fromkeys(name for row in rows for name in row.terms)
        self.stated.append(statement.tokens)

    def _take_bounds(self, bounds: Bounds) -> None:
        names, general = self.signs.names(bounds)
        rows = [row for name in names for row in self.signs.take(bounds, name, general)]
        self.rows += rows
        self.names |= dict.fromkeys(names)
        if bounds.is_sign_line and not general:
            self.signed = dict.fromkeys(names, bounds.statement.tokens[0]) | self.signed
        if rows:
            self.stated.append(bounds.statement.tokens)

    def _check_size(self, token: Token) -> None:
        self.names.pop(CONSTANT, None)
        if len(self.rows) > MAX_SIZE or len(self.names) > MAX_SIZE:
            cause = "too-many-rows" if len(self.rows) > MAX_SIZE else "too-many-variables"
            raise token.slip(cause, limit=MAX_SIZE)


def read_typed(text: str, strict: bool) -> Problem:
    read = _Reader(text, strict)
    if not (variables := in_order(read.names)):
        raise InputError(Message("problem.no-objective"))
    signs = read.signs.of(variables)
    if strict:
        read.warnings += check_names(read.stated, variables, read.known, read.signed)
    return Problem(
        read.objective.senses[0],
        variables,
        tuple(read.costs.get(name, ZERO) for name in variables),
        tuple(
            Constraint(tuple(row.get(n, ZERO) for n in variables), rel, -row.get(CONSTANT, ZERO))
            for row, rel in read.rows
        ),
        signs,
        variable(read.objective.name),
        read.costs.get(CONSTANT, ZERO),
        Typed(decimals(read.tokens), len(read.objective.senses) > 1, tuple(read.warnings)),
    )
