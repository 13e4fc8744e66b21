"""Recording one decision of the instructor's, checked against the course and its results."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path

from msgspec.structs import replace

from grader.course.frozen import Course, opened
from grader.course.grading.results import Results, Student, load_results
from grader.course.inbox.files import Handed
from grader.course.inbox.following import as_path, assignments, fitting_paths, subject_of
from grader.course.inbox.kept import kept_files, load_index, told_apart
from grader.course.overrides.applying import typed_answer
from grader.course.overrides.file import (
    NOBODY,
    Override,
    append_overrides,
    checked,
    load_overrides,
)
from grader.course.overrides.scope import out_of
from grader.errors import InputError
from grader.marking.result import number
from grader.variants.audit import listed
from grader.variants.variant import Paper, Variant


def _check_against(override: Override, paper: Paper, student: Student | None) -> None:
    most = override.most(paper)
    if override.score is not None and most is not None and Fraction(override.score) > most:
        raise InputError(f"the score {override.score} is more than the maximum, {number(most)}")
    marked = student.parts if student else []
    parts = [p for p in marked if override.covers(p["problem"], p["method"])]
    if override.mistake and parts and 0 < (count := parts[0]["tableaus"]) < override.tableau:
        raise InputError(f"there is no tableau {override.tableau}: that part has {count}")
    if override.waive and student:
        codes = {
            f["code"] for p in parts for f in p["findings"] if f["severity"] in ("error", "review")
        }
        if override.waive not in codes:
            raise InputError(
                f"{student.label} has no “{override.waive}” to waive, "
                f"only: {listed(sorted(codes)) or 'nothing'}"
            )


def _answer_verdicts(override: Override, paper: Paper) -> list[str]:
    task = paper.task()
    if not task.exercises or (len(task.exercises) > 1 and not override.problem):
        raise InputError("say which problem the answer is to, with --problem")
    findings = typed_answer(override.answer, task, override.problem or 1)
    if findings[0].code == "no-answer":
        raise InputError(
            "write the answer as “x1 = 3, x2 = 2, z = 13”, “infeasible” or “unbounded”"
        )
    return [finding.message() for finding in findings]


def _named(name: str, files: Sequence[Handed]) -> list[Handed]:
    """One file, or all in one folder. The name may start with that of their download."""
    name = as_path(name)
    for by_path in ({f.path: f for f in files}, {f"{f.source}/{f.path}": f for f in files}):
        if paths := fitting_paths(name, list(by_path)):
            places = {path.partition(f"{name}/")[0] for path in paths}
            works = {(by_path[path].digest or path, by_path[path].student) for path in paths}
            if len(places) > 1 and len(works) > 1:
                raise InputError(f"“{name}” fits several files: {listed(paths)}")
            return [by_path[path] for path in paths]
    raise InputError(f"“{name}” is not among the files last graded")


def _files(folder: Path, course: Course, results: Results | None) -> list[Handed]:
    """Those that the course keeps; or, from an earlier release, only their paths."""
    if files := told_apart(kept_files(folder, load_index(folder, course))):
        return files
    return [Handed(f.path, 0, "", bytes, origin=f.path) for f in results.files] if results else []


def _about_files(
    folder: Path, course: Course, override: Override, results: Results | None
) -> Iterator[tuple[str, Override]]:
    """An entry for each file that it names, with the file's path. The first says all the rest."""
    files = _files(folder, course, results)
    signs = {file.path: file.student for file in files}
    given = dict(assignments(load_overrides(folder, course), files, signs))
    for file in _named(override.file, files):
        entry = replace(override, file=file.origin, content=file.mark if file.digest else "")
        if file.has_bytes:
            holder = given.get(file.path, NOBODY)
            digest, owners = subject_of(file, files, "" if holder == NOBODY else holder)
            entry = replace(entry, digest=digest, owners=owners)
        yield file.path, entry
        override = Override(override.student, file=override.file, attempt=override.attempt)


def _last_graded(variant: Variant, results: Results | None) -> Student | None:
    graded = results.students if results else []
    own = (s for s in graded if s.label == variant.label and s.attempt in (0, variant.attempt))
    return next(own, None)


def _with_what_it_met(override: Override, paper: Paper, student: Student | None) -> Override:
    override = replace(override, attempt=paper.variant.attempt, out_of=out_of(override, paper))
    if override.mistake:
        # It must not spread to a part that the assignment gains later.
        problem, part = next(own for own in paper.assignment.parts if override.covers(*own))
        override = replace(override, part=part, problem=problem)
    if not student or override.file:
        return replace(override, work="")
    if override.accept and student.withheld is not None:
        override = replace(override, withheld=tuple(student.withheld))
    if override.accept or override.is_about_reading:
        override = replace(override, timed_out=tuple(student.timed_out.items()))
    return replace(override, work=student.work)


def record_all(
    folder: Path, overrides: Sequence[Override], seen: Results | None = None
) -> list[str]:
    """All of them, or none. Returns the verdicts on typed answers. `seen` are the results that
    the instructor was looking at, where those are newer than the last that were written."""
    with opened(folder) as course:
        load_overrides(folder, course)  # Adding to a broken file would bury the fault.
        results = seen or load_results(folder)
        entries: list[Override] = []
        said: list[str] = []
        for given in overrides:
            override = checked(given, replace(course, decisions={}))
            if override.student != NOBODY:
                paper = course.paper(course.student(override.student))
                student = _last_graded(paper.variant, results)
                _check_against(override, paper, student)
                said += _answer_verdicts(override, paper) if override.answer else []
                override = _with_what_it_met(override, paper, student)
            if override.file and results:
                entries += (own for _, own in _about_files(folder, course, override, results))
            else:
                entries.append(override)
        append_overrides(folder, entries)
    return said


def record(folder: Path, override: Override, seen: Results | None = None) -> list[str]:
    return record_all(folder, [override], seen)


def withdraw(folder: Path, name: str) -> list[str]:
    """Sets aside a file, a folder or a whole download, even if it is given again. Returns the
    paths. The copies stay, so that deleting the decision brings them back."""
    with opened(folder) as course:
        wanted = Override(NOBODY, file=name)
        entries = dict(_about_files(folder, course, wanted, load_results(folder)))
        append_overrides(folder, list(entries.values()))
    return list(entries)
