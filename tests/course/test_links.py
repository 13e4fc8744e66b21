"""The link and the QR code on each paper."""

import cv2
import pypdfium2
import pytest

from grader.course.frozen import load_course
from grader.errors import InputError
from grader.variants.address import LONGEST_ADDRESS, check_address, own_link
from tests.helpers import generate, pdf_text, variants, write

PAGE = "https://example.org/~teacher/lab-2"
PROBLEM = '[[problems]]\nparts = ["simplex"]\ntext = "max x1; x1 <= {j}"\n'


def scanned(path):
    """The first page, in grey at 200 dots to the inch."""
    with pypdfium2.PdfDocument(path) as document:
        picture = document[0].render(scale=200 / 72, grayscale=True).to_numpy()
        return cv2.QRCodeDetectorAruco().detectAndDecode(picture)[0]


def test_a_page_given_later_changes_no_problem_and_is_kept(tmp_path, run):
    folder = tmp_path / "c"
    again = ["generate", "three-methods", "--out", folder, "--students", 2, "--workers", 1]
    generate("three-methods", folder, students=2, lang="uk")
    before, paper = variants(folder), folder / "handouts" / "1-02.pdf"
    assert scanned(paper) == ""
    code, said, _ = run(*again, "--page", PAGE)
    assert (code, "page: from not set to" in said, variants(folder)) == (0, True, before)
    generate("three-methods", folder, students=3)
    assert scanned(paper) == f"{PAGE}/?group=1&number=2&lang=uk"
    assert scanned(paper) in pdf_text(paper)
    generate("three-methods", folder, students=3, page="")
    assert "example.org" not in pdf_text(paper)


def test_the_file_sets_the_page_only_when_it_changes(tmp_path):
    def page_after(stated, **options):
        path = write(tmp_path, {"a.toml": f'page = "{stated}"\n{PROBLEM}'}) / "a.toml"
        generate(path, tmp_path / "c", students=1, **options)
        return load_course(tmp_path / "c").assignment.page

    assert page_after("http://a/") == "http://a/"
    assert page_after("http://a/", page="http://b/") == page_after("http://a/") == "http://b/"
    assert page_after("http://c/") == "http://c/"


def test_the_longest_address_is_scanned_from_a_shrunk_paper_with_an_own_template(tmp_path):
    page = "https://example.org/".ljust(LONGEST_ADDRESS - 1, "a") + "/"
    files = {"a.toml": f'templates = "t"\n{PROBLEM}', "t/paper.j2": "Line\n" * 42 + "{{ hand_in }}"}
    generate(write(tmp_path, files) / "a.toml", tmp_path / "c", students=1, page=page)
    assert scanned(tmp_path / "c/handouts/1-01.pdf") == f"{page}?group=1&number=1&lang=en"


@pytest.mark.parametrize(
    ("address", "front"),
    [
        ("http://10.0.0.5:8000", "http://10.0.0.5:8000/"),
        ("https://example.org/lab/index.html", "https://example.org/lab/index.html"),
        ("https://example.org/лр%202", "https://example.org/%D0%BB%D1%80%202/"),
        ("https://example.org/<b>", "https://example.org/%3Cb%3E/"),
    ],
)
def test_a_link_is_well_formed(address, front):
    check_address(address)
    assert own_link(address, 1, 7, "uk") == f"{front}?group=1&number=7&lang=uk"


@pytest.mark.parametrize(
    "address",
    ["example.org", "javascript:alert(1)", "http://a/b c", "http://a/?x", "http://a/" + "я" * 50],
)
def test_what_is_no_address_is_refused(tmp_path, address):
    with pytest.raises(InputError, match="as in https://"):
        generate("three-methods", tmp_path / "c", students=1, page=address)
    assert not (tmp_path / "c").exists()
