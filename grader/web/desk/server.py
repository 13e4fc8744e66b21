"""Serving the desk, to this machine alone."""

import logging
import os
import secrets
import webbrowser
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread

from waitress import create_server

from grader.course.grading.run import SECONDS_A_STUDENT
from grader.course.opening import read_each
from grader.course.workers import MOST_WORKERS, Isolated
from grader.web.check.listening import listening
from grader.web.desk.app import LARGEST_UPLOAD, create_app
from grader.web.desk.state import Desk

LOOPBACK = "127.0.0.1"


def forwarding(address: str) -> str:
    return f'<meta http-equiv="refresh" content="0;url={address}">'


def _open_browser(address: str, scratch: Path) -> None:
    """Through a private file, since other users can read a browser's command line."""
    page = scratch / "desk.html"
    page.write_text(forwarding(address), "utf-8")
    Thread(target=webbrowser.open, args=[page.as_uri()], daemon=True).start()


def run_desk(course: Path | None, port: int, *, browser: bool, workers: int | None) -> None:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    # One worker may be reading ahead while another marks the decision just made.
    workers = workers or min(max(2, os.cpu_count() or 1), MOST_WORKERS)
    executor = Isolated(workers, SECONDS_A_STUDENT)
    for _ in range(min(workers, 2)):
        executor.submit(read_each, [])  # So that no decision waits for a worker to start.
    token = secrets.token_urlsafe(32)
    try:
        app = create_app(Desk(course, executor), token)
        sockets = listening(LOOPBACK, port)
        server = create_server(
            app, sockets=sockets, threads=12, max_request_body_size=LARGEST_UPLOAD
        )
        address = f"http://{LOOPBACK}:{sockets[0].getsockname()[1]}/?token={token}"
        print(f"The desk is at {address} (Ctrl+C stops it).", flush=True)
        with TemporaryDirectory(prefix="lp-grader-") as scratch:
            if browser:
                _open_browser(address, Path(scratch))
            server.run()
    finally:
        executor.shutdown(cancel_futures=True)
