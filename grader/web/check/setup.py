"""What the page's script is given: each part, blank, and its words.

It holds no more than the paper shows: the added columns have no names, and there is one tableau.
"""

from dataclasses import replace
from typing import Any, get_args

from grader.course.grading.cache import fingerprint
from grader.forms.blanks import Asked, forms_of
from grader.forms.papers import Section, seat_lines, sections
from grader.lp.problem import TABLEAU_METHODS, Status
from grader.lp.problem_text import parse_problem
from grader.lp.standard_form import decision_columns
from grader.parts import KINDS
from grader.reading.files.limits import LIMITS, MEGABYTE
from grader.transcript.model import Arrangement, RowText, TableauText
from grader.transcript.writing import to_json
from grader.variants.variant import Paper
from grader.web.check.scale import drawing_setup
from grader.wording import catalogue, say

_HEADINGS = {"label": "basis", "rhs": "rhs", "ratio": "ratio", "cost": "cb", "cj": "cj"}
# The page's drawing holds the lines, the vertices and the level line in one field.
_FIELDS = {"graphical": ("lines", "answer")} | dict.fromkeys(
    TABLEAU_METHODS, ("tableaus", "answer")
)


def _objective_labels(asked: Asked) -> tuple[str, ...]:
    name = asked.problem.objective_name
    first = "w" if name != "w" else "r"
    if asked.layout == "dantzig":
        return (f"-{name}", f"-{first}") if asked.part == "two-phase" else (f"-{name}",)
    if asked.layout == "costs-m-row" and asked.part == "big-m":
        return "m+1", "m+2"
    if asked.layout in ("costs", "costs-m-row"):
        return ("Δ",)
    return (first if asked.part == "two-phase" else name,)


def _blank_tableau(asked: Asked) -> TableauText:
    """Its margins stand as they do on the answer sheet."""
    size, labels = len(asked.problem.constraints), _objective_labels(asked)
    blank = TableauText(phase=1 if asked.part == "two-phase" else None)
    if asked.layout == "equations":
        return replace(blank, equations=(*[""] * size, f"{labels[0]} = "))
    names = tuple(own.name for own in decision_columns(asked.problem))
    slots = next(
        [field.slot for field in row]
        for row in forms_of(asked)[0].rows
        if any(field.slot == "label" for field in row)
    )
    cost, ratio = (slots.index(own) if own in slots else None for own in ("cost", "ratio"))
    columns, above = (slots.index("cell"),), int(asked.layout == "full")
    laid = Arrangement(columns, slots.index("rhs"), slots.index("label"), cost, ratio, (), above)
    objective = tuple(map(RowText, labels))
    return replace(
        blank, columns=names, rows=(RowText(),) * size, objective=objective, arrangement=laid
    )


def _added_names(asked: Asked) -> list[list[str]]:
    """Those of the key, and more of them than any problem of this size needs."""
    own, count = asked.problem.variables, 2 * len(asked.problem.constraints)
    is_numbered = own == tuple(f"x{k + 1}" for k in range(len(own)))
    stems = [("x", len(own)) if is_numbered else ("s", 0)]
    if asked.part in ("big-m", "two-phase") and asked.layout == "full":
        stems.append(("R", 0))
    lists = ([f"{stem}{start + k + 1}" for k in range(count)] for stem, start in stems)
    return [] if asked.layout == "condensed" else list(lists)


def _rows(asked: Asked) -> list[tuple[str, dict[str, object]]]:
    """The label and the blank item of each row of a short part."""
    if asked.part == "theory":
        return [(str(k), {"number": k}) for k in range(1, len(asked.statements) + 1)]
    labels = [row[0].text for row in forms_of(asked)[0].rows[1:]]
    if asked.part == "ranges":
        return [(label, {"of": label.split()[0]}) for label in labels]
    return [(label, {"number": k}) for k, label in enumerate(labels, 1)]


def _own_setup(asked: Asked) -> dict[str, object]:
    """What this kind of part needs, and others do not."""
    if asked.part in TABLEAU_METHODS:
        second = _objective_labels(asked._replace(part="simplex"))[0]
        blank = to_json(_blank_tableau(asked))
        second = second if asked.part == "two-phase" else ""
        return {"blank": blank, "added": _added_names(asked), "second": second}
    if asked.part == "graphical":
        return {"drawing": drawing_setup(asked.problem, asked.lang)}
    return {"rows": _rows(asked)} if asked.part in ("prices", "ranges", "theory") else {}


def _part(section: Section) -> dict[str, object]:
    asked, hint, every = section.asked, section.hint, KINDS[section.asked.part].fields
    words = "page" if f"hint-{hint}" in catalogue("page", asked.lang) else "sheet"
    return _own_setup(asked) | {
        "part": {"part": asked.part, "problem": section.problem},
        "title": section.title,
        "hint": hint and hint != "graphical" and say(f"{words}.hint-{hint}", asked.lang),
        "fields": ("answer",) if asked.shares_drawing else _FIELDS.get(asked.part, every),
        "every_field": every,
        "shares_drawing": asked.shares_drawing,
        "variables": () if asked.part == "dual" else asked.problem.variables,
        "objective": asked.problem.objective_name,
        "constraints": len(asked.problem.constraints),
    }


def _words(lang: str) -> dict[str, str]:
    return {
        **catalogue("editor", lang),
        **catalogue("page", lang),
        **{f"heading-{slot}": say(f"tableau.{key}", lang) for slot, key in _HEADINGS.items()},
        **{f"verdict-{own}": say(f"outcome.{own}", lang) for own in get_args(Status)},
        **{f"method-{own}": say(f"part.{own}", lang) for own in TABLEAU_METHODS},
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
        "arithmetic": paper.task().rubric.page_arithmetic,
        "words": _words(lang),
    }
