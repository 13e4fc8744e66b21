import re

import openpyxl
import pytest

from grader import InputError
from grader.course.enrolling import enrol
from grader.course.roster import read_roster
from tests.helpers import saved_by_libreoffice, write

A, B, C = "Перший Студент", "Друга Студентка", "Третій Об’єкт"
CLASS = [(1, 1, A), (1, 2, B), (2, 1, C)]
ROSTERS = {
    "english": f"group,number,name\n1,1,{A}\n1,2,{B}\n2,1,{C}\n",
    "title and gaps": (
        f"Список студентів, 2026\n\n№ з/п;П.І.Б.;Група\n1.;{A};КН-21\n\n2;{B};КН "
        f"21\n;;\n1;{C};КН-22\n"
    ),
    "russian, merged": f"Группа\tФ.И.О.\nИТ-1\t{A}\n\t{B}\nИТ-2\t{C}\nИтого: 3\n",
    "no header": f"КН-21,{A}\nКН-21,{B}\nКН-22,{C}\n",
    "numbers, no header": f"1;1;{A}\n1;2;{B}\n2;1;{C}\n",
    "list by groups": f"Група КН-21\n1. {A}\n2. {B}\n\nГрупа КН-22\n1. {C}\n",
    "moodle": "Ім'я,Прізвище,Електронна пошта,Групи\n"
    + "".join(
        f"{n.split()[1]},{n.split()[0]},{k}@example.org,G{g}\n" for k, (g, _, n) in enumerate(CLASS)
    ),
    "canvas": 'Student,ID,SIS Login ID,Section,Lab (5)\n"    Points Possible",,,,30\n'
    + "".join(f'"{n}",{k},u{k},S{g},\n' for k, (g, _, n) in enumerate(CLASS, 11))
    + '"Student, Test",99,t,S1,\n',
}


def seats(path, groups=None):
    return sorted(
        (v.group, v.number, v.name) for v in enrol(read_roster(path), (), groups or {}).new
    )


@pytest.mark.parametrize("kind", ROSTERS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_rosters_as_people_save_them(tmp_path, kind, encoding):
    write(tmp_path, {"r": ROSTERS[kind].replace("\n", "\r\n").encode(encoding)})
    assert seats(tmp_path / "r") == CLASS


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["Ія Лі"], "cp1251"),
        (["Élève Un", "Schüler Zwei"], "cp1252"),
        (["One, Student", "Two, Student", "Two, Student"], "ascii"),
    ],
)
def test_a_plain_list_of_names(tmp_path, names, encoding):
    write(tmp_path, {"r": "\n".join(names).encode(encoding)})
    assert seats(tmp_path / "r") == [
        (1, k, name.replace(",", "")) for k, name in enumerate(names, 1)
    ]


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_one_sheet_a_group(tmp_path, kind):
    book = openpyxl.Workbook()
    book.active.append(["Notes for the dean"])
    for title, names in (("КН-21", (A, B)), ("КН-22", (C,))):
        sheet = book.create_sheet(title)
        for row in (["Відомість"], [], ["№", "ПІБ"], *enumerate(names, 1)):
            sheet.append(row)
    book.save(tmp_path / "r.xlsx")
    (path,) = saved_by_libreoffice([tmp_path / "r.xlsx"], kind, tmp_path / "out")
    assert seats(path) == CLASS
    assert seats(path, {"КН-22": 1, "KH-21": 5}) == [(1, 1, C), (5, 1, A), (5, 2, B)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"Number,Name\n1,{A}\n2,{B}\n1,{C}", "line 2 and line 4: number 1 is given twice"),
        (f"Number,Name\n1,{A}\n2a,{B}", "line 3: the number “2a”"),
        (f"Name,Variant\n{A},seven", "line 2: the variant “seven”"),
        ("Number,Name\n", "no student was found"),
    ],
)
def test_a_bad_roster_is_refused_with_its_rows(tmp_path, text, said):
    with pytest.raises(InputError, match=said):
        read_roster(write(tmp_path, {"r.csv": text}) / "r.csv")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"№;ПІБ;Варіант\n1;{A};07\n2;{B};7\n3;{C};", [(1, 7), (2, 7), (3, 3)]),
        (f"Варіант;№;ПІБ\nвар. 5;1;{A}\n00;2;{B}", [(1, 5), (2, 0)]),
        (f"Name,Variant\n{A},7\n{B},7", [(1, 7), (2, 7)]),
        (f"Name,Variant\n{A},7\n{B},3", [(7, 7), (3, 3)]),
        ("Variant\n4\n4", [(1, 4), (2, 4)]),
    ],
)
def test_a_column_of_variants_gives_j(tmp_path, text, expected):
    entries = read_roster(write(tmp_path, {"r.csv": text}) / "r.csv")
    assert [(v.number, v.j) for v in enrol(entries, (), {}).new] == expected


