"""Finding and checking the coordinates of nodes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of
from coreperiphery.graph.model import Graph, label_index
from coreperiphery.graph.node_values import node_table

CoordinateValues: TypeAlias = Mapping[Any, Any] | pd.DataFrame | np.ndarray

_LATITUDE = ("lat", "latitude")
_LONGITUDE = ("lon", "lng", "long", "longitude")
_ROWS_SAMPLED = 1000


class Coordinates(NamedTuple):
    """One row for each node, NaN where it has no position. Latitude is first if geographic."""

    values: np.ndarray
    geographic: bool


def find_coordinates(graph: Graph) -> tuple[str, ...] | None:
    """The columns that hold positions, by their names in any case; latitude comes first.

    The values are not checked: that is the job of :func:`read_coordinates`.
    """

    def column(*names: str) -> str | None:
        for name, values in graph.nodes.items():
            if isinstance(name, str) and _folded(name) in names and _mostly_numbers(values):
                return name
        return None

    if (latitude := column(*_LATITUDE)) and (longitude := column(*_LONGITUDE)):
        return latitude, longitude
    if (x := column("x")) and (y := column("y")):
        return (x, y, z) if (z := column("z")) else (x, y)
    return None


def is_geographic(columns: Iterable[Hashable]) -> bool:
    """Whether these are the names of a latitude and a longitude, in either order."""
    names = sorted(map(_folded, columns))
    return len(names) == 2 and names[0] in _LATITUDE and names[1] in _LONGITUDE


def coordinate_table(graph: Graph, coords: Any) -> pd.DataFrame:
    """``coords`` as one unchecked row for each node; a node that it leaves out gets NaN."""
    if isinstance(coords, Mapping):
        coords = pd.Series(list(coords.values()), index=label_index(coords.keys()), dtype=object)
    if isinstance(coords, pd.Series | pd.DataFrame):
        given = label_index(coords.index)
        if given.is_unique:
            rows = given.get_indexer(labels_of(graph))
            coords = coords.reset_index(drop=True).reindex(rows).set_axis(labels_of(graph))
    elif isinstance(coords, list | tuple):
        if coords and all(isinstance(name, str) for name in coords):
            coords = pd.concat([node_table(graph, name, "coords") for name in coords], axis=1)
        elif len({np.shape(row) for row in coords}) > 1:
            raise InputError("coords must have the same number of coordinates for every node.")
    table = node_table(graph, coords, "coords")
    if table.shape[1] == 0:
        raise InputError("coords has no columns. Give at least one coordinate for each node.")
    if table.shape[1] == 1 and table.dtypes.iloc[0] == np.dtype(object):
        cells = table.iloc[:, 0].tolist()
        if any(map(np.ndim, cells)):  # whole points, as in NetworkX's `pos`
            points = [list(cell) if np.ndim(cell) else [cell] for cell in cells]
            width = max(map(len, points))
            padded = [point + [np.nan] * (width - len(point)) for point in points]
            return pd.DataFrame(padded, index=table.index)
    return table


def read_coordinates(
    graph: Graph, coords: Any, *, needed: np.ndarray, geographic: bool | None = None
) -> Coordinates:
    """Checked positions, which the nodes at the positions ``needed`` must have.

    ``geographic=None`` goes by the names of the columns.
    """
    table = coordinate_table(graph, coords)
    if geographic is None:
        geographic = is_geographic(table.columns)
    if geographic:
        table = _latitude_first(table)
    values = np.column_stack([_numbers(column) for _, column in table.items()])
    if not np.isfinite(values).all():
        absent = ~np.isfinite(values).all(axis=1)
        values[absent] = np.nan
        if len(lacking := needed[absent[needed]]):
            raise InputError(
                f"Coordinates are missing or infinite for {counted(len(lacking), 'node')}, such "
                f"as {_label(table.index, lacking[0])!r}. Fill them in, drop those nodes, or leave "
                "distance out with kernel='none'. Only a node without an edge may lack them."
            )
    if geographic:
        _check_ranges(values, table.index)
    return Coordinates(values, geographic)


def _folded(name: Hashable) -> str:
    return str(name).strip().lower()


def _label(labels: pd.Index, position: Any) -> Hashable:
    return labels[[position]].tolist()[0]


def _mostly_numbers(column: pd.Series) -> bool:
    """One bad cell should give an error later, not hide the column."""
    present = column.dropna().iloc[:_ROWS_SAMPLED]
    if present.empty or pd.api.types.is_bool_dtype(column):
        return False
    return bool(pd.to_numeric(present.astype(str), errors="coerce").notna().mean() >= 0.5)


def _latitude_first(table: pd.DataFrame) -> pd.DataFrame:
    if table.shape[1] != 2:
        raise InputError(
            "Great-circle distance needs two coordinates, latitude and longitude, "
            f"not {table.shape[1]}. Name the two with coords."
        )
    first, second = map(_folded, table.columns)
    east_first = first in (*_LONGITUDE, "x") or second in (*_LATITUDE, "y")
    return table.iloc[:, ::-1] if east_first else table


def _numbers(column: pd.Series) -> np.ndarray:
    if column.dtype.kind not in "fiu":
        text = column.astype(str).str.strip()
        bad = pd.to_numeric(text, errors="coerce").isna() & column.notna() & (text != "")
        if bad.any():
            row = int(np.argmax(bad.to_numpy()))
            raise InputError(
                f"Coordinate {column.name!r} of node {_label(column.index, row)!r} is "
                f"{column.iloc[row]!r}, which is not a number. Write it as a decimal number."
            )
        column = column.astype(object).where(column.notna() & (text != ""), np.nan).astype(float)
    return column.to_numpy(dtype=np.float64, na_value=np.nan)


def _check_ranges(values: np.ndarray, labels: pd.Index) -> None:
    latitude, longitude = values.T
    for name, column, low, high in (
        ("latitude", latitude, -90, 90),
        ("longitude", longitude, -180, 360),
    ):
        outside = np.flatnonzero((column < low) | (column > high))
        if len(outside) == 0:
            continue
        swapped = not ((np.abs(longitude) > 90) | (latitude < -180) | (latitude > 360)).any()
        remedy = (
            "Latitude and longitude look swapped: exchange the two columns."
            if swapped
            else "Give degrees, or use kernel='euclidean' for projected coordinates."
        )
        raise InputError(
            f"The {name} is outside {low} to {high} for {counted(len(outside), 'node')}, such as "
            f"{_label(labels, outside[0])!r} ({column[outside[0]]:g}). {remedy}"
        )
