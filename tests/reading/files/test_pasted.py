"""A chatbot's LaTeX or Markdown, pasted as it came into each kind of document."""

import io
import re
from itertools import chain, product
from xml.sax.saxutils import escape

import pytest
from openpyxl import Workbook
from reportlab.pdfgen.canvas import Canvas

from tests.reading.files.documents import ANSWER, TABLES, docx_of, found, is_asked, odf, run


def tex(cell):
    return re.sub(r"([xs])(\d)", r"\1_{\2}", re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", cell))


def array(rows, opening, closing, end=r" \\", cell="{}"):
    body = [" & ".join(cell.format(tex(own)) for own in row) + end for row in rows]
    return [opening, body[0], r"\hline", *body[1:], closing]


def pipes(rows, cell):
    lines = ["| " + " | ".join(cell.format(own) for own in row) + " |" for row in rows]
    return [lines[0], "|---" * 6 + "|", *lines[1:]]


ARRAY = r"\begin{array}{c|cccc|c}", r"\end{array}"
MARKUPS = {
    "dollars": lambda rows: array(rows, f"$${ARRAY[0]}", f"{ARRAY[1]}$$"),
    "brackets": lambda rows: [r"\[", *array(rows, *ARRAY), r"\]"],
    "eaten backslashes": lambda rows: ["[", *array(rows, *ARRAY, end=" \\"), "]"],
    "one line": lambda rows: [" ".join(array(rows, *ARRAY))],
    "spaced": lambda rows: [own for line in array(rows, *ARRAY) for own in (line, "")],
    "tabular": lambda rows: array(rows, r"\begin{tabular}{|l|r|}", r"\end{tabular}", cell="${}$"),
    "matrix": lambda rows: array(rows, r"$$\begin{bmatrix}", r"\end{bmatrix}$$"),
    "pipes": lambda rows: pipes(rows, "{}"),
    "bold pipes": lambda rows: pipes(rows, "**{}**"),
    "pipes of formulas": lambda rows: pipes([[*map(tex, row)] for row in rows], r"\( {} \)"),
}


def pdf(lines):
    canvas = Canvas(stream := io.BytesIO(), (2000, 900))
    for k, line in enumerate(lines):
        canvas.drawString(20, 880 - 15 * k, line)
    canvas.save()
    return stream.getvalue()


def xlsx(lines):
    book = Workbook()
    for line in lines:
        book.active.append([line])
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def rtf(lines):
    escaped = (re.sub(r"[\\{}]", r"\\\g<0>", line) for line in lines)
    return ("{\\rtf1 " + "\\par ".join(escaped) + "}").encode()


def pasted(markup):
    steps = ((f"### Step {k}", *MARKUPS[markup](rows)) for k, rows in enumerate(TABLES))
    return [*chain(*steps), ANSWER]


def each(form, lines):
    return "".join(form.format(escape(line)) for line in lines)


FILES = {
    "docx": lambda lines: docx_of(each(f"<p>{run('{}')}</p>", lines)),
    "docx with breaks": lambda lines: docx_of(f"<p><r>{each('<t>{}</t><br/>', lines)}</r></p>"),
    "odt": lambda lines: odf(f"<text>{each('<p>{}</p>', lines)}</text>"),
    "html": lambda lines: each("<p>{}</p>", lines).encode(),
    "rtf": rtf,
}


@pytest.mark.parametrize(
    ("markup", "kind"),
    sorted({*product(MARKUPS, ["docx"]), *product(["dollars", "bold pipes"], FILES)}),
)
def test_pasted_tables_are_read_with_no_question(tmp_path, markup, kind):
    assert found(tmp_path, FILES[kind](pasted(markup))) == []


@pytest.mark.parametrize("kind", [pdf, xlsx])
@pytest.mark.parametrize("markup", MARKUPS)
def test_in_a_pdf_or_a_sheet_they_are_read_or_asked_about(tmp_path, markup, kind):
    data = kind(pasted(markup))
    assert is_asked(tmp_path, data) or found(tmp_path, data) == []
