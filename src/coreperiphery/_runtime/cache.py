"""A cache of compiled kernels whose failures cost time, and never the run."""

from __future__ import annotations

import contextlib
import sys
from typing import Any

from coreperiphery._runtime.feedback import announces


class ForgivingCache:
    """Stands in front of Numba's cache of one kernel."""

    _has_complained = False

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, *arguments: Any) -> Any:
        try:
            return self._cache.load_overload(*arguments)
        except Exception:  # a damaged pickle can raise anything
            self._forget()
            return None

    def save_overload(self, *arguments: Any) -> None:
        try:
            self._cache.save_overload(*arguments)
        except Exception as error:
            self._forget()  # the index is written first, and could name a file of older code
            if announces() and not ForgivingCache._has_complained:
                ForgivingCache._has_complained = True
                print(
                    f"Compiled code cannot be kept in {self._cache.cache_path} ({error}), so the "
                    "next run compiles again. Set NUMBA_CACHE_DIR to a folder with room.",
                    file=sys.stderr,
                )

    def _forget(self) -> None:
        with contextlib.suppress(OSError):
            self._cache.flush()
