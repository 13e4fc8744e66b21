"""The editor beside a student's file, in a real browser."""

from io import BytesIO

import pytest
from playwright.sync_api import expect
from reportlab.pdfgen.canvas import Canvas

from tests.course.terms import TABLEAUS, grades
from tests.helpers import generate, grade, write
from tests.web.desk.browsing import looked_at, press, settled
from tests.web.desk.classes import PROBLEM


@pytest.fixture
def opened(tmp_path):
    """Makes a course of one student, and gives its name."""

    def make(name, work, parts=("simplex",), more=""):
        assignment = f'[[problems]]\nparts = {list(parts)}\ntext = """{PROBLEM}"""\n{more}'
        write(tmp_path, {"a.toml": assignment, f"in/{name}": work})
        generate(tmp_path / "a.toml", tmp_path / "c", groups=1, students=1)
        grade(tmp_path / "c", tmp_path / "in")
        return "c"

    return make


def enter(page):
    page.locator("#class tbody a").first.click()
    press(page, "e")
    expect(page.locator("#editor")).to_be_visible()


def at(page, path):
    return page.locator(f'[data-path="{path}"]')


def scores(page, score):
    settled(page)
    expect(page.locator("#marks-now .total")).to_have_text(f"{score} / 10")


def test_cells_are_tied_to_their_places_and_marked_as_they_change(desk, opened, tmp_path):
    with desk(opened("1-1.txt", TABLEAUS)) as page:
        enter(page)
        page.locator(".sheet td", has_text="32/3").click()
        expect(page.locator(".editor .lit")).to_have_value("32/3")
        press(page, "Enter"), press(page, "ArrowUp"), press(page, "ArrowLeft")
        expect(at(page, "tableaus.1.rows.0.cells.3")).to_be_focused()
        press(page, "ArrowLeft")
        expect(page.locator(".sheet .lit")).to_have_text("1/3")
        page.keyboard.type("<img src=x>")
        scores(page, 8.5)
        assert "img" in page.locator("#marks-now").inner_text()
        expect(page.locator(".transcribed img")).to_have_count(0)
        expect(at(page, "tableaus.1.rows.0.cells.2")).to_have_attribute("data-mark", "error")
        looked_at(page, "editor")
        press(page, "Escape"), press(page, "o"), press(page, "e")
        scores(page, 8.5)
        assert not (tmp_path / "c/overrides.toml").exists()
        page.get_by_role("button", name="Discard changes").click()
        scores(page, 10)
        press(page, "m")
        page.get_by_label("Add a mistake").select_option("stale-label")
        page.get_by_role("button", name="Charge", exact=True).click()
        scores(page, 9.5)
    assert grades(grade(tmp_path / "c", None)) == [9.5]


def test_roles_and_order_change_the_marks(desk, opened, tmp_path):
    with desk(opened("1-1.txt", TABLEAUS)) as page:
        enter(page)
        second = page.get_by_role("group", name="Tableau 2")
        second.get_by_label("Role of row 1").select_option("ignore")
        expect(page.locator("#marks-now")).to_contain_text("no objective row")
        second.get_by_label("Role of row 1").select_option("objective")
        second.get_by_label("Role of column 5").select_option("RHS")
        expect(second.get_by_label("Role of column 6")).to_have_value("ignore")
        expect(page.locator("#marks-now .error").first).to_be_visible()
        second.get_by_label("Role of column 5").select_option("var.")
        second.get_by_label("Role of column 6").select_option("RHS")
        scores(page, 10)
        page.get_by_label("Move tableau 3 up").click()
        expect(page.locator("#marks-now")).to_contain_text("more than one pivot")
        page.get_by_label("Move tableau 2 down").click()
        second.get_by_role("button", name="Transpose").click()
        expect(at(page, "tableaus.1.columns.1")).to_have_value("x4")
        second.get_by_role("button", name="Transpose").click()
        scores(page, 10)
        for row in (2, 3):
            second.get_by_label(f"Role of row {row}").select_option("objective")
        expect(page.locator("#fault")).to_contain_text("tableaus[1].objective")
        press(page, "Control+Enter")
        expect(page.locator("#error")).to_contain_text("more than 2")
        for row in (2, 3):
            second.get_by_label(f"Role of row {row}").select_option("constraint")
        press(page, "Control+Enter", "10 out of 10.")
    assert grades(grade(tmp_path / "c", None)) == [10]


