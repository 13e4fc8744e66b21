"""Variants from a table of coefficients or a file of problems, and stories with formulas."""

import io

import pytest
import xlsxwriter

from grader import InputError, check
from grader.course.frozen import load_course
from grader.render.documents.paper import paper_document
from grader.render.output.terminal import to_text
from tests.helpers import generate, variants, work_of, write

ASSIGNMENT = """\
[[problems]]
parts = ["graphical"]
table = "t.csv"
text = '''
F = {c1} x_{1} + {c2} x_{2} \\to {aim}
{a}x_1 + 2x_2 {sign} {2*b}
x_1 + x_2 \\le 9
'''
"""
TABLE = "№;c1;c2;aim;a;sign;b\n1;4;3;max;1;≤;5\n2;2;-1;min;1,5;≥;1,25\n"
PROBLEMS = [
    "max F = 4x1 + 3x2\nx1 + 2x2 <= 10\nx1 + x2 <= 9\nx1, x2 >= 0\n",
    "min F = 2x1 - x2\n1.5 x1 + 2x2 >= 2.5\nx1 + x2 <= 9\nx1, x2 >= 0\n",
]


def made(folder, files, students=2, **options):
    write(folder, {"a.toml": ASSIGNMENT, "t.csv": TABLE} | files)
    options = options or {"groups": 1, "students": students}
    return generate(folder / "a.toml", folder / "course", **options)


def problems(folder):
    return [own["problem"] for own in variants(folder / "course")]


def papers(folder):
    course = load_course(folder / "course")
    return [to_text(paper_document(course.paper(own))) for own in course.variants]


def workbook(rows):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        book.add_worksheet().write(0, 0, "Notes")
        sheet = book.add_worksheet()
        for i, row in enumerate(rows):
            sheet.write_row(i + 2, 1, row)
    return stream.getvalue()


@pytest.mark.parametrize(
    "table",
    [
        TABLE,
        f"Таблиця 1;;\n\n{TABLE}\nСклав викладач\n".encode("cp1251", "xmlcharrefreplace")
        .replace(b"&#8804;", b"<=")
        .replace(b"&#8805;", b">="),
        "Variant,С₁,c_2,note,aim,а,sign,B\n2,2,−1,hard,min,1.5,>=,1.25\n1,4,3,,max,1,<=,5\n",
        "c1\tc2\taim\ta\tsign\tb\n4\t3\tmax\t1\t<=\t5\n2\t-1\tmin\t1,5\t>=\t1,25\n".encode(
            "utf-16"
        ),
        "Варіант;1;2\nc1;4;2\nc2;3;-1\naim;max;min\na;1;1,5\nsign;≤;≥\nb;5;1,25\n",
        "| № | c1 | c2 | aim | a | sign | b |\n"
        "|--|--|--|--|--|--|--|\n| 1. | 4 | 3 | max | 1 | ≤ | 5 |\n"
        "| 2. | 2 | -1 | min | 1.5 | ≥ | 1.25 |\n",
        workbook(
            [
                ["№", "c1", "c2", "aim", "a", "sign", "b"],
                [1, 4, 3, "max", 1, "≤", 5],
                [2, 2, -1, "min", 1.5, "≥", 1.25],
            ]
        ),
    ],
    ids=["plain", "titled", "spelt", "unnumbered", "across", "markdown", "xlsx"],
)
def test_a_table_as_people_save_it(tmp_path, table):
    assert made(tmp_path, {"t.csv": table}).warnings == ()
    assert problems(tmp_path) == PROBLEMS


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("c2;", "cc;", "t.csv: it has no column headed c2"),
        (";-1;", ";;", "line 3: c2 is empty"),
        (";-1;", ";1O;", "line 3: c2 is “1O”, which is not a number"),
        ("1,5", "01.05.2026", "line 3: the spreadsheet has made the date"),
        ("\n2;", "\n1;", "line 3: “1” is listed twice"),
        ("\n2;", "\n3;", "has no variant 2"),
        ("1,25", "1;25", "line 3: it has more cells than there are headings"),
        ("1,5;≥;1,25", "1;≥;1,250", "may be thousands or a decimal"),
        (";5\n", ";1.100\n", "line 2: “1.100” may be thousands"),
        ("≥", ">", "variant 2 of t.csv, line 2, column"),
        ("min", "extr", "variant 2 of t.csv asks for both extremes"),
    ],
)
def test_a_slip_in_a_table_is_placed(tmp_path, old, new, said):
    with pytest.raises(InputError, match=said):
        made(tmp_path, {"t.csv": TABLE.replace(old, new)})


def test_the_rosters_variant_chooses_the_row_and_is_printed_with_its_decimals(tmp_path):
    roster = "No,Name,Variant\n1,Student A,2\n2,Student B,3\n"
    result = made(tmp_path, {"r.csv": roster}, roster=tmp_path / "r.csv", lang="uk")
    assert problems(tmp_path) == PROBLEMS[::-1]
    assert "too few variants, so it starts again (for 1-2)" in result.warnings[0]
    assert all(text in papers(tmp_path)[0] for text in ("номер 1, варіант 2", "1,5x1", "2,5"))


def test_the_table_is_frozen_into_the_course(tmp_path, run):
    made(tmp_path, {}, students=1)
    with pytest.raises(InputError, match="its problems are not those"):
        made(tmp_path, {"t.csv": TABLE.replace("1;4", "1;5")})
    (tmp_path / "t.csv").unlink()
    assert run("resit", tmp_path / "course", "1-1")[0] == 0
    assert problems(tmp_path) == PROBLEMS[1:]


