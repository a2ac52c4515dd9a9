"""poetry upgrade against indexes that need a password."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

from index_server import Index
from support import run, write, write_script

PASSWORD = "sécret:{with} #signs"
MANIFEST = Path("pyproject.toml")
LOCK = Path("poetry.lock")


@contextmanager
def serve(login: str | None = None, certificate: Path | None = None) -> Iterator[Index]:
    with Index(login, certificate) as index:
        try:
            yield index
        finally:
            index.shutdown()


def manifest(index: Index) -> str:
    return f"""\
[tool.poetry]
package-mode = false

[tool.poetry.dependencies]
python = "^3.10"
alpha = "^1.0"

[[tool.poetry.source]]
name = "corp"
url = "{index.url}"
"""


def set_keyring(entries: dict[str, list[str] | str]) -> None:
    write(Path.home() / "keyring.json", json.dumps(entries))


def project_files() -> dict[Path, str]:
    return {path: path.read_text() for path in Path().rglob("*") if path.is_file()}


@pytest.fixture(autouse=True)
def index(
    own_directories: None, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> Iterator[Index]:
    """The project's index. Its login is stored as "poetry config" does it."""
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "fake_keyring.Keyring")
    monkeypatch.setenv("POETRY_CONFIG_DIR", str(Path.home()))
    monkeypatch.setenv("POETRY_VIRTUALENVS_CREATE", "false")
    monkeypatch.setenv("POETRY_VIRTUALENVS_USE_POETRY_PYTHON", "true")
    write(Path.home() / "auth.toml", '[http-basic.corp]\nusername = "me"\n')
    set_keyring({"poetry-repository-corp": ["me", PASSWORD]})
    wrong_poetry = write_script(tmp_path / "bin/poetry", "#!/bin/sh\nexit 9\n")
    monkeypatch.setenv("PATH", str(wrong_poetry.parent), prepend=os.pathsep)
    with serve(f"me:{PASSWORD}") as index:
        write(MANIFEST, manifest(index))
        yield index


def test_writes_and_relocks_with_the_running_poetry(poetry: Path, index: Index) -> None:
    write(Path("poetry/__init__.py"), "raise SystemExit('the project was imported')")
    nested = write(Path("nested/pyproject.toml"), manifest(index))
    run(poetry, "lock")
    assert 'version = "1.0"' in LOCK.read_text()

    result = run(poetry, "upgrade", "-vvv")
    assert 'alpha = "^2.0"' in MANIFEST.read_text()
    assert 'version = "2.0"' in LOCK.read_text()
    run(poetry, "check", "--lock")
    assert nested.read_text() == manifest(index)
    assert 'Running "poetry lock"' in result.stderr
    assert "cret" not in result.stdout + result.stderr


def test_relative_pythonpath_imports_nothing_from_another_project(
    poetry: Path, index: Index, monkeypatch: pytest.MonkeyPatch
) -> None:
    write(Path("other/pyproject.toml"), manifest(index))
    write(Path("other/json.py"), "raise SystemExit('the project was imported')")
    monkeypatch.setenv("PYTHONPATH", os.curdir)
    run(poetry, "-C", "other", "lint", "--resolve")
    run(poetry, "upgrade", "other")


