"""The commands for one problem or one work."""

import sys
from pathlib import Path
from typing import get_args

import click

from grader import api
from grader.cli.console import (
    PATH,
    complain,
    file_option,
    flag,
    json_option,
    lang_option,
    pdf_option,
    save_pdf,
    show,
    show_json,
)
from grader.errors import InputError
from grader.inputs import read_submission, self_check
from grader.judging.checking import check_source
from grader.judging.guesses import self_checked
from grader.lp.problem import Problem
from grader.methods.layout import Layout
from grader.methods.simplex import EnteringRule, TieRule
from grader.render.document import Block, Document, Heading
from grader.render.documents.report import report_blocks
from grader.wording import say

METHOD_HELP = "graphical, simplex, dual-simplex, big-m or two-phase."


def _warn(problem: Problem, path: Path | None, lang: str) -> None:
    for warning in problem.typed.warnings:
        complain(f"{path}, {warning.text(lang)}", "warning")


@click.command()
@click.argument("problem", type=PATH)
@click.option("--method", metavar="M", default="two-phase", show_default=True, help=METHOD_HELP)
@json_option
@pdf_option
@click.option(
    "--layout",
    type=click.Choice(get_args(Layout)),
    default="full",
    help="How tableaus are written.",
)
@lang_option
@click.option(
    "--entering",
    type=click.Choice(get_args(EnteringRule)),
    default="steepest",
    help="Which column enters.",
)
@click.option(
    "--ties",
    type=click.Choice(get_args(TieRule)),
    default="first",
    help="Which row leaves, of those that tie.",
)
@click.option("--seed", default="", help="For random ties.")
@flag("--bases", help="List every basic solution instead.")
@flag("--latex", help="Print the problem and its tableaus as LaTeX.")
def solve(
    problem: Path,
    method: str,
    as_json: bool,
    pdf: Path | None,
    layout: Layout,
    lang: str | None,
    entering: str,
    ties: str,
    seed: str,
    bases: bool,
    latex: bool,
) -> None:
    """Print the worked solution of a problem.

    PROBLEM is a file of problem text.
    """
    from grader.methods.bases import bases_json
    from grader.render.documents.formulas import problem_blocks
    from grader.render.documents.key import bases_blocks, key_blocks
    from grader.render.documents.worked import worked
    from grader.render.output.latex import to_latex

    lang = lang or "en"
    blocks: list[Block] = [Heading(title := say("key.title", lang), 1)]
    try:
        solution = api.solve(
            problem, method, layout=layout, entering=entering, ties=ties, seed=seed
        )
        solutions = [solution, *solution.more]
        stated = problem_blocks(solution.problem, lang)
        if bases:
            blocks += [*stated, *bases_blocks(solution.problem, lang)]
        elif pdf or not (as_json or latex):
            blocks += (block for own in solutions for block in key_blocks([own], layout, lang))
    except InputError as error:
        raise InputError(
            (error if error.place else error.within(str(problem))).text(lang)
        ) from None
    _warn(solution.problem, problem, lang)
    if pdf:
        save_pdf(Document(title, blocks, lang), pdf)
    if as_json:
        show_json(solution.to_json() | ({"bases": bases_json(solution.problem)} if bases else {}))
    elif latex:
        shown = (
            block
            for own in solutions
            for block in (*problem_blocks(own.problem, lang), *worked(own, layout, lang))
        )
        print(to_latex(blocks if bases else list(shown)), end="")
    else:
        show(blocks)


@click.command()
@click.argument("work", type=PATH, nargs=-1, required=True)
@file_option("--problem", "Problem text, or your answer sheet. Work in the sheet needs none.")
@click.option(
    "--method",
    metavar="M",
    help=f"Expect this part alone: {METHOD_HELP} Also model, prices, ranges, dual or theory.",
)
@flag("--reveal", help="Show the right values.")
@json_option
@pdf_option
@lang_option
@flag("--show-reading", help="First print what was understood of the file.")
def check(
    work: tuple[Path, ...],
    problem: Path | None,
    method: str | None,
    reveal: bool,
    as_json: bool,
    pdf: Path | None,
    lang: str | None,
    show_reading: bool,
) -> None:
    """Mark one student's work.

    WORK is a file, several files, or a zip. The exit status is 0 for full marks, and 1 if
    something was found.
    """
    try:
        source = read_submission(work)
        task, depth, own = self_check(source, str(work[0]), problem, method)
        task = task.by_extreme()
        checked = (check_source if reveal else self_checked)(source, task)
    except InputError as error:
        raise InputError(
            (error if error.place else error.within(str(problem))).text(lang or "en")
        ) from None
    lang, result = lang or own, checked.result if reveal else checked.result.for_student(depth)
    for exercise in task.exercises[:1]:
        _warn(exercise.problem, problem, lang)
    if show_reading:
        from grader.judging.understood import understood
        from grader.render.output.terminal import to_text

        blocks = list(understood(checked, lang))
        print(to_text(Document("", blocks)), file=sys.stderr if as_json else sys.stdout)
    if pdf:
        save_pdf(Document(say("report.title", lang), report_blocks(result, lang), lang), pdf)
    show_json(result.to_json(lang)) if as_json else show(report_blocks(result, lang, figures=False))
    if result.needs_review or any(
        f.severity == "error" for part in result.parts for f in part.findings
    ):
        sys.exit(1)


@click.command()
@click.argument("work", type=PATH, nargs=-1)
@file_option("--problem", "Problem text, or the answer sheet. Work in the sheet needs none.")
@click.option("--method", metavar="M", help="This part alone, as for check.")
@lang_option
@flag("--schema", help="Print the JSON Schema of a transcript instead.")
def transcribe(
    work: tuple[Path, ...], problem: Path | None, method: str | None, lang: str | None, schema: bool
) -> None:
    """Print what is written in a work, as JSON.

    WORK is a file, several files, or a zip. Mend the transcript where it is wrong, and give it to
    check or grade as the work.
    """
    from grader.transcript.schema import json_schema
    from grader.transcript.writing import to_text

    if not (work or schema):
        raise click.UsageError("Missing argument 'WORK'.")
    lang = lang or "en"
    try:
        document = json_schema() if schema else api.transcribe(work, problem, method, lang=lang)
    except InputError as error:
        raise InputError(
            (error if error.place else error.within(str(problem))).text(lang)
        ) from None
    print(to_text(document))
