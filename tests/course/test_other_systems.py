"""What Windows, macOS and a bare locale do differently, acted out on this system."""

import errno
import os
import subprocess
import sys
import time
from itertools import count
from pathlib import Path
from threading import Event

import pytest

import grader
from grader import InputError
from grader.course import generating, storage, time_limit
from grader.course.workers import Batch, Isolated, WorkerLostError
from tests.course.terms import grades, moodle, right, uploaded, worksheet
from tests.helpers import Inline, grade, snapshot, write


def test_a_name_that_changes_only_its_case_keeps_its_files(term, monkeypatch):
    grade("c", "first")
    real = Path.unlink

    def whatever_the_case(path, missing_ok=False):
        for own in path.parent.iterdir():
            if own.name.lower() == path.name.lower():
                real(own)

    monkeypatch.setattr(Path, "unlink", whatever_the_case)
    generating.rename(term / "c", "1-1", "ALPHA ANN", Batch(Inline()))
    grade("c", None)
    found = [f"{p.parent.name}/{p.name}" for p in term.glob("c/*/1-01*")]
    stems = ["graded/{}.pdf", "handouts/{}.pdf", "handouts/{}.xlsx", "keys/{}.pdf"]
    assert sorted(found) == [own.format("1-01_ALPHA-ANN") for own in stems]


@pytest.fixture
def held(term, monkeypatch):
    """After a first run, makes the next moves onto a file fail so many times."""
    write(term, {"1.zip": moodle("A"), "2.zip": moodle("AB"), "w.csv": worksheet()})
    grade("c", "1.zip", lms="w.csv")
    monkeypatch.setattr(storage, "PAUSES", (0, 0, 0))

    def hold(name, times):
        real, tries = os.replace, count()

        def replace(draft, target):
            if Path(target).name == name and next(tries) < times:
                raise PermissionError(errno.EACCES, "The file is used by another process")
            real(draft, target)

        monkeypatch.setattr(os, "replace", replace)

    return hold


HELD = ["index.json", "gradebook.csv", "moodle-worksheet.csv", "results.json"]


@pytest.mark.parametrize("name", HELD)
def test_a_file_that_is_held_for_a_moment_is_tried_again(term, held, name):
    held(name, 2)
    assert grades(grade("c", "2.zip", lms="w.csv")) == [20, 20, "missing"]
    assert [row["Grade"] for row in uploaded(term / "c/graded/moodle-worksheet.csv")] == ["100"] * 2


@pytest.mark.parametrize("name", HELD)
def test_a_file_that_stays_held_leaves_all_the_outputs_as_they_were(term, held, name):
    before = snapshot(term / "c/graded"), snapshot(term / "c/received")
    held(name, 4)
    with pytest.raises(InputError, match=f"{name}.*close it"):
        grade("c", "2.zip", lms="w.csv")
    assert (snapshot(term / "c/graded"), snapshot(term / "c/received")) == before
    assert grades(grade("c", "2.zip", lms="w.csv")) == [20, 20, "missing"]


@pytest.mark.skipif(sys.platform != "linux", reason="file names are always Unicode elsewhere")
def test_an_accented_name_under_an_ascii_locale(term):
    write(term, {"r.csv": "Name\nÉlève Un", "in/Élève Un.txt": right("A")})
    bare = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    bare["PYTHONPATH"] = str(Path(grader.__file__).parents[1])

    def python(*arguments):
        command = [sys.executable, *arguments]
        return subprocess.run(command, env=os.environ | bare, capture_output=True, encoding="utf-8")

    script = python("-c", "import grader; grader.generate('a.toml', 'e', roster='r.csv')")
    assert "InputError" in script.stderr and "PYTHONUTF8=1" in script.stderr
    assert not (term / "e/variants.json").exists()
    python("-m", "grader", "generate", "a.toml", "--out", "d", "--roster", "r.csv")
    assert "Graded: 1." in python("-m", "grader", "grade", "d", "in").stdout
    assert (term / "d/graded/1-01_Élève-Un.pdf").exists()


class Looks(Event):
    """A job that ends after so many looks at it."""

    def __init__(self, looks):
        self.left = looks

    def wait(self, timeout=None):
        self.left -= 1
        return self.left < 0


@pytest.mark.parametrize(("share", "stopped"), [(1, True), (0.1, False), (0, True)])
def test_time_spent_waiting_for_a_busy_machine_does_not_count(monkeypatch, share, stopped):
    """The job lasts five times its limit by the clock, with this share of a processor."""
    used = count(1, share)
    monkeypatch.setattr(time_limit, "_processor_time", lambda _: next(used))
    assert time_limit.runs_out(0, time_limit.LOOKS, Looks(5 * time_limit.LOOKS)) == stopped


@pytest.mark.parametrize("by_clock", [False, True])
@pytest.mark.parametrize("job", [(time.sleep, 600), (sum, range(10**12))], ids=["idle", "busy"])
def test_a_job_that_never_ends_is_stopped(job, by_clock):
    with Isolated(1, seconds=0.5, by_clock=by_clock) as executor:
        error = executor.submit(*job).exception()
    assert (type(error), error.args) == (WorkerLostError, (0.5,))
