"""What a running call tells its user: notes, warnings and progress."""

from __future__ import annotations

import contextlib
import inspect
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from types import FrameType
from typing import Any, TypeVar

from coreperiphery.errors import CorePeripheryWarning

T = TypeVar("T")

# Context variables, unlike warning filters, are safe to change while other threads run.
_silent: ContextVar[bool] = ContextVar("silent", default=False)
_speaks: ContextVar[bool | None] = ContextVar("speaks", default=None)
_inside_bar: ContextVar[bool] = ContextVar("inside_bar", default=False)

_SECONDS_BEFORE_BAR = 0.5


@contextlib.contextmanager
def setting(variable: ContextVar[T], value: T) -> Iterator[None]:
    """Give a context variable a value for the length of a block."""
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def silenced() -> contextlib.AbstractContextManager[None]:
    """Keep warnings in the notes only, as when a method is rerun on null graphs."""
    return setting(_silent, True)


def speaking(enabled: bool) -> contextlib.AbstractContextManager[None]:
    """Turn status messages on even without a terminal, or turn them and progress off."""
    return setting(_speaks, enabled)


def announces() -> bool:
    """Whether a status message should be printed now."""
    speaks = _speaks.get()
    return _is_interactive() if speaks is None else speaks


def _is_interactive() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun: ``1 edge``, ``1,200 edges``."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


class Notes(list[str]):
    """Sentences about what a call assumed, changed or doubts."""

    def warn(self, message: str) -> None:
        """Add a note that is also raised as a warning, at the user's own line."""
        self.append(message)
        if _silent.get():
            return
        frame: FrameType | None = inspect.currentframe()
        level = 1
        while frame and frame.f_globals.get("__name__", "").startswith("coreperiphery"):
            frame, level = frame.f_back, level + 1
        warnings.warn(message, CorePeripheryWarning, stacklevel=level)


@contextlib.contextmanager
def progress_bar(
    description: str, total: int | None, progress: bool | None
) -> Iterator[Callable[[], None]]:
    """Yield a function to call after each step, from any thread.

    ``progress=None`` shows the bar on a terminal or in a notebook. Only the outermost bar shows,
    and only once the work has taken a noticeable time.
    """
    if progress is None:
        progress = _speaks.get() is not False and _is_interactive()
    bar = _Bar(description, total) if progress and not _inside_bar.get() else None
    try:
        with setting(_inside_bar, True):
            yield bar.advance if bar else lambda: None
    finally:
        if bar:
            bar.close()


class _Bar:
    def __init__(self, description: str, total: int | None) -> None:
        self._description, self._total = description, total
        self._due = time.monotonic() + _SECONDS_BEFORE_BAR
        self._steps = 0
        self._lock = threading.Lock()
        self._display: Any = None

    def advance(self) -> None:
        with self._lock:
            self._steps += 1
            if self._display is None and time.monotonic() >= self._due:
                from rich.console import Console
                from rich.progress import Progress

                self._display = Progress(
                    console=Console(stderr=True), transient=True, redirect_stdout=False
                )
                self._task = self._display.add_task(self._description, total=self._total)
                self._display.start()
            if self._display is not None:
                self._display.update(self._task, completed=self._steps)

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()
