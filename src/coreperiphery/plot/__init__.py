"""Matplotlib figures of results. Each function takes ``ax`` and returns the axes."""

import sys
import types

import lazy_loader

# The names are listed in __init__.pyi, and each is imported on first use.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


class _Namespace(types.ModuleType):
    def __call__(self, *_: object, **__: object) -> None:
        raise TypeError("cp.plot holds the plots, and is not one. Try cp.plot.overview(result).")


sys.modules[__name__].__class__ = _Namespace
