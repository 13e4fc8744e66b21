"""A transcript as the page holds it at each moment, and what the page is told of it."""

import json
from dataclasses import replace

from grader.transcript.cells import BLANK
from grader.transcript.loading import load_transcript
from grader.transcript.model import Transcript
from grader.variants.packing import SelfCheck
from grader.web.check.checking import checked
from grader.web.check.read_back import _without_places


def on_page(transcript):
    return load_transcript(_without_places(transcript.to_json()))


def told(task, *parts, depth="cell", lang="en"):
    data = json.dumps(Transcript(parts).to_json()).encode()
    return checked(SelfCheck(task, depth, lang), [("work.json", data)])


def progress(task, text, **how):
    found = told(task, text, **how)["progress"]
    return next(own for own in found if (own["problem"], own["part"]) == text.key)


def paths(own):
    return [mark["path"] for mark in own["marks"]]


def _begun(whole, is_first, step):
    if whole.equations:
        for count in range(len(whole.equations)):
            rest = (f"{line.partition('=')[0]}=" for line in whole.equations[count:])
            yield replace(whole, equations=(*whole.equations[:count], *rest))
        return
    rows, labels = (*whole.objective, *whole.rows), {row.label for row in whole.rows}
    width, top = len(whole.columns) + 1, len(whole.objective)
    units = {k for k, name in enumerate(whole.columns) if name in labels and not is_first}
    spots = [(i, k) for i in range(len(rows)) for k in range(width) if k not in units]
    orders = (spots, sorted(spots, key=lambda spot: spot[::-1]), spots[::-1])
    for done in (order[:count] for order in orders for count in range(0, len(spots), step)):
        typed = []
        for i, row in enumerate(rows):
            every = enumerate((*row.cells, row.rhs))
            *cells, rhs = (own if (i, k) in done or k in units else BLANK for k, own in every)
            typed.append(replace(row, cells=tuple(cells), rhs=rhs))
        yield replace(whole, objective=tuple(typed[:top]), rows=tuple(typed[top:]))


def as_typed(text, step=3):
    """As its tableaus are typed in: by rows, by columns and backwards. The page fills in the labels
    and the unit columns of each but the first."""
    for at, whole in enumerate(text.tableaus):
        for begun in (*_begun(whole, not at, step), whole):
            yield replace(text, tableaus=(*text.tableaus[:at], begun), answer=None)
