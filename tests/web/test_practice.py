"""“Another like this”, as `serve` and `site` give it."""

import html
import io
import json
import re

import pytest

import grader
from grader.course.frozen import load_course
from grader.simulation.student import simulate
from grader.simulation.style import Style
from grader.variants.dice import Dice
from grader.variants.loading import bundled
from grader.web.check.app import create_app
from grader.web.check.choice import Papers
from grader.web.check.practice import solved
from tests.cases import FLOORS
from tests.helpers import Inline, generate, pdf_text, write
from tests.web.hosting import build_site

SEAT = {"group": 1, "number": 1}
PROBLEM = '[[problems]]\nparts = ["simplex"]\ntext = "max 2x1 + x2; x1 + x2 <= {j + 3}; x1 <= 3"\n'


def link(page, words):
    return html.unescape(re.search(f'href="([^"]*)">{words}', page)[1])


def data_of(page):
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page)[1])


def test_a_practice_page_is_solved_checked_and_nobodys(course):
    client = create_app(course, Inline()).test_client()
    own = client.get("/", query_string=SEAT).text
    assert "practice-solution" not in own
    query = link(own, "Another like this")
    page = client.get(f"/{query}").text
    assert client.get("/" + link(page, "Back to my own")).text == own
    assert "another=2" in link(page, "Another like this")
    assert "hidden-seed" not in page
    assert not data_of(page)["seat"]
    assert data_of(page)["draft"] != data_of(own)["draft"]
    # A figure for the graphical method, and one for each tableau.
    solution = page.partition("<dialog")[2]
    assert solution.count("<svg") == 1 + solution.count("<h4>Tableau") > 8

    paper = Papers(course, Inline()).others({})[0]
    answer = grader.solve(paper.variant.problem)
    assert f"<i>z</i> = {answer.objective}" in page.partition("practice-answer")[2][:300]
    work = simulate(paper.task(), Dice("practice"), Style(), ()).text
    reply = client.post(f"/check{query}", data={"work": (io.BytesIO(work.encode()), "w.txt")})
    assert reply.json["score"] == 30
    printed = pdf_text(client.get(f"/paper.pdf{query}").data)
    assert ("Do not hand it in" in printed, "group" in printed) == (True, False)


@pytest.mark.parametrize("number", ["0", "11", "-1", "x"])
def test_no_number_gets_a_students_own_problem_solved(course, number):
    reply = (
        create_app(course, Inline()).test_client().get("/", query_string=SEAT | {"another": number})
    )
    assert (reply.status_code, "practice-solution" in reply.text) == (400, False)
    stored = load_course(course)
    with pytest.raises(ValueError, match="never solved"):
        solved(stored.paper(stored.variants[0]))


@pytest.mark.parametrize(
    "query",
    [
        *({"practice": name, "number": 2} for name in bundled() if name != "theory"),
        {"problem": FLOORS, "method": "big-m"},
        {"problem": "F = x1 + 2x2 -> extr; x1 + x2 <= 5; x1 >= 1", "method": "graphical"},
    ],
    ids=str,
)
def test_with_no_course_any_problem_has_others_like_it(query):
    client = create_app(None, Inline()).test_client()
    own = client.get("/", query_string=query).text
    page = client.get("/" + link(own, "Another like this") + "&lang=en").text
    assert ("practice-solution" in own, "practice-solution" in page) == (False, True)


def test_practice_is_turned_off_or_said_to_be_lacking(tmp_path):
    path = write(tmp_path, {"a.toml": f"practice.count = 0\n{PROBLEM}"}) / "a.toml"
    for name, assignment, said in (("off", path, False), ("story", "production", True)):
        generate(assignment, tmp_path / name, students=1)
        client, site = (
            create_app(tmp_path / name, Inline()).test_client(),
            tmp_path / f"{name}-site",
        )
        build_site(tmp_path / name, site)
        assert list(site.glob("practice*")) == []
        for page in (
            client.get("/", query_string=SEAT).text,
            (site / "1-1.en.html").read_text("utf-8"),
        ):
            assert "Another like this" not in page
            assert ("There is no practice problem" in page) == said
        assert client.get("/", query_string=SEAT | {"another": 1}).status_code == 400


def test_a_practice_sheet_that_is_handed_in_takes_nobodys_seat(course, tmp_path):
    sheet = create_app(course, Inline()).test_client().get("/sheet.xlsx?group=1&number=1&another=2")
    assert "practice-2.xlsx" in sheet.headers["Content-Disposition"]
    folder = write(tmp_path / "in", {"practice-2.xlsx": sheet.data})
    results = grader.grade(course, folder, executor=Inline()).to_json()
    assert {own["status"] for own in results["students"]} == {"missing"}
