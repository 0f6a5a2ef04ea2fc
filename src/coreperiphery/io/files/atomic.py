"""Replacing a file in one step."""

from __future__ import annotations

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from coreperiphery.errors import InputError
from coreperiphery.io.files.places import spare_name


@contextlib.contextmanager
def atomic_file(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Yield a binary stream that becomes ``path`` only if the block ends without an error."""
    named = Path(path).expanduser()
    target = Path(os.path.realpath(named))  # write through a link instead of replacing it
    draft = target.parent / f".{target.name[:100]}.{secrets.token_hex(4)}.tmp"
    try:
        if named.exists() and not named.is_file():  # a pipe or a device must not be replaced
            with named.open("wb") as stream:
                yield stream
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as stream:
            yield stream
        if target.exists():
            shutil.copymode(target, draft)
        _put_in_place(draft, target)
    except OSError as error:
        raise InputError(
            f"Cannot write {os.fspath(path)}: {error.strerror or error}. Choose another path."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def _put_in_place(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except PermissionError as error:  # Windows does not replace a file that a program has open
        stem, dot, suffixes = target.name.partition(".")
        kept = draft.rename(spare_name(target.parent, stem, dot + suffixes))
        raise InputError(
            f"Cannot replace {target}: it may be open in another program, such as Excel. The new "
            f"output is in {kept}."
        ) from error
