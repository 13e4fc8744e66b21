"""The desk's application: its four steps, and what is said when something goes wrong."""

import os
import re

from flask import Flask, Response, abort, g, jsonify, request
from werkzeug.exceptions import HTTPException

from grader.course.inbox.files import MOST_FILES
from grader.course.inbox.piles import failure
from grader.course.workers import WorkerLostError
from grader.errors import InputError
from grader.render.output.editor import SCRIPTS, STYLES
from grader.resources import TEMPLATES
from grader.web.desk import deciding, downloads, editing, grading, returning, reviewing, setting
from grader.web.desk.currency import StalePageError, keep_current
from grader.web.desk.guard import guard
from grader.web.desk.pages import fragment, go, lang, page, words, words_or
from grader.web.desk.state import Desk, desk
from grader.web.desk.uploads import SCRATCH
from grader.wording import languages

LARGEST_UPLOAD = 2**32
_SCRIPTS = ("desk.js", "forms.js", "work.js", "class.js", "transcript.js")
_ASSETS = {
    "document.css": ("pages", "text/css"),
    "icon.svg": ("pages", "image/svg+xml"),
    "desk.css": ("desk", "text/css"),
    STYLES: ("pages", "text/css"),
    **dict.fromkeys(SCRIPTS, ("pages", "text/javascript")),
    **dict.fromkeys(_SCRIPTS, ("desk", "text/javascript")),
}
_PAGES = (
    *("first", "set.show", "grade.show", "return.show"),
    *("ask.question", "ask.student", "ask.transcript"),
)
_SCRATCH_FOLDER = re.compile(rf"[^,“]*{SCRATCH}\w+{re.escape(os.sep)}(?:\w+{re.escape(os.sep)})?")


def asset(name: str) -> Response:
    if name not in _ASSETS:
        abort(404)
    folder, kind = _ASSETS[name]
    return Response((TEMPLATES / folder / name).read_bytes(), mimetype=kind)


def first() -> str:
    return grading.show() if desk().is_open else setting.show()


def language() -> Response:
    if request.form["lang"] in languages():
        desk().lang = request.form["lang"]
    return go("")


def progress() -> Response:
    step, done, count = desk().progress or ("", 0, 0)
    text = words_or("step-" + step.lower().replace(" ", "-"), words("working"))
    return jsonify(busy=desk().is_busy, step=text, done=done, count=count)


def _before() -> str | None:
    if request.endpoint in _PAGES and desk().is_busy:
        return page("busy", "", plain=True)
    return None


def _refusal(error: Exception) -> tuple[Response | str, int]:
    status = 400
    if isinstance(error, InputError):
        # An upload is named as it was sent, not by where it was put meanwhile.
        text = _SCRATCH_FOLDER.sub("", error.text(lang()))
        status = 409 if isinstance(error, StalePageError) else status
    elif isinstance(error, HTTPException):
        status = error.code or 400
        known = {403: error.description, 404: words("not-found"), 413: words("too-large")}
        text = known.get(status) or words("failed" if status >= 500 else "bad-request")
    else:
        status, text = 422, words("unopened", cause=failure(error))
    if request.method == "POST":
        return jsonify(error=text), status
    if not g.get("admitted"):
        return fragment("refused", text=text), status  # Every other page holds the token.
    return page("trouble", "", plain=True, text=text), status


def create_app(state: Desk, token: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.extensions["desk"] = state
    app.config |= {
        "DESK_TOKEN": token,
        "MAX_CONTENT_LENGTH": LARGEST_UPLOAD,
        "MAX_FORM_PARTS": MOST_FILES,
    }
    guard(app, token)
    app.before_request(_before)
    keep_current(app)
    app.add_url_rule("/", view_func=first)
    app.add_url_rule("/assets/<name>", view_func=asset)
    app.add_url_rule("/progress", view_func=progress)
    app.add_url_rule("/language", view_func=language, methods=["POST"])
    for module in (setting, grading, reviewing, editing, deciding, returning, downloads):
        app.register_blueprint(module.routes)
    for kind in (InputError, HTTPException, WorkerLostError):
        app.register_error_handler(kind, _refusal)
    return app
