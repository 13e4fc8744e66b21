"""The self-check page's routes. They solve only practice problems, and store nothing."""

import math
from concurrent.futures import Executor
from pathlib import Path

from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException

from grader.course.inbox.piles import failure
from grader.course.workers import WorkerLostError
from grader.errors import InputError
from grader.reading.files.limits import LIMITS, MEGABYTE
from grader.resources import TEMPLATES
from grader.variants.assignment import in_language
from grader.variants.practice import practised
from grader.variants.variant import Paper
from grader.web.check.checking import ACTIONS, MOST_FILES, answered, handout
from grader.web.check.choice import Papers
from grader.web.check.limits import RateLimit
from grader.web.check.page import ASSETS, group_names, page_text, shown, stem_of
from grader.web.check.practice import Practising, solved, way_to
from grader.wording import Message, languages, say

LARGEST_UPLOAD = LIMITS["file-size"] + MEGABYTE
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src "
        "'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
_TYPES = {
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
_CHOICE = ("group", "number", "practice", "problem", "method", "another")


class _Site:
    def __init__(self, folder: Path | None, executor: Executor, rate: int) -> None:
        self.papers, self.executor, self.limit = Papers(folder, executor), executor, RateLimit(rate)

    @property
    def lang(self) -> str:
        if (asked := request.args.get("lang", "")) in languages():
            return asked
        course = self.papers.course
        return course.language if course else request.accept_languages.best_match(languages(), "en")

    def _count(self) -> None:
        if seconds := math.ceil(self.limit.wait(request.remote_addr or "")):
            abort(429, say("page.too-often", self.lang, seconds=seconds), retry_after=seconds)

    def _paper(self) -> Paper:
        self._count()
        if (paper := self.papers.chosen(request.args, self.lang)) is None:
            raise InputError(Message("page.choose-first"))
        return paper

    def _practising(self, paper: Paper, choice: dict[str, str]) -> Practising | None:
        lang, assignment = paper.lang, paper.assignment
        if not paper.is_practice:
            another = way_to(1, choice, lang) if practised(assignment) else ""
            return Practising(another) if assignment.practice.count else None
        number, total = paper.variant.number, len(self.papers.others(choice))
        another, back = (way_to(own, choice, lang) for own in (number % total + 1, 0))
        return Practising(
            another, back, number, total, self.executor.submit(solved, paper).result()
        )

    def page(self) -> tuple[str, int]:
        lang, course, paper, error = self.lang, self.papers.course, None, ""
        if {"practice", "another"} & request.args.keys():
            self._count()
        try:
            paper = self.papers.chosen(request.args, lang)
        except InputError as refusal:
            error = refusal.text(lang)
        choice = {key: request.args[key] for key in _CHOICE if key in request.args}
        own = paper.variant if course and paper and not paper.is_practice else None
        text = page_text(
            lang,
            choice,
            title=in_language(course.assignment.title, lang) if course else "",
            groups=group_names(course) if course else {},
            practice={name: in_language(title, lang) for name, title in self.papers.titles.items()},
            error=error,
            paper=paper and shown(paper, bool(own)),
            seat=own and {"group": own.group, "number": own.number},
            practising=paper and self._practising(paper, choice),
        )
        return text, 400 if error else 200

    def handout(self, name: str) -> Response:
        paper, kind = self._paper(), name.rpartition(".")[2]
        response = Response(
            self.executor.submit(handout, paper, kind).result(), mimetype=_TYPES[kind]
        )
        response.headers["Content-Disposition"] = f'attachment; filename="{stem_of(paper)}.{kind}"'
        return response

    def act(self, action: str) -> Response:
        paper = self._paper()
        files = [
            ((own.filename or "work")[-100:], own.read()) for own in request.files.getlist("work")
        ]
        if not 0 < len(files) <= MOST_FILES:
            raise InputError(Message("page.no-work", {"limit": MOST_FILES}))
        return jsonify(self.executor.submit(answered, action, paper, files).result())

    def refusal(self, error: Exception) -> Response:
        lang, status = self.lang, 400
        if isinstance(error, InputError):
            text = error.text(lang)
        elif isinstance(error, HTTPException):
            status = error.code or 400
            large = say("page.too-heavy", lang, limit=LIMITS["file-size"] // MEGABYTE)
            text = large if status == 413 else error.description or ""
        else:
            status, text = 422, say("page.failed", lang, cause=failure(error))
        response = (
            jsonify(schema=1, error=text)
            if request.method == "POST"
            else Response(text, mimetype="text/plain")
        )
        response.status_code = status
        if seconds := getattr(error, "retry_after", None):
            response.headers["Retry-After"] = str(seconds)
        return response


def _asset(name: str) -> Response:
    if name not in ASSETS:
        abort(404)
    return Response(
        (TEMPLATES / "pages" / name).read_bytes(), mimetype=_TYPES[name.rpartition(".")[2]]
    )


def _secured(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def create_app(folder: Path | None, executor: Executor, rate: int = 600) -> Flask:
    """`executor` reads the uploads, so it should be one that enforces a time limit."""
    site, app = _Site(folder, executor, rate), Flask(__name__, static_folder=None)
    site.papers.course  # noqa: B018 (a bad course is refused now, not at the first request)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_UPLOAD
    app.add_url_rule("/", view_func=site.page)
    app.add_url_rule("/<any('paper.pdf', 'sheet.xlsx'):name>", view_func=site.handout)
    app.add_url_rule(f"/<any{(*ACTIONS,)}:action>", view_func=site.act, methods=["POST"])
    app.add_url_rule("/assets/<name>", view_func=_asset)
    for kind in (InputError, HTTPException, WorkerLostError):
        app.register_error_handler(kind, site.refusal)
    app.after_request(_secured)
    return app
