"""Help with a mistake, in steps: where it is, the rule, and the formula."""

from grader.marking.findings import LONGEST_QUOTE, stop_after
from grader.transcript.model import PartText, TableauText
from grader.transcript.points import point_text
from grader.web.check.formulas import formula_for
from grader.web.check.mistakes import Mistake
from grader.wording import Message, catalogue, say

# Their findings' sentences name a place in a file.
_SAID_HERE = ("unreadable-tableau", "other-problem", "other-region", "unclear-part")
_OF_CELLS = ("arithmetic", "sign-slip", "spoiled-row", "misplaced")


def _in_row(tableau: TableauText, steps: list[str], values: dict[str, object]) -> Message:
    rows, at, box, *rest = steps
    row = getattr(tableau, rows)[int(at)]
    named = {"rows": "row", "objective": "objective"}[rows]
    own = {"name": row.label[:LONGEST_QUOTE] or int(at) + 1}
    column: object = Message(f"help.box-{box}")
    if rest:
        name = tableau.columns[int(rest[0])][:LONGEST_QUOTE] or int(rest[0]) + 1
        column = Message("help.box-cells", {"name": name})
    return Message("help.at-cell", values | {"row": Message(f"help.{named}", own), "box": column})


def _in_tableau(text: PartText, k: int, steps: list[str]) -> Message:
    values: dict[str, object] = {"number": k + 1}
    if not steps:
        return Message("help.at-tableau", values)
    if steps[0] in ("equations", "costs"):
        return Message(f"help.at-{steps[0]}", values | {"position": int(steps[1]) + 1})
    return _in_row(text.tableaus[k], steps, values)


def place_of(path: str, text: PartText) -> Message:
    name, *steps = path.split(".")
    if not (steps and steps[0].isdigit()):
        return Message(f"help.at-{'all-' * (name in ('lines', 'vertices'))}{name}")
    k = int(steps[0])
    if name == "tableaus":
        return _in_tableau(text, k, steps[1:])
    item, which = getattr(text, name)[k], str(k + 1)
    if name in ("vertices", "crossings"):
        name, which = "vertices", item.name + point_text(item.point)
    elif name in ("resources", "ranges"):
        which = item.of if name == "ranges" else str(item.number)
    return Message(f"help.at-{name}", {"which": which[:LONGEST_QUOTE]})


def _rule_key(found: Mistake) -> str:
    """A cell comes of a pivot; or else it is priced from the costs, or copied."""
    finding, tableaus = found.finding, found.part.tableaus
    if finding.code not in _OF_CELLS or not finding.tableau:
        return f"rule-{finding.code}"
    bases = {frozenset(own.basis) for own in tableaus[: finding.tableau][-2:]}
    if len(bases) > 1:
        return "rule-arithmetic"
    if finding.row == "objective":
        return "rule-pricing"
    return "rule-copied" if finding.tableau > 1 else "rule-other-problem"


def _rule(found: Mistake, lang: str) -> str:
    """What is wrong; and the rule, where that sentence does not give it."""
    finding, key = found.finding, _rule_key(found)
    said = [] if finding.code in _SAID_HERE else [say(finding.wording, lang, **finding.values)]
    said += [say(f"help.{key}", lang)] if key in catalogue("help", lang) else []
    return " ".join(own + stop_after(own) for own in said)


def help_with(found: Mistake, text: PartText, lang: str, with_problem: bool) -> list[str]:
    place = place_of(found.paths[0], text) if found.paths else Message("help.at-part")
    formula = formula_for(found, text, with_problem)
    return [place.text(lang), _rule(found, lang), *filter(None, [formula])]
