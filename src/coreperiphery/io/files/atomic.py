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
        draft.replace(target)
    except OSError as error:
        raise InputError(
            f"Cannot write {os.fspath(path)}: {error.strerror or error}. Choose another path."
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
