"""Questions about a path that is to be written."""

from __future__ import annotations

import itertools
import os
from pathlib import Path

from coreperiphery.errors import InputError


def check_place(path: Path, *, is_folder: bool) -> None:
    """Refuse a path at which nothing can be written, without writing anything."""
    if not is_folder and os.path.exists(path) and not path.is_file():  # noqa: PTH110
        if path.is_dir():
            raise InputError(f"{path} is a folder, and the output is a file. Choose another name.")
        return  # a pipe or a device
    real = Path(os.path.realpath(path))
    homes = [real, *real.parents] if is_folder else real.parents
    home = next(filter(os.path.exists, homes), None)
    if home is None or not home.is_dir():
        raise InputError(f"Cannot write {path}: {home or real.anchor} is not a folder.")
    if not os.access(home, os.W_OK):
        raise InputError(f"Cannot write {path}: {home} is read-only. Choose another path.")


def is_same_place(first: Path, second: Path) -> bool:
    """Whether replacing one file replaces the other, also where names ignore case."""
    first, second = Path(os.path.realpath(first)), Path(os.path.realpath(second))
    try:
        # A hard link in another folder outlives the replacement.
        return first == second or (first.samefile(second) and first.parent.samefile(second.parent))
    except OSError:
        return False


def spare_name(folder: Path, stem: str, suffix: str = "") -> Path:
    """A free name for new output that could not take the place of the old."""
    marks = itertools.chain(["new"], (f"new-{number}" for number in itertools.count(2)))
    paths = (folder / f"{stem}-{mark}{suffix}" for mark in marks)
    return next(path for path in paths if not os.path.lexists(path))
