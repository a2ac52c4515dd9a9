from __future__ import annotations

import json
import os
import signal
import sysconfig
from collections.abc import Iterator
from pathlib import Path

import pytest

from support import ROOT, new_python, pip_install, run, site_packages, write_script

_PREFIXES = ("PIP_", "UV_", "POETRY_", "XDG_", "GIT_", "PYTHON", "CONDA_")
_SUFFIXES = ("_PROXY", "_COLOR", "_CA_BUNDLE", "VIRTUAL_ENV", "NETRC")


@pytest.fixture(scope="session", autouse=True)
def offline(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """Keep every tool from the registries and from the user's settings."""
    go_caches = json.loads(run("go", "env", "-json", "GOCACHE", "GOMODCACHE").stdout)
    settings = {
        **go_caches,
        "HOME": str(tmp_path_factory.mktemp("home")),
        "GOPROXY": "off",
        "PIP_CONFIG_FILE": os.devnull,
        "PIP_NO_INDEX": "1",
        "PIP_DISABLE_PIP_VERSION_CHECK": "1",
        "UV_NO_CONFIG": "1",
        "UV_OFFLINE": "1",
        "UV_PYTHON": str(new_python(tmp_path_factory.mktemp("python"))),
    }
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(_PREFIXES) or name.upper().endswith(_SUFFIXES):
                patch.delenv(name)
        for name, value in settings.items():
            patch.setenv(name, value)
        yield


@pytest.fixture(scope="session", autouse=True)
def default_signals() -> None:
    """Under nohup or in the background, children would inherit ignored signals."""
    for number in (signal.SIGHUP, signal.SIGINT):
        if signal.getsignal(number) == signal.SIG_IGN:
            signal.signal(number, lambda *_: None)


@pytest.fixture(autouse=True)
def own_directories(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Give each test an empty home and an empty working directory."""
    for name in ("home", "work"):
        (tmp_path / name).mkdir()
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path / "work")


@pytest.fixture(scope="session")
def wheel(offline: None, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """This machine's wheel, as a release has it."""
    directory = tmp_path_factory.mktemp("dist")
    target = "/".join(run("go", "env", "GOOS", "GOARCH").stdout.split())
    flags = ("-target", target, "-output", directory)
    run("go", "run", "./tools/release", *flags, cwd=ROOT)
    return next(directory.glob("*.whl"))


@pytest.fixture(scope="session")
def poetry(wheel: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """The real Poetry with the plugin, in an environment that is not on the PATH.

    Poetry's own files are those next to pytest. The launcher adds them to the
    import path, as those of Nix do, so a plain "python -m poetry" would fail.
    """
    directory = tmp_path_factory.mktemp("poetry")
    python = new_python(directory)
    pip_install(python, wheel)
    doubles = Path(__file__).with_name("doubles")
    (site_packages(directory) / "doubles.pth").write_text(f"{doubles}\n")
    launcher = f"""#!{python}
import site, sys
site.addsitedir({sysconfig.get_path("purelib")!r})
from poetry.console.application import main
sys.exit(main())
"""
    return write_script(directory / "bin/poetry", launcher)
