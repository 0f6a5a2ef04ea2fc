"""Families of overlapping sets of nodes."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias, overload

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery._runtime import counted, split_rows
from coreperiphery.errors import InputError
from coreperiphery.graph.model import label_index

Communities: TypeAlias = Iterable[Collection[Hashable]] | Mapping[Any, Any] | pd.Series


class SetMatrices(NamedTuple):
    """Sets as unions of shared blocks, so that a large block in many sets is stored once."""

    labels: pd.Index
    blocks: sp.csr_array  # Boolean, blocks × nodes
    unions: sp.csr_array  # Boolean, sets × blocks

    @property
    def n_sets(self) -> int:
        return int(self.unions.shape[0])

    def size_bounds(self) -> np.ndarray:
        """For each set the total size of its blocks, which may overlap."""
        return self.unions @ np.diff(self.blocks.indptr).astype(np.int64)

    def spans(self) -> list[tuple[int, int]]:
        """Ranges of sets that are small enough to write out together."""
        return split_rows(np.append(0, np.cumsum(self.size_bounds())))

    def members(self, labels: pd.Index) -> sp.csr_array:
        """Sets × ``labels``, written out in full. Members that ``labels`` lacks are left out."""
        positions = labels.get_indexer(self.labels)
        known = np.flatnonzero(positions >= 0)
        shape = (len(self.labels), len(labels))
        return self.unions @ (self.blocks @ pattern(known, positions[known], shape))


class NodeSets(Sequence[set[Hashable]]):
    """A read-only sequence of sets of labels, each written out only when it is asked for."""

    def __init__(
        self, labels: pd.Index, blocks: sp.csr_array, unions: sp.csr_array | None = None
    ) -> None:
        # Without `unions` each block is a set.
        self._labels, self._blocks = labels, blocks
        self._unions = identity(blocks.shape[0]) if unions is None else unions

    def __len__(self) -> int:
        return int(self._unions.shape[0])

    @overload
    def __getitem__(self, index: int) -> set[Hashable]: ...
    @overload
    def __getitem__(self, index: slice) -> NodeSets: ...
    def __getitem__(self, index: int | slice) -> set[Hashable] | NodeSets:
        if isinstance(index, slice):
            return NodeSets(self._labels, self._blocks, self._unions[np.arange(len(self))[index]])
        blocks = _row(self._unions, range(len(self))[index])
        positions = np.concatenate([blocks[:0], *(_row(self._blocks, each) for each in blocks)])
        return set(self._labels.take(positions).tolist())

    def __iter__(self) -> Iterator[set[Hashable]]:
        for start, stop in self._matrices().spans():
            members = self._unions[start:stop] @ self._blocks
            labels = self._labels.take(members.indices).tolist()
            for begin, end in itertools.pairwise(members.indptr.tolist()):
                yield set(labels[begin:end])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(a == b for a, b in zip(self, other, strict=True))

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'set')} of nodes>"

    def _matrices(self) -> SetMatrices:
        return SetMatrices(self._labels, self._blocks, self._unions)


def pattern(rows: np.ndarray, columns: np.ndarray, shape: tuple[int, int]) -> sp.csr_array:
    """A Boolean matrix with sorted int32 rows, true at the given places, which may repeat."""
    places = rows.astype(np.int32, copy=False), columns.astype(np.int32, copy=False)
    return sp.csr_array((np.ones(len(rows), dtype=bool), places), shape=shape)


def identity(size: int) -> sp.csr_array:
    """The Boolean identity matrix."""
    return pattern(np.arange(size), np.arange(size), (size, size))


def set_matrices(communities: Communities, name: str) -> SetMatrices:
    """Sets of labels from a list of them, or from each node's community or communities."""
    if isinstance(communities, NodeSets):
        return communities._matrices()  # noqa: SLF001
    if isinstance(communities, Mapping):
        if any(map(pd.api.types.is_list_like, communities.values())):
            raise InputError(
                f"{name} is a dict of collections, which could be read two ways. Pass its values() "
                "if they are sets of nodes, or a Series of it if they are each node's communities."
            )
        communities = pd.Series(list(communities.values()), label_index(communities), dtype=object)
    if isinstance(communities, pd.Series):
        column = communities.set_axis(label_index(communities.index)).explode().dropna()
        sets, names = pd.factorize(column)
        count, members = len(names), column.index
    else:
        listed = _listed(communities, name)
        count, members = len(listed), _as_labels(list(itertools.chain.from_iterable(listed)))
        sets = np.repeat(np.arange(count), [len(each) for each in listed])
    positions, labels = members.factorize(use_na_sentinel=False)
    return SetMatrices(labels, pattern(sets, positions, (count, len(labels))), identity(count))


def _listed(communities: Any, name: str) -> list[Collection[Hashable]]:
    iterable = isinstance(communities, Iterable) and not isinstance(communities, str | pd.DataFrame)
    listed: list[Any] = list(communities) if iterable else [None]
    for kind in set(map(type, listed)):
        if not issubclass(kind, Collection) or issubclass(kind, str | bytes):
            raise InputError(
                f"{name} must be a list of sets of node labels, or a dict or Series that gives "
                "the community of each node. For a file with one set a line, use read_groups."
            )
    return listed


def _as_labels(values: list[Hashable]) -> pd.Index:
    """:func:`label_index`, several times quicker for a long list of integers."""
    if set(map(type, values)) == {int}:
        with contextlib.suppress(OverflowError):
            return pd.Index(np.fromiter(values, dtype=np.int64, count=len(values)))
    return label_index(values)


def _row(matrix: sp.csr_array, row: int) -> np.ndarray:
    return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]
