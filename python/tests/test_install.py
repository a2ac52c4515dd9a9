"""pip, "uv tool install" and uvx, from the wheel and from source."""

from __future__ import annotations

import os
import shutil
from pathlib import Path

import pytest

from support import (
    CONFLICT,
    CONFLICT_MESSAGE,
    ROOT,
    new_python,
    pip_install,
    run,
    write,
    write_script,
)


@pytest.fixture(scope="session")
def git_url(tmp_path_factory: pytest.TempPathFactory) -> str:
    """A repository with the working tree, so that uncommitted changes count."""
    directory = tmp_path_factory.mktemp("repository")
    listing = run("git", "ls-files", "-z", "-co", "--exclude-standard", cwd=ROOT)
    for name in listing.stdout.split("\0"):
        if (ROOT / name).is_file():
            (directory / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, directory / name)
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.com")
    run(*git, "init", cwd=directory)
    run(*git, "add", "--all", cwd=directory)
    run(*git, "commit", "--message", "Copy", cwd=directory)
    return f"git+{directory.as_uri()}"


@pytest.fixture(params=["wheel", "git_url"])
def source(request: pytest.FixtureRequest) -> str:
    return str(request.getfixturevalue(request.param))


def assert_lints(*program: str | Path) -> None:
    write(Path("pyproject.toml"), CONFLICT)
    assert CONFLICT_MESSAGE in run(*program, "lint", code=1).stdout


def test_pip_install(source: str, tmp_path: Path) -> None:
    python = new_python(tmp_path / "env")
    pip_install(python, source)
    assert_lints(python.with_name("pylint-deps"))
    assert_lints(python, "-m", "pylint_deps")


def test_uv_tool_install(source: str) -> None:
    run("uv", "tool", "install", source)
    assert_lints(Path.home() / ".local/bin/pylint-deps")
    tools = Path(run("uv", "tool", "dir").stdout.strip())
    assert_lints(tools / "pylint-deps/bin/python", "-m", "pylint_deps")


def test_uvx(source: str) -> None:
    assert_lints("uvx", "--from", source, "pylint-deps")
    assert_lints("uvx", "--from", source, "python", "-m", "pylint_deps")


def test_sdist_builds_a_wheel_with_the_binarys_version(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("GOOS", "plan9")  # left over from the user's own work
    run("uv", "build", "--sdist", "--out-dir", tmp_path, ROOT)
    sdist = next(tmp_path.glob("*.tar.gz"))
    python = new_python(tmp_path / "env")
    pip_install(python, sdist)
    version = run(python, "-m", "pylint_deps", "--version").stdout.split()[-1]
    assert sdist.name == f"pylint_deps-{version}.tar.gz"


@pytest.mark.parametrize(
    ("go", "message"),
    [
        (None, '"go" is not on the PATH'),
        ("#!/bin/sh\necho 'go: too old' >&2\nexit 1\n", "go: too old"),
    ],
    ids=["missing", "failing"],
)
def test_build_without_a_working_go_says_why(
    go: str | None, message: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    python = new_python(tmp_path / "env")
    if go:
        write_script(python.with_name("go"), go)
    monkeypatch.setenv("PATH", os.fspath(python.parent))
    errors = pip_install(python, ROOT, code=1).stderr
    assert message in errors
    assert "from source needs Go 1." in errors
    assert "Traceback" not in errors
