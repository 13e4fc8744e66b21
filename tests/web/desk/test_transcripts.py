"""Questions about what is written, the editor's requests, and the transcripts that are stored."""

import json
import re
from dataclasses import replace
from io import BytesIO

import pytest
from docx import Document

from grader.judging import checking
from grader.parts import KINDS
from tests.course.terms import DRAWING, TABLEAUS, right
from tests.helpers import generate, grade, write
from tests.web.desk.classes import SMUDGED, sketch
from tests.web.desk.test_decisions import BEFORE, agreed, findings, send

ANSWER = "Answer: x1 = 21/5, x2 = 16/5, z = 169/5"


def with_picture(lines):
    document = Document()
    document.add_paragraph("Graphical method")
    document.add_picture(BytesIO(sketch()))
    for line in (*lines, "", *TABLEAUS.splitlines()):
        document.add_paragraph(line)
    document.save(stream := BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("label", "words", "score", "codes"),
    [
        ("1-2", "It reads 3/10", 20, []),
        ("1-2", "as the transcript shows", 18.5, ["illegible-cell"]),
        ("1-2", "not done", 10, ["part-missing"]),
        ("1-3", "with a level line", 20, []),
        ("1-3", "with neither", 14, ["no-work"]),
        ("1-3", "as the transcript shows", 12, ["no-work"]),
    ],
)
def test_a_choice_gives_the_score_that_it_showed(visitor, label, words, score, codes):
    part = visitor.edit(f"/review?about={label}")
    assert part.choice(words).score == score - 10
    assert f"{score} out of 20." in part.press(words)["said"]
    assert agreed(visitor)[int(label[2]) - 1] == score
    assert findings(visitor, label) == codes


def test_an_edit_is_marked_in_place_with_no_reading_and_nothing_stored(
    visitor, folder, monkeypatch
):
    part = visitor.edit("/review?about=1-2")
    monkeypatch.delattr(checking, "drafts_of")
    part.text["tableaus"][2]["rows"][1]["cells"][3] = "9/10"
    marks = part.marked()["marks"]
    assert (marks[0]["path"], marks[0]["severity"]) == ("tableaus.2.rows.1.cells.3", "error")
    assert part.choice("as the transcript shows").score == 9
    assert visitor.grades() == BEFORE and not (folder / "overrides.toml").exists()


def test_a_transcript_is_undone_outlives_the_reader_and_lapses(visitor, monkeypatch):
    visitor.edit("/review?about=1-2").press("It reads")
    part = visitor.edit("/student/1-2/1")
    part.text["answer"]["objective"] = "170/5"
    part.press("as the transcript shows")
    assert agreed(visitor)[1] == 18.5
    visitor.undo()
    with monkeypatch.context() as patch:
        read = checking.drafts_of

        def blind_to_tables(source, *rest):
            return read(replace(source, lines=source.lines[:7]), *rest)

        patch.setattr(checking, "drafts_of", blind_to_tables)
        folder = visitor.state.sitting.folder
        (folder / ".cache").rename(folder / "cache")
        scores = [own["score"] for own in grade(folder, None).to_json()["students"]]
        assert scores[:2] == [10, 20]
    send(visitor, "Student B_502_assignsubmission_file/lab.txt", SMUDGED + "\nAgain")
    assert "could not be read" in visitor.text("/review?about=1-2")


def test_a_drawing_leaves_a_missing_vertex_charged_unless_it_has_a_level_line(visitor):
    listed = ["Vertices: A(0; 0), B(0; 17/4), C(21/5; 16/5)", "z(A) = 0, z(B) = 17, z(C) = 169/5"]
    send(visitor, "1-5.docx", with_picture([*listed, ANSWER]))
    part = visitor.edit("/review?about=1-5")
    assert re.search(r'(?s)class="hanging".*?A vertex of the feasible region is missing', part.page)
    assert part.choice("with a level line").score == 10
    part.press("with neither")
    assert findings(visitor, "1-5") == ["missing-vertex"]


def test_vertices_in_a_picture_do_not_forgive_a_typed_one(visitor):
    listed = ["Vertices: A(0; 0), B(0; 17/4), C(21/5; 16/5)", "z(A) = 0, z(B) = 19, z(C) = 169/5"]
    send(visitor, "1-5.docx", with_picture([*listed, ANSWER]))
    part = visitor.edit("/review?about=1-5")
    part.press("gives the vertices"), part.press("as the transcript shows")
    assert findings(visitor, "1-5") == ["wrong-value"]