def test_both_extremes_are_two_problems(tmp_path):
    made(tmp_path, {"a.toml": ASSIGNMENT.replace("{aim}", "extr")})
    first = variants(tmp_path / "course")[0]
    assert [first["problem"], *first["more"]] == [PROBLEMS[0], PROBLEMS[0].replace("max", "min")]


LISTED = '[[problems]]\nparts = ["simplex"]\nfile = "list.txt"\n'


@pytest.mark.parametrize(
    "text",
    [
        "max x1 + x2\nx1 + x2 <= 4\n\n\nmin x1 + x2\nx1 + 2x2 >= 2\n",
        "Lab 2, variants\n\n2. min x1 + x2\n1) x1 + 2x2 >= 2\n1. max x1 + x2\n\nx1 + x2 <= 4\n",
        "Варіант 1\nmax x1 + x2; x1 + x2 <= 4\n№2\nmin x1 + x2; x1 + 2x2 >= 2",
    ],
)
def test_a_file_of_problems_may_hold_one_with_a_negative_start(tmp_path, text):
    result = made(tmp_path, {"a.toml": LISTED, "list.txt": text})
    assert [own.split("\n")[1] for own in problems(tmp_path)] == ["x1 + x2 <= 4", "x1 + 2x2 >= 2"]
    assert "negative right-hand side away (for 1-2)" in result.warnings[0]


def test_each_listed_problem_has_its_own_story(tmp_path):
    text = (
        "Variant 1\nA farm seeks the maximum profit from 4 fields.\nmax 2x1 + x2\nx1 + x2 <= 4\n"
        "Variant 2\nA shop has 6 shelves.\n\nMaximize\n3x1 + x2\nx1 + x2 <= 6\n"
    )
    made(tmp_path, {"a.toml": LISTED.replace('["', '["model", "'), "list.txt": text})
    first, second = papers(tmp_path)
    assert "4 fields" in first and "6 shelves" in second and "shelves" not in first
    assert "x1" not in first + second


def test_a_story_holds_the_numbers_of_its_own_problem(tmp_path, run):
    text = (
        '[[problems]]\nparts = ["model"]\ntext = "max 3x1 + 2x2; x1 + x2 <= {j + 0.5}"\n'
        'story.text = "There are {j + 0.5} kg, in {sacks}."\n'
    )
    assert "“{sacks}” is no formula" in made(tmp_path, {"a.toml": text}).warnings[0]
    assert "There are 2.5 kg" in papers(tmp_path)[1]
    assert run("resit", tmp_path / "course", "1-2")[0] == 0
    assert "<= 103.5" in problems(tmp_path)[1] and "There are 103.5 kg" in papers(tmp_path)[1]


def test_audit_shows_what_was_understood_and_what_is_doubtful(tmp_path, run):
    write(tmp_path, {"a.toml": ASSIGNMENT.replace("\\le 9", "+ y \\le 9 (2)"), "t.csv": TABLE})
    status, out, _ = run("audit", tmp_path / "a.toml", "--students", 2, "--pdf", tmp_path / "a.pdf")
    assert (status, out) == (2, "")
    write(tmp_path, {"a.toml": (tmp_path / "a.toml").read_text().replace("graphical", "big-m")})
    _, out, _ = run("audit", tmp_path / "a.toml", "--students", 2, "--pdf", tmp_path / "a.pdf")
    assert "line 3: y appears only once" in out and "x1 + x2 + y <= 9;" in " ".join(out.split())


def test_a_course_opens_though_its_text_would_now_be_refused(tmp_path):
    made(tmp_path, {"a.toml": '[[problems]]\nparts = ["big-m"]\ntext = "max x1; x1 <= 7"\n'})
    path = tmp_path / "course" / "variants.json"
    stored = "max z = x1 + 0N\\nx1 - N <= 7\\nx1, N >= 0\\n"
    text = path.read_text("utf-8").replace('<= 7"', '<= 7 + N"')
    path.write_text(text.replace("max z = x1\\nx1 <= 7\\nx1 >= 0\\n", stored), "utf-8")
    course = load_course(tmp_path / "course")
    assert course.paper(course.variants[0]).task().exercises[0].problem.variables == ("x1", "N")


@pytest.mark.parametrize(
    ("name", "lang"), [("dual-simplex", "uk"), ("sensitivity", "ru"), ("extremes", "en")]
)
def test_a_bundled_example_marks_its_simulated_work_and_gives_a_blank_sheet_nothing(
    tmp_path, name, lang
):
    generate(name, tmp_path, groups=1, students=1, lang=lang)
    (sheet,) = (tmp_path / "handouts").glob("*.xlsx")
    right, blank = check(work_of(tmp_path, "1-1"), sheet), check(sheet)
    assert (right.score, blank.score) == (right.max_score, 0)


@pytest.mark.parametrize("across", [False, True])
def test_far_too_many_variants_are_refused_before_any_cell_is_made(tmp_path, monkeypatch, across):
    rows = [TABLE.split()[0].split(";"), *([str(k), *"43", "max", *"1≤5"] for k in range(30_000))]
    text = "\n".join(map(";".join, zip(*rows, strict=True) if across else rows))
    monkeypatch.delattr("grader.variants.tables._text_grids")
    with pytest.raises(InputError, match=r"t\.csv.*limit of 10000"):
        made(tmp_path, {"t.csv": text})
