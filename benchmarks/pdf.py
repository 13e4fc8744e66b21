"""Checking PDFs, beside the time that PDFium takes to list their characters.

The PDFs are our own keys, unless LP_GRADER_PDFS names a JSON list of other work: each entry has a
`file` beside the list, its `problem` and its `method`. Only the text is read: recognising pictures
has its own benchmark.
"""

import json
import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from unittest import mock

import pypdfium2

from benchmarks.single import PARTS, _problems
from benchmarks.timing import report
from grader import check
from grader.methods.solution import solve
from grader.render.document import Document
from grader.render.documents.key import key_blocks
from grader.render.output.pdf import to_pdf
from grader.transcript import cells

ROUNDS = 3
Case = tuple[Path, str, str]


def _keys(folder: Path) -> list[Case]:
    cases = []
    for k, problem in enumerate(_problems("three-methods-fair", 12)):
        blocks = key_blocks([solve(problem, method) for method in PARTS], "costs", "en")
        (path := folder / f"{k}.pdf").write_bytes(to_pdf(Document("", list(blocks))))
        cases.append((path, str(problem), PARTS[k % 3]))
    return cases


def _listed(listing: Path) -> list[Case]:
    entries = json.loads(listing.read_text("utf-8"))
    return [
        (listing.parent / own["file"], own["problem"], own["method"])
        for own in entries
        if own["file"].endswith(".pdf")
    ]


def _processor_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def checking() -> None:
    with tempfile.TemporaryDirectory() as folder:
        listing = os.environ.get("LP_GRADER_PDFS")
        cases = _listed(Path(listing)) if listing else _keys(Path(folder))

        def ours() -> None:
            for case in cases:
                cells.read_cell.cache_clear()
                check(*case)

        def pdfium() -> None:
            for path, _, _ in cases:
                for page in pypdfium2.PdfDocument(path):
                    text = page.get_textpage()
                    text.get_text_range()
                    for at in range(text.count_chars()):
                        text.get_charbox(at)

        with mock.patch("grader.judging.checking.installed", return_value=False):
            times = [[*map(_processor_seconds, (ours, pdfium))] for _ in range(ROUNDS)]
    best = map(min, zip(*times, strict=True))
    report(
        f"checking {len(cases)} PDFs / listing their characters", *best, most=8 if listing else 12
    )
