"""An answer that is typed on one line of a form. All of the line must parse: nothing is searched.

>>> answer = answer_on_line("Answer: y1 = 0,75, y2* = 1/2; min w = 13", Names())
>>> [(name, cell.text) for name, cell in answer.values], answer.objective.text
([('y1', '0,75'), ('y2', '1/2')], '13')
>>> answer_on_line("y1 = 3, or else 4", Names()) is None
True
"""

import re
from dataclasses import replace
from typing import cast

from grader.forms.blanks import CHOICES
from grader.lp.notation import plain
from grader.lp.problem import Status
from grader.transcript.cells import read_cell
from grader.transcript.labels import Names
from grader.transcript.model import AnswerText, Cells
from grader.vocabulary import is_word, says
from grader.wording import languages, say

LONGEST = 300
_NAMED = re.compile(
    r"(?i)(?:\b(?:min|max) ?)?(?<![\w])([^\W\d_]\d*)\*?(?:[ _]?(?:min|max|opt))?\*? ?="
)
_BETWEEN = " ,;."


def chosen(text: str, role: str) -> int | None:
    """Which of a list's choices the text is, in any language."""
    for k, key in enumerate(CHOICES[role]):
        if any(text.casefold() == say(key, lang).casefold() for lang in languages()):
            return k
    return None


def _verdict(text: str) -> AnswerText | None:
    if (k := chosen(text, "verdict")) is not None:
        return AnswerText(cast(Status, CHOICES["verdict"][k].removeprefix("outcome.")))
    if is_word(text, "verdict.infeasible"):
        return AnswerText("infeasible")
    if is_word(text, "verdict.unbounded"):
        return AnswerText("unbounded")
    return AnswerText("none") if is_word(text, "verdict.none") else None


def _vector(text: str) -> Cells:
    """Commas part the numbers only where no semicolon does."""
    if not (match := re.fullmatch(r"\((.*)\)", text)):
        return ()
    pieces = match[1].split(";" if ";" in text else ", " if ", " in text else ",")
    cells = tuple(read_cell(piece.strip()) for piece in pieces)
    return cells if cells[1:] and all(cell.is_number for cell in cells) else ()


def _with_claim(answer: AnswerText, name: str, value: str, names: Names) -> AnswerText | None:
    """None if it is no claim, or a second one on the same thing."""
    if vector := _vector(value):
        return None if answer.vector else replace(answer, vector=vector)
    if not (name and (cell := read_cell(value)).is_number):
        return None
    if names.is_firm(variable := names.name(name)) and variable:
        is_again = variable in dict(answer.values)
        return None if is_again else replace(answer, values=(*answer.values, (variable, cell)))
    if names.is_objective(name) and not answer.objective.text:
        return replace(answer, objective=cell)
    return None


def answer_on_line(typed: str, names: Names) -> AnswerText | None:
    """A verdict, or claims such as "x1 = 3", "(3; 2)" and "z = 13". Words up to a colon may call
    it the answer."""
    if len(typed) > LONGEST:
        return None
    lead, _, line = typed.rpartition(":")
    if lead and (re.search(r"\d", lead) or not says(lead, "answer.mark")):
        return None
    if verdict := _verdict(line.strip(_BETWEEN)):
        return verdict
    first, *rest = (piece.strip(_BETWEEN) for piece in _NAMED.split(plain(line)))
    claims = [("", first)] if first else []
    claims += zip(rest[::2], rest[1::2], strict=True)
    answer: AnswerText | None = AnswerText(text=typed) if claims else None
    for name, value in claims:
        answer = answer and _with_claim(answer, name, value, names)
    return answer
