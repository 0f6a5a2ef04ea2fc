"""The cut of a ranking in each mode of two-mode data."""

from __future__ import annotations

import numpy as np

from coreperiphery.algorithms.sweep import bernoulli_log_likelihood, descending_order
from coreperiphery.graph.views import Csr


def cut_each_mode(csr: Csr, modes: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """In each mode the top of highest likelihood, with one density for it and one for the rest.
    Equal scores stay together, and nodes without an edge stay out."""
    core, degrees = np.zeros(len(modes), dtype=bool), csr.degrees()
    for mode in (0, 1):
        nodes = np.flatnonzero((modes == mode) & (degrees > 0))
        order, width = (
            nodes[descending_order(scores[nodes])],
            np.count_nonzero(degrees[modes != mode]),
        )
        sizes = np.flatnonzero(np.diff(scores[order])) + 1
        if len(sizes):
            edges = np.cumsum(degrees[order])
            top = bernoulli_log_likelihood(edges[sizes - 1], sizes * width)
            rest = bernoulli_log_likelihood(
                edges[-1] - edges[sizes - 1], (len(order) - sizes) * width
            )
            core[order[: sizes[np.argmax(top + rest)]]] = True
    return core
