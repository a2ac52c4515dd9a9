"""python -m pylint_deps, and find_binary."""

from __future__ import annotations

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from support import (
    CONFLICT,
    CONFLICT_MESSAGE,
    new_python,
    pip_install,
    run,
    site_packages,
    write_script,
)

MODULE = ("-m", "pylint_deps")


@pytest.fixture(scope="module")
def python(wheel: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    python = new_python(tmp_path_factory.mktemp("env"))
    pip_install(python, wheel)
    return python


def found_by(*python: str | Path) -> Path:
    script = "import pylint_deps; print(pylint_deps.find_binary())"
    return Path(run(*python, "-c", script).stdout.strip())


def test_stdin_and_exit_codes_pass_through(python: Path) -> None:
    result = run(python, *MODULE, "lint", "-", stdin=CONFLICT, code=1)
    assert CONFLICT_MESSAGE in result.stdout
    run(python, *MODULE, "lint", "--fail-on", "never", "-", stdin=CONFLICT)
    assert "--bogus" in run(python, *MODULE, "lint", "--bogus", code=2).stderr


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signal_reaches_the_binary(python: Path, number: signal.Signals) -> None:
    pipe = subprocess.PIPE
    command = (python, *MODULE, "lint", "-")
    with subprocess.Popen(command, stdin=pipe, stderr=pipe) as process:
        assert process.stdin
        assert process.stderr
        # This is more than a pipe holds, so the binary is reading when it returns.
        process.stdin.write(b"\n" * (1 << 20))
        process.stdin.flush()
        process.send_signal(number)
        assert process.wait(timeout=60) == -number
        assert process.stderr.read() == b""


def test_virtual_environment(python: Path) -> None:
    assert found_by(python) == python.with_name("pylint-deps")


def test_user_installation(wheel: Path) -> None:
    run(sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", "env")
    python = Path("env/bin/python").absolute()
    pip_install(python, "--user", "--ignore-installed", wheel)
    found = found_by(python)
    assert found.is_relative_to(Path.home())
    assert found.parent.name == "bin"


@pytest.mark.parametrize("installer", ["pip", "uv"])
@pytest.mark.parametrize("flag", ["--target", "--prefix"])
def test_other_directory_wins_over_the_environment(
    installer: str,
    flag: str,
    python: Path,
    wheel: Path,
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
) -> None:
    directory = tmp_path / "a/b"
    # After --target, pip's RECORD points here.
    write_script(tmp_path / "bin/pylint-deps", "")
    if installer == "pip":
        pip_install(new_python(tmp_path / "env"), flag, directory, wheel)
    else:
        run("uv", "pip", "install", flag, directory, wheel)
    site = directory if flag == "--target" else site_packages(directory)
    monkeypatch.setenv("PYTHONPATH", str(site))
    assert found_by(python) == directory / "bin/pylint-deps"


def test_layer_over_another_environment(wheel: Path) -> None:
    found = found_by("uv", "run", "--no-project", "--with", wheel, "python")
    assert "pylint-deps" in run(found, "--version").stdout


def test_incomplete_installations(wheel: Path, tmp_path: Path) -> None:
    python = new_python(tmp_path / "env")
    pip_install(python, wheel)
    binary = python.with_name("pylint-deps")
    shutil.rmtree(next(site_packages(tmp_path / "env").glob("*.dist-info")))
    assert found_by(python) == binary

    binary.unlink()
    errors = run(python, *MODULE, code=2).stderr
    assert errors.startswith("pylint-deps: the binary that belongs to")
    assert errors.endswith("is missing; reinstall pylint-deps\n")
