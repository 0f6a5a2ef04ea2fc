"""Core numbers and onion layers."""

from __future__ import annotations

import heapq
from typing import Any

import numpy as np

from coreperiphery._runtime import jit
from coreperiphery.graph.views import Csr

_DRIFT = 1e-12  # of a node's first load: a smaller rise is the rounding of the subtractions


def peel(csr: Csr) -> tuple[np.ndarray, np.ndarray]:
    """The core number and the onion layer (from 1, outermost) of each node.

    A node's degree is the number of entries that point to it from the rows of the remaining
    nodes, so arcs give in-cores. Each round raises the threshold to the smallest remaining
    degree if that is larger, and removes every node at or below it.
    """
    n = csr.n_nodes
    core_number, layer = np.zeros(n, dtype=np.int64), np.zeros(n, dtype=np.int64)
    degrees = np.bincount(csr.indices, minlength=n)
    _peel(csr.indptr, csr.indices, degrees, np.arange(n), np.arange(n), core_number, layer)
    return core_number, layer


def peel_weights(csr: Csr) -> tuple[np.ndarray, np.ndarray]:
    """:func:`peel` with the weight of those entries, the load, in place of their number."""
    n = csr.n_nodes
    level, layer = np.zeros(n), np.zeros(n, dtype=np.int64)
    loads = np.bincount(csr.indices, csr.weights, n)
    _peel_weights(*csr, loads, _DRIFT * loads, np.arange(n), level, layer)
    return level, layer


@jit
def _peel_weights(
    indptr: np.ndarray,
    indices: np.ndarray,
    weights: np.ndarray,
    loads: np.ndarray,
    drift: np.ndarray,
    queue: np.ndarray,
    level: np.ndarray,
    layer: np.ndarray,
) -> None:
    """A node enters the heap again whenever its load falls; its older entries are passed over."""
    heap = [(loads[node] - drift[node], node) for node in range(len(loads))]
    heapq.heapify(heap)
    threshold, rounds = 0.0, 0
    while heap:
        key, node = heap[0]
        if layer[node]:
            heapq.heappop(heap)
            continue
        if key > threshold:
            threshold = loads[node]
        rounds, leaving = rounds + 1, 0
        while heap and heap[0][0] <= threshold:
            node = heapq.heappop(heap)[1]
            if not layer[node]:
                layer[node], level[node], queue[leaving] = rounds, threshold, node
                leaving += 1
        for node in queue[:leaving]:
            for edge in range(indptr[node], indptr[node + 1]):
                other: Any = np.int64(indices[edge])
                if not layer[other]:
                    loads[other] = max(loads[other] - weights[edge], 0.0)
                    heapq.heappush(heap, (loads[other] - drift[other], other))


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
