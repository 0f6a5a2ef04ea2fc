"""Tables and matrices in the files of Stata and R."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError, import_extra
from coreperiphery.graph.model import Graph
from coreperiphery.io.building.adjacency import matrix_graph
from coreperiphery.io.files.content import check_unpacked
from coreperiphery.io.formats.binary import library_errors
from coreperiphery.io.objects.frames import frame_graph
from coreperiphery.io.options import Options, choose, listed, shown

_BYTES_PER_R_VALUE = 64  # a sequence is stored as its ends, and may be expanded to text


def stata_frame(data: bytes) -> pd.DataFrame:
    with library_errors("Stata"):
        try:
            frame = pd.read_stata(io.BytesIO(data))
        except ValueError:  # two values have the same label
            frame = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
    return _plain(frame)


def _plain(frame: pd.DataFrame) -> pd.DataFrame:
    """Both programs store whole numbers as floats, ids among them. Empty text is missing."""
    frame = frame.copy()
    for at, (_, column) in enumerate(frame.items()):
        if column.dtype == object or isinstance(column.dtype, pd.StringDtype):
            frame.isetitem(at, column.mask(column.isin([""])))
        elif column.dtype.kind == "f":
            values = column.to_numpy(np.float64, na_value=np.nan)
            known = values[~np.isnan(values)]
            if (abs(known) < 2**53).all() and (known == np.floor(known)).all():
                frame.isetitem(at, column.astype("Int64" if len(known) < len(values) else np.int64))
    return frame


def r_graph(data: bytes, options: Options, notes: Notes) -> Graph:
    """The one data frame or matrix of a file, or the one that ``sheet`` names."""
    with library_errors("R"):
        found = dict(_tables(_r_objects(data), "", 0))
    names = list(found)
    if not names:
        raise InputError(
            "The R file holds no data frame and no matrix. Save an igraph graph with "
            "write_graph(g, 'g.graphml', 'graphml'), and anything else with write.csv."
        )
    if options.sheet is None and len(names) > 1:
        raise InputError(f"The R file holds the tables {listed(names)}. Pick one with sheet=.")
    name = names[0 if options.sheet is None else choose(options.sheet, names, "sheet")]
    if name:
        notes.append(f"Read the object {shown(name)}.")
    value = found[name]
    if isinstance(value, pd.DataFrame):
        return frame_graph(_plain(value), options, notes)
    return matrix_graph(value, options, notes, first=1)


def _r_objects(data: bytes) -> Any:
    rdata = import_extra("rdata", extra="r", purpose="Reading R's files")
    expanded = 0

    def limited(expand: Callable[[Any], Any]) -> Callable[[Any], Any]:
        def expand_within_limit(state: Any) -> Any:
            nonlocal expanded
            expanded += abs(int(state.value[0])) * _BYTES_PER_R_VALUE
            check_unpacked(expanded, len(data))
            return expand(state)

        return expand_within_limit

    sequences = {
        name: limited(expand) if name.startswith(b"compact") else expand
        for name, expand in rdata.parser.DEFAULT_ALTREP_MAP.items()
    }
    parsed = rdata.parser.parse_data(data, altrep_constructor_dict=sequences)
    classes = {
        **rdata.conversion.DEFAULT_CLASS_MAP,
        "igraph": lambda *_: None,  # its inner lists are no tables of the user's
        "network": lambda *_: None,
        "Date": lambda days, _: np.asarray(days, dtype=float).astype("datetime64[D]").astype(str),
    }
    return rdata.conversion.convert(parsed, constructor_dict=classes, default_encoding="utf-8")


def _tables(value: Any, name: str, depth: int) -> Iterator[tuple[str, Any]]:
    """Data frames and matrices by name, with the parts of a list as ``list$part``."""
    if isinstance(value, pd.DataFrame):
        frame = value.rename(columns=str)
        yield name, frame.reset_index(drop=True) if _is_numbered(frame.index) else frame
    elif isinstance(value, dict | list) and depth < 3:
        parts = value.items() if isinstance(value, dict) else enumerate(value, 1)
        for key, part in parts:
            yield from _tables(part, f"{name}${key}" if name else str(key), depth + 1)
    elif getattr(value, "ndim", 0) == 2:
        axes = (
            [value.coords.get(dim) for dim in value.dims] if hasattr(value, "dims") else [None] * 2
        )
        side, top = (None if axis is None else axis.to_numpy().tolist() for axis in axes)
        cells = value.to_numpy() if hasattr(value, "dims") else value
        if np.ma.isMaskedArray(cells):
            cells = np.ma.filled(
                cells.astype(float if cells.dtype.kind in "biuf" else object), np.nan
            )
        bare_square = side is top is None and len(set(cells.shape)) == 1
        yield name, cells if bare_square else pd.DataFrame(cells, side, top)


def _is_numbered(index: pd.Index) -> bool:
    """R keeps the numbers of the rows through a subset, as integers or as text."""
    return bool(index.astype(str).str.isdecimal().all())
