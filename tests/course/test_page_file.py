"""The file that the page gives to hand in, and work that was typed there."""

import json
from dataclasses import replace

import pytest

from grader import api
from grader.course.frozen import load_course
from grader.errors import InputError
from grader.transcript.cells import read_cell
from grader.variants.packing import SelfCheck
from grader.web.check.checking import checked
from tests.forms.filling import PLAN, worked
from tests.helpers import by_label, grade, write
from tests.web.typing_in import on_page

SCRIPT = '<script type="application/json" id="lp-grader-transcript">{}</script>'
WORDS = "<p>Group 1, number 5</p><p>Answer: x1 = 21/5, x2 = 16/5, z = 169/5</p>"


def page(document):
    return f"<!doctype html><html><head>{SCRIPT.format(json.dumps(document))}</head>{WORDS}</html>"


def task_of(folder, label):
    course = load_course(folder)
    return course.paper(course.student(label)).task()


def typed(folder, label, mistakes=()):
    work = on_page(worked(task_of(folder, label), mistakes=mistakes).transcript)
    return replace(work, group="1", number=int(label[2:]))


def graded(course, tmp_path, files):
    return by_label(grade(course, write(tmp_path / "in", files)))


def test_grade_gives_it_what_the_page_said_under_any_name(course, tmp_path):
    file = page(typed(course, "1-2", [("big-m", "arithmetic")]).to_json())
    said = checked(SelfCheck(task_of(course, "1-2")), [("mine.html", file.encode())])
    student = graded(course, tmp_path, {"mine.html": file})["1-2"]
    assert (student["status"], student["score"]) == ("graded", said["score"])
    assert [own["state"] for own in said["progress"]].count("mistake") == 1


def test_nothing_else_in_it_is_read():
    document = {"transcript": 1, "parts": [{"part": "simplex"}]}
    assert api.transcribe(page(document), PLAN, "simplex") == document


WHOLE = page({"transcript": 1, "parts": [{"part": "simplex", "answer": {"objective": "3"}}]})
DAMAGED = {
    "cut short": WHOLE[: WHOLE.index('"objective"')],
    "emptied": SCRIPT.format("") + WORDS,
    "twice": WHOLE + WHOLE,
    "no script": WHOLE.replace("script type", "div type"),
    "a bad field": WHOLE.replace("objective", "objetive"),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_a_damaged_one_is_an_error_and_never_a_zero(name, course, tmp_path):
    file = write(tmp_path / "one", {"1-2.html": DAMAGED[name]}) / "1-2.html"
    with pytest.raises(InputError, match="in the transcript"):
        api.check(file, PLAN)
    with pytest.raises(InputError, match="in the transcript"):
        checked(SelfCheck(task_of(course, "1-2")), [(file.name, file.read_bytes())])
    assert by_label(grade(course, file.parent))["1-2"]["status"] == "review"


def with_tableau(work, at, change):
    text = next(own for own in work.parts if own.tableaus)
    tableaus = list(text.tableaus)
    tableaus[at] = replace(tableaus[at], rows=tuple(map(change, tableaus[at].rows)))
    return work.with_parts(replace(text, tableaus=tuple(tableaus)))


def filled(text):
    return lambda row: replace(row, label="", cells=(read_cell(text),) * len(row.cells))


@pytest.mark.parametrize(
    ("at", "change", "status"),
    [
        (0, filled("7"), "graded"),
        (1, filled(""), "graded"),
        (-1, filled("7"), "graded"),
        (1, lambda row: replace(row, rhs=read_cell("?")), "review"),
    ],
)
def test_only_an_illegible_box_waits_for_a_person(at, change, status, course, tmp_path):
    work = with_tableau(typed(course, "1-2"), at, change)
    assert graded(course, tmp_path, {"a.html": page(work.to_json())})["1-2"]["status"] == status


def test_work_on_another_students_problem_is_held(course, tmp_path):
    work = replace(typed(course, "1-2"), number=1)
    assert graded(course, tmp_path, {"a.html": page(work.to_json())})["1-1"]["status"] == "review"
