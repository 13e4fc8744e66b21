"""One right solution, written in the many ways that people write it."""

import re
from fractions import Fraction

import pytest

from grader import check
from grader.lp.numbers import M
from grader.transcript.cells import read_cell
from tests.cases import CEILINGS, FLOORS
from tests.helpers import BIG_M, DRAWING, SLIPPED, charged, codes

TABLES = [[line.split("\t") for line in block.split("\n")] for block in BIG_M.split("\n\n")[:3]]
ANSWER = "\n\nAnswer: x1 = 3, x2 = 2, z = 13\n"


def text(tables, between="\n\n", cell="\t"):
    return between.join("\n".join(map(cell.join, table)) for table in tables)


def each_row(change):
    return text([[change(row) for row in table] for table in TABLES])


def two_levels(table):
    head, z, *rest = ([row[0], row[-1], *row[1:-1]] for row in table)
    return [["Базис", "P0", *"32000MM"], ["", "", *head[2:]], *rest, z]


HABITS = {
    "objective last": text([[head, *rest, z] for head, z, *rest in TABLES]),
    "right-hand side first": each_row(lambda row: [row[0], row[-1], *row[1:-1]]),
    "no row labels": each_row(lambda row: row[1:]),
    "no header": text([table[1:] for table in TABLES]),
    "numbers alone": text([[row[1:] for row in table[1:]] for table in TABLES]),
    "one header": text([TABLES[0], *(table[1:] for table in TABLES[1:])], "\n"),
    "two-level headers, no gaps": text(map(two_levels, TABLES), "\n"),
    "empty zeros": each_row(lambda row: ["" if cell == "0" else cell for cell in row]),
    "side by side": text([[[*a, "", *b, "", *c] for a, b, c in zip(*TABLES, strict=True)]]),
    "single spaces": text(TABLES, cell=" "),
    "one row out of line": text(
        [[[f"{c:>11}" for c in row] for row in t] for t in TABLES], cell=" "
    )
    .replace(" x2   ", " x2        ", 1)
    .replace("x5         2/3", "x5 2/3"),
    "commas": text(TABLES, cell=","),
    "spanish": text(TABLES).replace("Basis", "Variable básica").replace("RHS", "Lado derecho"),
    "polish": text(TABLES).replace("Basis", "Baza").replace("RHS", "Wyrazy wolne"),
    "cyrillic": text(TABLES).replace("x", "Х").replace("M", "М").replace("-", "–"),
    "subscripts": re.sub(r"x(\d)", lambda m: "𝑥" + "₀₁₂₃₄₅"[int(m[1])], text(TABLES)),
    "capitals": re.sub("Basis.*", lambda header: header[0].swapcase(), text(TABLES)),
    "columns reversed": each_row(lambda row: row[::-1]),
    "remarks beside": each_row(lambda row: [*row, "← note" if row[0] == "R2" else ""]),
    "row numbers": text([[[str(k or "№"), *row] for k, row in enumerate(t)] for t in TABLES]),
    "worked cells": text(TABLES).replace("\t-1/3\t5", "\t-1/3\t8 – (1 * 9) / 3"),
    "prose between": text(TABLES, "\nThe pivot is in row 2, and x2 enters.\n"),
}


@pytest.mark.parametrize("habit", HABITS)
def test_a_habit_costs_nothing_and_a_slip_in_it_is_found(habit):
    work = HABITS[habit] + ANSWER
    assert charged(check(work, FLOORS, "big-m")) == []
    assert codes(
        check(re.sub(r"(?<=[\s,])2/5(?=[\s,])", "4/5", work, count=1), FLOORS, "big-m")
    ) == ["arithmetic"]


@pytest.mark.parametrize(
    "answer",
    [
        "X* = (3; 2; 0; 0; 2), Zmin = 13",
        "Відповідь: F(3; 2) = 13",
        "The minimum value is 13 at (3, 2).",
        "x1\t3\nx2\t2\nz\t13",
        "x1\tx2\tz\n3\t2\t13",
        "Ответ: x₁ = 3; x₂ = 2; min Z = 3·3 + 2·2 = 13",
    ],
)
def test_answers_in_every_form(answer):
    assert check(f"{text(TABLES)}\n\n{answer}", FLOORS).parts[0].findings == ()
    assert codes(check(f"{text(TABLES)}\n\n{answer.replace('13', '14')}", FLOORS)) == [
        "misread-answer"
    ]


def test_parts_need_no_headings_and_another_problem_may_stand_between():
    other = (
        "B x1 x2 s1 s2 s3 b\ns1 7 2 1 0 0 19\ns2 5 4 0 1 0 17\ns3 9 4 0 0 1 37\nz -5 -4 0 0 0 0\n"
    )
    result = check(f"{other}\n{SLIPPED}\n{DRAWING.replace('Answer', 'Minimum')}", FLOORS)
    assert {part.method: part.score for part in result.parts} == {"graphical": 10, "big-m": 8.5}


def test_a_date_is_read_back_when_one_reading_fits():
    result = check(BIG_M.replace("\t3/5\t", "\t03.05.2026\t"), FLOORS)
    assert [(f.code, f.severity) for f in result.parts[0].findings] == [("date-recovered", "note")]
    assert codes(check(BIG_M.replace("\t3/5\t", "\t07.08.2026\t"), FLOORS)) == ["date-unclear"]


