"""What is due earns full marks, and chosen lines become what a person says that they are."""

from dataclasses import replace

import pytest

from grader.forms.due import due_along
from grader.judging.checking import check_source
from grader.lp.problem_text import parse_problem
from grader.marking.setting import Setting
from grader.marking.submission import mark
from grader.marking.task import Exercise, Task
from grader.parts import KINDS, piece
from grader.reading.drafts.chosen import as_part, as_tableau, with_answer
from grader.reading.files.detect import read_files
from grader.transcript.loading import load_transcript
from grader.transcript.model import PartText, Transcript
from tests.helpers import BIG_M, SLIPPED, charged

DIET = "min z = 3x1 + 2x2; 2x1 + x2 >= 8; x1 + 3x2 >= 9; x1 + x2 <= 7"
SHOP = "max z = 5x1 + 4x2; 3x1 + 2x2 <= 19; x1 + 4x2 <= 17"
ODD = [
    "max z = x1 + x2; x1 - x2 <= 1",
    "max z = x1 + x2; x1 + x2 <= 1; x1 + x2 >= 3",
    "max z = 2x1 + x2; x1 + x2 = 4; 2x1 + 2x2 = 8",
    "min z = x1 - x2; x1 + 2x2 >= -4; x2 <= 3; x1 >= -2; x1 free",
]
FIRST = "Basis | x1 | x2 | s1 | s2 | b\ns1 | 3 | 2 | 1 | 0 | 19\ns2 | 1 | 4 | 0 | 1 | 17\n"


def setting_of(problem, part):
    if part == "theory":
        return Setting(Task((), (True, False)))
    return Setting(Task((Exercise(parse_problem(problem), (part,)),)))


def lines_of(text):
    return read_files([("work.txt", text.encode())]).lines


@pytest.mark.parametrize(
    ("problem", "part"),
    [(DIET, part) for part in KINDS]
    + [(own, part) for own in (SHOP, *ODD) for part in ("graphical", "big-m", "two-phase")],
)
def test_what_is_due_loses_nothing(problem, part):
    setting = setting_of(problem, part)
    due = load_transcript(Transcript((piece(part, "key")(part, setting),)).to_json())
    result = mark(due, setting.task)
    assert (charged(result), result.score) == ([], 10)


@pytest.mark.parametrize("which", ["form", "reader", "marker", "judge", "key"])
def test_every_kind_of_part_has_each_piece(which):
    assert all(callable(piece(part, which)) for part in KINDS)


def test_the_true_cells_go_into_the_student_s_own_tableaus():
    setting = setting_of(DIET, "big-m")
    right, slipped = (
        check_source(read_files([("work.txt", own.encode())]), setting.task).transcript.parts[0]
        for own in (BIG_M, SLIPPED)
    )
    assert slipped != right
    assert due_along(slipped, setting) == right


@pytest.mark.parametrize(
    ("text", "transposed"),
    [
        (f"{FIRST}z | -5 | -4 | 0 | 0 | 0", False),
        (
            "|s1|s2|z\nx1|3|1|-5\nx2|2|4|-4\ns1|1|0|0\ns2|0|1|0\nb|19|17|0".replace(
                "|s1", "v|s1", 1
            ),
            True,
        ),
        ("so s1 = 19 - 3x1 - 2x2, (1)\ns2 = 17 - x1 - 4x2\nz = 5x1 + 4x2", False),
    ],
)
def test_a_block_that_is_called_a_tableau(text, transposed):
    setting = setting_of(SHOP, "simplex")
    tableau = as_tableau(lines_of(text), setting.problem, transposed)
    written = load_transcript(Transcript((PartText("simplex", tableaus=(tableau,)),)).to_json())
    assert [own[0] for own in charged(mark(written, setting.task))] == [
        "stopped-early",
        "no-answer",
    ]


def test_words_are_no_tableau():
    assert as_tableau(lines_of("Some words."), parse_problem(SHOP)).rows == ()


def test_lines_that_are_called_the_answer_or_the_vertices():
    setting = setting_of(SHOP, "graphical")
    listed = as_part(lines_of("A(0; 17/4) z = 17\nB(21/5; 16/5) z = 169/5"), "graphical", setting)
    assert [own.name for own in listed.vertices] == ["A", "B"]
    answered = with_answer(replace(listed, answer=None), lines_of("(4; 3), 32"), setting.problem)
    assert [cell.text for cell in (*answered.answer.vector, answered.answer.objective)] == [
        "4",
        "3",
        "32",
    ]
