"""Seating a roster in a course: whoever is there already keeps their seat and their problem."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from grader.course.names import is_garbled, name_key, shared_words
from grader.course.recognising import Marks, pairs_of
from grader.course.roster import Entry, group_key, remarks
from grader.errors import InputError
from grader.variants.audit import listed
from grader.variants.variant import Variant


class Enrolment(NamedTuple):
    """`new` students have no problems yet."""

    kept: list[Variant]
    new: list[Variant]
    warnings: list[str]


def renamed(variant: Variant, name: str) -> Variant:
    """The old name is remembered, since files and rosters will go on using it."""
    names = (*variant.former_names, variant.name)
    former = tuple(own for own in names if own and name_key(own) != name_key(name))
    return replace(variant, name=name, former_names=former)


def _group_numbers(
    entries: Sequence[Entry], known: Sequence[Variant], stated: Mapping[str, int]
) -> dict[str, int]:
    numbers = {group_key(name): number for name, number in stated.items()}
    numbers |= {group_key(v.group_name): v.group for v in known if v.group_name}
    for one in entries:
        if one.group.isdecimal() and int(one.group):
            numbers.setdefault(one.group, int(one.group))
    if all(not one.group for one in entries):
        return {"": 1}
    # Students with no group have one of their own, after the others.
    ungrouped = [v.group for v in known if v.name and not v.group_name]
    if any(v.group_name for v in known) and (
        spare := [own for own in ungrouped if own not in numbers.values()]
    ):
        numbers.setdefault("", spare[0])
    for one in sorted(entries, key=lambda one: not one.group):
        if group_key(one.group) in numbers:
            continue
        if stated and one.group:
            raise InputError(
                f"it lacks “{one.group}”, which the roster has at {one.place}", "groups"
            )
        used = set(numbers.values())
        numbers[group_key(one.group)] = next(n for n in range(1, len(used) + 2) if n not in used)
    return numbers


def _updated(old: Variant, entry: Variant) -> Variant:
    """A roster that still has a former name does not undo the renaming."""
    outdated = name_key(entry.name) in map(name_key, old.former_names)
    own = renamed(old, entry.name) if entry.name and not outdated else old
    return replace(own, email=entry.email or old.email, lms_id=entry.lms_id or old.lms_id)


def _refuse_a_second_seat(
    wanted: Sequence[Variant], pairs: Mapping[int, Variant], known: Sequence[Variant]
) -> None:
    """A new name in the place of one that is gone, with a word of it, may be the same person."""
    paired = {old.label for old in pairs.values()}
    gone = {(v.group, v.number): v for v in known if v.label not in paired}
    marks = Marks(wanted, known)
    places: dict[int, int] = defaultdict(int)
    for k, one in enumerate(wanted):
        places[one.group] += 1
        old = None if k in pairs else gone.get((one.group, one.number or places[one.group]))
        if not old or (one.email and old.email) or marks.differ(one, old):
            continue
        # A word that most of the class has, as "Student", says nothing.
        others = [shared_words(old.name, v.name) for v in known if v is not old]
        if any(
            2 * sum(word in own for own in others) < max(1, len(others))
            for word in shared_words(old.name, one.name)
        ):
            raise InputError(
                f"the roster has “{one.name}” where the course has {old.label} “{old.name}”. "
                "If they are one person, first run: "
                f'lp-grader rename COURSE {old.label} "{one.name}". '
                "If they are two, keep both on the roster"
            )


def _namesakes_of_leavers(new: Sequence[Variant], gone: Sequence[Variant]) -> Iterator[str]:
    left = {name_key(old.name): old for old in gone if old.name}
    for one in new:
        if old := left.get(name_key(one.name)):
            signs = f" --address {one.email}" * bool(one.email)
            signs += f" --id {one.lms_id}" * bool(one.lms_id)
            yield (
                f"{one.label} “{one.name}” has another address or id than {old.label}, and so a "
                f"seat of their own. If they are one person, run: "
                f'lp-grader rename COURSE {old.label} "{one.name}"{signs}'
            )


def enrol(rows: Sequence[Entry], known: Sequence[Variant], groups: Mapping[str, int]) -> Enrolment:
    entries = [one for one in rows if not one.left_out]
    numbers = _group_numbers(entries, known, groups)
    wanted = [
        Variant(
            group := numbers[group_key(one.group)],
            one.number or 0,
            one.name,
            group_name="" if one.group == str(group) else one.group,
            email=one.email,
            lms_id=one.lms_id,
            variant=one.variant,
        )
        for one in entries
    ]
    pairs, kept = pairs_of(wanted, known), {v.label: v for v in known}
    _refuse_a_second_seat(wanted, pairs, known)
    kept |= {old.label: _updated(old, wanted[k]) for k, old in pairs.items()}
    seats = {(v.group, v.number) for v in known}
    new, waiting = [], []
    for one in (one for k, one in enumerate(wanted) if k not in pairs):
        if one.number and (one.group, one.number) not in seats:
            seats.add((one.group, one.number))
            new.append(one)
        else:
            waiting.append(one)
    last: dict[int, int] = defaultdict(int, sorted(seats))
    for one in waiting:
        last[one.group] += 1
        new.append(replace(one, number=last[one.group]))
    ends = [
        *((wanted[k], old) for k, old in pairs.items()),
        *zip(waiting, new[len(new) - len(waiting) :], strict=True),
    ]
    moved = [
        f"{a.name} is {b.label}"
        for a, b in ends
        if a.group != b.group or a.number not in (0, b.number)
    ]
    gone = kept.keys() - {old.label for old in pairs.values()}
    warnings = [
        f"numbers differ from the roster, so that nobody’s problem changes: {listed(moved)}"
    ] * bool(moved)
    warnings += [f"kept, though not on this roster: {listed(sorted(gone))}"] * bool(gone)
    warnings += _namesakes_of_leavers(new, [kept[label] for label in sorted(gone)])
    other = [old.label for k, old in pairs.items() if wanted[k].variant not in (None, old.j)]
    warnings += [
        f"variants differ from the roster, so that nobody’s problem changes: {listed(other)}"
    ] * bool(other)
    if garbled := [f"“{one.name}” at {one.place}" for one in entries if is_garbled(one.name)]:
        warnings.append(
            f"names look garbled, so save the roster as UTF-8 or XLSX: {listed(garbled)}"
        )
    return Enrolment(list(kept.values()), new, [*remarks(rows), *warnings])
