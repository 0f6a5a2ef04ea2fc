"""How good a division into core-periphery pairs is.

A division is an undirected view, ``group`` (each node's pair, numbered from 0) and ``core`` (bool).
"""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from coreperiphery._runtime import counted
from coreperiphery.algorithms.sweep import Blocks, block_edges, block_pairs
from coreperiphery.algorithms.switching import normalized, null_shares
from coreperiphery.graph.views import Csr

NULLS = ("degrees", "erdos_renyi")


def pair_qualities(
    csr: Csr, group: np.ndarray, core: np.ndarray, null: str, resolution: float = 1.0
) -> np.ndarray:
    """Each pair's share of Kojaku and Masuda's Q: its weight with a core end, less the null's."""
    unit = normalized(csr)
    edges, shares = block_edges(unit, core, group), null_shares(unit, null, resolution)
    in_core, in_periphery = np.bincount(group, shares * core), np.bincount(group, shares * ~core)
    return 2 * (edges.core + edges.between) - in_core * (in_core + 2 * in_periphery)


def pairs_table(csr: Csr, group: np.ndarray, core: np.ndarray, quality: np.ndarray) -> pd.DataFrame:
    """One row for each pair. A block without two nodes to join has no density."""
    size: Any = np.bincount(group)
    core_size = np.bincount(group[core], minlength=len(size))
    blocks = zip(block_edges(csr, core, group), block_pairs(size, core_size), strict=True)
    density = Blocks(*(edges / np.where(pairs > 0, pairs, np.nan) for edges, pairs in blocks))
    return pd.DataFrame(
        {
            "group": np.arange(len(size)),
            "size": size,
            "core_size": core_size,
            "quality": quality,
            "core_density": density.core,
            "between_density": density.between,
            "periphery_density": density.periphery,
            "bipartite_like": density.core < density.between * (1 - 1e-9),
        }
    )


def count_pairs(table: pd.DataFrame) -> int:
    """The groups of two nodes or more."""
    return int((table["size"] > 1).sum())


def note_bipartite_pairs(table: pd.DataFrame, notes: list[str]) -> None:
    if count := int(table["bipartite_like"].sum()):
        notes.append(
            f"Bipartite-like: {count:,} of {counted(count_pairs(table), 'pair')}, whose core is "
            "joined less densely to itself than to its periphery."
        )
