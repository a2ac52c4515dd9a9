"""poetry lint, Poetry's own options, and the plugin's effect on other commands."""

from __future__ import annotations

import json
import re
import shutil
from pathlib import Path

import pytest

from support import CONFLICT, CONFLICT_MESSAGE, run, site_packages, write

# Poetry rejects this before it runs any command that needs the project.
INVALID = "[tool.poetry.dependencies]\nalpha = 5\n"
WITH_A_NOTE = '[project]\nname = "a"\nversion = "1"\ndependencies = ["beta >= 1"]\n'


@pytest.fixture(autouse=True)
def projects(own_directories: None) -> None:
    write(Path("pyproject.toml"), CONFLICT)
    write(Path("nested/pyproject.toml"), INVALID)
    Path("nested/src").mkdir()


def linted_files(poetry: Path, *arguments: str) -> set[str]:
    report = json.loads(run(poetry, *arguments, code=1).stdout)
    return {finding["file"] for finding in report["findings"]}


@pytest.mark.parametrize(
    ("line", "files"),
    [
        ("lint --format json", {"pyproject.toml"}),
        ("lint --format=json .", {"pyproject.toml", "nested/pyproject.toml"}),
        ("lint --format json --no-skip nested", {"nested/pyproject.toml"}),
        ("lint --format json -- nested", {"nested/pyproject.toml"}),
        ("-C nested lint --format json", {"pyproject.toml"}),
        ("lint --format json --directory=nested/src", {"../pyproject.toml"}),
        ("lint -P nested --format json", {"nested/pyproject.toml"}),
        ("-P nested lint pyproject.toml --format json", {"pyproject.toml"}),
        ("-n lint -vvv --no-cache --format json", {"pyproject.toml"}),
    ],
)
def test_which_files(poetry: Path, line: str, files: set[str]) -> None:
    assert linted_files(poetry, *line.split()) == files


def test_path_that_looks_like_something_else(poetry: Path) -> None:
    for name in ("lint", "-x"):
        write(Path(name, "pyproject.toml"), INVALID)
    arguments = ["-P", "lint", "lint", "--format", "json", "lint", "--", "-x"]
    found = linted_files(poetry, *arguments)
    assert {Path(file).parent.name for file in found} == {"lint", "-x"}


@pytest.mark.parametrize("command", ["lint", "update"])
def test_plugin_and_binary_agree_on_the_flags_with_values(
    poetry: Path, command: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.syspath_prepend(site_packages(poetry.parents[1]))
    from pylint_deps._poetry.arguments import flags_with_values

    binary = poetry.with_name("pylint-deps")
    # The completion script lists the flags independently of the help.
    lines = run(binary, "completion", "fish").stdout.splitlines()
    own = "\n".join(line for line in lines if f"subcommand_from {command}" in line)
    flags = set(re.findall(r" -[ls] (\S+)", own)) - {"help", "h"}
    # A switch would leave the unknown flag to be the error.
    needy = {
        flag
        for flag in flags
        if "needs a value"
        in run(binary, command, f"--{flag}", "--isolated", "--bogus", code=2).stderr
    }
    assert {"format", "output-format"} < needy < flags
    assert flags_with_values(run(binary, command, "--help").stdout) == needy


def test_stdin_and_exit_codes_pass_through(poetry: Path) -> None:
    result = run(poetry, "lint", "-", "--fail-on", "never", stdin=CONFLICT)
    assert "<stdin>" in result.stdout
    assert CONFLICT_MESSAGE in result.stdout
    assert "--output needs a value" in run(poetry, "lint", "--output", code=2).stderr


def test_no_project(poetry: Path) -> None:
    result = run(poetry, "lint", cwd=Path.home(), code=2)
    assert "found no pyproject.toml" in result.stderr


def test_color(poetry: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    assert "\x1b[" in run(poetry, "lint", "--ansi", code=1).stdout
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[" not in run(poetry, "lint", "--no-ansi", code=1).stdout


def test_quiet_hides_notes_but_not_errors(poetry: Path) -> None:
    assert CONFLICT_MESSAGE in run(poetry, "lint", "-q", code=1).stdout
    assert "--bogus" in run(poetry, "lint", "-q", "--bogus", code=2).stderr
    write(Path("pyproject.toml"), WITH_A_NOTE)
    assert "beta" in run(poetry, "lint").stdout
    assert "beta" not in run(poetry, "-q", "lint").stdout


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ("lint --help", ["--fail-on", "--directory"]),
        ("help upgrade", ["--dry-run", "--strategy", '">=1.2,<2"']),
        ("list", ["Reports problems with", "Raises the constraints"]),
    ],
)
def test_help(poetry: Path, line: str, parts: list[str]) -> None:
    text = run(poetry, *line.split()).stdout
    assert [part for part in parts if part not in text] == []


def test_other_commands_load_only_the_entry_point(
    poetry: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("PYTHONVERBOSE", "1")
    log = run(poetry, "about").stderr
    assert "import 'pylint_deps._poetry.plugin'" in log
    assert "import 'pylint_deps._poetry.commands'" not in log


@pytest.mark.parametrize("is_first", [True, False], ids=["before", "after"])
def test_another_plugin_keeps_its_command(
    poetry: Path, is_first: bool, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    # Poetry loads the plugins on the PYTHONPATH first, and those of a project last.
    site = tmp_path / "site" if is_first else Path(".poetry/plugins")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))
    write(site / "rival-1.dist-info/METADATA", "Name: rival\nVersion: 1\n")
    entry_point = "[poetry.application.plugin]\nrival = rival_plugin:Plugin\n"
    write(site / "rival-1.dist-info/entry_points.txt", entry_point)
    assert run(poetry, "upgrade").stdout == "the rival upgrades\n"
    assert CONFLICT_MESSAGE in run(poetry, "lint", code=1).stdout


def test_missing_binary_spares_other_commands(
    poetry: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    shutil.copytree(site_packages(poetry.parents[1]), tmp_path / "copy/of/site")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "copy/of/site"))
    assert "reinstall pylint-deps" in run(poetry, "lint", code=2).stderr
    assert "upgrade" in run(poetry, "list").stdout
