"""The student's page in a real Chromium, against ``lp-grader serve``."""

import json

import pytest
from playwright.sync_api import expect

import grader
from grader.variants.loading import bundled
from grader.variants.theory import load_bank
from tests.helpers import generate, variants, word_report, work_of, write
from tests.web.student import PHONE, Student, box, checked, part_of, served, watched


@pytest.fixture(scope="module")
def address(made_course):
    with served(made_course) as own:
        yield own


@pytest.fixture
def page(browser, address):
    with watched(browser, address) as own:
        own.goto(f"{address}?group=1&number=1")
        yield own


@pytest.fixture
def problem(made_course):
    return variants(made_course)[0]["problem"]


def begun(page, problem, phone=False):
    """A student with a right first Big-M tableau, their part, and all its tableaus."""
    student, part = Student(page, problem, phone), part_of(page, 1)
    tableaus = grader.solve(problem, "big-m").to_json()["tableaus"]
    student.start(part, tableaus[0])
    return student, part, tableaus


def one_student(tmp_path, name, settings="", rubric=""):
    text = settings + bundled()[name].read_text("utf-8").replace('layout = "full"', "")
    text = text.replace("[rubric]", f"[rubric]\n{rubric}")
    generate(write(tmp_path, {"a.toml": text}) / "a.toml", tmp_path / "c", groups=1, students=1)
    return tmp_path / "c"


def paste(target, rows):
    script = """(input, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        const options = { clipboardData, bubbles: true, cancelable: true };
        input.dispatchEvent(new ClipboardEvent("paste", options));
    }"""
    target.evaluate(script, "\r\n".join(map("\t".join, rows)) + "\r\n")


def test_a_right_first_tableau_is_right_so_far_until_it_is_edited(page, problem):
    _, part, _ = begun(page, problem)
    expect(page.locator("#status")).to_have_text("Right so far.")
    expect(part).to_have_attribute("data-state", "so-far")
    box(part, "tableaus.0.rows.0.rhs").fill("1")
    expect(page.locator("#status")).to_be_empty()
    expect(part.locator(".state")).to_be_empty()
    expect(page.locator("#report")).to_be_hidden()


def test_the_next_tableau_has_its_labels_and_units_and_the_pivot_stays_lit(page, problem):
    student, part, (first, second, *_) = begun(page, problem)
    (row,) = (i for i, name in enumerate(second["basis"]) if name != first["basis"][i])
    column = first["columns"].index(second["basis"][row])
    student.press("Enter")
    box(part, f"tableaus.0.rows.{row}.cells.{column}").click()
    expect(box(part, f"tableaus.1.rows.{row}.label")).to_have_value(second["basis"][row])
    units = [box(part, f"tableaus.1.rows.{i}.cells.{column}").input_value() for i in range(3)]
    assert units == ["1" if i == row else "0" for i in range(3)]
    assert box(part, f"tableaus.1.rows.{row}.rhs").input_value() == ""
    assert student.focus.startswith(f"tableaus.1.rows.{row}.")
    expect(part.locator(".is-pivot input")).to_have_value(first["rows"][row][column])
    box(part, f"tableaus.1.rows.{(row + 1) % 3}.rhs").focus()
    expect(part.locator(".tableau").first.locator(".is-used")).to_have_count(3)


def test_a_wrong_pivot_is_told_before_any_arithmetic(page, problem):
    student, part, (first, second, *_) = begun(page, problem)
    column = first["columns"].index(({*second["basis"]} - {*first["basis"]}).pop())
    ratios = [row[-1] and json.loads(row[-1]) / json.loads(row[column]) for row in first["rows"]]
    wrong = f"tableaus.0.rows.{ratios.index(max(ratios))}.cells.{column}"
    student.press("Enter")
    box(part, wrong).click()
    expect(box(part, wrong)).to_have_attribute("data-mark", "error")


