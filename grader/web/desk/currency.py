"""A page knows its course and the state that it showed, and a stale one changes nothing.

Every address in a page names its course. Its frame holds a fingerprint of what it was drawn from,
which the script sends back with each form. A request that changes anything is compared with the
course as it is now, and the course is held from that comparison until the reply.
"""

import re
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

from flask import Flask, current_app, g, request
from msgspec.structs import replace

from grader.course.grading.cache import fingerprint
from grader.course.outputs.publishing import Run
from grader.course.overrides.file import NOBODY, load_overrides
from grader.errors import InputError
from grader.web.desk.state import COURSE, desk
from grader.wording import Message

STATE = "X-Desk-State"
_LINK = re.compile(r'(?<=\s)(href|src)="(/(?!assets/)[^"#]*)')
View = TypeVar("View", bound=Callable[..., object])
_UNCHECKED: set[Callable[..., object]] = set()


class StalePageError(InputError):
    """The course is no longer as the page showed it."""


def whatever_was_shown(view: View) -> View:
    """For a route whose meaning rests on nothing that its page said, such as taking in files."""
    _UNCHECKED.add(view)
    return view


def in_course(address: str, joiner: str = "&") -> str:
    return f"{address}{joiner if '?' in address else '?'}{COURSE}={desk().key}"


def with_course(markup: str) -> str:
    """Each link and picture names the course, so that no template can forget to."""
    return _LINK.sub(lambda link: f'{link[1]}="{in_course(link[2], "&amp;")}', markup)


def _state(run: Run, student: str) -> str:
    """Of the rubric and one student, or else of the whole class. Writing ``graded/`` alters
    neither."""
    decided = defaultdict(list)
    for decision in load_overrides(run.folder, run.course):
        decided[decision.student].append(decision)
    standings = [
        (variant, own.work, own.status, own.score, own.late, decided[own.label])
        for variant, own in zip(run.course.variants, run.results.students, strict=True)
        if student in ("", own.label)
    ]
    files = () if student else (run.results.unmatched, decided[NOBODY])
    rules = replace(run.course, variants=(), decisions={})
    return f"{student}:{fingerprint(rules, standings, files)}"


def shown_state(run: Run, student: str) -> str:
    """For a page's frame. One that was drawn while the course changed is stale from the start."""
    steady = g.get("stamp") == desk().sitting.stamp()
    return _state(run, student) if steady else ""


def _admit() -> None:
    if request.endpoint in (None, "asset", "language", "progress") or not desk().is_open:
        return
    sitting = desk().sitting
    if request.method in ("GET", "HEAD"):
        g.stamp = sitting.stamp()
        return
    sitting.lock.acquire()
    g.held = sitting.lock
    if current_app.view_functions[str(request.endpoint)] not in _UNCHECKED:
        shown = request.headers.get(STATE, "")
        if shown != _state(sitting.now(), shown.partition(":")[0]):
            raise StalePageError(Message("desk.stale"))


def _release(_: BaseException | None) -> None:
    if held := g.pop("held", None):
        held.release()


def keep_current(app: Flask) -> None:
    app.before_request(_admit)
    app.teardown_request(_release)
