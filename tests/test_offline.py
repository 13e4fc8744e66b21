"""Nothing calls home: no process tries the network, and none writes under the home folder."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import grader
from grader.reading.pictures.seen import installed
from tests.helpers import tool, work_of, write

CALLS = "connect,sendto,sendmsg,sendmmsg"


@pytest.fixture
def offline(tmp_path):
    """Runs the command with an empty home. The system refuses every call that would reach out,
    even a compiled library's or a worker's, and notes it in ``calls``."""
    (home := tmp_path / "home").mkdir()
    environment = {"PATH": os.defpath, "HOME": str(home), "LANG": "C.UTF-8"}
    environment["PYTHONPATH"] = str(Path(grader.__file__).parents[1])
    watched = [tool("strace"), "-f", "--seccomp-bpf", "-A", "-o", "calls", "-e", f"trace={CALLS}"]
    watched += ["-e", f"inject={CALLS}:error=ENETUNREACH", sys.executable]

    def python(*arguments):
        command = [*watched, *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return python


def test_an_attempt_would_be_seen(offline, tmp_path):
    script = (
        "import socket as s; s.socket().connect(s.create_server(('127.0.0.1', 0)).getsockname())"
    )
    assert "unreachable" in offline("-c", script).stderr
    assert "AF_INET" in (tmp_path / "calls").read_text()


@pytest.mark.skipif(not installed(), reason="the extra lp-grader[pictures] is not installed")
def test_the_demo_and_a_picture_need_no_network_and_no_home(offline, tmp_path):
    from grader.simulation.pictures import Look, fonts, picture

    assert offline("-m", "grader", "demo").returncode == 0
    text = work_of(tmp_path / "demo", "2-6").partition("Big-M method")[2]
    write(tmp_path, {"in/2-6.png": picture("\n".join(text.split("\n")[:9]), Look(fonts()[0]))})
    assert offline("-m", "grader", "grade", "demo", "in").returncode == 0
    results = json.loads((tmp_path / "demo/graded/results.json").read_text("utf-8"))
    assert any(part["tableaus"] for part in results["students"][-1]["parts"])
    assert "AF_INET" not in (tmp_path / "calls").read_text()
    assert list((tmp_path / "home").rglob("*")) == []
