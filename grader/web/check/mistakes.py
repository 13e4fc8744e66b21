"""The first mistake in what is typed of a part, as apart from what is not typed yet."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from grader.fitting.run import is_only_begun
from grader.lp.problem import Problem
from grader.marking.findings import CELL_SLIPS, STOPPED, Finding
from grader.marking.graphical.lines import is_given
from grader.marking.result import Part
from grader.marking.submission import ABSENCES
from grader.transcript.model import PartText
from grader.web.check.boxes import paths_of, spot_path, tableau_cells
from grader.web.check.first_rows import miscopied, shows_set_up
from grader.web.check.trial import as_rows, pieces_alone, so_far, with_last_open

Marker = Callable[[PartText], Part]
# Once the work has gone past them, these can no longer be made up for by typing on.
_LEFT_BEHIND = ("no-first-tableau", "skipped-iteration", "no-objective-row", "wrong-method")
_UNFIT = ("unreadable-tableau", "other-problem", "unfinished-tableau", "no-objective-row")
# In a last tableau these are no mistakes while it has empty boxes: the rest may yet explain them.
_EARLY = (*_UNFIT, "wrong-method")
_TO_COME = (*ABSENCES, "missing-line")


class Mistake(NamedTuple):
    """`part` is the marking that found it, of the `text` as it was put to the marker."""

    finding: Finding
    paths: list[str]
    part: Part
    text: PartText


class Standing(NamedTuple):
    """`wanting` is the code of the first thing that is still to come. `is_open` says that the
    mistake, if there is one, is in something half typed."""

    mistake: Mistake | None
    wanting: str = ""
    is_open: bool = False


def _faults(part: Part) -> list[Finding]:
    return [own for own in part.findings if own.severity in ("error", "review")]


def _mistake(finding: Finding, part: Part, text: PartText) -> Mistake:
    return Mistake(finding, paths_of(finding, part, text), part, text)


def _is_mistake(finding: Finding) -> bool:
    return finding.code not in _TO_COME or finding.code in _LEFT_BEHIND


def _is_about_cells(finding: Finding, number: int) -> bool:
    """Of this tableau. The pivot that is chosen from it is told by the next."""
    return finding.tableau == number and finding.code not in (*STOPPED, "skipped-iteration")


def _is_on_empty_box(finding: Finding, part: Part, text: PartText) -> bool:
    """Of the last tableau. In a dictionary, a zero is a term that is not there."""
    grid, empty = part.tableaus[-1].grid, ("", "0") if text.tableaus[-1].equations else ("",)
    return any("".join(grid[line].cells[k : k + 1]) in empty for line, k in finding.spots)


def _is_unfilled(part: Part, text: PartText, problem: Problem) -> bool:
    """Whether the last tableau has an empty box where more than a zero is due."""
    number, last = len(text.tableaus), as_rows(text.tableaus[-1], problem)
    if last.objective and all(own.text for _, own in tableau_cells(last, "")):
        return False
    if not part.run or part.run.unfinished:
        return True
    faults = (own for own in _faults(part) if _is_about_cells(own, number))
    return any(own.code in _EARLY or _is_on_empty_box(own, part, text) for own in faults)


def _awaits_pricing(finding: Finding, part: Part, text: PartText) -> bool:
    """A row that is not priced out is a half-step, until a pivot or an answer rests on it."""
    if finding.code != "not-priced-out" or text.answer or not finding.tableau:
        return False
    return len({frozenset(own.basis) for own in part.tableaus[finding.tableau - 1 :]}) == 1


def _in_first_rows(part: Part, text: PartText, problem: Problem) -> Mistake | None:
    for row, box, cell in miscopied(as_rows(text.tableaus[0], problem), problem):
        assert row.place
        at = row.place.row if text.tableaus[0].equations else box
        finding = Finding("miscopied", tableau=1, values={"written": cell.text})
        return Mistake(finding, [f"{row.place.area}.{at}", "tableaus.0"], part, text)
    return None


def _with_cause(found: Mistake, whole: Part) -> Mistake:
    """Empty boxes that are rightly zeros may show the cause of a wrong cell in their row."""
    own = found.finding
    if own.code not in CELL_SLIPS or not own.tableau:
        return found
    for other in _faults(whole):
        if other.tableau == own.tableau and other.code not in (*CELL_SLIPS, "spoiled-row"):
            paths = [spot_path(whole, found.text, own.tableau, spot) for spot in other.spots]
            if found.paths[0] in paths:
                return found._replace(finding=replace(own, code=other.code))
    return found


def _is_too_early(finding: Finding, part: Part, trial: PartText) -> bool:
    """Of an open tableau. Until its objective row is begun, only its rows' numbers can be told."""
    if finding.code in _EARLY or _is_on_empty_box(finding, part, trial):
        return True
    in_margin = finding.row == "cj" or finding.column == "cb"
    return not trial.tableaus[-1].objective and (in_margin or not finding.spots)


