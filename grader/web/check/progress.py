"""How each part of a transcript stands, for a student who may be in the middle of it."""

from dataclasses import replace
from functools import cache
from typing import Any, Literal, NamedTuple

from grader.lp.problem import Problem
from grader.marking.findings import LONGEST_QUOTE
from grader.marking.result import Part, Result
from grader.marking.setting import Setting
from grader.marking.submission import mark
from grader.marking.task import Task
from grader.transcript.model import PartText, Transcript
from grader.variants.packing import SelfCheck
from grader.web.check.advice import help_with, place_of
from grader.web.check.boxes import illegible_boxes, with_paths
from grader.web.check.mistakes import Marker, Mistake, Standing, standing_of
from grader.wording import Message, catalogue, say


class Progress(NamedTuple):
    """`says` is a key among the messages of help. `marks` gives each path its severity."""

    state: Literal["empty", "so-far", "mistake", "done"]
    says: str
    marks: tuple[tuple[str, str], ...] = ()
    help: tuple[str, ...] = ()


def _marker(transcript: Transcript, task: Task) -> Marker:
    """It marks another text for one part, beside the parts that this may be carried from."""

    @cache
    def marked(text: PartText) -> Part:
        apart = bool(text.tableaus) or text.part == "graphical"
        beside = (
            own
            for own in transcript.parts
            if not apart or own.part == "model" or own.problem != text.problem
        )
        parts = mark(Transcript(tuple(beside)).with_parts(text), task).parts
        return next(own for own in parts if own.key == text.key)

    return marked


def _worked_on(part: Part, transcript: Transcript, task: Task) -> Problem:
    """The student's own model, if they have one: their rows are copied from it."""
    true = Setting(task, part.problem).problem
    if not (written := transcript.part((part.problem, "model"))):
        return true
    from grader.marking.short.model import own_model

    model = own_model(written, true)
    return model.problem if model else true


def _is_blank(text: PartText) -> bool:
    cells = (
        own
        for t in text.tableaus
        for row in (*t.rows, *t.objective)
        for own in (*row.cells, row.rhs)
    )
    lines = (*text.program, *(line for own in text.tableaus for line in own.equations))
    typed = (
        any(own.text for own in cells),
        any(line.strip() for line in lines),
        any(own.equation or own.points for own in text.lines),
        any(cell.text for own in (*text.vertices, *text.crossings) for cell in own.point),
        any(own.scarce is not None or own.price.text for own in text.resources),
        any(own.low.text or own.high.text for own in text.ranges),
        any(own.text for own in text.gradient),
    )
    return not (any(typed) or text.level_line or text.drawing or text.verdicts or text.answer)


def _of_theory(part: Part) -> Progress:
    """To say which statement is wrong is to give its answer, and so is to judge them one by one."""
    if any(own.code == "unanswered" for own in part.findings):
        return Progress("so-far", "verdicts-to-come")
    return Progress("mistake", "mistake") if part.findings else Progress("done", "done")


def _of_illegible(boxes: dict[str, str], text: PartText, lang: str) -> Progress:
    path, written = next(iter(boxes.items()))
    key = "equation" if ".equations." in path or "=" in written else "number"
    rule = say(f"help.no-{key}", lang, written=written[:LONGEST_QUOTE])
    marks = tuple((own, "review") for own in boxes)
    return Progress("mistake", "illegible", marks, (place_of(path, text).text(lang), rule))


def _to_come(standing: Standing, text: PartText, is_fine: bool) -> Progress:
    """Only the finest depth says what is absent, or that half-typed work is right."""
    if standing.is_open and not is_fine:
        return Progress("so-far", "checked-when-filled")
    key = f"to-come-{standing.wanting}"
    if standing.wanting in ("no-work", "part-missing"):
        key = "to-come-drawing" if text.part == "graphical" else "to-come-work"
    is_told = is_fine or standing.wanting in ("next-step", "no-answer")
    return Progress("so-far", key if is_told and key in catalogue("help", "en") else "to-come")


def _of_mistake(found: Mistake, text: PartText, check: SelfCheck) -> Progress:
    task, depth, lang = check
    if found.finding.code == "unclear-part" and text.program:
        depth = "cell"  # The student can see for themselves what they wrote.
    if depth == "cell":
        has_model = "model" in task.exercises[text.problem - 1].parts
        marks = tuple((path, found.finding.severity) for path in found.paths)
        steps = help_with(found, text, lang, with_problem=not has_model)
        return Progress("mistake", "marked" if marks else "mistake", marks, tuple(steps))
    if depth == "tableau" and (number := found.finding.tableau):
        place = Message("help.at-tableau-or-pivot", {"number": number}).text(lang)
        return Progress("mistake", "marked", ((f"tableaus.{number - 1}", "error"),), (place,))
    return Progress("mistake", "mistake")


def _of_part(part: Part, transcript: Transcript, check: SelfCheck, marker: Marker) -> Progress:
    text, is_fine = transcript.part(part.key), check.depth == "cell"
    if text is None or _is_blank(text):
        return Progress("empty", "empty")
    if text.part == "theory":
        return _of_theory(part)
    problem = _worked_on(part, transcript, check.task)
    if boxes := dict(illegible_boxes(text, problem)):
        return _of_illegible(boxes, text, check.lang)
    severities = {own.severity for own in part.findings}
    # A last tableau earns an answer's points, but to say so would tell that it is the last.
    is_concluded = text.answer or not text.tableaus
    if is_concluded and not severities & {"error", "review"}:
        return Progress("done", "done")
    standing = standing_of(with_paths(replace(text, other="")), problem, marker)
    if standing.mistake and (is_fine or not standing.is_open):
        return _of_mistake(standing.mistake, text, check)
    if "review" in severities and (text.other or text.drawing):
        return Progress("so-far", "for-a-person")
    return _to_come(standing, text, is_fine)


def progress_of(result: Result, transcript: Transcript, check: SelfCheck) -> list[dict[str, Any]]:
    """`result` is the transcript's, as ``grade`` marks it."""
    marker, found = _marker(transcript, check.task), []
    for part in result.parts:
        own = _of_part(part, transcript, check, marker)
        found.append({
            "problem": part.problem,
            "part": part.method,
            "state": own.state,
            "says": say(f"help.{own.says}", check.lang),
            "marks": [{"path": path, "severity": severity} for path, severity in own.marks],
            "help": list(own.help),
        })  # fmt: skip
    return found
