"""The shapes of downloads: a class's zip, Teams' folders, and team submissions."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from grader.course.inbox.files import MOODLE, Handed
from grader.course.inbox.matching import Matcher
from grader.course.names import NameBook, name_key
from grader.course.roster import group_key
from grader.errors import InputError
from grader.reading.files.archive import is_litter
from grader.variants.audit import listed
from grader.vocabulary import any_of, spans

_DRIVE_ZIP = re.compile(r"(?i)-\d{8}T\d{6}Z(?:-\d+)+(?: ?\(\d+\))?\.zip$")
_TEAMS = r"(?P<name>[^/]+)/(?P<assignment>[^/]+)/"
_UNDER_TEAMS_ROOT = re.compile(rf"(?:^|/){any_of('sender.teams-folder')}/{_TEAMS}")
_TEAMS_DRAFT = re.compile(rf"(?:^|/){any_of('sender.teams-drafts')}(?:\.zip)?/{_TEAMS}")
_OVER_TEAMS_VERSION = re.compile(rf"(?:^|/){_TEAMS}{any_of('sender.version')} \d+/")
_MOODLE_FOLDER = re.compile(r"(?:^|/)([^/]*?)(?:_\d+)?_assignsubmission_")


class TeamsPlace(NamedTuple):
    name: str
    assignment: str


def teams_place(path: str, book: NameBook) -> TeamsPlace | None:
    """Teams keeps work in ``Submitted files/NAME/ASSIGNMENT/Version 1/``."""
    match = _UNDER_TEAMS_ROOT.search(path)
    if not match and (match := _OVER_TEAMS_VERSION.search(path)) and not book.whole(match["name"]):
        return None
    return TeamsPlace(*match.groups()) if match and not MOODLE.search(path) else None


def is_teams_draft(file: Handed) -> bool:
    """Teams keeps what has not been handed in under ``Working files``."""
    path = f"{file.source}/{file.origin}"
    return bool(_TEAMS_DRAFT.search(path)) and not MOODLE.search(path)


def is_download(matcher: Matcher, path: str, entries: Sequence[str]) -> bool:
    """Whether a zip inside the folder came from an LMS or holds a class, and is not one work."""
    if matcher.sender(path):
        return False
    entries = [name for name in entries if not is_litter(name)]
    senders = {sender for name in entries if (sender := matcher.sender(name))}
    if (
        len({sender.id for sender in senders}) > 1
        or any(matcher.by_sender(sender) for sender in senders)
        or any(_MOODLE_FOLDER.search(name) or teams_place(name, matcher.book) for name in entries)
        or _DRIVE_ZIP.search(path)
    ):
        return True
    named = {at for name in entries if (at := matcher.named_in(name)) is not None}
    by_name = {min(own) for name in entries if len(own := matcher.book.within(name)) == 1}
    # Under a student's own name, "1-1.txt" and "1-2.txt" are tasks and not classmates.
    return len(by_name) > 2 or (len(named | by_name) > 1 and matcher.named_in(path) is None)


def _is_team(name: str, known: Collection[str], book: NameBook) -> bool:
    """“Team 1” and older Moodle's “Team 1-Student A” are; “Student A (group 1)” is not."""
    if book.whole(name) or book.run_together(name):
        return False
    starts = [start for start, _ in spans(name, "sender.team")]
    return group_key(name) in known or 0 in starts or bool(starts and not book.within(name))


def refuse_teams(files: Sequence[Handed], matcher: Matcher, teams: Collection[str]) -> None:
    """A team's number is no participant's. `teams` are those that the worksheet names."""
    known = {*map(group_key, teams), *matcher.groups} - {""}
    for file in files:
        folder, sender = _MOODLE_FOLDER.search(file.path), matcher.sender(file.path)
        name = (
            folder[1] if folder else sender.name if sender and sender.id in matcher.listed else ""
        )
        if _is_team(name, known, matcher.book):
            raise InputError(
                f"“{name}” is a team, and team submissions are not supported: each student has "
                "a problem of their own. Turn off group submission in the LMS, or name each "
                "file after its student, as in 1-7.docx",
                file.source,
            )


def of_assignment(
    files: Sequence[Handed], book: NameBook, wanted: str, title: str
) -> tuple[str, list[Handed], list[Handed]]:
    """The name of this assignment's folder in Teams, its files, and other assignments' files."""
    folders = {
        file.path: place.assignment
        for file in files
        if not file.is_litter and (place := teams_place(file.path, book))
    }
    names = sorted(set(folders.values()))
    if not names:
        return wanted, list(files), []
    fitting = [name for name in names if name.casefold() == (wanted or title).strip().casefold()]
    if not fitting and (wanted or names[1:]):
        cause = f"no assignment “{wanted}”, only" if wanted else "several assignments"
        raise InputError(
            f"it holds {cause}: {listed(f'“{name}”' for name in names)}. "
            "Say which one this is with --assignment",
            files[0].source,
        )
    chosen = (fitting or names)[0]
    own = [file for file in files if folders.get(file.path, chosen) == chosen]
    return chosen, own, [file for file in files if folders.get(file.path, chosen) != chosen]


def telling_paths(paths: Collection[str], book: NameBook) -> dict[str, str]:
    """Each path without the titles that it shares with other students' files.

    >>> paths = ["Lab 1-2/Student A - Lab 1-2.md", "Lab 1-2/Student B - Lab 1-2.md"]
    >>> list(telling_paths(paths, NameBook(["Student A", "Student B"])).values())
    ['Student A.md', 'Student B.md']
    """
    pieces = {path: re.split(r"(/| - |\.\w{1,5}$)", path) for path in paths}
    named = {text: book.within(text) for text in {t for own in pieces.values() for t in own[::2]}}
    holders = defaultdict(set)
    for own in pieces.values():
        for student in [min(named[text]) for text in own[::2] if len(named[text]) == 1][-1:]:
            for text in own[::2]:
                holders[name_key(text)].add(student)
    found = {}
    for path, own in pieces.items():
        kept = "".join(
            "" if k % 2 == 0 and not named[text] and len(holders[name_key(text)]) > 1 else text
            for k, text in enumerate(own)
        )
        place = teams_place(path, book)
        found[path] = place.name if place else re.sub(r"^/+| - (?=\.\w+$)", "", kept)
    return found
