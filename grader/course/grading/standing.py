"""Where each student stands: their grade, or what holds it back."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec.structs import replace

from grader.course.frozen import Course
from grader.course.grading.cache import fingerprint
from grader.course.grading.flags import HOLDING, first_seen, flag
from grader.course.grading.marks import Work
from grader.course.grading.results import Flag, Student
from grader.course.inbox.attempts import is_another_go
from grader.course.inbox.kept import LOST
from grader.course.inbox.piles import Pile
from grader.course.overrides.file import Override
from grader.course.overrides.scope import decision_key, entry_keys
from grader.marking.result import number
from grader.variants.variant import Paper, Variant

ALWAYS_HOLDING = (
    *("over-maximum", "part-gone", "outdated", "lateness-unknown", "partly-kept"),
    *("latest-unread", "lost", "read-less"),
)
"""These are raised only while nothing has settled them."""
Accepted = dict[str, list[str]]


def rubric_key(course: Course) -> str:
    own = course.assignment
    truth = {name: statement.true for name, statement in course.statements.items()}
    return fingerprint(replace(own.rubric, scale={}), own.parts, own.pivoting, truth)[:12]


def basis(rubric: str, pile: Pile, overrides: Sequence[Override]) -> dict[str, str]:
    """Fingerprints of what a grade rests on, by which a later run says why it changed."""
    keys = [decision_key(o) for o in overrides if not o.file or o.score is not None]
    return {
        "files": fingerprint([(file.digest, bool(file.refusal)) for file in pile.files])[:12],
        "decision": fingerprint(keys)[:12],
        "rubric": rubric,
    }


def missing(paper: Paper) -> Student:
    variant = paper.variant
    return Student(
        group=variant.group,
        number=variant.number,
        name=variant.name,
        status="missing",
        max_score=number(paper.total),
        work=Pile().work,
        attempt=variant.attempt,
    )


def _is_outdated(override: Override, work: Work, flags: Sequence[Flag]) -> bool:
    """Whether a decision about other files says nothing of these.

    An acceptance is of one score. A part's points need the other parts. A waiver that has lost
    its finding may have been meant for one that is charged now.
    """
    fields = work.marked.fields
    idle = any(own.code == "idle-waiver" for own in flags)
    charged = any(part["score"] < part["max_score"] for part in fields["parts"])
    return (
        override.accept
        or (override.score is not None and not override.sets_total and not work.pile.files)
        or bool(override.waive and idle and charged)
    )


def _doubts(
    work: Work, flags: Sequence[Flag], seen: dict[str, str], earlier: Student | None, dated: bool
) -> Iterator[str]:
    own, pile = work.overrides, work.pile
    stale = [o for o in own if seen.get(decision_key(o), pile.work) != pile.work]
    # A score given to the files as they are now settles all that was decided before it.
    settling = [o for o in own if o.settles and o not in stale]
    total_set = any(o.sets_total for o in own)
    if stale and not settling:
        # A grade that an earlier release gave for these very files stands.
        given = earlier and earlier.work == pile.work and "changed" in earlier.codes
        outdated = not total_set and not given and any(_is_outdated(o, work, flags) for o in stale)
        yield "outdated" if outdated else "changed"
    penalised = dated and work.paper.assignment.rubric.late_penalty
    decided = total_set or any(o.late is not None for o in own) or any(o.accept for o in settling)
    if penalised and pile.unjudged and not decided:
        yield "lateness-unknown"
    if pile.draft:
        yield "draft"


def _withheld(work: Work) -> list[str]:
    lost = [f"lost {file.digest}" for file in work.pile.files if file.refusal == LOST]
    return work.marked.withheld + lost


def _accepted(work: Work, present: Sequence[Override], earlier: Student | None) -> Accepted:
    """What each acceptance gave up. One typed by hand is of the results that stood then."""
    met = _withheld(work)
    if earlier and earlier.work == work.pile.work:
        if earlier.withheld is not None:
            met = earlier.withheld
        elif earlier.score > work.marked.fields["score"]:
            met = []  # An earlier release noted nothing, but it did read more.
    known = earlier.accepted if earlier else {}
    return {
        key: known.get(key, met) if own.withheld is None else list(own.withheld)
        for own, key in zip(work.overrides, entry_keys(work.overrides), strict=True)
        if own.accept and own in present
    }


def _unseen(work: Work, present: Sequence[Override], accepted: Accepted) -> Iterator[Flag]:
    """Work that the score may not rest on, and that nobody has looked at in the marking's stead.
    `present` are the decisions about the files as they are."""
    files, lang = work.pile.files, work.paper.lang
    given_up = {name for names in accepted.values() for name in names}
    unaccepted = [name for name in _withheld(work) if name not in given_up]
    if any(o.sets_total for o in present):
        return
    if lost := [file.path for file in files if f"lost {file.digest}" in unaccepted]:
        yield flag("lost", lang, files=", ".join(lost))
    elif accepted and unaccepted and not any(o.sets_total for o in work.overrides):
        yield flag("read-less", lang)
    elif not _is_all_scored(work, present):
        for later, others in work.marked.in_doubt.items():
            if any(is_another_go(files, later, k) for k in others):
                yield flag("latest-unread", lang, file=files[later].name)


def _is_all_scored(work: Work, present: Sequence[Override]) -> bool:
    parts = work.paper.assignment.parts
    return all(any(o.settles and o.covers(*part) for o in present) for part in parts)


def marked_student(
    work: Work, flags: list[Flag], earlier: Student | None, awaited: list[str], dated: bool
) -> Student:
    """`dated` says that the course goes by a worksheet for lateness."""
    fields, own, lang = work.marked.fields, work.overrides, work.paper.lang
    seen = first_seen(own, work.pile.work, earlier.decided if earlier else {})
    flags = [*flags, *(flag(code, lang) for code in _doubts(work, flags, seen, earlier, dated))]
    present = [o for o in own if seen.get(decision_key(o)) == work.pile.work]
    accepted = _accepted(work, present, earlier)
    flags += _unseen(work, present, accepted)
    settled = bool(accepted) or any(o.sets_total for o in own)
    if awaited and fields["score"] < fields["max_score"] and not settled:
        flags.append(flag("partly-kept", lang, files=", ".join(awaited)))
    holding = ALWAYS_HOLDING if any(o.settles for o in own) else (*ALWAYS_HOLDING, *HOLDING)
    held = work.marked.status == "review" or any(f.code in holding for f in flags)
    return replace(
        missing(work.paper),
        status="review" if held else "graded",
        grade=None if held else fields["score"],
        score=fields["score"],
        needs_review=held,
        parts=fields["parts"],
        late=work.late,
        files=[file.path for file in work.pile.files],
        report=Path(work.report_name).name,
        flags=flags,
        comments=[o.comment for o in own if o.comment],
        work=work.pile.work,
        decided=seen,
        withheld=_withheld(work),
        accepted=accepted,
        timed_out=work.pile.timed_out,
    )


def awaited_files(
    earlier: Student | None, variant: Variant, pile: Pile, kept: bool, paths: set[str]
) -> list[str]:
    """The files behind the last grade that the course has no copy of: earlier releases `kept`
    none. `paths` are those of all the files that it has now."""
    if not earlier or earlier.attempt != variant.attempt:
        return []
    # The same work may have come back under other names.
    if pile.files and earlier.work == pile.work and (not kept or "not-kept" in earlier.codes):
        return []
    names = {file.name for file in pile.files}
    wanted = dict.fromkeys(earlier.awaited + ([] if kept else earlier.files))
    return [path for path in wanted if path not in paths and Path(path).name not in names]


def rests_alike(earlier: Student, now: dict[str, str]) -> bool:
    return all(earlier.basis.get(key) == now[key] for key in ("decision", "rubric"))


def carried_student(earlier: Student, paper: Paper, now: dict[str, str]) -> Student:
    """Work that is not here keeps its grade for as long as nothing else about it changes."""
    same = rests_alike(earlier, now)
    held = earlier.grade is None or not same
    note = flag("not-kept", paper.lang, files=", ".join(earlier.awaited or earlier.files))
    total = number(paper.total)
    return replace(
        earlier,
        name=paper.variant.name,
        status="review" if held else "graded",
        grade=None if held else earlier.grade,
        score=earlier.score if total == earlier.max_score else 0,
        max_score=total,
        needs_review=held,
        parts=earlier.parts if same else [],
        flags=[*(own for own in earlier.flags if own.code != note.code), note],
    )
