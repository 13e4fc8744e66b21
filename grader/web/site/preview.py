"""Serving a written site to this machine, to try it before it is published."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from grader.errors import InputError
from grader.web.check.listening import listening
from grader.web.site.building import LISTING

LOOPBACK = "127.0.0.1"
TYPES = {
    ".html": "text/html; charset=utf-8",
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".json": "application/json",
    ".wasm": "application/wasm",
    ".svg": "image/svg+xml",
    ".pdf": "application/pdf",
}


class _Files(SimpleHTTPRequestHandler):
    def guess_type(self, path: object) -> str:
        """Python asks Windows's registry, which often says that a script is plain text."""
        return TYPES.get(Path(str(path)).suffix, "application/octet-stream")

    def log_message(self, *_: object) -> None:
        pass


def preview_server(site: Path, port: int) -> ThreadingHTTPServer:
    if not (site / LISTING).is_file():
        raise InputError("this is not a folder that “lp-grader site” wrote", str(site))
    (own,) = listening(LOOPBACK, port)
    files = partial(_Files, directory=str(site))
    server = ThreadingHTTPServer(own.getsockname(), files, bind_and_activate=False)
    server.socket.close()
    server.socket = own
    return server
