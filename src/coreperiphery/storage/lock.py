"""Let one save at a time look at a folder and replace it. A kill releases the lock."""

from __future__ import annotations

import contextlib
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

_PATIENCE_SECONDS = 30  # a save holds it for a few renames, so a longer holder is something else
_PAUSE_SECONDS = 0.01


@contextlib.contextmanager
def locked(folder: Path, name: str) -> Iterator[None]:
    """Hold ``folder`` for a block. Where it cannot be locked, the block runs all the same."""
    deadline = time.monotonic() + _PATIENCE_SECONDS
    with contextlib.ExitStack() as held:
        while time.monotonic() < deadline:
            try:
                _acquire(folder, name, held)
            except (BlockingIOError, FileExistsError):
                time.sleep(_PAUSE_SECONDS)
                continue
            except OSError:  # as on some network drives
                pass
            break
        yield


def _acquire(folder: Path, name: str, held: contextlib.ExitStack) -> None:
    if sys.platform == "win32":  # it cannot lock a folder, but deletes this file when it is closed
        held.callback(os.close, os.open(folder / name, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY))
        return
    import fcntl

    with contextlib.ExitStack() as attempt:
        descriptor = os.open(folder, os.O_RDONLY)
        attempt.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        held.push(attempt.pop_all())
