"""How unequal core scores are, and the core size that UCINET recommends for them."""

from __future__ import annotations

import numpy as np
import pandas as pd

from coreperiphery.algorithms.inner_product import dot


def inequality(scores: np.ndarray) -> dict[str, float]:
    """Both measures are 0 for equal scores, and near 1 where one node has all."""
    n, shares = len(scores), np.sort(scores) / scores.sum()
    return {
        "gini": max(dot(2.0 * np.arange(n) + 1 - n, shares) / n, 0.0),
        "heterogeneity": max((n * dot(shares, shares) - 1) / (n - 1), 0.0),
    }


def core_sizes(scores: np.ndarray, resolution: float) -> pd.DataFrame:
    """For each size, the correlation of the scores with being among that many highest.

    It is 0 if all scores are within the share ``resolution`` of the highest.
    """
    n, sizes = len(scores), np.arange(1, len(scores))
    concentration = np.zeros(n - 1)
    if np.ptp(scores) > resolution * scores.max():
        excess = np.cumsum(np.sort(scores)[:0:-1] - scores.mean())
        concentration = np.minimum(excess / (scores.std() * np.sqrt(sizes * (n - sizes))), 1.0)
    return pd.DataFrame({"size": sizes, "concentration": concentration})


def recommended_size(table: pd.DataFrame) -> tuple[int, float]:
    """The smallest size of highest concentration, and that value; 0 and 0 for equal scores."""
    concentration = table["concentration"].to_numpy()
    row = int(np.argmax(concentration >= concentration.max() * (1 - 1e-12)))
    return (row + 1, float(concentration[row])) if concentration[row] > 0 else (0, 0.0)