def test_rows_scaled_to_whole_numbers_with_a_column_for_z():
    work = """x y s t p Ans\ns 3 2 1 0 0 19\nt 1 4 0 1 0 17\np -5 -4 0 0 1 0\n
x 3 2 1 0 0 19\nt 0 10 -1 3 0 32\np 0 -2 5 0 3 95\n
x 15 0 6 -3 0 63\ny 0 10 -1 3 0 32\np 0 0 24 3 15 507\n"""
    assert (
        charged(check(work, CEILINGS.replace("x1", "x").replace("x2", "y").replace("z", "p"))) == []
    )


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *(("-(1/2)", Fraction(-1, 2)), ("½", Fraction(1, 2)), (r"\frac{1}{2}", Fraction(1, 2))),
        *(("+5", 5), ("-0.000", 0), ("−\u200b2\xa0", -2), ("-12 2/3", Fraction(-38, 3))),
        *(("-M-2", -M - 2), ("4/5 - M", Fraction(4, 5) - M), ("5/3M", 5 * M / 3)),
        *(("0.43M+61.67", Fraction("0.43") * M + Fraction("61.67")), ("1.1102230246251565e-16", 0)),
        *(("__import__('os')", None), ("9**9**9", None), ("1/0", None), ("(" * 99 + "1", None)),
    ],
)
def test_numbers(typed, value):
    assert read_cell(typed).value == value


def test_words_beside_a_row_that_spaces_part_are_asked_about():
    tables = [[[f"{cell:>11}" for cell in row] for row in table] for table in TABLES]
    tables[1][2].append("   the pivot row, x1 enters")
    assert check(text(tables, cell=" ") + ANSWER, FLOORS, "big-m").needs_review


def test_a_cost_in_the_cell_of_its_label():
    work = re.sub(r"(?m)^(R\d)\t", r"\1 (M)\t", re.sub(r"(?m)^x5\t", "x5 0\t", BIG_M))
    assert charged(check(work, FLOORS, "big-m")) == []


def test_arrays_inside_a_matrix_inside_a_quotation():
    rows = (" \\\\\n".join(map(" & ".join, table)) for table in TABLES)
    arrays = "\n".join(f"\\begin{{array}}{{c}}\n{own}\n\\end{{array}}" for own in rows)
    work = f"\\begin{{matrix}}\n{arrays}\n\\end{{matrix}}{ANSWER}".replace("& 3 &", "& {3^{*}} &")
    assert charged(check(re.sub("(?m)^", "> ", work), FLOORS, "big-m")) == []


def test_rows_with_names_of_their_own_and_the_divided_pivot_row_among_them():
    tables = [[[f"L{k}" * bool(k), *row] for k, row in enumerate(table)] for table in TABLES]
    tables[0].insert(4, ["", "", *TABLES[1][3][1:]])
    work = text(tables).replace("R1", "a1").replace("R2", "a2").replace("L", "R")
    assert charged(check(work + ANSWER, FLOORS, "big-m")) == []


def test_a_number_for_m_and_the_row_shown_twice_before_it_is_priced_out():
    def valued(cell):
        number = read_cell(cell).value
        return cell if number is None or "M" not in cell else str(number.constant + 50 * number.m)

    tables = [[list(map(valued, row)) for row in table] for table in TABLES]
    unpriced = [tables[0][0], ["z", "-3", "-2", *"000", "-50", "-50", "0"], *tables[0][2:]]
    assert charged(check(text([unpriced, unpriced, *tables]) + ANSWER, FLOORS, "big-m")) == []


def test_two_rows_left_as_multiples_are_a_habit():
    work = """Basis x1 x2 x3 x4 b
x3 3 2 1 0 19
x4 1 4 0 1 17
z -5 -4 0 0 0

Basis x1 x2 x3 x4 b
x1 3 2 1 0 19
x4 0 10/3 -1/3 1 32/3
z 0 -2/3 5/3 0 95/3

Basis x1 x2 x3 x4 b
x1 3 0 6/5 -3/5 63/5
x2 0 10 -1 3 32
z 0 0 8/5 1/5 169/5
Answer: x1 = 21/5, x2 = 16/5, z = 169/5"""
    assert charged(check(work, CEILINGS)) == []


BOTH_EXTREMES = """Basis x1 x2 x3 b
x3 1 -1 1 4
z -1 2 0 0

Basis x1 x2 x3 b
x1 1 -1 1 4
z 0 1 1 4
The maximum is z = 4 at (4, 0).

Basis x1 x2 x3 b
x3 1 -1 1 4
z -1 2 0 0
The column of x2 has no positive entry, so z is unbounded below."""


@pytest.mark.parametrize("sense", ["max", "min"])
def test_the_maximum_and_the_minimum_in_one_file(sense):
    assert charged(check(BOTH_EXTREMES, f"{sense} z = x1 - 2x2\nx1 - x2 <= 4", "simplex")) == []


def test_the_value_at_a_first_basis_may_be_left_out_until_the_end():
    work = """Basis b x1 x2 x3
x3 6 1 2 1
z 0 -2 3 0

b x1 x2 x3
6:1 1:1 2:1 1:1
0-6*(-2) -2-1*(-2) 3-2*(-2) 0-1*(-2)

Basis b x1 x2 x3
x1 6 1 2 1
z 12 0 7 2
Answer: x1 = 6, z = 24"""
    problem = "max z = 4x1 + x2 + 2x3\nx1 + 2x2 + x3 = 6"
    assert charged(check(work, problem)) == []


def test_a_large_value_may_be_rounded_to_a_whole_number():
    assert read_cell("317").shows(Fraction(950, 3))
    assert not read_cell("316").shows(Fraction(950, 3))
    assert not read_cell("32").shows(Fraction(95, 3))
