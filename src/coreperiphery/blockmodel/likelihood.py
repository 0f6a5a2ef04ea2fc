"""What the data cost, given the classes of the pairs of nodes.

A likelihood names the values that it needs summed over each class, and prices those sums. The
sweep kernel repeats that price, chosen by ``code``: Numba's cache needs it in the kernel's file.
"""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np
from scipy.special import gammaln

BERNOULLI_CODE, NORMAL_SCORES_CODE, SCORES_ALONE_CODE = range(3)


def log_choose(total: Any, chosen: Any) -> Any:
    return gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1)


def label_nats(sizes: np.ndarray) -> float:
    """The cost of the number of blocks, of their sizes, and of who is in which."""
    n, n_blocks = sizes.sum(), int(np.count_nonzero(sizes))
    members = gammaln(n + 1) - gammaln(sizes + 1).sum()
    return float(np.log(n) + log_choose(n - 1, n_blocks - 1) + members)


def _division(total: float, pairs: np.ndarray) -> float:
    dividers = int(np.count_nonzero(pairs)) - 1
    return float(log_choose(total + dividers, dividers))


class Likelihood(Protocol):
    """``sums`` has one last axis more than ``pairs``, for the values. The first value is the mass,
    whose density has to fall from the core outward."""

    code: int

    def counted(self, totals: np.ndarray, n_pairs: float) -> float:
        """The number whose division among the classes has to be stated."""

    def class_nats(self, sums: np.ndarray, pairs: np.ndarray) -> np.ndarray:
        """What each class adds to the length, near enough to choose where a search starts."""

    def length(self, sums: np.ndarray, pairs: np.ndarray) -> float:
        """The exact cost of the data, from a list of all classes."""

    def rates(self, sums: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What a unit of each value, and what a pair, adds to the log-likelihood by lying in each
        class and not in the last, at the present parameters."""


class Bernoulli:
    """Each class has one density. The only value is the number of edges."""

    code = BERNOULLI_CODE

    def counted(self, totals: np.ndarray, n_pairs: float) -> float:
        return float(totals[0])

    def class_nats(self, sums: np.ndarray, pairs: np.ndarray) -> np.ndarray:
        return log_choose(pairs, sums[..., 0])

    def length(self, sums: np.ndarray, pairs: np.ndarray) -> float:
        counts = _division(sums[:, 0].sum(), pairs)
        return float(self.class_nats(sums, pairs).sum() + counts)

    def rates(self, sums: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        overall = min(sums[:, 0].sum() / pairs.sum(), 1 - 1e-9)
        density = np.minimum((sums[:, 0] + overall) / (pairs + 1), 1 - 1e-12)
        per_pair = np.log1p(-density) - np.log1p(-density[-1])
        return (np.log(density / density[-1]) - per_pair)[:, None], per_pair


class NormalScores:
    """Each class has a density, and a mean for the normal scores of its weights.

    The values of a joined pair are its weight's rank as a share, 1, and its score. The classes have
    one variance σ², and each mean the prior N(0, σ²). The scores' sum of squares is taken as their
    number: what ties hide then counts as noise, so that rare values do not look like signal.
    """

    def __init__(self, *, with_edges: bool) -> None:
        self._edges = float(with_edges)  # without, it is free to say which pairs are joined
        self.code = NORMAL_SCORES_CODE if with_edges else SCORES_ALONE_CODE

    def counted(self, totals: np.ndarray, n_pairs: float) -> float:
        return self._edges * min(totals[1], n_pairs - totals[1])  # a complete graph pays nothing

    def class_nats(self, sums: np.ndarray, pairs: np.ndarray) -> np.ndarray:
        joined = sums[..., 1]
        return self._edges * log_choose(pairs, joined) + (np.log1p(joined) - _explained(sums)) / 2

    def edge_length(self, sums: np.ndarray, pairs: np.ndarray) -> float:
        """The part of the length that says which pairs are joined."""
        counts = _division(self.counted(sums.sum(axis=0), pairs.sum()), pairs)
        return float(self._edges * log_choose(pairs, sums[:, 1]).sum() + counts)

    def length(self, sums: np.ndarray, pairs: np.ndarray) -> float:
        joined = sums[:, 1]
        weights = joined.sum() * np.log1p(-_explained(sums).sum() / joined.sum())
        return self.edge_length(sums, pairs) + float(weights + np.log1p(joined).sum()) / 2

    def rates(self, sums: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        per_edge, per_pair = (self._edges * each for each in BERNOULLI.rates(sums[:, 1:], pairs))
        mean = sums[:, 2] / (sums[:, 1] + 1)
        variance = 1 - _explained(sums).sum() / sums[:, 1].sum()
        per_edge = per_edge[:, 0] - (mean**2 - mean[-1] ** 2) / (2 * variance)
        return np.column_stack([0 * mean, per_edge, (mean - mean[-1]) / variance]), per_pair


def _explained(sums: np.ndarray) -> np.ndarray:
    return sums[..., 2] ** 2 / (sums[..., 1] + 1)


BERNOULLI = Bernoulli()
NORMAL_SCORES, SCORES_ALONE = NormalScores(with_edges=True), NormalScores(with_edges=False)
