"""The desk in a real browser, against ``lp-grader desk``."""

import re
import shutil
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.course.terms import TABLEAUS, grades, right, uploaded
from tests.helpers import generate, grade, write
from tests.web.desk.browsing import looked_at, press, settled
from tests.web.desk.classes import PROBLEM, ROSTER, SMUDGED, download, worksheet


def saved(page, name, folder):
    with page.expect_download() as pending:
        page.get_by_role("link", name=name).click()
    return shutil.copy(pending.value.path(), folder / pending.value.suggested_filename)


def set_the_course(page, given):
    page.get_by_label("My own problem").check()
    page.locator("[name=problem]").fill(PROBLEM.replace("<= 17", "<= ?"))
    for part in ("Big-M method", "Two-phase method"):
        page.get_by_role("checkbox", name=part).uncheck()
    page.get_by_role("checkbox", name="Simplex method", exact=True).check()
    page.get_by_label("Title").fill("Lab 1")
    page.locator("[name=roster]").set_input_files(given / "roster.csv")
    page.get_by_role("button", name="See samples").click()
    expect(page.get_by_role("alert")).to_contain_text("line 3")
    expect(page.get_by_label("Title")).to_have_value("Lab 1")
    page.locator("[name=problem]").fill(PROBLEM)
    page.get_by_role("button", name="See samples").click()
    expect(page.locator(".paper").first).to_contain_text("Student A")
    looked_at(page, "set")
    page.get_by_role("button", name="Generate these").click()
    expect(page.locator("#said")).to_contain_text("Students: 5")
    looked_at(page, "course")


def test_from_no_course_to_the_moodle_upload(desk, tmp_path):
    files = {"roster.csv": ROSTER, "all.zip": download(), "sheet.csv": worksheet()}
    given, course = write(tmp_path / "in", files | {"mine.txt": right("E")}), tmp_path / "lab-1"
    with desk() as page:
        expect(page).not_to_have_url(re.compile("token"))
        assert page.reload().ok
        looked_at(page, "empty")
        set_the_course(page, given)
        assert len(zipfile.ZipFile(saved(page, "Papers and answer", given)).namelist()) == 10
        page.get_by_role("link", name="Grade the work").click()
        settled(page)
        sent = [given / name for name in ("all.zip", "sheet.csv", "mine.txt")]
        page.locator("[name=work]").set_input_files(sent)
        expect(page.get_by_role("link", name="Answer the questions (3)")).to_be_visible()
        looked_at(page, "grade")
        press(page, "r")
        looked_at(page, "file")
        press(page, "1", "Student E: 20 out of 20.")
        expect(page.locator(".sheet .spot")).to_have_text("3/1O?")
        expect(page.locator(".asked")).to_contain_text("It reads 3/10")
        looked_at(page, "cell")
        press(page, "1", "Student B: 18.5 out of 20.")
        expect(page.locator(".ask")).to_contain_text("Student C")

    with desk("lab-1") as page:
        expect(page.get_by_role("row", name="Student B")).to_contain_text("18.5")
        press(page, "r")
        press(page, "u", "Undone")
        expect(page.locator(".ask")).to_contain_text("Student B")
        press(page, "e")
        page.keyboard.type("3/10")
        press(page, "Control+Enter", "Student B: 20 out of 20.")
        expect(page.locator(".due[open] svg")).to_be_visible()
        expect(page.locator("figure.spot img")).to_have_js_property("naturalWidth", 520)
        looked_at(page, "drawing")
        press(page, "3", "Student C: 14 out of 20.")
        looked_at(page, "reviewed")
        press(page, "r")
        expect(page.locator("#said")).to_contain_text("all your decisions")
        page.get_by_label("arithmetic").fill("10")
        page.get_by_role("button", name="See whose grade moves").click()
        expect(page.locator("#changes tbody tr")).to_have_text(
            ["1-4 Student D18.519the rubric changed"]
        )
        looked_at(page, "return")
        page.get_by_role("button", name="Apply this rubric").click()
        expect(page.locator("#said")).to_contain_text("Grades that moved: 1")
        upload = uploaded(Path(saved(page, "Grading worksheet", given)))
        assert len(zipfile.ZipFile(saved(page, "Feedback files", given)).namelist()) == 5

    assert [float(row["Grade"]) for row in upload] == [100, 100, 70, 95, 100]
    shutil.rmtree(course / ".cache")
    again = grade(course, None)
    assert (grades(again), again.changes, again.marked) == ([20, 20, 14, 19, 20], (), 5)
    assert uploaded(course / "graded/moodle-worksheet.csv") == upload


def test_the_class_and_a_whole_work(desk, tmp_path):
    assignment = f'[[problems]]\nparts = ["simplex"]\ntext = """{PROBLEM}"""'
    slip = TABLEAUS.replace("-1/10  3/10", "-1/10  7/10")
    works = {"in/1-1.txt": TABLEAUS, "in/1-2.txt": slip, "in/1-3.txt": SMUDGED}
    write(tmp_path, {"a.toml": assignment, "r.csv": ROSTER, **works})
    generate(tmp_path / "a.toml", tmp_path / "c", roster=tmp_path / "r.csv")
    grade(tmp_path / "c", tmp_path / "in")
    with desk("c") as page:
        seats = page.locator("#class tbody td:first-child")
        page.get_by_role("button", name="Name").click()
        page.get_by_role("button", name="Name").click()
        expect(seats).to_have_text(["1-5", "1-4", "1-3", "1-2", "1-1"])
        page.get_by_label("No work").check()
        expect(seats).to_have_text(["1-5", "1-4"])
        page.get_by_label("All").check()
        press(page, "/")
        page.keyboard.type("student b")
        expect(seats).to_have_text(["1-2"])
        press(page, "Enter")
        expect(page.locator(".sheet td.spot")).to_have_text("7/10")
        looked_at(page, "student")
        press(page, "e")
        page.get_by_role("button", name="Drop tableau 3").click()
        press(page, "Control+Enter", "out of 10.")
        press(page, "o")
        expect(page.locator(".side")).to_contain_text("The work stops while")
        press(page, "u", "Student B: 8.5 out of 10.")
        page.get_by_label("Comment for the student").fill("Not sent yet")
        page.get_by_role("button", name="Waive").click()
        expect(page.locator("#said")).to_contain_text("10 out of 10.")
        expect(page.get_by_label("Comment for the student")).to_have_value("Not sent yet")
        press(page, "s")
        page.keyboard.type("11")
        press(page, "Tab")
        page.keyboard.type("<b>Good</b>")
        press(page, "Enter")
        expect(page.get_by_role("alert")).to_contain_text("more than the maximum")
        page.get_by_label("Total").fill("9,5")
        press(page, "Enter", "9.5 out of 10.")
        expect(page.locator(".side")).to_contain_text("<b>Good</b>")
        page.get_by_label("Language").select_option("uk")
        expect(page.get_by_role("heading", name="Ваші рішення")).to_be_visible()
        looked_at(page, "student-uk")
    assert grades(grade(tmp_path / "c", None)) == [10, 9.5, "review", "missing", "missing"]
