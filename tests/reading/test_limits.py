"""Files that are broken or past a limit are refused by name, and never raise."""

import io
import random
import subprocess
import sys

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from reportlab.pdfgen.canvas import Canvas

from grader import InputError, check
from grader.judging.checking import mark_source
from grader.lp.problem_text import parse_problem
from grader.marking.task import PARTS, Exercise, Task
from grader.reading.files import detect
from grader.render.document import Document
from grader.render.documents.report import report_blocks
from grader.render.output.pdf import to_pdf
from grader.render.output.terminal import to_text
from grader.transcript.cells import read_cell
from tests.cases import FLOORS
from tests.helpers import BIG_M, DRAWING, photo, word_report, write, zipped


def pdf(pages=1, **options):
    canvas = Canvas(stream := io.BytesIO(), **options)
    for _ in range(pages):
        canvas.drawString(50, 500, "text")
        canvas.showPage()
    canvas.save()
    return stream.getvalue()


def scan():
    Image.new("RGB", (50, 50)).save(stream := io.BytesIO(), "PDF")
    return stream.getvalue()


def nested(depth):
    return zipped({"inner.zip": nested(depth - 1)}) if depth else BIG_M.encode()


def word(body):
    return zipped({"word/document.xml": body})


REFUSED = {
    "photo": photo,
    "scan": scan,
    "password": lambda: pdf(encrypt="secret"),
    "empty": lambda: b"",
    "damaged": lambda: word_report(BIG_M)[:3000],
    "unknown-type": lambda: bytes(range(256)) * 9,
    "other-archive": lambda: b"Rar!\x1a\x07\x00",
    "file-size": lambda: zipped({"big.txt": bytes(51 * 2**20)}),
    "unpacked-size": lambda: zipped({f"{k}.txt": bytes(40 * 2**20) for k in range(4)}),
    "entries": lambda: zipped({f"{k}.txt": "" for k in range(2001)}),
    "nesting": lambda: nested(5),
    "pages": lambda: pdf(151),
    "cells": lambda: b"1\t2\t3\n" * 90_000,
    "markup-depth": lambda: word("<a>" * 999 + "</a>" * 999),
    "columns": lambda: ("<table><tr>" + "<td>1" * 400).encode(),
    "line-length": lambda: b"a word " * 3000,
    "entities": lambda: word('<!DOCTYPE a [<!ENTITY e "text">]><a>&e;</a>'),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause_and_goes_to_review(tmp_path, cause):
    path = write(tmp_path, {"work": REFUSED[cause]()}) / "work"
    (finding,) = check(path, FLOORS, "big-m").parts[0].findings
    assert (finding.severity, finding.values["cause"].key) == ("review", f"reading.{cause}")


def test_html_past_the_depth_limit_says_so_and_is_not_charged():
    table = "".join("<tr><td>" + line.replace("\t", "<td>") for line in BIG_M.split("\n"))
    result = check(f"<html>{'<div>' * 300}<table>{table}</table>\n", FLOORS, "big-m")
    (finding,) = (f for f in result.parts[0].findings if f.severity in ("error", "review"))
    assert (finding.severity, finding.values["cause"].key) == ("review", "reading.markup-depth")


def test_a_run_past_the_limit_of_tableaus_says_so():
    first, *rest = BIG_M.split("\n\n")
    findings = check("\n\n".join([first] * 199 + rest), FLOORS, "big-m").parts[0].findings
    (finding,) = (f for f in findings if f.severity in ("error", "review"))
    assert (finding.severity, finding.values["cause"].key) == ("review", "reading.tableaus")


def test_an_archive_is_never_unpacked_to_disk(tmp_path):
    path = write(tmp_path, {"in/work.zip": zipped({"../outside.txt": BIG_M})}) / "in/work.zip"
    assert check(path, FLOORS).score == 10
    assert [own.name for own in tmp_path.rglob("*.*")] == ["work.zip"]


@pytest.mark.skipif(sys.platform != "linux", reason="the limit on memory is Linux's")
def test_a_cell_in_the_far_corner_costs_no_memory(tmp_path):
    book = openpyxl.Workbook()
    for line in BIG_M.split("\n"):
        book.active.append(line.split("\t"))
    book.active["XFD1048576"] = "stray"
    book.save(tmp_path / "w.xlsx")
    script = (
        "import resource, sys, grader; resource.setrlimit(resource.RLIMIT_AS, (500 << 20,) * 2);"
        "print(grader.check(sys.argv[1], sys.argv[2]).score)"
    )
    assert (
        subprocess.check_output([sys.executable, "-c", script, tmp_path / "w.xlsx", FLOORS])
        == b"10\n"
    )


NOTATION = st.text("0123456789xyzMМ+-−*/()=<>≤., ;:\t\n|\\{}_^$½⅔²٣", max_size=60)


@given(NOTATION)
@settings(max_examples=400)
def test_any_text_is_a_problem_or_an_input_error(text):
    assert read_cell(text).text in (text, "")
    try:
        problem = parse_problem("min " + text)
    except InputError as error:
        assert str(error)
    else:
        assert parse_problem(str(problem)).costs == problem.costs


def mutated(text, dice):
    pieces = text.replace("\t", "\0\t\0").replace("\n", "\0\n\0").split("\0")
    junk = [
        "",
        "0",
        "1",
        "M",
        "-M",
        "x1",
        "R1",
        "z",
        "\t",
        "\n",
        "\n\n",
        "1/0",
        "0,5",
        "?",
        "=",
        "Phase 2",
        "(1; 2)",
        "2026-01-02",
        "9" * 40,
    ]
    for _ in range(dice.choice([1, 2, 4, 12, 40])):
        at, span = dice.randrange(len(pieces)), dice.choice([1, 1, 1, 1, 2, 18])
        pieces[at : at + span] = [dice.choice(junk + pieces)]
    return "".join(pieces)


def test_mangled_work_is_always_marked_and_reported():
    dice, task = random.Random(5), Task((Exercise(parse_problem(FLOORS), PARTS),), (True, False))
    for turn in range(150):
        text = mutated(f"{FLOORS}\nGraphical method\n{DRAWING}\nBig-M method\n{BIG_M}", dice)
        # Unguarded, so that a reader's own fault is not taken for a damaged file.
        result = mark_source(detect._read("w", text.encode(), None, 1), task)
        assert all(0 <= part.score <= part.max_score for part in result.parts)
        report = Document("", report_blocks(result, "uk"))
        assert to_text(report) if turn % 10 else to_pdf(report)


def test_a_table_far_wider_than_the_problem_is_not_tried_as_a_tableau():
    result = check(("1\t" * 200 + "\n") * 4, FLOORS, "big-m")
    assert result.needs_review
    assert not result.parts[0].tableaus
