"""The entry point. Every Poetry command loads it, so it imports almost nothing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from poetry.console.command_loader import CommandLoader
from poetry.plugins.application_plugin import ApplicationPlugin

if TYPE_CHECKING:
    from cleo.commands.command import Command
    from poetry.console.application import Application

_NAMES = ("lint", "upgrade")


class Plugin(ApplicationPlugin):
    def activate(self, application: Application) -> None:
        application.set_command_loader(_Loader(application.command_loader))


class _Loader(CommandLoader):
    """Adds our commands under the names that no other plugin takes.

    If two plugins register one name, every command of Poetry fails.
    """

    def __init__(self, original: CommandLoader) -> None:
        # Other plugins keep using the original's table, some of them directly.
        vars(self).update(vars(original))

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*super().names, *_NAMES]))

    def has(self, name: str) -> bool:
        return super().has(name) or name in _NAMES

    def get(self, name: str) -> Command:
        if super().has(name) or name not in _NAMES:
            return super().get(name)

        from pylint_deps._poetry.commands import LintCommand, UpgradeCommand

        return LintCommand() if name == LintCommand.name else UpgradeCommand()
