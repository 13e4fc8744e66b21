"""Sorting the inbox into a pile for each student, with every file accounted for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.course.frozen import Course
from grader.course.grading.cache import Cache, fingerprint
from grader.course.grading.jobs import identify
from grader.course.grading.results import File
from grader.course.inbox.attempts import in_order_sent
from grader.course.inbox.downloads import is_teams_draft, telling_paths
from grader.course.inbox.files import MOODLE, Handed
from grader.course.inbox.following import assignments, subjects
from grader.course.inbox.matching import Match, Matcher, Sender, settled
from grader.course.overrides.file import NOBODY, Override
from grader.course.overrides.scope import in_force
from grader.course.workers import Batch, WorkerLostError
from grader.reading.identity import Identity
from grader.variants.variant import Variant
from grader.wording import Message, say

TOO_SLOW = "reading.too-slow"


@dataclass(slots=True)
class Pile:
    """One student's files, in the order sent. `alias` is what Canvas calls their sender, if that
    is not the student's name."""

    files: list[Handed] = field(default_factory=list)
    sender: Sender | None = None
    alias: str = ""

    @property
    def work(self) -> str:
        return fingerprint(sorted({file.digest for file in self.files}))[:12]

    @property
    def timed_out(self) -> dict[str, str]:
        """By digest, the limit that each file was too slow for."""
        slow = ((f.digest, f.refusal) for f in self.files if f.refusal)
        return {digest: str(own.values["limit"]) for digest, own in slow if own.key == TOO_SLOW}

    @property
    def late(self) -> bool:
        return bool(self.sender and self.sender.late)

    @property
    def _from_moodle(self) -> list[Handed]:
        return [file for file in self.files if self.sender and MOODLE.search(file.origin)]

    @property
    def unjudged(self) -> bool:
        """Whether no worksheet has said if the last of Moodle's files was late."""
        return not self.late and any(file.late is None for file in self._from_moodle[-1:])

    @property
    def draft(self) -> bool:
        return any(file.draft for file in self._from_moodle[-1:])


@dataclass(slots=True)
class Sorted:
    """`piles` go by the student's position in the course. `rest` are the files in no pile.
    `owners` gives by path the student whom a file's own signs showed."""

    piles: dict[int, Pile]
    rest: list[tuple[Handed, File]]
    matcher: Matcher
    owners: dict[str, str]


def _too_slow(limit: str) -> Message:
    return Message(TOO_SLOW, {"limit": limit})


def failure(error: BaseException) -> Message:
    if isinstance(error, WorkerLostError) and error.args[0]:
        return _too_slow(f"{error.args[0]:g}")
    return Message("reading.crashed")


def _identities(
    files: Sequence[Handed], batch: Batch, cache: Cache
) -> dict[str, Identity | Message]:
    """By digest. A message says that reading the file failed."""
    keys = {file.digest: cache.key("identity", file.digest) for file in files}
    found: dict[str, Identity | Message] = {
        d: own for d, key in keys.items() if (own := cache.get(key, Identity))
    }
    waiting = list({file.digest: file for file in files if file.digest not in found}.values())
    futures = batch.futures("Reading", identify, (file.content() for file in waiting), len(waiting))
    for file, future in zip(waiting, futures, strict=True):
        if error := future.exception():
            found[file.digest] = failure(error)
        else:
            found[file.digest] = future.result()
            cache.put(keys[file.digest], future.result())
    return found


def _before_resit(file: Handed, variant: Variant) -> bool:
    return bool(variant.earlier) and file.first <= variant.earlier[-1].downloads


def _matches(
    files: Sequence[Handed],
    senders: Mapping[str, Sender],
    inside: Mapping[str, Identity | Message],
    matcher: Matcher,
    every: Sequence[Handed],
) -> dict[str, Match]:
    """A file stays its student's when a change of the roster leaves its signs unclear. `every`
    file shows which titles are shared, and so no sign."""
    if not files:
        return {}
    positions = {variant.label: at for at, variant in enumerate(matcher.variants)}
    known = {f.path: Match(positions[f.student]) for f in files if f.student in positions}
    telling = telling_paths({f.origin for f in every if not matcher.sender(f.origin)}, matcher.book)

    def or_known(matches: Mapping[str, Match]) -> dict[str, Match]:
        return {p: known.get(p, m) if m.student is None else m for p, m in matches.items()}

    matches = {}
    for file in files:
        identity, sender = inside.get(file.digest), senders.get(file.path)
        own = identity if isinstance(identity, Identity) else Identity()
        matches[file.path] = matcher.match(
            file.name if sender else telling[file.origin], own, sender
        )
    return or_known(settled(or_known(matches), {p: s for p, s in senders.items() if p in matches}))


def _assigned(
    files: Sequence[Handed],
    overrides: Sequence[Override],
    matcher: Matcher,
    batch: Batch,
    cache: Cache,
) -> dict[str, str]:
    """By path, the student whom the instructor has given a file to, or `NOBODY`."""
    decided = {own.digest for o in overrides if o.file for own in subjects(o, files)}
    copies = [file for file in files if file.digest in decided]
    senders = {file.path: sender for file in copies if (sender := matcher.sender(file.origin))}
    inside = _identities([f for f in copies if not (f.student or f.path in senders)], batch, cache)
    matches = _matches(copies, senders, inside, matcher, files)
    signs = {
        p: matcher.variants[m.student].label for p, m in matches.items() if m.student is not None
    }
    return dict(assignments(overrides, files, signs))


