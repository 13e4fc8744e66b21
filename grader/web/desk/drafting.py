"""The form that sets an assignment, turned into an ordinary assignment file and a class list."""

from pathlib import Path
from typing import Any, NamedTuple, get_args

import tomli_w
from flask import request

from grader.course.generating import class_list
from grader.course.roster import Entry
from grader.errors import InputError
from grader.reading.files.decoding import load_text
from grader.variants.assignment import PartName
from grader.variants.loading import Loaded, bundled, load_assignment
from grader.variants.settings import parse_toml
from grader.web.desk.pages import lang, words
from grader.web.desk.uploads import number, saved, toml_number
from grader.wording import Message, say

ASSIGNMENT = "assignment.toml"
PARTS: tuple[str, ...] = (*get_args(PartName), "theory")
STATEMENTS = 4
Settings = dict[str, Any]


class Draft(NamedTuple):
    """`files` are the assignment, the table that it names, and the roster."""

    loaded: Loaded
    entries: list[Entry]
    files: list[Path]


def _text(field: str) -> str:
    return request.form.get(field, "").replace("\r\n", "\n").strip("\n")


def _bundled(folder: Path) -> Settings:
    if (path := bundled().get(request.form.get("bundled", ""))) is None:
        raise InputError(Message("desk.choose-assignment"))
    settings = parse_toml(load_text(path))
    for family in (own for own in settings.get("problems", ()) if "table" in own):
        table = path.parent / family["table"]
        (folder / table.name).write_bytes(table.read_bytes())
        family["table"] = table.name
    return settings


def _pasted(folder: Path, tabled: bool) -> Settings:
    if not (text := _text("pattern" if tabled else "problem")).strip():
        raise InputError(Message("desk.type-problem"))
    family = {"parts": [], "text": text + "\n"}
    if tabled and (files := saved("table-file", folder / "sent")):
        family["table"] = files[0].replace(folder / f"table{files[0].suffix}").name
    elif tabled and _text("table").strip():
        family["table"] = "table.csv"
        (folder / "table.csv").write_text(_text("table") + "\n", "utf-8")
    elif tabled:
        raise InputError(Message("desk.give-table"))
    return {"problems": [family]}


def _with_parts(settings: Settings) -> Settings:
    """Each problem keeps those of its own parts that were chosen, and gains those that none had."""
    chosen = [part for part in PARTS if part in request.form.getlist("part")]
    families = settings.pop("problems", [])
    before = {part for family in families for part in family["parts"]} | {"theory"}
    if not chosen or (not families and chosen != ["theory"]):
        raise InputError(Message("desk.only-theory" if chosen else "desk.choose-part"))
    for family in families:
        own = [part for part in family["parts"] if part in chosen]
        family["parts"] = own + [part for part in chosen if part not in before]
        if "model" not in chosen:
            family.pop("story", None)
    theory = settings.pop("theory", {"count": STATEMENTS})
    typed = {
        p: number(request.form.get(f"points-{p}", ""), say(f"part.{p}", lang())) for p in chosen
    }
    points = {part: toml_number(own) for part, own in typed.items() if own is not None}
    settings["rubric"] = settings.get("rubric", {}) | {"points": points}
    settings["problems"] = [family for family in families if family["parts"]]
    return settings | ({"theory": theory} if "theory" in chosen else {})


def _entries(folder: Path) -> list[Entry]:
    if rosters := saved("roster", folder / "sent"):
        found = class_list(rosters[0], None, None)
        rosters[0].replace(folder / f"roster{rosters[0].suffix}")
        return found
    groups, students = (number(request.form.get(k, ""), words(k)) for k in ("groups", "students"))
    if not students:
        raise InputError(Message("desk.give-class"))
    return class_list(None, int(groups or 1), int(students))


def draft(folder: Path) -> Draft:
    """Written into `folder`, and checked as any assignment file is."""
    source = request.form.get("source", "bundled")
    settings = _bundled(folder) if source == "bundled" else _pasted(folder, source == "table")
    keys = ("title", "deadline", "page", "layout", "language")
    settings = _with_parts(
        settings | {key: _text(key).strip() for key in keys if _text(key).strip()}
    )
    (folder / ASSIGNMENT).write_text(tomli_w.dumps(settings, multiline_strings=True), "utf-8")
    loaded = load_assignment(folder / ASSIGNMENT)
    found = _entries(folder)
    return Draft(loaded, found, [path for path in folder.iterdir() if path.is_file()])
