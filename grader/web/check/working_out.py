"""The page's arithmetic: one step from the student's own numbers, whether or not they are right."""

import json
from collections.abc import Sequence
from typing import Any

from grader.course.inbox.files import Content
from grader.errors import InputError
from grader.marking.task import Task
from grader.transcript.loading import load_part
from grader.transcript.model import PartText
from grader.transcript.writing import to_json
from grader.variants.packing import SelfCheck
from grader.web.check.worked_dictionary import Dictionary
from grader.web.check.worked_table import Table
from grader.wording import Message

_NOT_UNDERSTOOD = Message("help.no-request")


def _request(files: Sequence[Content], task: Task) -> tuple[PartText, object, object]:
    """A part with the one tableau, and the pivot's row and column."""
    try:
        ((_, data),) = files
        asked = json.loads(data) if isinstance(data, bytes) else {}
        part = {"problem": asked["problem"], "part": asked["part"], "tableaus": [asked["tableau"]]}
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(_NOT_UNDERSTOOD) from None
    text = load_part(part)
    if text.problem > len(task.exercises):
        raise InputError(_NOT_UNDERSTOOD)
    return text, asked.get("row"), asked.get("column")


def _position(given: object, count: int) -> int:
    if type(given) is not int or not 0 <= given < count:
        raise InputError(_NOT_UNDERSTOOD)
    return given


def worked_out(check: SelfCheck, files: Sequence[Content]) -> dict[str, Any]:
    """The tableau after a pivot; or, if none is named, with its objective priced out."""
    if not check.task.rubric.page_arithmetic:
        raise InputError(Message("help.no-arithmetic"))
    text, row, column = _request(files, check.task)
    (tableau,), problem = text.tableaus, check.task.exercises[text.problem - 1].problem
    work = (Dictionary if tableau.equations else Table)(tableau, problem)
    if row is None and column is None:
        after = work.priced_out()
    elif isinstance(work, Dictionary):
        after = work.pivoted(_position(row, len(tableau.equations)), str(column))
    else:
        at = _position(row, len(tableau.rows)), _position(column, len(tableau.columns))
        after = work.pivoted(*at)
    return {"tableau": to_json(after)}
