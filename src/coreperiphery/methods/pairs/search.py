"""The searches over starts: for the pairs of highest Q, and for communities."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

from coreperiphery._runtime import progress_bar, spawn, thread_map
from coreperiphery.algorithms.leiden import numbered_by_size
from coreperiphery.algorithms.sweep import block_edges
from coreperiphery.algorithms.switching import PairProblem, communities, switch
from coreperiphery.graph.views import Csr

_SHAKEN_SHARE = 0.3
_SMALL_GRAPH = 5_000  # entries; below this, shaking costs little and luck counts for much
_TIE = 1e-12


def _default_starts(csr: Csr, budget: int) -> int:
    """From 10 down to 2, as many as ``budget`` nodes and entries pay for. On a large graph the
    local optima hardly differ."""
    return min(10, max(2, budget // (csr.n_nodes + len(csr.indices))))


def best_pairs(
    problem: PairProblem, starts: int | None, seed: int, threads: int | None, progress: bool | None
) -> tuple[np.ndarray, np.ndarray]:
    """Each node's pair, numbered by falling size, and whether it is core."""
    starts = starts or _default_starts(problem.csr, 1_200_000)
    shakes = starts * (4 if len(problem.csr.indices) < _SMALL_GRAPH else 1)
    *generators, last = spawn(seed, starts + 1)

    def search(generator: np.random.Generator) -> np.ndarray:
        # From single nodes, switching stalls far below the modularity. From here Q only rises.
        labels = switch(problem, communities(problem, generator), generator)
        return _shaken(problem, labels, generator)

    with progress_bar("Finding pairs", starts + shakes, progress) as advance:
        labels = max(thread_map(search, generators, threads, advance), key=problem.quality)
        for _ in range(shakes):
            labels = _shaken(problem, labels, last)
            advance()
    group = _connected_parts(problem.csr, labels)
    core = (labels & 1).astype(bool) & (np.bincount(group)[group] > 1)
    return group, core ^ _upside_down(problem, group, core)[group]


def best_communities(
    problem: PairProblem, starts: int | None, seed: int, threads: int | None, progress: bool | None
) -> tuple[np.ndarray, float]:
    """Each node's community, numbered by falling size, and their modularity."""
    starts = starts or _default_starts(problem.csr, 250_000)

    def search(generator: np.random.Generator) -> np.ndarray:
        # Merging ties nodes together early; a last round lets each one move on its own.
        return switch(problem, communities(problem, generator), generator, with_roles=False)

    with progress_bar("Finding communities", starts, progress) as advance:
        found = thread_map(search, spawn(seed, starts), threads, advance)
    group = _connected_parts(problem.csr, max(found, key=problem.quality))
    return group, problem.quality((2 * group + 1).astype(np.int32))


def _shaken(problem: PairProblem, labels: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """Leave a local optimum: set random nodes apart, or change their role, and switch again."""
    quality = problem.quality(labels)
    for set_apart in (True, False):
        trial = labels.copy()
        nodes = np.flatnonzero(generator.random(len(labels)) < _SHAKEN_SHARE)
        trial[nodes] = 2 * (2 * len(labels) + nodes) + 1 if set_apart else labels[nodes] ^ 1
        trial = switch(problem, trial, generator)
        if (reached := problem.quality(trial)) > quality:
            labels, quality = trial, reached
    return labels


def _connected_parts(csr: Csr, labels: np.ndarray) -> np.ndarray:
    """Split the pairs that their edges with a core end do not hold together; Q cannot fall."""
    own, other = np.repeat(labels, csr.degrees()), labels[csr.indices]
    holding = (own >> 1 == other >> 1) & ((own | other) & 1 == 1)
    indptr = np.concatenate(([0], np.cumsum(holding)))[csr.indptr]
    links = sp.csr_array((csr.weights[holding], csr.indices[holding], indptr), (len(labels),) * 2)
    return numbered_by_size(connected_components(links, directed=False)[1])


def _upside_down(problem: PairProblem, group: np.ndarray, core: np.ndarray) -> np.ndarray:
    """The pairs whose core and periphery should trade places.

    Against the degrees, a pair that spans the graph has the same Q either way round. Such a tie
    makes the side of higher mean strength the core.
    """

    def by_side(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return np.bincount(group, values * core), np.bincount(group, values * ~core)

    edges = block_edges(problem.csr, core, group)
    core_share, periphery_share = by_side(problem.shares)
    rise = 2 * (edges.periphery - edges.core) - (periphery_share**2 - core_share**2)
    core_strength, periphery_strength = by_side(problem.csr.strengths())
    core_size, periphery_size = by_side(np.ones(len(group)))
    stronger = periphery_strength * core_size > core_strength * periphery_size * (1 + _TIE)
    return (rise > _TIE) | ((rise > -_TIE) & stronger)
