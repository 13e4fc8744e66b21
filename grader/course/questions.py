"""All that waits for a person, one part or file at a time, with like questions together."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from grader.course.grading.flags import HOLDING
from grader.course.grading.results import File, Results, Student
from grader.course.grading.standing import ALWAYS_HOLDING

Kind = Literal["file", "hold", "drawing", "untyped", "cell", "line", "table"]
KINDS: tuple[Kind, ...] = ("file", "hold", "cell", "line", "table", "drawing", "untyped")
"""In the order asked. A file that finds its student, or a copy, may settle other questions."""
MOST_OFFERED = 6
_FIRST = ("copied", "not-kept", "lost")
_UNSEEN = ("in-picture", "unreadable-file", "on-paper", "drawing-unseen")
_KIND_OF: dict[str, Kind] = {
    **dict.fromkeys(_UNSEEN, "untyped"),
    "unreadable-cell": "cell",
    "date-unclear": "cell",
    "unclear-in-picture": "cell",
    "maybe-written": "line",
    "maybe-misread": "line",
    "unclear-part": "line",
    "unclear-range": "line",
    "which-answer": "line",
}


class Question(NamedTuple):
    """`subject` is the student's label, or an unmatched file's path. `code` is a finding's or a
    flag's. `part` is a position among the student's parts. All that is asked of one part comes
    together, under its first question's kind, since confirming the part settles it all."""

    kind: Kind
    subject: str
    code: str = ""
    part: int = 0


def _holds(student: Student) -> list[str]:
    codes = [flag.code for flag in student.flags]
    return [code for code in codes if code in (*ALWAYS_HOLDING, *HOLDING, "not-kept")]


def _about(student: Student, settled: bool) -> list[Question]:
    holds = [code for code in _holds(student) if not (settled and code in HOLDING)]
    asked = list(_findings(student))
    # What is asked about copied or absent work is beside the point. Other holds wait for the marks.
    first = [code for code in holds if code in _FIRST] or ([] if asked else holds)
    return [Question("hold", student.label, first[0])] if first else asked


def is_about_drawing(code: str, part: str) -> bool:
    return code in _UNSEEN and part == "graphical"


def _findings(student: Student) -> Iterator[Question]:
    for at, part in enumerate(student.parts):
        if codes := [f["code"] for f in part["findings"] if f["severity"] == "review"]:
            drawn = any(is_about_drawing(code, part["method"]) for code in codes)
            kind = "drawing" if drawn else _KIND_OF.get(codes[0], "table")
            yield Question(kind, student.label, codes[0], at)


def likely(file: File, results: Results) -> list[str]:
    """Whose an unmatched file may be: those whom its signs fit, or the few who sent nothing."""
    absent = [student.label for student in results.students if student.status == "missing"]
    return file.candidates[:MOST_OFFERED] or (absent if len(absent) <= MOST_OFFERED else [])


def questions(results: Results, settled: set[str]) -> list[Question]:
    """`settled` are the students to whom the instructor has given a score."""
    found = [Question("file", path) for path in results.unmatched]
    for student in results.students:
        if student.status == "review":
            found += _about(student, student.label in settled)
    return sorted(found, key=lambda own: (KINDS.index(own.kind), own.part))
