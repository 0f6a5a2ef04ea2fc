"""Command lines that a newcomer tries first, and the one to type instead."""

from __future__ import annotations

import os
from collections.abc import Collection

from coreperiphery.errors import InputError
from coreperiphery.methods.table import METHODS


def refuse_guessed_command(word: str, commands: Collection[str | None]) -> None:
    """A method or a file where the command belongs."""
    if _is_a_method(word):
        raise InputError(f"{word} is a method. Try: coreperiphery detect {word} FILE")
    if word not in commands and _is_a_file(word):
        raise InputError(f"{word} is a file, not a command. Try: coreperiphery analyze {word}")


def refuse_guessed_method(word: str) -> None:
    """A file where the method belongs."""
    if not _is_a_method(word) and _is_a_file(word):
        raise InputError(f"A method comes first. Try: coreperiphery detect block_model {word}")


def _is_a_method(word: str) -> bool:
    return word.replace("-", "_") in METHODS


def _is_a_file(word: str) -> bool:
    return not word.startswith("-") and os.path.isfile(word)  # noqa: PTH113
