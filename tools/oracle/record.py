"""Asks Poetry, uv and packaging again, and rewrites their answers in testdata/oracle.

Run it with the Python that Poetry is installed in, and with uv on the PATH.
It needs no network: the only packages are empty wheels that it writes itself.
"""

import argparse
import json
import multiprocessing
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import inputs
from cleo.io.null_io import NullIO
from packaging.markers import Marker
from packaging.requirements import Requirement
from poetry.core.constraints.version import Version, parse_constraint
from poetry.core.factory import Factory
from poetry.core.packages.dependency import Dependency
from poetry.core.packages.package import Package
from poetry.core.packages.project_package import ProjectPackage
from poetry.core.version.markers import parse_marker
from poetry.puzzle.solver import Solver
from poetry.repositories import Repository, RepositoryPool

Row = dict[str, str | bool]
Environment = Mapping[str, str]

ORACLE = Path(__file__).parents[2] / "testdata" / "oracle"
REJECTS = "rejects"
FAILS = "fails"  # the tool accepts the text, but raises an exception when it evaluates the marker


def bits(answers: Iterable[bool]) -> str:
    return "".join("1" if answer else "0" for answer in answers)


def read_rows(name: str) -> list[Row]:
    return [json.loads(line) for line in (ORACLE / name).read_text().splitlines()]


def write_rows(name: str, rows: Iterable[Row]) -> None:
    text = "".join(json.dumps(row) + "\n" for row in rows)
    (ORACLE / name).write_text(text)


def ask_constraint(text: str, versions: list[Version]) -> Row:
    try:
        constraint = parse_constraint(text)
    except ValueError:
        return {"constraint": text, "invalid": True}
    return {"constraint": text, "allows": bits(map(constraint.allows, versions))}


def ask_marker(text: str, environments: list[Environment]) -> Row:
    row: Row = {"marker": text, "holds": bits(map(Marker(text).evaluate, environments))}
    try:
        parse_marker(text)
    except ValueError:
        row["poetry_rejects"] = True
    return row


def ask_python_key(text: str, environments: list[Environment]) -> Row:
    marker = Factory.create_dependency("alpha", {"version": "*", "python": text}).marker
    return {"python": text, "holds": bits(map(marker.validate, environments))}


def evaluate(
    holds: Callable[[Environment], bool], environments: list[Environment]
) -> str:
    try:
        return bits(map(holds, environments))
    except Exception:  # noqa: BLE001 - any exception is the answer
        return FAILS


def ask_packaging(text: str, environments: list[Environment]) -> str:
    try:
        marker = Requirement(text).marker
    except ValueError:
        return REJECTS
    return evaluate(lambda env: marker is None or marker.evaluate(env), environments)


def ask_poetry(text: str, environments: list[Environment]) -> str:
    """Solves a project with the one requirement, and evaluates the marker that would be locked."""
    project = ProjectPackage("demo", "1")
    project.python_versions = ">=3.8"
    pool = RepositoryPool([Repository("empty-wheels", [Package("alpha", "1")])])
    try:
        project.add_dependency(Dependency.create_from_pep_508(text))
        solved = Solver(project, pool, [], [], NullIO()).solve().get_solved_packages()
        locked = [str(info.get_marker(info.groups)) for info in solved.values()]
    except Exception:  # noqa: BLE001 - any exception is the answer
        return REJECTS
    return evaluate(
        lambda env: any(parse_marker(m).validate(env) for m in locked), environments
    )


class UV:
    """Runs uv in a folder that has a wheel for each requirement."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        isolated = [
            "--offline",
            "--no-index",
            "--no-config",
            "--cache-dir",
            "cache",
            "--python",
            sys.executable,
        ]
        command = ["uv", *arguments, *isolated, "--find-links", "."]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False
        )

    def write_wheel(self, name: str, headers: Iterable[str] = ()) -> None:
        metadata = ["Metadata-Version: 2.1", f"Name: {name}", "Version: 1", *headers]
        with zipfile.ZipFile(self.folder / f"{name}-1-py3-none-any.whl", "w") as wheel:
            wheel.writestr(f"{name}-1.dist-info/METADATA", "\n".join(metadata) + "\n")

    def locks(self, text: str) -> bool:
        (self.folder / "uv.lock").unlink(missing_ok=True)
        (self.folder / "pyproject.toml").write_text(
            f'[project]\nname = "demo"\nversion = "1"\nrequires-python = ">=3.8"\ndependencies = [{json.dumps(text)}]\n'
        )
        return self.run("lock").returncode == 0

    def installed(self, env: Environment) -> set[str]:
        """Returns the packages that the wheel "all" brings in."""
        (self.folder / "requirements.in").write_text(f"all[{env['extra']}]\n")
        target = [
            "--python-version",
            env["python_full_version"],
            "--python-platform",
            env["uv_platform"],
        ]
        result = self.run("pip", "compile", "requirements.in", *target)
        result.check_returncode()
        return set(re.findall(r"^(\w+)==", result.stdout, re.MULTILINE))

    def ask(self, texts: list[str], environments: list[Environment]) -> list[str]:
        self.write_wheel("alpha")
        accepted = {f"p{i}": text for i, text in enumerate(texts) if self.locks(text)}
        headers = [f"Provides-Extra: {inputs.EXTRA}"]
        for name, text in accepted.items():
            self.write_wheel(name)
            _, separator, marker = text.partition(";")
            one_line = re.sub(r"[^\S ]", " ", marker)
            headers.append(f"Requires-Dist: {name}{separator}{one_line}")
        self.write_wheel("all", headers)
        installs = [self.installed(env) for env in environments]
        names = (f"p{i}" for i in range(len(texts)))
        return [
            bits(name in each for each in installs) if name in accepted else REJECTS
            for name in names
        ]


def record_requirements(seed: int, environments: list[Environment]) -> None:
    texts = inputs.requirements(seed)
    # Poetry caches markers by a key that confuses 'a' in x with x in 'a', so each question gets its own process.
    # This first question builds the parsers once for all of them.
    ask_poetry("alpha; os_name == 'nt'", environments)
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        from_poetry = pool.starmap(
            ask_poetry, [(text, environments) for text in texts], chunksize=1
        )
    with tempfile.TemporaryDirectory() as folder:
        from_uv = UV(Path(folder)).ask(texts, environments)
    rows: list[Row] = [
        {
            "requirement": text,
            "poetry": poetry,
            "uv": uv,
            "packaging": ask_packaging(text, environments),
        }
        for text, poetry, uv in zip(texts, from_poetry, from_uv, strict=True)
    ]
    write_rows("requirements.jsonl", rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--seed", type=int, default=1, help="for the generated requirements"
    )
    seed = parser.parse_args().seed

    probes = json.loads((ORACLE / "probes.json").read_text())
    versions = [Version.parse(text) for text in probes["versions"]]
    environments = probes["environments"]
    constraints = [
        ask_constraint(str(row["constraint"]), versions)
        for row in read_rows("constraints.jsonl")
    ]
    write_rows("constraints.jsonl", constraints)
    markers = [
        ask_marker(str(row["marker"]), environments)
        for row in read_rows("markers.jsonl")
    ]
    write_rows("markers.jsonl", markers)
    keys = [
        ask_python_key(str(row["python"]), environments)
        for row in read_rows("python-keys.jsonl")
    ]
    write_rows("python-keys.jsonl", keys)
    record_requirements(seed, probes["machines"])


if __name__ == "__main__":
    main()
