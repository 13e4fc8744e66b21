"""A student at the page, who types into the box that has the focus. Keys and clicks are counted."""

import re
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction

from playwright.sync_api import expect

import grader
from grader.lp.problem_text import parse_problem

# Where a point of the plane is in the figure, in pixels.
SPOT = """async (figure, point) => {
  const { View, SIZE } = await import("./assets/draw-window.js");
  const { window } = JSON.parse(document.getElementById("data").textContent).parts[0].drawing;
  const scale = figure.getBoundingClientRect().width / SIZE;
  return View.holding(window, []).spotOf(point).map((own) => own * scale);
}"""


@contextmanager
def served(course):
    command = [sys.executable, "-m", "grader", "serve", course, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


def part_of(page, at):
    return page.locator(".part").nth(at)


def box(part, path):
    return part.locator(f'[data-path="{path}"]')


def checked(page, score, most=30):
    page.locator("#check").click()
    expect(page.locator("#status")).to_have_text(re.compile(rf"(?<![\d.,]){score} \D+{most}$"))


class Student:
    """On a `phone` they tap, and press the page's own keys for what a number pad lacks."""

    def __init__(self, page, problem, phone=False):
        self.page, self.problem, self.phone, self.keys, self.clicks = page, problem, phone, 0, 0

    def press(self, key):
        self.keys += 1
        if self.phone and key in ("/", "-", "+", "M", "Enter"):
            self.page.locator(f'.keys [data-key="{key}"]').tap()
        else:
            self.page.keyboard.press(key)

    def enter(self, text):
        for key in (*text, "Enter"):
            self.press(key)

    def click(self, target, **options):
        self.clicks += 1
        target.tap(**options) if self.phone else target.click(**options)

    @property
    def focus(self):
        """The path of the box in hand, once the page has settled."""
        script = (
            "new Promise((done) => setTimeout(() => done(document.activeElement.dataset.path)))"
        )
        return self.page.evaluate(script) or ""

    def mark(self, part, point):
        figure = part.locator(".draw-figure")
        x, y = figure.evaluate(SPOT, [float(own) for own in point])
        self.click(figure, position={"x": x, "y": y})

    def draw(self, part):
        """Each line through two points of the grid, and then its side."""
        own, problem = (
            grader.solve(self.problem, "graphical").to_json(),
            parse_problem(self.problem),
        )
        corners = [[Fraction(text) for text in vertex["point"]] for vertex in own["vertices"]]
        middle = [sum(values) / len(corners) for values in zip(*corners, strict=True)]
        for row in problem.constraints:
            (a, b), across = row.coefficients, range(int(row.rhs / row.coefficients[0]) + 1)
            first, *_, last = ((x, y) for x in across if (y := (row.rhs - a * x) / b) % 1 == 0)
            for point in (first, last, middle):
                self.mark(part, point)
        self.click(part.locator(".draw-row-vertex input").first)
        for vertex in own["vertices"]:
            for number in (*vertex["point"], vertex["objective"]):
                self.enter(number)
        self.answer(part, own)

    def answer(self, part, own):
        self.click(box(part, "answer.given").locator("input").first)
        for text in (*own["values"].values(), own["objective"]):
            self.enter(text)

    def fill(self, part, at, tableau):
        """Until Enter leads out of the tableau."""
        names = part.locator(f'[data-path^="tableaus.{at}.columns."]')
        columns = names.evaluate_all("(all) => all.map((own) => own.value)")
        while found := re.fullmatch(rf"tableaus\.{at}\.(\w+)\.(\d+)\.(\w+)\.?(\d*)", self.focus):
            rows, i, slot, k = found.groups()
            row = tableau["rows"][int(i)] if rows == "rows" else tableau["objective_row"]
            if slot == "label":
                self.enter(tableau["basis"][int(i)])
            else:
                text = row[tableau["columns"].index(columns[int(k)]) if k else -1]
                self.enter("" if text == "0" else text)

    def start(self, part, tableau):
        if (offer := box(part, "tableaus.big-m")).count():
            self.click(offer)
        else:
            for name in tableau["columns"][2:]:
                self.click(part.get_by_role("button", name=re.compile(rf" {name}$")))
            self.click(box(part, "tableaus.0.rows.0.label"))
        self.fill(part, 0, tableau)

    def go_on(self, part, at, before, tableau):
        """To the tableau at this position, by a pivot or into phase 2."""
        changed = [i for i, name in enumerate(tableau["basis"]) if name != before["basis"][i]]
        if not changed:
            self.click(part.locator(".steps > .step-tools button").nth(1))
        else:
            assert self.focus == "tableaus.choose"
            self.click(box(part, "tableaus.choose"))
            entering = tableau["basis"][changed[0]]
            row = part.locator(".tableau").nth(at - 1).locator(".is-constraint").nth(changed[0])
            self.click(row.get_by_role("button", name=re.compile(rf" {entering}$")))
            # An artificial variable that has left is not needed again.
            if (leaving := before["basis"][changed[0]]).startswith("R"):
                header = part.locator(".tableau").nth(at).locator(".is-header")
                self.click(header.get_by_role("button", name=re.compile(rf" {leaving}$")))
        self.fill(part, at, tableau)

    def solve(self, part, method):
        own = grader.solve(self.problem, method).to_json()
        self.start(part, own["tableaus"][0])
        for at, tableau in enumerate(own["tableaus"][1:], 1):
            self.go_on(part, at, own["tableaus"][at - 1], tableau)
        self.answer(part, own)

    def do_all(self):
        self.draw(part_of(self.page, 0))
        self.solve(part_of(self.page, 1), "big-m")
        self.solve(part_of(self.page, 2), "two-phase")
