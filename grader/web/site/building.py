"""Writing the site into a folder, which may be a repository with other files in it."""

from collections.abc import Collection, Mapping
from itertools import chain
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from msgspec.structs import replace

from grader.course.frozen import FILE, load_course
from grader.course.inbox.files import RECEIVED, digest_of
from grader.course.storage import Staging, writing
from grader.course.workers import Batch
from grader.errors import InputError
from grader.reading.files.decoding import load_text
from grader.resources import TEMPLATES
from grader.variants.practice import practised
from grader.web.check.choice import Papers
from grader.web.check.page import ASSETS
from grader.web.site import runtime
from grader.web.site.bundle import bundle
from grader.web.site.offline import WORKER, worker_file
from grader.web.site.pages import Frame, has_own_bank, index_files, seat_files, seat_names
from grader.wording import languages

LISTING = ".lp-grader-site"
"""Names the files that the last run wrote. Only they are ever replaced or removed."""
_PRIVATE = ("handouts", "keys", "graded", RECEIVED)
# Without it GitHub Pages would put the folder through Jekyll.
_NO_JEKYLL = ".nojekyll"


class Built(NamedTuple):
    students: int
    warnings: list[str]


def _listed(out: Path) -> set[str]:
    names = load_text(out / LISTING).splitlines() if (out / LISTING).is_file() else []
    root = out.resolve()
    return {
        name
        for name in names
        if ".." not in PurePosixPath(name).parts and (root / name).resolve().is_relative_to(root)
    }


def _check_folder(folder: Path, out: Path, new: Collection[str]) -> None:
    root, course = out.resolve(), folder.resolve()
    private = any(root.is_relative_to(course / own) for own in _PRIVATE)
    if private or course.is_relative_to(root) or (out / FILE).exists():
        cause = "a course’s names or keys would be published with it: give --out another folder"
        raise InputError(cause, str(out))
    if out.exists() and not out.is_dir():
        raise InputError("this is a file: give --out a folder", str(out))
    for name in new:
        if (out / name).exists():
            cause = "it is not from an earlier site, and would be lost: move it, or change --out"
            raise InputError(cause, str(out / name))


def _shared_files(copy: Mapping[str, bytes]) -> tuple[str, dict[str, bytes]]:
    """The bundle's name, and all the files that do not depend on the course."""
    code = bundle()
    name = f"assets/grader-{digest_of(code)[:12]}.zip"
    assets = {f"assets/{own}": (TEMPLATES / "pages" / own).read_bytes() for own in ASSETS}
    return name, {**copy, **assets, name: code}


def build_site(folder: Path, out: Path, runtime_folder: Path | None, batch: Batch) -> Built:
    course, papers = load_course(folder), Papers(folder, batch.executor)
    copy = runtime.copy_of(runtime_folder) if runtime_folder else {}
    warnings = runtime.version_warnings(copy) if copy else []
    if has_own_bank(course.assignment):
        if not course.assignment.problems:
            cause = "it is all theory from your own bank, whose answers a site would give away"
            raise InputError(f"{cause}: use “serve”", str(folder))
        warnings.append("the site does not check theory: it would have to hold your bank's answers")
    others = papers.others({})
    if practised(course.assignment) and not others:
        warnings.append("no practice problem was found that is like the class's and is nobody's")
    code, files = _shared_files(copy)
    frame = Frame.of(course, runtime.FOLDER if copy else runtime.DISTRIBUTION, code, others)
    files |= index_files(frame, course.assignment)
    seats = [(variant, lang) for variant in course.variants for lang in languages()]
    pages = (seat_names(stem, lang) for stem in frame.seats for lang in languages())
    names = {*files, WORKER, *(name for own in pages for name in own)}
    earlier = _listed(out)
    _check_folder(folder, out, sorted(names - earlier))
    jobs = [
        (frame, paper)
        for own, lang in seats
        if (paper := papers.chosen({"group": str(own.group), "number": str(own.number)}, lang))
    ]
    jobs += [(frame, replace(paper, lang=lang)) for paper in others for lang in languages()]
    with writing(out):
        out.mkdir(parents=True, exist_ok=True)
    with Staging(out) as staging:
        # First, so that a run which is cut short has named what it left behind.
        staging.add(LISTING, "".join(f"{name}\n" for name in sorted(names)).encode())
        digests = {}
        for made in chain(
            [files | {_NO_JEKYLL: b""}], batch.map("Writing pages", seat_files, jobs)
        ):
            for name, data in made.items():
                staging.add(name, data)
                digests[name] = digest_of(data)
        staging.add(WORKER, worker_file(frame, digests))
        staging.commit(earlier - names)
    return Built(len(course.variants), warnings)
