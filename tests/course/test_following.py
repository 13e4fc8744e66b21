"""Work is known by its bytes: a decision follows them, and work that was not marked holds."""

import os
import shutil
import unicodedata

import pytest

from grader.course.grading import marks
from grader.course.workers import WorkerLostError
from tests.course.terms import (
    DRAWING,
    TABLEAUS,
    dated_zip,
    flags,
    grades,
    moodle,
    right,
    slipped,
    uploaded,
    worksheet,
)
from tests.helpers import by_label, grade, photo, write

SMUDGED = right("A").replace("-1/10  3/10", "-1/10  3/1O?")
COPIES = ["all/week1/1-1.txt", "all/1-1 final.txt", "all/Alpha Ann.txt", "all/what.txt", "all.zip"]


def give(term, path, data, **options):
    """Grades the folder or the zip that the path starts with."""
    write(term, {path: dated_zip({"w/1-1.txt": data}) if path.endswith(".zip") else data})
    return grade("c", path.partition("/")[0], **options)


def lose(term, text):
    next(p for p in term.glob("c/received/*") if p.read_bytes() == text.encode()).unlink()


def type_in(term, text):
    with (term / "c/overrides.toml").open("a") as stream:
        stream.write(text)


@pytest.mark.parametrize("copy", COPIES)
@pytest.mark.parametrize("afresh", [False, True])
def test_withdrawn_work_stays_out_under_any_name(term, run, copy, afresh):
    give(term, "week1/1-1.txt", right("A"))
    run("withdraw", "c", "1-1.txt")
    graded = give(term, copy, right("A"), afresh=afresh)
    assert (grades(graded)[0], graded.to_json()["unmatched"]) == ("missing", [])


@pytest.mark.parametrize("copy", COPIES)
@pytest.mark.parametrize("by_hand", [False, True])
def test_work_given_to_another_student_does_not_return_to_the_first(term, run, copy, by_hand):
    give(term, "week1/1-1.txt", right("A"))
    if by_hand:
        type_in(term, '[[override]]\nstudent = "1-3"\nfile = "1-1.txt"\n')
    else:
        run("override", "c", "1-3", "--file", "1-1.txt")
    assert grades(give(term, copy, right("A"))) == ["missing", "missing", 20]
    assert run("withdraw", "c", "1-1.txt")[0] == 0
    assert grades(give(term, "again/1-3.txt", right("A"))) == ["missing"] * 3


@pytest.mark.parametrize("command", [["withdraw", "c"], ["override", "c", "1-3", "--file"]])
def test_a_decision_follows_work_into_a_students_own_zip(term, run, command):
    grade("c", "first")
    run(*command, "1-1.txt")
    grade("c", None)
    assert [give(term, "in/1-1.zip", right("A")).changes for _ in range(2)] == [(), ()]


@pytest.mark.parametrize("double", ["1-2.txt", "what.txt"])
def test_withdrawing_a_double_leaves_its_twin_to_the_student_who_sent_it(term, run, double):
    write(term, {f"in/{double}": right("A")})
    give(term, "in/1-1.txt", right("A"))
    run("withdraw", "c", double)
    assert grades(give(term, "all/in/1-1.txt", right("A"))) == [20, "missing", "missing"]


@pytest.mark.parametrize("command", [["withdraw", "c"], ["override", "c", "1-2", "--file"]])
def test_a_name_may_be_typed_in_nfd(term, run, command):
    give(term, "in/мій її.txt", right("A"))
    assert run(*command, unicodedata.normalize("NFD", "мій її.txt"))[0] == 0
    assert grade("c", None).to_json()["unmatched"] == []


@pytest.mark.parametrize(
    "copy", ["copy/1-1.txt", "copy/1-1 (2).txt", "copy/of/1-1.txt", "copy/1-1.zip", "c.zip"]
)
def test_a_copy_of_superseded_work_changes_nothing(term, copy):
    give(term, "one/1-1.txt", slipped("A"))
    assert grades(give(term, "two/1-1.txt", right("A")))[0] == 20
    graded = give(term, copy, slipped("A"))
    assert (graded.changes, grade("c", None).changes) == ((), ())


def test_work_that_a_student_puts_back_in_moodle_counts_again(term):
    for day, (work, expected) in enumerate([(right, 20), (slipped, 19), (right, 20)], 1):
        write(term, {f"{day}.zip": moodle("A", work, day)})
        assert grades(grade("c", f"{day}.zip"))[0] == expected
    assert [grade("c", f"{day}.zip").changes for day in (1, 2)] == [(), ()]


@pytest.mark.parametrize("attempts", [[SMUDGED], [slipped("A"), SMUDGED]], ids=["one", "two"])
def test_accepted_work_whose_copy_is_lost_is_held(term, run, attempts):
    write(term, {"w.csv": worksheet()})
    for k, text in enumerate(attempts):
        give(term, f"in{k}/1-1.txt", text, lms="w.csv")
    run("override", "c", "1-1", "--accept")
    lose(term, SMUDGED)
    for _ in range(2):
        graded = grade("c", None)
        assert (grades(graded)[0], flags(graded, "1-1")) == ("review", ["lost"])
    assert uploaded(term / "c/graded/moodle-worksheet.csv") == []
    assert grades(give(term, "again/1-1 renamed.txt", SMUDGED))[0] == 20


