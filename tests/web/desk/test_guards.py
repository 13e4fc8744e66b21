"""Who the desk lets in, and what it never lets out."""

import re
import zipfile
from io import BytesIO
from pathlib import Path
from types import SimpleNamespace

import pytest

import grader
from grader.web.check import app as self_check
from grader.web.desk import server
from tests.course.terms import right
from tests.helpers import Inline
from tests.web.desk.classes import running, sketch

DECISION = {"student": "1-1", "score": "0"}
OWN = {"X-Desk-Token": "the-token"}


def every_route(app):
    for rule in app.url_map.iter_rules():
        if rule.endpoint != "asset":
            yield ("POST" if "POST" in rule.methods else "GET"), re.sub("<.*?>", "1", rule.rule)


def test_it_listens_on_loopback_alone(folder, monkeypatch, run):
    asked = {}

    def create_server(app, **options):
        asked.update(options)
        return SimpleNamespace(run=lambda: None)

    monkeypatch.setattr(server, "create_server", create_server)
    status, out, _ = run("desk", folder, "--no-browser")
    with asked["sockets"].pop() as own:
        host, port = own.getsockname()
    assert (status, host, asked["sockets"]) == (0, "127.0.0.1", [])
    assert f"http://127.0.0.1:{port}/?token=" in out
    assert run("desk", folder, "--host", "x")[0] == 2


def test_each_start_has_a_long_token_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(grader.__file__).parents[1]))
    with running(tmp_path) as one, running(tmp_path) as other:
        tokens = {address.partition("token=")[2] for address in (one, other)}
    assert len(tokens) == 2 and min(map(len, tokens)) >= 40


@pytest.mark.parametrize("query", ["", "?token=", "?token=the-toke", "?token=ж"])
def test_no_route_answers_without_the_token(visitor, query):
    stranger, routes = visitor.app.test_client(), list(every_route(visitor.app))
    assert len(routes) > 20
    for method, address in routes:
        response = stranger.open(address + query, method=method)
        assert response.status_code == 403, address
        assert "the-token" not in response.text and "Set-Cookie" not in response.headers


@pytest.mark.parametrize("address", ["/assets/desk.js", "/assets/none", "/none", "/decide"])
def test_no_error_page_shows_a_stranger_the_token(visitor, address):
    assert "the-token" not in visitor.app.test_client().get(address).text


def test_the_cookie_is_kept_from_scripts_and_other_sites(visitor):
    cookie = visitor.get("/?token=the-token").headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie


@pytest.mark.parametrize("host", ["desk.example", "localhost.example", "127.0.0.1.example:80"])
def test_another_host_name_is_refused_even_with_the_token(visitor, host):
    assert visitor.get("/?token=the-token", headers={"Host": "127.0.0.1:81"}).status_code == 200
    assert visitor.get("/?token=the-token", headers={"Host": host}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {},
        OWN | {"X-Desk-Token": "guess"},
        OWN | {"Origin": "http://other.example"},
        OWN | {"Origin": "http://localhost:81"},
        OWN | {"Origin": "null"},
        OWN | {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_forged_request_decides_nothing(visitor, folder, headers):
    assert visitor.client.post("/decide", data=DECISION, headers=headers).status_code == 403
    assert not (folder / "overrides.toml").exists()
    own = visitor.frame("/grade")
    assert visitor.client.post("/decide", data=DECISION, headers=own).status_code == 200


def test_another_page_cannot_embed_or_frame_anything(visitor):
    embedded = visitor.get("/download/keys.zip", headers={"Sec-Fetch-Site": "same-site"})
    assert embedded.status_code == 403
    policy = visitor.get("/grade").headers["Content-Security-Policy"]
    assert "frame-ancestors 'none'" in policy and "unsafe" not in policy


def test_a_page_of_another_course_decides_nothing(visitor, folder):
    response = visitor.client.post("/decide", data=DECISION, headers=OWN | {"X-Desk-Course": "d"})
    assert "another course" in response.json["error"]
    assert not (folder / "overrides.toml").exists()


def test_a_students_file_is_never_active_content(visitor):
    markup = "<button onclick=go()"
    files = {
        "1-5 <i>.txt": f"{right('E')}\n{markup}",
        "1-5.html": "<html><script>go()</script>",
        "1-5.svg": "<svg><script>go()</script></svg>",
        "1-5.png": sketch() + b"<script>go()</script>",
    }
    visitor.post("/grade", {"work": files})
    page = visitor.get("/student/1-5").text
    assert "&lt;button onclick" in page and markup not in page and "<script>" not in page
    downloads = [visitor.get(own) for own in re.findall(r'"(/file/.*?)"', page)]
    assert len(downloads) == 4
    for response in downloads:
        assert response.mimetype == "application/octet-stream"
        assert response.headers["Content-Disposition"].startswith("attachment")
        assert response.headers["X-Content-Type-Options"] == "nosniff"
        assert "sandbox" in response.headers["Content-Security-Policy"]
    (picture,) = (visitor.get(own) for own in re.findall(r'"(/picture/.*?)"', page))
    assert picture.mimetype == "image/jpeg" and b"script" not in picture.data


@pytest.mark.parametrize(
    "address",
    [
        "/download/variants.json",
        "/download/..%2Fbeside.txt",
        "/file/index.json",
        "/file/..%2F..%2Fbeside.txt",
        "/report/..",
        "/assets/frame.html",
        "/assets/..%2Fmessages%2Fen%2Fdesk.toml",
    ],
)
def test_an_address_names_no_path(visitor, folder, address):
    (folder.parent / "beside.txt").write_text("private")
    assert visitor.get(address).status_code == 404


def test_a_link_out_of_the_course_is_not_followed(visitor, folder):
    (beside := folder.parent / "beside.txt").write_text("private")
    for path in (folder / "keys/answers.pdf", next(folder.glob("keys/1-01*"))):
        path.unlink()
        path.symlink_to(beside)
    assert visitor.get("/download/answers.pdf").status_code == 404
    assert len(zipfile.ZipFile(BytesIO(visitor.get("/download/keys.zip").data)).namelist()) == 4


def test_a_sent_name_stays_inside(visitor, visit, tmp_path, monkeypatch):
    (scratch := tmp_path / "a/b").mkdir(parents=True)
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    names = ["../../../out.txt", f"{tmp_path}/whole.txt", "я" * 200 + ".txt"]
    visitor.post("/grade", {"work": {name: f"Notes {k}" for k, name in enumerate(names)}})
    assert len(visitor.state.sitting.now().results.unmatched) == 3
    assert list(tmp_path.rglob("*.txt")) == []
    monkeypatch.chdir(scratch)
    empty = visit(None)
    assert "error" in empty.post("/set/open", name="../../c")
    empty.post("/set/generate", bundled="theory", part="theory", students="1", folder="../../new")
    assert empty.state.sitting.folder == scratch / "new"


def test_the_students_page_has_none_of_its_routes(visitor, folder):
    students = self_check.create_app(folder, Inline()).test_client()
    for method, address in every_route(visitor.app):
        if address != "/":
            assert students.open(address, method=method).status_code in (404, 405), address
    assert students.get("/assets/desk.js").status_code == 404
