"""The edges of a table, each with its time."""

from __future__ import annotations

import dataclasses
from typing import Any

import pandas as pd
import pyarrow as pa

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing
from coreperiphery.io.files.content import load
from coreperiphery.io.objects.arrow import arrow_frame, is_arrow
from coreperiphery.io.objects.frames import frame_layout, frame_listing
from coreperiphery.io.options import Options, refuse_unused
from coreperiphery.io.read import FRAMES, read_content


def timed_listing(source: Any, name: str, options: Options, notes: Notes) -> Listing:
    if options.format not in (None, "edges"):
        raise InputError(f"Periods are read from an edge list, not with format={options.format!r}.")
    found = _listing(source, name, options, notes)
    if not isinstance(found, Listing) or found.times is None:
        raise InputError(
            "This is no edge list with a column of times. Give track one graph, or one file, for "
            "each period."
        )
    if found.two_mode:
        raise InputError("This is two-mode data, and periods need one mode.")
    if isinstance(found.times, pd.Series):
        return found
    title, text = found.times
    return dataclasses.replace(found, times=pd.Series(pd.arrays.ArrowStringArray(text), name=title))


def _listing(source: Any, name: str, options: Options, notes: Notes) -> Any:
    if is_arrow(source):
        source = arrow_frame(pa.table(source))
    if not isinstance(source, pd.DataFrame):
        content = load(source)
        if content.binary not in FRAMES:
            return read_content(name, content, options, notes)
        source = FRAMES[content.binary][0](content.data)
    refuse_unused(options, "a table with typed columns", "source target weight layer")
    if source.index.nlevels == 1 and source.index.name not in (None, *source.columns):
        source = source.reset_index()
    elif isinstance(source.index, pd.DatetimeIndex | pd.PeriodIndex) and source.index.name is None:
        source = source.reset_index(names="time", allow_duplicates=True)
    columns, layout = frame_layout(source, options)
    layout.tell(notes)
    return frame_listing(columns, layout, options, notes)
