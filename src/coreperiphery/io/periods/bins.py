"""From times to periods."""

from __future__ import annotations

import datetime
import itertools
import math
import re
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import listed, shown
from coreperiphery.io.periods.times import Times, parse_times

_MOST_PERIODS = 50  # that are made unasked
_COVERED = 0.7
# From the finest: pandas' frequency, and how the period's start is written.
_UNITS = {
    "second": ("s", "%Y-%m-%d %H:%M:%S"),
    "minute": ("min", "%Y-%m-%d %H:%M"),
    "hour": ("h", "%Y-%m-%d %H:%M"),
    "day": ("D", "%Y-%m-%d"),
    "week": ("W", "%Y-%m-%d"),
    "month": ("M", "%Y-%m"),
    "quarter": ("Q", "%YQ%q"),
    "year": ("Y", "%Y"),
}
_WITHIN_A_DAY = ("second", "minute", "hour")


class Bins(NamedTuple):
    """Bins are numbered in order, and a number that no time has is an empty period."""

    numbers: np.ndarray  # for each distinct time
    label: Callable[[int], Hashable]
    words: str
    partial: tuple[int, ...] = ()  # the first or the last, if the times cover only a part of it


def within(times: Times, start: Any, end: Any) -> np.ndarray:
    """Which times lie from ``start`` to ``end``. A year or a month includes all its days."""
    kept = np.ones(len(times.values), dtype=bool)
    values = np.arange(len(kept)) if times.values.dtype == object else times.values
    if start is not None:
        kept &= values >= _bound(times, start, "start")[0]
    if end is not None:
        kept &= values <= _bound(times, end, "end")[1]
    if not kept.any():
        ends = times.values[[values.argmin(), values.argmax()]]
        first, last = (f"{each:.15g}" if isinstance(each, float) else each for each in ends)
        raise InputError(f"No row lies from start= to end=. The times run from {first} to {last}.")
    return kept


def _bound(times: Times, given: Any, option: str) -> tuple[Any, Any]:
    """The first and the last moment of a bound."""
    text = str(given).strip()
    if times.values.dtype == object:
        names = [str(value) for value in times.values]
        if text not in names:
            raise InputError(f"{option}={given!r} is not there. The periods are {listed(names)}.")
        return (names.index(text),) * 2
    dated = isinstance(times.values, pd.DatetimeIndex)
    try:
        if not dated:
            return (float(text),) * 2
        if times.seconds and re.fullmatch(r"[\d.]{5,}", text):
            return (pd.Timestamp(parse_times(pd.Index([text]), "date", Notes()).values[0]),) * 2
        if re.match(r"\d{4}", text):
            if isinstance(given, datetime.date):
                text = str(pd.Timestamp(given).tz_localize(None)).removesuffix(" 00:00:00")
            span = given if isinstance(given, pd.Period) else pd.Period(text)
            return span.start_time, span.end_time
    except ValueError:
        pass
    kind = "a date such as 2001, 2001-04 or 2001-04-03" if dated else "a number, as the times are"
    raise InputError(f"{option}= must be {kind}, not {given!r}.")


def bins_of(times: Times, rows: np.ndarray, every: Any) -> Bins:
    """``rows`` is the number of rows at each distinct time."""
    values = times.values
    if isinstance(values, pd.DatetimeIndex):
        return _date_bins(times, rows, every)
    if values.dtype != object:
        return _number_bins(values.to_numpy(), rows, every)
    if every is not None:
        raise InputError(
            f"every= needs dates or numbers, and the times are like {shown(values[0])}."
        )
    return Bins(np.arange(len(values)), values.__getitem__, "each value")