def test_one_answer_does_not_settle_another_question_of_the_part(visitor, folder):
    send(visitor, "1-5.txt", SMUDGED.replace("Work B", "").replace("10/3  -1/3", "1O/3?  -1/3"))
    part = visitor.edit("/review?about=1-5")
    assert part.page.count("could not be read as a number.</button>") == 2
    part.press("It reads 10/3")
    assert not (folder / "overrides.toml").exists()
    assert part.choice("as the transcript shows").score == 8.5
    part.press("It reads 3/10"), part.press("as the transcript shows")
    assert agreed(visitor)[4] == 20


def test_a_line_that_was_passed_over_is_the_answer(visitor):
    send(visitor, "1-5.txt", right("E").replace(f"{ANSWER}\n\nSimplex", "Paras: 169/5\n\nSimplex"))
    part = visitor.edit("/review?about=1-5")
    assert re.search(r'class="spot">Paras: 169/5', part.page)
    part.press("This line is the answer"), part.press("as the transcript shows")
    assert agreed(visitor)[4] == 20


@pytest.mark.parametrize(
    ("words", "codes"),
    [("stands: Answer: x1 = 21/5", []), ("as the transcript shows", ["several-answers"])],
)
def test_rival_answers_are_asked_about(visitor, words, codes):
    guesses = "\nAnswer: x1 = 0, x2 = 17/4, z = 17\nAnswer: x1 = 19/3, x2 = 0, z = 95/3"
    send(visitor, "1-5.txt", right("E").replace(ANSWER, ANSWER + guesses, 1))
    visitor.edit("/review?about=1-5").press(words)
    assert findings(visitor, "1-5") == codes


def test_a_table_takes_the_roles_of_one_with_the_same_headings(visitor):
    worded = TABLEAUS.replace("Basis  x1", "Row  Chairs").replace("\nz  ", "\nProfit  ")
    send(visitor, "1-5.txt", f"{DRAWING}\n{worded}")
    part = visitor.edit("/student/1-5/1")
    first = part.text["tableaus"][0]
    first["columns"], part.text["tableaus"] = ["x1", "x2", "u", "v"], [first]
    part.take("tableau", "32/3")
    second = part.text["tableaus"][1]
    assert (second["columns"], second["objective"][0]["rhs"]) == (first["columns"], "95/3")


def test_a_table_is_taken_in_its_place_in_the_file(visitor):
    part = visitor.edit("/student/1-1/1")
    del part.text["tableaus"][1]
    assert "more than one pivot" in part.marked()["shown"]
    assert "Nothing new" in part.take("tableau", "Work A")["error"]
    part.take("tableau", "32/3")
    assert [own["rows"][0]["rhs"] for own in part.text["tableaus"]] == ["19", "19/3", "21/5"]
    assert part.choice("as the transcript shows").score == 10


def test_a_photo_starts_from_what_is_due(visitor):
    send(visitor, "1-5.png", sketch())
    assert 'class="picture spot"' in visitor.text("/review?about=1-5")
    part = visitor.edit("/student/1-5/1")
    part.press("what is due")
    part.text["tableaus"][2]["rows"][1]["cells"][3] = "7/10"
    assert "so far" in part.press("as the transcript shows")["said"]
    visitor.edit("/review?about=1-5").press("not done")
    assert agreed(visitor)[4] == 9


def test_what_is_due_keeps_the_answer_that_was_typed(visitor):
    visitor.post("/decide", student="1-5", part="simplex", answer="x1 = 3, x2 = 2, z = 23")
    part = visitor.edit("/review?about=1-5")
    part.press("what is due"), part.press("as the transcript shows")
    assert findings(visitor, "1-5") == ["part-missing", "misread-answer"]
    assert agreed(visitor)[4] == 8.5


def test_work_that_a_transcript_could_not_hold_is_settled(visitor):
    parts = [{"part": "graphical"}, {"part": "simplex", "other": "In matrix form"}]
    send(visitor, "1-5.json", json.dumps({"transcript": 1, "parts": parts}))
    part = visitor.edit("/review?about=1-5")
    assert "In matrix form" in part.page
    part.press("what is due"), part.press("as the transcript shows")
    assert agreed(visitor)[4] == 10


