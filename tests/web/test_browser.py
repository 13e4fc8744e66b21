"""The page in a real Chromium, against ``lp-grader serve``."""

import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import grader
from grader.render.documents.layouts import lay_out
from grader.render.output.terminal import typed
from grader.variants.loading import bundled
from grader.variants.theory import load_bank
from tests.helpers import by_label, generate, grade, variants, word_report, work_of, write


@contextmanager
def served(course):
    command = [sys.executable, "-m", "grader", "serve", course, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def address(made_course):
    with served(made_course) as own:
        yield own


@pytest.fixture
def page(browser, address):
    page, faults = browser.new_page(), []
    page.on("pageerror", lambda own: faults.append(own))
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on(
        "request",
        lambda request: request.url.startswith((address, "blob:")) or faults.append(request.url),
    )
    page.goto(address)
    page.get_by_label("Number").fill("1")
    page.get_by_role("button", name="Show").click()
    page.locator(".form").first.wait_for()
    yield page
    page.close()
    assert faults == []


def paste(target, rows):
    script = """(input, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        const options = { clipboardData, bubbles: true, cancelable: true };
        input.dispatchEvent(new ClipboardEvent("paste", options));
    }"""
    target.evaluate(script, "\r\n".join(map("\t".join, rows)) + "\r\n")


def cell(table, row, column):
    return table.locator("tr").nth(row).locator("td").nth(column).locator("input")


def type_solution(page, problem):
    for part, method in zip(
        page.locator(".part").all(), ("graphical", "big-m", "two-phase"), strict=True
    ):
        own = grader.solve(problem, method).to_json()
        if method == "graphical":
            paste(
                cell(part.locator("table").first, 1, 1),
                [[*v["point"], v["objective"]] for v in own["vertices"]],
            )
        for at, tableau in enumerate(own["tableaus"]):
            if at:
                part.get_by_role("button", name="Add the next tableau").click()
            table, gap = part.locator("table").nth(at), [""] * (8 - len(tableau["columns"]))
            if not at or len(gap) > 1:
                paste(cell(table, 0, 3), [tableau["columns"][2:] + gap])
            rows = zip(
                ["z", *tableau["basis"]], [tableau["objective_row"], *tableau["rows"]], strict=True
            )
            paste(cell(table, 1, 0), [[label, *row[:-1], *gap, row[-1]] for label, row in rows])
        paste(
            cell(part.locator("table").last, 1, 1),
            [[text] for text in (*own["values"].values(), own["objective"])],
        )


def checked(page, score):
    page.get_by_role("button", name="Check").click()
    expect(page.get_by_role("status")).to_have_text(f"Score: {score} out of 30")


def test_a_slip_is_marked_mended_kept_and_downloaded(page, course, tmp_path):
    type_solution(page, variants(course)[0]["problem"])
    slip = cell(page.locator(".part").nth(1).locator("table").nth(1), 3, 9)
    right = slip.input_value()
    slip.fill("77")
    checked(page, "28.5")
    expect(slip).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#grid td.error")).to_have_count(1)
    expect(page.locator("#result .box")).to_contain_text("77 does not follow")

    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    assert download.value.suggested_filename == "1-1.json"
    download.value.save_as(tmp_path / "in" / "renamed.json")
    assert by_label(grade(course, tmp_path / "in"))["1-1"]["grade"] == 28.5

    page.reload()
    expect(slip).to_have_value("77")
    slip.fill(right)
    checked(page, "30")
    expect(page.locator("#grid td.error")).to_have_count(0)


def test_the_page_typesets_its_names_and_fits_a_phone(page):
    part = page.locator(".part").first
    expect(part.locator("tr").first).to_have_text("Vertexx₁x₂z")
    expect(part.locator("svg")).to_contain_text("x₂")
    page.set_viewport_size({"width": 340, "height": 700})
    page.locator("input[value=file]").check()
    assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_the_grid_works_from_the_keyboard_and_readies_the_next_tableau(page):
    part = page.locator(".part").nth(1)
    first = part.locator("table").first
    cell(first, 0, 3).click()
    for key in (
        "s",
        "1",
        "Enter",
        "M",
        "ArrowDown",
        "ArrowLeft",
        "1",
        "/",
        "2",
        "Shift+Tab",
        "ArrowLeft",
        "R",
        "1",
    ):
        page.keyboard.press(key)
    assert [cell(first, *at).input_value() for at in ((1, 3), (2, 2), (2, 0))] == ["M", "1/2", "R1"]
    expect(cell(first, 2, 3)).to_have_accessible_name("Tableau 1, row R1, column s1")
    part.get_by_role("button", name="Add the next tableau").click()
    second = part.locator("table").nth(1)
    assert [cell(second, *at).input_value() for at in ((0, 3), (2, 0), (2, 2))] == ["s1", "R1", ""]


def test_vertices_are_plotted_as_they_are_typed(page):
    paste(cell(page.locator("table.form").first, 1, 1), [["1", "2,5"], ["7/2", "0"]])
    expect(
        page.get_by_role("img", name="Your vertices: A (1; 2,5), B (7/2; 0)").locator("circle")
    ).to_have_count(2)


def test_a_docx_is_uploaded_and_text_is_pasted(page, course, tmp_path):
    (tmp_path / "звіт.docx").write_bytes(word_report(work_of(course, "1-1")))
    page.get_by_label("Send a file").check()
    page.locator("#files").set_input_files(tmp_path / "звіт.docx")
    checked(page, "30")
    page.get_by_label("Paste text").check()
    page.locator("#pasted").fill(work_of(course, "1-1", [("big-m", "objective-sign")]))
    checked(page, "29")


def test_a_phone_needs_no_sideways_scrolling_and_a_draft_outlives_a_change_of_language(page):
    page.set_viewport_size({"width": 360, "height": 700})
    cell(page.locator("table.form").first, 1, 1).fill("5")
    page.get_by_role("link", name="Українська").click()
    expect(page.get_by_role("button", name="Перевірити")).to_be_visible()
    expect(cell(page.locator("table.form").first, 1, 1)).to_have_value("5")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_a_word_problem_in_the_costs_layout_with_theory(browser, tmp_path):
    text = 'layout = "costs"\ntheory.count = 2\n' + bundled()["production"].read_text("utf-8")
    generate(write(tmp_path, {"a.toml": text}) / "a.toml", tmp_path / "c", groups=1, students=1)
    (own,) = variants(tmp_path / "c")
    solution = grader.solve(own["problem"], "simplex", layout="costs")
    with served(tmp_path / "c") as address, browser.new_page() as page:
        page.goto(f"{address}?group=1&number=1")
        page.locator(".form").first.wait_for()
        model, simplex, prices, theory = page.locator(".part").all()
        paste(model.locator("input").first, [[line] for line in own["problem"].splitlines()])
        for at in range(len(solution.run.steps)):
            if at:
                simplex.get_by_role("button", name="Add the next tableau").click()
            rows = [
                [typed(c.text) for c in row[:8]]
                for row in lay_out(solution.run, at, "costs", "en").rows
            ]
            table = simplex.locator("table").nth(at)
            paste(cell(table, 0, 3), [row[3:] for row in rows[:2]])
            paste(cell(table, 2, 0), rows[2:])
        for k, price in enumerate(solution.sensitivity.shadow_prices):
            prices.locator("select").nth(k).select_option("scarce" if price else "not scarce")
            prices.locator("input").nth(k).fill(str(price))
        for k, name in enumerate(own["theory"]):
            theory.locator("select").nth(k).select_option(str(load_bank()[name].true).lower())
        checked(page, "30")
        cell(simplex.locator("table").first, 2, 0).fill("99")
        checked(page, "29.5")
        expect(page.locator("#grid td.error input")).to_have_value("99")