def test_classrooms_grades_hold_two_students(tmp_path):
    text = (
        'Last Name,First Name,Email Address,Lab 2\nDate,,,"Oct 1, 2026"\nPoints,,,30\n'
        "A,Student,a@example.org,\nB,Student,b@example.org,"
    )
    assert seats(write(tmp_path, {"r": text}) / "r") == [(1, 1, "A Student"), (1, 2, "B Student")]


def test_a_name_with_a_stray_byte_is_reported(tmp_path):
    write(tmp_path, {"r": f"Name\n{A}\n{B}\nZo".encode() + b"\xeb One"})
    (warning,) = enrol(read_roster(tmp_path / "r"), (), {}).warnings
    assert "garbled" in warning
    assert "line 4" in warning


def read(tmp_path, text):
    _, new, warnings = enrol(read_roster(write(tmp_path, {"r.csv": text}) / "r.csv"), (), {})
    return new, " | ".join(warnings)


@pytest.mark.parametrize(
    "text",
    [
        f"Name,Email,Groups\n{A},a@example.org,G1\n{B},b@example.org,\n{C},c@example.org,G2",
        f"Name,Group\n{A},G1\n{B},\n{C},G2\nFourth One,G1",
    ],
)
def test_a_blank_among_each_students_own_groups_is_no_group(tmp_path, text):
    new, said = read(tmp_path, text)
    assert [(v.group, v.group_name) for v in new[:3]] == [(1, "G1"), (3, ""), (2, "G2")]
    assert f"no group, and so form one of their own: “{B}” at line 3" in said


@pytest.mark.parametrize("heading", ["Email", "ID"])
def test_one_student_on_two_rows_has_one_seat(tmp_path, heading):
    own = "a@example.org" if heading == "Email" else "77"
    new, said = read(tmp_path, f"No,Name,{heading}\n1,{A},{own}\n2,{B},\n1,{A},{own.upper()}")
    assert ([v.name for v in new], f"earlier row: “{A}” at line 4" in said) == ([A, B], True)


def test_every_row_is_a_student_or_is_named(tmp_path):
    rows = [
        "Spring term,,",
        "Name,Email,Role",
        "List Anna,l@example.org,Student",
        "Staff One,t@example.org,Teacher",
        "Staff Two,u@example.org,Асистент",
        'Both Roles,b@example.org,"Student, Non-editing teacher"',
        ",nameless@example.org,Student",
        "Total: 2,,",
    ]
    new, said = read(tmp_path, "\n".join(rows))
    assert [v.name for v in new] == ["List Anna", "Both Roles"]
    assert sorted(re.findall(r"line (\d)", said)) == ["1", "4", "5", "7", "8"]
    assert "staff: “Staff One" in said


@pytest.mark.parametrize(
    "text",
    [
        f"Number,Name\n20260001,{A}\n20260002,{B}",
        f"№;ПІБ;Номер залікової книжки\n1;{A};20260001\n2;{B};20260002",
        f"20260001,{A}\n20260002,{B}",
        f"Number;Name\n20 260 001;{A}\n2,0260002E+07;{B}",
        f"1;{A};20260001.0\n2;{B};20260002.0",
        f"{A},s20260001,Student\n{B},s20260002,Student\nStaff One,s19990001,Teacher",
        f"20260001 {A}\n{B} (20260002)",
        f"1. {A} 2026-0001\n2. {B} 2026-0002",
    ],
)
def test_long_numbers_are_ids(tmp_path, text):
    new, _ = read(tmp_path, text)
    assert [(v.label, v.name, v.lms_id) for v in new] == [
        ("1-1", A, "20260001"),
        ("1-2", B, "20260002"),
    ]
