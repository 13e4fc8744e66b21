"""The page's grid becomes a transcript by its boxes, and marks find their way back to them."""

import json
import threading
from dataclasses import replace
from typing import get_args

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from grader.forms.blanks import CHOICES
from grader.forms.returned import boxed_parts
from grader.methods.layout import Layout
from grader.reading.files.detect import read_files
from grader.reading.source import Source
from grader.transcript.cells import BLANK
from grader.transcript.loading import load_transcript
from grader.transcript.model import Transcript
from grader.variants.assignment import Family
from grader.variants.packing import SelfCheck
from grader.variants.theory import load_bank
from grader.web.check.app import create_app
from grader.web.check.checking import marked
from grader.web.check.choice import Papers
from grader.web.check.page import shown
from grader.wording import say
from tests.forms.filling import DIET, PLAN, blank_book, blocks, fill, paper_of, saved, worked
from tests.helpers import Inline
from tests.web.test_browser import cell

PROBLEMS = [
    (DIET, Family(("big-m", "graphical", "two-phase"), extreme=1)),
    (DIET.replace("min", "max"), Family(("graphical",), extreme=2)),
    (PLAN, ("model", "dual", "prices", "ranges")),
    (DIET, ("dual-simplex",)),
]


@pytest.fixture(scope="module")
def address():
    server = make_server("127.0.0.1", 0, create_app(None, Inline()), threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    yield f"http://127.0.0.1:{server.port}/"
    server.shutdown()


@pytest.fixture
def opened(browser, address, monkeypatch):
    """Opens a paper's page, with a draft in the browser's storage."""
    faults = []
    with browser.new_page() as page:
        page.on("pageerror", lambda own: faults.append(own))

        def open_page(paper, parts=()):
            monkeypatch.setattr(Papers, "chosen", lambda *_: paper)
            key = f"lp-grader:{shown(paper, False)['data']['draft']}"
            draft = json.dumps({"mode": "grid", "text": "", "parts": parts})
            page.add_init_script(f"localStorage.setItem({key!r}, {json.dumps(draft)})")
            page.goto(address)
            page.locator(".form").first.wait_for()
            return page

        yield open_page
    assert faults == []


def draft_of(book):
    """A sheet's boxes as a browser keeps them: by form, row and field, and a choice by position."""
    positions = {say(key, "en"): str(k) for keys in CHOICES.values() for k, key in enumerate(keys)}
    parts = []
    for tab in book.worksheets[1:]:
        forms = [[[own.value for own in row] for row in block] for block in blocks(tab)]
        if tab.title == "Theory":
            forms = [[[row[0], row[-1]] for row in forms[0]]]
        parts.append([[[positions.get(v, v) for v in row] for row in form] for form in forms])
    return parts


def told(page):
    with page.expect_response("**/check?*") as response:
        page.get_by_role("button", name="Check").click()
    answer = response.value.json()
    expect(page.get_by_role("status")).to_contain_text("Score:")
    return answer


def codes_in(answer):
    findings = (finding for part in answer["parts"] for finding in part["findings"])
    return [own["code"] for own in findings if own["severity"] in ("error", "review")]


def without_places(document):
    if isinstance(document, dict):
        return {k: without_places(v) for k, v in document.items() if not k.endswith("place")}
    return list(map(without_places, document)) if isinstance(document, list) else document


@pytest.mark.parametrize("layout", get_args(Layout))
def test_a_kept_draft_gives_the_transcript_that_the_same_sheet_does(opened, layout):
    paper = paper_of(PROBLEMS, layout, statements=tuple(load_bank().values())[:2])
    work = worked(paper.task(), layout, mistakes=[("big-m", "arithmetic")])
    book = fill(blank_book(paper), work.transcript)
    page = opened(paper, draft_of(book))
    answer = told(page)
    (finding,) = (f for f in answer["parts"][0]["findings"] if f["severity"] == "error")
    assert codes_in(answer) == [finding["code"]]
    (wrong,) = page.locator("#grid td.error input").all()
    expect(wrong).to_be_focused()
    assert wrong.get_attribute("aria-label").startswith(f"Tableau {finding['tableau']},")
    assert layout == "equations" or finding["message"].startswith(wrong.input_value())
    assert "correct" not in json.dumps(answer)

    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    sent = load_transcript(download.value.path().read_text("utf-8"))
    boxed, _ = boxed_parts(read_files([("mine.xlsx", saved(book))]), paper.task())
    by_sheet = Transcript(tuple(own.text for own in boxed))
    assert without_places(sent.to_json()) == without_places(by_sheet.to_json())


def test_a_box_that_cannot_be_read_is_named_and_marked(opened):
    paper = paper_of([(PLAN, ("graphical", "simplex", "dual"))], "equations")
    book = fill(blank_book(paper), worked(paper.task(), "equations").transcript)
    page = opened(paper, draft_of(book))
    drawing, simplex, dual = page.locator(".part").all()
    cell(drawing.locator("table").first, 2, 1).fill("many")
    cell(simplex.locator("table").nth(1), 1, 0).fill("x4 = 3 +")
    dual.locator("input").last.fill("y1 is 8/5")
    answer = told(page)
    assert not answer["needs_review"]
    for quoted in ("many", "x4 = 3 +", "y1 is 8/5"):
        assert any(quoted in f["message"] for part in answer["parts"] for f in part["findings"])
        assert quoted in [own.input_value() for own in page.locator("td.error input").all()]
    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    assert load_transcript(download.value.path().read_text("utf-8")).parts[2].other == "y1 is 8/5"


def test_a_wrong_value_at_a_vertex_is_marked_in_its_own_box(opened):
    paper = paper_of([(DIET, ("graphical",))])
    page = opened(paper, draft_of(fill(blank_book(paper), worked(paper.task()).transcript)))
    cell(page.locator("table.form").first, 3, 3).fill("99")
    assert codes_in(told(page)) == ["wrong-value"]
    expect(page.locator("#grid td.error input")).to_have_value("99")


def as_typed(text):
    """The part at each moment, as its tableaus are typed in row by row or column by column."""
    for at, whole in enumerate(text.tableaus):
        rows = (*whole.objective, *whole.rows)
        spots = [(i, k) for i in range(len(rows)) for k in range(len(whole.columns) + 1)]
        for order in (spots, sorted(spots, key=lambda spot: spot[::-1])):
            for done in (order[:count] for count in range(1, len(spots), 3)):
                typed = []
                for i, row in enumerate(rows):
                    every = enumerate((*row.cells, row.rhs))
                    *cells, rhs = (own if (i, k) in done else BLANK for k, own in every)
                    typed.append(replace(row, cells=tuple(cells), rhs=rhs))
                begun = replace(whole, objective=(typed[0],), rows=tuple(typed[1:]))
                yield at, replace(text, tableaus=(*text.tableaus[:at], begun), answer=None)


@pytest.mark.parametrize("depth", ["cell", "part"])
def test_a_half_filled_tableau_is_called_unfinished(depth):
    task = paper_of([(DIET, ("two-phase",))]).task()
    for at, text in as_typed(worked(task).transcript.parts[0]):
        answer = marked(Source(transcripts=(Transcript((text,)),)), SelfCheck(task, depth))
        said = {finding["code"] for finding in answer["parts"][0]["findings"]}
        assert not answer["needs_review"], text
        assert "unfinished-tableau" in said, (at, said)
        assert not said & {"arithmetic", "miscopied", "spoiled-row", "other-problem"}, (at, said)
