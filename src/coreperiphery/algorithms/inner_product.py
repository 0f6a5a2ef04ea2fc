"""An inner product whose last digits, unlike BLAS's, do not depend on the thread count."""

from __future__ import annotations

import numpy as np


def dot(first: np.ndarray, second: np.ndarray) -> float:
    return float(np.einsum("i,i", first, second))
