"""What shows in a document is read, what does not show is not, and the rest is asked about."""

import io
import json
import sys

import pytest
from docx import Document
from docx.oxml import parse_xml

from grader.reading.files.detect import read_files
from grader.simulation.files import word_file
from tests.helpers import saved_by_libreoffice, word_report, write
from tests.reading.files.documents import (
    ANSWER,
    TABLES,
    TEXT,
    UNREAD_CELL,
    address,
    docx,
    docx_of,
    found,
    html,
    odf,
    odt,
    png,
    rtf,
    run,
    source_of,
)

RAISED, LOWERED = (f'<vertAlign val="{own}script"/>' for own in ("super", "sub"))
FIELD = (
    '<r><fldChar fldCharType="begin"/></r><r><instrText>EQ \\f(5</instrText></r>'
    '<r><instrText>,2)</instrText></r><r><fldChar fldCharType="end"/></r>'
)
INLINE = '<r><drawing><inline><blip embed="p"/></inline></drawing></r>'
PICT = rf"\pict\pngblip {png().hex()}"
FRAME = '<frame anchor-type="as-char"><image href="Pictures/a.png"/></frame>'
READ = {
    "docx field": docx({"5/2": FIELD}),
    "docx simple field": docx({"5/2": '<fldSimple instr="eq \\F(5;2)"/>'}),
    "docx stroke": docx({"5/2": run(9, "<strike/>") + run("5/2", '<strike val="0"/>')}),
    "docx cell crossed out": docx({"5/2": run("5/2", "<strike/>")}),
    "docx answer taken back": docx({}, f"<p>{run('Answer: x1 = 1, z = 4', '<dstrike/>')}</p>"),
    "docx hidden": docx({"5/2": run("5/2") + run(1, "<vanish/>")}),
    "docx mixed": docx({"5/2": run(2) + run(1, RAISED) + run("/") + run(2, LOWERED)}),
    "docx symbol": docx({"-1/2": run("\uf02d") + run("1/2")}),
    "docx ring": docx({"5/2": "<r><drawing><anchor/></drawing></r>" + run("5/2")}),
    "odt stroke": odt({"5/2": '<p><span style-name="out">9</span>5/2</p>'}),
    "odt mixed": odt({"5/2": '<p>2<span style-name="up">1</span>/2</p>'}),
    "odt frame in a cell": odt({"5/2": "<p><frame><text-box><p/></text-box></frame>5/2</p>"}),
    "odt shape": odt({}, "<p><custom-shape><table>{}</table></custom-shape></p>"),
    "html canvas": html({"5/2": r'<img src="/e" data-equation-content="\frac{5}{2}">'}),
    "html moodle": html({"5/2": r'<img class="texrender" src="/e" alt="\frac{5}{2}">'}),
    "html stroke": html({"5/2": "<s><b>9</b></s>5/2"}),
    "html hidden": html({"5/2": '5/2<span style="display: none">1</span>'}),
    "html mixed": html({"5/2": "2<sup>1</sup>/<sub>2</sub>"}),
    "rtf stroke": rtf({"5/2": r"{\strike 9}5/2"}),
    "rtf hidden": rtf({"5/2": r"5/2{\v 1}{\*\bkmkstart 7}"}),
    "rtf mixed": rtf({"5/2": r"2{\super 1}/{\sub 2}"}),
    "rtf field": rtf({"5/2": r"\field{\*\fldinst EQ \\f(5;2)}{\fldrslt}"}),
    "rtf equation": rtf({"5/2": r"\mmath{\*\moMath{\mf{\mnum{\mr 5}}{\mden{\mr 2}}}}"}),
    "rtf signs": rtf({"-1/2": r"\u8722?1/2", "-1": r"{\f1\'2d}1", "x2": r"\'f52"}),
    "markdown stroke": TEXT.replace("\t5/2", "\t~~9~~ 5/2").encode(),
    "text mixed": TEXT.replace("\t5/2", "\t2¹/₂").encode(),
}
LISTED = {
    "docx": docx({"-1/2": '<pPr><numPr><numId val="1"/></numPr></pPr>' + run("1/2")}),
    "odt": odt({"-1/2": "<list><list-item><p>1/2</p></list-item></list>"}),
    "rtf": rtf({"-1/2": r"{\listtext -\tab}1/2"}),
}
PICTURED = {
    "docx picture": docx({"5/2": INLINE}),
    "docx object": docx({"5/2": '<r><object><shape><imagedata id="p"/></shape></object></r>'}),
    "docx half a picture": docx({"5/2": run(2) + INLINE}),
    "odt": odt({"5/2": f"<p>{FRAME}</p>"}),
    "html": html({"5/2": f'<img src="{address(png())}">'}),
    "rtf": rtf({"5/2": PICT}),
    "markdown": TEXT.replace("\t5/2", f"\t![]({address(png())})").encode(),
}