def test_pythonpath_that_poetry_ignores(
    poetry: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    write(Path("json.py"), "raise SystemExit('the project was imported')")
    monkeypatch.setenv("PYTHONPATH", str(Path.cwd()))
    run(poetry.with_name("python"), "-E", poetry, "upgrade")
    assert LOCK.exists()


def test_binary_alone_does_not_read_the_keyring(poetry: Path, index: Index) -> None:
    binary = poetry.with_name("pylint-deps")
    errors = run(binary, "update", "--index-url", index.url, code=2).stderr
    assert "use the Poetry plugin" in errors


def test_other_project_quietly_and_without_caches(poetry: Path) -> None:
    arguments = ("-q", "--no-cache", "-P", Path.cwd(), "--strategy", "widen")
    result = run(poetry, "upgrade", *arguments, cwd=Path.home())
    assert result.stdout + result.stderr == ""
    assert 'alpha = ">=1.0,<3' in MANIFEST.read_text()
    assert LOCK.exists()
    assert not list(Path.home().glob("**/pylint-deps"))
    assert not list(Path.home().glob("**/repositories/corp/*"))


@pytest.mark.parametrize(
    ("line", "code"),
    [("--dry-run .", 0), ("-write --lock=true --dry-run", 0), ("-check", 1)],
)
def test_preview_changes_nothing(poetry: Path, line: str, code: int) -> None:
    before = project_files()
    assert '+alpha = "^2.0"' in run(poetry, "upgrade", *line.split(), code=code).stdout
    assert project_files() == before


def test_quiet_check_says_why_it_fails(poetry: Path, index: Index) -> None:
    write(MANIFEST, manifest(index).replace("^1.0", "^3.0"))
    assert "alpha" in run(poetry, "upgrade", "-q", "--check", code=1).stderr


def test_failed_relock_restores_the_project(poetry: Path, index: Index) -> None:
    run(poetry, "lock")
    before = project_files()
    index.is_open_to_poetry = lambda: False
    errors = run(poetry, "upgrade", "-q", "--no-cache", code=2).stderr
    assert '"poetry lock" failed' in errors
    assert "were restored" in errors
    assert project_files() == before


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_signal_during_the_relock_restores_the_project(
    poetry: Path, index: Index, number: signal.Signals
) -> None:
    is_locking, may_answer = threading.Event(), threading.Event()

    def stall() -> bool:
        is_locking.set()
        return may_answer.wait(60)

    index.is_open_to_poetry = stall
    before = project_files()
    with subprocess.Popen([poetry, "upgrade"]) as process:
        assert is_locking.wait(60)
        assert project_files() != before
        process.send_signal(number)
        code = process.wait(60)
    may_answer.set()
    assert code == 2
    assert project_files() == before


def test_signal_does_not_wait_for_the_keyring(poetry: Path) -> None:
    keyring = Path.home() / "keyring.json"
    keyring.unlink()
    os.mkfifo(keyring)
    # Opening it waits for the reader, which then waits for the content.
    with subprocess.Popen([poetry, "upgrade"]) as process, keyring.open("w"):
        process.terminate()
        assert process.wait(30) == 2


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="needs /proc")
def test_password_is_in_no_command_line_or_environment(
    poetry: Path, index: Index
) -> None:
    seen: set[bytes] = set()

    def look_at_descendants() -> bool:
        pending = [str(process.pid)]
        for pid in pending:
            for children in Path("/proc", pid).glob("task/*/children"):
                pending += children.read_text().split()
            seen.add(Path("/proc", pid, "cmdline").read_bytes())
            seen.add(Path("/proc", pid, "environ").read_bytes())
        return True

    index.is_open_to_poetry = look_at_descendants
    with subprocess.Popen([poetry, "upgrade"]) as process:
        assert process.wait(60) == 0
    assert any(text.endswith(b"\0poetry\0lock\0") for text in seen)
    assert not any(b"#signs" in text for text in seen)


def test_password_goes_only_to_its_own_index(poetry: Path, index: Index) -> None:
    (Path.home() / "auth.toml").unlink()
    set_keyring({index.host: ["me", PASSWORD]})
    with serve() as public:
        # Its source has the same name, but another host.
        write(Path("other/pyproject.toml"), manifest(public))
        second = f'[[tool.poetry.source]]\nname = "public"\nurl = "{public.url}"\n'
        write(MANIFEST, manifest(index) + second)
        run(poetry, "upgrade", ".")
    assert index.logins_seen == {f"me:{PASSWORD}"}
    assert public.logins_seen == {""}
    assert Path("other/poetry.lock").exists()


def test_source_that_is_published_to_on_another_host(poetry: Path) -> None:
    with serve() as uploads:
        settings = f'[repositories.corp]\nurl = "{uploads.url}"\n'
        write(Path.home() / "config.toml", settings)
        preview = run(poetry, "upgrade", "--dry-run")
        assert '+alpha = "^2.0"' in preview.stdout
        assert "without --dry-run" in preview.stderr
    assert not uploads.logins_seen


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (["me", "wrong-secret"], "poetry config http-basic.corp"),
        ("cannot decrypt wrong-secret", 'credentials for the source "corp"'),
    ],
    ids=["wrong password", "broken keyring"],
)
def test_failure_does_not_print_the_password(
    poetry: Path, entry: list[str] | str, message: str
) -> None:
    set_keyring({"poetry-repository-corp": entry})
    before = project_files()
    result = run(poetry, "upgrade", "-vvv", code=2)
    assert message in result.stderr
    assert "wrong-secret" not in result.stdout + result.stderr
    assert project_files() == before


def test_repository_without_a_url_is_named(poetry: Path) -> None:
    write(Path("poetry.toml"), "[repositories.old]\n")
    assert "'old' is missing a url" in run(poetry, "upgrade", code=2).stderr


def test_lint_asks_the_keyring_only_to_resolve(poetry: Path, index: Index) -> None:
    assert "keyring" not in run(poetry, "lint").stderr
    result = run(poetry, "lint", "--resolve", "--no-cache")
    assert "the keyring is asked" in result.stderr
    assert index.logins_seen == {f"me:{PASSWORD}"}


def test_certificates(poetry: Path) -> None:
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key -out cert"
    run("openssl", *request.split(), "-addext", "subjectAltName=IP:127.0.0.1")
    both = write(Path("both.pem"), Path("cert").read_text() + Path("key").read_text())
    with serve(f"me:{PASSWORD}", both) as index:
        write(MANIFEST, manifest(index))
        assert "certificates.corp.cert" in run(poetry, "upgrade", code=2).stderr
        settings = '[certificates.corp]\ncert = "cert"\nclient-cert = "both.pem"\n'
        write(Path("poetry.toml"), settings)
        run(poetry, "upgrade", "-P", Path.cwd(), cwd=Path.home())
    assert 'version = "2.0"' in LOCK.read_text()
