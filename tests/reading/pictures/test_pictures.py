"""Small simulated pictures, through the real recogniser."""

import base64
import io
import json
import re
import socket
import subprocess
import sys

import pytest
from PIL import Image, ImageDraw, ImageFont, ImageOps

import grader
from grader.course.outputs import review
from grader.judging import checking
from grader.reading.pictures import limits
from grader.reading.pictures.placing import with_pictures
from grader.reading.pictures.seen import remembering
from grader.reading.source import Picture, Source
from grader.simulation.pictures import Look, drawn, fonts, picture
from grader.transcript.place import Line, Place
from tests.helpers import by_label, charged, codes, generate, grade, work_of, write

PROBLEM = "max z = 3x1 + x2\n2x1 + x2 <= 5\nx2 <= 4"
FIRST = "Basis\tx1\tx2\ts1\ts2\tb\ns1\t2\t1\t1\t0\t5\ns2\t0\t1\t0\t1\t4\nz\t-3\t-1\t0\t0\t0"
LAST = (
    "Basis\tx1\tx2\ts1\ts2\tb\nx1\t1\t1/2\t1/2\t0\t5/2\ns2\t0\t1\t0\t1\t4\nz\t0\t1/2\t3/2\t0\t15/2"
)
ANSWER = "Answer: x1 = 5/2, x2 = 0, z = 15/2"
RIGHT = f"{FIRST}\n\n{LAST}\n\n{ANSWER}"
SLIPPED = RIGHT.replace("3/2", "7/2")
PLAIN = Look(fonts()[0])
RULED = PLAIN._replace(rules=0)
# One drawn row.
HEIC = """
AAAAHGZ0eXBoZWljAAAAAG1pZjFoZWljbWlhZgAAAX5tZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAA
AAAAACJpbG9jAAAAAERAAAEAAQAAAAABogABAAAAAAAAAjEAAAAjaWluZgAAAAAAAQAAABVpbmZlAgAAAAABAABodmMxAAAA
AA5waXRtAAAAAAABAAAA/mlwcnAAAADeaXBjbwAAAHdodmNDAQNwAAAAkAAAAAAAHvAA/P34+AAADwNgAAEAGEABDAH//wNw
AAADAJAAAAMAAAMAHroCQGEAAQArQgEBA3AAAAMAkAAAAwAAAwAeoBogQd+W6uSmubgIaDAgAAADAyAAAAMAIWIAAQAGRAHB
c8GJAAAAE2NvbHJuY2x4AAEADQAGgAAAABRpc3BlAAAAAAAAAMwAAABAAAAAKGNsYXAAAADMAAAAAQAAADAAAAABAAAAAAAA
AAL////wAAAAAgAAABBwaXhpAAAAAAMICAgAAAAYaXBtYQAAAAAAAAABAAEFgQIDBYQAAAI5bWRhdAAAAi0oAa8ZQqDo9wGp
N97t2NgEhs96hXZobLbg3TWxmQUTcYqSHFudt3rLzIDfCsZrLmShOlUbwQmcAlAQildcP5WAVxYgalTybb/0WKE6EUA2XCQ+
QV9EYPQwawK3TpeRH5NtjM46JKUyrl0Qeq1UFIWVvJA2Q9q18aDIP4GSwGV1tlcM/TB8DlOaSy8bgtiSbNGtd3GIBv0Afpl0
d6MTUFfp0Tpct4DBYkQPp/tDDu5r4d9mphQHnmYlIUyxiRmwav8VseGGd/u9MyQnh4CMoLdhEKw+IZoICpHsVuJxk4YiIV/Q
h2SlkHgcJ0g8y2xgpxKWyxipQaiD80q6k9LIN2u5joN5u49v+M7Y4U3oWB2ZeqNl8xgEjRuUQgXP2E5f2Kz3EBW/F4Ys1aVK
Mvc5DwSFLYJnSdJf3goCySKEJfvusJ0nV2r0Q5MfoosqSo3U+KPgQqq58YX/tgFm7Z1+JPwFa8div+i7J1EliT9LJkTxrv6P
OJG+B59PZPCfqQF1MjxZkrGmciPdU8TY9PLt26ia+6pbyOM/ELT8T///tM6vYFIPctPzia9t8LenOMGvQSucerkERh+iBFqt
oH2TpE1/JG6NA5/nHI/Glp+qcU0E+0H+DiJDwV/0kJrbeQ+ofuGpI3mTJ0aqIPAGVY0ZSQ8nDk9YMsYgs1vAGcbvtJdNv9XN
aeW6NJZk6dIB73LIrldLmBfCnI7soNBTIg3f9z8Os/2wVMGLpcCI/cB6QA==
"""


@pytest.fixture
def check(tmp_path):
    def call(files, method="simplex", **options):
        return grader.check(write(tmp_path / "work", files), PROBLEM, method, **options)

    return call


def saved(image, kind="PNG", **options):
    image.save(stream := io.BytesIO(), kind, **options)
    return stream.getvalue()


def rows_in(data):
    lines = with_pictures(Source(pictures=(Picture("p", "image/png", data),))).source.lines
    return ["\t".join(line.cells).lower() for line in lines if line.cells]


