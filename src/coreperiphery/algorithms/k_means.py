"""k-means for a few columns.

That of scikit-learn changes the thread limits of the whole process while it runs, so its runs
cannot safely share our thread pool.
"""

from __future__ import annotations

import math

import numpy as np

from coreperiphery._runtime import checkpoint, jit, thread_map

_MAX_STEPS = 300
_TOLERANCE = 1e-6  # a run ends when a step lowers its squared error by less than this share


def k_means(
    points: np.ndarray, k: int, generators: list[np.random.Generator], threads: int | None
) -> np.ndarray:
    """The clusters of the best of one run for each generator.

    With fewer than k distinct points, some clusters stay empty.
    """
    # Nodes that differ only by an eigensolver's rounding belong together.
    points = np.ascontiguousarray(np.round(points / (np.abs(points).max() or 1.0), 10))
    runs = thread_map(lambda rng: _lloyd(points, _seeds(points, k, rng)), generators, threads)
    return min(runs, key=lambda run: run[0])[1]


def _seeds(points: np.ndarray, k: int, rng: np.random.Generator) -> np.ndarray:
    """k-means++: each centre is a point drawn by its squared distance from the earlier ones."""
    chosen = [int(rng.integers(len(points)))]
    nearest = np.full(len(points), np.inf)
    while len(chosen) < k:
        offsets = points - points[chosen[-1]]
        nearest = np.minimum(nearest, np.einsum("ij,ij->i", offsets, offsets))
        if not nearest.any():
            break
        chosen.append(int(rng.choice(len(points), p=nearest / nearest.sum())))
    return points[chosen]


def _lloyd(points: np.ndarray, centres: np.ndarray) -> tuple[float, np.ndarray]:
    clusters = np.empty(len(points), dtype=np.int8)
    previous = math.inf
    for _ in range(_MAX_STEPS):
        checkpoint()
        sums, sizes = np.zeros_like(centres), np.zeros((len(centres), 1))
        error = _assign(points, centres, clusters, sums, sizes)
        if previous - error <= _TOLERANCE * error:
            break
        previous = error
        np.divide(sums, sizes, out=centres, where=sizes > 0)
    return error, clusters


@jit
def _assign(
    points: np.ndarray,
    centres: np.ndarray,
    clusters: np.ndarray,
    sums: np.ndarray,
    sizes: np.ndarray,
) -> float:
    error = 0.0
    for point in range(len(points)):
        nearest, least = 0, math.inf
        for centre in range(len(centres)):
            distance = 0.0
            for axis in range(points.shape[1]):
                offset = points[point, axis] - centres[centre, axis]
                distance += offset * offset
            if distance < least:
                nearest, least = centre, distance
        clusters[point] = nearest
        sizes[nearest, 0] += 1
        for axis in range(points.shape[1]):
            sums[nearest, axis] += points[point, axis]
        error += least
    return error
