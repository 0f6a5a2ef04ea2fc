"""The model without a kernel, in which nodes of equal degree have equal scores."""

from __future__ import annotations

import math

import numpy as np
from scipy.special import expit

from coreperiphery.methods.spatial.outcome import Settings, SpatialFit

_MAX_STEP = 4.0
_BACKTRACKS = 40


def fit_classes(degrees: np.ndarray, settings: Settings) -> SpatialFit:
    """Newton's method over the distinct degrees, of which there are at most 2√m."""
    values, classes, counts = np.unique(degrees, return_inverse=True, return_counts=True)
    partners = counts - np.eye(len(counts))  # that one node of a class has in each class
    ridge, tolerance = settings.ridge, settings.tolerance_or(1e-9)

    def log_likelihood(theta: np.ndarray) -> float:
        partition = (partners * np.logaddexp(0, theta[:, None] + theta)).sum(axis=1) / 2
        return float(counts @ (values * theta - partition))

    def penalized(theta: np.ndarray) -> float:
        return log_likelihood(theta) - ridge / 2 * float(counts @ theta**2)

    theta, iterations = np.log(values / math.sqrt(degrees.sum())), 0
    while True:
        x = theta[:, None] + theta
        expected = partners * expit(x)
        means, variances = expected.sum(axis=1), expected * expit(-x)
        gradient = values - means - ridge * theta
        residual = float(np.abs(gradient / values).max())
        if residual < tolerance or iterations == settings.max_iterations:
            break
        # The slight damping keeps the system regular where scores run away.
        diagonal = variances.sum(axis=1) * (1 + 1e-10) + ridge + 1e-30
        step = np.linalg.solve(variances + np.diag(diagonal), gradient)
        step *= _MAX_STEP / max(np.abs(step).max(), _MAX_STEP)
        current = penalized(theta)
        for _ in range(_BACKTRACKS):
            if penalized(theta + step) >= current - 1e-12 * (abs(current) + degrees.sum()):
                break
            step /= 2
        theta, iterations = theta + step, iterations + 1
    return SpatialFit(
        solver="degree_classes",
        theta=theta[classes],
        expected_degrees=means[classes],
        log_likelihood=log_likelihood(theta),
        residual=residual,
        tolerance=tolerance,
        iterations=iterations,
        passes=iterations + 1,
    )


def has_finite_scores(degrees: np.ndarray) -> bool:
    """Whether these positive degrees leave every pair free to be joined or not.

    That is so if all Erdős-Gallai inequalities are strict. Otherwise the likelihood keeps rising
    as some scores go to ±∞, whatever the kernel.
    """
    n, counts = len(degrees), np.bincount(degrees)
    ranked = np.repeat(np.arange(len(counts)), counts)[::-1]
    totals = np.append(0, np.cumsum(ranked))
    k = np.arange(1, min(n, len(counts)) + 1)  # a larger k cannot give equality
    at_least_k = np.maximum(np.append(n - np.cumsum(counts), 0)[k - 1], k)
    room = k * (at_least_k - 1) + totals[n] - totals[at_least_k]
    return bool((totals[k] < room).all())
