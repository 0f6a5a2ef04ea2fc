"""Between values indexed by label, as users hold them, and arrays in the graph's order."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.errors import InputError
from coreperiphery.graph.internal import labels_of, origin_of
from coreperiphery.graph.model import Graph, label_index

NodeValues: TypeAlias = str | Mapping[Any, Any] | pd.Series | np.ndarray | list[Any]
Selection: TypeAlias = NodeValues | Set[Any]


def node_table(graph: Graph, values: Any, name: str) -> pd.DataFrame:
    """Values given per node, as one row for each node in the graph's order.

    Takes a column name or a list of them, a mapping, a Series or a DataFrame indexed by label,
    or, where the user fixed the node order, a bare array. Missing values are passed on.
    """
    labels = labels_of(graph)
    if isinstance(values, str) or _names_columns(graph, values):
        return _columns(graph, [values] if isinstance(values, str) else list(values), name)
    if isinstance(values, Mapping):
        values = pd.DataFrame(list(values.values()), index=label_index(values.keys()))
    if isinstance(values, pd.Series | pd.DataFrame):
        return _aligned(graph, pd.DataFrame(values), name)
    if not origin_of(graph).user_order:
        raise InputError(
            f"{name} is a bare array, but the nodes of an edge list have no order of your own. "
            "Give a column name, a dict, or a Series or DataFrame indexed by node label."
        )
    array = np.asarray(values)
    if array.ndim not in (1, 2) or len(array) != len(labels):
        raise InputError(
            f"{name} needs one row for each of the {len(labels):,} nodes, "
            f"but has the shape {array.shape}."
        )
    return pd.DataFrame(array, index=labels)


def node_column(graph: Graph, values: Any, name: str) -> pd.Series:
    """One value for each node, none missing; takes what :func:`node_table` takes."""
    table = node_table(graph, values, name)
    if table.shape[1] != 1:
        raise InputError(f"{name} must be one value for each node, not {table.shape[1]}.")
    column = table.iloc[:, 0]
    _refuse_absent(labels_of(graph)[column.isna().to_numpy()], name)
    return column


def selection_mask(graph: Graph, selection: Selection, name: str) -> np.ndarray:
    """True for each selected node, in the graph's order."""
    if isinstance(selection, Set | pd.Index):
        mask = np.zeros(graph.n_nodes, dtype=bool)
        mask[positions_of(graph, selection, name)] = True
        return mask
    hint = f"{name} must be true or false for each node, or a set of node labels"
    if isinstance(selection, list | tuple) and len(selection) != graph.n_nodes:
        raise InputError(f"{hint}. Wrap a list of labels in set().")
    column = node_column(graph, selection, name)
    unusable = column[~column.astype(object).isin([False, True])]
    if len(unusable):
        raise InputError(f"{hint}, but it holds {unusable.tolist()[0]!r}.")
    return column.to_numpy(dtype=bool)


def positions_of(graph: Graph, labels: Iterable[Hashable], name: str) -> np.ndarray:
    """The position of each label in the graph."""
    wanted = label_index(labels)
    positions = labels_of(graph).get_indexer(wanted)
    unknown = wanted[positions < 0]
    if len(unknown):
        raise InputError(
            f"{name} names {counted(len(unknown), 'node')} that the graph does not have, such as "
            f"{unknown[:1].tolist()[0]!r}. Its labels look like {labels_of(graph)[:3].tolist()}."
        )
    return positions


def labels_at(graph: Graph, positions: np.ndarray) -> Any:
    """The labels at some positions, as a column. A negative position gives a missing value."""
    labels = labels_of(graph)
    if labels.dtype.kind in "iu":
        return pd.arrays.IntegerArray(labels.to_numpy()[positions], positions < 0)
    if labels.dtype == object:
        return np.where(positions < 0, np.array(None), labels.to_numpy()[positions])
    return labels.array.take(np.maximum(positions, -1), allow_fill=True)


def display_names(graph: Graph, positions: np.ndarray) -> list[str]:
    """What to call some nodes: their labels or, for mere numbers, a column of distinct texts."""
    names = [str(label) for label in labels_of(graph)[positions]]
    if labels_of(graph).dtype.kind not in "iu":
        return names
    texts = [column for _, column in graph.nodes.items() if column.dtype.kind == "O"]
    texts.sort(key=lambda column: str(column.name).strip().lower() not in ("name", "label"))
    for column in texts:
        sample = column.iloc[:1000].tolist()
        if len({value for value in sample if isinstance(value, str)}) > 0.9 * len(sample):
            chosen = zip(column.iloc[positions], names, strict=True)
            return [name if isinstance(name, str) and name else label for name, label in chosen]
    return names


def _names_columns(graph: Graph, values: Any) -> bool:
    if not isinstance(values, list | tuple) or not all(isinstance(each, str) for each in values):
        return False
    return len(values) != graph.n_nodes or set(values) <= set(graph.nodes.columns)


def _columns(graph: Graph, columns: list[str], name: str) -> pd.DataFrame:
    for column in columns:
        if column not in graph.nodes.columns:
            present = ", ".join(map(str, graph.nodes.columns)) or "none; add a node table"
            raise InputError(f"{name}: the nodes have no column {column!r} (columns: {present}).")
    return graph.nodes[columns]


def _aligned(graph: Graph, table: pd.DataFrame, name: str) -> pd.DataFrame:
    given = label_index(table.index)
    if not given.is_unique:
        raise InputError(f"{name} lists node {given[given.duplicated()].tolist()[0]!r} twice.")
    rows = given.get_indexer(labels_of(graph))
    _refuse_absent(labels_of(graph)[rows < 0], name)
    return table.iloc[rows].set_axis(labels_of(graph))


def _refuse_absent(absent: pd.Index, name: str) -> None:
    if len(absent):
        raise InputError(
            f"{name} has no value for {counted(len(absent), 'node')}, such as "
            f"{absent[:1].tolist()[0]!r}. Give one for every node, indexed by its label."
        )
