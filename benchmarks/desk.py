"""Reviewing a simulated class at the desk, in Chromium: ``python -m benchmarks.desk``."""

import io
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from PIL import Image

from benchmarks.timing import report, seconds
from grader.course.frozen import load_course
from grader.simulation.classroom import submissions

GROUPS, STUDENTS = 4, 30
# From the key going down until the new score and the next question have been painted.
_STOPWATCH = """() => { window.taken = new Promise((done) => {
  addEventListener("keydown", ({ timeStamp }) => new MutationObserver((_, own) => {
    if (document.body.classList.contains("sending")) return;
    own.disconnect();
    requestAnimationFrame(() => setTimeout(() => done((performance.now() - timeStamp) / 1000)));
  }).observe(document.body, { attributeFilter: ["class"] }), { once: true, capture: true });
}); }"""
# From the key going down in a cell until the new findings have been painted.
_EDIT_STOPWATCH = """() => { window.taken = new Promise((done) => {
  const main = document.querySelector("main");
  addEventListener("keydown", ({ timeStamp }) => new MutationObserver((_, own) => {
    if (main.hasAttribute("aria-busy")) return;
    own.disconnect();
    requestAnimationFrame(() => setTimeout(() => done((performance.now() - timeStamp) / 1000)));
  }).observe(main, { attributeFilter: ["aria-busy"] }), { once: true, capture: true });
}); }"""


def _command(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "grader", *map(str, arguments)]


def _run(*arguments: object) -> None:
    subprocess.run(_command(*arguments), check=True, capture_output=True)


def _smudged(text: str) -> str:
    """One fraction in the last row of a table that has any can no longer be read."""
    rows = re.finditer(r"(?m)^(?!.*[=(]).*?\d/\d+(?=(?:[\s|;]+[-−]?\d[\d/]*){2})", text)
    end = max((row.end() for row in rows), default=0)
    return f"{text[:end]}?{text[end:]}" if end else text


def _hand_in(course: Path, inbox: Path) -> None:
    """One in five has a doubtful cell, and one in twenty sends a photo."""
    inbox.mkdir()
    for at, (name, text) in enumerate(submissions(load_course(course))):
        if at % 20 == 2:
            Image.new("RGB", (1200, 1600), (250, 250, at)).save(photo := io.BytesIO(), "JPEG")
            (inbox / name).with_suffix(".jpg").write_bytes(photo.getvalue())
        else:
            (inbox / name).write_text(_smudged(text) if at % 5 == 1 else text, "utf-8")


def _edit(page: Any) -> float:
    """Types over the cell that is asked about, which must change the findings."""
    before = page.locator("#marks-now").inner_text()
    page.keyboard.press("e")
    page.evaluate(_EDIT_STOPWATCH)
    page.keyboard.press("7")
    taken = page.evaluate("() => window.taken")
    assert page.locator("#marks-now").inner_text() != before
    page.keyboard.press("Escape")
    return float(taken)


def _review(address: str) -> tuple[list[float], list[float]]:
    """The time of each edit, and of each decision until no question was left."""
    from playwright.sync_api import sync_playwright

    edits: list[float] = []
    times: list[float] = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        (page := browser.new_page()).goto(address)
        page.wait_for_url(re.compile("course="))
        questions = int(page.locator(".count").inner_text())
        page.locator("nav [href^='/review']").click()
        page.locator("body:not(.sending) .ask").wait_for()
        while page.locator(".ask").count() and len(times) < 3 * questions:
            if page.locator("[data-kind=cell]").count():
                edits.append(_edit(page))
            page.evaluate(_STOPWATCH)
            page.keyboard.press("1")
            times.append(page.evaluate("() => window.taken"))
            assert " out of " in page.locator("#said").inner_text()
    return edits, times


def decisions() -> None:
    with tempfile.TemporaryDirectory() as name:
        course, inbox = Path(name, "course"), Path(name, "in")
        size = ("--groups", GROUPS, "--students", STUDENTS)
        _run("generate", "three-methods-fair", "--out", course, *size, "--seed", "desk")
        _hand_in(course, inbox)
        grading = seconds(lambda: _run("grade", course, inbox))
        command = _command("desk", course, "--no-browser")
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                edits, times = _review(re.search(r"http\S+", server.stdout.readline())[0])
            finally:
                server.terminate()
    print(f"  {GROUPS * STUDENTS} students, {len(times)} decisions, {len(edits)} edits")
    report("the median edit / grading the class", statistics.median(edits), grading, most=0.05)
    report("the slowest edit / grading the class", max(edits), grading, most=0.05)
    report("the median decision / grading the class", statistics.median(times), grading, most=0.05)
    report("the slowest decision / grading the class", max(times), grading, most=0.05)


if __name__ == "__main__":
    decisions()
