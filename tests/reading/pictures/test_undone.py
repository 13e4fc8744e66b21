"""Whether a picture may hold the work that the typed text leaves undone."""

import pytest

from grader import check
from grader.judging import checking
from tests.helpers import charged
from tests.reading.files.documents import PROBLEM, TEXT, address, png

FIRST = TEXT.split("\n\n")[0]
PICTURE = f"![]({address(png())})"
VERTICES = "O(0, 0): z = 0\nA(0, 3): z = 9\nB(8/3, 5/3): z = 47/3\nC(7/2, 0): z = 14"
GRAPHICAL = f"Graphical method\n{PICTURE}\n{VERTICES}\nAnswer: x1 = 8/3, x2 = 5/3, z = 47/3"


def codes(tmp_path, text):
    (path := tmp_path / "work.md").write_text(text, "utf-8")
    return [own[0] for own in charged(check(path, PROBLEM, "simplex"))]


@pytest.fixture(autouse=True)
def opened(monkeypatch):
    """Each time that the pictures are opened, and nothing is made out in them."""
    calls = []
    monkeypatch.setattr(checking, "installed", lambda: True)
    monkeypatch.setattr(checking, "_with_pictures", lambda typed, *_: calls.append(1) or typed)
    return calls


def test_work_may_go_on_in_a_picture_after_its_starting_plan(tmp_path):
    assert "in-picture" in codes(tmp_path, f"{FIRST}\n\nx1 = 0, x2 = 0, z = 0\n\n{PICTURE}")


def test_pictures_are_opened_for_work_undone_and_not_for_work_done(tmp_path, opened):
    assert codes(tmp_path, f"{PICTURE}\n\n{TEXT}") == opened == []
    assert "stopped-early" in codes(tmp_path, f"{PICTURE}\n\n{FIRST}")
    assert opened


def test_the_plot_of_typed_graphical_work_holds_no_other_part(tmp_path):
    assert codes(tmp_path, GRAPHICAL) == ["part-missing"]


@pytest.mark.parametrize("text", [f"{GRAPHICAL}\n{PICTURE}", f"Graphical method\n{PICTURE}"])
def test_any_other_picture_may(tmp_path, text):
    assert codes(tmp_path, text) == ["in-picture"]
