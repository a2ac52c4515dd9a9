"""Finds the binary that was installed together with this package."""

from __future__ import annotations

import csv
import os
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path

_NAME = "pylint-deps.exe" if sys.platform == "win32" else "pylint-deps"


def find_binary() -> Path:
    """Return the path of the pylint-deps binary, or raise FileNotFoundError.

    The PATH is not searched, because it may have another version.
    """
    for path in _candidates():
        if path.is_file():
            return path
    package = Path(__file__).parent
    raise FileNotFoundError(
        f"the binary that belongs to {package} is missing; reinstall pylint-deps"
    )


def _candidates() -> Iterator[Path]:
    site = Path(__file__).absolute().parent.parent
    # "pip install --target" moves the binary here after it has written RECORD.
    yield site / "bin" / _NAME
    records = list(site.glob("pylint_deps-*.dist-info/RECORD"))
    for record in records:
        for name in _installed_files(record):
            if Path(name).name == _NAME:
                yield Path(os.path.normpath(site / name))
    if not records:  # system package managers remove it
        yield Path(sysconfig.get_path("scripts"), _NAME)


def _installed_files(record: Path) -> list[str]:
    with record.open(encoding="utf-8", newline="") as lines:
        return [row[0] for row in csv.reader(lines) if row]
