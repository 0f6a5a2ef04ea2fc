"""A graph as the plain arrays that kernels take, with a note for whatever that leaves out."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import counted
from coreperiphery.graph.internal import cached_view, is_signed, loop_count, matrix_of
from coreperiphery.graph.model import Graph


class Csr(NamedTuple):
    """Sorted rows: int32 ``indptr`` and ``indices``, float64 ``weights``. Shared: never write."""

    indptr: np.ndarray
    indices: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, matrix: sp.sparray) -> Csr:
        """The arrays of a square sparse matrix, whose rows get sorted in place."""
        csr = sp.csr_array(matrix)
        csr.sum_duplicates()
        return cls(
            csr.indptr.astype(np.int32, copy=False),
            csr.indices.astype(np.int32, copy=False),
            csr.data.astype(np.float64, copy=False),
        )

    @property
    def n_nodes(self) -> int:
        return len(self.indptr) - 1

    def degrees(self) -> np.ndarray:
        """The number of entries in each row, as int64."""
        return np.diff(self.indptr).astype(np.int64)

    def strengths(self) -> np.ndarray:
        """The weight in each row."""
        return self.matrix() @ np.ones(self.n_nodes)

    def rows(self) -> np.ndarray:
        """The row of each entry."""
        return np.repeat(np.arange(self.n_nodes, dtype=np.int32), np.diff(self.indptr))

    def entries(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The row, the column and the weight of each entry."""
        return self.rows(), self.indices, self.weights

    def ends(self, start: int, stop: int) -> tuple[np.ndarray, np.ndarray]:
        """The row and the column of each entry in a range of rows."""
        bounds = self.indptr[start : stop + 1]
        rows = np.repeat(np.arange(start, stop), np.diff(bounds))
        return rows, self.indices[bounds[0] : bounds[-1]]

    def where(self, kept: np.ndarray, weights: np.ndarray) -> Csr:
        """The ``kept`` entries, with other weights."""
        indptr = np.append(0, np.cumsum(kept))[self.indptr].astype(np.int32)
        return Csr(indptr, self.indices[kept], weights[kept])

    def matrix(self) -> sp.csr_array:
        """A SciPy array over the same memory."""
        matrix = sp.csr_array((self.weights, self.indices, self.indptr), shape=(self.n_nodes,) * 2)
        matrix.has_canonical_format = True
        return matrix


def undirected_view(graph: Graph, notes: list[str], *, weighted: bool | None = None) -> Csr:
    """The simple undirected graph: both directions of each edge, and no loops.

    ``weighted`` is the user's option, or None for a method that has no use for weights.
    Opposite arcs add their weights; without weights all are 1.
    """
    use_weights = bool(weighted) and graph.weighted
    if graph.directed:
        added = ", and opposite arcs add their weights" if use_weights else ""
        notes.append(f"Direction is ignored: an arc either way makes an edge{added}.")
    _note_ignored(graph, notes, weights=not use_weights, loops=True)

    def build() -> Csr:
        matrix = _without_loops(graph)
        if is_signed(graph) and not use_weights:  # opposite arcs must not cancel
            matrix = abs(matrix)
        return _arrays(
            matrix + matrix.T if graph.directed else matrix,
            keep_weights=use_weights or not (graph.weighted or graph.directed),
        )

    return cached_view(graph, ("undirected", use_weights), build)


def directed_view(graph: Graph, notes: list[str], *, loops: bool) -> Csr:
    """The outgoing arcs, without weights. An undirected edge is two arcs."""
    _note_ignored(graph, notes, weights=True, loops=not loops)

    def build() -> Csr:
        matrix = matrix_of(graph) if loops else _without_loops(graph)
        return _arrays(matrix, keep_weights=not graph.weighted)

    return cached_view(graph, ("directed", loops), build)


def _note_ignored(graph: Graph, notes: list[str], *, weights: bool, loops: bool) -> None:
    if weights and graph.weighted:
        notes.append("Weights are ignored: every edge counts once.")
    if loops and loop_count(graph):
        notes.append(f"Loops are ignored ({counted(loop_count(graph), 'loop')}).")


def _without_loops(graph: Graph) -> sp.csr_array:
    matrix = matrix_of(graph)
    return matrix - sp.diags_array(matrix.diagonal()) if loop_count(graph) else matrix


def _arrays(matrix: sp.sparray, *, keep_weights: bool) -> Csr:
    csr = Csr.of(matrix)
    return csr if keep_weights else csr._replace(weights=np.ones(len(csr.indices)))
