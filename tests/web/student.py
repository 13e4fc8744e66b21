"""A student at the page, who types into the box that has the focus. Keys and clicks are counted."""

import re
import subprocess
import sys
from contextlib import contextmanager
from fractions import Fraction

from playwright.sync_api import expect

import grader
from grader.lp.problem_text import parse_problem
from grader.marking.task import Exercise, Task
from grader.simulation.student import simulate
from grader.simulation.style import Style
from grader.variants.dice import Dice

PHONE = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}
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


@contextmanager
def watched(browser, *addresses, **device):
    """A page that may neither fail nor ask anything of any other address."""
    faults, allowed = [], (*addresses, "blob:")
    with browser.new_context(**device) as context:
        context.on("weberror", lambda own: faults.append(own.error))
        context.on("console", lambda own: own.type == "error" and faults.append(own.text))
        context.on("request", lambda own: own.url.startswith(allowed) or faults.append(own.url))
        yield context.new_page()
    assert faults == []


def tableaus_in(layout, problem, method):
    """As ``solve --json`` gives them, with what other layouts add."""
    if layout == "full":
        return grader.solve(problem, method).to_json()["tableaus"]

    def numbers(row):
        return [cell.text for cell in (*row.cells, row.rhs)]

    task = Task((Exercise(parse_problem(problem), (method,)),))
    return [
        {
            "columns": list(own.columns),
            "basis": [row.label for row in own.rows] or [e.split()[0] for e in own.equations[:-1]],
            "rows": list(map(numbers, own.rows)),
            "objective": list(map(numbers, own.objective)),
            "costs": [cell.text for cell in own.costs],
            "cost": [row.cost.text for row in own.rows],
            "equations": own.equations,
        }
        for own in simulate(task, Dice(0), Style(layout)).transcript.parts[0].tableaus
    ]


def text_for(path, tableau, columns):
    """What belongs in a box. `columns` are those on the page, which may keep some that are gone."""

    def under(row, k):
        name = columns[int(k)]
        return row[tableau["columns"].index(name)] if name in tableau["columns"] else "-"

    match path.split(".")[2:]:
        case ["equations", i]:
            return tableau["equations"][int(i)]
        case ["costs", k]:
            return under(tableau["costs"], k)
        case ["rows", i, "label"]:
            return tableau["basis"][int(i)]
        case ["rows", i, "cost"]:
            return tableau["cost"][int(i)]
        case [kind, i, *column]:
            rows = tableau.get(kind) or [tableau["objective_row"]]
            if int(i) >= len(rows):
                return "0"
            return rows[int(i)][-1] if column == ["rhs"] else under(rows[int(i)], column[1])


def part_of(page, at):
    return page.locator(".part").nth(at)


def box(part, path):
    return part.locator(f'[data-path="{path}"]')


def checked(page, score, most=30):
    page.locator("#check").click()
    expect(page.locator("#status")).to_have_text(re.compile(rf"(?<![\d.,]){score} \D+{most}$"))


class Student:
    """On a `phone` they tap, and press the page's own keys for what a number pad lacks."""

    def __init__(self, page, problem, phone=False, layout="full"):
        self.page, self.problem, self.phone, self.layout = page, problem, phone, layout
        self.keys = self.clicks = 0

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
        while (path := self.focus).startswith(f"tableaus.{at}."):
            text = text_for(path, tableau, columns)
            if tableau.get("equations"):
                box(part, path).fill(text)
            self.enter("" if text == "0" or tableau.get("equations") else text)

    def start(self, part, tableau):
        if (offer := box(part, "tableaus.big-m")).count():
            self.click(offer)
        elif self.layout == "equations":
            self.click(box(part, "tableaus.0.equations.0"))
        elif self.layout == "condensed":
            self.click(box(part, "tableaus.0.spare"))
            self.enter(" ".join(tableau["columns"][2:]))
        else:
            for name in tableau["columns"][len(parse_problem(self.problem).variables) :]:
                self.click(part.get_by_role("button", name=re.compile(rf" {name}$")))
            self.click(part.locator(".is-costs input, .is-constraint .is-label input").first)
        self.fill(part, 0, tableau)

    def pivot(self, part, at, row, entering):
        assert self.focus == "tableaus.choose"
        self.click(box(part, "tableaus.choose"))
        rows = box(part, f"tableaus.{at}").locator(".is-constraint, .dictionary > div")
        name = re.compile(rf" {entering}$|^{entering} ")
        self.click(rows.nth(row).get_by_role("button", name=name))
        box(part, f"tableaus.{at + 1}").wait_for()

    def go_on(self, part, at, before, tableau):
        """To the tableau at this position, by a pivot or into phase 2."""
        changed = [i for i, name in enumerate(tableau["basis"]) if name != before["basis"][i]]
        if not changed:
            self.click(part.locator(".steps > .step-tools button").nth(1))
            return self.fill(part, at, tableau)
        self.pivot(part, at - 1, changed[0], tableau["basis"][changed[0]])
        # An artificial variable that has left is not needed again.
        leaving = before["basis"][changed[0]]
        if leaving[0] == "R" and self.layout == "full":
            header = box(part, f"tableaus.{at}").locator(".is-header")
            self.click(header.get_by_role("button", name=re.compile(rf" {leaving}$")))
        return self.fill(part, at, tableau)

    def solve(self, part, method):
        tableaus = tableaus_in(self.layout, self.problem, method)
        self.start(part, tableaus[0])
        for at, tableau in enumerate(tableaus[1:], 1):
            self.go_on(part, at, tableaus[at - 1], tableau)
        self.answer(part, grader.solve(self.problem).to_json())
