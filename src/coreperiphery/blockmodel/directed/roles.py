"""How well a partition into roles fits a design."""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

import numpy as np

from coreperiphery.algorithms.blocks import count_blocks
from coreperiphery.algorithms.sweep import bernoulli_log_likelihood
from coreperiphery.blockmodel.directed.arcs import Arcs
from coreperiphery.blockmodel.directed.designs import Design
from coreperiphery.graph.views import Csr

_LEAST_DENSITY = 1e-12  # keeps the logarithms finite on an ideal pattern


class RoleFit(NamedTuple):
    """The arcs and the ordered pairs inside the design's dense blocks, and outside them."""

    dense_arcs: int
    dense_pairs: int
    sparse_arcs: int
    sparse_pairs: int

    @classmethod
    def of(cls, arcs: Arcs, dense_arcs: int, dense_pairs: int) -> RoleFit:
        inside, pairs = int(dense_arcs), int(dense_pairs)
        return cls(inside, pairs, arcs.n_arcs - inside, arcs.n_nodes**2 - pairs)

    @property
    def densities(self) -> tuple[float, float]:
        """p1 and p2. Where either region has no pairs, both are the density of the graph."""
        if self.dense_pairs and self.sparse_pairs:
            return self.dense_arcs / self.dense_pairs, self.sparse_arcs / self.sparse_pairs
        overall = (self.dense_arcs + self.sparse_arcs) / (self.dense_pairs + self.sparse_pairs)
        return overall, overall

    @property
    def log_likelihood(self) -> float:
        dense = bernoulli_log_likelihood(self.dense_arcs, self.dense_pairs)
        return float(dense + bernoulli_log_likelihood(self.sparse_arcs, self.sparse_pairs))

    @property
    def merit(self) -> tuple[bool, float]:
        """Ranks fits: by likelihood where p1 ≥ p2, and below those, the least inverted first."""
        p1, p2 = self.densities
        return (True, self.log_likelihood) if p1 >= p2 else (False, -self.log_likelihood)


def log_odds(p1: float, p2: float) -> tuple[float, float]:
    """What the log-likelihood gains for each arc, and for each pair, that a dense block gains."""
    p1, p2 = (min(max(p, _LEAST_DENSITY), 1 - _LEAST_DENSITY) for p in (p1, p2))
    per_pair = math.log1p(-p1) - math.log1p(-p2)
    return math.log(p1 / p2) - per_pair, per_pair


def block_counts(arcs: Arcs, labels: np.ndarray, n_roles: int) -> tuple[np.ndarray, np.ndarray]:
    """The arcs and the ordered pairs from each role (row) to each role (column)."""
    cells = np.arange(n_roles**2).reshape(n_roles, n_roles)
    counts = count_blocks(Csr.of(arcs.matrix).entries(), cells, labels)[0].astype(np.int64)[cells]
    sizes = np.bincount(labels, minlength=n_roles)
    return counts, np.outer(sizes, sizes)


def fit_of(arcs: Arcs, design: Design, counts: np.ndarray, pairs: np.ndarray) -> RoleFit:
    """The fit of a partition with these :func:`block_counts`."""
    return RoleFit.of(arcs, np.vdot(counts, design.matrix), np.vdot(pairs, design.matrix))


def name_clusters(arcs: Arcs, design: Design, clusters: np.ndarray) -> np.ndarray:
    """Give unnamed clusters the roles of highest likelihood under which p1 ≥ p2."""
    n_roles = len(design.roles)
    counts, pairs = block_counts(arcs, clusters, n_roles)
    namings = np.array(list(itertools.permutations(range(n_roles))))
    dense = design.matrix[namings[:, :, None], namings[:, None, :]]
    totals = zip(np.tensordot(dense, counts), np.tensordot(dense, pairs), strict=True)
    merits = [RoleFit.of(arcs, *total).merit for total in totals]
    return namings[merits.index(max(merits))][clusters]
