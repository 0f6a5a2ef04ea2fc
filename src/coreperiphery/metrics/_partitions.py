"""How far two partitions of the same nodes agree."""

from __future__ import annotations

import contextlib
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.errors import InputError
from coreperiphery.graph.model import label_index

Partition: TypeAlias = pd.Series | Mapping[Any, Any] | np.ndarray | Sequence[Any]

_MOST_CELLS = 50_000_000


def adjusted_rand_index(truth: Partition, found: Partition) -> float:
    """The share of node pairs on which two partitions agree, corrected for chance.

    Parameters
    ----------
    truth, found
        Each node's group, under any names. Two Series or dicts are matched by node label, and
        if one covers only some of the other's nodes, those are compared. Arrays are matched by
        position.

    Returns
    -------
    float
        1 for the same partition, and about 0, possibly below, for unrelated ones.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.metrics.adjusted_rand_index(["a", "a", "b", "b"], [1, 1, 0, 0])
    1.0

    References
    ----------
    Hubert and Arabie (1985), Comparing partitions.
    """
    first, second = _group_numbers(truth, found)
    cells = np.unique(first * (int(second.max()) + 1) + second, return_counts=True)[1]
    # Python's integers, since the products of numbers of pairs overflow NumPy's.
    both, rows, columns, pairs = (
        int((sizes * (sizes - 1)).sum())
        for sizes in (cells, np.bincount(first), np.bincount(second), np.array([len(first)]))
    )
    room = (rows + columns) * pairs - 2 * rows * columns
    return 2 * (both * pairs - rows * columns) / room if room else 1.0


def normalized_mutual_information(truth: Partition, found: Partition) -> float:
    """The mutual information of two partitions over the arithmetic mean of their entropies.

    Parameters
    ----------
    truth, found
        Each node's group, as for :func:`adjusted_rand_index`.

    Returns
    -------
    float
        From 0 for independent partitions to 1 for the same. It is not corrected for chance.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> round(cp.metrics.normalized_mutual_information([0, 0, 1, 1], [0, 0, 1, 2]), 3)
    0.8
    """
    from sklearn.metrics import normalized_mutual_info_score

    return float(normalized_mutual_info_score(*_group_numbers(truth, found)))


def variation_of_information(truth: Partition, found: Partition) -> float:
    """The distance H(truth | found) + H(found | truth) between two partitions, in nats.

    Parameters
    ----------
    truth, found
        Each node's group, as for :func:`adjusted_rand_index`.

    Returns
    -------
    float
        From 0 for the same partition to the logarithm of the number of nodes.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> round(cp.metrics.variation_of_information([0, 0, 1, 1], [0, 0, 0, 0]), 3)
    0.693

    References
    ----------
    Meilă (2007), Comparing clusterings: an information based distance.
    """
    rows, columns, shared = _overlaps(truth, found)
    sizes = np.bincount(rows, shared)[rows] * np.bincount(columns, shared)[columns]
    return float(np.average(np.log(sizes / shared**2), weights=shared))


def purity(truth: Partition, found: Partition) -> float:
    """The share of the nodes that belong to the commonest true group of their found group.

    Splitting a found group never lowers it, so read it beside :func:`adjusted_rand_index`.

    Parameters
    ----------
    truth, found
        Each node's group, as for :func:`adjusted_rand_index`. Here the order matters.

    Returns
    -------
    float
        Above 0, and 1 if no found group mixes true groups.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.metrics.purity(["a", "a", "a", "b"], [0, 0, 1, 1])
    0.75
    """
    _, columns, shared = _overlaps(truth, found)
    largest = np.zeros(columns.max() + 1)
    np.maximum.at(largest, columns, shared)
    return float(largest.sum() / shared.sum())


def confusion_table(truth: Partition, found: Partition) -> pd.DataFrame:
    """How many nodes each group of one partition shares with each group of another.

    Parameters
    ----------
    truth, found
        Each node's group, as for :func:`adjusted_rand_index`.

    Returns
    -------
    DataFrame
        A row for each group of ``truth`` and a column for each of ``found``, sorted. Roles and
        other categories keep their order, and are listed even if empty.

    Examples
    --------
    >>> import coreperiphery as cp
    >>> cp.metrics.confusion_table(["a", "a", "a", "b"], [0, 0, 1, 1]).to_dict("index")
    {'a': {0: 2, 1: 1}, 'b': {0: 0, 1: 1}}
    """
    first, second = _matched(truth, found)
    (rows, row_names), (columns, column_names) = groups(first, "truth"), groups(second, "found")
    height, width = len(row_names), len(column_names)
    if height * width > _MOST_CELLS:
        raise InputError(
            f"A table of {height:,} by {width:,} groups is too large. Keep the nodes of the groups "
            "that matter, or compare the partitions with adjusted_rand_index."
        )
    counts = np.bincount(rows * width + columns, minlength=height * width).reshape(height, width)
    return pd.DataFrame(counts, row_names.rename("truth"), column_names.rename("found"))