def test_help_comes_in_steps_beside_the_cell_and_the_page_does_not_jump(page, problem):
    student, part, tableaus = begun(page, problem)
    student.go_on(part, 1, *tableaus[:2])
    slip, right = box(part, "tableaus.1.rows.2.rhs"), tableaus[1]["rows"][2][-1]
    slip.fill("777")
    below = box(part_of(page, 2), "tableaus.0.rows.0.label")
    below.evaluate("(own) => { own.scrollIntoView({block: 'center'}); own.focus(); }")
    before = below.bounding_box()["y"]
    page.keyboard.press("Control+Enter")
    expect(slip).to_have_attribute("aria-invalid", "true")
    assert abs(below.bounding_box()["y"] - before) < 2
    advice = part.locator('[data-path="tableaus.1"] + .advice')
    for shown in (1, 2):
        expect(advice.locator("p")).to_have_count(shown)
        advice.get_by_role("button").click()
    expect(advice.locator("p").last).to_contain_text("= ?")
    assert f"= {right}" not in advice.inner_text()


def test_undo_takes_back_a_box_at_a_time_and_outlives_a_reload(page, problem):
    student, part, tableaus = begun(page, problem)
    student.go_on(part, 1, *tableaus[:2])
    part.get_by_role("button", name="Remove this tableau").click()
    expect(part.locator(".tableau")).to_have_count(1)
    page.reload()
    page.get_by_role("button", name="Undo").click()
    last = box(part, "tableaus.1.objective.0.rhs")
    expect(last).to_have_value(tableaus[1]["objective_row"][-1])
    page.keyboard.press("Control+z")
    expect(last).to_have_value("")
    page.keyboard.press("Control+y")
    expect(last).to_have_value(tableaus[1]["objective_row"][-1])


def test_columns_are_named_renamed_and_filled_from_a_spreadsheet(page):
    part = part_of(page, 1)
    box(part, "tableaus.0.spare").fill("s1, s2")
    page.keyboard.press("Enter")
    expect(box(part, "tableaus.0.columns.3")).to_have_value("s2")
    paste(box(part, "tableaus.0.rows.0.label"), [["s2", "1", "2", "3", "4", "5"], ["a", "-M"]])
    expect(box(part, "tableaus.0.rows.0.rhs")).to_have_value("5")
    expect(box(part, "tableaus.0.rows.1.cells.0")).to_have_value("-M")
    box(part, "tableaus.0.columns.3").fill("<b>")
    page.keyboard.press("ArrowDown")
    expect(box(part, "tableaus.0.rows.0.label")).to_have_value("<b>")


def test_the_saved_file_is_readable_and_opens_on_another_device(
    page, browser, address, problem, tmp_path
):
    _, part, (first, *_) = begun(page, problem)
    box(part, "tableaus.0.rows.0.ratio").fill("</script><img src=x>")
    with page.expect_download() as download:
        page.keyboard.press("Control+s")
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)
    with watched(browser, address, "file:") as other:
        other.goto(saved.as_uri())
        expect(other.locator(".tableau").first).to_contain_text(first["objective_row"][-1])
        expect(other.locator("img, input, button")).to_have_count(0)
        other.goto(f"{address}?group=1&number=2")
        other.locator("#files").set_input_files(saved)
        expect(other.locator("#status")).to_contain_text("group 1, number 1")
        other.goto(f"{address}?group=1&number=1")
        other.locator("#files").set_input_files(saved)
        expect(box(part_of(other, 1), "tableaus.0.rows.0.rhs")).to_have_value(first["rows"][0][-1])


def test_a_damaged_file_changes_nothing(page, tmp_path):
    own = box(part_of(page, 1), "tableaus.0.rows.0.rhs")
    own.fill("5")
    parts = [{"part": "big-m", "tableaus": [{"columns": 7, "rows": [{}]}]}]
    write(tmp_path, {"a.json": json.dumps({"transcript": 1, "parts": parts})})
    page.locator("#files").set_input_files(tmp_path / "a.json")
    expect(page.locator("#status")).to_contain_text("damaged")
    expect(own).to_have_value("5")


def test_a_word_file_is_checked_shown_as_it_was_read_and_mended(page, made_course, tmp_path):
    work = work_of(made_course, "1-1", [("big-m", "objective-sign")])
    write(tmp_path, {"звіт.docx": word_report(work)})
    page.locator("#files").set_input_files(tmp_path / "звіт.docx")
    expect(page.locator("#status")).to_have_text("Your file. Score: 29 out of 30")
    page.locator("#mend").click()
    expect(page.locator("#status")).to_have_text("Score: 29 out of 30")
    value = box(part_of(page, 1), "answer.given").locator("input").last
    value.fill(value.input_value().lstrip("-"))
    checked(page, "30")
    part_of(page, 1).get_by_role("button", name="Change what rows and columns are").click()
    expect(part_of(page, 1).get_by_label("Role of row 1").first).to_be_visible()
    checked(page, "30")