def is_clean(result):
    return result.score == result.max_score and not charged(result)


def pdf_of(*things):
    """Sentences and images, one under another."""
    from reportlab.lib.utils import ImageReader
    from reportlab.pdfgen.canvas import Canvas

    page, y = Canvas(stream := io.BytesIO()), 800
    for thing in things:
        if isinstance(thing, str):
            page.drawString(60, y := y - 25, thing)
        else:
            y -= thing.height * 0.7 + 10
            page.drawImage(ImageReader(thing), 60, y, thing.width * 0.7, thing.height * 0.7)
    page.save()
    return stream.getvalue()


def test_a_screenshot_earns_full_marks_with_no_network(check, monkeypatch):
    monkeypatch.delattr(socket, "socket")
    result = check({"a.png": picture(RIGHT, RULED)}, method=None)
    assert is_clean(result)
    assert [(part.method, len(part.tableaus)) for part in result.parts] == [("simplex", 2)]


def test_a_scan_with_no_text_layer(check):
    scan = Image.open(io.BytesIO(picture(RIGHT, PLAIN._replace(size=26, skew=1.5))))
    assert is_clean(check({"a.pdf": saved(scan, "PDF", resolution=150)}))


def test_screenshots_between_the_typed_lines_of_a_pdf(check):
    first, last = (drawn(own, RULED._replace(size=13, rules=200)) for own in (FIRST, LAST))
    assert is_clean(check({"a.pdf": pdf_of("The start", first, "One pivot", last, ANSWER)}))


def test_white_type_on_nothing(check):
    ink = ImageOps.invert(drawn(RIGHT, PLAIN).convert("L"))
    image = Image.new("RGBA", ink.size, "white")
    image.putalpha(ink)
    assert is_clean(check({"a.png": saved(image)}))


