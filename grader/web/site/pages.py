"""The site's pages: the one that ``serve`` shows, written out for each seat and language."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from grader.course.frozen import Course
from grader.variants.assignment import Assignment, in_language
from grader.variants.packing import SelfCheck
from grader.variants.variant import Paper
from grader.web.check.checking import MOST_FILES, SECONDS_A_CHECK, handout
from grader.web.check.page import group_names, page_text, shown, stem_of
from grader.web.check.practice import Practising, solved
from grader.web.site.browser import packed
from grader.wording import catalogue, languages, say


class Frame(NamedTuple):
    """What all pages share. `runtime` and `bundle` are addresses; `seats` name the pages that
    hold a problem, as 1-7 or practice-3."""

    runtime: str
    bundle: str
    language: str
    groups: dict[int, str]
    seats: list[str]
    practice: int

    @classmethod
    def of(cls, course: Course, runtime: str, bundle: str, others: Sequence[Paper]) -> "Frame":
        seats = [*(variant.label for variant in course.variants), *map(stem_of, others)]
        return cls(runtime, bundle, course.language, group_names(course), seats, len(others))


def has_own_bank(assignment: Assignment) -> bool:
    """The truth of an instructor's own statements is a key, so it stays out of the site."""
    return bool(assignment.theory and assignment.theory.bank)


def _page(frame: Frame, lang: str, title: str, site: dict[str, Any], **values: Any) -> bytes:
    words = catalogue("site", lang)

    def reworded(key: str, **values: object) -> str:
        """A message of the site's own takes the place of the page's that has its name."""
        own = key.removeprefix("page.")
        return say(f"site.{own}" if own in words else key, lang, **values)

    shared = {
        "runtime": frame.runtime,
        "bundle": frame.bundle,
        "language": frame.language,
        "languages": languages(),
        "seats": frame.seats,
        "files": MOST_FILES,
        "seconds": SECONDS_A_CHECK,
        "words": {**catalogue("page", lang), **words}
        | {key: catalogue("reading", lang)[key] for key in ("too-slow", "crashed")},
    }
    return page_text(
        lang, title=title, groups=frame.groups, say=reworded, site=shared | site, **values
    ).encode()


def index_files(frame: Frame, assignment: Assignment) -> dict[str, bytes]:
    return {
        "index.html" if lang == frame.language else f"index.{lang}.html": _page(
            frame, lang, in_language(assignment.title, lang), {"seat": ""}, choice={}
        )
        for lang in languages()
    }


def seat_names(label: str, lang: str) -> tuple[str, str, str]:
    """The page, the paper and the answer sheet."""
    stem = f"{label}.{lang}"
    return f"{stem}.html", f"handouts/{stem}.pdf", f"handouts/{stem}.xlsx"


def _practising(frame: Frame, paper: Paper) -> Practising | None:
    lang, total = paper.lang, frame.practice
    number = paper.variant.number if paper.is_practice else 0
    another = seat_names(f"practice-{number % total + 1}", lang)[0] if total else ""
    if not paper.is_practice:
        return Practising(another) if paper.assignment.practice.count else None
    # The class shares this page. The front page knows whose browser it is.
    return Practising(another, f"./?lang={lang}", number, total, solved(paper))


def seat_files(job: tuple[Frame, Paper]) -> dict[str, bytes]:
    frame, paper = job
    lang, variant, assignment = paper.lang, paper.variant, paper.assignment
    task, view = paper.task(), shown(paper, not paper.is_practice)
    if has_own_bank(assignment):
        task = replace(task, theory=())
        for part in (own for own in view["data"]["parts"] if own["part"]["part"] == "theory"):
            part["hint"] = say("site.theory", lang)
    stem, practising = stem_of(paper), _practising(frame, paper)
    page, pdf, sheet = seat_names(stem, lang)
    site = {
        "seat": stem,
        "keep": [*(seat_names(stem, own)[0] for own in languages()), pdf, sheet],
        "task": packed(SelfCheck(task, assignment.self_check, lang)),
        "paper": pdf,
        "sheet": sheet,
    }
    seat = None if paper.is_practice else {"group": variant.group, "number": variant.number}
    choice = {key: str(own) for key, own in (seat or {"another": variant.number}).items()}
    title = in_language(assignment.title, lang)
    return {
        page: _page(
            frame, lang, title, site, choice=choice, paper=view, seat=seat, practising=practising
        ),
        pdf: handout(paper, "pdf"),
        sheet: handout(paper, "xlsx"),
    }
