"""A keyring backend with the entries of ~/keyring.json: {SERVICE: [USER, PASSWORD]}."""

from __future__ import annotations

import json
from pathlib import Path

from keyring.backend import KeyringBackend
from keyring.credentials import SimpleCredential


class Keyring(KeyringBackend):
    priority = 1

    def get_credential(
        self, service: str, username: str | None
    ) -> SimpleCredential | None:
        print("the keyring is asked")  # real backends print, too
        entry = json.loads((Path.home() / "keyring.json").read_text()).get(service)
        if isinstance(entry, str):
            raise OSError(entry)
        if entry is None or username not in (None, entry[0]):
            return None
        return SimpleCredential(*entry)

    def get_password(self, service: str, username: str) -> str | None:
        credential = self.get_credential(service, username)
        return credential.password if credential else None

    def set_password(self, service: str, username: str, password: str) -> None:
        raise PermissionError("the plugin must only read the keyring")
