"""Driving the desk in a real browser.

With LP_GRADER_SCREENSHOTS set to a folder, each page that is checked is saved there as a picture.
"""

import os
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def settled(page):
    expect(page.locator("body")).not_to_have_class("sending")
    expect(page.locator("main[aria-busy]")).to_have_count(0)


def looked_at(page, name):
    settled(page)
    if folder := os.environ.get("LP_GRADER_SCREENSHOTS"):
        page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)
    # axe fetches the style sheets by itself unless it is told not to.
    found = Axe().run(page, options={"preload": False}).response["violations"]
    grave = [own for own in found if own["impact"] in ("serious", "critical")]
    assert [(own["id"], own["nodes"][0]["html"]) for own in grave] == []


def press(page, key, said=None):
    settled(page)
    page.keyboard.press(key)
    if said:
        expect(page.locator("#said")).to_contain_text(said)
    settled(page)
