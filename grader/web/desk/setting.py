"""Set: choosing an assignment and a class, seeing them, and making the course."""

import secrets
from collections import Counter
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import get_args

from flask import Blueprint, Response, abort, jsonify, request
from msgspec.structs import replace

from grader.course import generating
from grader.course.auditing import audited
from grader.course.frozen import FILE, Course, load_course
from grader.course.storage import safe_name, write_whole
from grader.errors import InputError
from grader.marking.result import number
from grader.methods.layout import Layout
from grader.render.documents.audit import audit_blocks
from grader.render.documents.paper import paper_document
from grader.render.output.html import to_html
from grader.variants.assignment import in_language
from grader.variants.audit import Measured, flags
from grader.variants.doubts import doubts
from grader.variants.loading import Loaded, bundled, load_assignment
from grader.web.desk.currency import whatever_was_shown
from grader.web.desk.drafting import PARTS, draft
from grader.web.desk.pages import fragment, go, lang, page, words, words_or
from grader.web.desk.state import desk
from grader.web.desk.uploads import saved, scratch
from grader.wording import Message

routes = Blueprint("set", __name__)
SAMPLES = 2
SUGGESTED = "three-methods-fair"


def _offer(name: str) -> dict[str, object]:
    own = load_assignment(name).assignment
    return {
        "name": name,
        "title": in_language(own.title, lang()) or name,
        "layout": own.layout,
        "points": {part: number(own.marking.points_for(part)) for _, part in own.parts},
    }


def _free_name() -> str:
    names = (f"lab-{k}" for k in count(1))
    return next(name for name in names if not (desk().home / name).exists())


@routes.get("/set")
def show() -> str:
    if desk().is_open:
        return page("course", "set", folder=desk().sitting.folder, alone=bool(desk().only))
    return page(
        "set",
        "set",
        offers=[_offer(name) for name in sorted(bundled(), key=lambda own: own != SUGGESTED)],
        parts=PARTS,
        layouts={own: words_or(f"layout-{own}", own) for own in get_args(Layout)},
        courses=desk().courses(),
        folder="" if desk().only else _free_name(),
    )


def _spread(measured: Sequence[Sequence[Measured]]) -> dict[str, str]:
    def span(values: list[int]) -> str:
        return "–".join(map(str, dict.fromkeys((min(values), max(values)))))

    rows = [own.difficulty for student in measured for own in student]
    found = {"variants": str(len(measured))}
    if rows:
        found["pivots"] = span([row.pivots for row in rows])
        found["denominators"] = span([row.denominator for row in rows])
        answers = Counter(tuple(own.answer for own in student) for student in measured)
        found["answers"] = str(len(answers))
    return found


@routes.post("/set/preview")
@whatever_was_shown
def preview() -> Response:
    """These are the very problems that generating will give."""
    with desk().busy(), scratch() as folder:
        loaded, entries, _ = draft(folder)
        own = loaded.assignment
        variants, measured = audited(loaded, entries, desk().seed, desk().batch)
        course = Course(seed="", language=own.language, assignment=own, statements=loaded.bank)
        papers = (paper_document(course.paper(variant)) for variant in variants[:SAMPLES])
        shown = fragment(
            "preview",
            papers=[to_html(paper.blocks, own.language) for paper in papers],
            language=own.language,
            spread=_spread(measured),
            flags=[*doubts(own, variants), *flags(own, measured)],
            audit=to_html(list(audit_blocks(own, variants, measured, drawn=True)), "en"),
        )
    return jsonify(html=shown)


def _new_folder(names: Sequence[str]) -> Path:
    name = safe_name(request.form.get("folder", "")) or _free_name()
    folder = desk().only or desk().home / name
    for taken in (FILE, *names):
        if (folder / taken).exists() or (folder.is_symlink() and not desk().only):
            raise InputError(Message("desk.folder-taken", {"folder": folder.name, "file": taken}))
    return folder


@routes.post("/set/generate")
@whatever_was_shown
def generate() -> Response:
    own = desk()
    with own.busy(), scratch() as drafts:
        loaded, entries, files = draft(drafts)
        # A roster that lies there already is the instructor's own, and is left as it is.
        folder = _new_folder([path.name for path in files if path.stem != "roster"])
        made = generating.generate(loaded, folder, entries, None, own.seed, own.batch)
        for path in (path for path in files if not (folder / path.name).exists()):
            write_whole(folder / path.name, path.read_bytes())
        own.seed = secrets.token_hex(16)
        own.open(folder)
    return go("/set", words("generated", count=made.students), made.warnings)


@routes.post("/set/roster")
@whatever_was_shown
def enrol() -> Response:
    """Nobody's problem changes, and nothing else about the course does."""
    sitting = desk().sitting
    with desk().busy(), sitting.lock, scratch() as folder:
        if not (rosters := saved("roster", folder)):
            raise InputError(Message("desk.give-class"))
        entries, course = generating.class_list(rosters[0], None, None), load_course(sitting.folder)
        rubric = course.stated_rubric or course.assignment.rubric
        stated = replace(course.assignment, rubric=rubric, page=course.stated_page)
        loaded = Loaded(sitting.folder / FILE, stated, course.templates, course.statements)
        made = generating.generate(loaded, sitting.folder, entries, None, None, desk().batch)
    warnings = (own for own in made.warnings if FILE not in own)
    return go("/set", words("enrolled", count=made.added), warnings)


@routes.post("/set/page")
@whatever_was_shown
def link() -> Response:
    sitting, address = desk().sitting, request.form.get("page", "").strip()
    with desk().busy(), sitting.lock:
        generating.set_page(sitting.folder, address, desk().batch)
    return go("/set", words("page-set" if address else "page-unset"))


@routes.post("/set/open")
@whatever_was_shown
def reopen() -> Response:
    desk().open(desk().courses().get(request.form["name"]) or abort(404))
    return go("/grade")


@routes.post("/set/close")
@whatever_was_shown
def close() -> Response:
    desk().close()
    return go("/set")
