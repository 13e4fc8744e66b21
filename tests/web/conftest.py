import pytest
from playwright.sync_api import expect, sync_playwright

from tests.helpers import tool
from tests.web.hosting import LOOPBACK_ONLY

# Long enough for Pyodide to load on a busy machine.
expect.set_options(timeout=90_000)


def pytest_generate_tests(metafunc):
    """Every browser test of the desk runs in both browsers."""
    if "browser" in metafunc.fixturenames and metafunc.definition.path.parent.name == "desk":
        metafunc.parametrize("browser", ["chromium", "firefox"], indirect=True, scope="module")


def _firefox(playwright):
    """The system's own build, over WebDriver BiDi, which needs no driver."""
    return playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=tool("firefox-esr"),
        firefox_user_prefs={"network.dns.disabled": True},
    )


@pytest.fixture(scope="module")
def browser(request):
    with sync_playwright() as playwright:
        if getattr(request, "param", "") == "firefox":
            yield _firefox(playwright)
        else:
            yield playwright.chromium.launch(executable_path=tool("chromium"), args=LOOPBACK_ONLY)