def _in_open_tableau(whole: Part, text: PartText, problem: Problem, mark: Marker) -> Standing:
    number, last = len(text.tableaus), as_rows(text.tableaus[-1], problem)
    waiting = Standing(None, "unfinished-tableau", True)
    if number == 1 and not shows_set_up(last, problem):
        return waiting._replace(mistake=_in_first_rows(whole, text, problem))
    part = mark(trial := with_last_open(text, problem))
    if number == 1 and any(own.code in ("other-problem", "wrong-method") for own in part.findings):
        return waiting._replace(mistake=_in_first_rows(whole, text, problem))
    for finding in filter(_is_mistake, _faults(part)):
        is_open = _is_about_cells(finding, number)
        if is_open and _is_too_early(finding, part, trial):
            continue
        found = _with_cause(_mistake(finding, part, trial), whole)
        if _awaits_pricing(found.finding, part, trial):
            return waiting
        return Standing(found, waiting.wanting, is_open)
    return waiting


def _among(part: Part, trial: PartText) -> Standing:
    """In work that has nothing half typed."""
    for finding in _faults(part):
        if _awaits_pricing(finding, part, trial):
            return Standing(None, finding.code)
        if _is_mistake(finding) or (finding.code in STOPPED and trial.answer):
            return Standing(_mistake(finding, part, trial))
    return Standing(None)


def _in_tableaus(text: PartText, problem: Problem, mark: Marker) -> Standing:
    whole = mark(text)
    is_left = not text.answer or is_only_begun(as_rows(text.tableaus[-1], problem))
    if is_left and _is_unfilled(whole, text, problem):
        return _in_open_tableau(whole, text, problem, mark)
    trial = so_far(text, problem)
    standing = _among(whole if trial == text else mark(trial), trial)
    wanting = standing.wanting or ("incomplete-answer" if text.answer else "next-step")
    return standing._replace(wanting=wanting)


def _in_program(part: Part, text: PartText) -> Standing:
    """The signs are written last, and one line alone is no program yet."""
    codes = [own.code for own in _faults(part)]
    if "unclear-part" in codes and sum(bool(line.strip()) for line in text.program) < 2:
        return Standing(None, "missing-constraint")
    if "missing-constraint" in codes:
        early = ("wrong-signs", "wrong-dual-solution")
        part = replace(part, findings=tuple(f for f in part.findings if f.code not in early))
    return _among(part, text)._replace(wanting=next((c for c in codes if c in ABSENCES), ""))


def _in_drawing(text: PartText, problem: Problem, mark: Marker) -> Standing:
    """A line or a vertex that is not there yet is a mistake once a wrong answer rests on that."""
    trial = so_far(text, problem)
    pieces, part = pieces_alone(trial), mark(trial)
    if found := _among(mark(pieces), pieces).mistake or _among(part, trial).mistake:
        return Standing(found)
    absent = _faults(part)
    if absent and any(own.code == "carried-answer" for own in part.findings):
        return Standing(_mistake(absent[0], part, trial))
    due = sum(any(row.coefficients) for row in problem.constraints)
    if not trial.answer and 0 < sum(map(is_given, trial.lines)) < due:
        return Standing(None, "missing-line")
    return Standing(None, absent[0].code if absent else "")


def standing_of(text: PartText, problem: Problem, mark: Marker) -> Standing:
    """`text` has its paths. `problem` is the one that the student is working on."""
    if text.tableaus:
        return _in_tableaus(text, problem, mark)
    if text.part == "graphical":
        return _in_drawing(text, problem, mark)
    whole, trial = mark(text), so_far(text, problem)
    if text.program:
        return _in_program(whole, text)
    wanting = next((own.code for own in _faults(whole) if own.code in ABSENCES), "")
    return _among(whole if trial == text else mark(trial), trial)._replace(wanting=wanting)
