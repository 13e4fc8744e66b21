"""A doubtful cell in a picture, at the desk."""

import re

import pytest

from grader.reading.pictures.seen import installed
from grader.simulation.pictures import Look, fonts, picture
from tests.helpers import generate, write
from tests.reading.pictures.test_pictures import PROBLEM, SLIPPED


@pytest.mark.skipif(not installed(), reason="the extra lp-grader[pictures] is not installed")
def test_the_crop_is_shown_and_nothing_is_recognised_again(visit, tmp_path, monkeypatch):
    write(tmp_path, {"a.toml": f'[[problems]]\nparts = ["simplex"]\ntext = """{PROBLEM}"""'})
    generate(tmp_path / "a.toml", tmp_path / "c", groups=1, students=1)
    visitor = visit(tmp_path / "c")
    visitor.post("/grade", {"work": {"1-1.png": picture(SLIPPED, Look(fonts()[0]))}})
    monkeypatch.delattr("grader.reading.pictures.looking.look")
    address = re.search(r'"(/crop/.*?)"', visitor.text("/review"))[1]
    assert visitor.get(address).mimetype == "image/jpeg"
    visitor.edit("/review").press("as the transcript shows")
    assert visitor.grades() == [8.5]