@pytest.mark.parametrize("kind", READ)
def test_a_cell_is_read_as_it_shows(tmp_path, kind):
    assert found(tmp_path, READ[kind]) == []


@pytest.mark.parametrize("kind", LISTED)
def test_a_number_after_a_bullet_that_may_be_its_minus_is_unread(tmp_path, kind):
    assert found(tmp_path, LISTED[kind]) == [("unreadable-cell", 2, "s2", "s1")]


@pytest.mark.parametrize("kind", PICTURED)
def test_a_picture_in_a_cell_is_unread_and_knows_its_place(tmp_path, kind):
    assert found(tmp_path, PICTURED[kind]) == UNREAD_CELL
    source = source_of(PICTURED[kind])
    (picture,) = source.pictures
    assert (picture.media_type, picture.data) == ("image/png", png())
    assert [line.place for line in source.lines if line.figure] == [picture.place]


def test_a_slip_beside_a_struck_out_right_value_is_charged(tmp_path):
    data = docx({"5/2": run("5/2", "<strike/>") + run("9/2")})
    assert found(tmp_path, data)[0] == ("arithmetic", 2, "s2", "rhs")


def test_an_equation_array_loses_its_alignment_marks():
    rows = "".join(f"<e>{run(own)}</e>" for own in ("s1&amp;=7-2x1", "z&amp;=4x1"))
    brace = '<dPr><begChr val="{"/><endChr val=""/></dPr>'
    source = source_of(docx_of(f"<p><oMath><d>{brace}<e><eqArr>{rows}</eqArr></e></d></oMath></p>"))
    assert [line.text for line in source.lines] == ["s1=7-2x1", "z=4x1"]


def test_tableaus_as_bracketed_matrices(tmp_path):
    def matrix(rows):
        lines = ("".join(f"<mtd><mn>{cell}</mn></mtd>" for cell in row) for row in rows)
        table = "".join(f"<mtr>{line}</mtr>" for line in lines)
        return f"<math><mrow><mo>(</mo><mtable>{table}</mtable><mo>)</mo></mrow></math>"

    frames = "".join(f'<p><frame><object href="./M{k}"/></frame></p><p/>' for k in range(3))
    parts = {f"M{k}/content.xml": matrix(rows) for k, rows in enumerate(TABLES)}
    assert found(tmp_path, odf(f"<text>{frames}<p>{ANSWER}</p></text>", parts)) == []


def test_a_notebook_shows_its_text_and_its_outputs(tmp_path):
    first, second, third, _ = TEXT.split("\n\n")
    table = "".join("<tr>\n<td>" + row.replace("\t", "</td>\n<td>") for row in second.split("\n"))
    outputs = [
        {"output_type": "stream", "text": [first[:30]]},
        {"output_type": "stream", "text": first[30:].splitlines(keepends=True)},
        {"data": {"text/plain": "cut ...", "text/html": f"<table>{table}</table>"}},
        {"data": {"text/plain": "<Figure>", "image/png": address(png()).partition(",")[2]}},
    ]
    cells = [
        {"cell_type": "code", "source": ["show(steps)"], "outputs": outputs},
        {"cell_type": "markdown", "source": f"{third}\n\n{ANSWER}"},
    ]
    data = json.dumps({"cells": cells, "nbformat": 4}).encode()
    assert found(tmp_path, data) == []
    assert [picture.data for picture in source_of(data).pictures] == [png()]


