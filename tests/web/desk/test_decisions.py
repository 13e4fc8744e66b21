"""Each kind of decision at the desk, and that ``grade`` then says the same."""

import re
import shutil
import zipfile
from io import BytesIO
from pathlib import Path

import pytest
from reportlab.pdfgen.canvas import Canvas

from grader.course.storage import locked
from grader.wording import languages
from tests.course.terms import grades, right, uploaded
from tests.helpers import by_label, grade, write
from tests.web.desk.classes import SMUDGED, drawn

BEFORE = [20, "review", "review", 19, "missing"]


def agreed(visitor):
    """The desk's grades, which a run of ``grade`` from nothing must give too."""
    shown, folder = visitor.grades(), visitor.state.sitting.folder
    shutil.rmtree(folder / ".cache", ignore_errors=True)
    assert grades(grade(folder, None)) == shown
    return shown


def send(visitor, name, data):
    assert "error" not in visitor.post("/grade", {"work": {name: data}})


def findings(visitor, label):
    parts = by_label(grade(visitor.state.sitting.folder, None))[label]["parts"]
    return [finding["code"] for part in parts for finding in part["findings"]]


def test_like_questions_come_together(visitor):
    send(visitor, "1-5.docx", drawn("E"))
    visitor.post("/grade", {"work": {"1-1.txt": SMUDGED.replace("Work B", ""), "x.txt": "Notes"}})
    kinds = [re.search(r'data-kind="(\w+)', visitor.text(f"/review?at={k}"))[1] for k in range(5)]
    assert kinds == ["file", "cell", "cell", "drawing", "drawing"]


def test_the_drawing_is_marked_and_not_its_legend(visitor):
    send(visitor, "1-5.docx", drawn("E", legend=True))
    page = visitor.text("/review?about=1-5")
    assert re.findall(r'picture spot"[^>]*>\s*<img[^>]*width="(\d+)"', page) == ["520"]


def test_an_answer_lapses_with_the_files_that_it_was_about(visitor):
    visitor.edit("/review?about=1-3").press("with a level line")
    send(visitor, "Student C_503_assignsubmission_file/lab.docx", drawn("again"))
    assert agreed(visitor)[2] == "review"


def test_the_command_line_and_the_desk_can_be_mixed(visitor, folder, run):
    assert visitor.grades() == BEFORE
    assert run("override", folder, "1-3", "--score", "15")[0] == 0
    assert visitor.grades()[2] == 15
    visitor.edit("/review?about=1-2").press("It reads")
    with locked(folder):
        assert "another run" in visitor.post("/decide", student="1-1", score="1")["error"]
    assert agreed(visitor) == [20, 20, 15, 19, "missing"]


def test_an_undo_leaves_all_else_in_the_file_as_it_was(visitor, folder):
    typed = '# Mine\n[[override]]\nstudent = "1-1"  # Asked\nscore = 18\n'
    write(folder, {"overrides.toml": typed})
    visitor.edit("/review?about=1-2").press("not done")
    entry = visitor.fields("/grade", '"KeyU"')
    assert "Undone" in visitor.post("/undo", **entry)["said"]
    assert "no longer there" in visitor.post("/undo", **entry)["error"]
    text = (folder / "overrides.toml").read_text("utf-8")
    assert text.startswith(typed) and "\n# transcript = " in text
    assert agreed(visitor) == [18, *BEFORE[1:]]


def test_an_entry_that_cannot_be_undone_cleanly_is_left(visitor, folder):
    write(folder, {"overrides.toml": (typed := 'override = [{student = "1-1", score = 18}]\n')})
    assert "delete it in the file" in visitor.undo()["error"]
    assert (folder / "overrides.toml").read_text("utf-8") == typed


def test_a_file_is_given_set_aside_and_taken_back(visitor):
    send(visitor, "mine.txt", right("E"))
    visitor.answer(1, "mine.txt")
    assert visitor.grades()[4] == 20
    visitor.post("/decide", **visitor.fields("/student/1-5", "Set aside"))
    assert agreed(visitor)[4] == "missing"
    visitor.undo(), visitor.undo()
    assert "Whose file" in visitor.text("/review")


def test_work_newer_than_the_worksheet_asks_if_it_is_late(visitor):
    send(visitor, "Student A_501_assignsubmission_file/lab.txt", right("A again"))
    assert visitor.grades()[0] == "review"
    visitor.answer(2, "1-1")
    assert agreed(visitor)[0] == 18


