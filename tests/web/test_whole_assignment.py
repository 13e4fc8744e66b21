"""The three-method assignment, from an empty page to ``grade``, on each host and device."""

from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.helpers import by_label, grade, variants
from tests.web.hosting import build_site, hosted, pyodide_folder
from tests.web.student import PHONE, Student, box, checked, part_of, served, watched

MOST_KEYS = 485


@contextmanager
def published(kind, course, folder):
    if kind == "serve":
        with served(course) as address:
            yield address
        return
    build_site(course, folder, pyodide_folder())
    with hosted(folder) as server:
        yield server.address


def serious_faults(page):
    found = Axe().run(page).response["violations"]
    grave = (own for own in found if own["impact"] in ("serious", "critical"))
    return [(own["id"], own["nodes"][0]["html"]) for own in grave]


@pytest.mark.parametrize("device", ["desktop", "phone"])
@pytest.mark.parametrize("kind", ["serve", "site"])
def test_through_a_slip_a_reload_and_a_second_tab(browser, course, tmp_path, kind, device):
    options = PHONE if device == "phone" else {}
    with (
        published(kind, course, tmp_path / "site") as address,
        watched(browser, address, **options) as page,
    ):
        page.goto(address)
        page.get_by_label("Number").fill("1")
        page.get_by_role("button", name="Show").click()
        student = Student(page, variants(course)[0]["problem"], phone=device == "phone")
        student.draw(part_of(page, 0))
        tab = page.context.new_page()
        tab.goto(page.url)
        expect(part_of(tab, 0).locator(".draw-row-line[data-path]")).to_have_count(3)

        page.bring_to_front()
        student.solve(part_of(page, 1), "big-m")
        page.reload()
        student.solve(part_of(page, 2), "two-phase")
        assert student.keys <= MOST_KEYS
        print(f"{student.keys} keys, {student.clicks} clicks")

        # The tab was opened before any tableau was typed, and must wipe none.
        tab.bring_to_front()
        slip = "tableaus.1.rows.2.rhs"
        right = box(part_of(page, 1), slip).input_value()
        box(part_of(tab, 1), slip).fill("777")
        tab.close()
        expect(box(part_of(page, 1), slip)).to_have_value("777")
        checked(page, "28.5")
        expect(page.locator("input[data-mark=error]")).to_have_value("777")
        assert serious_faults(page) == []

        for score in ("28.5", "30"):
            checked(page, score)
            with page.expect_download() as download:
                page.get_by_role("button", name="Save my work").click()
            download.value.save_as(tmp_path / score / f"any name {score}.html")
            own = by_label(grade(course, tmp_path / score))["1-1"]
            assert (own["status"], own["grade"]) == ("graded", float(score))
            box(part_of(page, 1), slip).fill(right)
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
