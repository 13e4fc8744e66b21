"""Prints the lowest versions that pyproject.toml allows, with those of the extras named."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
extras = [line for extra in sys.argv[1:] for line in project["optional-dependencies"][extra]]
# An extra's bound takes the place of the base's.
lowest = dict(re.findall(r"(?m)^([\w-]+)>=([\d.]+)", "\n".join(project["dependencies"] + extras)))
for name, version in lowest.items():
    print(f"{name}=={version}")
