"""The five jobs. Whatever only batches need is imported inside them, so a check starts at once."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

from grader.inputs import PathLike, Work, one_of, read_problem, read_submission, self_check
from grader.judging.checking import mark_source
from grader.judging.guesses import self_checked
from grader.lp.problem import METHODS
from grader.marking.result import Result
from grader.methods import solution
from grader.methods.layout import Layout, rules_for
from grader.methods.simplex import EnteringRule, Rules, TieRule
from grader.wording import languages

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from grader.course.generating import Generated
    from grader.course.grading.run import Graded


def solve(
    problem: PathLike,
    method: str = "two-phase",
    *,
    layout: str = "full",
    entering: str = "steepest",
    ties: str = "first",
    seed: str = "",
) -> solution.Solution:
    """Solve problem text, or a file of it, exactly. The outcome is proved before it is returned.

    >>> solve("min x1 + x2; x1 + 2x2 >= 3", "big-m").to_json()["values"]
    {'x1': '0', 'x2': '3/2'}
    """
    rules = Rules(
        one_of(entering, get_args(EnteringRule), "entering"),
        one_of(ties, get_args(TieRule), "ties"),
        seed,
    )
    rules = rules_for(one_of(layout, get_args(Layout), "layout"), rules)
    chosen = one_of(method, METHODS, "method")
    first, *more = (solution.solve(own, chosen, rules) for own in read_problem(problem).extremes)
    return replace(first, more=tuple(more))


def check(
    work: Work,
    problem: PathLike | None = None,
    method: str | None = None,
    *,
    reveal: bool = False,
) -> Result:
    """Mark one student's work: its text, its file, several files, or its transcript.

    With no `problem`, the work must be an answer sheet. Right values are in the result only
    with `reveal`.

    >>> result = check("Answer: x1 = 0, x2 = 3/2, z = 3/2", "min x1 + x2; x1 + 2x2 >= 3", "big-m")
    >>> int(result.score), int(result.max_score), result.parts[0].findings[0].code
    (2, 10, 'no-work')
    """
    source = read_submission(work)
    task, depth, _ = self_check(source, str(work)[:80], problem, method)
    if reveal:
        return mark_source(source, task.by_extreme())
    return self_checked(source, task.by_extreme()).result.for_student(depth)


def transcribe(
    work: Work, problem: PathLike | None = None, method: str | None = None, *, lang: str = "en"
) -> dict[str, Any]:
    """What is written in one student's work, as a transcript's JSON. `check` takes that as work.

    What the reader is not sure of is said in the part's `other`, in the language `lang`.

    >>> transcribe("Answer: x2 = 3/2", "min x1 + x2; x1 + 2x2 >= 3", "big-m")["parts"][0]["part"]
    'big-m'
    """
    source = read_submission(work)
    task, depth, _ = self_check(source, str(work)[:80], problem, method)
    checked = self_checked(source, task.by_extreme())
    return checked.with_doubts(one_of(lang, languages(), "lang"), depth).to_json()


def generate(
    assignment: PathLike,
    out: PathLike,
    *,
    roster: PathLike | None = None,
    groups: int | None = None,
    students: int | None = None,
    lang: str | None = None,
    seed: str | None = None,
    page: str | None = None,
    workers: int | None = None,
    executor: "Executor | None" = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> "Generated":
    """Make the course folder `out`, or add new students to it. Nobody's problem ever changes.

    `assignment` is a TOML file or a bundled name. Give a `roster`, or `groups` and `students`
    (in each group). `page` is the self-check page's address, for the papers to link to.
    `progress` is called with the step, how many are done, and of how many.
    """
    from grader.course import generating
    from grader.course.workers import batch
    from grader.variants.loading import load_assignment

    loaded = load_assignment(Path(assignment))
    entries = generating.class_list(Path(roster) if roster else None, groups, students)
    lang = lang and one_of(lang, languages(), "lang")
    with batch(executor, workers, progress) as jobs:
        return generating.generate(loaded, Path(out), entries, lang, seed, jobs, page)


def grade(
    course: PathLike,
    submissions: PathLike | None = None,
    *,
    lms: PathLike | None = None,
    column: str | None = None,
    rubric: PathLike | None = None,
    assignment: str | None = None,
    afresh: bool = False,
    overwrite: bool = False,
    dry_run: bool = False,
    workers: int | None = None,
    executor: "Executor | None" = None,
    progress: Callable[[str, int, int], None] | None = None,
) -> "Graded":
    """Add a folder or a zip to the work that the course keeps, mark all of it, and write the
    results into ``course/graded``. With `afresh`, only these submissions count.

    `lms` is Moodle's grading worksheet or Canvas's gradebook export, and `column` names the
    assignment in the latter. `rubric` is a TOML file whose [rubric] replaces the course's.
    `assignment` names this one's folder in a download from Teams. With `overwrite`, the upload
    replaces grades that the LMS had from elsewhere.
    """
    from grader.course.grading import run
    from grader.course.workers import batch

    with batch(executor, workers, progress, run.SECONDS_A_STUDENT) as jobs:
        return run.grade(
            Path(course),
            None if submissions is None else Path(submissions),
            jobs,
            lms=Path(lms) if lms else None,
            column=column,
            rubric=Path(rubric) if rubric else None,
            assignment=assignment,
            afresh=afresh,
            overwrite=overwrite,
            dry_run=dry_run,
        )
