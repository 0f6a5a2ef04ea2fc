"""Which columns of a table of edges hold the ends, the weight and the direction."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from coreperiphery._runtime import Notes
from coreperiphery.errors import InputError
from coreperiphery.io.options import Options, choose, listed
from coreperiphery.io.tables.names import end_columns, plain_name, weight_column


def named_ends(names: Sequence[Any], options: Options) -> tuple[int, int] | None:
    """The source and target columns, if the options or the names settle them."""
    found = end_columns(names)
    if options.source is None and options.target is None:
        return found
    if found is None and None in (options.source, options.target):
        raise InputError("Give both source= and target=, the columns with the ends of each edge.")
    source, target = found or (0, 1)
    if options.source is not None:
        source = choose(options.source, names, "source")
    if options.target is not None:
        target = choose(options.target, names, "target")
    if source == target:
        raise InputError("source= and target= must be different columns.")
    return source, target


def named_weight(names: Sequence[Any], ends: tuple[int, int], options: Options) -> int | None:
    """The weight column, if the options or the names give one."""
    if options.names_weight:
        return choose(options.weight, names, "weight")
    if options.weight is False:
        return None
    return weight_column(["" if column in ends else name for column, name in enumerate(names)])


def type_column(names: Sequence[Any]) -> int | None:
    """The column that may say Directed or Undirected, as Gephi's does."""
    plain = [plain_name(name) for name in names]
    return plain.index("type") if "type" in plain else None


def declared_arcs(types: pa.Array | pa.ChunkedArray) -> np.ndarray | None:
    """Which rows are arcs, or None if the column is about something other than direction."""
    distinct = pc.unique(types)
    kinds = [plain_name(kind or "") for kind in distinct[:50].to_pylist()]
    if (
        len(distinct) > 50
        or not any(kinds)
        or set(kinds) - {"directed", "undirected", "mutual", ""}
    ):
        return None
    unstated = "directed" in kinds
    is_arc = np.array([kind == "directed" if kind else unstated for kind in kinds])
    return is_arc[np.asarray(pc.index_in(types, distinct))]


def note_columns(
    names: Sequence[Any],
    ends: tuple[int, int],
    weight: int | None,
    kind: int | None,
    numeric: Sequence[bool],
    options: Options,
    notes: Notes,
) -> None:
    """Say which columns were used and which were not. Unused numbers may be weights."""
    titles = [column + 1 if name == "" else name for column, name in enumerate(names)]
    roles = {"source": ends[0], "target": ends[1], "weight": weight, "direction": kind}
    used = [f"{listed([titles[at]])} as {role}" for role, at in roles.items() if at is not None]
    notes.append(f"Read column {', '.join(used)}.")
    ignored = [title for column, title in enumerate(titles) if column not in roles.values()]
    if ignored:
        hint = " Give weight= to use one as the weight." if weight is None else ""
        unused = any(numeric[at] for at in range(len(names)) if at not in roles.values())
        tell = notes.warn if unused and weight is None and options.weight is None else notes.append
        tell(f"Ignored column{'s' * (len(ignored) > 1)} {listed(ignored)}.{hint}")
