"""What a label or a heading spells. It is a hint: the numbers have the last word."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from grader.lp.notation import plain
from grader.lp.problem import Method, Problem
from grader.vocabulary import any_of, is_word, says, spans

_NAME = re.compile(r"-?([A-Za-z]{1,2})('*)(\d{1,3})?('*|\"|\^?[+-])")
_DECORATION = re.compile(r"[\s*←↑↓()\[\]]|<-|->|[=:](?=\W*$)|^=")
# A variable's cost may share its cell, as in "x3 (0)".
_OWN_COST = re.compile(r"(?<=[A-Za-z]\d)(?:\s+-?|\s*\(-?)(?:\d+(?:[.,/]\d+)?|M)\)?$")
_OBJECTIVE = re.compile(
    r"(?i)-?\(?(?:[zfwlrpgφψΔδd]['*]?\)?(?:j|k|\d|max|min|\(.*\))?['*]?|m\+[12]|m|r0"
    r"|Δ.*|[zfc]j?-[zfc]j?.*)"
)
_RHS = re.compile(r"(?i)[abpx][0o]|b|b[ij]|xb|β|в|1")
_COST = re.compile(r"(?i)[cс]_?[jі]?")
_RATIO = re.compile(r"(?i)[θΘqΣ∑]i?|b.?/.*|.*/a.*")
# A basic variable's cost may stand before it in its cell, as in "3 x1".
_COST_FIRST = re.compile(r"-?(?:\d+(?:[.,/]\d+)?|M\b) ?(?=[A-Za-z]\d)")
_HEADED: tuple[Method, ...] = ("graphical", "dual-simplex", "big-m", "two-phase")
LONGEST_HEADING = 14


@lru_cache(maxsize=5000)
def squeezed(text: str) -> str:
    return re.sub(r"[\s*=:_]", "", plain(text))


@lru_cache(maxsize=5000)
def symbol_in(text: str) -> str | None:
    """The name that a cell spells, whatever the problem."""
    match = _NAME.fullmatch(_DECORATION.sub("", plain(text))) if len(text) < 40 else None
    if not match:
        return None
    stem, early, index, late = match.groups("")
    if not index and (len(stem) > 1 or stem == "M"):
        return None
    return ("x" if stem == "X" else stem) + index + early + late.replace('"', "''").lstrip("^")


@lru_cache(maxsize=2000)
def is_indexed(name: str | None) -> bool:
    return bool(name and re.search(r"[1-9]|^[xy]['+-]", name))


def _is_word(text: str, name: str) -> bool:
    words = re.findall(r"[^\W_]+", plain(text).replace("'", "")) if len(text) < 40 else ()
    return is_word(" ".join(words), f"tableau.{name}")


def _paired(name: str | None, vectors: str) -> str | None:
    return f"x{name[1:]}" if name and name[0] == vectors and name[1:].isdigit() else name


class Names:
    """Tells variables' names from other text, knowing the problem's own."""

    def __init__(self, problem: Problem | None = None) -> None:
        self.own = {name.lower(): name for name in problem.variables} if problem else {}
        self.objective = problem.objective_name.lower() if problem else "z"
        self.sense = problem.sense if problem else "min"
        self._spellings: dict[str, str] = {}
        self.name = lru_cache(maxsize=2000)(self._name)
        self.is_objective = lru_cache(maxsize=2000)(self._is_objective)

    def _name(self, text: str) -> str | None:
        """The plain Latin form of a cell that could be a variable's name."""
        shared = len(text) < 40 and (" " in text or "(" in text)
        symbol = symbol_in(_OWN_COST.sub("", plain(text).strip()) if shared else text)
        if symbol in self.own.values() or symbol in ("B", "C"):
            return symbol
        if symbol and symbol[-1].isdigit():
            # S1 over a column and s1 beside its row are one variable.
            symbol = self._spellings.setdefault(symbol.lower(), symbol)
        return self.own.get((symbol or text.strip()).lower(), symbol)

    def is_firm(self, name: str | None) -> bool:
        """Whether it can hardly be anything but a variable: b, z and A0 could be."""
        if not name:
            return False
        return name in self.own.values() or is_indexed(name)

    def is_decision(self, name: str) -> bool:
        return name.lower() in self.own or name.rstrip("'+-").lower() in self.own

    def of_header(self, cells: Sequence[str], size: int) -> tuple[tuple[str | None, ...], str]:
        """The variable over each column, for `size` constraints; and the letter, if there is one,
        of columns A1, A2, … that stand for x1, x2, …"""
        found = [self.name(cell) for cell in cells]
        firm = [name for name in found if name and self.is_firm(name)]
        stems = {name.rstrip("0123456789") for name in firm}
        paired = len(stems) == 1 and stems <= set("APap") and not any(map(self.is_decision, firm))
        vectors = stems.pop() if paired and len(firm) > size else ""
        return tuple(_paired(n, vectors) if self.is_firm(n) else n for n in found), vectors

    def of_label(self, text: str, vectors: str) -> str | None:
        """The variable beside a row."""
        own = plain(text).strip() if len(text) < 20 else ""
        cost = _COST_FIRST.match(own)
        return _paired(self.name(own[cost.end() :] if cost else text), vectors)

    def _is_objective(self, text: str) -> bool:
        label = squeezed(text)
        symbol = label.lower() == self.objective or _OBJECTIVE.fullmatch(label)
        return bool(symbol) or _is_word(text, "objective")


