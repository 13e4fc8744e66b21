"""The objectives, constraints and sign lines in running text, without the words round them."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from grader.errors import InputError
from grader.lp.notation import plain
from grader.lp.problem import Problem
from grader.lp.problem_text import parse_problem
from grader.reading.prose.statements import senses
from grader.transcript.place import Line
from grader.vocabulary import any_of, says

LONGEST_LINE = 400
_LABEL = r"^[^=<>]*[^\W\d_]{3}[^=<>]*?:(?<!max:)(?<!min:)"
_REMARK = r"\([^()=<>]*(?:[^\W\d_]{3}|[^\W\x00-\x7f])[^()=<>]*\)|(?<=\w)\s+\([^()=<>]*\)\W*$"
# A line's number, and "xj >= 0" for all.
_IDLE = r"^\s*(?:\(\d\)|\d[.)]|\*)\s+|(?<!\w)[a-z]_?[ijk]\s*>=\s*0.*"
_INTERVALS = {
    r"(\w) ?(?:∈|\\in) ?(?:\( ?- ?∞ ?[;,] ?\+? ?∞ ?\)|R\b)": "free",
    r"- ?∞ ?<=? ?(\w+) ?<=? ?\+? ?∞": "free",
    r"(\w) ?(?:∈|\\in) ?\[ ?0 ?[;,] ?\+? ?∞ ?\)": ">= 0",
    r"(\w) ?(?:∈|\\in) ?\( ?- ?∞ ?[;,] ?0 ?\]": "<= 0",
}
_EXPRESSION = r"(?:([A-Za-z]\w*)?\s*(?:\([^()=]*\))?\s*=)?([^=<>,]+)"


class Formula(NamedTuple):
    """`problem` is it alone: a constraint or a sign line has an empty objective."""

    text: str
    problem: Problem
    at: int

    @property
    def is_objective(self) -> bool:
        return any(self.problem.costs)


def parsed(*texts: str) -> Problem | None:
    try:
        return parse_problem("\n".join(texts), strict=False)
    except InputError:
        return None


@cache
def _words() -> re.Pattern[str]:
    """What stands between formulas: any word but a variable's "free", and punctuation."""
    short = rf"[\u0400-\u04ff]+|{any_of('formula.filler')}"
    return re.compile(
        rf"(?<![\w'])(?!{any_of('problem.free')})(?:[^\W\d_]{{3,}}|{short})(?![\w'])"
        r"|[:{⎧⎨⎩⎪]|-+>|\.(?!\d)"
    )


def _is_whole(clause: str) -> bool:
    return bool(re.search(r"[=<>].*[\w)]\W*$", clause)) or says(clause, "problem.free")


def _clauses(text: str) -> Iterator[str]:
    """A comma or a cell's edge ends a clause only when that is whole: "x1, x2 >= 0" is one."""
    start = 0
    for mark in re.finditer(r";|,(?!\d)|\t|$", text):
        if mark[0] in ";" or _is_whole(text[start : mark.start()]):
            yield text[start : mark.start()].replace("\t", " ")
            start = mark.end()


def _formula(text: str, sense: str, at: int) -> Formula | None:
    text = " ".join(text.strip(" ,.").split())
    match = re.fullmatch(_EXPRESSION, text) if sense else None
    if match and not (match[1] or "z")[-1].isdigit():
        stated = f"{sense} {match[1] or 'z'} = {match[2].strip()}"
        if (problem := parsed(stated)) and len(problem.variables) > 1:
            return Formula(stated, problem, at)
    problem = parsed("max 0", text) or parsed(text)
    # Prose such as "Maximise profit" parses too, with a word for its one variable.
    if problem and (len(problem.variables) > 1 or not any(problem.costs)):
        return Formula(text, problem, at)
    return None


def _sense(text: str) -> str:
    return next((sense for _, sense in senses(text)), "")


def formulas(lines: Sequence[Line], bullets: bool) -> Iterator[Formula]:
    """With `bullets`, a dash and a space that begin a line are no minus."""
    announced = ""
    for at, line in enumerate(lines):
        text = re.sub(_IDLE, "", plain(line.text[:LONGEST_LINE]))
        for pattern, sign in _INTERVALS.items():
            text = re.sub(pattern, rf"\1 {sign}", text)
        text = text.lstrip().removeprefix("- " * bullets)
        found: list[Formula] = []
        for clause in _clauses(text) if re.search("[=<>+-]", text) or _is_whole(text) else ():
            sense = _sense(clause) or _sense(text) or announced
            bare = re.sub(r"\b([A-Za-z])_?(?:max|min)\b", r"\1", re.sub(_REMARK, "", clause))
            own = [f for piece in _words().split(bare) if (f := _formula(piece, sense, at))]
            # The variables may be words themselves.
            found += own or filter(None, [_formula(re.sub(_LABEL, "", bare), "", at)])
        yield from found
        announced = "" if found else _sense(text) if text else announced
