"""One right solution, with any one cell written in some way of its own."""

import base64
import io

from PIL import Image

from grader import check
from grader.reading.files.detect import read_files
from tests.helpers import charged, zipped

PROBLEM = "max z = 4x1 + 3x2\n2x1 + x2 <= 7\nx1 + 2x2 <= 6"
HEAD = "Basis x1 x2 s1 s2 b"
TABLES = [
    [row.split() for row in (HEAD, *rows)]
    for rows in (
        ("s1 2 1 1 0 7", "s2 1 2 0 1 6", "z -4 -3 0 0 0"),
        ("x1 1 1/2 1/2 0 7/2", "s2 0 3/2 -1/2 1 5/2", "z 0 -1 2 0 14"),
        ("x1 1 0 2/3 -1/3 8/3", "x2 0 1 -1/3 2/3 5/3", "z 0 0 5/3 2/3 47/3"),
    )
]
ANSWER = "Answer: x1 = 8/3, x2 = 5/3, z = 47/3"
TEXT = "\n\n".join([*("\n".join(map("\t".join, rows)) for rows in TABLES), ANSWER])
UNREAD_CELL = [("unreadable-cell", 2, "s2", "rhs")]


def png(shade="grey"):
    Image.new("RGB", (30, 12), shade).save(stream := io.BytesIO(), "PNG")
    return stream.getvalue()


def address(data):
    return f"data:image/png;base64,{base64.b64encode(data).decode()}"


def marked_up(cell, row, table, special):
    """`special` maps a cell's value, such as 5/2 or -1/2, to its own markup."""
    return "".join(
        table.format(
            "".join(row.format("".join(special.get(c) or cell.format(c) for c in r)) for r in rows)
        )
        for rows in TABLES
    )


def run(text, looks=""):
    return f"<r><rPr>{looks}</rPr><t>{text}</t></r>"


def docx_of(body, parts=()):
    links = '<Relationships><Relationship Id="p" Target="media/a.png"/></Relationships>'
    styles = (
        '<styles><style styleId="gone"><rPr><vanish/></rPr></style>'
        '<style styleId="heir"><basedOn val="gone"/></style>'
        '<style styleId="ring"><basedOn val="ring"/></style>'
        '<style styleId="out"><rPr><strike/></rPr></style></styles>'
    )
    return zipped(
        {
            "word/styles.xml": styles,
            "word/document.xml": f"<document><body>{body}</body></document>",
            "word/_rels/document.xml.rels": links,
            "word/media/a.png": png(),
            **dict(parts),
        }
    )


def docx(special, after=""):
    own = {value: f"<tc><p>{markup}</p></tc>" for value, markup in special.items()}
    tables = marked_up(f"<tc><p>{run('{}')}</p></tc>", "<tr>{}</tr>", "<tbl>{}</tbl><p/>", own)
    return docx_of(f"{tables}<p>{run(ANSWER)}</p>{after}")


def odf(body, parts=()):
    styles = (
        '<style name="out"><text-properties text-line-through-style="solid"/></style>'
        '<style name="heir" parent-style-name="out"/>'
        '<style name="up"><text-properties text-position="super 58%"/></style>'
    )
    content = f"<document-content>{styles}<body>{body}</body></document-content>"
    fixed = {"mimetype": "", "META-INF/manifest.xml": "<manifest/>", "Pictures/a.png": png()}
    return zipped({"content.xml": content, **fixed, **dict(parts)})


def odt(special, table="<table>{}</table><p/>"):
    own = {value: f"<table-cell>{markup}</table-cell>" for value, markup in special.items()}
    cell, row = "<table-cell><p>{}</p></table-cell>", "<table-row>{}</table-row>"
    return odf(f"<text>{marked_up(cell, row, table, own)}<p>{ANSWER}</p></text>")


def html(special):
    own = {value: f"<td>{markup}" for value, markup in special.items()}
    return f"<html>{marked_up('<td>{}', '<tr>{}', '<table>{}</table>', own)}<p>{ANSWER}".encode()


def rtf(special):
    own = {value: rf"{{{markup}}}\cell " for value, markup in special.items()}
    tables = marked_up(r"{}\cell ", r"\trowd\pard\intbl {}\row ", r"{}\pard\par ", own)
    fonts = r"{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset2 Symbol;}}"
    return rf"{{\rtf1\ansi\ansicpg1251{fonts}{tables}{ANSWER}\par}}".encode()


def found(tmp_path, data):
    """What is charged or asked."""
    (path := tmp_path / "work").write_bytes(data)
    result = check(path, PROBLEM, "simplex")
    assert charged(result) or result.score == 10
    return charged(result)


def is_asked(tmp_path, data):
    """Whether the grade waits for a person."""
    (path := tmp_path / "work").write_bytes(data)
    return check(path, PROBLEM, "simplex").needs_review


def source_of(data):
    return read_files([("work", data)])