@lru_cache(maxsize=2000)
def is_sum_or_estimate(text: str) -> bool:
    """Zj, or its difference from Cj."""
    return bool(re.fullmatch(r"(?i)[zf]j|[zfc]j-[zfc]j", squeezed(text)))


def is_sum(text: str) -> bool:
    return squeezed(text).lower() in ("zj", "fj")


@lru_cache(maxsize=2000)
def is_rhs(text: str) -> bool:
    return bool(_RHS.fullmatch(squeezed(text))) or _is_word(text, "rhs")


def is_basic_cost(text: str) -> bool:
    return is_word(squeezed(text), "tableau.basic-cost")


@lru_cache(maxsize=2000)
def is_cost(text: str) -> bool:
    return bool(_COST.fullmatch(squeezed(text)))


@lru_cache(maxsize=2000)
def is_ratio(text: str) -> bool:
    return bool(_RATIO.fullmatch(squeezed(text))) or _is_word(text, "ratio")


def is_no_limit(text: str) -> bool:
    """An end of a range that is no number: ∞, or a word for it."""
    bare = plain(text).strip(" +-.").lower()
    return bare == "∞" or bool(re.fullmatch(any_of("range.no-limit"), bare))


def axes_of(problem: Problem) -> dict[str, int]:
    """The position of each name, in lower case, that a student may have for a variable."""
    usual = {"x1": 0, "x2": 1, "x": 0, "y": 1} if len(problem.variables) == 2 else {}
    return usual | {name.lower(): k for k, name in enumerate(problem.variables)}


def looks_artificial(name: str) -> bool:
    return bool(re.fullmatch(r"[RrAaWwYyUu]\d*", name))


@lru_cache(maxsize=2000)
def method_named(text: str) -> Method | None:
    """The one method that a heading names. Long prose, or a list of methods, names none."""
    if len(text.split()) > LONGEST_HEADING:
        return None
    named = [method for method in _HEADED if says(text, f"method.{method}")]
    return named[0] if len(named) == 1 else None


def _ordinal(word: str) -> Literal[1, 2] | None:
    if word in ("1", "i", "і") or is_word(word, "method.first"):
        return 1
    return 2 if word.replace("і", "i") in ("2", "ii") or is_word(word, "method.second") else None


def phase_named(text: str) -> Literal[1, 2] | None:
    """
    >>> [phase_named(own) for own in ("Phase II", "1-й етап", "Етап №2", "Phase 1 and phase 2")]
    [2, 1, 2, None]
    """
    if len(text.split()) > LONGEST_HEADING:
        return None
    found = []
    for start, end in spans(text, "method.phase"):
        after = re.match(r"[\s№-]*(\w+)", text[end:].lower())
        before = re.search(
            r"\b(?:(\d|[iі]{1,2}(?=-))-?[^\W\d]{0,2}|(\w+))\s+$", text[:start].lower()
        )
        count = (after and _ordinal(after[1])) or (before and _ordinal(before[1] or before[2]))
        found += [count] if count else []
    return found[0] if len(found) == 1 else None
