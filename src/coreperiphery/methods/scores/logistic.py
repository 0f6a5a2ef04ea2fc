"""The logistic core-periphery model, which gives a ranking of the nodes a likelihood."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from coreperiphery.algorithms.inner_product import dot
from coreperiphery.algorithms.sweep import descending_order
from coreperiphery.graph.views import Csr

_MAX_STEPS = 100
_SHORTEST_STEP = 1e-9


class LogisticFit(NamedTuple):
    """A pair whose better rank is r is joined with the log-odds s((n - r)/n - t)."""

    log_likelihood: float
    steepness: float  # s
    threshold: float | None  # t, which a flat fit does not have


def fit_logistic(csr: Csr, scores: np.ndarray) -> LogisticFit:
    """The likeliest s and t for an unweighted view, by Newton's method; ties rank by degree."""
    n = csr.n_nodes
    rank = np.empty(n, dtype=np.int32)
    rank[descending_order(scores, csr.degrees())] = np.arange(n)
    edges = np.bincount(np.minimum(np.repeat(rank, csr.degrees()), rank[csr.indices]), None, n) / 2
    pairs = np.arange(n - 1, -1, -1.0)
    if edges.sum() == pairs.sum():
        return LogisticFit(0.0, 0.0, None)
    height = pairs / n

    def log_likelihood(line: np.ndarray) -> float:
        odds = line[0] * height + line[1]
        return dot(edges, odds) - dot(pairs, np.logaddexp(0, odds))

    line = np.array([0.0, math.log(edges.sum() / (pairs.sum() - edges.sum()))])
    value = log_likelihood(line)
    for _ in range(_MAX_STEPS):
        chance = expit(line[0] * height + line[1])
        surplus, variance = edges - pairs * chance, pairs * chance * (1 - chance)
        gradient = np.array([dot(surplus, height), surplus.sum()])
        mixed = dot(variance, height)
        curvature = [[dot(variance, height**2), mixed], [mixed, variance.sum()]]
        step = np.linalg.lstsq(curvature, gradient, rcond=1e-15)[0]
        if gradient @ step <= 1e-12 * (1 - value):
            break
        length = 1.0
        while (trial := log_likelihood(line + length * step)) <= value and length > _SHORTEST_STEP:
            length /= 2
        if trial <= value:
            break
        line, value = line + length * step, trial
    slope, intercept = line.tolist()
    return LogisticFit(min(value, 0.0), slope, -intercept / slope if slope else None)
