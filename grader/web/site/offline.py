"""The service worker's file. It changes whenever the site does, which makes browsers take it."""

import json
from collections.abc import Mapping

from grader.course.inbox.files import digest_of
from grader.resources import TEMPLATES
from grader.web.site import runtime
from grader.web.site.pages import Frame

WORKER = "offline.js"
"""At the root, since a worker serves only its own folder and those below."""


def _version(digests: Mapping[str, str]) -> str:
    return digest_of(json.dumps(sorted(digests.items())).encode())[:12]


def worker_file(frame: Frame, digests: Mapping[str, str]) -> bytes:
    """`digests` has every other file of the site, by name."""
    copy = {name: own for name, own in digests.items() if name.startswith(runtime.FOLDER)}
    shared = (name for name in digests if name.startswith(("assets/", "index.")))
    site = {
        "version": _version(digests),
        "shell": sorted(name for name in shared if name != frame.bundle),
        "bundle": frame.bundle,
        "runtime": frame.runtime,
        "runtimeVersion": _version(copy) if copy else frame.runtime,
        "runtimeFiles": runtime.FILES,
    }
    code = (TEMPLATES / "pages" / "offline-worker.js").read_bytes()
    return f"const SITE = {json.dumps(site)};\n".encode() + code