@pytest.mark.parametrize("kind", ["doc", "rtf", "odt", "pdf"])
def test_strokes_and_pictures_in_cells_as_libreoffice_saves_them(tmp_path, kind):
    document = Document(io.BytesIO(word_report(TEXT)))
    table = document.tables[2]
    pictured, corrected, mixed = (table.cell(*at) for at in ((2, 5), (3, 5), (1, 5)))
    pictured.text = corrected.text = ""
    pictured.paragraphs[0].add_run().add_picture(io.BytesIO(png()), height=90_000)
    corrected.paragraphs[0].add_run("9").font.strike = True
    corrected.paragraphs[0].add_run("14")
    mixed.text = "3"
    mixed.paragraphs[0].add_run("1").font.superscript = True
    mixed.paragraphs[0].add_run("/2")
    document.save(tmp_path / "w.docx")
    data = saved_by_libreoffice([tmp_path / "w.docx"], kind, tmp_path / "out")[0].read_bytes()
    assert found(tmp_path, data) == UNREAD_CELL
    assert any(picture.data for picture in source_of(data).pictures)


def test_an_equation_object_in_an_old_word_file_is_unread(tmp_path):
    document = Document(io.BytesIO(word_report(TEXT)))
    (cell := document.tables[2].cell(2, 5)).text = ""
    space = 'xmlns="http://schemas.openxmlformats.org/officeDocument/2006/math"'
    cell.paragraphs[0]._p.append(parse_xml(f"<oMath {space}><r><t>5/2</t></r></oMath>"))
    document.save(stream := io.BytesIO())
    path = write(tmp_path, {"w.docx": stream.getvalue()}) / "w.docx"
    (saved,) = saved_by_libreoffice([path], "doc", tmp_path / "out")
    assert found(tmp_path, saved.read_bytes()) == UNREAD_CELL


def test_an_eq_field_in_an_old_word_file_is_read(tmp_path):
    """LibreOffice writes no such field, so one takes the place of text of its length."""
    field, stand_in = "\x13 EQ \\f(5;2) \x15", "#" * 14
    report = word_report(TEXT.replace("\t5/2", f"\t{stand_in}"))
    path = write(tmp_path, {"w.docx": report}) / "w.docx"
    data = saved_by_libreoffice([path], "doc", tmp_path / "out")[0].read_bytes()
    assert found(tmp_path, data) == UNREAD_CELL
    fielded = data.replace(stand_in.encode("utf-16-le"), field.encode("utf-16-le"))
    assert found(tmp_path, fielded) == []


def test_a_merged_cell_of_rtf_covers_its_columns():
    rows = (
        r"\trowd\cellx900\cellx1800\cellx2700\intbl 0\cell s1\cell 7\cell\row",
        r"\trowd\cellx1790\cellx2700\intbl z\cell 0\cell\row",
    )
    lines = source_of(rf"{{\rtf1 {' '.join(rows)}}}".encode()).lines
    assert [line.cells for line in lines[:2]] == [("0", "s1", "7"), ("z", "", "0")]


def test_a_system_without_the_doc_library_loses_only_doc(tmp_path, monkeypatch):
    (path := tmp_path / "a.docx").write_bytes(word_file("Basis\tx1\nz\t1"))
    data = saved_by_libreoffice([path], "doc", tmp_path / "out")[0].read_bytes()
    assert [line.text for line in read_files([("a.doc", data)]).lines][:2] == ["Basis\tx1", "z\t1"]
    monkeypatch.setitem(sys.modules, "office_oxide", None)
    monkeypatch.delitem(sys.modules, "grader.reading.files.old_word")
    source = read_files([("a.doc", data), ("a.docx", word_file("x1 < 2 & more"))])
    assert "save it as .docx" in source.unread[0].cause.text()
    assert source.lines[0].text == "x1 < 2 & more"
