"""The commands "poetry lint" and "poetry upgrade"."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import ClassVar

from cleo.formatters.formatter import Formatter
from cleo.io.inputs.argv_input import ArgvInput
from cleo.io.io import IO
from poetry.console.commands.command import Command

from pylint_deps import _process, find_binary
from pylint_deps._poetry import host
from pylint_deps._poetry.arguments import (
    Arguments,
    flags_with_values,
    is_flag,
    split,
    without_poetrys,
)


class _BinaryCommand(Command):
    """Passes its arguments to a command of the binary."""

    name: str
    binary_command: ClassVar[str]
    introduction: ClassVar[str]
    has_quiet_flag: ClassVar[bool]

    def flags_for(self, arguments: Arguments) -> list[str]:
        """Return the flags for the binary, given those that the user wrote."""
        raise NotImplementedError

    @property
    def processed_help(self) -> str:
        return Formatter.escape(f"{self.introduction}\n\n{self._binary_help()}")

    def run(self, io: IO) -> int:
        """Skip Poetry's parser, which would reject the binary's flags."""
        self._io = io
        if not hasattr(self.get_application(), "project_directory"):
            return _process.fail("the plugin needs Poetry 2.1 or later")
        try:
            return self._run_binary(self._command_line())
        except (OSError, subprocess.CalledProcessError) as error:
            return _process.fail(error)

    def has_poetry_flag(self, flag: str) -> bool:
        return self.io.input.has_parameter_option(flag, only_params=True)

    def _binary_help(self) -> str:
        command = [str(find_binary()), self.binary_command, "--help"]
        return subprocess.check_output(command, encoding="utf-8").rstrip()

    def _command_line(self) -> list[str]:
        command = [str(find_binary()), self.binary_command]
        assert isinstance(self.io.input, ArgvInput)
        options = self.get_application().definition.options
        tokens = without_poetrys(self.io.input._tokens, self.name, options)
        arguments = split(tokens, flags_with_values(self._binary_help()))
        paths = arguments.paths or [self._manifest()]
        # The flags come last, so that one that lacks its value cannot take a path.
        flags = [*self._color_flags(), *self.flags_for(arguments)]
        return [*command, *map(_not_a_flag, paths), *flags]

    def _color_flags(self) -> list[str]:
        if self.has_poetry_flag("--ansi"):
            return ["--color=always"]
        if self.has_poetry_flag("--no-ansi"):
            return ["--color=never"]
        return []

    def _manifest(self) -> str:
        """Find the project as Poetry does, without loading it: it may be invalid."""
        start = self.get_application().project_directory.resolve()
        for directory in [start, *start.parents]:
            path = directory / "pyproject.toml"
            if path.exists():
                is_near = path.anchor == Path.cwd().anchor
                return os.path.relpath(path) if is_near else str(path)
        raise FileNotFoundError(f"found no pyproject.toml in {start} or above it")

    def _run_binary(self, command: list[str]) -> int:
        environment = host.environment(no_cache=self.has_poetry_flag("--no-cache"))
        if self.has_quiet_flag or not self.io.output.is_quiet():
            return _process.run(command, environment)
        with tempfile.TemporaryFile() as messages:
            code = _process.run(command, environment, stderr=messages)
            if code != 0:
                messages.seek(0)
                sys.stderr.buffer.write(messages.read())
        return code


def _not_a_flag(path: str) -> str:
    return os.path.join(os.curdir, path) if is_flag(path) else path


class LintCommand(_BinaryCommand):
    name = "lint"
    description = "Reports problems with the dependencies in pyproject.toml."
    binary_command = "lint"
    has_quiet_flag = True
    introduction = """\
Takes the arguments of "pylint-deps lint", which are below.
Without a PATH, it checks the current project only."""

    def flags_for(self, arguments: Arguments) -> list[str]:
        added = []
        if self.io.output.is_quiet():
            added.append("-q")
        # Without --resolve there is no cache, and the flag would be an error.
        if self.has_poetry_flag("--no-cache") and arguments.has("resolve"):
            added.append("--no-cache")
        return [*added, *arguments.words]


class UpgradeCommand(_BinaryCommand):
    name = "upgrade"
    description = "Raises the constraints in pyproject.toml and updates the lock file."
    binary_command = "update"
    has_quiet_flag = False
    introduction = """\
Runs "pylint-deps update --write --lock", and takes its arguments, which are below.
With --dry-run, --diff or --check, it only prints the changes.
Without a PATH, it changes the current project only."""

    def flags_for(self, arguments: Arguments) -> list[str]:
        added = []
        if self.has_poetry_flag("--no-cache"):
            added.append("--no-cache")
        if arguments.has("dry-run"):
            return [*added, *arguments.without("dry-run", "write", "lock").words]
        if not arguments.has("diff", "check"):
            added += ["--write", "--lock"]
        return [*added, *arguments.words]
