"""What a running call tells its user: notes, warnings and progress."""

from __future__ import annotations

import contextlib
import html
import inspect
import math
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from types import FrameType
from typing import NamedTuple, TypeVar

from coreperiphery.errors import CorePeripheryWarning

T = TypeVar("T")

# Context variables, unlike warning filters, are safe to change while other threads run.
_silent: ContextVar[bool] = ContextVar("silent", default=False)
_speaks: ContextVar[bool | None] = ContextVar("speaks", default=None)
_inside_bar: ContextVar[bool] = ContextVar("inside_bar", default=False)
_bar: ContextVar[_Bar | None] = ContextVar("bar", default=None)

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


def announce(message: str) -> None:
    """Print a status message, where someone may be waiting."""
    if announces() or _bar.get():
        print(message, file=sys.stderr)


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
        with setting(_inside_bar, True), setting(_bar, bar):
            yield bar.advance if bar else lambda: None
    finally:
        if bar:
            bar.close()


def begin_step(description: str, total: int | None = None) -> None:
    """Name what the bar stands for from now on. With a ``total`` it also gives the time left."""
    if bar := _bar.get():
        bar.begin(description, total)


class _Step(NamedTuple):
    description: str
    total: int | None
    start: float


class _Bar:
    def __init__(self, description: str, total: int | None) -> None:
        self._step, self._done = _Step(description, total, time.monotonic()), 0
        self._due = self._step.start + _SECONDS_BEFORE_BAR
        self._lock = threading.Lock()
        self._display: _InTerminal | _InNotebook | None = None
        self._timer: threading.Timer | None = None

    def begin(self, description: str, total: int | None) -> None:
        with self._lock:
            self._step, self._done = _Step(description, total, time.monotonic()), 0
            if self._display is not None:
                self._display.update(self._step, 0)
            elif self._timer is None:  # the step may run long before it first advances
                self._timer = threading.Timer(_SECONDS_BEFORE_BAR, self.advance, [0])
                self._timer.start()

    def advance(self, count: int = 1) -> None:
        with self._lock:
            self._done += count
            if time.monotonic() >= self._due:
                if self._display is None:
                    self._display = _InNotebook() if in_notebook() else _InTerminal()
                self._display.update(self._step, self._done)
                self._due = time.monotonic() + _SECONDS_BETWEEN_UPDATES

    def close(self) -> None:
        with self._lock:
            self._due = math.inf
        if self._timer is not None:
            self._timer.cancel()
        if self._display is not None:
            self._display.close()


def _caption(step: _Step, done: int) -> str:
    if not (step.total and 0 < done < step.total):
        return step.description
    left = math.ceil((time.monotonic() - step.start) * (step.total - done) / done)
    return f"{step.description}, about {f'{left} s' if left < 120 else f'{left // 60} min'} left"


class _InTerminal:
    def __init__(self) -> None:
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn

        console = Console(stderr=True, force_jupyter=False)
        columns = BarColumn(), TaskProgressColumn(), "{task.description}"
        self._progress = Progress(*columns, console=console, transient=True, redirect_stdout=False)
        self._progress.add_task("", total=None)
        self._progress.start()

    def update(self, step: _Step, done: int) -> None:
        (task,) = self._progress.tasks
        task.description, task.total, task.completed = _caption(step, done), step.total, done

    def close(self) -> None:
        self._progress.stop()


class _InNotebook:
    """One output that IPython rewrites in place. Rich's bar would need ipywidgets."""

    def __init__(self) -> None:
        from IPython.display import display

        self._output = display(_NO_OUTPUT, raw=True, display_id=True)

    def update(self, step: _Step, done: int) -> None:
        caption = _caption(step, done)
        filled = f' value="{done}" max="{step.total}"' if step.total else ""
        bar = f"<progress{filled}></progress> {html.escape(caption)}"
        self._output.update({"text/html": bar, "text/plain": caption}, raw=True)

    def close(self) -> None:
        self._output.update(_NO_OUTPUT, raw=True)