def _pile(
    at: int, files: Sequence[Handed], senders: Mapping[str, Sender], matcher: Matcher
) -> Pile:
    """Of equal files one is taken, with the earliest time. It is the first that came, or
    the first that an LMS has spoken of: a copy is no newer work, whatever it is called."""
    equal = defaultdict(list)
    for file in files:
        equal[file.digest].append(file)
    pile = Pile()
    for own in equal.values():
        own.sort(key=lambda f: f.arrival)
        sent = [f for f in own if f.path in senders]
        file = max(sent or own, key=lambda f: (f.late is not None, not f.refusal))
        pile.files.append(replace(file, time=min(f.time for f in own)))
    pile.files = in_order_sent(pile.files)
    for file in pile.files:
        # A file that was moved here from another student's account does not bring the account.
        if (sender := senders.get(file.path)) and at in (matcher.by_sender(sender) or {at}):
            pile.sender = sender._replace(late=sender.late or bool(file.late) or pile.late)
            pile.alias = sender.name if matcher.is_alias(sender, at) else pile.alias
    return pile


def with_corrections(
    inbox: Sorted, course: Course, overrides: Sequence[Override]
) -> list[Override]:
    """Gives each pile its corrections, and returns the decisions that still stand.

    What was said of a cell, a line or a question lapses with the files that it was said of. A
    file that a person has judged because it was too slow to read is not read on a better day.
    """
    piles = {course.variants[at].label: pile for at, pile in inbox.piles.items()}
    standing = [
        o
        for o in overrides
        if not o.is_about_reading or o.work in ("", piles.get(o.student, Pile()).work)
    ]
    for own in (o for o in standing if o.student in piles and (o.mend or o.timed_out)):
        if not in_force(own, course.student(own.student)):
            continue
        pile = piles[own.student]
        if own.mend:
            pile.files = [replace(file, mends=(*file.mends, own.mend)) for file in pile.files]
        if own.work == pile.work:
            slow = {digest: _too_slow(limit) for digest, limit in own.timed_out}
            pile.files = [replace(f, refusal=slow.get(f.digest, f.refusal)) for f in pile.files]
    return standing


def _why_ignored(file: Handed, assigned: Mapping[str, str]) -> str:
    if file.is_litter:
        return "litter"
    if file.path in assigned:
        return "withdrawn" if assigned[file.path] == NOBODY else ""
    return "teams-draft" if is_teams_draft(file) else ""


def sort_inbox(
    files: Sequence[Handed],
    course: Course,
    matcher: Matcher,
    overrides: Sequence[Override],
    batch: Batch,
    cache: Cache,
) -> Sorted:
    variants, lang = course.variants, course.language
    positions = {variant.label: at for at, variant in enumerate(variants)}
    assigned = _assigned(files, overrides, matcher, batch, cache)
    rest: list[tuple[Handed, File]] = []

    def put_aside(file: Handed, student: str, cause: str) -> None:
        rest.append((file, File(file.path, "superseded", student, say(f"review.{cause}", lang))))

    live, ended = [], set()
    for file in files:
        owner = assigned.get(file.path, file.student)
        if cause := _why_ignored(file, assigned):
            rest.append((file, File(file.path, "ignored", None, say(f"review.{cause}", lang))))
        elif owner in positions and _before_resit(file, variants[positions[owner]]):
            # Before the matching: a resit is often another assignment, with other ids.
            put_aside(file, owner, "before-resit")
            ended.add((owner, file.digest))
        else:
            live.append(file)
    senders = {file.path: sender for file in live if (sender := matcher.sender(file.origin))}
    unclear = {path for path, sender in senders.items() if len(matcher.by_sender(sender)) != 1}
    # To give one of an account's files to a student is to say whose account it is.
    accounts = {senders[path].id: student for path, student in assigned.items() if path in senders}
    assigned = {p: accounts[senders[p].id] for p in unclear if senders[p].id in accounts} | assigned
    open_files = [file for file in live if file.path not in assigned]
    doubtful = [file for file in open_files if file.path not in senders or file.path in unclear]
    inside = _identities(doubtful, batch, cache)
    matches = _matches(open_files, senders, inside, matcher, open_files)
    owners = {p: variants[m.student].label for p, m in matches.items() if m.student is not None}
    everyone = owners | assigned
    placed = {file.digest: file for file in live if file.path in everyone}
    lots = defaultdict(list)
    for file in live:
        if isinstance(failed := inside.get(file.digest), Message):
            file = replace(file, refusal=failed)
        owner, twin = everyone.get(file.path, ""), placed.get(file.digest)
        if not owner and twin and twin.first > file.first and file.path not in senders:
            put_aside(file, everyone[twin.path], "same-file")  # Renamed, so as to be recognised.
        elif not owner:
            _, candidates, cause = matches[file.path]
            labels = [variants[at].label for at in sorted(candidates)]
            why = say(f"review.{cause}", lang)
            why += f" {say('review.not-read', lang, cause=file.refusal)}" if file.refusal else ""
            rest.append((file, File(file.path, "unmatched", None, why, labels)))
        elif _before_resit(file, variants[positions[owner]]) or (owner, file.digest) in ended:
            put_aside(file, owner, "before-resit")
        else:
            lots[positions[owner]].append(file)
    piles = {at: _pile(at, own, senders, matcher) for at, own in lots.items()}
    for at, own in lots.items():
        taken = {file.path for file in piles[at].files}
        for file in (file for file in own if file.path not in taken):
            put_aside(file, variants[at].label, "same-file")
    return Sorted(piles, rest, matcher, owners)
