"""Tells the binary how to reach this Poetry. internal/model/poetryhost reads that."""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path


def environment(*, no_cache: bool) -> dict[str, str]:
    """Return the binary's environment."""
    bridge = _bridge_command()
    poetry = [*bridge, "poetry"]
    if no_cache:
        poetry.append("--no-cache")
    commands = {"poetry": poetry, "access": [*bridge, "access"]}
    variables = {**os.environ, "PYLINT_DEPS_POETRY": json.dumps(commands)}
    # The bridge starts in other directories, where "." would be a project's code.
    entries = variables.pop("PYTHONPATH", "").split(os.pathsep)
    absolute = os.pathsep.join(filter(os.path.isabs, entries))
    if absolute:
        variables["PYTHONPATH"] = absolute
    return variables


def _bridge_command() -> list[str]:
    python = [sys.executable]
    # What Poetry's launcher keeps out stays out. That of pipx has -E.
    if sys.flags.ignore_environment:
        python.append("-E")
    if sys.flags.no_user_site:
        python.append("-s")
    # "python -m" would import from the project, which may have a folder "poetry".
    script = Path(__file__).absolute().with_name("bridge.py")
    import_path = os.pathsep.join(map(os.path.abspath, sys.path))
    return [*python, str(script), import_path]
