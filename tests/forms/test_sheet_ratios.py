"""The ratios that are written on an answer sheet."""

import pytest

import grader
from grader.wording import say
from tests.forms.filling import blocks
from tests.forms.test_sheet import course_in, filled


@pytest.mark.parametrize("lang", ["en", "uk"])
def test_a_wrong_ratio_on_the_sheet_gets_a_note(tmp_path, lang):
    book = filled(course_in(tmp_path, "full", lang), "full", lang)
    header, *rows = blocks(book.worksheets[2])[0]
    at = [cell.value for cell in header].index(say("tableau.ratio", lang))
    next(row[at] for row in rows if (row[at].value or "")[:1].isdigit()).value = "977"
    book.save(tmp_path / "mine.xlsx")
    result = grader.check(tmp_path / "mine.xlsx")
    notes = [f for part in result.parts for f in part.findings if f.code == "ratio-slip"]
    assert ([f.values["written"] for f in notes], result.score) == (["977"], 30)
