"""The lengths of a graph's edges under a kernel."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import split_rows, thread_map
from coreperiphery.geometry.kernels import Kernel
from coreperiphery.graph.views import Csr

_ENTRIES_PER_TASK = 50_000


class LogLengths(NamedTuple):
    """The mean and the variance of ln K over the edges."""

    mean: float
    variance: float


def edge_log_lengths(
    csr: Csr, kernel: Kernel, nodes: np.ndarray, threads: int | None
) -> list[np.ndarray]:
    """ln K of each edge, in batches. The kernel is between the nodes at the positions ``nodes``."""
    numbers = None
    if len(nodes) < csr.n_nodes:
        numbers = np.zeros(csr.n_nodes, dtype=np.int32)
        numbers[nodes] = np.arange(len(nodes))

    def measure(rows: tuple[int, int]) -> np.ndarray:
        pointers = csr.indptr[rows[0] : rows[1] + 1]
        first = np.repeat(np.arange(*rows, dtype=np.int32), np.diff(pointers))
        second = csr.indices[pointers[0] : pointers[-1]]
        once = np.flatnonzero(first < second)
        first, second = first.take(once), second.take(once)
        if numbers is not None:
            first, second = numbers.take(first), numbers.take(second)
        return kernel.log_pairs(first, second)

    return thread_map(measure, split_rows(csr.indptr, _ENTRIES_PER_TASK), threads)


def log_lengths(csr: Csr, kernel: Kernel, nodes: np.ndarray, threads: int | None) -> LogLengths:
    """The moments of :func:`edge_log_lengths`."""
    batches, n_edges = edge_log_lengths(csr, kernel, nodes, threads), len(csr.indices) // 2
    mean = sum(float(logs.sum()) for logs in batches) / n_edges
    return LogLengths(mean, sum(float(np.square(logs - mean).sum()) for logs in batches) / n_edges)
