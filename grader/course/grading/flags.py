"""What the instructor should know of a work, and its student should not read in a report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from grader.course.frozen import Course
from grader.course.grading.cache import Cache, fingerprint
from grader.course.grading.copying import Owners
from grader.course.grading.jobs import best_fit
from grader.course.grading.marks import Work
from grader.course.grading.results import Flag
from grader.course.overrides.file import Override
from grader.course.overrides.scope import decision_key, entry_keys
from grader.course.workers import Batch
from grader.variants.variant import Variant
from grader.wording import say

HOLDING = ("copied",)
"""Flags that keep a grade back until a person has decided."""


def titled(variant: Variant) -> str:
    return f"{variant.label} {variant.shown_name}".strip()


def flag(code: str, lang: str, others: Sequence[Variant] = (), /, **values: object) -> Flag:
    names = ", ".join(map(titled, others[:6])) + ", …" * (len(others) > 6)
    message = say(f"review.{code}", lang, students=names, **values)
    return Flag(code, message, tuple(variant.label for variant in others[:20]))


def _copied(
    course: Course, works: Mapping[int, Work], batch: Batch, cache: Cache
) -> Iterator[tuple[int, Flag]]:
    owners, everyone = Owners(course.variants), fingerprint([v.problems for v in course.variants])
    keys = {
        at: cache.key("owner", everyone, work.paper, [file.digest for file in work.pile.files])
        for at, work in works.items()
        if work.marked.traces
    }
    found = {at: cache.get(key, int) for at, key in keys.items()}
    lots = {
        at: [at, *owners.suspected(at, works[at].marked.traces)]
        for at in found
        if found[at] is None
    }
    waiting = {at: lot for at, lot in lots.items() if lot[1:]}
    jobs = (
        (
            [file.content() for file in works[at].pile.files],
            [course.paper(course.variants[k]) for k in lot],
        )
        for at, lot in waiting.items()
    )
    futures = batch.futures("Comparing", best_fit, jobs, len(waiting))
    best = {
        at: 0 if future.exception() else future.result()
        for at, future in zip(waiting, futures, strict=True)
    }
    for at, lot in lots.items():
        found[at] = lot[best.get(at, 0)]
        cache.put(keys[at], found[at])
    for at, owner in found.items():
        if owner is not None and owner != at:
            yield at, flag("copied", course.language, [course.variants[owner]])


def _identical(course: Course, works: Mapping[int, Work]) -> Iterator[tuple[int, Flag]]:
    senders: dict[str, dict[int, None]] = defaultdict(dict)
    for at, work in works.items():
        counted = (file for k, file in enumerate(work.pile.files) if k not in work.marked.replaced)
        for file in (file for file in counted if not file.refusal):
            senders[file.digest][at] = None
    for lot in dict.fromkeys(tuple(own) for own in senders.values() if len(own) > 1):
        for at in lot:
            yield (
                at,
                flag(
                    "identical", course.language, [course.variants[k] for k in lot[:21] if k != at]
                ),
            )


def all_flags(
    course: Course, works: Mapping[int, Work], batch: Batch, cache: Cache
) -> dict[int, list[Flag]]:
    found = {
        at: [flag(code, course.language, **values) for code, values in work.marked.doubts]
        for at, work in works.items()
    }
    for at, work in works.items():
        if work.pile.alias:
            found[at].append(flag("group-file", course.language, name=work.pile.alias))
    for at, own in (*_copied(course, works, batch, cache), *_identical(course, works)):
        found[at].append(own)
    return found


def first_seen(
    overrides: Sequence[Override], work: str, earlier: Mapping[str, str]
) -> dict[str, str]:
    """The work that each decision was about. One typed by hand is about the work it first met,
    so it is noted by its `entry_keys` too, which outlast an edit."""
    own = [o for o in overrides if not o.file or o.score is not None]
    seen = {}
    for override, entry in zip(own, entry_keys(own), strict=True):
        key = decision_key(override)
        seen[key] = override.work or earlier.get(entry) or earlier.get(key, work)
        if not override.work:
            seen[entry] = seen[key]
    return seen
