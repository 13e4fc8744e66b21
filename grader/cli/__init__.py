"""The command line: argument handling only."""

import io
import os
import sys

import click

from grader import __version__
from grader.cli import authoring, courses, single, site
from grader.cli.console import complain
from grader.errors import InputError


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(
    cls=_InOrder,
    commands=[
        *(courses.desk, courses.demo, single.check, single.transcribe, single.solve),
        *(authoring.list_, authoring.new, authoring.audit),
        *(courses.generate, courses.grade, courses.override, courses.withdraw),
        *(courses.rename, courses.resit, courses.serve, site.site, site.preview),
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="lp-grader")
def commands() -> None:
    """A linear program for each student: exact worked solutions and step-by-step marking."""


def _leave_ascii() -> None:
    """Under an ASCII locale no file can have a student's name, and Python settles that as it
    starts. So it is started again."""
    if sys.getfilesystemencoding() == "ascii" and os.name == "posix":
        command = [sys.executable, "-X", "utf8", *sys.orig_argv[1:]]
        os.execve(sys.executable, command, os.environ | {"PYTHONUTF8": "1"})


def main(arguments: list[str] | None = None) -> None:
    if arguments is None and "utf8" not in sys._xoptions:
        _leave_ascii()
    # Redirected output on Windows would otherwise be in a code page that lacks these letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        commands(arguments, prog_name="lp-grader")
    except InputError as error:
        complain(error.text())
        sys.exit(2)