@pytest.mark.parametrize(("decision", "expected"), [(["--accept"], 0), (["--score", "7"], 7)])
def test_a_decision_made_after_the_loss_settles_it(term, run, decision, expected):
    grade("c", "first")
    lose(term, right("A"))
    grade("c", None)
    run("override", "c", "1-1", *decision)
    assert grades(grade("c", None))[0] == expected


@pytest.mark.parametrize("by_hand", [False, True])
def test_an_acceptance_does_not_cover_what_another_install_cannot_read(
    term, run, monkeypatch, by_hand
):
    pytest.importorskip("rapidocr")
    from grader.simulation.pictures import Look, fonts, picture

    shot = TABLEAUS.replace("-1/10  3/10", "-1/10  7/10").replace("  ", "\t")
    shot = "\n".join(
        "\t".join(filter(None, map(str.strip, x.split("\t")))) for x in shot.split("\n")
    )
    write(term, {"in/1-1.txt": DRAWING})
    assert grades(give(term, "in/1-1.png", picture(shot, Look(fonts()[0]))))[0] == "review"
    if by_hand:
        type_in(term, '[[override]]\nstudent = "1-1"\naccept = true\n')
    else:
        run("override", "c", "1-1", "--accept")
    with monkeypatch.context() as bare:
        bare.setattr("grader.judging.checking.installed", lambda: False)
        shutil.rmtree(term / "c/.cache")
        for _ in range(2):
            graded = grade("c", None)
            assert (grades(graded)[0], flags(graded, "1-1")) == ("review", ["read-less"])
    shutil.rmtree(term / "c/.cache")
    assert grades(grade("c", None))[0] == 20


def test_work_that_was_judged_for_being_too_slow_is_not_read_later(term, run, monkeypatch):
    def too_slow(_):
        raise WorkerLostError(120)

    with monkeypatch.context() as loaded:
        loaded.setattr(marks, "_mark_knowing", too_slow)
        before = by_label(grade("c", "first"))
    run("override", "c", "1-1", "--accept")
    after = by_label(grade("c", None))
    assert [own["message"] for part in after["1-1"]["parts"] for own in part["findings"]] == [
        own["message"] for part in before["1-1"]["parts"] for own in part["findings"]
    ]
    assert (after["1-1"]["grade"], after["1-2"]["grade"]) == (0, 20)


@pytest.mark.parametrize("added", ["late = false", 'waive = "arithmetic"', "accept = true"])
def test_adding_to_a_typed_entry_keeps_what_it_was_out_of(term, added):
    grade("c", "first")
    type_in(term, '[[override]]\nstudent = "1-1"\nscore = 12\n')
    assert grades(grade("c", None, rubric="r100.toml"))[0] == 60
    type_in(term, added)
    assert grades(grade("c", None))[0] == 60


def test_adding_to_a_typed_acceptance_does_not_pass_it_to_later_work(term):
    give(term, "a/1-1.txt", SMUDGED)
    type_in(term, '[[override]]\nstudent = "1-1"\naccept = true\n')
    assert grades(grade("c", None))[0] == 20
    type_in(term, 'comment = "Seen"')
    assert grades(give(term, "b/1-1.txt", "Now\n" + SMUDGED))[0] == "review"


@pytest.mark.parametrize(
    ("name", "data"),
    [("final.jpg", photo()), ("final.pdf", b"%PDF-1.4 cut"), ("b.rar", b"Rar!"), ("n.md", "Fixed")],
    ids=["scan", "damaged", "archive", "words"],
)
@pytest.mark.parametrize("earlier", [[], ["--score", "5"], ["--part", "simplex", "--score", "5"]])
def test_newer_work_that_is_not_marked_holds_its_student(term, run, name, data, earlier):
    newer = dated_zip({f"Alpha Ann_501_assignsubmission_file/{name}": data}, 5)
    write(term, {"1.zip": moodle("AB", slipped), "2.zip": newer, "w.csv": worksheet()})
    grade("c", "1.zip", lms="w.csv")
    run("override", "c", "1-1", *earlier)
    graded = grade("c", "2.zip", lms="w.csv")
    assert (grades(graded)[0], flags(graded, "1-1")[-1]) == ("review", "latest-unread")
    assert [row["Grade"] for row in uploaded(term / "c/graded/moodle-worksheet.csv")] == ["95"]
    assert name in (term / "c/graded/review.html").read_text("utf-8")
    run("override", "c", "1-1", "--score", "18")
    assert grades(grade("c", None))[0] == 18


@pytest.mark.parametrize(("later", "expected"), [(60, 19), (86_400, "review")])
def test_a_photo_sent_with_typed_work_holds_nobody_unless_it_is_newer(term, later, expected):
    write(term, {"in/1-1.txt": slipped("A"), "in/1-1 photo.jpg": photo()})
    os.utime(term / "in/1-1.txt", (10**9,) * 2)
    os.utime(term / "in/1-1 photo.jpg", (10**9 + later,) * 2)
    assert grades(grade("c", "in"))[0] == expected


def test_an_unreadable_file_that_comes_later_holds_whatever_its_date(term):
    grade("c", "first")
    os.utime(write(term, {"in/1-1.jpg": photo()}) / "in/1-1.jpg", (10**9,) * 2)
    assert flags(grade("c", "in"), "1-1") == ["latest-unread"]
