"""The commands for running a course."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from grader import api
from grader.cli.console import (
    PATH,
    class_options,
    complain,
    file_option,
    flag,
    lang_option,
    progress_bars,
    tell,
    workers_option,
)

if TYPE_CHECKING:
    from grader.course.generating import Generated
    from grader.course.grading.run import Graded


def _changes(made: "Generated") -> None:
    for line in made.changes:
        tell(line)
    for warning in made.warnings:
        complain(warning, "warning")


def _report(graded: "Graded", dry_run: bool = False) -> None:
    results = graded.to_json()
    for line in graded.settings:
        tell(line)
    for student, name, before, after in graded.changes:
        way = "changes"
        # 19 of 20 does not rise by becoming 95 of 100.
        if not (isinstance(before, str) or isinstance(after, str) or graded._is_rescaled(student)):
            way = "rises" if after > before else "falls"
        who = f"{student} {name}".strip()
        tell(f"{who}: {way} from {before} to {after} ({graded.cause(student)})")
    for warning in graded.warnings:
        complain(warning, "warning")
    counts = Counter(student["status"] for student in results["students"])
    flagged = sum(bool(student["flags"]) for student in results["students"])
    tell(
        f"Graded: {counts['graded']}. For review: "
        f"{counts['review']}. Missing: {counts['missing']}. "
        f"Flagged: {flagged}. Files unmatched: {len(results['unmatched'])}."
    )
    if dry_run:
        tell(
            "This was a dry run, and nothing was written. Grades "
            f"that would change: {len(graded.changes)}."
        )
    for path in graded.written:
        tell(f"  {path}")


@click.command()
@click.option(
    "--out",
    type=PATH,
    metavar="DIR",
    default="demo",
    show_default=True,
    help="Where to put the class.",
)
@lang_option
def demo(out: Path, lang: str | None) -> None:
    """Generate a small class, simulate its submissions and grade them."""
    from grader.course.workers import batch
    from grader.simulation.demo import run_demo

    with progress_bars() as progress, batch(None, None, progress) as jobs:
        graded = run_demo(out, lang or "en", jobs)
    tell("A class of 12, with placeholder names and simulated submissions.")
    _report(graded)
    tell("Open these first:")
    report = graded.to_json()["students"][0]["report"]
    for what, folder in (
        ("a paper", "handouts"),
        ("its key", "keys"),
        ("the marked work", "graded"),
    ):
        tell(f"  {out / folder / report}  ({what})")


@click.command()
@click.argument("assignment")
@click.option(
    "--out",
    type=PATH,
    metavar="COURSE",
    required=True,
    help="The course folder to make, or to add students to.",
)
@class_options
@lang_option
@click.option("--seed", help="Keep it secret. By default a random one is kept in the course.")
@click.option(
    "--page", metavar="URL", help="The self-check page, for each paper's link and QR code."
)
@workers_option
def generate(assignment: str, out: Path, **options: Any) -> None:
    """Make each student's paper, answer sheet and key.

    ASSIGNMENT is a TOML file, or a name that “list” shows.
    """
    with progress_bars() as progress:
        made = api.generate(assignment, out, progress=progress, **options)
    _changes(made)
    tell(f"Students: {made.students}, of whom new: {made.added}.")
    tell(f"  {out / 'handouts'}  (for students; class.pdf holds every paper)")
    tell(f"  {out / 'keys'}  (for you; answers.pdf lists every answer)")


@click.command()
@click.argument("course", type=PATH)
@click.argument("submissions", type=PATH, required=False)
@file_option("--lms", "Moodle's grading worksheet or Canvas's gradebook export, to fill in.")
@click.option("--column", metavar="TITLE", help="The assignment's column in Canvas.")
@file_option("--rubric", "A TOML file whose rubric replaces the course's.")
@click.option("--assignment", metavar="NAME", help="This one's folder, in a download from Teams.")
@flag("--afresh", help="Count only these submissions, and none that came before.")
@flag("--overwrite", help="Replace grades that the LMS has from elsewhere.")
@flag("--dry-run", help="Show whose grade would change, and write nothing.")
@workers_option
def grade(course: Path, submissions: Path | None, dry_run: bool, **options: Any) -> None:
    """Mark every submission, and write the reports and the gradebook.

    COURSE is the folder that “generate” made. SUBMISSIONS is a folder, or a zip as the LMS
    gives it. It is added to the work that the course keeps; without it, that is graded again.
    """
    with progress_bars() as progress:
        graded = api.grade(course, submissions, dry_run=dry_run, progress=progress, **options)
    _report(graded, dry_run)


@click.command()
@click.argument("course", type=PATH)
@click.argument("student")
@click.option("--score", metavar="N", help="Set the total; with --part, that part's score.")
@click.option("--part", metavar="NAME", help="The part that the decision is about, such as big-m.")
@click.option("--problem", type=int, metavar="N", help="Its problem, if there are several.")
@click.option("--waive", metavar="CODE", help="Charge nothing for findings with this code.")
@click.option("--mistake", metavar="CODE", help="Charge this mistake in the part, by the rubric.")
@click.option("--tableau", type=int, metavar="N", help="The tableau of the waiver or the mistake.")
@click.option("--comment", help="A comment for the student's report.")
@click.option(
    "--file", metavar="PATH", help="This file is the student's; STUDENT “nobody” sets it aside."
)
@click.option("--answer", help="The final answer of work on paper, to be checked.")
@flag("--accept", help="Let the score of work under review stand.")
@click.option("--late/--on-time", default=None, help="Say which it was, whatever the LMS says.")
def override(course: Path, score: str | None, **options: Any) -> None:
    """Record a decision of yours, which holds until a resit.

    STUDENT is the group and number, as in 1-7.
    """
    from grader.course.overrides.file import FILE, Override
    from grader.course.overrides.recording import record
    from grader.variants.settings import converted

    fields = {key: value for key, value in options.items() if value is not None}
    fields |= {"score": score.replace(",", ".")} if score else {}
    for verdict in record(course, converted(fields, Override)):
        tell(verdict)
    tell(f"Recorded in {course / FILE}. Run “grade” again to apply it.")


@click.command()
@click.argument("course", type=PATH)
@click.argument("file")
def withdraw(course: Path, file: str) -> None:
    """Take a file out of the grading, even if it is given again.

    FILE is its path as results.json lists it, or the end of that; or a folder, or the name of a
    whole download.
    """
    from grader.course.overrides import recording
    from grader.course.overrides.file import FILE

    for path in recording.withdraw(course, file):
        tell(f"Withdrawn: {path}")
    tell(f"Recorded in {course / FILE}. Run “grade” again to apply it.")


@click.command()
@click.argument("course", type=PATH)
@click.argument("student")
@click.argument("name")
@click.option("--address", default="", help="Their new e-mail address.")
@click.option("--id", "identifier", default="", help="Their new id.")
def rename(course: Path, student: str, name: str, **marks: str) -> None:
    """Change a student's name, address or id. They keep their problem, work and grade.

    STUDENT is the group and number, as in 1-7.
    """
    from grader.course import generating
    from grader.course.workers import batch

    with progress_bars() as progress, batch(None, None, progress) as jobs:
        _changes(generating.rename(course, student, name, jobs, **marks))
    tell("Their paper and key were printed again. The next “grade” renames their report.")


@click.command()
@click.argument("course", type=PATH)
@click.argument("student")
def resit(course: Path, student: str) -> None:
    """Give one student a new variant, and keep the old.

    STUDENT is the group and number, as in 1-7.
    """
    from grader.course import generating
    from grader.course.printing import file_names
    from grader.course.workers import batch

    with progress_bars() as progress, batch(None, None, progress) as jobs:
        variant = generating.resit(course, student, jobs)
    tell(f"{variant.label} has a new variant, and “grade” now marks against it.")
    tell("Their earlier work and your decisions about it no longer count.")
    for name in file_names(variant):
        tell(f"  {course / name}")


@click.command()
@click.argument("course", type=PATH, required=False)
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="By default, a free one.")
@flag("--no-browser", help="Only print the address.")
@workers_option
def desk(course: Path | None, port: int | None, no_browser: bool, workers: int | None) -> None:
    """Do the whole job in a browser: set, grade, review and return.

    COURSE is a course folder, or the place for a new one. Without it, the desk offers the courses
    in this folder, and makes new ones here.
    """
    from grader.web.desk.server import run_desk

    run_desk(course, port or 0, browser=not no_browser, workers=workers)


@click.command()
@click.argument("course", type=PATH, required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    default=8000,
    show_default=True,
    help="0 takes any free one.",
)
@click.option(
    "--host",
    metavar="ADDRESS",
    default="127.0.0.1",
    show_default=True,
    help="0.0.0.0 lets other machines in.",
)
@flag("--behind-proxy", help="Take each client's address from X-Forwarded-For.")
@click.option(
    "--rate",
    type=click.IntRange(1),
    metavar="N",
    default=600,
    show_default=True,
    help="Checks a minute from one address.",
)
@workers_option
def serve(course: Path | None, **options: Any) -> None:
    """Start the page on which students check their own work.

    With no COURSE, it takes any problem that is typed in, and offers practice problems.
    """
    from grader.web.check.server import run_server

    run_server(course, **options)
