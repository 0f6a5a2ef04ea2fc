"""The one decorator that compiles kernels."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import Any, TypeVar, overload

from coreperiphery._runtime.cache import ForgivingCache
from coreperiphery._runtime.feedback import announces

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# These options of Numba only save time, so a release that lacks one is not given it.
_UNDOCUMENTED = ("_nrt", "no_cfunc_wrapper", "no_cpython_wrapper", "forceinline")
_COMPILING = "Compiling for this machine. Each method and kind of graph needs this once."


@overload
def jit(function: Kernel, /) -> Kernel: ...
@overload
def jit(**options: Any) -> Callable[[Kernel], Kernel]: ...
def jit(function: Any = None, /, **options: Any) -> Any:
    """Compile a serial kernel that releases the GIL and is cached on disk where possible.

    Numba's cache does not notice edits to a kernel in another file, so a kernel calls only
    kernels of its own file. Division by zero follows NumPy: it gives inf or NaN.
    """
    if function is None:
        return functools.partial(jit, **options)
    import numba

    _watch_for_compilation()
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **options}
    options = {name: value for name, value in options.items() if _is_supported(name)}
    try:
        compiled = numba.njit(cache=True, **options)(function)
    except RuntimeError:  # no cache folder is writable
        return numba.njit(**options)(function)
    if (cache := vars(compiled).get("_cache")) is not None:
        vars(compiled)["_cache"] = ForgivingCache(cache)
    return compiled


def _is_supported(option: str) -> bool:
    known = getattr(sys.modules.get("numba.core.cpu"), "CPUTargetOptions", None)
    return option not in _UNDOCUMENTED or hasattr(known, option)


def kernel(function: Kernel) -> Kernel:
    """:func:`jit` for code that allocates nothing, and so need not count references to arrays.

    That counting can take most of the time of a loop that passes arrays or their rows on.
    """
    return jit(_nrt=False)(function)


@functools.cache
def _watch_for_compilation() -> None:
    """Explain the pause, once, when a kernel of ours is not in the cache."""
    from numba.core import event

    class Announcer(event.Listener):
        announced = False

        def on_start(self, started: Any) -> None:
            ours = started.data["dispatcher"].py_func.__module__.startswith("coreperiphery")
            if ours and not self.announced and announces():
                self.announced = True
                print(_COMPILING, file=sys.stderr)

        def on_end(self, ended: Any) -> None:
            pass

    event.register("numba:compile", Announcer())
