"""Named mistakes, confirmed transcripts by hand, and reports that follow the decision."""

import pytest

from grader.course.overrides.confirmed import confirming
from grader.course.overrides.recording import record
from grader.transcript.model import PartText
from tests.course.terms import ASSIGNMENT, grades, right, slipped
from tests.helpers import by_label, generate, grade, pdf_text, write

ASKING = right("C").replace(
    "Answer: x1 = 21/5, x2 = 16/5, z = 169/5\n\nSimplex", "Paras: 169/5\n\nSimplex"
)
QUESTION = "Is this the answer?"


@pytest.fixture
def course(tmp_path):
    """Its grades are 20, 19, review and missing."""
    works = {"in/1-1.txt": right("A"), "in/1-2.txt": slipped("B"), "in/1-3.txt": ASKING}
    write(tmp_path, {"a.toml": ASSIGNMENT, **works})
    generate(tmp_path / "a.toml", tmp_path / "c", groups=1, students=4)
    grade(tmp_path / "c", tmp_path / "in")
    return tmp_path / "c"


def report(course, label):
    student = by_label(grade(course, None))[label]
    return " ".join(pdf_text(course / "graded" / student["report"]).split())


@pytest.mark.parametrize("options", [["--score", "20"], ["--part", "simplex", "--score", "10"]])
def test_nothing_is_to_be_fixed_above_full_marks(course, run, options):
    assert "Fix this first" in report(course, "1-2")
    run("override", course, "1-2", *options)
    text = report(course, "1-2")
    assert "20 out of 20" in text and "has full marks" in text and "does not follow" in text
    assert "Fix this first" not in text and "No mistakes" not in text and "−1:" not in text


@pytest.mark.parametrize(
    ("options", "praised"), [(["--score", "18"], 0), (["--part", "simplex", "--score", "8"], 1)]
)
def test_no_step_is_called_right_under_a_lowered_score(course, run, options, praised):
    assert report(course, "1-1").count("Every step is right") == 2
    run("override", course, "1-1", *options)
    text = report(course, "1-1")
    assert "18 out of 20" in text and "No mistakes" not in text
    assert text.count("Every step is right") == praised


@pytest.mark.parametrize(
    "options",
    [
        ["--accept"],
        ["--score", "17"],
        ["--part", "graphical", "--score", "9"],
        ["--waive", "maybe-written"],
    ],
)
def test_a_settled_report_holds_no_question(course, run, options):
    assert QUESTION in report(course, "1-3")
    assert run("override", course, "1-3", *options)[0] == 0
    text = report(course, "1-3")
    assert "?" not in text and "must look" not in text and "has looked at" in text


def test_a_named_mistake_is_priced_by_the_rubric_and_lapses_with_the_files(course, run, tmp_path):
    run("override", course, "1-1", "--part", "simplex", "--mistake", "arithmetic", "--tableau", "2")
    (finding,) = by_label(graded := grade(course, None))["1-1"]["parts"][1]["findings"]
    assert (grades(graded)[0], finding["code"], finding["tableau"]) == (19, "arithmetic", 2)
    assert "tableau 2. The instructor found this: Slip in arithmetic." in report(course, "1-1")
    dearer = write(tmp_path, {"r.toml": "rubric.costs.arithmetic = 30"}) / "r.toml"
    assert grades(grade(course, None, rubric=dearer))[0] == 17
    assert grades(grade(course, write(tmp_path / "new", {"1-1.txt": right("A again")})))[0] == 20


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--part", "simplex", "--mistake", "sign-slipp"], "did you mean “sign-slip”"),
        (["--mistake", "sign-slip"], "say which part"),
        (["--part", "simplex", "--mistake", "sign-slip", "--tableau", "9"], "no tableau 9"),
    ],
)
def test_a_mistake_that_cannot_be_charged_is_refused(course, run, options, words):
    status, *said = run("override", course, "1-1", *options)
    assert status == 2 and words in "".join(said)
    assert not (course / "overrides.toml").exists()


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ("transcript = '{'", "not the JSON of a part"),
        ("""transcript = '{"part": "simplex", "answer": 7}'""", "transcript.answer"),
        ("""part = "graphical"\ntranscript = '{"part": "simplex"}'""", "of another part"),
    ],
)
def test_a_spoiled_transcript_is_named(course, run, fields, words):
    write(course, {"overrides.toml": f'[[override]]\nstudent = "1-1"\n{fields}\n'})
    status, *said = run("grade", course)
    assert status == 2 and words in "".join(said) and "override[1]" in "".join(said)


def test_a_confirmed_transcript_needs_no_file(course):
    record(course, confirming("1-4", PartText("graphical", drawing=True)))
    assert grades(grade(course, None))[3] == 2
