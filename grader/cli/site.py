"""The commands that write the self-check page as static files, and show it."""

from contextlib import suppress
from pathlib import Path

import click

from grader.cli.console import PATH, complain, progress_bars, tell, workers_option


@click.command()
@click.argument("course", type=PATH)
@click.option("--out", type=PATH, metavar="DIR", required=True, help="The folder to publish.")
@click.option(
    "--runtime",
    type=PATH,
    metavar="DIR",
    help="A copy of Pyodide to place in the site, which then needs no other host.",
)
@workers_option
def site(course: Path, out: Path, runtime: Path | None, workers: int | None) -> None:
    """Write the self-check page as static files, for any web host.

    The work is marked in the student's browser. Run it again when the course changes.
    """
    from grader.course.workers import batch
    from grader.web.site.building import build_site

    with progress_bars() as progress, batch(None, workers, progress) as jobs:
        built = build_site(course, out, runtime, jobs)
    for warning in built.warnings:
        complain(warning, "warning")
    students = f"{built.students} student{'s' * (built.students != 1)}"
    tell(f"The self-check page for {students} is in {out}. Publish that folder on any web host.")
    tell(f'To try it first: lp-grader preview "{out}"')


@click.command()
@click.argument("site", type=PATH)
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="By default, a free one.")
def preview(site: Path, port: int | None) -> None:
    """Try a static site on this machine.

    SITE is the folder that “site” wrote.
    """
    from grader.web.site.preview import LOOPBACK, preview_server

    with preview_server(site, port or 0) as server, suppress(KeyboardInterrupt):
        address = f"http://{LOOPBACK}:{server.server_address[1]}/"
        print(f"The site is at {address} (Ctrl+C stops it).", flush=True)
        server.serve_forever()
