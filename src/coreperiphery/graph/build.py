"""Graphs from arrays of node positions."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from coreperiphery.graph.model import Graph
from coreperiphery.graph.sorting import merge_edges


def graph_from_pairs(
    n_nodes: int,
    sources: np.ndarray,
    targets: np.ndarray,
    *,
    directed: bool,
    weights: np.ndarray | None = None,
    nodes: pd.DataFrame | None = None,
    threads: int | None = 1,
    **details: Any,
) -> Graph:
    """A graph from checked edges. An undirected edge is listed once, either way round.

    Repeats add their weights, or count once without weights. ``details`` go to ``Graph``.
    """
    sources, targets = np.asarray(sources, dtype=np.int32), np.asarray(targets, dtype=np.int32)
    if weights is None:
        matrix = merge_edges(n_nodes, sources, targets, directed, threads)[0]
        return Graph(matrix, nodes, directed=directed, weighted=False, **details)
    values = np.asarray(weights, dtype=np.float64)
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    matrix = sp.csr_array((values, (sources, targets)), shape=(n_nodes, n_nodes))
    if not directed:
        loops = matrix.diagonal()
        matrix = matrix + (matrix - sp.diags_array(loops) if loops.any() else matrix).T
    return Graph(matrix, nodes, directed=directed, weighted=True, **details)
