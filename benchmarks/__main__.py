"""``python -m benchmarks [NAME ...]``. With no name, all but "large" and "pictures" are run."""

import compileall
import os
import platform
import sys
from pathlib import Path

import grader
from benchmarks import batches, desk, marking, page, pdf, pictures, single, site

SUITES = {
    "solver": single.solver,
    "check": single.check,
    "pdf": pdf.checking,
    "batch": batches.workers_and_rerun,
    "scale": batches.scale,
    "marking": marking.accuracy,
    "parts": marking.parts,
    "whole": marking.whole,
    "rewritten": marking.rewritten,
    "books": marking.books,
    "repeats": marking.repeats,
    "length": marking.length,
    "page": page.load,
    "site": site.warm_check,
    "desk": desk.decisions,
    "pictures": pictures.accuracy,
    "large": batches.large,
}
names = sys.argv[1:] or [name for name in SUITES if name not in ("large", "pictures")]
if unknown := set(names) - SUITES.keys():
    sys.exit(f"no such benchmark: {', '.join(unknown)}; there are {', '.join(SUITES)}")
print(
    f"Python {platform.python_version()}, {platform.system()} "
    f"{platform.machine()}, {os.cpu_count()} cores"
)
# An installed package has its bytecode, as the peers do.
compileall.compile_dir(Path(grader.__file__).parent, quiet=1)
for name in names:
    print(f"\n{name}", flush=True)
    SUITES[name]()
