"""Whose work each file is. Where the signs disagree or fit two students, nobody is guessed."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader.course.inbox.files import CANVAS, MOODLE
from grader.course.names import NameBook, shared_words, words
from grader.course.recognising import Marks, name_book
from grader.course.roster import Entry, group_key
from grader.reading.identity import Identity
from grader.variants.variant import Variant
from grader.vocabulary import any_of, says

_SEATS = [
    re.compile(
        rf"(?<![^\W_]){any_of('sender.group', 'sender.group-short')}[ _.-]*(\d{{1,3}})[ _./-]*"
        rf"{any_of('sender.number', 'sender.number-short')}?[ _.-]*(?<!\d)(\d{{1,5}})(?!\d)"
    ),
    re.compile(r"(?<![^\W_])(?<!\d[-.])(\d{1,3}) ?[-–] ?(\d{1,5})(?!\d|[-.]\d{4})"),
    re.compile(r"(?:^|/)(\d{1,3})[_ ./](\d{1,5})(?![\d]|[-._]\d{4})"),
]
_BLIND = re.compile(rf"{any_of('moodle.participant')}\s*\d*|")


class Sender(NamedTuple):
    """What an LMS says of a file."""

    system: str
    id: str
    name: str
    late: bool = False


class Match(NamedTuple):
    """`student` and `candidates` are positions in the course. `cause` says why there is none."""

    student: int | None
    candidates: frozenset[int] = frozenset()
    cause: str = ""


def _is_another(sender: str, listed: str) -> bool:
    named = not (_BLIND.fullmatch(sender) or _BLIND.fullmatch(listed))
    return named and not shared_words(sender, listed)


def _is_a_variant(number: int, text: str) -> bool:
    """Whether the text gives this number as a variant's, and nowhere as the student's own."""
    before = re.findall(rf"([^\W\d_]+)[\W_]*0*{number}(?!\d)", text)
    variants = [
        says(word, "sender.variant")
        for word in before
        if says(word, "sender.variant", "sender.number")
    ]
    return bool(variants) and all(variants)


class Matcher:
    """`listed` is the LMS's own list of people by their id, if the instructor gave it."""

    def __init__(self, variants: Sequence[Variant], listed: Mapping[str, Entry]) -> None:
        self.variants, self.listed = variants, listed
        self.book = name_book(variants)
        self.marks = Marks(list(listed.values()), variants)
        self.seats = {(v.group, v.number): at for at, v in enumerate(variants)}
        self.groups = {group_key(v.group_name): v.group for v in variants if v.group_name}
        self.sharing: dict[tuple[int, int], set[int]] = defaultdict(set)
        self.accounts: dict[str, set[int]] = defaultdict(set)
        for at, variant in enumerate(variants):
            self.sharing[variant.group, variant.j].add(at)
            for account in filter(None, (variant.email, variant.lms_id)):
                self.accounts[account].add(at)

    def sender(self, path: str) -> Sender | None:
        if match := MOODLE.search(path):
            return Sender("moodle", match["id"], match["name"])
        if not (match := CANVAS.search(path)):
            return None
        late = bool(match["late"] or match["early"])
        sender = Sender("canvas", match["id"] or match["anon"], match["name"] or "", late)
        # "lab_1_7_final.txt" has the same shape, but with a student's own small numbers.
        real = len(match["attachment"] or "long") > 2 or sender.id in self.listed
        return sender if real or self.book.run_together(sender.name) else None

    def by_account(self, lms_id: str, name: str, email: str = "") -> set[int]:
        """The students that an LMS's id, name and address can mean."""
        named = self.book.whole(name) or self.book.run_together(name)
        if known := self.accounts.get(email):
            return known & named or known | named
        # A namesake with another address is someone else, who may not be on the roster yet.
        person = Entry(name, email=email)
        named = {at for at in named if not self.marks.other_address(person, self.variants[at])}
        known = self.accounts.get(lms_id, set()) if self.marks.ids else set()
        return known & named or known | named

    def by_sender(self, sender: Sender) -> set[int]:
        person = self.listed.get(sender.id)
        if person and sender.system == "moodle" and _is_another(sender.name, person.name):
            # The worksheet is another assignment's, or the number is a team's.
            return self.book.whole(sender.name)
        return self.by_account(
            sender.id, (person and person.name) or sender.name, person.email if person else ""
        )

    def is_alias(self, sender: Sender, at: int) -> bool:
        """Canvas names a group's file after the group, but gives it one member's id."""
        person, variant = self.listed.get(sender.id), self.variants[at]
        names = [variant.name, *variant.former_names, person.name if person else ""]
        if sender.system != "canvas" or not sender.name or not any(names):
            return False
        return not NameBook(names).run_together(sender.name)

    def named_in(self, path: str) -> int | None:
        """The one student whom a path alone points to."""
        return self.match(path, Identity(), None, guessing=False).student

    def _seat(self, group: int, number: int, text: str = "") -> set[int]:
        """-1 stands for a seat that the course does not have. `text` is where the number stood."""
        if _is_a_variant(number, text):
            return set(self.sharing.get((group, number), {-1}))
        return {self.seats.get((group, number), -1)}

    def _by_path(self, path: str) -> list[set[int]]:
        stem = re.sub(r"\.\w{1,5}$", "", path)
        signs: list[set[int]] = []
        pieces = stem.split("/")
        for piece in [*pieces, *[stem] * (len(pieces) > 1)]:
            named = self.book.within(piece) if piece != stem or len(pieces) == 1 else set()
            seat = next(filter(None, (pattern.search(piece) for pattern in _SEATS)), None)
            grouped = self._by_group_name(piece)
            signs += filter(None, map(self.accounts.get, re.findall(r"\d{6,}", piece)))
            if grouped:
                signs.append(grouped)
            elif seat and (piece in pieces or not signs):
                found = self._seat(int(seat[1]), int(seat[2]), seat[0])
                signs += [found] * (found != {-1} or (not seat.start() and piece == pieces[-1]))
            own = [word for word in words(piece) if len(word) > 2 and word.isalpha()]
            if not named and len(own) == 1 and len(surname := self.book.with_word(own[0])) < 4:
                named = surname
            signs += [named] * bool(named)
        return signs

    def _by_group_name(self, text: str) -> set[int]:
        for match in re.finditer(r"([^\W\d_]+[- ]?\d+[^\W\d_]?)[-_ /]+(\d{1,3})(?!\d)", text):
            if group := self.groups.get(group_key(match[1])):
                return self._seat(group, int(match[2]))
        return set()

    def _by_identity(self, identity: Identity) -> set[int]:
        key = group_key(identity.group)
        groups = {group for group, _ in self.seats} if not key else set()
        group = self.groups.get(key) or (int(key) if key.isdecimal() and len(key) < 7 else None)
        if identity.number is None or not (group or len(groups) == 1):
            return set()
        return self._seat(group or groups.pop(), identity.number, identity.opening)

    def match(
        self, path: str, identity: Identity, sender: Sender | None, guessing: bool = True
    ) -> Match:
        inside = self._by_identity(identity)
        signs = [*self._by_path(path), *[inside] * bool(inside)]
        if not signs or len(set.intersection(*signs)) > 1:
            signs += filter(None, [self.book.within(identity.opening)])
        agreed = set.intersection(*signs) - {-1} if signs else set()
        every = frozenset().union(*signs) - {-1}
        if sender:
            return self._with_sender(sender, agreed, every)
        if len(agreed) == 1:
            return Match(agreed.pop())
        if agreed:
            return Match(None, frozenset(agreed), "fits-several")
        if every:
            return Match(None, every, "signs-disagree")
        stem = re.sub(r"\.\w{1,5}$", "", path.rpartition("/")[2])
        alike = self.book.alike(stem) if guessing else set()
        return Match(None, frozenset(alike), "no-such-seat" if signs else "no-sign")

    def _with_sender(self, sender: Sender, agreed: set[int], every: frozenset[int]) -> Match:
        """The file's own word counts only among those whom the LMS's word allows."""
        allowed = self.by_sender(sender)
        if allowed:
            both = allowed if len(allowed) == 1 else allowed & agreed
            return (
                Match(min(both))
                if len(both) == 1
                else Match(None, frozenset(allowed), "fits-several")
            )
        if len(agreed) == 1 and (
            _BLIND.fullmatch(sender.name) or not self.variants[min(agreed)].name
        ):
            return Match(min(agreed))
        return Match(None, every | self.book.alike(sender.name), "unknown-sender")


def settled(matches: Mapping[str, Match], senders: Mapping[str, Sender]) -> dict[str, Match]:
    """An LMS account is one student, and a student has one account. Keys are the files' paths."""
    students, accounts = defaultdict(set), defaultdict(set)
    for path, sender in senders.items():
        if (student := matches[path].student) is not None:
            students[sender.id].add(student)
            accounts[student].add(sender.id)
    found = dict(matches)
    for path, sender in senders.items():
        if len(own := students[sender.id]) == 1 and len(accounts[min(own)]) == 1:
            found[path] = Match(min(own))
        elif own:
            cause = "two-accounts" if len(own) == 1 else "signs-disagree"
            found[path] = Match(None, frozenset(own) | matches[path].candidates, cause)
    return found
