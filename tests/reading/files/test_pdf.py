"""PDFs drawn stroke by stroke, so that each holds just one oddity."""

import io

import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from tests.reading.files.documents import (
    ANSWER,
    TABLES,
    UNREAD_CELL,
    found,
    is_asked,
    png,
    source_of,
)

SIZE, ROW, COLUMN = 10, 13, 60


def plain(canvas, x, y, text):
    canvas.drawString(x, y, text)


def drawn(pen=plain, only=None, *, ruled=True, row=ROW, turned=False):
    """`pen` writes the cell whose text is `only`, or else every number."""
    canvas = Canvas(stream := io.BytesIO(), (800, 800))
    if turned:
        canvas.transform(0, 1, -1, 0, 800, 0)
    for k, rows in enumerate(TABLES):
        top = 750 - 180 * k
        if ruled:
            canvas.grid([50 + COLUMN * j for j in range(7)], [top - row * i for i in range(5)])
        for i, cells in enumerate(rows):
            for j, text in enumerate(cells):
                canvas.saveState()
                canvas.setFont("Helvetica", SIZE)
                own = pen if text == only or (not only and i and j) else plain
                own(canvas, 58 + COLUMN * j, top - row * (i + 0.5) - 3, text)
                canvas.restoreState()
    canvas.drawString(50, 150, ANSWER)
    canvas.save()
    return stream.getvalue()


def width(canvas, text, size=SIZE):
    return canvas.stringWidth(text, "Helvetica", size)


def underlined(canvas, x, y, text):
    plain(canvas, x, y, text)
    canvas.line(x, y - 1.5, x + width(canvas, text), y - 1.5)


def corrected(canvas, x, y, text):
    plain(canvas, x, y, f"9{text}")
    canvas.line(x, y + 3, x + width(canvas, "9"), y + 3)


def stacked(canvas, x, y, text):
    top, _, bottom = text.removeprefix("-").partition("/")
    plain(canvas, x, y, "-" * text.startswith("-") if bottom else text)
    if bottom:
        plain(canvas, x + 5, y + 6, top)
        plain(canvas, x + 5, y - 6, bottom)
        canvas.line(x + 5, y + 3, x + 5 + width(canvas, top), y + 3)


def with_helper(canvas, x, y, text):
    plain(canvas, x, y, text)
    canvas.setFont("Helvetica", 6)
    plain(canvas, x + width(canvas, text) + 3, y, "-7")


def mixed(canvas, x, y, text):
    top, _, bottom = text.partition("/")
    whole, rest = divmod(int(top), int(bottom)) if bottom and int(top) > int(bottom) else (text, 0)
    plain(canvas, x, y, str(whole))
    canvas.setFont("Helvetica", 6)
    plain(canvas, x + width(canvas, str(whole)) + 2, y, f"{rest}/{bottom}" * bool(rest))


def with_unseen(canvas, x, y, text):
    plain(canvas, x + 6, y, text)
    canvas.setFillGray(1)
    plain(canvas, x, y, "8")
    canvas.setFillGray(0)
    canvas.drawString(x + 30, y, "8", mode=3)


def white_on_black(canvas, x, y, text):
    canvas.rect(x - 2, y - 2, 30, 11, stroke=0, fill=1)
    canvas.setFillGray(1)
    plain(canvas, x, y, text)


def whited_out(canvas, x, y, text):
    plain(canvas, x, y, "987")
    canvas.setFillGray(1)
    canvas.rect(x - 2, y - 2, 30, 11, stroke=0, fill=1)
    canvas.setFillGray(0)
    plain(canvas, x, y, text)


def cancelled(canvas, x, y, text):
    plain(canvas, x, y, f"9{text}")
    canvas.line(x - 1, y - 1, x + 6, y + 8)


def ringed(canvas, x, y, text):
    plain(canvas, x, y, text)
    canvas.ellipse(x - 3, y - 2, x + 25, y + 8)


@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize(
    ("pen", "only", "options"),
    [
        (underlined, "3/2", {}),
        (underlined, "2", {}),
        (corrected, "5/2", {}),
        (stacked, None, {"row": 30}),
        (with_unseen, "5/2", {}),
        (white_on_black, "5/2", {}),
        (ringed, None, {}),
        (cancelled, "5/2", {}),
        (plain, None, {"turned": True}),
    ],
)
def test_a_page_is_read_as_it_shows(tmp_path, pen, only, options, ruled):
    assert found(tmp_path, drawn(pen, only, ruled=ruled, **options)) == []


