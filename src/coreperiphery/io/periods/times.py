"""Times as people save them: numbers, dates, or names that only have an order."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import shown

_AS_ISO = "Save the dates as year-month-day, such as 2001-04-03."
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CLOCK = r"(?:[ T,]+\d\d?:\d\d.*)?"
_ZONE = r"(:\d\d(?:\.\d+)?(?: ?[AP]M)?) ?(?:Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)(?: \(\w+\))?$"
_ISO = rf"\d{{4}}[-/.]\d\d?(?:[-/.]\d\d?{_CLOCK})?"
_YEAR_LAST = rf"\d\d?[-/.]\d\d?[-/.]\d{{4}}{_CLOCK}"
_WORDED = rf"(?:[a-z]+,? )?(?:\d\d?[-/. ]*)?{_MONTH}[-/., ]*(?:\d\d?[a-z]*,? )?\d{{4}}{_CLOCK}"
_SHORT_YEAR = rf"\d\d?[-/.]\d\d?[-/.]\d\d{_CLOCK}|(?:\d\d?[- ]?)?{_MONTH}[- ]?\d\d|\d\d?-{_MONTH}"
# Other spellings of a quarter or a month.
_RESPELLED = (
    (r"^q([1-4])[-/ ]?(\d{4})$", r"\2Q\1"),
    (r"^([1-4])q[-/ ]?(\d{4})$", r"\2Q\1"),
    *((rf"^(\d{{4}})[-/ :]?q{quarter + 1}$", rf"\1-{3 * quarter + 1:02}") for quarter in range(4)),
    (r"^(\d{4})[- ]?m(\d\d?)$", r"\1-\2"),
    (r"^(\d\d?)[-/.](\d{4})$", r"\2-\1"),
)
_SINCE_1970 = {"seconds": 1, "milliseconds": 1e-3, "microseconds": 1e-6, "nanoseconds": 1e-9}
_SPREADSHEET_DAYS = 20_000, 60_000  # 1954 to 2064
_EPOCH_IN_SPREADSHEETS = 25_569


class Times(NamedTuple):
    """The distinct values of a column: a DatetimeIndex, numbers, or names in their order."""

    values: pd.Index
    seconds: float | None = None  # in one unit, where dates were written as a count


def parse_times(distinct: pd.Index, name: str, notes: Notes) -> Times:
    if isinstance(distinct, pd.PeriodIndex):
        return Times(distinct.to_timestamp())
    if isinstance(distinct, pd.DatetimeIndex):
        return Times(distinct.tz_localize(None))
    if isinstance(distinct, pd.TimedeltaIndex):
        notes.append("Spans of time are counted in seconds.")
        return Times(pd.Index(distinct.total_seconds()))
    if distinct.dtype.kind in "iuf":
        return _from_numbers(distinct.to_numpy(np.float64), name, notes)
    text = pd.Series(distinct.astype(str), dtype="string[pyarrow]").str.strip()
    numeric = text.str.fullmatch(r"[+-]?\d+(?:[.,]\d+)?(?:[eE][+-]?\d+)?").to_numpy(bool)
    if numeric.all():
        _refuse_months_as_decimals(text)
        return _from_numbers(text.str.replace(",", ".").to_numpy(object).astype(float), name, notes)
    dates = _from_text(text, notes)
    if dates is not None:
        return Times(dates)
    if numeric.mean() >= 0.5:
        raise InputError(
            f"Most times are numbers, but {shown(text[~numeric].iloc[0])} is none. Correct it, or "
            "give it as missing= to drop its rows."
        )
    return Times(distinct.astype(object))


def _refuse_months_as_decimals(text: pd.Series) -> None:
    tenth = text[text.str.fullmatch(r"\d{4}\.1[0-2]").to_numpy(bool)]
    if len(tenth) and text.str.fullmatch(r"\d{4}\.[2-9]").any():
        raise InputError(f"{shown(tenth.iloc[0])} could be a month or a fraction. {_AS_ISO}")


def _from_numbers(numbers: np.ndarray, name: str, notes: Notes) -> Times:
    if not np.isfinite(numbers).all():
        raise InputError("A time is infinite. Correct it, or drop its rows.")
    whole, middle = bool((numbers % 1 == 0).all()), np.median(numbers)
    for digits, pattern in ((6, "%Y%m"), (8, "%Y%m%d"), (12, "%Y%m%d%H%M"), (14, "%Y%m%d%H%M%S")):
        years = numbers // 10 ** (digits - 4)
        if whole and years.min() >= 1800 and years.max() <= 2100:
            text = numbers.astype(np.int64).astype(str)
            dates = pd.to_datetime(text, format=pattern, errors="coerce")
            if not dates.hasnans:
                notes.append(f"Times such as {text[0]} are read as dates: {dates[0]:%Y-%m-%d}.")
                return Times(dates)
    for unit, seconds in _SINCE_1970.items():
        if 3e8 <= middle * seconds <= 4.2e9 and np.abs(numbers).max() * seconds < 9e9:
            notes.append(f"Times are read as {unit} since 1970, in UTC.")
            return Times(_since_1970(numbers * seconds), seconds)
    low, high = _SPREADSHEET_DAYS
    if re.search("dat[eu]", name.lower()) and low <= numbers.min() <= numbers.max() <= high:
        dates = _since_1970((numbers - _EPOCH_IN_SPREADSHEETS) * 86_400)
        notes.warn(
            f"The date {numbers[0]:g} is read as spreadsheets count days, as {dates[0]:%Y-%m-%d}. "
            f"Other programs count from other days. {_AS_ISO}"
        )
        return Times(dates, 86_400)
    return Times(pd.Index(numbers))


def _since_1970(seconds: np.ndarray) -> pd.DatetimeIndex:
    return pd.to_datetime(np.rint(seconds * 1000).astype(np.int64), unit="ms")


def _from_text(written: pd.Series, notes: Notes) -> pd.DatetimeIndex | None:
    """None if these are no dates. Dates among other text are refused."""
    text = written.str.replace(_ZONE, r"\1", regex=True)
    if not text.equals(written):
        notes.append("Times are read by the clock as written, whatever their zone.")
    if not text.str.fullmatch(_ISO).all():
        for pattern, spelling in _RESPELLED:
            text = text.str.replace(pattern, spelling, regex=True, case=False)

    def like(pattern: str) -> np.ndarray:
        return text.str.fullmatch(f"(?:{pattern})", case=False).to_numpy(bool)

    iso, year_last, worded, weeks = map(like, (_ISO, _YEAR_LAST, _WORDED, r"\d{4}-?W\d\d"))
    if (short := like(_SHORT_YEAR)).any():
        raise InputError(
            f"In {shown(written[short].iloc[0])} it is unclear which number is the year. {_AS_ISO}"
        )
    if not (iso | year_last | worded | weeks).any() or _are_seasons(text):
        return None
    dates = pd.Series(pd.NaT, index=text.index, dtype="datetime64[us]")
    dates[iso] = _dates(text[iso].str.replace(r"^(\d+)[/.](\d+)$", r"\1-\2", regex=True), "ISO8601")
    dates[weeks] = _dates(text[weeks].str.upper().str.replace("-", "") + "1", "%GW%V%u")
    worded = worded | (iso & dates.isna().to_numpy())  # such as with AM and PM
    dates[worded] = _dates(text[worded], "mixed")
    if year_last.any():
        dates[year_last] = _day_and_month(text[year_last], notes)
    if dates.hasnans:
        raise InputError(
            f"Among the dates is {shown(written[dates.isna()].iloc[0])}, which is none. Correct "
            "it, or give it as missing= to drop its rows."
        )
    return pd.DatetimeIndex(dates)


def _dates(text: pd.Series, format: str) -> np.ndarray:
    parsed = pd.to_datetime(text.to_numpy(object), format=format, errors="coerce", utc=True)
    return parsed.tz_localize(None).to_numpy("datetime64[us]")


def _are_seasons(text: pd.Series) -> bool:
    """As 2008/09 and 2009/10, of which the second part is a year."""
    if not text.str.fullmatch(r"\d{4}[-/]\d\d").all():
        return False
    return all((int(each[:4]) + 1) % 100 == int(each[5:]) for each in text)


def _day_and_month(text: pd.Series, notes: Notes) -> np.ndarray:
    """Only a number above 12 tells which is the day."""
    pattern = r"^(\d+)\D(\d+)\D(\d{4}),?"
    first, second = (
        text.str.replace(pattern + ".*", part, regex=True).astype(int).to_numpy() > 12
        for part in (r"\1", r"\2")
    )
    if first.any() and second.any():
        examples = f"{shown(text[first].iloc[0])} and {shown(text[second].iloc[0])}"
        raise InputError(f"{examples} have day and month in different orders. {_AS_ISO}")
    if not (first | second).any():
        raise InputError(
            f"In {shown(text.iloc[-1])} the day or the month could be first. {_AS_ISO}"
        )
    order = "day" if first.any() else "month"
    notes.append(f"Dates have the {order} first, as {shown(text[first | second].iloc[0])} shows.")
    text = text.str.replace(pattern, r"\3-\2-\1" if first.any() else r"\3-\1-\2", regex=True)
    dates = _dates(text, "ISO8601")
    return _dates(text, "mixed") if np.isnat(dates).any() else dates
