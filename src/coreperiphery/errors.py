"""The exceptions and the warning of this package, and the checks that raise them."""

from __future__ import annotations

import difflib
import importlib
import math
import numbers
from collections.abc import Iterable
from types import ModuleType

MAX_COUNT = 1_000_000  # of draws and of starts: each has a generator, of about a kilobyte
MAX_ROUNDS = 100_000_000  # of sweeps, steps or passes that are all carried out
_OUR_WORDS = {"seed": "rng", "random_state": "rng", "n_jobs": "threads", "workers": "threads"}


class InputError(ValueError):
    """The data or an option cannot be used. The message names the cause and the remedy."""


class MissingExtraError(ImportError):
    """An optional package is needed. The message says how to install it."""


class CorePeripheryWarning(UserWarning):
    """A result should be read with care. The same text is in its ``notes``."""


def import_extra(module: str, *, extra: str, purpose: str) -> ModuleType:
    """Import an optional package, or say which extra brings it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the package {module.partition('.')[0]}. Install the '{extra}' "
            f'extra: run pip install ".[{extra}]" in a clone of coreperiphery.'
        ) from error


def a_kind_of(value: object) -> str:
    """The name of a value's type, after "a" or "an"."""
    name = type(value).__name__
    return f"{'an' if name[0].lower() in 'aeiou' else 'a'} {name}"


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence with the choice that ``word`` probably stands for, if there is one."""
    nearest = difflib.get_close_matches(word.lower(), choices := list(choices), n=1)
    nearest = [_OUR_WORDS[word]] if _OUR_WORDS.get(word) in choices else nearest
    return f" Did you mean {nearest[0]!r}?" if nearest else ""


def check_choice(name: str, value: object, choices: Iterable[str]) -> None:
    """Refuse a value that is not one of ``choices``, suggesting the nearest."""
    choices = list(choices)
    if isinstance(value, str) and value in choices:
        return
    hint = suggestion(str(value), choices)
    raise InputError(f"Unknown {name} {value!r}.{hint} Choose from: {', '.join(choices)}.")


def check_switch(name: str, value: object) -> bool:
    """Return ``value`` as a bool. Text is refused, since even "False" would count as true."""
    if getattr(value, "ndim", 0) == 0 and value in (True, False):
        return bool(value)
    raise InputError(f"{name} must be True or False, not {value!r}.")


def check_integer(name: str, value: object, *, low: int = 0, high: int | None = None) -> int:
    """Return ``value`` as an int from ``low`` to ``high``, both included."""
    if isinstance(value, numbers.Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    bounds = f"of at least {low}" if high is None else f"from {low} to {high}"
    raise InputError(f"{name} must be a whole number {bounds}, not {value!r}.")


def check_number(
    name: str,
    value: object,
    *,
    low: float = -math.inf,
    high: float = math.inf,
    above: float | None = None,
) -> float:
    """Return ``value`` as a finite float from ``low`` to ``high``, and strictly over ``above``."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and low <= number <= high and (above is None or number > above):
            return number
    bounds = [f" above {above:g}"] if above is not None else []
    bounds += [f" of at least {low:g}"] if low > -math.inf else []
    bounds += [f" of at most {high:g}"] if high < math.inf else []
    raise InputError(f"{name} must be a finite number{' and'.join(bounds)}, not {value!r}.")
