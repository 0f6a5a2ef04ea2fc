"""The matrix that a method fits, under each meaning of its option ``direction``."""

from __future__ import annotations

from coreperiphery.graph.internal import cached_view
from coreperiphery.graph.model import Graph
from coreperiphery.graph.views import (
    Csr,
    _note_ignored,
    _without_loops,
    directed_view,
    undirected_view,
)


def view_by_direction(graph: Graph, notes: list[str], direction: str, *, weighted: bool) -> Csr:
    """The simple undirected graph for "ignore", A + Aᵀ for "sum", and otherwise A. No loops.

    An undirected graph is the same under all of them.
    """
    if direction == "ignore" or not graph.directed:
        return undirected_view(graph, notes, weighted=weighted)
    if weighted and graph.weighted:
        _note_ignored(graph, notes, weights=False, loops=True)
        arcs = cached_view(graph, "weighted arcs", lambda: Csr.of(_without_loops(graph)))
    else:
        arcs = directed_view(graph, notes, loops=False)
    return Csr.of(arcs.matrix() + arcs.matrix().T) if direction == "sum" else arcs


def transposed(csr: Csr) -> Csr:
    """The arcs reversed."""
    return Csr.of(csr.matrix().T)
