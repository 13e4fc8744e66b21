import html
import io
import re
import shutil

import pytest

from grader.web.desk.app import create_app
from grader.web.desk.state import Desk
from tests.course.terms import ASSIGNMENT
from tests.helpers import Inline, generate, grade, write
from tests.web.desk.classes import ROSTER, download, worksheet

TOKEN = "the-token"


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
