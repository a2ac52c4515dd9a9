"""Another plugin that has a command named "upgrade"."""

from poetry.console.commands.command import Command
from poetry.plugins.application_plugin import ApplicationPlugin


class Upgrade(Command):
    name = "upgrade"

    def handle(self) -> int:
        self.line("the rival upgrades")
        return 0


class Plugin(ApplicationPlugin):
    @property
    def commands(self) -> list[type[Command]]:
        return [Upgrade]
