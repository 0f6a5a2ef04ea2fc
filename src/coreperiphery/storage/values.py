"""Python values as JSON that keeps their type. All but plain scalars are ``{tag: content}``."""

from __future__ import annotations

import datetime
import decimal
import fractions
import math
import uuid
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery.result import CallableName

_CONTAINERS = {"tuple": tuple, "list": list, "frozenset": frozenset, "set": set}


def _period(text: str) -> pd.Period:
    frequency, _, start = text.partition(" ")
    return pd.Period(pd.Timestamp(start), frequency)


# Tag: type, to text, from text. A subclass comes before its base.
_AS_TEXT: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Any]]] = {
    "float": (float, repr, float),
    "complex": (complex, repr, complex),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "na": (type(pd.NA), str, lambda _: pd.NA),
    "nat": (type(pd.NaT), str, lambda _: pd.NaT),
    "timestamp": (pd.Timestamp, str, pd.Timestamp),
    "period": (pd.Period, lambda span: f"{span.freqstr} {span.start_time}", _period),
    "datetime": (datetime.datetime, str, datetime.datetime.fromisoformat),
    "date": (datetime.date, str, datetime.date.fromisoformat),
    "time": (datetime.time, str, datetime.time.fromisoformat),
    "timedelta": (datetime.timedelta, lambda span: str(pd.Timedelta(span)), pd.Timedelta),
    "decimal": (decimal.Decimal, str, decimal.Decimal),
    "fraction": (fractions.Fraction, str, fractions.Fraction),
    "uuid": (uuid.UUID, str, uuid.UUID),
    "callable": (CallableName, lambda function: function.name, CallableName),
}


def encode(value: Any, on_unknown: Callable[[Any], Any]) -> Any:
    """The JSON form of ``value``; ``on_unknown`` gives that of a type with no encoding."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    for tag, container in _CONTAINERS.items():
        if isinstance(value, container):
            return {tag: [encode(item, on_unknown) for item in value]}  # type: ignore[attr-defined]
    if isinstance(value, range):
        return {"range": [value.start, value.stop, value.step]}
    if isinstance(value, np.ndarray):
        return {"array": encode(value.tolist(), on_unknown)}
    if isinstance(value, dict):
        return {"dict": [[encode(part, on_unknown) for part in item] for item in value.items()]}
    for tag, (kind, to_text, _) in _AS_TEXT.items():
        if isinstance(value, kind):
            return {tag: to_text(value)}
    return on_unknown(value)


def decode(encoded: Any) -> Any:
    """The value that :func:`encode` was given."""
    if not isinstance(encoded, dict):
        return encoded
    ((tag, content),) = encoded.items()
    if tag in _CONTAINERS:
        return _CONTAINERS[tag](map(decode, content))
    if tag == "range":
        return range(*content)
    if tag == "array":
        return np.array(decode(content))
    if tag == "dict":
        return {decode(key): decode(item) for key, item in content}
    return _AS_TEXT[tag][2](content)
