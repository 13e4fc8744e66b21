"""The drawing tool in Chromium: by mouse, by touch and by keyboard."""

import json

import pytest
from axe_playwright_python.sync_playwright import Axe

from grader.lp.problem_text import parse_problem
from grader.web.check.scale import drawing_setup
from tests.cases import FLOORS, MIXED
from tests.helpers import codes
from tests.web.drawing_board import Board, write_page
from tests.web.hosting import hosted

ANSWER = {"values": {"x1": "3", "x2": "2"}, "objective": "13"}
LINES = "0 8 4 0 ↑ 0 3 9 0 ↑ 0 7 7 0 ↓ "
KEYS = f"{LINES} 3 2 13 1 6 15 6 1 20 "
PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("board")
    write_page(folder)
    with hosted(folder) as server:
        yield server.address


@pytest.fixture
def opened(browser, address):
    boards = []

    def open_board(problem=FLOORS, device=None, **part):
        page = browser.new_page(**device or {"viewport": {"width": 900, "height": 900}})
        boards.append(Board(page, address, problem, **part))
        return boards[-1]

    yield open_board
    for board in boards:
        board.page.close()
        assert not board.errors


def typed(board, keys):
    board.page.focus(".draw-row input")
    board.press(keys)
    return board


def test_by_keyboard_alone_in_few_keys(opened):
    board = typed(opened(), KEYS)
    assert len(KEYS) < 60
    assert board.marked(answer=ANSWER).score == 10
    assert [len(board.value[name]) for name in ("lines", "vertices")] == [3, 3]
    assert board.value.keys() == {"part", "lines", "vertices"}


def test_by_mouse_with_a_level_line(opened):
    board = opened()
    board.drag((0.1, 8.2), (3.9, 0.2))
    board.click((8, 8), (0, 3), (9, 0), (8, 8), (0, 7), (7, 0), (1, 1))
    board.take("level")
    board.click((0, 3), (2, 0))
    board.drag((1, 1.5), (3, 2))
    assert board.value["level_line"] == {"points": [["3", "2"], ["5", "-1"]]}
    assert board.marked(answer=ANSWER).score == 10


def test_a_drag_is_one_change_and_keeps_the_side(opened):
    board = typed(opened(), "0 8 5 0 ↑")
    before = board.changes
    board.drag((5, 0), (4, 0), release=False)
    assert board.changes == before
    board.page.mouse.up()
    assert board.changes == before + 1
    assert board.value["lines"][0]["points"] == [["0", "8"], ["4", "0"]]
    assert board.page.get_by_label("Above the line").first.is_checked()
    board.drag((0, 8), (6, 8))
    assert board.page.get_by_label("Below the line").first.is_checked()


def test_by_touch_and_the_page_still_scrolls(opened):
    board = opened(device=PHONE)
    board.tap((0, 8), (5, 0), (8, 8), (0, 3), (9, 0), (8, 8), (0, 7), (7, 0), (1, 1))
    board.swipe((5.3, 0.3), (4, 0))
    assert board.page.evaluate("scrollY") == 0
    board.take("gradient")
    board.tap((3, 2))
    board.take("vertex")
    board.tap((3.2, 1.8))
    assert board.marked(answer=ANSWER).score == 10
    before = board.value
    board.swipe((9, 3), (9, 9))
    board.page.wait_for_function("() => scrollY > 50")
    assert board.value == before
    assert board.page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_figure_takes_keys_too(opened):
    board = opened()
    board.page.focus(".draw-figure")
    board.press("↑↑↑ ↓↓↓→ =")
    assert board.value["lines"] == [{"points": [["0", "3"], ["1", "0"]], "equality": True}]


def test_a_tap_snaps_to_the_grid_and_not_to_a_crossing(opened):
    board = typed(opened(MIXED), "0 3 1 0 = 0 2 1,5 0 ↑ 0 2 4 0 ↓ ")
    board.take("vertex")
    board.click((0.4, 1.8))
    assert board.value["vertices"] == [{"name": "A", "point": ["0.5", "2"]}]