def test_a_draft_of_the_earlier_page_comes_back_as_text(page, made_course):
    name = json.loads(page.locator("#data").text_content())["draft"]
    earlier = {"text": work_of(made_course, "1-1"), "parts": [[[["z", "-7", None]]]]}
    script = "([key, value]) => localStorage.setItem(key, value)"
    page.evaluate(script, [f"lp-grader:{name}", json.dumps(earlier)])
    page.reload()
    assert page.locator("#pasted").input_value().endswith("z\t-7\t")
    page.get_by_role("button", name="Check this text").click()
    expect(page.locator("#status")).to_contain_text("30 out of 30")


def test_on_a_phone_labels_and_right_hand_sides_stay_in_view(browser, address, problem):
    with watched(browser, address, **PHONE) as page:
        page.goto(f"{address}?group=1&number=1")
        _, part, _ = begun(page, problem, phone=True)
        scroller = part.locator(".tableau-scroll")
        assert scroller.evaluate("(own) => own.scrollWidth > own.clientWidth")
        for offset in (0, 60, 1000):
            scroller.evaluate("(own, offset) => own.scrollLeft = offset", offset)
            for slot in ("label", "rhs"):
                own = box(part, f"tableaus.0.rows.0.{slot}").bounding_box()
                assert 0 <= own["x"] <= 390 - own["width"]
        page.get_by_role("button", name="Problem", exact=True).tap()
        expect(page.get_by_role("dialog")).to_contain_text("min")
        page.get_by_role("button", name="Close").tap()
        page.get_by_role("link", name="Українська").click()
        expect(box(part, "tableaus.0.rows.0.label")).not_to_have_value("")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390


@pytest.mark.parametrize("layout", ["costs", "costs-m-row", "condensed", "dantzig", "equations"])
def test_each_layout_is_worked_through(browser, tmp_path, layout):
    course = one_student(tmp_path, "three-methods-fair", f'layout = "{layout}"\n')
    with served(course) as address, watched(browser, address) as page:
        page.goto(f"{address}?group=1&number=1")
        student = Student(page, variants(course)[0]["problem"], layout=layout)
        student.solve(part_of(page, 1), "big-m")
        student.solve(part_of(page, 2), "two-phase")
        checked(page, "20")


def test_a_word_problem_with_prices_and_theory(browser, tmp_path):
    course = one_student(tmp_path, "production", "theory.count = 2\n")
    (own,) = variants(course)
    with served(course) as address, watched(browser, address) as page:
        page.goto(f"{address}?group=1&number=1")
        model, simplex, prices, theory = (part_of(page, k) for k in range(4))
        model.locator("textarea").fill(own["problem"])
        Student(page, own["problem"]).solve(simplex, "simplex")
        for k, price in enumerate(grader.solve(own["problem"]).sensitivity.shadow_prices):
            prices.locator("select").nth(k).select_option("scarce" if price else "not scarce")
            prices.locator("input").nth(k).fill(str(price))
        for k, name in enumerate(own["theory"]):
            theory.locator("select").nth(k).select_option(str(load_bank()[name].true).lower())
        checked(page, "30")
        prices.locator("input").last.fill("99")
        page.locator("#check").click()
        expect(prices.locator("[data-mark=error] input")).to_have_value("99")


def test_the_page_does_the_arithmetic_if_the_instructor_says_so(browser, tmp_path):
    course = one_student(tmp_path, "three-methods-fair", rubric="page_arithmetic = true")
    with served(course) as address, watched(browser, address) as page:
        page.goto(f"{address}?group=1&number=1")
        student, part, tableaus = begun(page, variants(course)[0]["problem"])
        keys = student.keys
        for at in range(1, len(tableaus)):
            student.go_on(part, at, *tableaus[at - 1 : at + 1])
        assert student.keys == keys
        student.answer(part, grader.solve(student.problem).to_json())
        checked(page, "10")
