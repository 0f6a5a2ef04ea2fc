"""Replace each connected group of strongly overlapping clusters by its union."""

from __future__ import annotations

from typing import Any

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import checkpoint, kernel, split_rows
from coreperiphery.graph.views import Csr


def merge_clusters(membership: sp.csr_array, overlap: float) -> sp.csr_array:
    """Link A and B if |A∩B|² ≥ overlap·|A||B|. A union takes the place of its earliest part."""
    n_clusters, n_nodes = membership.shape
    rows, holders = rarest_first(membership)
    parent = np.arange(n_clusters)
    skip = np.arange(1, len(holders.indices) + 1)
    marked, tried = np.full(n_nodes, -1), np.full(n_clusters, -1)
    for start, stop in split_rows(rows.indptr, 50_000):
        _link(*rows[:2], *holders[:2], overlap, start, stop, parent, skip, marked, tried)
        checkpoint()
    while not np.array_equal(parent, parent[parent]):
        parent = parent[parent]
    roots, union = np.unique(parent, return_inverse=True)
    parts = membership.tocoo()
    return sp.csr_array((parts.data, (union[parts.row], parts.col)), shape=(len(roots), n_nodes))


def rarest_first(membership: sp.csr_array) -> tuple[Csr, Csr]:
    """Each cluster's members and each node's clusters, with the least shared nodes numbered first.

    A search for partners through a cluster's first members then seldom passes through a hub.
    """
    counts = np.bincount(membership.indices, minlength=membership.shape[1])
    order = np.argsort(np.minimum(counts, 2**16 - 1).astype(np.uint16), kind="stable")
    by_node = membership.T.tocsr()[order]
    return Csr.of(by_node.T), Csr.of(by_node)


@kernel
def _link(
    starts: np.ndarray,
    members: np.ndarray,
    holder_starts: np.ndarray,
    holders: np.ndarray,
    overlap: float,
    start: int,
    stop: int,
    parent: np.ndarray,
    skip: np.ndarray,
    marked: np.ndarray,
    tried: np.ndarray,
) -> None:
    """Unite the clusters from ``start`` to ``stop`` with the earlier ones that they overlap.

    The holders of a node from ``entry`` up to ``skip[entry]`` are known to be in one group, so
    that many near copies of one cluster are passed in a single step.
    """
    for cluster in range(start, stop):
        first, size = starts[cluster], starts[cluster + 1] - starts[cluster]
        for position in range(first, first + size):
            marked[members[position]] = cluster
        # A partner shares at least overlap·size nodes, so it holds one of these.
        for position in range(first, first + min(size, size + 1 - int(overlap * size))):
            entry, run = holder_starts[members[position]], -1
            while holders[entry] < cluster:
                other: Any = np.int64(holders[entry])  # as `cluster`, so that _root compiles once
                ours, theirs = _root(parent, cluster), _root(parent, other)
                other_size = starts[other + 1] - starts[other]
                if ours != theirs and tried[other] != cluster:
                    tried[other] = cluster
                    shared = 0
                    if size / other_size >= overlap <= other_size / size:
                        for place in range(starts[other], starts[other + 1]):
                            shared += marked[members[place]] == cluster
                    if shared * shared / (size * other_size) >= overlap:
                        parent[max(ours, theirs)] = min(ours, theirs)
                        ours = theirs
                if ours == theirs:
                    run = entry if run < 0 else run
                    entry = skip[run] = skip[entry]
                else:
                    entry, run = entry + 1, -1


@kernel
def _root(parent: np.ndarray, cluster: int) -> int:
    while parent[cluster] != cluster:
        parent[cluster] = parent[parent[cluster]]
        cluster = parent[cluster]
    return cluster
