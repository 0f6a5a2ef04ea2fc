"""The one counter of edges by block."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np

Edges: TypeAlias = tuple[np.ndarray, np.ndarray, np.ndarray]  # first ends, second ends, values

CORE_AND_PERIPHERY = np.array([[0, 1], [1, 2]])


def count_blocks(
    edges: Edges, classes: np.ndarray, levels: np.ndarray, groups: np.ndarray | None = None
) -> np.ndarray:
    """The sums of the edges' values: group × class, × column if an edge has several values.

    An edge from level a to level b of one group is in ``classes[a, b]``. Edges between groups are
    left out, and without ``groups`` there is one.
    """
    first, second, values = edges
    n_classes, n_groups = int(classes.max()) + 1, 1 if groups is None else int(groups.max()) + 1
    levels = levels.astype(np.intp, copy=False)
    cells = classes.take(levels.take(first) * len(classes) + levels.take(second))
    n_cells = n_groups * n_classes
    if groups is not None and n_groups > 1:
        home = groups.take(first)
        cells = np.where(home == groups.take(second), cells + home * n_classes, n_cells)
    sums = [np.bincount(cells, column, n_cells)[:n_cells] for column in np.atleast_2d(values.T)]
    return np.stack(sums, axis=1).reshape(n_groups, n_classes, *values.shape[1:])
