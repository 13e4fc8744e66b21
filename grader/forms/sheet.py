"""The XLSX answer sheet: a tab with the task, and a tab of blank forms for each part."""

import io
import re
from typing import Any

from grader.forms.blanks import CHOICES, Field, Rows, forms_of
from grader.forms.papers import Section, sections
from grader.lp.problem import Problem
from grader.lp.standard_form import slack_form
from grader.methods.simplex import Rules, run_simplex
from grader.reading.source import TASK_MARK
from grader.render.documents.paper import problem_heading, story_table, title_of
from grader.render.output.workbook import new_workbook
from grader.variants.assignment import Family, in_language
from grader.variants.packing import SelfCheck, pack
from grader.variants.variant import Paper
from grader.wording import say

_BOX = {"border": 1, "border_color": "#B8C0CC", "align": "center"}
_STYLES: dict[str, dict[str, object]] = {
    "title": {"bold": True, "font_size": 14},
    "hint": {"text_wrap": True, "valign": "top"},
    "head": _BOX | {"bold": True, "bg_color": "#E8EEF6"},
    "label": {"bold": True},
    "entry": _BOX,
    "wide": _BOX | {"align": "left"},
    "none": {},
}


def _spare_tableaus(problem: Problem, rules: Rules) -> int:
    """In whole lots, so that their number says next to nothing of the solution's length."""
    lot = max(8, 2 * len(problem.constraints) + 2)
    needed = max(len(run_simplex(problem, own, rules).steps) for own in ("big-m", "two-phase"))
    if not slack_form(problem).artificials:
        needed = max(needed, len(run_simplex(problem, "simplex", rules).steps))
    return lot * (needed // lot + 1)


def _statement(family: Family, problem: Problem, lang: str) -> Rows:
    if family.story is None:
        return [[Field(line, "none")] for line in str(problem).splitlines()]
    table = story_table(family.story, problem, lang) if family.story.columns else []
    rows = [[Field(text, "entry" if k else "label") for k, text in enumerate(row)] for row in table]
    return [[Field(in_language(family.story.text, lang), "hint")], *rows]


def _task_tab(paper: Paper, check: SelfCheck) -> Rows:
    variant, lang = paper.variant, paper.lang
    rows: Rows = [[Field(title_of(paper), "title")]]
    facts = {"name": variant.shown_name, "group": variant.group, "number": variant.number}
    rows += [
        [Field(say(f"sheet.{k}", lang), "label"), Field(str(v), "none")] for k, v in facts.items()
    ]
    for at, (family, exercise) in enumerate(zip(paper.families, check.task.exercises, strict=True)):
        rows += [
            [],
            [Field(problem_heading(paper, at), "label")],
            *_statement(family, exercise.problem, lang),
        ]
    hints = dict.fromkeys(["tabs", *(own.hint for own in sections(paper) if own.hint), "check"])
    rows += [[], *([Field(say(f"sheet.hint-{hint}", lang), "hint")] for hint in hints)]
    bundled = paper.assignment.theory and not paper.assignment.theory.bank
    return [*rows, [Field(TASK_MARK + pack(check, variant.theory if bundled else ()), "none")]]


def _part_tab(section: Section, rules: Rules) -> Rows:
    """Its title, and then each form after an empty row."""
    rows = [[Field(section.title, "title")]]
    for form in forms_of(section.asked):
        for _ in range(_spare_tableaus(section.asked.problem, rules) if form.is_step else 1):
            rows += [[], *form.rows]
    return rows


def _write(tab: Any, rows: Rows, styles: dict[str, Any], lang: str) -> None:
    widest = max(
        len(row[0].text) for row in [*rows, [Field()]] if row and row[0].role in ("label", "entry")
    )
    chosen = any(field.role == "scarcity" for row in rows for field in row)
    # Text cells keep 1/2 a fraction and -M a number, wherever the student types them.
    tab.set_column(0, 0, max(11, widest + 2), styles["none"])
    tab.set_column(1, 40, 18 if chosen else 11, styles["none"])
    tab.ignore_errors({"number_stored_as_text": "A1:AZ2000", "two_digit_text_year": "A1:AZ2000"})
    tab.set_paper(9)
    tab.fit_to_pages(1, 0)
    for i, row in enumerate(rows):
        k = 0
        for field in row:
            text, role, span = field.text, field.role, field.span
            style = styles["entry" if role in CHOICES else role]
            if span > 1:
                tab.merge_range(i, k, i, k + span - 1, "", style)
            if role == "hint":
                tab.set_row(i, 15 * (len(text) // 85 + 1) + 3)
            if role in CHOICES:
                choices = [say(key, lang) for key in CHOICES[role]]
                tab.data_validation(
                    i, k, i, k, {"validate": "list", "source": choices, "show_error": False}
                )
            if text:
                tab.write_string(i, k, text, style)
            elif role != "none":
                tab.write_blank(i, k, None, style)
            k += span


def answer_sheet(paper: Paper) -> bytes:
    stream, lang = io.BytesIO(), paper.lang
    check = SelfCheck(paper.task(), paper.assignment.self_check, lang)
    book = new_workbook(stream)
    styles = {role: book.add_format(own | {"num_format": "@"}) for role, own in _STYLES.items()}
    rows = _task_tab(paper, check)
    tab = book.add_worksheet(say("sheet.task", lang))
    _write(tab, rows, styles, lang)
    tab.hide_gridlines(2)
    tab.set_row(len(rows) - 1, None, None, {"hidden": True})
    for section in sections(paper):
        tab = book.add_worksheet(re.sub(r"[\[\]:*?/\\]", " ", section.tab)[:31])
        _write(tab, _part_tab(section, paper.assignment.rules), styles, lang)
    book.close()
    return stream.getvalue()
