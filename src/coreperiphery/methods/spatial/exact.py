"""Solvers that visit every pair of nodes."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from coreperiphery._runtime import checkpoint, thread_map
from coreperiphery.geometry.distance import Distance
from coreperiphery.geometry.kernels import Kernel, row_blocks
from coreperiphery.methods.spatial.pair_sums import MAX_TARGETS, near_sums, new_buffer
from coreperiphery.methods.spatial.sums import Solver, Sums

_PAIRS_PER_TASK, _MAX_TASKS = 500_000, 64
_PAIRS_PER_CALL = 50_000_000
_MAX_STORED_NODES = 12_000  # 0.6 GB

Law = tuple[float, float, bool, float]


def law_of(distance: Distance, center: float, epsilon: float) -> Law:
    """What the compiled kernels need to know of a distance whose log is centred on ``center``."""
    return float(epsilon), center - math.log(distance.unit), distance.sphere, distance.floor


def add_rows(
    points: np.ndarray, theta: np.ndarray, law: Law, starts: np.ndarray, sums: Sums
) -> Sums:
    """Add the pairs in which the earlier node is in a run of MAX_TARGETS from one of ``starts``."""
    n, buffer = len(theta), new_buffer()
    total, length, means, variances = sums
    runs_per_call = max(1, _PAIRS_PER_CALL // (MAX_TARGETS * n))
    for index in range(0, len(starts), runs_per_call):
        checkpoint()
        firsts = starts[index : index + runs_per_call]
        count, stops = len(firsts), np.minimum(firsts + MAX_TARGETS, n)
        # Each run has two partners: itself, and all later nodes.
        spans = np.empty((2 * count, 2), dtype=np.int32)
        spans[:count, 0], spans[:count, 1], spans[count:, 0], spans[count:, 1] = (
            firsts, stops, stops, n
        )  # fmt: skip
        partners = np.arange(2 * count, dtype=np.int32).reshape(2, count).T.ravel()
        pointers = np.arange(0, 2 * count + 1, 2)
        more = near_sums(
            points, theta, spans, 0, pointers, partners, (0, n), law, buffer, means, variances
        )
        total, length = total + more[0], length + more[1]
    return Sums(total, length, means, variances)


def sum_tasks(n: int, count: int, add: Callable[[int, Sums], Sums], threads: int | None) -> Sums:
    """Let ``count`` tasks each add to sums of their own, and total those in a fixed order."""
    shares = thread_map(
        lambda task: add(task, Sums(0.0, 0.0, np.zeros(n), np.zeros(n))), range(count), threads
    )
    return Sums(*(sum(field[1:], field[0]) for field in zip(*shares, strict=True)))


def _task_count(n: int) -> int:
    return min(1 + n * n // (2 * _PAIRS_PER_TASK), _MAX_TASKS)


class ExactSolver(Solver):
    """For a distance in up to three dimensions or on the sphere. It stores no pairs."""

    def __init__(self, distance: Distance, center: float, threads: int | None) -> None:
        self.order = np.arange(len(distance.points))
        self._distance, self._center, self._threads = distance, center, threads

    def sums(self, theta: np.ndarray, epsilon: float) -> Sums:
        n, law = len(theta), law_of(self._distance, self._center, epsilon)
        starts, count = np.arange(0, n, MAX_TARGETS), _task_count(n)

        def add(task: int, sums: Sums) -> Sums:
            return add_rows(self._distance.points, theta, law, starts[task::count], sums)

        return sum_tasks(n, count, add, self._threads)


class BlockSolver(Solver):
    """For any kernel. It works through blocks of rows, and keeps them if they fit in memory."""

    def __init__(self, kernel: Kernel, n: int, center: float, threads: int | None) -> None:
        self.order = np.arange(n)
        self._kernel, self._center, self._threads = kernel, center, threads
        self._blocks = row_blocks(n, n)
        self._stored: dict[int, np.ndarray] = {}

    def sums(self, theta: np.ndarray, epsilon: float) -> Sums:
        count = _task_count(len(theta))

        def add(task: int, sums: Sums) -> Sums:
            total, length, means, variances = sums
            for rows in self._blocks[task::count]:
                checkpoint()
                logs = self._logs(rows)
                x = theta[rows, None] + theta[rows[0] :] - epsilon * logs
                x[np.tril_indices(len(rows))] = -np.inf
                small = np.exp(-np.abs(x))
                larger = 1 / (1 + small)  # of p and 1 − p
                p, q = np.where(x > 0, larger, small * larger), small * larger * larger
                total += np.log1p(small).sum() + np.maximum(x, 0).sum()
                length += np.einsum("ij,ij", p, logs)
                for per_node, per_pair in ((means, p), (variances, q)):
                    per_node[rows] += per_pair.sum(axis=1)
                    per_node[rows[0] :] += per_pair.sum(axis=0)
            return Sums(total, length, means, variances)

        return sum_tasks(len(theta), count, add, self._threads)

    def _logs(self, rows: np.ndarray) -> np.ndarray:
        logs = self._stored.get(rows[0])
        if logs is None:
            logs = self._kernel.log_block(rows, self.order[rows[0] :]) - self._center
            if len(self.order) <= _MAX_STORED_NODES:
                self._stored[rows[0]] = logs
        return logs
