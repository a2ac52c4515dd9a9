"""Lint, fix and update the dependencies in pyproject.toml."""

from pylint_deps._binary import find_binary

__all__ = ["find_binary"]
