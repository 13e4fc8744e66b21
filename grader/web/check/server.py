"""Serving the page with Waitress, which also runs on Windows."""

import logging
from pathlib import Path

from waitress import create_server

from grader.course.workers import Isolated
from grader.web.check.app import LARGEST_UPLOAD, create_app
from grader.web.check.checking import SECONDS_A_CHECK
from grader.web.check.listening import listening


def run_server(
    course: Path | None, host: str, port: int, *, behind_proxy: bool, rate: int, workers: int | None
) -> None:
    # A classroom that checks all at once makes a queue, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    proxy = (
        {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for"} if behind_proxy else {}
    )
    executor = Isolated(workers, SECONDS_A_CHECK, by_clock=True)
    try:
        app = create_app(course, executor, rate)
        sockets = listening(host, port)
        server = create_server(
            app,
            sockets=sockets,
            threads=16,
            connection_limit=400,
            max_request_body_size=2 * LARGEST_UPLOAD,
            **proxy,
        )
        port = sockets[0].getsockname()[1]
        print(f"The self-check page is at http://{host}:{port}/ (Ctrl+C stops it).", flush=True)
        server.run()
    finally:
        executor.shutdown(cancel_futures=True)
