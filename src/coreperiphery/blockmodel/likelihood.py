"""What the data cost, given the classes of the pairs of nodes.

A likelihood names the values that it needs summed over each class, and prices those sums. The
sweep kernel repeats that price, chosen by ``code``: Numba's cache needs it in the kernel's file.
"""

from __future__ import annotations

from typing import Any, Protocol

import numpy as np
from scipy.special import gammaln

BERNOULLI_CODE = 0


def log_choose(total: Any, chosen: Any) -> Any:
    return gammaln(total + 1) - gammaln(chosen + 1) - gammaln(total - chosen + 1)


def label_nats(sizes: np.ndarray) -> float:
    """The cost of the blocks' sizes and of who is in which. Their number costs ln n more."""
    n, n_blocks = sizes.sum(), int(np.count_nonzero(sizes))
    return float(gammaln(n + 1) - gammaln(sizes + 1).sum() + log_choose(n - 1, n_blocks - 1))


class Likelihood(Protocol):
    """``sums`` has one last axis more than ``pairs``, for the values. The first value is the mass,
    whose density has to fall from the core outward."""

    code: int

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

    def class_nats(self, sums: np.ndarray, pairs: np.ndarray) -> np.ndarray:
        return log_choose(pairs, sums[..., 0])

    def length(self, sums: np.ndarray, pairs: np.ndarray) -> float:
        dividers = int(np.count_nonzero(pairs)) - 1
        counts = log_choose(sums[:, 0].sum() + dividers, dividers)
        return float(self.class_nats(sums, pairs).sum() + counts)

    def rates(self, sums: np.ndarray, pairs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        overall = min(sums[:, 0].sum() / pairs.sum(), 1 - 1e-9)
        density = np.minimum((sums[:, 0] + overall) / (pairs + 1), 1 - 1e-12)
        per_pair = np.log1p(-density) - np.log1p(-density[-1])
        return (np.log(density / density[-1]) - per_pair)[:, None], per_pair


BERNOULLI = Bernoulli()
