import html
import io
import json
import re
import shutil
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest

import grader
from grader.web.desk.app import create_app
from grader.web.desk.server import forwarding
from grader.web.desk.state import Desk
from tests.course.terms import ASSIGNMENT
from tests.helpers import Inline, generate, grade, write
from tests.web.desk.classes import ROSTER, download, running, worksheet

TOKEN = "the-token"


class Choice(NamedTuple):
    form: str
    name: str
    score: float


class Editor:
    """A page with the editor. `text` is its transcript, for a test to change."""

    def __init__(self, visitor, address):
        self.visitor, self.frame = visitor, visitor.frame(address)
        markup = visitor.get(address).text
        self.page = self.shown = html.unescape(markup)
        self.text = json.loads(html.unescape(re.search('data-setup="(.*?)"', markup)[1]))["part"]
        self.student = re.search(r'name="student" value="(.*?)"', markup)[1]
        assert "about=" not in address or address.endswith(self.student), "nothing is asked of them"

    def _post(self, address, **fields):
        sent = {"student": self.student, "transcript": json.dumps(self.text), **fields}
        return self.visitor.post(address, shown=self.frame, **sent)

    def marked(self, **fields):
        if "error" not in (reply := self._post("/transcript/try", **fields)):
            self.text, self.shown = json.loads(reply["transcript"]), html.unescape(reply["shown"])
        return reply

    def choice(self, words):
        buttons = re.findall(r'(?s)<button class="choice".*?</button>', self.shown)
        (own,) = (button for button in buttons if words in button)
        form, name, score = re.search(
            r'(?s)form="(\w+)".*?value="(.*?)".*<b>([\d.]+)', own
        ).groups()
        return Choice(form, name, float(score))

    def press(self, words):
        form, name, _ = self.choice(words)
        if form == "trying":
            return self.marked(choice=name)
        return self._post("/transcript/confirm", choice=name)

    def take(self, what, words):
        """The first line of the file that has these words."""
        line = re.search(rf'data-line="(\d+)".*{re.escape(words)}', self.page)[1]
        return self.marked(take=what, **{"from": line, "to": line})


class Visitor:
    """A browser that has opened the desk's printed address."""

    def __init__(self, course):
        self.state = Desk(course, Inline())
        self.app = create_app(self.state, TOKEN)
        self.client = self.app.test_client()
        self.client.get(f"/progress?token={TOKEN}")

    def get(self, address, **more):
        return self.client.get(address, **more)

    def text(self, address):
        response = self.get(address)
        assert response.status_code == 200, response.text
        return html.unescape(response.text)

    def frame(self, address):
        """The headers that the script of that page sends with its forms."""
        course, state = re.search(
            r'data-course="(.*?)" data-state="(.*?)"', self.get(address).text
        ).groups()
        return {"X-Desk-Token": TOKEN, "X-Desk-Course": course, "X-Desk-State": state}

    def post(self, address, files=None, shown=None, **fields):
        """`files` gives each field's names and contents. `shown` is the `frame` of the page that
        sends it; by default, of one just drawn."""
        for field, own in (files or {}).items():
            fields[field] = [
                (io.BytesIO(data if isinstance(data, bytes) else data.encode()), name)
                for name, data in own.items()
            ]
        return self.client.post(address, data=fields, headers=shown or self.frame("/set")).json

    def fields(self, address, button):
        """The hidden fields of the form on that page whose markup holds `button`."""
        forms = re.findall(r"(?s)<form.*?</form>", self.get(address).text)
        form = next(own for own in forms if button in own)
        pairs = re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form)
        return {name: html.unescape(value) for name, value in pairs}

    def answer(self, key, about):
        return self.post("/decide", **self.fields(f"/review?about={about}", f'"Digit{key}"'))

    def edit(self, address):
        return Editor(self, address)

    def undo(self):
        return self.post("/undo", **self.fields("/grade", '"KeyU"'))

    def grades(self):
        students = self.state.sitting.now().results.students
        return [own.status if own.grade is None else own.grade for own in students]


@pytest.fixture(scope="session")
def graded_class(tmp_path_factory):
    files = {"a.toml": ASSIGNMENT, "r.csv": ROSTER, "all.zip": download(), "w.csv": worksheet()}
    folder = write(tmp_path_factory.mktemp("desk"), files)
    generate(folder / "a.toml", folder / "c", roster=folder / "r.csv")
    grade(folder / "c", folder / "all.zip", lms=folder / "w.csv")
    return folder / "c"


@pytest.fixture
def folder(graded_class, tmp_path):
    """Its grades are 20, review (a cell), review (a drawing), 19 and missing."""
    return shutil.copytree(graded_class, tmp_path / "c")


@pytest.fixture
def visit():
    return Visitor


@pytest.fixture
def visitor(folder):
    return Visitor(folder)


@pytest.fixture
def desk(browser, tmp_path, monkeypatch):
    """Starts the desk in `tmp_path`, and gives its page. No fault or outside request may occur."""
    monkeypatch.setenv("PYTHONPATH", str(Path(grader.__file__).parents[1]))

    @contextmanager
    def start(*arguments):
        with running(tmp_path, *arguments) as address:
            page, faults = browser.new_page(viewport={"width": 1360, "height": 820}), []
            page.set_default_timeout(90_000)
            home = address.partition("?")[0]
            page.on("pageerror", lambda own: faults.append(own))
            page.on(
                "console", lambda own: "Security Policy" in own.text and faults.append(own.text)
            )
            # The command opens the browser through a file, which is another site to it.
            (start := tmp_path / "start.html").write_text(forwarding(address))
            page.goto(start.as_uri())
            page.wait_for_url(re.compile("course="))
            page.wait_for_selector("#frame")
            page.on("request", lambda own: own.url.startswith(home) or faults.append(own.url))
            yield page
            page.close()
            assert faults == []

    return start