def test_a_table_is_taken_with_the_keyboard(desk, opened):
    with desk(opened("1-1.txt", TABLEAUS)) as page:
        enter(page)
        page.get_by_label("Drop tableau 1").click()
        expect(page.locator("#marks-now")).to_contain_text("starts midway")
        for key in ("Escape", "ArrowDown", "ArrowDown", "a"):
            press(page, key)
        expect(at(page, "tableaus.0.rows.0.rhs")).to_have_value("19")
        press(page, "1", "10 out of 10.")


def test_a_line_of_a_pdf_lights_up_on_its_page(desk, opened):
    canvas = Canvas(stream := BytesIO(), pagesize=(400, 500))
    canvas.setFont("Courier", 11)
    for k, line in enumerate(TABLEAUS.splitlines()):
        canvas.drawString(40, 470 - 20 * k, line)
    canvas.save()
    with desk(opened("1-1.pdf", stream.getvalue())) as page:
        enter(page)
        at(page, "tableaus.1.rows.1.rhs").focus()
        box = page.locator(".page rect.lit")
        assert float(box.get_attribute("y")) == pytest.approx((22 + 20 * 10) / 500, abs=0.02)
        box.click()
        expect(page.locator(".editor .lit")).to_have_attribute(
            "data-path", "tableaus.1.rows.1.label"
        )


def test_every_other_kind_of_part_is_edited(desk, opened, tmp_path):
    parts = ("graphical", "dual", "prices", "ranges")
    edits = {
        "Graphical method": ("Point, coordinate 1", "1", "is no corner"),
        "Dual problem": ("The objective, then", "min w = 19y1 + 17y2\n3y1 + y2 >= 5", "is missing"),
        "Resources and shadow prices": ("shadow price", "77", "not the shadow price"),
        "Sensitivity ranges": ("from", "-77", "not the range"),
    }
    with desk(opened("1-1.txt", "Notes", parts)) as page:
        enter(page)
        for name, (label, text, charge) in edits.items():
            if name != "Graphical method":
                page.get_by_role("link", name=name).click()
            press(page, "f")
            scores(page, 10)
            page.locator("#editor").get_by_role("textbox", name=label).first.fill(text)
            expect(page.locator("#marks-now")).to_contain_text(charge)
            looked_at(page, name)
            press(page, "Control+Enter", "out of 40")
    marked = grade(tmp_path / "c", None).to_json()["students"][0]
    assert marked["status"] == "graded" and all(0 < own["score"] < 10 for own in marked["parts"])


def test_equations_and_verdicts_are_typed_in(desk, opened):
    with desk(opened("1-1.txt", TABLEAUS, more="[theory]\ncount = 1")) as page:
        enter(page)
        page.get_by_label("Drop tableau 3").click()
        page.get_by_role("button", name="+ Equations").click()
        page.keyboard.type("x1 = 21/5 - 2/5 x3 + 1/5 x4\nx2 = 16/5 + 1/10 x3 - 3/10 x4\n")
        page.keyboard.type("z = 169/5 - 8/5 x3 - 1/5 x4")
        press(page, "Control+Enter", "10 out of 20")
        page.get_by_role("link", name="Theory").click()
        page.get_by_label("Add: Verdicts").click()
        totals = set()
        for verdict in ("true", "false"):
            page.get_by_label("What it is called").select_option(verdict)
            settled(page)
            totals.add(page.locator("#marks-now .total").inner_text())
        assert totals == {"0 / 10", "10 / 10"}
