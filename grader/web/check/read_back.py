"""How a file was read, for its student to see on the page and to mend."""

from typing import Any

from grader.judging.checking import Checked
from grader.marking.rubric import Depth
from grader.render.output.editor import paths_of


def _without_places(piece: Any) -> Any:
    """What is mended on the page no longer stands where the file had it. An answer's `values` go
    by the student's names, which may be anything."""
    if isinstance(piece, list):
        return list(map(_without_places, piece))
    if not isinstance(piece, dict):
        return piece
    kept = (name for name in piece if name not in ("place", "costs_place"))
    return {
        name: piece[name] if name == "values" else _without_places(piece[name]) for name in kept
    }


def read_back(checked: Checked, depth: Depth, lang: str) -> dict[str, Any]:
    """The `transcript`; and the reader's questions as `unsure`, each with its paths."""
    told = checked.result.for_student(depth)
    unsure = [
        {
            "problem": part.problem,
            "part": part.method,
            "says": finding.message(lang),
            "paths": list(paths_of(finding, text)),
        }
        for text, part in zip(checked.transcript.parts, told.parts, strict=True)
        for finding in part.findings
        if finding.severity == "review"
    ]
    transcript = checked.with_doubts(lang, depth).to_json()
    return {"transcript": _without_places(transcript), "unsure": unsure}
