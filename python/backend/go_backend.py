"""A PEP 517 build backend that has tools/release do the work. It needs only Go."""

from __future__ import annotations

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NoReturn


def build_wheel(
    wheel_directory: str,
    config_settings: object = None,
    metadata_directory: str | None = None,
) -> str:
    return _release(wheel_directory, "-local-wheel", _platform_tag())


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    return _release(sdist_directory, "-sdist")


def _platform_tag() -> str:
    """Return a tag that this Python accepts, even if it runs under emulation."""
    if sys.platform == "darwin":
        # sysconfig may name a minor version, which no installer accepts.
        return f"macosx_11_0_{platform.machine()}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform()).lower()


def _release(directory: str, *flags: str) -> str:
    """Build one file in a directory, and return its name."""
    go = shutil.which("go")
    if go is None:
        _fail('"go" is not on the PATH')
    # Settings for the user's own Go work must not apply. Without cgo and with
    # -trimpath, the tool shares its compiled packages with the binary.
    settings = {"GOOS": "", "GOARCH": "", "GOWORK": "off", "CGO_ENABLED": "0"}
    command = [go, "run", "-trimpath", "./tools/release"]
    result = subprocess.run(
        [*command, "-output", directory, *flags],
        env={**os.environ, **settings},
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )
    if result.returncode != 0:
        _fail("the build failed with the messages above")
    return result.stdout.strip()


def _fail(reason: str) -> NoReturn:
    """Name the version of Go, because an old one only says that go.mod is invalid."""
    module = Path("go.mod").read_text(encoding="utf-8")
    version = re.findall(r"^go (\d+\.\d+)", module, re.MULTILINE)[0]
    sys.exit(
        f"error: {reason}.\n"
        f"Building pylint-deps from source needs Go {version} or later "
        "(https://go.dev/doc/install). A wheel installs without Go."
    )
