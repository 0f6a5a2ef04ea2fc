"""A table of distances, whose largest weights are its weakest ties."""

from __future__ import annotations

import numpy as np

from coreperiphery.graph.internal import matrix_of
from coreperiphery.graph.model import Graph

WARNING = (
    "These weights look like distances: a detour through a third node is hardly ever shorter than "
    "the direct way. A large weight is taken as a strong tie, so the remotest nodes would lead. If "
    "they are distances, turn them into strengths first, such as 1 / distance."
)
_TRIPLES, _LEAST_NODES, _ROUNDING = 5_000, 8, 1.01
_BY_CHANCE, _HARDLY_EVER = 0.03, 0.1


def looks_like_distances(graph: Graph) -> bool:
    """Whether a full table keeps the triangle inequality, where its values in random places would
    not. Values in a narrow range keep it anywhere."""
    n, matrix = graph.n_nodes, matrix_of(graph)
    if n < _LEAST_NODES or matrix.nnz < 0.95 * n * (n - 1) or matrix.diagonal().any():
        return False
    rng = np.random.default_rng(0)
    corners = rng.integers(n, size=(3, _TRIPLES))
    corners = corners[:, (corners != np.roll(corners, 1, axis=0)).all(axis=0)]
    sides = np.stack([matrix[corners[a], corners[b]] for a, b in ((0, 2), (0, 1), (1, 2))])
    broken, by_chance = (
        float(np.mean(direct > _ROUNDING * (first + second)))
        for direct, first, second in (sides, rng.permuted(sides, axis=1))
    )
    return by_chance >= _BY_CHANCE and broken <= _HARDLY_EVER * by_chance