def test_the_level_line_slides_exactly_to_a_typed_vertex(opened):
    board = typed(opened(MIXED), "0 3 1 0 = 0 2 1,5 0 ↑ 0 2 4 0 ↓  2/5 9/5   ")
    board.page.get_by_label("Level line, point 1: x1").focus()
    board.press("0 4 1 0")
    board.page.get_by_label("Slide the level line to A").click()
    assert board.value["level_line"] == {"points": [["2/5", "9/5"], ["7/5", "-11/5"]]}
    assert board.marked(answer={"vector": ["2/5", "9/5"], "objective": "17/5"}).score == 10


def test_zoom_gives_a_finer_grid(opened):
    board = opened()
    board.page.get_by_label("Zoom in").click()
    board.click((0, 2.5), (1.5, 0))
    assert board.value["lines"][0]["points"] == [["0", "2.5"], ["1.5", "0"]]


def test_the_region_is_the_students_own(opened):
    board = typed(opened(), "0 8 4 0 ")
    assert not board.page.locator(".draw-region").count()
    board.press("↓ 0 9 9 0 ")
    assert board.page.locator(".draw-region").count()
    board.press("↑")
    assert not board.page.locator(".draw-region").count()


def test_a_wrong_side_is_marked_in_its_row_and_on_the_figure(opened):
    board = typed(opened(), KEYS.replace("↓", "↑"))
    assert codes(board.marked(answer=ANSWER)) == ["wrong-side"]
    board.page.evaluate("editor.marks = [{ path: 'lines.2', severity: 'error', message: '' }]")
    assert board.page.locator(".draw-row[data-mark=error][data-advice]").count() == 1
    assert "✗" in board.page.locator("[data-shown=error]").text_content()
    board.take("side")
    board.click((4, 2.7))
    assert not board.page.locator("[data-mark], [data-shown]").count()


def test_paths_follow_the_transcript_when_a_row_is_removed(opened):
    board = typed(opened(), KEYS)
    board.page.get_by_label("Remove: Line 1").click()
    paths = board.page.locator(".draw-row-line").evaluate_all("r => r.map((x) => x.dataset.path)")
    assert paths == ["lines.0", "lines.1", None]
    assert board.value["lines"][0]["points"][0] == ["0", "3"]


def test_setting_the_value_again_loses_nothing(opened):
    board = typed(opened(), f"{KEYS} 3 2 1/2 <b>")
    board.take("vertex")
    before = board.value
    board.page.evaluate("editor.value = editor.value")
    typed(board, "")
    board.page.get_by_label("Line 1, point 1: x1").fill("0")
    assert board.value == before
    assert board.page.get_attribute("[data-tool=vertex]", "aria-pressed") == "true"
    assert not board.page.locator("b").count()


def test_a_line_from_a_file_is_drawn_by_its_equation(opened):
    line = {"equation": "2x1 + 1/2 x2 = 8", "side": ["0", "0"]}
    board = opened(lines=[line], level_line={"text": "We move the level line"})
    assert board.page.locator(".draw-boundary .draw-line").count() == 1
    board.take("vertex")
    board.click((4, 0))
    assert board.value["lines"] == [line | {"points": []}]
    assert board.value["level_line"]["text"]


@pytest.mark.parametrize("device", [None, PHONE])
def test_axe_finds_no_serious_fault(opened, device):
    board = typed(opened(device=device), f"{KEYS} 3 2 ")
    found = Axe().run(board.page).response["violations"]
    assert not [own for own in found if own["impact"] in ("serious", "critical")]


def test_the_setup_does_not_tell_two_like_problems_apart():
    other = "max z = 7x1 + x2\n3x1 + x2 <= 7\nx1 + 2x2 <= 19/2\n"
    one, two = (json.dumps(drawing_setup(parse_problem(own), "uk")) for own in (FLOORS, other))
    assert one == two
