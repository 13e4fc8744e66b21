"""The transcript's JSON: what is accepted, what is refused, and the ways in and out."""

import copy
import json
from pathlib import Path

import jsonschema
import pytest

import grader
from grader.transcript.loading import load_transcript
from grader.transcript.schema import json_schema
from tests.helpers import (
    BIG_M,
    DRAWING,
    SLIPPED,
    by_label,
    charged,
    generate,
    grade,
    photo,
    variants,
    work_of,
    write,
)

PROBLEM = "max z = 3x1 + x2; 2x1 + x2 <= 5"
DIET = "min z = 3x1 + 2x2; 2x1 + x2 >= 8; x1 + 3x2 >= 9; x1 + x2 <= 7"


def tableau(label, row, objective):
    (*cells, rhs), (*estimates, value) = row.split(), objective.split()
    return {
        "columns": ["x1", "x2", "s1"],
        "rows": [{"label": label, "cells": cells, "rhs": rhs}],
        "objective": [{"label": "z", "cells": estimates, "rhs": value}],
    }


CORE = {
    "transcript": 1,
    "parts": [
        {
            "part": "simplex",
            "tableaus": [
                tableau("s1", "2 1 1 5", "-3 -1 0 0"),
                tableau("x1", "1 1/2 1/2 5/2", "0 1/2 3/2 15/2"),
            ],
            "answer": {"status": "optimal", "values": {"x1": "5/2", "x2": "0"}, "objective": "7,5"},
        }
    ],
}


def changed(path, value):
    document = piece = copy.deepcopy(CORE)
    *way, last = (int(own) if own.isdigit() else own for own in path.split("."))
    for step in way:
        piece = piece[step]
    piece[last] = value
    return document


def test_the_core_fields_are_enough(tmp_path, run):
    write(tmp_path, {"work.json": json.dumps(CORE), "problem.txt": PROBLEM})
    assert run("check", tmp_path / "work.json", "--problem", tmp_path / "problem.txt")[0] == 0
    for work in (CORE, json.dumps(CORE), f"```json\n{json.dumps(CORE)}\n```\n"):
        assert grader.check(work, PROBLEM).to_json()["score"] == 10
    assert load_transcript(CORE).to_json() == CORE


@pytest.mark.parametrize(
    ("path", "value", "field"),
    [
        ("transcript", 2, "transcript"),
        ("parts", {}, "parts"),
        ("parts.0.part", "revised", "parts[0].part"),
        ("parts.0.problem", 0, "parts[0].problem"),
        ("parts.0.tableaux", [], "parts[0].tableaux"),
        ("parts.0.vertices", [{"point": ["1", "2"]}], "parts[0].vertices"),
        ("parts.0.tableaus.1.rows.0.cells", ["1"], "parts[0].tableaus[1].rows[0].cells"),
        ("parts.0.tableaus.0.rows.0.rhs", 5, "parts[0].tableaus[0].rows[0].rhs"),
        ("parts.0.tableaus.0.phase", True, "parts[0].tableaus[0].phase"),
        ("parts.0.tableaus.0.equations", ["s1 = 5"], "parts[0].tableaus[0].equations"),
        ("parts.0.answer.status", "done", "parts[0].answer.status"),
        ("parts.0.answer.values.x1", [], "parts[0].answer.values.x1"),
        ("parts", [{"part": "graphical", "vertices": [{}]}], "parts[0].vertices[0].point"),
        ("parts", [{"part": "graphical", "gradient": ["1"]}], "parts[0].gradient"),
        ("parts", [{"part": "ranges", "ranges": [{"of": "x1"}]}], "parts[0].ranges[0].of"),
        ("parts", [{"part": "dual"}, {"part": "dual"}], "parts[1].part"),
    ],
)
def test_a_bad_transcript_names_its_field(path, value, field, tmp_path, run):
    write(tmp_path, {"work.json": json.dumps(changed(path, value)), "problem.txt": PROBLEM})
    status, out, error = run("check", tmp_path / "work.json", "--problem", tmp_path / "problem.txt")
    assert (status, out) == (2, "")
    assert f"{field}: " in error


