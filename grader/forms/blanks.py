"""Blank forms to write a part in on the answer sheet. The page takes its margins from them.

A form shows no more than the paper does: the added columns have no names, and there are more of
them, and more tableaus, than any student of the class needs.

Sheets that were handed out are read back by these forms. So a box may not be moved, nor a
printed word changed, unless the old form is still read.
"""

from typing import Literal, NamedTuple

from grader.lp.problem import Problem
from grader.lp.standard_form import decision_columns
from grader.methods.layout import Layout
from grader.parts import piece
from grader.wording import say

Role = Literal[
    "title", "hint", "head", "label", "entry", "wide", "verdict", "truth", "scarcity", "none"
]
Slot = Literal["", "name", "costs", "label", "objective", "cost", "cell", "rhs", "ratio"]
Holds = Literal[
    "tableau",
    "equations",
    "answer",
    "answer-line",
    "vertices",
    "lines",
    "program",
    "resources",
    "ranges",
    "verdicts",
]
CHOICES = {
    "verdict": ("outcome.optimal", "outcome.infeasible", "outcome.unbounded"),
    "truth": ("paper.true", "paper.false"),
    "scarcity": ("sheet.scarce", "sheet.plentiful"),
}
WIDE = 8


class Field(NamedTuple):
    """`role` is its look: those in `CHOICES` are lists, and "wide" takes a line of text. `slot` is
    what it holds, where its position does not say; "objective" is an objective row's label."""

    text: str = ""
    role: Role = "entry"
    slot: Slot = ""

    @property
    def is_box(self) -> bool:
        """Whether it is the student's to fill in, or to change."""
        return bool(self.slot) or self.role in ("entry", "wide", *CHOICES)

    @property
    def span(self) -> int:
        """How many of a sheet's columns it takes."""
        return {"hint": WIDE, "wide": WIDE, "verdict": 3}.get(self.role, 1)


Rows = list[list[Field]]
ENTRY, GAP, LINE = Field(), Field("", "none"), Field("", "wide")


class Form(NamedTuple):
    holds: Holds
    rows: Rows

    @property
    def is_step(self) -> bool:
        """Whether it is repeated, once for each step of a method."""
        return self.holds in ("tableau", "equations")


class Asked(NamedTuple):
    """One part of a paper. `resources` names the constraints. A second extreme `shares_drawing`
    with the first. `statements` are theory's, each "" if it is printed elsewhere."""

    part: str
    problem: Problem
    layout: Layout = "full"
    lang: str = "en"
    resources: tuple[str, ...] = ()
    shares_drawing: bool = False
    statements: tuple[str, ...] = ()


def forms_of(asked: Asked) -> list[Form]:
    """A part's forms, in order."""
    forms: list[Form] = piece(asked.part, "form")(asked)
    return forms


def _heads(*texts: str) -> list[Field]:
    return [Field(text, "head") for text in texts]


def _label(text: str) -> Field:
    return Field(text, "label")


def _columns(asked: Asked) -> list[Field]:
    """The line of headings. The dual method has no artificial variables, and no ratio to a row."""
    size, is_dual = len(asked.problem.constraints), asked.part == "dual-simplex"
    own = [variable.name for variable in decision_columns(asked.problem)]
    if asked.layout == "condensed":
        names = [""] * (len(own) + size)
    else:
        names = [*own, *[""] * (size if is_dual else 2 * size)]

    def heading(key: str, slot: Slot) -> Field:
        return Field(say(f"tableau.{key}", asked.lang), "head", slot)

    variables = [Field(name, "head", "cell") for name in names]
    cost, basis, rhs = heading("cb", "cost"), heading("basis", "label"), heading("rhs", "rhs")
    ratio = [] if is_dual else [heading("ratio", "ratio")]
    if asked.layout in ("full", "dantzig"):
        return [basis, *variables, rhs, *ratio]
    if asked.layout == "condensed":
        return [cost, basis, *variables, rhs, *ratio]
    return [cost, basis, rhs, *variables, *ratio]


