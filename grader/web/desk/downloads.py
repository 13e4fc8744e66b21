"""Files that leave the desk. An address never names a path: it picks from what the course has."""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryFile

from flask import Blueprint, Response, abort, jsonify, send_file

from grader.course.inbox.files import RECEIVED, Handed
from grader.course.outputs.uploads import CANVAS, FEEDBACK, WORKSHEET
from grader.course.printing import file_names
from grader.web.desk import images
from grader.web.desk.document import lines_on_page, pictures_of
from grader.web.desk.pages import student_of
from grader.web.desk.state import desk
from grader.web.desk.uploads import within

routes = Blueprint("download", __name__)
RETURNED = (
    *(Path(name).name for name in (WORKSHEET, FEEDBACK, CANVAS)),
    *("gradebook.xlsx", "gradebook.csv", "summary.pdf"),
)
_PRINTED = {"class.pdf": "handouts", "answers.pdf": "keys"}


def _inside(name: str) -> Path | None:
    """A link that leads out of the course is not followed."""
    folder = desk().sitting.folder.resolve()
    path = (folder / name).resolve()
    return path if path.is_relative_to(folder) and path.is_file() else None


def _attachment(data: Path | io.BufferedRandom | io.BytesIO | None, name: str) -> Response:
    """To be saved and never shown, whatever it holds."""
    response = send_file(
        data or abort(404),
        "application/octet-stream",
        as_attachment=True,
        download_name=name,
        conditional=False,
    )
    response.headers["Content-Security-Policy"] = "sandbox; default-src 'none'"
    response.headers["Cache-Control"] = "no-store"
    return response


def _zipped(names: Iterable[str], name: str) -> Response:
    stream = TemporaryFile()  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(stream, "w", strict_timestamps=False) as archive:
        for path in filter(None, map(_inside, names)):
            archive.write(path, path.name)
    stream.seek(0)
    return _attachment(stream, name)


@routes.get("/download/<name>")
def download(name: str) -> Response:
    sitting = desk().sitting
    if name in _PRINTED:
        return _attachment(_inside(f"{_PRINTED[name]}/{name}"), name)
    if name in ("handouts.zip", "keys.zip"):
        every = (own for variant in sitting.now().course.variants for own in file_names(variant))
        return _zipped((own for own in every if own.startswith(Path(name).stem)), name)
    if name not in (*RETURNED, "reports.zip"):
        abort(404)
    with sitting.lock:
        sitting.publish()  # No download lags behind a decision.
        if name in RETURNED:
            return _attachment(_inside(f"graded/{name}"), name)
        graded = (own for own in sitting.now().results.students if own.grade is not None)
        return _zipped((f"graded/{own.report}" for own in graded), name)


@routes.get("/report/<label>")
def report(label: str) -> Response:
    desk().sitting.publish()
    name = student_of(desk().sitting.now(), label)[0].report or abort(404)
    return _attachment(_inside(f"graded/{name}"), Path(name).name)


def _handed(digest: str) -> Handed:
    inbox = desk().sitting.now().inbox
    piled = (file for pile in inbox.piles.values() for file in pile.files)
    found = (f for f in (*piled, *(file for file, _ in inbox.rest)) if f.digest == digest)
    return (_inside(f"{RECEIVED}/{digest}") and next(found, None)) or abort(404)


@routes.get("/file/<digest>")
def original(digest: str) -> Response:
    name = within(_handed(digest).name).name
    return _attachment(_inside(f"{RECEIVED}/{digest}"), name)


@routes.get("/crop/<label>/<key>")
def crop(label: str, key: str) -> Response:
    work = student_of(desk().sitting.now(), label)[1] or abort(404)
    return Response(desk().sitting.opened(work).crops.get(key) or abort(404), mimetype="image/jpeg")


@routes.get("/picture/<digest>/<int:at>/<int:page>")
def picture(digest: str, at: int, page: int) -> Response:
    sitting = desk().sitting
    found = pictures_of(_handed(digest), sitting)[at : at + 1] or abort(404)
    data = sitting.batch.executor.submit(images.jpeg, found[0], page).result() or abort(404)
    return Response(data, mimetype="image/jpeg", headers={"Cache-Control": "private, max-age=600"})


@routes.get("/boxes/<label>/<digest>/<int:at>/<int:page>")
def boxes(label: str, digest: str, at: int, page: int) -> Response:
    """Where each of the work's lines stands on a page of a PDF, by the line's position."""
    sitting = desk().sitting
    work = student_of(sitting.now(), label)[1] or abort(404)
    (own,) = pictures_of(_handed(digest), sitting)[at : at + 1] or abort(404)
    lines = lines_on_page(sitting.opened(work).source.lines, own.file, page + 1)
    found = sitting.batch.executor.submit(images.boxes_of, own, page, list(lines.values())).result()
    return jsonify({k: box for k, box in zip(lines, found, strict=True) if box})
