"""Transcripts that are valid, and as strange as a careless editor or a model could make them."""

import json

from grader.errors import InputError
from grader.judging.checking import check_source
from grader.marking.task import PARTS
from grader.reading.source import Source
from grader.render.documents.report import report_blocks
from grader.render.output.html import to_html
from grader.transcript.loading import load_transcript
from grader.variants.packing import SelfCheck
from grader.web.check.checking import marked

TEXTS = (
    *("", "?", "0", "1", "-1", "M", "-M", "1/0", "7/3", "0.33", "1e400", "9" * 60, "∞", "2-Mar"),
    *("x1", "x2", "s1", "R1", "z", "w", "-z", "abc", "=", "x1 = ", "x1 = x1", "0 = 1", "<b>", "—"),
    *("x3 = 4 - M x1", "max z = x1", "x1 <= 3", "y1 free", "z = 0"),
)
EXTRAS = {
    "answer": ({}, {"status": "none"}, {"status": "unbounded"}, {"vector": ["1", "?", "M"]}),
    "rival_answers": ([{"objective": "3"}, {"status": "infeasible"}],),
    "other": ("A matrix.",),
    "called": ("big-m", "dual-simplex"),
    "drawing": (True,),
    "axes_swapped": (True,),
    "gradient": (["0", "0"], ["M", "?"]),
    "level_line": ({}, {"equation": "x1 = 1"}),
    "lines": ([{}], [{"points": [["1", "1"], ["1", "1"]], "side": ["0", "?"]}]),
    "crossings": ([{"point": ["", "M"]}],),
    "tableaus": ([{}], [{"equations": [""]}], [{"rows": [{}]}]),
    "part": PARTS,
    "problem": (2, 3),
}


def _spots(node):
    """Every container with each of its keys."""
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from _spots(node[key])


def _change_column(tableau, dice):
    rows = [*tableau["rows"], *tableau["objective"]]
    lines = [tableau["columns"], tableau.get("costs"), *(row["cells"] for row in rows)]
    k, doubled = dice.between(0, len(tableau["columns"]) - 1), dice.chance(40)
    for line in filter(None, lines):
        line[k : k + 1] = line[k : k + 1] * 2 if doubled else []


def _change(part, dice):
    spots = list(_spots(part))
    if dice.chance(50):  # Cells outnumber all else.
        spots = [(node, key) for node, key in spots if not isinstance(node[key], str)] or spots
    node, key = dice.choice(spots)
    old = node[key]
    if dice.chance(15):
        name = dice.choice(list(EXTRAS))
        part[name] = dice.choice(EXTRAS[name])
    elif isinstance(old, dict) and old.get("columns") and dice.chance(60):
        _change_column(old, dice)
    elif isinstance(old, str):
        node[key] = dice.choice(TEXTS)
    elif isinstance(old, int):
        node[key] = dice.choice([0, 1, 2, 99, True, False])
    elif isinstance(old, list) and old and dice.chance(70):
        blank = [""] * len(old)
        node[key] = dice.choice([dice.shuffled(old), old[::-1], old[:1], old + old[-1:], blank])
    else:
        del node[key]


def mangled(transcript, dice):
    """A change that the format refuses is taken back."""
    for _ in range(dice.choice([1, 2, 4, 8, 30])):
        document = json.loads(json.dumps(transcript.to_json()))
        _change(dice.choice(document["parts"]), dice)
        try:
            transcript = load_transcript(document)
        except InputError:
            continue
    return transcript


def reported(transcript, task):
    """As ``grade`` marks it, and as the page does."""
    source = Source(transcripts=(transcript,))
    result = check_source(source, task, on_trust=False).result
    assert to_html(report_blocks(result, "uk"), "uk")
    return result.to_json("ru"), marked(source, SelfCheck(task))
