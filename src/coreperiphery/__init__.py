"""Does a network have a core, who is in it, and how sure can you be?"""

import lazy_loader

# The names are listed in __init__.pyi, and each is imported on first use.
_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    if name in __all__:
        globals()[name] = value = _load(name)
        return value
    from coreperiphery._hints import for_package

    raise AttributeError(for_package(name, __all__))
