"""A number for each of the four blocks of a split, as a table whose rows send."""

from __future__ import annotations

import numpy as np
import pandas as pd

from coreperiphery.algorithms.blocks import count_blocks
from coreperiphery.graph.views import Csr

_SIDES = ["core", "periphery"]


def block_table(values: np.ndarray) -> pd.DataFrame:
    return pd.DataFrame(values, pd.Index(_SIDES, name="from"), _SIDES)


def block_sums(csr: Csr, core: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The weight and the ordered pairs in each block, 2 × 2."""
    weights = count_blocks(csr.entries(), np.arange(4).reshape(2, 2), ~core).reshape(2, 2)
    sizes = np.bincount(~core, minlength=2)
    return weights, np.outer(sizes, sizes) - np.diag(sizes)
