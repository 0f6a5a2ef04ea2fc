"""What a running call tells its user: notes, warnings and progress."""

from __future__ import annotations

import contextlib
import html
import inspect
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from types import FrameType
from typing import TypeVar

from coreperiphery.errors import CorePeripheryWarning

T = TypeVar("T")

# Context variables, unlike warning filters, are safe to change while other threads run.
_silent: ContextVar[bool] = ContextVar("silent", default=False)
_speaks: ContextVar[bool | None] = ContextVar("speaks", default=None)
_inside_bar: ContextVar[bool] = ContextVar("inside_bar", default=False)

_SECONDS_BEFORE_BAR, _SECONDS_BETWEEN_UPDATES = 0.5, 0.1
_NO_OUTPUT = {"text/html": "", "text/plain": ""}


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


def in_notebook() -> bool:
    """Whether an IPython kernel runs this code."""
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _is_interactive() -> bool:
    return in_notebook() or (sys.stderr is not None and sys.stderr.isatty())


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
        self._display: _InTerminal | _InNotebook | None = None

    def advance(self) -> None:
        with self._lock:
            self._steps += 1
            if time.monotonic() >= self._due:
                if self._display is None:
                    kind = _InNotebook if in_notebook() else _InTerminal
                    self._display = kind(self._description, self._total)
                self._display.update(self._steps)
                self._due = time.monotonic() + _SECONDS_BETWEEN_UPDATES

    def close(self) -> None:
        if self._display is not None:
            self._display.close()


class _InTerminal:
    def __init__(self, description: str, total: int | None) -> None:
        from rich.console import Console
        from rich.progress import Progress

        console = Console(stderr=True, force_jupyter=False)
        self._progress = Progress(console=console, transient=True, redirect_stdout=False)
        self._task = self._progress.add_task(description, total=total)
        self._progress.start()

    def update(self, steps: int) -> None:
        self._progress.update(self._task, completed=steps)

    def close(self) -> None:
        self._progress.stop()


class _InNotebook:
    """One output that IPython rewrites in place. Rich's bar would need ipywidgets."""

    def __init__(self, description: str, total: int | None) -> None:
        from IPython.display import display

        self._description, self._total = html.escape(description), total
        self._output = display(_NO_OUTPUT, raw=True, display_id=True)

    def update(self, steps: int) -> None:
        filled = f' value="{steps}" max="{self._total}"' if self._total else ""
        bar = f"{self._description} <progress{filled}></progress>"
        self._output.update({"text/html": bar, "text/plain": self._description}, raw=True)

    def close(self) -> None:
        self._output.update(_NO_OUTPUT, raw=True)
