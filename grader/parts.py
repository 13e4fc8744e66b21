"""Every kind of part, and where its pieces live.

Each floor asks this table for its own piece by name. So the table imports no floor, and a check of
one part loads no other part's code.
"""

from functools import cache
from importlib import import_module
from typing import Any, Literal, NamedTuple


class Kind(NamedTuple):
    """`fields` are those of its transcript. The rest name functions: its blank `form`, its
    `reader`, its `marker`, the `judge` of what the reader may have missed, and its `key`, which is
    the right work as a transcript."""

    fields: tuple[str, ...]
    form: str
    reader: str
    marker: str
    judge: str
    key: str


_ANSWERS = ("answer", "rival_answers")
_TABLEAUS = Kind(
    ("tableaus", "called", *_ANSWERS),
    "forms.blanks:tableau_forms",
    "reading.drafts.tableaus:draft_tableaus",
    "marking.tableaus.part:mark_tableaus",
    "judging.tableaus:judge_tableaus",
    "forms.due:due_tableaus",
)
_DRAWN = ("drawing", "axes_swapped", "lines", "crossings", "vertices", "gradient", "level_line")

KINDS = {
    "model": Kind(
        ("program",),
        "forms.blanks:model_forms",
        "reading.drafts.short:draft_model",
        "marking.short.model:mark_model",
        "judging.short:judge_short",
        "forms.due:due_model",
    ),
    "graphical": Kind(
        (*_DRAWN, *_ANSWERS),
        "forms.blanks:graphical_forms",
        "reading.drafts.graphical:draft_graphical",
        "marking.graphical.part:mark_graphical",
        "judging.graphical:judge_graphical",
        "forms.due:due_graphical",
    ),
    "simplex": _TABLEAUS,
    "dual-simplex": _TABLEAUS,
    "big-m": _TABLEAUS,
    "two-phase": _TABLEAUS,
    "dual": Kind(
        ("program", "answer"),
        "forms.blanks:dual_forms",
        "reading.drafts.short:draft_dual",
        "marking.short.dual:mark_dual",
        "judging.short:judge_short",
        "forms.due:due_dual",
    ),
    "prices": Kind(
        ("resources",),
        "forms.blanks:prices_forms",
        "reading.drafts.short:draft_prices",
        "marking.short.prices:mark_prices",
        "judging.short:judge_short",
        "forms.due:due_prices",
    ),
    "ranges": Kind(
        ("ranges",),
        "forms.blanks:ranges_forms",
        "reading.drafts.short:draft_ranges",
        "marking.short.ranges:mark_ranges",
        "judging.ranges:judge_ranges",
        "forms.due:due_ranges",
    ),
    "theory": Kind(
        ("verdicts",),
        "forms.blanks:theory_forms",
        "reading.drafts.short:draft_theory",
        "marking.short.theory:mark_theory",
        "judging.short:judge_theory",
        "forms.due:due_theory",
    ),
}
"""In the order of marking: a part may be carried from those above it."""


@cache
def piece(part: str, which: Literal["form", "reader", "marker", "judge", "key"]) -> Any:
    module, name = getattr(KINDS[part], which).split(":")
    return getattr(import_module(f"grader.{module}"), name)
