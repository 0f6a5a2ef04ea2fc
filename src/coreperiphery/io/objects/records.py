"""Graphs from nodes and edges that each carry a dictionary of attributes."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import Notes, counted
from coreperiphery.errors import InputError
from coreperiphery.io.building.assemble import Listing, bad_weight, check_weights
from coreperiphery.io.options import Options, listed, shown


def attribute_table(records: Sequence[Mapping[Any, Any]], labels: pd.Index) -> pd.DataFrame:
    """One column for each attribute that any node has."""
    names = dict.fromkeys(name for record in records for name in record)
    columns = {name: attribute_column([each.get(name) for each in records]) for name in names}
    return pd.DataFrame(columns, index=pd.RangeIndex(len(labels))).set_axis(labels)


def attribute_column(values: Sequence[Any]) -> pd.Series:
    """Values with the narrowest type that holds them; None is missing."""
    column = pd.Series(values, dtype=object)
    kind = pd.api.types.infer_dtype(column)
    try:
        if kind in ("floating", "mixed-integer-float"):
            return column.astype(np.float64)
        if kind in ("integer", "boolean") and column.isna().any():
            return column.astype("Int64" if kind == "integer" else "boolean")
        return column.infer_objects()
    except (OverflowError, TypeError):  # integers beyond 64 bits
        return column


def weight_attribute(
    names: Sequence[Any], usual: Any, options: Options, notes: Notes
) -> Any | None:
    """The edge attribute to use as weight: the user's, else ``usual`` if the edges have it."""
    if options.names_weight and options.weight not in names:
        raise InputError(
            f"weight={options.weight!r} is not an attribute of the edges, which have "
            f"{listed(names) or 'none'}."
        )
    if options.weight is False:
        return None
    name = options.weight if options.names_weight else usual if usual in names else None
    if name not in (None, "weight"):
        notes.append(f"The edge attribute {shown(name)} is the weight.")
    if name is None and names:
        notes.append(f"Ignored the edge attributes {listed(names)}. Give weight= to use one.")
    return name


def attribute_weights(
    values: Sequence[Any],
    place: Callable[[int], str],
    options: Options,
    notes: Notes,
) -> np.ndarray:
    """Checked weights, with 1 for None, as NetworkX and Gephi mean it."""
    absent = sum(value is None for value in values)
    if absent:
        notes.append(f"Gave {counted(absent, 'edge')} without a weight the default, 1.")
    weights = np.empty(len(values))
    for edge, value in enumerate(values):
        try:
            weights[edge] = 1 if value is None else float(value)
        except (TypeError, ValueError, OverflowError):
            raise bad_weight(place(edge), f"the weight {shown(value)}") from None
    return check_weights(weights, place, options)


def with_modes(listing: Listing) -> Listing:
    """Mark as two-mode the listing of what was a two-mode graph of this package."""
    modes = listing.nodes.get("mode")
    if modes is not None and modes.dtype == np.int64 and set(modes) == {0, 1}:
        sides = modes.to_numpy()
        crossing = (sides[listing.sources] != sides[listing.targets]).all()
        listing.two_mode = bool(crossing and not np.any(listing.arcs))
    return listing


def with_declared_modes(listing: Listing, options: Options, notes: Notes) -> Listing:
    """Take the modes from NetworkX's or igraph's attribute if asked to, and else point to it."""
    for name in () if listing.two_mode or options.one_mode else ("bipartite", "type"):
        column = listing.nodes.get(name)
        if column is None or column.dtype.kind not in "biu" or set(column) != {0, 1}:
            continue
        sides = column.to_numpy(np.int64)
        if (sides[listing.sources] == sides[listing.targets]).any():
            continue
        if options.format == "two_mode":
            nodes = listing.nodes.drop(columns=name).rename(columns={"mode": "input_mode"})
            return dataclasses.replace(listing, nodes=nodes.assign(mode=sides), two_mode=True)
        notes.append(f"The attribute {name!r} marks two modes. Give two_mode=True to use them.")
    if options.format == "two_mode" and not listing.two_mode:
        raise InputError(
            "two_mode=True needs the node attribute 'bipartite' or 'type', with 0 at one end of "
            "every edge and 1 at the other."
        )
    return listing
