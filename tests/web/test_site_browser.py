"""The static site in a real Chromium, from a plain file server, under a sub-path."""

import base64
import io
import json
import shutil

import openpyxl
import pytest
from playwright.sync_api import expect

from grader.course.frozen import load_course
from grader.simulation.student import any_mistake, simulate
from grader.simulation.style import any_style
from grader.variants.dice import Dice
from grader.variants.loading import bundled
from grader.web.site import runtime
from tests.forms.filling import blank_book, fill, saved, worked
from tests.helpers import (
    generate,
    pdf_text,
    photo,
    saved_by_libreoffice,
    variants,
    word_report,
    work_of,
    write,
)
from tests.web.hosting import ASK, PYODIDE, build_site, hosted, pyodide_folder
from tests.web.student import Student, box, checked, part_of, watched

PATH = "~teacher/lab%202/"


@pytest.fixture(scope="module", autouse=True)
def pyodide():
    pyodide_folder()


@pytest.fixture(scope="module")
def site(browser, made_course, tmp_path_factory):
    out = tmp_path_factory.mktemp("host") / "~teacher" / "lab 2"
    assert build_site(made_course, out, PYODIDE).warnings == []
    return out


@pytest.fixture
def host(site):
    with hosted(site.parents[1]) as server:
        yield server
    assert [own for own in server.asked if not own.startswith(f"/{PATH}")] == []


@pytest.fixture
def page(browser, host):
    with watched(browser, host.address + PATH) as own:
        yield own


def workbook(text):
    book = openpyxl.Workbook()
    for i, line in enumerate(text.splitlines(), 1):
        for k, own in enumerate(line.split("\t"), 1):
            book.active.cell(i, k, own).data_type = "s"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def asked(page, files):
    sent = [[name, base64.b64encode(data).decode()] for name, data in files.items()]
    return page.evaluate(ASK, sent)[0]


def ten_works(task):
    """In every style, with up to two mistakes; as text, Word and Excel."""
    dice = Dice("site", str(task.exercises[0].problem))
    for k in range(10):
        plans = (sorted({any_mistake(task, dice) for _ in range(k % 3)}) for _ in range(50))
        work = next(filter(None, (simulate(task, dice, any_style(dice), own) for own in plans)))
        kind, make = [("docx", word_report), ("xlsx", workbook), ("txt", str.encode)][min(k % 5, 2)]
        yield f"робота {k}.{kind}", make(work.text)


@pytest.mark.parametrize(
    ("name", "settings", "lang"),
    [
        ("three-methods-fair", "", "en"),
        ("extremes", "", "uk"),
        ("production", 'layout = "costs"\ntheory.count = 3\n', "ru"),
        ("sensitivity", 'self_check = "tableau"\n', "en"),
        ("duality", "", "uk"),
    ],
)
def test_findings_equal_those_of_check(browser, tmp_path, run, name, settings, lang):
    """Ten simulated works for each of five assignments."""
    write(tmp_path, {"a.toml": settings + bundled()[name].read_text("utf-8")})
    generate(tmp_path / "a.toml", tmp_path / "c", groups=1, students=1, lang=lang)
    build_site(tmp_path / "c", tmp_path / "site", PYODIDE)
    course, (sheet,) = load_course(tmp_path / "c"), (tmp_path / "c").glob("handouts/*.xlsx")
    full_marks = []
    with hosted(tmp_path / "site") as server, watched(browser, server.address) as page:
        page.goto(f"{server.address}1-1.{lang}.html")
        for file, data in ten_works(course.paper(course.variants[0]).task()):
            work = write(tmp_path, {file: data}) / file
            native = json.loads(run("check", work, "--problem", sheet, "--json")[1])
            answer = asked(page, {file: data})
            assert {key: answer.get(key) for key in native} == native, file
            full_marks.append(native["score"] == native["max_score"])
    assert set(full_marks) == {True, False}


def test_an_answer_sheet_is_read_by_its_boxes(page, host, made_course):
    course = load_course(made_course)
    paper = course.paper(course.student("1-1"))
    book = blank_book(paper)
    page.goto(f"{host.address}{PATH}1-1.en.html")
    untouched = asked(page, {"1-1.xlsx": saved(book)})
    assert untouched["html"].count("Nothing is filled in") == 1
    fill(book, worked(paper.task()).transcript)
    assert asked(page, {"1-1.xlsx": saved(book)})["score"] == 30


def test_the_grid_is_typed_in_while_the_runtime_loads_and_is_then_marked(page, host, made_course):
    host.runtime_may_load.clear()
    page.goto(host.address + PATH)
    page.get_by_label("Number").fill("2")
    page.get_by_role("button", name="Show").click()
    part = part_of(page, 1)
    Student(page, variants(made_course)[1]["problem"]).solve(part, "big-m")
    slip = box(part, "tableaus.1.rows.2.rhs")
    right = slip.input_value()
    slip.fill("77")
    page.locator("#check").click()
    expect(page.get_by_role("status")).to_contain_text("Loading the checker")
    host.runtime_may_load.set()
    expect(page.get_by_role("status")).to_have_text("Score: 8.5 out of 30")
    expect(slip).to_have_attribute("aria-invalid", "true")
    before = list(host.asked)
    slip.fill(right)
    checked(page, "10")
    assert host.asked == before


