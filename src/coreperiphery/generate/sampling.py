"""Edges of a stochastic block model in O(n + m)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from coreperiphery.errors import InputError

_MAX_EXPECTED_EDGES = 500_000_000


def check_edge_count(expected: float) -> None:
    if expected > _MAX_EXPECTED_EDGES:
        raise InputError(
            f"The graph would have over {expected:,.0f} edges, too many to hold. "
            "Ask for fewer nodes or lower densities."
        )


def sample_cells(n_cells: int, probability: float, rng: np.random.Generator) -> np.ndarray:
    """Each of 0 to ``n_cells`` − 1 with the given probability, in order, by geometric skips."""
    expected = n_cells * probability
    check_edge_count(expected)
    if expected <= 0:
        return np.empty(0, dtype=np.int64)
    batch = int(expected + 5 * np.sqrt(expected)) + 10
    parts, last = [], -1
    while last < n_cells:
        skips = np.minimum(rng.geometric(probability, batch), n_cells + 1)
        parts.append(last + np.cumsum(skips))
        last = parts[-1][-1]
    cells = np.concatenate(parts)
    return cells[: np.searchsorted(cells, n_cells)]


def triangle_pairs(cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pairs (i, j) with j < i that are numbered i(i − 1)/2 + j."""
    rows = ((1 + np.sqrt(1 + 8 * cells.astype(np.float64))) / 2).astype(np.int64)
    rows -= rows * (rows - 1) // 2 > cells  # the square root may round either way
    rows += rows * (rows + 1) // 2 <= cells
    return rows, cells - rows * (rows - 1) // 2


def sample_blocks(
    sizes: Sequence[int] | np.ndarray,
    probabilities: np.ndarray,
    rng: np.random.Generator,
    *,
    directed: bool = False,
    loops: bool = False,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Sources, targets and each node's block, with the node ids shuffled.

    Only a directed graph can have ``loops``.
    """
    counts = [int(size) for size in sizes]
    starts = np.concatenate(([0], np.cumsum(counts)))
    sources, targets = [], []
    for a, height in enumerate(counts):
        for b, width in enumerate(counts if directed else counts[: a + 1]):
            if a == b and not directed:
                cells = sample_cells(height * (height - 1) // 2, probabilities[a, b], rng)
                rows, columns = triangle_pairs(cells)
            else:
                cells = sample_cells(height * width, probabilities[a, b], rng)
                rows, columns = np.divmod(cells, max(width, 1))
            keep = rows != columns if a == b and not loops else slice(None)
            sources.append(starts[a] + rows[keep])
            targets.append(starts[b] + columns[keep])
    ids = rng.permutation(starts[-1]).astype(np.int32)
    blocks = np.empty(len(ids), dtype=np.int64)
    blocks[ids] = np.repeat(np.arange(len(counts)), counts)
    return ids[np.concatenate(sources)], ids[np.concatenate(targets)], blocks
