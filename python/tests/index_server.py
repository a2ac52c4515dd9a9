"""A package index on loopback, with the releases 1.0 and 2.0 of every package."""

from __future__ import annotations

import base64
import hashlib
import io
import ssl
import sys
import threading
import traceback
import zipfile
from collections.abc import Callable
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path


class Index(ThreadingHTTPServer):
    def __init__(self, login: str | None, certificate: Path | None) -> None:
        """Demand a login, as USER:PASSWORD, and a certificate from each client."""
        super().__init__(("127.0.0.1", 0), _Handler)
        self.login = login
        self.logins_seen: set[str] = set()
        self.is_open_to_poetry: Callable[[], bool] = lambda: True
        self.host = f"127.0.0.1:{self.server_port}"
        self.url = f"{'https' if certificate else 'http'}://{self.host}/simple"
        if certificate:
            context = ssl.create_default_context(
                ssl.Purpose.CLIENT_AUTH, cafile=certificate
            )
            context.load_cert_chain(certificate)
            context.verify_mode = ssl.CERT_REQUIRED
            self.socket = context.wrap_socket(self.socket, server_side=True)
        threading.Thread(target=self.serve_forever, args=[0.01]).start()

    def handle_error(self, request: object, client_address: object) -> None:
        """Ignore a client that a test has interrupted."""
        if not isinstance(sys.exc_info()[1], ConnectionError):
            traceback.print_exc()


class _Handler(BaseHTTPRequestHandler):
    server: Index

    def do_GET(self) -> None:
        encoded = self.headers.get("Authorization", "").removeprefix("Basic ")
        login = base64.b64decode(encoded).decode("latin-1")  # as Poetry encodes it
        self.server.logins_seen.add(login)
        is_poetry = self.headers.get("User-Agent", "").startswith("poetry")
        name = self.path.rstrip("/").rpartition("/")[2]
        if self.server.login not in (None, login):
            self.send_error(HTTPStatus.UNAUTHORIZED)
        elif is_poetry and not self.server.is_open_to_poetry():
            self.send_error(HTTPStatus.NOT_FOUND)
        elif name.endswith(".whl"):
            self._send("application/zip", _wheel(*name.split("-")[:2]))
        else:
            self._send("text/html", _page(name))

    def log_message(self, format: str, *args: object) -> None:
        """Keep requests out of the tests' output."""

    def _send(self, content_type: str, body: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


def _page(name: str) -> bytes:
    links = []
    for version in ("1.0", "2.0"):
        file = f"{name}-{version}-py3-none-any.whl"
        digest = hashlib.sha256(_wheel(name, version)).hexdigest()
        links.append(f'<a href="/files/{file}#sha256={digest}">{file}</a>')
    return "\n".join(links).encode()


def _wheel(name: str, version: str) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(
            zipfile.ZipInfo(f"{name}-{version}.dist-info/METADATA"),
            f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        )
    return content.getvalue()
