"""Standard output that is UTF-8 in a file or a pipe, and that takes all of a write or says so."""

from __future__ import annotations

import errno
import io
import os
import sys
from typing import Any

from coreperiphery.errors import InputError

PIPE_CLOSED = 141


def prepare_streams() -> None:
    """A terminal keeps its own encoding. Windows would give a redirected stream its code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = None if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    if (own := sys.__stdout__) is not None and own is sys.stdout and not own.isatty():
        # Only a buffered writer goes on after a short write, and PYTHONUNBUFFERED leaves it out.
        whole = io.BufferedWriter(_Output(own.fileno()))
        sys.stdout = io.TextIOWrapper(whole, "utf-8", "backslashreplace", line_buffering=True)


class _Output(io.FileIO):
    """Fails once, in the command's terms, and then drops what is left in the buffer."""

    def __init__(self, descriptor: int) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._failed = False

    def write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            return os.write(self.fileno(), data)
        except OSError as error:
            self._failed = True
            if error.errno == errno.EPIPE or (error.errno, sys.platform) == (errno.EINVAL, "win32"):
                raise SystemExit(PIPE_CLOSED) from None
            raise InputError(
                f"Cannot write to standard output: {error.strerror}. The output is incomplete."
            ) from error
