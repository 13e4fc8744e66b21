"""A student is known by their address or id, and every row of a roster is used or named."""

import openpyxl
import pytest

from tests.course.terms import SENT, dated_zip, grades, right, table, uploaded
from tests.helpers import generate, grade, pdf_text, variants, write

OTHERS = [
    ["Bravo Bob", "bob@example.org", "20260002"],
    ["Charlie Cat", "cat@example.org", "20260003"],
]
ANN = ["Alpha Ann", "ann@example.org", "20260001"]
NEWCOMER = ["Alpha Ann", "ann2@example.org", "20260009"]


def enrolled(term, rows, columns=(0, 1, 2)):
    rows = [[row[k] for k in columns] for row in [["Name", "Email", "ID"], *rows]]
    return generate("a.toml", "d", roster=write(term, {"r.csv": table(rows)}) / "r.csv")


def sheet(term, people):
    rows = [[f"Participant {k}", name, email, status, ""] for k, name, email, status in people]
    heading = ["Identifier", "Full name", "Email address", "Status", "Grade"]
    return write(term, {"w.csv": table([heading, *rows])}) / "w.csv"


@pytest.mark.parametrize("columns", [(0, 1, 2), (0, 1), (0, 2)])
def test_a_namesake_who_replaces_a_leaver_has_a_seat_of_their_own(term, columns):
    enrolled(term, [ANN, *OTHERS], columns)
    grade("d", "first")
    made = enrolled(term, [NEWCOMER, *OTHERS], columns)
    assert (made.added, "rename COURSE 1-1" in " ".join(made.warnings)) == (1, True)
    graded = grade("d", None, lms=sheet(term, [(777, *NEWCOMER[:2], "No submission")]))
    assert grades(graded) == [20, 20, "missing", "missing"]
    assert uploaded(term / "d/graded/moodle-worksheet.csv") == []
    assert enrolled(term, [*OTHERS, NEWCOMER], columns).changes == ()


def test_a_namesake_who_is_only_in_the_lms_gets_no_grade_and_replaces_no_work(term):
    enrolled(term, [ANN, *OTHERS])
    grade("d", "first")
    write(term, {"m.zip": dated_zip({"Alpha Ann_777_assignsubmission_file/w.txt": "Notes"})})
    people = [(777, *NEWCOMER[:2], SENT), (502, *OTHERS[0][:2], SENT)]
    graded = grade("d", "m.zip", lms=sheet(term, people))
    assert (grades(graded)[0], len(graded.to_json()["unmatched"])) == (20, 1)
    assert [row["Full name"] for row in uploaded(term / "d/graded/moodle-worksheet.csv")] == [
        "Bravo Bob"
    ]


@pytest.mark.parametrize(
    "rows",
    [
        [["Alpha Ann", "other@example.org", ANN[2]], *OTHERS],
        [["Omega Zed", "", ANN[2]], *OTHERS],
        [["Alpha Ann", "ann@new.example.org", ""], *OTHERS],
        [[name, email, f"90{k}"] for k, (name, email, _) in enumerate([ANN, *OTHERS])],
        [[name, f"s{k}@example.org", ""] for k, (name, *_) in enumerate([ANN, *OTHERS])],
    ],
    ids=["same id", "same id, new name", "new domain", "all ids new", "all addresses new"],
)
def test_the_same_people_keep_their_seats(term, rows):
    enrolled(term, [ANN, *OTHERS])
    assert enrolled(term, rows).added == 0


def test_ids_that_only_number_the_rows_tell_nobody_apart(term):
    for names, added in (
        (["A One", "B Two", "D Four"], 3),
        (["A One", "B Two", "C Six", "D Four"], 1),
    ):
        assert enrolled(term, [[own, "", k] for k, own in enumerate(names, 1)]).added == added


def test_one_person_with_a_new_address_is_given_back_their_seat(term, run):
    enrolled(term, [ANN, *OTHERS])
    grade("d", "first")
    enrolled(term, [NEWCOMER, *OTHERS])
    run("rename", "d", "1-1", "Alpha Ann", "--address", NEWCOMER[1], "--id", NEWCOMER[2])
    assert enrolled(term, [NEWCOMER, *OTHERS]).changes == ()
    grade("d", None, lms=sheet(term, [(777, *NEWCOMER[:2], SENT)]))
    assert [row["Grade"] for row in uploaded(term / "d/graded/moodle-worksheet.csv")] == ["20"]


@pytest.mark.parametrize("column", [1, 2])
def test_namesakes_are_told_apart_on_papers_and_in_the_gradebook(term, column):
    enrolled(term, [ANN, NEWCOMER, OTHERS[0]], (0, column))
    graded = grade("d", "first")
    names = [row["Name"] for row in uploaded(term / "d/graded/gradebook.csv")]
    assert names == [f"Alpha Ann ({own[column]})" for own in (ANN, NEWCOMER)] + ["Bravo Bob"]
    assert names[1] in pdf_text(term / "d/handouts/1-02_Alpha-Ann.pdf")
    book = openpyxl.load_workbook(term / "d/handouts/1-02_Alpha-Ann.xlsx")
    assert any(names[1] in row for row in book.worksheets[0].values)
    assert graded.to_json()["students"][1]["name"] == "Alpha Ann"


def test_namesakes_with_nothing_to_tell_them_by_are_reported(term):
    assert "only their numbers tell apart 1-1, 1-2" in enrolled(term, [ANN, ANN], [0]).warnings[0]


def test_a_file_may_be_named_by_its_students_id(term):
    enrolled(term, [ANN, NEWCOMER])
    assert grades(grade("d", write(term, {"in/20260009.txt": right("A")}) / "in")) == [
        "missing",
        20,
    ]
    assert [own["lms_id"] for own in variants(term / "d")] == ["20260001", "20260009"]
