"""``graded/review.html``: one self-contained page of all that needs a person."""

import base64
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.course.grading.cache import Cache
from grader.course.inbox.files import Handed
from grader.course.outputs.exhibits import Exhibit, Wanted, exhibit
from grader.course.overrides.file import Override
from grader.course.workers import Batch
from grader.reading.pictures.seen import installed
from grader.variants.variant import Paper
from grader.wording import say

LARGEST_DOWNLOAD = 15 * 2**20


class Case(NamedTuple):
    """One with no `causes` is graded work whose pictures are there to be glanced at."""

    title: str
    causes: Sequence[str]
    files: Sequence[Handed]
    paper: Paper | None = None
    command: str = ""
    overrides: Sequence[Override] = ()


def _wanted(case: Case, cache: Cache) -> Wanted:
    seen = cache.pictures(case.paper.variant.label) if case.paper else {}
    files = [file.content() for file in case.files]
    return Wanted(files, case.paper, bool(case.causes), seen, case.overrides)


def _exhibits(cases: Sequence[Case], batch: Batch, cache: Cache) -> Iterator[Exhibit]:
    keys = [
        cache.key(
            "exhibit",
            [(f.name, f.digest, bool(f.refusal)) for f in c.files],
            c.paper,
            bool(c.causes),
            [own for own in c.overrides if own.is_about_reading],
        )
        for c in cases
    ]
    waiting = {
        key: case for key, case in zip(keys, cases, strict=True) if cache.get(key, Exhibit) is None
    }
    jobs = (_wanted(case, cache) for case in waiting.values())
    futures = batch.futures("Preparing the review", exhibit, jobs, len(waiting))
    for (key, case), future in zip(waiting.items(), futures, strict=True):
        bare = Wanted([], case.paper, True, {})
        cache.put(key, exhibit(bare) if future.exception() else future.result())
    return (cache.get(key, Exhibit) or Exhibit([], [], "") for key in keys)


def _download(file: Handed) -> str:
    try:
        data = file.read()
    except Exception:
        return ""
    return base64.b64encode(data).decode() if len(data) <= LARGEST_DOWNLOAD else ""


def review_page(
    title: str, cases: Sequence[Case], lang: str, batch: Batch, cache: Cache
) -> Iterator[bytes]:
    """In pieces, so that a page of many photos is never held whole."""
    from grader.render.output.html import pages

    cases = sorted(cases, key=lambda case: not case.causes)
    pieces = (
        pages()
        .get_template("review.html")
        .generate(
            title=title,
            lang=lang,
            say=lambda key, **values: say(key, lang, **values),
            cases=cases,
            shown=zip(cases, _exhibits(cases, batch, cache), strict=True),
            download=_download,
            reads_pictures=installed(),
        )
    )
    return (piece.encode(errors="replace") for piece in pieces)
