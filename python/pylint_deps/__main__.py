"""Runs the binary for "python -m pylint_deps"."""

import os
import sys

from pylint_deps import _process, find_binary


def _main() -> int:
    try:
        command = [str(find_binary()), *sys.argv[1:]]
        if sys.platform == "win32":  # its exec does not wait for the new program
            return _process.run(command)
        os.execv(command[0], command)
    except OSError as error:
        return _process.fail(error)


if __name__ == "__main__":
    sys.exit(_main())