def test_the_spot_is_marked_on_the_page_of_a_pdf(visitor):
    canvas = Canvas(stream := BytesIO(), pagesize=(600, 1000))
    canvas.setFont("Courier", 11)
    for k, line in enumerate(lines := SMUDGED.splitlines()):
        canvas.drawString(60, 950 - 20 * k, line)
    canvas.save()
    send(visitor, "1-5.pdf", stream.getvalue())
    page = visitor.text("/review?about=1-5")
    top, height = map(float, re.search(r'<rect.* y="(.*?)".* height="(.*?)"', page).groups())
    row = next(k for k, line in enumerate(lines) if "?" in line)
    assert top < (47 + 20 * row) / 1000 < top + height < top + 0.03
    boxes = visitor.get(re.search(r'"(/boxes/.*?)"', page)[1]).json
    line = re.search(r'data-line="(\d+)".*1O', page)[1]
    assert boxes[line][1] == pytest.approx(top, abs=0.01)
    assert visitor.get(re.search(r'"(/picture/.*?)"', page)[1]).mimetype == "image/jpeg"


def test_no_download_lags_behind_a_decision(visitor, tmp_path):
    visitor.edit("/review?about=1-2").press("It reads")
    write(tmp_path, {"up.csv": visitor.get("/download/moodle-worksheet.csv").data})
    assert [float(row["Grade"]) for row in uploaded(tmp_path / "up.csv")] == [100, 100, 95]
    reports = zipfile.ZipFile(BytesIO(visitor.get("/download/reports.zip").data)).namelist()
    assert [name[:4] for name in reports] == ["1-01", "1-02", "1-04"]


def test_a_preview_of_the_rubric_changes_nothing(visitor):
    form = {"cost-arithmetic": "20", "late_penalty": "10"}
    assert "would change: 1" in visitor.post("/return/preview", **form)["html"]
    assert agreed(visitor) == BEFORE
    visitor.post("/return/rubric", **form)
    assert agreed(visitor)[3] == 18


@pytest.mark.parametrize(
    ("address", "fields", "words"),
    [
        ("/decide", {"student": "1-1", "score": "ten"}, "not a number"),
        ("/decide", {"student": "1-1", "score": "21"}, "more than the maximum"),
        ("/decide", {"student": "1-1", "score": " ", "comment": ""}, "Nothing was typed"),
        ("/decide", {"student": "9-9", "score": "1"}, "no such"),
        ("/decide", {"student": "1-1", "mistake": "arithmetic"}, "say which part"),
        ("/decide", {"student": "1-1", "verdict": "right"}, "decides nothing"),
        ("/rename", {"student": "1-1", "name": " "}, "new name"),
        ("/grade", {}, "Choose the files"),
        ("/return/rubric", {"late_penalty": "200"}, "from 0 to 100"),
        ("/return/rubric", {"scale": "five"}, "least percent"),
    ],
)
def test_bad_input_gets_a_message_and_changes_nothing(visitor, folder, address, fields, words):
    error = visitor.post(address, **fields)["error"]
    assert words in error and "lp-grader-upload" not in error
    assert visitor.grades() == BEFORE and not (folder / "overrides.toml").exists()


def test_a_broken_file_of_decisions_is_named_in_the_page(visitor, folder):
    write(folder, {"overrides.toml": "[[override"})
    response = visitor.get("/review")
    assert response.status_code == 400 and "overrides.toml" in response.text


@pytest.mark.parametrize("lang", languages())
def test_every_page_in_every_language(visitor, lang):
    send(visitor, "mine.txt", right("E"))
    visitor.post("/language", lang=lang)
    visitor.post("/decide", student="1-4", score="3", comment="See me", late="True")
    questions = [f"/review?at={k}" for k in range(3)]
    students = [f"/student/1-{k}" for k in range(1, 6)] + ["/student/1-4/0", "/student/1-4/1"]
    for address in ("/set", "/grade", "/return", *questions, *students):
        assert f'<html lang="{lang}">' in visitor.text(address)


def test_a_course_of_the_first_release_opens_whole(visit, tmp_path):
    stored = next(Path(__file__).parents[2].glob("fixtures/format-1/**/variants.json")).parent
    visitor = visit(folder := shutil.copytree(stored, tmp_path / "old"))
    before = (folder / "graded/results.json").read_bytes()
    labels = re.findall(r'href="(/student/.*?)"', visitor.text("/grade"))
    for address in ("/set", "/review", "/return", *labels):
        visitor.text(address)
    assert labels and (folder / "graded/results.json").read_bytes() == before
    agreed(visitor)


def test_findings_are_typeset_and_what_they_quote_stays_text(visitor):
    work = right("E").replace("Answer: x1 = 21/5", "Answer: x1 = 4")
    send(visitor, "1-5.txt", work.replace("-1/10  3/10", "-1/10  <s>3").encode())
    shown = visitor.get("/student/1-5").text
    assert "<i>x</i>₁\xa0=\xa021/5" in shown
    assert "<s>" not in shown
