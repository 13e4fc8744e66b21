import io

import openpyxl
import pytest

import grader

PROBLEM = "max z = 3x1 + 5x2\nx1 <= 4\n2x2 <= 12\n3x1 + 2x2 <= 18\n"
HEADINGS = {
    "en": (
        "Final Value|Reduced Cost|Objective Coefficient|Allowable Increase|Allowable Decrease",
        "Final Value|Shadow Price|Constraint R.H._Side|Allowable Increase|Allowable Decrease",
    ),
    "uk": (
        "Остаточне Значення|Зменшена Вартість|Цільова_функція Коефіцієнт"
        "|Припустиме Збільшення|Припустиме Зменшення",
        "Остаточне Значення|Тінь Ціна|Обмеження Права_сторона"
        "|Припустиме Збільшення|Припустиме Зменшення",
    ),
    "ru": (
        "Окончательное Значение|Приведенн. Стоимость|Целевая_функция Коэффициент"
        "|Допустимое Увеличение|Допустимое Уменьшение",
        "Окончательное Значение|Тень Цена|Ограничение Правая_сторона"
        "|Допустимое Увеличение|Допустимое Уменьшение",
    ),
    "ru, old": (
        "Результ. значение|Нормир. стоимость|Целевой Коэффициент"
        "|Допустимое Увеличение|Допустимое Уменьшение",
        "Результ. значение|Теневая Цена|Ограничение Правая_часть"
        "|Допустимое Увеличение|Допустимое Уменьшение",
    ),
}
COSTS = [["$C$9", "Doors", 2, 0, 3, 4.5, 3], ["$D$9", "Windows", 6, 0, 5, 1e30, 3.0000000000000004]]
SIDES = [
    ["$E$7", "Shop 3 used", 18, 0.9999999999999998, 18, 6, 6],
    ["$E$5", "Shop 1 used", 2, -7.1e-15, 4, 1e30, 2],
    ["$E$6", "Shop 2 used", 12, 1.5, 12, 6, 6],
]


def report(lang="en", two_lines=True, costs=COSTS, sides=SIDES):
    rows = [["Microsoft Excel 16.0"], []]
    for heading, body in zip(HEADINGS[lang], (costs, sides), strict=True):
        words = [[w.replace("_", " ") for w in own.split()] for own in heading.split("|")]
        if two_lines:
            rows += [["", "", *(w[0] for w in words)], ["Cell", "Name", *(w[1] for w in words)]]
        else:
            rows.append(["Cell", "Name", *map(" ".join, words)])
        rows += [*body, []]
    return rows


def pasted(rows, gap="\t", point="."):
    def typed(cell):
        return cell if isinstance(cell, str) else str(cell).upper().replace(".", point)

    return "\n".join(gap.join(map(typed, row)) for row in rows) + "\n"


def codes(work, problem=PROBLEM):
    parts = (grader.check(work, problem, part).parts[0] for part in ("ranges", "prices"))
    return [[finding.code for finding in part.findings] for part in parts]


@pytest.mark.parametrize("lang", HEADINGS)
@pytest.mark.parametrize("two_lines", [True, False])
@pytest.mark.parametrize(("gap", "point"), [("\t", "."), ("\t", ","), (" ", ","), ("   ", ".")])
def test_a_pasted_report_answers_ranges_and_prices(lang, two_lines, gap, point):
    assert codes(pasted(report(lang, two_lines), gap, point)) == [[], []]


def test_a_sheet_beside_the_limits_report_and_the_model(tmp_path):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in report():
        book.active.append(["", *row])
    limits = book.create_sheet("Limits Report 1")
    limits.append(["Cell", "Name", "Value", "Lower Limit", "Result", "Upper Limit", "Result"])
    limits.append(["$C$9", "x1", 2, 0, 30, 2, 36])
    model = book.create_sheet("Model")
    for row in (["x1", 2, 3], ["Constraint 1", 2, 4], ["Shop 2", 0, 2, 12, "<=", 12]):
        model.append(row)
    book.save(data)
    (path := tmp_path / "work.xlsx").write_bytes(data.getvalue())
    assert codes(path) == [[], []]


def test_a_wrong_number_is_charged():
    sides = [*SIDES[:2], ["$E$6", "Shop 2 used", 12, 2.5, 12, 7, 6]]
    assert codes(pasted(report(sides=sides))) == [["wrong-range"], ["wrong-price"]]


def test_a_scaled_constraint_is_a_question():
    sides = [*SIDES[:2], ["$E$6", "Shop 2 used", 6, 3, 6, 3, 3]]
    assert codes(pasted(report(sides=sides))) == [["unclear-range"], ["unclear-part"]]


def test_rows_that_only_their_order_tells_apart_are_not_charged_for_it():
    problem = "max z = 5x1 + 4x2\n3x1 + x2 <= 12\nx1 + 2x2 <= 12\n"
    costs = [["$B$2", "a", 2.4, 0, 5, 7, 3], ["$C$2", "b", 4.8, 0, 4, 6, 2.333333333]]
    sides = [["$D$4", "c", 12, 1.2, 12, 24, 6], ["$D$5", "d", 12, 1.4, 12, 12, 8]]
    assert codes(pasted(report(costs=costs, sides=sides)), problem) == [[], []]
    turned = codes(pasted(report(costs=costs, sides=sides[::-1])), problem)
    assert turned == [["unclear-range"] * 2, ["unclear-part"] * 2]


def test_a_second_run_with_a_changed_stock_is_passed_over():
    again = report(sides=[["$E$7", "Shop 3 used", 24, 0, 30, 1e30, 6], *SIDES[1:]])
    assert codes(pasted(report() + again)) == [[], []]


def test_words_that_contradict_the_report_are_a_question():
    assert codes(pasted(report()) + "Shadow prices\ny2 = 4\n")[1] == ["unclear-part"]
