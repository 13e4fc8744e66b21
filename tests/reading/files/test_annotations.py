"""What is typed, drawn or pasted over a PDF's page."""

import pytest

from grader.reading.pictures.frames import frames
from tests.reading.files.documents import source_of

FONT = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Courier>>>>"
FIELD = "/Subtype/Widget/FT/Tx/T(a)/DA(/F 10 Tf 0 g)/V(z = 14)"
FORM = f"/AcroForm<</Fields[5 0 R]/DR<<{FONT}>>>>"
TYPED = "BT/F 10 Tf 2 5 Td(z = 14)Tj ET"


def stream(content, entries=""):
    return f"<<{entries}/Length {len(content)}>>stream\n{content}\nendstream"


def annotated(annotation, appearance="", form="", box="50 100 250 160"):
    """A page that says x1 = 93, with the 9 from 80 to 86 across and on the line at 200."""
    drawn = "/AP<</N 6 0 R>>" if appearance else ""
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{form}>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 300 300]/Resources<<{FONT}>>/Contents 4 0 R"
        "/Annots[5 0 R]>>",
        stream("BT/F 10 Tf 50 200 Td(x1 = 93)Tj ET"),
        f"<</Type/Annot/Rect[{box}]{annotation}{drawn}>>",
        stream(appearance, f"/Type/XObject/Subtype/Form/BBox[0 0 200 60]/Resources<<{FONT}>>"),
    ]
    body = "".join(f"{k} 0 obj\n{own}\nendobj\n" for k, own in enumerate(objects, 1))
    return f"%PDF-1.7\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


def texts(data):
    return [line.text for line in source_of(data).lines if line.cells]


@pytest.mark.parametrize(
    "data",
    [annotated(FIELD, form=FORM), annotated("/Subtype/FreeText", TYPED)],
    ids=["field", "box"],
)
def test_what_is_typed_over_a_page_is_read(data):
    assert texts(data) == ["x1 = 93", "z = 14"]
    assert not source_of(data).unread


def test_a_hidden_annotation_is_not_read():
    assert texts(annotated("/Subtype/FreeText/F 2", TYPED)) == ["x1 = 93"]


@pytest.mark.parametrize("annotation", [FIELD, "/Subtype/FreeText/Contents(z = 14)"])
def test_words_with_no_appearance_are_never_passed_over(annotation):
    data = annotated(annotation)
    assert "z = 14" in texts(data) or source_of(data).unread


@pytest.mark.parametrize(
    "annotation",
    [
        "/Subtype/StrikeOut/C[1 0 0]/QuadPoints[80 208 86 208 80 198 86 198]",
        "/Subtype/Ink/C[1 0 0]/InkList[[80 199 86 207]]",
    ],
)
def test_a_digit_struck_out_with_a_viewer_is_not_read(annotation):
    assert texts(annotated(annotation, box="80 198 86 208")) == ["x1 = 3"]


def test_one_long_pen_stroke_is_a_figure():
    ink = "/Subtype/Ink/C[0 0 1]/InkList[[60 20 90 150 120 30 200 140]]"
    assert source_of(annotated(ink, box="50 10 250 160")).pictures


def test_a_stamped_picture_is_a_frame():
    picture = "200 0 0 60 0 0 cm BI/W 2/H 1/BPC 8/CS/G/F/AHx ID 00ff> EI"
    (shown,) = source_of(annotated("/Subtype/Stamp", picture)).pictures
    assert len(list(frames(shown))) == 1
