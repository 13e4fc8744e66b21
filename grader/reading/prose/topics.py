"""Parting a submission by its headings: by problem, and by the parts that are not methods."""

import re
from collections.abc import Sequence

from grader.transcript.labels import Names, method_named
from grader.transcript.place import Line
from grader.vocabulary import says, spans

TOPICS = "prices", "dual", "model", "theory"
LONGEST_HEADING = 7


def is_heading(text: str) -> bool:
    return 0 < len(text.split()) <= LONGEST_HEADING or bool(re.match("#+ ", text))


def topic_of(text: str) -> str | None:
    """The dual simplex method is no dual problem."""
    named = (topic for topic in TOPICS if says(text, f"topic.{topic}"))
    return None if says(text, "topic.simplex") else next(named, None)


def _after_opening(text: str, *keys: str) -> str | None:
    """What follows the phrase that the text begins with."""
    found = next(iter(spans(text[:60], *keys)), None)
    return text[found[1] :] if found and not re.search(r"\w", text[: found[0]]) else None


def item_number(text: str, *keys: str) -> int | None:
    """The number in a heading such as "Problem 2"."""
    match = re.match(r"\s*[№#]?\s*(\d\d?)\b", _after_opening(text, *keys) or "")
    return int(match[1]) if match else None


def split_topics(lines: Sequence[Line], names: Names) -> dict[str, list[Line]]:
    """The lines under each topic's heading."""
    found: dict[str, list[Line]] = {}
    topic = None
    for line in lines:
        # A numbered statement of theory may name any method or topic.
        listed = topic == "theory" and line.text[:1].isdigit()
        if 0 < len(line.text.split()) <= (4 if listed else LONGEST_HEADING):
            if method_named(line.text) or says(line.text, "topic.simplex"):
                topic = None
            elif topic == "theory" and _after_opening(line.text, "topic.work") is not None:
                topic = None  # A report's opening on theory is over.
            else:
                topic = topic_of(line.text) or topic
        if topic and sum(names.is_decision(names.name(cell) or "") for cell in line.cells) > 1:
            topic = None  # A tableau of the problem itself.
        if topic:
            found.setdefault(topic, []).append(line)
    return found


def split_problems(lines: Sequence[Line], count: int) -> list[list[Line]] | None:
    """Each problem's lines; None unless headings number the problems."""
    groups: list[list[Line]] = [[] for _ in range(count)]
    at, seen = 0, set()
    for line in lines:
        if (number := item_number(line.text, "topic.problem")) and number <= count:
            seen.add(at := number - 1)
        groups[at].append(line)
    return groups if seen - {0} else None
