"""What each decision was about: which attempt, and out of how many points.

The command writes both into the entry. An entry that has neither is about the course as it is, so
they are noted for it in ``variants.json`` whenever the course is about to change.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from msgspec.structs import replace

from grader.course.frozen import About, Course
from grader.course.grading.cache import fingerprint
from grader.course.grading.results import load_results
from grader.course.overrides.file import NOBODY, Override, load_overrides
from grader.variants.variant import Paper, Variant


def decision_key(override: Override) -> str:
    return fingerprint(replace(override, attempt=0, out_of=None))[:12]


def _core(own: Override) -> Override:
    """The weightiest thing that an entry decides."""
    bare = Override(own.student, own.part, own.problem, work=own.work)
    if own.score is not None:
        return replace(bare, score=Decimal(f"{own.score.normalize():f}"))
    for name in ("accept", "waive", "answer", "mistake", "transcript"):
        if value := getattr(own, name):
            return replace(bare, **{name: value})
    return replace(own, comment="") if own.late is not None else own


def _numbered(overrides: Iterable[Override]) -> Iterator[str]:
    seen: Counter[str] = Counter()
    for key in map(decision_key, overrides):
        seen[key] += 1
        yield f"{key}-{seen[key]}"


def entry_keys(overrides: Sequence[Override]) -> Iterator[str]:
    """An entry is the same one whatever is added to it or reworded. Typing it again makes
    another."""
    return _numbered(map(_core, overrides))


def _noted(entries: Sequence[Override], course: Course) -> Iterator[About | None]:
    # Format 2 went by the whole entry but for its comment.
    whole = (replace(o, comment="") if o.settles or o.waive or o.answer else o for o in entries)
    for key, former in zip(entry_keys(entries), _numbered(whole), strict=True):
        yield course.decisions.get(key) or course.decisions.get(former)


def decisions(folder: Path, course: Course) -> list[Override]:
    """Every entry of ``overrides.toml``, with what is known of what it was about."""
    entries = load_overrides(folder, course)
    return [
        replace(o, attempt=o.attempt or about.attempt, out_of=o.out_of or about.out_of)
        if about
        else o
        for o, about in zip(entries, _noted(entries, course), strict=True)
    ]


def in_force(override: Override, variant: Variant) -> bool:
    return override.student == variant.label and override.attempt in (0, variant.attempt)


def out_of(override: Override, paper: Paper) -> Decimal | None:
    """The maximum of a score given now; None if the score cannot have been meant for it."""
    most = override.most(paper)
    if override.score is None or most is None or Fraction(override.score) > most:
        return None
    return Decimal(most.numerator) / most.denominator


def with_decisions_noted(folder: Path, course: Course) -> Course:
    """The course as it must be stored before its rubric, its parts or an attempt change."""
    entries, results = load_overrides(folder, course), load_results(folder)
    applied = {s.label: s for s in results.students} if results and results.format == 1 else {}
    noted = {}
    for own, key, known in zip(entries, entry_keys(entries), _noted(entries, course), strict=True):
        if own.student == NOBODY or (own.attempt and (own.score is None or own.out_of)):
            continue
        variant, last = course.student(own.student), applied.get(own.student)
        # An earlier release may have given a resit since it last applied the decision.
        attempt = last.attempt if last and decision_key(own) in last.decided else variant.attempt
        about = known or About(attempt)
        if about.out_of is None:
            about = replace(about, out_of=out_of(own, course.paper(variant)))
        noted[key] = about
    return replace(course, decisions=noted)
