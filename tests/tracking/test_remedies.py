"""Every option that a message of ``read_periods`` offers is tried, and gives the periods meant."""

import functools
import io

import pandas as pd
import pytest

import coreperiphery as cp


def log(*times, name="time"):
    return f"from,to,{name}\n" + "".join(f"a{row},a{row + 1},{t}\n" for row, t in enumerate(times))


YEARS, DAYS = log(2001, 2002), log("2001-04-03", "2001-04-20")
PARTS = "from,to,year,month\na,b,2001,1\nb,c,2002,2"
HOURS = log(*pd.date_range("2001-01-01 20:00", periods=76, freq="h"))
STRAY = log(1900, *[2001, 2002, 2003, 2004] * 5)

# The input, its options, words of the message, the remedy, and the number of periods then.
REMEDIES = [
    (YEARS, {"time": 1, "source": 1}, "another column", {"time": 3}, 2),
    (log(1, 2, name="step"), {}, "written like a time", {"time": "step"}, 2),
    (PARTS, {}, "could hold the times", {"time": "year"}, 2),
    (DAYS, {"every": 14}, "For dates", {"every": "2 weeks"}, 2),
    (YEARS, {"start": 2005}, "No row lies", {"start": 2001}, 2),
    (log("x", "y"), {"every": 2}, "needs dates or numbers", {"every": None}, 2),
    (log(1, 2), {"every": 1e-20}, "too narrow", {"every": 1}, 2),
    (log(1, 2), {"every": "day"}, "must be a width", {"every": 1}, 2),
    (STRAY, {}, "Far from all", {"start": 2001}, 4),
    (STRAY, {"start": 2001}, "Left out 1 row", {"start": None}, 5),
    (DAYS, {"every": "year"}, "Give a finer", {"every": "day"}, 2),
    (log(*range(5001)), {"every": 1}, "Give a coarser", {"every": 2000}, 3),
    (HOURS, {}, "only a part", {"start": "2001-01-02"}, 3),
    (log(1, "", 2), {}, "has no time", {"missing": ""}, 2),
    (YEARS, {"format": "matrix"}, "from an edge list", {"format": None}, 2),
    (log(1, "soon", 2), {}, "Most times are numbers", {"missing": "soon"}, 2),
    (DAYS + "x,y,soon", {}, "Among the dates", {"missing": "soon"}, 2),
    (log("x", "y"), {}, "Sort the rows", None, 2),
]


def attempt(text, options):
    """The periods, and all that was said."""
    try:
        periods = cp.read_periods(io.StringIO(text), **options)
    except cp.InputError as error:
        return {}, str(error)
    return periods, " ".join(next(iter(periods.values())).notes)


@functools.cache
def messages():
    return [attempt(text, options)[1] for text, options, *_ in REMEDIES]


@pytest.mark.parametrize("number", range(len(REMEDIES)), ids=[each[2] for each in REMEDIES])
def test_remedies_work(number):
    text, options, words, remedy, count = REMEDIES[number]
    assert words in messages()[number]
    periods, said = attempt(text, options | (remedy or {}))
    assert (len(periods), words in said) == (count, remedy is None)  # None: it is track's option
