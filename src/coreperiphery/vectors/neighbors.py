"""Nearest-neighbour searches. Each gives an n × k array of positions, the point itself left out."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import checkpoint, jit, progress_bar, thread_map
from coreperiphery.errors import import_extra

TREE_DIMENSIONS = 8  # above this a k-d tree prunes too little to beat a scan of all pairs
_TILE_ROWS, _TILE_COLUMNS = 256, 1024  # a tile of products stays in the processor's cache
_TREE_ROWS = 10_000
_SPARSE_BLOCK_ENTRIES = 4_000_000


def exact_neighbors(
    points: np.ndarray | sp.csr_array, k: int, threads: int | None, progress: bool | None
) -> np.ndarray:
    """The ``k`` nearest by Euclidean distance. Coordinates are at most 1 in magnitude."""
    n, dimensions = points.shape
    search: _SparseScan | _Tree | _Scan
    if sp.issparse(points):
        search, height = _SparseScan(points, k), max(1, _SPARSE_BLOCK_ENTRIES // n)
    elif dimensions <= TREE_DIMENSIONS:
        search, height = _Tree(points, k), _TREE_ROWS
    else:
        search, height = _Scan(points, k), _TILE_ROWS
    from threadpoolctl import threadpool_limits

    blocks = [np.arange(start, min(start + height, n)) for start in range(0, n, height)]
    with (
        threadpool_limits(1, user_api="blas"),
        progress_bar("Finding neighbours", len(blocks), progress) as advance,
    ):
        return np.concatenate(thread_map(search.nearest, blocks, threads, advance))


def approximate_neighbors(points: np.ndarray | sp.csr_array, k: int, seed: int) -> np.ndarray:
    """Nearly the ``k`` nearest, by nearest-neighbour descent; −1 where it found too few."""
    descent = import_extra("pynndescent", extra="cells", purpose="The approximate search")
    # It works in float32, which has no digits to spare for a distant origin.
    moved = sp.csr_matrix(points) if sp.issparse(points) else centered(points)
    index = descent.NNDescent(
        moved.astype(np.float32),
        n_neighbors=min(max(k + 1, 15), points.shape[0]),  # it gets stuck with fewer
        random_state=seed % 2**32,
        n_jobs=1,  # its answer changes with the number of threads
    )
    return _without_self(index.neighbor_graph[0][:, : k + 1], np.arange(points.shape[0]))


def centered(points: np.ndarray) -> np.ndarray:
    """The points around a typical one of them. Unlike the mean, a median ignores outliers."""
    return points - np.median(points[:: max(1, len(points) // 1000)], axis=0)


def _without_self(found: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Drop each row's own point, or its last where duplicates have crowded the point out."""
    dropped = found == rows[:, None]
    dropped[~dropped.any(axis=1), -1] = True
    return found[~dropped].reshape(len(rows), -1).astype(np.int32)


class _Tree:
    def __init__(self, points: np.ndarray, k: int) -> None:
        from scipy.spatial import KDTree

        self._tree, self._k = KDTree(points), k

    def nearest(self, rows: np.ndarray) -> np.ndarray:
        return _without_self(self._tree.query(self._tree.data[rows], self._k + 1)[1], rows)


class _SparseScan:
    def __init__(self, points: sp.csr_array, k: int) -> None:
        self._points, self._transposed, self._k = points, points.T.tocsr(), k
        self._squares = points.multiply(points).sum(axis=1)

    def nearest(self, rows: np.ndarray) -> np.ndarray:
        distances = self._squares - 2 * (self._points[rows] @ self._transposed).toarray()
        distances[np.arange(len(rows)), rows] = np.inf
        return np.argpartition(distances, self._k - 1)[:, : self._k].astype(np.int32)


class _Scan:
    """All pairs. Ties go to the earlier point.

    |x|² + |y|² − 2x·y is quick but cancels badly far from the origin. So it serves only to rule
    points out, in float32 and less its worst rounding error; the others are measured directly.
    """

    def __init__(self, points: np.ndarray, k: int) -> None:
        self._points, self._k = points, k
        moved, single = centered(points), np.finfo(np.float32)
        self._rounded = moved.astype(np.float32)
        terms = points.shape[1] + 4
        squares = np.einsum("ij,ij->i", moved, moved)
        self._floors = squares * (1 - terms * float(single.eps)) - terms * float(single.tiny)

    def nearest(self, rows: np.ndarray) -> np.ndarray:
        found = np.zeros((len(rows), self._k), dtype=np.int32)
        distances = np.full(found.shape, np.inf)
        own = self._rounded[rows]
        for first in range(0, len(self._points), _TILE_COLUMNS):
            checkpoint()
            products = own @ self._rounded[first : first + _TILE_COLUMNS].T
            _admit_nearer(self._points, self._floors, products, rows, first, found, distances)
        return found


@jit(fastmath={"reassoc"})
def _admit_nearer(
    points: np.ndarray,
    floors: np.ndarray,
    products: np.ndarray,
    rows: np.ndarray,
    first: int,
    found: np.ndarray,
    distances: np.ndarray,
) -> None:
    """Merge one tile into each row's list of neighbours, which is sorted by squared distance."""
    last = found.shape[1] - 1
    for row in range(len(rows)):
        point = rows[row]
        farthest = distances[row, last]
        if farthest == 0:
            continue
        limit = farthest - floors[point]
        for column in range(products.shape[1]):
            other = np.uint64(first + column)  # unsigned: no test for a negative index
            if floors[other] - 2.0 * products[row, column] > limit or first + column == point:
                continue
            distance = 0.0
            for axis in range(points.shape[1]):
                difference = points[point, axis] - points[other, axis]
                distance += difference * difference
            if distance < farthest:
                slot = last
                while slot > 0 and distances[row, slot - 1] > distance:
                    distances[row, slot] = distances[row, slot - 1]
                    found[row, slot] = found[row, slot - 1]
                    slot -= 1
                distances[row, slot], found[row, slot] = distance, other
                farthest = distances[row, last]
                limit = farthest - floors[point]
