"""Whether ties are local, so that paths are longer than degrees and groups would make them."""

from __future__ import annotations

import math

import numpy as np

from coreperiphery._runtime import thread_map
from coreperiphery.algorithms.paths import mean_distance
from coreperiphery.blockmodel.search import LARGE_EDGES
from coreperiphery.blockmodel.subject import Subject

# Up to so many edges: sources and copies. Small copies vary much, so their spread needs more.
_BY_SIZE = ((20_000, 64, 19), (LARGE_EDGES, 64, 9), (math.inf, 16, 3))


def stretch(
    subject: Subject, groups: np.ndarray, rng: np.random.Generator, threads: int | None
) -> tuple[float, float]:
    """The mean distance over that in rewired copies, and its excess in their standard deviations.

    A copy matches the ends of edges at random within each group, and among those between groups.
    """
    n_sources, n_draws = next(rest for most, *rest in _BY_SIZE if subject.n_edges <= most)
    csr, rows = subject.csr, subject.csr.rows()
    sources = rng.choice(subject.n_nodes, min(n_sources, subject.n_nodes), replace=False)
    pool = np.where(groups[rows] == groups[csr.indices], groups[rows], -1)

    def distance(generator: np.random.Generator) -> float:
        # Every pool has an even number of ends, so neighbours in this order are of one pool.
        ends = np.argsort(pool + generator.random(len(pool))).reshape(-1, 2)
        indices = np.empty_like(csr.indices)
        indices[ends] = rows[ends[:, ::-1]]
        return mean_distance(csr._replace(indices=indices), sources)

    drawn = np.array(thread_map(distance, rng.spawn(n_draws), threads))
    observed, mean = mean_distance(csr, sources), max(float(drawn.mean()), 1.0)
    return observed / mean, (observed - mean) / max(float(drawn.std(ddof=1)), 1e-9)
