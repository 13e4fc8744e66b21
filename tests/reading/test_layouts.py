"""The layouts that courses teach are read with no question, right and with a mistake."""

from itertools import islice
from typing import get_args

import pytest

from grader import check
from grader.lp.problem import TABLEAU_METHODS
from grader.simulation.style import Book
from grader.simulation.trial import book_trials
from tests.helpers import charged

PROBLEM = "max z = 3x1 + 2x2\n2x1 + x2 <= 8\nx1 + 3x2 <= 9"
HEAD = "Basis\tx1\tx2\ts1\ts2\tRHS\n"
FIRST = f"{HEAD}s1\t2\t1\t1\t0\t8\ns2\t1\t3\t0\t1\t9\nz\t-3\t-2\t0\t0\t0\n\n"
SECOND = f"{HEAD}x1\t1\t1/2\t1/2\t0\t4\ns2\t0\t5/2\t-1/2\t1\t5\nz\t0\t-1/2\t3/2\t0\t12\n\n"
LAST = f"{HEAD}x1\t1\t0\t3/5\t-1/5\t3\nx2\t0\t1\t-1/5\t2/5\t2\nz\t0\t0\t7/5\t1/5\t13\n\n"
ANSWER = "Answer: x1 = 3, x2 = 2, z = 13\n"


def found(text, problem=PROBLEM):
    return [finding[:2] for finding in charged(check(text, problem, "simplex"))]


@pytest.mark.parametrize("book", get_args(Book))
def test_right_work_in_a_books_look_loses_nothing_in_any_method(book):
    sample = list(islice(book_trials(book, 0, "tests", problems=8), 12))
    assert {trial.task.exercises[0].parts[0] for trial in sample} == {*TABLEAU_METHODS}
    assert [t.submission.text for t in sample if t.charged or t.result.score < 10] == []


@pytest.mark.parametrize("book", get_args(Book))
def test_a_mistake_in_a_books_look_is_charged_once(book):
    sample = list(islice(book_trials(book, 1, "tests", problems=8), 16))
    assert sum(trial.charged_once for trial in sample) >= len(sample) - 1


def test_a_table_beside_a_tableau_is_no_part_of_it():
    head, top, *rest = SECOND.split("\n")
    beside = "\n".join([f"{head}\t\t\t\tC1\t8\t<=\t8", f"{top}\t\t\t\tC2\t4\t<=\t9", *rest])
    assert found(FIRST + beside + LAST + ANSWER) == []
    slipped = beside.replace("\t5\n", "\t6\n")
    assert found(FIRST + slipped + LAST + ANSWER) == [("arithmetic", 2)]


def test_ratios_may_be_written_over_the_right_hand_sides_of_a_copy():
    def with_copy(first, second):
        copy = FIRST.replace("\t8\n", f"\t{first}\n").replace("\t9\n", f"\t{second}\n")
        return found(FIRST + copy + SECOND + LAST + ANSWER)

    assert with_copy("8/2", "9/1") == []
    assert with_copy("5", "7") != []


def test_the_value_may_have_any_name_in_its_own_cell():
    work = FIRST + SECOND.replace("\t12\n", "\tZ_II = 12\n") + LAST + ANSWER
    assert found(work) == []
    assert found(work.replace("= 12", "= 14")) == [("arithmetic", 2)]


def test_the_line_that_splits_a_free_variable_is_no_row():
    problem = "max z = -x1 + 2x2\nx1 + x2 <= 5\n-x1 + x2 <= 7\nx1 >= 0\nx2 free"
    work = """x2 = x2⁺ - x2⁻
w1 = 5 - x1 - x2⁺ + x2⁻
w2 = 7 + x1 - x2⁺ + x2⁻
z = -x1 + 2x2⁺ - 2x2⁻

x2⁺ = 5 - x1 + x2⁻ - w1
w2 = 2 + 2x1 + w1
z = 10 - 3x1 - 2w1

Answer: x1 = 0, x2 = 5, z = 10
"""
    assert found(work, problem) == []


def test_half_steps_with_the_other_sign_do_not_set_the_sign_of_the_value():
    work = """№\tx1\tx2\tb
s1\t-2\t-1\t8
s2\t-1\t-3\t9
f\t3\t2\t0

№\ts1\tx2\tb
x1\t1\t1\t-8
s2\t-1\t5\t-10
f\t3\t-1\t-24

№\ts1\tx2\tb
x1\t-1/2\t-1/2\t4
s2\t1/2\t-5/2\t5
f\t-3/2\t1/2\t12

№\ts1\ts2\tb
x1\t3/2\t-1/2\t-15/2
x2\t-1/2\t1\t-5
f\t7/2\t1/2\t-65/2

№\ts1\ts2\tb
x1\t-3/5\t1/5\t3
x2\t1/5\t-2/5\t2
f\t-7/5\t-1/5\t13
"""
    assert found(work + ANSWER) == []


def test_repeats_of_a_first_tableau_are_one_run(monkeypatch):
    from grader.reading.tableaus import search

    begun = []
    real = search.best_chain
    monkeypatch.setattr(search, "best_chain", lambda *given: begun.append(1) or real(*given))
    check(FIRST * 40, PROBLEM, "simplex")
    assert len(begun) == 1


@pytest.mark.parametrize("repeated", [FIRST, SECOND, LAST])
def test_too_many_copies_are_refused_before_any_is_fitted(monkeypatch, repeated):
    from grader.reading.tableaus import search

    monkeypatch.setattr(search, "written_run", None)
    work = (FIRST + SECOND + LAST).replace(repeated, repeated * 250)
    (finding,) = (
        f for f in check(work, PROBLEM, "simplex").parts[0].findings if f.severity != "note"
    )
    assert (finding.severity, finding.values["cause"].key) == ("review", "reading.tableaus")


def test_pivots_that_are_told_in_words_are_asked_about():
    told = "x1 enters, and we move to (4, 0).\nThen x2 enters, and we move to (3, 2).\n"
    assert found(FIRST + told + ANSWER) == [("maybe-written", None)]
    assert ("stopped-early", 1) in found(FIRST + ANSWER)