def groups(series: pd.Series, name: str) -> tuple[np.ndarray, pd.Index]:
    """Each node's group as a number, and the groups in the order in which a table lists them."""
    numbers = _numbered(series, name)
    if isinstance(series.dtype, pd.CategoricalDtype):
        return series.cat.codes.to_numpy(np.int64), label_index(series.cat.categories)
    names = series.iloc[np.unique(numbers, return_index=True)[1]].tolist()
    order = list(range(len(names)))
    with contextlib.suppress(TypeError):  # mixed types have no order
        order = sorted(order, key=names.__getitem__)
    return np.argsort(order)[numbers], label_index([names[each] for each in order])


def _overlaps(truth: Partition, found: Partition) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The true group, the found group and the count of each non-empty intersection."""
    first, second = _group_numbers(truth, found)
    width = second.max() + 1
    cells, shared = np.unique(first * width + second, return_counts=True)
    return cells // width, cells % width, shared.astype(np.float64)


def _group_numbers(truth: Partition, found: Partition) -> tuple[np.ndarray, np.ndarray]:
    """Both partitions as integers from 0."""
    first, second = _matched(truth, found)
    return _numbered(first, "truth"), _numbered(second, "found")


def _matched(truth: Partition, found: Partition) -> tuple[pd.Series, pd.Series]:
    """Both partitions over the same nodes in the same order."""
    first, second = _series(truth, "truth"), _series(found, "found")
    if all(isinstance(each, pd.Series | Mapping) for each in (truth, found)):
        if len(first) < len(second):
            second = _restricted(second, first.index, "found")
        else:
            first = _restricted(first, second.index, "truth")
    elif len(first) != len(second):
        raise InputError(
            f"truth has {counted(len(first), 'value')} and found has {len(second):,}. Give one "
            "for each node, or two Series indexed by node label."
        )
    return first, second


def _series(partition: Partition, name: str) -> pd.Series:
    if isinstance(partition, pd.Series):
        series = partition.set_axis(label_index(partition.index))
    elif isinstance(partition, Mapping):
        series = pd.Series(list(partition.values()), index=label_index(partition))
    elif isinstance(partition, list | tuple | range) or getattr(partition, "ndim", None) == 1:
        series = pd.Series(partition)
    else:
        raise InputError(
            f"{name} must give one group for each node, as a Series, a dict or a flat array, "
            f'such as result.nodes["core"]; this {type(partition).__name__} does not.'
        )
    if series.empty:
        raise InputError(f"{name} is empty, so there is nothing to compare.")
    if not series.index.is_unique:
        twice = series.index[series.index.duplicated()].tolist()[0]
        raise InputError(f"{name} lists node {twice!r} twice. Give each node one group.")
    return series


def _restricted(series: pd.Series, labels: pd.Index, name: str) -> pd.Series:
    rows = series.index.get_indexer(labels)
    if (rows < 0).any():
        absent = labels[rows < 0]
        raise InputError(
            f"{name} lacks {counted(len(absent), 'node')} of the other partition, such as "
            f"{absent[:1].tolist()[0]!r}; its labels look like {series.index[:3].tolist()}. "
            "Index both by the same node labels."
        )
    return series.iloc[rows]


def _numbered(series: pd.Series, name: str) -> np.ndarray:
    try:
        numbers = pd.factorize(series)[0].astype(np.int64)
    except TypeError as error:
        raise InputError(
            f"{name} must give each node one group, not a list or set of nodes or groups."
        ) from error
    if (numbers < 0).any():
        absent = series.index[numbers < 0]
        raise InputError(
            f"{name} has no group for {counted(len(absent), 'node')}, such as "
            f"{absent[:1].tolist()[0]!r}. Leave those out with dropna(), or give them a group."
        )
    return numbers
