"""The script through which the binary reaches the Poetry that started it.

    bridge.py IMPORT_PATH poetry ARGUMENT...   runs Poetry
    bridge.py IMPORT_PATH access               answers one query of poetryhost.Host.Ask

Poetry's launcher may have extended the import path, so Poetry is imported
only once that is the same again.
"""

from __future__ import annotations

import json
import os
import sys
from pathlib import Path
from typing import TypedDict


class _Source(TypedDict):
    name: str
    url: str


class _Query(_Source):
    sources: list[_Source]
    local_settings: str


def _access(query: _Query) -> dict[str, str | bool]:
    """Look up a source as Poetry does, without loading a project it may reject."""
    from poetry.config.config import Config
    from poetry.toml.file import TOMLFile
    from poetry.utils.authenticator import Authenticator

    config = Config.create()
    if query["local_settings"]:
        config.merge(TOMLFile(Path(query["local_settings"])).read())
    configured = config.get("repositories", {})
    repositories = {
        source["name"]: {"url": source["url"]}
        for source in query["sources"]
        if source["url"] and source["name"] not in configured
    }
    config.merge({"repositories": repositories})

    authenticator = Authenticator(config, disable_cache=True)
    authenticator.add_repository(query["name"], query["url"])
    credentials = authenticator.get_credentials_for_url(query["url"])
    certificates = authenticator.get_certs_for_url(query["url"])
    return {
        "username": credentials.username or "",
        "password": credentials.password or "",
        "ca_bundle": str(certificates.cert or ""),
        "client_cert": str(certificates.client_cert or ""),
        "skip_verify": not certificates.verify,
    }


def _describe(error: BaseException) -> str:
    from poetry.exceptions import PoetryError

    if type(error) is PoetryError:  # a repository without a URL
        return str(error).rstrip(".")
    # The message is left out, because a keyring's may quote a password.
    return f"it failed with {type(error).__name__}"


def _answer_query() -> int:
    query = json.load(sys.stdin.buffer)
    # What a keyring prints must not end up in the answer.
    with os.fdopen(os.dup(sys.stdout.fileno()), "w") as pipe:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        try:
            answer = _access(query)
        except (Exception, KeyboardInterrupt) as error:  # noqa: BLE001
            answer = {"failure": _describe(error)}
        json.dump(answer, pipe)
    return 0


def _run_poetry(arguments: list[str]) -> int:
    from poetry.console.application import main

    sys.argv = ["poetry", *arguments]
    return main()


def _main(import_path: str, task: str, *arguments: str) -> int:
    sys.path[:] = import_path.split(os.pathsep)
    return _answer_query() if task == "access" else _run_poetry(list(arguments))


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
