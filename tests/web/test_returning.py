"""Coming back to the page in a real Chromium: to one's own problem, and with no network."""

import base64
import os
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect
from werkzeug.serving import make_server

from grader.course import generating
from grader.course.workers import Batch
from grader.web.check.app import create_app
from grader.web.site import runtime
from tests.helpers import Inline, generate, work_of, write
from tests.web.hosting import NO_PYODIDE, PYODIDE, build_site

ASSIGNMENT = """practice.count = 2
[[problems]]
parts = ["simplex"]
text = "max 3x1 + 2x2; x1 + x2 <= {j + 3}; x1 <= 3"
"""
PATH = "~teacher/lab%202/"
SCORE = """async (text) => {
    const { ask } = await import("./assets/site.js");
    const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
    const answer = await ask("check", [new File([bytes], "a.txt")], 50, () => {});
    return answer.error ?? answer.score;
}"""


class _Files(SimpleHTTPRequestHandler):
    """Like GitHub Pages, it lets a browser keep each file. While `is_cut`, it hangs up."""

    def do_GET(self):
        if not self.server.is_cut:
            self.server.asked.append(self.path)
            # Its dates are in whole seconds, and a test is quicker.
            del self.headers["If-Modified-Since"]
            super().do_GET()

    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        self.send_header("Cache-Control", "max-age=600")
        super().end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def running(server):
    server.address = f"http://127.0.0.1:{server.server_port}/"
    server.is_cut, server.asked = False, []
    threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
    try:
        yield server
    finally:
        server.shutdown()
        server.server_close()


def hosting(folder):
    return running(ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=folder)))


@pytest.fixture
def folder(tmp_path):
    if not PYODIDE.is_dir():
        (pytest.fail if os.environ.get("LP_GRADER_REQUIRE_TOOLS") else pytest.skip)(NO_PYODIDE)
    generate(write(tmp_path, {"a.toml": ASSIGNMENT}) / "a.toml", tmp_path / "c", students=2)
    return tmp_path / "c"


@pytest.fixture
def page(browser):
    faults = []
    with browser.new_context() as context:
        own = context.new_page()
        own.on("pageerror", lambda fault: faults.append(fault))
        yield own
    assert faults == []


@pytest.fixture(params=["serve", "site"])
def front(request, folder, tmp_path):
    if request.param == "serve":
        with running(make_server("127.0.0.1", 0, create_app(folder, Inline()), True)) as server:
            yield server.address
    else:
        build_site(folder, tmp_path / "host/~teacher/lab 2", PYODIDE)
        with hosting(tmp_path / "host") as server:
            yield server.address + PATH


def is_on(page, number, lang):
    expect(page.locator("#forget")).to_be_attached()
    expect(page.locator("input[name=number]")).to_have_value(number)
    expect(page.locator("html")).to_have_attribute("lang", lang)


def score(page, folder):
    return page.evaluate(SCORE, base64.b64encode(work_of(folder, "1-1").encode()).decode())


def cut(page, *servers):
    """Once all is kept. The browser's own cache is emptied, so that only ours can answer."""
    expect(page.locator("html[data-kept]")).to_be_attached()
    page.context.new_cdp_session(page).send("Network.clearBrowserCache")
    for server in servers:
        server.is_cut = True


def test_the_front_page_leads_to_ones_own_until_that_is_forgotten(page, front):
    page.goto(f"{front}?group=1&number=2&lang=uk")
    is_on(page, "2", "uk")
    page.goto(f"{front}?group=1&number=9")
    expect(page.get_by_role("alert")).to_be_visible()
    page.goto(front)
    is_on(page, "2", "uk")
    page.locator("#forget").dispatch_event("click")
    page.wait_for_url("**/*forget*")
    page.wait_for_function("() => !Object.keys(localStorage).some((key) => key.includes(':who:'))")
    page.goto(front)
    expect(page.locator("input[name=number]")).to_have_value("")


def test_a_student_practises_and_comes_back(page, front):
    page.goto(f"{front}?group=1&number=2&lang=en")
    is_on(page, "2", "en")
    for number in (1, 2):
        page.get_by_role("link", name="Another like this").click()
        expect(page.locator("#practice h2")).to_have_text(f"Practice problem {number} of 2")
    page.locator(".part").first.wait_for()
    page.get_by_text("Show the answer").click()
    expect(page.locator("#practice-answer .box")).to_be_visible()
    page.get_by_role("button", name="Show the worked solution").click()
    expect(page.get_by_role("img", name="stands at (0, 0)")).to_be_visible()
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    page.get_by_role("link", name="Українська").click()
    expect(page.locator("#practice h2")).to_have_text("Тренувальна задача 2 з 2")
    page.get_by_role("link", name="Повернутися до моєї задачі").click()
    is_on(page, "2", "uk")


@pytest.mark.parametrize("has_copy", [True, False], ids=["own runtime", "another host's"])
def test_the_site_reloads_offline_and_is_never_stale_online(
    page, folder, tmp_path, monkeypatch, has_copy
):
    out = tmp_path / "host/~teacher/lab 2"
    with hosting(PYODIDE) as other, hosting(tmp_path / "host") as server:
        monkeypatch.setattr(runtime, "DISTRIBUTION", other.address)
        build_site(folder, out, PYODIDE if has_copy else None)
        page.goto(f"{server.address}{PATH}?group=1&number=1&lang=uk")
        cut(page, server, other)
        assert sum(own.endswith(".wasm") for own in server.asked + other.asked) == 1
        page.goto(server.address + PATH)
        is_on(page, "1", "uk")
        assert score(page, folder) == 10

        server.is_cut = other.is_cut = False
        page.reload()
        before = page.locator("#statement").text_content()
        generating.resit(folder, "1-1", Batch(Inline()))
        build_site(folder, out, PYODIDE if has_copy else None)
        with (out / "assets/remember.js").open("a") as script:
            script.write("window.isNew = true;")
        page.goto(f"{server.address}{PATH}1-1.uk.html")
        after = page.locator("#statement").text_content()
        assert (after != before, page.evaluate("() => window.isNew")) == (True, True)

        version = (out / "offline.js").read_text("utf-8").split('"')[3]
        while [
            version in own for own in page.evaluate("() => caches.keys()") if "pages" in own
        ] != [True]:
            assert page.evaluate("() => performance.now()") < 90_000
            page.wait_for_timeout(200)
        cut(page, server, other)
        page.reload()
        assert (page.locator("#statement").text_content(), score(page, folder)) == (after, 10)
