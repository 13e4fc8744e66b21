"""A term on Windows's own Python, under Wine, beside the same term here: ``make test-windows``."""

import json
import os
import shutil
import socket
import subprocess

import pytest

from grader.simulation.files import WRITERS
from tests.course.terms import dated_zip, table, uploaded
from tests.helpers import pdf_text, tool, work_of, write

PYTHON = os.environ.get("LP_GRADER_WINDOWS_PYTHON")
NAMES = ["Перший Студент", "Друга Студентка", "Об’єкт Їхній", "Четвертий Ґатунок"]
pytestmark = pytest.mark.skipif(not PYTHON, reason="“make test-windows” runs these")


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """The environment of a Windows 10 of the tests' own, which installs nothing more."""
    own = {key: value for key, value in os.environ.items() if not key.startswith("PYTHON")}
    own |= {"WINEPREFIX": str(tmp_path_factory.mktemp("wine")), "WINEDEBUG": "-all"}
    own |= {"WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=", "LC_ALL": "C.UTF-8"}
    subprocess.run([tool("wine"), "winecfg", "-v", "win10"], env=own, check=True, timeout=600)
    yield own
    subprocess.run([tool("wineserver"), "--kill"], env=own)


@pytest.fixture
def windows(wine, tmp_path):
    """Runs the command in a folder with a Cyrillic name, and gives what it printed."""
    (folder := tmp_path / "Мої курси").mkdir()

    def call(*arguments, status=0):
        command = [tool("wine"), PYTHON, "-m", "grader", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=folder, env=wine, input="", capture_output=True, text=True, timeout=600
        )
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    call.folder = folder
    return call


def standing(course):
    students = json.loads((course / "graded/results.json").read_text("utf-8"))["students"]
    return [(own["name"], own["status"], own["grade"], own["parts"]) for own in students]


def download(course):
    files = {}
    for k, (name, kind) in enumerate(zip(NAMES, ("txt", "docx", "xlsx", "pdf"), strict=True), 1):
        text = work_of(course, f"1-{k}", [("big-m", "arithmetic")] * (k % 2))
        path = f"{name}_{500 + k}_assignsubmission_file/робота.{kind}"
        files[path] = WRITERS.get(kind, str.encode)(text)
    return dated_zip(files)


def test_a_ukrainian_course_gets_the_grades_that_it_gets_here(windows, run, tmp_path, monkeypatch):
    here, there = tmp_path / "here", windows.folder
    rows = [[f"Учасник{500 + k}", name, ""] for k, name in enumerate(NAMES, 1)]
    given = {
        "список.csv": "\r\n".join(["ПІБ", *NAMES]).encode("cp1251"),
        "відомість.csv": table([["Ідентифікатор", "Повна назва", "Оцінка"], *rows]),
    }
    monkeypatch.chdir(write(here, given))

    def on_both(*arguments):
        assert run(*arguments)[0] == 0
        windows(*arguments)

    write(there, given)
    options = ["--roster", "список.csv", "--lang", "uk", "--seed", "s"]
    on_both("generate", "three-methods-fair", "--out", "курс", *options)
    shutil.copy(write(here, {"здані.zip": download(here / "курс")}) / "здані.zip", there)
    on_both("grade", "курс", "здані.zip", "--lms", "відомість.csv")
    assert standing(there / "курс") == standing(here / "курс")
    assert [own[2] for own in standing(there / "курс")] == [28.5, 30, 28.5, 30]

    on_both("rename", "курс", "1-1", NAMES[0].upper())
    on_both("override", "курс", "1-2", "--score", "21", "--comment", "Гаразд")
    on_both("grade", "курс")
    assert standing(there / "курс") == standing(here / "курс")
    mine, theirs = (sorted(p.relative_to(f) for p in f.glob("курс/*/1-*")) for f in (here, there))
    assert (theirs, len(theirs)) == (mine, 16)
    assert NAMES[0].upper() in pdf_text(there / "курс/graded/1-01_ПЕРШИЙ-СТУДЕНТ.pdf")
    upload = uploaded(there / "курс/graded/moodle-worksheet.csv")
    assert [row["Оцінка"] for row in upload] == ["28.5", "21", "28.5", "30"]


def test_the_demo_and_a_long_path(windows):
    assert "Graded: 10. For review: 1. Missing: 1." in windows("demo")
    long = "in/" + f"{'a-long-folder-' * 10}name/" * 2 + "2-6.txt"
    write(windows.folder, {long: work_of(windows.folder / "demo", "2-6")})
    assert "2-6 Student L: changes from missing to 30" in windows("grade", "demo", "in")


def test_a_port_that_is_taken_is_refused(windows):
    with socket.create_server(("127.0.0.1", 0)) as first:
        assert "try another --port" in windows("serve", "--port", first.getsockname()[1], status=2)
