"""A warm check in the static site's worker, beside the same check in this process."""

import base64
import shutil
import tempfile
from functools import partial
from importlib.util import find_spec
from pathlib import Path

import grader
from benchmarks.timing import report, seconds
from grader.course.frozen import load_course
from grader.simulation.classroom import submission
from grader.web.check.checking import answered
from tests.web.hosting import ASK, LOOPBACK_ONLY, NO_PYODIDE, PYODIDE, build_site, hosted

STUDENTS, ROUNDS = 5, 15


def warm_check() -> None:
    if not (find_spec("playwright") and shutil.which("chromium")):
        return print("  not run: it needs Chromium and the extra “test”")
    if not PYODIDE.is_dir():
        return print(f"  not run: {NO_PYODIDE}")
    from playwright.sync_api import sync_playwright

    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder, out = Path(scratch, "course"), Path(scratch, "site")
        grader.generate("three-methods-fair", folder, groups=1, students=STUDENTS, seed="bench")
        build_site(folder, out, PYODIDE)
        course, least, starts = load_course(folder), [], []
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=LOOPBACK_ONLY
        )
        with hosted(out) as server, browser.new_page() as page:
            for at, variant in enumerate(course.variants):
                name, text = submission(course, variant, at % 3)
                native = partial(answered, "check", course.paper(variant), [(name, text.encode())])
                sent = [[name, base64.b64encode(text.encode()).decode()]]
                page.goto(f"{server.address}{variant.label}.en.html")
                assert page.evaluate(ASK, sent)[0] == native()
                starts.append(page.evaluate("performance.now()") / 1000)
                # They take turns, so that a busy moment hits them alike.
                times = [(page.evaluate(ASK, sent)[1], seconds(native)) for _ in range(ROUNDS)]
                least.append([min(own) for own in zip(*times, strict=True)])
    in_browser, natively = (sum(own) / STUDENTS for own in zip(*least, strict=True))
    report(f"warm check, Chromium {browser.version} / native", in_browser, natively, most=2)
    return print(f"  from opening the page to the first result, on loopback: {min(starts):.1f} s")
