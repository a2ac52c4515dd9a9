"""Takes a command line of Poetry apart."""

from __future__ import annotations

import subprocess
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from cleo.io.inputs.option import Option


@dataclass
class Arguments:
    """What is left once Poetry has taken its options."""

    flags: list[str] = field(default_factory=list)
    """The flags, each followed by its value if that is a separate argument."""
    paths: list[str] = field(default_factory=list)
    own_switches: list[str] = field(default_factory=list)
    """The flags that only the plugin knows."""

    def has(self, *names: str) -> bool:
        return self.flags_except(*names) != self.flags

    def flags_except(self, *names: str) -> list[str]:
        return [flag for flag in self.flags if flag.partition("=")[0] not in names]


def without_poetrys(
    tokens: Iterable[str], command_name: str, options: Iterable[Option]
) -> list[str]:
    """Remove Poetry's own options and the command's name.

    Poetry has moved those options to the front, under their long names.
    It leaves only its higher levels of verbosity where they were.
    """
    by_name = {f"--{option.name}": option for option in options}
    rest = list(tokens)
    while rest[0] in by_name:
        count = 1 if by_name[rest[0]].is_flag() else 2
        del rest[:count]
    rest.remove(command_name)
    return [token for token in rest if token not in ("-vv", "-vvv")]


def split(
    command: list[str], tokens: Iterable[str], own_switches: Container[str]
) -> Arguments:
    """Tell the flags of one of the binary's commands from its paths."""
    arguments = Arguments()
    rest = list(tokens)
    while rest:
        token = rest.pop(0)
        if token == "--":
            arguments.paths += rest
            break
        if not is_flag(token):
            arguments.paths.append(token)
        elif token in own_switches:
            arguments.own_switches.append(token)
        elif rest and not is_flag(rest[0]) and _needs_value(command, token):
            arguments.flags += [token, rest.pop(0)]
        else:
            arguments.flags.append(token)
    return arguments


def is_flag(token: str) -> bool:
    return token.startswith("-") and token != "-"


def _needs_value(command: list[str], flag: str) -> bool:
    """Ask the binary, so that its flags are not listed a second time here.

    It prints its help unless the flag takes "--help" as a value. Then the
    unknown flag stops it before it does anything.
    """
    probe = [*command, flag, "--help", "--no-such-flag"]
    return subprocess.run(probe, capture_output=True, check=False).returncode != 0