def test_broken_json_names_its_line():
    with pytest.raises(grader.InputError, match="line 2, column 12"):
        grader.check('{"transcript": 1,\n "parts": [,]}', PROBLEM)
    with pytest.raises(grader.InputError, match="line 1, column 1"):
        grader.check(f"// mine\n{json.dumps(CORE)}", PROBLEM)


def test_the_published_schema_is_today_s_and_accepts_what_is_printed():
    published = json.loads((Path(__file__).parents[2] / "docs/transcript.schema.json").read_bytes())
    assert published == json_schema()
    jsonschema.Draft202012Validator.check_schema(published)
    for document in (CORE, grader.transcribe(f"{DRAWING}\n{BIG_M}", DIET)):
        jsonschema.validate(document, published)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(changed("parts.0.tableaus.0.rows.0.rhs", 5), published)


def test_a_printed_transcript_is_marked_as_its_work_was(tmp_path, run):
    write(tmp_path, {"work.txt": SLIPPED, "problem.txt": DIET})
    status, out, _ = run("transcribe", tmp_path / "work.txt", "--problem", tmp_path / "problem.txt")
    assert status == 0
    row = json.loads(out)["parts"][0]["tableaus"][1]["rows"][2]
    assert (row["cells"][3], row["place"]["row"]) == ("4/3", 11)
    assert grader.check(out, DIET).to_json() == grader.check(tmp_path / "work.txt", DIET).to_json()


def test_what_was_not_read_stays_a_question_in_the_transcript(tmp_path):
    write(tmp_path, {"page.jpg": photo()})
    written = grader.transcribe(tmp_path / "page.jpg", PROBLEM, "simplex")
    assert "page.jpg" in written["parts"][0]["other"]
    assert charged(grader.check(written, PROBLEM)) == [("other-work", None, None, None)]


@pytest.mark.parametrize("part", ["simplex", "graphical", "dual", "prices", "ranges", "model"])
def test_other_work_is_a_question_and_never_absent(part):
    written = {"transcript": 1, "parts": [{"part": part, "other": "It is done with matrices."}]}
    result = grader.check(written, PROBLEM)
    assert (result.score, [own[0] for own in charged(result)]) == (0, ["other-work"])


def test_other_work_beside_an_answer_is_no_bare_answer():
    written = changed("parts.0.tableaus", [])
    written["parts"][0]["other"] = "It is done with matrices."
    assert [own[0] for own in charged(grader.check(written, PROBLEM))] == ["other-work"]


def test_grade_takes_transcripts_and_lists_a_bad_one(tmp_path):
    generate("three-methods", tmp_path / "c", groups=1, students=3)
    problem = variants(tmp_path / "c")[0]["problem"]
    right = grader.transcribe(work_of(tmp_path / "c", "1-1"), problem)
    seen = {"part": "graphical", "drawing": True, "level_line": {}}
    files = {"1-1.json": right, "1-2.json": changed("parts.0.part", "revised")}
    files["1-3.json"] = {"transcript": 1, "parts": [seen]}
    write(tmp_path / "in", {name: json.dumps(own) for name, own in files.items()})
    students = by_label(grade(tmp_path / "c", tmp_path / "in"))
    assert students["1-1"]["score"] == students["1-1"]["max_score"]
    assert [students[own]["status"] for own in ("1-2", "1-3")] == ["review", "review"]
    assert "parts[0].part" in students["1-2"]["parts"][0]["findings"][0]["message"]
    assert students["1-3"]["parts"][0]["findings"][0]["code"] == "drawing-unseen"


def test_the_reading_of_a_transcript_is_shown(tmp_path, run):
    write(tmp_path, {"work.json": json.dumps(CORE), "problem.txt": PROBLEM})
    words = ("check", tmp_path / "work.json", "--problem", tmp_path / "problem.txt")
    assert "s1: slack of constraint 1" in run(*words, "--show-reading")[1]
