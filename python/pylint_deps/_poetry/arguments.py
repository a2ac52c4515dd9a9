"""Takes a command line of Poetry apart."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable
from dataclasses import dataclass, field

from cleo.io.inputs.option import Option

# A line of the binary's help, such as "  --output, -o FILE   write the report".
_FLAG_WITH_VALUE = re.compile(r"^  (-[\w-]+(?:, -[\w-]+)*) [A-Z]", re.MULTILINE)


@dataclass
class Flag:
    name: str
    """Without dashes, because the binary takes any number of them."""
    words: list[str]
    """The flag as written, and its value if that is a separate argument."""


@dataclass
class Arguments:
    """What is left once Poetry has taken its options."""

    flags: list[Flag] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)

    @property
    def words(self) -> list[str]:
        """The flags and their values."""
        return [word for flag in self.flags for word in flag.words]

    def has(self, *names: str) -> bool:
        return any(flag.name in names for flag in self.flags)

    def without(self, *names: str) -> Arguments:
        kept = [flag for flag in self.flags if flag.name not in names]
        return Arguments(kept, self.paths)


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


def flags_with_values(help_text: str) -> set[str]:
    """Read the binary's help, so that its flags are not listed a second time here."""
    lists = _FLAG_WITH_VALUE.findall(help_text)
    return {flag.lstrip("-") for flags in lists for flag in flags.split(", ")}


def split(tokens: Iterable[str], with_values: Container[str]) -> Arguments:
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
            continue
        name, equals, _ = token.lstrip("-").partition("=")
        words = [token]
        # A flag is never a value, so that --dry-run cannot be lost.
        if name in with_values and not equals and rest and not is_flag(rest[0]):
            words.append(rest.pop(0))
        arguments.flags.append(Flag(name, words))
    return arguments


def is_flag(token: str) -> bool:
    return token.startswith("-") and token != "-"