def test_a_fraction_in_small_print_makes_a_mixed_number(tmp_path):
    assert found(tmp_path, drawn(mixed)) == []


def test_working_in_small_print_beside_every_value_is_asked_about(tmp_path):
    assert is_asked(tmp_path, drawn(with_helper))


@pytest.mark.parametrize("ruled", [True, False])
def test_a_picture_in_a_cell_is_unread(tmp_path, ruled):
    def pictured(canvas, x, y, text):
        canvas.drawImage(ImageReader(io.BytesIO(png())), x, y - 1, 20, 8)

    data = drawn(pictured, "5/2", ruled=ruled)
    assert found(tmp_path, data) == UNREAD_CELL
    source = source_of(data)
    assert [picture.data for picture in source.pictures] == [data]
    assert [line.place.area for line in source.lines if line.figure] == ["1"]


@pytest.mark.parametrize("retyped", ["", "5/2"])
def test_a_number_whited_out_is_unread(tmp_path, retyped):
    data = drawn(lambda canvas, x, y, _: whited_out(canvas, x, y, retyped), "5/2")
    assert found(tmp_path, data) == UNREAD_CELL


def test_a_number_corrected_by_pen_is_unread(tmp_path):
    def pen(canvas, x, y, _):
        plain(canvas, x, y, "9")
        canvas.bezier(x, y, x + 2, y + 4, x + 4, y + 3, x + 6, y + 7)
        canvas.bezier(x + 12, y, x + 20, y + 2, x + 10, y + 5, x + 18, y + 7)

    assert found(tmp_path, drawn(pen, "5/2")) == UNREAD_CELL


def test_a_soft_hyphen_that_is_drawn_is_a_minus(tmp_path):
    pdfmetrics.registerFont(TTFont("Vera", "Vera.ttf"))

    def pen(canvas, x, y, text):
        canvas.setFont("Vera", SIZE)
        plain(canvas, x, y, text.replace("-", "\xad"))

    assert found(tmp_path, drawn(pen)) == []


@pytest.mark.parametrize(("value", "row", "column"), [("3/2", 6, 2), ("5/2", 6, 5)])
def test_an_m_pushed_out_of_its_cell_belongs_to_it(value, row, column):
    def pen(canvas, x, y, text):
        stacked(canvas, x + 40, y, text)
        plain(canvas, x + 52.5, y, "M")

    cells = source_of(drawn(pen, value, row=30)).lines[row].cells
    assert len(cells) == 6
    assert cells[column].replace(" ", "") == f"{value}M"


def test_a_scan_with_unseen_text_is_still_a_scan():
    canvas = Canvas(stream := io.BytesIO())
    canvas.drawImage(ImageReader(io.BytesIO(png())), 0, 0, 500, 700)
    canvas.drawString(50, 500, ANSWER, mode=3)
    canvas.save()
    assert [cause.key for _, cause in source_of(stream.getvalue()).unread] == ["reading.scan"]


def test_tables_side_by_side_keep_their_own_rows(tmp_path):
    canvas = Canvas(stream := io.BytesIO(), (900, 400))
    for k, rows in enumerate(TABLES):
        left, top = 20 + 290 * k, 350 + k
        canvas.grid([left + 40 * j for j in range(7)], [top - 20 * i for i in range(5)])
        for i, cells in enumerate(rows):
            for j, text in enumerate(cells):
                canvas.drawString(left + 40 * j + 4, top - 20 * i - 14, text)
    canvas.drawString(20, 200, ANSWER)
    canvas.save()
    assert found(tmp_path, stream.getvalue()) == []


def test_type_on_squared_paper_is_asked_about(tmp_path):
    def on_paper(canvas, x, y, text):
        canvas.grid(list(range(0, 800, 11)), list(range(0, 800, 11)))
        canvas.line(400, 100, 700, 400)
        plain(canvas, x, y, text)

    assert is_asked(tmp_path, drawn(on_paper, "5/2", ruled=False, row=22))
