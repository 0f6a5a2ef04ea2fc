"""Set aside the nodes without edges, beside which all the rest would look like a core."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from coreperiphery._runtime import counted
from coreperiphery.graph.views import Csr


def without_isolated(
    csr: Csr, notes: list[str], *, unless_expected: bool = False
) -> tuple[Csr, np.ndarray]:
    """An undirected view without its isolated nodes, and which nodes it has.

    They stay beside a clique of equal weights, which is a perfect core and has no other periphery.
    With ``unless_expected`` they also stay where chance explains them: a model of a very sparse
    graph fits badly without them.
    """
    kept = csr.degrees() > 0
    n_kept = int(kept.sum())
    clique = len(csr.indices) == n_kept * (n_kept - 1) and csr.weights.min() == csr.weights.max()
    if kept.all() or clique or (unless_expected and _are_expected(csr.degrees())):
        return csr, np.ones(csr.n_nodes, dtype=bool)
    notes.append(
        f"The core was sought without the {counted(csr.n_nodes - n_kept, 'isolated node')}."
    )
    positions = np.cumsum(kept, dtype=np.int32) - 1
    return Csr(csr.indptr[np.append(True, kept)], positions[csr.indices], csr.weights), kept


def unexpected_isolated(matrix: sp.csr_array) -> int:
    """The number of nodes without an edge in either direction, or 0 if chance explains them."""
    leaving = np.diff(matrix.indptr)
    if leaving.all():
        return 0
    arriving = np.bincount(matrix.indices, minlength=len(leaving))
    degrees = leaving if np.array_equal(leaving, arriving) else leaving + arriving
    return 0 if _are_expected(degrees) else int(np.count_nonzero(degrees == 0))


def _are_expected(degrees: np.ndarray) -> bool:
    """Whether the isolated nodes are at most twice Chao's estimate from degrees 1 and 2.

    Where there are leaves, one more is no surprise.
    """
    none, one, two = np.bincount(degrees, minlength=3)[:3].tolist()
    return none <= one * (one - 1) / (two + 1) + min(one, 1)


def for_all_nodes(values: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """The values of the nodes that were ``kept``, with 0 or False for the others."""
    filled = np.zeros(len(kept), dtype=values.dtype)
    filled[kept] = values
    return filled
