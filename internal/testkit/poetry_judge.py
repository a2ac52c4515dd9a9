"""Runs Poetry's own `check` and `lock` in many projects.

The argument is the URL of an index on loopback, which gets every request. Each line
of input names a folder, and is answered by a line of JSON: see PoetryResult.
"""

import contextlib
import gc
import hashlib
import json
import os
import signal
import sys
import tempfile
from email import message_from_string
from pathlib import Path
from typing import NotRequired, TypedDict
from unittest.mock import patch
from urllib.parse import urlsplit

from cleo.io.inputs.argv_input import ArgvInput
from cleo.io.outputs.buffered_output import BufferedOutput
from poetry.console.application import Application
from poetry.core.factory import Factory
from poetry.core.masonry.api import prepare_metadata_for_build_wheel
from poetry.core.masonry.builders.builder import Builder
from poetry.core.packages.dependency import Dependency
from poetry.core.packages.package import Package
from poetry.core.packages.url_dependency import URLDependency
from poetry.core.packages.utils.utils import create_nested_marker
from poetry.core.packages.vcs_dependency import VCSDependency
from poetry.core.version.markers import parse_marker
from poetry.inspection.info import PackageInfo
from poetry.puzzle.provider import Provider
from poetry.utils.env import EnvManager, SystemEnv
from requests import PreparedRequest, Response
from requests.adapters import HTTPAdapter

PATIENCE_SECONDS = 60
FIRST_PROJECT = """
[project]
name = "first"
version = "1"
dependencies = ["alpha>=1; os_name == 'nt'"]
"""


class NoVerdict(BaseException):
    """Poetry needs what cannot be had here. None of its handlers catches this."""


class Wheel(TypedDict):
    requires_dist: list[str]
    provides_extra: list[str]
    installs: dict[str, list[str]]


class Answer(TypedDict):
    check_error: str
    lock_error: str
    wheel_error: NotRequired[str]
    wheel: NotRequired[Wheel]


def send_requests_to(index: str) -> None:
    """Redirects below Poetry, so that manifests and locks keep their URLs."""
    send = HTTPAdapter.send

    def send_to_index(
        adapter: HTTPAdapter, request: PreparedRequest, *_: object, **__: object
    ) -> Response:
        local = request.copy()
        local.url = index + urlsplit(request.url or "").path
        response = send(adapter, local, stream=True)
        response.url = request.url or ""
        response.request = request
        return response

    patch.object(HTTPAdapter, "send", send_to_index).start()


def stand_in(dependency: Dependency) -> Package:
    """Returns what a repository or a source archive is taken to hold."""
    # Poetry takes two references to one commit as the same source.
    commit = hashlib.sha1(str(dependency.source_reference).encode()).hexdigest()
    return Package(
        dependency.name,
        "1.0",
        source_type=dependency.source_type,
        source_url=dependency.source_url,
        source_reference=dependency.source_reference,
        source_resolved_reference=commit if dependency.is_vcs() else None,
        source_subdirectory=dependency.source_subdirectory,
    )


def replace_remote_sources() -> None:
    search_for_url = Provider._search_for_url

    def clone(_provider: Provider, dependency: VCSDependency) -> Package:
        # A host without a domain has no repository. Poetry can cut an address down to one, as in "ssh://g/it".
        host = urlsplit(dependency.source_url or "").hostname
        if host and "." not in host:
            raise RuntimeError(f"Failed to clone {dependency.source_url}")
        return stand_in(dependency)

    def download(provider: Provider, dependency: URLDependency) -> Package:
        if urlsplit(dependency.url).path.endswith(".whl"):
            return search_for_url(provider, dependency)
        return stand_in(dependency)

    patch.object(Provider, "_search_for_vcs", clone).start()
    patch.object(Provider, "_search_for_url", download).start()


def build_metadata(folder: Path) -> PackageInfo | None:
    """Builds with the installed poetry-core, because the index has no back ends."""
    manifest = folder / "pyproject.toml"
    if not manifest.exists() or "poetry.core.masonry" not in manifest.read_text():
        raise NoVerdict(f"{folder} needs another build back end")
    with tempfile.TemporaryDirectory() as output, contextlib.chdir(folder):
        prepare_metadata_for_build_wheel(output)
        return PackageInfo.from_metadata_directory(Path(output))


def describe(error: Exception) -> str:
    return f"{type(error).__name__}: {error}"


def run(command: str) -> str:
    """Runs a command of Poetry's in the current folder, and returns its error or ""."""
    application = Application()
    application.auto_exits(False)
    application.catch_exceptions(False)
    arguments = ArgvInput(["poetry", command, "--no-cache", "--no-plugins"])
    output = BufferedOutput()
    try:
        status = application.run(arguments, output, output)
    except Exception as error:  # noqa: BLE001 - Poetry fails with errors of any type
        return describe(error)
    if status == 0:
        return ""
    errors, _, _warnings = output.fetch().partition("\nWarning:")
    return errors or f"exit status {status}"


def read_wheel() -> Wheel:
    poetry = Factory().create_poetry(Path.cwd(), with_groups=False)
    metadata = message_from_string(Builder(poetry).get_metadata_content())
    requirements = metadata.get_all("Requires-Dist", [])
    extras = metadata.get_all("Provides-Extra", [])
    pythons = create_nested_marker("python_version", poetry.package.python_constraint)
    installs: dict[str, set[str]] = {extra: set() for extra in ["", *extras]}
    for requirement in requirements:
        dependency = Dependency.create_from_pep_508(requirement)
        _, _, marker = requirement.partition(" ; ")
        where = parse_marker(marker).intersect(parse_marker(pythons))
        for extra, names in installs.items():
            if where.validate({"extra": extra}):
                names.add(dependency.name)
    return {
        "requires_dist": requirements,
        "provides_extra": extras,
        "installs": {extra: sorted(names) for extra, names in installs.items()},
    }


def judge(folder: str) -> Answer:
    with contextlib.chdir(folder), contextlib.redirect_stdout(sys.stderr):
        answer: Answer = {"check_error": run("check"), "lock_error": run("lock")}
        try:
            answer["wheel"] = read_wheel()
        except Exception as error:  # noqa: BLE001 - as in run
            answer["wheel_error"] = describe(error)
        return answer


def reply(answer: object) -> None:
    print(json.dumps(answer), flush=True)


def judge_in_child(folder: str) -> None:
    """Forks, because Poetry keeps objects in caches and changes them."""
    child = os.fork()
    if child == 0:
        signal.alarm(PATIENCE_SECONDS)
        try:
            reply(judge(folder))
        except NoVerdict as reason:
            reply({"no_verdict": str(reason)})
        os._exit(0)
    _, status = os.waitpid(child, 0)
    if status != 0:
        reply({"no_verdict": f"Poetry hung or crashed, with wait status {status}"})


def main() -> None:
    send_requests_to(sys.argv[1])
    replace_remote_sources()
    patch("poetry.inspection.info.get_pep517_metadata", build_metadata).start()
    # A lock does not depend on the interpreter, so the project need not support it.
    environment = SystemEnv(Path(sys.prefix))
    patch.object(EnvManager, "create_venv", return_value=environment).start()

    # The children inherit all that a first project makes Poetry import and compile.
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pyproject.toml").write_text(FIRST_PROJECT)
        if error := judge(folder)["lock_error"]:
            sys.exit(error)
    gc.freeze()
    for line in sys.stdin:
        judge_in_child(line.removesuffix("\n"))


if __name__ == "__main__":
    main()
