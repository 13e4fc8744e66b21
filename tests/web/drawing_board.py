"""The drawing tool alone on a page, and a hand to work it."""

import json
import shutil

from grader import check
from grader.lp.problem_text import parse_problem
from grader.resources import TEMPLATES
from grader.web.check.scale import drawing_setup
from grader.wording import catalogue

PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Drawing</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'self'">
<link rel="icon" href="icon.svg"><link rel="stylesheet" href="document.css">
<link rel="stylesheet" href="editor.css"><link rel="stylesheet" href="draw.css">
<main><section><h1>Drawing</h1><h2>Graphical method</h2><div id="root"></div></section></main>
<script type="module" src="board.js"></script></html>"""
SCRIPT = """import { Editor } from "./editor.js";
import { drawing } from "./draw.js";
window.changes = 0;
window.start = (setup) => {
  const options = { views: { lines: drawing }, onChange: () => window.changes++ };
  window.editor = new Editor(document.getElementById("root"), setup, options);
};"""
SPOT = """async ([point, spans]) => {
  const { View, SIZE } = await import("./draw-window.js");
  const moved = window.editor.viewState.drawing.spans;
  const [x, y] = (moved ? new View(moved) : View.holding(spans, [])).spotOf(point);
  const { left, top, width } = document.querySelector(".draw-figure").getBoundingClientRect();
  return [left + (x * width) / SIZE, top + (y * width) / SIZE];
}"""


def write_page(folder):
    shutil.copytree(TEMPLATES / "pages", folder, dirs_exist_ok=True)
    (folder / "index.html").write_text(PAGE, "utf-8")
    (folder / "board.js").write_text(SCRIPT, "utf-8")


class Board:
    def __init__(self, page, address, problem, lang="en", **part):
        self.page, self.problem, self.errors = page, problem, []
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda own: own.type == "error" and self.errors.append(own.text))
        page.goto(address)
        self.setup = drawing_setup(parse_problem(problem), lang)
        setup = {
            "part": {"part": "graphical", **part},
            "fields": ["lines", "rival_answers"],
            "variables": self.setup["variables"],
            "words": dict(catalogue("editor", lang)),
            "drawing": self.setup,
        }
        page.evaluate("(setup) => window.start(setup)", setup)

    @property
    def value(self):
        return self.page.evaluate("window.editor.value")

    @property
    def changes(self):
        return self.page.evaluate("window.changes")

    def marked(self, **more):
        transcript = {"transcript": 1, "parts": [self.value | more]}
        return check(json.dumps(transcript), self.problem, "graphical")

    def spot(self, point):
        return self.page.evaluate(SPOT, [point, self.setup["window"]])

    def take(self, tool):
        self.page.click(f"[data-tool={tool}]")

    def click(self, *points):
        for point in points:
            self.page.mouse.click(*self.spot(point))

    def tap(self, *points):
        for point in points:
            self.page.touchscreen.tap(*self.spot(point))

    def drag(self, start, end, release=True):
        self.page.mouse.move(*self.spot(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.spot(end), steps=4)
        if release:
            self.page.mouse.up()

    def swipe(self, start, end):
        session = self.page.context.new_cdp_session(self.page)
        (x, y), (u, v) = self.spot(start), self.spot(end)
        way = [[{"x": x + (u - x) * k / 8, "y": y + (v - y) * k / 8}] for k in range(9)]
        for kind, points in (("Start", way[0]), *(("Move", own) for own in way[1:]), ("End", [])):
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
            )

    def press(self, keys):
        """A space is Enter."""
        names = {" ": "Enter", "↑": "ArrowUp", "↓": "ArrowDown", "→": "ArrowRight"}
        for key in keys:
            self.page.keyboard.press(names.get(key, key))
