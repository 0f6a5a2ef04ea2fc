"""Communities by the Leiden algorithm."""

from __future__ import annotations

import numpy as np

from coreperiphery.graph.views import Csr


def leiden(
    csr: Csr,
    rng: np.random.Generator,
    *,
    resolution: float = 1.0,
    iterations: int = 1,
) -> np.ndarray:
    """The community of each node of an undirected view, numbered by falling size."""
    import graspologic_native

    n = csr.n_nodes
    if len(csr.indices) == 0:
        return np.arange(n)
    scale = float(csr.weights.mean())  # its randomness and tolerances assume weights near 1
    _, found = graspologic_native.leiden_csr(
        csr.indptr.astype(np.int64),
        csr.indices,
        csr.weights / scale,
        n,
        resolution=resolution,
        iterations=iterations,
        seed=int(rng.integers(1, 2**63)),
    )
    communities = np.arange(n, 2 * n)  # a node that is left out is its own community
    communities[np.fromiter(found, np.int64)] = np.fromiter(found.values(), np.int64)
    return numbered_by_size(communities)


def numbered_by_size(groups: np.ndarray) -> np.ndarray:
    """The same partition numbered from 0 by falling size, ties by first member."""
    _, first, inverse, sizes = np.unique(
        groups, return_index=True, return_inverse=True, return_counts=True
    )
    return np.argsort(np.lexsort((first, -sizes)))[inverse]
