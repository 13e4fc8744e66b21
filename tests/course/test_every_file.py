"""Every file of a download is marked, or is listed with the reason."""

import errno
import os
import zipfile
from pathlib import Path

import pytest

from grader import InputError
from tests.course.terms import dated_zip, flags, grades, moodle, right, slipped, table
from tests.helpers import by_label, generate, grade, snapshot, write, zipped


def causes(graded):
    return {own["path"]: own["cause"] for own in graded.to_json()["files"]}


@pytest.mark.parametrize(
    ("name", "data"),
    [
        (".1-1.txt", right("A")),
        (". Alpha Ann_501_assignsubmission_file/lab.txt", right("A")),
        ("Alpha Ann_501_assignsubmission_file/.txt", right("A")),
        ("1-1.zip", zipped({".lab.txt": right("A"), ".git/HEAD": "ref"})),
    ],
    ids=["file", "sender", "only an extension", "in a zip"],
)
def test_a_name_may_start_with_a_dot(term, name, data):
    litter = dict.fromkeys([".DS_Store", "._1-2.txt", ".~lock.1-2.odt#", ".git/1-2"], "x")
    graded = grade("c", write(term / "in", {name: data} | litter))
    assert grades(graded) == [20, "missing", "missing"]
    assert all("operating system" in causes(graded)[own] for own in litter)


def legacy_zip(files, code_page):
    """As Windows writes one: the names are in its code page, and nothing says which."""
    stand_ins = {
        name: f"{k}".ljust(len(name.encode(code_page)), "@") for k, name in enumerate(files)
    }
    data = zipped({stand_ins[name]: text for name, text in files.items()}, zipfile.ZIP_STORED)
    for name, stand_in in stand_ins.items():
        data = data.replace(stand_in.encode(), name.encode(code_page))
    return data


@pytest.mark.parametrize(
    ("code_page", "names"),
    [
        ("cp437", ["Élève Zéro", "Schüler Fünf"]),
        ("cp850", ["João Três", "Ídolo Ñu"]),
        ("cp852", ["Uczeń Piąty", "Žák Čtvrtý"]),
        ("cp1252", ["Élève Zéro", "Schüler Fünf"]),
        ("cp866", ["Первый Студент", "Вторая Студентка"]),
    ],
)
@pytest.mark.parametrize("given", ["in/all.zip", "in"])
def test_the_roster_settles_a_zips_code_page(term, code_page, names, given):
    files = {f"{name}.txt": right(k) for k, name in enumerate(names)}
    write(term, {"r.csv": "\n".join(names), "in/all.zip": legacy_zip(files, code_page)})
    generate("a.toml", "d", roster="r.csv")
    graded = grade("d", given)
    assert (grades(graded), {Path(own).name for own in causes(graded)}) == ([20, 20], {*files})


def test_teams_drafts_are_set_aside_and_listed(term, run):
    files = {
        "Work/Submitted files/Bravo Bob/Lab/Version 1/work.md": slipped("B"),
        "Work/Working files/Bravo Bob/Lab/work.md": (right("B"), 9),
        "Work/Working files/Alpha Ann/Lab/draft.md": (right("A"), 9),
    }
    graded = grade("c", write(term, {"t.zip": dated_zip(files)}) / "t.zip")
    assert grades(graded) == ["missing", 19, "missing"]
    assert "Alpha Ann/Lab/draft.md" in graded.warnings[0]
    assert sum("not handed in" in str(own) for own in causes(graded).values()) == 2
    run("override", "c", "1-1", "--file", "draft.md")
    assert grades(grade("c", None)) == [20, 19, "missing"]


def test_a_canvas_groups_file_is_flagged(term):
    people = [["Student", "ID", "Section"], ["Ann, Annie", 101, "S"], ["Bob, Bravo", 102, "S"]]
    write(term, {"r.csv": "Name,ID\nAlpha Ann,101\nBravo Bob,102", "g.csv": table(people)})
    generate("a.toml", "d", roster="r.csv")
    files = {"annannie_101_9001_work.md": right("A"), "rockets_102_9002_work.md": right("B")}
    graded = grade("d", write(term / "in", files), lms="g.csv")
    assert (flags(graded, "1-1"), flags(graded, "1-2")) == ([], ["group-file"])
    assert "rockets" in (term / "d/graded/review.html").read_text("utf-8")


@pytest.mark.parametrize("name", ["Lab 1-2.zip", "all.zip.part"])
def test_a_classs_zip_that_is_cut_short_stops_the_run_and_a_students_does_not(term, name):
    write(term, {"first/1-3.zip": zipped({"lab.txt": right("C")})[:200]})
    assert grades(grade("c", "first")) == [20, 20, "review"]
    before = snapshot(write(term, {f"first/{name}": moodle("ABC")[:1500]}) / "c")
    with pytest.raises(InputError, match="download it again"):
        grade("c", "first")
    assert snapshot(term / "c") == before


@pytest.mark.parametrize("place", ["{}/1-1.txt", "Alpha Ann/{}/{}/lab.txt"])
def test_a_path_that_the_system_refuses_as_too_long_is_listed(term, monkeypatch, place):
    write(term, {"in/" + place.format(*["x" * 250] * 2): right("A"), "in/1-2.txt": right("B")})
    real = os.stat

    def as_on_windows(path, *args, **kwargs):
        if len(str(path)) > 259:
            raise FileNotFoundError(errno.ENOENT, "The system cannot find the path specified")
        return real(path, *args, **kwargs)

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", as_on_windows)
        patch.setattr(os, "lstat", as_on_windows)
        graded = grade("c", "in")
    assert len(causes(graded)) == 2
    assert "259 characters" in str(graded.to_json())
    graded = grade("c", "in")
    assert (grades(graded)[0], len(causes(graded)), flags(graded, "1-1")) == (20, 2, [])


@pytest.mark.parametrize("text", ['{\n "files": [', "{}", '{"files": [{"origin": 1}]}', ""])
def test_a_damaged_index_names_a_way_out_that_works(term, run, text):
    grade("c", "first")
    run("override", "c", "1-1", "--part", "simplex", "--score", "5")
    grade("c", None)
    write(term, {"c/received/index.json": text})
    with pytest.raises(InputError, match=r"index\.json.*Move it out.*all the submissions"):
        grade("c", None)
    (term / "c/received/index.json").unlink()
    assert grades(grade("c", None)) == [15, 20, "missing"]
    graded = grade("c", "first")
    assert (graded.changes, by_label(graded)["1-1"]["flags"]) == ((), [])
