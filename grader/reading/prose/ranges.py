"""Sensitivity ranges of the costs c1, c2, … and the right-hand sides b1, b2, …

They are read as intervals or as allowed changes, in words, in formulas or in a table:

    2 <= c1 <= 8      b3 ∈ [5; ∞)      -3 <= Δb1 <= 4      c2 may rise by 3 or fall by 1
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Literal, NamedTuple

from grader.lp.notation import plain
from grader.lp.problem import Problem
from grader.reading.prose.numbers import NUMBER
from grader.reading.prose.questions import ResourceNames
from grader.reading.prose.solver import NO_LIMIT, Subject, is_solvers, read_report
from grader.reading.prose.topics import is_heading, item_number, topic_of
from grader.transcript.cells import Cell, read_cell
from grader.transcript.labels import method_named
from grader.transcript.place import Line
from grader.vocabulary import any_of, says, spans

LONGEST_LINE = 600
Kind = Literal["ends", "changes", "allowances", "numbers"]
"""Plain "ends" may be values or changes. "allowances" are a decrease and an increase, and two bare
"numbers" may be any of these."""

_END = rf"(?:[-+]?\s?∞|{NUMBER})"
_SUM = rf"(?:[-+]?\s?∞|{NUMBER}(?:(?: [-+] |[-+])\d+(?:[.,/]\d+)?)?)"
_SUBJECT = r"(?<![^\W\d])(?P<delta>[Δδd] ?)?(?P<letter>[cbCB])(?P<index>\d{1,3})(?!\d)'?"
_UNKNOWN = r"(?P<name>(?:[Δδd] ?)?[cbCB]\d{0,3}'?|[Δδλtdε]\d?)(?!\w)"
_BEFORE, _AFTER = r"(?<![\w/*.)+-])(?<![-+*/] )", r"(?![\w/(]|[.,]\d| ?[*/]| [-+] ?[\dΔδ(])"
_FORMULAS = [
    rf"(?<![\w/*.])(?<!\d,)(?P<low>{_SUM})\s*<=?\s*{_UNKNOWN}\s*<=?\s*(?P<high>{_SUM}){_AFTER}",
    rf"(?<![\w/*.])(?<!\d,)(?P<high>{_SUM})\s*>=?\s*{_UNKNOWN}\s*>=?\s*(?P<low>{_SUM}){_AFTER}",
    rf"{_BEFORE}{_UNKNOWN}\s*<=?\s*(?P<high>{_SUM}){_AFTER}",
    rf"{_BEFORE}{_UNKNOWN}\s*>=?\s*(?P<low>{_SUM}){_AFTER}",
    rf"{_BEFORE}(?P<low>{_END})\s*<=?\s*{_UNKNOWN}(?! ?[-+*/<])",
]
_INTERVAL = rf"[(\[\]]\s*(?P<low>{_END})\s*(?:[;,\t]|\.\.+)\s*(?P<high>{_END})\s*[)\]\[]"
_TWO_NUMBERS = rf"[\s:=.]*(?:- )?({_END})(?:\s*(?:[;\t]|\.\.+|, )\s*|\s+)({_END})[\s.;]*"
_ROLES = ("decrease", "increase", "low", "high")


class WrittenRange(NamedTuple):
    """An end that is not given is None."""

    subject: Subject
    low: Cell | None
    high: Cell | None
    kind: Kind
    line: Line


@cache
def _no_limit() -> re.Pattern[str]:
    return re.compile(rf"(?<!\w){any_of('range.no-limit')}(?!\w)\.?|1[eE]\+?30|10{{20,}}")


def _text(typed: str) -> str:
    text = plain(typed[:LONGEST_LINE]).replace("\\in", "∈").replace("&", " ")
    text = re.sub(r"(?<![^\W\dΔ])([сСвВ])(?=\d)", lambda m: "c" if m[1] in "сС" else "b", text)
    return _no_limit().sub("∞", text)


def _uncut(line: Line) -> str:
    """A text file of nothing but formulas looks like CSV, and is cut at its decimal commas."""
    formula = line.place.kind == "line" and re.search(r"[<>≤≥∈]", line.text)
    return re.sub(r"(?<=\d)\t(?=\d)", ",", line.text) if formula else line.text


def _end(text: str | None) -> Cell | None:
    if text is None or not text.strip():
        return None
    if "∞" in text or text.strip() == "-":
        return NO_LIMIT
    return cell if (cell := read_cell(text)).is_number else None


def _subject(match: re.Match[str]) -> Subject:
    return match["letter"].lower(), int(match["index"]) - 1


def _role(heading: str) -> str | None:
    return next((role for role in _ROLES if says(heading, f"range.{role}")), None)


def _from_roles(ends: dict[str, Cell | None]) -> tuple[Cell | None, Cell | None, Kind] | None:
    if ends.get("low") or ends.get("high"):
        return ends.get("low"), ends.get("high"), "ends"
    if ends.get("decrease") or ends.get("increase"):
        return ends.get("decrease"), ends.get("increase"), "allowances"
    return None


def _in_words(text: str) -> tuple[Cell | None, Cell | None, Kind] | None:
    """ "from 2 to 8", "may rise by 3 and fall without limit", or two numbers and no more."""
    marks = sorted((*span, role) for role in _ROLES for span in spans(text, f"range.{role}"))
    ends: dict[str, Cell | None] = {}
    for (_, start, role), (stop, *_) in pairwise([*marks, (len(text), 0, "")]):
        if number := re.search(rf"(?<![\w/]){_END}", text[start:stop]):
            ends.setdefault(role, _end(number[0]))
    if moves := {role for *_, role in marks} & {"decrease", "increase"}:
        return _from_roles({role: ends.get(role) for role in moves})
    bare = re.fullmatch(_TWO_NUMBERS, text)
    return _from_roles(ends) or (bare and (_end(bare[1]), _end(bare[2]), "numbers"))


class _Reader:
    """Under the part's heading a line may name its subject as x1 or as a resource, or leave it to
    the line above. Elsewhere it must say c1 or b1."""

    def __init__(self, problem: Problem, resources: ResourceNames) -> None:
        self.problem, self.resources = problem, resources
        self.sizes = {"c": len(problem.variables), "b": len(problem.constraints)}
        self.headed = False
        self.subject: Subject | None = None
        self.roles: dict[str, int] = {}
        self.header = ""

    def _subjects(self, text: str) -> list[tuple[re.Match[str], Subject]]:
        found = [(match, _subject(match)) for match in re.finditer(_SUBJECT, text)]
        if found or not (self.headed or self.roles):
            return found
        names = {name: ("c", k) for k, name in enumerate(self.problem.variables)}
        for k, own in enumerate(self.resources):
            names |= {re.split(r"[,(]", name)[0].strip(): ("b", k) for name in own if name}
        for name, subject in names.items():
            pattern = rf"(?i)(?<!\w){re.escape(name)}(?!\w)"
            found += [(match, subject) for match in re.finditer(pattern, text)]
        numbered = rf"(?<!\w){any_of('range.constraint')}\s*[№#(]?(\d{{1,3}})\)?"
        found += [(m, ("b", int(m[1]) - 1)) for m in re.finditer(numbered, text)]
        return sorted(found, key=lambda own: own[0].start())

    def _formulas(self, text: str, line: Line) -> Iterator[WrittenRange]:
        for pattern in _FORMULAS:
            for match in re.finditer(pattern, text):
                own = re.fullmatch(_SUBJECT, match["name"])
                subject = _subject(own) if own else self.subject
                low, high = (_end(match.groupdict().get(end)) for end in ("low", "high"))
                kind: Kind = "changes" if match["name"][0] in "Δδd" else "ends"
                if subject and (own or self.headed):
                    yield WrittenRange(subject, low, high, kind, line)
            text = re.sub(pattern, ";", text)

    def _row(self, line: Line, subject: Subject) -> WrittenRange | None:
        cells = {role: "".join(line.cells[k : k + 1]) for role, k in self.roles.items()}
        if not (said := _from_roles({role: _end(_text(cell)) for role, cell in cells.items()})):
            return None
        return WrittenRange(subject, said[0] or NO_LIMIT, said[1] or NO_LIMIT, said[2], line)

    def _take_header(self, line: Line) -> bool:
        roles = {role: k for k, cell in enumerate(line.cells) if (role := _role(cell))}
        paired = roles.keys() >= {"low", "high"} or roles.keys() >= {"decrease", "increase"}
        if not paired or any(read_cell(cell).is_number for cell in line.cells):
            return False
        self.roles, self.header = roles, line.text
        return True

    def read(self, line: Line) -> list[WrittenRange]:
        if self._take_header(line):
            return []
        text = _text(_uncut(line))
        subjects = self._subjects(text)
        self.subject = subjects[0][1] if subjects else self.subject
        if self.roles and len(line.cells) > 1:
            if subjects and (row := self._row(line, subjects[0][1])):
                return [row]
        elif line.cells:
            self.roles = {}
        found = list(self._formulas(text, line)) if re.search("[<>]", text) else []
        stops = [*(match.start() for match, _ in subjects[1:]), len(text)]
        for (match, subject), stop in zip(subjects, stops, strict=False):
            rest = re.sub(r"^\s*\([^\W\d][^()]*\)", "", text[match.end() : stop])
            kind: Kind = "changes" if match.groupdict().get("delta") else "ends"
            if interval := re.search(_INTERVAL, rest):
                low, high = map(_end, interval.groups())
                found.append(WrittenRange(subject, low, high, kind, line))
            elif not found and self.headed and (worded := _in_words(rest)):
                found.append(WrittenRange(subject, *worded, line))
        return [own for own in found if 0 <= own.subject[1] < self.sizes[own.subject[0]]]

    def follow(self, line: Line) -> bool:
        """Whether the line is the part's heading. Another part's heading ends it."""
        text = line.text
        if not is_heading(text) or len(line.cells) > 2:
            return False
        if says(text, "range.heading"):
            self.headed = True
            return not re.search(r"[=<>\[]", text)
        other = method_named(text) or says(text, "topic.simplex") or topic_of(text)
        if other or item_number(text, "topic.problem"):
            self.headed, self.subject, self.roles = False, None, {}
        return False

    def take(self, line: Line, found: "Ranges") -> bool:
        """Whether the line is this part's alone: a table may have the shadow prices too."""
        was_headed, heading, own = self.headed, self.follow(line), self.read(line)
        if heading and not was_headed and not found.written:
            found.unread.clear()  # The earlier heading was the title of the whole work.
        found.written.extend(own)
        numbered = re.search(r"[\d∞]", re.sub(r"[^\W\d]\d+", "", line.text))
        if self.headed and numbered and not (own or heading):
            found.unread.append(line)
        blank = self.headed and len(line.cells) <= 3 and not numbered and (heading or self.roles)
        words = f"{self.header if self.roles else ''} {line.text}"
        return bool(own or blank) and not says(words, "resource.shadow", "resource.scarce")


class Ranges(NamedTuple):
    """`unread` are the lines under the part's heading that hold numbers and gave no range.
    `taken` are the positions of the lines that are this part's alone. For `doubtful`, see `Report`.
    """

    written: list[WrittenRange]
    unread: list[Line]
    taken: set[int]
    doubtful: list[Line]


def read_ranges(lines: Sequence[Line], problem: Problem, resources: ResourceNames) -> Ranges:
    reader, report = _Reader(problem, resources), read_report(lines, problem)
    found, reported = Ranges([], [], set(), report.doubtful), set(report.doubtful)
    for subject, row in report.rows.items():
        own = WrittenRange(subject, row.decrease, row.increase, "allowances", row.line)
        found.written.append(own)
        reported.add(row.line)
    for at, line in enumerate(lines):
        if line not in reported and not is_solvers(line) and reader.take(line, found):
            found.taken.add(at)
    # Beside the report, two bare numbers are the model's data.
    kept = [own for own in found.written if own.kind != "numbers" or not report.rows]
    return found._replace(written=kept)
