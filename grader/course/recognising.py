"""Which of a course's students each row of a roster is. A seat never passes on by name alone."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence

from grader.course.names import NameBook, name_key, shared_words
from grader.course.roster import Entry
from grader.variants.variant import Variant

Person = Variant | Entry


def name_book(variants: Sequence[Variant]) -> NameBook:
    former = [(at, name) for at, v in enumerate(variants) for name in v.former_names]
    return NameBook([v.name for v in variants], former)


def _mailbox(person: Person) -> str:
    """An address without its domain, which an institution may change."""
    return person.email.partition("@")[0]


def _id(person: Person) -> str:
    return person.lms_id.lstrip("0")


def _tells(sign: Callable[[Person], str], pairs: Iterable[tuple[Person, Person]]) -> bool:
    """Whether two lists use one kind of address or id. They do not if nearly all who are on
    both by name differ in it, as in the worksheets of two of Moodle's assignments."""
    same = Counter(sign(a) == sign(b) for a, b in pairs if sign(a) and sign(b))
    return same[False] < 2 or 2 * same[True] >= same[False]


class Marks:
    """The addresses and ids by which the people of a list can be told from a course's."""

    def __init__(self, listed: Sequence[Person], known: Sequence[Variant]) -> None:
        named = defaultdict(list)
        for variant in (own for own in known if own.name):
            named[name_key(variant.name)].append(variant)
        pairs = [(one, own[0]) for one in listed if len(own := named[name_key(one.name)]) == 1]
        self.addresses = _tells(_mailbox, pairs)
        # An id that has moved from one student to another only numbered the rows.
        before = set(filter(None, map(_id, known)))
        now = set(filter(None, map(_id, listed)))
        changed = ((one, old) for one, old in pairs if _id(one) != _id(old))
        moved = any(_id(one) in before or _id(old) in now for one, old in changed)
        self.ids = _tells(_id, pairs) and not moved

    def other_address(self, one: Person, old: Variant) -> bool:
        both = "@" in one.email and "@" in old.email
        return self.addresses and both and _mailbox(one) != _mailbox(old)

    def same_id(self, one: Person, old: Variant) -> bool:
        return self.ids and bool(_id(one)) and _id(one) == _id(old)

    def differ(self, one: Person, old: Variant) -> bool:
        """Whether they are two people, whatever their names."""
        other_id = self.ids and bool(_id(one) and _id(old)) and _id(one) != _id(old)
        return other_id or (self.other_address(one, old) and not self.same_id(one, old))


def _by_id(one: Variant, spare: Iterable[Variant], marks: Marks) -> list[Variant]:
    """Under a new name. A short id may be a row's number, which a newcomer takes over."""
    held = (old for old in spare if marks.same_id(one, old))
    return [old for old in held if re.match(r"\d{5}", _id(old)) or shared_words(one.name, old.name)]


def _loosely(one: Variant, rest: Sequence[Variant], book: NameBook) -> list[Variant]:
    """A name that gained a patronymic or lost a misprint; or a seat that had no name."""
    same = [rest[at] for at in book.whole(one.name)]
    same = same or [rest[at] for at in book.alike(one.name) if rest[at].label == one.label]
    return same or [v for v in rest if v.label == one.label and not (v.name and one.name)]


def pairs_of(wanted: Sequence[Variant], known: Sequence[Variant]) -> dict[int, Variant]:
    """Which known student each entry is, by the surest sign first. Number 0 is not given."""
    marks = Marks(wanted, known)
    sure: list[Callable[[Variant], Hashable]] = [
        lambda v: "@" in v.email and v.email,
        lambda v: v.lms_id and (v.lms_id, name_key(v.name)),
    ]
    by_name: list[Callable[[Variant], Hashable]] = [
        lambda v: v.email and (_mailbox(v), name_key(v.name)),
        lambda v: (v.group, v.number, name_key(v.name)),
        lambda v: v.name and (v.group, name_key(v.name)),
        lambda v: name_key(v.name),
    ]
    found: dict[int, Variant] = {}
    spare = {v.label: v for v in known}
    for sign in (*sure, *by_name):
        lots = defaultdict(list)
        for variant in spare.values():
            lots[sign(variant)].append(variant)
        for k, one in enumerate(wanted):
            lot = lots[sign(one)] if k not in found and sign(one) else []
            if old := next((v for v in lot if sign in sure or not marks.differ(one, v)), None):
                lot.remove(old)
                found[k] = spare.pop(old.label)
    rest = list(spare.values())
    book = name_book(rest)
    for k, one in enumerate(wanted):
        if k not in found and spare:
            same = _by_id(one, rest, marks) or _loosely(one, rest, book)
            unnamed = (v for v in spare.values() if not (v.name or one.number))
            same = same or [v for v in unnamed if v.group == one.group][:1]
            same = [old for old in same if not marks.differ(one, old)]
            if len(same) == 1 and same[0].label in spare:
                found[k] = spare.pop(same[0].label)
    return found
