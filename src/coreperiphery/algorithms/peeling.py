"""Core numbers and onion layers."""

from __future__ import annotations

import numpy as np

from coreperiphery._runtime import jit
from coreperiphery.graph.views import Csr


def peel(csr: Csr) -> tuple[np.ndarray, np.ndarray]:
    """The core number and the onion layer (from 1, outermost) of each node of an undirected view.

    Each round raises the threshold to the smallest remaining degree if that is larger, and
    removes every node at or below it.
    """
    n = csr.n_nodes
    core_number, layer = np.zeros(n, dtype=np.int64), np.zeros(n, dtype=np.int64)
    _peel(csr.indptr, csr.indices, csr.degrees(), np.arange(n), np.arange(n), core_number, layer)
    return core_number, layer


@jit
def _peel(
    indptr: np.ndarray,
    indices: np.ndarray,
    degree: np.ndarray,
    remaining: np.ndarray,
    queue: np.ndarray,
    core_number: np.ndarray,
    layer: np.ndarray,
) -> None:
    n_remaining = len(remaining)
    head = tail = rounds = 0
    threshold = -1
    while head < len(queue):
        # A node is scanned once for each threshold up to its degree: O(n + m) in all.
        threshold += 1
        kept = 0
        for slot in range(n_remaining):
            node = remaining[slot]
            if degree[node] > threshold:
                remaining[kept] = node
                kept += 1
            elif layer[node] == 0:
                queue[tail] = node
                tail += 1
        n_remaining = kept
        while head < tail:
            rounds += 1
            round_end = tail
            for slot in range(head, round_end):
                node = queue[slot]
                layer[node], core_number[node] = rounds, threshold
                for edge in range(indptr[node], indptr[node + 1]):
                    neighbor = indices[edge]
                    degree[neighbor] -= 1
                    if degree[neighbor] == threshold:
                        queue[tail] = neighbor
                        tail += 1
            head = round_end