def test_a_wrong_cell_is_a_question_with_its_crop(check):
    files = {"a.png": picture(SLIPPED, PLAIN)}
    result = check(files, reveal=True)
    assert (result.score, charged(result)) == (10, [("unclear-in-picture", 2, "objective", "s1")])
    (asked,) = result.parts[0].findings
    assert (asked.values["written"], asked.expected) == ("7/2", "3/2")
    assert "a.png, picture 1, line 8" in asked.message()
    assert [own.code for own in asked.doubted] == ["arithmetic"]
    piece = drawn(SLIPPED, PLAIN).crop(asked.crop.box)
    row = Image.new("L", (5 * piece.width, 3 * piece.height), 255)
    for x in (piece.width // 2, 3 * piece.width):
        row.paste(piece, (x, piece.height))
    assert rows_in(saved(row)) == ["7/2\t7/2"]
    assert "3/2" not in json.dumps(check(files).to_json())


@pytest.mark.parametrize(
    "text",
    [FIRST, RIGHT.replace("z = 15/2", "z = 17"), RIGHT.replace(ANSWER, "Qwzx vbnk prt")],
    ids=["unfinished", "wrong answer", "answer not made out"],
)
def test_no_other_mistake_in_a_picture_is_charged_or_passed(check, text):
    result = check({"a.png": picture(text, PLAIN)})
    assert result.needs_review and result.score == 10
    assert any(finding.crop for finding in result.parts[0].findings)


def test_typed_work_that_is_settled_has_no_picture_read(check, monkeypatch):
    monkeypatch.delattr("grader.reading.pictures.placing.with_pictures")
    result = check({"a.txt": SLIPPED, "b.png": picture(RIGHT, PLAIN)})
    assert codes(result) == ["arithmetic"]


def test_right_tableaus_in_a_picture_do_not_hide_a_wrong_typed_answer(check):
    tableaus = picture(f"{FIRST}\n\n{LAST}", PLAIN)
    result = check({"a.txt": "Answer: x1 = 1, x2 = 3, z = 6", "b.png": tableaus})
    assert (result.score, codes(result)) == (8.5, ["misread-answer"])


def test_a_picture_stands_at_its_figure_line():
    first, second, third = (Place("a", "line", "", row) for row in (1, 2, 3))
    lines = Line(("before",), first), Line((), second, figure=True), Line(("after",), third)
    data = picture("x1 = 25, x2 = 30", PLAIN)
    for place, at in ((second, 1), (None, 2)):
        source = with_pictures(Source(lines, (Picture("a", "image/png", data, place),))).source
        texts = [line.text.replace(" ", "") for line in source.lines if line.text]
        assert texts.index("x1=25,x2=30") == at


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_picture_that_lies_on_its_side(angle):
    image = drawn(LAST, RULED).rotate(angle, expand=True)
    assert rows_in(saved(image)) == LAST.lower().splitlines()


def test_a_dark_screen():
    assert rows_in(saved(ImageOps.invert(drawn(FIRST, RULED)))) == FIRST.lower().splitlines()


def test_a_heic_photo():
    assert rows_in(base64.b64decode(HEIC)) == ["x1\t25\t-3/4"]


def test_a_spreadsheet_loses_its_margins_and_keeps_its_empty_cells():
    rows = FIRST.replace("\t0", "\t").splitlines()
    sheet = ["\tA\tB\tC\tD\tE\tF", *(f"{k}\t{row}" for k, row in enumerate(rows, 1))]
    data = picture("\n".join(sheet), RULED._replace(rules=210, align="r"))
    assert rows_in(data) == [row.lower().rstrip("\t") for row in rows]


def test_a_stacked_fraction_is_not_an_underlined_pivot():
    image = drawn("x1\t12\t\t7\ns2\t30\t4\t8\ns3\t5\t6\t9", PLAIN._replace(size=24))
    pen, font = ImageDraw.Draw(image), ImageFont.truetype(PLAIN.font, 20)
    for text, y in (("2", 47), ("3", 71)):
        pen.text((192, y), text, 0, font, "mm")
    pen.line((183, 59, 201, 59), 0, 2)
    pen.line((118, 112, 150, 112), 0, 2)
    assert rows_in(saved(image)) == ["x1\t12\t2/3\t7", "s2\t30\t4\t8", "s3\t5\t6\t9"]


@pytest.mark.parametrize(
    "shape, box", [("ellipse", (115, 77, 157, 117)), ("rectangle", (103, 78, 168, 116))]
)
def test_a_ring_round_the_pivot_is_not_read(shape, box):
    text = "x1\t12\t3\t7\ns2\t30\t4\t8\ns3\t5\t6\t9"
    image = drawn(text, PLAIN._replace(size=24))
    getattr(ImageDraw.Draw(image), shape)(box, outline=0, width=2)
    assert rows_in(saved(image)) == text.splitlines()


def test_printed_cyrillic_beside_latin():
    text = "Задача необмежена\nОтвет: x1 = 12, max\nB(0; 5/2): z = 15"
    assert rows_in(picture(text, PLAIN._replace(size=24))) == text.lower().splitlines()


def test_the_limit_on_time_is_met_at_one_place_in_every_run(monkeypatch):
    shots = [picture(f"x{k}\t2{k}\t-3/4", PLAIN) for k in (1, 2, 3)]
    source = Source(pictures=tuple(Picture("a.docx", "image/png", own) for own in shots))
    with remembering({}) as every:
        with_pictures(source)
    first, second, _ = (own.effort for own in every.values())
    monkeypatch.setitem(limits.LIMITS, "seconds", (first + second - 1) / 1000)
    for known in ({}, dict(list(every.items())[:1]), every):
        with remembering(known):
            read = with_pictures(source).source
        assert [line.cells[0] for line in read.lines if line.cells] == ["x1"]
        assert [own.cause.key for own in read.unread] == ["pictures.limit-seconds"]


@pytest.mark.parametrize("limit", limits.LIMITS)
def test_a_limit_names_itself(check, monkeypatch, limit):
    monkeypatch.setitem(limits.LIMITS, limit, 0)
    result = check({"a.png": picture(FIRST, PLAIN)})
    assert result.needs_review and not result.score
    assert any("limit of 0" in finding.message() for finding in result.parts[0].findings)


@pytest.mark.parametrize("keep", [0.1, 0.6])
def test_a_damaged_picture_is_left_to_a_person(check, keep):
    data = picture(FIRST, PLAIN)
    assert codes(check({"a.png": data[: int(keep * len(data))]})) == ["unreadable-file"]


def test_a_plain_check_loads_nothing_of_the_extra():
    code = f"import sys, grader; grader.check({RIGHT!r}, {PROBLEM!r}); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "grader.judging.pictures" in loaded
    assert not {"numpy", "cv2", "onnxruntime", "PIL"} & set(loaded)


@pytest.fixture
def term(tmp_path):
    """A course of one student, who sends a screenshot with one slip."""
    generate("special-cases", tmp_path / "c", groups=1, students=1)
    text = work_of(tmp_path / "c", "1-1", [("big-m", "arithmetic")])
    write(tmp_path, {"in/1-1.png": picture(text, RULED), "r.toml": "[rubric]\nexact = true"})
    return tmp_path


def test_the_review_shows_the_crop_and_nothing_is_recognised_twice(term, monkeypatch):
    from grader.reading.pictures import looking

    looked, look = [], looking.look
    monkeypatch.setattr(looking, "look", lambda *given: looked.append(1) or look(*given))
    assert by_label(grade(term / "c", term / "in"))["1-1"]["status"] == "review"
    grade(term / "c", None)
    assert grade(term / "c", None, rubric=term / "r.toml").marked == 1
    page = (term / "c/graded/review.html").read_text("utf-8")
    cell = r'<td class="value">([^<]+)</td>'
    image, read, due = re.search(rf'base64,([^"]+)"></td>{cell}{cell}', page).groups()
    assert read != due and Image.open(io.BytesIO(base64.b64decode(image))).height < 80
    assert looked == [1] and "[pictures]" not in page


def test_without_the_extra_the_review_says_that_it_exists(term, monkeypatch):
    for module in (checking, review):
        monkeypatch.setattr(module, "installed", lambda: False)
    assert by_label(grade(term / "c", term / "in"))["1-1"]["score"] == 0
    assert ".[pictures]" in (term / "c/graded/review.html").read_text("utf-8")