def test_each_type_of_file_is_read_or_says_what_to_do(page, host, site, made_course, tmp_path):
    text = work_of(made_course, "1-1")
    write(tmp_path, {"a.docx": word_report(text), "b.xlsx": workbook(text)})
    (doc,) = saved_by_libreoffice([tmp_path / "a.docx"], "doc", tmp_path / "old")
    (xls,) = saved_by_libreoffice([tmp_path / "b.xlsx"], "xls", tmp_path / "old")
    pdf = site / "handouts" / "1-1.en.pdf"
    page.goto(f"{host.address}{PATH}1-1.en.html")
    for files, status in [
        (xls, "30 out of 30"),
        (doc, "Save it as .docx"),
        (tmp_path / "a.docx", "30 out of 30"),
        (write(tmp_path, {"c.jpg": photo()}) / "c.jpg", "Type your work in"),
        (pdf, "1-1.en.pdf could not be read: this page does not read PDF. Choose the Word"),
        ([tmp_path / "b.xlsx", pdf], "30 out of 30"),
    ]:
        page.locator("#files").set_input_files(files)
        expect(page.get_by_role("status")).to_contain_text(status)
    expect(page.locator("#file-result")).to_contain_text("does not read PDF")
    assert "<img" not in asked(page, {"<img>.pdf": pdf.read_bytes(), "a.txt": b"<img>"})["html"]


def test_seats_languages_and_handouts(page, host):
    page.goto(f"{host.address}{PATH}?group=1&number=03")
    box(part_of(page, 1), "tableaus.0.rows.0.rhs").fill("5")
    page.get_by_role("link", name="Українська").click()
    expect(page.get_by_role("button", name="Перевірити", exact=True)).to_be_visible()
    expect(box(part_of(page, 1), "tableaus.0.rows.0.rhs")).to_have_value("5")
    links = page.locator(".links a").evaluate_all("(all) => all.map((own) => own.href)")
    paper, sheet = (page.request.get(own).body() for own in links)
    assert "КН-21" in pdf_text(paper)
    assert openpyxl.load_workbook(io.BytesIO(sheet)).active["B4"].value == "3"
    page.locator("input[name=number]").fill("6")
    page.locator("form.fields button").click()
    expect(page.get_by_role("alert")).to_be_visible()
    expect(page.locator("#work")).to_have_count(0)
    expect(page.locator("input[name=number]")).to_have_value("6")


def test_the_runtime_comes_from_another_host(browser, made_course, tmp_path, monkeypatch):
    """A second server stands in for Pyodide's, whose address the npm package itself gives."""
    start, end = runtime.DISTRIBUTION.split(runtime.VERSION)
    loader = (PYODIDE / "pyodide.mjs").read_text("utf-8")
    assert loader.split(start + "${")[1].partition("}")[2].startswith(end)
    with hosted(PYODIDE) as other, hosted(tmp_path) as server:
        monkeypatch.setattr(runtime, "DISTRIBUTION", other.address)
        build_site(made_course, tmp_path)
        with watched(browser, server.address, other.address) as page:
            page.goto(f"{server.address}1-1.en.html")
            assert asked(page, {"a.txt": work_of(made_course, "1-1").encode()})["score"] == 30
    assert sorted(other.asked) == sorted(f"/{name}" for name in runtime.FILES)


def test_a_runtime_that_fails_to_load_is_reported_and_tried_again(
    browser, site, made_course, tmp_path
):
    copy = shutil.copytree(site, tmp_path / "site")
    work = {"a.txt": work_of(made_course, "1-1").encode()}
    with hosted(copy) as server, browser.new_page() as page:
        for name in (*runtime.FILES, "cut short"):
            if name in runtime.FILES:
                (copy / "runtime" / name).unlink()
            else:
                write(copy, {"runtime/pyodide.asm.wasm": b"\0asm"})
            page.goto(f"{server.address}1-1.en.html")
            assert "could not be loaded" in asked(page, work)["error"], name
            shutil.copytree(site / "runtime", copy / "runtime", dirs_exist_ok=True)
        assert asked(page, work)["score"] == 30


def test_a_check_that_runs_too_long_is_stopped_and_the_next_one_works(
    browser, made_course, tmp_path, monkeypatch
):
    monkeypatch.setattr("grader.web.site.pages.SECONDS_A_CHECK", 3600)
    build_site(made_course, tmp_path, PYODIDE)
    work = {"a.txt": work_of(made_course, "1-1").encode()}
    with hosted(tmp_path) as server, browser.new_page() as page:
        # The hour passes at once, the first time.
        page.add_init_script("""{
            const wait = setTimeout; let isFirst = true;
            window.setTimeout = (then, ms, ...rest) =>
                wait(then, ms === 3600000 && isFirst ? (isFirst = false, 0) : ms, ...rest);
        }""")
        page.goto(f"{server.address}1-1.en.html")
        assert "limit of 3600 seconds" in asked(page, work)["error"]
        assert asked(page, work)["score"] == 30
