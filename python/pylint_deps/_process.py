"""Runs the binary as a child process."""

from __future__ import annotations

import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from typing import IO

_EXIT_FAILURE = 2


def run(
    command: Sequence[str],
    environment: Mapping[str, str] | None = None,
    stderr: IO[bytes] | None = None,
) -> int:
    """Run a command to its end, and return its exit code as a shell would.

    A signal to stop goes to the command, which may have files to put back first.
    """
    with subprocess.Popen(command, env=environment, stderr=stderr) as process:

        def forward(number: int, _frame: object) -> None:
            # On Windows the console tells the child itself, and this would kill it.
            if sys.platform != "win32":
                process.send_signal(number)

        handlers = {
            number: signal.signal(number, forward)
            for number in signal.Signals
            if number.name in ("SIGINT", "SIGTERM", "SIGHUP")
        }
        try:
            code = process.wait()
        finally:
            for number, handler in handlers.items():
                signal.signal(number, handler)
    return code if code >= 0 else 128 - code


def fail(reason: object) -> int:
    """Report an error as the binary does, and return its exit code for errors."""
    print(f"pylint-deps: {reason}", file=sys.stderr)
    return _EXIT_FAILURE
