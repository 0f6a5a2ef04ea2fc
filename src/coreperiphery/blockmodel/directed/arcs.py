"""A directed graph as this family's kernels take it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from coreperiphery.errors import InputError
from coreperiphery.graph.internal import cached_view, loop_count
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import directed_view


class Arcs(NamedTuple):
    """Row i lists the targets of node i and row n + i its sources, both without the node itself.

    The indices are unsigned, which spares the kernels a test for negative ones at every arc.
    """

    indptr: np.ndarray
    indices: np.ndarray
    loops: np.ndarray  # 1 for a node with an arc to itself
    matrix: sp.csr_array  # the 0/1 adjacency matrix, loops included

    @property
    def n_nodes(self) -> int:
        return len(self.loops)

    @property
    def n_arcs(self) -> int:
        return len(self.matrix.indices)


def arcs_of(graph: Graph, notes: list[str]) -> Arcs:
    """The arcs in both directions, built once for all fits to the same graph."""
    view = directed_view(graph, notes, loops=True)

    def build() -> Arcs:
        matrix = view.matrix()
        forward = directed_view(graph, [], loops=False) if loop_count(graph) else view
        marks = np.ones(len(forward.indices), dtype=np.int8)
        backward = sp.csr_array((marks, forward.indices, forward.indptr), matrix.shape).tocsc()
        ends = np.concatenate((forward.indptr, backward.indptr[1:].astype(np.int64) + len(marks)))
        return Arcs(
            ends.astype(np.uint32),
            np.concatenate((forward.indices, backward.indices), dtype=np.uint32, casting="unsafe"),
            matrix.diagonal().astype(np.int8),
            matrix,
        )

    return cached_view(graph, "both_ways", build)


def is_symmetric(arcs: Arcs) -> bool:
    """Whether every arc has its opposite."""
    n, half = arcs.n_nodes, len(arcs.indices) // 2
    same_degrees = np.array_equal(arcs.indptr[: n + 1], arcs.indptr[n:] - half)
    return same_degrees and np.array_equal(arcs.indices[:half], arcs.indices[half:])


def require_direction(graph: Graph, method: str) -> None:
    """Refuse a graph in which sending and receiving are the same thing."""
    if not graph.directed:
        raise InputError(
            f"{method} needs a directed graph, and this one is undirected. If its edges do have a "
            "direction, read it with directed=True (--directed in the command); if not, use "
            "block_model."
        )
