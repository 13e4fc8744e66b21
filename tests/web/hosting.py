"""A plain file server and a browser, for the static site's tests and its benchmark."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from grader.course.workers import batch
from grader.web.site import building
from grader.web.site.runtime import VERSION

PYODIDE = Path(__file__).parents[2] / "build" / "node_modules" / "pyodide"
NO_PYODIDE = f"Pyodide is not installed: npm install --no-save --prefix build pyodide@{VERSION}"
LOOPBACK_ONLY = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
# Gives the answer that the page gets, and the seconds that it took.
ASK = """async (files) => {
    const { ask } = await import("./assets/site.js");
    const decoded = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
    const own = files.map(([name, text]) => new File([decoded(text)], name));
    const start = performance.now(), answer = await ask("check", own, 50, () => {});
    return [answer, (performance.now() - start) / 1000];
}"""


def pyodide_folder():
    if not PYODIDE.is_dir():
        import pytest

        (pytest.fail if os.environ.get("LP_GRADER_REQUIRE_TOOLS") else pytest.skip)(NO_PYODIDE)
    return PYODIDE


def build_site(course, out, runtime=None):
    with ThreadPoolExecutor(1) as executor, batch(executor, None, None) as jobs:
        return building.build_site(course, out, runtime, jobs)


class _Files(SimpleHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if "/runtime/" in self.path:
            self.server.runtime_may_load.wait()
        super().do_GET()

    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        self.send_header("Cache-Control", "no-store")
        super().end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def hosted(folder):
    """It answers nothing but GET. `asked` lists the paths; `runtime_may_load` can hold it up."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Files, directory=folder)) as server:
        server.address = f"http://127.0.0.1:{server.server_port}/"
        server.asked, server.runtime_may_load = [], threading.Event()
        server.runtime_may_load.set()
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.runtime_may_load.set()
            server.shutdown()
