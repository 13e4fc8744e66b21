"""The ports that the servers take, and the site's preview."""

import mimetypes
import socket
import threading
from urllib.request import ProxyHandler, build_opener

import pytest

from grader.web.check import listening
from grader.web.site.building import LISTING
from grader.web.site.preview import preview_server
from tests.helpers import write


@pytest.mark.parametrize("command", ["serve", "desk", "preview"])
def test_a_port_that_is_taken_is_refused(run, tmp_path, command):
    (first,) = listening.listening("127.0.0.1", 0)
    site = [write(tmp_path, {LISTING: ""})] * (command == "preview")
    with first:
        status, _, error = run(command, *site, "--port", first.getsockname()[1])
    assert (status, "try another --port" in error) == (2, True)


def test_on_windows_a_port_is_taken_for_one_server_alone(monkeypatch):
    asked = []
    monkeypatch.setattr(listening, "sys", type("System", (), {"platform": "win32"}))
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", -5, raising=False)
    monkeypatch.setattr(socket.socket, "setsockopt", lambda _, *option: asked.append(option))
    listening.listening("127.0.0.1", 0)[0].close()
    assert asked == [(socket.SOL_SOCKET, -5, 1)]


def test_the_preview_sets_the_types_whatever_the_system_says(tmp_path, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_: ("text/plain", None))
    types = {"a.js": "text/javascript", "b.mjs": "text/javascript", "c.wasm": "application/wasm"}
    write(tmp_path, dict.fromkeys([LISTING, "index.html", *types], "x"))
    with preview_server(tmp_path, 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        host, port = server.server_address
        try:
            for name, kind in (types | {"": "text/html"}).items():
                with build_opener(ProxyHandler({})).open(f"http://{host}:{port}/{name}") as reply:
                    assert (host, reply.headers.get_content_type()) == ("127.0.0.1", kind)
        finally:
            server.shutdown()


def test_the_preview_serves_no_other_folder(run, tmp_path):
    assert "not a folder that" in run("preview", tmp_path)[2]
