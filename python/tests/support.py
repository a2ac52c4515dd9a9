"""What the tests share, apart from fixtures."""

from __future__ import annotations

import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).parents[2]
CONFLICT = (ROOT / "examples/conflict/pyproject.toml").read_text()
CONFLICT_MESSAGE = "the constraints on alpha conflict on Python 3.10"
PIP = (sys.executable, "-m", "pip")

Result = subprocess.CompletedProcess[str]


def run(
    *command: str | Path, code: int = 0, stdin: str = "", cwd: Path | None = None
) -> Result:
    """Run a command, which must exit with the given code."""
    result = subprocess.run(
        command,
        input=stdin,
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=900,
        check=False,
    )
    assert result.returncode == code, result.stdout + result.stderr
    return result


def new_python(directory: Path) -> Path:
    """Create an empty virtual environment, and return its Python."""
    venv.create(directory, symlinks=True)
    return directory / "bin/python"


def pip_install(python: Path, *arguments: str | Path, code: int = 0) -> Result:
    return run(*PIP, "--python", python, "install", *arguments, code=code)


def site_packages(prefix: Path) -> Path:
    return next(prefix.rglob("site-packages"))


def write(path: Path, text: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def write_script(path: Path, text: str) -> Path:
    write(path, text).chmod(0o755)
    return path
