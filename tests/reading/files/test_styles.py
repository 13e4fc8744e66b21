"""A digit beside a cell's value, hidden or struck out in each way that a format has."""

import io

import pytest
from docx import Document
from docx.enum.style import WD_STYLE_TYPE
from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.helpers import saved_by_libreoffice, word_report, zipped
from tests.reading.files.documents import (
    TABLES,
    TEXT,
    docx,
    found,
    html,
    odt,
    rtf,
    run,
    source_of,
)

VALUE = run("5/2")
FRACTION = "<f><num>{}</num><den>{}</den></f>"


def page(css, cell):
    return html({"5/2": cell}).replace(b"<html>", f"<html><style>{css}</style>".encode())


def text(cell):
    return TEXT.replace("\t5/2", f"\t{cell}").encode()


READ = {
    "docx character style": docx({"5/2": run(9, '<rStyle val="heir"/>') + VALUE}),
    "docx paragraph style": docx(
        {"5/2": '<pPr><pStyle val="out"/></pPr>' + run(9) + run("5/2", '<strike val="0"/>')}
    ),
    "docx styles in a ring": docx({"5/2": run("5/2", '<rStyle val="ring"/>')}),
    "docx white": docx({"5/2": run("-", '<color val="FFFFFF"/>') + VALUE}),
    "docx white on a shade": docx({"5/2": run("5/2", '<color val="FFFFFF"/>')}),
    "docx phantom": docx(
        {"5/2": f'<phant><phantPr><show val="0"/></phantPr><e>{run("-")}</e></phant>{VALUE}'}
    ),
    "docx phantom that shows": docx({"5/2": f"<phant><e>{VALUE}</e></phant>"}),
    "docx cancelled": docx(
        {"5/2": f"<borderBox><borderBoxPr><strikeH/></borderBoxPr>{run(9)}</borderBox>{VALUE}"}
    ),
    "docx boxed": docx({"5/2": f"{run(5)}<borderBox><e>{run('/2')}</e></borderBox>"}),
    "docx struck fraction": docx({"5/2": FRACTION.format(*[run(9, "<strike/>")] * 2) + VALUE}),
    "docx deleted fraction": docx({"5/2": FRACTION.format(*[f"<del>{run(9)}</del>"] * 2) + VALUE}),
    "odt parent style": odt({"5/2": '<p><span style-name="heir">9</span>5/2</p>'}),
    "odt hidden field": odt({"5/2": '<p><hidden-text is-hidden="true">9</hidden-text>5/2</p>'}),
    "rtf phantom": rtf(
        {"5/2": r"\mmath{\*\moMath{\mphant{\mphantPr{\mshow off}}{\me{\mr -}}}{\mr 5/2}}"}
    ),
    "rtf cancelled": rtf(
        {"5/2": r"\mmath{\*\moMath{\mborderBox{\mborderBoxPr{\mstrikeH on}}{\me{\mr 9}}}}5/2"}
    ),
    "css class": page("/* a */ .a, .b {display: none}", '<i class="c b">9</i>5/2'),
    "css stroke": page("td > i.b {text-decoration: line-through}", '<i class="b">9</i>5/2'),
    "css elsewhere": page(
        "nav .b {display: none} @media print {td {display:none}}", "<i class=b>5/2"
    ),
    "css overruled": page("#k {display: inline} i {display: none}", '<i id="k">5/2</i>'),
    "html white": html({"5/2": '<i style="color: white">-</i>5/2'}),
    "html field": html({"5/2": '<input value="5/2">'}),
    "mathjax": html({"5/2": '<nobr aria-hidden="true">5/2</nobr><math><mn>5/2</mn></math>'}),
    "mathml": html({"5/2": '<math><menclose notation="horizontalstrike"><mn>9</mn></math>5/2'}),
    "latex in html": html({"5/2": r"\(\xcancel{9}\frac{5}{2}\)"}),
    "cancel": text(r"$\cancel{\frac{9}{2}}\;\frac{5}{2}$"),
    "cancel to": text(r"\cancelto{5/2}{9}"),
    "cancelled whole": text(r"$\bcancel{5/2}$"),
    "cancelled factors": text(r"\frac{\cancel{10}5}{\cancel 4 2}"),
    "phantom": text(r"\phantom{\frac{1}{2}}5/2"),
    "markdown tags": text("<del>9</del>5/2<!-- 1 -->"),
    "markdown formula": text(r"~~$\frac{9}{2}$~~ 5/2"),
    "latex left out": f"{TEXT}\n\\iffalse\nAnswer: x1 = 1, x2 = 1, z = 7\n\\fi".encode(),
}


@pytest.mark.parametrize("kind", READ)
def test_a_cell_is_read_as_it_shows(tmp_path, kind):
    assert found(tmp_path, READ[kind]) == []


@pytest.mark.parametrize("kind", ["doc", "odt", "rtf", "html"])
def test_character_styles_as_libreoffice_saves_them(tmp_path, kind):
    document = Document(io.BytesIO(word_report(TEXT)))
    for row, look in enumerate(("hidden", "strike"), 1):
        setattr(document.styles.add_style(look, WD_STYLE_TYPE.CHARACTER).font, look, True)
        paragraph = document.tables[2].cell(row, 5).paragraphs[0]
        paragraph.add_run("9", look)
    document.save(tmp_path / "w.docx")
    (saved,) = saved_by_libreoffice([tmp_path / "w.docx"], kind, tmp_path / "out")
    assert found(tmp_path, saved.read_bytes()) == []


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_sheet_loses_a_struck_digit_and_a_table_that_is_struck_whole(tmp_path, kind):
    sheet = (book := Workbook()).active
    corrected = CellRichText(TextBlock(InlineFont(strike=True), "9"), "5/2")
    for row in (["kept", corrected], [], *TABLES[0]):
        sheet.append(row)
    for cell in (cell for row in sheet[3:6] for cell in row):
        cell.font = Font(strike=True)
    book.save(path := tmp_path / "w.xlsx")
    if kind != "xlsx":
        (path,) = saved_by_libreoffice([path], kind, tmp_path / "out")
    assert [line.cells for line in source_of(path.read_bytes()).lines] == [("kept", "5/2")]


@pytest.mark.parametrize(
    "opening",
    [
        '<?xml version="1.0"?>\n<w:wordDocument xmlns:w="w"><w:t>',
        '<office:document xmlns:office="o">',
        "From: <Saved by a browser>\nMIME-Version: 1.0\n\n",
        "%!PS-Adobe-3.0\n",
    ],
)
def test_a_format_that_is_not_taken_is_unread(tmp_path, opening):
    assert [own[0] for own in found(tmp_path, f"{opening}z = 1".encode())] == ["unreadable-file"]


@pytest.mark.parametrize(
    "content",
    ["<oleObjects/>", '<sheetData><row><c t="e" vm="1"><v>#VALUE!</v></c></row></sheetData>'],
)
def test_an_object_in_a_sheet_is_a_figure(content):
    parts = {
        "xl/workbook.xml": '<workbook><sheets><sheet name="a" id="1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<all><Relationship Id="1" Target="a.xml"/></all>',
        "xl/a.xml": f"<worksheet>{content}</worksheet>",
    }
    assert source_of(zipped(parts)).pictures


def test_xhtml_is_a_page(tmp_path):
    assert found(tmp_path, b'<?xml version="1.0"?>' + html({})) == []
