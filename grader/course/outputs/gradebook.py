"""The gradebook, as CSV and XLSX. Work that awaits review has no grade, never a zero."""

import io
from collections.abc import Sequence

from grader.course.frozen import Course
from grader.course.grading.results import Student
from grader.course.tables import csv_bytes
from grader.render.output.workbook import new_workbook
from grader.wording import say

Row = list[str | int | float | None]


def gradebook_rows(course: Course, students: Sequence[Student]) -> list[Row]:
    lang, several = course.language, len(course.assignment.problems) > 1
    titles = [
        f"{k}. " * (several and part != "theory") + say(f"part.{part}", lang)
        for k, part in course.assignment.parts
    ]
    lead, tail = (
        ("sheet.group", "sheet.number", "review.name"),
        ("review.total", "report.most", "review.status"),
    )
    rows: list[Row] = [
        [*(say(key, lang) for key in lead), *titles, *(say(key, lang) for key in tail)]
    ]
    for variant, student in zip(course.variants, students, strict=True):
        points = [part["score"] for part in student.parts]
        # A total that was set by hand for work on paper has no parts behind it.
        if student.grade is None or (student.grade and not any(points)):
            points = [None] * len(titles)
        status = (
            say(f"review.status-{student.status}", lang)
            + f", {say('review.late', lang)}" * student.late
        )
        rows.append(
            [
                variant.group_name or variant.group,
                variant.number,
                variant.shown_name,
                *points,
                student.grade,
                student.max_score,
                status,
            ]
        )
    return rows


def gradebook_csv(rows: Sequence[Row], lang: str) -> bytes:
    """Where decimals take a comma, Excel expects semicolons between cells."""
    mark = say("report.decimal-mark", lang)

    def text(cell: object) -> str:
        return (
            ""
            if cell is None
            else str(cell).replace(".", mark)
            if isinstance(cell, float)
            else str(cell)
        )

    return csv_bytes(([text(cell) for cell in row] for row in rows), ";" if mark == "," else ",")


def gradebook_xlsx(rows: Sequence[Row], lang: str) -> bytes:
    stream = io.BytesIO()
    book = new_workbook(stream)
    tab = book.add_worksheet(say("review.gradebook", lang))
    head = book.add_format({"bold": True, "bg_color": "#E8EEF6", "bottom": 1})
    for i, row in enumerate(rows):
        for k, cell in enumerate(row):
            if isinstance(cell, str):
                tab.write_string(i, k, cell, None if i else head)
            elif cell is not None:
                tab.write_number(i, k, cell)
    for k, column in enumerate(zip(*rows, strict=True)):
        tab.set_column(k, k, min(50, max(len(str(cell or "")) for cell in column) + 4))
    tab.freeze_panes(1, 3)
    tab.autofilter(0, 0, len(rows) - 1, len(rows[0]) - 1)
    book.close()
    return stream.getvalue()