def test_a_named_mistake_and_a_typed_score_show_in_the_editor(visitor):
    about = visitor.fields("/student/1-1/1", 'name="mistake"')
    visitor.post("/decide", mistake="wrong-ratio", tableau="1", **about)
    assert (
        agreed(visitor)[0]
        == visitor.edit("/student/1-1/1").choice("transcript shows").score + 10
        == 18.5
    )
    visitor.post("/decide", score="7", **about)
    part = visitor.edit("/student/1-1/1")
    assert part.choice("not done").score == 7 and "stands until you undo it" in part.page


@pytest.mark.parametrize("address", ["/transcript/try", "/transcript/confirm"])
@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"transcript": "{"}, "not the JSON"),
        ({"transcript": '{"part": "simplex", "tableaus": [{"rows": 1}]}'}, "tableaus[0].rows"),
        ({"transcript": '{"part": "dual"}'}, "not understood"),
        ({"transcript": '{"part": "simplex"}', "choice": "all-right"}, "not understood"),
    ],
)
def test_a_bad_transcript_gets_a_message_and_stores_nothing(
    visitor, folder, address, fields, words
):
    assert words in visitor.post(address, student="1-2", **fields)["error"]
    assert not (folder / "overrides.toml").exists()


def test_a_transcript_from_a_stale_page_is_not_stored(visitor):
    part = visitor.edit("/review?about=1-2")
    send(visitor, "Student B_502_assignsubmission_file/lab.txt", right("B again"))
    assert "out of date" in part.press("not done")["error"]


def test_every_kind_of_part_opens_and_is_right_when_it_is_as_due(visit, tmp_path):
    parts = ["model", "graphical", "simplex", "big-m", "two-phase", "dual", "prices", "ranges"]
    assignment = f"""theory.count = 2
[[problems]]
text = "max z = 5x1 + 4x2; 3x1 + 2x2 <= 19; x1 + 4x2 <= 17"
parts = {parts}
story.text = "Make the most of it."
[[problems]]
text = "min z = 2x1 + 3x2; x1 + 2x2 >= 4; x1 + x2 >= 3"
parts = ["dual-simplex"]
"""
    write(tmp_path, {"a.toml": assignment, "in/1-1.txt": "Notes"})
    generate(tmp_path / "a.toml", tmp_path / "c", groups=1, students=1)
    grade(tmp_path / "c", tmp_path / "in")
    visitor = visit(tmp_path / "c")
    for at in range(len(KINDS)):
        part = visitor.edit(f"/student/1-1/{at}")
        part.press("what is due"), part.press("as the transcript shows")
    (student,) = visitor.state.sitting.now().results.students
    assert student.grade == student.max_score == 10 * len(KINDS)


FIRST, SECOND, LAST = TABLEAUS.split("\n\n")[1:4]
TRIED = (
    "Basis  x1  x2  x3  x4  RHS\nz  1  0  2  0  38\nx2  3/2  1  1/2  0  19/2\nx4  -5  0  -2  1  -21"
)


@pytest.mark.parametrize(
    ("between", "words"),
    [
        ([TRIED, "That is not feasible.", SECOND], "was a trial"),
        ([SECOND, SECOND.replace("5/3", "7/3")], "Tableau 2 is the one that stands"),
    ],
)
def test_a_tableau_that_does_not_stand_is_dropped(visitor, between, words):
    send(
        visitor, "1-5.txt", "\n\n".join([DRAWING, "Simplex method", FIRST, *between, LAST, ANSWER])
    )
    part = visitor.edit("/review?about=1-5")
    assert part.choice("as the transcript shows").score < 10
    part.press(words)
    assert agreed(visitor)[4] == 20


def test_a_point_that_is_not_claimed_is_not_charged(visitor):
    listed = "B(0; 17/4): z = 17\nC(21/5; 16/5): z = 169/5\nx1 = 9, x2 = 9\nz = 81"
    send(visitor, "1-5.txt", f"Graphical method\n{listed}\n{ANSWER}\n\n{TABLEAUS}")
    part = visitor.edit("/review?about=1-5")
    assert "(9; 9) breaks a constraint" in re.sub("<.*?>", "", part.page).replace("\xa0", " ")
    part.press("not claimed")
    assert findings(visitor, "1-5") == ["missing-vertex"]
