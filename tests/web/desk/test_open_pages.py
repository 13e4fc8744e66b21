"""Pages that stay open while the course changes, or while another course is opened."""

import html
import re
import shutil
from io import BytesIO

import pytest
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from tests.course.terms import right
from tests.helpers import grade, snapshot, write
from tests.web.desk.classes import PROBLEM, download, sketch

STALE = "out of date"


def link(page, start):
    return html.unescape(re.search(f'"({start}.*?)"', page)[1])


@pytest.fixture
def two_courses(visit, folder, monkeypatch):
    """The desk of a folder with `c`, and `d` that is out of 100. Neither is open."""
    monkeypatch.chdir(write(folder.parent, {"r.toml": "rubric.total = 100"}))
    grade(shutil.copytree(folder, folder.parent / "d"), None, rubric="r.toml")
    return visit(None)


def test_each_page_stays_with_its_course(two_courses, folder):
    desk = two_courses
    desk.post("/set/open", name="c")
    page, shown = desk.get("/return").text, desk.frame("/grade")
    desk.post("/set/close")
    desk.post("/set/open", name="d")
    assert desk.get(link(page, "/download/gradebook.csv")).data == (
        (folder / "graded/gradebook.csv").read_bytes()
    )
    assert " / 20<" in desk.text(link(page, "/grade")) and " / 100<" in desk.text("/grade")
    assert "7 out of 20" in desk.post("/save", shown=shown, student="1-1", score="7")["said"]
    assert [own.parent.name for own in folder.parent.glob("*/overrides.toml")] == ["c"]


def test_a_desk_started_again_on_a_course_of_the_same_name_gives_nothing(visitor, visit, folder):
    address = link(visitor.get("/return").text, "/download/moodle-worksheet.csv")
    other = visit(shutil.copytree(folder, folder.parent / "spring" / folder.name))
    response = other.get(address)
    assert response.status_code == 400 and "another course" in response.text


def change_total(visitor, folder):
    grade(folder, None, rubric=write(folder.parent, {"r.toml": "rubric.total = 100"}) / "r.toml")


def send_new_work(visitor, folder):
    visitor.post("/grade", {"work": {"1-2.txt": right("B again")}})


def decide_elsewhere(visitor, folder):
    visitor.post("/save", student="1-2", score="3")


@pytest.mark.parametrize("meanwhile", [change_total, send_new_work, decide_elsewhere])
@pytest.mark.parametrize(
    ("page", "address", "fields"),
    [
        ("/student/1-2", "/save", {"student": "1-2", "score": "19"}),
        ("/review?about=1-2", "/decide", {"student": "1-2", "accept": "True"}),
        ("/student/1-2", "/rename", {"student": "1-2", "name": "Student Z"}),
        ("/return", "/return/rubric", {"late_penalty": "5"}),
    ],
)
def test_a_stale_page_changes_nothing(visitor, folder, meanwhile, page, address, fields):
    shown = visitor.frame(page)
    meanwhile(visitor, folder)
    before = snapshot(folder)
    assert STALE in visitor.post(address, shown=shown, **fields)["error"]
    assert snapshot(folder) == before
    assert "error" not in visitor.post(address, shown=visitor.frame(page), **fields)


def test_a_page_that_names_no_state_changes_nothing(visitor):
    shown = visitor.frame("/grade") | {"X-Desk-State": ""}
    assert STALE in visitor.post("/save", shown=shown, student="1-1", score="1")["error"]


def test_a_page_outlasts_what_does_not_touch_it(visitor):
    student, grades = visitor.frame("/student/1-4"), visitor.frame("/grade")
    visitor.get("/download/gradebook.csv")
    assert "error" not in visitor.post("/save", shown=grades, student="1-1", score="1")
    assert "error" not in visitor.post("/grade", {"work": {"1-5.txt": right("E")}}, shown=grades)
    assert "error" not in visitor.post("/save", shown=student, student="1-4", score="2")
    assert visitor.grades() == [1, "review", "review", 2, 20]


def test_save_saves_all_that_was_typed_or_nothing(visitor, folder):
    typed = {"student": "1-4", "score-1-graphical": "6", "comment": "See me"}
    assert "maximum" in visitor.post("/save", **typed, **{"score-1-simplex": "11"})["error"]
    assert not (folder / "overrides.toml").exists()
    visitor.post("/save", **typed, **{"score-1-simplex": "7,5"})
    student = visitor.state.sitting.now().results.students[3]
    assert (student.grade, student.comments) == (13.5, ["See me"])


def test_a_score_left_as_shown_is_saved_by_its_own_button_alone(visitor):
    shown = {"student": "1-3", "score-1-graphical": "2", "score-1-simplex": "10"}
    assert "Nothing was typed" in visitor.post("/save", **shown)["error"]
    visitor.post("/save", pressed="score-1-graphical", **shown)
    assert visitor.grades()[2] == 12


def test_the_folder_name_that_is_shown_is_used(visit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    desk = visit(None)
    form = {"source": "problem", "problem": PROBLEM, "part": "simplex", "students": "1"}
    for name, typed in (("lab-1", "lab-1"), ("lab-2", "")):
        assert f'name="folder" value="{name}"' in desk.text("/set")
        desk.post("/set/generate", folder=typed, title="Another title", **form)
        assert (tmp_path / name / "variants.json").exists()
        desk.post("/set/close")


@pytest.mark.parametrize("size", [10, len(download()) // 2])
def test_a_half_downloaded_zip_is_refused(visitor, folder, size):
    before = snapshot(folder)
    error = visitor.post("/grade", {"work": {"class.zip": download()[:size]}})["error"]
    assert error == "class.zip: this is not a folder or a whole zip; download it again"
    assert snapshot(folder) == before


def test_the_return_page_gives_moodles_safe_order(visitor):
    page = visitor.text("/return")
    assert page.index("upload the grading worksheet") < page.index("then upload the feedback")
    assert "modified more recently in Moodle" in page


def first_picture(visitor, name, data):
    visitor.post("/grade", {"work": {name: data}})
    return Image.open(BytesIO(visitor.get(link(visitor.get("/student/1-5").text, "/picture")).data))


def test_a_heic_photo_is_shown(visitor):
    pillow_heif = pytest.importorskip("pillow_heif")
    pillow_heif.from_pillow(Image.open(BytesIO(sketch()))).save(stream := BytesIO())
    assert first_picture(visitor, "1-5.heic", stream.getvalue()).size == (520, 400)


def test_what_was_typed_into_a_pdfs_form_is_shown(visitor):
    canvas = Canvas(stream := BytesIO(), pagesize=(300, 100))
    canvas.acroForm.textfield("x1 = 21/5", x=20, y=30, width=200, borderWidth=0, fontSize=20)
    canvas.showPage()
    canvas.save()
    darkest, _ = first_picture(visitor, "1-5.pdf", stream.getvalue()).convert("L").getextrema()
    assert darkest < 100