def _bulk(values: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The positions of the 1st and the 99th percentile, so that stray times decide nothing."""
    order = np.argsort(values)
    return order[np.searchsorted(np.cumsum(rows[order]), rows.sum() * np.array([0.01, 0.99]))]


def _date_bins(times: Times, rows: np.ndarray, every: Any) -> Bins:
    dates = times.values

    def aligned(unit: str) -> bool:
        return bool((dates.to_period(_UNITS[unit][0]).start_time == dates).all())

    def written(period: pd.Period, unit: str) -> Hashable:
        first = period.asfreq("D", "start") if unit == "week" else period
        return period.year if unit == "year" else first.strftime(_UNITS[unit][1])

    if every is None and dates.nunique() <= _MOST_PERIODS:
        unit = next(filter(aligned, reversed(_UNITS)), "second")
        numbers, distinct = pd.factorize(dates.to_period(_UNITS[unit][0]), sort=True)
        return Bins(numbers, lambda at: written(distinct[at], unit), "each value")
    if every is None:
        bulk = dates[_bulk(dates.asi8, rows)]
        fits = (u for u in _UNITS if np.ptp(bulk.to_period(_UNITS[u][0]).asi8) < _MOST_PERIODS)
        count, unit = 1, next(fits, "year")
    else:
        count, unit = _width_of(every, times.seconds)
    ordinals = dates.to_period(_UNITS[unit][0]).asi8
    first = 0 if unit in _WITHIN_A_DAY else ordinals.min()

    def label(number: int) -> Hashable:
        return written(pd.Period(ordinal=first + number * count, freq=_UNITS[unit][0]), unit)

    words = f"each {unit}" if count == 1 else f"every {count:,} {unit}s"
    numbers = (ordinals - first) // count
    partial = _cut_short(dates.asi8, numbers)
    return Bins(numbers, label, words + ", from Monday" * (unit == "week"), partial)


def _cut_short(moments: np.ndarray, numbers: np.ndarray) -> tuple[int, ...]:
    """The outer periods whose times span much less than those of the inner ones."""
    groups = pd.Series(moments).groupby(numbers)
    lengths = groups.max() - groups.min()
    if len(lengths) < 3:
        return ()
    outer = lengths.iloc[[0, -1]]
    return tuple(outer.index[outer < _COVERED * lengths.iloc[1:-1].median()])


def _width_of(every: Any, seconds: float | None) -> tuple[int, str]:
    """A count and a unit. A bare number is in the unit in which the times were counted."""
    if found := re.fullmatch(rf"([1-9]\d{{0,8}})? ?({'|'.join(_UNITS)})s?", str(every).lower()):
        return int(found[1] or 1), found[2]
    span = 0.0
    if isinstance(every, datetime.timedelta):
        span = every.total_seconds()
    elif seconds and (width := _positive(every)):
        span = round(width * seconds, 6)
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60), ("second", 1)):
        if 0 < span < 1e12 and span % length == 0:
            return int(span // length), unit
    raise InputError(
        "For dates, every= takes hour, day, week, month, quarter or year, or several, as in "
        f"'2 weeks'; not {every!r}."
    )


def _positive(every: Any) -> float | None:
    try:
        return float(every) if 0 < float(every) < math.inf else None
    except (TypeError, ValueError):
        return None


def _number_bins(values: np.ndarray, rows: np.ndarray, every: Any) -> Bins:
    years = values.min() >= 1000 and values.max() <= 2200
    distinct, numbers = np.unique(values, return_inverse=True)
    whole = not (values % 1).any()
    if every is None and years and whole and np.median(np.diff(distinct, prepend=0)) == 1:
        every = 1
    if every is None and len(distinct) <= _MOST_PERIODS:
        return Bins(numbers, lambda at: _number(distinct[at], whole), "each value")
    if every is None:
        span = np.ptp(values[_bulk(values, rows)]) or np.ptp(values)
        power = 10.0 ** math.floor(math.log10(span / _MOST_PERIODS))
        width = next(
            step * power for step in (1, 2, 5, 10, 20) if span / step / power < _MOST_PERIODS
        )
        width = max(width, 1.0) if whole else width
    elif years and (found := re.fullmatch(r"([1-9]\d*)? ?years?", str(every).lower())):
        width = float(found[1] or 1)
    elif not (width := _positive(every) or 0.0):
        raise InputError(
            f"The times are {'years' if years else 'plain numbers'}, from {values.min():.15g} to "
            f"{values.max():.15g}, so every= must be a width in their unit, not {every!r}."
        )
    first = math.floor(values.min()) if years else 0
    if np.abs(values - first).max() / width > 2**53:
        raise InputError(f"every={every!r} is too narrow for these times. Give a larger width.")
    return Bins(
        np.floor((values - first) / width + 1e-9).astype(np.int64),
        lambda number: _number(first + number * width, width % 1 == 0),
        "each year" if years and width == 1 else f"every {width:g}{' years' * bool(years)}",
    )


def _number(value: float, whole: bool) -> int | float:
    return int(value) if whole else float(f"{value:.15g}")


def spans(bins: Bins, runs: list[tuple[int, int]]) -> str:
    """Runs of periods, each from its first number to its last, for a message."""
    words = [
        f"{bins.label(first)} to {bins.label(last)}" if last > first else str(bins.label(first))
        for first, last in itertools.islice(runs, 6)
    ]
    return ", ".join(words) + ", and others" * (len(runs) > 6)
