"""Setting an assignment at the desk gives an ordinary assignment file and course."""

import pytest

from grader.course.frozen import load_course
from grader.lp.problem_text import parse_problem
from grader.variants.loading import bundled, load_assignment
from grader.web.desk.drafting import PARTS
from tests.helpers import generate, pdf_text, write
from tests.web.desk.classes import PROBLEM, ROSTER, sketch

OWN = {"source": "problem", "problem": PROBLEM, "part": ["simplex"], "students": "2"}


@pytest.fixture
def empty(visit, tmp_path):
    return visit(tmp_path / "new")


def test_every_part_and_bundled_assignment_is_offered(empty):
    page = empty.text("/")
    assert all(f'value="{name}"' in page for name in (*PARTS, *bundled()))


@pytest.mark.parametrize("name", bundled())
def test_a_bundled_assignment_comes_out_as_it_is(empty, tmp_path, name):
    own = load_assignment(name).assignment
    parts = [part for _, part in own.parts]
    assert "go" in empty.post("/set/generate", bundled=name, part=parts, students="1")
    made = load_assignment(tmp_path / "new/assignment.toml").assignment
    assert (made.mathematics, made.parts, made.title) == (own.mathematics, own.parts, own.title)


def test_the_samples_are_the_papers_and_the_command_line_takes_over(empty, tmp_path):
    form = {"bundled": "three-methods-fair", "part": ["big-m", "theory"], "points-big-m": "7,5"}
    form |= {"layout": "costs", "language": "uk", "title": 'Lab "1"'}
    roster, folder = {"roster": {"class.csv": ROSTER}}, tmp_path / "new"
    seed = empty.state.seed
    assert "Student A" in empty.post("/set/preview", roster, **form)["html"]
    assert not folder.exists()
    empty.post("/set/generate", roster, **form)
    course = load_course(folder)
    assert (course.seed, course.language, course.title) == (seed, "uk", 'Lab "1"')
    assert (course.paper(course.variants[0]).total, course.assignment.layout) == (17.5, "costs")
    again = generate(folder / "assignment.toml", folder, roster=folder / "roster.csv", seed=None)
    assert (again.added, again.changes) == (0, ())


@pytest.mark.parametrize("pasted", [True, False])
def test_a_table_of_coefficients_is_pasted_or_sent(empty, tmp_path, pasted):
    table = "№\tc\tb\r\n1\t5\t19\r\n2\t1,5\t14\r\n"
    form = OWN | {"source": "table", "pattern": "max z = {c} x1 + 4x2\n3x1 + 2x2 <= {b}"}
    files = {} if pasted else {"table-file": {"variants.csv": table}}
    assert "go" in empty.post("/set/generate", files, table=table * pasted, **form)
    problems = [parse_problem(own.problem) for own in load_course(tmp_path / "new").variants]
    assert [(own.costs[0], own.constraints[0].rhs) for own in problems] == [(5, 19), (1.5, 14)]
    assert load_assignment(tmp_path / "new/assignment.toml").assignment.problems[0].cells


@pytest.mark.parametrize("name", bundled())
def test_each_part_of_a_photo_is_asked_about_beside_its_key(visit, tmp_path, name):
    generate(name, tmp_path / "c", groups=1, students=1)
    visitor = visit(tmp_path / "c")
    visitor.post("/grade", {"work": {"1-1.png": sketch()}})
    for _ in load_assignment(name).assignment.parts:
        assert "The worked solution" in visitor.text("/review")
        editor = visitor.edit("/review?about=1-1")
        editor.press("Start from what is due")
        editor.press("Confirm")
    assert visitor.grades() == [visitor.state.sitting.now().results.students[0].max_score]


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"problem": ""}, "paste the problem"),
        ({"problem": "max z = x1\nx1 <= ?"}, "line 2"),
        ({"problem": "max z = x1 + x2 + x3\nx1 <= 2", "part": ["model"]}, "story"),
        ({"part": []}, "at least one part"),
        ({"students": ""}, "roster"),
        ({"points-simplex": "-1"}, "Simplex method: “-1”"),
        ({"source": "table", "pattern": PROBLEM}, "Paste the table"),
    ],
)
def test_bad_input_makes_no_course(empty, tmp_path, fields, words):
    error = empty.post("/set/generate", **OWN | fields)["error"]
    assert words in error and "lp-grader-upload" not in error
    assert not (tmp_path / "new").exists()


def test_nothing_that_is_there_is_replaced(empty, tmp_path):
    write(tmp_path, {"new/assignment.toml": "mine"})
    assert "left as it is" in empty.post("/set/generate", **OWN)["error"]
    assert (tmp_path / "new/assignment.toml").read_text() == "mine"


def test_a_student_joins_and_another_is_renamed(visitor, folder):
    visitor.post("/return/rubric", total="100")
    reply = visitor.post("/set/roster", {"roster": {"r.csv": ROSTER + "\nStudent F"}})
    assert "added: 1" in reply["said"]
    visitor.post("/rename", student="1-1", name="Student Z")
    assert load_course(folder).variants[0].name == "Student Z"
    assert visitor.grades() == [100, "review", "review", 95, "missing", "missing"]


def test_the_pages_address_is_given_later_and_outlasts_a_new_roster(visitor, folder):
    before = load_course(folder).variants
    assert "https://" in visitor.post("/set/page", page="example.org")["error"]
    assert "QR code" in visitor.post("/set/page", page=" https://example.org/lab ")["said"]
    assert load_course(folder).variants == before
    visitor.post("/set/roster", {"roster": {"r.csv": ROSTER + "\nStudent F"}})
    assert 'value="https://example.org/lab"' in visitor.get("/set").text
    assert "/lab/?group=1&number=6" in pdf_text(folder / "handouts" / "class.pdf")