def _tableau(asked: Asked) -> Form:
    columns = _columns(asked)

    def row(fields: dict[Slot, Field]) -> list[Field]:
        return [fields.get(column.slot, GAP) for column in columns]

    head = [[own._replace(slot="name" if own.slot == "cell" else "") for own in columns]]
    if columns[0].slot == "cost":
        costs = _label(say("tableau.cj", asked.lang))
        head.insert(0, row({"label": costs, "cell": Field(slot="costs")}))
    boxes = {column.slot: Field(slot=column.slot) for column in columns}
    body = [row(boxes) for _ in asked.problem.constraints]
    labels = {"costs": ["Δ"], "costs-m-row": ["m+1", "m+2"], "dantzig": ["-z", "-w"]}
    numbers: dict[Slot, Field] = {"cell": boxes["cell"], "rhs": boxes["rhs"]}
    estimates = [
        row(numbers | {"label": Field(text, "label", "objective")})
        for text in labels.get(asked.layout, ["z"])[: 1 if asked.part == "dual-simplex" else 2]
    ]
    return Form(
        "tableau", head + (estimates + body if asked.layout == "full" else body + estimates)
    )


def _lines(holds: Holds, count: int) -> Form:
    return Form(holds, [[LINE] for _ in range(count)])


def _answer(asked: Asked) -> Form:
    names = (*asked.problem.variables, asked.problem.objective_name)
    verdict = [_label(say("key.answer", asked.lang)), Field("", "verdict")]
    return Form("answer", [verdict, *([_label(name), ENTRY] for name in names)])


def tableau_forms(asked: Asked) -> list[Form]:
    if asked.layout == "equations":
        return [_lines("equations", len(asked.problem.constraints) + 1), _answer(asked)]
    return [_tableau(asked), _answer(asked)]


def graphical_forms(asked: Asked) -> list[Form]:
    """The boundary lines are all that there is to show of an empty region."""
    if asked.shares_drawing:
        return [_answer(asked)]
    problem, size = asked.problem, len(asked.problem.constraints)
    names = [*problem.variables, problem.objective_name]
    vertices = [_heads(say("key.vertex", asked.lang), *names)]
    for k in range(size + 3):
        vertices.append([Field(chr(ord("A") + k % 26), "label", "label"), *[ENTRY] * len(names)])
    lines = [[GAP, _label(say("key.line", asked.lang))]]
    lines += ([_label(f"({k})"), LINE] for k in range(1, size + 1))
    return [Form("vertices", vertices), Form("lines", lines), _answer(asked)]


def model_forms(asked: Asked) -> list[Form]:
    return [_lines("program", len(asked.problem.constraints) + 4)]


def dual_forms(asked: Asked) -> list[Form]:
    answer = Form("answer-line", [[_label(say("key.answer", asked.lang)), GAP], [LINE]])
    return [_lines("program", len(asked.problem.variables) + 5), answer]


def prices_forms(asked: Asked) -> list[Form]:
    keys = ("sheet.resource", "key.state", "key.price")
    rows = [_heads(*(say(key, asked.lang) for key in keys))]
    for k, name in enumerate(asked.resources or [""] * len(asked.problem.constraints), 1):
        rows.append([_label(f"{k}. {name}".strip()), Field("", "scarcity"), ENTRY])
    return [Form("resources", rows)]


def ranges_forms(asked: Asked) -> list[Form]:
    names = [f"c{k} ({name})" for k, name in enumerate(asked.problem.variables, 1)]
    names += [f"b{k + 1}" for k in range(len(asked.problem.constraints))]
    heads = _heads(*(say(f"sheet.{key}", asked.lang) for key in ("quantity", "from", "to")))
    return [Form("ranges", [heads, *([_label(name), ENTRY, ENTRY] for name in names)])]


def theory_forms(asked: Asked) -> list[Form]:
    rows = []
    for k, text in enumerate(asked.statements, 1):
        printed = [Field(text, "hint")] if text else []
        rows.append([_label(str(k)), *printed, Field("", "truth")])
    return [Form("verdicts", rows)]


def titles(part: str, number: int | None, lang: str) -> tuple[str, str]:
    """A part's tab and its heading. `number` is its problem's, where the paper has several."""
    name = say(f"part.{part}", lang)
    if number is None:
        return name, name
    return f"{number}. {name}", f"{say('paper.problem', lang)} {number}. {name}"
