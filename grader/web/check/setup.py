"""What the page's script is given: each part, blank, and its words."""

from typing import Any

from grader.course.grading.cache import fingerprint
from grader.forms.blanks import CHOICES, forms_of
from grader.forms.papers import Section, seat_lines, sections
from grader.lp.problem_text import parse_problem
from grader.lp.standard_form import decision_columns
from grader.reading.files.limits import LIMITS, MEGABYTE
from grader.variants.variant import Paper
from grader.web.check.scale import reach
from grader.wording import catalogue, say


def _part(section: Section) -> dict[str, object]:
    """The statements of theory are printed beside the grid, and not in it."""
    asked, hint = section.asked, section.hint
    asked = asked._replace(statements=("",) * len(asked.statements))
    is_stepped = hint == "tableaus"
    words = "page" if hint in ("tableaus", "graphical") else "sheet"
    return {
        "part": asked.part,
        "problem": section.problem,
        "title": section.title,
        "variables": [own.name for own in decision_columns(asked.problem)] if is_stepped else [],
        "reach": reach(asked.problem) if hint == "graphical" else [],
        "hint": hint and say(f"{words}.hint-{hint}", asked.lang),
        "forms": [form._asdict() for form in forms_of(asked)],
    }


def page_data(paper: Paper, of_course: bool) -> dict[str, Any]:
    lang, variant = paper.lang, paper.variant
    return {
        # The same in every language. It hashes only numbers that the paper shows.
        "draft": fingerprint(
            variant.label,
            paper.assignment.layout,
            [f.parts for f in paper.assignment.problems],
            [
                [row.rhs.as_integer_ratio() for row in parse_problem(t).constraints]
                for t in variant.problems
            ],
            variant.theory,
        ),
        "megabytes": LIMITS["file-size"] // MEGABYTE,
        "file": variant.label if of_course else "work",
        "seat": {"group": str(variant.group), "number": variant.number} if of_course else {},
        "opening": seat_lines(variant, lang) * of_course,
        "parts": list(map(_part, sections(paper))),
        "choices": {role: [say(key, lang) for key in keys] for role, keys in CHOICES.items()},
        "words": {**catalogue("page", lang), "tableau": catalogue("tableau", lang)["title"]},
    }
