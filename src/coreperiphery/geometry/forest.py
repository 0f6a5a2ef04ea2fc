"""Ball trees over points in three dimensions.

The points are first cut into parts, each with a tree of its own. A part is one task for a thread,
and how they are cut does not depend on the number of threads.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from coreperiphery._runtime import jit, thread_map

# The columns of `Forest.spans` and, after the centre, of `Forest.balls`.
START, STOP, CHILD = range(3)
RADIUS = 3

_BAND_RATIO = 4


class Forest(NamedTuple):
    """Cells over ``points``, which are the given points in the order ``order``.

    A cell holds the points START to STOP. Its children are CHILD and CHILD + 1, and come after
    it; CHILD is 0 for a leaf. Part p is the cells from ``roots[p]`` up to ``roots[p + 1]``.
    """

    order: np.ndarray
    points: np.ndarray
    spans: np.ndarray
    balls: np.ndarray
    roots: np.ndarray

    @property
    def parts(self) -> range:
        return range(len(self.roots) - 1)

    def cells(self, part: int) -> tuple[int, int]:
        """The root of a part, and the end of its cells."""
        return int(self.roots[part]), int(self.roots[part + 1])

    def nodes(self, part: int) -> slice:
        """Where the points of a part are."""
        return slice(*self.spans[self.roots[part], :CHILD].tolist())

    def stack(self) -> np.ndarray:
        """Room for the pairs of cells that wait during a depth-first walk of two trees."""
        return np.empty((2 * int(np.diff(self.roots).max()) + 4, 2), dtype=np.int32)


class _Part(NamedTuple):
    nodes: np.ndarray
    axes: np.ndarray  # one row for each coordinate
    leaf_size: int
    limit: int


def build_forest(
    points: np.ndarray, leaf_size: int, threads: int | None, degrees: np.ndarray | None = None
) -> Forest:
    """Trees whose leaves hold at most ``leaf_size`` points.

    With ``degrees``, hubs get trees of their own with smaller leaves, by powers of four.
    """
    n = len(points)
    limit = max(1024, 16 * math.isqrt(n))
    if degrees is None:
        parts = [_Part(np.arange(n), np.ascontiguousarray(points.T), leaf_size, limit)]
    else:
        bands = np.log(np.maximum(degrees / degrees.mean(), 1)) // math.log(_BAND_RATIO)
        parts = []
        for band in range(int(bands.max()), -1, -1):
            if len(nodes := np.flatnonzero(bands == band)):
                shrink = _BAND_RATIO**band
                axes = np.ascontiguousarray(points.take(nodes, axis=0).T)
                parts.append(
                    _Part(nodes, axes, max(1, leaf_size // shrink), max(64, limit // shrink))
                )
    while any(len(part.nodes) > part.limit for part in parts):
        parts = [half for halves in thread_map(_halved, parts, threads) for half in halves]
    return _joined(thread_map(_tree, parts, threads), threads)


def _halved(part: _Part) -> list[_Part]:
    """A part that is too large, cut at the median of its longest side."""
    if len(part.nodes) <= part.limit:
        return [part]
    middle = len(part.nodes) // 2
    order = np.argpartition(part.axes[np.ptp(part.axes, axis=1).argmax()], middle)
    return [
        part._replace(nodes=part.nodes.take(half), axes=part.axes.take(half, axis=1))
        for half in (order[:middle], order[middle:])
    ]


def _tree(part: _Part) -> Forest:
    room = 2 * len(part.nodes)
    points = np.ascontiguousarray(part.axes.T)
    spans, balls = np.empty((room, 3), dtype=np.int32), np.empty((room, 4))
    count = _grow(points, part.nodes, part.leaf_size, spans, balls)
    return Forest(part.nodes, points, spans[:count], balls[:count], np.array([0, count]))


def _joined(trees: list[Forest], threads: int | None) -> Forest:
    roots = np.cumsum([0, *(len(tree.spans) for tree in trees)])
    starts = np.cumsum([0, *(len(tree.order) for tree in trees)])
    order, points = np.empty(starts[-1], dtype=np.int64), np.empty((starts[-1], 3))
    spans, balls = np.empty((roots[-1], 3), dtype=np.int32), np.empty((roots[-1], 4))

    def place(part: int) -> None:
        tree, nodes, cells = trees[part], slice(*starts[part:][:2]), slice(*roots[part:][:2])
        order[nodes], points[nodes], balls[cells] = tree.order, tree.points, tree.balls
        spans[cells] = tree.spans + np.array([nodes.start, nodes.start, cells.start], np.int32)
        spans[cells, CHILD] *= tree.spans[:, CHILD] > 0

    thread_map(place, range(len(trees)), threads)
    return Forest(order, points, spans, balls, roots)


@jit
def _grow(
    points: np.ndarray, nodes: np.ndarray, leaf_size: int, spans: np.ndarray, balls: np.ndarray
) -> int:
    """Split cells at the middle of their longest side, reordering ``points`` and ``nodes``."""
    spans[0, START], spans[0, STOP] = 0, len(points)
    cell, count = 0, 1
    while cell < count:
        start, stop = spans[cell, START], spans[cell, STOP]
        longest, widest, cut = 0.0, 0, 0.0
        for axis in range(3):
            low = high = first = points[start, axis]
            total = 0.0
            for node in range(start, stop):
                value = points[node, axis]
                low, high = min(low, value), max(high, value)
                total += value - first  # so that coincident points get a radius of exactly 0
            balls[cell, axis] = first + total / (stop - start)
            if high - low > longest:
                longest, widest, cut = high - low, axis, (low + high) / 2
        farthest, middle = 0.0, start
        for node in range(start, stop):
            x, y, z, below = points[node, 0], points[node, 1], points[node, 2], points[node, widest]
            x, y, z = x - balls[cell, 0], y - balls[cell, 1], z - balls[cell, 2]
            farthest = max(farthest, x * x + y * y + z * z)
            # Swapping every point is faster than a branch that cannot be predicted.
            for axis in range(3):
                points[node, axis], points[middle, axis] = points[middle, axis], points[node, axis]
            nodes[node], nodes[middle] = nodes[middle], nodes[node]
            middle += below < cut
        balls[cell, RADIUS] = math.sqrt(farthest)
        spans[cell, CHILD] = 0
        if stop - start > leaf_size:
            if middle == start or middle == stop:  # noqa: SIM109
                middle = (start + stop) // 2
            spans[cell, CHILD] = count
            spans[count, START], spans[count, STOP] = start, middle
            spans[count + 1, START], spans[count + 1, STOP] = middle, stop
            count += 2
        cell += 1
    return count
