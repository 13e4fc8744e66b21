"""Verdicts, mends and excerpts, as the desk of format 2 wrote them, keep their effect."""

import json
from fractions import Fraction

import pytest

from grader.course.overrides.confirmed import check_decided, confirming
from grader.course.overrides.file import Override, append_overrides
from grader.course.overrides.recording import record
from grader.course.overrides.verdicts import answered, question_key
from grader.inputs import read_submission
from grader.marking.findings import Finding
from grader.marking.result import Part
from grader.marking.rubric import Rubric
from grader.transcript.model import PartText
from tests.course.terms import ASSIGNMENT, DRAWING, TABLEAUS, grades, right
from tests.forms.filling import PLAN, blank_book, fill, paper_of, worked
from tests.helpers import by_label, generate, grade, write

SLIPPED = TABLEAUS.replace("-1/10  3/10", "-1/10  7/10")
WORKS = {
    **{
        f"1-{k}.txt": right(who).replace("-1/10  3/10", "-1/10  3/1O?")
        for k, who in enumerate("BAC", 1)
    },
    "1-4.txt": f"{DRAWING}\n{SLIPPED}\n{TABLEAUS}",
}
ENTRIES = """format = 2

[[override]]
student = "1-1"
part = "simplex"
problem = 1
question = "fb6dfff618a5"
verdict = "right"
attempt = 1
work = "ab0ff14473e6"

[[override]]
student = "1-2"
part = "simplex"
problem = 1
question = "aeb54d80072e"
verdict = "wrong"
attempt = 1
work = "3d048360e5e5"

[[override]]
student = "1-3"
mend = [["1-3.txt", "line", "", 23, 0], 4, "3/1O?", "9/10"]
attempt = 1
work = "3324c141b456"

[[override]]
student = "1-4"
part = "simplex"
problem = 1
excerpt = {excerpt}
attempt = 1
work = "8d7723412191"
"""


def excerpt():
    """Lines 9 to 27 of the file, with a gap after each block, which has its last line's place."""
    lines = []
    for row, text in enumerate(WORKS["1-4.txt"].splitlines()[8:27], 9):
        cells = text.split() if "  " in text else [text] * bool(text)
        lines.append([cells, ["1-4.txt", "line", "", row if cells else row - 1, 0], False])
    return json.dumps(lines)


@pytest.fixture
def decided(tmp_path):
    write(tmp_path, {"a.toml": ASSIGNMENT})
    generate(tmp_path / "a.toml", course := tmp_path / "c", groups=1, students=4)
    write(course, {"overrides.toml": ENTRIES.format(excerpt=excerpt())})
    return course, grade(course, write(tmp_path / "in", WORKS))


def test_they_give_the_scores_that_they_gave(decided):
    assert grades(decided[1]) == [20, 19, 19, 19]


def test_a_transcript_confirmed_later_replaces_them(decided):
    course, _ = decided
    for label in ("1-1", "1-4"):
        record(course, confirming(label, PartText("simplex")))
    students = by_label(grade(course, None)).values()
    assert [own["parts"][1]["score"] for own in students] == [0, 9, 9, 0]


def test_the_file_keeps_its_format_until_it_holds_what_that_cannot(decided):
    course, _ = decided
    append_overrides(course, [Override("1-1", comment="Good")])
    assert (course / "overrides.toml").read_text("utf-8").startswith("format = 2\n")
    append_overrides(course, [Override("1-1", "simplex", mistake="sign-slip")])
    assert (course / "overrides.toml").read_text("utf-8").startswith("format = 3\n")


def test_wrong_charges_the_findings_that_were_doubted():
    doubted = (Finding("arithmetic", tableau=2), Finding("stale-label", tableau=2))
    asked = Finding("unclear-row", "review", 2, doubted=doubted)
    other = Finding("unclear-row", "review", 3, doubted=doubted)
    part = Part("simplex", Fraction(10), (asked, other))
    part = answered(part, {question_key(asked): "wrong"}, Rubric())
    assert [own.code for own in part.findings] == ["arithmetic", "stale-label", "unclear-row"]
    assert part.score == 8


def test_a_sheet_with_a_verdict_is_read_as_when_that_was_given(tmp_path):
    paper = paper_of([(PLAN, ("simplex",))])
    task = paper.task()
    fill(blank_book(paper), worked(task).transcript).save(path := tmp_path / "mine.xlsx")
    verdict = Override("1-1", question="0" * 12, verdict="right")
    read = [check_decided(read_submission(path), task, own).drafts for own in ([], [verdict])]
    assert list(map(list, read)) == [[], [(1, "simplex")]]
