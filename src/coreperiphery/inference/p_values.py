"""P-values from samples of a statistic under a null model. Larger statistics are more extreme."""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr, ndtri

from coreperiphery._runtime import checkpoint
from coreperiphery.algorithms.draws import monte_carlo_p_value, ties_with


def sidak_level(level: float, n_tests: int) -> float:
    """The level for each of ``n_tests`` tests at which all together err with ``level``."""
    return level if n_tests <= 1 else 1 - (1 - level) ** (1 / n_tests)


def holm(p_values: np.ndarray) -> np.ndarray:
    """Holm's adjustment, which holds the chance of any false finding at the level."""
    order, adjusted = np.argsort(p_values, kind="stable"), np.empty(len(p_values))
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def wilson_interval(hits: np.ndarray, trials: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The ends of the 95% interval of each rate."""
    z = ndtri(0.975)
    middle, half = hits + z**2 / 2, z * np.sqrt(hits * (trials - hits) / trials + z**2 / 4)
    low, high = np.clip(np.array([middle - half, middle + half]) / (trials + z**2), 0, 1)
    return low, high


def pair_p_values(
    qualities: np.ndarray, sizes: np.ndarray, null_qualities: np.ndarray, null_sizes: np.ndarray
) -> np.ndarray:
    """The (q, s) test: how often a null pair of the same size has so high a quality.

    The joint density of quality and size is a Gaussian kernel estimate from the null pairs
    (Kojaku and Masuda, Scientific Reports 8, 7351, 2018). Where these do not vary in both, the
    sizes say nothing and the Monte Carlo p-value takes its place.
    """
    if len(null_qualities) == 0 or any(
        ties_with(values[0], values).all() for values in (null_qualities, null_sizes)
    ):
        return np.array([monte_carlo_p_value(quality, null_qualities) for quality in qualities])

    # A pair is the point q + is, in bandwidths. Small pairs repeat, and are worked out once.
    quality_unit, size_unit = _bandwidth(null_qualities), _bandwidth(null_sizes)
    null_points = null_qualities / quality_unit + 1j * (null_sizes / size_unit)
    correlation = np.corrcoef(null_points.real, null_points.imag)[0, 1]
    spread = np.sqrt(max(1 - correlation**2, 1e-12))
    null_points, repeats = np.unique(null_points, return_counts=True)
    points, inverse = np.unique(
        qualities / quality_unit + 1j * (sizes / size_unit), return_inverse=True
    )
    p_values = np.empty(len(points))
    for index, point in enumerate(points):
        checkpoint()
        gaps = point - null_points
        log_weights = -(gaps.imag**2) / 2
        weights = repeats * np.exp(log_weights - log_weights.max())
        tails = ndtr((correlation * gaps.imag - gaps.real) / spread)
        p_values[index] = np.average(tails, weights=weights)
    return p_values[inverse]


def deviation(samples: np.ndarray) -> float:
    """The standard deviation of varying samples, also where their squares would overflow."""
    scale = np.abs(samples).max()
    return float(np.std(samples / scale, ddof=1) * scale)


def _bandwidth(samples: np.ndarray) -> float:
    return deviation(samples) * len(samples) ** (-1 / 6)
